//! Confines a bin's cargo to a part of its length, so that making a load tight is packing a strip.

use evenkeel_geometry::{Bounds, Point};

use crate::boxes::ALONG;
use crate::container::Container;
use crate::layout::Layout;
use crate::slide::centre_block;
use crate::tuning::goals::FLOATING_REACH;

/// The box of offsets that are within `reach` of none, along and across.
pub(crate) fn within(reach: Point) -> Bounds {
    Bounds { min: -reach, max: reach }
}

/// Whether the cargo can be shifted as one to wherever its weight wants it.
fn floats(layout: &Layout, container: usize) -> bool {
    let bin = &layout.containers[container];
    !bin.kind.stows_forward() && bin.members.iter().all(|&member| layout.bodies[member].is_mobile)
}

/// Asks that the bin's excess stays as it is, or less.
pub(crate) fn hold_excess(layout: &mut Layout, container: usize) {
    let share = if floats(layout, container) { FLOATING_REACH } else { 0.5_f64.sqrt() };
    let bin = &mut layout.containers[container];
    let (off, tolerance) = (bin.equilibrium.off_target(), (bin.tolerance - 4.0 * bin.residue()).max(0.0));
    let rest = |used: f64| (tolerance * tolerance - used * used).max(0.0).sqrt();
    // A box inside the circle of the tolerance, with the present centre of gravity in it.
    let along = off.x.abs().max((share * tolerance).min(rest(off.y)));
    let reach =
        if bin.kind.stows_forward() { Point::new(f64::INFINITY, tolerance) } else { Point::new(along, rest(along)) };
    bin.set_goal(tolerance.is_finite().then(|| within(Point::new(reach.x, reach.y.max(off.y.abs())))));
}

/// Makes the room as short as the cargo now is. It may not move from there.
pub(crate) fn confine(layout: &mut Layout, container: usize) {
    let (Some(extent), bin) = (layout.extent(container), &mut layout.containers[container]) else { return };
    if bin.length.is_none() {
        bin.room.min.x = if bin.kind.stows_forward() { bin.walls.min.x } else { extent.min.x.max(bin.walls.min.x) };
        bin.room.max.x = extent.max.x.min(bin.walls.max.x);
    }
}

/// Gives the cargo the whole floor again.
pub(crate) fn release(bin: &mut Container) {
    (bin.room, bin.equilibrium.play) = (bin.walls, (0.0, 0.0));
}

/// Takes `cut` off the room, the share `from_front` of it at the front if that end can move. The bodies stay.
///
/// Where the cargo floats, the room's place is left open until [`anchor`] is called.
pub(crate) fn cut_room(layout: &mut Layout, container: usize, cut: f64, from_front: f64) {
    let (bin, floats) = (&layout.containers[container], floats(layout, container));
    if let Some(length) = bin.length {
        return layout.set_length(container, length - cut * layout.catalogue.unit);
    }
    let fixed =
        layout.cargo_in(container).filter(|body| !body.is_mobile).map(|body| body.bounds()).reduce(Bounds::union);
    let [front, rear] = fixed.map_or([cut; 2], |fixed| [fixed.min.x - bin.room.min.x, bin.room.max.x - fixed.max.x]);
    let front = if bin.kind.stows_forward() { 0.0 } else { (cut * from_front).max(cut - rear).min(front).max(0.0) };
    let bin = &mut layout.containers[container];
    (bin.room.min.x, bin.room.max.x, bin.is_relaxed) = (bin.room.min.x + front, bin.room.max.x + front - cut, false);
    if floats {
        bin.equilibrium.play = (bin.walls.min.x - bin.room.min.x, bin.walls.max.x - bin.room.max.x);
    }
}

/// Shifts floating cargo, and its room, to where its weight wants it. Rows may then be broken that the play had excused.
pub(crate) fn anchor(layout: &mut Layout, container: usize) {
    if layout.containers[container].equilibrium.play != (0.0, 0.0) {
        release(&mut layout.containers[container]);
        centre_block(layout, container, ALONG);
        confine(layout, container);
    }
}
