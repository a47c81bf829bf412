//! A job given as JSON becomes TOML, so that it has the same keys and the same messages.

use serde_json::{Map, Value};

use super::toml_text::{list, quoted};

/// The job as TOML, and for each line the table that it is in, such as `item[2]`.
pub(super) fn as_toml(job: &Map<String, Value>) -> (String, Vec<String>) {
    let is_tables =
        |value: &Value| value.as_array().is_some_and(|all| !all.is_empty() && all.iter().all(Value::is_object));
    let (listed, plain): (Vec<_>, Vec<_>) = job.iter().partition(|(_, value)| is_tables(value));
    let mut lines: Vec<(String, String)> = pairs(plain, true).map(|pair| (pair, String::new())).collect();
    for (key, tables) in listed {
        for (index, table) in tables.as_array().into_iter().flatten().filter_map(Value::as_object).enumerate() {
            let header = format!("[[{}]]", quoted(key));
            lines.extend([header].into_iter().chain(pairs(table, true)).map(|line| (line, format!("{key}[{index}]"))));
        }
    }
    let (lines, tables): (Vec<String>, _) = lines.into_iter().unzip();
    (lines.join("\n"), tables)
}

/// A null leaves its key at the default. With `counts`, 3.0 is 3, as a table of data often has it.
fn pairs<'a>(keys: impl IntoIterator<Item = (&'a String, &'a Value)>, counts: bool) -> impl Iterator<Item = String> {
    keys.into_iter().filter(|(_, value)| !value.is_null()).map(move |(key, value)| {
        // JSON has no number for it.
        let is_unlimited = ["distance", "max"].contains(&key.as_str()) && value == "inf";
        let text = if is_unlimited { "inf".to_owned() } else { inline(value, counts && key != "options") };
        format!("{} = {text}", quoted(key))
    })
}

fn inline(value: &Value, counts: bool) -> String {
    match value {
        Value::Null => "nan".to_owned(),
        Value::String(text) => quoted(text),
        Value::Array(values) => list(values, |value| inline(value, counts)),
        Value::Object(keys) => format!("{{ {} }}", pairs(keys, counts).collect::<Vec<_>>().join(", ")),
        Value::Bool(_) | Value::Number(_) => {
            let text = value.to_string();
            text.strip_suffix(".0").filter(|_| counts).unwrap_or(&text).to_owned()
        }
    }
}
