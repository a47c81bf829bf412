//! Turns an order into places, and says how good they are.

use evenkeel_limits::Stretch;

use super::doors;
use super::order::Order;
use super::skyline::Skyline;
use super::weigh::{Scales, Sideways, rear_of};
use crate::cargo::Cargo;
use crate::layout::{Across, Layout, Quality, Spot};
use crate::room::{Body, Room};
use crate::tuning::prices::{
    BLOCKED, CG_VIOLATION, CONFLICT, ETA_ACROSS, ETA_ALONG, FULLNESS, HOLES, OFF_THE_WALL, UNTIDY,
};

/// What a quality costs the annealing.
#[derive(Clone, Copy)]
pub(super) struct Prices {
    pub violation: f64,
    /// With 0, nothing is balanced but for the limits.
    pub excess: f64,
    pub extent: f64,
    pub blemish: f64,
}

impl Prices {
    const ALL: Self = Self { violation: 1.0, excess: 1.0, extent: 1.0, blemish: 1.0 };

    pub(super) fn of(&self, quality: &Quality) -> f64 {
        self.violation * quality.violation
            + self.excess * quality.excess
            + self.extent * quality.extent
            + self.blemish * quality.blemish
    }
}

#[derive(Default)]
pub(super) struct Assessor {
    skyline: Skyline,
    scales: Scales,
    /// The boxes placed so far.
    pub work: usize,
}

/// `layout` with its places and its quality worked out.
pub(crate) fn assessed(cargo: &Cargo, layout: &Layout) -> Layout {
    Assessor::default().layout(cargo, &Order::of(cargo, layout))
}

impl Assessor {
    /// It is `None` as soon as the cost is sure to be over `ceiling`.
    pub(super) fn assess(&mut self, cargo: &Cargo, order: &Order, prices: &Prices, ceiling: f64) -> Option<Quality> {
        let sideways = if prices.excess > 0.0 { Sideways::ForBalance } else { Sideways::ForLimits };
        self.assess_moving(cargo, order, prices, ceiling, sideways)
    }

    fn assess_moving(
        &mut self,
        cargo: &Cargo,
        order: &Order,
        prices: &Prices,
        ceiling: f64,
        sideways: Sideways,
    ) -> Option<Quality> {
        let (room, count) = (&cargo.rooms[order.bin?], order.slots.len());
        self.work += 2 + count / 8;
        if count == 0 && !order.is_pinned {
            return Some(Quality::default());
        }
        let mut quality = Quality { violation: capacity_violation(cargo, room, order), ..Quality::default() };
        if prices.of(&quality) > ceiling {
            return None;
        }
        self.work += count / 2 + count * count / 256;
        self.skyline.push_in(cargo, room, order);
        let stacks = self.skyline.stacks();
        let beyond = |body: &Body| match body.end().x - room.size.x {
            over if over > room.slack => {
                over * (0.5 * body.size.y / room.size.y + 0.5 / (1.0 + room.size.y / cargo.unit)) + 0.01 * cargo.unit
            }
            _ => 0.0,
        };
        quality.violation += stacks.iter().map(beyond).sum::<f64>();
        quality.extent = extent(room, &self.skyline.bodies, self.skyline.fittings == 0);
        let area: f64 = stacks.iter().map(|body| cargo.grown(body.size)).map(|size| size.x * size.y).sum();
        quality.blemish = HOLES * (self.skyline.mean_depth() - area / cargo.grown(room.size).y);
        quality.blemish += FULLNESS * quality.extent * (1.0 - quality.extent / room.size.x).max(0.0);
        if prices.excess > 0.0 {
            quality.blemish += UNTIDY * cargo.unit * untidiness(cargo, room, order, stacks);
        }
        if prices.of(&quality) > ceiling {
            return None;
        }
        if prices.excess > 0.0 || room.limits.limits_cg() {
            self.weigh(cargo, room, order, sideways, &mut quality);
        }
        if cargo.limits.legs() > 1 && !(goes_by_the_rear(room, order)) {
            self.work += count * count / 64;
            quality.violation +=
                BLOCKED * cargo.unit * doors::blocked(room, &self.skyline.bodies, self.skyline.fittings) as f64;
        }
        (prices.of(&quality) <= ceiling).then_some(quality)
    }

