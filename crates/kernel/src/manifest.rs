//! Which items may join a load, wherever they stand.

use evenkeel_model::TOLERANCE;

use crate::container::Container;

/// The weight and the separated groups that are aboard one bin.
#[derive(Clone, Default)]
pub(crate) struct Manifest {
    weight: f64,
    groups: Vec<usize>,
}

impl Manifest {
    /// Whether the bin's height, floor and payload, and the separations, allow one more copy of the item.
    pub(crate) fn admits(&self, container: &Container, item: usize) -> bool {
        let limits = container.limits;
        let may_share = |&group: &usize| limits.separation(limits.group_of(item), group).is_finite();
        self.weight + container.job.items[item].weight <= container.bin_limits().payload * (1.0 + TOLERANCE / 10.0)
            && limits.admits(container.index, item)
            && (!limits.has_conflicts(item) || self.groups.iter().all(may_share))
    }

    /// Whether it admits all of these copies at once.
    pub(crate) fn admits_all(&self, container: &Container, mut items: impl Iterator<Item = usize>) -> bool {
        let mut fuller = self.clone();
        items.all(|item| fuller.admits(container, item).then(|| fuller.add(container, item)).is_some())
    }

    pub(crate) fn add(&mut self, container: &Container, item: usize) {
        let group = Some(container.limits.group_of(item)).filter(|group| !self.groups.contains(group));
        self.groups.extend(group);
        self.weight += container.job.items[item].weight;
    }
}
