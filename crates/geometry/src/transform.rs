use crate::point::Point;

/// A turn about the origin, then a move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    cos: f64,
    sin: f64,
    offset: Point,
}

impl Transform {
    /// Turns by `degrees`, then moves by `offset`. Quarter turns are exact, and others the same on every machine.
    pub fn new(degrees: f64, offset: Point) -> Self {
        let (sin, cos) = match degrees.rem_euclid(360.0) {
            0.0 | 360.0 => (0.0, 1.0),
            90.0 => (1.0, 0.0),
            180.0 => (0.0, -1.0),
            270.0 => (-1.0, 0.0),
            other => libm::sincos(other.to_radians()),
        };
        Self { cos, sin, offset }
    }

    /// Only turns.
    pub fn rotation(degrees: f64) -> Self {
        Self::new(degrees, Point::ZERO)
    }

    /// Only moves.
    pub fn translation(offset: Point) -> Self {
        Self::new(0.0, offset)
    }

    /// Where `point` ends up.
    #[inline]
    pub fn apply(&self, point: Point) -> Point {
        Point::new(point.x * self.cos - point.y * self.sin, point.x * self.sin + point.y * self.cos) + self.offset
    }
}
