//! Runs rounds of tasks on the threads, within the budget of time or iterations.
//!
//! Each task has its own seed and quota, so with a budget of iterations no result depends on the threads.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::time::{Duration, Instant};

use evenkeel_model::{Monitor, Progress};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::catalogue::Catalogue;
use crate::incumbent::Incumbent;
use crate::place::Placer;
use crate::random::Random;
use crate::tuning::goals::{COUNTED_RACERS, LEAST_CHARGE, MAP_MEMORY};
use crate::worker::{Terminator, Worker, lock};

#[derive(Clone, Copy)]
pub(crate) enum Budget {
    Time {
        started: Instant,
        seconds: f64,
    },
    /// A deadline here only guards against overrunning the time of a larger run.
    Work {
        moves: u64,
        racers: usize,
        deadline: Option<Instant>,
    },
}

impl Budget {
    pub(crate) fn iterations(moves: u64) -> Self {
        Self::Work { moves, racers: COUNTED_RACERS, deadline: None }
    }

    /// The time from now to `deadline`.
    pub(crate) fn until(deadline: Option<Instant>) -> Self {
        let started = Instant::now();
        Self::Time {
            started,
            seconds: deadline.map_or(f64::MAX, |at| at.saturating_duration_since(started).as_secs_f64()),
        }
    }
}

/// `None` is too far off to matter.
pub(crate) fn after(started: Instant, seconds: f64) -> Option<Instant> {
    started.checked_add(Duration::try_from_secs_f64(seconds).ok()?)
}

pub(crate) struct WorkerPool<'a> {
    pub catalogue: &'a Catalogue<'a>,
    pub random: Random,
    /// The share of the budget at which the present goal ends.
    pub until: f64,
    /// The part of the job's budget that this one is.
    pub reported_share: Range<f64>,
    /// Whether a goal ends when its patience does.
    pub stops_when_stalled: bool,
    /// Whether a goal has ended for want of budget.
    pub was_cut_short: bool,
    /// The share of the budget at which the present goal began.
    begun: f64,
    /// The moves that it may make without a gain, and the work at which those are used.
    patience: u64,
    stalls_at: u64,
    budget: Budget,
    work: u64,
    monitor: &'a dyn Monitor,
    idle_placers: Mutex<Vec<Placer>>,
}

impl<'a> WorkerPool<'a> {
    pub(crate) fn new(catalogue: &'a Catalogue<'a>, monitor: &'a dyn Monitor, budget: Budget, seed: u64) -> Self {
        let random = Random::seed_from_u64(seed);
        Self {
            catalogue,
            random,
            until: 1.0,
            reported_share: 0.0..1.0,
            stops_when_stalled: false,
            was_cut_short: false,
            begun: 0.0,
            patience: u64::MAX,
            stalls_at: u64::MAX,
            budget,
            work: 0,
            monitor,
            idle_placers: Mutex::default(),
        }
    }

    /// Runs `task` off the budget and with a fixed seed, so that only `deadline` can change what it does.
    pub(crate) fn aside(&mut self, deadline: Option<Instant>, task: impl FnOnce(&mut Self)) {
        let mut other =
            Self::new(self.catalogue, self.monitor, Budget::Work { moves: u64::MAX, racers: 1, deadline }, 0);
        std::mem::swap(&mut other.idle_placers, &mut self.idle_placers);
        task(&mut other);
        self.idle_placers = other.idle_placers;
    }

    pub(crate) fn racers(&self) -> usize {
        match self.budget {
            Budget::Time { .. } => rayon::current_num_threads(),
            Budget::Work { racers, .. } => racers,
        }
    }

    /// The share of the budget that is used.
    pub(crate) fn done(&self) -> f64 {
        match self.budget {
            Budget::Time { started, seconds } => started.elapsed().as_secs_f64() / seconds.max(1e-9),
            Budget::Work { moves: 0, .. } => 1.0,
            Budget::Work { moves, .. } => self.work as f64 / moves as f64,
        }
    }

    /// The moves made so far.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// The share of the budget that is used when `share` of what is left of it has been.
    pub(crate) fn ahead(&self, share: f64) -> f64 {
        let done = self.done().min(1.0);
        done + share * (1.0 - done)
    }

    /// Starts a goal that ends at the share `until` of the budget, or has stalled after `patience` moves with no gain.
    pub(crate) fn begin(&mut self, until: f64, patience: u64) {
        (self.begun, self.until, self.patience) = (self.done(), until, patience);
        self.renew_patience();
    }

    pub(crate) fn renew_patience(&mut self) {
        self.stalls_at = if self.stops_when_stalled { self.work.saturating_add(self.patience) } else { u64::MAX };
    }

