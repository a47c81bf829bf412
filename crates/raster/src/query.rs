//! Where a mask fits. The loops are compiled for each vector width, and chosen by the processor at run time.

use std::ops::Range;

use evenkeel_geometry::Point;
use multiversion::multiversion;

use crate::grid::{Grid, Tile};
use crate::mask::Mask;
use crate::run::{Cell, Run, joined};
use crate::tuning::{BAND, LANES};

/// A rectangle of positions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Window {
    /// Along x.
    pub columns: Range<u32>,
    /// Along y.
    pub rows: Range<u32>,
}

/// One of the eight orders in which to try positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Order {
    /// Whether the row decides and the column settles ties, rather than the other way round.
    pub row_decides: bool,
    /// Whether higher columns come first.
    pub from_right: bool,
    /// Whether higher rows come first.
    pub from_top: bool,
}

impl Order {
    /// Less for the cell that comes first.
    #[inline]
    pub fn rank(self, cell: Cell) -> (u32, u32) {
        let column = if self.from_right { !cell.column } else { cell.column };
        let row = if self.from_top { !cell.row } else { cell.row };
        if self.row_decides { (row, column) } else { (column, row) }
    }
}

impl Grid {
    /// The positions at which the mask is on the grid.
    pub fn positions(&self, mask: &Mask) -> Window {
        let along = |room: u32, side: u32| 0..if side > room + 1 { 0 } else { room.saturating_sub(side) + 1 };
        Window { columns: along(self.columns(), mask.columns()), rows: along(self.rows(), mask.rows()) }
    }

    /// Whether the mask is on the grid there, and meets no blocked cell.
    pub fn is_free(&self, mask: &Mask, Cell { column, row }: Cell) -> bool {
        let window = Window { columns: column..column.saturating_add(1), rows: row..row.saturating_add(1) };
        self.first_fit(mask, window, Order::default()).is_some()
    }

    /// The first free position in the window.
    pub fn first_fit(&self, mask: &Mask, mut window: Window, order: Order) -> Option<Cell> {
        let all = self.positions(mask);
        window.columns.end = window.columns.end.min(all.columns.end);
        window.rows.end = window.rows.end.min(all.rows.end);
        first_fit(self, mask, window, order)
    }

    /// All free positions.
    pub fn free_runs(&self, mask: &Mask) -> Vec<Run> {
        joined(self.unordered_free_runs(mask))
    }

    pub(crate) fn unordered_free_runs(&self, mask: &Mask) -> Vec<Run> {
        free_runs(self, mask, self.positions(mask))
    }

    /// The free position nearest to `ideal`, which is measured in cells.
    pub fn nearest_fit(&self, mask: &Mask, ideal: Point) -> Option<Cell> {
        let Window { columns, rows } = self.positions(mask);
        let split = (ideal.x.ceil() as u32).min(columns.end);
        let mut best: Option<(f64, Cell)> = None;
        for (mut side, leftwards) in [(0..split, true), (split..columns.end, false)] {
            while let Some(columns) = take(&mut side, LANES, leftwards) {
                // Only the rows within the circle through the best position so far can do better.
                let aside = f64::from(if leftwards { columns.end - 1 } else { columns.start }) - ideal.x;
                let spare = best.map_or(f64::INFINITY, |(least, _)| least - aside * aside);
                if spare <= 0.0 {
                    break;
                }
                let rows = (ideal.y - spare.sqrt()) as u32..((ideal.y + spare.sqrt() + 1.0) as u32).min(rows.end);
                for run in free_runs(self, mask, Window { columns, rows }) {
                    let cell = Cell { column: run.column, row: ((ideal.y + 0.5) as u32).clamp(run.start, run.end - 1) };
                    let offset = Point::new(cell.column.into(), cell.row.into()) - ideal;
                    if best.is_none_or(|(least, _)| offset.dot(offset) < least) {
                        best = Some((offset.dot(offset), cell));
                    }
                }
            }
        }
        best.map(|(_, cell)| cell)
    }
}

/// Cuts up to `size` off one end of the range.
#[inline(always)]
fn take(range: &mut Range<u32>, size: u32, from_end: bool) -> Option<Range<u32>> {
    let size = size.min(range.end.checked_sub(range.start).filter(|&left| left > 0)?);
    if from_end {
        range.end -= size;
        Some(range.end..range.end + size)
    } else {
        range.start += size;
        Some(range.start - size..range.start)
    }
}

/// The part of the range that a scan passes before it reaches `found`.
#[inline(always)]
fn before(range: Range<u32>, found: u32, from_end: bool) -> Range<u32> {
    if from_end { found + 1..range.end } else { range.start..found }
}

#[inline(always)]
fn first_in(tile: Tile, column: u32, row: u32, order: Order) -> Option<Cell> {
    let first_bit = |bits: u64| if order.from_top { bits.ilog2() } else { bits.trailing_zeros() };
    let lanes = (column..).zip(tile).filter(|&(_, bits)| bits != 0);
    lanes.map(|(column, bits)| Cell { column, row: row + first_bit(bits) }).min_by_key(|&cell| order.rank(cell))
}

/// Goes through strips of tiles. Each find narrows the rest of its strip to the positions that would beat it.
#[multiversion(targets("x86_64+avx512f+avx512vl+bmi1+bmi2", "x86_64+avx2+bmi1+bmi2", "aarch64+neon"))]
fn first_fit(grid: &Grid, mask: &Mask, window: Window, order: Order) -> Option<Cell> {
    let (across, up) = ((window.columns, LANES, order.from_right), (window.rows, BAND, order.from_top));
    let (mut deciding, settling) = if order.row_decides { (up, across) } else { (across, up) };
    while let Some(mut strip) = take(&mut deciding.0, deciding.1, deciding.2) {
        let (mut best, mut rest) = (None, settling.0.clone());
        while !strip.is_empty()
            && let Some(part) = take(&mut rest, settling.1, settling.2)
        {
            let (columns, rows) = if order.row_decides { (part, strip.clone()) } else { (strip.clone(), part) };
            if let Some(tile) = grid.tile(mask, columns.clone(), rows.clone())
                && let Some(cell) = first_in(tile, columns.start, rows.start, order)
            {
                strip = before(strip, if order.row_decides { cell.row } else { cell.column }, deciding.2);
                best = Some(cell);
            }
        }
        if best.is_some() {
            return best;
        }
    }
    None
}

/// The runs come tile by tile, so they are neither sorted nor joined.
#[multiversion(targets("x86_64+avx512f+avx512vl+bmi1+bmi2", "x86_64+avx2+bmi1+bmi2", "aarch64+neon"))]
fn free_runs(grid: &Grid, mask: &Mask, mut window: Window) -> Vec<Run> {
    let mut runs = Vec::new();
    while let Some(columns) = take(&mut window.columns, LANES, false) {
        let mut rest = window.rows.clone();
        while let Some(rows) = take(&mut rest, BAND, false) {
            let Some(tile) = grid.tile(mask, columns.clone(), rows.clone()) else { continue };
            for (column, mut bits) in columns.clone().zip(tile) {
                while bits != 0 {
                    let start = bits.trailing_zeros();
                    let end = start + (bits >> start).trailing_ones();
                    runs.push(Run { column, start: rows.start + start, end: rows.start + end });
                    bits &= u64::MAX.unbounded_shl(end);
                }
            }
        }
    }
    runs
}
