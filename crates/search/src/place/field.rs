//! The rough cost of every position in a bin: the sum of the penetration maps of all that is in it.

use evenkeel_geometry::{Bounds, Point};
use fearless_simd::{f32x16, prelude::*};
use fearless_simd_macros::simd;
use rand::RngExt;

use super::maps::{LANE_NUMBERS, LANES, Map, Maps, overlap_cost};
use super::shortlist::{Shortlist, Spot};
use super::trial::Trial;
use crate::boxes::{offsets, projected};
use crate::random::Random;
use crate::tuning::moves::{FORGIVEN_DEPTH, MOST_CELLS, MOST_CELLS_IF_VARIED, TILE_ROWS};

#[derive(Default)]
pub(super) struct Field {
    /// Row by row, with [`LANES`] spare entries on each side, so that a strip of a map is never cut.
    costs: Vec<f32>,
    /// What the pulls across the bin cost in each row.
    across: Vec<f32>,
    stride: usize,
    columns: usize,
    rows: usize,
    origin: Point,
}

impl Field {
    /// Offers the positions that cost less than `ceiling` to the shortlist, under `tag`.
    #[simd]
    pub(super) fn scan<S: Simd>(
        &mut self,
        simd: S,
        trial: &Trial,
        maps: &mut Maps,
        random: &mut Random,
        (shortlist, tag, ceiling): (&mut Shortlist, usize, f32),
    ) {
        let (layout, cell) = (trial.layout, trial.cell());
        let container = &layout.containers[trial.charges.container];
        let Some(range) = container.range_for(trial.pose.bounds) else { return };
        let most = if layout.catalogue.is_varied { MOST_CELLS_IF_VARIED } else { MOST_CELLS };
        let body = &layout.bodies[trial.index];
        let focus = (body.container == trial.charges.container && random.random_bool(0.5)).then_some(body.at);
        self.frame(range, cell, (most, focus), random);
        self.fill(simd, trial, cell);

        let extent = Point::new(self.columns as f64, self.rows as f64) * cell;
        let swept =
            Bounds { min: self.origin + trial.pose.bounds.min, max: self.origin + extent + trial.pose.bounds.max };
        for &member in &container.members {
            let other = &layout.bodies[member];
            let gap = layout.catalogue.gap(trial.pose, &other.pose);
            let (passage, weight) = (trial.passage(other), trial.penalties[member] * trial.pose.heft * other.pose.heft);
            if let Some(way) = passage.shadow() {
                let near =
                    offsets(trial.pose.bounds, other.bounds()).grown(gap - FORGIVEN_DEPTH * cell).shifted(-self.origin);
                self.shade(simd, (near, way), cell, weight);
            }
            if member != trial.index && swept.grown(gap).meets(other.bounds()) {
                let (map, entries) = maps.get(simd, [trial.pose, other.pose.mapped()], passage, gap, cell);
                let place = (other.at - self.origin) * (1.0 / cell);
                let place = [place.x.round_ties_even() as i32, place.y.round_ties_even() as i32];
                self.add(simd, map, entries, place, weight);
            }
        }

        let (strips, bands) = (self.columns.div_ceil(LANES), self.rows.div_ceil(TILE_ROWS));
        let (first_strip, first_band) = (random.random_range(0..strips), random.random_range(0..bands));
        let mut threshold = shortlist.threshold().min(ceiling);
        for band in (first_band..bands).chain(0..first_band) {
            let rows = band * TILE_ROWS..((band + 1) * TILE_ROWS).min(self.rows);
            for strip in (first_strip..strips).chain(0..first_strip) {
                let mut least = f32x16::splat(simd, f32::INFINITY);
                for row in rows.clone() {
                    least = least.min(self.load(simd, row, strip));
                }
                if least.simd_lt(threshold).any_true() {
                    let cost = least.reduce_min();
                    let lane = (least.simd_eq(cost).to_bitmask().trailing_zeros() as usize).min(LANES - 1);
                    let column = strip * LANES + lane;
                    let row = rows.clone().find(|row| self.costs[row * self.stride + LANES + column] == cost);
                    let at = self.origin + Point::new(column as f64, row.unwrap_or(rows.start) as f64) * cell;
                    shortlist.offer(Spot { cost, tag, at }, trial, cell);
                    threshold = shortlist.threshold().min(ceiling);
                }
            }
        }
    }

    /// Lays the grid over `range`, with its outer lines within half a cell of the walls.
    /// If that takes more than `most` cells, it covers a window around `focus`, or else anywhere.
    #[inline(always)]
    fn frame(&mut self, range: Bounds, cell: f64, (most, focus): (usize, Option<Point>), random: &mut Random) {
        let mut axis = |low: f64, high: f64, focus: Option<f64>, most: usize| {
            let phase = random.random_range(-0.25..0.25);
            let count = (((high - low) / cell - phase + 1.5) as usize).max(1);
            let centre = focus.map_or_else(|| random.random_range(0..count), |at| ((at - low) / cell) as usize);
            // A window that would hang over an end is pushed back, so that the ends are seen as often as the middle.
            let skipped = centre.saturating_sub(most / 2).min(count.saturating_sub(most));
            (low + (skipped as f64 + phase) * cell, count.min(most))
        };
        (self.origin.y, self.rows) = axis(range.min.y, range.max.y, focus.map(|at| at.y), most.isqrt());
        (self.origin.x, self.columns) = axis(range.min.x, range.max.x, focus.map(|at| at.x), most / self.rows.max(8));
        self.stride = self.columns.next_multiple_of(LANES) + 2 * LANES;
        if self.costs.len() < self.stride * self.rows {
            self.costs.resize(self.stride * self.rows, 0.0);
        }
    }

