//! Judges a plan on the true outlines, with none of the solver's rasters or convex pieces.

mod distances;
mod route;
mod space;
mod stacking;
mod tally;
mod weight;

use std::ops::Deref;

use crate::floor_plan::FloorPlan;
use crate::{Fault, FaultKind, JobSpec, Load, Plan, Reading};

/// A plan that has passed [`verify`]. Writers take nothing else. It reads as a [`Plan`].
#[derive(Clone, Debug, PartialEq)]
pub struct VerifiedPlan(Plan);

impl VerifiedPlan {
    /// Gives the plan back, to change and verify again.
    pub fn into_plan(self) -> Plan {
        self.0
    }
}

impl Deref for VerifiedPlan {
    type Target = Plan;

    fn deref(&self) -> &Plan {
        &self.0
    }
}

/// Passes a legal plan, or lists its faults.
pub fn verify(job: &JobSpec, plan: Plan) -> Result<VerifiedPlan, Vec<Fault>> {
    let mut faults = tally::quantity_faults(job, &plan);
    let mut used = vec![0; job.bins.len()];
    for (index, load) in plan.loads.iter().enumerate() {
        let mut found = verify_load(job, load);
        if let Some(used) = used.get_mut(load.bin) {
            *used += 1;
            if *used > 1 {
                found.extend(strayed_fixed_items(job, load));
            }
        }
        faults.extend(found.into_iter().map(|fault| Fault { load: Some(index), ..fault }));
    }
    faults.extend(plan_readings(job, &plan).into_iter().filter_map(Reading::into_fault));
    if faults.is_empty() { Ok(VerifiedPlan(plan)) } else { Err(faults) }
}

/// The faults that one bin has by itself.
pub fn verify_load(job: &JobSpec, load: &Load) -> Vec<Fault> {
    if let Some(problem) = malformation(job, load) {
        return vec![Fault::new(FaultKind::Malformed, &[], problem.to_owned())];
    }
    let plan = FloorPlan::new(job, load);
    let mut faults = space::faults(&plan);
    faults.extend(stacking::mismatches(&plan).chain(route::faults(&plan)));
    let readings = stacking::readings(&plan).into_iter().chain(weight::readings(&plan));
    faults.extend(readings.filter_map(Reading::into_fault));
    faults
}

/// The reading of every limit that applies to one bin, kept or broken. A malformed load has none.
///
/// Limits on weight are read on every leg. A limit on each stack is read where it is broken, or else where it has
/// the least to spare.
pub fn readings(job: &JobSpec, load: &Load) -> Vec<Reading> {
    if malformation(job, load).is_some() {
        return Vec::new();
    }
    let plan = FloorPlan::new(job, load);
    let mut readings = weight::readings(&plan);
    readings.extend(stacking::readings(&plan));
    readings.extend(route::readings(&plan));
    readings.extend(distances::readings(&plan, &space::faults(&plan)));
    readings
}

/// The readings of the limits that span bins: each bin type's `count`, and each value of `together`.
pub fn plan_readings(job: &JobSpec, plan: &Plan) -> Vec<Reading> {
    tally::counts(job, plan).chain(tally::orders(job, plan)).collect()
}

fn malformation(job: &JobSpec, load: &Load) -> Option<&'static str> {
    // Beyond this, squares of coordinates overflow in the spatial index.
    let in_range = |value: f64| value.abs() < 1e100;
    let Some(bin) = job.bins.get(load.bin) else { return Some("the job has no such bin type") };
    if load.placements.is_empty() {
        Some("it is empty")
    } else if load.placements.iter().any(|placed| placed.item >= job.items.len()) {
        Some("it holds an item that the job does not have")
    } else if !load
        .placements
        .iter()
        .all(|placed| [placed.at.x, placed.at.y, placed.rotation].into_iter().all(in_range))
    {
        Some("a position or a rotation is out of range")
    } else if bin.is_open() && !load.length.is_some_and(|length| length > 0.0 && in_range(length)) {
        Some("an open bin needs a positive length")
    } else if !bin.is_open() && load.length.is_some() {
        Some("only an open bin has a length of its own")
    } else {
        None
    }
}

fn strayed_fixed_items<'a>(job: &'a JobSpec, load: &'a Load) -> impl Iterator<Item = Fault> + 'a {
    load.placements.iter().enumerate().filter_map(|(index, placed)| {
        let item = job.items.get(placed.item).filter(|item| item.fixed.is_some())?;
        Some(Fault::new(FaultKind::Fixed, &[index], format!("{:?} is fixed in the first bin of its type", item.name)))
    })
}
