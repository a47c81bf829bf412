use std::iter::Sum;
use std::ops::{Add, Sub};

use evenkeel_geometry::Point;

/// A weight and its first moment, which add up where centres of gravity do not.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mass {
    /// The total weight.
    pub weight: f64,
    /// The sum of weight times position.
    pub moment: Point,
}

impl Mass {
    /// `weight`, concentrated at `cg`.
    pub fn at(weight: f64, cg: Point) -> Self {
        Self { weight, moment: cg * weight }
    }

    /// The centre of gravity, unless there is no weight.
    pub fn cg(self) -> Option<Point> {
        (self.weight > 0.0).then(|| self.moment / self.weight)
    }
}

impl Add for Mass {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { weight: self.weight + other.weight, moment: self.moment + other.moment }
    }
}

impl Sub for Mass {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { weight: self.weight - other.weight, moment: self.moment - other.moment }
    }
}

impl Sum for Mass {
    fn sum<I: Iterator<Item = Self>>(masses: I) -> Self {
        masses.fold(Self::default(), Add::add)
    }
}
