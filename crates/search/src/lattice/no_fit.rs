//! The no-fit region of two figures: the places of the second, with the first at the origin, that are too near.

use evenkeel_geometry::{Bounds, Point, Segment};

use super::figure::Figure;

/// A convex ring, which counts as grown by the region's radius.
struct Piece {
    /// Each with its outward unit normal. A point has one side, of no length.
    sides: Vec<(Segment, Point)>,
    bounds: Bounds,
}

pub(super) struct NoFit {
    pieces: Vec<Piece>,
    radius: f64,
    /// An overlap of this much is a touch.
    slack: f64,
    pub(super) bounds: Bounds,
}

/// A line through `origin`, with a unit direction.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) origin: Point,
    pub(super) direction: Point,
}

impl Line {
    pub(super) fn at(self, distance: f64) -> Point {
        self.origin + self.direction * distance
    }

    /// How far along and to the left of the line a point is.
    fn locate(self, point: Point) -> Point {
        Point::new(self.direction.dot(point - self.origin), self.direction.cross(point - self.origin))
    }

    fn misses(self, bounds: Bounds) -> bool {
        let reach = (self.direction.x * bounds.size().y).abs() + (self.direction.y * bounds.size().x).abs();
        self.locate(bounds.centre()).y.abs() > reach / 2.0
    }
}

impl NoFit {
    pub(super) fn new(first: &Figure, second: &Figure, gap: f64, slack: f64) -> Self {
        let radius = gap + first.cover.radius + second.cover.radius;
        let pairs = first.cover.rings.iter().flat_map(|one| second.cover.rings.iter().map(move |other| (one, other)));
        let piece = |(one, other): (&Vec<Point>, &Vec<Point>)| {
            let ring = convex_sum([one, &other.iter().map(|&point| -point).collect::<Vec<_>>()]);
            let side = |side: Segment| {
                (side, if side.start == side.end { Point::ZERO } else { side.direction().right_normal() })
            };
            Piece { sides: Segment::around(&ring).map(side).collect(), bounds: Bounds::around(ring).grown(radius) }
        };
        let pieces: Vec<Piece> = pairs.map(piece).collect();
        let bounds = Bounds::around(pieces.iter().flat_map(|piece| piece.bounds.corners()));
        Self { pieces, radius, slack, bounds }
    }

    pub(super) fn contains(&self, point: Point) -> bool {
        let spot = Bounds { min: point, max: point };
        self.bounds.meets(spot) && self.pieces.iter().any(|piece| piece.bounds.meets(spot) && self.covers(piece, point))
    }

    fn covers(&self, piece: &Piece, point: Point) -> bool {
        let heights = piece.sides.iter().map(|(side, normal)| normal.dot(point - side.start));
        let (height, reach) = (heights.fold(f64::NEG_INFINITY, f64::max), self.radius - self.slack);
        let is_near = |(side, _): &(Segment, Point)| side.nearest(point).distance(point) < reach;
        match piece.sides.as_slice() {
            [(only, _)] => only.start.distance(point) < reach,
            sides => height < reach && (height <= 0.0 || sides.iter().any(is_near)),
        }
    }

    /// Adds the stretches of the line that are within. One that only touches is not.
    pub(super) fn cut(&self, line: Line, stretches: &mut Vec<(f64, f64)>) {
        if line.misses(self.bounds) {
            return;
        }
        for piece in self.pieces.iter().filter(|piece| !line.misses(piece.bounds)) {
            let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
            for (side, normal) in &piece.sides {
                let [start, end] = [side.start, side.end].map(|point| line.locate(point + *normal * self.radius));
                if (start.y > 0.0) != (end.y > 0.0) {
                    let crossing = start.x + (end.x - start.x) * start.y / (start.y - end.y);
                    (low, high) = (low.min(crossing), high.max(crossing));
                }
                let corner = line.locate(side.start);
                if corner.y.abs() < self.radius {
                    let half = (self.radius * self.radius - corner.y * corner.y).sqrt();
                    (low, high) = (low.min(corner.x - half), high.max(corner.x + half));
                }
            }
            if low < high && self.covers(piece, line.at(low.midpoint(high))) {
                stretches.push((low, high));
            }
        }
    }

    /// The ends of the pieces' sides, once those are moved out by the radius. Some are within other pieces.
    pub(super) fn corners(&self) -> impl Iterator<Item = Point> {
        let sides = self.pieces.iter().flat_map(|piece| &piece.sides);
        sides.flat_map(|(side, normal)| [side.start, side.end].map(|point| point + *normal * self.radius))
    }
}

/// The union of `stretches`, in order. Those that only touch stay apart, as a figure fits between them.
pub(super) fn merged(stretches: &mut [(f64, f64)], slack: f64) -> Vec<(f64, f64)> {
    stretches.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut merged: Vec<(f64, f64)> = Vec::new();
    for &(low, high) in stretches.iter() {
        match merged.last_mut() {
            Some(last) if low < last.1 - slack => last.1 = last.1.max(high),
            _ => merged.push((low, high)),
        }
    }
    merged
}

/// The Minkowski sum of two convex, anticlockwise rings: their sides in the order of their directions.
fn convex_sum(rings: [&[Point]; 2]) -> Vec<Point> {
    let bearing = |side: &Segment| side.direction().degrees();
    let first =
        |ring: &[Point]| Segment::around(ring).min_by(|a, b| bearing(a).total_cmp(&bearing(b))).map(|at| at.start);
    let mut corner = rings.iter().filter_map(|ring| first(ring)).fold(Point::ZERO, |sum, start| sum + start);
    let mut sides: Vec<Segment> =
        rings.iter().filter(|ring| ring.len() > 1).flat_map(|ring| Segment::around(ring)).collect();
    sides.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
    let mut ring = vec![corner];
    for side in &sides[..sides.len().saturating_sub(1)] {
        corner += side.direction();
        ring.push(corner);
    }
    ring
}
