//! Cuts a polygon into convex pieces: Hertel and Mehlhorn's merging, on a constrained Delaunay triangulation.

use evenkeel_geometry::{Point, Polygon};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use crate::tuning::moves::MERGE_ORDERS;

/// Convex, anticlockwise rings. Where the triangulation fails, the hull stands in.
pub(super) fn decompose(polygon: &Polygon) -> Vec<Vec<Point>> {
    if polygon.is_convex() {
        return vec![polygon.outline().to_vec()];
    }
    let Some((points, triangles)) = triangulate(polygon) else { return vec![polygon.convex_hull().outline().to_vec()] };
    let mut diagonals: Vec<(usize, usize)> = triangles.iter().flat_map(|ring| sides(ring)).collect();
    diagonals.retain(|(from, to)| from < to);
    diagonals.sort_by(|a, b| points[b.0].distance(points[b.1]).total_cmp(&points[a.0].distance(points[a.1])));
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let attempts = (0..MERGE_ORDERS).map(|_| {
        let pieces = merge(&points, triangles.clone(), &diagonals);
        diagonals.shuffle(&mut random);
        pieces
    });
    let fewest = attempts.min_by_key(Vec::len).unwrap_or_default();
    fewest.iter().map(|ring| ring.iter().map(|&index| points[index]).collect()).collect()
}

fn sides(ring: &[usize]) -> impl Iterator<Item = (usize, usize)> + '_ {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

fn triangulate(polygon: &Polygon) -> Option<(Vec<Point>, Vec<Vec<usize>>)> {
    let mut mesh = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    let mut rings = Vec::new();
    for ring in polygon.rings() {
        let handles = ring.iter().map(|at| mesh.insert(spade::mitigate_underflow(Point2::new(at.x, at.y))).ok());
        rings.push(handles.collect::<Option<Vec<_>>>()?);
    }
    for ring in &rings {
        for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            if from != to && mesh.try_add_constraint(from, to).is_empty() {
                return None;
            }
        }
    }
    let points: Vec<Point> =
        mesh.vertices().map(|vertex| Point::new(vertex.position().x, vertex.position().y)).collect();
    let triangles: Vec<Vec<usize>> = mesh
        .inner_faces()
        .filter(|face| polygon.contains(Point::new(face.center().x, face.center().y)))
        .map(|face| face.vertices().map(|vertex| vertex.fix().index()).to_vec())
        .collect();
    (!triangles.is_empty()).then_some((points, triangles))
}

/// Removes, in order, each diagonal whose two sides make a convex ring.
fn merge(points: &[Point], mut rings: Vec<Vec<usize>>, diagonals: &[(usize, usize)]) -> Vec<Vec<usize>> {
    let mut owners: FxHashMap<(usize, usize), usize> =
        rings.iter().enumerate().flat_map(|(index, ring)| sides(ring).map(move |side| (side, index))).collect();
    let is_convex = |a: usize, b: usize, c: usize| (points[b] - points[a]).cross(points[c] - points[b]) >= 0.0;
    for &(from, to) in diagonals {
        let (Some(&left), Some(&right)) = (owners.get(&(from, to)), owners.get(&(to, from))) else { continue };
        let starting_at = |ring: &[usize], first: usize| -> Vec<usize> {
            ring.iter().copied().cycle().skip_while(|&vertex| vertex != first).take(ring.len()).collect()
        };
        let (mut joined, other) = (starting_at(&rings[left], to), starting_at(&rings[right], from));
        if is_convex(joined[joined.len() - 2], from, other[1]) && is_convex(other[other.len() - 2], to, joined[1]) {
            joined.extend(&other[1..other.len() - 1]);
            owners.extend(sides(&joined).map(|side| (side, left)));
            rings[left] = joined;
            rings[right].clear();
        }
    }
    rings.retain(|ring| !ring.is_empty());
    rings
}
