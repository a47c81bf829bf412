//! The algorithm: open, then carry more, cost less and polish, each while it gains.

use std::ops::Range;
use std::time::Instant;

use evenkeel_limits::Limits;
use evenkeel_model::{LowerBound, Monitor, Plan, Score, Term, VerifiedPlan, verify};
use rayon::prelude::*;

use crate::budget::Budget;
use crate::cargo::Cargo;
use crate::carry;
use crate::incumbent::{Incumbent, is_tightest};
use crate::layout::{Draft, Layout};
use crate::opening::open;
use crate::polish::{polish_each, polish_pairs};
use crate::prospect::Prospect;
use crate::random::Random;
use crate::reduce::Reducer;
use crate::tuning::schedule::{
    FIRST_POLISH_SHARE, IDLE_POLISHES, LONGEST_ROUND, PATIENCE, POLISHES_AHEAD, REDUCING_END, ROUND_WORK,
};

/// A search over the boxes of a job's items.
pub struct Solver<'a> {
    cargo: Cargo<'a>,
    monitor: &'a dyn Monitor,
    started: Instant,
    random: Random,
    incumbent: Incumbent,
    /// The plan that it was given.
    rival: (Plan, Score),
    reducers: Vec<Reducer>,
    /// The rounds, and their work, since more was carried or the cost fell.
    idle: (u64, u64),
    /// The rounds since trades between bins gained.
    idle_trades: u32,
}

impl<'a> Solver<'a> {
    /// A search for a better plan than `plan`, which must be legal. The job's `time` counts from `started`.
    /// The job's [`Suitability`](crate::Suitability) must not be `None`.
    pub fn new(limits: &'a Limits<'a>, plan: Plan, started: Instant, monitor: &'a dyn Monitor) -> Self {
        let (cargo, score) = (Cargo::new(limits), Score::new(limits.job, &plan));
        let (incumbent, random) = (Incumbent::new(&cargo), Random::new(limits.job.solver.seed));
        let rival = (plan, score);
        Self { cargo, monitor, started, random, incumbent, rival, reducers: Vec::new(), idle: (0, 0), idle_trades: 0 }
    }

    /// Searches for this share of the job's time or iterations, on the threads of the current rayon pool. It ends
    /// sooner if no plan can be better, or if it has stalled and `stops_when_stalled`.
    pub fn run(&mut self, share: Range<f64>, stops_when_stalled: bool) {
        let budget = &mut Budget::new(&self.cargo.job.solver, self.started, share, self.monitor);
        self.begin(budget);
        while !budget.is_past(1.0) {
            self.reduce(budget, REDUCING_END, stops_when_stalled);
            let before = self.incumbent.draft.cost(&self.cargo);
            self.polish(budget, stops_when_stalled || !self.is_settled());
            let has_stalled = stops_when_stalled && self.incumbent.draft.cost(&self.cargo) == before;
            if has_stalled || self.is_unbeatable() || self.incumbent.draft.layouts.is_empty() {
                break;
            }
            if budget.is_past(REDUCING_END) {
                self.polish(budget, false);
            }
        }
    }

    /// The best plan so far, if it is this solver's own. A tidy load is preferred to one that has only a lower η.
    pub fn own_plan(&self) -> Option<VerifiedPlan> {
        let (cargo, rival) = (&self.cargo, &self.rival);
        let reason = |item: usize| {
            let known = rival.0.unplaced.iter().find(|left| left.item == item);
            known.map_or_else(|| DISPLACED.to_owned(), |left| left.reason.clone())
        };
        let mut plan = self.incumbent.plan(cargo, reason);
        plan.loads.par_iter_mut().for_each(|load| _ = cargo.limits.put_in_loading_order(load));
        let is_beaten = rival.1.wins_by(&Score::new(cargo.job, &plan)).is_some_and(|term| term < Term::Eta);
        let verdict = (!is_beaten).then(|| verify(cargo.job, plan))?;
        debug_assert!(verdict.is_ok(), "legal layouts make a legal plan: {:?}", verdict.as_ref().err());
        verdict.ok()
    }

    /// What any plan needs that carries the same as [`Self::own_plan`].
    pub fn bound(&self) -> LowerBound {
        self.incumbent.bound
    }

    /// What it can gain on the plan that it was given, where some items are not boxes.
    pub fn prospect(&self) -> Prospect {
        Prospect::of(&self.cargo, &self.rival.1)
    }

    fn begin(&mut self, budget: &mut Budget) {
        if budget.clock.is_up() {
            return;
        }
        open(&self.cargo, &mut self.incumbent, &mut self.random, budget);
        self.adopt_rival();
        if !self.is_settled() {
            let most = budget.work_in(FIRST_POLISH_SHARE) / self.incumbent.draft.layouts.len().max(1) as u64;
            let layouts = &mut self.incumbent.draft.layouts;
            budget.spent += polish_each(&self.cargo, layouts, |_| true, (1, most), &mut self.random, budget.clock)
                / budget.racers as u64;
            layouts.iter_mut().for_each(|layout| layout.idle_rounds = 0);
        }
        self.publish(budget);
    }

    fn adopt_rival(&mut self) {
        if self.incumbent.is_exact && self.incumbent.adopt(&self.cargo, &self.rival.0) {
            self.note_a_gain();
        }
    }

    fn note_a_gain(&mut self) {
        self.reducers.iter_mut().for_each(Reducer::reset);
        (self.idle, self.idle_trades) = ((0, 0), 0);
    }

    fn publish(&self, budget: &Budget) {
        self.incumbent.publish(&self.cargo, &self.rival.1, budget.done_of_job(), self.monitor);
    }

