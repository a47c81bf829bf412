//! The order of the goals, and each one's share of the budget.

use std::ops::Range;
use std::time::Instant;

use evenkeel_model::{Job, Monitor, Plan};

use crate::catalogue::Catalogue;
use crate::goal::alike::arrange_alike;
use crate::goal::balance::{lower_eta, lower_eta_once, lower_excess, lower_excess_once};
use crate::goal::mix::BinMixes;
use crate::goal::reduce::{can_reduce, reduce};
use crate::goal::shorten::{press, shorten};
use crate::goal::tidy::tidy;
use crate::goal::tile::{lay_whole_bins, tile};
use crate::incumbent::{Incumbent, copies_in};
use crate::tuning::goals::{
    BALANCING_SHARE, EARLY_SHARE, GRACE_SECONDS, INTERLUDE_SHARE, MANY_COPIES, PAUSING_SHARE, QUICK_PRESSING_MOVES,
    QUICK_ROUNDS, REDUCING_SHARE, SHORTENING_END, TILING_SHARE,
};
use crate::tuning::patterns::{FEW_SIZES, MOST_TILES};
use crate::worker_pool::{Budget, WorkerPool, after};

/// The part of a job's budget that one search may use.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Allowance {
    /// From when the job's `time` counts.
    pub started: Instant,
    /// Shares of the budget, from 0 to 1. The search ends at `share.end` of the time, or after `share.end -
    /// share.start` of the iterations.
    pub share: Range<f64>,
    /// Whether it may end as soon as it has stalled.
    pub stops_when_stalled: bool,
}

impl Allowance {
    /// All of the job's budget.
    pub fn new(job: &Job, started: Instant) -> Self {
        Self { started, share: 0.0..1.0, stops_when_stalled: job.solver.stops_when_stalled() }
    }

    /// So many seconds after the share of the time ends, unless the budget is in iterations.
    fn deadline(&self, job: &Job, grace: f64) -> Option<Instant> {
        after(self.started, job.solver.time * self.share.end + grace).filter(|_| job.solver.iterations.is_none())
    }
}

/// What [`search_within`] ends with.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The best plan.
    pub plan: Plan,
    /// Whether every goal ended by itself, having stalled or having nothing to gain, and none for want of budget.
    pub has_stalled: bool,
}

/// Brings each load on target and makes it tight, quickly. Unless the job's `time` cuts it short, it is deterministic.
///
/// `plan` must be legal. The result is legal and has no more bins. It is no worse, but for the η of a load whose gaps
/// were closed.
pub fn balance(job: &Job, plan: Plan, monitor: &dyn Monitor) -> Plan {
    balance_within(job, plan, &Allowance::new(job, Instant::now()), monitor)
}

/// [`balance`], cut short where the allowance ends.
pub fn balance_within(job: &Job, plan: Plan, allowance: &Allowance, monitor: &dyn Monitor) -> Plan {
    if allowance.deadline(job, GRACE_SECONDS).is_some_and(|at| at <= Instant::now()) {
        return plan;
    }
    let catalogue = Catalogue::new(job);
    let mut incumbent = Incumbent::new(&catalogue, plan.loads);
    let mut workers = WorkerPool::new(&catalogue, monitor, Budget::iterations(0), 0);
    balance_pass(&mut workers, &mut incumbent, allowance);
    incumbent.into_plan(plan.unplaced)
}

/// Looks for a better plan, in the order of [`evenkeel_model::Score`], on the threads of the current rayon pool.
///
/// It ends when the job's `iterations` are used, or its `time` since `started`, or when no plan can be much better.
/// If neither was given, it also ends when it has stalled. Of `plan` and the result, what [`balance`] says holds.
pub fn search(job: &Job, plan: Plan, started: Instant, monitor: &dyn Monitor) -> Plan {
    search_within(job, plan, &Allowance::new(job, started), monitor).plan
}

/// [`search`], on a part of the budget.
pub fn search_within(job: &Job, plan: Plan, allowance: &Allowance, monitor: &dyn Monitor) -> Outcome {
    run(job, plan, allowance, monitor, |workers, incumbent, mixes| optimise(workers, incumbent, mixes, allowance))
}

