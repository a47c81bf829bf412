//! The first drafts: repeated patterns, one bin after another, and the cargo spread evenly.

use crate::budget::Budget;
use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::incumbent::Incumbent;
use crate::layout::{Draft, Layout, Spot};
use crate::mend::{add_pinned_bins, legalise};
use crate::patterns::{Rows, repeat_patterns};
use crate::random::Random;
use crate::reduce::deal;
use crate::refill::{fill_new_bins, stacked_for};
use crate::tuning::schedule::{MOST_PATTERN_WORK, PATTERNS_SHARE, REFILLINGS};

/// Offers each draft to the incumbent, until one cannot be beaten in cost.
pub(crate) fn open(cargo: &Cargo, incumbent: &mut Incumbent, random: &mut Random, budget: &mut Budget) {
    let (loose, bin) = (incumbent.loose_beside(cargo, &[]), best_value(cargo));
    let stacks = stacked_for(cargo, &loose, bin);
    let is_settled = |incumbent: &Incumbent| incumbent.carries_all() && incumbent.is_cheapest(cargo);
    let mut effort = budget.clock.allow(u64::MAX / 4);

    for by_weight in [false, true] {
        let Some(rows) = Rows::new(cargo, &stacks, by_weight).filter(|rows| rows.are_worth_it(cargo)) else { break };
        let bound = incumbent.is_exact.then_some(&mut incumbent.bound_for_all);
        let work = budget.work_in(PATTERNS_SHARE).min(MOST_PATTERN_WORK);
        let draft = effort.part(work, |effort| repeat_patterns(cargo, &rows, bound, random, effort));
        incumbent.consider(cargo, completed(cargo, draft, bin, random, &mut effort));
        if rows.is_exact || is_settled(incumbent) {
            break;
        }
    }
    if !is_settled(incumbent) {
        let mut draft = Draft { layouts: Vec::new(), loose };
        add_pinned_bins(cargo, &mut draft);
        incumbent.consider(cargo, completed(cargo, draft, bin, random, &mut effort));
    }
    // Bins that are filled to the brim in turn may leave no way to balance the last, or any.
    if !is_settled(incumbent) && cargo.rooms[bin].limits.limits_cg() && !budget.clock.is_up() {
        let count = incumbent.draft.layouts.len().saturating_sub(usize::from(incumbent.carries_all()));
        let loose = stacks.into_iter().flat_map(|(items, copies)| std::iter::repeat_n(Spot::loose(items), copies));
        let mut draft = Draft { layouts: Vec::new(), loose: loose.collect() };
        add_pinned_bins(cargo, &mut draft);
        let more =
            count.max(incumbent.bound_for_all.bins).saturating_sub(draft.layouts.len()).min(draft.spare(cargo, bin));
        draft.layouts.extend(std::iter::repeat_n(Layout::new(bin, false, Vec::new()), more));
        if deal(cargo, &mut draft, random) {
            incumbent.consider(cargo, completed(cargo, draft, bin, random, &mut effort));
        }
    }
    budget.spent += effort.spent;
}

/// A legal draft in which new bins have taken what they can of the loose cargo.
fn completed(cargo: &Cargo, mut draft: Draft, bin: usize, random: &mut Random, effort: &mut Effort) -> Draft {
    for _ in 0..REFILLINGS {
        let waiting = draft.loose.len();
        fill_new_bins(cargo, &mut draft, bin, effort);
        draft = legalise(cargo, draft, random, effort);
        if draft.loose.is_empty() || draft.loose.len() == waiting || effort.clock.is_up() {
            break;
        }
    }
    draft
}

/// The bin type with the most room for its cost, which stacks are first built for.
fn best_value(cargo: &Cargo) -> usize {
    let value = |&bin: &usize| {
        let room = &cargo.rooms[bin];
        room.size.x * room.size.y * room.bin.height.unwrap_or(f64::MIN_POSITIVE.sqrt()) / (room.bin.cost + 1e-9)
    };
    let in_stock = (0..cargo.rooms.len()).filter(|&bin| cargo.job.bins[bin].count != Some(0));
    in_stock.max_by(|a, b| value(a).total_cmp(&value(b))).unwrap_or(0)
}
