//! Guided local search: makes a layout legal by moving its troubled items, while what stays broken costs more and more.

use rand::seq::{IndexedRandom, SliceRandom};

use crate::container::PerLimit;
use crate::exchange::Exchanges;
use crate::insert::relocate;
use crate::layout::Layout;
use crate::party::regroup_parties;
use crate::relax::{Effort, relax};
use crate::tuning::separation::{
    BALANCE_GROWTH, CONFLICT_GROWTH, HIGHEST_PENALTY, LIMIT_FADE, MOVERS_PER_LIMIT, MOVES_PER_RELAXATION,
    RELAX_AGAIN_BELOW, RELAX_RISE, TRIES_TO_FIT, WEIGHT_GROWTH, WINDOW_GROWTH,
};
use crate::worker::Worker;

/// Returns whether the layout is now legal. If not, it is left at the least loss seen.
///
/// It gives up after `patience` sweeps with no real progress.
pub(crate) fn separate(layout: &mut Layout, patience: usize, worker: &mut Worker) -> bool {
    if !begin(layout, worker) {
        return false;
    }
    let exchanges = Exchanges::new(layout);
    let (mut best, mut least, mut stale) = (layout.bodies.clone(), f32::INFINITY, 0);
    let (mut relax_below, mut relaxed_at, mut relax_work) = (f32::INFINITY, worker.work, 0);
    while stale < patience {
        let mut loss = layout.loss();
        if loss <= relax_below {
            let (before, effort) = (worker.work, if loss == 0.0 { Effort::THOROUGH } else { Effort::QUICK });
            if relax_all(layout, effort, worker) {
                return true;
            }
            (relax_below, relaxed_at, relax_work) = (loss * RELAX_AGAIN_BELOW, worker.work, worker.work - before);
            loss = layout.loss();
        }
        if worker.work - relaxed_at > MOVES_PER_RELAXATION * relax_work {
            relax_below *= RELAX_RISE;
        }
        stale = if loss < 0.98 * least { 0 } else { stale + 1 };
        if loss < least {
            least = loss;
            best.clone_from(&layout.bodies);
        }
        if loss == 0.0 || worker.is_spent() {
            break;
        }
        sweep(layout, &exchanges, worker);
        penalise(layout);
    }
    layout.restore(&best);
    survey(layout, worker);
    false
}

/// Starts the penalties afresh, and gets every item inside the walls. Returns whether that was possible.
fn begin(layout: &mut Layout, worker: &mut Worker) -> bool {
    layout.overlaps.forget();
    for container in &mut layout.containers {
        (container.penalties, container.is_relaxed) = (PerLimit::all(1.0), false);
    }
    for index in 0..layout.bodies.len() {
        let body = &layout.bodies[index];
        if body.is_mobile && layout.containers[body.container].range_for(body.pose.bounds).is_some() {
            layout.shift(index, body.at);
        } else if body.is_mobile && !(0..TRIES_TO_FIT).any(|_| relocate(layout, index, worker)) {
            return false;
        }
    }
    survey(layout, worker)
}

/// Records all overlaps. Returns whether it got to the end.
fn survey(layout: &mut Layout, worker: &mut Worker) -> bool {
    (0..layout.bodies.len()).all(|index| {
        if layout.bodies[index].is_mobile {
            worker.placer.survey(layout, index);
        }
        worker.work += u64::from(index % 16 == 15);
        index % 256 < 255 || !worker.is_spent()
    })
}

/// Relaxes each container that could be legal, until one cannot be. Returns whether all are legal.
fn relax_all(layout: &mut Layout, effort: Effort, worker: &mut Worker) -> bool {
    let mut unrelaxed: Vec<usize> =
        (0..layout.containers.len()).filter(|&container| !layout.containers[container].is_relaxed).collect();
    unrelaxed.shuffle(&mut worker.random);
    if layout.containers.iter().any(|container| container.conflicts > 0 || container.overweight(0.0) > 0.0) {
        return false;
    }
    unrelaxed.into_iter().all(|container| {
        let is_legal = relax(layout, container, effort, worker);
        if is_legal {
            layout.containers[container].members.iter().for_each(|&member| layout.overlaps.record(member, &[]));
        }
        is_legal
    })
}

/// Moves each item that overlaps, and a few from each bin that breaks a limit.
fn sweep(layout: &mut Layout, exchanges: &Exchanges, worker: &mut Worker) {
    let is_in_conflict = |layout: &Layout, index: usize| {
        let container = layout.bodies[index].container;
        layout.overlaps.involve(index)
            || (layout.containers[container].conflicts > 0 && layout.conflicts_in(container, index) > 0)
    };
    let is_violated = |layout: &Layout, container: usize| {
        let violation = layout.violation(container);
        violation.weight + violation.balance + violation.window > 0.0
    };
    regroup_parties(layout, worker);
    let mut queue: Vec<(usize, bool)> =
        layout.mobile().filter(|&index| is_in_conflict(layout, index)).map(|index| (index, false)).collect();
    let violated: Vec<usize> =
        (0..layout.containers.len()).filter(|&container| is_violated(layout, container)).collect();
    for &container in &violated {
        let movers = MOVERS_PER_LIMIT + layout.containers[container].items / 16;
        queue.extend(layout.mobile_in(container).sample(&mut worker.random, movers).map(|&index| (index, true)));
    }
    if !violated.is_empty() {
        exchanges.descend(layout, 1, worker);
    }
    queue.shuffle(&mut worker.random);
    for (index, for_limit) in queue {
        if worker.is_spent() {
            return;
        }
        if is_in_conflict(layout, index) || (for_limit && is_violated(layout, layout.bodies[index].container)) {
            relocate(layout, index, worker);
        }
    }
}

fn penalise(layout: &mut Layout) {
    layout.overlaps.penalise();
    let next = |penalty: f32, violation: f32, growth: f32| {
        (penalty * if violation > 0.0 { growth } else { LIMIT_FADE }).clamp(1.0, HIGHEST_PENALTY)
    };
    for container in 0..layout.containers.len() {
        let (violation, penalties) = (layout.violation(container), &mut layout.containers[container].penalties);
        *penalties = PerLimit {
            weight: next(penalties.weight, violation.weight, WEIGHT_GROWTH),
            balance: next(penalties.balance, violation.balance, BALANCE_GROWTH),
            conflicts: next(penalties.conflicts, violation.conflicts, CONFLICT_GROWTH),
            window: next(penalties.window, violation.window, WINDOW_GROWTH),
        };
    }
}
