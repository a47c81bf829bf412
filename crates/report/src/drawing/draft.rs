//! Drawings of plans that have not passed the verifier, and may not.

use evenkeel_model::{Fault, Job, Load, Placement, Plan, verify};

use super::{overview, single};

/// As [`bin_svgs`](crate::bin_svgs), for any plan. If it is not legal, every drawing says so in a banner, lists its
/// faults and hatches the items at fault. A legal plan gets the very drawings of `bin_svgs`.
///
/// A bin of a type that the job does not have gets the banner alone.
pub fn draft_bin_svgs(job: &Job, plan: &Plan) -> Vec<String> {
    let (loads, faults) = judged(job, plan);
    single::drawings(job, &loads.iter().map(Option::as_ref).collect::<Vec<_>>(), &faults)
}

/// As [`overview_svg`](crate::overview_svg), for any plan, and marked as [`draft_bin_svgs`] marks it.
pub fn draft_overview_svg(job: &Job, plan: &Plan) -> String {
    let (loads, faults) = judged(job, plan);
    overview::drawing(job, &loads.iter().map(Option::as_ref).collect::<Vec<_>>(), &faults)
}

fn judged(job: &Job, plan: &Plan) -> (Vec<Option<Load>>, Vec<Fault>) {
    let faults = verify(job, plan.clone()).err().unwrap_or_default();
    (plan.loads.iter().map(|load| drawable(job, load)).collect(), faults)
}

/// `load` without what cannot be drawn. The verifier blames no single item in such a load, so no index goes astray.
fn drawable(job: &Job, load: &Load) -> Option<Load> {
    let bin = job.bins.get(load.bin)?;
    let in_range = |value: f64| value.abs() < 1e100;
    let makes_sense = |placed: &Placement| {
        placed.item < job.items.len() && [placed.at.x, placed.at.y, placed.rotation].into_iter().all(in_range)
    };
    let placements: Vec<Placement> = load.placements.iter().copied().filter(makes_sense).collect();
    let length = bin.is_open().then(|| {
        let ends = placements.iter().map(|placed| placed.shape(job).bounds().max.x);
        let stated = load.length.filter(|&length| length > 0.0 && in_range(length));
        stated.unwrap_or_else(|| ends.fold(bin.floor_at(None).bounds().size().x, f64::max))
    });
    Some(Load { bin: load.bin, length, placements })
}
