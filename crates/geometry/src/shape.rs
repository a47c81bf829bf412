use std::f64::consts::PI;

use crate::bounds::Bounds;
use crate::point::Point;
use crate::polygon::Polygon;
use crate::transform::Transform;

/// An item's footprint. Circles stay exact, so that drums can touch.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// An outline, perhaps with holes.
    Polygon(Polygon),
    /// A disc.
    Circle {
        /// Its middle.
        centre: Point,
        /// Half its diameter.
        radius: f64,
    },
}

impl Shape {
    /// The circle around (0, 0).
    pub fn circle(diameter: f64) -> Self {
        Self::Circle { centre: Point::ZERO, radius: diameter / 2.0 }
    }

    /// The area, less any holes.
    pub fn area(&self) -> f64 {
        match self {
            Self::Polygon(polygon) => polygon.area(),
            Self::Circle { radius, .. } => PI * radius * radius,
        }
    }

    /// The centre of the area.
    pub fn centroid(&self) -> Point {
        match self {
            Self::Polygon(polygon) => polygon.centroid(),
            Self::Circle { centre, .. } => *centre,
        }
    }

    /// The least box around it.
    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Polygon(polygon) => polygon.bounds(),
            Self::Circle { centre, radius } => Bounds::around([*centre]).grown(*radius),
        }
    }

    /// The least box around it once turned and moved.
    pub fn bounds_after(&self, transform: &Transform) -> Bounds {
        match self {
            Self::Polygon(polygon) => Bounds::around(polygon.outline().iter().map(|&at| transform.apply(at))),
            Self::Circle { .. } => self.transformed(transform).bounds(),
        }
    }

    /// Turned and moved.
    pub fn transformed(&self, transform: &Transform) -> Self {
        match self {
            Self::Polygon(polygon) => Self::Polygon(polygon.transformed(transform)),
            Self::Circle { centre, radius } => Self::Circle { centre: transform.apply(*centre), radius: *radius },
        }
    }
}

impl From<Polygon> for Shape {
    fn from(polygon: Polygon) -> Self {
        Self::Polygon(polygon)
    }
}
