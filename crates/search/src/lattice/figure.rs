//! An outline at one angle.

use evenkeel_geometry::{Bounds, Point, Polygon, Shape, Transform};

use crate::shape::convex_cover;
use crate::tuning::patterns::MOST_PIECES;

/// Convex rings, each grown by `radius`, that together cover an item.
#[derive(Clone)]
pub(super) struct Cover {
    pub(super) rings: Vec<Vec<Point>>,
    pub(super) radius: f64,
}

impl Cover {
    /// Holes count as solid: no copy fits into its like.
    pub(super) fn new(shape: &Shape) -> Self {
        let Shape::Polygon(polygon) = shape else {
            return Self { rings: vec![vec![shape.centroid()]], radius: shape.bounds().size().x / 2.0 };
        };
        let solid = Polygon::new(polygon.outline().to_vec(), Vec::new()).unwrap_or_else(|_| polygon.convex_hull());
        let rings = convex_cover(&solid);
        Self { rings: if rings.len() <= MOST_PIECES { rings } else { convex_cover(&solid.convex_hull()) }, radius: 0.0 }
    }
}

pub(super) struct Figure {
    /// An index into the stock's sorts.
    pub(super) sort: usize,
    pub(super) rotation: f64,
    pub(super) cover: Cover,
    pub(super) bounds: Bounds,
    pub(super) area: f64,
}

impl Figure {
    pub(super) fn new(sort: usize, shape: &Shape, cover: &Cover, rotation: f64) -> Self {
        let turn = Transform::rotation(rotation);
        let rings = cover.rings.iter().map(|ring| ring.iter().map(|&point| turn.apply(point)).collect()).collect();
        Self { sort, rotation, cover: Cover { rings, ..*cover }, bounds: shape.bounds_after(&turn), area: shape.area() }
    }
}
