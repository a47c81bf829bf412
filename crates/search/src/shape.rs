//! The search's view of an outline: a few convex pieces that cover it, at each of its angles.

mod decompose;
mod form;
mod piece;
mod pose;
mod simplify;

use evenkeel_geometry::{Point, Polygon};

pub(crate) use form::{Form, likeness};
pub(crate) use piece::{Face, FaceBlock};
pub(crate) use pose::{Pose, Spacing, Template};

/// Convex, anticlockwise rings that together cover `polygon` and little else.
pub(crate) fn convex_cover(polygon: &Polygon) -> Vec<Vec<Point>> {
    decompose::decompose(&simplify::simplify(polygon, simplify::FINE))
}

#[cfg(test)]
mod tests;
