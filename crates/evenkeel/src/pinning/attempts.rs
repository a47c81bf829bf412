//! Runs of the solver on stand-ins, and the best legal plan that they have given.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use evenkeel_limits::Limits;
use evenkeel_model::{Job, Monitor, Plan, Progress, Score, Stow, VerifiedPlan, verify, verify_load};

use super::lanes::Lane;
use super::pins::Pins;
use super::stand_in::StandIn;
use crate::error::PackError;
use crate::packer::Packer;

pub(super) struct Attempts<'a> {
    packer: &'a Packer<'a>,
    limits: &'a Limits<'a>,
    pins: &'a Pins,
    clock: Instant,
    record: Mutex<Record>,
}

#[derive(Default)]
struct Record {
    best: Option<(Score, VerifiedPlan)>,
    /// Why the latest plan was not legal.
    problem: String,
    /// The share of the budget that earlier runs had.
    spent: f64,
}

/// Passes one run's news on, in the real job's terms.
struct Relay<'a> {
    attempts: &'a Attempts<'a>,
    /// `None` for a run on part of the cargo, whose plans are not for showing.
    stand_in: Option<&'a StandIn<'a>>,
    from: f64,
    share: f64,
}

impl Monitor for Relay<'_> {
    fn should_stop(&self) -> bool {
        self.attempts.packer.monitor.should_stop()
    }

    fn report(&self, progress: &Progress) {
        let score = self.attempts.record().best.as_ref().map_or(progress.score, |(score, _)| *score);
        let done = self.from + self.share * progress.done;
        self.attempts.packer.monitor.report(&Progress::new(score, progress.lower_bound, done));
    }

    fn wants_plans(&self) -> bool {
        self.stand_in.is_some() && self.attempts.packer.monitor.wants_plans()
    }

    fn improved(&self, plan: &Plan) {
        if let Some(Ok(plan)) = self.stand_in.map(|stand_in| stand_in.restore(plan)) {
            self.attempts.consider(plan);
        }
    }
}

impl<'a> Attempts<'a> {
    pub(super) fn new(packer: &'a Packer<'a>, limits: &'a Limits<'a>, pins: &'a Pins) -> Self {
        Self { packer, limits, pins, clock: packer.clock.unwrap_or_else(Instant::now), record: Mutex::default() }
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps `plan` if it is legal and the best so far, and says whether it is legal.
    pub(super) fn consider(&self, plan: Plan) -> bool {
        let (job, monitor) = (self.limits.job, self.packer.monitor);
        let (verdict, mut record) = (verify(job, plan), self.record());
        let plan = match verdict {
            Ok(plan) => plan,
            Err(faults) => {
                record.problem = faults.into_iter().next().map(|fault| fault.message).unwrap_or_default();
                return false;
            }
        };
        let score = Score::new(job, &plan);
        if record.best.as_ref().is_none_or(|(best, _)| !best.beats(&score)) {
            if monitor.wants_plans() {
                monitor.improved(&plan);
            }
            record.best = Some((score, plan));
        }
        true
    }

    pub(super) fn best(&self) -> Result<VerifiedPlan, String> {
        let Record { best, problem, .. } = std::mem::take(&mut *self.record());
        best.map(|(_, plan)| plan).ok_or_else(|| format!("no legal plan was found that keeps the pins: {problem}"))
    }

    /// Plans all the free cargo with `share` of the budget that is left, and says whether the result is legal.
    pub(super) fn run(&self, pins: &Pins, lanes: &[Lane], share: f64) -> Result<bool, PackError> {
        let plan = self.solve(pins, &lanes.iter().collect::<Vec<_>>(), share, true)?;
        Ok(plan.is_some_and(|plan| self.consider(plan)))
    }

    /// Plans as a loader loads: first what leaves after a pin, with that pin's lane clear. With that pinned in its
    /// turn, the lane opens to the cargo that leaves in time.
    pub(super) fn run_by_stops(&self, lanes: &[Lane]) -> Result<(), PackError> {
        let mut legs: Vec<usize> = lanes.iter().map(|lane| lane.leg).collect();
        legs.sort_unstable();
        legs.dedup();
        let mut pins = self.pins.clone();
        while let Some(leg) = legs.pop() {
            let later =
                (0..).zip(&pins.free).map(|(item, &free)| if self.limits.leg_of(item) > leg { free } else { 0 });
            let stage = Pins { loads: pins.loads.clone(), held: Vec::new(), free: later.collect() };
            if stage.free.iter().all(|&free| free == 0) {
                continue;
            }
            let clear: Vec<&Lane> = lanes.iter().filter(|lane| lane.leg <= leg).collect();
            let Some(plan) = self.solve(&stage, &clear, 1.0 / (legs.len() + 2) as f64, false)? else { return Ok(()) };
            pins.free.iter_mut().zip(stage.free).for_each(|(free, planned)| *free -= planned);
            pins.loads = plan.loads;
            pins.held.extend(plan.unplaced);
        }
        self.run(&pins, &[], 1.0).map(drop)
    }

    fn solve(&self, pins: &Pins, lanes: &[&Lane], share: f64, is_whole: bool) -> Result<Option<Plan>, PackError> {
        if self.packer.monitor.should_stop() && self.record().best.is_some() {
            return Ok(None);
        }
        let (mut spec, stand_in) = StandIn::new(self.limits, pins, lanes);
        if spec.items.is_empty() {
            return Ok(stand_in.restore(&Plan::default()).ok());
        }
        let from = self.record().spent;
        let relay =
            Relay { attempts: self, stand_in: is_whole.then_some(&stand_in), from, share: share * (1.0 - from) };
        self.record().spent += relay.share;
        let solver = &mut spec.solver;
        solver.iterations = solver.iterations.map(|all| (all as f64 * relay.share).ceil() as u64);
        if !solver.stops_when_stalled() {
            solver.time = (share * (solver.time - self.clock.elapsed().as_secs_f64())).max(solver.time / 100.0);
        }
        if !is_whole {
            // The cargo that is still to come needs its room by the doors.
            spec.bins.iter_mut().for_each(|bin| bin.stow = Stow::Front);
        }
        let job = match Job::new(spec) {
            Ok(job) => job,
            Err(error) => {
                self.record().problem = error.message;
                return Ok(None);
            }
        };
        let packer = self.packer.rule.into_iter().fold(Packer::new(&job).monitor(&relay), Packer::rule);
        let lacking = match stand_in.restore(&packer.pack()?.plan) {
            Ok(plan) => return Ok(Some(plan)),
            Err(lacking) => &pins.loads[lacking],
        };
        self.record().problem = match verify_load(self.limits.job, lacking).first() {
            Some(fault) => format!("with only the pins aboard, {}, and no other cargo mended that", fault.message),
            None => "the cargo that must travel with them found no room beside them".to_owned(),
        };
        Ok(None)
    }
}
