//! Each item as one box, at the angle that suits a shelf.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use evenkeel_geometry::{Bounds, Transform};
use evenkeel_model::{Rotations, fitting_angles};

use super::gaps::Obstacles;
use crate::cargo::Batch;
use crate::container::Container;
use crate::tuning::{FREE_STEPS, LOOK_AHEAD, SHELF_ANGLES};

/// An item's bounding box, turned but not moved.
#[derive(Clone, Copy)]
pub(super) struct Boxed {
    pub(super) item: usize,
    pub(super) rotation: f64,
    pub(super) bounds: Bounds,
}

/// How many copies may be taken of each box.
pub(super) type Pool = BTreeMap<usize, usize>;

/// The boxes by stop, the latest first, then by separated group, then by falling depth.
pub(super) struct Boxes {
    all: Vec<Boxed>,
    /// For each box, the end of those of its stop and group. They are a class, and only they share a shelf.
    class_ends: Vec<usize>,
    by_item: Vec<Option<usize>>,
}

impl Boxes {
    /// Of the items that are not fixed, and whose box has a place in the empty bin.
    pub(super) fn new(container: &Container, queue: &[Batch]) -> Self {
        let (limits, obstacles) = (container.limits, Obstacles::new(container, &[]));
        let free = queue.iter().filter(|batch| container.job.items[batch.item].fixed.is_none());
        let mut all: Vec<Boxed> = free.filter_map(|&batch| best_box(container, &obstacles, batch)).collect();
        let class = |boxed: &Boxed| (Reverse(limits.leg_of(boxed.item)), limits.group_of(boxed.item));
        all.sort_by(|a, b| class(a).cmp(&class(b)).then(b.bounds.size().x.total_cmp(&a.bounds.size().x)));
        let (mut class_ends, mut by_item) = (Vec::with_capacity(all.len()), vec![None; container.job.items.len()]);
        for members in all.chunk_by(|a, b| class(a) == class(b)) {
            let end = class_ends.len() + members.len();
            class_ends.resize(end, end);
        }
        all.iter().enumerate().for_each(|(index, boxed)| by_item[boxed.item] = Some(index));
        Self { all, class_ends, by_item }
    }

    pub(super) fn has(&self, item: usize) -> bool {
        self.by_item[item].is_some()
    }

    pub(super) fn area(&self, batches: &[Batch]) -> f64 {
        let sizes =
            batches.iter().filter_map(|batch| Some((self.all[self.by_item[batch.item]?].bounds.size(), batch.copies)));
        sizes.map(|(size, copies)| size.x * size.y * copies as f64).sum()
    }

    pub(super) fn pool(&self, batches: impl IntoIterator<Item = Batch>) -> Pool {
        let mut pool = Pool::new();
        for (index, batch) in batches.into_iter().filter_map(|batch| Some((self.by_item[batch.item]?, batch))) {
            *pool.entry(index).or_default() += batch.copies;
        }
        pool
    }

    pub(super) fn put_back(&self, pool: &mut Pool, item: usize) {
        self.by_item[item].into_iter().for_each(|index| *pool.entry(index).or_default() += 1);
    }

    /// The first class in the pool from this box on.
    pub(super) fn next_class(&self, pool: &Pool, from: usize) -> Option<Range<usize>> {
        pool.range(from..).next().map(|(&first, _)| first..self.class_ends[first])
    }

    /// Takes a copy of the deepest box of a class that is no deeper than `depth` and for which `place` finds a place.
    pub(super) fn take<Place>(
        &self,
        pool: &mut Pool,
        class: &Range<usize>,
        depth: f64,
        place: impl Fn(&Boxed) -> Option<Place>,
    ) -> Option<(Boxed, Place)> {
        let start = class.start + self.all[class.clone()].partition_point(|boxed| boxed.bounds.size().x > depth);
        let mut candidates = pool.range_mut(start..class.end).take(LOOK_AHEAD);
        let (index, copies, found) =
            candidates.find_map(|(&index, copies)| Some((index, copies, place(&self.all[index])?)))?;
        *copies -= 1;
        if *copies == 0 {
            pool.remove(&index);
        }
        Some((self.all[index], found))
    }
}

/// The least box. Of equal ones, that of which the bin holds most if the copies would fill it, and then the narrowest.
fn best_box(container: &Container, obstacles: &Obstacles, Batch { item, copies }: Batch) -> Option<Boxed> {
    let (entry, room) = (&container.job.items[item], obstacles.room.size());
    let best = |angles: &[f64]| {
        let sample = angles.iter().step_by(angles.len().div_ceil(SHELF_ANGLES).max(1));
        let boxes = sample.map(|&rotation| Boxed {
            item,
            rotation,
            bounds: entry.shape.bounds_after(&Transform::rotation(rotation)),
        });
        let fitting = boxes.filter(|boxed| {
            container.limits.admits_turned(container.index, item, boxed.rotation)
                && obstacles.first_shelf(obstacles.room.min.x, boxed.bounds.size()).is_some()
        });
        let key = |boxed: &Boxed| {
            let size = boxed.bounds.size();
            let lattice = (room.x / size.x).floor() * (room.y / size.y).floor();
            ((size.x * size.y) as f32, -lattice.min(copies as f64), size.y)
        };
        fitting.min_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal))
    };
    let listed = if let Rotations::Listed(angles) = &entry.rotations { best(angles) } else { None };
    listed.or_else(|| best(&fitting_angles(entry, container.bin, FREE_STEPS)))
}
