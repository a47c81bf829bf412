use geo::line_intersection::{LineIntersection, line_intersection};
use rstar::{AABB, RTreeObject};

use crate::bounds::Bounds;
use crate::point::Point;

/// A straight edge. Its ends may coincide.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    /// Where it begins.
    pub start: Point,
    /// Where it ends.
    pub end: Point,
}

impl Segment {
    /// The edges of a ring whose first point is not repeated.
    pub fn around(ring: &[Point]) -> impl Iterator<Item = Self> + '_ {
        ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&start, &end)| Self { start, end })
    }

    /// From the start to the end.
    pub fn direction(self) -> Point {
        self.end - self.start
    }

    /// The least box around it.
    #[inline]
    pub fn bounds(self) -> Bounds {
        Bounds { min: self.start, max: self.start }.union(Bounds { min: self.end, max: self.end })
    }

    /// The point of the segment nearest to `point`.
    pub fn nearest(self, point: Point) -> Point {
        let along = self.direction();
        let share = (point - self.start).dot(along) / along.dot(along);
        if share > 0.0 { self.start + along * share.min(1.0) } else { self.start }
    }

    /// A point that both segments hold, decided with exact predicates.
    pub fn meeting(self, other: Self) -> Option<Point> {
        let line = |segment: Self| geo::Line::new(segment.start.to_geo(), segment.end.to_geo());
        let at = match line_intersection(line(self), line(other))? {
            LineIntersection::SinglePoint { intersection, .. } => intersection,
            LineIntersection::Collinear { intersection } => intersection.start,
        };
        Some(Point::new(at.x, at.y))
    }

    /// The least distance between the segments.
    pub fn distance(self, other: Self) -> f64 {
        if self.meeting(other).is_some() {
            return 0.0;
        }
        [(self, other.start), (self, other.end), (other, self.start), (other, self.end)]
            .into_iter()
            .map(|(segment, point)| segment.nearest(point).distance(point))
            .fold(f64::INFINITY, f64::min)
    }

    /// How far `point` goes along the unit vector `direction` until it is within `reach` of this edge, if ever.
    pub(crate) fn way_from(self, point: Point, direction: Point, reach: f64) -> Option<f64> {
        let seen = |at: Point| Point::new((at - point).dot(direction), direction.cross(at - point));
        let (start, end) = (seen(self.start), seen(self.end));
        let ends = [start, end].map(|at| at.x - (reach * reach - at.y * at.y).sqrt());
        let aside = if start == end { Point::ZERO } else { (end - start).right_normal() * reach };
        let sides = [aside, -aside].map(|offset| match (start.y + offset.y) / (start.y - end.y) {
            share @ 0.0..=1.0 => start.x + offset.x + (end.x - start.x) * share,
            _ => f64::NAN,
        });
        // What is missed is NaN, which is not ahead.
        ends.into_iter().chain(sides).filter(|&way| way >= 0.0).reduce(f64::min)
    }

    /// Whether a ray from `point` towards +x crosses this edge, with shared vertices counted once.
    pub(crate) fn crosses_ray_from(self, point: Point) -> bool {
        let rises = self.end.y > point.y;
        (self.start.y > point.y) != rises && (self.direction().cross(point - self.start) > 0.0) == rises
    }
}

impl RTreeObject for Segment {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        self.bounds().envelope()
    }
}
