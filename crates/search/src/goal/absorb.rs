//! Takes items from a pool into legal loads, a few at a time, in exchange for items that are worth less.

use evenkeel_model::Load;
use rand::RngExt;

use super::mix::BinMixes;
use crate::catalogue::Catalogue;
use crate::incumbent::LegalLoad;
use crate::insert::insert;
use crate::layout::Layout;
use crate::separate::separate;
use crate::tuning::goals::{MOST_COPIES, ODDS_DECAY, PROPOSALS, TRADE_PATIENCE, URGENCY};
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

    /// The item's rank, of which the lower outweighs any amount of a higher, and what it is worth within that.
    fn worth(&self, item: usize) -> (usize, f64) {
        let (kind, catalogue) = (&self.catalogue.job.items[item], self.catalogue);
        match self.worth {
            Worth::Listed(worths) => (0, worths[item]),
            Worth::Area => (0, kind.shape.area() * kind.shape.area().sqrt()),
            // A weightless item is still better carried.
            Worth::Weight => (catalogue.limits.priority_of(item), kind.weight + 1e-12 * catalogue.unit_weight),
        }
    }

    /// The first rank at which the pool loses or gains, and how much it loses, if it does.
    fn gain(&self, out: impl Iterator<Item = usize>, taken: impl Iterator<Item = usize>) -> Option<(usize, f64)> {
        let returned = out.map(|item| self.worth(item)).map(|(rank, worth)| (rank, -worth));
        let mut changes: Vec<(usize, f64)> = returned.chain(taken.map(|item| self.worth(item))).collect();
        changes.sort_by_key(|change| change.0);
        let net = |alike: &[(usize, f64)]| {
            let (sum, size) =
                alike.iter().fold((0.0, 0.0), |(sum, size), change| (sum + change.1, size + change.1.abs()));
            (f64::abs(sum) > 1e-9 * size).then_some((alike[0].0, sum))
        };
        changes.chunk_by(|a, b| a.0 == b.0).find_map(net).filter(|(_, gain)| *gain > 0.0)
    }

    /// A random trade that gains something, and that the bin's area and payload allow.
    fn propose(&self, worker: &mut Worker) -> Option<Trade> {
        let (catalogue, job, random) = (self.catalogue, self.catalogue.job, &mut worker.random);
        let index = random.random_range(0..self.loads.len());
        let legal = &self.loads[index];
        let (payload, usable) =
            (catalogue.limits.bin(legal.bin).payload * (1.0 + 1e-9), job.usable_area(&job.bins[legal.bin]));
        let aboard: Vec<usize> = legal.placements.iter().map(|placed| placed.item).collect();
        let bulk = |items: &[usize], places: &[usize]| {
            places.iter().fold((0.0, 0.0), |sum, &place| {
                (sum.0 + catalogue.area[items[place]], sum.1 + job.items[items[place]].weight)
            })
        };
        let (mut area, mut weight) = (legal.area, legal.weight);
        let mut trade = Trade { load: index, out: Vec::new(), taken: Vec::new(), promise: 0.0 };
        let first = random.random_range(0..self.pool.len());

        // A few items go, or any number of those that are less urgent than the first to come.
        let urgency = self.worth(self.pool[first]).0;
        let is_less_urgent = |place: &usize| self.worth(aboard[*place]).0 > urgency;
        let makes_way = catalogue.limits.priorities() > 1
            && (0..aboard.len()).any(|place| is_less_urgent(&place))
            && random.random_bool(0.5);
        let draws = if makes_way {
            random.random_range(1..=3 * aboard.len())
        } else {
            random.random_range(0..=3).min(aboard.len())
        };
        for _ in 0..draws {
            let party = party_among(catalogue, &aboard, random.random_range(0..aboard.len()));
            let may_go =
                |place: &usize| job.items[aboard[*place]].fixed.is_none() && (!makes_way || is_less_urgent(place));
            if !trade.out.contains(&party[0]) && party.iter().all(may_go) {
                let (less_area, less_weight) = bulk(&aboard, &party);
                (area, weight) = (area - less_area, weight - less_weight);
                trade.out.extend(party);
            }
        }

        let is_greedy = aboard.is_empty() || random.random_bool(0.25);
        let ceiling = if is_greedy { random.random_range(0.5..1.0) } else { 1.0 + 1e-6 } * usable;
        let gain = |trade: &Trade| {
            self.gain(trade.out.iter().map(|&place| aboard[place]), trade.taken.iter().map(|&place| self.pool[place]))
        };
        // A new bin sometimes takes little, as more may hold enemies or be off balance.
        let most = if aboard.is_empty() && random.random_bool(0.25) { random.random_range(1..=4) } else { usize::MAX };
        for place in (first..self.pool.len()).chain(0..first).take(MOST_COPIES) {
            let party = party_among(catalogue, &self.pool, place);
            let (more_area, more_weight) = bulk(&self.pool, &party);
            let has_room =
                area + more_area <= ceiling || (area <= 1e-9 * more_area && more_area <= usable * (1.0 + 1e-6));
            if has_room
                && weight + more_weight <= payload
                && !trade.taken.contains(&place)
                && party.iter().all(|&mate| self.mixes.fits(self.pool[mate], legal.bin))
            {
                trade.taken.extend(party);
                (area, weight) = (area + more_area, weight + more_weight);
                if trade.taken.len() >= most || (!is_greedy && gain(&trade).is_some()) {
                    break;
                }
            }
        }
        let (rank, gain) = gain(&trade)?;
        trade.promise = libm::log(gain) - URGENCY * rank as f64 - ODDS_DECAY * (area / usable).max(0.7);
        Some(trade)
    }

    fn attempt(&mut self, trade: &Trade, patience: usize, worker: &mut Worker) -> bool {
        let (job, legal) = (self.catalogue.job, &self.loads[trade.load]);
        let mut taken: Vec<usize> = trade.taken.iter().map(|&place| self.pool[place]).collect();
        taken.sort_by(|&a, &b| self.catalogue.area[b].total_cmp(&self.catalogue.area[a]));
        let kept = legal.placements.iter().enumerate().filter(|(place, _)| !trade.out.contains(place));
        let length = legal.length.map(|length| length + length_for(self.catalogue, &taken));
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

/// The places in `items` of the one at `place` and the rest of its party.
pub(super) fn party_among(catalogue: &Catalogue, items: &[usize], place: usize) -> Vec<usize> {
    match catalogue.limits.party_of(items[place]) {
        None => vec![place],
        party => (0..items.len()).filter(|&other| catalogue.limits.party_of(items[other]) == party).collect(),
    }
}

/// A length of open bin that surely holds these items in a row.
pub(super) fn length_for(catalogue: &Catalogue, items: &[usize]) -> f64 {
    let (job, limits) = (catalogue.job, &catalogue.limits);
    let gap = 2.0 * job.bins[0].margin + limits.bin(0).window.map_or(0.0, |window| window.length);
    let reach = |item: usize| job.items[item].fixed.map_or(0.0, |fixed| fixed.at.x.max(0.0));
    items
        .iter()
        .map(|&item| reach(item) + job.items[item].shape.bounds().diagonal() + limits.widest_distance(item) + gap)
        .sum()
}
