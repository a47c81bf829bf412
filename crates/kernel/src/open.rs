//! An open bin. Rules spread the load over the floor that they are given, so its length is found by bisection.

use evenkeel_model::{JobSpec, Load, LowerBound};
use evenkeel_raster::cells_over;

use crate::cargo::{Batch, aboard};
use crate::container::Container;
use crate::error::ConstructError;
use crate::fill::Halt;
use crate::footprints::Footprints;
use crate::outcome::{Packed, is_better};
use crate::pack::Packer;
use crate::stock::Stock;
use crate::strip::{ample_length, fixed_end, likely_length};
use crate::tuning::{FINEST_PRECISION, PRECISION_PER_COPY};

pub(crate) fn pack_shortest(
    packer: &Packer,
    footprints: &Footprints,
    queue: &[Batch],
    spare: &[usize],
) -> Result<Packed, ConstructError> {
    let (job, cell) = (packer.limits.job, packer.cell);
    let strip = |columns: f64| {
        Container::new(footprints, 0, Some(columns * cell + 2.0 * job.bins[0].margin)).map(|container| [container])
    };
    let attempt = |columns: f64| match packer.pack(Stock::new(&strip(columns)?, spare), queue, true) {
        Ok(packed) => Ok(Some(packed)),
        Err(Halt::TooShort) => Ok(None),
        Err(Halt::Rule(error)) => Err(ConstructError::from(error)),
    };

    let (mut short, mut long) =
        (cells_over(fixed_end(job), cell).max(0.0), cells_over(likely_length(job), cell).max(1.0));
    strip(long)?;
    footprints.prepare(queue.iter().map(|batch| batch.item));
    let mut best = loop {
        match attempt(long)? {
            Some(packed) => break packed,
            None if long * cell < ample_length(packer.limits, cell) && strip(2.0 * long).is_ok() => {
                (short, long) = (long, 2.0 * long)
            }
            None => return packer.pack_as_sized(Stock::new(&strip(long)?, spare), queue),
        }
    };

    short = short.max((least_length(job, &best.loads) / cell).floor() - 1.0);
    let precision = FINEST_PRECISION.max(PRECISION_PER_COPY * job.copies() as f64);
    while long - short > (precision * long).max(1.0) && !packer.monitor.should_stop() {
        let (middle, score) = (((short + long) / 2.0).floor(), best.score(job));
        match attempt(middle)?.map(|packed| (packed.score(job), packed)) {
            Some((shorter, packed)) if shorter.unplaced <= score.unplaced && shorter.bins <= score.bins => {
                long = middle;
                if is_better(&shorter, &score) {
                    best = packed;
                }
            }
            _ => short = middle,
        }
    }
    Ok(best)
}

/// No length below this holds the same cargo in as many bins.
fn least_length(job: &JobSpec, loads: &[Load]) -> f64 {
    let mut copies = vec![0; job.items.len()];
    aboard(loads).for_each(|batch| copies[batch.item] += 1);
    LowerBound::new(job, &copies).length.unwrap_or(0.0) / loads.len().max(1) as f64
}
