//! A draft's pins on their way to the solver, and back into the plans that it finds.

use std::collections::HashMap;

use evenkeel_model::{JobSpec, Load, Plan, Unplaced};

use crate::draft::{Draft, LEFT_BY_HAND};
use crate::host::Goal;
use crate::verdict::{Judged, load_of};
use crate::wire::{Piece, place_key};

pub(crate) struct Pins {
    /// For each of the draft's bins, its type and what stays in it.
    bins: Vec<(usize, Vec<Piece>)>,
    held: Vec<Unplaced>,
    first_id: u32,
}

/// What is pinned or fixed, and all that it stands on.
fn staying(job: &JobSpec, load: &Judged) -> Vec<Piece> {
    let mut highest = HashMap::new();
    for copy in load.copies.iter().filter(|copy| copy.piece.pinned || job.items[copy.piece.item].fixed.is_some()) {
        highest.insert(copy.stack, copy.tier);
    }
    let stays = load.copies.iter().filter(|copy| highest.get(&copy.stack).is_some_and(|&tier| copy.tier <= tier));
    stays.map(|copy| copy.piece).collect()
}

impl Pins {
    pub(crate) fn of(job: &JobSpec, draft: &Draft) -> Self {
        let left = draft.left(job);
        let held = draft.held.iter().map(|&item| Unplaced { item, quantity: left[item], reason: LEFT_BY_HAND.into() });
        let has_pins = !draft.held.is_empty() || draft.loads.iter().any(|load| load.pieces().any(|at| at.pinned));
        let bins = draft.loads.iter().filter(|_| has_pins).map(|load| (load.bin, staying(job, load)));
        Self { bins: bins.collect(), held: held.collect(), first_id: draft.next_id() }
    }

    fn pinned_bins(&self) -> impl Iterator<Item = &(usize, Vec<Piece>)> {
        self.bins.iter().filter(|(_, pieces)| !pieces.is_empty())
    }

    pub(crate) fn goal(&self, job: &JobSpec) -> Goal {
        let loads: Vec<Load> = self.pinned_bins().map(|(bin, pieces)| load_of(job, *bin, pieces)).collect();
        if loads.is_empty() && self.held.is_empty() {
            return Goal::Afresh;
        }
        Goal::Around(Plan { loads, unplaced: self.held.clone() })
    }

    /// A plan for [`Self::goal`] as a draft, with the pins in it. A bin with pins keeps its number where it can.
    pub(crate) fn draft(&self, job: &JobSpec, mut plan: Plan) -> Draft {
        let mut others = plan.loads.split_off(self.pinned_bins().count().min(plan.loads.len()));
        let mut pinned = std::mem::take(&mut plan.loads).into_iter();
        let mut places = HashMap::<_, Vec<Piece>>::new();
        for (bin, pieces) in &self.bins {
            for piece in pieces.iter().rev() {
                places.entry((plan.loads.len(), place_key(&piece.placement()))).or_default().push(*piece);
            }
            let alike = others.iter().position(|load| load.bin == *bin);
            plan.loads.extend(if pieces.is_empty() { alike.map(|at| others.remove(at)) } else { pinned.next() });
        }
        plan.loads.extend(others);
        let pin = |load: usize, piece: &Piece| places.get_mut(&(load, place_key(&piece.placement())))?.pop();
        let held = self.held.iter().map(|left| left.item).collect();
        Draft { held, ..Draft::of_plan(job, &plan, self.first_id, pin) }
    }
}
