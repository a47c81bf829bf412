//! One bin's stacks in the order in which they are pushed in. This is what the solver's methods hand each other.

use evenkeel_geometry::Point;
use evenkeel_model::{Load, Placement};

use crate::cargo::Cargo;
use crate::stack::tiers_at;

/// Where across the bin a box is pushed in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Across {
    /// Where it gets farthest, against what is on its left.
    Left,
    /// Where it gets farthest, against what is on its right.
    Right,
    /// With its left side here.
    At(f64),
}

#[derive(Clone, Debug)]
pub(crate) struct Spot {
    /// From the bottom up.
    pub items: Vec<usize>,
    pub angle: f64,
    pub size: Point,
    pub across: Across,
    /// Its low corner in the room, once it is placed.
    pub at: Point,
}

impl Spot {
    /// A stack that stands at a known place.
    pub(crate) fn placed(items: Vec<usize>, angle: f64, size: Point, at: Point) -> Self {
        Self { items, angle, size, across: Across::At(at.y), at }
    }

    /// A stack that has no place yet.
    pub(crate) fn loose(items: Vec<usize>) -> Self {
        Self { items, angle: 0.0, size: Point::ZERO, across: Across::Left, at: Point::ZERO }
    }
}

/// How good a layout is. Each figure is a length, and better when lower.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Quality {
    /// How far it is from legal.
    pub violation: f64,
    /// How far its centre of gravity is beyond the tolerance.
    pub excess: f64,
    pub extent: f64,
    /// For holes, rows out of line and η, which decide only among layouts that are otherwise equal.
    pub blemish: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub bin: usize,
    /// Whether it holds the bin type's fixed items.
    pub is_pinned: bool,
    /// Whether boxes may come as near as the clearance corner to corner, which puts rows out of line.
    pub cuts_corners: bool,
    pub spots: Vec<Spot>,
    /// Known once it has been assessed.
    pub quality: Quality,
    /// How often it has been polished since it last gained.
    pub idle_rounds: u32,
}

impl Layout {
    pub(crate) fn new(bin: usize, is_pinned: bool, spots: Vec<Spot>) -> Self {
        Self { bin, is_pinned, cuts_corners: false, spots, quality: Quality::default(), idle_rounds: 0 }
    }

    /// Boxes that do not overlap, in an order in which pushing them in gives each its place or one further forward.
    pub(crate) fn from_places(bin: usize, is_pinned: bool, mut spots: Vec<Spot>) -> Self {
        spots.sort_by(|a, b| a.at.x.total_cmp(&b.at.x).then(a.at.y.total_cmp(&b.at.y)));
        Self::new(bin, is_pinned, spots)
    }

    pub(crate) fn from_load(cargo: &Cargo, load: &Load) -> Self {
        let (job, is_fixed) = (cargo.job, |placed: &Placement| cargo.job.items[placed.item].fixed.is_some());
        let spots = load.stacks(job).into_iter().filter_map(|stack| {
            let tiers: Vec<Placement> =
                stack.iter().map(|&index| load.placements[index]).filter(|at| !is_fixed(at)).collect();
            let base = tiers.first()?;
            let bounds = job.items[base.item].shape.bounds_after(&base.transform());
            let at = bounds.min - cargo.rooms[load.bin].origin;
            Some(Spot::placed(tiers.iter().map(|placed| placed.item).collect(), base.rotation, bounds.size(), at))
        });
        Self::from_places(load.bin, load.placements.iter().any(is_fixed), spots.collect())
    }

    /// Its placements are not yet in a loading order.
    pub(crate) fn to_load(&self, cargo: &Cargo) -> Load {
        let room = &cargo.rooms[self.bin];
        let pins = room.pins.iter().filter(|_| self.is_pinned);
        let mut placements: Vec<Placement> = pins.clone().map(|pin| pin.0).collect();
        placements.sort_by_key(|placed| std::cmp::Reverse(cargo.limits.leg_of(placed.item)));
        let tiers =
            self.spots.iter().filter_map(|spot| tiers_at(cargo, &spot.items, spot.angle, room.origin + spot.at));
        placements.extend(tiers.flat_map(|(_, tiers)| tiers));
        let ends = self.spots.iter().map(|spot| spot.at.x + spot.size.x).chain(pins.map(|pin| pin.1.end().x));
        Load {
            bin: self.bin,
            length: room.bin.is_open().then(|| room.walls(ends.fold(0.0, f64::max)).max.x),
            placements,
        }
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = usize> {
        self.spots.iter().flat_map(|spot| spot.items.iter().copied())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.spots.is_empty() && !self.is_pinned
    }

    pub(crate) fn is_legal(&self) -> bool {
        self.quality.violation == 0.0
    }

    /// Equal for layouts that could take each other's cargo, copy for copy.
    pub(crate) fn contents(&self, cargo: &Cargo) -> (usize, bool, Vec<usize>) {
        let mut classes: Vec<usize> = self.items().map(|item| cargo.limits.class_of(item)).collect();
        classes.sort_unstable();
        (self.bin, self.is_pinned, classes)
    }

    /// This layout with the items of `other`, whose contents are equal.
    pub(crate) fn with_items_of(&self, cargo: &Cargo, other: &Self) -> Self {
        let mut copy = self.clone();
        let mut items: Vec<usize> = other.items().collect();
        items.sort_by_key(|&item| cargo.limits.class_of(item));
        let mut places: Vec<&mut usize> = copy.spots.iter_mut().flat_map(|spot| &mut spot.items).collect();
        places.sort_by_key(|item| cargo.limits.class_of(**item));
        places.into_iter().zip(items).for_each(|(place, item)| *place = item);
        copy
    }
}

/// Bins, and the stacks that are in none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    pub layouts: Vec<Layout>,
    pub loose: Vec<Spot>,
}

impl Draft {
    pub(crate) fn cost(&self, cargo: &Cargo) -> f64 {
        self.layouts.iter().filter(|layout| !layout.is_empty()).map(|layout| cargo.job.bins[layout.bin].cost).sum()
    }

    /// How many more bins of this type there are.
    pub(crate) fn spare(&self, cargo: &Cargo, bin: usize) -> usize {
        let used = || self.layouts.iter().filter(|layout| layout.bin == bin).count();
        cargo.job.bins[bin].count.map_or(usize::MAX, |count| count.saturating_sub(used()))
    }

    /// The highest priority of what is loose.
    pub(crate) fn level(&self, cargo: &Cargo) -> usize {
        self.loose.iter().flat_map(|spot| &spot.items).map(|&item| cargo.limits.priority_of(item)).min().unwrap_or(0)
    }
}
