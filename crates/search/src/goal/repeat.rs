//! Many copies of a few sorts: looks for good patterns by column generation, and repeats them.

use evenkeel_limits::Limits;
use evenkeel_model::Load;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::absorb::{Absorber, Worth};
use super::complete::{bins_at_hand, legal_loads, loose_cargo, pack_the_rest};
use super::mix::BinMixes;
use crate::catalogue::Catalogue;
use crate::covering::{Column, Covering, Prices};
use crate::incumbent::{Incumbent, LegalLoad, loads_of};
use crate::stock::Stock;
use crate::tuning::patterns::{
    COST_OF_LEAVING, HASTY_DOUBLINGS, LEAST_COPIES_OF_A_SORT, LEAST_REPEATED_BINS, MOST_SORTS, PRICED_AT_ONCE,
    PRICING_DOUBLINGS, PRICING_MOVES,
};
use crate::worker::Worker;
use crate::worker_pool::WorkerPool;

/// Legal loads, no two with the same counts.
#[derive(Default)]
struct Patterns {
    loads: Vec<Load>,
    columns: Vec<Column>,
}

impl Patterns {
    fn add(&mut self, stock: &Stock, load: &Load) {
        let column = Column { bin: load.bin, counts: stock.counts(load) };
        if !self.columns.contains(&column) {
            self.loads.push(load.clone());
            self.columns.push(column);
        }
    }
}

/// Starts from the plan's own loads and from `known`, which are legal. It takes no time unless the copies are many.
pub(super) fn repeat(
    workers: &mut WorkerPool,
    incumbent: &mut Incumbent,
    mixes: &BinMixes,
    limits: &Limits,
    known: &[Load],
) {
    let catalogue = workers.catalogue;
    let (group, copies) = loose_cargo(catalogue, incumbent);
    let is_few = |stock: &Stock| stock.sorts.len() <= MOST_SORTS.min(copies.len() / LEAST_COPIES_OF_A_SORT);
    if group.len() < LEAST_REPEATED_BINS || workers.is_over() {
        return;
    }
    // A pattern of classes is legal with any of their copies. One of kinds may need its balance mended.
    let mut stocks = [Limits::class_of, Limits::kind_of]
        .into_iter()
        .map(|key| Stock::new(limits, &copies, |item| key(limits, item)));
    let Some(stock) = stocks.find(is_few) else { return };
    let (covering, mut patterns) = (covering(catalogue, &stock, incumbent, &group), Patterns::default());
    loads_of(&group).chain(known).for_each(|load| patterns.add(&stock, load));
    let bound = if copies.len() == catalogue.job.copies() { incumbent.bound.cost / dearest(catalogue) } else { 0.0 };
    generate(workers, mixes, &stock, &covering, bound, &mut patterns);

    let (mut left, mut chosen) = (stock.quantities(), Vec::new());
    for (index, times) in covering.clone().rounded(&patterns.columns) {
        for _ in 0..times {
            chosen.push(stock.trimmed(&patterns.loads[index], &left));
            stock.take(&chosen[chosen.len() - 1], &mut left, 1);
        }
    }
    // Dealing must not fall victim to the end of this phase.
    let until = std::mem::replace(&mut workers.until, 1.0);
    let options = workers.share(&[u64::from(u32::MAX)], |worker, _| {
        let mut loads = legal_loads(catalogue, &stock, &chosen, worker);
        let bin = loads.last()?.bin;
        let spare = covering.spare[bin].saturating_sub(loads.iter().filter(|load| load.bin == bin).count());
        pack_the_rest(catalogue, &mut loads, &copies, spare, worker);
        Some(loads)
    });
    workers.until = until;
    incumbent.offer(&group, options.into_iter().flatten());
}

fn dearest(catalogue: &Catalogue) -> f64 {
    catalogue.job.bins.iter().map(|bin| bin.cost).fold(f64::MIN_POSITIVE, f64::max)
}

