//! Changes within one bin. Each says whether it changed anything.

use std::rc::Rc;

use super::assess::Assessor;
use super::order::{Order, Slot};
use crate::cargo::Cargo;
use crate::layout::Across;
use crate::random::Random;
use crate::tuning::annealing::LANE_CHANGES;

pub(super) struct Mover<'a> {
    pub cargo: &'a Cargo<'a>,
    pub random: &'a mut Random,
    /// Whether a bin is too full, so that it may cut corners.
    pub is_pressed: bool,
}

impl Mover<'_> {
    pub(super) fn change(&mut self, order: &mut Order, assessor: &mut Assessor) -> bool {
        let (Some(bin), count) = (order.bin, order.slots.len()) else { return false };
        if count == 0 {
            return false;
        }
        let first = self.random.below(count);
        if self.cargo.rooms[bin].limits.limits_cg_across() && self.random.chance(LANE_CHANGES) {
            return self.change_lane(order, bin, first);
        }
        let second = self.near(first, count);
        let (low, high) = (first.min(second), first.max(second));
        let stacks = self.cargo.limits.stack_class_of(order.slots[first].stack.items[0]).is_some();
        match self.random.below(if stacks { 130 } else { 100 }) {
            0..22 => self.swap(order, first, second),
            22..38 => {
                let slot = order.slots.remove(first);
                order.slots.insert(second, slot);
                (self.random.chance(0.3) && self.turn(order, second)) | (first != second)
            }
            38..52 => self.turn(order, first),
            52..62 => self.turn_alike(order, low, high),
            62..74 => self.steer(order, bin, first, assessor),
            74..79 => {
                let across = self.random.pick(&[Across::Left, Across::Right]);
                let end = if self.random.chance(0.3) { count } else { high + 1 };
                order.slots[low..end]
                    .iter_mut()
                    .fold(false, |any, slot| any | (std::mem::replace(&mut slot.across, across) != across))
            }
            79..88 => {
                order.slots[low..=high].rotate_left(self.random.below(high - low + 1));
                low < high
            }
            88..92 => {
                let (low, high) = if self.random.chance(0.2) { (0, count - 1) } else { (low, high) };
                order.slots[low..=high].reverse();
                low < high
            }
            92..96 => {
                let width = self.cargo.rooms[bin].size.y;
                order.slots[low..=high].iter_mut().for_each(|slot| mirror(slot, width));
                true
            }
            96..98 => self.sort_by_place(order, bin, assessor),
            98 => self.gather(order, first),
            99 => {
                let was = order.cuts_corners;
                order.cuts_corners = !was && self.is_pressed && self.cargo.job.clearance > 0.0;
                order.cuts_corners != was
            }
            _ => self.restack(order, first),
        }
    }

    /// Another index, most often a near one.
    pub(super) fn near(&mut self, index: usize, count: usize) -> usize {
        let reach = self.random.pick(&[2, 4, 8, count]);
        let low = index.saturating_sub(reach);
        low + self.random.below((index + reach + 1).min(count) - low)
    }

    fn swap(&mut self, order: &mut Order, first: usize, second: usize) -> bool {
        let (a, b) = (order.slots[first].clone(), order.slots[second].clone());
        let are_alike = a.stack.class == b.stack.class && a.stack.body.weight == b.stack.body.weight;
        if are_alike || self.random.chance(0.25) {
            (order.slots[first], order.slots[second]) =
                (Slot { across: a.across, ..b.clone() }, Slot { across: b.across, ..a.clone() });
            return !are_alike || a.pose != b.pose;
        }
        order.slots[first] = a.with(self.cargo, order.bin, Rc::clone(&b.stack));
        order.slots[second] = b.with(self.cargo, order.bin, a.stack);
        true
    }

    pub(super) fn turn(&mut self, order: &mut Order, index: usize) -> bool {
        let slot = &mut order.slots[index];
        let pose = (slot.pose + 1 + self.random.below(slot.stack.poses.len() - 1)) % slot.stack.poses.len();
        let turns = pose != slot.pose && order.bin.is_some_and(|bin| slot.stack.pose_suits(self.cargo, pose, bin));
        slot.pose = if turns { pose } else { slot.pose };
        turns
    }

    /// Turns one stack, and those after it to match, as a row or a block is turned.
    fn turn_alike(&mut self, order: &mut Order, low: usize, high: usize) -> bool {
        let turned = self.turn(order, low);
        let model = order.slots[low].clone();
        let step = self.random.pick(&[1, 1, 1, 2]);
        for index in (low..=high).step_by(step) {
            order.slots[index] = model.with(self.cargo, order.bin, Rc::clone(&order.slots[index].stack));
        }
        turned || low < high
    }

    /// Pushes a stack in by another rule, or along a wall, or along an earlier stack.
    fn steer(&mut self, order: &mut Order, bin: usize, index: usize, assessor: &mut Assessor) -> bool {
        let (room, width, kept) = (&self.cargo.rooms[bin], order.slots[index].pose().size.y, self.cargo.job.clearance);
        let across = match self.random.below(7) {
            0 | 1 => Across::Left,
            2 | 3 => Across::Right,
            4 => Across::At(self.random.pick(&[0.0, room.size.y - width])),
            _ => {
                let other = assessor.places(self.cargo, room, order)[self.near(index, order.slots.len())];
                Across::At(self.random.pick(&[
                    other.end().y + kept,
                    other.at.y - kept - width,
                    other.at.y,
                    other.end().y - width,
                ]))
            }
        };
        std::mem::replace(&mut order.slots[index].across, across) != across
    }

    /// Keeps the cargo to a few files of one stack's width along a wall, or gives it the whole floor again.
    fn change_lane(&mut self, order: &mut Order, bin: usize, index: usize) -> bool {
        let (whole, kept) = (self.cargo.rooms[bin].size.y, self.cargo.job.clearance);
        let files = self.random.pick(&[1.0, 1.0, 2.0, 2.0, 3.0, 4.0]);
        let width = files * (order.slots[index].pose().size.y + kept) - kept;
        let (across, lane) = self.random.pick(&[(Across::Left, (0.0, width)), (Across::Right, (whole - width, whole))]);
        let lane = (width < whole).then_some(lane);
        if lane.is_some() {
            order.slots.iter_mut().for_each(|slot| slot.across = across);
        }
        std::mem::replace(&mut order.lane, lane) != lane
    }

    /// Keeps every place, and lists the stacks from front to rear, so that neighbours in the bin are so in the order.
    fn sort_by_place(&mut self, order: &mut Order, bin: usize, assessor: &mut Assessor) -> bool {
        let places = assessor.places(self.cargo, &self.cargo.rooms[bin], order);
        let mut placed: Vec<_> = order.slots.drain(..).zip(places).collect();
        placed.sort_by(|a, b| a.1.at.x.total_cmp(&b.1.at.x).then(a.1.at.y.total_cmp(&b.1.at.y)));
        order.slots.extend(placed.into_iter().map(|(slot, body)| Slot { across: Across::At(body.at.y), ..slot }));
        true
    }

    /// Brings all that has one stack's footprint and stop to where it is.
    fn gather(&mut self, order: &mut Order, index: usize) -> bool {
        let kind = |slot: &Slot| self.cargo.limits.kind_of(slot.stack.items[0]);
        let wanted = kind(&order.slots[index]);
        order.slots[..index].sort_by_key(|slot| kind(slot) == wanted);
        order.slots[index..].sort_by_key(|slot| kind(slot) != wanted);
        true
    }

    /// Moves an item to another stack or to the floor, or trades two items between stacks.
    fn restack(&mut self, order: &mut Order, from: usize) -> bool {
        let mut rest = order.slots[from].stack.items.clone();
        let item = rest.remove(self.random.below(rest.len()));
        let onto = self.stack_for(order, item, Some(from)).filter(|_| self.random.chance(0.85));
        let mut joined = onto.map_or(Vec::new(), |onto| order.slots[onto].stack.items.clone());
        match self.random.below(5) {
            0 | 1 if onto.is_some() => {
                let traded = joined.remove(self.random.below(joined.len()));
                if self.cargo.limits.class_of(traded) == self.cargo.limits.class_of(item) {
                    return false;
                }
                rest.push(traded);
            }
            2 => joined.append(&mut rest),
            _ => (),
        }
        joined.push(item);
        let Some(joined) = order.stack_of(self.cargo, joined).filter(|_| onto.is_some() || !rest.is_empty()) else {
            return false;
        };
        let origin = order.slots[from].clone();
        match onto {
            Some(onto) => order.slots[onto] = order.slots[onto].with(self.cargo, order.bin, joined),
            None => order
                .slots
                .insert(from + 1, Slot { across: Across::Left, ..origin.with(self.cargo, order.bin, joined) }),
        }
        self.refill(order, from, rest)
    }

    /// Gives a slot other items, or removes it if there are none.
    pub(super) fn refill(&mut self, order: &mut Order, index: usize, items: Vec<usize>) -> bool {
        if items.is_empty() {
            order.slots.remove(index);
            return true;
        }
        let Some(stack) = order.stack_of(self.cargo, items) else { return false };
        order.slots[index] = order.slots[index].with(self.cargo, order.bin, stack);
        true
    }

    /// A slot whose stack is of the item's class of stack; most often one for the same stop.
    pub(super) fn stack_for(&mut self, order: &Order, item: usize, except: Option<usize>) -> Option<usize> {
        let (limits, count) = (self.cargo.limits, order.slots.len());
        let (class, start, any_stop) =
            (limits.stack_class_of(item)?, self.random.below(count), self.random.chance(0.25));
        let stride = if self.random.chance(0.5) { 1 } else { count.saturating_sub(1) };
        (0..count).map(|step| (start + step * stride) % count).find(|&index| {
            let lowest = order.slots[index].stack.items[0];
            let suits = any_stop || limits.leg_of(lowest) == limits.leg_of(item);
            Some(index) != except && suits && limits.stack_class_of(lowest) == Some(class)
        })
    }
}

fn mirror(slot: &mut Slot, width: f64) {
    slot.across = match slot.across {
        Across::Left => Across::Right,
        Across::Right => Across::Left,
        Across::At(y) => Across::At(width - y - slot.pose().size.y),
    };
}