    /// The share of the present goal's budget or patience that is left, whichever is less.
    pub(crate) fn left_of_goal(&self) -> f64 {
        let patience = self.stalls_at.saturating_sub(self.work) as f64 / self.patience.max(1) as f64;
        ((self.until - self.done()) / (self.until - self.begun)).min(patience).clamp(0.0, 1.0)
    }

    /// Ends a goal that is over with something left to gain. Returns whether it has stalled.
    pub(crate) fn end(&mut self) -> bool {
        self.was_cut_short |= self.work < self.stalls_at;
        self.work >= self.stalls_at
    }

    fn deadline(&self) -> Option<Instant> {
        match self.budget {
            Budget::Time { started, seconds } => after(started, seconds * self.until),
            Budget::Work { deadline, .. } => deadline,
        }
    }

    pub(crate) fn is_over(&self) -> bool {
        self.done() >= self.until
            || self.work >= self.stalls_at
            || self.deadline().is_some_and(|at| Instant::now() >= at)
            || self.monitor.should_stop()
    }

    pub(crate) fn report(&self, incumbent: &Incumbent) {
        let Range { start, end } = self.reported_share;
        self.monitor.report(&Progress::new(
            incumbent.score,
            incumbent.bound.bins,
            start + (end - start) * self.done().min(1.0),
        ));
    }

    /// Runs `task` once on each worker. Gives the winner's result, or all results if no worker won.
    pub(crate) fn race<T: Send>(&mut self, quota: u64, task: impl Fn(&mut Worker) -> Option<T> + Sync) -> Vec<T> {
        let racers = self.racers();
        let mut outcomes = self.run(&vec![quota; racers], |worker, _| task(worker));
        match (0..racers).filter_map(|worker| Some((outcomes[worker].won_at?, worker))).min() {
            Some((work, winner)) => {
                self.work += (work * racers as u64).max(LEAST_CHARGE);
                outcomes.swap_remove(winner).result.into_iter().collect()
            }
            None => self.charge(outcomes).into_iter().flatten().collect(),
        }
    }

    /// Runs a different task for each quota. They must not call [`Worker::win`].
    pub(crate) fn share<T: Send>(
        &mut self,
        quotas: &[u64],
        task: impl Fn(&mut Worker, usize) -> Option<T> + Sync,
    ) -> Vec<Option<T>> {
        let outcomes = self.run(quotas, task);
        self.charge(outcomes)
    }

    fn charge<T>(&mut self, outcomes: Vec<Outcome<T>>) -> Vec<Option<T>> {
        self.work += outcomes
            .iter()
            .map(|outcome| outcome.work)
            .sum::<u64>()
            .max(LEAST_CHARGE * u64::from(!outcomes.is_empty()));
        outcomes.into_iter().map(|outcome| outcome.result).collect()
    }

    fn run<T: Send>(
        &mut self,
        quotas: &[u64],
        task: impl Fn(&mut Worker, usize) -> Option<T> + Sync,
    ) -> Vec<Outcome<T>> {
        let (is_counted, moves) = match self.budget {
            Budget::Time { .. } => (false, f64::INFINITY),
            Budget::Work { moves, .. } => (true, moves as f64 * self.until),
        };
        let asked: f64 = quotas.iter().map(|&quota| quota as f64).sum();
        let affordable = ((moves.min(self.stalls_at as f64) - self.work as f64) / asked).min(1.0);
        let terminator = Terminator {
            monitor: self.monitor,
            deadline: self.deadline(),
            finish: AtomicU64::new(u64::MAX),
            is_counted,
        };
        let seed: u64 = self.random.random();
        let idle = || lock(&self.idle_placers);
        let run_one = |(index, &quota): (usize, &u64)| {
            let mut placer = idle().pop().unwrap_or_else(|| Placer::new(MAP_MEMORY / rayon::current_num_threads()));
            let random = Random::seed_from_u64(seed.wrapping_add(index as u64));
            let quota = ((quota as f64 * affordable).ceil() as u64).max(1);
            let mut worker = Worker {
                lane: index,
                random,
                placer: &mut placer,
                work: 0,
                quota,
                won_at: None,
                terminator: &terminator,
            };
            let result = if worker.is_spent() { None } else { task(&mut worker, index) };
            let outcome = Outcome { result, work: worker.work, won_at: worker.won_at };
            idle().push(placer);
            (index, outcome)
        };
        // A bridge starts the tasks in order, so the most urgent are done when the time runs out.
        let mut outcomes: Vec<_> = quotas.iter().enumerate().par_bridge().map(run_one).collect();
        outcomes.sort_by_key(|(index, _)| *index);
        outcomes.into_iter().map(|(_, outcome)| outcome).collect()
    }
}

struct Outcome<T> {
    result: Option<T>,
    work: u64,
    won_at: Option<u64>,
}
