use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::bounds::Bounds;
use crate::point::Point;
use crate::segment::Segment;

/// Edges that follow each other lie close together, so they share a box, and the tree is that much quicker to build.
const EDGES_IN_A_RUN: usize = 8;

/// The edges of some rings, to be found by where they lie.
#[derive(Clone, Debug)]
pub(crate) struct EdgeIndex {
    edges: Vec<Segment>,
    /// The box of each run of edges, with its start and its end in `edges`.
    runs: RTree<GeomWithData<Rectangle<[f64; 2]>, [usize; 2]>>,
}

impl EdgeIndex {
    pub(crate) fn new(rings: &[Vec<Point>]) -> Self {
        let (mut edges, mut runs) = (Vec::with_capacity(rings.iter().map(Vec::len).sum()), Vec::new());
        for ring in rings {
            let first = edges.len();
            edges.extend(Segment::around(ring));
            for start in (first..edges.len()).step_by(EDGES_IN_A_RUN) {
                let end = edges.len().min(start + EDGES_IN_A_RUN);
                let bounds =
                    Bounds::around(edges[start..end].iter().map(|edge| edge.start).chain([edges[end - 1].end]));
                runs.push(GeomWithData::new(Rectangle::from_aabb(bounds.envelope()), [start, end]));
            }
        }
        Self { edges, runs: RTree::bulk_load(runs) }
    }

    /// The edges whose boxes meet `window`, in no order.
    pub(crate) fn meeting(&self, window: Bounds) -> impl Iterator<Item = Segment> {
        let runs = self.runs.locate_in_envelope_intersecting(window.envelope());
        runs.flat_map(|run| &self.edges[run.data[0]..run.data[1]])
            .copied()
            .filter(move |edge| edge.bounds().meets(window))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_edges_that_a_scan_finds() {
        let ring = |count: u32| -> Vec<Point> {
            (0..count).map(|step| Point::new(f64::from(step * 7 % 23), f64::from((step + count) % 19))).collect()
        };
        let rings = [1, 3, 8, 9, 16, 100].map(ring);
        let index = EdgeIndex::new(&rings);
        for (corner, reach) in ring(60).into_iter().zip([0.0, 0.5, 3.0].into_iter().cycle()) {
            let window = Bounds::around([corner]).grown(reach);
            let all = rings.iter().flat_map(|ring| Segment::around(ring));
            let scanned: Vec<Segment> = all.filter(|edge| edge.bounds().meets(window)).collect();
            let found: Vec<Segment> = index.meeting(window).collect();
            assert!(found.len() == scanned.len() && scanned.iter().all(|edge| found.contains(edge)), "{window:?}");
        }
    }
}
