//! What is still legal of a plan that is incomplete, or was made before its job changed.

use std::collections::{HashMap, HashSet};

use evenkeel_limits::Limits;
use evenkeel_model::{Fault, FaultKind, Job, Load, Placement, verify_load};

/// So many of the last items of an unbalanced load are tried as the one to take off.
const MOST_TRIALS: usize = 64;

/// Loads that are legal together, and hold no more of any item than the job has.
pub(crate) fn salvage(job: &Job, limits: &Limits, loads: &[Load]) -> Vec<Load> {
    let mut split_orders = HashSet::new();
    loop {
        let is_barred = |item: usize| job.items[item].together.as_ref().is_some_and(|it| split_orders.contains(it));
        let spare = job.items.iter().enumerate().map(|(index, item)| if is_barred(index) { 0 } else { item.quantity });
        let kept = within(job, limits, loads, spare.collect());
        let split = orders_split_by(job, &kept);
        if split.is_empty() {
            return kept;
        }
        split_orders.extend(split);
    }
}

/// The legal parts of `loads`, with at most the `spare` copies of each item. The last copies are the ones to go.
fn within(job: &Job, limits: &Limits, loads: &[Load], mut spare: Vec<usize>) -> Vec<Load> {
    let (mut kept, mut used) = (Vec::new(), vec![0; job.bins.len()]);
    for load in loads {
        let Some(bin) = job.bins.get(load.bin).filter(|bin| bin.count.is_none_or(|count| used[load.bin] < count))
        else {
            continue;
        };
        let mut placements: Vec<Placement> =
            load.placements.iter().copied().filter(|at| at.item < spare.len()).collect();
        put_fixed_items_in_place(job, (used[load.bin] == 0).then_some(load.bin), &mut placements);
        placements.retain(|placed| spare[placed.item].checked_sub(1).map(|left| spare[placed.item] = left).is_some());
        placements.iter().for_each(|placed| spare[placed.item] += 1);
        let trial = Load { bin: load.bin, length: load.length.filter(|_| bin.is_open()), placements };
        if let Some(legal) = legal_part(job, limits, trial) {
            legal.placements.iter().for_each(|placed| spare[placed.item] -= 1);
            used[load.bin] += 1;
            kept.push(shortened(job, legal));
        }
    }
    kept
}

/// The first bin of a type holds that type's fixed items, where the job has them now, and any other holds none.
fn put_fixed_items_in_place(job: &Job, first_of_type: Option<usize>, placements: &mut Vec<Placement>) {
    placements.retain(|placed| job.items[placed.item].fixed.is_none());
    let Some(bin) = first_of_type else { return };
    let fixed = job.items.iter().enumerate().filter_map(|(item, cargo)| {
        cargo.fixed.filter(|fixed| fixed.bin == bin).map(|it| Placement { item, at: it.at, rotation: it.rotation })
    });
    placements.splice(..0, fixed);
}

/// Takes items off until the load is legal, if it ever is.
fn legal_part(job: &Job, limits: &Limits, mut load: Load) -> Option<Load> {
    let is_free = |placed: &Placement| job.items[placed.item].fixed.is_none();
    for round in 0.. {
        let mut faults = faults_in_best_order(job, limits, &mut load);
        if faults.is_empty() {
            return Some(load);
        }
        faults.retain(|fault| !fault.kind.can_be_mended());
        let mut last_free = (0..load.placements.len()).rev().filter(|&index| is_free(&load.placements[index]));
        if faults.is_empty() {
            return last_free.take(MOST_TRIALS).find_map(|index| {
                let mut lighter = load.clone();
                lighter.placements.remove(index);
                verify_load(job, &lighter).is_empty().then_some(lighter)
            });
        }
        let mut culprits = HashSet::new();
        for fault in &faults {
            if !fault.placements.iter().any(|index| culprits.contains(index)) {
                culprits.extend(fault.placements.iter().rfind(|&&index| is_free(&load.placements[index])));
            }
        }
        if culprits.is_empty() {
            // More at a time as the rounds go by, or a bin of thousands would be verified thousands of times.
            culprits.extend(last_free.by_ref().take(1 + round / 8));
        }
        if culprits.is_empty() || faults[0].kind == FaultKind::Malformed {
            break;
        }
        let mut indices = 0..;
        load.placements.retain(|_| indices.next().is_some_and(|index| !culprits.contains(&index)));
    }
    None
}

/// The faults of `load`, once it is in another loading order if its own is one of them.
pub(crate) fn faults_in_best_order(job: &Job, limits: &Limits, load: &mut Load) -> Vec<Fault> {
    let faults = verify_load(job, load);
    if !faults.iter().any(|fault| matches!(fault.kind, FaultKind::Order | FaultKind::Door)) {
        return faults;
    }
    limits.put_in_loading_order(load);
    verify_load(job, load)
}

/// An open bin ends where the cargo that it still has does.
fn shortened(job: &Job, load: Load) -> Load {
    if load.length.is_none() {
        return load;
    }
    let rear = load.placements.iter().map(|placed| placed.shape(job).bounds().max.x).fold(0.0, f64::max);
    let short = Load { length: Some(rear + job.bins[load.bin].margin), ..load.clone() };
    if verify_load(job, &short).is_empty() { short } else { load }
}

/// The values of `together` of which some load holds a part, but not all.
fn orders_split_by<'job>(job: &'job Job, loads: &[Load]) -> Vec<&'job String> {
    let (mut sizes, mut aboard) = (HashMap::<&String, usize>::new(), HashMap::<(&String, usize), usize>::new());
    for (order, copies) in job.items.iter().filter_map(|item| Some((item.together.as_ref()?, item.quantity))) {
        *sizes.entry(order).or_default() += copies;
    }
    for (index, load) in loads.iter().enumerate() {
        for order in load.placements.iter().filter_map(|placed| job.items[placed.item].together.as_ref()) {
            *aboard.entry((order, index)).or_default() += 1;
        }
    }
    aboard.into_iter().filter(|((order, _), copies)| sizes[order] != *copies).map(|((order, _), _)| order).collect()
}