/// Only looks for bins that the cargo fills with no gap, where it is of many sizes whose area nearly adds up to whole
/// floors.
pub fn tile_within(job: &Job, plan: Plan, allowance: &Allowance, monitor: &dyn Monitor) -> Plan {
    if job.items.len() > MOST_TILES {
        return plan;
    }
    let goal = |workers: &mut WorkerPool, incumbent: &mut Incumbent, mixes: &BinMixes| {
        let limits = &workers.catalogue.limits;
        if (0..job.items.len()).any(|item| limits.footprint_of(item) >= FEW_SIZES) && can_reduce(mixes, incumbent) {
            lay_whole_bins(workers, incumbent, limits, 0);
        }
    };
    run(job, plan, allowance, monitor, goal).plan
}

fn run(
    job: &Job,
    plan: Plan,
    allowance: &Allowance,
    monitor: &dyn Monitor,
    goals: impl FnOnce(&mut WorkerPool, &mut Incumbent, &BinMixes),
) -> Outcome {
    if monitor.should_stop() || allowance.deadline(job, GRACE_SECONDS).is_some_and(|at| at <= Instant::now()) {
        return Outcome { plan, has_stalled: false };
    }
    let catalogue = Catalogue::new(job);
    let (mixes, mut incumbent) = (BinMixes::new(&catalogue), Incumbent::new(&catalogue, plan.loads));
    let budget = match job.solver.iterations {
        Some(moves) => Budget::iterations((moves as f64 * (allowance.share.end - allowance.share.start)) as u64),
        None => Budget::until(allowance.deadline(job, 0.0)),
    };
    let mut workers = WorkerPool::new(&catalogue, monitor, budget, job.solver.seed);
    (workers.reported_share, workers.stops_when_stalled) = (allowance.share.clone(), allowance.stops_when_stalled);
    goals(&mut workers, &mut incumbent, &mixes);
    Outcome { has_stalled: !workers.was_cut_short, plan: incumbent.into_plan(plan.unplaced) }
}

/// The algorithm. Each goal returns at once if it has nothing to gain, and leaves its share to those after it.
fn optimise(workers: &mut WorkerPool, incumbent: &mut Incumbent, mixes: &BinMixes, allowance: &Allowance) {
    if can_reduce(mixes, incumbent) || workers.catalogue.job.bins[0].is_open() {
        workers.begin(TILING_SHARE, u64::MAX);
        tile(workers, incumbent, mixes);
    }
    arrange_alike(workers, incumbent);
    if copies_in(&incumbent.loads) > MANY_COPIES {
        reduce(workers, incumbent, mixes, [workers.ahead(EARLY_SHARE); 2]);
    }
    balance_pass(workers, incumbent, allowance);

    loop {
        let before = workers.work();

        // Carry more and cost less, with a pause for balance if that is poor.
        let [pause, end] = [PAUSING_SHARE, REDUCING_SHARE].map(|share| workers.ahead(share));
        if !reduce(workers, incumbent, mixes, [pause, end]) && incumbent.has_excess() {
            lower_excess(workers, incumbent, workers.ahead(INTERLUDE_SHARE));
            reduce(workers, incumbent, mixes, [end; 2]);
        }

        // Get on target. Loads that cannot must not keep the others loose.
        if !lower_excess(workers, incumbent, workers.ahead(BALANCING_SHARE)) {
            shorten(workers, incumbent, workers.ahead(INTERLUDE_SHARE));
            lower_excess(workers, incumbent, workers.ahead(BALANCING_SHARE));
        }

        shorten(workers, incumbent, SHORTENING_END);
        if workers.stops_when_stalled || workers.work() == before || workers.done() >= SHORTENING_END {
            break;
        }
    }
    workers.aside(allowance.deadline(workers.catalogue.job, 1.5 * GRACE_SECONDS), |workers| tidy(workers, incumbent));
    lower_eta(workers, incumbent, 1.0);
    workers.report(incumbent);
}

/// The last four goals, with a fixed seed and a fixed number of moves for each item.
fn balance_pass(workers: &mut WorkerPool, incumbent: &mut Incumbent, allowance: &Allowance) {
    workers.report(incumbent);
    let job = workers.catalogue.job;
    workers.aside(allowance.deadline(job, GRACE_SECONDS / 2.0), |workers| {
        for (moves, partners) in QUICK_ROUNDS {
            lower_excess_once(workers, incumbent, moves, partners);
        }
        press(workers, incumbent, QUICK_PRESSING_MOVES);
    });
    workers.aside(allowance.deadline(job, GRACE_SECONDS), |workers| {
        tidy(workers, incumbent);
        lower_eta_once(workers, incumbent, QUICK_ROUNDS[0].0);
    });
}
