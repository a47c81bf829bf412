//! How tight a load stands, and how far it is off target.

use evenkeel_geometry::{Bounds, Point};

use crate::{BinType, JobSpec, Load, Stow};

/// The η that counts as on target in a bin that is stowed around it and has no `tolerance`.
const DEFAULT_TOLERANCE: f64 = 1e-4;

/// The measures of one loaded bin. All but `excess` and `eta` are in the job's unit of length.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stowage {
    /// From the front wall to the rearmost cargo: the loading metres.
    pub length: f64,
    /// From the foremost cargo to the rearmost.
    pub span: f64,
    /// From the rearmost cargo to the rear wall.
    pub free_length: f64,
    /// The longest stretch within the span that has no cargo in it, less the clearance.
    pub void: f64,
    /// What is to be short: `span` in a bin that is stowed around its target, and `length` in any other.
    pub extent: f64,
    /// From the target to the centre of gravity.
    pub off_target: Point,
    /// By how much that is more than the tolerance, as an η.
    pub excess: f64,
    /// That distance over half the diagonal of the floor's bounding box.
    pub eta: f64,
}

impl BinType {
    /// Whether a load starts at the front wall, as it does in an open bin, and not around the target.
    pub fn stows_forward(&self) -> bool {
        self.stow == Stow::Front || self.is_open()
    }

    /// How far the centre of gravity may be from the target, on a floor with these bounds; infinite for no limit.
    /// If the bin [stows forward](Self::stows_forward), this counts only across it.
    pub fn tolerance_on(&self, floor: Bounds) -> f64 {
        let default = if self.stows_forward() { f64::INFINITY } else { DEFAULT_TOLERANCE * floor.diagonal() / 2.0 };
        self.tolerance.unwrap_or(default)
    }

    /// The [`Stowage::excess`] of a centre of gravity that is `off_target`.
    pub fn excess(&self, floor: Bounds, off_target: Point) -> f64 {
        let distance = if self.stows_forward() { off_target.y.abs() } else { off_target.length() };
        (distance - self.tolerance_on(floor)).max(0.0) / (floor.diagonal() / 2.0)
    }
}

impl Load {
    /// Measures the load.
    pub fn stowage(&self, job: &JobSpec) -> Stowage {
        let (bin, floor) = (&job.bins[self.bin], self.floor(job));
        let (walls, target) = (floor.bounds(), bin.target_on(&floor));
        let boxes = self.placements.iter().map(|at| job.items[at.item].shape.bounds_after(&at.transform()));
        let mut stretches: Vec<(f64, f64)> = boxes.map(|bounds| (bounds.min.x, bounds.max.x)).collect();
        stretches.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let front = stretches.first().map_or(walls.min.x, |first| first.0);
        let (rear, void) = stretches.iter().fold((front, 0.0_f64), |(rear, void), &(start, end)| {
            (rear.max(end), void.max(start - rear - job.clearance))
        });
        let off_target = (self.cargo(job) + bin.tare_on(&floor)).cg().unwrap_or(target) - target;
        let (length, span) = (rear - walls.min.x, rear - front);
        Stowage {
            length,
            span,
            free_length: (walls.max.x - rear).max(0.0),
            void,
            extent: self.length.map_or(if bin.stows_forward() { length } else { span }, |open| open - bin.margin),
            off_target,
            excess: bin.excess(walls, off_target),
            eta: off_target.length() / (walls.diagonal() / 2.0),
        }
    }
}
