//! Turns curves into polygons that contain them.
//!
//! A curve is halved until it is nearly flat. Each piece lies within the hull of its control points, so the side of
//! that hull which faces away from the material never cuts into it.

use evenkeel_geometry::{Point, Polygon, PolygonError, Segment};

use crate::drawing::curve::{Curve, bounds};
use crate::drawing::overlay::{Patch, Ring, area};
use crate::limits::OUTLINE_VERTICES;

/// How flat a piece must be, as a share of the shape's area over its perimeter. It adds at most about 0.3% of area.
const FLATNESS: f64 = 0.009;
const MOST_HALVINGS: u32 = 12;

/// Which side of the curves the polygon keeps to.
#[derive(Clone, Copy)]
pub(super) enum Side {
    Left = 1,
    /// The chords, whose ends are on the curves.
    Neither = 0,
    Right = -1,
}

impl Side {
    fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Neither => Self::Neither,
            Self::Right => Self::Left,
        }
    }
}

/// A polygon around an outline and its holes, or within them for a floor. Each contour comes with the side on which
/// there is no material. It gives the rings as they are drawn, and the polygon of their points after `convert`.
pub(super) fn polygon<'a>(
    contours: impl Iterator<Item = (&'a [Curve], Side)> + Clone,
    area_over_perimeter: f64,
    is_floor: bool,
    convert: &dyn Fn(Point) -> Point,
) -> Result<(Patch, Polygon), String> {
    let mut tolerance = FLATNESS * area_over_perimeter;
    let finest = tolerance / 100.0;
    loop {
        let side = |outside: Side| if is_floor { outside.opposite() } else { outside };
        let rings = contours.clone().map(|(curves, outside)| ring(curves, tolerance, side(outside)));
        let mut rings = rings.collect::<Result<Vec<_>, _>>()?;
        OUTLINE_VERTICES.check(rings.iter().map(Vec::len).sum())?;
        match converted(&rings, convert) {
            Ok(polygon) => {
                let backwards =
                    rings.iter_mut().enumerate().filter(|(index, ring)| (area(ring) > 0.0) != (*index == 0));
                backwards.for_each(|(_, ring)| ring.reverse());
                return Ok((rings, polygon));
            }
            // Curves that pass close to each other may only seem to cross.
            Err(_) if tolerance > finest => tolerance /= 4.0,
            Err(error) => return Err(format!("the outline {}", converted(&rings, &|at| at).err().unwrap_or(error))),
        }
    }
}

pub(super) fn converted(rings: &[Ring], convert: &dyn Fn(Point) -> Point) -> Result<Polygon, PolygonError> {
    let mut rings = rings.iter().map(|ring| ring.iter().map(|&at| convert(at)).collect());
    Polygon::new(rings.next().unwrap_or_default(), rings.collect())
}

#[derive(Clone, Copy)]
struct Vertex {
    at: Point,
    /// It is the end of a curved piece, and so often no corner.
    is_joint: bool,
}

/// The corners of a closed contour.
pub(super) fn ring(curves: &[Curve], tolerance: f64, side: Side) -> Result<Vec<Point>, String> {
    let mut vertices = Vec::new();
    for (curve, before) in curves.iter().zip(curves.last().into_iter().chain(curves)) {
        if curve.is_line() {
            vertices.push(Vertex { at: curve.start(), is_joint: !before.is_line() });
        } else {
            for_flat_pieces(curve, tolerance, &mut |piece| push_hull(piece, side, &mut vertices));
        }
        OUTLINE_VERTICES.check(vertices.len())?;
    }
    let extent = bounds(curves);
    let noise = 1e-10 * extent.diagonal() + 1e-14 * extent.centre().length();
    // A pass cannot judge its first and last vertices, so a second one starts half way round.
    let mut vertices = without_needless_joints(vertices, noise);
    let half = vertices.len() / 2;
    vertices.rotate_left(half);
    let mut vertices = without_needless_joints(vertices, noise);
    let half = half.min(vertices.len());
    vertices.rotate_right(half);
    Ok(vertices.into_iter().map(|vertex| vertex.at).collect())
}

/// Visits, in order, pieces of the curve whose control points are all within `tolerance` of their chords.
pub(crate) fn for_flat_pieces(curve: &Curve, tolerance: f64, visit: &mut dyn FnMut(&Curve)) {
    fn halve(curve: &Curve, tolerance: f64, halvings: u32, visit: &mut dyn FnMut(&Curve)) {
        let (start, end) = (curve.start(), curve.end());
        let (chord, along) = (Segment { start, end }, |at: Point| (at - start).dot(end - start));
        let beside_chord = |at: Point| (-1e-9 * along(end)..=(1.0 + 1e-9) * along(end)).contains(&along(at));
        let is_flat = || curve.points().all(|at| chord.nearest(at).distance(at) <= tolerance && beside_chord(at));
        if halvings == 0 || curve.is_line() || is_flat() {
            return visit(curve);
        }
        curve.halves().iter().for_each(|half| halve(half, tolerance, halvings - 1, visit));
    }
    halve(curve, tolerance, MOST_HALVINGS, visit);
}

fn push_hull(curve: &Curve, side: Side, vertices: &mut Vec<Vertex>) {
    let (start, end) = (curve.start(), curve.end());
    let along = |at: Point| (at - start).dot(end - start);
    let sticks_out = |from: Point, at: Point, to: Point| (to - from).cross(at - from) * f64::from(side as i8) > 0.0;
    let mut outer: Vec<Point> = curve.points().filter(|&at| sticks_out(start, at, end)).collect();
    outer.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
    let mut hull = vec![start];
    for next in outer.into_iter().chain([end]) {
        while matches!(hull[..], [.., from, at] if !sticks_out(from, at, next)) {
            hull.pop();
        }
        hull.push(next);
    }
    hull.pop();
    vertices.extend(hull.into_iter().map(|at| Vertex { at, is_joint: at == start }));
}

/// Drops the joints where the ring goes straight on, and those where it doubles back between two tangent curves.
fn without_needless_joints(vertices: Vec<Vertex>, noise: f64) -> Vec<Vertex> {
    let mut kept: Vec<Vertex> = Vec::with_capacity(vertices.len());
    for next in vertices {
        if let [.., before, joint] = kept[..] {
            let (into, out) = (joint.at - before.at, next.at - joint.at);
            if joint.is_joint && into.cross(out).abs() <= noise * into.length().max(out.length()) {
                kept.pop();
            }
        }
        if kept.last().is_none_or(|last| last.at.distance(next.at) > noise) {
            kept.push(next);
        }
    }
    kept
}
