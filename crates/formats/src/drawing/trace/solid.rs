//! The polygons of a figure that is not clean contours.

use std::collections::HashSet;

use evenkeel_geometry::{Bounds, Point, Segment};

use super::bulge::bulges;
use super::chords::{Chord, corners, middle};
use super::paint;
use super::tangle::{Figure, Tangle};
use crate::drawing::overlay::{NOISE, Patch, Ring, anticlockwise, area, difference, perimeter, tidied, union, whole};

/// Half the side of the square that joins two parts which meet in a point, as a share of the widest gap.
const JOINT: f64 = 0.005;

pub(super) struct Solid {
    /// In the drawing's units, each with the stroke that has the most of its outline.
    pub patches: Vec<(Patch, usize)>,
    /// The share of its area that may be beyond its curves.
    pub excess: f64,
}

/// `contours` is the material of the figure's lines, if they are clean. Without it there are no holes.
pub(super) fn solid(tangle: &Tangle<'_>, figure: &Figure, contours: Option<&[Patch]>) -> Solid {
    let mut rings: Vec<Ring> = figure.rings.iter().map(|&ring| tangle.silhouettes.rings[ring].clone()).collect();
    let chords = |stroke: &usize| &tangle.chords[*stroke];
    if let Some(contours) = contours {
        // A hole is one in a single shape, as far as no other covers it.
        let mut material = paint::shapes(figure.strokes.iter().map(|at| (tangle.strokes[*at], corners(chords(at)))));
        material.extend(contours.iter().map(|patch| tangle.lattice.snap_rings(patch)));
        let holes: Vec<Ring> = material.iter().flat_map(|patch| &patch[1..]).cloned().map(anticlockwise).collect();
        if !holes.is_empty() {
            rings = difference(&rings, &difference(&holes, &material.concat()).concat()).concat();
        }
    }
    let curved: Vec<&Chord> = figure.strokes.iter().flat_map(chords).filter(|chord| chord.sag > 0.0).collect();
    let bulges = bulges(&rings, &curved);
    let total = |rings: &[Ring]| rings.iter().map(|ring| area(ring)).sum::<f64>();
    let excess = total(&bulges) / total(&rings) / 2.0;

    let square = |around: Bounds| around.grown((JOINT * tangle.gap).max(4.0 * NOISE)).corners().to_vec();
    rings.extend(bulges.into_iter().chain(figure.joints.iter().map(|joint| square(joint.bounds()))));
    let mut patches = without_slivers(union(&rings), tangle.gap);
    let mut seen = HashSet::new();
    let pinches: Vec<Point> =
        patches.iter().flatten().flatten().copied().filter(|&at| !seen.insert(whole(at))).collect();
    if !pinches.is_empty() {
        let joints = pinches.into_iter().map(|at| square(Bounds::around([at])));
        patches = without_slivers(union(&patches.into_iter().flatten().chain(joints).collect::<Vec<_>>()), tangle.gap);
    }
    let finished = |patch: Patch| {
        let stroke = main_stroke(tangle, &patch[0]).unwrap_or(figure.strokes[0]);
        let rings: Vec<Ring> = patch.iter().map(|ring| from_lowest(tidied(ring))).collect();
        (tangle.lattice.restore_rings(&rings), stroke)
    };
    Solid { patches: patches.into_iter().map(finished).collect(), excess }
}

/// Nothing could stand in a hole as narrow as a gap.
fn without_slivers(mut patches: Vec<Patch>, gap: f64) -> Vec<Patch> {
    patches.retain(|patch| area(&patch[0]) > NOISE * perimeter(&patch[0]));
    patches
        .iter_mut()
        .for_each(|patch| patch.retain(|ring| area(ring) > 0.0 || -area(ring) > perimeter(ring) * gap / 4.0));
    patches
}

fn from_lowest(mut ring: Ring) -> Ring {
    let lowest = (0..ring.len()).min_by_key(|&index| whole(ring[index])).unwrap_or(0);
    ring.rotate_left(lowest);
    ring
}

fn main_stroke(tangle: &Tangle<'_>, outline: &[Point]) -> Option<usize> {
    let along = |edge: Segment| {
        let near = tangle.index.within(tangle.gap / 4.0, middle(edge));
        Some((near.map(|(_, (stroke, _))| stroke).min()?, edge.direction().length()))
    };
    let mut lengths: Vec<(usize, f64)> = Segment::around(outline).filter_map(along).collect();
    lengths.sort_by_key(|&(stroke, _)| stroke);
    let sums = lengths.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|each| each.1).sum::<f64>()));
    sums.rev().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(stroke, _)| stroke)
}
