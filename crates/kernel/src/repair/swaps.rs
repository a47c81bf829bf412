//! Exchanges of places between items of one footprint, which is all that a full bin allows.

use evenkeel_model::{Mass, Monitor};

use crate::container::Container;
use crate::layer::PlacedItem;
use crate::layout::Layout;
use crate::positions::stretches;
use crate::tuning::{MOST_MOVES, MOST_ROUNDS};

/// The partner for one item that gives the least `miss`, which is told the two's masses before and after.
pub(super) fn best_partner(
    container: &Container,
    placed: &[PlacedItem],
    index: usize,
    miss: impl Fn([Mass; 2], Mass) -> f64,
) -> Option<(f64, usize)> {
    let (job, first) = (container.job, &placed[index]);
    let mass_at = |place: &PlacedItem, occupant: &PlacedItem| {
        let item = &job.items[occupant.item()];
        Mass::at(item.weight, place.placement.transform().apply(item.cg))
    };
    let alike = placed.iter().enumerate().filter(|(_, second)| {
        first.item() != second.item() && container.footprints.are_alike(first.item(), second.item())
    });
    let misses = alike.map(|(other, second)| {
        let before = [first.mass(container), second.mass(container)];
        (miss(before, mass_at(first, second) + mass_at(second, first)), other)
    });
    misses.min_by(|a, b| a.0.total_cmp(&b.0))
}

pub(super) fn swap(placed: &mut [PlacedItem], first: usize, second: usize) {
    let items = (placed[second].item(), placed[first].item());
    (placed[first].placement.item, placed[second].placement.item) = items;
}

/// Swaps while that lowers the violation of all legs, and says whether the bin is legal then.
/// Items that swap leave at one stop, so each has the other's way in.
pub(super) fn swap_items(layout: &mut Layout, monitor: &dyn Monitor) -> bool {
    let container = layout.container;
    for _ in 0..MOST_ROUNDS {
        let (mut block, shift, mut placed) = (layout.block(), layout.likely_shift(), layout.placed().to_vec());
        let before = block.violation(shift);
        let mut least = before;
        for index in (0..placed.len()).step_by(placed.len().div_ceil(MOST_MOVES).max(1)) {
            let leg = container.limits.leg_of(placed[index].item());
            let miss =
                |[first, second]: [Mass; 2], after: Mass| block.violation_with(leg, after - first - second, shift);
            let best = best_partner(container, &placed, index, miss).filter(|&(miss, _)| miss < least);
            let Some((miss, other)) = best else { continue };
            let mass = |placed: &[PlacedItem]| placed[index].mass(container) + placed[other].mass(container);
            let old = mass(&placed);
            swap(&mut placed, index, other);
            block.change(leg, mass(&placed) - old);
            least = miss;
        }
        if least >= before || monitor.should_stop() {
            break;
        }
        let swapped = Layout::holding(container, placed);
        if stretches(&swapped).is_some_and(|stretches| !stretches.are_within_limit()) {
            break;
        }
        *layout = swapped;
        if layout.legal_load().is_some() {
            return true;
        }
    }
    false
}
