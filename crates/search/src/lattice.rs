//! Lays many copies of a few outlines in regular rows, alone or in pairs. See `docs/tiling.md`.

mod family;
mod figure;
mod filling;
mod grid;
mod no_fit;
mod shortlist;
#[cfg(test)]
mod tests;

use evenkeel_geometry::Bounds;
use evenkeel_model::{Load, Placement, TOLERANCE, verify_load};

use crate::stock::Stock;
use crate::tuning::patterns::{LEAST_IN_A_LATTICE, LEAST_LATTICE_SHARE, MOST_IN_A_LATTICE, MOST_LATTICE_OUTLINES};
use filling::{Filler, far_corner};
use grid::Spot;
use shortlist::shortlists;

/// Whether most of the stock is many copies of a few outlines. `blank` is an empty load of the bin to be filled.
pub(crate) fn applies(stock: &Stock, blank: &Load) -> bool {
    !plentiful(stock, room(stock, blank)).is_empty()
}

/// Up to `most` patterns, with no more places than the stock has copies. An open bin is cut to its cargo.
///
/// `should_stop` is called at every step, and a step takes some microseconds.
pub(crate) fn lay(stock: &Stock, blank: &Load, most: usize, should_stop: &mut dyn FnMut() -> bool) -> Vec<Load> {
    let (job, room) = (stock.limits.job, room(stock, blank));
    let slack = TOLERANCE / 1000.0 * room.diagonal();
    let shortlists = shortlists(stock, &plentiful(stock, room), blank.bin, (room, slack), should_stop);
    let mut filler = Filler { shortlists: &shortlists, gap: stock.gap(), slack, should_stop };
    let (mut left, mut patterns) = (stock.quantities(), Vec::new());
    while patterns.len() < most {
        let spots = filler.fill(room, &mut within_payload(stock, blank.bin, &left));
        let place = |spot: &Spot| Placement {
            item: stock.sorts[spot.figure.sort].example(),
            at: spot.at,
            rotation: spot.figure.rotation,
        };
        let length = blank.length.map(|_| far_corner(&spots).x + job.bins[blank.bin].margin);
        let mut pattern = Load { bin: blank.bin, length, placements: spots.iter().map(place).collect() };
        clear_obstacles(stock, &mut pattern);
        if pattern.placements.is_empty() {
            break;
        }
        let times = stock.take(&pattern, &mut left, most - patterns.len());
        patterns.extend(std::iter::repeat_n(pattern, times));
    }
    patterns
}

fn room(stock: &Stock, blank: &Load) -> Bounds {
    blank.floor(stock.limits.job).bounds().grown(-stock.limits.job.bins[blank.bin].margin)
}

/// The sorts that get lattices, the largest first. It is empty unless they are most of the stock.
fn plentiful(stock: &Stock, room: Bounds) -> Vec<usize> {
    let area = |sort: usize| stock.limits.job.items[stock.sorts[sort].example()].shape.area();
    let total = |sort: usize| area(sort) * stock.sorts[sort].copies.len() as f64;
    let is_plentiful = |&sort: &usize| {
        let held = (room.size().x.max(0.0) * room.size().y / area(sort)) as usize;
        stock.sorts[sort].copies.len() >= LEAST_IN_A_LATTICE && (LEAST_IN_A_LATTICE..=MOST_IN_A_LATTICE).contains(&held)
    };
    let mut sorts: Vec<usize> = (0..stock.sorts.len()).filter(is_plentiful).collect();
    sorts.sort_by(|&a, &b| total(b).total_cmp(&total(a)));
    sorts.truncate(MOST_LATTICE_OUTLINES);
    if sorts.iter().copied().map(total).sum::<f64>()
        < LEAST_LATTICE_SHARE * (0..stock.sorts.len()).map(total).sum::<f64>()
    {
        sorts.clear();
    }
    sorts.sort_by(|&a, &b| area(b).total_cmp(&area(a)));
    sorts
}

/// `left`, less the copies of each sort that its mean weight puts over the payload.
fn within_payload(stock: &Stock, bin: usize, left: &[usize]) -> Vec<usize> {
    let payload = stock.limits.bin(bin).payload * (1.0 + TOLERANCE / 10.0);
    let most = stock.sorts.iter().map(|sort| {
        let weight: f64 = sort.copies.iter().map(|&item| stock.limits.job.items[item].weight).sum();
        if weight > 0.0 { (payload / weight * sort.copies.len() as f64) as usize } else { usize::MAX }
    });
    most.zip(left).map(|(most, &left)| most.min(left)).collect()
}

/// Takes out the places that are off a floor which is no plain rectangle.
fn clear_obstacles(stock: &Stock, pattern: &mut Load) {
    let job = stock.limits.job;
    if !job.bins[pattern.bin].keep_out.is_empty() || !pattern.floor(job).is_rectangle() {
        let is_clear = |placed: &Placement| {
            let alone = Load { placements: vec![*placed], ..*pattern };
            verify_load(job, &alone).iter().all(|fault| fault.placements.is_empty() || fault.kind.can_be_mended())
        };
        pattern.placements = pattern.placements.iter().copied().filter(is_clear).collect();
    }
}
