//! More weight carried, when the plan leaves items behind.

use evenkeel_model::Load;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::absorb::{Absorber, Worth};
use super::mix::BinMixes;
use crate::catalogue::Catalogue;
use crate::evolve::evolve;
use crate::incumbent::{Incumbent, LegalLoad, copies_in, is_small, loads_of};
use crate::layout::Layout;
use crate::separate::insert;
use crate::tuning::goals::{MOST_COPIES, MOST_LOADS};
use crate::worker::Worker;
use crate::worker_pool::WorkerPool;

/// The copies left behind that some bin could take.
pub(crate) fn waiting(catalogue: &Catalogue, mixes: &BinMixes, incumbent: &Incumbent) -> Vec<usize> {
    let bins = &catalogue.job.bins;
    let has_a_bin = |item: usize| (0..bins.len()).any(|bin| bins[bin].count != Some(0) && mixes.fits(item, bin));
    let left = incumbent.left.iter().enumerate().filter(|&(item, &left)| left > 0 && has_a_bin(item));
    left.flat_map(|(item, &left)| std::iter::repeat_n(item, left.min(MOST_COPIES))).collect()
}

/// One round, with more effort after more `failures`. Returns whether the plan improved.
pub(crate) fn carry(workers: &mut WorkerPool, incumbent: &mut Incumbent, mixes: &BinMixes, failures: u32) -> bool {
    let (catalogue, job) = (workers.catalogue, workers.catalogue.job);
    let mut pool = waiting(catalogue, mixes, incumbent);
    pool.shuffle(&mut workers.random);
    let mut group = incumbent.loads.clone();
    group.shuffle(&mut workers.random);
    group.truncate(MOST_LOADS);
    let unused = (0..job.bins.len()).filter(|&bin| incumbent.spare(bin) > 0);
    let empty =
        |bin: usize| Load { bin, length: job.bins[bin].is_open().then_some(catalogue.unit), placements: Vec::new() };
    let loads: Vec<Load> = loads_of(&group).cloned().chain(unused.map(empty)).collect();

    let moves = (30 << failures.min(6)) * (copies_in(&group) + pool.len().min(MOST_COPIES)) as u64;
    let options = workers.race(moves, |worker| {
        if failures > 0 && !loads.is_empty() && is_small(&group) && worker.random.random_bool(0.5) {
            return push_in(catalogue, mixes, &group, &loads, &pool, worker).inspect(|_| worker.win());
        }
        let mut absorber = Absorber::new(catalogue, mixes, &loads, Worth::Weight);
        absorber.pool.clone_from(&pool);
        if absorber.run(worker) {
            worker.win();
        }
        Some(absorber.into_loads())
    });
    let before = incumbent.score;
    incumbent.offer(&group, options)
        && (incumbent.score.weight > before.weight || incumbent.score.unplaced < before.unplaced)
}

/// Adds one item of the pool, or all that there may be room for, and lets everything move between the bins.
fn push_in(
    catalogue: &Catalogue,
    mixes: &BinMixes,
    group: &[LegalLoad],
    loads: &[Load],
    pool: &[usize],
    worker: &mut Worker,
) -> Option<Vec<Load>> {
    let job = catalogue.job;
    let bins = || loads.iter().map(|load| &job.bins[load.bin]);
    let mut area = bins().map(|bin| job.usable_area(bin)).sum::<f64>() * (1.0 + 1e-6);
    let mut weight = bins().map(|bin| bin.payload()).sum::<f64>() * (1.0 + 1e-9);
    group.iter().for_each(|legal| (area, weight) = (area - legal.area, weight - legal.weight));
    let mut layout = Layout::new(catalogue, loads);
    let (before, wanted) = (layout.bodies.len(), if worker.random.random_bool(0.5) { 1 } else { MOST_COPIES });
    for &item in pool {
        let container = loads.iter().position(|load| mixes.fits(item, load.bin));
        let has_room = catalogue.area[item] <= area && job.items[item].weight <= weight;
        if let Some(container) = container.filter(|_| has_room && layout.bodies.len() < before + wanted) {
            (area, weight) = (area - catalogue.area[item], weight - job.items[item].weight);
            insert(&mut layout, item, container, worker);
        }
    }
    (layout.bodies.len() > before && evolve(&mut layout, worker)).then(|| layout.legal_loads())?
}
