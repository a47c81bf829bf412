//! A shorter load: cut a slice out of the length that it takes, and separate what then overlaps.

use evenkeel_model::Load;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::balance::best_for_each;
use crate::boxes::ALONG;
use crate::catalogue::Catalogue;
use crate::confine::{anchor, confine, cut_room, hold_excess};
use crate::evolve::evolve;
use crate::incumbent::{Incumbent, LegalLoad, copies_in, loads_of, score_of};
use crate::layout::Layout;
use crate::relax::{Effort, relax};
use crate::separate::separate;
use crate::tuning::goals::{
    COARSE_MOVES, COMPRESSING_PATIENCE, DEEP_CUT, EXPLORING_CUT, EXPLORING_SHARE, FEW_BINS, FINE_MOVES, FIRST_CUT,
    HOPED_FILL, PRESSING_TRIES, SAME_LENGTH, SHORTENING_PATIENCE, WORTHWHILE_CUT,
};
use crate::worker::Worker;
use crate::worker_pool::WorkerPool;

/// Makes a layout legal, if it can.
type Mend = fn(&mut Layout, &mut Worker) -> bool;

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
    let mut cut = FIRST_CUT;
    repeat(workers, incumbent, |workers, incumbent| {
        let moves = match (cut > EXPLORING_CUT, incumbent.loads.len()) {
            (true, _) => COARSE_MOVES,
            (false, 1) => 100 * FINE_MOVES,
            // One load that cannot be shortened must not take the time of the others.
            (false, _) => FINE_MOVES,
        };
        if !race_to_cut(workers, incumbent, cut, moves, evolve) {
            cut = (cut / 2.0).max(EXPLORING_CUT);
        }
    });
}

/// Ever finer cuts, which tighten the best arrangement.
fn compress(workers: &mut WorkerPool, incumbent: &mut Incumbent) {
    let mut is_finest = true;
    repeat(workers, incumbent, |workers, incumbent| {
        let cut = if is_finest { SAME_LENGTH } else { EXPLORING_CUT / 2.0 * (0.02 + workers.left_of_goal().powi(2)) };
        let mend: Mend = |layout, worker| separate(layout, COMPRESSING_PATIENCE, worker);
        is_finest = race_to_cut(workers, incumbent, cut, FINE_MOVES, mend) && !is_finest;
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
            shorter = worker.within(moves, |worker| cut_down(catalogue, group, 1.0 - target / room, evolve, worker));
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
    let options = workers.race(moves * copies_in(&group) as u64, |worker| {
        cut_down(catalogue, &group, cut, mend, worker).inspect(|_| worker.win())
    });
    incumbent.offer(&group, options)
}

/// The group with its first load shorter by the share `cut` or more, none longer, and none with more excess.
fn cut_down(
    catalogue: &Catalogue,
    group: &[LegalLoad],
    cut: f64,
    mend: Mend,
    worker: &mut Worker,
) -> Option<Vec<Load>> {
    let (mut layout, least) = (Layout::new(catalogue, loads_of(group)), least_room(catalogue, &group[0]));
    for container in 0..group.len() {
        hold_excess(&mut layout, container);
        confine(&mut layout, container);
        cut_room(&mut layout, container, 0.0, 0.0);
    }
    let old = layout.containers[0].room;
    let from_front = *[0.0, 0.5, 0.5, 1.0, worker.random.random()].choose(&mut worker.random)?;
    cut_room(&mut layout, 0, (cut * old.size().x).min(old.size().x - least).max(0.0), from_front);
    let (new, seam) = (layout.containers[0].room, worker.random.random::<f64>());
    for index in layout.mobile_in(0) {
        // A deep cut is spread over the whole load, and any other is made at one seam.
        let (at, place) = (layout.bodies[index].at, (layout.bodies[index].at.x - old.min.x) / old.size().x);
        let rearness = if cut > DEEP_CUT { place } else { f64::from(u8::from(place > seam)) };
        layout.shift(
            index,
            at + ALONG * ((new.max.x - old.max.x) * rearness + (new.min.x - old.min.x) * (1.0 - rearness)),
        );
    }
    mend(&mut layout, worker).then_some(())?;
    squeeze(&mut layout, least, cut.min(FIRST_CUT) / 4.0, from_front, worker);
    (0..group.len()).for_each(|container| anchor(&mut layout, container));
    (layout.violations() == 0.0 || mend(&mut layout, worker)).then(|| layout.legal_loads())?
}

/// Shortens the first container for as long as relaxing alone keeps it legal, to within the share `finest`.
fn squeeze(layout: &mut Layout, least: f64, finest: f64, from_front: f64, worker: &mut Worker) {
    let (mut cut, mut has_failed) = (finest * 2.0, false);
    loop {
        let room = layout.containers[0].room.size().x;
        if room <= least * (1.0 + 1e-12) || cut < finest || worker.is_spent() {
            return;
        }
        let mut shorter = layout.clone();
        cut_room(&mut shorter, 0, (room * cut).min(room - least), from_front);
        let is_legal = relax(&mut shorter, 0, Effort::THOROUGH, worker);
        if is_legal {
            *layout = shorter;
        }
        has_failed |= !is_legal;
        cut = if has_failed { cut / 2.0 } else { (cut * 2.0).min(0.5) };
        worker.work += 1;
    }
}

/// The length that the load is confined to, in the search's unit.
fn room_of(catalogue: &Catalogue, legal: &LegalLoad) -> f64 {
    let bin = &catalogue.job.bins[legal.bin];
    (legal.stowage().extent - if bin.stows_forward() { bin.margin } else { 0.0 }) / catalogue.unit
}

/// The share of its length that a load may be able to lose; 0 if it is as short as can be.
fn slack(catalogue: &Catalogue, legal: &LegalLoad) -> f64 {
    let share = 1.0 - least_room(catalogue, legal) / room_of(catalogue, legal);
    if share > SAME_LENGTH { share } else { 0.0 }
}

/// No arrangement of the load's items has a shorter [`room_of`].
fn least_room(catalogue: &Catalogue, legal: &LegalLoad) -> f64 {
    let (job, bin) = (catalogue.job, &catalogue.job.bins[legal.bin]);
    let walls = bin.floor_at(None).bounds().grown(-bin.margin);
    let mut least = legal.area / (walls.size().y + job.clearance) - job.clearance;
    let (mut front, mut rear) = (if bin.stows_forward() { walls.min.x } else { f64::INFINITY }, f64::NEG_INFINITY);
    for placed in &legal.placements {
        if job.items[placed.item].fixed.is_some() {
            let bounds = placed.shape(job).bounds();
            (front, rear) = (front.min(bounds.min.x), rear.max(bounds.max.x));
        } else {
            least = least.max(catalogue.least_length(placed.item, walls.size().y));
        }
    }
    least.max(rear - front).max(0.0) / catalogue.unit
}
