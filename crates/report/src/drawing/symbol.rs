//! The marks that both a plan and its key draw.

use evenkeel_geometry::{Bounds, Point, Transform};

use super::element::{Build, Element, area, at, circle, group, lines, rounded};
use super::room::crossings;
use super::style::Palette;

/// The quartered circle. It is black and white in every theme, as on any engineering drawing.
pub(super) fn centre_of_gravity(centre: Point, radius: f64) -> Element {
    let radius = (2.0 * radius).round() / 2.0;
    let [x, y, arm, across] = [centre.x, centre.y, radius, 2.0 * radius].map(rounded);
    let quarters = format!("M{x} {y}h{arm}a{arm} {arm} 0 0 0 -{arm} -{arm}v{across}a{arm} {arm} 0 0 1 -{arm} -{arm}Z");
    let disc = circle(centre, radius).fill("#ffffff").stroke("#000000", 1.0);
    group([
        circle(centre, radius + 1.2).fill("#ffffff"),
        disc,
        Element::new("path").with("d", quarters).fill("#000000"),
    ])
}

/// How far [`target`] reaches, in radii of the centre of gravity that it rings.
pub(super) const TARGET_REACH: f64 = 2.4;

/// A ring with four ticks, which frames a centre of gravity of this radius that is on target.
pub(super) fn target(centre: Point, radius: f64, palette: &Palette) -> Element {
    let ticks = [at(1.0, 0.0), at(0.0, 1.0), at(-1.0, 0.0), at(0.0, -1.0)]
        .map(|outward| [centre + outward * (0.9 * radius), centre + outward * (TARGET_REACH * radius)]);
    let mark = || group([circle(centre, 1.65 * radius), lines(ticks)]);
    group([mark().line(palette.paper, 0.45 * radius), mark().line(palette.accent, 0.26 * radius)])
}

pub(super) fn envelope(outline: &[Point], palette: &Palette) -> Element {
    let backing = area([outline]).line(palette.paper, 2.6).with("stroke-opacity", 0.8);
    group([backing, area([outline]).line(palette.accent, 1.2).with("stroke-dasharray", "4 2")])
}

pub(super) fn keep_out(rings: &[Vec<Point>], palette: &Palette) -> Element {
    group([hatching(rings, 45.0, 5.0).line(palette.faint, 0.6), area(rings).line(palette.faint, 0.8)])
}

/// Goes over an item that is at fault. Its hatching leans the other way from a keep-out zone's.
pub(super) fn at_fault(rings: &[Vec<Point>], palette: &Palette) -> Element {
    let hatching = hatching(rings, -45.0, 7.0).line(palette.alarm, 1.2).with("stroke-opacity", 0.55);
    group([hatching, area(rings).line(palette.alarm, 2.4)])
}

/// Cross-hatched boxes. Where they overlap, so do their lines.
pub(super) fn gaps(boxes: &[Bounds], palette: &Palette) -> Element {
    let mesh = |bounds: &Bounds| [45.0, -45.0].map(|degrees| hatching(&[bounds.corners().to_vec()], degrees, 6.0));
    let ground = area(boxes.iter().map(|bounds| bounds.corners())).fill(palette.gap).with("fill-rule", "nonzero");
    group([ground, group(boxes.iter().flat_map(mesh)).line(palette.gap_mesh, 0.5)])
}

/// The lines are drawn one by one, as renderers blur patterns in different ways.
fn hatching(rings: &[Vec<Point>], degrees: f64, pitch: f64) -> Element {
    let (slant, back) = (Transform::rotation(degrees), Transform::rotation(-degrees));
    let slanted: Vec<Vec<Point>> = rings.iter().map(|ring| ring.iter().map(|&at| slant.apply(at)).collect()).collect();
    let levels = || slanted.iter().flatten().map(|point| (point.y / pitch).ceil() as i32);
    let mut hatching = Vec::new();
    for level in levels().min().unwrap_or(0)..levels().max().unwrap_or(0) {
        let y = f64::from(level) * pitch;
        let ends = crossings(&slanted, y);
        hatching.extend(ends.chunks_exact(2).map(|pair| [pair[0], pair[1]].map(|x| back.apply(at(x, y)))));
    }
    lines(hatching)
}

/// A dimension line with its arrowheads. A short one gets them outside.
pub(super) fn arrows(from: Point, to: Point, colour: &str) -> Element {
    let along = (to - from) / from.distance(to).max(1e-9) * if from.distance(to) < 20.0 { -1.0 } else { 1.0 };
    let across = at(-along.y, along.x) * 2.0;
    let head = |tip: Point, inward: Point| [tip, tip + inward * 7.0 + across, tip + inward * 7.0 - across];
    group([lines([[from, to]]).line(colour, 0.6), area([head(from, along), head(to, -along)]).fill(colour)])
}

/// Stretches of wall that open.
pub(super) fn door(stretches: &[[Point; 2]], palette: &Palette) -> Element {
    lines(stretches).line(palette.door, 2.6).with("stroke-dasharray", "9 3")
}

/// An item's own centre of gravity.
pub(super) fn heavy_point(centre: Point) -> Element {
    circle(centre, 2.2).fill("#000000").stroke("#ffffff", 0.8)
}

/// A bearing whose tip is at `tip`.
pub(super) fn support(tip: Point, palette: &Palette) -> Element {
    area([[tip, tip + at(6.0, 10.0), tip + at(-6.0, 10.0)]]).fill(palette.ink)
}

pub(super) const ITEM_EDGE: f64 = 0.7;
pub(super) const FIXED_EDGE: f64 = 2.4;
