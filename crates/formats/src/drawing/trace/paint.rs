//! The floor that filled shapes cover.

use std::collections::BTreeMap;

use super::chords::{chords, corners};
use crate::drawing::overlay::{Lattice, NOISE, Patch, Ring, area, difference, even_odd, perimeter, union};
use crate::drawing::stroke::{Stroke, extent};

/// How closely paint is followed to see whether it is covered, as a share of each contour's size.
const FLATNESS: f64 = 5e-5;

/// The area of each filled shape, from the corners of its contours on a lattice.
pub(super) fn shapes<'a>(contours: impl IntoIterator<Item = (&'a Stroke, Ring)>) -> Vec<Patch> {
    let mut by_shape: BTreeMap<(usize, bool), Vec<Ring>> = BTreeMap::new();
    for (paint, ring) in contours.into_iter().filter_map(|(stroke, ring)| Some((stroke.paint()?, ring))) {
        by_shape.entry((paint.shape, paint.is_even_odd)).or_default().push(ring);
    }
    let fill = |((_, is_even_odd), rings): (_, Vec<Ring>)| if is_even_odd { even_odd(&rings) } else { union(&rings) };
    by_shape.into_iter().flat_map(fill).collect()
}

/// Whether the rings, which have their material on the left, hold all the paint among `strokes`.
pub(super) fn is_covered(strokes: &[&Stroke], rings: &[Ring]) -> bool {
    let (lattice, mut sag) = (Lattice::over(extent(strokes.iter().copied())), 0.0_f64);
    let painted = shapes(strokes.iter().filter(|stroke| stroke.paint().is_some()).map(|&stroke| {
        let chords = chords(stroke, lattice, FLATNESS * stroke.bounds().diagonal());
        sag = chords.iter().map(|chord| chord.sag).fold(sag, f64::max);
        (stroke, corners(&chords))
    }));
    let is_sliver =
        |patch: &Patch| patch.iter().map(|ring| area(ring) - (NOISE + sag / 2.0) * perimeter(ring)).sum::<f64>() <= 0.0;
    difference(&painted.concat(), &lattice.snap_rings(rings)).iter().all(is_sliver)
}
