//! Short lines that close the gaps which rounding leaves where strokes are meant to meet.

use evenkeel_geometry::{Point, Segment};

use super::chords::{Chord, Segments, distance};
use crate::drawing::overlay::NOISE;
use crate::drawing::stroke::Stroke;

/// Contours touch within this share of the smaller one's size.
pub(super) const TOUCHING: f64 = 1e-4;
/// The share of the widest gap that is closed at an end which already meets something.
const ATTACHED_REACH: f64 = 0.25;
const MOST_LINKS_AT_A_POINT: usize = 4;

/// The end of a stroke that has nothing near it.
pub(super) struct LooseEnd {
    pub stroke: usize,
    pub at: Point,
    /// The unit vector in which the stroke would go on.
    pub heading: Point,
    pub is_straight: bool,
}

#[derive(Default)]
pub(super) struct Links {
    /// Each from a vertex of one stroke to another stroke.
    pub bridges: Vec<Segment>,
    /// Ends drawn on a little, so that a corner whose lines stop short is not cut off.
    pub extensions: Vec<Segment>,
    pub loose_ends: Vec<LooseEnd>,
    /// The widest gap at an end that met nothing.
    pub widest: Option<(f64, Point)>,
}

/// Some strokes on a lattice.
pub(super) struct Lines<'a> {
    pub strokes: &'a [&'a Stroke],
    pub chords: &'a [Vec<Chord>],
    /// The chords that may bound something, by stroke and position in it.
    pub index: &'a Segments<(usize, usize)>,
    /// The widest gap to close.
    pub gap: f64,
}

/// The nearest point of a stroke to some vertex.
struct Neighbour {
    stroke: usize,
    chord: Segment,
    /// Less what the curves may stand off their chords.
    distance: f64,
    crosses: bool,
}

impl Lines<'_> {
    /// `sizes` has that of each stroke in `index`.
    pub(super) fn links(&self, sizes: &[Option<f64>]) -> Links {
        let mut links = Links::default();
        let most_sag = self.chords.iter().flatten().map(|chord| chord.sag).fold(0.0, f64::max);
        for (stroke, chords) in self.chords.iter().enumerate() {
            let (Some(size), [first, ..], [.., last]) = (sizes[stroke], &chords[..], &chords[..]) else { continue };
            let is_open = !self.strokes[stroke].is_closed;
            for (before, chord) in [last].into_iter().chain(chords).zip(chords).skip(usize::from(is_open)) {
                let (at, sag) = (chord.segment.start, chord.sag.max(before.sag));
                let radius = TOUCHING * size + sag + most_sag + NOISE;
                let mut near = self.neighbours(stroke, at, [before, chord], radius, None);
                near.retain(|other| other.distance <= sag + TOUCHING * size.min(sizes[other.stroke].unwrap_or(size)));
                links.bridges.extend(bridges(at, &near));
            }
            if is_open {
                let length = last.along + last.segment.direction().length();
                self.link_end(stroke, first, false, 0.0, most_sag, &mut links);
                self.link_end(stroke, last, true, length, most_sag, &mut links);
            }
        }
        links
    }

    fn link_end(&self, stroke: usize, chord: &Chord, is_last: bool, along: f64, most_sag: f64, links: &mut Links) {
        let Segment { start, end } = chord.segment;
        let (from, at) = if is_last { (start, end) } else { (end, start) };
        let heading = (at - from) / at.distance(from);
        let mut near = self.neighbours(stroke, at, [chord; 2], self.gap + most_sag, Some(along));
        // A line that is drawn twice does not lead anywhere.
        let behind = at - heading * at.distance(from).min(4.0 * self.gap);
        let is_double = |other: &Neighbour| {
            distance(other.chord, behind) <= NOISE && distance(other.chord, at + heading * 4.0 * NOISE) > 2.0 * NOISE
        };
        near.retain(|other| other.distance <= self.gap && !is_double(other));
        if near.iter().any(|other| other.crosses || other.distance <= NOISE) {
            near.retain(|other| other.distance <= ATTACHED_REACH * self.gap);
        } else if let Some(nearest) = near.first() {
            links.extensions.push(Segment { start: at, end: at + heading * 2.0 * self.gap });
            if links.widest.is_none_or(|(width, _)| nearest.distance > width) {
                links.widest = Some((nearest.distance, at));
            }
        } else {
            links.loose_ends.push(LooseEnd { stroke, at, heading, is_straight: chord.controls.is_empty() });
        }
        links.bridges.extend(bridges(at, &near));
    }

    /// The strokes near a vertex, nearest first. An end, which is `along` its stroke, may be near that stroke too.
    fn neighbours(&self, own: usize, at: Point, sides: [&Chord; 2], radius: f64, along: Option<f64>) -> Vec<Neighbour> {
        let mut near: Vec<Neighbour> = Vec::new();
        for (segment, (stroke, position)) in self.index.within(radius, at) {
            let chord = &self.chords[stroke][position];
            let there = chord.along + segment.nearest(at).distance(segment.start);
            if stroke != own || along.is_some_and(|along| (along - there).abs() > 3.0 * radius) {
                let is_near = |crossing: Point| crossing.distance(at) <= 2.0 * radius;
                let crosses = sides.iter().any(|side| side.segment.meeting(segment).is_some_and(is_near));
                near.push(Neighbour { stroke, chord: segment, distance: distance(segment, at) - chord.sag, crosses });
            }
        }
        near.sort_by(|a, b| a.stroke.cmp(&b.stroke).then(a.distance.total_cmp(&b.distance)));
        near.dedup_by(|farther, nearer| {
            nearer.crosses |= farther.stroke == nearer.stroke && farther.crosses;
            farther.stroke == nearer.stroke
        });
        near.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        near
    }
}

/// Each goes a little past its chord, so that rounding cannot leave it short.
fn bridges(at: Point, near: &[Neighbour]) -> impl Iterator<Item = Segment> {
    near.iter().filter(|other| !other.crosses).take(MOST_LINKS_AT_A_POINT).map(move |&Neighbour { chord, .. }| {
        let target = chord.nearest(at);
        let corner = [chord.start, chord.end].into_iter().find(|corner| corner.distance(target) <= 2.0 * NOISE);
        let past = chord.direction().right_normal() * NOISE.copysign(chord.direction().cross(at - chord.start));
        Segment { start: at, end: corner.unwrap_or(target + past) }
    })
}
