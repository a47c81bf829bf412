//! One bin of a layout, and what its weight limits cost while they are broken.

use evenkeel_geometry::{Bounds, Point};
use evenkeel_model::{BinType, Mass};

use crate::catalogue::Catalogue;
use crate::tuning::moves::{BALANCE_COST, WEIGHT_COST};

/// One figure for each limit that binds a bin as a whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PerLimit {
    pub weight: f32,
    pub balance: f32,
    pub enemies: f32,
}

impl PerLimit {
    pub(crate) const fn all(figure: f32) -> Self {
        Self { weight: figure, balance: figure, enemies: figure }
    }

    pub(crate) fn sum(self) -> f32 {
        self.weight + self.balance + self.enemies
    }
}

#[derive(Clone)]
pub(crate) struct Container<'job> {
    pub bin: usize,
    /// Of an open bin, in the job's unit.
    pub length: Option<f64>,
    /// The floor's bounding box, less the margin.
    pub room: Bounds,
    pub half_diagonal: f64,
    /// The bodies in it, obstacles included.
    pub members: Vec<usize>,
    /// How many of those are cargo.
    pub items: usize,
    pub cargo: Mass,
    /// The number of pairs in it that may not share a bin.
    pub enemies: usize,
    /// The η to reach, if balance is wanted beyond what is legal.
    pub goal: Option<f64>,
    /// What guided local search multiplies each limit's cost by.
    pub penalties: PerLimit,
    /// Whether it is known to be legal in double precision.
    pub is_relaxed: bool,
    kind: &'job BinType,
    tare: Mass,
    target: Point,
    envelope_core: Option<Bounds>,
    weight_range: (f64, f64),
    unit: f64,
    unit_weight: f64,
}

/// The cost of the imbalance as a function of where one item stands: its distance from a box, along x plus along y.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pull {
    pub towards: Bounds,
    pub slope: f32,
}

impl<'job> Container<'job> {
    pub(crate) fn new(catalogue: &Catalogue<'job>, bin: usize, length: Option<f64>) -> Self {
        let (kind, unit, unit_weight) = (&catalogue.job.bins[bin], catalogue.unit, catalogue.unit_weight);
        let floor = kind.floor_at(length);
        let (room, tare) = (floor.bounds().grown(-kind.margin), kind.tare_on(&floor));
        let least = kind.supports.as_ref().map_or(0.0, |[a, b]| a.min + b.min - kind.tare_weight);
        Self {
            bin,
            length,
            room: Bounds { min: room.min / unit, max: room.max / unit },
            half_diagonal: floor.bounds().diagonal() / 2.0 / unit,
            members: Vec::new(),
            items: 0,
            cargo: Mass::default(),
            enemies: 0,
            goal: None,
            penalties: PerLimit::all(1.0),
            is_relaxed: false,
            kind,
            tare: Mass { weight: tare.weight / unit_weight, moment: tare.moment / (unit * unit_weight) },
            target: kind.target_on(&floor) / unit,
            envelope_core: catalogue.obstacles[bin].envelope_core,
            weight_range: (least / unit_weight * (1.0 - 1e-9), kind.payload() / unit_weight * (1.0 + 1e-9)),
            unit,
            unit_weight,
        }
    }

    /// Where the centroid of a shape with these bounds may go, if it fits the room.
    #[inline]
    pub(crate) fn range_for(&self, shape: Bounds) -> Option<Bounds> {
        let (min, max) = (self.room.min - shape.min, self.room.max - shape.max);
        let fits = (min.x - max.x).max(min.y - max.y) <= 4e-8 * self.half_diagonal;
        fits.then_some(Bounds { min, max: Point::new(max.x.max(min.x), max.y.max(min.y)) })
    }

    pub(crate) fn gross(&self, cargo: Mass) -> Mass {
        cargo + self.tare
    }

