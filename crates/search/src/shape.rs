//! The search's view of an outline: a few convex pieces that cover it, at each of its angles.

mod decompose;
mod form;
mod piece;
mod pose;
mod simplify;

use evenkeel_geometry::{Point, Polygon, Segment};

pub(crate) use form::{Between, Form, Orientation, nearest_angle, turn_between};
pub(crate) use piece::{Face, FaceBlock, Piece};
pub(crate) use pose::{Pose, Spacing, Template};

/// Convex, anticlockwise rings that together cover `polygon` and little else.
pub(crate) fn convex_cover(polygon: &Polygon) -> Vec<Vec<Point>> {
    decompose::decompose(&simplify::simplify(polygon, simplify::FINE))
}

/// Convex parts that make up exactly `polygon`, each as its faces, in units of `unit`.
pub(crate) fn convex_parts(polygon: &Polygon, unit: f64) -> Vec<Vec<Face>> {
    let face = |edge: Segment| {
        let normal = edge.direction().right_normal();
        normal.is_finite().then(|| Face { normal, offset: normal.dot(edge.start) / unit })
    };
    decompose::decompose(polygon).iter().map(|ring| Segment::around(ring).filter_map(face).collect()).collect()
}

#[cfg(test)]
mod tests;
