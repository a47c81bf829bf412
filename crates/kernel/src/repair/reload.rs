//! Loads a bin's cargo again, stop by stop, so that every item keeps a way in and the floor its line load.

use std::cmp::Reverse;

use evenkeel_model::Monitor;

use super::swaps::swap_items;
use crate::balance::aim;
use crate::container::Container;
use crate::layer::PlacedItem;
use crate::layout::Layout;
use crate::positions::{foremost_place, nearest_place};
use crate::tuning::MOST_ROUNDS;

/// Where the densest items come in the turn of their stop.
#[derive(Clone, Copy)]
enum Densest {
    First,
    Midway,
    Last,
}

#[derive(Clone, Copy, PartialEq)]
enum Manner {
    /// Each item as far forward as it goes.
    Tight,
    /// The same, but each stop's cargo starts as far back as its leg demands.
    Staged,
    /// Each item where it balances best.
    Centred,
}

/// Those that leave no void come first.
const FROM_FRONT: [(Manner, Densest); 6] = [
    (Manner::Tight, Densest::Last),
    (Manner::Tight, Densest::Midway),
    (Manner::Tight, Densest::First),
    (Manner::Staged, Densest::Last),
    (Manner::Staged, Densest::First),
    (Manner::Centred, Densest::First),
];

/// Whether the bin is legal in the end. If not, it is left as near to that as it came.
pub(super) fn reload(layout: &mut Layout, monitor: &dyn Monitor) -> bool {
    let container = layout.container;
    let mut ranges = layout
        .block()
        .legs
        .into_iter()
        .map(|leg| container.bin_limits().range(leg.cargo.weight + container.bin.tare_weight));
    if ranges.any(|(low, high)| low > high) {
        return false;
    }
    if swap_items(layout, monitor) {
        return true;
    }
    let mut ways = FROM_FRONT;
    ways.rotate_right(usize::from(!container.fills_from_front()));
    for (manner, densest) in ways {
        let Some(mut again) = load_again(layout, manner, densest, monitor) else { continue };
        let is_legal = again.legal_load().is_some() || swap_items(&mut again, monitor);
        if is_legal || again.violation() < layout.violation() {
            *layout = again;
        }
        if is_legal {
            return true;
        }
    }
    false
}

fn load_again<'a>(layout: &Layout<'a>, manner: Manner, densest: Densest, monitor: &dyn Monitor) -> Option<Layout<'a>> {
    let (container, limits) = (layout.container, layout.container.limits);
    let is_fixed = |item: usize| container.job.items[item].fixed.is_some();
    let mut items: Vec<usize> = layout.placed().iter().map(PlacedItem::item).filter(|&item| !is_fixed(item)).collect();
    items.sort_by_key(|&item| Reverse(limits.leg_of(item)));
    let mut again = layout.keeping(|_, placed| is_fixed(placed.item()));
    for stop in items.chunk_by(|&a, &b| limits.leg_of(a) == limits.leg_of(b)) {
        let stop = in_order(container, stop, densest);
        let load_from = |from: u32| {
            let mut fuller = again.clone();
            for &item in &stop {
                let placed = match manner {
                    _ if monitor.should_stop() => None,
                    Manner::Centred => {
                        let goal = aim(container, fuller.gross().weight + container.job.items[item].weight);
                        nearest_place(&mut fuller, item, goal)
                    }
                    Manner::Tight | Manner::Staged => foremost_place(&mut fuller, item, from),
                };
                fuller.add(placed?);
            }
            Some(fuller)
        };
        let mut fuller = load_from(0)?;
        for _ in 0..if manner == Manner::Staged { MOST_ROUNDS } else { 0 } {
            let Some(staged) = column_that_suits(&fuller, stop.len()).and_then(load_from) else { break };
            fuller = staged;
        }
        again = fuller;
    }
    Some(again)
}

fn in_order(container: &Container, items: &[usize], densest: Densest) -> Vec<usize> {
    let mut rising = items.to_vec();
    rising.sort_by(|&a, &b| container.density(a).total_cmp(&container.density(b)));
    match densest {
        Densest::First => rising.into_iter().rev().collect(),
        Densest::Midway => rising.iter().step_by(2).chain(rising.iter().skip(1).step_by(2).rev()).copied().collect(),
        Densest::Last => rising,
    }
}

/// Where the last `count` items should start, if the centre of gravity is too far forward.
fn column_that_suits(layout: &Layout, count: usize) -> Option<u32> {
    let (container, gross) = (layout.container, layout.gross());
    let last = &layout.placed()[layout.placed().len() - count..];
    let weight: f64 = last.iter().map(|placed| placed.mass(container).weight).sum();
    let lacking = container.bin_limits().nearest_legal(gross.cg()?, gross.weight)?.x - gross.cg()?.x;
    let start = last.iter().filter_map(|placed| Some(placed.on_grid.as_ref()?.1.column)).min()?;
    let cells = (lacking * gross.weight / weight / container.frame.cell).ceil();
    (cells > 0.0 && cells < f64::from(container.columns)).then(|| start + cells as u32)
}
