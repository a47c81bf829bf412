//! Points and boxes, as the search needs them beyond the geometry crate.

use evenkeel_geometry::{Bounds, Point};

/// Towards the rear.
pub(crate) const ALONG: Point = Point::new(1.0, 0.0);
/// Towards the right.
pub(crate) const ACROSS: Point = Point::new(0.0, 1.0);

/// The point of `bounds` nearest to `point`.
#[inline]
pub(crate) fn clamped(bounds: Bounds, point: Point) -> Point {
    Point::new(point.x.min(bounds.max.x).max(bounds.min.x), point.y.min(bounds.max.y).max(bounds.min.y))
}

/// From `bounds` to `point`, by the shortest way.
#[inline]
pub(crate) fn outside(bounds: Bounds, point: Point) -> Point {
    point - clamped(bounds, point)
}

/// The least and the greatest of `direction · point` over the points of `bounds`.
#[inline]
pub(crate) fn projected(bounds: Bounds, direction: Point) -> (f64, f64) {
    let (middle, half) = (direction.dot(bounds.centre()), bounds.size() / 2.0);
    let reach = (direction.x * half.x).abs() + (direction.y * half.y).abs();
    (middle - reach, middle + reach)
}

/// All that `bounds` covers while it moves by `way`.
#[inline]
pub(crate) fn swept(bounds: Bounds, way: Point) -> Bounds {
    bounds.union(bounds.shifted(way))
}

/// The offsets of `moving` from `fixed` at which the two boxes meet.
#[inline]
pub(crate) fn offsets(moving: Bounds, fixed: Bounds) -> Bounds {
    Bounds { min: fixed.min - moving.max, max: fixed.max - moving.min }
}
