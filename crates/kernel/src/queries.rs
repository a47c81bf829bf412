//! Answers a rule's queries: from a grid, or from a list of the positions on offer.

use std::ops::Range;
use std::sync::Arc;

use evenkeel_loader::host::Queries;
use evenkeel_raster::{Cell, Grid, Order, Window};
use evenkeel_rule::{Position, Region, Run, Scan};

use crate::container::Container;
use crate::footprints::Pose;
use crate::tuning::MOST_BOOKMARKS;

/// Where a query stopped. A bin only fills, so the same query for the next copy can go on from there.
pub(crate) struct Bookmark {
    query: (Region, Scan),
    /// For each pose, the positions that may still be free.
    windows: Vec<Window>,
}

/// Every position that is free on a grid is on offer.
pub(crate) struct FromGrid<'a> {
    pub(crate) container: &'a Container<'a>,
    pub(crate) poses: &'a [Arc<Pose>],
    pub(crate) grid: &'a Grid,
    pub(crate) bookmarks: &'a mut Vec<Bookmark>,
}

impl FromGrid<'_> {
    fn bookmark(&mut self, region: Region, scan: Scan) -> usize {
        if let Some(index) = self.bookmarks.iter().position(|bookmark| bookmark.query == (region, scan)) {
            return index;
        }
        let windows = self.poses.iter().map(|pose| window(self.container, pose, region, order(scan))).collect();
        self.bookmarks.truncate(MOST_BOOKMARKS - 1);
        self.bookmarks.push(Bookmark { query: (region, scan), windows });
        self.bookmarks.len() - 1
    }
}

impl Queries for FromGrid<'_> {
    fn first_fit(&mut self, region: Region, scan: Scan) -> Option<Position> {
        let (container, order, bookmark) = (self.container, order(scan), self.bookmark(region, scan));
        first_of_all(container, self.poses, order, |index, pose| {
            let rest = &mut self.bookmarks[bookmark].windows[index];
            let found = self.grid.first_fit(&pose.mask, rest.clone(), order);
            debug_assert_eq!(found, self.grid.first_fit(&pose.mask, window(container, pose, region, order), order));
            match found {
                Some(cell) if order.row_decides => resume_at(&mut rest.rows, cell.row, order.from_top),
                Some(cell) => resume_at(&mut rest.columns, cell.column, order.from_right),
                None => *rest = Window { columns: 0..0, rows: 0..0 },
            }
            found
        })
    }

    fn is_free(&self, Position { column, row, pose }: Position) -> bool {
        self.grid.is_free(&self.poses[pose as usize].mask, Cell { column, row })
    }

    fn free_runs(&self, pose: u32) -> Vec<Run> {
        rule_runs(&self.grid.free_runs(&self.poses[pose as usize].mask))
    }
}

/// Only the listed positions are on offer. To the rule, all others are occupied.
pub(crate) struct FromList<'a> {
    pub(crate) container: &'a Container<'a>,
    pub(crate) poses: &'a [Arc<Pose>],
    /// For each pose, in order.
    pub(crate) runs: Vec<Vec<evenkeel_raster::Run>>,
}

impl Queries for FromList<'_> {
    fn first_fit(&mut self, region: Region, scan: Scan) -> Option<Position> {
        let order = order(scan);
        first_of_all(self.container, self.poses, order, |index, pose| {
            let Window { columns, rows } = window(self.container, pose, region, order);
            let firsts = self.runs[index].iter().filter(|run| columns.contains(&run.column)).filter_map(|run| {
                let mut shared = run.start.max(rows.start)..run.end.min(rows.end);
                Some(Cell { column: run.column, row: if order.from_top { shared.next_back() } else { shared.next() }? })
            });
            firsts.min_by_key(|&cell| order.rank(cell))
        })
    }

    fn is_free(&self, Position { column, row, pose }: Position) -> bool {
        let runs = &self.runs[pose as usize];
        let next = runs.get(runs.partition_point(|run| (run.column, run.end) <= (column, row)));
        next.is_some_and(|run| run.column == column && run.start <= row)
    }

    fn free_runs(&self, pose: u32) -> Vec<Run> {
        rule_runs(&self.runs[pose as usize])
    }
}

/// Of each pose's first position, the one whose anchor comes first.
fn first_of_all(
    container: &Container,
    poses: &[Arc<Pose>],
    order: Order,
    mut first_of: impl FnMut(usize, &Pose) -> Option<Cell>,
) -> Option<Position> {
    let fits = poses.iter().enumerate().filter_map(|(index, pose)| {
        let (Cell { column, row }, anchor) = (first_of(index, pose)?, anchor(container, pose, order));
        let rank = order.rank(Cell { column: column + anchor.column, row: row + anchor.row });
        Some((rank, Position { column, row, pose: index as u32 }))
    });
    fits.min_by_key(|&(rank, _)| rank).map(|(_, position)| position)
}

/// From a position to its anchor: the mask's corner cell on the side where the scan starts.
fn anchor(container: &Container, pose: &Pose, order: Order) -> Cell {
    let far = |is_far: bool, side: u32, room: u32| if is_far { side.min(room) - 1 } else { 0 };
    Cell {
        column: far(order.from_right, pose.mask.columns(), container.columns),
        row: far(order.from_top, pose.mask.rows(), container.rows),
    }
}

/// The positions whose anchor is in the region.
fn window(container: &Container, pose: &Pose, region: Region, order: Order) -> Window {
    let anchor = anchor(container, pose, order);
    let range = |start: u32, count: u32, anchor: u32| {
        start.saturating_sub(anchor)..start.saturating_add(count).saturating_sub(anchor)
    };
    Window {
        columns: range(region.column, region.columns, anchor.column),
        rows: range(region.row, region.rows, anchor.row),
    }
}

fn resume_at(range: &mut Range<u32>, found: u32, from_end: bool) {
    *range = if from_end { range.start..found + 1 } else { found..range.end };
}

fn order(scan: Scan) -> Order {
    use Scan::*;
    Order {
        row_decides: matches!(scan, BottomThenLeft | BottomThenRight | TopThenLeft | TopThenRight),
        from_right: matches!(scan, RightThenBottom | RightThenTop | BottomThenRight | TopThenRight),
        from_top: matches!(scan, LeftThenTop | RightThenTop | TopThenLeft | TopThenRight),
    }
}

pub(crate) fn rule_runs(runs: &[evenkeel_raster::Run]) -> Vec<Run> {
    runs.iter().map(|run| Run { column: run.column, row: run.start, rows: run.end - run.start }).collect()
}
