//! A first draft: one new bin after another, each filled greedily.

use std::cmp::Reverse;

use super::fill::{Filler, Fit, Sheet};
use super::lots::Lots;
use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::layout::{Draft, Spot};
use crate::tuning::{LOTS_AT_ONCE, MOST_TYPES_TRIED};

/// The loose items in the highest stacks that the bin type bears, each with how many there are of it.
pub(crate) fn stacked_for(cargo: &Cargo, loose: &[Spot], bin: usize) -> Vec<(Vec<usize>, usize)> {
    let mut copies = vec![0; cargo.job.items.len()];
    loose.iter().flat_map(|spot| &spot.items).for_each(|&item| copies[item] += 1);
    cargo.limits.build_stacks(bin, &copies)
}

/// Puts the loose cargo into the draft's empty bins, and then into new ones while there are any. It is stacked for the
/// type `first`, and what is left over is stacked again for each other type. It ends early only if the clock is up.
pub(crate) fn fill_new_bins(cargo: &Cargo, draft: &mut Draft, first: usize, effort: &mut Effort) {
    let stacks = draft.loose.iter().any(|spot| cargo.limits.stack_class_of(spot.items[0]).is_some());
    for bin in (first..cargo.rooms.len()).chain(0..first).take(if stacks { MOST_TYPES_TRIED } else { 1 }) {
        let (stacks, mut lots) = (stacked_for(cargo, &draft.loose, bin), Lots::default());
        let Some(mut waiting) = lots.add_all(cargo, stacks.iter().map(|(items, count)| (items.as_slice(), *count)))
        else {
            return;
        };
        waiting.sort_by_cached_key(|&(lot, _)| {
            let (lot, room) = (&lots.list[lot], &cargo.rooms[bin]);
            let share = (lot.area / (room.size.x * room.size.y)).max(lot.weight / room.limits.payload);
            let priority = lot.items().map(|item| cargo.limits.priority_of(item)).min();
            let is_bound = !lot.items().all(|item| cargo.is_at_home(item, usize::MAX, false));
            (!is_bound, priority, Reverse(share.to_bits()))
        });
        // A long list is dealt into batches that each have all sizes, unless its order says what goes first.
        let batches = waiting.len() / LOTS_AT_ONCE + 1;
        let batch_of =
            |place: usize| if cargo.limits.priorities() > 1 { place / LOTS_AT_ONCE } else { place % batches };
        let mut dealt = vec![Vec::new(); batches];
        waiting.into_iter().enumerate().for_each(|(place, lot)| dealt[batch_of(place)].push(lot));
        let mut left = Vec::new();
        for (number, mut batch) in dealt.into_iter().enumerate() {
            let carried_over = left.len().saturating_sub(LOTS_AT_ONCE / 4);
            batch.extend(left.drain(carried_over..));
            fill_from(cargo, &lots, &mut batch, draft, number + 1 == batches, effort);
            left.append(&mut batch);
        }
        let stacks = left
            .into_iter()
            .flat_map(|(lot, count)| std::iter::repeat_n(lot, count))
            .flat_map(|lot| &lots.list[lot].stacks);
        draft.loose = stacks.map(|stack| Spot::loose(stack.items.clone())).collect();
    }
}

/// Unless it `is_last`, what would only part fill a bin waits for the next batch.
fn fill_from(
    cargo: &Cargo,
    lots: &Lots,
    waiting: &mut Vec<(usize, usize)>,
    draft: &mut Draft,
    is_last: bool,
    effort: &mut Effort,
) {
    let mut empty: Vec<usize> =
        (0..draft.layouts.len()).rev().filter(|&at| draft.layouts[at].spots.is_empty()).collect();
    let mut spare: Vec<usize> = (0..cargo.rooms.len()).map(|bin| draft.spare(cargo, bin)).collect();
    while !waiting.is_empty() && !effort.clock.is_up() {
        let reused = empty.pop();
        let sheets: Vec<Sheet> = match reused {
            Some(at) => vec![Sheet::new(draft.layouts[at].bin, draft.layouts[at].is_pinned)],
            None => (0..cargo.rooms.len()).filter(|&bin| spare[bin] > 0).map(|bin| Sheet::new(bin, false)).collect(),
        };
        let fits = [Fit::ShortSide, Fit::Front, Fit::Grid];
        let tries = sheets.into_iter().flat_map(|sheet| fits.map(|fit| (sheet.clone(), fit))).step_by(if is_last {
            1
        } else {
            fits.len()
        });
        let value = |sheet: &Sheet| {
            sheet.lots().map(|lot| lots.list[lot].area).sum::<f64>() / (cargo.job.bins[sheet.bin].cost + 1e-9)
        };
        let filled = tries.map(|(sheet, fit)| fill(cargo, lots, waiting, sheet, fit, effort));
        let Some((sheet, used)) = filled.min_by(|a, b| value(&b.0).total_cmp(&value(&a.0))) else { return };
        let takes_all = used.iter().zip(&*waiting).all(|(&used, &(_, count))| used == count);
        if reused.is_none() && (sheet.pieces.is_empty() || (takes_all && !is_last)) {
            return;
        }
        let again =
            used.iter().zip(&*waiting).filter(|(used, _)| **used > 0).map(|(used, (_, count))| count / used).min();
        let times = if reused.is_some() { 1 } else { again.unwrap_or(1).min(spare[sheet.bin]) };
        waiting.iter_mut().zip(used).for_each(|((_, count), used)| *count -= used * times);
        waiting.retain(|&(_, count)| count > 0);
        match reused {
            Some(at) => draft.layouts[at] = sheet.to_layout(lots),
            None => {
                spare[sheet.bin] -= times;
                draft.layouts.extend(std::iter::repeat_n(sheet.to_layout(lots), times));
            }
        }
    }
}

/// The sheet with as much as fits of each lot in turn, and how many copies that is of each.
fn fill(
    cargo: &Cargo,
    lots: &Lots,
    waiting: &[(usize, usize)],
    sheet: Sheet,
    fit: Fit,
    effort: &mut Effort,
) -> (Sheet, Vec<usize>) {
    let mut filler = Filler::default();
    filler.sheet = sheet;
    filler.begin(cargo, lots);
    let used = waiting
        .iter()
        .map(|&(lot, count)| (0..count).take_while(|_| filler.add(cargo, lots, lot, fit, (0, false))).count());
    let used = used.collect();
    effort.spend(filler.work);
    (filler.sheet, used)
}
