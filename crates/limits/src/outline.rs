//! When two outlines are the same.

use evenkeel_geometry::{Point, Shape, Transform};

/// Equal for outlines that differ only by a shift, once `shape` is turned by `degrees`.
pub fn likeness(shape: &Shape, degrees: f64) -> Vec<[i64; 2]> {
    let polygon = match shape {
        Shape::Circle { radius, .. } => return vec![[radius.to_bits().cast_signed(), 0]],
        Shape::Polygon(polygon) => polygon,
    };
    let exponent = libm::ilogb(polygon.perimeter()) - 32;
    let (turn, step) = (Transform::rotation(degrees), libm::scalbn(1.0, exponent));
    let snapped =
        |at: &Point| <[f64; 2]>::from(turn.apply(*at - polygon.centroid()) / step).map(|part| part.round() as i64);
    let mut rings: Vec<Vec<[i64; 2]>> = polygon.rings().iter().map(|ring| ring.iter().map(snapped).collect()).collect();
    for ring in &mut rings {
        let first = (0..ring.len()).min_by_key(|&index| ring[index]).unwrap_or(0);
        ring.rotate_left(first);
        ring.push([exponent.into(), i64::MAX]);
    }
    rings.sort_unstable();
    rings.concat()
}

/// How an outline is turned from the one that stands for all its quarter turns.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bearing {
    /// The turn that makes it that one.
    pub to_standard: f64,
    /// The least turn that leaves it as it is; 0 for a circle.
    pub symmetry: f64,
}

/// The same for all quarter turns of an outline, and this one's bearing.
pub(crate) fn standard(shape: &Shape) -> (Vec<[i64; 2]>, Bearing) {
    let mut turns = [0.0, 90.0, 180.0, 270.0].map(|degrees| (likeness(shape, degrees), degrees));
    let symmetry = match shape {
        Shape::Circle { .. } => 0.0,
        Shape::Polygon(_) => turns[1..].iter().find(|turn| turn.0 == turns[0].0).map_or(360.0, |turn| turn.1),
    };
    turns.sort_by(|a, b| a.0.cmp(&b.0));
    let [(key, to_standard), ..] = turns;
    (key, Bearing { to_standard, symmetry })
}
