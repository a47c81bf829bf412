use std::borrow::Cow;

use evenkeel_geometry::{Point, Polygon, Shape, Transform};

use crate::{JobSpec, Mass};

/// One copy of an item: turned about its own origin, then moved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    /// An index into the job's items.
    pub item: usize,
    /// Where the item's origin goes.
    pub at: Point,
    /// Degrees, anticlockwise.
    pub rotation: f64,
}

impl Placement {
    /// From the item's coordinates to the bin's.
    pub fn transform(&self) -> Transform {
        Transform::new(self.rotation, self.at)
    }

    /// The footprint in the bin.
    pub fn shape(&self, job: &JobSpec) -> Shape {
        job.items[self.item].shape.transformed(&self.transform())
    }

    /// The centre of gravity in the bin.
    pub fn cg(&self, job: &JobSpec) -> Point {
        self.transform().apply(job.items[self.item].cg)
    }
}

/// One bin and what stands in it.
#[derive(Clone, Debug, PartialEq)]
pub struct Load {
    /// An index into the job's bin types.
    pub bin: usize,
    /// The length of an open bin, and `None` for any other.
    pub length: Option<f64>,
    /// The cargo.
    pub placements: Vec<Placement>,
}

impl Load {
    /// The bin's floor.
    pub fn floor<'job>(&self, job: &'job JobSpec) -> Cow<'job, Polygon> {
        job.bins[self.bin].floor_at(self.length)
    }

    /// The mass of the cargo, without the tare.
    pub fn cargo(&self, job: &JobSpec) -> Mass {
        self.placements.iter().map(|placed| Mass::at(job.items[placed.item].weight, placed.cg(job))).sum()
    }
}

/// Copies of an item that the plan does not carry.
#[derive(Clone, Debug, PartialEq)]
pub struct Unplaced {
    /// An index into the job's items.
    pub item: usize,
    /// How many copies.
    pub quantity: usize,
    /// Why, for the user.
    pub reason: String,
}

/// Where everything goes. It may be illegal until it has passed [`crate::verify`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// The bins in use.
    pub loads: Vec<Load>,
    /// What stays behind.
    pub unplaced: Vec<Unplaced>,
}

impl Plan {
    /// How many copies of each of the job's items are in a bin.
    pub fn carried(&self, job: &JobSpec) -> Vec<usize> {
        let mut copies = vec![0; job.items.len()];
        for placed in self.loads.iter().flat_map(|load| &load.placements) {
            copies[placed.item] += 1;
        }
        copies
    }
}
