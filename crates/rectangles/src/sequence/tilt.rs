//! Moves the weight without loosening the load: as on a tilted floor, all boxes slide alike until each is stopped.

use evenkeel_geometry::Point;

use crate::cargo::Cargo;
use crate::room::{Body, Room};
use crate::tuning::MOST_BOXES_TILTED;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Axis {
    Along,
    Across,
}

impl Axis {
    pub(super) fn of(self, point: Point) -> f64 {
        if self == Self::Along { point.x } else { point.y }
    }

    pub(super) fn step(self, length: f64) -> Point {
        if self == Self::Along { Point::new(length, 0.0) } else { Point::new(0.0, length) }
    }
}

/// A box as seen in the direction of a slide.
#[derive(Clone, Copy)]
struct Seen {
    index: usize,
    near: f64,
    far: f64,
    sides: (f64, f64),
}

#[derive(Default)]
pub(super) struct Tilt {
    /// For each body, how far it can slide when all do.
    pub play: Vec<f64>,
    seen: Vec<Seen>,
}

impl Tilt {
    /// The play of the load as one rigid block, as if the room had no fittings.
    pub(super) fn rigid(&mut self, bodies: &[Body], room: &Room, axis: Axis, sign: f64) {
        let to_wall = |body: &Body| if sign > 0.0 { axis.of(room.size - body.end()) } else { axis.of(body.at) };
        self.play.clear();
        self.play.resize(bodies.len(), bodies.iter().map(to_wall).fold(f64::INFINITY, f64::min).max(0.0));
    }

    /// The play of each body towards the greater values of `axis` if `sign` is 1, or the lesser if it is -1.
    pub(super) fn measure(
        &mut self,
        cargo: &Cargo,
        room: &Room,
        (bodies, fittings): (&[Body], usize),
        axis: Axis,
        sign: f64,
    ) {
        self.rigid(bodies, room, axis, sign);
        if bodies.len() > MOST_BOXES_TILTED {
            self.play.iter_mut().filter(|_| fittings > 0).for_each(|play| *play = 0.0);
            return;
        }
        let other = if axis == Axis::Along { Axis::Across } else { Axis::Along };
        self.seen.clear();
        self.seen.extend(bodies.iter().enumerate().map(|(index, body)| {
            let (near, far) = if sign > 0.0 {
                (axis.of(body.at), axis.of(body.end()))
            } else {
                (-axis.of(body.end()), -axis.of(body.at))
            };
            Seen { index, near, far, sides: (other.of(body.at), other.of(body.end())) }
        }));
        self.seen.sort_unstable_by(|a, b| b.near.total_cmp(&a.near));
        let wall = if sign > 0.0 { axis.of(room.size) } else { 0.0 };
        let has_stops = cargo.limits.legs() > 1 && !room.limits.ways_out.is_empty();
        let is_plain = fittings == 0 && cargo.limits.groups() == 1;
        for (place, own) in self.seen.iter().enumerate() {
            let (body, mut play) = (&bodies[own.index], wall - own.far);
            for ahead in &self.seen[..place] {
                let (next, gap) = (&bodies[ahead.index], ahead.near - own.far);
                let beside = (ahead.sides.0 - own.sides.1).max(own.sides.0 - ahead.sides.1);
                let distance = if is_plain { cargo.job.clearance } else { cargo.distance(body, next) };
                if beside < distance - room.slack {
                    play = play.min((gap - distance).max(0.0) + self.play[ahead.index]);
                } else if has_stops && axis == Axis::Across && gap > -room.slack && next.group.is_some() {
                    // What leaves later must not slide into the way to the rear.
                    let (front, rear) = if own.sides.0 < ahead.sides.0 { (body, next) } else { (next, body) };
                    if rear.legs.1 > front.legs.0 {
                        play = play.min(gap.max(0.0) + self.play[ahead.index]);
                    }
                }
            }
            self.play[own.index] = if own.index < fittings { 0.0 } else { play.max(0.0) };
        }
    }

    /// The slide that adds `moment`, where each pair is a body and a weight that it holds.
    /// It is infinite if none adds so much, and negative if `moment` is.
    pub(super) fn slide_for(&self, weights: impl Iterator<Item = (usize, f64)> + Clone, moment: f64) -> f64 {
        let mut slide = 0.0;
        loop {
            let (mut stopped, mut sliding) = (0.0, 0.0);
            for (body, weight) in weights.clone() {
                if self.play[body] <= slide { stopped += weight * self.play[body] } else { sliding += weight }
            }
            if sliding == 0.0 {
                return if moment < 0.0 { f64::NEG_INFINITY } else { f64::INFINITY };
            }
            let next = (moment - stopped) / sliding;
            if next <= slide {
                return if moment < 0.0 { next } else { slide };
            }
            slide = next;
        }
    }

    pub(super) fn apply(&self, bodies: &mut [Body], axis: Axis, sign: f64, slide: f64) {
        bodies.iter_mut().zip(&self.play).for_each(|(body, play)| body.at += axis.step(sign * slide.clamp(0.0, *play)));
    }
}
