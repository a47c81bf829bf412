//! Strokes that cross, touch, fork or end anywhere, and the floor that they enclose.

use evenkeel_geometry::Segment;

use super::chords::{Chord, Segments, chords, middle, trimmed};
use super::cluster::{WIDEST_GAP, size};
use super::links::{Lines, Links};
use super::silhouette::Silhouettes;
use crate::drawing::overlay::{Lattice, NOISE, Ring, area, perimeter};
use crate::drawing::stroke::{Stroke, extent};
use crate::error::Result;
use crate::limits::{CROSSINGS, JOB_VERTICES, NEIGHBOURS};

/// How closely chords follow their curves, as a share of the tangle's size. It gives a large circle 128 sides.
const FLATNESS: f64 = 4e-4;
/// A small stroke is followed as if the tangle were at most this many times its size.
const SMALL_STROKE: f64 = 8.0;
/// So many of the largest contours are tried as the body that holds the detail.
const BODIES: usize = 16;

/// All lengths and points are on the lattice.
pub(super) struct Tangle<'a> {
    pub strokes: &'a [&'a Stroke],
    pub lattice: Lattice,
    /// The widest gap that is closed.
    pub gap: f64,
    /// Those of each stroke.
    pub chords: Vec<Vec<Chord>>,
    /// The chords that may bound something, by stroke and position in it.
    pub index: Segments<(usize, usize)>,
    pub links: Links,
    pub silhouettes: Silhouettes,
}

/// Silhouettes that share strokes, and those strokes.
#[derive(Clone, Default)]
pub(super) struct Figure {
    pub rings: Vec<usize>,
    pub strokes: Vec<usize>,
    /// The bridges between two of its silhouettes.
    pub joints: Vec<Segment>,
}

impl<'a> Tangle<'a> {
    /// `fineness` divides the distance of chords from their curves.
    pub(super) fn new(strokes: &'a [&'a Stroke], fineness: f64) -> Result<Self> {
        let refuse = |cause: String| strokes[0].origin.place.error(cause);
        let (lattice, size) = (Lattice::over(extent(strokes.iter().copied())), size(strokes));
        let (mut all, mut sizes, mut count) = (Vec::new(), Vec::new(), 0);
        for stroke in strokes {
            let own = stroke.bounds().diagonal();
            let chords = chords(stroke, lattice, FLATNESS * size.min(SMALL_STROKE * own) / fineness);
            count += chords.len();
            JOB_VERTICES.check(count).map_err(refuse)?;
            all.push(chords);
            sizes.push((!stroke.is_axis()).then(|| lattice.steps(own)));
        }
        let (chords, gap) = (all, lattice.steps(WIDEST_GAP * size));
        set_detail_aside(strokes, &chords, &mut sizes, gap).map_err(refuse)?;
        let index =
            indexed(&chords, (0..strokes.len()).filter(|&stroke| sizes[stroke].is_some()), gap).map_err(refuse)?;
        let links = Lines { strokes, chords: &chords, index: &index, gap }.links(&sizes);
        let added = links.bridges.iter().chain(&links.extensions).copied();
        let mut rings = Silhouettes::outlines(index.all().map(|(segment, _)| segment).chain(added));
        // Stray ends that nearly meet, and a line drawn twice, enclose slivers.
        let is_on_contour = |edge: Segment| index.within(NOISE, middle(edge)).any(|(_, at)| strokes[at.0].is_closed);
        let is_sliver = |ring: &Ring| area(ring) < (4.0 * gap * gap).max(perimeter(ring) * gap / 8.0);
        let is_flat = |ring: &Ring| area(ring) < NOISE * perimeter(ring);
        rings.retain(|ring| !is_flat(ring) && (!is_sliver(ring) || Segment::around(ring).all(is_on_contour)));
        Ok(Self { strokes, lattice, gap, chords, index, links, silhouettes: Silhouettes::new(rings) })
    }

    /// The figures, and the strokes that are in none.
    pub(super) fn figures(&self) -> (Vec<Figure>, Vec<usize>) {
        let Silhouettes { rings, edges, .. } = &self.silhouettes;
        let mut leaders: Vec<usize> = (0..rings.len()).collect();
        let mut homes = Vec::new();
        for (stroke, chords) in self.strokes.iter().zip(&self.chords) {
            let mut home = None;
            for (position, chord) in chords.iter().enumerate() {
                // A line that only ends on a silhouette is no part of it.
                let line = if stroke.is_closed { chord.segment } else { trimmed(chord.segment, self.gap) };
                let around = match position == 0 || !stroke.is_closed {
                    true => self.silhouettes.ring_at(middle(line)),
                    false => edges.within(NOISE, middle(line)).map(|(_, ring)| ring).next(),
                };
                for ring in edges.meeting(line).map(|(_, ring)| ring).chain(around) {
                    unite(&mut leaders, *home.get_or_insert(ring), ring);
                }
            }
            homes.push(home);
        }
        let mut joints = Vec::new();
        for &bridge in &self.links.bridges {
            let ring_by = |at| edges.within(2.0 * NOISE, at).map(|(_, ring)| ring);
            let pairs = ring_by(bridge.start).flat_map(|from| ring_by(bridge.end).map(move |to| (from, to)));
            if let Some((from, to)) = { pairs }.find(|(from, to)| from != to) {
                unite(&mut leaders, from, to);
                joints.push((from, bridge));
            }
        }
        let (mut figures, mut strays) = (vec![Figure::default(); rings.len()], Vec::new());
        (0..rings.len()).for_each(|ring| figures[leader(&mut leaders, ring)].rings.push(ring));
        joints.into_iter().for_each(|(ring, joint)| figures[leader(&mut leaders, ring)].joints.push(joint));
        for (stroke, home) in homes.into_iter().enumerate() {
            home.map_or(&mut strays, |ring| &mut figures[leader(&mut leaders, ring)].strokes).push(stroke);
        }
        figures.retain(|figure| !figure.strokes.is_empty());
        (figures, strays)
    }
}

