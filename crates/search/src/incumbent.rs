//! The best plan so far. It is always legal, and changes only for the better.

use std::ops::Deref;
use std::sync::Arc;

use evenkeel_model::{
    Job, Load, LoadScore, LowerBound, Plan, Score, Stowage, TOLERANCE, Term, Unplaced, why_unplaceable,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::catalogue::Catalogue;
use crate::tuning::goals::{FEW_BINS, SINGLE_OFFERS, SMALL_PLAN};

/// Where a load comes from, which decides whether it needs tidying.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    Given,
    Searched,
    Tidied,
}

/// A legal load, with its figures. It reads as a [`Load`].
#[derive(Clone)]
pub(crate) struct LegalLoad {
    load: Arc<Load>,
    score: LoadScore,
    /// The area that its items claim.
    pub area: f64,
    pub weight: f64,
    pub has_fixed: bool,
    pub origin: Origin,
}

impl LegalLoad {
    pub(crate) fn new(job: &Job, load: Load) -> Self {
        let items = || load.placements.iter().map(|placed| placed.item);
        Self {
            score: LoadScore::new(job, &load),
            area: items().map(|item| job.claimed_area(item)).sum(),
            weight: items().map(|item| job.items[item].weight).sum(),
            has_fixed: items().any(|item| job.items[item].fixed.is_some()),
            origin: Origin::Searched,
            load: Arc::new(load),
        }
    }

    pub(crate) fn stowage(&self) -> &Stowage {
        &self.score.stowage
    }

    /// Whether it is off target by more than its tolerance and rounding.
    pub(crate) fn has_excess(&self) -> bool {
        self.stowage().excess > TOLERANCE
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
    group.len() <= FEW_BINS || (group.len() <= SMALL_PLAN.0 && copies_in(group) <= SMALL_PLAN.1)
}

pub(crate) fn loads_of(group: &[LegalLoad]) -> impl Iterator<Item = &Load> {
    group.iter().map(|legal| &**legal)
}

/// What arrangements of the same cargo are compared by.
pub(crate) fn score_of<'load>(job: &Job, loads: impl IntoIterator<Item = &'load Load>) -> Score {
    Score::of_loads(job, &[], loads.into_iter().map(|load| LoadScore::new(job, load)))
}

/// Whether `new` is worse than `old` in nothing but η.
pub(crate) fn is_as_good_but_for_eta(new: &Score, old: &Score) -> bool {
    old.wins_by(new).is_none_or(|term| term == Term::Eta)
}

#[derive(Clone)]
pub(crate) struct Incumbent<'job> {
    pub loads: Vec<LegalLoad>,
    /// For each item, the copies that are not carried.
    pub left: Vec<usize>,
    pub score: Score,
    /// For the cargo that is carried.
    pub bound: LowerBound,
    catalogue: &'job Catalogue<'job>,
}

impl<'job> Incumbent<'job> {
    pub(crate) fn new(catalogue: &'job Catalogue<'job>, loads: Vec<Load>) -> Self {
        let (job, plan) = (catalogue.job, Plan { loads, unplaced: Vec::new() });
        let carried = plan.carried(job);
        let left = job.items.iter().zip(&carried).map(|(item, &carried)| item.quantity.saturating_sub(carried));
        let given = |load: Load| LegalLoad { origin: Origin::Given, ..LegalLoad::new(job, load) };
        let loads: Vec<LegalLoad> = plan.loads.into_iter().map(given).collect();
        let score = Score::of_loads(job, &carried, loads.iter().map(|legal| legal.score));
        Self { loads, left: left.collect(), score, bound: LowerBound::new(job, &carried), catalogue }
    }

    /// How many more bins of a type there are.
    pub(crate) fn spare(&self, bin: usize) -> usize {
        let used = self.loads.iter().filter(|legal| legal.bin == bin).count();
        self.catalogue.job.bins[bin].count.map_or(usize::MAX, |count| count.saturating_sub(used))
    }

    pub(crate) fn has_excess(&self) -> bool {
        self.loads.iter().any(LegalLoad::has_excess)
    }

