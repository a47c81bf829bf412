//! Penetration maps: what one pose costs at each offset from another, on a grid. Each is made when first needed.

use evenkeel_geometry::{Bounds, Point};
use fearless_simd::{f32x16, prelude::*};
use fearless_simd_macros::simd;
use rustc_hash::FxHashMap;

use super::twin;
use crate::boxes::{offsets, swept};
use crate::passage::Passage;
use crate::shape::{FaceBlock, Pose};
use crate::tuning::moves::{DEPTH_SLOPE, FORGIVEN_DEPTH, LEAST_DEPTH};

pub(super) const LANES: usize = 16;
pub(super) const LANE_NUMBERS: [f32; LANES] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];

/// What overlaps of these depths cost. It is concave, so that one deep overlap is preferred to many shallow ones.
#[inline(always)]
pub(super) fn overlap_cost<S: Simd>(simd: S, depth: f32x16<S>) -> f32x16<S> {
    let cost = (depth + LEAST_DEPTH).sqrt() + depth * DEPTH_SLOPE;
    depth.simd_gt(0.0).select(cost, f32x16::splat(simd, 0.0))
}

/// Stored as strips of [`LANES`] columns, each strip from its lowest row up.
#[derive(Clone, Copy)]
pub(super) struct Map {
    /// The offset, in cells, that the first entry stands for.
    pub corner: [i32; 2],
    pub strips: u16,
    pub rows: u16,
    /// The cost that an entry of 1 stands for.
    pub scale: f32,
    start: u32,
}

pub(super) struct Maps {
    index: FxHashMap<(u64, u64), Map>,
    entries: Vec<[u8; LANES]>,
    memory: usize,
    depths: Vec<[f32; LANES]>,
    strip: Vec<[f32; LANES]>,
    faces: Vec<FaceBlock>,
}

impl Maps {
    pub(super) fn new(memory: usize) -> Self {
        let (index, entries) = (FxHashMap::default(), Vec::new());
        Self { index, entries, memory, depths: Vec::new(), strip: Vec::new(), faces: Vec::new() }
    }

    /// `gap` and `cell` must depend on the poses alone.
    #[inline(always)]
    pub(super) fn get<S: Simd>(
        &mut self,
        simd: S,
        poses: [&Pose; 2],
        passage: Passage,
        gap: f64,
        cell: f64,
    ) -> (Map, &[[u8; LANES]]) {
        let key = (poses[0].id | passage.code() << 59, poses[1].id);
        let map = match self.index.get(&key) {
            Some(map) => *map,
            None => {
                let map = self.make(simd, poses, passage, gap - FORGIVEN_DEPTH * cell, cell);
                self.index.insert(key, map);
                map
            }
        };
        (map, &self.entries[map.start as usize..][..usize::from(map.strips) * usize::from(map.rows)])
    }

    #[simd]
    fn make<S: Simd>(&mut self, simd: S, [moving, fixed]: [&Pose; 2], passage: Passage, gap: f64, cell: f64) -> Map {
        if self.entries.len() * LANES + self.index.len() * 96 > self.memory {
            self.entries.clear();
            self.index.clear();
        }
        let (corner, [columns, rows]) = cells_within(moving.bounds, fixed.bounds, gap, cell);
        let strips = columns.div_ceil(LANES);
        let mut first_way = Vec::new();
        for (turn, way) in passage.ways().enumerate() {
            if turn > 0 {
                first_way.clone_from(&self.depths);
            }
            self.sum_depths(simd, [moving, fixed], (gap, way), cell);
        }
        for (depth, other) in self.depths.as_flattened_mut().iter_mut().zip(first_way.as_flattened()) {
            *depth = depth.min(*other);
        }
        let mut highest = f32x16::splat(simd, 1e-20);
        for row in &mut self.depths {
            let cost = overlap_cost(simd, f32x16::load_array(simd, *row));
            highest = highest.max(cost);
            *row = cost.to_array();
        }
        let scale = highest.reduce_max() / 255.0;
        let map = Map { corner, strips: strips as u16, rows: rows as u16, scale, start: self.entries.len() as u32 };
        for row in &self.depths {
            let steps: fearless_simd::i32x16<S> = (f32x16::load_array(simd, *row) * (1.0 / scale) + 0.5).to_int();
            self.entries.push(steps.to_array().map(|step| step as u8));
        }
        debug_assert!(
            columns * rows == 0 || !self.index.len().is_multiple_of(16) || {
                let (column, row) = (columns / 3, rows / 2);
                let shift = Point::new(f64::from(corner[0]) + column as f64, f64::from(corner[1]) + row as f64) * cell;
                let pieces = [moving.mapped_pieces(), fixed.mapped_pieces()];
                let [least, most] = [1e-3, -1e-3].map(|error| twin::cost(pieces, shift, gap, passage, error * cell));
                let steps = self.entries[map.start as usize + column / LANES * rows + row][column % LANES];
                twin::is_between(f32::from(steps) * scale, [least - f64::from(scale), most + f64::from(scale)])
            }
        );
        map
    }

