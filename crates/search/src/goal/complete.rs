//! From patterns to legal loads, and on to a plan.

use evenkeel_model::{Load, verify_load};

use crate::catalogue::Catalogue;
use crate::evolve::evolve;
use crate::incumbent::{Incumbent, LegalLoad};
use crate::insert::insert;
use crate::layout::Layout;
use crate::stock::Stock;
use crate::tuning::patterns::{COMPLETING_MOVES, MOST_IN_THE_REST, PATTERNS_COMPLETED, ROOM_FOR_THE_REST};
use crate::worker::Worker;

/// The loads that patterns may replace, and an item for each copy that is in those or left behind.
pub(super) fn loose_cargo(catalogue: &Catalogue, incumbent: &Incumbent) -> (Vec<LegalLoad>, Vec<usize>) {
    let group: Vec<LegalLoad> = incumbent.loads.iter().filter(|legal| !legal.has_fixed).cloned().collect();
    let left = incumbent.left.iter().enumerate().filter(|&(item, _)| catalogue.job.items[item].fixed.is_none());
    let carried = group.iter().flat_map(|legal| &legal.placements).map(|placed| placed.item);
    let copies = left.flat_map(|(item, &left)| std::iter::repeat_n(item, left)).chain(carried).collect();
    (group, copies)
}

/// How many bins of a type there are once `group` is emptied.
pub(super) fn bins_at_hand(incumbent: &Incumbent, group: &[LegalLoad], bin: usize) -> usize {
    group.iter().filter(|legal| legal.bin == bin).count().saturating_add(incumbent.spare(bin))
}

/// Deals the stock out to the patterns, and gives the loads that are legal or can be made so.
pub(super) fn legal_loads(catalogue: &Catalogue, stock: &Stock, patterns: &[Load], worker: &mut Worker) -> Vec<Load> {
    let mut mended: Option<(Load, Option<Load>)> = None;
    let mut make_legal = |load: Load| {
        if let Some((_, result)) = mended.as_ref().filter(|(known, _)| *known == load) {
            return result.clone();
        }
        let faults = verify_load(catalogue.job, &load);
        let result = if faults.is_empty() {
            Some(load.clone())
        } else if faults.iter().all(|fault| fault.kind.can_be_mended()) {
            separated(Layout::new(catalogue, [&load]), load.placements.len(), worker).and_then(|mut loads| loads.pop())
        } else {
            None
        };
        mended = Some((load, result.clone()));
        result
    };
    stock.deal(patterns).into_iter().filter(|load| !load.placements.is_empty()).filter_map(&mut make_legal).collect()
}

fn separated(mut layout: Layout, copies: usize, worker: &mut Worker) -> Option<Vec<Load>> {
    let is_legal =
        !worker.is_spent() && worker.within(COMPLETING_MOVES * copies as u64, |worker| evolve(&mut layout, worker));
    is_legal.then(|| layout.legal_loads())?
}

/// Packs what `loads` leave of `copies` into the last of them, and into up to `spare` more bins of its type.
/// If that fails, the loads are as they were.
pub(super) fn pack_the_rest(
    catalogue: &Catalogue,
    loads: &mut Vec<Load>,
    copies: &[usize],
    spare: usize,
    worker: &mut Worker,
) {
    let (job, mut left) = (catalogue.job, vec![0_usize; catalogue.job.items.len()]);
    copies.iter().for_each(|&item| left[item] += 1);
    loads.iter().flat_map(|load| &load.placements).for_each(|placed| left[placed.item] -= 1);
    let mut rest: Vec<usize> =
        left.iter().enumerate().flat_map(|(item, &left)| std::iter::repeat_n(item, left)).collect();
    let Some(last) = loads.last().filter(|last| last.length.is_none() && (1..=MOST_IN_THE_REST).contains(&rest.len()))
    else {
        return;
    };
    let (bin, legal) = (&job.bins[last.bin], LegalLoad::new(job, last.clone()));
    let sum = |figure: &dyn Fn(usize) -> f64| rest.iter().map(|&item| figure(item)).sum::<f64>();
    let area = (legal.area + ROOM_FOR_THE_REST * sum(&|item| catalogue.area[item])) / job.usable_area(bin);
    let weight = (legal.weight + sum(&|item| job.items[item].weight)) / bin.payload();
    let more = (area.max(weight).ceil() as usize).saturating_sub(1).min(spare);
    let kept = loads.len().saturating_sub(if spare == 0 { PATTERNS_COMPLETED } else { 1 });
    let mut bins = loads[kept..].to_vec();
    bins.extend(std::iter::repeat_n(Load { bin: last.bin, length: None, placements: Vec::new() }, more));
    let mut layout = Layout::new(catalogue, &bins);
    let mut areas: Vec<f64> =
        bins.iter().map(|load| load.placements.iter().map(|placed| catalogue.area[placed.item]).sum()).collect();
    rest.sort_by(|&a, &b| catalogue.area[b].total_cmp(&catalogue.area[a]));
    for &item in &rest {
        let emptiest = (0..bins.len()).min_by(|&a, &b| areas[a].total_cmp(&areas[b])).unwrap_or(0);
        areas[emptiest] += catalogue.area[item];
        insert(&mut layout, item, emptiest, worker);
    }
    let copies = rest.len() + bins.iter().map(|load| load.placements.len()).sum::<usize>();
    if let Some(packed) = separated(layout, copies, worker) {
        loads.truncate(kept);
        loads.extend(packed);
    }
}
