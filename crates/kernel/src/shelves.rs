//! The cheap placement: bounding boxes on shelves across the bin, from the front, the deepest first.
//! It needs no raster and no rule, and keeps every limit.

mod boxes;
mod gaps;
mod rows;

use std::collections::{BTreeMap, VecDeque};

use evenkeel_model::{Load, Placement, verify_load};

use boxes::{Boxes, Pool};
use rows::lay_shelves;

use crate::balance::legal_load;
use crate::cargo::{Batch, Cause, Lot, copies_of, is_tied_down};
use crate::container::Container;
use crate::layout::put_in_loading_order;
use crate::manifest::Manifest;
use crate::outcome::Packed;
use crate::stock::{Bulk, Stock};
use crate::tuning::{KEPT_SHARE, LOOK_AHEAD, MOST_FAILED_BINS, ORDERS_OCCUPANCY};

/// Shelves the queue in one type of bin after another, the cheapest first.
pub(crate) fn shelve(stock: Stock, queue: &[Batch]) -> Packed {
    let limits = stock.containers[0].limits;
    let (mut waiting, mut loads) = (queue.to_vec(), Vec::new());
    for container in stock.cheapest_first(Bulk::of(limits.job, queue)) {
        if stock.spare[container.index] > 0 && !waiting.is_empty() {
            let mut shelving = Shelving::new(container, &waiting, stock.spare[container.index]);
            loads.extend(shelving.fill_bins(stock.spare[container.index]));
            let rest = waiting.iter().map(|batch| Batch { item: batch.item, copies: shelving.copies[batch.item] });
            waiting = rest.filter(|batch| batch.copies > 0).collect();
        }
    }
    Packed { loads, left: waiting.into_iter().map(|batch| (batch, Cause::Stopped)).collect() }
}

/// The cargo that waits for the bins of one type.
struct Shelving<'a> {
    container: &'a Container<'a>,
    boxes: Boxes,
    /// How many wait of each item.
    copies: Vec<usize>,
    /// What goes in the first bin, or in none.
    tied_down: Vec<Batch>,
    /// What the next bin may choose from.
    pool: Pool,
    /// The lots that are kept back for later bins, where it matters which go together or which go first.
    kept_back: Option<VecDeque<Lot>>,
}

impl<'a> Shelving<'a> {
    fn new(container: &'a Container<'a>, queue: &[Batch], spare: usize) -> Self {
        let (limits, boxes) = (container.limits, Boxes::new(container, queue));
        let mut copies = vec![0; container.job.items.len()];
        queue.iter().for_each(|batch| copies[batch.item] = batch.copies);
        let mut queue = queue.to_vec();
        queue.sort_by_key(|batch| limits.priority_of(batch.item));
        let mut lots = Lot::of_queue(limits, &queue);
        lots.retain(|lot| {
            let has_place = |&Batch { item, .. }: &Batch| boxes.has(item) || container.job.items[item].fixed.is_some();
            let copies = copies_of(lot.batches()).take(if matches!(lot, Lot::Loose(_)) { 1 } else { usize::MAX });
            lot.batches().iter().all(has_place) && Manifest::default().admits_all(container, copies)
        });
        let is_tied_down = is_tied_down(limits);
        let tied_down = lots.extract_if(.., |lot| is_tied_down[lot.batches()[0].item]);
        let tied_down = tied_down.flat_map(|lot| lot.batches().to_vec()).collect();
        let is_choosy = !limits.parties().is_empty() || (limits.priorities() > 1 && spare < container.job.copies());
        let pool = if is_choosy { Pool::new() } else { boxes.pool(lots.iter().flat_map(Lot::batches).copied()) };
        Self { container, boxes, copies, tied_down, pool, kept_back: is_choosy.then(|| lots.into()) }
    }

