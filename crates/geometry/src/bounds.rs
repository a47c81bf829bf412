use rstar::AABB;

use crate::point::Point;

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The low corner.
    pub min: Point,
    /// The high corner.
    pub max: Point,
}

impl Bounds {
    /// The least box around `points`. With no points it is inside out, and meets nothing.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let far = Point::new(f64::INFINITY, f64::INFINITY);
        points.into_iter().fold(Self { min: far, max: -far }, |all, point| all.union(Self { min: point, max: point }))
    }

    /// The least box around both.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            min: Point::new(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: Point::new(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    /// The extent along x and y.
    #[inline]
    pub fn size(self) -> Point {
        self.max - self.min
    }

    /// The middle.
    #[inline]
    pub fn centre(self) -> Point {
        (self.min + self.max) / 2.0
    }

    /// The distance between opposite corners.
    pub fn diagonal(self) -> f64 {
        self.size().length()
    }

    /// With every side moved out by `distance`, or in if that is negative.
    #[inline]
    pub fn grown(self, distance: f64) -> Self {
        let step = Point::new(distance, distance);
        Self { min: self.min - step, max: self.max + step }
    }

    /// Moved by `offset`.
    #[inline]
    pub fn shifted(self, offset: Point) -> Self {
        Self { min: self.min + offset, max: self.max + offset }
    }

    /// Whether the boxes overlap or touch.
    #[inline]
    pub fn meets(self, other: Self) -> bool {
        (self.min.x <= other.max.x)
            & (other.min.x <= self.max.x)
            & (self.min.y <= other.max.y)
            & (other.min.y <= self.max.y)
    }

    /// The corners, anticlockwise from the low one.
    pub fn corners(self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }

    pub(crate) fn envelope(self) -> AABB<[f64; 2]> {
        AABB::from_corners(self.min.into(), self.max.into())
    }
}
