//! The best plan so far. It is always legal, and changes only for the better.

use std::ops::Deref;
use std::sync::Arc;

use evenkeel_model::{Job, Load, Plan, Score, Unplaced, why_unplaceable};
use rustc_hash::FxHashSet;

/// A legal load, with its figures. It reads as a [`Load`].
#[derive(Clone)]
pub(crate) struct LegalLoad {
    load: Arc<Load>,
    pub eta: f64,
    /// The area that its items claim.
    pub area: f64,
    pub weight: f64,
    pub has_fixed: bool,
}

impl LegalLoad {
    pub(crate) fn new(job: &Job, load: Load) -> Self {
        let (balance, items) = (load.balance(job), || load.placements.iter().map(|placed| placed.item));
        Self {
            eta: balance.eta,
            area: items().map(|item| job.claimed_area(item)).sum(),
            weight: balance.weight,
            has_fixed: items().any(|item| job.items[item].fixed.is_some()),
            load: Arc::new(load),
        }
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.load, &other.load)
    }
}

impl Deref for LegalLoad {
    type Target = Load;

    fn deref(&self) -> &Load {
        &self.load
    }
}

/// The number of copies in some loads.
pub(crate) fn copies_in(group: &[LegalLoad]) -> usize {
    group.iter().map(|legal| legal.placements.len()).sum()
}

/// Whether these loads are few enough to be searched all at once.
pub(crate) fn is_small(group: &[LegalLoad]) -> bool {
    group.len() <= 3 || (group.len() <= 24 && copies_in(group) <= 400)
}

pub(crate) fn loads_of(group: &[LegalLoad]) -> impl Iterator<Item = &Load> {
    group.iter().map(|legal| &**legal)
}

#[derive(Clone)]
pub(crate) struct Incumbent<'job> {
    pub loads: Vec<LegalLoad>,
    /// For each item, the copies that are not carried.
    pub left: Vec<usize>,
    pub score: Score,
    job: &'job Job,
}

impl<'job> Incumbent<'job> {
    pub(crate) fn new(job: &'job Job, plan: &Plan) -> Self {
        let left = job.items.iter().zip(plan.carried(job)).map(|(item, carried)| item.quantity.saturating_sub(carried));
        let loads = plan.loads.iter().map(|load| LegalLoad::new(job, load.clone())).collect();
        Self { loads, left: left.collect(), score: Score::new(job, plan), job }
    }

    /// For each item, the copies that are carried.
    pub(crate) fn carried(&self) -> Vec<usize> {
        self.job.items.iter().zip(&self.left).map(|(item, left)| item.quantity - left).collect()
    }

    /// How many more bins of a type there are.
    pub(crate) fn spare(&self, bin: usize) -> usize {
        let used = self.loads.iter().filter(|legal| legal.bin == bin).count();
        self.job.bins[bin].count.map_or(usize::MAX, |count| count.saturating_sub(used))
    }

    /// Replaces `group` with the best of `options`, each some legal loads, if that makes a better plan.
    pub(crate) fn offer(&mut self, group: &[LegalLoad], options: impl IntoIterator<Item = Vec<Load>>) -> bool {
        let candidates = options.into_iter().filter_map(|loads| self.with(group, loads));
        let best = candidates.reduce(|best, other| if other.score.beats(&best.score) { other } else { best });
        best.filter(|best| best.score.beats(&self.score)).map(|best| *self = best).is_some()
    }

    /// Offers new loads for several disjoint groups: all at once, which is quicker, or else one by one.
    pub(crate) fn offer_each(&mut self, changes: Vec<(&[LegalLoad], Vec<Load>)>) -> bool {
        let groups: Vec<LegalLoad> = changes.iter().flat_map(|(group, _)| group.iter().cloned()).collect();
        self.offer(&groups, [changes.iter().flat_map(|(_, loads)| loads.iter().cloned()).collect()])
            || changes.into_iter().fold(false, |improved, (group, loads)| self.offer(group, [loads]) | improved)
    }

    /// `None` if that takes more copies or bins than there are, or splits a bin type's fixed items.
    fn with(&self, group: &[LegalLoad], loads: Vec<Load>) -> Option<Self> {
        let (job, mut left) = (self.job, self.left.clone());
        group.iter().flat_map(|legal| &legal.placements).for_each(|placed| left[placed.item] += 1);
        for placed in loads.iter().flat_map(|load| &load.placements) {
            left[placed.item] = left[placed.item].checked_sub(1)?;
        }
        let mut added = loads.into_iter().map(|load| LegalLoad::new(job, load));
        let old: FxHashSet<*const Load> = group.iter().map(|legal| Arc::as_ptr(&legal.load)).collect();
        let replace = |legal: &LegalLoad| {
            if old.contains(&Arc::as_ptr(&legal.load)) { added.next() } else { Some(legal.clone()) }
        };
        let mut loads: Vec<LegalLoad> = self.loads.iter().filter_map(replace).collect();
        loads.extend(added);
        loads.sort_by_key(|legal| !legal.has_fixed);
        for (index, bin) in job.bins.iter().enumerate() {
            let of_type = || loads.iter().filter(|legal| legal.bin == index);
            if bin.count.is_some_and(|count| of_type().count() > count)
                || of_type().nth(1).is_some_and(|second| second.has_fixed)
            {
                return None;
            }
        }
        let mut score = self.score;
        score.weight =
            job.items.iter().zip(&left).map(|(item, left)| item.weight * (item.quantity - left) as f64).sum();
        score.unplaced = left.iter().sum();
        score.cost = loads.iter().map(|legal| job.bins[legal.bin].cost).sum();
        score.bins = loads.len();
        score.length = loads.iter().filter_map(|legal| legal.length).sum();
        score.worst_eta = loads.iter().map(|legal| legal.eta).fold(0.0, f64::max);
        score.mean_eta = loads.iter().map(|legal| legal.eta).sum::<f64>() / loads.len().max(1) as f64;
        Some(Self { loads, left, score, job })
    }

    /// An item that `first` also left behind keeps the reason given there.
    pub(crate) fn into_plan(self, first: Plan) -> Plan {
        let mut reasons = vec![None; self.left.len()];
        first.unplaced.into_iter().for_each(|unplaced| reasons[unplaced.item] = Some(unplaced.reason));
        let unplaced = |(item, &quantity): (usize, &usize)| {
            let reason = reasons[item].take().or_else(|| why_unplaceable(self.job, item));
            let reason = reason.unwrap_or_else(|| "the bins are full; it made way for a heavier load".to_owned());
            Unplaced { item, quantity, reason }
        };
        Plan {
            unplaced: self.left.iter().enumerate().filter(|(_, left)| **left > 0).map(unplaced).collect(),
            loads: self.loads.into_iter().map(|legal| Arc::unwrap_or_clone(legal.load)).collect(),
        }
    }
}
