//! The curves of DXF entities.

use std::collections::BTreeSet;

use evenkeel_geometry::Point;

use super::records::{Entity, Record};
use crate::drawing::affine::Affine;
use crate::drawing::curve::{Control, Curve, Path};
use crate::drawing::spline;
use crate::error::Result;

type Notes = BTreeSet<&'static str>;

const CLOSED: i64 = 1;

/// `None` for an entity that is not a line or a curve.
pub(super) fn curves(entity: &Entity<'_>, notes: &mut Notes) -> Result<Option<Path>> {
    let record = &entity.record;
    Ok(Some(match record.kind {
        "LINE" => (vec![Curve::line(record.required_point(10)?, record.required_point(11)?)], false),
        "CIRCLE" => arc(circle(record)?, 0.0, 360.0),
        "ARC" => arc(circle(record)?, record.required(50)?, record.required(51)?),
        "ELLIPSE" => ellipse(record)?,
        "LWPOLYLINE" => light_polyline(record)?,
        "POLYLINE" => polyline(entity)?,
        "SPLINE" => spline(record, notes)?,
        _ => return Ok(None),
    }))
}

/// From the entity's own coordinates to the drawing's. An entity that is extruded downwards is seen from behind.
pub(super) fn plane(record: &Record<'_>) -> Result<Affine> {
    let tilt = Point::new(record.number(210)?.unwrap_or(0.0), record.number(220)?.unwrap_or(0.0));
    let up = record.number(230)?.unwrap_or(1.0);
    if tilt.length() > 1e-6 * up.abs() {
        return Err(record.error("it is not drawn in the x-y plane: flatten the drawing to a plan view"));
    }
    Ok(Affine::scale(if up < 0.0 { -1.0 } else { 1.0 }, 1.0))
}

fn circle(record: &Record<'_>) -> Result<Affine> {
    let radius = record.required(40)?;
    if radius < 0.0 {
        return Err(record.error("its radius is negative"));
    }
    Ok(Affine::scale(radius, radius).then(Affine::shift(record.required_point(10)?)).then(plane(record)?))
}

/// Anticlockwise from `start` to `end`, in degrees.
pub(super) fn arc(ellipse: Affine, start: f64, end: f64) -> Path {
    let sweep = (end - start).rem_euclid(360.0);
    // Files often give a full turn in radians, to only six decimals.
    let is_full = (end - start).abs() > 359.0 && !(1e-4..360.0 - 1e-4).contains(&sweep);
    (Curve::arc(ellipse, start, if is_full { 360.0 } else { sweep }), is_full)
}

/// Its centre and axis are in the drawing's coordinates, so its extrusion only sets which way it turns.
fn ellipse(record: &Record<'_>) -> Result<Path> {
    let (major, sense) = (record.required_point(11)?, plane(record)?.x.x);
    let minor = Point::new(-major.y, major.x) * (record.required(40)? * sense);
    let (start, end) =
        (record.number(41)?.map_or(0.0, f64::to_degrees), record.number(42)?.map_or(360.0, f64::to_degrees));
    Ok(arc(Affine { x: major, y: minor, offset: record.required_point(10)? }, start, end))
}

/// The greatest width of a polyline.
pub(super) fn width(Entity { record, vertices }: &Entity<'_>) -> f64 {
    let pairs =
        [record].into_iter().chain(vertices).filter(|_| record.kind.ends_with("POLYLINE")).flat_map(|each| each.pairs);
    pairs.filter(|pair| matches!(pair.code, 40 | 41 | 43)).filter_map(|pair| pair.number().ok()).fold(0.0, f64::max)
}

/// A filled triangle or quadrilateral, whose corners are given in the order of a Z.
pub(super) fn solid(record: &Record<'_>) -> Result<Path> {
    let third = record.required_point(12)?;
    let corners = [record.required_point(10)?, record.required_point(11)?, record.point(13)?.unwrap_or(third), third];
    Ok(bulged(&corners.map(|at| (at, 0.0)), true, plane(record)?))
}

