//! The lattices of one figure, or of a pair: the motif touches itself along a row, and each row rests on the last.

use std::rc::Rc;

use evenkeel_geometry::{Bounds, Point};

use super::figure::Figure;
use super::grid::{Lattice, Spot};
use super::no_fit::{Line, NoFit, merged};
use crate::tuning::patterns::{CONTACT_LINES, MOST_PAIRS, MOST_STOPS, ROW_SHIFTS};

pub(super) const AXES: [Point; 2] = [Point::new(1.0, 0.0), Point::new(0.0, 1.0)];

/// One figure or two, with the no-fit region of each against each.
pub(super) struct Family {
    figures: Vec<Rc<Figure>>,
    no_fits: Vec<NoFit>,
    slack: f64,
}

/// The family's figures in their places, and the no-fit region of that against itself, as shifted parts.
struct Motif<'a> {
    spots: Rc<[Spot]>,
    no_fits: Vec<(&'a NoFit, Point)>,
    bounds: Bounds,
    slack: f64,
}

impl Family {
    pub(super) fn new(figures: Vec<Rc<Figure>>, gap: f64, slack: f64) -> Self {
        let pairs = figures.iter().flat_map(|first| figures.iter().map(move |second| (first, second)));
        let no_fits = pairs.map(|(first, second)| NoFit::new(first, second, gap, slack)).collect();
        Self { figures, no_fits, slack }
    }

    /// The axes, and for a single figure the slants at which it locks into itself.
    pub(super) fn directions(&self) -> Vec<Vec<Point>> {
        let contacts = if self.figures.len() == 1 { self.contacts(&self.no_fits[0]) } else { Vec::new() };
        let slants = contacts.into_iter().filter(|at| at.x.abs() > self.slack && at.y > self.slack);
        vec![vec![AXES[0]], vec![AXES[1]], slants.map(|at| at / at.length()).take(MOST_PAIRS).collect()]
    }

    /// Lattices with rows in this direction: tight ones, and ones whose rows are spread to the length of `room`.
    pub(super) fn lattices(
        &self,
        direction: Point,
        room: Bounds,
        should_stop: &mut dyn FnMut() -> bool,
    ) -> Vec<Lattice> {
        let offsets = if self.figures.len() == 1 { vec![Point::ZERO] } else { self.contacts(&self.no_fits[1]) };
        let row = |offset: Point| {
            let motif = self.motif(offset);
            let period = motif.period(direction)?;
            let breadth = extent(motif.bounds, Point::new(-direction.y, direction.x));
            Some((period * breadth, period, motif))
        };
        let mut rows: Vec<_> = offsets.into_iter().take_while(|_| !should_stop()).filter_map(row).collect();
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut lattices = Vec::new();
        for (_, period, motif) in rows.iter().take(MOST_PAIRS) {
            let mut periods = vec![*period];
            if self.figures.len() == 1 && AXES.contains(&direction) {
                // Rows that are spread out sink deeper into each other.
                let span = extent(room, direction) - extent(self.figures[0].bounds, direction);
                let halves = (2.0 * span / period).floor();
                periods.extend((0..3).map(|fewer| 2.0 * span / (halves - f64::from(fewer))));
            }
            for along in periods.into_iter().filter(|at| at.is_finite() && at >= period).map(|at| direction * at) {
                if motif.clears(along, Point::ZERO) {
                    let shifts = motif.shifts(along).into_iter().take_while(|_| !should_stop());
                    let steps = shifts.filter_map(|shift| motif.next_row(along, shift));
                    lattices.extend(steps.map(|across| Lattice {
                        motif: Rc::clone(&motif.spots),
                        along,
                        across,
                        slack: self.slack,
                    }));
                }
            }
        }
        lattices
    }

    /// Places at which the second of two figures touches the first: corners of the region, and where lines cross it.
    fn contacts(&self, no_fit: &NoFit) -> Vec<Point> {
        let (first, second) = (self.figures[0].bounds, self.figures[self.figures.len() - 1].bounds);
        let mut contacts: Vec<Point> = no_fit.corners().filter(|&corner| !no_fit.contains(corner)).collect();
        let flush = [first.min - second.min, first.max - second.max];
        let even =
            (1..CONTACT_LINES).map(|at| no_fit.bounds.min + no_fit.bounds.size() * (at as f64 / CONTACT_LINES as f64));
        let (through, mut stretches): (Vec<Point>, _) = (flush.into_iter().chain(even).collect(), Vec::new());
        for (direction, side) in [(AXES[0], AXES[1]), (AXES[1], AXES[0])] {
            let corners = distinct(no_fit.corners().map(|corner| corner.dot(side)).collect(), self.slack);
            for level in through.iter().map(|point| point.dot(side)).chain(corners) {
                let line = Line { origin: side * level, direction };
                stretches.clear();
                no_fit.cut(line, &mut stretches);
                contacts.extend(
                    merged(&mut stretches, self.slack).into_iter().flat_map(|at| [line.at(at.0), line.at(at.1)]),
                );
            }
        }
        let key = |at: &Point| [at.x, at.y].map(|part| (part / (100.0 * self.slack)).round() as i64);
        contacts.sort_by_key(key);
        contacts.dedup_by_key(|at| key(at));
        contacts
    }

