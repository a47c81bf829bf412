//! Shares the search between the solver for rectangles and the one for outlines.

use std::ops::Range;
use std::time::Instant;

use evenkeel_limits::Limits;
use evenkeel_model::{Job, LowerBound, Monitor, Plan, Score, Term};
use evenkeel_rectangles::{Prospect, Solver, Suitability};
use evenkeel_search::{Allowance, balance_within, search_within, tile_within};

use crate::stacks::moving_stacks;

/// Boxes around outlines find their few bins quickly or never, so they get only this share of the budget.
const BOXES_SHARE: f64 = 0.08;
/// Boxes that lose nothing go on to here while a bin may still be saved.
const EQUAL_BOXES_END: f64 = 0.6;
/// The balance pass takes moments on most jobs. On a large one it ends here, and the search goes on with it.
const BALANCING_END: f64 = 0.1;
/// A tiling is found soon or never, and is looked for only where the cargo's area nearly adds up to whole floors.
const TILING_SHARE: f64 = 0.25;
/// What the search for outlines gets, when boxes have not beaten the first plan.
const FALLBACK_SHARE: f64 = 0.1;

/// What both solvers are given.
pub(crate) struct Search<'a> {
    pub job: &'a Job,
    pub limits: &'a Limits<'a>,
    /// From when the job's `time` counts.
    pub started: Instant,
    pub monitor: &'a dyn Monitor,
}

impl Search<'_> {
    /// A plan that is no worse than the legal `plan`, and a bound on its cost if the search has proven one.
    pub(crate) fn improve(&self, plan: Plan) -> (Plan, Option<LowerBound>) {
        let (job, suitability) = (self.job, Suitability::of(self.job));
        if suitability == Suitability::None {
            return (self.by_outlines(self.balanced(plan), 0.0..1.0), None);
        }
        if suitability == Suitability::Partial {
            let (start, used) = self.by_boxes(plan);
            return (self.by_outlines(start, used..1.0), None);
        }
        let plan = self.on_the_floor(plan, 0.0..TILING_SHARE, tile_within);
        let mut solver = Solver::new(self.limits, plan.clone(), self.started, self.monitor);
        solver.run(0.0..1.0, job.solver.stops_when_stalled());
        match solver.own_plan() {
            Some(own) => (own.into_plan(), Some(solver.bound())),
            None => (self.by_outlines(plan, 1.0 - FALLBACK_SHARE..1.0), None),
        }
    }

    /// A start for the search for outlines, and the share of the budget that it took.
    fn by_boxes(&self, plan: Plan) -> (Plan, f64) {
        // Only a tight load shows whether boxes could be shorter.
        let plan = if self.job.bins[0].is_open() { self.balanced(plan) } else { plan };
        let mut solver = Solver::new(self.limits, plan.clone(), self.started, self.monitor);
        let (prospect, mut used) = (solver.prospect(), BOXES_SHARE);
        if prospect == Prospect::Hopeless {
            return (self.balanced(plan), 0.0);
        }
        solver.run(0.0..used, true);
        if prospect == Prospect::Equal && !solver.is_settled() {
            solver.run(used..EQUAL_BOXES_END, true);
            used = EQUAL_BOXES_END;
        }
        match solver.own_plan() {
            Some(boxed) => (self.better_start(boxed.into_plan(), plan), used),
            None => (plan, used),
        }
    }

    /// Boxes must also beat what the balance pass makes of the outlines.
    fn better_start(&self, boxed: Plan, plan: Plan) -> Plan {
        let score = Score::new(self.job, &boxed);
        let balanced = self.balanced(plan);
        let is_beaten = Score::new(self.job, &balanced).wins_by(&score).is_some_and(|term| term < Term::Eta);
        if is_beaten { balanced } else { boxed }
    }

    /// Starting from this, the search is no worse than the balance pass alone, whatever it does before its own.
    fn balanced(&self, plan: Plan) -> Plan {
        self.on_the_floor(plan, 0.0..BALANCING_END, balance_within)
    }

    fn by_outlines(&self, plan: Plan, share: Range<f64>) -> Plan {
        self.on_the_floor(plan, share, |job, plan, allowance, monitor| {
            search_within(job, plan, allowance, monitor).plan
        })
    }

    fn on_the_floor(
        &self,
        plan: Plan,
        share: Range<f64>,
        method: fn(&Job, Plan, &Allowance, &dyn Monitor) -> Plan,
    ) -> Plan {
        let mut allowance = Allowance::new(self.job, self.started);
        allowance.share = share;
        moving_stacks(self.job, self.limits, plan, self.monitor, |flat, plan, monitor| {
            method(flat, plan, &allowance, monitor)
        })
    }
}
