//! The order of the goals, and each one's share of the budget.

use std::time::Instant;

use evenkeel_model::{Job, Monitor, Plan};

use crate::catalogue::Catalogue;
use crate::goal::carry::{carry, waiting};
use crate::goal::downsize::{can_downsize, downsize};
use crate::goal::even_out::{breed_balanced, even_out};
use crate::goal::mix::BinMixes;
use crate::goal::shorten::{can_shorten, shorten};
use crate::goal::tile::tile;
use crate::incumbent::{Incumbent, copies_in, is_small};
use crate::tuning::goals::{
    BALANCED, BALANCING_MOVES, EARLY_SHARE, FEW_BINS, GRACE_SECONDS, IDLE_ROUNDS, MANY_COPIES, QUICK_ROUNDS,
    REARRANGING_MOVES, TILING_SHARE,
};
use crate::worker_pool::{Budget, WorkerPool, after};

/// Lowers η, quickly and deterministically. `plan` must be legal; the result is legal, no worse, and has no more bins.
pub fn balance(job: &Job, plan: Plan, monitor: &dyn Monitor) -> Plan {
    let (catalogue, mut incumbent) = (Catalogue::new(job), Incumbent::new(job, &plan));
    catalogue.prepare(|| monitor.should_stop());
    balance_pass(&mut WorkerPool::new(&catalogue, monitor, Budget::iterations(0), 0), &mut incumbent, None);
    incumbent.into_plan(plan)
}

/// Looks for more weight carried, then a lower cost or length, then lower η, on the threads of the current rayon pool.
///
/// It ends when the job's `iterations` are used, or its `time` since `started`, or when no plan can be much better.
/// `plan` must be legal; the result is legal and no worse.
pub fn search(job: &Job, plan: Plan, started: Instant, monitor: &dyn Monitor) -> Plan {
    let (catalogue, mixes, mut incumbent) = (Catalogue::new(job), BinMixes::new(job), Incumbent::new(job, &plan));
    let budget = job.solver.iterations.map_or(Budget::Time { started, seconds: job.solver.time }, Budget::iterations);
    let mut workers = WorkerPool::new(&catalogue, monitor, budget, job.solver.seed);
    let deadline = after(started, job.solver.time + GRACE_SECONDS).filter(|_| job.solver.iterations.is_none());

    catalogue.prepare(|| workers.is_over());
    workers.until = TILING_SHARE;
    if !waiting(&catalogue, &mixes, &incumbent).is_empty() || can_downsize(&mixes, &incumbent) || job.bins[0].is_open()
    {
        tile(&mut workers, &mut incumbent, &mixes);
    }
    if copies_in(&incumbent.loads) > MANY_COPIES {
        reduce(&mut workers, &mut incumbent, &mixes, EARLY_SHARE, EARLY_SHARE);
    }
    balance_pass(&mut workers, &mut incumbent, deadline);
    // Each pair is where reducing ends, and where balancing must. Either ends early when it has nothing to gain.
    let phases: &[(f64, f64)] = match (job.bins[0].is_open(), is_small(&incumbent.loads)) {
        (true, _) => &[(0.96, 1.0)],
        (false, true) => &[(0.45, 0.55), (0.8, 1.0), (0.94, 1.0)],
        (false, false) => &[(0.6, 1.0), (0.9, 1.0)],
    };
    let last_call = phases[phases.len() - 1].0;
    for &(reduce_until, balance_until) in phases {
        reduce(&mut workers, &mut incumbent, &mixes, reduce_until, last_call);
        rebalance(&mut workers, &mut incumbent, balance_until);
    }
    incumbent.into_plan(plan)
}

fn balance_pass(workers: &mut WorkerPool, incumbent: &mut Incumbent, deadline: Option<Instant>) {
    workers.report(incumbent);
    workers.aside(Budget::Work { moves: u64::MAX, racers: 1, deadline }, 0, |workers| {
        for (moves, partners) in QUICK_ROUNDS {
            if incumbent.score.worst_eta > BALANCED {
                even_out(workers, incumbent, moves, partners);
            }
        }
    });
}

/// Works on all that ranks above balance. While closed bins are all balanced, it goes on to `last_call`.
fn reduce(workers: &mut WorkerPool, incumbent: &mut Incumbent, mixes: &BinMixes, until: f64, last_call: f64) {
    let is_open = workers.catalogue.job.bins[0].is_open();
    let (mut carry_failures, mut downsize_failures) = (0, 0);
    loop {
        workers.until = match (is_open, incumbent.score.worst_eta > BALANCED) {
            // An open bin keeps most of the time for its length.
            (true, _) => until / 3.0,
            (false, true) => until,
            // A pause would lose the near misses.
            (false, false) => last_call,
        };
        if workers.is_over() {
            break;
        }
        workers.report(incumbent);
        let is_waiting = !waiting(workers.catalogue, mixes, incumbent).is_empty();
        if is_waiting {
            carry_failures = if carry(workers, incumbent, mixes, carry_failures) { 0 } else { carry_failures + 1 };
        }
        if is_waiting && carry_failures == 0 {
            continue;
        }
        if can_downsize(mixes, incumbent) {
            downsize_failures =
                if downsize(workers, incumbent, mixes, downsize_failures) { 0 } else { downsize_failures + 1 };
        } else if !is_waiting {
            break;
        }
    }
    workers.until = until;
    if is_open && can_shorten(workers.catalogue, incumbent) {
        shorten(workers, incumbent);
    }
}

fn rebalance(workers: &mut WorkerPool, incumbent: &mut Incumbent, until: f64) {
    workers.until = until;
    let (mut round, mut idle, mut rearrangements) = (0, 0, 0);
    while incumbent.score.worst_eta > BALANCED && !workers.is_over() {
        workers.report(incumbent);
        let before = incumbent.score.worst_eta;
        if idle >= IDLE_ROUNDS && incumbent.loads.len() <= FEW_BINS {
            breed_balanced(workers, incumbent, REARRANGING_MOVES << rearrangements.min(3));
            (idle, rearrangements) = (0, rearrangements + 1);
        } else {
            even_out(workers, incumbent, BALANCING_MOVES << (round / 2).min(6), [1, 0, 2, 1][round % 4]);
            idle = if incumbent.score.worst_eta < 0.9 * before { 0 } else { idle + 1 };
            round += 1;
        }
    }
    workers.report(incumbent);
}