/// Costs are in units of the dearest bin, and a free one costs a little.
fn covering(catalogue: &Catalogue, stock: &Stock, incumbent: &Incumbent, group: &[LegalLoad]) -> Covering {
    let (job, dearest) = (catalogue.job, dearest(catalogue));
    let weights: Vec<f64> = stock.sorts.iter().map(|sort| job.items[sort.example()].weight).collect();
    let lightest = weights.iter().copied().filter(|&weight| weight > 0.0).fold(f64::INFINITY, f64::min);
    Covering {
        wanted: stock.quantities(),
        penalties: weights.iter().map(|weight| COST_OF_LEAVING * (weight / lightest).clamp(1.0, 1e4)).collect(),
        costs: job.bins.iter().map(|bin| (bin.cost / dearest).max(1e-4)).collect(),
        spare: (0..job.bins.len()).map(|bin| bins_at_hand(incumbent, group, bin)).collect(),
    }
}

/// Adds patterns that are worth more than their bins, until the cost is down to `bound`, or longer and
/// longer tries save nothing.
fn generate(
    workers: &mut WorkerPool,
    mixes: &BinMixes,
    stock: &Stock,
    covering: &Covering,
    bound: f64,
    patterns: &mut Patterns,
) {
    let (catalogue, mut failures, mut least_cost) = (workers.catalogue, 0, f64::INFINITY);
    let cheapest = covering.costs.iter().copied().fold(f64::INFINITY, f64::min);
    let doublings = if workers.stops_when_stalled { HASTY_DOUBLINGS } else { PRICING_DOUBLINGS };
    while failures <= doublings && !workers.is_over() {
        let Some(((uses, cost), prices)) = covering.uses(&patterns.columns).zip(covering.prices(&patterns.columns))
        else {
            return;
        };
        if cost <= bound + 1e-6 {
            return;
        }
        // A tenth of a bin is lost in rounding.
        (failures, least_cost) = if cost < least_cost - 0.1 * cheapest {
            (failures.saturating_sub(1), cost)
        } else {
            (failures + 1, least_cost)
        };
        let mut starts: Vec<Load> =
            (0..uses.len()).filter(|&at| uses[at] > 1e-6).map(|at| patterns.loads[at].clone()).collect();
        let mean = starts.iter().map(|load| load.placements.len()).sum::<usize>() / starts.len().max(1) + 1;
        let bin = workers.random.random_range(0..covering.costs.len());
        starts.extend((covering.spare[bin] > 0).then(|| Load { bin, length: None, placements: Vec::new() }));
        starts.shuffle(&mut workers.random);
        let quotas = vec![(PRICING_MOVES << failures.min(doublings)) * mean as u64; PRICED_AT_ONCE];
        let found = workers.share(&quotas, |worker, task| {
            enrich(catalogue, mixes, stock, starts.get(task % starts.len().max(1))?, &prices, worker)
        });
        for load in found.iter().flatten() {
            if prices.gain(&Column { bin: load.bin, counts: stock.counts(load) }) > 1e-6 {
                patterns.add(stock, load);
            }
        }
    }
}

/// Trades a load's items for others that are worth more at these prices.
fn enrich(
    catalogue: &Catalogue,
    mixes: &BinMixes,
    stock: &Stock,
    load: &Load,
    prices: &Prices,
    worker: &mut Worker,
) -> Option<Load> {
    let (job, mut worths, mut pool) = (catalogue.job, vec![0.0; catalogue.job.items.len()], Vec::new());
    let floor = job.usable_area(&job.bins[load.bin]);
    for ((sort, price), used) in stock.sorts.iter().zip(&prices.sorts).zip(stock.counts(load)) {
        // What is free at these prices still fills a gap.
        let (area, copies) = (catalogue.area[sort.example()], sort.copies.len());
        sort.copies.iter().for_each(|&item| worths[item] = price + 1e-3 * prices.bins[load.bin] * area / floor);
        let count = copies.saturating_sub(used).min((floor / area) as usize + 1);
        pool.extend((0..count).map(|_| sort.copies[worker.random.random_range(0..copies)]));
    }
    pool.shuffle(&mut worker.random);
    let mut absorber = Absorber::new(catalogue, mixes, [load], Worth::Listed(&worths));
    absorber.pool = pool;
    absorber.run(worker);
    absorber.into_loads().pop()
}
