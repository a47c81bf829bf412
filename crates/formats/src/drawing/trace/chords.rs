//! Strokes as straight pieces on a lattice.

use evenkeel_geometry::{Bounds, Point, Segment};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::cluster::envelope;
use super::flatten::for_flat_pieces;
use crate::drawing::curve::Curve;
use crate::drawing::overlay::{Lattice, NOISE, Ring};
use crate::drawing::stroke::Stroke;

/// A line, or what stands for a nearly flat piece of a curve.
pub(crate) struct Chord {
    pub segment: Segment,
    /// The control points of the piece, whose hull holds it. A line has none.
    pub controls: Vec<Point>,
    /// The curve is no farther than this from the segment.
    pub sag: f64,
    /// The length of the stroke before it.
    pub along: f64,
}

/// `tolerance` is in the drawing's units. There is none if the stroke is within one step of the lattice.
pub(crate) fn chords(stroke: &Stroke, lattice: Lattice, tolerance: f64) -> Vec<Chord> {
    let (mut chords, mut along) = (Vec::new(), 0.0);
    let mut push = |piece: &Curve| {
        let segment = Segment { start: lattice.snap(piece.start()), end: lattice.snap(piece.end()) };
        let controls: Vec<Point> = piece.points().filter(|_| !piece.is_line()).map(|at| lattice.snap(at)).collect();
        let sag = controls.iter().map(|&at| distance(segment, at)).fold(0.0, f64::max);
        if segment.start != segment.end {
            chords.push(Chord { segment, controls, sag, along });
            along += segment.direction().length();
        }
    };
    let tolerance = tolerance.max(lattice.length(NOISE));
    stroke.curves.iter().for_each(|curve| for_flat_pieces(curve, tolerance, &mut push));
    chords
}

/// The corners of a closed stroke.
pub(crate) fn corners(chords: &[Chord]) -> Ring {
    chords.iter().map(|chord| chord.segment.start).collect()
}

pub(crate) fn distance(segment: Segment, at: Point) -> f64 {
    segment.nearest(at).distance(at)
}

pub(crate) fn middle(segment: Segment) -> Point {
    (segment.start + segment.end) / 2.0
}

/// With `length`, or at most a quarter of it, taken off each end.
pub(crate) fn trimmed(segment: Segment, length: f64) -> Segment {
    let step = segment.direction() * (length / segment.direction().length()).min(0.25);
    Segment { start: segment.start + step, end: segment.end - step }
}

/// Segments that can be found by place, each with a tag.
pub(crate) struct Segments<T>(RTree<GeomWithData<Segment, T>>);

impl<T: Copy> Segments<T> {
    pub(crate) fn new(segments: impl IntoIterator<Item = (Segment, T)>) -> Self {
        Self(RTree::bulk_load(segments.into_iter().map(|(segment, tag)| GeomWithData::new(segment, tag)).collect()))
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = (Segment, T)> {
        self.0.iter().map(|found| (*found.geom(), found.data))
    }

    /// Those whose bounding boxes meet `bounds`.
    pub(crate) fn around(&self, bounds: Bounds) -> impl Iterator<Item = (Segment, T)> {
        self.0.locate_in_envelope_intersecting(envelope(bounds)).map(|found| (*found.geom(), found.data))
    }

    pub(crate) fn within(&self, reach: f64, at: Point) -> impl Iterator<Item = (Segment, T)> {
        self.around(Bounds::around([at]).grown(reach)).filter(move |&(segment, _)| distance(segment, at) <= reach)
    }

    pub(crate) fn meeting(&self, line: Segment) -> impl Iterator<Item = (Point, T)> {
        self.around(line.bounds()).filter_map(move |(segment, tag)| Some((segment.meeting(line)?, tag)))
    }
}
