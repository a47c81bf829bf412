//! What the readers make of a drawing: runs of curves, each drawn as a line or bounding some paint.

use std::rc::Rc;

use evenkeel_geometry::{Bounds, Point, Segment};

use super::curve::{Curve, bounds};
use crate::error::Place;

/// Curves that follow one another: at least one.
#[derive(Clone, Debug)]
pub(crate) struct Stroke {
    pub curves: Vec<Curve>,
    pub is_closed: bool,
    pub ink: Ink,
    pub origin: Origin,
    /// Its position in the drawing's order.
    pub rank: usize,
}

/// How a stroke is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ink {
    Line,
    /// A line in dashes and dots. If it is straight and part of no contour, it bounds nothing.
    Axis,
    /// A line with an arrowhead at each end.
    Arrows,
    /// One of the contours of a filled shape.
    Paint(Paint),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Paint {
    /// The contours of one shape share this number.
    pub shape: usize,
    /// The fill rule, which is otherwise non-zero.
    pub is_even_odd: bool,
    /// It has the colour of paper.
    pub is_pale: bool,
}

/// Where a stroke comes from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub name: Option<Rc<str>>,
    /// Tells each use of a block from every other, at any depth.
    pub instance: usize,
    /// The outermost named block that it is in.
    pub copy: Option<BlockCopy>,
    pub frame_hint: FrameHint,
    /// It is drawn as hidden edges and pitch circles are.
    pub is_dashed: bool,
    pub place: Place,
}

/// Copies of one block may touch and still be separate items.
#[derive(Clone, Debug)]
pub(crate) struct BlockCopy {
    /// The block, and whether it is mirrored: mirrored halves make one thing.
    pub of: (Rc<str>, bool),
    pub number: usize,
}

/// Whether the name of a stroke's layer, block or group says that it is the frame of a sheet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FrameHint {
    #[default]
    None,
    /// Machines have frames too.
    Possible,
    Likely,
}

impl Stroke {
    pub(crate) fn bounds(&self) -> Bounds {
        bounds(&self.curves)
    }

    pub(crate) fn start(&self) -> Point {
        self.curves[0].start()
    }

    pub(crate) fn end(&self) -> Point {
        self.curves[self.curves.len() - 1].end()
    }

    pub(crate) fn paint(&self) -> Option<Paint> {
        if let Ink::Paint(paint) = self.ink { Some(paint) } else { None }
    }

    /// The stroke, if it is one straight line.
    pub(crate) fn as_line(&self) -> Option<Segment> {
        matches!(&self.curves[..], [only] if only.is_line()).then(|| Segment { start: self.start(), end: self.end() })
    }

    pub(crate) fn is_axis(&self) -> bool {
        self.ink == Ink::Axis && self.as_line().is_some()
    }

    /// Whether it goes round its own bounding box.
    pub(crate) fn is_rectangle(&self) -> bool {
        let extent = self.bounds();
        let swept: f64 =
            self.curves.iter().map(|side| (side.start() - extent.min).cross(side.end() - extent.min)).sum();
        let is_straight = self.curves.iter().all(Curve::is_line);
        self.is_closed && is_straight && swept.abs() > 1.998 * extent.size().x * extent.size().y
    }
}

pub(crate) fn extent<'a>(strokes: impl IntoIterator<Item = &'a Stroke>) -> Bounds {
    Bounds::around(strokes.into_iter().flat_map(|stroke| &stroke.curves).flat_map(Curve::points))
}

pub(crate) fn holds(outer: Bounds, inner: Bounds) -> bool {
    outer.union(inner) == outer
}
