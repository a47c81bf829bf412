//! The boundaries of a `HATCH`, whose groups mean something only in their order.

use evenkeel_geometry::Point;

use super::entities::{arc, bulged, plane};
use super::records::{Pair, Record};
use crate::drawing::affine::{Affine, direction};
use crate::drawing::curve::{Control, Curve, Path};
use crate::drawing::spline;
use crate::error::Result;

/// The closed contours of a hatch.
pub(super) fn contours(record: &Record<'_>) -> Result<Vec<Path>> {
    const POLYLINE: i64 = 2;
    const AROUND_TEXT: i64 = 8;
    let map = plane(record)?;
    // The pattern and the seed points follow the boundaries, and use some of the same codes.
    let boundaries = record.pairs.split(|pair| matches!(pair.code, 75 | 76 | 98)).next().unwrap_or_default();
    let mut contours = Vec::new();
    for pairs in starting_with(92, boundaries) {
        let (path, flags) = (Record { pairs, ..*record }, pairs[0].number()? as i64);
        let mut curves: Vec<Curve> = Vec::new();
        if flags & POLYLINE != 0 {
            let vertex = |pairs| {
                let vertex = Record { pairs, ..path };
                Ok((vertex.required_point(10)?, vertex.number(42)?.unwrap_or(0.0)))
            };
            curves =
                bulged(&starting_with(10, pairs).map(vertex).collect::<Result<Vec<_>>>()?, true, Affine::IDENTITY).0;
        } else {
            for pairs in starting_with(72, pairs) {
                append(&mut curves, edge(&Record { pairs, ..path })?);
            }
        }
        if flags & AROUND_TEXT == 0 {
            contours.push((curves.into_iter().map(|curve| curve.mapped(&map)).collect(), true));
        }
    }
    Ok(contours)
}

/// The runs of pairs from one with this code to the next.
fn starting_with<'a>(code: i32, pairs: &'a [Pair<'a>]) -> impl Iterator<Item = &'a [Pair<'a>]> {
    pairs.chunk_by(move |_, next| next.code != code).filter(move |run| run[0].code == code)
}

/// Some programs write edges in either direction, and leave gaps between them.
fn append(curves: &mut Vec<Curve>, mut edge: Vec<Curve>) {
    if let (Some(pen), Some(first), Some(last)) = (curves.last().map(Curve::end), edge.first(), edge.last()) {
        let (length, gap) = (first.start().distance(last.end()), first.start().distance(pen));
        if last.end().distance(pen) < gap.min(1e-3 * length) {
            reverse(&mut edge);
        }
        match edge[0].start() {
            start if start.distance(pen) <= 1e-7 * length => edge[0].set_start(pen),
            start => curves.push(Curve::line(pen, start)),
        }
    }
    curves.append(&mut edge);
}

fn reverse(curves: &mut [Curve]) {
    curves.reverse();
    curves.iter_mut().for_each(|curve| curve.0.reverse());
}

fn edge(edge: &Record<'_>) -> Result<Vec<Curve>> {
    // The angles of a clockwise edge are measured clockwise.
    let sense = if edge.number(73)? == Some(0.0) { -1.0 } else { 1.0 };
    let round = |major: Point, ratio: f64| {
        let minor = Point::new(-major.y, major.x) * (ratio * sense);
        // They are angles as seen, and not the parameters of the ellipse.
        let parameter = |angle: f64| {
            let seen = direction(angle);
            angle + (Point::new(seen.x * ratio, seen.y).degrees() - seen.degrees() + 180.0).rem_euclid(360.0) - 180.0
        };
        let ellipse = Affine { x: major, y: minor, offset: edge.required_point(10)? };
        Ok(arc(ellipse, parameter(edge.required(50)?), parameter(edge.required(51)?)).0)
    };
    match edge.integer(72)? {
        1 => Ok(vec![Curve::line(edge.required_point(10)?, edge.required_point(11)?)]),
        2 => round(Point::new(edge.required(40)?, 0.0), 1.0),
        3 => round(edge.required_point(11)?, edge.required(40)?),
        4 => {
            let (points, mut weights) = (edge.points(10)?, edge.numbers(42)?);
            if points.is_empty() {
                return Ok(spline::through(edge.points(11)?, false, [None; 2]));
            }
            weights.resize(points.len(), 1.0);
            let controls: Vec<Control> =
                points.into_iter().zip(weights).map(|(at, weight)| Control { at, weight }).collect();
            let degree = usize::try_from(edge.integer(94)?).unwrap_or(0);
            spline::from_controls(degree, &controls, &edge.numbers(40)?).map_err(|cause| edge.error(cause))
        }
        other => Err(edge.error(format!("{other} is not a type of edge"))),
    }
}
