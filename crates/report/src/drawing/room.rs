//! Where a box of text fits inside a footprint.

use evenkeel_geometry::{Bounds, Point};

use super::element::at;
use crate::spread::edges;

/// A stretch along x.
pub(super) type Span = (f64, f64);

/// A label keeps this far from an edge if it can.
const COMFORT: f64 = 9.0;

/// Where the line at `y` crosses the rings, in order. The material lies between each pair.
pub(super) fn crossings(rings: &[Vec<Point>], y: f64) -> Vec<f64> {
    let crossing = |(start, end): (Point, Point)| {
        ((start.y > y) != (end.y > y)).then(|| start.x + (end.x - start.x) * (y - start.y) / (end.y - start.y))
    };
    let mut found: Vec<f64> = rings.iter().flat_map(|ring| edges(ring)).filter_map(crossing).collect();
    found.sort_by(f64::total_cmp);
    found
}

/// What each edge covers of the band from `top` to `bottom`.
pub(super) fn edge_spans(rings: &[Vec<Point>], top: f64, bottom: f64) -> impl Iterator<Item = Span> + '_ {
    let in_band = move |(start, end): &(Point, Point)| start.y.max(end.y) > top && start.y.min(end.y) < bottom;
    rings.iter().flat_map(|ring| edges(ring)).filter(in_band).map(move |(start, end)| {
        let [from, to] = [start, end].map(|point| match point.y.clamp(top, bottom) {
            y if y == point.y => point.x,
            y => start.x + (end.x - start.x) * (y - start.y) / (end.y - start.y),
        });
        (from.min(to), from.max(to))
    })
}

/// A footprint on the sheet, less what is drawn over it.
pub(super) struct Room {
    rings: Vec<Vec<Point>>,
    taken: Vec<Bounds>,
    bounds: Bounds,
    centre: Point,
}

impl Room {
    pub(super) fn new(rings: Vec<Vec<Point>>, centre: Point, taken: &[Bounds]) -> Self {
        let bounds = Bounds::around(rings[0].iter().copied());
        Self { rings, taken: taken.iter().copied().filter(|other| other.meets(bounds)).collect(), bounds, centre }
    }

    /// With x and y exchanged.
    fn transposed(&self) -> Self {
        let flip = |point: &Point| at(point.y, point.x);
        let flip_box = |bounds: &Bounds| Bounds { min: flip(&bounds.min), max: flip(&bounds.max) };
        Self {
            rings: self.rings.iter().map(|ring| ring.iter().map(flip).collect()).collect(),
            taken: self.taken.iter().map(flip_box).collect(),
            bounds: flip_box(&self.bounds),
            centre: flip(&self.centre),
        }
    }

    /// The stretches at least `size.x` long that are free over the height `size.y` around `y`.
    fn free_spans(&self, y: f64, size: Point) -> Vec<Span> {
        let (top, bottom) = (y - size.y / 2.0, y + size.y / 2.0);
        let crossings = crossings(&self.rings, y);
        let mut spans: Vec<Span> =
            crossings.chunks_exact(2).map(|pair| (pair[0], pair[1])).filter(|(from, to)| to - from >= size.x).collect();
        let taken = self.taken.iter().filter(|other| other.max.y > top && other.min.y < bottom);
        for (start, end) in edge_spans(&self.rings, top, bottom).chain(taken.map(|other| (other.min.x, other.max.x))) {
            if spans.is_empty() {
                break;
            }
            for index in 0..spans.len() {
                let (from, to) = spans[index];
                if start < to && end > from {
                    spans[index].1 = start;
                    spans.push((end, to));
                }
            }
            spans.retain(|(from, to)| to - from >= size.x);
        }
        spans
    }

    /// The place in `span` for something `width` wide that is nearest the centre, yet clear of the ends.
    fn comfortable_place(&self, (from, to): Span, width: f64) -> f64 {
        let inset = (width / 2.0 + COMFORT).min((to - from) / 2.0);
        self.centre.x.max(from + inset).min(to - inset)
    }

    /// The middle of a box of this size that lies wholly in the room, near its centre.
    pub(super) fn place(&self, size: Point) -> Option<Point> {
        let spare = self.bounds.size() - size;
        if spare.x < 0.0 || spare.y < 0.0 {
            return None;
        }
        let steps = (spare.y / 1.5).ceil().clamp(1.0, 24.0);
        let highest = self.bounds.min.y + size.y / 2.0;
        let mut levels: Vec<f64> = (0..=steps as usize).map(|step| highest + spare.y * step as f64 / steps).collect();
        levels.push(self.centre.y);
        levels.sort_by(|a, b| (a - self.centre.y).abs().total_cmp(&(b - self.centre.y).abs()));

        let mut best: Option<(f64, Point)> = None;
        for y in levels {
            if best.is_some_and(|(cost, _)| cost <= (y - self.centre.y).abs()) {
                break;
            }
            for span in self.free_spans(y, size) {
                let middle = at(self.comfortable_place(span, size.x), y);
                let cramp = (2.0 * COMFORT - (span.1 - span.0 - size.x)).max(0.0);
                let cost = middle.distance(self.centre) + cramp;
                if best.is_none_or(|(least, _)| cost < least) {
                    best = Some((cost, middle));
                }
            }
        }
        let (middle, across) = (best?.1, self.transposed());
        let spans = across.free_spans(middle.x, at(size.y, size.x - 1e-6));
        let around = spans.into_iter().find(|(from, to)| (*from..=*to).contains(&middle.y));
        Some(at(middle.x, around.map_or(middle.y, |span| across.comfortable_place(span, size.y))))
    }

    /// A point well inside the footprint, however thin that is.
    pub(super) fn inner_point(&self) -> Point {
        if let Some(roomy) = self.place(at(4.0, 4.0)) {
            return roomy;
        }
        let crossings = crossings(&self.rings, self.centre.y);
        let widest = crossings.chunks_exact(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
        widest.map_or(self.centre, |pair| at((pair[0] + pair[1]) / 2.0, self.centre.y))
    }
}
