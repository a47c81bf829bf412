//! A bin type as a grid.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::sync::Arc;

use evenkeel_geometry::{Point, Polygon};
use evenkeel_limits::{BinLimits, Limits};
use evenkeel_model::{BinType, JobSpec, Mass, Stow};
use evenkeel_raster::{Cell, Frame, Grid, cells_within};

use crate::error::ConstructError;
use crate::footprints::{Footprints, Pose};
use crate::tuning::MOST_CELLS;

pub(crate) struct Container<'a> {
    pub(crate) job: &'a JobSpec,
    pub(crate) limits: &'a Limits<'a>,
    pub(crate) footprints: &'a Footprints<'a>,
    /// An index into the job's bin types.
    pub(crate) index: usize,
    pub(crate) bin: &'a BinType,
    pub(crate) floor: Polygon,
    pub(crate) columns: u32,
    pub(crate) rows: u32,
    /// The grid's cells, with its spare column and row.
    pub(crate) frame: Frame,
    empty: OnceCell<Grid>,
}

impl<'a> Container<'a> {
    /// `length` is that of an open bin.
    pub(crate) fn new(footprints: &'a Footprints, index: usize, length: Option<f64>) -> Result<Self, ConstructError> {
        let &Footprints { job, limits, cell, .. } = footprints;
        let bin = &job.bins[index];
        let floor = bin.floor_at(length).into_owned();
        let room = floor.bounds().grown(-bin.margin);
        let [columns, rows] = [room.size().x, room.size().y].map(|side| cells_within(side, cell).max(1.0));
        if columns * (rows / 64.0).ceil() * 64.0 > MOST_CELLS {
            return Err(ConstructError::TooManyCells { bin: bin.name.clone(), cell, columns, rows });
        }
        let (columns, rows) = (columns as u32, rows as u32);
        let frame = Frame { origin: room.min, cell, columns: columns + 1, rows: rows + 1 };
        Ok(Self { job, limits, footprints, index, bin, floor, columns, rows, frame, empty: OnceCell::new() })
    }

    /// An open bin is as long as it is wide.
    pub(crate) fn for_each_type(footprints: &'a Footprints) -> Result<Vec<Self>, ConstructError> {
        (0..footprints.job.bins.len()).map(|bin| Self::new(footprints, bin, None)).collect()
    }

    pub(crate) fn bin_limits(&self) -> &'a BinLimits<'a> {
        self.limits.bin(self.index)
    }

    /// Whether cargo needs a way from a door.
    pub(crate) fn has_doors(&self) -> bool {
        !self.bin_limits().ways_out.is_empty()
    }

    /// Whether the rule is offered the foremost places only. Cargo that stood anywhere would bar the doors, use up
    /// the line load of more floor than it needs, or stand off the front wall.
    pub(crate) fn fills_from_front(&self) -> bool {
        self.has_doors() || self.bin_limits().window.is_some() || self.bin.stow == Stow::Front
    }

    /// Whether stops, parties or the way in which it fills keep its items from moving one by one.
    pub(crate) fn is_routed(&self) -> bool {
        self.fills_from_front() || self.limits.legs() > 1 || !self.limits.parties().is_empty()
    }

    /// An item's weight for each unit of its area.
    pub(crate) fn density(&self, item: usize) -> f64 {
        self.job.items[item].weight / self.job.items[item].shape.area()
    }

    /// Whether it is a rectangle with no keep-out zone.
    pub(crate) fn is_clear(&self) -> bool {
        self.floor.is_rectangle() && self.bin.keep_out.is_empty()
    }

    /// The grid with only its walls and keep-out zones blocked.
    pub(crate) fn empty_grid(&self) -> Grid {
        let mut grid = Grid::new(self.columns, self.rows);
        if self.is_clear() {
            return grid;
        }
        let blocked = self.empty.get_or_init(|| {
            if !self.floor.is_rectangle() {
                grid.block(&self.frame.walls(&self.floor, self.bin.margin), [0, 0]);
            }
            for zone in &self.bin.keep_out {
                grid.block(&self.frame.cover(&zone.clone().into()), [0, 0]);
            }
            grid
        });
        blocked.clone()
    }

    /// The item's poses. The earlier one wins a tie, so those come first of which a plain lattice holds most.
    pub(crate) fn poses(&self, item: usize) -> Vec<Arc<Pose>> {
        let mut poses = self.footprints.poses(item, self.index).to_vec();
        poses.retain(|pose| !self.bin.is_open() || pose.mask.columns() <= self.columns);
        poses.sort_by_key(|pose| Reverse((self.columns / pose.mask.columns()) * (self.rows / pose.mask.rows())));
        poses
    }

    /// The bottom left corner of a cell.
    pub(crate) fn corner(&self, cell: Cell) -> Point {
        self.frame.origin + Point::new(cell.column.into(), cell.row.into()) * self.frame.cell
    }

    pub(crate) fn tare(&self) -> Mass {
        self.bin.tare_on(&self.floor)
    }

    pub(crate) fn target(&self) -> Point {
        self.bin.target_on(&self.floor)
    }
}
