//! Changes that move weight but no outline: two items of one kind trade places, or a symmetric item turns on the spot.

use evenkeel_model::Mass;
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::body::{Body, arm};
use crate::container::Container;
use crate::equilibrium::Change;
use crate::layout::Layout;
use crate::tuning::separation::TRIALS_PER_MOVE;
use crate::worker::Worker;

/// Sets of bodies among which an exchange makes a difference.
pub(crate) struct Exchanges {
    /// Each body that can take part, and the range of this list that has its kind.
    bodies: Vec<(usize, std::ops::Range<usize>)>,
}

impl Exchanges {
    pub(crate) fn new(layout: &Layout) -> Self {
        let catalogue = layout.catalogue;
        let mobile = layout.bodies.iter().enumerate().filter(|(_, body)| body.is_mobile);
        let mut cargo: Vec<_> =
            mobile.filter_map(|(index, body)| Some((body.kind(catalogue)?, body.item?, index))).collect();
        cargo.sort_unstable();
        let mut bodies = Vec::new();
        for alike in cargo.chunk_by(|a, b| a.0 == b.0) {
            let (_, item, index) = alike[0];
            let differ =
                alike.iter().any(|other| catalogue.limits.class_of(other.1) != catalogue.limits.class_of(item));
            let can_turn =
                catalogue.form(item).orientations[0].angles.len() > 1 && layout.bodies[index].arm.length() > 1e-9;
            if differ || can_turn {
                let range = bodies.len()..bodies.len() + alike.len();
                bodies.extend(alike.iter().map(|&(_, _, index)| (index, range.clone())));
            }
        }
        Self { bodies }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.bodies.is_empty()
    }

    /// Makes the exchanges that lessen the violation of the limits, until `patience` trials for each body have failed.
    pub(crate) fn descend(&self, layout: &mut Layout, patience: usize, worker: &mut Worker) {
        let (mut failures, mut trials) = (0, 0);
        while failures < patience * self.bodies.len() {
            failures = if self.try_one(layout, false, worker) { 0 } else { failures + 1 };
            trials += 1;
            if trials % TRIALS_PER_MOVE == 0 {
                worker.work += 1;
                if worker.is_spent() {
                    return;
                }
            }
        }
    }

    /// Makes a random exchange if it helps, or in any case if `forced`. Returns whether it did.
    pub(crate) fn try_one(&self, layout: &mut Layout, forced: bool, worker: &mut Worker) -> bool {
        let Some((first, alike)) = self.bodies.choose(&mut worker.random) else { return false };
        let (first, second) = (*first, self.bodies[worker.random.random_range(alike.clone())].0);
        let (one, other) = (&layout.bodies[first], &layout.bodies[second]);
        let may_leave = |body: &Body, index: usize, to: &Body| {
            body.party(layout.catalogue).is_none() && layout.misfit(to.container, index) == 0
        };
        if one.container != other.container && !(may_leave(one, first, other) && may_leave(other, second, one)) {
            return false;
        }
        let homes = [one.container, other.container].map(|container| &layout.containers[container]);
        let mut occupied = |place: &Body, by: &Body| {
            let item = by.item?;
            let is_mapped = place.pose.stand_in.is_none();
            let orientation =
                layout.catalogue.form(item).orientations.get(place.pose.orientation()).filter(|_| is_mapped);
            let rotation = *orientation
                .and_then(|orientation| orientation.angles.choose(&mut worker.random))
                .unwrap_or(&place.rotation);
            Some((item, rotation, by.weight, arm(layout.catalogue, item, rotation)))
        };
        let (Some(at_first), Some(at_second)) = (occupied(one, other), occupied(other, one)) else { return false };
        let gain = |place: &Body, (_, _, weight, arm)| Mass::at(weight, place.at + arm) - place.mass();
        let gains = [gain(one, at_first), if first == second { Mass::default() } else { gain(other, at_second) }];
        let worsening = |container: &Container, gain: Mass| {
            violation(container, Change { leg: one.leg, copies: 0, mass: gain })
                - violation(container, Change::default())
        };
        let change = match one.container == other.container {
            true => worsening(homes[0], gains[0] + gains[1]),
            false => worsening(homes[0], gains[0]) + worsening(homes[1], gains[1]),
        };
        if forced || change < -1e-7 {
            for (index, (item, rotation, weight, arm)) in [(second, at_second), (first, at_first)] {
                layout.replace(index, Body { item: Some(item), rotation, weight, arm, ..layout.bodies[index].clone() });
            }
        }
        forced || change < -1e-7
    }
}

/// Overweight counts for much, because moving items within the bin cannot mend it.
fn violation(container: &Container, change: Change) -> f32 {
    1e3 * container.overweight(change.mass.weight) + container.equilibrium.violation(change)
}
