//! Finds where rings meet with a sweep line (Shamos and Hoey), so that long, crowded edges cost no more than others.

use geo::kernels::{Kernel, Orientation, RobustKernel};

use crate::point::Point;
use crate::segment::Segment;

/// The slow twin tries every pair of edges, which is quick enough for this many.
const MOST_EDGES_FOR_TWIN: usize = 64;

/// Why rings are not an outline with holes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Flaw {
    /// Two edges that are not neighbours share a point.
    Meeting { rings: [usize; 2], at: Point },
    /// A hole is not in the material.
    Stray { hole: usize },
}

/// An edge of a ring, and the corner at its start.
struct Edge {
    segment: Segment,
    ring: usize,
    /// The index of the edge that ends where this one starts.
    previous: usize,
}

impl Edge {
    /// Whether it points the way of the sweep, so that the material is above it.
    fn is_forward(&self) -> bool {
        let Segment { start, end } = self.segment;
        (start.x, start.y) < (end.x, end.y)
    }

    /// Its ends, in the order of the sweep.
    fn ends(&self) -> [Point; 2] {
        let Segment { start, end } = self.segment;
        if self.is_forward() { [start, end] } else { [end, start] }
    }

    /// Anticlockwise for a point above it.
    fn side(&self, point: Point) -> Orientation {
        let [first, last] = self.ends();
        if point == last {
            // The exact predicate is slowest on a tie, and every edge has this one.
            return Orientation::Collinear;
        }
        RobustKernel::orient2d(first.to_geo(), last.to_geo(), point.to_geo())
    }
}

/// A meeting if there is one, or else a stray hole. The material must be to the left of every edge.
pub(crate) fn first_flaw(rings: &[Vec<Point>]) -> Option<Flaw> {
    let mut edges = Vec::with_capacity(rings.iter().map(Vec::len).sum());
    for (ring, points) in rings.iter().enumerate() {
        let (first, count) = (edges.len(), points.len());
        let edge = |(index, segment)| Edge { segment, ring, previous: first + (index + count - 1) % count };
        edges.extend(Segment::around(points).enumerate().map(edge));
    }
    let flaw = sweep(&edges, rings.len());
    debug_assert!(
        edges.len() > MOST_EDGES_FOR_TWIN || matches!(flaw, Some(Flaw::Meeting { .. })) == any_pair_meets(&edges),
        "the sweep finds {flaw:?} in {rings:?}"
    );
    flaw
}

fn sweep(edges: &[Edge], rings: usize) -> Option<Flaw> {
    // Adding 0 makes one number of 0 and -0.
    let mut corners: Vec<(Point, usize)> = edges.iter().map(|edge| edge.segment.start + Point::ZERO).zip(0..).collect();
    corners.sort_unstable_by(|(a, _), (b, _)| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    if let Some(pair) = corners.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Some(Flaw::Meeting { rings: [edges[pair[0].1].ring, edges[pair[1].1].ring], at: pair[0].0 });
    }

    // The edges that the line cuts, from the bottom up.
    let mut cut: Vec<usize> = Vec::new();
    let (mut is_reached, mut stray) = (vec![false; rings], None);
    for (at, outgoing) in corners {
        let (ring, own) = (edges[outgoing].ring, [edges[outgoing].previous, outgoing]);
        let low = cut.partition_point(|&edge| edges[edge].side(at) == Orientation::CounterClockwise);
        let high = low + cut[low..].iter().take_while(|&&edge| edges[edge].side(at) == Orientation::Collinear).count();
        if let Some(&other) = cut[low..high].iter().find(|edge| !own.contains(edge)) {
            return Some(Flaw::Meeting { rings: [ring, edges[other].ring], at });
        }
        let is_in_material = || low > 0 && edges[cut[low - 1]].is_forward();
        if !std::mem::replace(&mut is_reached[ring], true) && ring > 0 && !is_in_material() {
            stray = stray.or(Some(Flaw::Stray { hole: ring }));
        }

        let starting: &[usize] = match own.map(|edge| edges[edge].ends()[0] == at) {
            [true, true] if edges[own[0]].side(edges[own[1]].ends()[1]) == Orientation::Clockwise => &[own[1], own[0]],
            [true, true] => &own,
            [true, false] => &own[..1],
            [false, true] => &own[1..],
            [false, false] => &[],
        };
        cut.splice(low..high, starting.iter().copied());
        let mut seams = [low, low + starting.len()].into_iter().filter(|&above| above > 0 && above < cut.len());
        if let Some(flaw) = seams.find_map(|above| meeting(edges, cut[above - 1], cut[above])) {
            return Some(flaw);
        }
    }
    stray
}

fn meeting(edges: &[Edge], first: usize, second: usize) -> Option<Flaw> {
    let (a, b) = (&edges[first], &edges[second]);
    if a.previous == second || b.previous == first {
        return None;
    }
    Some(Flaw::Meeting { rings: [a.ring, b.ring], at: a.segment.meeting(b.segment)? })
}

fn any_pair_meets(edges: &[Edge]) -> bool {
    (0..edges.len()).any(|first| (0..first).any(|second| meeting(edges, first, second).is_some()))
}
