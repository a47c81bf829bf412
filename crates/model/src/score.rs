//! The order of plans.

use std::collections::BTreeMap;

use crate::{JobSpec, Load, Plan, Stowage, TOLERANCE};

/// So many priorities with cargo left behind are told apart. Any further ones count only in the total weight.
const SHORT_PRIORITIES: usize = 8;
/// An η that differs by less is the same.
const SAME_ETA: f64 = 1e-12;

/// What plans are compared by. [`Score::beats`] gives the order.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// The weight carried; more is better.
    pub weight: f64,
    /// The copies left behind, which settles ties among weightless items.
    pub unplaced: usize,
    /// The total cost of the bins.
    pub cost: f64,
    /// The number of bins, which settles ties only among plans that cost nothing.
    pub bins: usize,
    /// The total length of the open bins.
    pub length: f64,
    /// The highest η of any bin.
    pub worst_eta: f64,
    /// The mean η of the bins.
    pub mean_eta: f64,
    /// The highest [`Stowage::excess`] of any bin.
    pub worst_excess: f64,
    /// The mean excess of the bins.
    pub mean_excess: f64,
    /// The total [`Stowage::extent`] of the bins.
    pub extent: f64,
    /// The first priorities at which weight stays behind, each with that weight.
    shortfalls: [(f64, f64); SHORT_PRIORITIES],
}

/// One bin's part of a [`Score`], for those who change a plan a bin at a time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LoadScore {
    /// The bin's cost.
    pub cost: f64,
    /// The length of an open bin, or 0.
    pub open_length: f64,
    /// How it is loaded.
    pub stowage: Stowage,
}

impl LoadScore {
    /// Scores `load`.
    pub fn new(job: &JobSpec, load: &Load) -> Self {
        Self { cost: job.bins[load.bin].cost, open_length: load.length.unwrap_or(0.0), stowage: load.stowage(job) }
    }
}

/// The terms by which plans are compared, the weightiest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Term {
    /// The most weight at each priority in turn, then the most copies.
    Carried,
    /// The least cost.
    Cost,
    /// The lowest worst excess, then the lowest mean.
    Excess,
    /// The least total extent.
    Extent,
    /// The lowest worst η, then the lowest mean.
    Eta,
}

impl Score {
    /// Scores `plan`.
    pub fn new(job: &JobSpec, plan: &Plan) -> Self {
        Self::of_loads(job, &plan.carried(job), plan.loads.iter().map(|load| LoadScore::new(job, load)))
    }

    /// Scores a plan that carries `carried[i]` copies of each item `i` in these loads.
    pub fn of_loads(job: &JobSpec, carried: &[usize], loads: impl IntoIterator<Item = LoadScore>) -> Self {
        let loads: Vec<LoadScore> = loads.into_iter().collect();
        let sum = |figure: fn(&LoadScore) -> f64| loads.iter().map(figure).sum::<f64>();
        let worst = |figure: fn(&LoadScore) -> f64| loads.iter().map(figure).fold(0.0, f64::max);
        let count = loads.len().max(1) as f64;
        Self {
            weight: job.items.iter().zip(carried).map(|(item, &copies)| item.weight * copies as f64).sum(),
            unplaced: job.copies().saturating_sub(carried.iter().sum()),
            cost: sum(|load| load.cost),
            bins: loads.len(),
            length: sum(|load| load.open_length),
            worst_eta: worst(|load| load.stowage.eta),
            mean_eta: sum(|load| load.stowage.eta) / count,
            worst_excess: worst(|load| load.stowage.excess),
            mean_excess: sum(|load| load.stowage.excess) / count,
            extent: sum(|load| load.stowage.extent),
            shortfalls: shortfalls(job, carried),
        }
    }

    /// Whether this is better than `other` by more than rounding, in the order of the [`Term`]s.
    pub fn beats(&self, other: &Self) -> bool {
        self.wins_by(other).is_some()
    }

    /// The term that makes this better than `other`, if it is better.
    pub fn wins_by(&self, other: &Self) -> Option<Term> {
        let mut pairs = self.keys().zip(other.keys());
        let ((term, ours), (_, theirs)) = pairs.find(|&((term, ours), (_, theirs))| {
            let size = ours.abs().max(theirs.abs());
            let rounding = match term {
                Term::Carried | Term::Cost => 1e-10 * size,
                Term::Extent => TOLERANCE * size,
                // No solver holds a centre of gravity more exactly than the verifier measures it.
                Term::Excess => TOLERANCE,
                Term::Eta => SAME_ETA.max(1e-10 * size),
            };
            (ours - theirs).abs() > rounding
        })?;
        (ours < theirs).then_some(term)
    }

    /// Each figure is better when it is lower.
    fn keys(&self) -> impl Iterator<Item = (Term, f64)> {
        let carried = self.shortfalls.into_iter().flat_map(|(priority, weight)| [-priority, weight]);
        carried.chain([-self.weight, self.unplaced as f64]).map(|key| (Term::Carried, key)).chain([
            (Term::Cost, self.cost),
            (Term::Cost, if self.cost == 0.0 { self.bins as f64 } else { 0.0 }),
            (Term::Excess, self.worst_excess),
            (Term::Excess, self.mean_excess),
            (Term::Extent, self.extent),
            (Term::Eta, self.worst_eta),
            (Term::Eta, self.mean_eta),
        ])
    }
}

fn shortfalls(job: &JobSpec, carried: &[usize]) -> [(f64, f64); SHORT_PRIORITIES] {
    let mut left = BTreeMap::<u32, f64>::new();
    for (item, &copies) in job.items.iter().zip(carried).filter(|(item, _)| item.weight > 0.0) {
        if let Some(priority) = item.priority.filter(|_| copies < item.quantity) {
            *left.entry(priority).or_default() += item.weight * (item.quantity - copies) as f64;
        }
    }
    let mut left = left.into_iter().map(|(priority, weight)| (f64::from(priority), weight));
    std::array::from_fn(|_| left.next().unwrap_or((f64::from(u32::MAX) + 1.0, 0.0)))
}
