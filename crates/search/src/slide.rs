//! Straight moves that end at the first touch, so that what was legal stays so.

use evenkeel_geometry::Point;

use crate::body::Body;
use crate::boxes::{projected, swept};
use crate::equilibrium::Change;
use crate::layout::Layout;
use crate::passage::{Passage, deepest, reach};
use crate::shape::Piece;

/// A round corner takes a few steps to reach, and a flat face one.
const MOST_STEPS: usize = 40;

/// Two pieces, how they must lie, and the offset of the first from the second.
struct Pair<'a> {
    pieces: [&'a Piece; 2],
    gap: f64,
    way: Option<Point>,
    shift: Point,
}

impl Pair<'_> {
    /// How far the first goes along `direction` until it touches, or else `most`. It brushes past within `slack`.
    ///
    /// The depth is concave along the way, so the nearest face tells how far it is safe to go.
    fn free_way(&self, direction: Point, most: f64, slack: f64) -> f64 {
        let mut gone = 0.0;
        for _ in 0..MOST_STEPS {
            let shift = self.shift + direction * gone;
            let face = self.pieces[0].nearest_face(self.pieces[1], self.gap, self.way, shift);
            let (depth, rate) = (face.depth(shift), -face.normal.dot(direction));
            if rate <= 1e-12 || depth + rate * (most - gone) <= slack {
                return most;
            }
            if depth > slack {
                return (gone - depth / rate).clamp(0.0, most);
            }
            gone += (1.5 * slack - depth) / rate;
        }
        0.0
    }
}

/// How far a body can go along the unit vector `direction`, up to `most`, among the bodies that `is_in_the_way` picks.
pub(crate) fn free_way(
    layout: &Layout,
    index: usize,
    direction: Point,
    most: f64,
    is_in_the_way: fn(&Body) -> bool,
) -> f64 {
    let body = &layout.bodies[index];
    let bin = &layout.containers[body.container];
    let mut most = most.min(projected(bin.room, direction).1 - projected(body.bounds(), direction).1).max(0.0);
    for &member in bin.members.iter().filter(|&&member| member != index) {
        let other = &layout.bodies[member];
        let (gap, passage) = (layout.catalogue.gap(&body.pose, &other.pose), Passage::of(bin.ways_out, body, other));
        let meets = |moving, fixed, way| reach(swept(moving, direction * most).grown(gap), way).meets(fixed);
        if most == 0.0 || !meets(body.bounds(), other.bounds(), passage.shadow()) || !is_in_the_way(other) {
            continue;
        }
        let shift = body.at - other.at;
        let along = |way: Option<Point>| {
            let pairs =
                body.pose.pieces.iter().flat_map(|piece| other.pose.pieces.iter().map(move |fixed| [piece, fixed]));
            let near = pairs.filter(|[piece, fixed]| meets(piece.bounds.shifted(shift), fixed.bounds, way));
            let is_kept = !matches!(passage, Passage::Either(_))
                || deepest([&body.pose, &other.pose], shift, gap, way, 0.0) <= 3.0 * bin.residue();
            let free =
                |most: f64, pieces| Pair { pieces, gap, way, shift }.free_way(direction, most, 1.5 * bin.residue());
            if is_kept { near.fold(most, free) } else { 0.0 }
        };
        most = passage.ways().map(along).fold(0.0, f64::max);
    }
    most
}

/// The least and the greatest distance that `movers` may go together along `direction`, by the rows of their bin.
/// The least is the greater if there is none.
pub(crate) fn range_by_rows(layout: &Layout, movers: &[usize], direction: Point) -> (f64, f64) {
    let (mut least, mut most) = (f64::NEG_INFINITY, f64::INFINITY);
    let Some(&first) = movers.first() else { return (least, most) };
    layout.containers[layout.bodies[first].container].equilibrium.for_each_row(Change::default(), |row| {
        let aboard = movers.iter().map(|&index| &layout.bodies[index]).filter(|body| body.leg >= row.leg);
        let rate = aboard.map(|body| body.weight).sum::<f64>() / row.gross.weight * row.face.normal.dot(direction);
        if rate > 1e-9 {
            most = most.min(-row.overshoot() / rate);
        } else if rate < -1e-9 {
            least = least.max(-row.overshoot() / rate);
        }
    });
    (least, most)
}

/// Moves all the mobile cargo of a bin as one along `direction`, as near to `wanted` as the rows and the room allow.
pub(crate) fn shift_block(layout: &mut Layout, container: usize, direction: Point, wanted: f64) {
    let block = layout.mobile_in(container);
    let (least, most) = range_by_rows(layout, &block, direction);
    let distance = if least <= most { wanted.clamp(least, most) } else { (least + most) / 2.0 };
    let direction = direction * distance.signum();
    let is_alone = block.len() == layout.containers[container].members.len();
    let free = |most: f64, &index: &usize| match is_alone {
        true => most.min(
            projected(layout.containers[container].room, direction).1
                - projected(layout.bodies[index].bounds(), direction).1,
        ),
        false => free_way(layout, index, direction, most, |other| !other.is_mobile),
    };
    let distance = block.iter().fold(distance.abs(), free);
    if distance > 0.0 {
        block.into_iter().for_each(|index| layout.shift(index, layout.bodies[index].at + direction * distance));
    }
}

/// [`shift_block`] by as much as brings the centre of gravity level with the target.
pub(crate) fn centre_block(layout: &mut Layout, container: usize, direction: Point) {
    let equilibrium = &layout.containers[container].equilibrium;
    let weight: f64 = layout.cargo_in(container).filter(|body| body.is_mobile).map(|body| body.weight).sum();
    let moment = equilibrium.off_target().dot(direction) * equilibrium.gross().weight;
    shift_block(layout, container, direction, if weight > 0.0 { -moment / weight } else { 0.0 });
}
