//! Cuts what a block or a viewport shows to its boundary.

use evenkeel_geometry::{Bounds, Point, Segment};

use super::curve::Curve;
use super::overlay::{Lattice, NOISE, Ring, anticlockwise, cut, intersection, tidied, union};
use super::sketch::{Manner, Sketch};
use super::stroke::{Stroke, extent};
use super::trace::chords::{Segments, chords};
use super::trace::cluster::clusters;
use super::trace::footprint::Tracer;
use super::trace::join;
use super::trace::silhouette::Silhouettes;
use crate::error::Result;

/// How closely a line that is cut is followed, as a share of its size.
const FLATNESS: f64 = 1e-5;

/// Keeps what is within `boundary` of the sketch's strokes from `first` on.
/// Whatever the boundary cuts becomes the painted area of its footprint that is left.
pub(super) fn clip(sketch: &mut Sketch, first: usize, boundary: &[Point]) -> Result<()> {
    let all = extent(&sketch.strokes[first..]).union(Bounds::around(boundary.iter().copied()));
    if sketch.strokes.len() == first || !boundary.iter().all(|at| at.is_finite()) || !all.diagonal().is_finite() {
        return Ok(());
    }
    let lattice = Lattice::over(all);
    let window = union(&lattice.snap_rings(&[anticlockwise(boundary.to_vec())])).concat();
    let inside = Silhouettes::new(window.clone());
    // `None` if the boundary passes through the box.
    let is_shown = |bounds: Bounds| {
        let bounds = Bounds { min: lattice.snap(bounds.min), max: lattice.snap(bounds.max) };
        (!passes_through(&inside.edges, bounds)).then(|| inside.ring_at(bounds.centre()).is_some())
    };
    if is_shown(extent(&sketch.strokes[first..])) == Some(true) {
        return Ok(());
    }
    let strokes = sketch.strokes.split_off(first);
    for cluster in clusters(&strokes.iter().collect::<Vec<_>>()) {
        match is_shown(extent(cluster.iter().copied())) {
            Some(true) => sketch.strokes.extend(cluster.into_iter().cloned()),
            Some(false) => cluster.iter().for_each(|_| sketch.ignore("clipped away")),
            None => add_cut(sketch, &cluster, lattice, &window)?,
        }
    }
    Ok(())
}

fn passes_through(edges: &Segments<usize>, bounds: Bounds) -> bool {
    let margin = |side: f64| (2.0 * NOISE).min(side / 2.0);
    let margin = Point::new(margin(bounds.size().x), margin(bounds.size().y));
    let inner = Bounds { min: bounds.min + margin, max: bounds.max - margin };
    let corners = inner.corners();
    let crosses = |edge: Segment| Segment::around(&corners).any(|side| side.meeting(edge).is_some());
    edges.around(inner).any(|(edge, _)| inner.meets(Bounds::around([edge.start])) || crosses(edge))
}

fn add_cut(sketch: &mut Sketch, cluster: &[&Stroke], lattice: Lattice, window: &[Ring]) -> Result<()> {
    let strokes = join::contours(cluster.iter().copied().cloned().collect()).strokes;
    let tracer = Tracer { is_silhouette: false, convert: &|at| at };
    let traced = tracer.trace(&strokes.iter().collect::<Vec<_>>())?;
    for footprint in &traced.footprints {
        let rings = lattice.snap_rings(&footprint.rings);
        for patch in intersection(&rings, window) {
            let patch: Vec<Ring> = patch.iter().map(|ring| tidied(ring)).collect();
            sketch.add_patch(lattice.restore_rings(&patch), &footprint.stroke.origin)?;
        }
    }
    // Loose lines may yet meet others, or show a gap.
    for stroke in strokes.iter().filter(|stroke| !stroke.is_closed) {
        let lines = chords(stroke, lattice, FLATNESS * stroke.bounds().diagonal());
        let manner = Manner { ink: stroke.ink, pen: None, origin: &stroke.origin, not_cargo: None };
        for line in cut(lines.iter().map(|chord| chord.segment), window, true) {
            sketch.add((vec![Curve::line(lattice.restore(line.start), lattice.restore(line.end))], false), &manner)?;
        }
    }
    Ok(())
}
