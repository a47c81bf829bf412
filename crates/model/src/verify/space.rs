//! The limits on where items stand.

use crate::floor_plan::FloorPlan;
use crate::{Fault, FaultKind};

/// Thousands of items on one spot would otherwise give millions of faults.
const MOST_FAULTS: usize = 10_000;

pub(super) fn faults(plan: &FloorPlan) -> Vec<Fault> {
    let mut faults = Vec::new();
    (0..plan.stacks.len()).for_each(|stack| add_stack_faults(plan, stack, &mut faults));
    for (first, footprint) in plan.footprints.iter().enumerate() {
        let window = footprint.shape.bounds().grown(reach(plan, first));
        let mut near: Vec<usize> = plan.stacks_in(window).filter(|&second| second >= first).collect();
        near.sort_unstable();
        faults.extend(near.into_iter().filter_map(|second| pair_fault(plan, first, second)));
        if faults.len() >= MOST_FAULTS {
            break;
        }
    }
    faults
}

fn add_stack_faults(plan: &FloorPlan, stack: usize, faults: &mut Vec<Fault>) {
    let (job, load, slack) = (plan.job, plan.load, plan.slack);
    let mut fault = |kind: FaultKind, index: usize, problem: &str| {
        faults.push(Fault::new(kind, &[index], format!("{} {problem}", plan.describe(index))));
    };
    for &index in &plan.stacks[stack] {
        let placed = &load.placements[index];
        let item = &job.items[placed.item];
        if !item.may_turn_by(placed.rotation) {
            fault(FaultKind::Rotation, index, &format!("may not turn by {}°", placed.rotation));
        }
        if item.fixed.is_some_and(|fixed| fixed.bin != load.bin || fixed.at.distance(placed.at) > slack) {
            fault(FaultKind::Fixed, index, "has left its fixed place");
        }
    }
    let (lowest, footprint, margin) = (plan.stacks[stack][0], &plan.footprints[stack], job.bins[load.bin].margin);
    if !plan.floor.encloses(&footprint.core) {
        fault(FaultKind::Outside, lowest, "is outside the bin");
    } else if margin > slack && footprint.whole().boundary_is_within(margin - slack, &plan.floor) {
        fault(FaultKind::Margin, lowest, &format!("is inside the margin of {}", job.units.show_length(margin)));
    }
    if plan.keep_out.iter().any(|zone| footprint.core.is_within(0.0, zone)) {
        fault(FaultKind::KeepOut, lowest, "is in a keep-out zone");
    }
}

/// The farthest that another stack can be and still be too close.
fn reach(plan: &FloorPlan, stack: usize) -> f64 {
    let groups =
        plan.stacks[stack].iter().filter_map(|&at| plan.job.items[plan.load.placements[at].item].group.as_ref());
    let rules = groups.flat_map(|group| plan.job.separations.iter().filter(move |rule| rule.groups.contains(group)));
    rules.map(|rule| rule.distance).fold(plan.job.clearance, f64::max).min(plan.floor.bounds().diagonal())
}

/// The greatest separation between an item of one stack and another item of the other, and those two.
fn separation(plan: &FloorPlan, first: usize, second: usize) -> (f64, [usize; 2]) {
    let (ours, theirs) = (&plan.stacks[first], &plan.stacks[second]);
    let item = |index: usize| plan.load.placements[index].item;
    let mut widest = (0.0, [ours[0], theirs[0]]);
    for &a in ours.iter().filter(|&&a| plan.job.items[item(a)].group.is_some()) {
        for &b in theirs.iter().filter(|&&b| b != a) {
            let distance = plan.job.separation(item(a), item(b));
            if distance > widest.0 {
                widest = (distance, [a, b]);
            }
        }
    }
    widest
}

/// A stack is also paired with itself, since items that must be apart cannot stand on each other.
fn pair_fault(plan: &FloorPlan, first: usize, second: usize) -> Option<Fault> {
    let (a, b, job) = (&plan.footprints[first], &plan.footprints[second], plan.job);
    let closer_than = |distance: f64| distance > plan.slack && a.whole().is_within(distance - plan.slack, b.whole());
    let (separation, pair) = separation(plan, first, second);
    let show = |distance: f64| job.units.show_length(distance);
    let (kind, problem) = if first != second && a.core.is_within(0.0, &b.core) {
        (FaultKind::Overlap, "overlap".to_owned())
    } else if separation.is_infinite() {
        (FaultKind::Separation, "may not share a bin".to_owned())
    } else if first != second && closer_than(job.clearance) {
        (FaultKind::Clearance, format!("are closer than the clearance of {}", show(job.clearance)))
    } else if closer_than(separation) {
        (FaultKind::Separation, format!("are closer than their groups' separation of {}", show(separation)))
    } else {
        return None;
    };
    Some(Fault::new(kind, &pair, format!("{} and {} {problem}", plan.describe(pair[0]), plan.describe(pair[1]))))
}
