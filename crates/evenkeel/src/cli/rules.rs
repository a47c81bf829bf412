//! `evenkeel rules`.

use evenkeel::{LoadError, Origin, Registry, Rule};
use serde_json::json;

use super::arguments::Plugins;
use super::console::Console;
use super::failure::{Failure, Outcome, Status, shown};
use super::table::Column::Left;
use super::table::table;

pub(crate) fn discover(plugins: &Plugins) -> Outcome<Registry> {
    Registry::discover(&plugins.plugin_dir).map_err(Failure::bad_input)
}

pub(crate) fn list(plugins: &Plugins, console: Console) -> Outcome {
    let registry = discover(plugins)?;
    let library = |rule: &Rule| match rule.origin() {
        Origin::Library(path) => Some(shown(path)),
        _ => None,
    };
    let entry = |rule: &Rule| json!({ "name": rule.name(), "description": rule.description(), "options": rule.option_names(), "library": library(rule) });
    let row = |rule: &Rule| {
        let options = match rule.option_names() {
            [] => String::new(),
            names => format!(" (options: {})", names.join(", ")),
        };
        let origin = library(rule).unwrap_or_else(|| "built in".to_owned());
        [rule.name().to_owned(), origin, format!("{}{options}", rule.description())]
    };
    let rules = || registry.rules().iter();
    let rows: Vec<_> =
        [["rule", "from", "what it does"].map(str::to_owned)].into_iter().chain(rules().map(row)).collect();
    Console { quiet: false, ..console }.result(|| rules().map(entry).collect(), || table([Left; 3], &rows))?;

    let mut status = Status::Done;
    for problem in registry.problems() {
        match problem {
            LoadError::Duplicate { .. } => status = console.fail(&Failure::bad_input(problem)),
            _ => console.warn(&problem.to_string()),
        }
    }
    Ok(status)
}