    pub(crate) fn eta(&self) -> f64 {
        let cg = self.gross(self.cargo).cg().filter(|_| self.items > 0);
        cg.map_or(0.0, |cg| cg.distance(self.target) / self.half_diagonal)
    }

    /// The legal centre of gravity that is nearest to the target.
    pub(crate) fn aim(&self, gross: f64) -> Point {
        let legal = self.kind.nearest_legal_cg(self.target * self.unit, gross * self.unit_weight);
        legal.map_or(self.target, |aim| aim / self.unit)
    }

    /// A box in which the centre of gravity is legal and meets the goal, unless it may be anywhere.
    pub(crate) fn zone(&self, gross: f64) -> Option<Bounds> {
        let is_limited = self.kind.supports.is_some() || self.kind.envelope.is_some();
        if gross <= 1e-12 || !(is_limited || self.goal.is_some()) {
            return None;
        }
        let aim = Bounds::around([self.aim(gross)]);
        let mut zone = aim.grown(self.goal.map_or(1e6, |eta| eta * 0.7) * self.half_diagonal);
        let (low, high) = self.kind.supported_range(gross * self.unit_weight);
        if low <= high {
            (zone.min.x, zone.max.x) = (zone.min.x.max(low / self.unit), zone.max.x.min(high / self.unit));
        }
        if self.kind.envelope.is_some() {
            let Some(core) = self.envelope_core else { return Some(aim) };
            zone.min = Point::new(zone.min.x.max(core.min.x / self.unit), zone.min.y.max(core.min.y / self.unit));
            zone.max = Point::new(zone.max.x.min(core.max.x / self.unit), zone.max.y.min(core.max.y / self.unit));
        }
        Some(if zone.min.x <= zone.max.x && zone.min.y <= zone.max.y { zone } else { aim })
    }

    /// How badly each limit is broken now.
    pub(crate) fn violation(&self) -> PerLimit {
        if self.items == 0 {
            return PerLimit::all(0.0);
        }
        let enemies = self.enemies as f32;
        PerLimit {
            weight: self.weight_violation(self.cargo.weight),
            balance: self.balance_violation(self.cargo),
            enemies,
        }
    }

    pub(crate) fn weight_violation(&self, weight: f64) -> f32 {
        let excess = (weight - self.weight_range.1).max(self.weight_range.0 - weight);
        if excess > 1e-12 { (WEIGHT_COST * (excess + 0.02).sqrt()) as f32 } else { 0.0 }
    }

    pub(crate) fn balance_violation(&self, cargo: Mass) -> f32 {
        let gross = self.gross(cargo);
        let Some(zone) = self.zone(gross.weight) else { return 0.0 };
        let off = outside(zone, gross.moment / gross.weight);
        let distance = off.x.abs() + off.y.abs();
        if distance > 4e-8 * self.half_diagonal { (BALANCE_COST * distance * gross.weight) as f32 } else { 0.0 }
    }

    /// The pull on the centre of gravity of an item of `weight` that joins `others`.
    pub(crate) fn pull(&self, others: Mass, weight: f64) -> Option<Pull> {
        let rest = self.gross(others);
        let gross = rest.weight + weight;
        let zone = self.zone(gross).filter(|_| weight > 1e-9 * gross)?;
        let place = |cg: Point| (cg * gross - rest.moment) / weight;
        let slope = (BALANCE_COST * weight) as f32 * self.penalties.balance;
        Some(Pull { towards: Bounds { min: place(zone.min), max: place(zone.max) }, slope })
    }
}

/// The point of `bounds` nearest to `point`.
#[inline]
pub(crate) fn clamped(bounds: Bounds, point: Point) -> Point {
    Point::new(point.x.min(bounds.max.x).max(bounds.min.x), point.y.min(bounds.max.y).max(bounds.min.y))
}

/// From `bounds` to `point`, by the shortest way.
#[inline]
pub(crate) fn outside(bounds: Bounds, point: Point) -> Point {
    point - clamped(bounds, point)
}
