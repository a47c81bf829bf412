//! How each item gets to its place.

use crate::floor_plan::FloorPlan;
use crate::{Door, JobSpec, Load};

/// The loading of one placement.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// An index into the placements, of the lowest item of its stack: its own if it stands on the floor.
    pub stack: usize,
    /// Its place in the stack; 1 is on the floor.
    pub tier: usize,
    /// How many items the stack has in the end.
    pub tiers: usize,
    /// The height of its underside.
    pub base: f64,
    /// The height of its top, which is that of its underside if it has no height.
    pub top: f64,
    /// The first of the bin's doors from which it has a straight way. `None` is a fault, unless the item is fixed.
    pub door: Option<Door>,
}

impl Load {
    /// One step for each placement.
    pub fn steps(&self, job: &JobSpec) -> Vec<Step> {
        FloorPlan::new(job, self).steps()
    }
}

impl FloorPlan<'_> {
    pub(crate) fn steps(&self) -> Vec<Step> {
        let mut steps = Vec::with_capacity(self.load.placements.len());
        for (stack, members) in self.stacks.iter().enumerate() {
            for (tier, (&index, (base, top))) in (1..).zip(members.iter().zip(self.levels(members))) {
                let mut doors = self.job.bins[self.load.bin].doors.iter().copied();
                let door = doors.find(|&door| self.blocker(stack, index, door).is_none());
                steps.push((index, Step { stack: members[0], tier, tiers: members.len(), base, top, door }));
            }
        }
        steps.sort_by_key(|&(index, _)| index);
        steps.into_iter().map(|(_, step)| step).collect()
    }

    /// The heights of the underside and the top of each item of a stack.
    pub(crate) fn levels(&self, members: &[usize]) -> impl Iterator<Item = (f64, f64)> {
        members.iter().scan(None, |below: &mut Option<f64>, &index| {
            let item = &self.job.items[self.load.placements[index].item];
            let base = below.map_or(0.0, |below| below - item.nesting);
            Some((base, *below.insert(base + item.height.unwrap_or(0.0))))
        })
    }

    /// A placement before `index` that stands between `door` and `stack`.
    pub(crate) fn blocker(&self, stack: usize, index: usize, door: Door) -> Option<usize> {
        let direction = door.direction()?;
        let mut aboard = self.stacks_along(stack, direction).filter(|&other| self.stacks[other][0] < index);
        aboard.find(|&other| self.way(stack, other, direction).is_some()).map(|other| self.stacks[other][0])
    }
}
