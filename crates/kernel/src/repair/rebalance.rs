//! What can be done within one bin.

use evenkeel_model::Monitor;

use super::moves::move_items;
use super::reload::reload;
use crate::balance::aim;
use crate::insert::insert;
use crate::layout::Layout;
use crate::positions::{foremost_place, nearest_place};

/// Whether the bin is legal in the end. If not, it is left as near to that as it came.
pub(super) fn rebalance(layout: &mut Layout, monitor: &dyn Monitor) -> bool {
    if layout.legal_load().is_some() {
        return true;
    }
    let container = layout.container;
    let has_one_leg = layout.block().legs.len() == 1;
    // An item that moves by itself could be cut off from the doors, or mend one leg and break another.
    let items_may_move = has_one_leg && !container.has_doors() && container.bin_limits().window.is_none();
    !monitor.should_stop()
        && (((container.fills_from_front() || !has_one_leg) && reload(layout, monitor))
            || (items_may_move && move_items(layout, monitor)))
}

/// The bin with these copies too: in the next places from the front, or else where they balance it best.
pub(super) fn with_more<'a>(layout: &Layout<'a>, items: &[usize], monitor: &dyn Monitor) -> Option<Layout<'a>> {
    let container = layout.container;
    insert(layout, items, |layout, item| {
        if items.len() > 1 && monitor.should_stop() {
            None
        } else if container.fills_from_front() {
            foremost_place(layout, item, 0)
        } else {
            nearest_place(layout, item, aim(container, layout.gross().weight + container.job.items[item].weight))
        }
    })
}