    /// Whether it carries all that boxes can, at a cost that no plan can beat.
    pub fn is_settled(&self) -> bool {
        self.incumbent.carries_all() && self.incumbent.is_cheapest(&self.cargo)
    }

    fn is_unbeatable(&self) -> bool {
        let is_on_target = |layout: &Layout| layout.to_load(&self.cargo).stowage(self.cargo.job).eta < 1e-9;
        let is_best =
            |layout: &Layout| layout.idle_rounds > 0 && is_tightest(&self.cargo, layout) && is_on_target(layout);
        self.is_settled() && self.incumbent.draft.layouts.iter().all(is_best)
    }

    /// Carries more and costs less, until the share `end` of the budget is used.
    fn reduce(&mut self, budget: &mut Budget, end: f64, stops_when_stalled: bool) {
        self.reducers.resize_with(budget.racers, || Reducer::new(self.random.fork()));
        while !self.is_settled() && !budget.is_past(end) {
            let draft = &self.incumbent.draft;
            let stacks = draft.layouts.iter().map(|layout| layout.spots.len()).sum::<usize>() + draft.loose.len();
            if stops_when_stalled && self.idle.1 > PATIENCE * stacks as u64 {
                return;
            }
            let work =
                (ROUND_WORK * (1 + self.idle.0 / 2).min(LONGEST_ROUND)).min(budget.work_until(end) + ROUND_WORK / 8);
            let (drafts, spent) = self.race(budget, work);
            (budget.spent, self.idle) = (budget.spent + spent, (self.idle.0 + 1, self.idle.1 + spent));
            if drafts.into_iter().fold(false, |any, draft| any | self.incumbent.consider(&self.cargo, draft)) {
                self.note_a_gain();
                self.publish(budget);
            }
        }
    }

    /// One round on every thread. It gives the legal drafts that were found, and the most work that a thread did.
    fn race(&mut self, budget: &Budget, work: u64) -> (Vec<Draft>, u64) {
        let (cargo, incumbent, round) = (&self.cargo, &self.incumbent, self.idle.0 as usize);
        let (draft, clock, racers) = (&incumbent.draft, budget.clock, budget.racers);
        let carries = !incumbent.carries_all() && (round % 4 < 3 || incumbent.is_cheapest(cargo));
        let randoms: Vec<Random> = (0..racers).map(|_| self.random.fork()).collect();
        let results = self.reducers.par_iter_mut().zip(randoms).enumerate().map(|(racer, (reducer, mut random))| {
            let mut effort = clock.allow(work);
            let anneals = cargo.wants_annealing(round * racers + racer);
            let cheaper = |layouts| Draft { layouts, loose: draft.loose.clone() };
            let mut found = None;
            // A cheaper fleet may be ruled out at once, and another tried.
            while found.is_none() && !effort.is_over() {
                effort.spend(ROUND_WORK as usize / 100);
                let left = effort.allowed.saturating_sub(effort.spent);
                found = effort.part(left, |effort| match (carries, anneals) {
                    (true, true) => Some(carry::by_annealing(cargo, draft, &mut random, effort)),
                    (true, false) => carry::by_refilling(cargo, draft, &mut random, effort),
                    (false, true) => reducer.by_annealing(cargo, &draft.layouts, effort).map(cheaper),
                    (false, false) => {
                        reducer.by_refilling(cargo, &draft.layouts, incumbent.bound.bins, effort).map(cheaper)
                    }
                });
            }
            (found, effort.spent)
        });
        let (drafts, spent): (Vec<Option<Draft>>, Vec<u64>) = results.unzip();
        (drafts.into_iter().flatten().collect(), spent.into_iter().max().unwrap_or(0))
    }

    /// Brings the loads on target and makes them short and tidy, each by itself and in twos.
    fn polish(&mut self, budget: &mut Budget, stops_when_stalled: bool) {
        while !budget.is_past(1.0) && !self.is_unbeatable() {
            let (cargo, layouts) = (&self.cargo, &mut self.incumbent.draft.layouts);
            let patience = |layout: &Layout| if is_tightest(cargo, layout) { 1 } else { IDLE_POLISHES };
            let is_due = |layout: &Layout| layout.idle_rounds < patience(layout);
            let (due, trades) = (
                layouts.iter().filter(|layout| is_due(layout)).count(),
                layouts.len() > 1 && self.idle_trades < IDLE_POLISHES,
            );
            if layouts.is_empty() || (due == 0 && !trades && stops_when_stalled) {
                return;
            }
            let (racers, before) = (budget.racers, budget.spent);
            let count = if due > 0 { due } else { layouts.len() };
            let each = (racers / count).max(1);
            let most = budget.work_until(1.0) * racers as u64 / (POLISHES_AHEAD * (count * each) as u64);
            let is_chosen = |layout: &Layout| is_due(layout) || (due == 0 && !stops_when_stalled);
            budget.spent += polish_each(
                cargo,
                layouts,
                is_chosen,
                (each, most.max(ROUND_WORK / 100)),
                &mut self.random,
                budget.clock,
            ) / racers as u64;
            if layouts.len() > 1 && (trades || !stops_when_stalled) {
                let most = budget.work_until(1.0) * racers as u64 / (POLISHES_AHEAD * layouts.len().max(racers) as u64);
                let (work, has_gained) =
                    polish_pairs(cargo, layouts, (racers, most.max(ROUND_WORK / 100)), &mut self.random, budget.clock);
                (budget.spent, self.idle_trades) =
                    (budget.spent + work / racers as u64, if has_gained { 0 } else { self.idle_trades + 1 });
            }
            budget.spent = budget.spent.max(before + 1);
            self.publish(budget);
        }
    }
}

/// Why an item stays behind that the first plan carried.
const DISPLACED: &str = "the bins that are available carry more without it";
