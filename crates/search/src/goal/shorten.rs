//! Shorter loads: which to cut, by how much, and with what effort.

use evenkeel_model::Load;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::balance::best_for_each;
use super::cut::{Cut, Mend, cut_down, least_room, room_of, slack};
use crate::catalogue::Catalogue;
use crate::evolve::Population;
use crate::incumbent::{Incumbent, LegalLoad, copies_in, loads_of, score_of};
use crate::tuning::goals::{
    COARSE_MOVES, EXPLORING_CUT, EXPLORING_DOUBLINGS, EXPLORING_SHARE, FEW_BINS, FINE_MOVES, FIRST_CUT, HOPED_FILL,
    PRESSING_TRIES, SAME_LENGTH, SHORTENING_PATIENCE, WORTHWHILE_CUT,
};
use crate::worker::Worker;
use crate::worker_pool::WorkerPool;

/// Works up to the share `until` of the budget.
pub(crate) fn shorten(workers: &mut WorkerPool, incumbent: &mut Incumbent, until: f64) {
    let (start, patience) = (workers.done(), SHORTENING_PATIENCE * copies_in(&incumbent.loads) as u64);
    if incumbent.loads.len() > FEW_BINS {
        workers.begin(until, patience);
        let mut round = 0;
        repeat(workers, incumbent, |workers, incumbent| {
            press(workers, incumbent, COARSE_MOVES << round.min(6));
            round += 1;
        });
        return;
    }
    workers.begin(start + (until - start) * EXPLORING_SHARE, patience);
    press(workers, incumbent, COARSE_MOVES);
    explore(workers, incumbent);
    workers.begin(until, (patience as f64 * (1.0 - EXPLORING_SHARE)) as u64);
    compress(workers, incumbent);
}

/// Calls `round` while there is budget, patience and something to gain.
fn repeat(workers: &mut WorkerPool, incumbent: &mut Incumbent, mut round: impl FnMut(&mut WorkerPool, &mut Incumbent)) {
    let mut mark = incumbent.score.extent;
    while incumbent.loads.iter().any(|legal| slack(workers.catalogue, legal) > 0.0) {
        if workers.is_over() {
            workers.end();
            return;
        }
        round(workers, incumbent);
        workers.report(incumbent);
        if incumbent.score.extent < (1.0 - WORTHWHILE_CUT) * mark {
            mark = incumbent.score.extent;
            workers.renew_patience();
        }
    }
}

/// Cuts that are large enough to need a new arrangement.
fn explore(workers: &mut WorkerPool, incumbent: &mut Incumbent) {
    let (mut cut, mut doublings, mut population) = (FIRST_CUT, 0, Population::default());
    repeat(workers, incumbent, |workers, incumbent| {
        let (is_coarse, is_alone) = (cut > EXPLORING_CUT, incumbent.loads.len() == 1);
        let moves = if is_coarse { COARSE_MOVES } else { FINE_MOVES << doublings };
        if race_to_cut(workers, incumbent, cut, moves, Mend::EvolveWith(&population)) {
            doublings = 0;
        } else {
            cut = (cut / 2.0).max(EXPLORING_CUT);
            // One load that cannot be shortened must not take the time of the others.
            doublings += u32::from(is_alone && !is_coarse);
        }
        if !is_alone || doublings > EXPLORING_DOUBLINGS {
            (doublings, population) = (0, Population::default());
        }
    });
}

/// Ever finer cuts, which tighten the best arrangement.
fn compress(workers: &mut WorkerPool, incumbent: &mut Incumbent) {
    let mut is_finest = true;
    repeat(workers, incumbent, |workers, incumbent| {
        let cut = if is_finest { SAME_LENGTH } else { EXPLORING_CUT / 2.0 * (0.02 + workers.left_of_goal().powi(2)) };
        is_finest = race_to_cut(workers, incumbent, cut, FINE_MOVES, Mend::Separate) && !is_finest;
    });
}

/// Shortens each load by itself, the loosest first, with `moves` moves for each item.
pub(crate) fn press(workers: &mut WorkerPool, incumbent: &mut Incumbent, moves: u64) {
    let catalogue = workers.catalogue;
    if workers.is_over() {
        return;
    }
    let mut loose: Vec<(f64, &LegalLoad)> =
        incumbent.loads.iter().map(|legal| (slack(catalogue, legal), legal)).collect();
    loose.retain(|(slack, _)| *slack > 0.0);
    loose.sort_by(|a, b| b.0.total_cmp(&a.0));
    let groups: Vec<Vec<LegalLoad>> = loose.into_iter().map(|(_, legal)| vec![legal.clone()]).collect();
    let changes = best_for_each(workers, &groups, moves, |worker, group| bisect(catalogue, &groups[group][0], worker));
    incumbent.offer_each(changes);
}

/// Halves the difference between the load's length and one that it can hardly have.
fn bisect(catalogue: &Catalogue, legal: &LegalLoad, worker: &mut Worker) -> Option<Vec<Load>> {
    let (job, least, moves) = (catalogue.job, least_room(catalogue, legal), worker.quota / PRESSING_TRIES + 1);
    let (mut best, mut has_gained) = (legal.clone(), false);
    let mut too_short = least / HOPED_FILL;
    loop {
        let room = room_of(catalogue, &best);
        too_short = too_short.min(room * (1.0 - FIRST_CUT)).max(least);
        let mut shorter = None;
        while shorter.is_none() && room - too_short > SAME_LENGTH * room && !worker.is_spent() {
            let target = if room - too_short < EXPLORING_CUT * room { too_short } else { (room + too_short) / 2.0 };
            let group = std::slice::from_ref(&best);
            let cut = Cut::new(1.0 - target / room, &mut worker.random);
            shorter = worker.within(moves, |worker| cut_down(catalogue, group, cut, Mend::Evolve, worker));
            shorter = shorter.filter(|loads| score_of(job, loads).beats(&score_of(job, loads_of(group))));
            too_short = if shorter.is_none() { target } else { too_short };
            worker.work += 1;
        }
        let Some(load) = shorter.and_then(|mut loads| loads.pop()) else {
            return has_gained.then(|| vec![Load::clone(&best)]);
        };
        (best, has_gained) = (LegalLoad::new(job, load), true);
    }
}

/// Races to make a random load shorter by the share `cut`, in `moves` moves for each item. The others may take some of
/// its items.
fn race_to_cut(workers: &mut WorkerPool, incumbent: &mut Incumbent, cut: f64, moves: u64, mend: Mend) -> bool {
    let (catalogue, mut group) = (workers.catalogue, incumbent.loads.clone());
    group.shuffle(&mut workers.random);
    group.sort_by_cached_key(|legal| slack(catalogue, legal) == 0.0);
    if group.len() > 1 && workers.random.random_bool(0.5) {
        group.truncate(1);
    }
    let cut = Cut::new(cut, &mut workers.random);
    let options = workers.race(moves * copies_in(&group) as u64, |worker| {
        cut_down(catalogue, &group, cut, mend, worker).inspect(|_| worker.win())
    });
    if let Mend::EvolveWith(population) = mend {
        population.end_round(!options.is_empty());
    }
    incumbent.offer(&group, options)
}
