//! The exact cost of positions near one point, sixteen at a time.
//!
//! Between the faces of the no-fit polygons the cost is concave, so it is least where two faces cross.
//! Walking from crossing to crossing finds exact fits, which sampling would only approach.

use evenkeel_geometry::{Bounds, Point};
use fearless_simd::{f32x8, f32x16, prelude::*};
use fearless_simd_macros::simd;

use super::lines::NearestLines;
use super::maps::{LANE_NUMBERS, overlap_cost};
use super::trial::Trial;
use crate::body::Body;
use crate::passage::reach;
use crate::shape::FaceBlock;
use crate::tuning::moves::{DESCENT_REACH, DESCENT_STEPS};

/// The first look: the point itself, and two rings around it.
const PATTERN: [[f32; 16]; 2] = [
    [0.0, 0.4, 0.25, -0.09, -0.36, -0.36, -0.09, 0.25, 0.9, 0.7, 0.0, -0.7, -0.9, -0.7, 0.0, 0.7],
    [0.0, 0.0, 0.31, 0.39, 0.17, -0.17, -0.39, -0.31, 0.0, 0.7, 0.9, 0.7, 0.0, -0.7, -0.9, -0.7],
];

/// A body that may be overlapped.
struct Neighbour {
    body: usize,
    /// Where its pairs of pieces end in `Vicinity::pair_ends`.
    end: usize,
    /// Where those of a second way begin, if the shallower of two counts.
    second_way: Option<usize>,
    weight: f32,
}

/// The faces that matter within reach of a point, which is the origin of their coordinates.
#[derive(Default)]
pub(super) struct Vicinity {
    near: Vec<usize>,
    neighbours: Vec<Neighbour>,
    /// For each pair of pieces, where its faces end in the next three.
    pair_ends: Vec<usize>,
    xs: Vec<f32>,
    ys: Vec<f32>,
    depths: Vec<f32>,
    blocks: Vec<FaceBlock>,
    touch: f32,
    /// The half-planes that the imbalance pulls into.
    pulls: Vec<[f32; 3]>,
}

fn single(point: Point) -> [f32; 2] {
    [point.x as f32, point.y as f32]
}

impl Vicinity {
    /// Lists the bodies that the trial overlaps at `at`, with the costs before penalties.
    #[simd]
    pub(super) fn overlaps<S: Simd>(&mut self, simd: S, trial: &Trial, at: Point, costs: &mut Vec<(usize, f32)>) {
        self.gather(simd, trial, at, 0.0);
        costs.clear();
        let (origin, mut start) = (f32x16::splat(simd, 0.0), 0);
        for neighbour in &self.neighbours {
            let cost = overlap_cost(simd, self.depth_in(simd, neighbour, start, (origin, origin)))[0];
            if cost > 0.0 {
                costs.push((neighbour.body, cost * trial.pose.heft * trial.layout.bodies[neighbour.body].pose.heft));
            }
            start = neighbour.end;
        }
    }

    /// A cheap position near `from` and within `range`, and its cost.
    #[simd]
    pub(super) fn descend<S: Simd>(&mut self, simd: S, trial: &Trial, from: Point, range: Bounds) -> (Point, f32) {
        let reach = (DESCENT_REACH * trial.cell()) as f32;
        self.gather(simd, trial, from, reach);
        let low = single(range.min - from).map(|part| part.max(-reach));
        let high = single(range.max - from).map(|part| part.min(reach));
        let (mut best, mut least) = ([0.0; 2], f32::INFINITY);
        let (mut xs, mut ys) =
            (f32x16::load_array(simd, PATTERN[0]) * reach, f32x16::load_array(simd, PATTERN[1]) * reach);
        for step in 0..DESCENT_STEPS {
            if step > 0 {
                (xs, ys) = self.nearest_lines(simd, best, low, high).crossings();
            }
            (xs, ys) = (xs.min(high[0]).max(low[0]), ys.min(high[1]).max(low[1]));
            let mut costs = self.price(simd, xs, ys, trial.charges.slope);
            if let Some(cost) = trial.window_cost() {
                costs += f32x16::load_array(simd, xs.to_array().map(|x| cost(from.x + f64::from(x))));
            }
            let cost = costs.reduce_min();
            if cost < least * 0.999 {
                let lane = costs.simd_eq(cost).to_bitmask().trailing_zeros() as usize % 16;
                (best, least) = ([xs[lane], ys[lane]], cost);
            } else {
                break;
            }
            if least == 0.0 {
                break;
            }
        }
        (from + Point::new(best[0].into(), best[1].into()), least)
    }

