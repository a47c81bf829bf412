//! Gives an outline of chords back what its curves have beyond them.

use evenkeel_geometry::{Point, Segment};

use super::chords::{Chord, Segments, distance};
use crate::drawing::overlay::{NOISE, Ring};
use crate::hull::convex_hull;

/// The hulls of those of the `curved` chords that bound the rings or reach through them. The material is on the left.
pub(super) fn bulges(rings: &[Ring], curved: &[&Chord]) -> Vec<Ring> {
    let index = Segments::new(curved.iter().enumerate().map(|(index, chord)| (chord.segment, index)));
    let most_sag = curved.iter().map(|chord| chord.sag).fold(0.0, f64::max);
    let near = |edge: Segment| index.around(edge.bounds().grown(most_sag + NOISE)).map(|(_, index)| curved[index]);
    let carries =
        |chord: &Chord, edge: Segment| [edge.start, edge.end].iter().all(|&at| distance(chord.segment, at) <= NOISE);
    let sag =
        |edge: Segment| near(edge).filter(|chord| carries(chord, edge)).map(|chord| chord.sag).fold(0.0, f64::max);
    let mut bulges = Vec::new();
    for ring in rings.iter().filter(|_| !curved.is_empty()) {
        let edges: Vec<Segment> = Segment::around(ring).collect();
        for (position, &edge) in edges.iter().enumerate() {
            let (before, after) =
                (edges[(position + edges.len() - 1) % edges.len()], edges[(position + 1) % edges.len()]);
            for chord in near(edge) {
                let reach = chord.controls.iter().map(|&at| beyond(edge, at)).fold(0.0, f64::max);
                if reach <= NOISE {
                    continue;
                }
                let mut hull = convex_hull(chord.controls.iter().copied());
                if carries(chord, edge) {
                    // Past an outward corner, the rest of the chord is a stray end.
                    for (into, out, next) in [(before, edge, before), (edge, after, after)] {
                        let is_whole = chord.segment.start == into.end || chord.segment.end == into.end;
                        if !is_whole && beyond(into, out.end) < -NOISE {
                            hull = behind(&hull, next, sag(next));
                        }
                    }
                    bulges.push(convex_hull(hull.into_iter().chain([edge.start, edge.end])));
                } else if [chord.segment.start, chord.segment.end].iter().all(|&at| beyond(edge, at) <= NOISE)
                    && Segment::around(&hull).any(|side| side.meeting(edge).is_some())
                {
                    bulges.push(hull);
                }
            }
        }
    }
    bulges
}

/// How far the point is to the right of the edge's line.
fn beyond(edge: Segment, at: Point) -> f64 {
    (at - edge.start).dot(edge.direction().right_normal())
}

/// The part of a convex ring that is at most `allowance` beyond the edge's line.
fn behind(ring: &[Point], edge: Segment, allowance: f64) -> Ring {
    let mut kept = Vec::new();
    for side in Segment::around(ring) {
        let [from, to] = [side.start, side.end].map(|at| beyond(edge, at) - allowance);
        kept.extend((from <= 0.0).then_some(side.start));
        kept.extend((from * to < 0.0).then(|| side.start + side.direction() * (from / (from - to))));
    }
    kept
}
