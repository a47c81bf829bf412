//! Algorithm 1: each copy goes into the first bin that takes it, and a bin is opened when none does.

use evenkeel_limits::Limits;
use evenkeel_loader::RuleError;
use evenkeel_loader::host::Pass;
use evenkeel_model::Monitor;

use crate::cargo::{Batch, Cause, Lot, copies_of};
use crate::exact::place_alone;
use crate::insert::load_all;
use crate::layer::PlacedItem;
use crate::layout::Layout;
use crate::offer::Offering;
use crate::stock::{Bulk, Stock};
use crate::tuning::{MOST_GRID_BYTES, PATIENCE, RECENT_BINS};

/// Why a pass ends with no plan.
pub(crate) enum Halt {
    Rule(RuleError),
    /// An open bin has no room at the length that is on trial.
    TooShort,
}

impl From<RuleError> for Halt {
    fn from(error: RuleError) -> Self {
        Self::Rule(error)
    }
}

/// Loads a queue into the bins from `first` on.
pub(crate) struct Filler<'a, 'pass> {
    pub(crate) limits: &'a Limits<'a>,
    pub(crate) monitor: &'a dyn Monitor,
    pub(crate) pass: &'pass mut Pass<'a>,
    pub(crate) stock: &'pass mut Stock<'a>,
    pub(crate) layouts: &'pass mut Vec<Layout<'a>>,
    pub(crate) first: usize,
    /// Whether running out of floor is [`Halt::TooShort`].
    pub(crate) may_lengthen: bool,
    pub(crate) tally: Tally,
}

/// What a [`Filler`] keeps count of.
#[derive(Default)]
pub(crate) struct Tally {
    waiting: Bulk,
    grid_bytes: usize,
    /// For each bin, how many trial loadings have failed, and the least area that any of them would have added.
    failed_trials: Vec<(usize, f64)>,
}

