//! Tilts a load until its centre of gravity is legal on every leg, and as near its target as that allows.

use evenkeel_geometry::Point;
use evenkeel_model::Mass;

use super::order::Order;
use super::skyline::Skyline;
use super::tilt::{Axis, Tilt};
use crate::cargo::Cargo;
use crate::room::{Body, Room};
use crate::tuning::{COMFORT_ACROSS, PROJECTIONS};

/// Where a load's weight ended up.
pub(super) struct Weighing {
    /// How far its centres of gravity are from legal.
    pub violation: f64,
    pub off_target: Point,
    /// Whether it had to leave the side walls.
    pub is_tilted: bool,
}

/// A part of a body's weight, with its moment about the body's corner.
#[derive(Clone, Copy)]
struct Part {
    body: usize,
    leg: usize,
    mass: Mass,
}

#[derive(Default)]
pub(super) struct Scales {
    tilt: Tilt,
    /// What leaves last comes first, so the cargo of each leg is a prefix.
    parts: Vec<Part>,
    /// The length of that prefix for each leg. The last is the whole load.
    legs: Vec<usize>,
    pushed_in: Vec<Body>,
}

/// What may move across the bin.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sideways {
    Nothing,
    /// Only as the limits demand.
    ForLimits,
    ForBalance,
}

impl Scales {
    pub(super) fn weigh(
        &mut self,
        cargo: &Cargo,
        room: &Room,
        order: &Order,
        skyline: &mut Skyline,
        sideways: Sideways,
    ) -> Weighing {
        self.collect(cargo, room, order, skyline.fittings);
        let (fittings, bodies) = (skyline.fittings, &mut skyline.bodies);
        let has_region = room.limits.limits_cg_across();
        let moves_across = sideways == Sideways::ForBalance || (has_region && sideways == Sideways::ForLimits);
        if room.limits.limits_cg() {
            self.pushed_in.clone_from(bodies);
        }
        let (mut end, mut aim) = (rear_of(bodies, room), None);
        for attempt in 0.. {
            let (target, tare) = room.target_and_tare(end);
            let is_tilted = moves_across
                && self.tilt_across(cargo, room, (bodies, fittings), tare, aim.unwrap_or(target.y), aim.is_some());
            self.tilt_along(cargo, room, (bodies, fittings), tare, target.x);
            end = rear_of(bodies, room);
            let (target, tare) = room.target_and_tare(end);
            let gross = |leg: usize| self.mass(room, bodies, leg) + tare;
            let cg = gross(self.parts.len()).cg().unwrap_or(target);
            let limited = self.legs.iter().filter(|_| room.limits.limits_cg());
            let violations = limited.map(|&leg| (room.limits.violation(gross(leg), target).min(room.size.x), leg));
            let (violation, leg) = violations.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
            let may_gain = (has_region && moves_across) || (room.bin.is_open() && tare.weight > 0.0);
            if violation <= room.slack || !may_gain || attempt == PROJECTIONS {
                let violation = if violation <= room.slack { 0.0 } else { violation };
                return Weighing { violation, off_target: cg - target, is_tilted };
            }
            let worst = gross(leg).cg().unwrap_or(target);
            let legal = room.limits.nearest_legal(worst, gross(leg).weight).unwrap_or(worst);
            // Going a little too far reaches a slanted edge in a few steps, which the nearest point only approaches.
            aim = Some(cg.y + 1.5 * (legal.y - worst.y));
            bodies.clone_from(&self.pushed_in);
        }
        unreachable!("the last attempt returns")
    }

    fn collect(&mut self, cargo: &Cargo, room: &Room, order: &Order, fittings: usize) {
        self.parts.clear();
        for (body, (placed, pin)) in (room.zones.len()..fittings).zip(&room.pins) {
            let mass = Mass::at(pin.weight, placed.cg(cargo.job) - room.origin - pin.at);
            self.parts.push(Part { body, leg: pin.legs.0, mass });
        }
        for (body, slot) in (fittings..).zip(&order.slots) {
            self.parts.extend(slot.pose().masses.iter().map(|&(leg, mass)| Part { body, leg, mass }));
        }
        self.legs.clear();
        if cargo.limits.legs() > 1 && room.limits.limits_cg() {
            self.parts.sort_by_key(|part| std::cmp::Reverse(part.leg));
            self.legs.extend((1..self.parts.len()).filter(|&next| self.parts[next].leg != self.parts[next - 1].leg));
        }
        self.legs.push(self.parts.len());
    }

