//! The last resort: cargo comes off.

use std::cmp::Reverse;
use std::collections::HashMap;

use evenkeel_model::{Mass, Monitor};

use super::rebalance::rebalance;
use crate::balance::violation;
use crate::layout::Layout;
use crate::tuning::{MOST_SHED_IN_HASTE, SHED_SHARE};

/// Takes lots off until the bin is legal or empty, and returns the items of each. Those that do most harm go first,
/// and fixed ones last. When `none_is_spare`, what comes off may stay behind, so the least urgent go first.
pub(super) fn shed(layout: &mut Layout, none_is_spare: bool, monitor: &dyn Monitor) -> Vec<Vec<usize>> {
    let (container, mut shed) = (layout.container, Vec::new());
    let (job, limits) = (container.job, container.limits);
    while !layout.placed().is_empty() {
        let (placed, mut lots) = (layout.placed(), lots(layout));
        let items = |lot: &[usize]| lot.iter().map(|&index| placed[index].item()).collect::<Vec<_>>();
        if placed.len() > MOST_SHED_IN_HASTE && monitor.should_stop() {
            shed.extend(lots.iter().map(|lot| items(lot)));
            *layout = Layout::new(container);
            break;
        }
        let (block, shift) = (layout.block(), layout.likely_shift());
        let mut legs: Vec<(usize, Mass)> =
            block.legs.iter().map(|leg| (leg.index, leg.gross(container.tare(), shift))).collect();
        // No place suits a last leg that is too light, so its cargo must go in another bin.
        let (low, high) = container.bin_limits().range(legs[0].1.weight);
        let hopeless = (legs.len() > 1 && low > high).then_some(legs[0].0);
        let less = |(leg, gross): (usize, Mass), lot: &[usize]| {
            let aboard = lot.iter().map(|&index| &placed[index]).filter(|at| limits.leg_of(at.item()) >= leg);
            aboard
                .map(|at| at.mass(container))
                .fold(gross, |rest, mass| rest - mass - Mass { weight: 0.0, moment: shift * mass.weight })
        };
        let rank = |lot: &[usize]| {
            let items = || lot.iter().map(|&index| placed[index].item());
            let priority = items().map(|item| limits.priority_of(item)).min().filter(|_| none_is_spare);
            let is_fixed = items().any(|item| job.items[item].fixed.is_some());
            (is_fixed, items().all(|item| Some(limits.leg_of(item)) != hopeless), Reverse(priority))
        };
        let mut is_off = vec![false; placed.len()];
        for _ in 0..(lots.len() / SHED_SHARE).max(1) {
            let harm = |lot: &[usize]| legs.iter().map(|&leg| violation(container, less(leg, lot))).sum::<f64>();
            let keys = lots.iter().enumerate().map(|(index, lot)| (rank(lot), harm(lot), index));
            let Some((.., worst)) = keys.rev().min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))) else { break };
            let lot = lots.remove(worst);
            legs.iter_mut().for_each(|leg| leg.1 = less(*leg, &lot));
            lot.iter().for_each(|&index| is_off[index] = true);
            shed.push(items(&lot));
            if is_off.len() > MOST_SHED_IN_HASTE && monitor.should_stop() {
                break;
            }
        }
        *layout = layout.keeping(|index, _| !is_off[index]);
        if !layout.placed().is_empty() && rebalance(layout, monitor) {
            break;
        }
    }
    shed
}

/// What can come off by itself, as indices into the bin's items: a party, or else one copy.
fn lots(layout: &Layout) -> Vec<Vec<usize>> {
    let (mut lots, mut of_party) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for (index, placed) in layout.placed().iter().enumerate() {
        let party = layout.container.limits.party_of(placed.item());
        let lot = party.map_or(lots.len(), |party| *of_party.entry(party).or_insert(lots.len()));
        lots.resize(lots.len().max(lot + 1), Vec::new());
        lots[lot].push(index);
    }
    lots
}
