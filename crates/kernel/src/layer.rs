//! The cells that the cargo aboard denies to the next item.

use std::borrow::Cow;
use std::sync::Arc;

use evenkeel_geometry::Point;
use evenkeel_model::{Mass, Placement};
use evenkeel_raster::{Cell, Grid, Run};

use crate::container::Container;
use crate::footprints::Pose;

/// One copy in a bin.
#[derive(Clone)]
pub(crate) struct PlacedItem {
    pub(crate) placement: Placement,
    /// Its place on the raster. A fixed item has none, nor has one that fits only exactly.
    pub(crate) on_grid: Option<(Arc<Pose>, Cell)>,
}

impl PlacedItem {
    pub(crate) fn at_cell(container: &Container, item: usize, pose: &Arc<Pose>, cell: Cell) -> Self {
        let placement = Placement { item, at: container.corner(cell) - pose.corner, rotation: pose.degrees };
        Self { placement, on_grid: Some((pose.clone(), cell)) }
    }

    pub(crate) fn item(&self) -> usize {
        self.placement.item
    }

    pub(crate) fn mass(&self, container: &Container) -> Mass {
        Mass::at(container.job.items[self.item()].weight, self.placement.cg(container.job))
    }

    /// Its cells, and the cell from which they count.
    pub(crate) fn cells(&self, container: &Container) -> (Cow<'_, [Run]>, Cell) {
        match &self.on_grid {
            Some((pose, cell)) => (pose.mask.runs().into(), *cell),
            None => (container.frame.cover(&self.placement.shape(container.job)).into(), Cell::default()),
        }
    }
}

/// What decides which cells an item must keep out of.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Viewpoint {
    pub(crate) group: usize,
    /// Fixed items of this leg or a later one are loaded before the item, and so may be in its way.
    pub(crate) fixed_from: Option<usize>,
}

/// The bin as the items of one viewpoint see it, with the distance that they must keep blocked round each neighbour.
#[derive(Clone)]
pub(crate) struct Layer {
    pub(crate) viewpoint: Viewpoint,
    /// One for each door, in which all that lies behind cargo is blocked too. Without doors, there is one.
    pub(crate) grids: Vec<Grid>,
}

impl Layer {
    pub(crate) fn new(container: &Container, viewpoint: Viewpoint, aboard: &[PlacedItem]) -> Self {
        let grids = vec![container.empty_grid(); container.bin_limits().ways_out.len().max(1)];
        let mut layer = Self { viewpoint, grids };
        aboard.iter().for_each(|placed| layer.block(container, placed));
        layer
    }

    pub(crate) fn block(&mut self, container: &Container, placed: &PlacedItem) {
        let (job, limits, item) = (container.job, container.limits, placed.item());
        let distance = limits.separation(self.viewpoint.group, limits.group_of(item)).max(job.clearance);
        // Groups that never share a bin are kept apart by `Manifest::admits`.
        let gap = if distance.is_finite() { distance } else { job.clearance };
        let (runs, cell, padding) = match placed.on_grid.as_ref().map(|(pose, cell)| (&**pose, *cell)) {
            Some((pose, cell)) if gap == 0.0 => (pose.mask.runs(), cell, 0),
            Some((Pose { halo: Some(halo), .. }, cell)) if gap == job.clearance => (&halo.runs[..], cell, halo.padding),
            _ => (&container.frame.surround(&placed.placement.shape(job), gap)[..], Cell::default(), 0),
        };
        let offset = [cell.column, cell.row].map(|at| at as i32 - padding as i32);
        self.grids.iter_mut().for_each(|grid| grid.block(runs, offset));

        let is_loaded_first = || self.viewpoint.fixed_from.is_some_and(|from| limits.leg_of(item) >= from);
        if container.has_doors() && (job.items[item].fixed.is_none() || is_loaded_first()) {
            let (runs, cell) = placed.cells(container);
            let moved = |run: &Run| Run {
                column: run.column + cell.column,
                start: run.start + cell.row,
                end: run.end + cell.row,
            };
            let runs: Vec<Run> = runs.iter().map(moved).collect();
            for (grid, &way_out) in self.grids.iter_mut().zip(&container.bin_limits().ways_out) {
                grid.block(&shadow(&runs, way_out, container.frame.rows), [0, 0]);
            }
        }
    }
}

/// The cells that `runs` hide from a door. An item has a straight way in if it meets no such cell.
fn shadow(runs: &[Run], way_out: Point, rows: u32) -> Vec<Run> {
    if way_out.y != 0.0 {
        let hidden = |&run: &Run| if way_out.y < 0.0 { Run { end: rows, ..run } } else { Run { start: 0, ..run } };
        return runs.iter().map(hidden).collect();
    }
    let (mut shadow, mut hidden) = (Vec::new(), Vec::<Run>::new());
    let mut from_rear = runs.iter().rev().peekable();
    for column in (0..=runs.last().map_or(0, |run| run.column)).rev() {
        while let Some(&(mut run)) = from_rear.next_if(|run| run.column == column) {
            hidden.retain(|other| {
                let is_apart = other.end < run.start || run.end < other.start;
                if !is_apart {
                    (run.start, run.end) = (run.start.min(other.start), run.end.max(other.end));
                }
                is_apart
            });
            hidden.push(run);
        }
        shadow.extend(hidden.iter().map(|&run| Run { column, ..run }));
    }
    shadow
}