    /// That of the first `parts`, in the bin's coordinates.
    fn mass(&self, room: &Room, bodies: &[Body], parts: usize) -> Mass {
        self.parts[..parts]
            .iter()
            .map(|part| {
                part.mass + Mass { weight: 0.0, moment: (room.origin + bodies[part.body].at) * part.mass.weight }
            })
            .sum()
    }

    fn slide_for(&self, parts: usize, moment: f64) -> f64 {
        self.tilt.slide_for(self.parts[..parts].iter().map(|part| (part.body, part.mass.weight)), moment)
    }

    /// Says whether anything had to move.
    fn tilt_across(
        &mut self,
        cargo: &Cargo,
        room: &Room,
        (bodies, fittings): (&mut [Body], usize),
        tare: Mass,
        aim: f64,
        is_needed: bool,
    ) -> bool {
        let all = self.parts.len();
        let gross = self.mass(room, bodies, all) + tare;
        let comfort = room.bin.tolerance.unwrap_or(f64::INFINITY).min(COMFORT_ACROSS * room.size.y);
        if gross.cg().is_none_or(|cg| room.bin.stows_forward() && !is_needed && (cg.y - aim).abs() <= comfort) {
            return false;
        }
        // Closing up to the left first leaves the spare width in one place.
        self.tilt.measure(cargo, room, (bodies, fittings), Axis::Across, -1.0);
        self.tilt.apply(bodies, Axis::Across, -1.0, f64::INFINITY);
        self.tilt.measure(cargo, room, (bodies, fittings), Axis::Across, 1.0);
        let gross = self.mass(room, bodies, all) + tare;
        self.tilt.apply(bodies, Axis::Across, 1.0, self.slide_for(all, aim * gross.weight - gross.moment.y));
        true
    }

    fn tilt_along(
        &mut self,
        cargo: &Cargo,
        room: &Room,
        (bodies, fittings): (&mut [Body], usize),
        tare: Mass,
        target: f64,
    ) {
        if room.bin.stows_forward() && !room.limits.limits_cg() {
            return;
        }
        let mut slide = f64::INFINITY;
        if fittings == 0 {
            self.tilt.rigid(bodies, room, Axis::Along, 1.0);
            slide = self.slide_along(room, bodies, tare, target);
        }
        // Beyond the play of the whole, single boxes go on into their own. A spread load must stay as it is.
        if slide.is_infinite() && (room.limits.window.is_none() || fittings > 0) {
            self.tilt.measure(cargo, room, (bodies, fittings), Axis::Along, 1.0);
            slide = self.slide_along(room, bodies, tare, target);
        }
        self.tilt.apply(bodies, Axis::Along, 1.0, slide);
    }

    /// The slide that suits every leg and the way of stowing; where none does, one between those that they ask for.
    fn slide_along(&self, room: &Room, bodies: &[Body], tare: Mass, target: f64) -> f64 {
        let (mut least, mut most) = (0.0_f64, f64::INFINITY);
        for &leg in self.legs.iter().filter(|_| room.limits.limits_cg()) {
            let gross = self.mass(room, bodies, leg) + tare;
            let Some(cg) = gross.cg() else { continue };
            let (mut low, mut high) = room.limits.range(gross.weight);
            if room.limits.limits_cg_across() {
                let wanted = if room.bin.stows_forward() { cg.x } else { target };
                let away = |(front, back): &(f64, f64)| (front - wanted).max(wanted - back);
                let nearest = room.limits.nearest_in_region(Point::new(wanted, cg.y)).x;
                let (front, back) = room
                    .limits
                    .region_along(cg.y)
                    .min_by(|a, b| away(a).total_cmp(&away(b)))
                    .unwrap_or((nearest, nearest));
                (low, high) = (low.max(front), high.min(back));
            }
            let slide_to = |x: f64| self.slide_for(leg, (x - cg.x) * gross.weight);
            least = if low > cg.x + room.slack { least.max(slide_to(low)) } else { least };
            most = most.min(if high < cg.x { 0.0 } else { slide_to(high) });
        }
        if least > most {
            return if least.is_finite() { (least + most) / 2.0 } else { most };
        }
        let gross = self.mass(room, bodies, self.parts.len()) + tare;
        let wanted = match (room.bin.stows_forward(), gross.weight > tare.weight) {
            (true, _) => 0.0,
            (false, true) => self.slide_for(self.parts.len(), target * gross.weight - gross.moment.x),
            (false, false) => self.tilt.play.iter().copied().fold(f64::INFINITY, f64::min) / 2.0,
        };
        wanted.clamp(least, most)
    }
}

/// Where the cargo ends.
pub(super) fn rear_of(bodies: &[Body], room: &Room) -> f64 {
    bodies[room.zones.len()..].iter().map(|body| body.end().x).fold(0.0, f64::max)
}
