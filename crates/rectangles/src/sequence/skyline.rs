//! Pushes boxes in from the rear, one after another, until each meets something.

use evenkeel_geometry::Point;
use evenkeel_limits::{Stretch, Window};

use super::order::Order;
use crate::cargo::Cargo;
use crate::layout::Across;
use crate::room::{Body, Room};

/// From `y` to the next step, the cargo reaches back to `x`, clearance included.
#[derive(Clone, Copy)]
struct Step {
    y: f64,
    x: f64,
}

#[derive(Default)]
pub(super) struct Skyline {
    /// The room's fittings, then one for each slot.
    pub bodies: Vec<Body>,
    pub fittings: usize,
    /// The last one only marks the right wall.
    steps: Vec<Step>,
    /// The bodies whose distance from a new one the steps do not keep.
    special: Vec<usize>,
    stretches: Vec<Stretch>,
}

impl Skyline {
    pub(super) fn push_in(&mut self, cargo: &Cargo, room: &Room, order: &Order) {
        let kept = if order.cuts_corners { 0.0 } else { cargo.job.clearance };
        self.bodies.clear();
        self.bodies.extend(room.fittings(order.is_pinned));
        self.fittings = self.bodies.len();
        self.special.clear();
        self.special.extend(0..self.fittings);
        self.steps.clear();
        self.steps.extend([Step { y: 0.0, x: 0.0 }, Step { y: room.size.y + kept, x: f64::INFINITY }]);
        for slot in &order.slots {
            let mut body = Body { size: slot.pose().size, ..slot.stack.body };
            let is_special = order.cuts_corners || body.group != Some(0);
            let others = if is_special { self.special.len() } else { self.fittings };
            body.at = self.place(cargo, room, &body, (slot.across, order.lane), kept, others);
            if let Some(window) = room.limits.window {
                body.at.x = self.spread(window, &body);
                body.at.x = self.past(cargo, room, &body, body.at, others);
            }
            self.raise(body.at.y, body.end().y + kept, body.end().x + kept, room.slack);
            if is_special {
                self.special.push(self.bodies.len());
            }
            self.bodies.push(body);
        }
        debug_assert!(self.keeps_distances(cargo, room), "boxes that are pushed in keep their distances");
    }

    fn place(
        &self,
        cargo: &Cargo,
        room: &Room,
        body: &Body,
        (across, lane): (Across, Option<(f64, f64)>),
        kept: f64,
        others: usize,
    ) -> Point {
        let (width, last) = (body.size.y + kept, (room.size.y - body.size.y).max(0.0));
        let (first, last) =
            lane.map_or((0.0, last), |(left, right)| (left.min(last), (right - body.size.y).clamp(0.0, last)));
        let try_at = |y: f64| {
            let y = y.max(first).min(last);
            let at = Point::new(self.depth(y, y + width, room.slack), y);
            if others == 0 { at } else { Point::new(self.past(cargo, room, body, at, others), y) }
        };
        let mut best = Point::new(f64::INFINITY, 0.0);
        let mut offer = |least: f64, y: f64| {
            if least < best.x - room.slack {
                best = Some(try_at(y)).filter(|at| at.x < best.x - room.slack).unwrap_or(best);
            }
        };
        let beside = self.special[..others]
            .iter()
            .map(|&other| (&self.bodies[other], cargo.distance(body, &self.bodies[other])));
        match across {
            Across::At(y) => return try_at(y),
            Across::Left => {
                self.steps.iter().for_each(|step| offer(step.x, step.y));
                beside.for_each(|(other, distance)| offer(0.0, other.end().y + distance));
            }
            Across::Right => {
                self.steps.windows(2).rev().for_each(|pair| offer(pair[0].x, pair[1].y - width));
                beside.for_each(|(other, distance)| offer(0.0, other.at.y - distance - body.size.y));
            }
        }
        best
    }

    /// How far back the cargo reaches between two values of y.
    fn depth(&self, low: f64, high: f64, slack: f64) -> f64 {
        let mut depth = 0.0_f64;
        for pair in self.steps.windows(2).take_while(|pair| pair[0].y < high - slack) {
            if pair[1].y > low + slack && pair[0].x > depth {
                depth = pair[0].x;
            }
        }
        depth
    }

