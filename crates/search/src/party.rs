//! Moves between bins for items that must share one. A party is never split, so single moves keep it in its bin.

use std::cmp::Reverse;

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::body::Body;
use crate::insert::{relocate, toss};
use crate::layout::Layout;
use crate::tuning::separation::{PARTY_CROWDING, PARTY_PROPOSALS};
use crate::worker::Worker;

/// A body and the rest of its party, unless one of them is fixed.
fn party_with(layout: &Layout, index: usize) -> Option<Vec<usize>> {
    let (catalogue, body) = (layout.catalogue, &layout.bodies[index]);
    let is_mate = |other: usize| {
        body.party(catalogue).is_some() && layout.bodies[other].party(catalogue) == body.party(catalogue)
    };
    let members = layout.containers[body.container].members.iter().copied();
    let party: Vec<usize> = members.filter(|&other| other == index || is_mate(other)).collect();
    party.iter().all(|&member| layout.bodies[member].is_mobile).then_some(party)
}

/// Two parties change places between two bins. The second may be empty.
struct Trade {
    parties: [Vec<usize>; 2],
    homes: [usize; 2],
}

impl Trade {
    /// By how much it lowers the cost of overweight, conflicts and crowding.
    fn gain(&self, layout: &Layout) -> f32 {
        let catalogue = layout.catalogue;
        let area = |body: &Body| body.item.map_or(0.0, |item| catalogue.area[item]);
        let gain_in = |side: usize| {
            let (home, leaving, coming) = (self.homes[side], &self.parties[side], &self.parties[1 - side]);
            let net = |figure: &dyn Fn(usize) -> f64| {
                coming.iter().map(|&index| figure(index)).sum::<f64>()
                    - leaving.iter().map(|&index| figure(index)).sum::<f64>()
            };
            let bin = &layout.containers[home];
            let (held, usable) = (layout.cargo_in(home).map(area).sum::<f64>(), catalogue.job.usable_area(bin.kind));
            let crowding = |area: f64| ((area - PARTY_CROWDING * usable).max(0.0) / catalogue.unit.powi(2)) as f32;
            bin.penalties.weight * (bin.overweight(0.0) - bin.overweight(net(&|index| layout.bodies[index].weight)))
                - bin.penalties.conflicts * net(&|index| layout.conflicts_in(home, index) as f64) as f32
                + (crowding(held) - crowding(held + net(&|index| area(&layout.bodies[index]))))
        };
        gain_in(0) + gain_in(1)
    }

    fn make(self, layout: &mut Layout, worker: &mut Worker) {
        for (party, container) in self.parties.iter().zip([self.homes[1], self.homes[0]]) {
            for &index in party {
                layout.replace(index, Body { container, ..layout.bodies[index].clone() });
                layout.overlaps.record(index, &[]);
                toss(layout, index, worker);
            }
        }
        let mut all = self.parties.concat();
        all.sort_by_key(|&index| Reverse(layout.bodies[index].pose.size.to_bits()));
        for index in all {
            relocate(layout, index, worker);
            worker.placer.survey(layout, index);
        }
    }
}

/// Lets two bodies in different bins change bins, each with its party, or now and then only the first.
pub(crate) fn swap_parties(layout: &mut Layout, pair: [usize; 2], worker: &mut Worker) {
    let [Some(first), Some(second)] = pair.map(|index| party_with(layout, index)) else { return };
    let parties = [first, if worker.random.random_bool(0.75) { second } else { Vec::new() }];
    Trade { parties, homes: pair.map(|index| layout.bodies[index].container) }.make(layout, worker);
}

/// For each bin that is too heavy or has conflicts, makes the best of some random trades, if that helps.
pub(crate) fn regroup_parties(layout: &mut Layout, worker: &mut Worker) {
    let count = layout.containers.len();
    if count < 2 || layout.catalogue.limits.parties().is_empty() {
        return;
    }
    for home in 0..count {
        if layout.containers[home].conflicts == 0 && layout.containers[home].overweight(0.0) == 0.0 {
            continue;
        }
        worker.work += 2;
        let mut propose = || {
            let random = &mut worker.random;
            let homes = [home, (home + random.random_range(1..count)) % count];
            let [first, second] =
                homes.map(|home| party_with(layout, *layout.containers[home].members.choose(random)?));
            let trade =
                Trade { parties: [first?, second.filter(|_| random.random_bool(0.7)).unwrap_or_default()], homes };
            Some((trade.gain(layout), trade))
        };
        let best = (0..PARTY_PROPOSALS).filter_map(|_| propose()).max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, trade)) = best.filter(|(gain, _)| *gain > 0.0) {
            trade.make(layout, worker);
        }
    }
}
