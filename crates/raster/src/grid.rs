//! The blocked cells of a bin, packed so that 512 positions of a mask are tested at once.

use std::cell::OnceCell;
use std::ops::Range;

use crate::mask::Mask;
use crate::run::Run;
use crate::sketch::Sketch;
use crate::tuning::{BAND, LANES, STEP, STRIDES};
use crate::twin::{Turns, rests};

thread_local!(static TILES: Turns = const { Turns::new(0) });

/// One bit for each of [`LANES`] by [`BAND`] positions.
pub(crate) type Tile = [u64; LANES as usize];

/// A bin's cells, each free or blocked.
///
/// It keeps a spare column and row, for the sliver of floor that whole cells leave. Only a mask that is one cell
/// larger than the grid reaches into them, from position 0.
#[derive(Clone, Debug)]
pub struct Grid {
    columns: u32,
    rows: u32,
    /// By level, then by band of rows, then by column.
    words: Vec<u64>,
    pub(crate) sketch: OnceCell<Sketch<Grid>>,
}

/// Grids are equal when the same cells are blocked.
impl PartialEq for Grid {
    fn eq(&self, other: &Self) -> bool {
        (self.columns, self.rows, &self.words) == (other.columns, other.rows, &other.words)
    }
}

impl Grid {
    /// With every cell free.
    pub fn new(columns: u32, rows: u32) -> Self {
        let mut grid = Self { columns, rows, words: Vec::new(), sketch: OnceCell::new() };
        // A tile reads one band and some lanes too far, but only for positions that are ruled out already.
        grid.words = vec![0; STRIDES.len() * grid.level_size() + grid.band_size() + LANES as usize];
        grid
    }

    /// Its extent along x, without the spare column.
    pub fn columns(&self) -> u32 {
        self.columns
    }

    /// Its extent along y, without the spare row.
    pub fn rows(&self) -> u32 {
        self.rows
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }

    #[inline(always)]
    fn band_size(&self) -> usize {
        self.columns as usize + 1
    }

    #[inline(always)]
    fn level_size(&self) -> usize {
        (self.rows / BAND + 1) as usize * self.band_size()
    }

    /// Blocks `runs`, moved by some columns and rows. Whatever lies off the grid and its spare cells is ignored.
    pub fn block(&mut self, runs: &[Run], [right, up]: [i32; 2]) {
        let (band_size, level_size) = (self.band_size(), self.level_size());
        self.sketch.take();
        for run in runs {
            let (column, start) = (run.column.wrapping_add_signed(right), run.start.saturating_add_signed(up));
            let end = run.end.saturating_add_signed(up).min(self.rows + 1);
            if column > self.columns || start >= end {
                continue;
            }
            let (last_band, top) = ((end - 1) / BAND, u64::MAX >> (BAND - 1 - (end - 1) % BAND));
            for (level, stride) in STRIDES.into_iter().enumerate() {
                let (start, base) = (start.saturating_sub(stride - 1), level * level_size + column as usize);
                let mut bits = u64::MAX << (start % BAND);
                for band in start / BAND..last_band {
                    self.words[base + band as usize * band_size] |= bits;
                    bits = u64::MAX;
                }
                self.words[base + last_band as usize * band_size] |= bits & top;
            }
        }
    }

    /// Every [`STEP`]th cell of every [`STEP`]th column, transposed.
    pub(crate) fn sampled(&self) -> Self {
        let mut sketch = Self::new(self.rows / STEP + 1, self.columns / STEP + 1);
        let (band_size, level_size) = (sketch.band_size(), sketch.level_size());
        for column in (0..=self.columns).step_by(STEP as usize) {
            let (band, bit) = ((column / STEP / BAND) as usize, column / STEP % BAND);
            let samples = &mut sketch.words[band * band_size..][..band_size - 1];
            let words = self.words[column as usize..].iter().step_by(self.band_size());
            for (samples, word) in samples.chunks_mut((BAND / STEP) as usize).zip(words) {
                (0..).zip(samples).for_each(|(row, sample)| *sample |= (word >> (row * STEP) & 1) << bit);
            }
        }
        for (level, strides) in STRIDES.windows(2).enumerate() {
            let (done, next) = sketch.words[level * level_size..].split_at_mut(level_size);
            for (at, word) in next[..level_size].iter_mut().enumerate() {
                let pair = u128::from(done[at]) | u128::from(done.get(at + band_size).copied().unwrap_or(0)) << BAND;
                *word = (0..strides[1] / strides[0]).fold(0, |any, part| any | (pair >> (part * strides[0])) as u64);
            }
        }
        sketch
    }

    /// A bit for each free cell, column after column, and the number of words in a column.
    pub(crate) fn free_cells(&self) -> (Vec<u64>, usize) {
        let (bands, band_size) = (self.rows.div_ceil(BAND) as usize, self.band_size());
        let mut free = Vec::with_capacity(bands * self.columns as usize);
        for column in 0..self.columns as usize {
            free.extend((0..bands).map(|band| {
                let beyond = u64::MAX.unbounded_shl(self.rows - band as u32 * BAND);
                !(self.words[band * band_size + column] | beyond)
            }));
        }
        (free, bands)
    }

    /// The free positions among some that are on the grid and span one tile at most, counted from the first.
    #[inline(always)]
    pub(crate) fn tile(&self, mask: &Mask, columns: Range<u32>, rows: Range<u32>) -> Option<Tile> {
        let free = self.probe_tile(mask, columns.clone(), rows.clone());
        debug_assert!(TILES.with(rests) || free.unwrap_or_default() == self.tile_cell_by_cell(mask, columns, rows));
        free
    }

    /// The slow twin of [`Self::probe_tile`], which reads only the finest level.
    #[inline(never)]
    fn tile_cell_by_cell(&self, mask: &Mask, columns: Range<u32>, rows: Range<u32>) -> Tile {
        let mut free = Tile::default();
        for (lane, column) in free.iter_mut().zip(columns) {
            for (bit, row) in rows.clone().enumerate() {
                let collides = |run: &Run| run.rows().any(|at| self.is_blocked(column + run.column, row + at));
                *lane |= u64::from(!mask.runs().iter().any(collides)) << bit;
            }
        }
        free
    }

    fn is_blocked(&self, column: u32, row: u32) -> bool {
        self.words[(row / BAND) as usize * self.band_size() + column as usize] >> (row % BAND) & 1 == 1
    }

    #[inline(always)]
    fn probe_tile(&self, mask: &Mask, columns: Range<u32>, rows: Range<u32>) -> Option<Tile> {
        let (band_size, level_size) = (self.band_size(), self.level_size());
        let (wanted, lanes) = (u64::MAX >> (BAND - (rows.end - rows.start)), u64::from(columns.end - columns.start));
        let mut free: Tile = [0, 1, 2, 3, 4, 5, 6, 7];
        for lane in &mut free {
            *lane = if *lane < lanes { wanted } else { 0 };
        }
        for probes in mask.probes.chunks(4) {
            for probe in probes {
                let (column, row) = (columns.start + probe.column, rows.start + probe.row);
                let at = probe.level as usize * level_size + (row / BAND) as usize * band_size + column as usize;
                let words = &self.words[at..at + band_size + LANES as usize];
                let (low, high, shift) = (&words[..LANES as usize], &words[band_size..], row % BAND);
                for lane in 0..LANES as usize {
                    free[lane] &= !(low[lane] >> shift | high[lane] << 1 << (BAND - 1 - shift));
                }
            }
            if free.iter().fold(0, |any, lane| any | lane) == 0 {
                return None;
            }
        }
        Some(free)
    }
}