    fn weigh(&mut self, cargo: &Cargo, room: &Room, order: &Order, sideways: Sideways, quality: &mut Quality) {
        let (count, pushed_to) = (order.slots.len(), rear_of(&self.skyline.bodies, room));
        let weighing = self.scales.weigh(cargo, room, order, &mut self.skyline, sideways);
        self.work += count / 2 + if weighing.is_tilted { count + count * count / 32 } else { 0 };
        let (bodies, off) = (&self.skyline.bodies, weighing.off_target);
        let walls = room.walls(rear_of(bodies, room));
        quality.violation += CG_VIOLATION * weighing.violation;
        quality.excess = Some(room.bin.excess(walls, off) * walls.diagonal() / 2.0)
            .filter(|&over| over > room.slack / 1e3)
            .unwrap_or(0.0);
        quality.extent = extent(room, bodies, true);
        quality.blemish += ETA_ACROSS * off.y.abs() + ETA_ALONG * off.x.abs();
        if room.bin.stows_forward() {
            quality.blemish += OFF_THE_WALL * (rear_of(bodies, room) - pushed_to);
            quality.blemish += if weighing.is_tilted { 3.0 * UNTIDY * cargo.unit } else { 0.0 };
        }
        if let Some(window) = room.limits.window.filter(|_| self.skyline.fittings > 0) {
            let stretch = |body: &Body| Stretch { front: body.at.x, back: body.end().x, weight: body.weight };
            let over = window.overload(&bodies.iter().map(stretch).collect::<Vec<_>>()) / window.most;
            quality.violation += if over > 1e-8 { over * cargo.unit } else { 0.0 };
        }
    }

    /// The layout that `order` gives. Boxes that lost their hold in sliding across are pushed in again.
    pub(super) fn layout(&mut self, cargo: &Cargo, order: &Order) -> Layout {
        if let Some(bin) = order.bin.filter(|_| order.lane.is_some()) {
            let mut steered = Order { lane: None, ..order.clone() };
            let places = self.places(cargo, &cargo.rooms[bin], order);
            steered.slots.iter_mut().zip(places).for_each(|(slot, body)| slot.across = Across::At(body.at.y));
            return self.layout(cargo, &steered);
        }
        let mut layout = self.read(cargo, order, Sideways::ForBalance);
        let mut again = order.clone();
        let mut places: Vec<_> = again.slots.drain(..).zip(self.skyline.stacks()).collect();
        places.iter_mut().for_each(|(slot, body)| slot.across = Across::At(body.at.y));
        places.sort_by(|a, b| a.1.at.x.total_cmp(&b.1.at.x));
        again.slots.extend(places.into_iter().map(|(slot, _)| slot));
        let tight = self.read(cargo, &again, Sideways::Nothing);
        let [before, after] = [layout.quality, tight.quality];
        let slack = 10.0 * cargo.rooms[layout.bin].slack;
        let moved = |spots: &[Spot]| spots.iter().map(|spot| spot.at.x).sum::<f64>();
        let is_no_worse = after.violation <= before.violation
            && after.excess <= before.excess + slack / 1e3
            && after.extent <= before.extent + slack;
        if is_no_worse && (moved(&tight.spots) - moved(&layout.spots)).abs() > slack {
            layout = Layout { quality: Quality { blemish: before.blemish, ..after }, ..tight };
        }
        layout
    }

    fn read(&mut self, cargo: &Cargo, order: &Order, sideways: Sideways) -> Layout {
        let quality = self.assess_moving(cargo, order, &Prices::ALL, f64::INFINITY, sideways);
        let quality = quality.unwrap_or(Quality { violation: f64::MAX, ..Quality::default() });
        let spots =
            order.slots.iter().zip(self.skyline.stacks()).map(|(slot, body)| Spot { at: body.at, ..slot.to_spot() });
        Layout {
            cuts_corners: order.cuts_corners,
            quality,
            ..Layout::new(order.bin.unwrap_or(0), order.is_pinned, spots.collect())
        }
    }

