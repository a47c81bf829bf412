//! The solver's stages in order: construct, balance or search, verify.

use std::time::{Duration, Instant};

use evenkeel_kernel::construct_by;
use evenkeel_limits::Limits;
use evenkeel_loader::{Registry, Rule};
use evenkeel_model::{Job, Mode, Monitor, Plan, Solution, Unattended, verify};

use crate::error::{Cause, PackError};
use crate::resume::resume;
use crate::search::Search;
use crate::stacks::{moving_stacks, stacked_plan};

/// Solves `job` as its `solver` settings say. Its rule must be a built-in one: no plugin is loaded unasked.
pub fn pack(job: &Job) -> Result<Solution, PackError> {
    Packer::new(job).pack()
}

/// [`pack`], with the choices that a job cannot make.
#[must_use]
pub struct Packer<'a> {
    pub(crate) job: &'a Job,
    pub(crate) rule: Option<&'a Rule>,
    pub(crate) monitor: &'a dyn Monitor,
    pub(crate) start: Option<Plan>,
    earlier: Option<Plan>,
    pub(crate) clock: Option<Instant>,
}

impl<'a> Packer<'a> {
    /// A packer that does what [`pack`] does.
    pub fn new(job: &'a Job) -> Self {
        Self { job, rule: None, monitor: &Unattended, start: None, earlier: None, clock: None }
    }

    /// Uses this rule, whichever the job names. A [`Registry`] finds plugins.
    pub fn rule(self, rule: &'a Rule) -> Self {
        Self { rule: Some(rule), ..self }
    }

    /// Reports progress to `monitor`, and finishes with the best plan so far when it says to stop.
    pub fn monitor(self, monitor: &'a dyn Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Improves on this plan, which must be legal, instead of asking the rule for one.
    pub fn starting_from(self, plan: Plan) -> Self {
        Self { start: Some(plan), ..self }
    }

    /// Keeps what is legal of this plan, which may be incomplete or made before the job changed, and has the rule
    /// place the rest: in the room that is left, then in further bins. It starts afresh only if that alone carries all.
    pub fn resuming(self, plan: Plan) -> Self {
        Self { earlier: Some(plan), ..self }
    }

    /// Counts the job's `time` from this moment, and not from the call of [`Self::pack`].
    pub fn timed_from(self, moment: Instant) -> Self {
        Self { clock: Some(moment), ..self }
    }

    /// Solves the job, on the current rayon pool unless the job asks for another number of threads.
    pub fn pack(self) -> Result<Solution, PackError> {
        let (job, monitor, clock) = (self.job, self.monitor, self.clock.unwrap_or_else(Instant::now));
        let rule = match self.rule {
            Some(rule) => rule.clone(),
            None => Registry::built_in().by_name(&job.solver.rule).map_err(PackError::new)?,
        };
        let pack_part = |part: &Job| {
            Packer::new(part).rule(&rule).monitor(monitor).timed_from(clock).pack().map(|it| it.plan.into_plan())
        };
        let resumed = self.earlier.map(|plan| resume(job, plan, pack_part)).transpose()?;
        let start = resumed.or(self.start).map(|plan| verify(job, plan).map_err(Cause::IllegalStart)).transpose();
        let start = start.map_err(PackError::new)?;
        let time = Duration::try_from_secs_f64(job.solver.time).ok().filter(|_| job.solver.iterations.is_none());
        let deadline = time.and_then(|time| clock.checked_add(time));
        let solve = || {
            let (began, limits) = (Instant::now(), Limits::new(job));
            let mut plan = match start {
                Some(plan) => plan.into_plan(),
                None => stacked_plan(job, &limits, |flat| construct_by(flat, &rule, deadline, monitor))?,
            };
            if monitor.wants_plans() {
                monitor.improved(&plan);
            }
            let mut bound = None;
            if job.solver.mode != Mode::Construct {
                (plan, bound) = match job.solver.mode {
                    Mode::Balance => (moving_stacks(job, &limits, plan, monitor, evenkeel_search::balance), None),
                    _ => Search { job, limits: &limits, started: clock, monitor }.improve(plan),
                };
                plan.loads.iter_mut().for_each(|load| limits.straighten_order(load));
            }
            let seconds = began.elapsed().as_secs_f64();
            let mut solution = Solution::new(job, verify(job, plan).map_err(Cause::IllegalResult)?, seconds);
            if let Some(bound) = bound {
                solution.lower_bound = solution.lower_bound.max(bound.bins);
                solution.is_cheapest |=
                    bound.is_met_by(solution.plan.loads.iter().map(|it| job.bins[it.bin].cost).sum());
            }
            solution.rule = Some(rule.name().to_owned());
            (solution.mode, solution.seed) = (Some(job.solver.mode), Some(job.solver.seed));
            Ok(solution)
        };
        on_pool(job.solver.threads, solve).map_err(PackError::new)
    }
}

/// Runs `solve` inside a pool that has started, so that starting it does not count as solving.
fn on_pool(threads: Option<usize>, solve: impl FnOnce() -> Result<Solution, Cause> + Send) -> Result<Solution, Cause> {
    match threads.filter(|&threads| threads != rayon::current_num_threads()) {
        Some(threads) => rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(solve),
        None => rayon::scope(|_| solve()),
    }
}
