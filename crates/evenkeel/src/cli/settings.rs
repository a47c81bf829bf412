//! A job as its file gives it, and as the flags change it.

use std::path::Path;

use evenkeel::model::{OutputSettings, SolverSettings};
use evenkeel::{Job, read_job_with_bins};

use super::arguments::{Bins, Output, Solver};
use super::console::Console;
use super::failure::{Failure, Outcome};

/// Reads a job, and passes on what its readers ignored or assumed.
pub(crate) fn read(path: &Path, bins: &Bins, console: Console) -> Outcome<Job> {
    let file = read_job_with_bins(path, &bins.bin)?;
    file.notes.iter().for_each(|note| console.note(note));
    Ok(file.job)
}

/// `job` with the flags in place of its own settings.
pub(crate) fn overridden(job: Job, solver: Option<&Solver>, output: &Output) -> Outcome<Job> {
    let mut spec = job.into_spec();
    if let Some(flags) = solver {
        override_solver(&mut spec.solver, flags);
    }
    override_output(&mut spec.output, output);
    Job::new(spec).map_err(|error| Failure::bad_input(format!("--{}: {error}", error.key)))
}

/// `--rule` is not among these: it may be a path, which a job must never hold.
fn override_solver(settings: &mut SolverSettings, flags: &Solver) {
    settings.mode = flags.mode.unwrap_or(settings.mode);
    settings.cell = flags.cell.or(settings.cell);
    settings.time = flags.time.unwrap_or(settings.time);
    settings.time_is_given |= flags.time.is_some();
    settings.iterations = if flags.time.is_some() { None } else { flags.iterations.or(settings.iterations) };
    settings.seed = flags.seed.unwrap_or(settings.seed);
    settings.threads = flags.threads.or(settings.threads);
}

fn override_output(settings: &mut OutputSettings, flags: &Output) {
    settings.theme = flags.theme.unwrap_or(settings.theme);
    if let Some(files) = &flags.files {
        settings.files.clone_from(files);
    }
    if let Some(overlays) = &flags.overlays {
        settings.overlays = overlays.iter().flatten().copied().collect();
    }
}
