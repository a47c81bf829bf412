//! The raster's constants. None of them changes which position a query finds, but for the two tolerances.

/// On the level of each stride, a cell's bit says whether any of that many cells, from it upwards, is blocked.
/// With a factor of 4 between them, a run of up to 256 cells takes at most four probes.
pub(crate) const STRIDES: [u32; 4] = [1, 4, 16, 64];
/// The columns of a tile: one 512-bit vector, two of 256 or four of 128.
pub(crate) const LANES: u32 = 8;
/// The rows of a tile: the bits of a word.
pub(crate) const BAND: u32 = u64::BITS;

/// A sketch keeps one cell in this many, both ways. A typical mask is still a dozen cells across in it.
pub(crate) const STEP: u32 = 4;
/// A staircase has a byte for each width up to this, so that two are compared in one vector.
pub(crate) const WIDEST_STAIR: usize = 32;

/// A shape that enters a cell by less than this share of it only touches it, so that 56.5 / 0.1 is 565.
pub(crate) const GRAZE: f64 = 1e-7;
/// `geo-rasterize` straightens edges by up to 0.01 of a cell, so it may mark cells this far from one.
pub(crate) const STRAY: f64 = 0.02;

/// In a debug build, a slow twin checks one tile or sketch in this many. It is a hundred times slower or more.
pub(crate) const TWIN_PERIOD: u32 = 509;
