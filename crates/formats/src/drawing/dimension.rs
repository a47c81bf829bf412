//! Finds dimensions that were exploded into lines and arrowheads or ticks, on whatever layer.

use std::collections::{HashMap, HashSet};
use std::f64::consts::FRAC_1_SQRT_2;

use evenkeel_geometry::{Point, Segment};

use super::stroke::{Ink, Stroke};
use super::trace::chords::{Segments, distance, middle};

/// An arrowhead is at least so many times as long as it is wide, and its dimension so many times as long as it.
const SLENDERNESS: f64 = 1.4;
const SHORTEST: f64 = 2.5;
/// As shares of an arrowhead's length: what is on a line, and how far an extension line goes past the tip.
const ON: f64 = 0.05;
const OVERSHOOT: f64 = 3.0;
/// The most lines that are looked at by one tip.
const MOST_LINES: usize = 16;

/// The longest tick, as a share of the drawing's longest line.
const LONGEST_TICK: f64 = 0.1;

struct Arrowhead {
    /// From the middle of its base to its tip.
    axis: Segment,
    rank: Option<usize>,
}

/// The ranks of the dimension lines, their arrowheads and their extension lines.
pub(super) fn dimensions(strokes: &[Stroke]) -> HashSet<usize> {
    let heads: Vec<Arrowhead> = strokes.iter().flat_map(arrowheads).collect();
    let lines = Segments::new(strokes.iter().filter_map(|stroke| Some((stroke.as_line()?, stroke.rank))));
    let mut found = ticked(&lines);
    let axes = Segments::new(heads.iter().enumerate().map(|(index, head)| (head.axis, index)));
    for head in &heads {
        let (tip, length) = (head.axis.end, head.axis.direction().length());
        let along = head.axis.direction() / length;
        let sine = |line: Segment| along.cross(line.direction()).abs() / line.direction().length();
        let is_in_line = |line: Segment| sine(line) < ON && along.cross(line.start - tip).abs() < 2.0 * ON * length;
        // The line may stop at the base of its arrowhead, or be broken for the figure.
        let shafts = lines.within(ON * length, tip).chain(lines.within(ON * length, head.axis.start));
        let shafts: Vec<_> = shafts.take(MOST_LINES).filter(|&(line, _)| is_in_line(line)).collect();
        let faces_away = |(other, _): (Segment, usize)| {
            is_in_line(other) && other.direction().dot(along) < 0.0 && other.end.distance(tip) >= SHORTEST * length
        };
        let has_partner = |&(line, _): &(Segment, usize)| {
            let reach = along * (2.0 * line.direction().length() + 10.0 * length);
            let around = Segment { start: tip - reach, end: tip + reach }.bounds().grown(length);
            axes.around(around).take(MOST_LINES * MOST_LINES).any(faces_away)
        };
        if shafts.iter().any(has_partner) {
            found.extend(shafts.iter().map(|&(_, rank)| rank).chain(head.rank));
            let ends_by_tip =
                |line: Segment| line.start.distance(tip).min(line.end.distance(tip)) <= OVERSHOOT * length;
            let is_extension = |&(line, _): &(Segment, usize)| sine(line) > 1.0 - ON * ON && ends_by_tip(line);
            found.extend(lines.within(ON * length, tip).take(MOST_LINES).filter(is_extension).map(|(_, rank)| rank));
        }
    }
    found
}

/// The ranks of dimensions that end in slanted ticks: two on one line, each where an extension line crosses it.
fn ticked(lines: &Segments<usize>) -> HashSet<usize> {
    let length = |line: Segment| line.direction().length();
    let longest = LONGEST_TICK * lines.all().map(|(line, _)| length(line)).fold(0.0, f64::max);
    let crossing = |(tick, rank): (Segment, usize)| {
        let (at, size) = (middle(tick), length(tick));
        let overshoot = |line: Segment| line.start.distance(at).min(line.end.distance(at));
        let cosine = |a: Segment, b: Segment| a.direction().dot(b.direction()).abs() / (length(a) * length(b));
        let is_marked = |&(line, _): &(Segment, usize)| {
            (cosine(line, tick) - FRAC_1_SQRT_2).abs() < ON
                && overshoot(line) <= OVERSHOOT * size
                && length(line) > size
        };
        let marked: Vec<_> = lines.within(ON * size, at).take(MOST_LINES).filter(is_marked).collect();
        // At the corner of an outline, neither line goes on.
        let crosses = marked
            .iter()
            .any(|&(line, _)| overshoot(line) > ON * size && marked.iter().any(|&(other, _)| cosine(line, other) < ON));
        crosses.then(|| (rank, marked.into_iter().map(|(_, rank)| rank).collect::<Vec<_>>()))
    };
    let ticks: Vec<_> = lines.all().filter(|&(line, _)| length(line) < longest).filter_map(crossing).collect();
    let mut counts: HashMap<usize, usize> = HashMap::new();
    ticks.iter().flat_map(|(_, marked)| marked).for_each(|&line| *counts.entry(line).or_default() += 1);
    let paired = ticks.into_iter().filter(|(_, marked)| marked.iter().any(|line| counts[line] > 1));
    paired.flat_map(|(tick, marked)| marked.into_iter().chain([tick])).collect()
}

fn arrowheads(stroke: &Stroke) -> Vec<Arrowhead> {
    if let (Ink::Arrows, Some(line)) = (stroke.ink, stroke.as_line()) {
        let step = line.direction() / 20.0;
        let axes = [(line.start + step, line.start), (line.end - step, line.end)];
        return axes.map(|(start, end)| Arrowhead { axis: Segment { start, end }, rank: None }).into();
    }
    if stroke.curves.len() > 3 || !stroke.curves.iter().all(|side| side.is_line()) {
        return Vec::new();
    }
    let mut corners: Vec<Point> = stroke.curves.iter().map(|side| side.start()).collect();
    corners.extend((!stroke.is_closed).then(|| stroke.end()));
    let [a, b, c] = corners[..] else { return Vec::new() };
    let head = |[left, tip, right]: [Point; 3]| {
        let (base, axis) = (Segment { start: left, end: right }, Segment { start: (left + right) / 2.0, end: tip });
        let length = axis.direction().length();
        let is_even = (tip.distance(left) - tip.distance(right)).abs() < ON * left.distance(right);
        (is_even && distance(base, tip) >= SLENDERNESS * left.distance(right) && length > 0.0)
            .then_some(Arrowhead { axis, rank: Some(stroke.rank) })
    };
    [[a, b, c], [b, c, a], [c, a, b]].into_iter().filter_map(head).collect()
}
