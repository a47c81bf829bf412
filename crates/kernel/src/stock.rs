//! Which type of bin to open next.

use std::collections::HashSet;

use evenkeel_model::JobSpec;

use crate::cargo::Batch;
use crate::container::Container;
use crate::tuning::LIKELY_OCCUPANCY;

/// The area and weight of some cargo.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bulk {
    pub(crate) area: f64,
    pub(crate) weight: f64,
}

impl Bulk {
    pub(crate) fn of(job: &JobSpec, batches: &[Batch]) -> Self {
        let mut bulk = Self::default();
        batches.iter().for_each(|batch| bulk.add(job, batch.item, batch.copies as f64));
        bulk
    }

    /// Counts copies in, or out if `copies` is negative.
    pub(crate) fn add(&mut self, job: &JobSpec, item: usize, copies: f64) {
        self.area += job.items[item].shape.area() * copies;
        self.weight += job.items[item].weight * copies;
    }
}

/// How many bins of each type the job has.
pub(crate) fn all_bins(job: &JobSpec) -> Vec<usize> {
    job.bins.iter().map(|bin| bin.count.unwrap_or(usize::MAX)).collect()
}

/// The bins that are still to be had.
pub(crate) struct Stock<'a> {
    /// One for each bin type.
    pub(crate) containers: &'a [Container<'a>],
    /// By bin type.
    pub(crate) spare: Vec<usize>,
    /// Items, each with a bin type that could not be balanced with it.
    pub(crate) ruled_out: HashSet<(usize, usize)>,
}

impl<'a> Stock<'a> {
    pub(crate) fn new(containers: &'a [Container<'a>], spare: &[usize]) -> Self {
        Self { containers, spare: spare.to_vec(), ruled_out: HashSet::new() }
    }

    /// The types, by what it would cost to carry `waiting` in them alone. The roomier one wins a tie.
    pub(crate) fn cheapest_first(&self, waiting: Bulk) -> Vec<&'a Container<'a>> {
        let key = |container: &Container| {
            let by_area = waiting.area / (container.floor.area() * LIKELY_OCCUPANCY);
            let bins = by_area.max(waiting.weight / container.bin_limits().payload).min(f64::MAX.sqrt());
            (container.bin.cost * bins.max(1.0), bins)
        };
        let mut containers: Vec<&Container> = self.containers.iter().collect();
        containers.sort_by(|a, b| key(a).0.total_cmp(&key(b).0).then(key(a).1.total_cmp(&key(b).1)));
        containers
    }
}
