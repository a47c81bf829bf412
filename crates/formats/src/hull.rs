//! Convex hulls of loose points.

use evenkeel_geometry::Point;
use geo::ConvexHull;

/// Anticlockwise, without its first corner again.
pub(crate) fn convex_hull(points: impl IntoIterator<Item = Point>) -> Vec<Point> {
    let points: geo::LineString = points.into_iter().map(|at| (at.x, at.y)).collect();
    points.convex_hull().exterior().coords().skip(1).map(|at| Point::new(at.x, at.y)).collect()
}
