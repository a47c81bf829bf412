//! Takes items from a pool into legal loads, a few at a time, in exchange for items that are worth less.

use evenkeel_model::{Job, Load};
use rand::RngExt;

use super::mix::BinMixes;
use crate::catalogue::Catalogue;
use crate::incumbent::LegalLoad;
use crate::layout::Layout;
use crate::separate::{insert, separate};
use crate::tuning::goals::{ODDS_DECAY, PROPOSALS, TRADE_PATIENCE};
use crate::worker::Worker;

/// What the pool is to lose.
#[derive(Clone, Copy)]
pub(super) enum Worth<'a> {
    Area,
    Weight,
    /// A figure for each item.
    Listed(&'a [f64]),
}

pub(super) struct Absorber<'a> {
    catalogue: &'a Catalogue<'a>,
    mixes: &'a BinMixes<'a>,
    worth: Worth<'a>,
    /// Some may be empty.
    loads: Vec<LegalLoad>,
    /// An item for each copy.
    pub pool: Vec<usize>,
}

/// Some placements of a load go to the pool, and some of the pool come in.
struct Trade {
    load: usize,
    out: Vec<usize>,
    taken: Vec<usize>,
    promise: f64,
}

impl<'a> Absorber<'a> {
    pub(super) fn new<'load>(
        catalogue: &'a Catalogue<'a>,
        mixes: &'a BinMixes<'a>,
        loads: impl IntoIterator<Item = &'load Load>,
        worth: Worth<'a>,
    ) -> Self {
        let loads = loads.into_iter().map(|load| LegalLoad::new(catalogue.job, load.clone())).collect();
        Self { catalogue, mixes, worth, loads, pool: Vec::new() }
    }

    /// Tips the load that is easiest to share out into the pool. Returns whether there was one.
    pub(super) fn empty_one(&mut self) -> bool {
        let job = self.catalogue.job;
        // Large items count for more than their area.
        let burden = |legal: &LegalLoad| -> f64 {
            legal
                .placements
                .iter()
                .map(|placed| job.items[placed.item].shape.area())
                .map(|area| area * area.sqrt())
                .sum()
        };
        let movable = self.loads.iter().enumerate().filter(|(_, legal)| !legal.has_fixed);
        let Some((victim, _)) = movable.min_by(|a, b| burden(a.1).total_cmp(&burden(b.1))) else { return false };
        self.pool.extend(self.loads.remove(victim).placements.iter().map(|placed| placed.item));
        true
    }

    pub(super) fn into_loads(self) -> Vec<Load> {
        self.loads.iter().filter(|legal| !legal.placements.is_empty()).map(|legal| Load::clone(legal)).collect()
    }

    /// Returns whether the pool was emptied before the worker was spent.
    pub(super) fn run(&mut self, worker: &mut Worker) -> bool {
        let mut failures = 0;
        while !self.pool.is_empty() && !self.loads.is_empty() && !worker.is_spent() {
            worker.work += 1;
            let proposals = (0..PROPOSALS).filter_map(|_| self.propose(worker)).take(1 + PROPOSALS / (1 + failures));
            let Some(trade) = proposals.max_by(|a, b| a.promise.total_cmp(&b.promise)) else { continue };
            failures = if self.attempt(&trade, TRADE_PATIENCE + 2 * failures, worker) { 0 } else { failures + 1 };
        }
        self.pool.is_empty()
    }

    fn worth(&self, item: usize) -> f64 {
        let (index, item) = (item, &self.catalogue.job.items[item]);
        match self.worth {
            Worth::Listed(worths) => worths[index],
            Worth::Area => item.shape.area() * item.shape.area().sqrt(),
            // A weightless item is still better carried.
            Worth::Weight => item.weight + 1e-12 * self.catalogue.unit_weight,
        }
    }

    /// A random trade that gains something, and that the bin's area and payload allow.
    fn propose(&self, worker: &mut Worker) -> Option<Trade> {
        let (job, random) = (self.catalogue.job, &mut worker.random);
        let index = random.random_range(0..self.loads.len());
        let legal = &self.loads[index];
        let (payload, usable) = (job.bins[legal.bin].payload() * (1.0 + 1e-9), job.usable_area(&job.bins[legal.bin]));
        let (mut area, mut weight, mut gain) = (legal.area, legal.weight, 0.0);
        let mut trade = Trade { load: index, out: Vec::new(), taken: Vec::new(), promise: 0.0 };
        for _ in 0..random.random_range(0..=3).min(legal.placements.len()) {
            let place = random.random_range(0..legal.placements.len());
            let item = legal.placements[place].item;
            if job.items[item].fixed.is_none() && !trade.out.contains(&place) {
                trade.out.push(place);
                (area, weight) = (area - self.catalogue.area[item], weight - job.items[item].weight);
                gain -= self.worth(item);
            }
        }
        let (is_greedy, places) = (legal.placements.is_empty() || random.random_bool(0.25), 0..self.pool.len());
        let ceiling = if is_greedy { random.random_range(0.5..1.0) } else { 1.0 + 1e-6 } * usable;
        let first = random.random_range(places.clone());
        for place in (first..places.end).chain(0..first).take(256) {
            let item = self.pool[place];
            let (more_area, more_weight) = (area + self.catalogue.area[item], weight + job.items[item].weight);
            let has_room = more_area <= ceiling || (area <= 0.0 && more_area <= usable * (1.0 + 1e-6));
            if (is_greedy || gain <= 0.0) && has_room && more_weight <= payload && self.mixes.fits(item, legal.bin) {
                trade.taken.push(place);
                (area, weight, gain) = (more_area, more_weight, gain + self.worth(item));
            }
        }
        trade.promise = gain * libm::exp(-ODDS_DECAY * (area / usable).max(0.7));
        let is_gain =
            gain > 1e-9 * trade.out.iter().map(|&place| self.worth(legal.placements[place].item)).sum::<f64>();
        is_gain.then_some(trade)
    }

    fn attempt(&mut self, trade: &Trade, patience: usize, worker: &mut Worker) -> bool {
        let (job, legal) = (self.catalogue.job, &self.loads[trade.load]);
        let mut taken: Vec<usize> = trade.taken.iter().map(|&place| self.pool[place]).collect();
        taken.sort_by(|&a, &b| self.catalogue.area[b].total_cmp(&self.catalogue.area[a]));
        let kept = legal.placements.iter().enumerate().filter(|(place, _)| !trade.out.contains(place));
        let length = legal.length.map(|length| length + length_for(job, &taken));
        let load = Load { bin: legal.bin, length, placements: kept.map(|(_, placed)| *placed).collect() };
        let mut layout = Layout::new(self.catalogue, [&load]);
        taken.iter().for_each(|&item| insert(&mut layout, item, 0, worker));
        let Some(load) = separate(&mut layout, patience, worker).then(|| layout.legal_loads()?.pop()).flatten() else {
            return false;
        };
        let returned: Vec<usize> = trade.out.iter().map(|&place| legal.placements[place].item).collect();
        let staying = self.pool.iter().enumerate().filter(|(place, _)| !trade.taken.contains(place));
        self.pool = staying.map(|(_, &item)| item).chain(returned).collect();
        self.loads[trade.load] = LegalLoad::new(job, load);
        true
    }
}

/// A length of open bin that surely holds these items in a row.
pub(super) fn length_for(job: &Job, items: &[usize]) -> f64 {
    let separations = job.separations.iter().map(|rule| rule.distance).filter(|distance| distance.is_finite());
    let gap = separations.fold(job.clearance, f64::max) + 2.0 * job.bins[0].margin;
    let reach = |item: usize| job.items[item].fixed.map_or(0.0, |fixed| fixed.at.x.max(0.0));
    items.iter().map(|&item| reach(item) + job.items[item].shape.bounds().diagonal() + gap).sum()
}
