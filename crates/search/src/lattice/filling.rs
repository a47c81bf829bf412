//! Fills a rectangle with blocks of lattices.

use std::cmp::Reverse;

use evenkeel_geometry::{Bounds, Point};

use super::family::AXES;
use super::grid::{Spot, coordinate};
use super::shortlist::Shortlist;
use crate::tuning::patterns::{FIRST_BLOCKS, MOST_CUTS};

pub(super) struct Filler<'a> {
    /// In the order in which they are used.
    pub(super) shortlists: &'a [Shortlist],
    pub(super) gap: f64,
    pub(super) slack: f64,
    pub(super) should_stop: &'a mut dyn FnMut() -> bool,
}

impl Filler<'_> {
    /// Takes from `left`, for each sort, what it lays in `room`: a block, and then whatever fits behind and beside it.
    pub(super) fn fill(&mut self, room: Bounds, left: &mut [usize]) -> Vec<Spot> {
        let is_in_stock =
            |list: &&Shortlist| list.first().is_some_and(|at| at.motif.iter().all(|at| left[at.figure.sort] > 0));
        let mut blocks = self.shortlists.iter().filter(is_in_stock).map(|list| self.block(list, room, left));
        let Some(mut spots) = blocks.find(|spots| !spots.is_empty()) else { return Vec::new() };
        spots.iter().for_each(|spot| left[spot.figure.sort] -= 1);
        let end = far_corner(&spots);
        let beside = Bounds { max: Point::new(end.x, room.max.y), ..self.beyond(room, 1, end.y) };
        spots.extend(self.fill(self.beyond(room, 0, end.x), left));
        spots.extend(self.fill(beside, left));
        spots
    }

    /// The part of `room` that is clear of all that ends at `end` along an axis.
    fn beyond(&self, room: Bounds, axis: usize, end: f64) -> Bounds {
        Bounds { min: room.min + AXES[axis] * (end + self.gap - coordinate(room.min, axis)), ..room }
    }

    /// The most of `left` that one lattice holds, or two side by side; of equally many, the shortest block.
    fn block(&mut self, list: &Shortlist, room: Bounds, left: &[usize]) -> Vec<Spot> {
        let mut wholes: Vec<Vec<Spot>> = list.iter().map(|lattice| lattice.spots(room)).collect();
        wholes.sort_by_key(|spots| Reverse(spots.len()));
        let rank =
            |spots: &Vec<Spot>| (spots.len(), Reverse((far_corner(spots).x / (100.0 * self.slack)).round() as i64));
        let mut best = wholes.iter().map(|spots| available(spots.clone(), left)).max_by_key(rank).unwrap_or_default();
        let mut most = wholes.first().map_or(0, Vec::len);
        if best.len() < most {
            return best;
        }
        for (spots, axis) in wholes.iter().take(FIRST_BLOCKS).flat_map(|spots| [(spots, 0), (spots, 1)]) {
            let end = |spot: &Spot| coordinate(spot.bounds().max, axis);
            let mut cuts: Vec<f64> = spots.iter().map(end).collect();
            cuts.sort_by(|a, b| b.total_cmp(a));
            cuts.dedup_by(|later, earlier| *earlier - *later <= self.slack);
            for &cut in cuts.iter().take(MOST_CUTS) {
                let (kept, rest) = (|| spots.iter().filter(|spot| end(spot) <= cut), self.beyond(room, axis, cut));
                let counted = list.iter().take_while(|_| !(self.should_stop)());
                let counts = counted.map(|lattice| (lattice.best_phase(rest).0, lattice));
                let Some((count, second)) = counts.max_by_key(|(count, _)| *count) else { return best };
                if kept().count() + count > most {
                    most = kept().count() + count;
                    let both = available(kept().cloned().chain(second.spots(rest)).collect(), left);
                    best = std::cmp::max_by_key(both, best, rank);
                }
            }
        }
        best
    }
}

/// The first of `spots` for which `left` has copies.
fn available(mut spots: Vec<Spot>, left: &[usize]) -> Vec<Spot> {
    let mut left = left.to_vec();
    spots.retain(|spot| left[spot.figure.sort].checked_sub(1).map(|fewer| left[spot.figure.sort] = fewer).is_some());
    spots
}

pub(super) fn far_corner(spots: &[Spot]) -> Point {
    spots.iter().map(Spot::bounds).reduce(Bounds::union).map_or(Point::ZERO, |bounds| bounds.max)
}
