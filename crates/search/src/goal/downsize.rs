//! A lower cost: give up a bin or trade it for a cheaper one, and find room for its items in the rest.

use evenkeel_model::Load;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::absorb::{Absorber, Worth};
use super::mix::{BinMix, BinMixes};
use crate::catalogue::Catalogue;
use crate::evolve::Population;
use crate::incumbent::{Incumbent, LegalLoad, copies_in, is_small, loads_of};
use crate::insert::insert;
use crate::layout::Layout;
use crate::random::Random;
use crate::tuning::goals::{DOWNSIZING_MOVES, DRAINING_GROUP, MOST_DOUBLINGS, MOST_MIXES};
use crate::worker::Worker;
use crate::worker_pool::WorkerPool;

/// Whether a cheaper plan might carry the same cargo.
pub(crate) fn can_downsize(mixes: &BinMixes, incumbent: &Incumbent) -> bool {
    let (score, bound) = (incumbent.score, incumbent.bound);
    if bound.is_met_by(score.cost) && (score.cost > 0.0 || score.bins <= bound.bins) {
        return false;
    }
    let cheaper = mixes.cheaper(incumbent, &incumbent.loads);
    !(cheaper.is_complete && cheaper.mixes.is_empty())
}

/// What has been tried since the cost last fell.
#[derive(Default)]
pub(crate) struct Downsizer {
    failures: u32,
    /// One for each of the roomiest mixes.
    attempts: Vec<Attempt>,
    /// The copies that were left behind when those began.
    left: Vec<usize>,
}

impl Downsizer {
    /// One round, with more effort after more failures. Returns whether the plan improved.
    pub(crate) fn round(&mut self, workers: &mut WorkerPool, incumbent: &mut Incumbent, mixes: &BinMixes) -> bool {
        let (failures, mut group) = (self.failures, incumbent.loads.clone());
        self.failures += 1;
        if self.left != incumbent.left {
            self.left.clone_from(&incumbent.left);
            self.attempts.clear();
        }
        if !is_small(&group) {
            if failures.is_multiple_of(2) && drain(workers, incumbent, mixes) {
                return true;
            }
            // The emptiest loads, more or less.
            let job = workers.catalogue.job;
            group.sort_by_cached_key(|legal| {
                (legal.area / job.usable_area(&job.bins[legal.bin]) * workers.random.random_range(1.0..1.3)).to_bits()
            });
            group.truncate(workers.random.random_range(1..=12));
            self.attempts.clear();
        }
        let (catalogue, cheaper) = (workers.catalogue, mixes.cheaper(incumbent, &group).mixes);
        // Area is a poor guide, so several mixes get a short try before any gets a long one.
        let choices = cheaper.len().min(1 + failures as usize).min(MOST_MIXES);
        let doublings = (3 * failures / choices.max(1) as u32).min(MOST_DOUBLINGS);
        let moves = if is_small(&incumbent.loads) { DOWNSIZING_MOVES << doublings } else { DOWNSIZING_MOVES / 2 };
        let untried = cheaper.iter().take(choices).skip(self.attempts.len());
        self.attempts.extend(untried.map(|mix| Attempt::new(catalogue, &group, mix, &mut workers.random)));
        let options = workers.race(moves * copies_in(&group) as u64, |worker| {
            let rank = worker.random.random::<f64>().powi(2) * choices as f64;
            self.attempts.get(rank as usize)?.run(catalogue, worker).inspect(|_| worker.win())
        });
        self.attempts.iter().for_each(|attempt| attempt.population.end_round(!options.is_empty()));
        if doublings == MOST_DOUBLINGS || !options.is_empty() {
            self.attempts.clear();
        }
        incumbent.offer(&group, options)
    }
}

/// A group's cargo in a cheaper mix of bins.
struct Attempt {
    /// The fullest loads as they were, and the mix's other bins empty.
    loads: Vec<Load>,
    /// The items of the loads that were given up, the largest first.
    homeless: Vec<usize>,
    population: Population,
}

impl Attempt {
    fn new(catalogue: &Catalogue, group: &[LegalLoad], mix: &BinMix, random: &mut Random) -> Self {
        let mut order: Vec<&LegalLoad> = group.iter().collect();
        order.sort_by_cached_key(|legal| (legal.has_fixed, (legal.area * random.random_range(1.0..1.2)).to_bits()));
        let (mut counts, mut loads, mut homeless) = (mix.counts.clone(), Vec::new(), Vec::new());
        let mut spare_length = 0.0;
        for legal in order.into_iter().rev() {
            if counts[legal.bin] > 0 {
                counts[legal.bin] -= 1;
                loads.push(Load::clone(legal));
            } else {
                homeless.extend(legal.placements.iter().map(|placed| placed.item));
                spare_length += legal.length.unwrap_or(0.0) + catalogue.widest_gap * catalogue.unit;
            }
        }
        loads.iter_mut().filter_map(|load| load.length.as_mut()).for_each(|length| *length += spare_length);
        for (bin, count) in counts.into_iter().enumerate() {
            loads.extend(std::iter::repeat_n(Load { bin, length: None, placements: Vec::new() }, count));
        }
        homeless.sort_by(|&a, &b| catalogue.job.items[b].shape.area().total_cmp(&catalogue.job.items[a].shape.area()));
        Self { loads, homeless, population: Population::default() }
    }

    /// Pushes the homeless items in, and tries to make that legal.
    fn run(&self, catalogue: &Catalogue, worker: &mut Worker) -> Option<Vec<Load>> {
        let mut layout = Layout::new(catalogue, &self.loads);
        for &item in &self.homeless {
            insert(&mut layout, item, worker.random.random_range(0..self.loads.len()), worker);
        }
        self.population.evolve(&mut layout, worker).then(|| layout.legal_loads())?
    }
}

/// Splits a large plan into groups, and in each empties bins one item at a time.
fn drain(workers: &mut WorkerPool, incumbent: &mut Incumbent, mixes: &BinMixes) -> bool {
    let mut loads = incumbent.loads.clone();
    loads.shuffle(&mut workers.random);
    let size = loads.len().div_ceil((loads.len() / DRAINING_GROUP).max(workers.racers().min(loads.len() / 8)).max(1));
    let mut groups: Vec<&[LegalLoad]> = loads.chunks(size).collect();
    let least_area = |group: &[LegalLoad]| group.iter().map(|legal| legal.area).fold(f64::INFINITY, f64::min);
    groups.sort_by(|a, b| least_area(a).total_cmp(&least_area(b)));
    let quotas: Vec<u64> = groups.iter().map(|group| DOWNSIZING_MOVES * copies_in(group) as u64).collect();
    let catalogue = workers.catalogue;
    let results = workers.share(&quotas, |worker, task| {
        let mut absorber = Absorber::new(catalogue, mixes, loads_of(groups[task]), Worth::Area);
        absorber.empty_one().then_some(())?;
        absorber.run(worker).then(|| absorber.into_loads())
    });
    incumbent.offer_each(groups.into_iter().zip(results).filter_map(|(group, loads)| Some((group, loads?))).collect())
}
