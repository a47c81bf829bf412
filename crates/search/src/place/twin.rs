//! The slow twins of the move's vector code: plain loops in double precision, for `debug_assert!`.

use evenkeel_geometry::Point;

use super::trial::Trial;
use crate::passage::{Passage, reach};
use crate::shape::Piece;
use crate::tuning::moves::{DEPTH_SLOPE, LEAST_DEPTH, TWIN_SAMPLING};

/// Picks a few of the calls by the noise in a position, so that no random number is used up.
pub(super) fn is_sampled(at: Point) -> bool {
    ((at.x.to_bits() ^ at.y.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) % TWIN_SAMPLING == 1
}

/// What an overlap of two sets of pieces costs before its weight, if each of their depths is less by `forgiven`.
pub(super) fn cost([moving, fixed]: [&[Piece]; 2], shift: Point, gap: f64, passage: Passage, forgiven: f64) -> f64 {
    let total = |way: Option<Point>| {
        let mut sum = 0.0;
        for piece in moving {
            // Pieces with few faces seem to overlap at their corners, where their boxes show that they do not.
            let near = reach(piece.bounds.shifted(shift).grown(gap - forgiven), way);
            for other in fixed.iter().filter(|other| forgiven < 0.0 || near.meets(other.bounds)) {
                let mut least = f64::INFINITY;
                piece.no_fit(other, gap, way, |face| {
                    least = least.min(face.depth(shift));
                    true
                });
                sum += (least - forgiven).max(0.0);
            }
        }
        sum
    };
    let depth = passage.ways().map(total).fold(f64::INFINITY, f64::min);
    if depth > 0.0 { (depth + f64::from(LEAST_DEPTH)).sqrt() + depth * f64::from(DEPTH_SLOPE) } else { 0.0 }
}

/// Whether `value` is between the least and the most that rounding can make of a figure.
pub(super) fn is_between(value: f32, [least, most]: [f64; 2]) -> bool {
    (least * 0.99 - 1e-4..=most * 1.01 + 1e-4).contains(&f64::from(value))
}

/// For each other body in the bin, the least and the most that the trial's overlap with it can cost at `at`.
fn overlaps<'a>(trial: &'a Trial, at: Point) -> impl Iterator<Item = (usize, [f64; 2])> + 'a {
    let (layout, bin) = (trial.layout, &trial.layout.containers[trial.charges.container]);
    let rounding = 4.0 * f64::from(layout.catalogue.touch) + 1e-6 * (bin.half_diagonal + at.length());
    bin.members.iter().filter(|&&member| member != trial.index).map(move |&member| {
        let other = &layout.bodies[member];
        let (pieces, gap) = ([&*trial.pose.pieces, &*other.pose.pieces], layout.catalogue.gap(trial.pose, &other.pose));
        let cost = |forgiven: f64| cost(pieces, at - other.at, gap, trial.passage(other), forgiven);
        (member, [rounding, -rounding].map(|forgiven| cost(forgiven) * f64::from(trial.pose.heft * other.pose.heft)))
    })
}

pub(super) fn overlaps_agree(trial: &Trial, at: Point, costs: &[(usize, f32)]) -> bool {
    let listed = |member: usize| costs.iter().find(|cost| cost.0 == member).map_or(0.0, |cost| cost.1);
    overlaps(trial, at).all(|(member, range)| is_between(listed(member), range))
}

pub(super) fn price_agrees(trial: &Trial, at: Point, price: f32) -> bool {
    let rounding = 1e-5 * (1.0 + trial.cell());
    let mut range = [-rounding, rounding].map(|error| {
        let pulled: f64 = trial.pulls(at).map(|[.., depth]| (error - f64::from(depth)).max(0.0)).sum();
        pulled * f64::from(trial.charges.slope)
    });
    for (member, costs) in overlaps(trial, at) {
        range = [0, 1].map(|end| range[end] + costs[end] * f64::from(trial.penalties[member]));
    }
    let windows = trial.window_cost().map_or(0.0, |cost| cost(at.x));
    is_between(price, range.map(|end| end + f64::from(windows)))
}