    fn fill_bins(&mut self, spare: usize) -> Vec<Load> {
        let (mut loads, mut failures) = (Vec::new(), 0);
        while loads.len() < spare && failures < MOST_FAILED_BINS {
            let tied_down = std::mem::take(&mut self.tied_down);
            // Parties may have spoilt each other's chance, so after a failure one is tried alone.
            let is_alone = failures % 2 == 1;
            self.release(&tied_down, is_alone);
            if self.pool.is_empty() && tied_down.is_empty() {
                break;
            }
            let Some(load) = self.fill_bin(&tied_down) else {
                match &mut self.kept_back {
                    Some(lots) if is_alone => drop(lots.pop_front()),
                    None if tied_down.is_empty() => drop(self.pool.pop_first()),
                    _ => {}
                }
                failures += 1;
                continue;
            };
            load.placements.iter().for_each(|placed| self.copies[placed.item] -= 1);
            loads.push(load);
            failures = 0;
        }
        loads
    }

    /// Fills the pool with about a bin's worth of what is kept back.
    fn release(&mut self, tied_down: &[Batch], is_alone: bool) {
        let Some(lots) = &mut self.kept_back else { return };
        let (container, job) = (self.container, self.container.job);
        while lots.front().is_some_and(|lot| self.copies[lot.batches()[0].item] == 0) {
            lots.pop_front();
        }
        let (mut manifest, mut released, mut refusals) = (Manifest::default(), tied_down.to_vec(), 0);
        copies_of(tied_down).for_each(|item| manifest.add(container, item));
        let mut room = ORDERS_OCCUPANCY * job.usable_area(container.bin) - self.boxes.area(tied_down);
        for lot in lots.iter().take(if is_alone { 1 } else { usize::MAX }) {
            let waiting = self.copies[lot.batches()[0].item];
            let (unit, count) = match lot {
                Lot::Loose(Batch { item, .. }) => (&[Batch { item: *item, copies: 1 }][..], waiting),
                Lot::Party(batches) => (&batches[..], waiting.min(1)),
            };
            for _ in 0..count {
                let has_room = released.is_empty() || self.boxes.area(unit) <= room;
                if !has_room || !manifest.admits_all(container, copies_of(unit)) {
                    refusals += 1;
                    break;
                }
                copies_of(unit).for_each(|item| manifest.add(container, item));
                room -= self.boxes.area(unit);
                released.extend(unit);
            }
            if refusals > LOOK_AHEAD {
                break;
            }
        }
        self.pool = self.boxes.pool(released);
    }

    /// A legal load from the pool, with as much as can be balanced. The rest stays in the pool.
    fn fill_bin(&mut self, tied_down: &[Batch]) -> Option<Load> {
        let (container, job, limits) = (self.container, self.container.job, self.container.limits);
        let fixed = tied_down.iter().filter_map(|&Batch { item, .. }| {
            job.items[item].fixed.map(|fixed| Placement { item, at: fixed.at, rotation: fixed.rotation })
        });
        let mut fixed: Vec<Placement> = fixed.collect();
        fixed.sort_by_key(|placed| placed.item);
        let mut shelved = lay_shelves(container, &self.boxes, &mut self.pool, &fixed);
        loop {
            let mut placements = [&fixed[..], &shelved].concat();
            let mut aboard = BTreeMap::<usize, usize>::new();
            placements
                .iter()
                .filter_map(|at| limits.party_of(at.item))
                .for_each(|party| *aboard.entry(party).or_default() += 1);
            aboard.retain(|&party, count| {
                *count < limits.parties()[party].iter().map(|&item| job.items[item].quantity).sum()
            });
            placements.retain(|placed| limits.party_of(placed.item).is_none_or(|party| !aboard.contains_key(&party)));
            put_in_loading_order(container, &mut placements);
            // Shelves keep clear of fixed items, but those may still bar a door or add to the line load.
            let load = legal_load(container, placements, true)
                .filter(|load| fixed.is_empty() || verify_load(job, load).is_empty());
            if load.is_some() || shelved.is_empty() {
                return load;
            }
            let kept = (shelved.len() as f64 * KEPT_SHARE) as usize;
            shelved.drain(kept..).for_each(|placed| self.boxes.put_back(&mut self.pool, placed.item));
        }
    }
}