    /// Fills `self.depths` with the sum of the depths of all pairs of pieces.
    #[inline(always)]
    fn sum_depths<S: Simd>(
        &mut self,
        simd: S,
        [moving, fixed]: [&Pose; 2],
        (gap, way): (f64, Option<Point>),
        cell: f64,
    ) {
        let (corner, [columns, rows]) = cells_within(moving.bounds, fixed.bounds, gap, cell);
        let beyond = way.map_or(Point::ZERO, |way| way * (moving.bounds.diagonal() + fixed.bounds.diagonal()));
        self.depths.clear();
        self.depths.resize(columns.div_ceil(LANES) * rows, [0.0; LANES]);
        for piece in moving.mapped_pieces() {
            for other in fixed.mapped_pieces() {
                let (first, count) = cells_within(piece.bounds, swept(other.bounds, beyond), gap, cell);
                let span = |axis: usize, most: usize| {
                    let start = first[axis] - corner[axis];
                    (start.max(0) as usize).min(most)..((start + count[axis] as i32).max(0) as usize).min(most)
                };
                let (across, up) = (span(0, columns), span(1, rows));
                piece.depths(simd, other, ([0.0; 2], gap as f32, way), f32::NEG_INFINITY, &mut self.faces);
                for strip in across.start / LANES..across.end.div_ceil(LANES) {
                    let low = Point::new(
                        f64::from(corner[0]) + (strip * LANES) as f64,
                        f64::from(corner[1]) + up.start as f64,
                    );
                    self.add_strip(simd, low * cell, cell as f32, strip * rows + up.start, up.len());
                }
            }
        }
    }

    /// Adds the depth in `self.faces` to `rows` rows of `self.depths`, of which the first begins at the offset `low`.
    #[inline(always)]
    fn add_strip<S: Simd>(&mut self, simd: S, low: Point, cell: f32, start: usize, rows: usize) {
        let xs = f32x16::load_array(simd, LANE_NUMBERS) * cell + low.x as f32;
        self.strip.clear();
        self.strip.resize(rows, [f32::MAX; LANES]);
        for block in &self.faces {
            for lane in (0..8).filter(|&lane| block.offset[lane] < 1e20) {
                let mut depth = xs * -block.x[lane] + (block.offset[lane] - block.y[lane] * low.y as f32);
                for least in &mut self.strip {
                    *least = f32x16::load_array(simd, *least).min(depth).to_array();
                    depth -= block.y[lane] * cell;
                }
            }
        }
        for (sum, least) in self.depths[start..].iter_mut().zip(&self.strip) {
            *sum = (f32x16::load_array(simd, *sum) + f32x16::load_array(simd, *least).max(0.0)).to_array();
        }
    }
}

/// The first cell, and the number of cells along each axis, of the offsets at which two boxes are within `gap`.
#[inline(always)]
fn cells_within(moving: Bounds, fixed: Bounds, gap: f64, cell: f64) -> ([i32; 2], [usize; 2]) {
    let offsets = offsets(moving, fixed).grown(gap);
    let (low, high) = (offsets.min / cell, offsets.max / cell);
    let first = [low.x.ceil(), low.y.ceil()];
    let count = |last: f64, first: f64| ((last.floor() - first + 1.0) as usize).min(4096);
    (first.map(|part| part as i32), [count(high.x, first[0]), count(high.y, first[1])])
}
