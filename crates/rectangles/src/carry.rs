//! Carries what a draft leaves loose.

use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::layout::{Draft, Layout, Spot};
use crate::mend::{add_pinned_bins, confirmed, legalise};
use crate::random::Random;
use crate::refill::{Pricing, Refill, fill_new_bins};
use crate::sequence::{Goal, anneal};
use crate::tuning::BINS_ANNEALED;

/// Tries to carry more by ruin and recreate: all, or else what is worth most. The result is legal.
pub(crate) fn by_refilling(cargo: &Cargo, draft: &Draft, random: &mut Random, effort: &mut Effort) -> Option<Draft> {
    let mut all = draft.clone();
    add_pinned_bins(cargo, &mut all);
    fill_new_bins(cargo, &mut all, random.below(cargo.rooms.len()), effort);
    let pricing = if random.chance(0.5) { Pricing::Bulk } else { Pricing::Worth };
    let mut refill = Refill::of_draft(cargo, &all, pricing, false)?;
    refill.run(cargo, random, effort);
    Some(legalise(cargo, refill.to_draft(), random, effort))
}

/// Tries to carry more, in new bins and in some of the draft's own, with every limit in view. The result is legal.
pub(crate) fn by_annealing(cargo: &Cargo, draft: &Draft, random: &mut Random, effort: &mut Effort) -> Draft {
    let mut all = draft.clone();
    add_pinned_bins(cargo, &mut all);
    let old = all.layouts.iter().take_while(|layout| !layout.spots.is_empty()).count();
    random.shuffle(&mut all.layouts[..old]);
    let mut aside = set_aside(cargo, &mut all.loose, random);
    let fills = random.chance(0.5);
    if fills {
        fill_new_bins(cargo, &mut all, random.below(cargo.rooms.len()), effort);
    }
    for _ in 0..if fills { random.below(3) } else { 1 + random.below(BINS_ANNEALED / 2) } {
        let wanted = |bin: &usize| all.spare(cargo, *bin) > 0;
        let types: Vec<usize> = (0..cargo.rooms.len()).filter(wanted).collect();
        all.layouts.extend((!types.is_empty()).then(|| Layout::new(random.pick(&types), false, Vec::new())));
    }
    let first = old.saturating_sub(1 + random.below(BINS_ANNEALED));
    let group = Draft { layouts: all.layouts.split_off(first), loose: std::mem::take(&mut all.loose) };
    let mut result = anneal(cargo, &group, Goal::Carry, random, effort);
    for layout in result.layouts.into_iter().map(|layout| confirmed(cargo, layout)).filter(|layout| !layout.is_empty())
    {
        if layout.is_legal() { all.layouts.push(layout) } else { result.loose.extend(layout.spots) }
    }
    result.loose.append(&mut aside);
    Draft { loose: result.loose, ..all }
}

/// Takes out of a long list what one annealing cannot look at: the lowest priorities, and parties only whole.
fn set_aside(cargo: &Cargo, loose: &mut Vec<Spot>, random: &mut Random) -> Vec<Spot> {
    random.shuffle(loose);
    loose.sort_by_key(|spot| cargo.limits.priority_of(spot.items[0]));
    if !cargo.limits.parties().is_empty() {
        return Vec::new();
    }
    loose.split_off(loose.len().min(20 * BINS_ANNEALED))
}
