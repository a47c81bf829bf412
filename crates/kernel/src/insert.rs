//! Trial loadings: of several copies at once, or of one whose turn has passed.

use std::cmp::Reverse;

use evenkeel_loader::RuleError;
use evenkeel_loader::host::Pass;
use evenkeel_model::Monitor;

use crate::cargo::{Batch, Cause, copies_of};
use crate::layer::PlacedItem;
use crate::layout::Layout;
use crate::offer::Offering;
use crate::positions::foremost_place;

/// The bin made ready for `items`, and all that is to go in, in its turn.
/// Behind doors, whatever leaves before one of them is taken out, to go in again.
fn make_way<'a>(layout: &Layout<'a>, items: &[usize]) -> (Layout<'a>, Vec<usize>) {
    let (job, limits) = (layout.container.job, layout.container.limits);
    let latest = items.iter().map(|&item| limits.leg_of(item)).max().filter(|_| layout.container.has_doors());
    let gives_way = |item: usize| Some(limits.leg_of(item)) < latest && job.items[item].fixed.is_none();
    let mut queue: Vec<usize> = layout.placed().iter().map(PlacedItem::item).filter(|&item| gives_way(item)).collect();
    let rest = if queue.is_empty() { layout.clone() } else { layout.keeping(|_, placed| !gives_way(placed.item())) };
    queue.extend(items);
    queue.sort_by_key(|&item| Reverse(limits.leg_of(item)));
    (rest, queue)
}

/// The bin with `items` in it too, if it admits them and `choose` finds a place for each.
pub(crate) fn insert<'a>(
    layout: &Layout<'a>,
    items: &[usize],
    mut choose: impl FnMut(&mut Layout<'a>, usize) -> Option<PlacedItem>,
) -> Option<Layout<'a>> {
    if !layout.manifest().admits_all(layout.container, items.iter().copied()) {
        return None;
    }
    let (mut fuller, queue) = make_way(layout, items);
    for item in queue {
        let placed = choose(&mut fuller, item)?;
        fuller.add(placed);
    }
    Some(fuller)
}

/// The bin with all of `batches` in it too, where the rule puts them. If that leaves no room for some of a party,
/// the party is packed tightly instead, largest first: the rule cannot know that it must be whole.
pub(crate) fn load_all<'a>(
    pass: &mut Pass,
    layout: &Layout<'a>,
    batches: &[Batch],
    monitor: &dyn Monitor,
) -> Result<Result<Layout<'a>, Cause>, RuleError> {
    if monitor.should_stop() {
        return Ok(Err(Cause::Stopped));
    }
    let mut items: Vec<usize> = copies_of(batches).collect();
    let (mut fuller, queue) = make_way(layout, &items);
    for copies in queue.chunk_by(|a, b| a == b) {
        let mut offering = Offering::new(layout.container, copies[0]);
        for _ in copies {
            if monitor.should_stop() {
                return Ok(Err(Cause::Stopped));
            } else if offering.offer(pass, &mut fuller)? {
                continue;
            } else if offering.has_room_in(&mut fuller) {
                return Ok(Err(Cause::Declined));
            }
            let area = |item: usize| layout.container.job.items[item].shape.area();
            items.sort_by(|&a, &b| area(b).total_cmp(&area(a)));
            let choose = |bin: &mut Layout, item| (!monitor.should_stop()).then(|| foremost_place(bin, item, 0))?;
            return Ok((items.len() > 1).then(|| insert(layout, &items, choose)).flatten().ok_or(Cause::NoFit));
        }
    }
    Ok(Ok(fuller))
}