fn light_polyline(record: &Record<'_>) -> Result<Path> {
    let mut vertices: Vec<(Point, f64)> = record.points(10)?.into_iter().map(|at| (at, 0.0)).collect();
    if let Some(stated) = record.number(90)?.filter(|&stated| stated > vertices.len() as f64) {
        return Err(record.error(format!("it should have {stated} vertices, but has {}", vertices.len())));
    }
    let mut seen = 0;
    for pair in record.pairs {
        match pair.code {
            10 => seen += 1,
            42 if seen > 0 => vertices[seen - 1].1 = pair.number()?,
            _ => {}
        }
    }
    Ok(bulged(&vertices, record.integer(70)? & CLOSED != 0, plane(record)?))
}

fn polyline(Entity { record, vertices }: &Entity<'_>) -> Result<Path> {
    const THREE_DIMENSIONAL: i64 = 8;
    const MESH: i64 = 16 | 64;
    const SPLINE_FRAME: i64 = 16;
    let flags = record.integer(70)?;
    if flags & MESH != 0 {
        return Err(record.error("it is a mesh: draw the footprint as a flat outline, or leave out its layer"));
    }
    let mut corners = Vec::new();
    for vertex in vertices {
        if vertex.integer(70)? & SPLINE_FRAME == 0 {
            corners.push((vertex.required_point(10)?, vertex.number(42)?.unwrap_or(0.0)));
        }
    }
    let map = if flags & THREE_DIMENSIONAL == 0 { plane(record)? } else { Affine::IDENTITY };
    Ok(bulged(&corners, flags & CLOSED != 0, map))
}

/// A vertex's bulge is the tangent of a quarter of the angle that the arc to the next one sweeps, anticlockwise.
pub(super) fn bulged(vertices: &[(Point, f64)], is_closed: bool, map: Affine) -> Path {
    let following = vertices.iter().skip(1).chain(vertices.first().filter(|_| is_closed));
    let curves = vertices.iter().zip(following).flat_map(|(&(from, bulge), &(to, _))| {
        if bulge.abs() < 1e-7 {
            return vec![Curve::line(from, to)];
        }
        let half = (to - from) / 2.0;
        let centre = from + half + Point::new(-half.y, half.x) * ((1.0 - bulge * bulge) / (2.0 * bulge));
        let radius = from - centre;
        let circle = Affine { x: radius, y: Point::new(-radius.y, radius.x), offset: centre };
        Curve::arc_between(from, to, circle, 0.0, 4.0 * libm::atan(bulge).to_degrees())
    });
    (curves.map(|curve| curve.mapped(&map)).collect(), is_closed)
}

fn spline(record: &Record<'_>, notes: &mut Notes) -> Result<Path> {
    let (points, mut weights) = (record.points(10)?, record.numbers(41)?);
    let is_closed = record.integer(70)? & CLOSED != 0;
    if points.is_empty() {
        notes.insert("a spline has only fit points, so it was taken as the smooth cubic curve through them");
        let directions = [record.point(12)?, record.point(13)?].map(|given| given.filter(|&at| at != Point::ZERO));
        return Ok((spline::through(record.points(11)?, is_closed, directions), is_closed));
    }
    if !weights.is_empty() && weights.len() != points.len() {
        return Err(record.error(format!("it has {} control points, but {} weights", points.len(), weights.len())));
    }
    weights.resize(points.len(), 1.0);
    let controls: Vec<Control> = points.into_iter().zip(weights).map(|(at, weight)| Control { at, weight }).collect();
    let degree = usize::try_from(record.integer(71)?).unwrap_or(0);
    let curves = spline::from_controls(degree, &controls, &record.numbers(40)?).map_err(|cause| record.error(cause))?;
    // Its ends meet if it is closed. If they do not, that is a gap to report and not to bridge.
    Ok((curves, false))
}
