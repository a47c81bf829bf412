//! What is placed as one box: an item, or several on top of each other.

use evenkeel_geometry::{Point, Transform};
use evenkeel_model::{Mass, Placement};

use crate::cargo::Cargo;
use crate::room::Body;

/// A stack at one of its angles.
#[derive(Clone, Debug)]
pub(crate) struct Pose {
    /// That of the lowest item.
    pub angle: f64,
    pub size: Point,
    /// Its mass about the box's low corner, by the last leg on which it is aboard.
    pub masses: Vec<(usize, Mass)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Stack {
    /// From the bottom up.
    pub items: Vec<usize>,
    /// Those that differ in their size or their centre of gravity.
    pub poses: Vec<Pose>,
    /// With no place and no size yet.
    pub body: Body,
    /// The class of its lowest item.
    pub class: usize,
}

impl Stack {
    /// It is `None` if no angle suits all the items, or if they keep different distances from other cargo.
    pub(crate) fn new(cargo: &Cargo, items: Vec<usize>) -> Option<Self> {
        let (job, limits, lowest) = (cargo.job, cargo.limits, items[0]);
        if items.iter().any(|&item| limits.group_of(item) != limits.group_of(lowest)) {
            return None;
        }
        let (mut poses, same) = (Vec::<Pose>::new(), 1e-9 * cargo.unit);
        for &angle in cargo.angles(lowest) {
            let Some((size, tiers)) = tiers_at(cargo, &items, angle, Point::ZERO) else { continue };
            let mut masses = Vec::<(usize, Mass)>::new();
            for placed in tiers {
                let (leg, mass) = (limits.leg_of(placed.item), Mass::at(job.items[placed.item].weight, placed.cg(job)));
                match masses.last_mut() {
                    Some((last, sum)) if *last == leg => *sum = *sum + mass,
                    _ => masses.push((leg, mass)),
                }
            }
            let is_known = |known: &Pose| {
                let mut pairs = known.masses.iter().zip(&masses);
                known.size.distance(size) <= same
                    && pairs.all(|(a, b)| a.1.moment.distance(b.1.moment) <= same * a.1.weight)
            };
            if !poses.iter().any(is_known) {
                poses.push(Pose { angle, size, masses });
            }
        }
        let body = Body {
            at: Point::ZERO,
            size: Point::ZERO,
            weight: items.iter().map(|&item| job.items[item].weight).sum(),
            group: Some(limits.group_of(lowest)),
            legs: (limits.leg_of(items[items.len() - 1]), limits.leg_of(lowest)),
        };
        (!poses.is_empty()).then(|| Self { poses, body, class: limits.class_of(lowest), items })
    }

    /// The items as one stack, or else each by itself.
    pub(crate) fn or_singles(cargo: &Cargo, items: &[usize]) -> Vec<Self> {
        let singles = || items.iter().filter_map(|&item| Self::new(cargo, vec![item])).collect();
        Self::new(cargo, items.to_vec()).map_or_else(singles, |stack| vec![stack])
    }

    /// Whether a bin type has room for it in this pose.
    pub(crate) fn pose_suits(&self, cargo: &Cargo, pose: usize, bin: usize) -> bool {
        let (room, size) = (&cargo.rooms[bin], self.poses[pose].size);
        room.takes(size)
            && room.limits.window.is_none_or(|window| window.shortest_for(self.body.weight) <= size.x + room.slack)
    }

    /// Whether a bin type can take it in any pose.
    pub(crate) fn suits(&self, cargo: &Cargo, bin: usize) -> bool {
        (0..self.poses.len()).any(|pose| self.pose_suits(cargo, pose, bin)) && cargo.limits.bears(bin, &self.items)
    }

    /// The pose that suits the bin type and is most like a box of this size, and then most like this angle.
    pub(crate) fn pose_like(&self, cargo: &Cargo, bin: usize, size: Point, angle: f64) -> usize {
        let unlikeness = |index: usize| {
            let pose = &self.poses[index];
            (
                !self.pose_suits(cargo, index, bin),
                (pose.size.distance(size) / cargo.unit * 1e6) as u64,
                pose.angle != angle,
            )
        };
        (0..self.poses.len()).min_by_key(|&index| unlikeness(index)).unwrap_or(0)
    }
}

/// The size of a stack's box and its items' placements, with the box's low corner at `corner`.
pub(crate) fn tiers_at(cargo: &Cargo, items: &[usize], angle: f64, corner: Point) -> Option<(Point, Vec<Placement>)> {
    let bounds = cargo.job.items[items[0]].shape.bounds_after(&Transform::rotation(angle));
    let base = Placement { item: items[0], at: corner - bounds.min, rotation: angle };
    let above = items[1..].iter().map(|&item| cargo.limits.place_on(base, item));
    Some((bounds.size(), std::iter::once(Some(base)).chain(above).collect::<Option<_>>()?))
}
