//! Ctrl-C, and the line that shows a terminal how a run is going.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use evenkeel::model::{Mode, Monitor, Progress, SolverSettings};

use super::console::Console;
use super::summary::counted;

const REFRESH: Duration = Duration::from_millis(100);
/// The shell's convention for a process that Ctrl-C has ended.
const KILLED: i32 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on Ctrl-C asks the solver to finish. Pressed again it ends the process, which a stuck plugin needs.
pub(crate) fn catch_interrupts() {
    let mut first = None;
    // Without the handler Ctrl-C just ends the process, which is no reason not to pack.
    let _ = ctrlc::set_handler(move || {
        INTERRUPTED.store(true, Ordering::Relaxed);
        // Wrappers such as `timeout` deliver one interrupt twice.
        if first.get_or_insert_with(Instant::now).elapsed() > Duration::from_millis(500) {
            std::process::exit(KILLED);
        }
    });
}

pub(crate) fn interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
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

/// Runs `solve` with a monitor that obeys Ctrl-C, and meanwhile keeps a line of progress on the terminal, if any.
pub(crate) fn watched<Answer>(
    solver: &SolverSettings,
    started: Instant,
    console: Console,
    solve: impl FnOnce(&dyn Monitor) -> Answer,
) -> Answer {
    let latest = &Latest::default();
    if console.quiet || !std::io::stderr().is_terminal() {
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
