//! The compilation: from the job's keys to classes, capacities and pair relations.

use evenkeel_geometry::{Shape, Transform};
use evenkeel_model::{Item, JobSpec, Rotations, StackKind, TOLERANCE};
use rustc_hash::FxHashMap;

use crate::numbering::{number, rank};
use crate::outline::{Bearing, standard};
use crate::{BinLimits, likeness};

/// A figure that is this share over its limit is within it. It is a tenth of what the verifier forgives.
pub(crate) const WITHIN: f64 = 1.0 + TOLERANCE / 10.0;

/// All that a solver needs to know of a job's limits. Items and bin types are indices into the job's.
#[derive(Clone, Debug)]
pub struct Limits<'job> {
    /// The job, for its shapes, weights, floors, margins, targets and tares.
    pub job: &'job JobSpec,
    bins: Vec<BinLimits<'job>>,
    twins: Vec<usize>,
    footprints: Vec<usize>,
    kinds: Vec<usize>,
    classes: Vec<usize>,
    groups: Vec<usize>,
    separations: FxHashMap<(usize, usize), f64>,
    /// For each group, its widest finite separation, and whether it has an infinite one.
    reaches: Vec<(f64, bool)>,
    legs: (Vec<usize>, usize),
    priorities: (Vec<usize>, usize),
    party_of: Vec<Option<usize>>,
    parties: Vec<Vec<usize>>,
    pub(crate) stack_classes: Vec<Option<(usize, Bearing)>>,
}

fn angles_key(item: &Item) -> Option<Vec<u64>> {
    match (&item.fixed, &item.rotations) {
        (Some(fixed), _) => Some(vec![fixed.rotation.to_bits()]),
        (None, Rotations::Listed(angles)) => Some(angles.iter().map(|angle| angle.to_bits()).collect()),
        (None, Rotations::Any) => None,
    }
}

impl<'job> Limits<'job> {
    /// Compiles `job`.
    pub fn new(job: &'job JobSpec) -> Self {
        let (items, all) = (&job.items, || 0..job.items.len());
        let (groups, separations, reaches) = number_groups(job);
        let (party_of, parties) = number_parties(job);
        let mut limits = Self {
            job,
            bins: job.bins.iter().map(BinLimits::new).collect(),
            twins: twins(job),
            footprints: number(items.iter().map(|item| (likeness(&item.shape, 0.0), angles_key(item)))),
            kinds: Vec::new(),
            classes: Vec::new(),
            groups,
            separations,
            reaches,
            legs: rank(items.iter().map(Item::leaves_at)),
            priorities: rank(items.iter().map(|item| item.priority.map_or(u64::MAX, u64::from))),
            party_of,
            parties,
            stack_classes: stack_classes(job),
        };
        let place = |item: usize| items[item].fixed.map(|_| item);
        limits.kinds = number(all().map(|at| (limits.footprints[at], limits.groups[at], limits.leg_of(at), place(at))));
        limits.classes = number(items.iter().enumerate().map(|(at, item)| {
            let arm = item.cg - item.shape.centroid();
            let figures = [item.weight, arm.x, arm.y, item.nesting].map(f64::to_bits);
            let stacking = (&item.stack, item.max_tiers, [item.height, item.max_load].map(|at| at.map(f64::to_bits)));
            (limits.kinds[at], figures, stacking, limits.party_of[at], item.priority)
        }));
        limits
    }