    fn motif(&self, offset: Point) -> Motif<'_> {
        let places = self.figures.iter().zip([Point::ZERO, offset]);
        let spots: Rc<[Spot]> = places.map(|(figure, at)| Spot { figure: Rc::clone(figure), at }).collect();
        let shifts = spots.iter().flat_map(|first| spots.iter().map(|second| first.at - second.at));
        let no_fits: Vec<_> = self.no_fits.iter().zip(shifts).collect();
        let bounds = Bounds::around(no_fits.iter().flat_map(|(no_fit, shift)| no_fit.bounds.shifted(*shift).corners()));
        Motif { spots, no_fits, bounds, slack: self.slack }
    }
}

impl Motif<'_> {
    /// How many of `along` either way can bring a motif near another.
    fn reach(&self, along: Point) -> i64 {
        (extent(self.bounds, along / along.length()) / 2.0 / along.length()).ceil() as i64 + 1
    }

    /// Whether the row through `start` is clear of the motif at the origin, but for that motif itself.
    fn clears(&self, along: Point, start: Point) -> bool {
        let nearest = start - along * (start.dot(along) / along.dot(along)).round();
        let places = (-self.reach(along)..=self.reach(along)).map(|step| nearest + along * step as f64);
        places
            .filter(|&at| at != Point::ZERO)
            .all(|at| self.no_fits.iter().all(|(no_fit, shift)| !no_fit.contains(at - *shift)))
    }

    /// The distances along some lines at which a motif has just come clear of the one at the origin, in order.
    fn exits(&self, origins: impl Iterator<Item = Point>, direction: Point) -> impl Iterator<Item = f64> {
        let mut stretches = Vec::new();
        for origin in origins {
            for (no_fit, shift) in &self.no_fits {
                no_fit.cut(Line { origin: origin - *shift, direction }, &mut stretches);
            }
        }
        merged(&mut stretches, self.slack).into_iter().map(|(_, end)| end).filter(|&end| end > 100.0 * self.slack)
    }

    /// The least distance at which it repeats in a direction.
    fn period(&self, direction: Point) -> Option<f64> {
        self.exits([Point::ZERO].into_iter(), direction).find(|&period| self.clears(direction * period, Point::ZERO))
    }

    /// How far a row may be shifted against the last: by even steps, and so that corners meet.
    fn shifts(&self, along: Point) -> Vec<f64> {
        let corners = self.no_fits.iter().flat_map(|(no_fit, shift)| no_fit.corners().map(|corner| corner + *shift));
        let shares = corners.map(|corner| (corner.dot(along) / along.dot(along)).rem_euclid(1.0));
        let even = (0..ROW_SHIFTS).map(|step| step as f64 / ROW_SHIFTS as f64);
        even.chain(distinct(shares.collect(), self.slack / along.length())).collect()
    }

    /// The step to the nearest row that is shifted by this share of `along`, and that repeats.
    fn next_row(&self, along: Point, shift: f64) -> Option<Point> {
        let up = Point::new(-along.y, along.x) / along.length();
        let origins = (-self.reach(along)..=self.reach(along)).map(|step| along * (shift + step as f64));
        let least = self.spots.iter().map(|spot| spot.figure.area).sum::<f64>() / along.length() - 100.0 * self.slack;
        let rises = self.exits(origins, up).filter(|&rise| rise >= least);
        rises.map(|rise| (along * shift + up * rise, extent(self.bounds, up) / 2.0 / rise)).find_map(
            |(across, rows)| {
                (2..=rows.ceil() as usize).all(|row| self.clears(along, across * row as f64)).then_some(across)
            },
        )
    }
}

fn extent(bounds: Bounds, direction: Point) -> f64 {
    (bounds.size().x * direction.x).abs() + (bounds.size().y * direction.y).abs()
}

/// The different values, thinned out evenly if they are many.
fn distinct(mut values: Vec<f64>, slack: f64) -> impl Iterator<Item = f64> {
    values.sort_by(f64::total_cmp);
    values.dedup_by(|later, earlier| *later - *earlier <= slack);
    let stride = values.len().div_ceil(MOST_STOPS).max(1);
    values.into_iter().step_by(stride)
}
