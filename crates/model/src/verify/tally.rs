//! The limits on a plan as a whole.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Fault, FaultKind, JobSpec, Measure, Plan, Reading};

pub(super) fn quantity_faults(job: &JobSpec, plan: &Plan) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut counted = vec![0_usize; job.items.len()];
    let placed = plan.loads.iter().flat_map(|load| &load.placements).map(|placed| (placed.item, 1));
    for (item, copies) in placed.chain(plan.unplaced.iter().map(|left| (left.item, left.quantity))) {
        match counted.get_mut(item) {
            Some(count) => *count = count.saturating_add(copies),
            None => faults.push(Fault::new(FaultKind::Malformed, &[], format!("the job has no item {}", item + 1))),
        }
    }
    for (item, counted) in job.items.iter().zip(counted).filter(|(item, counted)| item.quantity != *counted) {
        let message = format!("{:?}: the job has {}, but the plan accounts for {counted}", item.name, item.quantity);
        faults.push(Fault::new(FaultKind::Quantity, &[], message));
    }
    faults
}

pub(super) fn counts(job: &JobSpec, plan: &Plan) -> impl Iterator<Item = Reading> {
    job.bins.iter().enumerate().filter_map(|(index, bin)| {
        let (count, used) = (bin.count?, plan.loads.iter().filter(|load| load.bin == index).count());
        let reading = Reading::new(FaultKind::Count, format!("Bins of type {}", bin.name), Measure::Count, used as f64);
        let problem = || format!("{used} bins of type {:?} are used, but its count is {count}", bin.name);
        Some(reading.at_most(count as f64, 0.0, problem))
    })
}

/// For each value of `together`, the number of places that its items are in. To stay behind is one place.
pub(super) fn orders(job: &JobSpec, plan: &Plan) -> impl Iterator<Item = Reading> {
    let loads = plan.loads.iter().enumerate();
    let placed = loads.flat_map(|(index, load)| load.placements.iter().map(move |placed| (placed.item, index)));
    let left = plan.unplaced.iter().filter(|left| left.quantity > 0).map(|left| (left.item, usize::MAX));
    let mut places = BTreeMap::<&String, BTreeSet<usize>>::new();
    for (item, place) in placed.chain(left) {
        if let Some(order) = job.items.get(item).and_then(|item| item.together.as_ref()) {
            places.entry(order).or_default().insert(place);
        }
    }
    places.into_iter().map(|(order, places)| {
        let name = |&place: &usize| {
            if place == usize::MAX { "left behind".to_owned() } else { format!("in bin {}", place + 1) }
        };
        let problem = || {
            let places: Vec<String> = places.iter().map(name).collect();
            format!("{order:?} must travel together, but is {}", places.join(" and "))
        };
        Reading::new(FaultKind::Together, format!("Bins for {order}"), Measure::Count, places.len() as f64)
            .at_most(1.0, 0.0, problem)
    })
}
