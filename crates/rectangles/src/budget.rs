//! The part of the job's time or iterations that one run may use.

use std::ops::Range;
use std::time::{Duration, Instant};

use evenkeel_model::{Monitor, SolverSettings};

use crate::effort::Clock;
use crate::tuning::{FIXED_RACERS, WORK_A_SECOND, WORK_AN_ITERATION};

pub(crate) struct Budget<'a> {
    pub clock: Clock<'a>,
    /// How many tasks run side by side.
    pub racers: usize,
    /// The work done by one of them.
    pub spent: u64,
    /// The work that one of them can do in all.
    whole: f64,
    began: Instant,
    share: Range<f64>,
}

impl<'a> Budget<'a> {
    /// `share` is of the job's `iterations`, or of its `time` since `started`.
    pub(crate) fn new(
        settings: &SolverSettings,
        started: Instant,
        share: Range<f64>,
        monitor: &'a dyn Monitor,
    ) -> Self {
        let began = Instant::now();
        let (deadline, racers, whole) = match settings.iterations {
            Some(moves) => (None, FIXED_RACERS, moves as f64 * WORK_AN_ITERATION * (share.end - share.start)),
            None => {
                let end = Duration::try_from_secs_f64(settings.time * share.end).ok();
                let deadline = end.and_then(|end| started.checked_add(end));
                let seconds = deadline.map_or(settings.time, |at| at.saturating_duration_since(began).as_secs_f64());
                (deadline, rayon::current_num_threads(), seconds * WORK_A_SECOND)
            }
        };
        Self { clock: Clock { monitor, deadline }, racers, spent: 0, whole: whole.min(1e17), began, share }
    }

    /// How much of this run is used, from 0 to 1.
    pub(crate) fn done(&self) -> f64 {
        let used = match self.clock.deadline {
            Some(deadline) => {
                self.began.elapsed().as_secs_f64() / deadline.saturating_duration_since(self.began).as_secs_f64()
            }
            None => self.spent as f64 / self.whole,
        };
        used.min(1.0)
    }

    /// How much of the job's whole budget is used.
    pub(crate) fn done_of_job(&self) -> f64 {
        self.share.start + self.done() * (self.share.end - self.share.start)
    }

    pub(crate) fn is_past(&self, share: f64) -> bool {
        self.done() >= share || self.clock.is_up()
    }

    /// The work of one racer in this share of the run.
    pub(crate) fn work_in(&self, share: f64) -> u64 {
        (self.whole * share.max(0.0)) as u64
    }

    /// The work of one racer until this share of the run is used.
    pub(crate) fn work_until(&self, share: f64) -> u64 {
        self.work_in(share - self.done())
    }
}
