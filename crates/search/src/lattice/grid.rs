//! A lattice of one or two figures, and how much of it a rectangle holds.

use std::rc::Rc;

use evenkeel_geometry::{Bounds, Point};

use super::figure::Figure;
use crate::tuning::patterns::PHASE_ROWS;

/// A figure in its place.
#[derive(Clone)]
pub(super) struct Spot {
    pub(super) figure: Rc<Figure>,
    pub(super) at: Point,
}

impl Spot {
    pub(super) fn bounds(&self) -> Bounds {
        self.figure.bounds.shifted(self.at)
    }
}

pub(super) fn coordinate(point: Point, axis: usize) -> f64 {
    <[f64; 2]>::from(point)[axis]
}

/// The motif repeats at every sum of whole numbers of `along` and `across`.
#[derive(Clone)]
pub(super) struct Lattice {
    pub(super) motif: Rc<[Spot]>,
    /// From one motif to the next in its row.
    pub(super) along: Point,
    /// From one row to the next.
    pub(super) across: Point,
    /// A figure that is this far through a wall touches it.
    pub(super) slack: f64,
}

impl Lattice {
    pub(super) fn density(&self) -> f64 {
        self.motif.iter().map(|spot| spot.figure.area).sum::<f64>() / self.along.cross(self.across).abs()
    }

    /// The most figures that `room` holds, and the origin for that. Some figure is then against each of two walls.
    pub(super) fn best_phase(&self, room: Bounds) -> (usize, Point) {
        let (is_along_x, mut best) = (self.along.x.abs() >= self.along.y.abs(), (0, Point::ZERO));
        let first = |spot: &Spot, row: usize| room.min - spot.bounds().min - self.across * row as f64;
        for beside in self.motif.iter().map(|spot| first(spot, 0)) {
            for ahead in self.motif.iter().flat_map(|spot| (0..PHASE_ROWS).map(move |row| first(spot, row))) {
                let origin = if is_along_x { Point::new(ahead.x, beside.y) } else { Point::new(beside.x, ahead.y) };
                let mut count = 0;
                self.rows(room, origin, |_, _, copies| count += copies);
                if count > best.0 {
                    best = (count, origin);
                }
            }
        }
        best
    }

    /// The figures that `room` holds at the best phase, from the front.
    pub(super) fn spots(&self, room: Bounds) -> Vec<Spot> {
        let mut spots = Vec::new();
        self.rows(room, self.best_phase(room).1, |figure, first, copies| {
            spots.extend((0..copies).map(|at| Spot { figure: Rc::clone(figure), at: first + self.along * at as f64 }));
        });
        spots.sort_by(|a, b| a.bounds().max.x.total_cmp(&b.bounds().max.x));
        spots
    }

    /// Calls `visit` for each row of each figure, with its first place in `room` and the number of them.
    fn rows(&self, room: Bounds, origin: Point, mut visit: impl FnMut(&Rc<Figure>, Point, usize)) {
        let (cell, room) = (self.along.cross(self.across), room.grown(self.slack));
        for spot in self.motif.iter() {
            let (start, bounds) = (origin + spot.at, spot.figure.bounds);
            let places = Bounds { min: room.min - bounds.min - start, max: room.max - bounds.max - start };
            if places.min.x > places.max.x || places.min.y > places.max.y {
                continue;
            }
            let rows = places.corners().map(|corner| self.along.cross(corner) / cell);
            let (lowest, highest) =
                rows.iter().fold((rows[0], rows[0]), |(low, high), &row| (low.min(row), high.max(row)));
            for row in lowest.ceil() as i64..=highest.floor() as i64 {
                let (base, mut first, mut last) = (self.across * row as f64, f64::NEG_INFINITY, f64::INFINITY);
                for axis in (0..2).filter(|&axis| coordinate(self.along, axis) != 0.0) {
                    let [one, other] =
                        [places.min, places.max].map(|end| coordinate(end - base, axis) / coordinate(self.along, axis));
                    (first, last) = (first.max(one.min(other).ceil()), last.min(one.max(other).floor()));
                }
                if first <= last {
                    visit(&spot.figure, start + base + self.along * first, (last - first) as usize + 1);
                }
            }
        }
    }
}
