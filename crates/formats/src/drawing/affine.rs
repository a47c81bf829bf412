//! Maps that may also scale, shear and mirror, as those of blocks and groups do.

use evenkeel_geometry::{Point, Transform};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Affine {
    /// What a step along x becomes.
    pub x: Point,
    /// What a step along y becomes.
    pub y: Point,
    pub offset: Point,
}

impl Affine {
    pub(crate) const IDENTITY: Self = Self::scale(1.0, 1.0);

    pub(crate) const fn scale(x: f64, y: f64) -> Self {
        Self { x: Point::new(x, 0.0), y: Point::new(0.0, y), offset: Point::ZERO }
    }

    pub(crate) fn shift(offset: Point) -> Self {
        Self { offset, ..Self::IDENTITY }
    }

    pub(crate) fn turn(degrees: f64) -> Self {
        let x = direction(degrees);
        Self { x, y: Point::new(-x.y, x.x), offset: Point::ZERO }
    }

    /// `self`, and then `outer`.
    pub(crate) fn then(self, outer: Self) -> Self {
        let linear = Self { offset: Point::ZERO, ..outer };
        Self { x: linear.apply(self.x), y: linear.apply(self.y), offset: outer.apply(self.offset) }
    }

    pub(crate) fn is_mirrored(&self) -> bool {
        self.x.cross(self.y) < 0.0
    }

    pub(crate) fn inverse(self) -> Option<Self> {
        let area = Some(self.x.cross(self.y)).filter(|area| area.is_normal())?;
        let (x, y) = (Point::new(self.y.y, -self.x.y) / area, Point::new(-self.y.x, self.x.x) / area);
        Some(Self::shift(-self.offset).then(Self { x, y, offset: Point::ZERO }))
    }

    pub(crate) fn apply(&self, point: Point) -> Point {
        self.x * point.x + self.y * point.y + self.offset
    }
}

/// The unit vector at this angle, exact at the quarter turns.
pub(crate) fn direction(degrees: f64) -> Point {
    Transform::rotation(degrees).apply(Point::new(1.0, 0.0))
}
