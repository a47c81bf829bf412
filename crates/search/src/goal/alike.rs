//! Bins with the same cargo are arranged once.

use std::collections::BTreeMap;

use evenkeel_model::Load;

use super::balance::{lower_eta_once, lower_excess_once};
use super::shorten::press;
use super::tidy::tidy;
use crate::incumbent::{Incumbent, LegalLoad, Origin, score_of};
use crate::tuning::goals::QUICK_PRESSING_MOVES;
use crate::tuning::patterns::{ALIKE_MOVES, ALIKE_SHARE};
use crate::worker_pool::WorkerPool;

/// A bin type, and an item for each copy in order.
type Cargo = (usize, Vec<usize>);

fn cargo(load: &Load) -> Cargo {
    let mut items: Vec<usize> = load.placements.iter().map(|placed| placed.item).collect();
    items.sort_unstable();
    (load.bin, items)
}

/// Balances, presses and tidies the best of each set of bins with the same cargo, and gives the others its arrangement.
pub(crate) fn arrange_alike(workers: &mut WorkerPool, incumbent: &mut Incumbent) {
    let (catalogue, mut places) = (workers.catalogue, BTreeMap::<Cargo, Vec<usize>>::new());
    incumbent.loads.iter().enumerate().for_each(|(place, legal)| places.entry(cargo(legal)).or_default().push(place));
    places.retain(|_, places| places.len() > 1);
    if places.is_empty() {
        return;
    }
    let better = |best: &'_ LegalLoad, other: &'_ LegalLoad| {
        **other != **best && score_of(catalogue.job, [&**other]).beats(&score_of(catalogue.job, [&**best]))
    };
    let best = |places: &Vec<usize>| {
        let loads = places.iter().map(|&place| &incumbent.loads[place]);
        loads.reduce(|best, other| if better(best, other) { other } else { best }).map(|legal| Load::clone(legal))
    };
    let mut few = Incumbent::new(catalogue, places.values().filter_map(best).collect());
    few.loads.iter_mut().for_each(|legal| legal.origin = Origin::Searched);

    workers.begin(workers.ahead(ALIKE_SHARE), u64::MAX);
    ALIKE_MOVES.into_iter().for_each(|moves| lower_excess_once(workers, &mut few, moves, 0));
    press(workers, &mut few, QUICK_PRESSING_MOVES);
    workers.begin(workers.ahead(ALIKE_SHARE), u64::MAX);
    tidy(workers, &mut few);
    lower_eta_once(workers, &mut few, ALIKE_MOVES[0]);

    let tidied = few.loads.iter().filter(|legal| legal.origin == Origin::Tidied);
    let copies = tidied.flat_map(|legal| places[&cargo(legal)].iter().map(|&place| (place, Load::clone(legal))));
    incumbent.put_tidied(copies.collect());
}
