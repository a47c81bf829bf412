//! Tells an outline with a piece missing from a stray end.
//!
//! Each loose end is joined on trial to what it was most likely meant to meet. If that encloses much floor, and more of
//! the way round is loose line than trial, the drawing has a gap.

use evenkeel_geometry::{Point, Segment};
use evenkeel_model::figure;

use super::chords::{Segments, middle};
use super::faces::walks;
use super::links::LooseEnd;
use super::tangle::Tangle;
use crate::drawing::overlay::{NOISE, area};
use crate::drawing::stroke::Ink;
use crate::error::{Place, ReadError};

/// The ends of so many of the longest strokes are tried.
const MOST_ENDS: usize = 400;
/// The least length of loose line round the floor, for each unit of gap: if a straight line stops in line with the gap
/// or square to it, and if it does not, like a cable that curls.
const LEAST_LINE: f64 = 0.75;
const LEAST_LINE_ASKEW: f64 = 2.5;
/// The least area for each square of the gap. Two sides of a rectangle have at most 0.25, and half a circle 0.39.
const LEAST_DEPTH: f64 = 0.3;
/// The share of the drawing's largest footprint from which the floor behind a gap matters: if an end points across
/// the gap, if it does not, and if the lines do not even curl round that floor.
const SHARE_AHEAD: f64 = 0.002;
const SHARE_ASIDE: f64 = 0.02;
const SHARE_SHALLOW: f64 = 0.5;

/// In the drawing's units.
pub(crate) struct Gap {
    /// It is a fault, unless the drawing has a footprint with more area than this.
    pub dwarfed_by: f64,
    across: Segment,
    place: Place,
}

impl Gap {
    pub(crate) fn error(&self, advice: &str) -> ReadError {
        let Segment { start, end } = self.across;
        let width = figure(start.distance(end));
        self.place.error(format!("a contour does not close: there is a gap of {width} from {start} to {end}{advice}"))
    }
}

/// A line from a loose end to what it may have been meant to meet.
#[derive(Clone, Copy)]
struct Trial {
    line: Segment,
    stroke: usize,
    is_askew: bool,
}

/// The gap that leaves the most floor open.
pub(super) fn worst(tangle: &Tangle<'_>) -> Option<Gap> {
    let Tangle { strokes, silhouettes, chords, .. } = tangle;
    let is_centre_line = |end: &LooseEnd| match &chords[end.stroke][..] {
        [only] => {
            let at = |step: u8| only.segment.start + only.segment.direction() * (f64::from(step) / 16.0);
            (2..15).filter(|&step| silhouettes.is_inside(at(step))).count() > 2
        }
        _ => false,
    };
    let is_open = |end: &&LooseEnd| silhouettes.ring_at(end.at).is_none() && strokes[end.stroke].ink != Ink::Arrows;
    let mut ends: Vec<&LooseEnd> = tangle.links.loose_ends.iter().filter(is_open).collect();
    ends.retain(|end| !is_centre_line(end));
    if ends.is_empty() {
        return None;
    }
    let length =
        |end: &LooseEnd| chords[end.stroke].last().map_or(0.0, |at| at.along + at.segment.direction().length());
    ends.sort_by(|a, b| length(b).total_cmp(&length(a)));
    ends.truncate(MOST_ENDS);

    let nearest = |end: &LooseEnd, points: &mut dyn Iterator<Item = Point>| {
        let points = points.filter(|at| at.distance(end.at) > tangle.gap);
        let to = points.min_by(|a, b| a.distance(end.at).total_cmp(&b.distance(end.at)))?;
        let cosine = (to - end.at).dot(end.heading) / to.distance(end.at);
        let is_askew = !end.is_straight || (cosine < 0.995 && cosine.abs() > 0.05);
        Some(Trial { line: Segment { start: end.at, end: to }, stroke: end.stroke, is_askew })
    };
    let ahead = |end: &&LooseEnd| {
        let is_ahead = |at: &Point| (*at - end.at).dot(end.heading) > 0.7 * at.distance(end.at);
        let ray = Segment { start: end.at, end: end.at + end.heading * 2.0 * length(end).max(250.0 * tangle.gap) };
        let hits = tangle.index.meeting(ray).map(|(at, _)| at);
        nearest(end, &mut ends.iter().map(|other| other.at).filter(is_ahead).chain(hits))
    };
    let aside = |end: &&LooseEnd| nearest(end, &mut ends.iter().map(|other| other.at));
    let loose = tangle.index.all().filter(|(_, (stroke, _))| !strokes[*stroke].is_closed).map(|(segment, _)| segment);
    let lines: Vec<Segment> = loose.chain(tangle.links.bridges.iter().copied()).collect();
    let trials = [
        (ends.iter().filter_map(ahead).collect(), SHARE_AHEAD),
        (ends.iter().filter_map(aside).collect(), SHARE_ASIDE),
    ];
    let gaps = trials.into_iter().flat_map(|(trials, share)| gaps(tangle, &lines, trials, share));
    gaps.max_by(|a, b| a.dwarfed_by.total_cmp(&b.dwarfed_by))
}

