//! The first drafts: outcasts with their escorts, repeated patterns, one bin after another, and the cargo spread evenly.

use crate::budget::Budget;
use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::escort::escort_outcasts;
use crate::incumbent::Incumbent;
use crate::layout::{Draft, Layout, Spot};
use crate::mend::{add_pinned_bins, legalise};
use crate::patterns::{Likeness, Rows, repeat_patterns};
use crate::random::Random;
use crate::reduce::deal;
use crate::refill::{fill_new_bins, stacked_for};
use crate::tuning::schedule::{
    COMPANY_SHARE, MOST_COMPANY_WORK, MOST_PATTERN_WORK, OPENING_END, PATTERNS_SHARE, REFILLINGS,
};

/// Offers each draft to the incumbent, until one cannot be beaten in cost.
pub(crate) fn open(cargo: &Cargo, incumbent: &mut Incumbent, random: &mut Random, budget: &mut Budget) {
    let (loose, bin) = (incumbent.loose_beside(cargo, &[]), best_value(cargo));
    let stacks = stacked_for(cargo, &loose, bin);
    let is_settled = |incumbent: &Incumbent| incumbent.carries_all() && incumbent.is_cheapest(cargo);
    let mut effort = budget.clock.allow(u64::MAX / 4);
    let company_work = budget.work_in(COMPANY_SHARE).min(MOST_COMPANY_WORK);

    let is_done =
        |incumbent: &Incumbent| is_settled(incumbent) || (incumbent.carries_all() && budget.is_past(OPENING_END));
    let in_company = |incumbent: &mut Incumbent, random: &mut Random, effort: &mut Effort| {
        let rows = Rows::new(cargo, &stacks, Likeness::Balance).filter(|rows| rows.are_worth_it(cargo));
        rows.is_some_and(|rows| {
            let draft = effort.part(company_work, |effort| repeat_patterns(cargo, &rows, None, random, effort));
            incumbent.consider(cargo, completed(cargo, draft, bin, random, effort));
            incumbent.carries_all()
        })
    };
    let escorted = effort.part(company_work, |effort| escort_outcasts(cargo, &stacks, bin, effort));
    let has_outcast = escorted.is_some();
    if let Some(draft) = escorted {
        incumbent.consider(cargo, completed(cargo, draft, bin, random, &mut effort));
        // The other drafts know nothing of balance, and mending them takes long where an item needs the right company.
        if is_settled(incumbent) || in_company(incumbent, random, &mut effort) {
            budget.spent += effort.spent;
            return;
        }
    }

    for likeness in [Likeness::Size, Likeness::Weight] {
        let Some(rows) = Rows::new(cargo, &stacks, likeness).filter(|rows| rows.are_worth_it(cargo)) else { break };
        let bound = incumbent.is_exact.then_some(&mut incumbent.bound_for_all);
        let work = budget.work_in(PATTERNS_SHARE).min(MOST_PATTERN_WORK);
        let draft = effort.part(work, |effort| repeat_patterns(cargo, &rows, bound, random, effort));
        incumbent.consider(cargo, completed(cargo, draft, bin, random, &mut effort));
        if rows.is_exact || is_settled(incumbent) {
            break;
        }
    }
    if !is_done(incumbent) {
        let mut draft = Draft { layouts: Vec::new(), loose };
        add_pinned_bins(cargo, &mut draft);
        incumbent.consider(cargo, completed(cargo, draft, bin, random, &mut effort));
    }
    // Bins that are filled to the brim in turn may leave no way to balance the last, or any.
    if !is_done(incumbent) && cargo.rooms[bin].limits.limits_cg() && !budget.clock.is_up() {
        let count = incumbent.draft.layouts.len().saturating_sub(usize::from(incumbent.carries_all()));
        let loose = stacks.iter().flat_map(|(items, copies)| std::iter::repeat_n(Spot::loose(items.clone()), *copies));
        let mut draft = Draft { layouts: Vec::new(), loose: loose.collect() };
        add_pinned_bins(cargo, &mut draft);
        let more =
            count.max(incumbent.bound_for_all.bins).saturating_sub(draft.layouts.len()).min(draft.spare(cargo, bin));
        draft.layouts.extend(std::iter::repeat_n(Layout::new(bin, false, Vec::new()), more));
        if deal(cargo, &mut draft, random) {
            incumbent.consider(cargo, completed(cargo, draft, bin, random, &mut effort));
        }
    }
    if !has_outcast && !is_done(incumbent) && cargo.rooms.iter().any(|room| room.limits.limits_cg_across()) {
        in_company(incumbent, random, &mut effort);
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
