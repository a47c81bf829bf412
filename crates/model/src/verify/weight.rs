//! The limits on a bin's weight and centre of gravity.

use evenkeel_geometry::Polygon;

use crate::floor_plan::FloorPlan;
use crate::{AxleLoad, FaultKind, Leg, LineLoad, Measure, Reading, TOLERANCE, figure};

pub(super) fn readings(plan: &FloorPlan) -> Vec<Reading> {
    let mut readings = Vec::new();
    for (index, leg) in plan.load.legs(plan.job).iter().enumerate() {
        readings.extend(on_leg(plan, leg).into_iter().map(|reading| {
            let has_no_route = index == 0 && leg.stop.is_none();
            let on_leg =
                |problem: String| if has_no_route { problem } else { format!("{}, {problem}", leg.describe()) };
            Reading { leg: Some(index), problem: reading.problem.map(on_leg), ..reading }
        }));
    }
    // Unloading can only relieve the floor.
    readings.extend(plan.job.bins[plan.load.bin].line_load.map(|limit| line_load(plan, limit)));
    readings
}

fn on_leg(plan: &FloorPlan, leg: &Leg) -> Vec<Reading> {
    let bin = &plan.job.bins[plan.load.bin];
    let (show, train) = (|weight: f64| plan.job.units.show_weight(weight), leg.gross + bin.tractor_weight());
    let mut readings = Vec::new();
    readings.extend(bin.max_weight.map(|most| {
        let problem = || format!("the cargo weighs {}; max_weight is {}", show(leg.weight), show(most));
        Reading::new(FaultKind::Weight, "Cargo weight", Measure::Weight, leg.weight).at_most(
            most,
            most * TOLERANCE,
            problem,
        )
    }));
    readings.extend(bin.max_gross.map(|most| {
        let problem = || format!("the gross weight is {}; max_gross is {}", show(train), show(most));
        Reading::new(FaultKind::Gross, "Gross weight", Measure::Weight, train).at_most(most, most * TOLERANCE, problem)
    }));
    readings.extend(bin.envelope.as_ref().map(|envelope| inside(plan, envelope, leg)));
    for (index, AxleLoad { name, load, limits, .. }) in leg.axles.iter().enumerate() {
        let carries = || match index {
            0 | 1 => format!("support {name:?} carries {}", show(*load)),
            _ => format!("the {name} carries {}", show(*load)),
        };
        let (share, forgiven) = (limits.min_share * train, TOLERANCE * leg.gross);
        let too_little = || match share > limits.min {
            true => format!("{}; its min_share of {} is {}", carries(), figure(limits.min_share), show(share)),
            false => format!("{}; its min is {}", carries(), show(limits.min)),
        };
        let reading = Reading::new(FaultKind::Support, format!("Load on {name}"), Measure::Weight, *load);
        let reading = reading.at_least(limits.min.max(share), forgiven, too_little);
        readings
            .push(reading.at_most(limits.max, forgiven, || format!("{}; its max is {}", carries(), show(limits.max))));
    }
    readings
}

/// How far inside the envelope the centre of gravity is; negative outside it.
fn inside(plan: &FloorPlan, envelope: &Polygon, leg: &Leg) -> Reading {
    let distance = envelope.edges().map(|edge| edge.nearest(leg.cg).distance(leg.cg)).fold(f64::MAX, f64::min);
    let depth = if envelope.contains(leg.cg) { distance } else { -distance };
    let problem = || {
        format!("the centre of gravity {} is outside the envelope, by {}", leg.cg, plan.job.units.show_length(distance))
    };
    Reading::new(FaultKind::Envelope, "Centre of gravity inside the envelope", Measure::Length, depth)
        .at_least(0.0, plan.slack, problem)
}

/// The heaviest stretch begins or ends where a stack does.
fn line_load(plan: &FloorPlan, LineLoad { max, over }: LineLoad) -> Reading {
    let (job, mut changes) = (plan.job, Vec::new());
    let ends =
        |stack: usize| (plan.footprints[stack].shape.bounds().min.x, plan.footprints[stack].shape.bounds().max.x);
    for (stack, members) in plan.stacks.iter().enumerate() {
        let weight: f64 = members.iter().map(|&index| job.items[plan.load.placements[index].item].weight).sum();
        let (front, back) = ends(stack);
        let density = weight / (back - front).max(plan.slack);
        changes.extend([(front - over, density), (back - over, -density), (front, -density), (back, density)]);
    }
    changes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut start, mut carried, mut slope, mut heaviest) = (changes[0].0, 0.0, 0.0, (0.0, 0.0));
    for (x, change) in changes {
        carried += slope * (x - start);
        (start, slope) = (x, slope + change);
        if carried > heaviest.0 {
            heaviest = (carried, start);
        }
    }
    let ((carried, start), units) = (heaviest, &job.units);
    let on_it = |&stack: &usize| ends(stack).0 < start + over - plan.slack && ends(stack).1 > start + plan.slack;
    let items: Vec<usize> = (0..plan.stacks.len()).filter(on_it).map(|stack| plan.stacks[stack][0]).collect();
    let problem = || {
        let (over, start, carried) = (units.show_length(over), figure(start), units.show_weight(carried));
        format!("the {over} from x = {start} carry {carried}; line_load is {}", units.show_weight(max))
    };
    Reading::new(FaultKind::LineLoad, format!("Weight on any {}", units.show_length(over)), Measure::Weight, carried)
        .of(&items)
        .at_most(max, max * TOLERANCE, problem)
}
