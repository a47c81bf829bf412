//! Puts items into a layout, or elsewhere in it, whatever they then overlap.

use evenkeel_geometry::Point;
use evenkeel_model::Placement;
use rand::RngExt;

use crate::body::Body;
use crate::layout::Layout;
use crate::worker::Worker;

/// Adds a copy of an item where it costs least, looking first in `container`. It joins its party, if that is there.
pub(crate) fn insert(layout: &mut Layout, item: usize, container: usize, worker: &mut Worker) {
    let catalogue = layout.catalogue;
    let placed = match catalogue.job.items[item].fixed {
        Some(fixed) => Placement { item, at: fixed.at, rotation: fixed.rotation },
        None => Placement { item, at: Point::ZERO, rotation: catalogue.form(item).orientations[0].angles[0] },
    };
    let party = catalogue.limits.party_of(item);
    let mate = party.and_then(|_| layout.bodies.iter().find(|body| body.party(catalogue) == party));
    let container = mate.map_or(container, |mate| mate.container);
    let index = layout.add(Body::new(catalogue, container, &placed));
    if layout.bodies[index].is_mobile {
        drop_in(layout, index, worker);
    }
}

/// Moves a body to where it costs least, with no regard to where it was in its bin.
pub(crate) fn drop_in(layout: &mut Layout, index: usize, worker: &mut Worker) {
    toss(layout, index, worker);
    if !worker.is_spent() {
        relocate(layout, index, worker);
    }
}

/// Puts a body anywhere in its bin, leaving its overlaps to the caller.
pub(crate) fn toss(layout: &mut Layout, index: usize, worker: &mut Worker) {
    let room = layout.containers[layout.bodies[index].container].room;
    let way = Point::new(room.size().x * worker.random.random::<f64>(), room.size().y * worker.random.random::<f64>());
    layout.shift(index, room.min + way);
}

/// One move. Returns whether the body fits any of the bins that were tried.
pub(crate) fn relocate(layout: &mut Layout, index: usize, worker: &mut Worker) -> bool {
    worker.work += 1;
    worker.placer.relocate(layout, index, &mut worker.random)
}
