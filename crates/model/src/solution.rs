use crate::{JobSpec, LowerBound, Mode, VerifiedPlan};

/// A legal plan, with what `solution.json` says about its making.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The plan.
    pub plan: VerifiedPlan,
    /// The time spent solving.
    pub seconds: f64,
    /// No plan carries the same items in fewer bins.
    pub lower_bound: usize,
    /// Whether it is proven that no plan carries the same items at a lower cost. It says nothing of open lengths.
    pub is_cheapest: bool,
    /// The name of the placement rule, if the solver made the plan.
    pub rule: Option<String>,
    /// The mode, if the solver made the plan.
    pub mode: Option<Mode>,
    /// The seed, if the solver made the plan.
    pub seed: Option<u64>,
}

impl Solution {
    /// `plan`, found in `seconds`, with its lower bound worked out.
    pub fn new(job: &JobSpec, plan: VerifiedPlan, seconds: f64) -> Self {
        let bound = LowerBound::new(job, &plan.carried(job));
        let is_cheapest = bound.is_met_by(plan.loads.iter().map(|load| job.bins[load.bin].cost).sum());
        Self { plan, seconds, lower_bound: bound.bins, is_cheapest, rule: None, mode: None, seed: None }
    }
}
