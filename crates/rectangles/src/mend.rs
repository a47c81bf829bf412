//! Makes a draft legal.

use std::collections::BTreeMap;

use evenkeel_model::{FaultKind, Load, verify_load};
use rayon::prelude::*;

use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::layout::{Across, Draft, Layout};
use crate::random::Random;
use crate::sequence::{Goal, anneal, assessed};
use crate::tuning::{BINS_ANNEALED, FITTING_WORK};

/// The layout as a load in its loading order, if the verifier passes that.
pub(crate) fn verified(cargo: &Cargo, layout: &Layout) -> Option<Load> {
    let mut load = layout.to_load(cargo);
    let faults = cargo.limits.put_in_loading_order(&mut load).then(|| verify_load(cargo.job, &load))?;
    // Boxes tell all but whether one order of loading suits several doors.
    debug_assert!(faults.iter().all(|fault| fault.kind == FaultKind::Door), "the verifier finds {faults:?}");
    faults.is_empty().then_some(load)
}

/// Marks the layout as illegal unless the verifier passes it.
pub(crate) fn confirmed(cargo: &Cargo, mut layout: Layout) -> Layout {
    if layout.is_legal() && !layout.is_empty() && verified(cargo, &layout).is_none() {
        layout.quality.violation = cargo.unit;
    }
    layout
}

/// The same stacks by stop, the last stop's first, each to go wherever it gets farthest.
pub(crate) fn by_stop(cargo: &Cargo, layout: &Layout) -> Layout {
    let mut sorted = layout.clone();
    sorted.spots.sort_by_key(|spot| std::cmp::Reverse(cargo.limits.leg_of(spot.items[0])));
    sorted.spots.iter_mut().for_each(|spot| spot.across = Across::Left);
    sorted
}

/// Runs `task` once for each different content, on all threads, and gives its result to all layouts of that content.
pub(crate) fn for_each_pattern(
    cargo: &Cargo,
    layouts: &mut [Layout],
    random: &mut Random,
    task: impl Fn(&Layout, &mut Random) -> (Option<Layout>, u64) + Sync,
) -> u64 {
    let mut alike = BTreeMap::<_, Vec<usize>>::new();
    layouts.iter().enumerate().for_each(|(index, layout)| alike.entry(layout.contents(cargo)).or_default().push(index));
    let tasks: Vec<(Vec<usize>, Random)> = alike.into_values().map(|indices| (indices, random.fork())).collect();
    let results: Vec<_> =
        tasks.into_par_iter().map(|(indices, mut random)| (task(&layouts[indices[0]], &mut random), indices)).collect();
    let mut work = 0;
    for ((result, spent), indices) in results {
        work += spent;
        for (&index, model) in indices.iter().zip(result.iter().cycle()) {
            layouts[index] = model.with_items_of(cargo, &layouts[index]);
        }
    }
    work
}

/// Every layout of the result is legal and not empty. What could not be kept is loose.
pub(crate) fn legalise(cargo: &Cargo, mut draft: Draft, random: &mut Random, effort: &mut Effort) -> Draft {
    let clock = effort.clock;
    let work_for = |layout: &Layout| FITTING_WORK * (layout.spots.len() as u64 + 2).min(60).pow(2);
    let alone = |layout: &Layout, goal: Goal, random: &mut Random| {
        let mut effort = clock.allow(work_for(layout));
        let result =
            anneal(cargo, &Draft { layouts: vec![layout.clone()], loose: Vec::new() }, goal, random, &mut effort);
        (result, effort.spent)
    };
    effort.spent += for_each_pattern(cargo, &mut draft.layouts, random, |layout, random| {
        let as_it_is = confirmed(cargo, assessed(cargo, layout));
        if as_it_is.is_legal() {
            return (Some(as_it_is), 20 * layout.spots.len() as u64);
        }
        let start = if cargo.limits.legs() > 1 { by_stop(cargo, layout) } else { as_it_is };
        let (mut result, spent) = alone(&start, Goal::Fit, random);
        (result.layouts.pop().map(|layout| confirmed(cargo, layout)), spent)
    }) / 2;

    let (mut illegal, mut legal): (Vec<Layout>, Vec<Layout>) =
        std::mem::take(&mut draft.layouts).into_iter().partition(|layout| !layout.is_legal());
    legal.sort_by(|a, b| b.quality.extent.total_cmp(&a.quality.extent));
    random.shuffle(&mut illegal);
    while !illegal.is_empty() {
        let mut group = illegal.split_off(illegal.len().saturating_sub(BINS_ANNEALED));
        let helping = legal.split_off(legal.len().saturating_sub(group.len().max(3)));
        let work = group.iter().map(work_for).sum::<u64>() * 2;
        group.extend(helping);
        let group = Draft { layouts: group, loose: Vec::new() };
        let fitted = effort.part(work, |effort| anneal(cargo, &group, Goal::Fit, random, effort));
        for layout in fitted.layouts.into_iter().map(|layout| confirmed(cargo, layout)) {
            if layout.is_legal() {
                draft.layouts.push(layout);
                continue;
            }
            let (lighter, spent) = alone(&layout, Goal::Carry, random);
            effort.spent += spent;
            match lighter.layouts.into_iter().map(|layout| confirmed(cargo, layout)).find(Layout::is_legal) {
                Some(kept) => {
                    draft.layouts.push(kept);
                    draft.loose.extend(lighter.loose);
                }
                None => draft.loose.extend(layout.spots),
            }
        }
    }
    draft.layouts.append(&mut legal);
    draft.layouts.retain(|layout| !layout.is_empty());
    draft
}

/// Adds an empty bin for the fixed items of each type, where the draft has none.
pub(crate) fn add_pinned_bins(cargo: &Cargo, draft: &mut Draft) {
    for bin in (0..cargo.rooms.len()).filter(|&bin| !cargo.rooms[bin].pins.is_empty()) {
        if !draft.layouts.iter().any(|layout| layout.bin == bin && layout.is_pinned) {
            if draft.spare(cargo, bin) == 0 {
                let last = draft.layouts.iter().rposition(|layout| layout.bin == bin);
                draft.loose.extend(last.into_iter().flat_map(|last| draft.layouts.remove(last).spots));
            }
            draft.layouts.push(Layout::new(bin, true, Vec::new()));
        }
    }
}