    /// Starts each position at what the bin's limits charge for it.
    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, trial: &Trial, cell: f64) {
        let (origin, step, slope) = (self.origin, cell as f32, trial.charges.slope);
        let pulls = || trial.pulls(origin).map(|[x, y, offset]| [x, y, offset + step / 2.0]);
        self.across.clear();
        self.across.resize(self.rows, 0.0);
        for [_, y, offset] in pulls().filter(|[x, ..]| *x == 0.0) {
            for (row, cost) in self.across.iter_mut().enumerate() {
                *cost += (row as f32 * step * y - offset).max(0.0) * slope;
            }
        }
        for strip in 0..self.columns.div_ceil(LANES) {
            let columns = f32x16::load_array(simd, LANE_NUMBERS) + (strip * LANES) as f32;
            let xs = columns * step;
            let mut along = f32x16::splat(simd, trial.charges.toll);
            for [x, _, offset] in pulls().filter(|[_, y, _]| *y == 0.0) {
                along += (xs * x - offset).max(0.0) * slope;
            }
            if let Some(cost) = trial.window_cost() {
                along += f32x16::load_array(simd, xs.to_array().map(|x| cost(origin.x + f64::from(x))));
            }
            let along = columns.simd_lt(self.columns as f32).select(along, f32x16::splat(simd, f32::INFINITY));
            for row in 0..self.rows {
                (along + self.across[row])
                    .store_slice(&mut self.costs[row * self.stride + (strip + 1) * LANES..][..LANES]);
            }
            for [x, y, offset] in pulls().filter(|[x, y, _]| x * y != 0.0) {
                for row in 0..self.rows {
                    self.raise(simd, row, strip, (xs * x + (row as f32 * step * y - offset)).max(0.0) * slope);
                }
            }
        }
    }

    /// Adds the cost of being in another body's way, beyond the box `near` that its map covers. Boxes stand for both.
    #[inline(always)]
    fn shade<S: Simd>(&mut self, simd: S, (near, way): (Bounds, Point), cell: f64, weight: f32) {
        let side = Point::new(way.y.abs(), way.x.abs());
        let [[passed, behind], [low, high]] =
            [way, side].map(|axis| <[f64; 2]>::from(projected(near, axis)).map(|end| end as f32));
        let in_line = |low: f64, high: f64, cells: f64, most: usize| {
            (low / cells) as usize..((high / cells + 1.0) as usize).min(most)
        };
        let strips = self.columns.div_ceil(LANES);
        let (strips, rows) = match way.y == 0.0 {
            true => (0..strips, in_line(near.min.y, near.max.y, cell, self.rows)),
            false => (in_line(near.min.x, near.max.x, cell * LANES as f64, strips), 0..self.rows),
        };
        for strip in strips {
            let xs = (f32x16::load_array(simd, LANE_NUMBERS) + (strip * LANES) as f32) * cell as f32;
            for row in rows.clone() {
                let y = row as f64 * cell;
                let (along, aside) = (xs * way.x as f32 + (y * way.y) as f32, xs * side.x as f32 + (y * side.y) as f32);
                let depth = (along - passed).min(aside - low).min(-aside + high);
                let depth = along.simd_gt(behind).select(depth, f32x16::splat(simd, 0.0));
                self.raise(simd, row, strip, overlap_cost(simd, depth.max(0.0)) * weight);
            }
        }
    }

    #[inline(always)]
    fn raise<S: Simd>(&mut self, simd: S, row: usize, strip: usize, costs: f32x16<S>) {
        (self.load(simd, row, strip) + costs)
            .store_slice(&mut self.costs[row * self.stride + (strip + 1) * LANES..][..LANES]);
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, row: usize, strip: usize) -> f32x16<S> {
        f32x16::from_slice(simd, &self.costs[row * self.stride + (strip + 1) * LANES..][..LANES])
    }

    /// Adds the map of a body that stands at the cell `place`.
    #[inline(always)]
    fn add<S: Simd>(&mut self, simd: S, map: Map, entries: &[[u8; LANES]], place: [i32; 2], weight: f32) {
        let (left, bottom) = (place[0].saturating_add(map.corner[0]), place[1].saturating_add(map.corner[1]));
        let (first, last) = ((-bottom).max(0), i32::from(map.rows).min(self.rows as i32 - bottom));
        if first >= last {
            return;
        }
        let weight = f32x16::splat(simd, weight * map.scale);
        for (strip, entries) in entries.chunks_exact(map.rows.into()).enumerate() {
            let column = left + (strip * LANES) as i32;
            if column > -(LANES as i32) && column < self.columns as i32 {
                let mut start = (bottom + first) as usize * self.stride + (column + LANES as i32) as usize;
                for steps in &entries[first as usize..last as usize] {
                    let costs = &mut self.costs[start..start + LANES];
                    let steps = f32x16::from_fn(
                        simd,
                        #[inline(always)]
                        |lane| f32::from(steps[lane]),
                    );
                    (f32x16::from_slice(simd, costs) + steps * weight).store_slice(costs);
                    start += self.stride;
                }
            }
        }
    }
}
