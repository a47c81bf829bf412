//! An item's keys for stacks and routes.

use std::collections::HashMap;

use crate::checker::{Checked, Checker, item_checker};
use crate::{Item, JobSpec};

pub(super) fn check(checker: &Checker, item: &Item) -> Checked {
    item.height.map_or(Ok(()), |height| checker.positive("height", height))?;
    item.max_load
        .filter(|&most| most != f64::INFINITY)
        .map_or(Ok(()), |most| checker.not_negative("max_load", most))?;
    checker.not_negative("nesting", item.nesting)?;
    let sticks_out = item.height.is_none_or(|height| item.nesting < height);
    checker.require(sticks_out, "nesting", "nesting must be less than the height")?;
    checker.require(item.max_tiers != Some(0), "max_tiers", "max_tiers must be at least 1")?;
    checker.require(item.stop != Some(0), "stop", "stop must be at least 1, which is the first")?;
    checker.require(item.priority != Some(0), "priority", "priority must be at least 1, which is the highest")
}

/// Items that travel together must be allowed in one bin.
pub(super) fn check_orders(job: &JobSpec) -> Checked {
    // For each order: an item of each of its groups, and the bin type that it is fixed in.
    let mut orders = HashMap::<&String, (Vec<usize>, Option<usize>)>::new();
    for (index, item) in job.items.iter().enumerate() {
        let Some(order) = &item.together else { continue };
        let (groups, bin) = orders.entry(order).or_default();
        let refuse = |problem: String| Err(item_checker(job, index).error("together", &problem));
        if item.fixed.is_some_and(|fixed| *bin.get_or_insert(fixed.bin) != fixed.bin) {
            return refuse(format!("it travels with {order:?}, which is fixed in another bin"));
        }
        if item.group.is_none() || job.separations.is_empty() {
            continue;
        }
        let mut company = groups.iter().copied().chain((item.quantity > 1).then_some(index));
        if let Some(other) = company.find(|&other| job.separation(index, other).is_infinite()) {
            let other = &job.items[other].name;
            return refuse(format!("it travels with {order:?}, but may not share a bin with its item {other:?}"));
        }
        if groups.iter().all(|&known| job.items[known].group != item.group) {
            groups.push(index);
        }
    }
    Ok(())
}
