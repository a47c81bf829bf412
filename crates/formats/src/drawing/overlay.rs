//! Unions, differences and crossings, worked out exactly on a lattice of whole numbers by `i_overlay`.

use evenkeel_geometry::{Bounds, Point, Segment};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use i_overlay::string::clip::ClipRule;
use i_overlay::string::overlay::StringOverlay;

pub(crate) type Ring = Vec<Point>;
/// An anticlockwise outline, then its clockwise holes.
pub(crate) type Patch = Vec<Ring>;

/// How far, in steps of the lattice, rounding may move a point off its line.
pub(crate) const NOISE: f64 = 4.0;

/// Its step is a power of ten, so that the figures of a drawing come back unchanged.
#[derive(Clone, Copy)]
pub(crate) struct Lattice {
    steps_per_unit: f64,
}

impl Lattice {
    /// At least a thousand million steps across `extent`, unless it is too far out for `f64` to tell them apart.
    pub(crate) fn over(extent: Bounds) -> Self {
        let farthest = extent.centre().length() + extent.diagonal();
        let exponent = libm::log10((1e10 / extent.diagonal()).min(1e15 / farthest)).floor();
        Self { steps_per_unit: format!("1e{}", exponent.clamp(-100.0, 100.0) as i32).parse().unwrap_or(1.0) }
    }

    pub(crate) fn steps(self, length: f64) -> f64 {
        length * self.steps_per_unit
    }

    pub(crate) fn length(self, steps: f64) -> f64 {
        steps / self.steps_per_unit
    }

    pub(crate) fn snap(self, at: Point) -> Point {
        Point::new(self.steps(at.x).round(), self.steps(at.y).round())
    }

    pub(crate) fn restore(self, at: Point) -> Point {
        Point::new(self.length(at.x) + 0.0, self.length(at.y) + 0.0)
    }

    pub(crate) fn snap_rings(self, rings: &[Ring]) -> Vec<Ring> {
        rings.iter().map(|ring| ring.iter().map(|&at| self.snap(at)).collect()).collect()
    }

    pub(crate) fn restore_rings(self, rings: &[Ring]) -> Vec<Ring> {
        rings.iter().map(|ring| ring.iter().map(|&at| self.restore(at)).collect()).collect()
    }
}

pub(crate) fn whole(at: Point) -> [i64; 2] {
    [at.x.round() as i64, at.y.round() as i64]
}

fn to_lattice(at: Point) -> IntPoint<i64> {
    let [x, y] = whole(at);
    IntPoint::new(x, y)
}

fn lattice_ring(ring: &[Point]) -> Vec<IntPoint<i64>> {
    ring.iter().copied().map(to_lattice).collect()
}

fn from_lattice(path: Vec<IntPoint<i64>>) -> Vec<Point> {
    path.into_iter().map(|at| Point::new(at.x as f64, at.y as f64)).collect()
}

/// Every point where rings meet stays a vertex of both.
fn overlay(subject: &[Ring], clip: &[Ring], rule: OverlayRule, fill: FillRule) -> Vec<Patch> {
    let mut overlay = Overlay::<i64>::new_custom(0, IntOverlayOptions::keep_output_points(), Default::default());
    subject.iter().for_each(|ring| overlay.add_contour(&lattice_ring(ring), ShapeType::Subject));
    clip.iter().for_each(|ring| overlay.add_contour(&lattice_ring(ring), ShapeType::Clip));
    overlay.overlay(rule, fill).into_iter().map(|rings| rings.into_iter().map(from_lattice).collect()).collect()
}

/// What the rings wind around.
pub(crate) fn union(rings: &[Ring]) -> Vec<Patch> {
    overlay(rings, &[], OverlayRule::Subject, FillRule::NonZero)
}

/// What an odd number of the rings are around.
pub(crate) fn even_odd(rings: &[Ring]) -> Vec<Patch> {
    overlay(rings, &[], OverlayRule::Subject, FillRule::EvenOdd)
}

pub(crate) fn difference(rings: &[Ring], removed: &[Ring]) -> Vec<Patch> {
    overlay(rings, removed, OverlayRule::Difference, FillRule::NonZero)
}

pub(crate) fn intersection(rings: &[Ring], others: &[Ring]) -> Vec<Patch> {
    overlay(rings, others, OverlayRule::Intersect, FillRule::NonZero)
}

/// The parts of `lines` that are within `area`, or else those outside it, cut wherever they meet each other.
pub(crate) fn cut(lines: impl IntoIterator<Item = Segment>, area: &[Ring], keeps_inside: bool) -> Vec<Segment> {
    let mut overlay = StringOverlay::<i64>::new(0);
    area.iter().for_each(|ring| overlay.add_shape_contour(&lattice_ring(ring)));
    lines.into_iter().for_each(|line| overlay.add_string_line([to_lattice(line.start), to_lattice(line.end)]));
    let rule = ClipRule { invert: !keeps_inside, boundary_included: keeps_inside };
    let paths = overlay.clip_string_lines(FillRule::NonZero, rule).into_iter().map(from_lattice);
    paths.flat_map(|path| Segment::around(&path).take(path.len().saturating_sub(1)).collect::<Vec<_>>()).collect()
}

/// Positive for an anticlockwise ring.
pub(crate) fn area(ring: &[Point]) -> f64 {
    Segment::around(ring).map(|edge| (edge.start - ring[0]).cross(edge.end - ring[0])).sum::<f64>() / 2.0
}

pub(crate) fn perimeter(ring: &[Point]) -> f64 {
    Segment::around(ring).map(|edge| edge.direction().length()).sum()
}

pub(crate) fn anticlockwise(mut ring: Ring) -> Ring {
    if area(&ring) < 0.0 {
        ring.reverse();
    }
    ring
}

/// Without the vertices that are within rounding of the line through their neighbours.
pub(crate) fn tidied(ring: &[Point]) -> Ring {
    let is_needless = |before: Point, at: Point, after: Point| {
        (at - before).cross(after - at).abs() <= NOISE * at.distance(before).max(at.distance(after))
    };
    let mut kept: Ring = Vec::with_capacity(ring.len());
    for &next in ring {
        while matches!(kept[..], [.., before, at] if is_needless(before, at, next)) {
            kept.pop();
        }
        kept.push(next);
    }
    let mut rest = &kept[..];
    while let ([first, second, ..], [_, .., before, last]) = (rest, rest) {
        if is_needless(*before, *last, *first) {
            rest = &rest[..rest.len() - 1];
        } else if is_needless(*last, *first, *second) {
            rest = &rest[1..];
        } else {
            break;
        }
    }
    rest.to_vec()
}