    #[inline(always)]
    fn gather<S: Simd>(&mut self, simd: S, trial: &Trial, at: Point, radius: f32) {
        let (layout, bin) = (trial.layout, &trial.layout.containers[trial.charges.container]);
        self.neighbours.clear();
        self.pair_ends.clear();
        self.touch = layout.catalogue.touch;
        self.pulls.clear();
        self.pulls.extend(trial.pulls(at));
        let swept = trial.pose.bounds.shifted(at).grown(radius.into());
        // Without a branch, which would be mispredicted for each body that is near.
        self.near.resize(bin.members.len() + 1, 0);
        let mut count = 0;
        for &body in &bin.members {
            let other = &layout.bodies[body];
            let mut near = swept.grown(layout.catalogue.gap(trial.pose, &other.pose));
            if !bin.ways_out.is_empty() {
                near = reach(near, trial.passage(other).shadow());
            }
            self.near[count] = body;
            count += usize::from(near.meets(other.bounds()) & (body != trial.index));
        }
        'bodies: for place in 0..count {
            let (body, other) = (self.near[place], &layout.bodies[self.near[place]]);
            let (start, mut last_way) = (self.pair_ends.len(), 0);
            for way in trial.passage(other).ways() {
                last_way = self.pair_ends.len();
                self.gather_pairs(simd, trial, other, (at - other.at, way), radius);
                if self.pair_ends.len() == last_way {
                    self.pair_ends.truncate(start);
                    continue 'bodies;
                }
            }
            let weight = trial.penalties[body] * trial.pose.heft * other.pose.heft;
            let second_way = (last_way > start).then_some(last_way);
            self.neighbours.push(Neighbour { body, end: self.pair_ends.len(), second_way, weight });
        }
    }

    #[inline(always)]
    fn gather_pairs<S: Simd>(
        &mut self,
        simd: S,
        trial: &Trial,
        other: &Body,
        (shift, way): (Point, Option<Point>),
        radius: f32,
    ) {
        let gap = trial.layout.catalogue.gap(trial.pose, &other.pose);
        for piece in &trial.pose.pieces {
            let near = reach(piece.bounds.shifted(shift).grown(gap + f64::from(radius)), way);
            for (block, boxes) in other.pose.boxes.iter().enumerate() {
                let mut meeting = boxes.meeting(simd, near);
                while meeting != 0 {
                    let fixed = &other.pose.pieces[block * 8 + meeting.trailing_zeros() as usize];
                    meeting &= meeting - 1;
                    let depth =
                        piece.depths(simd, fixed, (single(shift), gap as f32, way), -1.42 * radius, &mut self.blocks);
                    if depth.is_finite() {
                        self.keep_faces(simd, depth + 2.0 * radius);
                    }
                }
            }
        }
    }

    /// Keeps the faces of `self.blocks` that are no deeper than `deepest`, as one more pair of pieces.
    #[inline(always)]
    fn keep_faces<S: Simd>(&mut self, simd: S, deepest: f32) {
        let mut end = self.pair_ends.last().copied().unwrap_or(0);
        let room = end + 8 * (self.blocks.len() + 1);
        if self.depths.len() < room {
            [&mut self.xs, &mut self.ys, &mut self.depths].into_iter().for_each(|list| list.resize(2 * room, 0.0));
        }
        for block in &self.blocks {
            let depths = f32x8::load_array(simd, block.offset);
            let kept = depths.simd_le(deepest);
            f32x8::load_array(simd, block.x).compress(kept).store_slice(&mut self.xs[end..end + 8]);
            f32x8::load_array(simd, block.y).compress(kept).store_slice(&mut self.ys[end..end + 8]);
            depths.compress(kept).store_slice(&mut self.depths[end..end + 8]);
            end += kept.to_bitmask().count_ones() as usize;
        }
        self.pair_ends.push(end);
    }

    /// The faces of one pair of pieces: the normal's x and y, and the depth at the origin.
    #[inline(always)]
    fn faces(&self, pair: usize) -> impl Iterator<Item = ((&f32, &f32), &f32)> {
        let faces = pair.checked_sub(1).map_or(0, |before| self.pair_ends[before])..self.pair_ends[pair];
        self.xs[faces.clone()].iter().zip(&self.ys[faces.clone()]).zip(&self.depths[faces])
    }

    /// The sum of the depths of some pairs of pieces.
    #[inline(always)]
    fn depth<S: Simd>(&self, simd: S, pairs: std::ops::Range<usize>, xs: f32x16<S>, ys: f32x16<S>) -> f32x16<S> {
        let mut sum = f32x16::splat(simd, 0.0);
        for pair in pairs {
            let mut least = f32x16::splat(simd, f32::MAX);
            for ((&x, &y), &depth) in self.faces(pair) {
                least = least.min(f32x16::splat(simd, depth) - xs * x - ys * y);
            }
            sum += (least - self.touch).max(0.0);
        }
        sum
    }

    #[inline(always)]
    fn depth_in<S: Simd>(
        &self,
        simd: S,
        neighbour: &Neighbour,
        start: usize,
        (xs, ys): (f32x16<S>, f32x16<S>),
    ) -> f32x16<S> {
        let depth = self.depth(simd, neighbour.second_way.unwrap_or(start)..neighbour.end, xs, ys);
        match neighbour.second_way {
            Some(end) => depth.min(self.depth(simd, start..end, xs, ys)),
            None => depth,
        }
    }

    #[inline(always)]
    fn price<S: Simd>(&self, simd: S, xs: f32x16<S>, ys: f32x16<S>, slope: f32) -> f32x16<S> {
        let (mut costs, mut start) = (f32x16::splat(simd, 0.0), 0);
        for neighbour in &self.neighbours {
            costs += overlap_cost(simd, self.depth_in(simd, neighbour, start, (xs, ys))) * neighbour.weight;
            start = neighbour.end;
        }
        for &[x, y, offset] in &self.pulls {
            costs += (xs * x + ys * y - offset).max(0.0) * slope;
        }
        costs
    }

    /// The lines nearest to `point` at which the cost bends: faces, the sides of the descent's box and the pulls.
    #[inline(always)]
    fn nearest_lines<S: Simd>(&self, simd: S, point: [f32; 2], low: [f32; 2], high: [f32; 2]) -> NearestLines<S> {
        let mut lines = NearestLines::new(simd, point, self.touch);
        lines.offer_box(low, high);
        lines.offer_crossing_pair(&self.pulls);
        let (numbers, mut start) = (f32x8::from_slice(simd, &LANE_NUMBERS[..8]), 0);
        for &end in &self.pair_ends {
            let (mut nearest, mut least) = (start, f32::MAX);
            while start < end {
                let (x, y) = (
                    f32x8::from_slice(simd, &self.xs[start..start + 8]),
                    f32x8::from_slice(simd, &self.ys[start..start + 8]),
                );
                let depths = f32x8::from_slice(simd, &self.depths[start..start + 8]) - x * point[0] - y * point[1];
                let depths = numbers.simd_lt((end - start) as f32).select(depths, f32x8::splat(simd, f32::MAX));
                let depth = depths.reduce_min();
                if depth < least {
                    (nearest, least) =
                        (start + depths.simd_eq(depth).to_bitmask().trailing_zeros() as usize % 8, depth);
                }
                start += 8;
            }
            lines.offer(self.xs[nearest], self.ys[nearest], self.depths[nearest]);
            start = end;
        }
        lines
    }
}
