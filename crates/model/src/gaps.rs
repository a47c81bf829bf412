//! Where cargo could slide.

use evenkeel_geometry::{Bounds, Point, Region, Shape, Transform};

use crate::floor_plan::FloorPlan;
use crate::{JobSpec, Load};

/// A side of an item, for one who faces the front wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// Towards the least x.
    Front,
    /// Towards the least y.
    Left,
    /// Towards the greatest y.
    Right,
}

/// Room for a stack to slide in a straight line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gap {
    /// An index into the placements, of the lowest item of the stack.
    pub placement: usize,
    /// Where the room is.
    pub side: Side,
    /// How far the stack could slide, with the clearance and the margin kept.
    pub size: f64,
    /// The lowest item of the stack that it would meet; `None` for a wall or a keep-out zone.
    pub neighbour: Option<usize>,
    /// What that side of its bounding box would sweep.
    pub area: Bounds,
}

impl Load {
    /// Every gap in front of a stack or beside one. A gap between two stacks side by side is listed once.
    pub fn gaps(&self, job: &JobSpec) -> Vec<Gap> {
        let plan = FloorPlan::new(job, self);
        let mut gaps = Vec::new();
        for stack in 0..plan.stacks.len() {
            gaps.extend([Side::Front, Side::Left, Side::Right].into_iter().filter_map(|side| plan.gap(stack, side)));
        }
        let to_the_left = gaps.iter().filter(|gap| gap.side == Side::Left);
        let seen: std::collections::HashSet<_> = to_the_left.map(|gap| (gap.neighbour, gap.placement)).collect();
        let is_seen = |gap: &Gap| gap.neighbour.is_some_and(|other| seen.contains(&(Some(gap.placement), other)));
        gaps.retain(|gap| gap.side != Side::Right || !is_seen(gap));
        gaps
    }
}

impl FloorPlan<'_> {
    fn gap(&self, stack: usize, side: Side) -> Option<Gap> {
        let footprint = &self.footprints[stack];
        let Bounds { min, max } = footprint.shape.bounds();
        let (direction, face) = match side {
            Side::Front => (Point::new(-1.0, 0.0), [min, Point::new(min.x, max.y)]),
            Side::Left => (Point::new(0.0, -1.0), [min, Point::new(max.x, min.y)]),
            Side::Right => (Point::new(0.0, 1.0), [Point::new(min.x, max.y), max]),
        };
        // Each way is measured between cores, and so is longer by their skins.
        let walls = self.keep_out.iter().map(|zone| (zone, 0.0));
        let walls = walls
            .chain([(&self.floor, self.job.bins[self.load.bin].margin)])
            .filter_map(|(wall, kept)| Some((footprint.core.way_to(wall, direction)? - self.slack, kept, wall, None)));
        let cargo = self.stacks_along(stack, direction).filter_map(|other| {
            Some((
                self.way(stack, other, direction)? - 2.0 * self.slack,
                self.job.clearance,
                &self.footprints[other].core,
                Some(self.stacks[other][0]),
            ))
        });
        let (way, kept, met, neighbour) = walls.chain(cargo).min_by(|a, b| (a.0 - a.1).total_cmp(&(b.0 - b.1)))?;
        let area = Bounds::around([face[0], face[1], face[0] + direction * way]);
        let size = self.slide_keeping(kept, &footprint.shape, met, direction, way - kept);
        (size > 100.0 * self.slack).then_some(Gap { placement: self.stacks[stack][0], side, size, neighbour, area })
    }

    /// How much of `most` the shape can slide and stay `kept` from `other`. It is less where they meet at a slant.
    fn slide_keeping(&self, kept: f64, shape: &Shape, other: &Region, direction: Point, most: f64) -> f64 {
        let least_distance = kept - 3.0 * self.slack;
        let is_too_far = |slide: f64| {
            let moved = Region::new(&shape.transformed(&Transform::translation(direction * slide)));
            moved.boundary_is_within(least_distance, other)
        };
        if least_distance <= 0.0 || most <= 0.0 || !is_too_far(most) {
            return most;
        }
        let (mut near, mut far) = (0.0, most);
        while far - near > self.slack {
            let middle = (near + far) / 2.0;
            (near, far) = if is_too_far(middle) { (near, middle) } else { (middle, far) };
        }
        near
    }
}
