//! Sorts strokes into sets that cannot touch or enclose each other, so that each is worked on at its own scale.

use evenkeel_geometry::Bounds;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::drawing::stroke::{Stroke, extent, holds};

/// The widest gap that is closed, as a share of a cluster's size.
pub(crate) const WIDEST_GAP: f64 = 2e-3;
/// Many small things together are measured by the largest of them, times this.
const MOST_SPREAD: f64 = 20.0;

pub(crate) fn envelope(bounds: Bounds) -> AABB<[f64; 2]> {
    AABB::from_corners(bounds.min.into(), bounds.max.into())
}

/// The length to which the tolerances of some strokes refer.
pub(crate) fn size(strokes: &[&Stroke]) -> f64 {
    let longest = strokes.iter().map(|stroke| stroke.bounds().diagonal()).fold(0.0, f64::max);
    extent(strokes.iter().copied()).diagonal().min(MOST_SPREAD * longest)
}

struct Cluster {
    members: Vec<usize>,
    bounds: Bounds,
    longest: f64,
}

/// Sets whose bounding boxes are apart, each in the order of `strokes`.
pub(crate) fn clusters<'a>(strokes: &[&'a Stroke]) -> Vec<Vec<&'a Stroke>> {
    let boxes: Vec<Bounds> = strokes.iter().map(|stroke| stroke.bounds()).collect();
    let mut largest_first: Vec<usize> = (0..strokes.len()).collect();
    largest_first.sort_by(|&a, &b| boxes[b].diagonal().total_cmp(&boxes[a].diagonal()));
    let mut tree = RTree::<GeomWithData<Rectangle<[f64; 2]>, usize>>::new();
    let mut found: Vec<Cluster> = Vec::new();
    let reach =
        |of: &Cluster| envelope(of.bounds.grown(WIDEST_GAP * of.bounds.diagonal().min(MOST_SPREAD * of.longest)));
    for index in largest_first {
        let near = tree.locate_in_envelope_intersecting(envelope(boxes[index])).next();
        if let Some(around) = near.filter(|near| holds(found[near.data].bounds, boxes[index])) {
            found[around.data].members.push(index);
            continue;
        }
        let mut cluster = Cluster { members: vec![index], bounds: boxes[index], longest: boxes[index].diagonal() };
        while let Some(&near) = { tree.locate_in_envelope_intersecting(reach(&cluster)).next() } {
            tree.remove(&near);
            let other = &mut found[near.data];
            if other.members.len() > cluster.members.len() {
                std::mem::swap(&mut other.members, &mut cluster.members);
            }
            cluster.members.extend(std::mem::take(&mut other.members));
            (cluster.bounds, cluster.longest) =
                (cluster.bounds.union(other.bounds), cluster.longest.max(other.longest));
        }
        tree.insert(GeomWithData::new(Rectangle::from_aabb(reach(&cluster)), found.len()));
        found.push(cluster);
    }
    let in_order = |mut cluster: Cluster| {
        cluster.members.sort_unstable();
        cluster.members.into_iter().map(|index| strokes[index]).collect()
    };
    found.into_iter().filter(|cluster| !cluster.members.is_empty()).map(in_order).collect()
}
