//! The passes that make a plan, and the choice among them.

use std::cmp::Reverse;

use evenkeel_limits::Limits;
use evenkeel_loader::Rule;
use evenkeel_loader::host::{Pass, Setup};
use evenkeel_model::{Job, Load, Monitor, Plan, TOLERANCE};

use crate::cargo::{Batch, Cause, aboard, part_of};
use crate::cell::cell_size;
use crate::container::Container;
use crate::error::ConstructError;
use crate::footprints::Footprints;
use crate::open::pack_shortest;
use crate::outcome::Packed;
use crate::pack::Packer;
use crate::stock::{Stock, all_bins};

/// Builds a legal plan with `rule`, whatever rule the job names. The plan is the same on any number of threads.
/// It stacks nothing but fixed items.
///
/// Whatever cannot be carried is listed as unplaced, and so is whatever is still waiting when `monitor` stops the run.
pub fn construct(job: &Job, rule: &Rule, monitor: &dyn Monitor) -> Result<Plan, ConstructError> {
    let (limits, setup) = (Limits::new(job), Setup::new(rule, job)?);
    let packer = Packer { limits: &limits, setup: &setup, cell: cell_size(job), monitor };
    Ok(packer.pack_best(&packer.queue()?, &all_bins(job))?.into_plan(&limits, rule.name()))
}

impl Packer<'_> {
    /// Later stops first. Within a stop it is the rule's order, which is by weight unless the rule has its own.
    pub(crate) fn queue(&self) -> Result<Vec<Batch>, ConstructError> {
        let items = &self.limits.job.items;
        let mut order: Vec<usize> = (0..items.len()).collect();
        order.sort_by(|&a, &b| items[b].weight.total_cmp(&items[a].weight));
        Pass::start(self.setup)?.order(&mut order)?;
        order.sort_by_key(|&item| Reverse(self.limits.leg_of(item)));
        Ok(order.into_iter().map(|item| Batch { item, copies: items[item].quantity }).collect())
    }

    /// The best that the rule makes of the queue, with `spare` bins of each type.
    pub(crate) fn pack_best(&self, queue: &[Batch], spare: &[usize]) -> Result<Packed, ConstructError> {
        let footprints = Footprints::new(self.limits, self.cell, self.monitor);
        if self.limits.job.bins[0].is_open() {
            return pack_shortest(self, &footprints, queue, spare);
        }
        let containers = Container::for_each_type(&footprints)?;
        footprints.prepare(queue.iter().map(|batch| batch.item));
        let mut packed = self.pack_most_weight(&containers, queue, spare)?;
        self.move_to_cheaper_bins(&containers, queue, spare, &mut packed.loads)?;
        Ok(packed)
    }

    /// Packs in the queue's order. If the fleet is too small for that, other orders may carry more, or what is more urgent.
    fn pack_most_weight(
        &self,
        containers: &[Container],
        queue: &[Batch],
        spare: &[usize],
    ) -> Result<Packed, ConstructError> {
        let (limits, job) = (self.limits, self.limits.job);
        let mut best = self.pack_as_sized(Stock::new(containers, spare), queue)?;
        let mut was_left = vec![0.0; job.items.len()];
        best.left.iter().for_each(|(batch, _)| was_left[batch.item] = 1.0);
        let area = |item: usize| job.items[item].shape.area();
        let merits: [&dyn Fn(usize) -> f64; 4] =
            [&|_| 0.0, &|item| job.items[item].weight / area(item), &area, &|item| was_left[item]];
        for merit in &merits[usize::from(limits.priorities() == 1)..] {
            if self.monitor.should_stop() || best.left.iter().all(|(_, cause)| *cause != Cause::FleetFull) {
                break;
            }
            let mut queue = queue.to_vec();
            let priority = |batch: &Batch| limits.priority_of(batch.item);
            queue.sort_by(|a, b| priority(a).cmp(&priority(b)).then(merit(b.item).total_cmp(&merit(a.item))));
            best = best.or_better(self.pack_as_sized(Stock::new(containers, spare), &queue)?, job);
        }
        Ok(best)
    }

    /// Repacks each load into the cheapest spare bin that takes all of it.
    fn move_to_cheaper_bins(
        &self,
        containers: &[Container],
        queue: &[Batch],
        spare: &[usize],
        loads: &mut [Load],
    ) -> Result<(), ConstructError> {
        let (job, mut spare) = (self.limits.job, spare.to_vec());
        loads.iter().for_each(|load| spare[load.bin] -= 1);
        let mut by_cost: Vec<&Container> = containers.iter().collect();
        by_cost.sort_by(|a, b| a.bin.cost.total_cmp(&b.bin.cost));
        for load in loads.iter_mut().rev() {
            for container in &by_cost {
                if container.bin.cost >= job.bins[load.bin].cost || self.monitor.should_stop() {
                    break;
                }
                if spare[container.index] == 0 || !might_take(container, load) {
                    continue;
                }
                let only_one: Vec<usize> = (0..spare.len()).map(|bin| usize::from(bin == container.index)).collect();
                let queue = part_of(queue, aboard(std::slice::from_ref(load)));
                let mut packed = self.pack_as_sized(Stock::new(containers, &only_one), &queue)?;
                if let Some(cheaper) = packed.loads.pop().filter(|_| packed.left.is_empty()) {
                    spare[load.bin] += 1;
                    spare[cheaper.bin] -= 1;
                    *load = cheaper;
                }
            }
        }
        Ok(())
    }
}

fn might_take(container: &Container, load: &Load) -> bool {
    let items = || load.placements.iter().map(|placed| &container.job.items[placed.item]);
    let is_within = |amount: f64, limit: f64| amount <= limit * (1.0 + TOLERANCE);
    items().all(|item| item.fixed.is_none())
        && is_within(items().map(|item| item.weight).sum(), container.bin_limits().payload)
        && is_within(items().map(|item| item.shape.area()).sum(), container.floor.area())
}
