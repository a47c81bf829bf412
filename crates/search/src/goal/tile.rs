//! Starts afresh from bins that are filled with no gap, if the cargo allows that.

use evenkeel_model::Load;
use rand::RngExt;

use super::carry::waiting;
use super::mix::BinMixes;
use crate::catalogue::Catalogue;
use crate::evolve::evolve;
use crate::incumbent::Incumbent;
use crate::layout::Layout;
use crate::separate::insert;
use crate::tiling;
use crate::worker::Worker;
use crate::worker_pool::WorkerPool;

/// For each item, the moves that go to packing what is not tiled, and to mending the weights of what is.
const MOVES: u64 = 300;

/// Tries each bin type that the cargo may tile.
pub(crate) fn tile(workers: &mut WorkerPool, incumbent: &mut Incumbent, mixes: &BinMixes) {
    let catalogue = workers.catalogue;
    for bin in 0..catalogue.job.bins.len() {
        let (group, mut items) = (incumbent.loads.clone(), waiting(catalogue, mixes, incumbent));
        let used = group.iter().filter(|legal| legal.bin == bin).count();
        let most_bins = if items.is_empty() { group.len().saturating_sub(1) } else { usize::MAX };
        let most_bins = most_bins.min(used.saturating_add(incumbent.spare(bin)));
        items.extend(group.iter().flat_map(|legal| &legal.placements).map(|placed| placed.item));
        if workers.is_over() || most_bins == 0 || !tiling::applies(catalogue.job, bin, &items) {
            continue;
        }
        let options = workers.race(u64::from(u32::MAX), |worker| {
            let seed = worker.random.random();
            let mut tiled = tiling::tile(catalogue.job, bin, &items, seed, &mut || {
                worker.work += 1;
                worker.is_spent()
            });
            tiled.truncate(most_bins);
            worker.within(MOVES * items.len() as u64, |worker| complete(catalogue, tiled, &items, most_bins, worker))
        });
        incumbent.offer(&group, options);
    }
}

/// Makes the tiled loads legal, and packs the rest of `items` in further bins, up to `most_bins` in all.
fn complete(
    catalogue: &Catalogue,
    tiled: Vec<Load>,
    items: &[usize],
    most_bins: usize,
    worker: &mut Worker,
) -> Option<Vec<Load>> {
    let (job, bin) = (catalogue.job, tiled.first()?.bin);
    let mut rest = items.to_vec();
    for placed in tiled.iter().flat_map(|load| &load.placements) {
        rest.swap_remove(rest.iter().position(|&item| item == placed.item)?);
    }
    let mut layout = Layout::new(catalogue, &tiled);
    let mut loads = layout.legal_loads().or_else(|| evolve(&mut layout, worker).then(|| layout.legal_loads())?)?;
    if rest.is_empty() {
        worker.win();
    } else if loads.len() < most_bins {
        // Half as much room again as the rest needs; the next goal takes the slack out.
        let floors = rest.iter().map(|&item| catalogue.area[item]).sum::<f64>() / job.usable_area(&job.bins[bin]);
        let count = ((1.5 * floors).ceil() as usize).clamp(1, most_bins - loads.len());
        let mut layout = Layout::new(catalogue, &vec![Load { bin, length: None, placements: Vec::new() }; count]);
        rest.sort_by(|&a, &b| catalogue.area[b].total_cmp(&catalogue.area[a]));
        rest.iter().enumerate().for_each(|(place, &item)| insert(&mut layout, item, place % count, worker));
        loads.extend(evolve(&mut layout, worker).then(|| layout.legal_loads())??);
    }
    Some(loads)
}
