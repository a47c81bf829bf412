//! The job that the solver gets in place of one with pins.

use std::collections::HashSet;

use evenkeel_geometry::Polygon;
use evenkeel_limits::Limits;
use evenkeel_model::{BinType, Door, Fixed, Floor, JobSpec, Load, Placement, Plan, Stow, Unplaced};

use super::lanes::Lane;
use super::pins::{Pins, ample_length, cut_to_length, is_all_convex};

/// What a stand-in's bin types and items are in the real job. Each pinned bin is a type of its own, of which there is
/// one, and these come first. Each pinned copy is a fixed item.
pub(super) struct StandIn<'a> {
    limits: &'a Limits<'a>,
    pins: &'a Pins,
    bins: Vec<usize>,
    items: Vec<(usize, Option<Placement>)>,
}

/// `name`, or as little more as makes it unique. Reasons for leaving cargo behind may quote it.
fn unique(mut name: String, taken: &mut HashSet<String>) -> String {
    while !taken.insert(name.clone()) {
        name.push('\'');
    }
    name
}

impl<'a> StandIn<'a> {
    /// The job to solve, with `lanes` kept clear, and the way back from its plans.
    pub(super) fn new(limits: &'a Limits<'a>, pins: &'a Pins, lanes: &[&Lane]) -> (JobSpec, Self) {
        let job = limits.job;
        let (bins, types) = bin_types(job, pins, lanes).into_iter().unzip();
        let mut spec = job.clone();
        (spec.bins, spec.items) = (types, Vec::new());
        if limits.legs() == 1 && is_all_convex(job) {
            // Any layout can be loaded, so the solver need not wonder how cargo gets past the pins.
            spec.bins.iter_mut().take(pins.loads.len()).for_each(|bin| bin.doors = vec![Door::Top]);
        }

        let (mut items, mut names) = (Vec::new(), job.items.iter().map(|item| item.name.clone()).collect());
        for (bin, load) in pins.loads.iter().enumerate() {
            for &pin in &load.placements {
                let mut item = job.items[pin.item].clone();
                item.name = unique(format!("{} (pin {})", item.name, items.len() + 1), &mut names);
                (item.quantity, item.fixed) = (1, Some(Fixed { bin, at: pin.at, rotation: pin.rotation }));
                spec.items.push(item);
                items.push((pin.item, Some(pin)));
            }
        }
        for (index, &quantity) in pins.free.iter().enumerate().filter(|&(_, &quantity)| quantity > 0) {
            let mut item = job.items[index].clone();
            item.quantity = quantity;
            spec.items.push(item);
            items.push((index, None));
        }
        (spec, Self { limits, pins, bins, items })
    }

    /// A plan for the stand-in as one for the real job, not yet verified. Or else the index of a pinned bin that it lacks.
    pub(super) fn restore(&self, plan: &Plan) -> Result<Plan, usize> {
        let mut pins_aboard = vec![0; self.pins.loads.len()];
        let mut loads: Vec<&Load> = plan.loads.iter().collect();
        loads.sort_by_key(|load| load.bin.min(self.pins.loads.len()));
        let restore = |load: &Load| {
            let placements = load.placements.iter().map(|placed| match self.items[placed.item] {
                (_, Some(pin)) => {
                    pins_aboard[load.bin] += 1;
                    pin
                }
                (item, None) => Placement { item, ..*placed },
            });
            let mut load = Load { bin: self.bins[load.bin], length: load.length, placements: placements.collect() };
            if load.length.is_none() {
                cut_to_length(self.limits.job, &mut load);
            }
            self.limits.put_in_loading_order(&mut load);
            load
        };
        let loads = loads.into_iter().map(restore).collect();
        if let Some(lacking) = self.pins.loads.iter().zip(pins_aboard).position(|(at, on)| at.placements.len() != on) {
            return Err(lacking);
        }
        let left = plan.unplaced.iter().map(|left| Unplaced { item: self.items[left.item].0, ..left.clone() });
        Ok(Plan { loads, unplaced: left.chain(self.pins.held.iter().cloned()).collect() })
    }
}

/// Each with the index of the job's type that it stands for.
fn bin_types(job: &JobSpec, pins: &Pins, lanes: &[&Lane]) -> Vec<(usize, BinType)> {
    let mut names = job.bins.iter().map(|bin| bin.name.clone()).collect();
    let pinned = pins.loads.iter().enumerate().map(|(index, load)| {
        let mut bin = job.bins[load.bin].clone();
        (bin.name, bin.count) = (unique(format!("{} (pinned {})", bin.name, index + 1), &mut names), Some(1));
        bin.keep_out.extend(lanes.iter().filter(|lane| lane.load == index).flat_map(|lane| lane.zones.clone()));
        (load.bin, bin)
    });
    let others = job.bins.iter().enumerate().map(|(index, bin)| {
        let (mut bin, pinned) = (bin.clone(), pins.loads.iter().filter(|load| load.bin == index).count());
        bin.count = bin.count.map(|count| count.saturating_sub(pinned));
        (index, bin)
    });
    let mut types: Vec<_> =
        pinned.chain(others.filter(|(_, bin)| bin.count != Some(0) || pins.loads.is_empty())).collect();

    // An open bin must be a job's only type.
    if let (Floor::Open { width }, [first, ..]) = (&job.bins[0].floor, &pins.loads[..]) {
        if pins.loads.len() == 1 {
            types.truncate(1);
            types[0].1.count = job.bins[first.bin].count;
            return types;
        }
        let length = pins.loads.iter().map(|load| ample_length(job, load)).fold(0.0, f64::max);
        let length = length.max(job.bins[0].target.map_or(0.0, |target| target.x));
        for (_, bin) in &mut types {
            (bin.floor, bin.stow) = (Floor::Closed(Polygon::rectangle(length, *width)), Stow::Front);
            bin.target = bin.target.or(bin.envelope.as_ref().map(|envelope| envelope.nearest(envelope.centroid())));
        }
    }
    types
}
