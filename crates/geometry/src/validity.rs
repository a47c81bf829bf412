//! Turns untidy rings into those of a valid polygon, or says why it cannot.

use crate::bounds::Bounds;
use crate::point::Point;
use crate::segment::Segment;
use crate::sweep::{Flaw, first_flaw};

/// Why some rings are not a polygon. Holes are numbered from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PolygonError {
    /// A coordinate is infinite or NaN.
    #[error("has a coordinate that is not a finite number")]
    NotFinite,
    /// The outline encloses nothing.
    #[error("has no area: it needs three corners that are not in a line")]
    NoArea,
    /// Two edges of one ring meet.
    #[error("crosses itself at {0}")]
    CrossesItself(Point),
    /// A hole encloses nothing.
    #[error("has a hole with no area (hole {0})")]
    EmptyHole(usize),
    /// A hole meets the outline or another hole.
    #[error("has a hole that meets the outline or another hole at {1} (hole {0})")]
    HoleCrosses(usize, Point),
    /// A hole is outside the outline, or inside another hole.
    #[error("has a hole outside the outline or inside another hole (hole {0})")]
    StrayHole(usize),
}

/// The sine below which a corner is only rounding noise on a straight edge.
const STRAIGHT: f64 = 1e-13;

/// The rings without repeated or straight-through points: the outline anticlockwise, then the holes clockwise.
pub(crate) fn valid_rings(rings: Vec<Vec<Point>>) -> Result<Vec<Vec<Point>>, PolygonError> {
    if !rings.iter().flatten().all(|point| point.is_finite()) {
        return Err(PolygonError::NotFinite);
    }
    let mut rings: Vec<Vec<Point>> = rings.into_iter().map(tidy).collect();
    if let Some(index) = rings.iter().position(|ring| is_flat(ring)) {
        return Err(if index == 0 { PolygonError::NoArea } else { PolygonError::EmptyHole(index) });
    }
    for (index, ring) in rings.iter_mut().enumerate() {
        if (signed_area(ring) > 0.0) != (index == 0) {
            ring[1..].reverse();
        }
    }
    // Rounding depends on the direction of an edge, so this judges the rings as they will be written and read again.
    check_layout(&rings)?;
    Ok(rings)
}

fn goes_straight(before: Point, corner: Point, after: Point) -> bool {
    let (into, out) = (corner - before, after - corner);
    into.cross(out).abs() <= STRAIGHT * into.dot(out)
}

fn tidy(ring: Vec<Point>) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::with_capacity(ring.len());
    for point in ring {
        while matches!(kept[..], [.., before, corner] if goes_straight(before, corner, point)) {
            kept.pop();
        }
        if kept.last() != Some(&point) {
            kept.push(point);
        }
    }
    let mut rest = &kept[..];
    while let [first, second, ..] = *rest
        && let [_, .., before, last] = *rest
    {
        if goes_straight(before, last, first) {
            rest = &rest[..rest.len() - 1];
        } else if goes_straight(last, first, second) {
            rest = &rest[1..];
        } else {
            break;
        }
    }
    rest.to_vec()
}

/// Unlike a signed area of zero, this does not mistake a symmetric bow tie for a line.
fn is_flat(ring: &[Point]) -> bool {
    let size = Bounds::around(ring.iter().copied()).diagonal();
    let spans = |edge: Segment| (edge.start - ring[0]).cross(edge.end - ring[0]).abs() > STRAIGHT * size * size;
    ring.len() < 3 || !Segment::around(ring).any(spans)
}

fn check_layout(rings: &[Vec<Point>]) -> Result<(), PolygonError> {
    match first_flaw(rings) {
        None => Ok(()),
        Some(Flaw::Meeting { rings: [first, second], at }) if first == second => Err(PolygonError::CrossesItself(at)),
        Some(Flaw::Meeting { rings: [first, second], at }) => Err(PolygonError::HoleCrosses(first.max(second), at)),
        Some(Flaw::Stray { hole }) => Err(PolygonError::StrayHole(hole)),
    }
}

/// Positive for an anticlockwise ring.
fn signed_area(ring: &[Point]) -> f64 {
    Segment::around(ring).map(|edge| (edge.start - ring[0]).cross(edge.end - ring[0])).sum::<f64>() / 2.0
}
