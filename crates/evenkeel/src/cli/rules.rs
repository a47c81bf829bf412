//! `evenkeel rules`, and the choice of a rule for a job.

use std::path::Path;

use evenkeel::model::SolverSettings;
use evenkeel::{Job, LoadError, Origin, Registry, Rule};
use evenkeel_supervisor::{begin_job, failure_to_load};
use serde_json::json;

use super::arguments::Plugins;
use super::console::Console;
use super::failure::{Failure, Outcome, Status, shown};
use super::table::Column::Left;
use super::table::table;

pub(crate) fn discover(plugins: &Plugins, console: Console) -> Outcome<Registry> {
    let (registry, built_in) =
        (Registry::discover(&plugins.plugin_dir).map_err(Failure::bad_input)?, Registry::built_in());
    for rule in registry.rules().iter().filter(|rule| built_in.by_name(rule.name()).is_ok()) {
        if let Origin::Library(file) = rule.origin() {
            console.warn(&format!("the plugin {} hides the built-in rule {:?}", shown(file), rule.name()));
        }
    }
    Ok(registry)
}

/// The rule that `--rule` or else the job at `path` names, and the job without any options that were for another.
pub(crate) fn choose(
    registry: &Registry,
    flag: Option<&str>,
    (job, path): (Job, &Path),
    console: Console,
) -> Outcome<(Job, Rule)> {
    begin_job(path, job.solver.time, None);
    let Some(flag) = flag else {
        let rule = registry.by_name(&job.solver.rule).map_err(|error| refusal(&error).about(path))?;
        return Ok((job, rule));
    };
    let (rule, SolverSettings { rule: named, options, .. }) =
        (registry.by_name_or_path(flag).map_err(|error| refusal(&error))?, &job.solver);
    // The default rule takes no options, so a job that has some and names no other leaves the choice to `--rule`.
    let are_for_any = *named == SolverSettings::default().rule && !rule.option_names().is_empty();
    if options.is_empty() || named == rule.name() || are_for_any {
        return Ok((job, rule));
    }
    let keys = options.keys().map(String::as_str).collect::<Vec<_>>().join(", ");
    console.note(&format!(
        "{}: --rule chooses {:?}, so the job's options for {named:?} are dropped: {keys}",
        shown(path),
        rule.name()
    ));
    let mut spec = job.into_spec();
    spec.solver.options.clear();
    Ok((Job::new(spec).map_err(Failure::failed)?, rule))
}

/// A rule that cannot be had is bad input, unless its library may be one that crashed or hung as it was loaded.
fn refusal(error: &LoadError) -> Failure {
    let is_faulty =
        |error: &LoadError| matches!(error, LoadError::File { path, .. } if failure_to_load(path).is_some());
    if is_faulty(error) || matches!(error, LoadError::Unknown { skipped, .. } if skipped.iter().any(is_faulty)) {
        Failure::failed(error)
    } else {
        Failure::bad_input(error)
    }
}

pub(crate) fn list(plugins: &Plugins, console: Console) -> Outcome {
    let registry = discover(plugins, console)?;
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
