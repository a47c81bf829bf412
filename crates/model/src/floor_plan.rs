//! A load seen from above: the footprint of each stack, indexed.

use std::cell::OnceCell;

use evenkeel_geometry::{Bounds, Point, Region, Shape};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};

use crate::{JobSpec, Load, TOLERANCE};

/// Overlap is judged on the cores, so that touching is legal, and distance on the whole shapes.
pub(crate) struct Footprint {
    pub shape: Shape,
    pub core: Region,
    whole: OnceCell<Region>,
}

impl Footprint {
    /// Indexed only when asked for, as a job with no distances to keep never does.
    pub(crate) fn whole(&self) -> &Region {
        self.whole.get_or_init(|| Region::new(&self.shape))
    }
}

pub(crate) struct FloorPlan<'a> {
    pub job: &'a JobSpec,
    pub load: &'a Load,
    /// The length that is forgiven.
    pub slack: f64,
    pub floor: Region,
    pub keep_out: Vec<Region>,
    /// As [`Load::stacks`] gives them.
    pub stacks: Vec<Vec<usize>>,
    /// One for each stack.
    pub footprints: Vec<Footprint>,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

fn rectangle(bounds: Bounds) -> Rectangle<[f64; 2]> {
    Rectangle::from_corners(bounds.min.into(), bounds.max.into())
}

impl<'a> FloorPlan<'a> {
    pub(crate) fn new(job: &'a JobSpec, load: &'a Load) -> Self {
        let (floor, stacks) = (Region::of_polygon(&load.floor(job)), load.stacks(job));
        let slack = TOLERANCE * floor.bounds().diagonal();
        let shapes = stacks.iter().map(|stack| load.placements[stack[0]].shape(job));
        let footprints: Vec<Footprint> = shapes
            .map(|shape| Footprint { whole: OnceCell::new(), core: Region::core(&shape, slack), shape })
            .collect();
        let boxes = footprints.iter().enumerate();
        let boxes = boxes.map(|(index, at)| GeomWithData::new(rectangle(at.shape.bounds()), index)).collect();
        let keep_out = job.bins[load.bin].keep_out.iter().map(Region::of_polygon).collect();
        Self { job, load, slack, floor, keep_out, stacks, footprints, boxes: RTree::bulk_load(boxes) }
    }

    /// The stacks whose boxes meet `window`, in no order.
    pub(crate) fn stacks_in(&self, window: Bounds) -> impl Iterator<Item = usize> {
        self.boxes.locate_in_envelope_intersecting(rectangle(window).envelope()).map(|found| found.data)
    }

    /// The other stacks whose boxes that of `stack` would meet on its way along `direction`.
    pub(crate) fn stacks_along(&self, stack: usize, direction: Point) -> impl Iterator<Item = usize> {
        let own = self.footprints[stack].shape.bounds().grown(-self.slack);
        let way = own.union(own.shifted(direction * self.floor.bounds().diagonal()));
        self.stacks_in(way).filter(move |&other| other != stack)
    }

    /// How far `stack` can slide along `direction` before it meets `other`, if it ever does.
    pub(crate) fn way(&self, stack: usize, other: usize, direction: Point) -> Option<f64> {
        self.footprints[stack].core.way_to(&self.footprints[other].core, direction)
    }

    /// A placement, for a message.
    pub(crate) fn describe(&self, index: usize) -> String {
        let placed = &self.load.placements[index];
        format!("{:?} at {}", self.job.items[placed.item].name, placed.at)
    }
}
