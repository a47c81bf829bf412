//! Guided local search: makes a layout legal by moving its troubled items, while what stays broken costs more and more.

use evenkeel_geometry::Point;
use evenkeel_model::Placement;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::container::PerLimit;
use crate::exchange::Exchanges;
use crate::layout::{Body, Layout};
use crate::relax::{Effort, relax};
use crate::tuning::separation::{
    HIGHEST_PENALTY, LIMIT_FADE, MOVERS_PER_LIMIT, MOVES_PER_RELAXATION, RELAX_AGAIN_BELOW, RELAX_RISE, TRIES_TO_FIT,
};
use crate::worker::Worker;

/// What a sweep multiplies the penalty on a broken limit by.
const LIMIT_GROWTH: PerLimit = PerLimit { weight: 1.6, balance: 1.2, enemies: 2.0 };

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

/// Adds a copy of an item where it costs least, looking first in `container`.
pub(crate) fn insert(layout: &mut Layout, item: usize, container: usize, worker: &mut Worker) {
    let catalogue = layout.catalogue;
    let placed = match catalogue.job.items[item].fixed {
        Some(fixed) => Placement { item, at: fixed.at, rotation: fixed.rotation },
        None => Placement { item, at: Point::ZERO, rotation: catalogue.form(item).orientations[0].angles[0] },
    };
    let index = layout.add(Body::new(catalogue, container, &placed));
    if layout.bodies[index].is_mobile {
        drop_in(layout, index, worker);
    }
}

/// Moves a body to where it costs least, with no regard to where it was in its bin.
pub(crate) fn drop_in(layout: &mut Layout, index: usize, worker: &mut Worker) {
    toss(layout, index, worker);
    if !worker.is_spent() {
        relocate(layout, index, worker);
    }
}

/// Puts a body anywhere in its bin, leaving its overlaps to the caller.
pub(crate) fn toss(layout: &mut Layout, index: usize, worker: &mut Worker) {
    let room = layout.containers[layout.bodies[index].container].room;
    let way = Point::new(room.size().x * worker.random.random::<f64>(), room.size().y * worker.random.random::<f64>());
    layout.shift(index, room.min + way);
}

fn relocate(layout: &mut Layout, index: usize, worker: &mut Worker) -> bool {
    worker.work += 1;
    worker.placer.relocate(layout, index, &mut worker.random)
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
    if layout.containers.iter().any(|container| container.violation().weight + container.violation().enemies > 0.0) {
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
            || (layout.containers[container].enemies > 0 && layout.enemies_in(container, index) > 0)
    };
    let is_violated = |layout: &Layout, container: usize| {
        let violation = layout.containers[container].violation();
        violation.weight + violation.balance > 0.0
    };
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
    for container in &mut layout.containers {
        let next = |penalty: f32, violation: f32, growth: f32| {
            (penalty * if violation > 0.0 { growth } else { LIMIT_FADE }).clamp(1.0, HIGHEST_PENALTY)
        };
        let (violation, penalties) = (container.violation(), container.penalties);
        container.penalties = PerLimit {
            weight: next(penalties.weight, violation.weight, LIMIT_GROWTH.weight),
            balance: next(penalties.balance, violation.balance, LIMIT_GROWTH.balance),
            enemies: next(penalties.enemies, violation.enemies, LIMIT_GROWTH.enemies),
        };
    }
}
