//! Which stacks cannot get out at their stop.

use crate::room::{Body, Room};

/// How many of the bodies after the fittings have every way out blocked by cargo that leaves later.
pub(super) fn blocked(room: &Room, bodies: &[Body], fittings: usize) -> usize {
    let is_blocked = |(index, body): &(usize, &Body)| {
        room.limits.ways_out.iter().all(|way| {
            let later = bodies.iter().enumerate().filter(|(other, it)| it.legs.1 > body.legs.0 && other != index);
            later.map(|(_, other)| other).any(|other| {
                let (ahead, behind) = (other.at - body.end(), body.at - other.end());
                let (beside, beyond) = match (way.x, way.y) {
                    (0.0, side) => (ahead.x.max(behind.x), if side > 0.0 { ahead.y } else { behind.y }),
                    _ => (ahead.y.max(behind.y), ahead.x),
                };
                beside < -room.slack && beyond > -2.0 * room.slack
            })
        })
    };
    if room.limits.ways_out.is_empty() {
        0
    } else {
        bodies.iter().enumerate().skip(fittings).filter(is_blocked).count()
    }
}
