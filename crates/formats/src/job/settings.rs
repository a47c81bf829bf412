//! `[solver]` and `[output]`.

use evenkeel_model::{OptionValue, OutputSettings, SolverSettings};

use super::key_error::KeyError;
use super::tables::{OutputTable, SolverTable};
use super::words::{FILES, MODES, OVERLAYS, THEMES, choose};

pub(super) fn solver(table: SolverTable) -> Result<SolverSettings, KeyError> {
    let mut solver = SolverSettings::default();
    if let Some(mode) = table.mode {
        solver.mode = choose("mode", MODES, &mode)?;
    }
    solver.rule = table.rule.unwrap_or(solver.rule);
    if solver.rule.contains(['/', '\\']) {
        let cause = "a job can name a rule but not give its path, since a plugin is native code: use --rule PATH";
        return Err(KeyError::new("rule", cause));
    }
    solver.cell = table.cell;
    solver.time = table.time.unwrap_or(solver.time);
    solver.time_is_given = table.time.is_some();
    solver.iterations = table.iterations;
    solver.seed = table.seed.unwrap_or(solver.seed);
    solver.threads = table.threads;
    for (name, value) in table.options.unwrap_or_default() {
        let cause = || format!("the option {name:?} must be a finite number, text, true, false, or a list of those");
        let value = option(value).ok_or_else(|| KeyError::new("options", cause()))?;
        solver.options.insert(name, value);
    }
    Ok(solver)
}

fn option(value: toml::Value) -> Option<OptionValue> {
    match value {
        toml::Value::Boolean(flag) => Some(OptionValue::Flag(flag)),
        toml::Value::Integer(number) => Some(OptionValue::Integer(number)),
        toml::Value::Float(number) => number.is_finite().then_some(OptionValue::Number(number)),
        toml::Value::String(text) => Some(OptionValue::Text(text)),
        toml::Value::Array(values) => values.into_iter().map(option).collect::<Option<_>>().map(OptionValue::List),
        toml::Value::Datetime(_) | toml::Value::Table(_) => None,
    }
}

pub(super) fn output(table: OutputTable) -> Result<OutputSettings, KeyError> {
    let mut output = OutputSettings::default();
    if let Some(files) = table.files {
        output.files = files.iter().map(|word| choose("files", FILES, word)).collect::<Result<_, _>>()?;
    }
    if let Some(theme) = table.theme {
        output.theme = choose("theme", THEMES, &theme)?;
    }
    let overlays = table.overlays.unwrap_or_default();
    output.overlays = overlays.iter().map(|word| choose("overlays", OVERLAYS, word)).collect::<Result<_, _>>()?;
    Ok(output)
}
