//! Brings each bin's centre of gravity to where its limits allow, on every leg.
//!
//! No single placement can be held to these limits, because later cargo may break them or mend them. So a bin is
//! filled without them, and then mended by the mildest means that works.

mod borrow;
mod moves;
mod rebalance;
mod reload;
mod shed;
mod swaps;

use std::collections::HashSet;

use evenkeel_model::Monitor;

use borrow::borrow;
use rebalance::{rebalance, with_more};
use shed::shed;

use crate::layout::Layout;
use crate::stock::Stock;
use crate::tuning::NEIGHBOURS;

/// Makes the bins from `first` on legal, drops those that end up empty, and returns the item of each copy put off.
pub(crate) fn repair(layouts: &mut Vec<Layout>, first: usize, stock: &mut Stock, monitor: &dyn Monitor) -> Vec<usize> {
    let mut evicted: Vec<Vec<usize>> = Vec::new();
    for index in first..layouts.len() {
        let container = layouts[index].container;
        let is_legal = layouts[index].placed().is_empty() || !container.bin_limits().limits_cg();
        if !(is_legal || rebalance(&mut layouts[index], monitor) || borrow(layouts, index, monitor)) {
            let mut lots = shed(&mut layouts[index], stock.spare.iter().all(|&spare| spare == 0), monitor);
            if layouts[index].placed().is_empty() && container.is_routed() {
                start_afresh(&mut layouts[index], &mut lots, monitor);
            }
            if layouts[index].placed().is_empty() {
                // Without this, the same bin would be opened for the same items again.
                stock.ruled_out.extend(lots.iter().flatten().map(|&item| (item, container.index)));
            }
            evicted.extend(lots);
        }
        if layouts[index].placed().is_empty() {
            stock.spare[container.index] += 1;
        }
    }
    layouts.retain(|layout| !layout.placed().is_empty());

    evicted.sort_by_key(|lot| lot.iter().map(|&item| stock.containers[0].limits.priority_of(item)).min());
    let (mut homeless, mut refused) = (Vec::new(), HashSet::new());
    for lot in evicted {
        // If one copy finds no home, neither does the next.
        if refused.contains(&lot[0]) || !rehome(layouts, &lot, monitor) {
            refused.insert(lot[0]);
            homeless.extend(lot);
        }
    }
    homeless
}

/// Loads an emptied bin with one of its lots that is legal alone, so that the others are not blamed for the last.
fn start_afresh(layout: &mut Layout, lots: &mut Vec<Vec<usize>>, monitor: &dyn Monitor) {
    let mut tried = HashSet::new();
    if let Some(index) = lots.iter().rposition(|lot| tried.insert(lot[0]) && join(layout, lot, monitor)) {
        lots.remove(index);
    }
}

/// Puts a lot into one of the legal bins.
fn rehome(layouts: &mut [Layout], lot: &[usize], monitor: &dyn Monitor) -> bool {
    layouts.iter_mut().rev().take(NEIGHBOURS).any(|layout| join(layout, lot, monitor))
}

/// Adds a lot to a bin, if that can be legal.
fn join(layout: &mut Layout, lot: &[usize], monitor: &dyn Monitor) -> bool {
    if lot.iter().any(|&item| layout.container.job.items[item].fixed.is_some()) || monitor.should_stop() {
        return false;
    }
    let Some(mut fuller) = with_more(layout, lot, monitor) else { return false };
    let is_legal = rebalance(&mut fuller, monitor);
    if is_legal {
        *layout = fuller;
    }
    is_legal
}
