//! The shapes that the instance formats have in common.

use evenkeel_geometry::{Point, Polygon};

use crate::hull::convex_hull;
use crate::limits::OUTLINE_VERTICES;
use crate::units::scaled;

/// The polygon with these rings, multiplied by `factor`.
pub(crate) fn polygon(outline: &[[f64; 2]], holes: &[Vec<[f64; 2]>], factor: f64) -> Result<Polygon, String> {
    OUTLINE_VERTICES.check(outline.len() + holes.iter().map(Vec::len).sum::<usize>())?;
    let ring =
        |ring: &[[f64; 2]]| ring.iter().map(|&[x, y]| Point::new(scaled(x, factor), scaled(y, factor))).collect();
    Polygon::new(ring(outline), holes.iter().map(|hole| ring(hole)).collect())
        .map_err(|error| format!("its outline {error}"))
}

pub(super) fn rectangle([x, y]: [f64; 2], [length, width]: [f64; 2], factor: f64) -> Result<Polygon, String> {
    if length < 0.0 || width < 0.0 {
        return Err("its sides must not be negative".to_owned());
    }
    polygon(&[[x, y], [x + length, y], [x + length, y + width], [x, y + width]], &[], factor)
}

const HULL_NOTE: &str = "an item made of several polygons is taken as their convex hull";

/// One footprint for an item in several pieces, on the safe side.
pub(super) fn united(mut pieces: Vec<Polygon>, notes: &mut Vec<String>) -> Result<Polygon, String> {
    if pieces.len() > 1 {
        OUTLINE_VERTICES.check(pieces.iter().map(|piece| piece.outline().len()).sum())?;
        note_once(notes, HULL_NOTE);
        let mut hull = convex_hull(pieces.iter().flat_map(Polygon::outline).copied());
        let leftmost =
            (0..hull.len()).min_by(|&a, &b| hull[a].x.total_cmp(&hull[b].x).then(hull[a].y.total_cmp(&hull[b].y)));
        hull.rotate_left(leftmost.unwrap_or(0));
        return Polygon::new(hull, Vec::new()).map_err(|error| format!("its outline {error}"));
    }
    pieces.pop().ok_or_else(|| "it has no polygon".to_owned())
}

pub(super) fn note_once(notes: &mut Vec<String>, note: &str) {
    if !notes.iter().any(|known| known == note) {
        notes.push(note.to_owned());
    }
}