/// A gap for each new face that the trials would make.
fn gaps(tangle: &Tangle<'_>, lines: &[Segment], trials: Vec<Trial>, share: f64) -> Vec<Gap> {
    let Tangle { silhouettes, lattice, .. } = tangle;
    let tried = Segments::new(trials.iter().enumerate().map(|(index, trial)| (trial.line, index)));
    let borders = silhouettes.edges.all().map(|(edge, _)| edge);
    // Rounding must not leave a trial short of what it meets.
    let overlong = |&Trial { line, .. }: &Trial| {
        let is_vertex =
            tangle.index.within(NOISE, line.end).any(|(other, _)| [other.start, other.end].contains(&line.end));
        let past = if is_vertex { 0.0 } else { 4.0 * NOISE / line.direction().length() };
        Segment { end: line.end + line.direction() * past, ..line }
    };
    let faces = walks(lines.iter().copied().chain(borders).chain(trials.iter().map(overlong)));
    let gap = |face: &[Point]| {
        let (mut missing, mut drawn, mut first) = (0.0, 0.0, None);
        for edge in Segment::around(face) {
            let (at, length) = (middle(edge), edge.direction().length());
            if length > 16.0 * NOISE && silhouettes.is_inside(at - edge.direction().right_normal() * 4.0 * NOISE) {
                return None;
            }
            let is_drawn = tangle.index.within(NOISE, at).next().is_some();
            match tried.within(NOISE, at).map(|(_, index)| index).min_by_key(|&index| (trials[index].is_askew, index)) {
                Some(index) if !is_drawn => (missing, first) = (missing + length, first.or(Some(index))),
                _ if silhouettes.edges.within(NOISE, at).next().is_none() => drawn += length,
                _ => {}
            }
        }
        let Trial { line: trial, stroke, is_askew } = trials[first?];
        if drawn < missing * if is_askew { LEAST_LINE_ASKEW } else { LEAST_LINE } {
            return None;
        }
        let share = if area(face) >= LEAST_DEPTH * missing * missing { share } else { SHARE_SHALLOW };
        let across = Segment { start: lattice.restore(trial.start), end: lattice.restore(trial.end) };
        let dwarfed_by = lattice.length(lattice.length(area(face))) / share;
        Some(Gap { dwarfed_by, across, place: tangle.strokes[stroke].origin.place })
    };
    faces.iter().filter(|face| area(face) > 0.0).map(|face| without_stubs(face)).filter_map(|face| gap(&face)).collect()
}

/// Without the loose ends that reach into the face, and bound nothing.
fn without_stubs(walk: &[Point]) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::new();
    for &next in walk {
        if matches!(kept[..], [.., before, _] if before == next) {
            kept.pop();
        } else {
            kept.push(next);
        }
    }
    let mut rest = &kept[..];
    loop {
        rest = match rest {
            [_, second, _, .., last] if second == last => &rest[1..rest.len() - 1],
            [first, _, .., before, _] if first == before => &rest[..rest.len() - 2],
            _ => return rest.to_vec(),
        }
    }
}
