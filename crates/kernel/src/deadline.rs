//! Construction against the clock: the rule for as long as there is time, then shelves.

use std::time::{Duration, Instant};

use evenkeel_limits::Limits;
use evenkeel_loader::Rule;
use evenkeel_loader::host::Setup;
use evenkeel_model::{Job, JobSpec, Load, Monitor, Plan, why_unplaceable};

use crate::cargo::{Batch, Cause, aboard, is_tied_down, part_of};
use crate::cell::cell_size;
use crate::container::Container;
use crate::error::ConstructError;
use crate::footprints::Footprints;
use crate::outcome::Packed;
use crate::pack::Packer;
use crate::shelves::shelve;
use crate::stock::{Bulk, Stock, all_bins};
use crate::tuning::{GRACE, LEAST_OVERTIME, REOPENED_BINS};

/// [`construct`](crate::construct), but what still waits at the deadline, or when `monitor` stops the run, is put on
/// shelves of bounding boxes, which takes a few microseconds a copy. If the rule is done by then, the plan is the same.
///
/// For what shelves cannot carry, the rule runs on past the deadline, by the job's `time` or 5 s if that is more.
pub fn construct_by(
    job: &Job,
    rule: &Rule,
    deadline: Option<Instant>,
    monitor: &dyn Monitor,
) -> Result<Plan, ConstructError> {
    let (limits, setup) = (Limits::new(job), Setup::new(rule, job)?);
    let in_time = Alarm { monitor, at: deadline.map(|deadline| deadline.max(Instant::now() + GRACE)) };
    let packer = Packer { limits: &limits, setup: &setup, cell: cell_size(job), monitor: &in_time };
    let queue = packer.queue()?;
    let mut packed = packer.pack_best(&queue, &all_bins(job))?;
    if packed.left.iter().any(|&(_, cause)| cause == Cause::Stopped) {
        packed = packer.finish_on_shelves(packed, &queue)?;
        let overtime = Duration::try_from_secs_f64(job.solver.time).unwrap_or(Duration::MAX).max(LEAST_OVERTIME);
        let in_overtime = Alarm { monitor, at: Instant::now().checked_add(overtime) };
        packed = Packer { monitor: &in_overtime, ..packer }.work_overtime(packed, &queue)?;
        let late = match might_all_fit(job) {
            _ if monitor.should_stop() => Cause::Stopped,
            true => Cause::OutOfTime,
            false => Cause::FleetFull,
        };
        packed.left.iter_mut().filter(|(_, cause)| *cause == Cause::Stopped).for_each(|(_, cause)| *cause = late);
    }
    Ok(packed.into_plan(&limits, rule.name()))
}

/// Stops when the monitor does, and at a given time.
struct Alarm<'a> {
    monitor: &'a dyn Monitor,
    at: Option<Instant>,
}

impl Monitor for Alarm<'_> {
    fn should_stop(&self) -> bool {
        self.at.is_some_and(|at| Instant::now() >= at) || self.monitor.should_stop()
    }
}

impl Packer<'_> {
    /// The better of shelving what still waits, and shelving everything: the rule may have begun bins that it left
    /// nearly empty, or have used up the fleet.
    fn finish_on_shelves(&self, begun: Packed, queue: &[Batch]) -> Result<Packed, ConstructError> {
        let (job, footprints) = (self.limits.job, Footprints::new(self.limits, self.cell, self.monitor));
        let containers = Container::for_each_type(&footprints)?;
        let on_shelves = |queue: &[Batch], spare: &[usize]| Ok(shelve(Stock::new(&containers, spare), queue));
        Ok(self.continued(begun, 0, queue, on_shelves)?.or_better(on_shelves(queue, &all_bins(job))?, job))
    }

    /// Gives the rule what shelves could not take, with the last bins for company, and failing that the whole job.
    fn work_overtime(&self, mut best: Packed, queue: &[Batch]) -> Result<Packed, ConstructError> {
        let job = self.limits.job;
        let has_hope = |packed: &Packed| {
            let is_late = |cause: Cause| matches!(cause, Cause::Stopped | Cause::FleetFull);
            let could_go =
                |&(batch, cause): &(Batch, Cause)| is_late(cause) && why_unplaceable(job, batch.item).is_none();
            !self.monitor.should_stop() && packed.left.iter().any(could_go) && might_all_fit(job)
        };
        if has_hope(&best) {
            let by_rule =
                self.continued(best.clone(), REOPENED_BINS, queue, |queue, spare| self.pack_best(queue, spare))?;
            best = by_rule.or_better(best, job);
        }
        if has_hope(&best) {
            best = best.or_better(self.pack_best(queue, &all_bins(job))?, job);
        }
        Ok(best)
    }

    /// Lets `pack` put what still waits, and the cargo of up to `reopened` last bins, into the bins that are spare.
    fn continued(
        &self,
        mut packed: Packed,
        reopened: usize,
        queue: &[Batch],
        pack: impl Fn(&[Batch], &[usize]) -> Result<Packed, ConstructError>,
    ) -> Result<Packed, ConstructError> {
        let tied_down = is_tied_down(self.limits);
        let is_free = |load: &&Load| load.placements.iter().all(|placed| !tied_down[placed.item]);
        let kept = packed.loads.len() - packed.loads.iter().rev().take(reopened).take_while(is_free).count();
        let unloaded = packed.loads.split_off(kept);
        let waiting = packed.left.extract_if(.., |(batch, cause)| *cause == Cause::Stopped && !tied_down[batch.item]);
        let queue = part_of(queue, waiting.map(|(batch, _)| batch).chain(aboard(&unloaded)));
        let mut spare = all_bins(self.limits.job);
        packed.loads.iter().for_each(|load| spare[load.bin] -= 1);
        let rest = pack(&queue, &spare)?;
        packed.loads.extend(rest.loads);
        packed.left.extend(rest.left);
        Ok(packed)
    }
}

/// Whether the fleet has the floor and the payload for all the cargo.
fn might_all_fit(job: &JobSpec) -> bool {
    let (mut cargo, fleet) = (Bulk::default(), || job.bins.iter().zip(all_bins(job)).filter(|&(_, count)| count > 0));
    job.items.iter().enumerate().for_each(|(index, item)| cargo.add(job, index, item.quantity as f64));
    cargo.area <= fleet().map(|(bin, count)| job.usable_area(bin) * count as f64).sum()
        && cargo.weight <= fleet().map(|(bin, count)| bin.payload() * count as f64).sum()
}
