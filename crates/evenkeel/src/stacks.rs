//! Stacking for the solvers that know only the floor: each stack is one item to them.

use evenkeel_limits::{FlatJob, Limits};
use evenkeel_model::{Job, Monitor, Plan, Progress, Score};

/// So many bin types, at most, have stacks built to their measure.
const MOST_STACKINGS: usize = 3;

/// The best plan that `construct` makes of the job, stacked to suit one bin type or another.
pub(crate) fn stacked_plan<E>(
    job: &Job,
    limits: &Limits,
    construct: impl Fn(&Job) -> Result<Plan, E>,
) -> Result<Plan, E> {
    let (mut tried, mut plans) = (Vec::<FlatJob>::new(), Vec::new());
    let mut bins: Vec<usize> = (0..job.bins.len()).filter(|&bin| job.bins[bin].count != Some(0)).collect();
    bins.sort_by(|&a, &b| job.bins[b].height.unwrap_or(0.0).total_cmp(&job.bins[a].height.unwrap_or(0.0)));
    for flat in bins.into_iter().filter_map(|bin| FlatJob::stacked_for(limits, bin)) {
        if tried.len() < MOST_STACKINGS && !tried.iter().any(|other| other.has_stacks_of(&flat)) {
            plans.push(flat.restore(&construct(&flat.job)?));
            tried.push(flat);
        }
    }
    // A bin without a height takes no stack, and single items may go where a stack is too heavy.
    if plans.iter().all(|plan| !plan.unplaced.is_empty()) || job.bins.iter().any(|bin| bin.height.is_none()) {
        plans.push(construct(job)?);
    }
    let better = |best: Plan, other: Plan| {
        if Score::new(job, &other).beats(&Score::new(job, &best)) { other } else { best }
    };
    Ok(plans.into_iter().reduce(better).unwrap_or_default())
}

/// Lets `improve` move the stacks of a legal plan. A plan with a stack that cannot be one item stays as it is.
pub(crate) fn moving_stacks(
    job: &Job,
    limits: &Limits,
    plan: Plan,
    monitor: &dyn Monitor,
    improve: impl FnOnce(&Job, Plan, &dyn Monitor) -> Plan,
) -> Plan {
    let may_stack = (0..job.items.len()).any(|item| limits.stack_class_of(item).is_some());
    if !may_stack || plan.loads.iter().all(|load| load.stacks(job).len() == load.placements.len()) {
        return improve(job, plan, monitor);
    }
    match FlatJob::following(limits, &plan) {
        Some((flat, start)) => flat.restore(&improve(&flat.job, start, &Restoring { flat: &flat, monitor })),
        None => plan,
    }
}

/// Shows a monitor the plans of a flat job as plans of its own.
struct Restoring<'a> {
    flat: &'a FlatJob<'a>,
    monitor: &'a dyn Monitor,
}

impl Monitor for Restoring<'_> {
    fn should_stop(&self) -> bool {
        self.monitor.should_stop()
    }

    fn report(&self, progress: &Progress) {
        self.monitor.report(progress);
    }

    fn wants_plans(&self) -> bool {
        self.monitor.wants_plans()
    }

    fn improved(&self, plan: &Plan) {
        self.monitor.improved(&self.flat.restore(plan));
    }
}
