//! A line that is drawn very wide is a beam or a ring, and paints floor.

use evenkeel_geometry::{Point, Segment};

use super::overlay::{Lattice, Patch, Ring, tidied, union};
use super::sketch::{Pen, Sketch};
use super::stroke::{Stroke, extent};
use super::trace::chords::chords;
use crate::error::Result;
use crate::hull::convex_hull;
use crate::limits::JOB_VERTICES;

/// How closely a curve is followed, as a share of the line's width.
const FLATNESS: f64 = 2e-3;
/// A corner reaches at most so many half widths from its vertex.
const LONGEST_MITRE: f64 = 4.0;

/// Adds the paint of each wide line.
pub(super) fn widen(sketch: &mut Sketch) -> Result<()> {
    let size = extent(&sketch.strokes).diagonal();
    let pens = std::mem::take(&mut sketch.pens);
    for index in 0..sketch.strokes.len() {
        let stroke = &sketch.strokes[index];
        if let Some(&pen) = pens.get(&stroke.rank).filter(|pen| pen.width > pen.hairline * size && pen.width < 1e30) {
            let origin = stroke.origin.clone();
            let patches = painted(stroke, pen).map_err(|cause| origin.place.error(cause))?;
            patches.into_iter().try_for_each(|patch| sketch.add_patch(patch, &origin))?;
            sketch.notes.insert("lines that are drawn very wide count with their width");
        }
    }
    Ok(())
}

fn painted(stroke: &Stroke, pen: Pen) -> Result<Vec<Patch>, String> {
    let lattice = Lattice::over(stroke.bounds().grown(LONGEST_MITRE * pen.width));
    let chords = chords(stroke, lattice, FLATNESS * pen.width);
    // Every side may cross every other.
    JOB_VERTICES.check(chords.len().saturating_mul(chords.len()))?;
    let half = lattice.steps(pen.width) / 2.0 + chords.iter().map(|chord| chord.sag).fold(0.0, f64::max);
    let side = |line: Segment| line.direction().right_normal() * half;
    let ahead = |line: Segment| line.direction() * (half / line.direction().length());
    let mut pieces: Vec<Ring> = Vec::new();
    for (index, chord) in chords.iter().enumerate() {
        let line = chord.segment;
        let cap = |is_end: bool| if is_end && pen.has_caps && !stroke.is_closed { ahead(line) } else { Point::ZERO };
        let (start, end) = (line.start - cap(index == 0), line.end + cap(index + 1 == chords.len()));
        let mut corners = vec![start + side(line), start - side(line), end + side(line), end - side(line)];
        if let Some(next) = chords.get(index + 1).or(chords.first().filter(|_| stroke.is_closed)) {
            let (into, out) = (side(line), side(next.segment));
            let outwards = if into.cross(out) > 0.0 { 1.0 } else { -1.0 };
            let mitre = (into + out) * (outwards / (1.0 + into.dot(out) / (half * half)));
            let tips = match mitre.length() <= LONGEST_MITRE * half {
                true => [mitre; 2],
                false => [into * outwards + ahead(line), out * outwards - ahead(next.segment)],
            };
            // It reaches into both sides, so that rounding leaves no crack between them.
            let inner = (ahead(next.segment) - ahead(line)) * 1e-3;
            let joint = [into * outwards, out * outwards, tips[0], tips[1], inner].map(|offset| end + offset);
            pieces.push(convex_hull(joint));
            corners.extend(
                [into, -into].map(|offset| end + offset + ahead(line) * 1e-6).iter().filter(|_| chord.sag > 0.0),
            );
        }
        pieces.push(convex_hull(corners));
    }
    let finished = |patch: Patch| lattice.restore_rings(&patch.iter().map(|ring| tidied(ring)).collect::<Vec<_>>());
    Ok(union(&pieces).into_iter().map(finished).collect())
}
