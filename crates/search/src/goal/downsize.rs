//! A lower cost: give up a bin or trade it for a cheaper one, and find room for its items in the rest.

use evenkeel_model::Load;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::absorb::{Absorber, Worth};
use super::mix::{BinMix, BinMixes};
use crate::catalogue::Catalogue;
use crate::evolve::evolve;
use crate::incumbent::{Incumbent, LegalLoad, copies_in, is_small, loads_of};
use crate::insert::insert;
use crate::layout::Layout;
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

/// One round, with more effort after more `failures`. Returns whether the plan improved.
pub(crate) fn downsize(workers: &mut WorkerPool, incumbent: &mut Incumbent, mixes: &BinMixes, failures: u32) -> bool {
    let mut group = incumbent.loads.clone();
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
    }
    let (catalogue, cheaper) = (workers.catalogue, mixes.cheaper(incumbent, &group).mixes);
    // Area is a poor guide, so several mixes get a short try before any gets a long one.
    let choices = cheaper.len().min(1 + failures as usize).min(MOST_MIXES);
    let doublings = (3 * failures / choices.max(1) as u32).min(MOST_DOUBLINGS);
    let moves = if is_small(&incumbent.loads) { DOWNSIZING_MOVES << doublings } else { DOWNSIZING_MOVES / 2 };
    let options = workers.race(moves * copies_in(&group) as u64, |worker| {
        let rank = worker.random.random::<f64>().powi(2) * choices as f64;
        let mut layout = regroup(catalogue, &group, cheaper.get(rank as usize)?, worker);
        evolve(&mut layout, worker).then(|| layout.legal_loads())?.inspect(|_| worker.win())
    });
    incumbent.offer(&group, options)
}

/// The group's cargo in `mix`. The fullest loads stay as they are, and the items of the others are pushed in.
fn regroup<'a>(catalogue: &'a Catalogue<'a>, group: &[LegalLoad], mix: &BinMix, worker: &mut Worker) -> Layout<'a> {
    let mut order: Vec<&LegalLoad> = group.iter().collect();
    order.sort_by_cached_key(|legal| (legal.has_fixed, (legal.area * worker.random.random_range(1.0..1.2)).to_bits()));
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
    let mut layout = Layout::new(catalogue, &loads);
    homeless.sort_by(|&a, &b| catalogue.job.items[b].shape.area().total_cmp(&catalogue.job.items[a].shape.area()));
    for item in homeless {
        insert(&mut layout, item, worker.random.random_range(0..loads.len()), worker);
    }
    layout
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
