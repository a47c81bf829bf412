//! The parts of the command that the Python package shares, so that both decide alike and say the same.

use std::borrow::Cow;
use std::path::Path;

use clap::Parser;
use evenkeel::{Job, Solution, SolutionFile};
use serde_json::{Value, json};

use super::arguments::{Output, Solver};
use super::failure::{Failure, Status};
use super::{check, earlier, folder, outputs, readings, settings};

/// Why the command would have given up.
pub struct Refusal {
    /// Whether its status would have been 2, and not 1.
    pub is_bad_input: bool,
    /// What it would have said.
    pub message: String,
}

impl From<Failure> for Refusal {
    fn from(Failure { status, message }: Failure) -> Self {
        Self { is_bad_input: status == Status::BadInput, message }
    }
}

/// `job` with `pack`'s flags for the solver and the output in place of its own settings.
pub fn with_flags(job: Job, flags: &[String]) -> Result<Job, Refusal> {
    #[derive(Parser)]
    #[command(no_binary_name = true)]
    struct Flags {
        #[command(flatten)]
        solver: Solver,
        #[command(flatten)]
        output: Output,
    }
    let Flags { solver, output } = Flags::try_parse_from(flags).map_err(|error| {
        let text = error.to_string();
        Failure::bad_input(text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default())
    })?;
    Ok(settings::overridden(job, Some(&solver), &output)?)
}

/// Whether a plan is `legal`, its `faults` and its `readings`, as `check --json` has them.
pub fn verdict(job: &Job, file: SolutionFile) -> Value {
    let (readings, misstated) = (readings::json(job, &file.plan), file.misstated.clone());
    let faults = [check::judge(job, file).err().unwrap_or_default(), misstated].concat();
    json!({ "legal": faults.is_empty(), "faults": faults, "readings": readings })
}

/// Refuses what `--from` would, and gives its note on a plan that is out of date.
pub fn admit(job: &Job, file: SolutionFile, path: &Path) -> Result<Option<String>, Refusal> {
    Ok(earlier::admit(job, file, path)?.1)
}

/// `job` with all that its overlays need.
pub fn for_drawing(job: &Job) -> Result<Cow<'_, Job>, Refusal> {
    Ok(outputs::for_drawing(job)?)
}

/// Writes the files that the job asks for, and gives their names.
pub fn write(job: &Job, solution: &Solution, out: &Path) -> Result<Vec<String>, Refusal> {
    Ok(outputs::write(job, solution, &job.output.files, &folder::choose(Some(out), "", true)?)?.names())
}
