//! The least value of each distance that is limited. Whether it is kept is for `space` to say.

use crate::floor_plan::FloorPlan;
use crate::{Fault, FaultKind, Measure, Reading, Separation};

/// Distances are found to this share of the bin's diagonal.
const PRECISION: f64 = 1e-6;

pub(super) fn readings(plan: &FloorPlan, faults: &[Fault]) -> Vec<Reading> {
    let (job, bin) = (plan.job, &plan.job.bins[plan.load.bin]);
    let first = |kinds: &[FaultKind]| faults.iter().find(|fault| kinds.contains(&fault.kind));
    let mut readings = Vec::new();
    if job.clearance > 0.0 {
        let mut gauge = Gauge::new(plan, job.clearance, first(&[FaultKind::Clearance, FaultKind::Overlap]));
        gauge.take_pairs(|_| true, |_| true);
        readings.extend(gauge.reading(FaultKind::Clearance, "Between items"));
    }
    if bin.margin > 0.0 {
        let mut gauge = Gauge::new(plan, bin.margin, first(&[FaultKind::Margin, FaultKind::Outside]));
        for footprint in &plan.footprints {
            gauge.take(|reach| footprint.whole().boundary_is_within(reach, &plan.floor));
        }
        readings.extend(gauge.reading(FaultKind::Margin, "From the walls"));
    }
    let mut gauge = Gauge::new(plan, 0.0, first(&[FaultKind::KeepOut]));
    for zone in &plan.keep_out {
        plan.footprints.iter().for_each(|footprint| gauge.take(|reach| footprint.whole().is_within(reach, zone)));
    }
    readings.extend(gauge.reading(FaultKind::KeepOut, "From keep-out zones"));
    readings.extend(job.separations.iter().filter_map(|rule| separation(plan, rule, faults)));
    readings
}

fn separation(plan: &FloorPlan, rule: &Separation, faults: &[Fault]) -> Option<Reading> {
    let [first, second] = &rule.groups;
    let is_in =
        |index: usize, group: &String| plan.job.items[plan.load.placements[index].item].group.as_ref() == Some(group);
    let mut pairs = faults.iter().filter(|fault| fault.placements.len() == 2);
    let fault = pairs.find(|fault| {
        let (a, b) = (fault.placements[0], fault.placements[1]);
        let is_ours = (is_in(a, first) && is_in(b, second)) || (is_in(a, second) && is_in(b, first));
        is_ours && (fault.kind != FaultKind::Clearance || rule.distance >= plan.job.clearance)
    });
    if rule.distance.is_finite() {
        let holds = |stack: usize, group: &String| plan.stacks[stack].iter().any(|&index| is_in(index, group));
        let mut gauge = Gauge::new(plan, rule.distance, fault);
        gauge.take_pairs(|stack| holds(stack, first), |stack| holds(stack, second));
        return gauge.reading(FaultKind::Separation, &format!("From {first} to {second}"));
    }
    let count = |group: &String| (0..plan.load.placements.len()).filter(|&index| is_in(index, group)).count();
    let (name, actual) = match first == second {
        true => (format!("Items of {first}"), count(first)),
        false => (format!("Groups of {first} and {second} aboard"), count(first).min(1) + count(second).min(1)),
    };
    let reading =
        Reading { most: Some(1.0), ..Reading::new(FaultKind::Separation, name, Measure::Count, actual as f64) };
    (actual > 0).then(|| blamed(reading, fault))
}

fn blamed(reading: Reading, fault: Option<&Fault>) -> Reading {
    let Some(fault) = fault else { return reading };
    Reading { problem: Some(fault.message.clone()), ..reading.of(&fault.placements) }
}

/// Finds the least of many distances, each known only by whether it is within a given reach.
struct Gauge<'a> {
    plan: &'a FloorPlan<'a>,
    limit: f64,
    fault: Option<&'a Fault>,
    least: Option<f64>,
}

impl<'a> Gauge<'a> {
    fn new(plan: &'a FloorPlan<'a>, limit: f64, fault: Option<&'a Fault>) -> Self {
        Self { plan, limit, fault, least: None }
    }

    /// The range in which a distance would be a new least.
    fn range(&self) -> (f64, f64) {
        let diagonal = self.plan.floor.bounds().diagonal();
        (if self.fault.is_some() { 0.0 } else { self.limit }, self.least.unwrap_or(diagonal) - PRECISION * diagonal)
    }

    fn take(&mut self, is_within: impl Fn(f64) -> bool) {
        let (mut low, mut high) = self.range();
        if high <= low || !is_within(high) {
            return;
        }
        while high - low > PRECISION * self.plan.floor.bounds().diagonal() {
            let middle = (low + high) / 2.0;
            *(if is_within(middle) { &mut high } else { &mut low }) = middle;
        }
        self.least = Some(low);
    }

    /// Takes the distance from each stack that is `ours` to each that is `theirs`.
    fn take_pairs(&mut self, ours: impl Fn(usize) -> bool, theirs: impl Fn(usize) -> bool) {
        let plan = self.plan;
        for (first, footprint) in plan.footprints.iter().enumerate().filter(|&(first, _)| ours(first)) {
            let (low, high) = self.range();
            if high <= low {
                return;
            }
            for second in plan.stacks_in(footprint.shape.bounds().grown(high)).filter(|&at| at != first && theirs(at)) {
                self.take(|reach| footprint.whole().is_within(reach, plan.footprints[second].whole()));
            }
        }
    }

    fn reading(self, kind: FaultKind, name: &str) -> Option<Reading> {
        let actual = self.least.or(self.fault.map(|_| 0.0))?;
        Some(blamed(
            Reading { least: Some(self.limit), ..Reading::new(kind, name, Measure::Length, actual) },
            self.fault,
        ))
    }
}
