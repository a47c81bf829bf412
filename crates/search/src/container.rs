//! One bin of a layout, and what its limits cost while they are broken.

use evenkeel_geometry::{Bounds, Point};
use evenkeel_limits::Window;
use evenkeel_model::BinType;

use crate::catalogue::Catalogue;
use crate::equilibrium::Equilibrium;
use crate::tuning::moves::WEIGHT_COST;
use crate::tuning::separation::RESIDUE;

/// One figure for each kind of limit that binds a bin as a whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PerLimit {
    pub weight: f32,
    pub balance: f32,
    pub conflicts: f32,
    pub window: f32,
}

impl PerLimit {
    pub(crate) const fn all(figure: f32) -> Self {
        Self { weight: figure, balance: figure, conflicts: figure, window: figure }
    }

    pub(crate) fn sum(self) -> f32 {
        self.weight + self.balance + self.conflicts + self.window
    }
}

#[derive(Clone)]
pub(crate) struct Container<'a> {
    pub bin: usize,
    pub kind: &'a BinType,
    /// Of an open bin, in the job's unit.
    pub length: Option<f64>,
    /// The floor's bounding box, less the margin.
    pub walls: Bounds,
    /// The part of that which the cargo is confined to.
    pub room: Bounds,
    pub half_diagonal: f64,
    /// How far the centre of gravity may be from the target without excess.
    pub tolerance: f64,
    /// The bodies in it, obstacles included.
    pub members: Vec<usize>,
    /// How many of those are cargo.
    pub items: usize,
    pub equilibrium: Equilibrium<'a>,
    /// The number of pairs in it that may not share a bin, and of items that it does not admit.
    pub conflicts: usize,
    /// The directions in which cargo can leave. It is empty if no arrangement can block them.
    pub ways_out: &'a [Point],
    pub window: Option<Window>,
    pub payload: f64,
    /// What guided local search multiplies each limit's cost by.
    pub penalties: PerLimit,
    /// Whether it is known to be legal in double precision.
    pub is_relaxed: bool,
}

impl<'a> Container<'a> {
    pub(crate) fn new(catalogue: &'a Catalogue<'a>, bin: usize, length: Option<f64>) -> Self {
        let (kind, limits, unit) = (&catalogue.job.bins[bin], catalogue.limits.bin(bin), catalogue.unit);
        let floor = kind.floor_at(length).bounds();
        let walls = Bounds { min: floor.min / unit, max: floor.max / unit }.grown(-kind.margin / unit);
        let mut window = limits.window;
        if let Some(window) = &mut window {
            (window.length, window.most) = (window.length / unit, window.most / catalogue.unit_weight);
        }
        Self {
            bin,
            kind,
            length,
            walls,
            room: walls,
            half_diagonal: floor.diagonal() / 2.0 / unit,
            tolerance: kind.tolerance_on(floor) / unit,
            members: Vec::new(),
            items: 0,
            equilibrium: Equilibrium::new(catalogue, bin, length),
            conflicts: 0,
            ways_out: if catalogue.can_block { &limits.ways_out } else { &[] },
            window,
            payload: limits.payload / catalogue.unit_weight * (1.0 + 1e-9),
            penalties: PerLimit::all(1.0),
            is_relaxed: false,
        }
    }

    /// What may be left of an overlap.
    pub(crate) fn residue(&self) -> f64 {
        RESIDUE * self.half_diagonal
    }

    /// Where the centroid of a shape with these bounds may go, if it fits the room.
    #[inline]
    pub(crate) fn range_for(&self, shape: Bounds) -> Option<Bounds> {
        let (min, max) = (self.room.min - shape.min, self.room.max - shape.max);
        let fits = (min.x - max.x).max(min.y - max.y) <= 2.0 * self.residue();
        fits.then_some(Bounds { min, max: Point::new(max.x.max(min.x), max.y.max(min.y)) })
    }

    pub(crate) fn weight(&self) -> f64 {
        self.equilibrium.cargo().weight
    }

    /// What overweight would cost with `gain` more aboard.
    pub(crate) fn overweight(&self, gain: f64) -> f32 {
        let excess = self.weight() + gain - self.payload;
        if excess > 1e-12 { (WEIGHT_COST * (excess + 0.02).sqrt()) as f32 } else { 0.0 }
    }

    /// Sets where the centre of gravity is wanted, as offsets from the target.
    pub(crate) fn set_goal(&mut self, goal: Option<Bounds>) {
        (self.equilibrium.goal, self.is_relaxed) = (goal, false);
    }
}
