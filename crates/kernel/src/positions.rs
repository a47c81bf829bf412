//! The free positions of an item, under the doors and the line load.

use std::ops::Range;
use std::sync::Arc;

use evenkeel_geometry::{Point, Transform};
use evenkeel_limits::Stretch;
use evenkeel_raster::{Cell, Grid, Order, Run, Window};

use crate::container::Container;
use crate::footprints::Pose;
use crate::layer::PlacedItem;
use crate::layout::Layout;
use crate::line_load::Stretches;

/// Where one more copy of an item may stand in a bin.
pub(crate) struct Positions<'a> {
    container: &'a Container<'a>,
    item: usize,
    poses: &'a [Arc<Pose>],
    grids: &'a [Grid],
    stretches: Option<Stretches>,
}

impl<'a> Positions<'a> {
    pub(crate) fn new(layout: &'a mut Layout, item: usize, poses: &'a [Arc<Pose>]) -> Self {
        let container = layout.container;
        Self { container, item, poses, stretches: stretches(layout), grids: layout.grids(item) }
    }

    /// The columns at which the pose keeps the line load.
    fn columns(&self, pose: &Pose) -> Vec<Range<u32>> {
        let all = self.grids[0].positions(&pose.mask).columns;
        let Some(stretches) = &self.stretches else { return vec![all] };
        let (item, frame) = (&self.container.job.items[self.item], self.container.frame);
        let length = item.shape.bounds_after(&Transform::rotation(pose.degrees)).size().x;
        stretches.open_columns(
            Stretch { front: frame.origin.x, back: frame.origin.x + length, weight: item.weight },
            frame.cell,
            all.end,
        )
    }

    /// All of a pose's, in order.
    pub(crate) fn all(&self, pose: &Pose) -> Vec<Run> {
        let columns = self.columns(pose);
        let mut runs: Vec<Run> = self.grids.iter().flat_map(|grid| grid.free_runs(&pose.mask)).collect();
        runs.retain(|run| columns.iter().any(|open| open.contains(&run.column)));
        runs.sort_unstable();
        runs.dedup_by(|next, run| {
            let joins = next.column == run.column && next.start <= run.end;
            if joins {
                run.end = run.end.max(next.end);
            }
            joins
        });
        runs
    }

    /// Those nearest the front from column `from` on, each with the index of its pose. They touch cargo or a wall
    /// at one side, which is never the side of the only door. Poses that tie give way to the first of them, unless
    /// their box is the same, so that like items face one way.
    pub(crate) fn foremost(&self, from: u32) -> Vec<(usize, Cell)> {
        let doors = &self.container.bin_limits().ways_out;
        let mut best: Vec<(usize, Cell)> = Vec::new();
        for (index, pose) in self.poses.iter().enumerate() {
            let size = |pose: &Pose| (pose.mask.columns(), pose.mask.rows());
            let columns = self.columns(pose);
            for (door, grid) in self.grids.iter().enumerate() {
                let sides: &[bool] = match doors.get(door).filter(|way_out| way_out.y != 0.0) {
                    Some(way_out) => &[way_out.y < 0.0],
                    None => &[false, true],
                };
                for &from_top in sides {
                    let may_tie = |first: usize| size(&self.poses[first]) == size(pose);
                    let end = best.first().map_or(u32::MAX, |&(first, cell)| cell.column + u32::from(may_tie(first)));
                    let found = columns.iter().find_map(|open| {
                        let window = Window { columns: open.start.max(from)..open.end.min(end), rows: 0..u32::MAX };
                        grid.first_fit(&pose.mask, window, Order { from_top, ..Order::default() })
                    });
                    let Some(cell) = found else { break };
                    best.retain(|&other| other.1.column == cell.column && other != (index, cell));
                    best.push((index, cell));
                }
            }
        }
        best
    }

    /// The one that puts the item's centre of gravity nearest to `ideal`.
    pub(crate) fn nearest(&self, ideal: Point) -> Option<PlacedItem> {
        let (container, frame) = (self.container, self.container.frame);
        let places = self.poses.iter().flat_map(|pose| {
            let corner = ideal - pose.in_mask(container.job.items[self.item].cg);
            let wanted = (corner - frame.origin) / frame.cell;
            let in_run =
                |run: Run| Cell { column: run.column, row: ((wanted.y + 0.5) as u32).clamp(run.start, run.end - 1) };
            let cells: Vec<Cell> = match self.stretches {
                Some(_) => self.all(pose).into_iter().map(in_run).collect(),
                None => self.grids.iter().filter_map(|grid| grid.nearest_fit(&pose.mask, wanted)).collect(),
            };
            cells.into_iter().map(move |cell| (container.corner(cell).distance(corner), pose, cell))
        });
        let (_, pose, cell) = places.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(PlacedItem::at_cell(container, self.item, pose, cell))
    }
}

/// What the floor bears, if the bin has a line load.
pub(crate) fn stretches(layout: &Layout) -> Option<Stretches> {
    let limit = layout.container.bin_limits().window?;
    let stretch = |placed: &PlacedItem| {
        let item = &layout.container.job.items[placed.item()];
        let bounds = item.shape.bounds_after(&placed.placement.transform());
        Stretch { front: bounds.min.x, back: bounds.max.x, weight: item.weight }
    };
    Some(Stretches::new(limit, &layout.placed().iter().map(stretch).collect::<Vec<_>>()))
}

/// Where the item's centre of gravity would bring the bin's to `goal`.
fn counterpoint(layout: &Layout, item: usize, goal: Point) -> Point {
    let (gross, weight) = (layout.gross(), layout.container.job.items[item].weight);
    if weight > 0.0 { (goal * (gross.weight + weight) - gross.moment) / weight } else { goal }
}

/// The free place for one more copy that leaves the centre of gravity nearest to `goal`.
pub(crate) fn nearest_place(layout: &mut Layout, item: usize, goal: Point) -> Option<PlacedItem> {
    let (poses, ideal) = (layout.container.poses(item), counterpoint(layout, item, goal));
    Positions::new(layout, item, &poses).nearest(ideal)
}

/// Of the foremost places from column `from` on, the one that best balances the bin from side to side.
pub(crate) fn foremost_place(layout: &mut Layout, item: usize, from: u32) -> Option<PlacedItem> {
    let container = layout.container;
    let (poses, ideal) = (container.poses(item), counterpoint(layout, item, container.target()));
    let places = Positions::new(layout, item, &poses).foremost(from).into_iter();
    let places = places.map(|(pose, cell)| PlacedItem::at_cell(container, item, &poses[pose], cell));
    let miss = |placed: &PlacedItem| (placed.placement.cg(container.job).y - ideal.y).abs();
    places.min_by(|a, b| miss(a).total_cmp(&miss(b)))
}
