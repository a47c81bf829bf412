//! Less length, for open bins: cut a slice out of the load, and separate what then overlaps.

use evenkeel_geometry::Point;
use evenkeel_model::LowerBound;
use rand::RngExt;

use crate::catalogue::Catalogue;
use crate::evolve::evolve;
use crate::incumbent::{Incumbent, LegalLoad, copies_in, is_small, loads_of};
use crate::layout::Layout;
use crate::relax::{Effort, relax};
use crate::separate::separate;
use crate::tuning::goals::{
    COARSE_MOVES, COMPRESSING_PATIENCE, EXPLORING_CUT, EXPLORING_SHARE, FINE_MOVES, FIRST_CUT, SAME_LENGTH,
};
use crate::worker::Worker;
use crate::worker_pool::WorkerPool;

/// Explores with cuts large enough to need a new arrangement, then compresses the best one with ever finer cuts.
pub(crate) fn shorten(workers: &mut WorkerPool, incumbent: &mut Incumbent) {
    let (start, end) = (workers.done(), workers.until);
    workers.until = start + (end - start) * EXPLORING_SHARE;
    let mut cut = FIRST_CUT;
    while !workers.is_over() && can_shorten(workers.catalogue, incumbent) {
        let moves = match (cut > EXPLORING_CUT, incumbent.loads.len()) {
            (true, _) => COARSE_MOVES,
            (false, 1) => 100 * FINE_MOVES,
            // One load that cannot be shortened must not take the time of the others.
            (false, _) => FINE_MOVES,
        };
        if !attempt(workers, incumbent, cut, moves, evolve) {
            cut = (cut / 2.0).max(EXPLORING_CUT);
        }
    }
    let start = workers.done();
    workers.until = end;
    let mut fine = true;
    while !workers.is_over() && can_shorten(workers.catalogue, incumbent) {
        let left = (end - workers.done()) / (end - start);
        let cut = if fine { SAME_LENGTH } else { EXPLORING_CUT / 2.0 * (0.02 + left * left) };
        fine = attempt(workers, incumbent, cut, FINE_MOVES, |layout, worker| {
            separate(layout, COMPRESSING_PATIENCE, worker)
        }) && !fine;
    }
}

/// Whether some open load is longer than it must be.
pub(crate) fn can_shorten(catalogue: &Catalogue, incumbent: &Incumbent) -> bool {
    let is_slack = |legal: &LegalLoad| legal.length > Some(least_length(catalogue, legal) * (1.0 + SAME_LENGTH));
    incumbent.loads.iter().any(|legal| legal.length.is_some() && is_slack(legal))
}

/// No arrangement of the load's items is shorter.
fn least_length(catalogue: &Catalogue, legal: &LegalLoad) -> f64 {
    let (job, mut copies) = (catalogue.job, vec![0; catalogue.job.items.len()]);
    legal.placements.iter().for_each(|placed| copies[placed.item] += 1);
    let bin = &job.bins[legal.bin];
    let width = bin.floor_at(None).bounds().size().y - 2.0 * bin.margin;
    let needs = legal.placements.iter().map(|placed| {
        let sizes = catalogue
            .form(placed.item)
            .orientations
            .iter()
            .map(|orientation| orientation.pose.bounds.size() * catalogue.unit);
        match job.items[placed.item].fixed {
            Some(_) => placed.shape(job).bounds().max.x + bin.margin,
            None if catalogue.form(placed.item).turns_freely => 0.0,
            None => {
                sizes
                    .filter(|size| size.y <= width * (1.0 + SAME_LENGTH))
                    .map(|size| size.x)
                    .fold(f64::INFINITY, f64::min)
                    + 2.0 * bin.margin
            }
        }
    });
    needs.fold(LowerBound::new(job, &copies).length.unwrap_or(0.0), f64::max)
}

/// Races to make a random load shorter by the share `cut`, in `moves` moves for each item.
fn attempt(
    workers: &mut WorkerPool,
    incumbent: &mut Incumbent,
    cut: f64,
    moves: u64,
    mend: fn(&mut Layout, &mut Worker) -> bool,
) -> bool {
    let catalogue = workers.catalogue;
    let mut group = incumbent.loads.clone();
    group.swap(0, workers.random.random_range(0..incumbent.loads.len()));
    if !is_small(&group) {
        group.truncate(2);
    }
    let least = least_length(catalogue, &group[0]);
    let length = group[0].length.map_or(least, |length| (length * (1.0 - cut)).max(least));
    let options = workers.race(moves * copies_in(&group) as u64, |worker| {
        let mut layout = Layout::new(catalogue, loads_of(&group));
        cut_to(&mut layout, length, worker);
        mend(&mut layout, worker).then_some(())?;
        squeeze(&mut layout, least, cut / 4.0, worker);
        layout.legal_loads().inspect(|_| worker.win())
    });
    workers.report(incumbent);
    incumbent.offer(&group, options)
}

/// Shortens the first container, by moving all that is beyond a random point.
fn cut_to(layout: &mut Layout, length: f64, worker: &mut Worker) {
    let old = layout.containers[0].room;
    layout.set_length(0, length);
    let way = Point::new(layout.containers[0].room.max.x - old.max.x, 0.0);
    let seam = old.min.x + old.size().x * worker.random.random::<f64>();
    for index in layout.mobile_in(0) {
        let at = layout.bodies[index].at;
        layout.shift(index, if at.x > seam { at + way } else { at });
    }
}

/// Shortens the first container for as long as sliding alone keeps it legal, to within the share `finest`.
fn squeeze(layout: &mut Layout, least: f64, finest: f64, worker: &mut Worker) {
    let (mut cut, mut has_failed) = (finest * 2.0, false);
    while let Some(length) =
        layout.containers[0].length.filter(|&length| length > least && cut >= finest && !worker.is_spent())
    {
        let mut shorter = layout.clone();
        shorter.set_length(0, (length * (1.0 - cut)).max(least));
        let is_legal = relax(&mut shorter, 0, Effort::THOROUGH, worker);
        if is_legal {
            *layout = shorter;
        }
        has_failed |= !is_legal;
        cut = if has_failed { cut / 2.0 } else { (cut * 2.0).min(0.5) };
    }
}
