//! Cargo that waits for a place, and why it may get none.

use std::collections::HashMap;

use evenkeel_limits::Limits;
use evenkeel_model::Load;

/// Some copies of an item.
#[derive(Clone, Copy)]
pub(crate) struct Batch {
    pub(crate) item: usize,
    pub(crate) copies: usize,
}

/// Why copies stay behind. Where bin types differ, the last of these is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cause {
    NoFit,
    Declined,
    Unbalanced,
    FleetFull,
    Stopped,
    OutOfTime,
}

/// What is placed in one turn.
pub(crate) enum Lot {
    /// Copies that may go in different bins.
    Loose(Batch),
    /// All of these go in one bin, or none goes.
    Party(Vec<Batch>),
}

impl Lot {
    /// The queue's lots. One of several items has the turn of its first.
    pub(crate) fn of_queue(limits: &Limits, queue: &[Batch]) -> Vec<Self> {
        let (mut lots, mut turns) = (Vec::with_capacity(queue.len()), HashMap::new());
        for &batch in queue {
            let turn = limits.party_of(batch.item).map(|party| *turns.entry(party).or_insert(lots.len()));
            match turn.map(|turn| lots.get_mut(turn)) {
                None => lots.push(Self::Loose(batch)),
                Some(Some(Self::Party(batches))) => batches.push(batch),
                Some(_) => lots.push(Self::Party(vec![batch])),
            }
        }
        lots
    }

    pub(crate) fn batches(&self) -> &[Batch] {
        match self {
            Self::Loose(batch) => std::slice::from_ref(batch),
            Self::Party(batches) => batches,
        }
    }
}

/// The item of each copy.
pub(crate) fn copies_of(batches: &[Batch]) -> impl Iterator<Item = usize> + '_ {
    batches.iter().flat_map(|batch| std::iter::repeat_n(batch.item, batch.copies))
}

/// The part of `queue` that `wanted` lists, in the queue's order.
pub(crate) fn part_of(queue: &[Batch], wanted: impl IntoIterator<Item = Batch>) -> Vec<Batch> {
    let mut copies = HashMap::new();
    wanted.into_iter().for_each(|batch| *copies.entry(batch.item).or_insert(0) += batch.copies);
    queue.iter().filter_map(|batch| Some(Batch { item: batch.item, copies: *copies.get(&batch.item)? })).collect()
}

/// For each item, whether it is fixed or travels with one that is. Only the first bin of a type can take those.
pub(crate) fn is_tied_down(limits: &Limits) -> Vec<bool> {
    let mut tied_down: Vec<bool> = limits.job.items.iter().map(|item| item.fixed.is_some()).collect();
    for party in limits.parties() {
        let any = party.iter().any(|&item| tied_down[item]);
        party.iter().for_each(|&item| tied_down[item] = any);
    }
    tied_down
}

/// The copies in these loads, one by one.
pub(crate) fn aboard(loads: &[Load]) -> impl Iterator<Item = Batch> + '_ {
    loads.iter().flat_map(|load| &load.placements).map(|placed| Batch { item: placed.item, copies: 1 })
}