    /// The least x from `at` on at which the body keeps its distance from the first `others` special ones.
    fn past(&self, cargo: &Cargo, room: &Room, body: &Body, mut at: Point, others: usize) -> f64 {
        loop {
            let before = at.x;
            for other in self.special[..others].iter().map(|&other| &self.bodies[other]) {
                let (distance, beside) =
                    (cargo.distance(body, other), (other.at.y - at.y - body.size.y).max(at.y - other.end().y));
                if beside < distance - room.slack {
                    let ahead = (distance * distance - beside.max(0.0).powi(2)).max(0.0).sqrt();
                    if at.x < other.end().x + ahead - room.slack && at.x + body.size.x + ahead > other.at.x + room.slack
                    {
                        at.x = other.end().x + ahead;
                    }
                }
            }
            if at.x == before {
                return at.x;
            }
        }
    }

    /// An x from the body's own on at which the floor bears it, and before which it does not.
    fn spread(&mut self, window: Window, body: &Body) -> f64 {
        let stretch = |body: &Body, x: f64| Stretch { front: x, back: x + body.size.x, weight: body.weight };
        let near = self.bodies.iter().filter(|other| other.weight > 0.0 && other.end().x + window.length > body.at.x);
        self.stretches.clear();
        self.stretches.push(stretch(body, body.at.x));
        self.stretches.extend(near.map(|other| stretch(other, other.at.x)));
        let is_light = self.stretches.iter().map(|at| at.weight).sum::<f64>() <= window.most;
        let (mut low, mut high) =
            (body.at.x, self.stretches[1..].iter().map(|at| at.back + window.length).fold(body.at.x, f64::max));
        let mut bears = |x: f64| {
            self.stretches[0] = stretch(body, x);
            window.overload(&self.stretches) <= 1e-8 * window.most
        };
        if is_light || bears(low) {
            return low;
        }
        while high - low > 1e-6 * window.length {
            let middle = (low + high) / 2.0;
            *(if bears(middle) { &mut high } else { &mut low }) = middle;
        }
        high
    }

    fn raise(&mut self, low: f64, high: f64, x: f64, slack: f64) {
        let wall = self.steps.len() - 1;
        let first = self.steps[..wall].iter().position(|step| step.y >= low - slack).unwrap_or(wall);
        let after =
            self.steps[first..wall].iter().position(|step| step.y > high - slack).map_or(wall, |found| first + found);
        let rest =
            (after > 0 && self.steps[after].y > high + slack).then(|| Step { y: high, x: self.steps[after - 1].x });
        let joins_left = first > 0 && (self.steps[first - 1].x - x).abs() <= slack;
        let mut write = first;
        for step in [(!joins_left).then_some(Step { y: low, x }), rest].into_iter().flatten() {
            if write < after {
                self.steps[write] = step
            } else {
                self.steps.insert(write, step)
            }
            write += 1;
        }
        if write < after {
            self.steps.drain(write..after);
        }
    }

    /// The root mean square of how far back the cargo reaches, which falls as its rear gets straighter and tighter.
    pub(super) fn mean_depth(&self) -> f64 {
        let squares: f64 = self.steps.windows(2).map(|pair| (pair[1].y - pair[0].y) * pair[0].x * pair[0].x).sum();
        (squares / self.steps[self.steps.len() - 1].y).sqrt()
    }

    pub(super) fn stacks(&self) -> &[Body] {
        &self.bodies[self.fittings..]
    }

    /// The slow twin, for the last box and some of those before it.
    fn keeps_distances(&self, cargo: &Cargo, room: &Room) -> bool {
        self.stacks().last().is_none_or(|last| {
            self.bodies.iter().rev().skip(1).take(64).all(|other| {
                let (ahead, behind) = (other.at - last.end(), last.at - other.end());
                let (along, across) = (ahead.x.max(behind.x), ahead.y.max(behind.y));
                let apart =
                    if along > 0.0 && across > 0.0 { Point::new(along, across).length() } else { along.max(across) };
                apart >= cargo.distance(last, other) - 20.0 * room.slack
                    || !room.takes(last.size)
                    || !room.takes(other.size)
            })
        })
    }
}
