//! One bin's weight on each leg, and the half-planes that its centre of gravity must then be in.

use std::ops::Neg;

use evenkeel_geometry::{Bounds, Point};
use evenkeel_limits::BinLimits;
use evenkeel_model::Mass;

use crate::boxes::{ACROSS, ALONG};
use crate::catalogue::Catalogue;
use crate::shape::Face;
use crate::tuning::moves::BALANCE_COST;
use crate::tuning::separation::RESIDUE;

/// Cargo that comes, goes or moves. It is aboard up to `leg`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Change {
    pub leg: u32,
    pub copies: isize,
    pub mass: Mass,
}

impl Neg for Change {
    type Output = Self;

    fn neg(self) -> Self {
        Self { leg: self.leg, copies: -self.copies, mass: Mass::default() - self.mass }
    }
}

/// The centre of gravity of `gross`, which is all that is aboard on `leg`, must be inside `face`.
#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub leg: u32,
    pub face: Face,
    pub gross: Mass,
}

impl Row {
    /// How far the centre of gravity is on the wrong side.
    pub(crate) fn overshoot(&self) -> f64 {
        -self.face.depth(self.gross.moment / self.gross.weight)
    }
}

#[derive(Clone)]
pub(crate) struct Equilibrium<'a> {
    /// Where the centre of gravity is wanted beyond what is legal, as offsets from the target. Sides may be infinite.
    pub goal: Option<Bounds>,
    /// How far the cargo may yet be shifted as one, forward and back. Rows allow for the shift that suits each best.
    pub play: (f64, f64),
    pub target: Point,
    /// For each leg, the copies that leave after it and their mass. If only the first leg matters, it has them all.
    leaving: Vec<(isize, Mass)>,
    tare: Mass,
    limits: &'a BinLimits<'a>,
    region: &'a [Vec<Face>],
    slack: f64,
    unit: f64,
    unit_weight: f64,
}

impl<'a> Equilibrium<'a> {
    pub(crate) fn new(catalogue: &'a Catalogue<'a>, bin: usize, length: Option<f64>) -> Self {
        let (kind, limits) = (&catalogue.job.bins[bin], catalogue.limits.bin(bin));
        let (floor, unit, unit_weight) = (kind.floor_at(length), catalogue.unit, catalogue.unit_weight);
        let tare = kind.tare_on(&floor);
        Self {
            goal: None,
            play: (0.0, 0.0),
            target: kind.target_on(&floor) / unit,
            leaving: vec![Default::default(); if limits.limits_cg() { catalogue.limits.legs().max(1) } else { 1 }],
            tare: Mass { weight: tare.weight / unit_weight, moment: tare.moment / (unit * unit_weight) },
            limits,
            region: &catalogue.obstacles[bin].cg_region,
            slack: RESIDUE * floor.bounds().diagonal() / unit,
            unit,
            unit_weight,
        }
    }

    /// Takes over the cargo and the goal of the same bin at another length.
    pub(crate) fn inherit(&mut self, old: &Self) {
        self.leaving.clone_from(&old.leaving);
        self.goal = old.goal;
    }

    pub(crate) fn clear(&mut self) {
        self.leaving.fill(Default::default());
    }

    pub(crate) fn apply(&mut self, change: Change) {
        let slot = self.slot(change.leg);
        let (copies, mass) = &mut self.leaving[slot];
        *copies += change.copies;
        *mass = if *copies == 0 { Mass::default() } else { *mass + change.mass };
    }

    fn slot(&self, leg: u32) -> usize {
        (leg as usize).min(self.leaving.len() - 1)
    }

    pub(crate) fn cargo(&self) -> Mass {
        self.leaving.iter().map(|(_, mass)| *mass).sum()
    }

    pub(crate) fn gross(&self) -> Mass {
        self.cargo() + self.tare
    }

    /// From the target to the centre of gravity. An empty bin does not travel, and is on target.
    pub(crate) fn off_target(&self) -> Point {
        let cg = self.gross().cg().filter(|_| self.leaving.iter().any(|(copies, _)| *copies > 0));
        cg.map_or(Point::ZERO, |cg| cg - self.target)
    }

    /// From the target to the nearest centre of gravity that is legal with all aboard.
    pub(crate) fn aim(&self) -> Point {
        let legal = self.limits.nearest_legal(self.target * self.unit, self.gross().weight * self.unit_weight);
        legal.map_or(Point::ZERO, |aim| aim / self.unit - self.target)
    }

    /// Shows `visit` the rows that would hold after `change`, those of the last leg first.
    #[inline]
    pub(crate) fn for_each_row(&self, change: Change, mut visit: impl FnMut(Row)) {
        let is_limited = self.limits.limits_cg();
        if !is_limited && self.goal.is_none() {
            return;
        }
        let (mut gross, mut aboard) = (self.tare, 0);
        for (leg, &(mut copies, mass)) in self.leaving.iter().enumerate().rev() {
            gross = gross + mass;
            if leg == self.slot(change.leg) {
                (copies, gross) = (copies + change.copies, gross + change.mass);
            }
            aboard += copies;
            if gross.weight <= 1e-12 {
                continue;
            }
            let mobility = 1.0 - self.tare.weight / gross.weight;
            let mut show = |normal: Point, offset: f64| {
                let offset = offset - mobility * (normal.x * self.play.0).min(normal.x * self.play.1);
                if offset.is_finite() {
                    visit(Row { leg: leg as u32, face: Face { normal, offset }, gross });
                }
            };
            if is_limited && copies > 0 {
                let (low, high) = self.limits.range(gross.weight * self.unit_weight);
                show(-ALONG, -low / self.unit);
                show(ALONG, high / self.unit);
                self.nearest_part(gross.moment / gross.weight).iter().for_each(|face| show(face.normal, face.offset));
            }
            if let Some(goal) = self.goal.filter(|_| leg == 0 && aboard > 0) {
                let Bounds { min, max } = goal.shifted(self.target);
                for (normal, offset) in [(ALONG, max.x), (-ALONG, -min.x), (ACROSS, max.y), (-ACROSS, -min.y)] {
                    show(normal, offset);
                }
            }
        }
    }

    /// The convex part of the region that `cg` is least outside of.
    fn nearest_part(&self, cg: Point) -> &[Face] {
        let depth = |part: &[Face]| part.iter().map(|face| face.depth(cg)).fold(f64::INFINITY, f64::min);
        self.region.iter().max_by(|a, b| depth(a).total_cmp(&depth(b))).map_or(&[], Vec::as_slice)
    }

    /// What a row costs as it is, before the penalty.
    pub(crate) fn cost_of(&self, row: Row) -> f32 {
        let overshoot = row.overshoot();
        if overshoot > self.slack { (BALANCE_COST * overshoot * row.gross.weight) as f32 } else { 0.0 }
    }

    /// What all rows would cost after `change`.
    pub(crate) fn violation(&self, change: Change) -> f32 {
        let mut sum = 0.0;
        self.for_each_row(change, |row| sum += self.cost_of(row));
        sum
    }
}
