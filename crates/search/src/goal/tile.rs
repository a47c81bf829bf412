//! Starts afresh from tilings and from lattices, if the cargo allows those.

use evenkeel_limits::Limits;
use evenkeel_model::Load;
use rand::{RngExt, SeedableRng};

use super::carry::waiting;
use super::complete::{bins_at_hand, legal_loads, loose_cargo, pack_the_rest};
use super::downsize::can_downsize;
use super::mix::BinMixes;
use super::repeat::repeat;
use crate::incumbent::{Incumbent, LegalLoad};
use crate::lattice;
use crate::random::Random;
use crate::stock::Stock;
use crate::tiling::Tiler;
use crate::tuning::patterns::{LATTICE_STEPS_IN_A_MOVE, MOST_LATTICE_BINS, REPEATING_SHARE};
use crate::worker::Worker;
use crate::worker_pool::WorkerPool;

/// The methods end by themselves.
const UNLIMITED: u64 = u32::MAX as u64;

/// Tries whole bins at once until the present phase ends, and with many copies for longer.
pub(crate) fn tile(workers: &mut WorkerPool, incumbent: &mut Incumbent, mixes: &BinMixes) {
    let limits = &workers.catalogue.limits;
    let made = lay_whole_bins(workers, incumbent, limits, MOST_LATTICE_BINS);
    workers.until = workers.until.max(REPEATING_SHARE);
    if !waiting(workers.catalogue, mixes, incumbent).is_empty() || can_downsize(mixes, incumbent) {
        repeat(workers, incumbent, mixes, limits, &made);
    }
}

/// Tries lattices, which take a moment, in the `lattice_bins` types that are cheapest for their floor, and then tilings.
/// Returns the legal loads that it made, whether or not they gave a better plan.
pub(crate) fn lay_whole_bins(
    workers: &mut WorkerPool,
    incumbent: &mut Incumbent,
    limits: &Limits,
    lattice_bins: usize,
) -> Vec<Load> {
    let (catalogue, job) = (workers.catalogue, workers.catalogue.job);
    let (mut bins, mut made): (Vec<usize>, _) = ((0..job.bins.len()).collect(), Vec::new());
    let price = |bin: usize| job.bins[bin].cost / job.usable_area(&job.bins[bin]);
    bins.sort_by(|&a, &b| price(a).total_cmp(&price(b)));
    let lattices = bins.iter().take(lattice_bins).map(|&bin| (bin, true));
    for (bin, is_lattice) in lattices.chain(bins.iter().map(|&bin| (bin, false))) {
        let (group, copies) = loose_cargo(catalogue, incumbent);
        let most_bins = bins_worth_trying(incumbent, &group, bin, &copies, limits);
        if workers.is_over() || most_bins == 0 {
            continue;
        }
        let stock = Stock::of_footprints(limits, bin, &copies);
        let finish = |patterns: &[Load], worker: &mut Worker| {
            let mut loads = legal_loads(catalogue, &stock, &patterns[..patterns.len().min(most_bins)], worker);
            let (is_whole, spare) = (carries(&loads, &copies), most_bins - loads.len());
            pack_the_rest(catalogue, &mut loads, &copies, spare, worker);
            (loads, is_whole)
        };
        let length = job.bins[bin].is_open().then(|| group.iter().filter_map(|legal| legal.length).sum());
        let blank = Load { bin, length, placements: Vec::new() };
        let options: Vec<Vec<Load>> = if is_lattice && lattice::applies(&stock, &blank) {
            let laid = workers.share(&[UNLIMITED], |worker, _| {
                let patterns = lattice::lay(&stock, &blank, most_bins, &mut counted(worker, LATTICE_STEPS_IN_A_MOVE));
                Some(finish(&patterns, worker).0)
            });
            laid.into_iter().flatten().collect()
        } else if !is_lattice && let Some(tiler) = Tiler::new(&stock, bin) {
            workers.race(UNLIMITED, |worker| {
                let random = &mut Random::seed_from_u64(worker.random.random());
                let patterns = tiler.tile(random, &mut counted(worker, 1));
                let (loads, is_whole) = finish(&patterns, worker);
                is_whole.then(|| worker.win());
                Some(loads)
            })
        } else {
            continue;
        };
        made.extend(options.iter().flatten().cloned());
        incumbent.offer(&group, options);
    }
    made
}

fn carries(loads: &[Load], copies: &[usize]) -> bool {
    loads.iter().map(|load| load.placements.len()).sum::<usize>() == copies.len()
}

/// The most bins of a type that could make a better plan in the place of `group`.
fn bins_worth_trying(
    incumbent: &Incumbent,
    group: &[LegalLoad],
    bin: usize,
    copies: &[usize],
    limits: &Limits,
) -> usize {
    let (job, at_hand) = (limits.job, bins_at_hand(incumbent, group, bin));
    if copies.len() > group.iter().map(|legal| legal.placements.len()).sum() || job.bins[bin].is_open() {
        return at_hand;
    }
    let (cost, each) = (group.iter().map(|legal| job.bins[legal.bin].cost).sum::<f64>(), job.bins[bin].cost);
    let cheaper = if each > 0.0 { (cost / each - 1e-9).ceil() as usize } else { group.len() };
    at_hand.min(cheaper.saturating_sub(1))
}

/// Charges the worker a move for every so many steps, and says when it is spent.
fn counted(worker: &mut Worker, steps_in_a_move: u64) -> impl FnMut() -> bool {
    let mut steps = 0;
    move || {
        steps += 1;
        worker.work += u64::from(steps % steps_in_a_move == 0);
        worker.is_spent()
    }
}
