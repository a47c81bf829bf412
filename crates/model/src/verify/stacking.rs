//! The limits on each stack, and on each item that stands alone.

use crate::floor_plan::FloorPlan;
use crate::{Fault, FaultKind, Item, Measure, Reading, StackKind, TOLERANCE};

fn item<'a>(plan: &FloorPlan<'a>, index: usize) -> &'a Item {
    &plan.job.items[plan.load.placements[index].item]
}

fn subject(plan: &FloorPlan, stack: &[usize]) -> String {
    format!("{}{}", if stack.len() > 1 { "the stack on " } else { "" }, plan.describe(stack[0]))
}

/// Stacks whose items do not go together.
pub(super) fn mismatches(plan: &FloorPlan) -> impl Iterator<Item = Fault> {
    let is_stacked = |stack: &&Vec<usize>| stack.len() > 1 || item(plan, stack[0]).stack == Some(StackKind::Whole);
    plan.stacks.iter().filter(is_stacked).filter_map(|stack| {
        let problem = if stack.iter().any(|&index| item(plan, index).stack != item(plan, stack[0]).stack) {
            "mixes kinds of stack"
        } else if stack.iter().any(|&index| item(plan, index).height.is_none()) {
            "has an item with no height"
        } else if plan.job.bins[plan.load.bin].height.is_none() {
            "is in a bin with no height"
        } else {
            return None;
        };
        Some(Fault::new(FaultKind::Stack, stack, format!("{} {problem}", subject(plan, stack))))
    })
}

/// One limit as it applies at one place.
struct Gauge<'a> {
    at: &'a [usize],
    actual: f64,
    most: f64,
}

pub(super) fn readings(plan: &FloorPlan) -> Vec<Reading> {
    let bin = &plan.job.bins[plan.load.bin];
    let weight = |items: &[usize]| items.iter().map(|&index| item(plan, index).weight).sum::<f64>();
    let stacks = || plan.stacks.iter().map(Vec::as_slice);
    let heights = stacks().filter_map(|at| Some(Gauge { most: bin.height?, actual: plan.levels(at).last()?.1, at }));
    let tiers = stacks().filter_map(|at| {
        let most = at.iter().filter_map(|&index| item(plan, index).max_tiers).min()?;
        Some(Gauge { at, actual: at.len() as f64, most: most as f64 })
    });
    let burdens = stacks().flat_map(|stack| {
        (1..stack.len()).filter_map(move |tier| {
            let most = item(plan, stack[tier - 1]).max_load?;
            Some(Gauge { at: &stack[tier - 1..tier], actual: weight(&stack[tier..]), most })
        })
    });
    let pressures = stacks().filter_map(|at| {
        Some(Gauge { most: bin.floor_load?, actual: weight(at) / item(plan, at[0]).shape.area(), at })
    });

    let mut readings = Vec::new();
    let mut read = |kind, name: &str, measure: Measure, words: [&str; 2], gauges: &mut dyn Iterator<Item = Gauge>| {
        let (broken, kept): (Vec<_>, Vec<_>) = gauges.partition(|gauge| gauge.actual > gauge.most * (1.0 + TOLERANCE));
        let tightest = kept.into_iter().min_by(|a, b| (a.most - a.actual).total_cmp(&(b.most - b.actual)));
        for Gauge { at, actual, most } in if broken.is_empty() { Vec::from_iter(tightest) } else { broken } {
            let show = |value: f64| measure.show(&plan.job.units, value);
            let problem = || format!("{} {} {}{} {}", subject(plan, at), words[0], show(actual), words[1], show(most));
            readings.push(Reading::new(kind, name, measure, actual).of(at).at_most(most, most * TOLERANCE, problem));
        }
    };
    read(FaultKind::Height, "Height", Measure::Length, ["is", " high; the bin's height is"], &mut { heights });
    read(FaultKind::Tiers, "Tiers", Measure::Count, ["has", " tiers; max_tiers is"], &mut { tiers });
    read(FaultKind::Burden, "Weight on an item", Measure::Weight, ["bears", "; its max_load is"], &mut { burdens });
    read(FaultKind::FloorLoad, "Floor load", Measure::Pressure, ["presses", "; floor_load is"], &mut { pressures });
    readings
}
