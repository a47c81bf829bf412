//! The lists in the folder that `EVENKEEL_SHARED` names, against the answers beside them.

use std::path::{Path, PathBuf};

use evenkeel_formats::{read_job, write_job};
use serde_json::Value;

/// What is wrong with the reading of one file, given its row of `expected.csv`.
fn fault(folder: &Path, row: &csv::StringRecord) -> Option<String> {
    let job = match (read_job(folder.join(format!("{}.toml", &row[0]))), &row[1]) {
        (Err(error), "refuse") => return error.line().is_none().then(|| format!("the refusal names no row: {error}")),
        (Ok(_), "refuse") => return Some("it is not refused".to_owned()),
        (Err(error), _) => return Some(error.to_string()),
        (Ok(read), _) => read.job,
    };
    let sum = |figure: fn(&evenkeel_model::Item) -> f64| {
        job.items.iter().map(|item| figure(item) * item.quantity as f64).sum::<f64>()
    };
    let (area, weight) = (sum(|item| item.shape.area()), sum(|item| item.weight));
    let is_right = job.copies().to_string() == row[1]
        && (1.0 - 1e-6..=1.005).contains(&(area / row[2].parse::<f64>().unwrap()))
        && (row[3].is_empty() || (weight / row[3].parse::<f64>().unwrap() - 1.0).abs() < 1e-9);
    if !is_right {
        return Some(format!("{} items, {area} m², {weight} kg", job.copies()));
    }
    let written: Value = toml::from_str(&write_job(&job)).unwrap();
    let expected: Value = serde_json::from_str(row.get(5).filter(|keys| !keys.is_empty())?).unwrap();
    let each = expected.as_array().cloned().unwrap_or_else(|| vec![expected]);
    let has_keys = |(index, keys): (usize, &Value)| {
        keys.as_object().unwrap().iter().all(|(key, value)| written["item"][index][key] == *value)
    };
    (!each.iter().enumerate().all(has_keys)).then(|| written["item"].to_string())
}

#[test]
#[ignore = "needs EVENKEEL_SHARED"]
fn every_shared_input_gives_its_expected_answer() {
    let inputs = PathBuf::from(std::env::var_os("EVENKEEL_SHARED").expect("EVENKEEL_SHARED")).join("inputs");
    let mut faults = Vec::new();
    for folder in [inputs.join("lists"), inputs] {
        let rows: Vec<_> =
            csv::Reader::from_path(folder.join("expected.csv")).unwrap().records().map(Result::unwrap).collect();
        assert!(!rows.is_empty());
        faults.extend(rows.iter().filter_map(|row| Some(format!("{}: {}", &row[0], fault(&folder, row)?))));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
