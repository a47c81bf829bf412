//! Keeps trying to make a layout legal, from changed and crossed copies of the near misses so far.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use evenkeel_geometry::Bounds;

use crate::boxes::ALONG;
use crate::breed::breed;
use crate::elite::{Elite, ElitePool};
use crate::layout::Layout;
use crate::separate::separate;
use crate::tuning::separation::{HEIRLOOMS, ITEMS_PER_SWEEP, LEAST_PATIENCE, LIMIT_PATIENCE};
use crate::worker::{Worker, lock};

/// Calls [`separate`] until it succeeds or the worker is spent.
pub(crate) fn evolve(layout: &mut Layout, worker: &mut Worker) -> bool {
    evolve_in(layout, &Mutex::default(), worker)
}

/// The near misses that all racers breed from, round after round.
///
/// Their layouts must have the same cargo and bins. Only the first bin's room may differ, and only between rounds.
#[derive(Default)]
pub(crate) struct Population {
    common: Mutex<Herd>,
    /// A counted race must not depend on who is first, so each racer has a copy until the round ends.
    by_racer: Mutex<BTreeMap<usize, Herd>>,
}

impl Population {
    /// [`evolve`], together with the other racers.
    pub(crate) fn evolve(&self, layout: &mut Layout, worker: &mut Worker) -> bool {
        lock(&self.common).move_to(layout.containers[0].room);
        if !worker.terminator.is_counted {
            return evolve_in(layout, &self.common, worker);
        }
        let own = Mutex::new(lock(&self.common).clone());
        let is_legal = evolve_in(layout, &own, worker);
        lock(&self.by_racer).insert(worker.lane, std::mem::take(&mut lock(&own)));
        is_legal
    }

    /// Pools what the racers found apart, unless one has won: how far the others then got is a matter of timing.
    pub(crate) fn end_round(&self, is_won: bool) {
        let mut herds = std::mem::take(&mut *lock(&self.by_racer)).into_values().filter(|_| !is_won);
        if let Some(mut common) = herds.next() {
            herds.for_each(|herd| common.elite.merge(herd.elite));
            *lock(&self.common) = common;
        }
    }
}

/// The near misses for one room.
#[derive(Clone, Default)]
struct Herd {
    room: Option<Bounds>,
    elite: ElitePool,
    /// Those for the room before, which are yet to be tried in this one; the best last.
    heirlooms: Vec<Arc<Elite>>,
}

impl Herd {
    fn move_to(&mut self, room: Bounds) {
        if self.room.replace(room).is_some_and(|old| old != room) {
            self.heirlooms.extend(self.elite.take_all().into_iter().rev());
            self.heirlooms.drain(..self.heirlooms.len().saturating_sub(HEIRLOOMS));
        }
    }
}

fn evolve_in(layout: &mut Layout, herd: &Mutex<Herd>, worker: &mut Worker) -> bool {
    while !try_once(layout, worker) {
        if worker.is_spent() {
            return false;
        }
        let miss = Elite::of(layout);
        let (heirloom, parents) = {
            let mut herd = lock(herd);
            herd.elite.offer(miss);
            (herd.heirlooms.pop(), herd.elite.pick(&mut worker.random))
        };
        match heirloom {
            Some(heirloom) => stretch(layout, &heirloom),
            None => breed(layout, &parents, worker),
        }
    }
    true
}

fn try_once(layout: &mut Layout, worker: &mut Worker) -> bool {
    let is_violated = layout.violations() > 0.0;
    let patience = if is_violated { LIMIT_PATIENCE } else { LEAST_PATIENCE };
    separate(layout, patience + layout.bodies.len() / ITEMS_PER_SWEEP, worker)
}

/// Makes the layout a copy of a near miss from another room, drawn to the length of this one.
fn stretch(layout: &mut Layout, model: &Elite) {
    layout.restore(&model.bodies);
    let (old, new) = (model.room, layout.containers[0].room);
    for index in layout.mobile_in(0) {
        let at = layout.bodies[index].at;
        let x = new.min.x + (at.x - old.min.x) / old.size().x * new.size().x;
        layout.shift(index, at + ALONG * (x - at.x));
    }
}