impl<'a> Filler<'a, '_> {
    /// Returns what stays behind.
    pub(crate) fn fill(mut self, queue: &[Batch]) -> Result<Vec<(Batch, Cause)>, Halt> {
        let (job, mut left) = (self.limits.job, Vec::new());
        self.tally.waiting = Bulk::of(job, queue);
        for lot in Lot::of_queue(self.limits, queue) {
            match lot {
                Lot::Loose(batch) => left.extend(self.load_copies(batch)?),
                Lot::Party(batches) => {
                    let cause = self.load_party(&batches)?.err();
                    left.extend(batches.iter().filter_map(|&batch| Some((batch, cause?))));
                    batches.iter().for_each(|batch| self.tally.waiting.add(job, batch.item, -(batch.copies as f64)));
                }
            }
        }
        Ok(left)
    }

    fn load_copies(&mut self, Batch { item, mut copies }: Batch) -> Result<Option<(Batch, Cause)>, Halt> {
        let mut offerings: Vec<Option<Offering>> = self.stock.containers.iter().map(|_| None).collect();
        // The bins before this one have refused a copy, and have not changed since.
        let mut next = self.first;
        while copies > 0 {
            let outcome = if self.monitor.should_stop() {
                Err(Cause::Stopped)
            } else if next == self.layouts.len() {
                self.open_bin(item, &mut offerings)?
            } else if self.offer(next, item, &mut offerings)? {
                Ok(())
            } else {
                next += 1;
                continue;
            };
            if let Err(cause) = outcome {
                self.tally.waiting.add(self.limits.job, item, -(copies as f64));
                return Ok(Some((Batch { item, copies }, cause)));
            }
            self.tally.waiting.add(self.limits.job, item, -1.0);
            copies -= 1;
        }
        Ok(None)
    }

    /// Whether the rule puts a copy into a bin that is open already.
    fn offer(&mut self, bin: usize, item: usize, offerings: &mut [Option<Offering>]) -> Result<bool, Halt> {
        if !self.layouts[bin].is_next_in_turn(item) {
            return self.try_loading(bin, &[Batch { item, copies: 1 }]);
        }
        let (is_old, layout) = (bin + RECENT_BINS < self.layouts.len(), &mut self.layouts[bin]);
        let offering = offerings[layout.container.index].get_or_insert_with(|| Offering::new(layout.container, item));
        let before = layout.grid_bytes();
        let is_placed = !(is_old && offering.passes_over(layout)) && offering.offer(self.pass, layout)?;
        if !is_placed && self.may_lengthen && layout.admits(item) && !offering.has_room_in(layout) {
            return Err(Halt::TooShort);
        }
        if !is_placed && self.tally.grid_bytes > MOST_GRID_BYTES {
            layout.drop_grids();
        }
        self.tally.grid_bytes = (self.tally.grid_bytes + layout.grid_bytes()).saturating_sub(before);
        Ok(is_placed)
    }

    /// Opens a bin with one copy of the item in it.
    fn open_bin(&mut self, item: usize, offerings: &mut [Option<Offering>]) -> Result<Result<(), Cause>, Halt> {
        let mut cause = Cause::NoFit;
        for container in self.stock.cheapest_first(self.tally.waiting) {
            let (mut layout, bin) = (Layout::new(container), container.index);
            if container.bin.count == Some(0)
                || !layout.admits(item)
                || container.footprints.poses(item, bin).is_empty()
            {
                continue;
            }
            let offering = offerings[bin].get_or_insert_with(|| Offering::new(container, item));
            let refusal = if self.stock.ruled_out.contains(&(item, bin)) {
                Cause::Unbalanced
            } else if self.stock.spare[bin] == 0 {
                Cause::FleetFull
            } else if offering.offer(self.pass, &mut layout)? || offering.has_room_in(&mut layout) {
                Cause::Declined
            } else if self.may_lengthen {
                return Err(Halt::TooShort);
            } else {
                let exact = place_alone(container, item, self.monitor);
                exact.into_iter().for_each(|placement| layout.add(PlacedItem { placement, on_grid: None }));
                if self.monitor.should_stop() { Cause::Stopped } else { Cause::NoFit }
            };
            if !layout.placed().is_empty() {
                self.keep(layout);
                return Ok(Ok(()));
            }
            cause = cause.max(refusal);
        }
        Ok(Err(cause))
    }

    fn keep(&mut self, layout: Layout<'a>) {
        self.stock.spare[layout.container.index] -= 1;
        self.tally.grid_bytes += layout.grid_bytes();
        self.layouts.push(layout);
    }

    /// Puts all of a party into one bin. Those of its items that are fixed are aboard already, and decide which.
    fn load_party(&mut self, party: &[Batch]) -> Result<Result<(), Cause>, Halt> {
        let limits = self.limits;
        let is_member = |placed: &PlacedItem| limits.party_of(placed.item()) == limits.party_of(party[0].item);
        if party.iter().any(|batch| limits.job.items[batch.item].fixed.is_some()) {
            let bin = self.layouts.iter().position(|layout| layout.placed().iter().any(is_member));
            let is_whole =
                |bin: usize| self.layouts[bin + 1..].iter().all(|other| !other.placed().iter().any(is_member));
            let free: Vec<Batch> =
                party.iter().copied().filter(|at| limits.job.items[at.item].fixed.is_none()).collect();
            if let Some(bin) = bin.filter(|&bin| is_whole(bin))
                && self.try_loading(bin, &free)?
            {
                return Ok(Ok(()));
            }
            self.layouts.iter_mut().for_each(|layout| *layout = layout.keeping(|_, placed| !is_member(placed)));
            return Ok(Err(if self.monitor.should_stop() { Cause::Stopped } else { Cause::NoFit }));
        }
        for bin in self.first..self.layouts.len() {
            if self.try_loading(bin, party)? {
                return Ok(Ok(()));
            }
        }
        let cause = self.open_bin_for_party(party)?;
        Ok(cause.map_err(|cause| if self.monitor.should_stop() { Cause::Stopped } else { cause }))
    }

    fn open_bin_for_party(&mut self, party: &[Batch]) -> Result<Result<(), Cause>, Halt> {
        let mut cause = Cause::NoFit;
        for container in self.stock.cheapest_first(self.tally.waiting) {
            let (empty, bin) = (Layout::new(container), container.index);
            if container.bin.count == Some(0) || !empty.manifest().admits_all(container, copies_of(party)) {
                continue;
            }
            let refusal = match load_all(self.pass, &empty, party, self.monitor)? {
                Err(Cause::NoFit) if self.may_lengthen => return Err(Halt::TooShort),
                Err(refusal) => refusal,
                Ok(_) if self.stock.ruled_out.contains(&(party[0].item, bin)) => Cause::Unbalanced,
                Ok(_) if self.stock.spare[bin] == 0 => Cause::FleetFull,
                Ok(layout) => {
                    self.keep(layout);
                    return Ok(Ok(()));
                }
            };
            cause = cause.max(refusal);
        }
        Ok(Err(cause))
    }

    /// Whether a trial loading gets all of these copies into a bin that is open already.
    fn try_loading(&mut self, bin: usize, batches: &[Batch]) -> Result<bool, Halt> {
        let (layout, area) = (&mut self.layouts[bin], Bulk::of(self.limits.job, batches).area);
        let trials = &mut self.tally.failed_trials;
        trials.resize(trials.len().max(bin + 1), (0, f64::INFINITY));
        let (failures, least_area) = &mut trials[bin];
        let is_worth_trying = *failures < PATIENCE || area < *least_area;
        if !is_worth_trying || !layout.manifest().admits_all(layout.container, copies_of(batches)) {
            return Ok(false);
        }
        match load_all(self.pass, layout, batches, self.monitor)? {
            Ok(fuller) => *layout = fuller,
            Err(Cause::NoFit) if self.may_lengthen => return Err(Halt::TooShort),
            Err(_) => {
                (*failures, *least_area) = (*failures + 1, least_area.min(area));
                return Ok(false);
            }
        }
        Ok(true)
    }
}
