//! A caller's pins, checked and made complete.

use std::collections::BTreeMap;

use evenkeel_geometry::Shape;
use evenkeel_limits::Limits;
use evenkeel_model::{FaultKind, JobSpec, Load, Placement, Plan, Unplaced, plan_readings, verify_load};

#[derive(Clone)]
pub(super) struct Pins {
    /// In loading order. They hold the job's fixed items too.
    pub loads: Vec<Load>,
    pub held: Vec<Unplaced>,
    /// How many copies of each item are the solver's to place.
    pub free: Vec<usize>,
}

/// Gives an open bin the length that its cargo needs.
pub(super) fn cut_to_length(job: &JobSpec, load: &mut Load) {
    let bin = &job.bins[load.bin];
    let ends = load.placements.iter().map(|at| job.items[at.item].shape.bounds_after(&at.transform()).max.x);
    load.length = bin.is_open().then(|| ends.fold(f64::MIN_POSITIVE, f64::max) + bin.margin);
}

/// A length beyond which no sensible load of an open bin reaches, if it starts as `pinned`.
pub(super) fn ample_length(job: &JobSpec, pinned: &Load) -> f64 {
    let width = pinned.floor(job).bounds().size().y;
    let sides = || job.items.iter().map(|item| (item.shape.bounds().grown(job.clearance / 2.0).size(), item.quantity));
    let area: f64 = sides().map(|(size, quantity)| size.x * size.y * quantity as f64).sum();
    pinned.length.unwrap_or(0.0) + 2.0 * area / width + sides().map(|(size, _)| size.length()).fold(0.0, f64::max)
}

/// Convex outlines that do not overlap can always be taken out one by one, in any one direction.
pub(super) fn is_all_convex(job: &JobSpec) -> bool {
    job.items.iter().all(|item| match &item.shape {
        Shape::Polygon(polygon) => polygon.is_convex(),
        Shape::Circle { .. } => true,
    })
}

impl Pins {
    /// Says what is wrong with pins that no plan can keep.
    pub(super) fn new(limits: &Limits, given: &Plan) -> Result<Self, String> {
        let job = limits.job;
        let placed = given.loads.iter().flat_map(|load| &load.placements).map(|placed| placed.item);
        let mut items = placed.chain(given.unplaced.iter().map(|left| left.item));
        if given.loads.iter().any(|load| load.bin >= job.bins.len()) || items.any(|item| item >= job.items.len()) {
            return Err("the pins name a bin type or an item that the job does not have".into());
        }
        let loads = given.loads.iter().filter(|load| !load.placements.is_empty()).cloned().collect();
        let held = given.unplaced.iter().filter(|left| left.quantity > 0).cloned().collect();
        let mut pins = Self { loads, held, free: job.items.iter().map(|item| item.quantity).collect() };
        pins.count_free(job)?;
        pins.hold_whole_orders(job)?;
        pins.add_fixed_items(job);
        pins.check(limits)?;
        Ok(pins)
    }

    fn count_free(&mut self, job: &JobSpec) -> Result<(), String> {
        let placed = self.loads.iter().flat_map(|load| &load.placements).map(|placed| (placed.item, 1));
        for (item, copies) in placed.chain(self.held.iter().map(|left| (left.item, left.quantity))) {
            let (name, quantity) = (&job.items[item].name, job.items[item].quantity);
            let too_many = || format!("more copies of {name:?} are pinned than the {quantity} that the job has");
            self.free[item] = self.free[item].checked_sub(copies).ok_or_else(too_many)?;
        }
        Ok(())
    }

    /// An order travels in one bin or not at all, so what is held back keeps the rest of its order back.
    fn hold_whole_orders(&mut self, job: &JobSpec) -> Result<(), String> {
        let order_of = |item: usize| job.items[item].together.as_ref();
        let mut places: BTreeMap<_, _> = self.held.iter().filter_map(|at| Some((order_of(at.item)?, None))).collect();
        for (index, load) in self.loads.iter().enumerate() {
            for order in load.placements.iter().filter_map(|placed| order_of(placed.item)) {
                let elsewhere = match *places.entry(order).or_insert(Some(index)) {
                    Some(other) if other == index => continue,
                    Some(_) => "in another bin",
                    None => "to stay behind",
                };
                return Err(format!(
                    "{order:?} travels together, but part of it is pinned in one bin and part {elsewhere}"
                ));
            }
        }
        for item in (0..job.items.len()).filter(|&item| self.free[item] > 0).collect::<Vec<_>>() {
            if let Some(order) = order_of(item).filter(|order| places.get(order) == Some(&None)) {
                let reason = format!("it travels with {order:?}, part of which is left out");
                self.held.push(Unplaced { item, quantity: std::mem::take(&mut self.free[item]), reason });
            }
        }
        Ok(())
    }

    /// A fixed item is in the first bin of its type, and the pinned bins come first.
    fn add_fixed_items(&mut self, job: &JobSpec) {
        for (item, entry) in job.items.iter().enumerate().rev() {
            let Some(fixed) = entry.fixed.filter(|_| self.free[item] > 0) else { continue };
            let index = self.loads.iter().position(|load| load.bin == fixed.bin).unwrap_or_else(|| {
                self.loads.push(Load { bin: fixed.bin, length: None, placements: Vec::new() });
                self.loads.len() - 1
            });
            self.loads[index].placements.insert(0, Placement { item, at: fixed.at, rotation: fixed.rotation });
            self.free[item] = 0;
        }
    }

    fn check(&mut self, limits: &Limits) -> Result<(), String> {
        let job = limits.job;
        for load in &mut self.loads {
            cut_to_length(job, load);
            if verify_load(job, load).iter().all(|fault| fault.kind != FaultKind::Malformed) {
                limits.put_in_loading_order(load);
            }
            if let Some(fault) = verify_load(job, load).into_iter().find(|fault| !fault.kind.can_be_mended()) {
                return Err(format!("the pins break a limit by themselves: {}", fault.message));
            }
        }
        let counts = plan_readings(job, &Plan { loads: self.loads.clone(), unplaced: Vec::new() });
        let problem = counts.into_iter().filter(|read| read.kind == FaultKind::Count).find_map(|read| read.problem);
        problem.map_or(Ok(()), |problem| Err(format!("the pins break a limit by themselves: {problem}")))
    }

    /// `plan` with the pinned bins first, if it keeps all the pins.
    pub(super) fn first_in(&self, job: &JobSpec, mut plan: Plan) -> Option<Plan> {
        for (index, pinned) in self.loads.iter().enumerate() {
            let keeps = |load: &Load| {
                load.bin == pinned.bin && pinned.placements.iter().all(|pin| load.placements.contains(pin))
            };
            let offset = plan.loads[index..].iter().position(keeps)?;
            plan.loads[index..=index + offset].rotate_right(1);
        }
        let mut left: Vec<usize> =
            job.items.iter().zip(plan.carried(job)).map(|(item, on)| item.quantity - on).collect();
        for held in &self.held {
            left[held.item] = left[held.item].checked_sub(held.quantity)?;
        }
        Some(plan)
    }
}
