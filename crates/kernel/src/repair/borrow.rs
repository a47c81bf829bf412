//! Counterweights from other bins.

use evenkeel_model::Monitor;

use super::rebalance::{rebalance, with_more};
use crate::layout::Layout;
use crate::tuning::{MOST_REFUSALS, NEIGHBOURS};

/// Takes items from bins that can spare them. Nothing changes unless that makes the bin legal.
pub(super) fn borrow(layouts: &mut [Layout], needy: usize, monitor: &dyn Monitor) -> bool {
    if monitor.should_stop() {
        return false;
    }
    let others = (0..layouts.len()).rev().filter(|&index| index != needy).take(NEIGHBOURS);
    let mut lenders: Vec<(usize, Layout)> = others.map(|index| (index, layouts[index].clone())).collect();
    let (mut layout, container) = (layouts[needy].clone(), layouts[needy].container);
    for turn in 0..lenders.len() {
        let (index, lender) = &mut lenders[turn];
        // A later bin is yet to be repaired.
        let must_stay_legal = *index < needy;
        let movable = lender.placed().iter().filter(|placed| placed.on_grid.is_some()).map(|placed| placed.item());
        let mut wanted: Vec<usize> = movable.filter(|&item| container.limits.party_of(item).is_none()).collect();
        wanted.sort_by(|&a, &b| container.density(b).total_cmp(&container.density(a)));
        let mut refusals = 0;
        for item in wanted {
            if refusals == MOST_REFUSALS || lender.placed().len() < 2 || monitor.should_stop() {
                break;
            }
            refusals += 1;
            let helps = |fuller: &Layout| fuller.violation() < layout.violation();
            let Some(fuller) = with_more(&layout, &[item], monitor).filter(helps) else { continue };
            let Some(at) = lender.placed().iter().rposition(|placed| placed.item() == item) else { continue };
            let mut rest = lender.keeping(|index, _| index != at);
            if must_stay_legal && !rebalance(&mut rest, monitor) {
                continue;
            }
            (*lender, layout, refusals) = (rest, fuller, 0);
            if rebalance(&mut layout, monitor) {
                layouts[needy] = layout;
                lenders.into_iter().for_each(|(index, lender)| layouts[index] = lender);
                return true;
            }
        }
    }
    false
}
