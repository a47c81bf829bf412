//! All the floor that some lines enclose.

use evenkeel_geometry::{Bounds, Point, Segment};

use super::chords::Segments;
use super::faces::walks;
use crate::drawing::overlay::{NOISE, Ring, area, union};

/// Anticlockwise rings on a lattice, which do not overlap.
pub(crate) struct Silhouettes {
    pub rings: Vec<Ring>,
    /// Each with the index of its ring.
    pub edges: Segments<usize>,
    bounds: Bounds,
}

impl Silhouettes {
    /// The outlines of what `lines` enclose.
    pub(crate) fn outlines(lines: impl IntoIterator<Item = Segment>) -> Vec<Ring> {
        let outsides: Vec<Ring> = walks(lines).into_iter().filter(|ring| area(ring) < 0.0).collect();
        union(&outsides).into_iter().filter_map(|patch| patch.into_iter().next()).collect()
    }

    pub(crate) fn new(rings: Vec<Ring>) -> Self {
        let edges = rings.iter().enumerate().flat_map(|(index, ring)| Segment::around(ring).map(move |at| (at, index)));
        Self { edges: Segments::new(edges), bounds: Bounds::around(rings.iter().flatten().copied()), rings }
    }

    /// The ring that the point is in or on.
    pub(crate) fn ring_at(&self, at: Point) -> Option<usize> {
        self.edges.within(NOISE, at).map(|(_, ring)| ring).next().or_else(|| self.ring_around(at))
    }

    pub(crate) fn is_inside(&self, at: Point) -> bool {
        self.edges.within(NOISE, at).next().is_none() && self.ring_around(at).is_some()
    }

    /// A ray to the right leaves a ring by an edge that rises. It is lengthened until it meets an edge.
    fn ring_around(&self, at: Point) -> Option<usize> {
        if !self.bounds.meets(Bounds::around([at])) {
            return None;
        }
        // Half a step up, it passes through no vertex.
        let y = at.y.floor() + 0.5;
        [1.0 / 256.0, 1.0 / 16.0, 1.0]
            .into_iter()
            .find_map(|share| {
                let far = at.x + share * self.bounds.size().x;
                let near = self.edges.around(Bounds::around([Point::new(at.x, y), Point::new(far, y)]));
                let crossing = |(edge, ring): (Segment, usize)| {
                    let step = edge.direction();
                    (edge.start.x + step.x * ((y - edge.start.y) / step.y), (step.y > 0.0).then_some(ring))
                };
                near.map(crossing).filter(|(x, _)| (at.x..=far).contains(x)).min_by(|a, b| a.0.total_cmp(&b.0))
            })?
            .1
    }
}
