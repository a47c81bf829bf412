//! Keeps each item's way to a door free.
//!
//! An item that is to leave past another must not meet it anywhere on its way. So the offsets that are forbidden to the
//! two are their no-fit polygon drawn out to infinity, which is the same polygon less the faces on one side.

use evenkeel_geometry::{Bounds, Point};

use crate::body::Body;
use crate::boxes::swept;
use crate::shape::Pose;

/// Longer than any bin, and short enough for single precision.
const ENDLESS: f64 = 1e9;

/// How the no-fit polygon of a moving body and another is drawn out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Passage {
    /// Not at all.
    Free,
    /// In this direction, since one of them leaves first.
    Kept(Point),
    /// In one of these. They leave at one stop, so either may go first, but they must not lock each other in.
    Either([Point; 2]),
}

impl Passage {
    /// Between `moving`, at `pose` and bound for `door`, and `other`.
    #[inline]
    pub(crate) fn between(ways_out: &[Point], (moving, pose, door): (&Body, &Pose, u8), other: &Body) -> Self {
        if ways_out.is_empty() || other.item.is_none() {
            return Self::Free;
        }
        let doors = [door, other.door].map(|door| usize::from(door) % ways_out.len());
        let [own, others] = doors.map(|door| ways_out[door]);
        if moving.leg < other.leg {
            Self::Kept(-own)
        } else if !other.is_mobile {
            Self::Free
        } else if moving.leg > other.leg {
            Self::Kept(others)
        } else if pose.pieces.len() == 1 && other.pose.pieces.len() == 1 {
            Self::Free
        } else if own == -others {
            // Two that would cross on their ways to opposite doors can as well take the same one.
            let shared = ways_out[doors[0].min(doors[1])];
            Self::Either([-shared, shared])
        } else {
            Self::Either([-own, others])
        }
    }

    /// Between two bodies as they stand, of which the first can move.
    pub(crate) fn of(ways_out: &[Point], moving: &Body, other: &Body) -> Self {
        Self::between(ways_out, (moving, &moving.pose, moving.door), other)
    }

    /// The alternatives, of which the shallowest counts.
    #[inline]
    pub(crate) fn ways(self) -> impl Iterator<Item = Option<Point>> {
        let (first, second) = match self {
            Self::Free => (None, None),
            Self::Kept(way) => (Some(way), None),
            Self::Either([first, second]) => (Some(first), Some(second)),
        };
        std::iter::once(first).chain(second.map(Some))
    }

    /// The direction in which the two can be in each other's way though their boxes are apart.
    #[inline]
    pub(crate) fn shadow(self) -> Option<Point> {
        if let Self::Kept(way) = self { Some(way) } else { None }
    }

    /// Different for all passages, and under 32.
    #[inline]
    pub(crate) fn code(self) -> u64 {
        let quarter = |way: Point| 2 * u64::from(way.x == 0.0) + u64::from(way.x + way.y < 0.0);
        match self {
            Self::Free => 0,
            Self::Kept(way) => 1 + quarter(way),
            Self::Either([first, second]) => 5 + 4 * quarter(first) + quarter(second),
        }
    }
}

/// All that a moving box can be in conflict with, if its no-fit polygons are drawn out along `way`.
#[inline]
pub(crate) fn reach(moving: Bounds, way: Option<Point>) -> Bounds {
    way.map_or(moving, |way| swept(moving, way * -ENDLESS))
}

/// The depth of the deepest two pieces of two bodies that are within `near` of each other, or else `-near`.
pub(crate) fn deepest([moving, fixed]: [&Pose; 2], shift: Point, gap: f64, way: Option<Point>, near: f64) -> f64 {
    let mut deepest = -near;
    for piece in &moving.pieces {
        let reach = reach(piece.bounds.shifted(shift).grown(gap + near), way);
        for other in fixed.pieces.iter().filter(|other| reach.meets(other.bounds)) {
            deepest = deepest.max(piece.nearest_face(other, gap, way, shift).depth(shift));
        }
    }
    deepest
}
