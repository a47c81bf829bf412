//! The signals to stop, and the line that shows a terminal how a run is going.

use std::io::{IsTerminal, Write};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use evenkeel::model::{Mode, Monitor, Progress, SolverSettings};

use super::console::Console;
use super::summary::counted;

const REFRESH: Duration = Duration::from_millis(100);
/// Wider than any line of progress.
const LINE_WIDTH: usize = 79;

/// From now on Ctrl-C, SIGTERM and SIGHUP ask the solver to finish.
pub(crate) fn catch_interrupts() {
    evenkeel_supervisor::catch_stop_signals();
}

pub(crate) fn interrupted() -> bool {
    evenkeel_supervisor::is_asked_to_stop()
}

fn is_shown(console: Console) -> bool {
    !console.quiet && std::io::stderr().is_terminal()
}

/// Wipes the line that a worker left when it died.
pub(crate) fn clear_line(console: Console) {
    if is_shown(console) {
        let _ = write!(std::io::stderr(), "\r{:LINE_WIDTH$}\r", "");
    }
}

#[derive(Default)]
struct Latest(Mutex<Option<Progress>>);

impl Monitor for Latest {
    fn should_stop(&self) -> bool {
        interrupted()
    }

    fn report(&self, progress: &Progress) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(*progress);
    }
}

/// Runs `solve` with a monitor that obeys the signals, and meanwhile keeps a line of progress on the terminal, if any.
pub(crate) fn watched<Answer>(
    solver: &SolverSettings,
    started: Instant,
    console: Console,
    solve: impl FnOnce(&dyn Monitor) -> Answer,
) -> Answer {
    let latest = &Latest::default();
    if !is_shown(console) {
        return solve(latest);
    }
    std::thread::scope(|scope| {
        let (_running, ended) = channel::<()>();
        scope.spawn(move || {
            let mut width = 0;
            while ended.recv_timeout(REFRESH) == Err(RecvTimeoutError::Timeout) {
                let progress = *latest.0.lock().unwrap_or_else(PoisonError::into_inner);
                let line = line(progress, solver, started.elapsed().as_secs_f64());
                width = width.max(line.chars().count());
                let _ = write!(std::io::stderr(), "\r{line:width$}");
            }
            if width > 0 {
                // Two more, for the ^C that the terminal may have echoed.
                let _ = write!(std::io::stderr(), "\r{:1$}\r", "", width + 2);
            }
        });
        solve(latest)
    })
}

fn line(progress: Option<Progress>, solver: &SolverSettings, elapsed: f64) -> String {
    let Some(Progress { score, lower_bound, done, .. }) = progress else {
        return format!("placing items, {elapsed:.0} s");
    };
    let left = match solver.iterations {
        _ if solver.mode != Mode::Search => None,
        Some(_) => (done > 0.0).then(|| elapsed * (1.0 - done) / done),
        None => Some(solver.time - elapsed),
    };
    let parts = [
        Some(format!("{} (lower bound {lower_bound})", counted(score.bins, "bin"))),
        (score.length > 0.0).then(|| format!("length {}", evenkeel::model::figure(score.length))),
        (score.unplaced > 0).then(|| format!("{} unplaced", score.unplaced)),
        Some(format!("η {:.4}", score.worst_eta)),
        left.map(|seconds| format!("{:.0} s left", seconds.max(0.0).ceil())),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
