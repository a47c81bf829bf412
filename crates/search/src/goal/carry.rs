//! More weight carried, when the plan leaves items behind.

use evenkeel_model::{Load, Term};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::absorb::{Absorber, Worth, length_for, party_among};
use super::mix::BinMixes;
use crate::catalogue::Catalogue;
use crate::evolve::evolve;
use crate::incumbent::{Incumbent, LegalLoad, copies_in, is_small, loads_of};
use crate::insert::insert;
use crate::layout::Layout;
use crate::tuning::goals::{CARRYING_MOVES, FEW_BINS, MOST_COPIES, MOST_LOADS};
use crate::worker::Worker;
use crate::worker_pool::WorkerPool;

/// The copies left behind that some bin could take, with each party whole.
pub(crate) fn waiting(catalogue: &Catalogue, mixes: &BinMixes, incumbent: &Incumbent) -> Vec<usize> {
    let (job, limits) = (catalogue.job, &catalogue.limits);
    let takes = |bin: usize, party: &[usize], copies: &dyn Fn(usize) -> usize| {
        let total =
            |figure: &dyn Fn(usize) -> f64| party.iter().map(|&item| figure(item) * copies(item) as f64).sum::<f64>();
        job.bins[bin].count != Some(0)
            && party.iter().all(|&item| mixes.fits(item, bin))
            && total(&|item| job.items[item].weight) <= limits.bin(bin).payload * (1.0 + 1e-6)
            && total(&|item| catalogue.area[item]) <= job.usable_area(&job.bins[bin]) * (1.0 + 1e-6)
    };
    let copies = |(item, &left): (usize, &usize)| {
        let mut bins = (0..job.bins.len()).filter(|_| left > 0);
        let (has_a_bin, copies) = match limits.party_of(item) {
            Some(party) => {
                (bins.any(|bin| takes(bin, &limits.parties()[party], &|item| job.items[item].quantity)), left)
            }
            None => (bins.any(|bin| takes(bin, &[item], &|_| 1)), left.min(MOST_COPIES)),
        };
        std::iter::repeat_n(item, if has_a_bin { copies } else { 0 })
    };
    incumbent.left.iter().enumerate().flat_map(copies).collect()
}

/// One round, with more effort after more `failures`. Returns whether more is carried.
pub(crate) fn carry(workers: &mut WorkerPool, incumbent: &mut Incumbent, mixes: &BinMixes, failures: u32) -> bool {
    let (catalogue, job) = (workers.catalogue, workers.catalogue.job);
    let mut pool = waiting(catalogue, mixes, incumbent);
    pool.shuffle(&mut workers.random);
    // The most urgent come first, but not always, as there may be no room for them.
    if workers.random.random_bool(0.5) {
        pool.sort_by_key(|&item| catalogue.limits.priority_of(item));
    }
    let mut group = incumbent.loads.clone();
    group.shuffle(&mut workers.random);
    group.truncate(MOST_LOADS);
    let empty =
        |bin: usize| Load { bin, length: job.bins[bin].is_open().then_some(catalogue.unit), placements: Vec::new() };
    let unused: Vec<Load> = (0..job.bins.len()).filter(|&bin| incumbent.spare(bin) > 0).map(empty).collect();

    let moves = (CARRYING_MOVES << failures.min(6)) * (copies_in(&group) + pool.len().min(MOST_COPIES)) as u64;
    let options = workers.race(moves, |worker| {
        if failures > 0 && worker.random.random_bool(0.5) {
            // With a bin to spare, the others need only lend what the newcomers cannot travel without.
            let is_all = is_small(&group) && (unused.is_empty() || worker.random.random_bool(0.25));
            let (near, far) = group.split_at(if is_all {
                group.len()
            } else {
                worker.random.random_range(1..=FEW_BINS).min(group.len())
            });
            let loads = push_in(catalogue, mixes, (near, &unused), &pool, worker).inspect(|_| worker.win())?;
            return Some(loads.into_iter().chain(loads_of(far).cloned()).collect());
        }
        let mut absorber = Absorber::new(catalogue, mixes, loads_of(&group).chain(&unused), Worth::Weight);
        absorber.pool.clone_from(&pool);
        if absorber.run(worker) {
            worker.win();
        }
        Some(absorber.into_loads())
    });
    let before = incumbent.score;
    incumbent.offer(&group, options) && incumbent.score.wins_by(&before) == Some(Term::Carried)
}

/// Adds an item of the pool, or a few, or all that there may be room for, and lets everything move between the bins.
fn push_in(
    catalogue: &Catalogue,
    mixes: &BinMixes,
    (group, unused): (&[LegalLoad], &[Load]),
    pool: &[usize],
    worker: &mut Worker,
) -> Option<Vec<Load>> {
    let (job, limits) = (catalogue.job, &catalogue.limits);
    let mut loads: Vec<Load> = unused.iter().chain(loads_of(group)).cloned().collect();
    let mut area = loads.iter().map(|load| job.usable_area(&job.bins[load.bin])).sum::<f64>() * (1.0 + 1e-6);
    let mut weight = loads.iter().map(|load| limits.bin(load.bin).payload).sum::<f64>() * (1.0 + 1e-9);
    group.iter().for_each(|legal| (area, weight) = (area - legal.area, weight - legal.weight));
    let (wanted, mut newcomers) = (*[1, 1, 2, MOST_COPIES, MOST_COPIES].choose(&mut worker.random)?, Vec::new());
    for place in 0..pool.len().min(4 * MOST_COPIES) {
        let party: Vec<usize> = party_among(catalogue, pool, place).into_iter().map(|mate| pool[mate]).collect();
        let is_taken = limits.party_of(party[0]).is_some() && newcomers.iter().any(|(item, _)| party.contains(item));
        let container = loads.iter().position(|load| party.iter().all(|&item| mixes.fits(item, load.bin)));
        let (more_area, more_weight) =
            party.iter().fold((0.0, 0.0), |sum, &item| (sum.0 + catalogue.area[item], sum.1 + job.items[item].weight));
        if let Some(container) =
            container.filter(|_| !is_taken && more_area <= area && more_weight <= weight && newcomers.len() < wanted)
        {
            (area, weight) = (area - more_area, weight - more_weight);
            loads[container].length.iter_mut().for_each(|length| *length += length_for(catalogue, &party));
            newcomers.extend(party.into_iter().map(|item| (item, container)));
        }
    }
    let mut layout = Layout::new(catalogue, &loads);
    newcomers.iter().for_each(|&(item, container)| insert(&mut layout, item, container, worker));
    (!newcomers.is_empty() && evolve(&mut layout, worker)).then(|| layout.legal_loads())?
}
