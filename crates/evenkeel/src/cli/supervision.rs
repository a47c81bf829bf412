//! What stands between a command and the plugins that it loads.

use std::panic::{AssertUnwindSafe, catch_unwind};

use evenkeel::Registry;
use evenkeel::model::SolverSettings;

use super::arguments::{Plugins, Solver};
use super::console::Console;
use super::failure::{Failure, Outcome, Status};

#[derive(Clone, Copy, Default)]
pub(crate) enum Supervision {
    #[default]
    NoPlugins,
    /// What plugins print is kept out of the results, and that is all.
    Waived,
    /// The command also runs in a worker process. A library has this many seconds to load.
    Full(f64),
}

impl Supervision {
    pub(crate) fn new(plugins: &Plugins, solver: Option<&Solver>) -> Self {
        if !Registry::would_load(&plugins.plugin_dir, solver.and_then(|solver| solver.rule.as_deref())) {
            Self::NoPlugins
        } else if plugins.unsupervised {
            Self::Waived
        } else {
            Self::Full(solver.and_then(|solver| solver.time).unwrap_or(SolverSettings::default().time))
        }
    }

    /// Runs `command`, reports its failure, and gives the exit status.
    pub(crate) fn run(self, console: Console, command: impl FnOnce() -> Outcome) -> u8 {
        let work = || {
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                if !matches!(self, Self::NoPlugins) {
                    evenkeel_supervisor::divert_stdout()
                        .map_err(|error| Failure::failed(format!("cannot set standard output aside: {error}")))?;
                }
                command()
            }));
            outcome.unwrap_or(Ok(Status::Failed)).unwrap_or_else(|failure| console.fail(&failure)) as u8
        };
        let Self::Full(time) = self else { return work() };
        evenkeel_supervisor::supervise(time, work).unwrap_or_else(|message| {
            super::progress::clear_line(console);
            let status = console.fail(&Failure::failed(message));
            console.note("to find the fault, run the same command with --unsupervised under a debugger");
            status as u8
        })
    }
}
