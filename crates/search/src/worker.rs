//! What one thread has while it works on one task.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use evenkeel_model::Monitor;

use crate::place::Placer;
use crate::random::Random;

/// Work is counted in moves of one item, and other steps by about what they cost beside a move.
pub(crate) struct Worker<'a> {
    /// Its place among the workers of its round.
    pub lane: usize,
    pub random: Random,
    pub placer: &'a mut Placer,
    pub work: u64,
    pub quota: u64,
    /// Its work when it won the race, if it has.
    pub won_at: Option<u64>,
    pub terminator: &'a Terminator<'a>,
}

/// What ends all racers of a round.
pub(crate) struct Terminator<'a> {
    pub monitor: &'a dyn Monitor,
    pub deadline: Option<Instant>,
    /// Lanes that have worked longer than this have lost the race.
    pub finish: AtomicU64,
    /// Whether the race is won by the least work, which does not depend on the threads, and not by the clock.
    pub is_counted: bool,
}

impl Worker<'_> {
    pub(crate) fn is_spent(&self) -> bool {
        self.work >= self.quota
            || self.work > self.terminator.finish.load(Ordering::Relaxed)
            || self.terminator.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.terminator.monitor.should_stop()
    }

    /// Runs `task` with at most `work` more of the quota.
    pub(crate) fn within<T>(&mut self, work: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let quota = self.quota;
        self.quota = quota.min(self.work.saturating_add(work));
        let result = task(self);
        self.quota = quota;
        result
    }

    /// Runs `task` to its end whatever the quota, though not past the deadline.
    pub(crate) fn unhurried<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let quota = std::mem::replace(&mut self.quota, u64::MAX);
        let result = task(self);
        self.quota = quota;
        result
    }

    /// Tells the other racers of a race to give up.
    pub(crate) fn win(&mut self) {
        self.won_at = Some(self.work);
        self.terminator.finish.fetch_min(if self.terminator.is_counted { self.work } else { 0 }, Ordering::Relaxed);
    }
}

/// Locks what workers share. A panic in one of them reaches the caller through rayon, so poison is ignored.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
