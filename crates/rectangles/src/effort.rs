//! How much one task may do. Work is counted in boxes placed, each of which takes about a tenth of a microsecond.

use std::time::Instant;

use evenkeel_model::Monitor;

use crate::tuning::WORK_BETWEEN_CLOCKS;

/// What ends every task, however much work it has left.
#[derive(Clone, Copy)]
pub(crate) struct Clock<'a> {
    pub monitor: &'a dyn Monitor,
    pub deadline: Option<Instant>,
}

impl<'a> Clock<'a> {
    pub(crate) fn is_up(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline) || self.monitor.should_stop()
    }

    pub(crate) fn allow(self, work: u64) -> Effort<'a> {
        Effort { clock: self, allowed: work.max(1), spent: 0, next_look: 0, is_late: false }
    }
}

pub(crate) struct Effort<'a> {
    pub clock: Clock<'a>,
    pub allowed: u64,
    pub spent: u64,
    next_look: u64,
    is_late: bool,
}

impl Effort<'_> {
    pub(crate) fn spend(&mut self, work: usize) {
        self.spent += work as u64;
    }

    pub(crate) fn is_over(&mut self) -> bool {
        if self.spent >= self.next_look {
            (self.next_look, self.is_late) = (self.spent + WORK_BETWEEN_CLOCKS, self.clock.is_up());
        }
        self.is_late || self.spent >= self.allowed
    }

    /// From 0 to 1.
    pub(crate) fn share_spent(&self) -> f64 {
        (self.spent as f64 / self.allowed as f64).min(1.0)
    }

    /// Runs `task` with at most `work` of its own, which counts as spent here.
    pub(crate) fn part<T>(&mut self, work: u64, task: impl FnOnce(&mut Effort) -> T) -> T {
        let mut part = self.clock.allow(work);
        let result = task(&mut part);
        self.spent += part.spent;
        result
    }
}
