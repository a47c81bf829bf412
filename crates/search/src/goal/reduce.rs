//! All that ranks above balance: more carried, and then a lower cost.

use super::carry::{carry, waiting};
use super::downsize::{Downsizer, can_downsize};
use super::mix::BinMixes;
use crate::incumbent::{Incumbent, copies_in};
use crate::tuning::goals::{OPEN_REDUCING_SHARE, REDUCING_PATIENCE};
use crate::worker_pool::WorkerPool;

pub(crate) fn can_reduce(mixes: &BinMixes, incumbent: &Incumbent) -> bool {
    !waiting(mixes.catalogue, mixes, incumbent).is_empty() || can_downsize(mixes, incumbent)
}

/// Works up to the first share of the budget while a load is off target, and else up to the second, since a pause
/// loses the elite. Returns whether it ended by itself.
pub(crate) fn reduce(
    workers: &mut WorkerPool,
    incumbent: &mut Incumbent,
    mixes: &BinMixes,
    [pause, end]: [f64; 2],
) -> bool {
    let (job, start) = (workers.catalogue.job, workers.done());
    let patience = REDUCING_PATIENCE.saturating_mul(job.copies().max(copies_in(&incumbent.loads)) as u64);
    let (mut carry_failures, mut downsizer) = (0, Downsizer::default());
    workers.begin(end, patience);
    while can_reduce(mixes, incumbent) {
        workers.until = match (job.bins[0].is_open(), incumbent.has_excess()) {
            (true, _) => start + (end - start) * OPEN_REDUCING_SHARE,
            (false, true) => pause,
            (false, false) => end,
        };
        if workers.is_over() {
            return workers.end();
        }
        workers.report(incumbent);
        if !waiting(workers.catalogue, mixes, incumbent).is_empty() {
            if carry(workers, incumbent, mixes, carry_failures) {
                carry_failures = 0;
                workers.renew_patience();
                continue;
            }
            carry_failures += 1;
        }
        if can_downsize(mixes, incumbent) && downsizer.round(workers, incumbent, mixes) {
            downsizer = Downsizer::default();
            workers.renew_patience();
        }
    }
    true
}