fn leader(leaders: &mut [usize], mut member: usize) -> usize {
    while leaders[member] != member {
        leaders[member] = leaders[leaders[member]];
        member = leaders[member];
    }
    member
}

fn unite(leaders: &mut [usize], one: usize, other: usize) {
    let (one, other) = (leader(leaders, one), leader(leaders, other));
    leaders[one] = other;
}

/// The chords of `strokes`, unless so many cross or come within `gap` that the work would be without end.
fn indexed(
    chords: &[Vec<Chord>],
    strokes: impl Iterator<Item = usize>,
    gap: f64,
) -> Result<Segments<(usize, usize)>, String> {
    let tagged =
        |stroke: usize| chords[stroke].iter().enumerate().map(move |(at, chord)| (chord.segment, (stroke, at)));
    let index = Segments::new(strokes.flat_map(tagged));
    let (mut pairs, mut crossings) = (0, 0);
    for (segment, tag) in index.all() {
        for (other, _) in index.around(segment.bounds().grown(gap)).filter(|&(_, other)| other < tag) {
            let is_joined = segment.start == other.end;
            (pairs, crossings) = (pairs + 1, crossings + usize::from(!is_joined && segment.meeting(other).is_some()));
        }
        NEIGHBOURS.check(pairs).and(CROSSINGS.check(crossings))?;
    }
    Ok(index)
}

/// Takes the size from each loose stroke within the largest contours. Hatching then costs no time for its crossings.
fn set_detail_aside(
    strokes: &[&Stroke],
    chords: &[Vec<Chord>],
    sizes: &mut [Option<f64>],
    gap: f64,
) -> Result<(), String> {
    let (mut bodies, loose): (Vec<usize>, Vec<usize>) = (0..strokes.len()).partition(|&at| strokes[at].is_closed);
    if loose.len() < BODIES {
        return Ok(());
    }
    bodies.sort_by(|&a, &b| sizes[b].unwrap_or(0.0).total_cmp(&sizes[a].unwrap_or(0.0)));
    let outlines = indexed(chords, bodies.into_iter().take(BODIES), gap)?;
    let body = Silhouettes::new(Silhouettes::outlines(outlines.all().map(|(segment, _)| segment)));
    for stroke in loose {
        let is_clear = |chord: &Chord| match strokes[stroke].as_line() {
            Some(_) => body.edges.meeting(trimmed(chord.segment, gap / 2.0)).next().is_none(),
            None => body.edges.around(chord.segment.bounds().grown(chord.sag)).next().is_none(),
        };
        let starts_inside = chords[stroke].first().is_some_and(|chord| body.is_inside(middle(chord.segment)));
        if starts_inside && chords[stroke].iter().all(is_clear) {
            sizes[stroke] = None;
        }
    }
    Ok(())
}
