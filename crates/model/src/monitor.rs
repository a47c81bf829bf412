use crate::{Plan, Score};

/// How a run is going.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The best plan so far.
    pub score: Score,
    /// The lower bound on the number of bins.
    pub lower_bound: usize,
    /// The share of the time or the iterations that is used, from 0 to 1.
    pub done: f64,
}

impl Progress {
    /// A report with these fields.
    pub fn new(score: Score, lower_bound: usize, done: f64) -> Self {
        Self { score, lower_bound, done }
    }
}

/// The solver's only link to the outside. It is called often, and from any thread.
pub trait Monitor: Sync {
    /// Whether to finish now, with the best legal plan so far.
    fn should_stop(&self) -> bool {
        false
    }

    /// Hears how the run is going.
    fn report(&self, _progress: &Progress) {}

    /// Whether to call [`Self::improved`], which costs the solver a copy of each plan.
    fn wants_plans(&self) -> bool {
        false
    }

    /// Sees the first legal plan, and better ones as they are found, if it [wants them](Self::wants_plans).
    fn improved(&self, _plan: &Plan) {}
}

/// A monitor that never stops the run and hears nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Unattended;

impl Monitor for Unattended {}
