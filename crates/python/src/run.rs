//! The solver on a thread of its own, while the caller's thread sees to signals and to the callback.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use evenkeel::model::{Monitor, Plan, Progress, Score, SolverSettings};
use evenkeel::{Job, PackError, Packer, Solution};
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use crate::errors::{bad_input, detached, failed, pool};
use crate::job::{NativeJob, PlanSource};
use crate::solution::NativeSolution;

const TICK: Duration = Duration::from_millis(50);

#[derive(Default)]
struct Mailbox {
    should_stop: AtomicBool,
    /// The latest report, until it is passed on.
    unread: Mutex<Option<Progress>>,
}

impl Monitor for Mailbox {
    fn should_stop(&self) -> bool {
        self.should_stop.load(Ordering::Relaxed)
    }

    fn report(&self, progress: &Progress) {
        *self.unread.lock().unwrap_or_else(PoisonError::into_inner) = Some(*progress);
    }
}

/// Gives the solution, and the exception that cut the run short if one did.
///
/// With `made_by`, `start` is what that rule has constructed in another process, in the seconds already `spent`.
#[pyfunction]
pub(crate) fn pack(
    python: Python,
    job: &NativeJob,
    start: Option<PlanSource>,
    made_by: Option<String>,
    spent: f64,
    progress: Option<Bound<PyAny>>,
) -> PyResult<(NativeSolution, Option<Py<PyBaseException>>)> {
    let now = Instant::now();
    let clock = Duration::try_from_secs_f64(spent).ok().and_then(|spent| now.checked_sub(spent)).unwrap_or(now);
    let start = start.map(|start| detached(python, || job.plan(&start))).transpose()?;
    let (mailbox, (sender, receiver), pool) = (Arc::new(Mailbox::default()), channel(), pool(job.job.solver.threads)?);
    let (shared, monitor) = (Arc::clone(&job.job), Arc::clone(&mailbox));
    std::thread::Builder::new().spawn(move || {
        let (start, seconds) = start.map(|file| (file.plan, file.seconds)).unzip();
        sender.send(pool.install(|| solve(&shared, start, made_by.zip(seconds), clock, &*monitor))).ok()
    })?;

    let tell = |Progress { score, lower_bound, done, .. }: Progress| {
        let (seconds, Score { bins, unplaced, cost, worst_eta, .. }) = (clock.elapsed().as_secs_f64(), score);
        let figures = (done, seconds, bins, lower_bound, unplaced, cost, worst_eta);
        progress.as_ref().map_or(Ok(()), |progress| progress.call1(figures).map(drop))
    };
    let (receiver, mut raised) = (Mutex::new(receiver), None);
    let solved = loop {
        match python.detach(|| receiver.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(TICK)) {
            Ok(solved) => break solved,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(failed("the solver panicked, which is a fault in Evenkeel"));
            }
            // A second Ctrl-C does not wait for the plan.
            Err(RecvTimeoutError::Timeout) if raised.is_some() => python.check_signals()?,
            Err(RecvTimeoutError::Timeout) => {
                let unread = mailbox.unread.lock().unwrap_or_else(PoisonError::into_inner).take();
                raised = python.check_signals().and_then(|()| unread.map_or(Ok(()), tell)).err();
                mailbox.should_stop.store(raised.is_some(), Ordering::Relaxed);
            }
        }
    };
    let solution = solved.map_err(|error| {
        let message = format!("{}: {error}", job.path.display());
        if error.is_bad_input() { bad_input(message) } else { failed(message) }
    })?;
    let last = || tell(Progress::new(Score::new(&job.job, &solution.plan), solution.lower_bound, 1.0)).err();
    let raised = raised.or_else(last).map(|raised| raised.into_value(python));
    Ok((NativeSolution { job: Arc::clone(&job.job), solution }, raised))
}

fn solve(
    job: &Job,
    start: Option<Plan>,
    made: Option<(String, f64)>,
    clock: Instant,
    monitor: &dyn Monitor,
) -> Result<Solution, PackError> {
    let Some((rule, seconds)) = made else {
        return start.into_iter().fold(Packer::new(job).monitor(monitor).timed_from(clock), Packer::resuming).pack();
    };
    // The rule has had its turn, and is not to be had in this process.
    let (mut spec, default) = (job.clone().into_spec(), SolverSettings::default());
    (spec.solver.rule, spec.solver.options) = (default.rule, default.options);
    let job = Job::new(spec).expect("the default rule suits every job");
    let packer = Packer::new(&job).monitor(monitor).timed_from(clock);
    let mut solution = start.into_iter().fold(packer, Packer::starting_from).pack()?;
    (solution.rule, solution.seconds) = (Some(rule), solution.seconds + seconds);
    Ok(solution)
}