    /// Where each stack of `order` is pushed to.
    pub(super) fn places(&mut self, cargo: &Cargo, room: &Room, order: &Order) -> &[Body] {
        self.work += order.slots.len();
        self.skyline.push_in(cargo, room, order);
        self.skyline.stacks()
    }
}

/// Until a load around its target `is_final`, its span may still close up.
fn extent(room: &Room, bodies: &[Body], is_final: bool) -> f64 {
    let front = bodies[room.zones.len()..].iter().map(|body| body.at.x).fold(f64::INFINITY, f64::min);
    match room.bin.stows_forward() {
        true => rear_of(bodies, room) + room.bin.margin,
        false if is_final => rear_of(bodies, room) - front,
        false => 0.0,
    }
}

/// For too much weight, for items that may not share the bin, and for stacks that it cannot take.
fn capacity_violation(cargo: &Cargo, room: &Room, order: &Order) -> f64 {
    let bodies = || room.fittings(order.is_pinned).chain(order.slots.iter().map(|slot| slot.stack.body));
    let over = bodies().map(|body| body.weight).sum::<f64>() - room.limits.payload * (1.0 + 1e-8);
    let mut violation = if over > 0.0 { cargo.unit * (0.02 + over / cargo.unit_weight) } else { 0.0 };
    for (index, slot) in order.slots.iter().enumerate() {
        if cargo.limits.has_conflicts(slot.stack.items[0]) {
            let earlier = room.fittings(order.is_pinned).chain(order.slots[..index].iter().map(|slot| slot.stack.body));
            violation += CONFLICT
                * cargo.unit
                * earlier.filter(|other| cargo.are_in_conflict(other.group, slot.stack.body.group)).count() as f64;
        }
        if !order.bin.is_some_and(|bin| slot.stack.pose_suits(cargo, slot.pose, bin)) {
            violation += 2.0 * cargo.unit;
        }
    }
    violation
}

/// What is pushed in by stop can leave the way it came.
fn goes_by_the_rear(room: &Room, order: &Order) -> bool {
    let by_stop = order.slots.windows(2).all(|pair| pair[0].stack.body.legs.0 >= pair[1].stack.body.legs.1);
    room.limits.ways_out.is_empty()
        || (by_stop && !order.is_pinned && room.limits.ways_out.iter().any(|way| way.x > 0.0))
}

/// Counts what a loader would not do: rows and files out of line, and unlike things or stops in turn.
fn untidiness(cargo: &Cargo, room: &Room, order: &Order, stacks: &[Body]) -> f64 {
    let same = |a: f64, b: f64| (a - b).abs() <= 10.0 * room.slack;
    let look_back = (2.0 * room.size.y / cargo.unit) as usize + 2;
    let mut count = if order.cuts_corners { 10.0 } else { 0.0 };
    for (index, body) in stacks.iter().enumerate().skip(1) {
        let (mut in_row, mut in_file, mut has_like) = (false, same(body.at.x, 0.0), false);
        let kept = cargo.job.clearance;
        for (it, other) in stacks.iter().zip(&order.slots).take(index).skip(index.saturating_sub(look_back)) {
            let is_beside = same(it.end().y + kept, body.at.y) || same(body.end().y + kept, it.at.y);
            let row = is_beside && same(it.at.x, body.at.x) && same(it.size.x, body.size.x);
            let file = same(it.end().x + kept, body.at.x) && same(it.at.y, body.at.y) && same(it.size.y, body.size.y);
            (in_row, in_file) = (in_row || row, in_file || file);
            has_like |= (row || file) && other.stack.class == order.slots[index].stack.class;
        }
        let (before, own) = (&order.slots[index - 1], &order.slots[index]);
        let is_turned = before.stack.class == own.stack.class && before.pose != own.pose;
        let faults = [
            (!in_row, 1.0),
            (!in_file, 0.7),
            (!has_like, 0.5),
            (is_turned, 0.3),
            (stacks[index - 1].legs.0 < body.legs.1, 2.0),
        ];
        count += faults.into_iter().filter(|fault| fault.0).map(|fault| fault.1).sum::<f64>();
    }
    count
}
