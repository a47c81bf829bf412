//! The limits on the order of loading.

use crate::floor_plan::FloorPlan;
use crate::{Door, Fault, FaultKind, Measure, Reading};

pub(super) fn faults(plan: &FloorPlan) -> Vec<Fault> {
    let (job, placements) = (plan.job, &plan.load.placements);
    let item = |index: usize| &job.items[placements[index].item];
    let mut faults = Vec::new();
    for later in (1..placements.len()).filter(|&later| item(later - 1).leaves_at() < item(later).leaves_at()) {
        let (first, second) = (plan.describe(later - 1), plan.describe(later));
        let stop = item(later - 1).leaves_at();
        let message = format!("{first} is loaded before {second}, but leaves before it, at stop {stop}");
        faults.push(Fault::new(FaultKind::Order, &[later - 1, later], message));
    }
    let doors = &job.bins[plan.load.bin].doors;
    if doors.contains(&Door::Top) {
        return faults;
    }
    for (stack, members) in plan.stacks.iter().enumerate() {
        for &index in members.iter().filter(|&&index| item(index).fixed.is_none()) {
            let blockers: Option<Vec<usize>> = doors.iter().map(|&door| plan.blocker(stack, index, door)).collect();
            let Some(blockers) = blockers else { continue };
            let block =
                |(door, &blocker): (&Door, &usize)| format!("{} blocks the {}", plan.describe(blocker), door.name());
            let blocks: Vec<String> = doors.iter().zip(&blockers).map(block).collect();
            let message = format!("{} has no way in from a door: {}", plan.describe(index), blocks.join("; "));
            faults.push(Fault::new(FaultKind::Door, &[&[index], blockers.as_slice()].concat(), message));
        }
    }
    faults
}

pub(super) fn readings(plan: &FloorPlan) -> Vec<Reading> {
    let has_stops = plan.load.placements.iter().any(|placed| plan.job.items[placed.item].stop.is_some());
    let has_doors = !plan.job.bins[plan.load.bin].doors.contains(&Door::Top);
    let limits = [
        (has_stops, FaultKind::Order, "Items out of the order of stops"),
        (has_doors, FaultKind::Door, "Items with no way from a door"),
    ];
    let faults = faults(plan);
    let read = |(_, kind, name): (bool, FaultKind, &str)| {
        let found: Vec<&Fault> = faults.iter().filter(|fault| fault.kind == kind).collect();
        let items: Vec<usize> = found.iter().map(|fault| fault.placements[0]).collect();
        Reading::new(kind, name, Measure::Count, found.len() as f64)
            .of(&items)
            .at_most(0.0, 0.0, || found[0].message.clone())
    };
    limits.into_iter().filter(|limit| limit.0).map(read).collect()
}