    /// Replaces `group` with the best of `options`, each some legal loads, if that makes a better plan.
    pub(crate) fn offer(&mut self, group: &[LegalLoad], options: impl IntoIterator<Item = Vec<Load>>) -> bool {
        let candidates = options.into_iter().filter_map(|loads| self.with(group, loads));
        let best = candidates.reduce(|best, other| if other.score.beats(&best.score) { other } else { best });
        best.filter(|best| best.score.beats(&self.score)).map(|best| *self = best).is_some()
    }

    /// Offers new loads for several disjoint groups: all at once, which is quicker, or else the first few one by one.
    pub(crate) fn offer_each(&mut self, changes: Vec<(&[LegalLoad], Vec<Load>)>) -> bool {
        let groups: Vec<LegalLoad> = changes.iter().flat_map(|(group, _)| group.iter().cloned()).collect();
        !changes.is_empty()
            && (self.offer(&groups, [changes.iter().flat_map(|(_, loads)| loads.iter().cloned()).collect()])
                || changes
                    .into_iter()
                    .take(SINGLE_OFFERS)
                    .fold(false, |improved, (group, loads)| self.offer(group, [loads]) | improved))
    }

    /// Puts in tidied loads, each with the place of the one that had its cargo. They may be worse in η, and only in η.
    pub(crate) fn put_tidied(&mut self, tidied: Vec<(usize, Load)>) {
        let job = self.catalogue.job;
        for (place, load) in tidied {
            self.loads[place] = LegalLoad { origin: Origin::Tidied, ..LegalLoad::new(job, load) };
        }
        self.score = Score::of_loads(job, &carried(job, &self.left), self.loads.iter().map(|legal| legal.score));
    }

    /// `None` if that takes more copies or bins than there are, or splits a party or a bin type's fixed items.
    fn with(&self, group: &[LegalLoad], loads: Vec<Load>) -> Option<Self> {
        let (job, mut left) = (self.catalogue.job, self.left.clone());
        group.iter().flat_map(|legal| &legal.placements).for_each(|placed| left[placed.item] += 1);
        for placed in loads.iter().flat_map(|load| &load.placements) {
            left[placed.item] = left[placed.item].checked_sub(1)?;
        }
        loads.iter().all(|load| self.has_whole_parties(load)).then_some(())?;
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
        let carried = carried(job, &left);
        let score = Score::of_loads(job, &carried, loads.iter().map(|legal| legal.score));
        let bound = if left == self.left { self.bound } else { LowerBound::new(job, &carried) };
        Some(Self { loads, left, score, bound, catalogue: self.catalogue })
    }

    fn has_whole_parties(&self, load: &Load) -> bool {
        let (limits, mut aboard) = (&self.catalogue.limits, FxHashMap::<usize, usize>::default());
        load.placements
            .iter()
            .filter_map(|placed| limits.party_of(placed.item))
            .for_each(|party| *aboard.entry(party).or_default() += 1);
        let size =
            |party: usize| limits.parties()[party].iter().map(|&item| limits.job.items[item].quantity).sum::<usize>();
        aboard.into_iter().all(|(party, copies)| copies == size(party))
    }

    /// An item that was left behind at `first` keeps the reason given there.
    pub(crate) fn into_plan(self, first: Vec<Unplaced>) -> Plan {
        let mut reasons = vec![None; self.left.len()];
        first.into_iter().for_each(|unplaced| reasons[unplaced.item] = Some(unplaced.reason));
        let unplaced = |(item, &quantity): (usize, &usize)| {
            let reason = reasons[item].take().or_else(|| why_unplaceable(self.catalogue.job, item));
            let reason =
                reason.unwrap_or_else(|| "the bins are full; it made way for heavier or more urgent cargo".to_owned());
            Unplaced { item, quantity, reason }
        };
        Plan {
            unplaced: self.left.iter().enumerate().filter(|(_, left)| **left > 0).map(unplaced).collect(),
            loads: self.loads.into_iter().map(|legal| Arc::unwrap_or_clone(legal.load)).collect(),
        }
    }
}

/// For each item, the copies that are carried.
fn carried(job: &Job, left: &[usize]) -> Vec<usize> {
    job.items.iter().zip(left).map(|(item, left)| item.quantity - left).collect()
}