    /// The limits of a bin type.
    pub fn bin(&self, bin: usize) -> &BinLimits<'job> {
        &self.bins[bin]
    }

    /// The first item that has this one's rotations and its very outline, in the same coordinates.
    /// A fixed item is its own.
    pub fn twin_of(&self, item: usize) -> usize {
        self.twins[item]
    }

    /// Equal for items with the same rotations whose outlines differ only by a shift. It counts from 0.
    pub fn footprint_of(&self, item: usize) -> usize {
        self.footprints[item]
    }

    /// Equal for items that can take each other's place in a bin, centroid for centroid, and change only where its
    /// weight is. It counts from 0.
    pub fn kind_of(&self, item: usize) -> usize {
        self.kinds[item]
    }

    /// Equal for items that no limit and no score can tell apart. It counts from 0.
    pub fn class_of(&self, item: usize) -> usize {
        self.classes[item]
    }

    /// Whether a bin type can take the item, if there is room for it and its weight is balanced.
    pub fn admits(&self, bin: usize, item: usize) -> bool {
        let Item { fixed, stack, .. } = &self.job.items[item];
        let lacks_height = *stack == Some(StackKind::Whole) && self.job.bins[bin].height.is_none();
        self.bears(bin, &[item]) && !lacks_height && fixed.is_none_or(|fixed| fixed.bin == bin)
    }

    /// Whether the item, turned by `degrees`, spreads its weight enough for the bin type's [`BinLimits::window`].
    pub fn admits_turned(&self, bin: usize, item: usize, degrees: f64) -> bool {
        let item = &self.job.items[item];
        let length = || item.shape.bounds_after(&Transform::rotation(degrees)).size().x;
        self.bins[bin].window.is_none_or(|window| window.shortest_for(item.weight) <= length() * WITHIN)
    }

    /// The party whose copies must all be in one bin, or all stay behind: an index into [`Self::parties`].
    pub fn party_of(&self, item: usize) -> Option<usize> {
        self.party_of[item]
    }

    /// The items of each party of more than one copy.
    pub fn parties(&self) -> &[Vec<usize>] {
        &self.parties
    }

    /// From 0, which is carried first.
    pub fn priority_of(&self, item: usize) -> usize {
        self.priorities.0[item]
    }

    /// How many values [`Self::priority_of`] has.
    pub fn priorities(&self) -> usize {
        self.priorities.1
    }

    /// The last leg on which the item is aboard, from 0. What leaves later is loaded earlier.
    pub fn leg_of(&self, item: usize) -> usize {
        self.legs.0[item]
    }

    /// How many legs the whole job has. In one bin, a leg counts only while cargo remains.
    pub fn legs(&self) -> usize {
        self.legs.1
    }

    /// Equal for items that keep the same distances from all others. It is 0 for those that keep only the clearance.
    pub fn group_of(&self, item: usize) -> usize {
        self.groups[item]
    }

    /// How many values [`Self::group_of`] may have.
    pub fn groups(&self) -> usize {
        self.reaches.len()
    }

    /// What two groups keep between them, whatever the clearance: 0 for nothing, infinite for separate bins.
    pub fn separation(&self, first_group: usize, second_group: usize) -> f64 {
        if first_group == 0 || second_group == 0 {
            return 0.0;
        }
        self.separations.get(&(first_group, second_group)).copied().unwrap_or(0.0)
    }

    /// The least distance between two items on the floor; infinite if they may not share a bin.
    pub fn distance(&self, first: usize, second: usize) -> f64 {
        self.separation(self.groups[first], self.groups[second]).max(self.job.clearance)
    }

    /// The greatest finite [`Self::distance`] from this item to any.
    pub fn widest_distance(&self, item: usize) -> f64 {
        self.reaches[self.groups[item]].0.max(self.job.clearance)
    }

    /// Whether there is a group with which the item may not share a bin.
    pub fn has_conflicts(&self, item: usize) -> bool {
        self.reaches[self.groups[item]].1
    }
}

fn twins(job: &JobSpec) -> Vec<usize> {
    let mut firsts = FxHashMap::<_, Vec<usize>>::default();
    let twin = |(index, item): (usize, &Item)| {
        if item.fixed.is_some() {
            return index;
        }
        let (centroid, size) = (item.shape.centroid(), item.shape.bounds().size());
        let key = ([item.shape.area(), centroid.x, centroid.y, size.x].map(f64::to_bits), angles_key(item));
        let known = firsts.entry(key).or_default();
        known.iter().copied().find(|&first| job.items[first].shape == item.shape).unwrap_or_else(|| {
            known.push(index);
            index
        })
    };
    job.items.iter().enumerate().map(twin).collect()
}

type Groups = (Vec<usize>, FxHashMap<(usize, usize), f64>, Vec<(f64, bool)>);

fn number_groups(job: &JobSpec) -> Groups {
    let (mut numbers, mut separations) = (FxHashMap::<&String, usize>::default(), FxHashMap::default());
    let mut reaches = vec![(0.0_f64, false)];
    for rule in &job.separations {
        let [first, second] = rule.groups.each_ref().map(|group| {
            *numbers.entry(group).or_insert_with(|| {
                reaches.push((0.0, false));
                reaches.len() - 1
            })
        });
        for pair in [(first, second), (second, first)] {
            let distance: &mut f64 = separations.entry(pair).or_default();
            *distance = distance.max(rule.distance);
            match rule.distance {
                f64::INFINITY => reaches[pair.0].1 = true,
                finite => reaches[pair.0].0 = reaches[pair.0].0.max(finite),
            }
        }
    }
    let group = |item: &Item| item.group.as_ref().and_then(|group| numbers.get(group)).copied().unwrap_or(0);
    (job.items.iter().map(group).collect(), separations, reaches)
}

fn number_parties(job: &JobSpec) -> (Vec<Option<usize>>, Vec<Vec<usize>>) {
    let named = || (0..job.items.len()).filter(|&item| job.items[item].together.is_some());
    let mut parties = Vec::<Vec<usize>>::new();
    for (item, party) in named().zip(number(named().map(|item| &job.items[item].together))) {
        parties.resize(parties.len().max(party + 1), Vec::new());
        parties[party].push(item);
    }
    parties.retain(|items| items.len() > 1 || job.items[items[0]].quantity > 1);
    let mut party_of = vec![None; job.items.len()];
    for (party, items) in parties.iter().enumerate() {
        items.iter().for_each(|&item| party_of[item] = Some(party));
    }
    (party_of, parties)
}

fn stack_classes(job: &JobSpec) -> Vec<Option<(usize, Bearing)>> {
    let has_height = job.bins.iter().any(|bin| bin.height.is_some());
    let mut known = FxHashMap::default();
    let class = |item: &Item| {
        let kind = item.stack.clone().filter(|_| has_height && item.height.is_some() && item.max_tiers != Some(1))?;
        let ((outline, bearing), next) = (standard(&item.shape), known.len());
        let is_round = matches!(item.shape, Shape::Circle { .. });
        Some((*known.entry((kind, is_round, outline)).or_insert(next), bearing))
    };
    job.items.iter().map(class).collect()
}
