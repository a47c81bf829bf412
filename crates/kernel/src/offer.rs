//! Offers one item to the rule.

use std::sync::Arc;

use evenkeel_geometry::Point;
use evenkeel_loader::RuleError;
use evenkeel_loader::host::{Pass, Poses};
use evenkeel_raster::{Cell, Run};
use evenkeel_rule::{Position, abi};

use crate::container::Container;
use crate::footprints::Pose;
use crate::layer::PlacedItem;
use crate::layout::Layout;
use crate::positions::Positions;
use crate::queries::{Bookmark, FromGrid, FromList, rule_runs};

/// One item, ready for the bins of one type.
pub(crate) struct Offering {
    item: usize,
    poses: Vec<Arc<Pose>>,
    for_rule: Poses,
    bookmarks: Vec<Bookmark>,
}

impl Offering {
    pub(crate) fn new(container: &Container, item: usize) -> Self {
        let (poses, cg) = (container.poses(item), container.job.items[item].cg);
        let for_rule = Poses::new(poses.iter().map(|pose| {
            let size = [pose.mask.columns(), pose.mask.rows()];
            (pose.degrees, rule_point(pose.in_mask(cg)), size, rule_runs(pose.mask.runs()))
        }));
        Self { item, poses, for_rule, bookmarks: Vec::new() }
    }

    /// Whether the raster has any place for the item.
    pub(crate) fn has_room_in(&self, layout: &mut Layout) -> bool {
        layout.grids(self.item).iter().any(|grid| self.poses.iter().any(|pose| grid.has_room(&pose.mask)))
            && (layout.container.bin_limits().window.is_none()
                || !Positions::new(layout, self.item, &self.poses).foremost(0).is_empty())
    }

    /// Whether the bin can be passed over without asking the rule.
    pub(crate) fn passes_over(&self, layout: &mut Layout) -> bool {
        // A bookmark shows that the bin has just taken a copy. Its sketch would have to be drawn again.
        self.bookmarks.is_empty() && !(layout.admits(self.item) && self.has_room_in(layout))
    }

    /// Lets the rule put a copy in the bin. Once it has, the next offer must be of the same bin.
    pub(crate) fn offer(&mut self, pass: &mut Pass, layout: &mut Layout) -> Result<bool, RuleError> {
        let container = layout.container;
        let position = if self.poses.is_empty() || !layout.admits(self.item) {
            None
        } else if container.fills_from_front() {
            self.offer_front(pass, layout)?
        } else {
            let bin = (container.index, rule_bin(layout));
            let (grid, poses) = (&layout.grids(self.item)[0], &self.poses);
            let mut queries = FromGrid { container, poses, grid, bookmarks: &mut self.bookmarks };
            pass.place(bin, (self.item, &self.for_rule), &mut queries)?
        };
        match position {
            Some(Position { column, row, pose }) => {
                layout.add(PlacedItem::at_cell(container, self.item, &self.poses[pose as usize], Cell { column, row }));
            }
            None => self.bookmarks.clear(),
        }
        Ok(position.is_some())
    }

    /// Offers the foremost positions. A rule that wants none of them is offered all that have a way in.
    fn offer_front(&self, pass: &mut Pass, layout: &mut Layout) -> Result<Option<Position>, RuleError> {
        let (container, poses, [bin, same_bin]) =
            (layout.container, &self.poses[..], [(); 2].map(|()| rule_bin(layout)));
        let positions = Positions::new(layout, self.item, poses);
        let mut foremost = positions.foremost(0);
        if foremost.is_empty() {
            return Ok(None);
        }
        foremost.sort_by_key(|(_, cell)| cell.row);
        let mut runs = vec![Vec::new(); poses.len()];
        for (pose, Cell { column, row }) in foremost {
            runs[pose].push(Run { column, start: row, end: row + 1 });
        }
        let mut offer = |bin, runs| {
            pass.place((container.index, bin), (self.item, &self.for_rule), &mut FromList { container, poses, runs })
        };
        match offer(bin, runs)? {
            None => offer(same_bin, poses.iter().map(|pose| positions.all(pose)).collect()),
            chosen => Ok(chosen),
        }
    }
}

fn rule_point(Point { x, y }: Point) -> abi::Point {
    abi::Point { x, y }
}

fn rule_bin(layout: &Layout) -> abi::Bin {
    let (container, gross) = (layout.container, layout.gross());
    abi::Bin {
        size: size_of::<abi::Bin>(),
        name: std::ptr::null(),
        item_count: layout.placed().len(),
        length: container.floor.bounds().size().x,
        width: container.floor.bounds().size().y,
        origin: rule_point(container.frame.origin),
        cell: container.frame.cell,
        columns: container.columns,
        rows: container.rows,
        quadrant_weights: layout.quadrant_weights(),
        weight: gross.weight,
        cg: rule_point(gross.cg().unwrap_or(container.target())),
        target: rule_point(container.target()),
    }
}
