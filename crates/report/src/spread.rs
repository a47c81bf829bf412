//! Where the cargo's weight lies, with each item's weight spread evenly over its footprint.

use evenkeel_geometry::{Bounds, Point, Shape, Transform};

use crate::listing::Piece;

/// The outline, then the holes. A circle becomes the polygon of `sides` sides inside it.
pub(crate) fn rings(shape: &Shape, sides: u16) -> Vec<Vec<Point>> {
    match shape {
        Shape::Polygon(polygon) => polygon.rings().to_vec(),
        Shape::Circle { centre, radius } => {
            let turn = Transform::rotation(360.0 / f64::from(sides));
            let spokes = std::iter::successors(Some(Point::new(*radius, 0.0)), |&spoke| Some(turn.apply(spoke)));
            vec![spokes.take(sides.into()).map(|spoke| *centre + spoke).collect()]
        }
    }
}

/// Each point of a ring with the next.
pub(crate) fn edges(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> + '_ {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// The part of `ring` where `depth` is not negative. Parts that the cut separates stay joined along it.
fn cut(ring: &[Point], depth: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut kept = Vec::with_capacity(ring.len() + 2);
    for (start, end) in edges(ring) {
        let (from, to) = (depth(start), depth(end));
        if from >= 0.0 {
            kept.push(start);
        }
        if (from >= 0.0) != (to >= 0.0) {
            kept.push(start + (end - start) * (from / (from - to)));
        }
    }
    kept
}

/// The part of `ring` inside `window`.
pub(crate) fn clipped(ring: &[Point], window: Bounds) -> Vec<Point> {
    let ring = cut(&cut(ring, |at| at.x - window.min.x), |at| window.max.x - at.x);
    cut(&cut(&ring, |at| at.y - window.min.y), |at| window.max.y - at.y)
}

/// The weight in each of `windows`.
pub(crate) fn weights_in(pieces: &[Piece], windows: &[Bounds]) -> Vec<f64> {
    let mut weights = vec![0.0; windows.len()];
    for piece in pieces {
        let (rings, origin) = (rings(&piece.shape, 64), piece.bounds.min);
        let area = |ring: &[Point]| edges(ring).map(|(start, end)| (start - origin).cross(end - origin)).sum::<f64>();
        let whole: f64 = rings.iter().map(|ring| area(ring)).sum();
        for (weight, &window) in weights.iter_mut().zip(windows).filter(|(_, window)| window.meets(piece.bounds)) {
            let part: f64 = rings.iter().map(|ring| area(&clipped(ring, window))).sum();
            *weight += piece.item.weight * (part / whole).max(0.0);
        }
    }
    weights
}
