//! Moves every side of an outline by one distance.

use evenkeel_geometry::{Point, Polygon, Segment};

/// The outline with its sides moved out by `distance`, or in if that is negative, and its corners still sharp.
/// `None` if a side vanishes, or the outline comes to meet itself.
pub(super) fn mitred(polygon: &Polygon, distance: f64) -> Option<Polygon> {
    let sides: Vec<Segment> = Segment::around(polygon.outline()).collect();
    let normal = |side: &Segment| side.direction().right_normal();
    let corner = |(before, side): (&Segment, &Segment)| {
        let (first, second) = (normal(before), normal(side));
        side.start + (first + second) * (distance / (1.0 + first.dot(second)))
    };
    let ring: Vec<Point> = sides.iter().cycle().skip(sides.len() - 1).zip(&sides).map(corner).collect();
    let keeps_its_way = |(moved, side): (Segment, &Segment)| moved.direction().dot(side.direction()) > 0.0;
    let is_whole = Segment::around(&ring).zip(&sides).all(keeps_its_way);
    is_whole.then(|| Polygon::new(ring, Vec::new()).ok())?
}
