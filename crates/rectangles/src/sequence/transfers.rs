//! Changes between two bins, or between a bin and the loose stacks. Each says whether it could be made.

use std::rc::Rc;

use super::moves::Mover;
use super::order::{Order, Slot};
use crate::layout::Across;

impl Mover<'_> {
    pub(super) fn trade(&mut self, from: &mut Order, to: &mut Order) -> bool {
        if from.slots.is_empty() {
            return false;
        }
        let (first, second) = (self.random.below(from.slots.len()), self.random.below(to.slots.len()));
        let limits = self.cargo.limits;
        let is_free = |slot: &Slot| slot.stack.items.iter().all(|&item| limits.party_of(item).is_none());
        let choice = self.random.below(if to.slots.is_empty() { 3 } else { 10 });
        if (3..7).contains(&choice) && is_free(&from.slots[first]) && is_free(&to.slots[second]) {
            return match self.random.chance(0.5) && limits.stack_class_of(from.slots[first].stack.items[0]).is_some() {
                true => self.trade_items(from, first, to),
                false => self.trade_places(from, first, to, second),
            };
        }
        let Some(going) = self.take(from, first) else { return false };
        let mut coming = Vec::new();
        for _ in 0..[0, 1, 2][usize::from(choice >= 3) + usize::from(choice >= 8)].min(to.slots.len()) {
            let index = self.random.below(to.slots.len());
            let Some(taken) = to.slots.get(index).is_some().then(|| self.take(to, index)).flatten() else {
                return false;
            };
            coming.extend(taken);
        }
        going.into_iter().all(|slot| self.put(to, slot, second))
            && coming.into_iter().all(|slot| self.put(from, slot, first))
    }

    fn trade_places(&mut self, from: &mut Order, first: usize, to: &mut Order, second: usize) -> bool {
        let (a, b) = (Rc::clone(&from.slots[first].stack), Rc::clone(&to.slots[second].stack));
        if (a.class == b.class && a.body.weight == b.body.weight)
            || !to.admits(self.cargo, &a)
            || !from.admits(self.cargo, &b)
        {
            return false;
        }
        from.slots[first] = from.slots[first].with(self.cargo, from.bin, b);
        to.slots[second] = to.slots[second].with(self.cargo, to.bin, a);
        true
    }

    fn trade_items(&mut self, from: &mut Order, first: usize, to: &mut Order) -> bool {
        let mut ours = from.slots[first].stack.items.clone();
        let going = self.random.below(ours.len());
        let Some(second) = self.stack_for(to, ours[going], None) else { return false };
        let mut theirs = to.slots[second].stack.items.clone();
        let (coming, limits) = (self.random.below(theirs.len()), self.cargo.limits);
        if limits.party_of(theirs[coming]).is_some() || limits.class_of(ours[going]) == limits.class_of(theirs[coming])
        {
            return false;
        }
        std::mem::swap(&mut ours[going], &mut theirs[coming]);
        self.refill(from, first, ours) && self.refill(to, second, theirs)
    }

    /// Takes out a stack or one of its items, and all that must travel with that.
    fn take(&mut self, order: &mut Order, index: usize) -> Option<Vec<Slot>> {
        let (limits, slot) = (self.cargo.limits, order.slots[index].clone());
        let tier = self.random.below(slot.stack.items.len());
        let party = limits.party_of(slot.stack.items[tier]);
        let is_whole = slot.stack.items.iter().all(|&item| limits.party_of(item).is_none()) && self.random.chance(0.6);
        let mut taken = Vec::new();
        for at in if party.is_some() { 0..order.slots.len() } else { index..index + 1 }.rev() {
            let slot = order.slots[at].clone();
            let goes = |&(own, item): &(usize, usize)| {
                if party.is_some() { limits.party_of(item) == party } else { is_whole || own == tier }
            };
            let (going, staying): (Vec<_>, Vec<_>) = slot.stack.items.iter().copied().enumerate().partition(goes);
            let [going, staying] =
                [going, staying].map(|list| list.into_iter().map(|(_, item)| item).collect::<Vec<_>>());
            if staying.is_empty() {
                taken.push(order.slots.remove(at));
            } else if !going.is_empty() {
                taken.push(slot.with(self.cargo, order.bin, order.stack_of(self.cargo, going)?));
                self.refill(order, at, staying).then_some(())?;
            }
        }
        Some(taken)
    }

    /// Puts a stack on another, or else among those for its stop, and near `index` if that is among them.
    fn put(&mut self, order: &mut Order, slot: Slot, index: usize) -> bool {
        for _ in 0..if order.bin.is_some() && self.random.chance(0.8) { 3 } else { 0 } {
            let Some(onto) = self.stack_for(order, slot.stack.items[0], None) else { break };
            if self.refill(order, onto, [order.slots[onto].stack.items.as_slice(), &slot.stack.items].concat()) {
                return true;
            }
        }
        if !order.admits(self.cargo, &slot.stack) {
            return false;
        }
        let leg = slot.stack.body.legs.1;
        let first = order.slots.iter().position(|other| other.stack.body.legs.1 <= leg).unwrap_or(order.slots.len());
        let last =
            order.slots.iter().rposition(|other| other.stack.body.legs.1 >= leg).map_or(0, |last| last + 1).max(first);
        let index = if self.random.chance(0.3) { last } else { index.clamp(first, last) };
        let across = self.random.pick(&[Across::Left, Across::Right]);
        order.slots.insert(index, Slot { across, ..slot.with(self.cargo, order.bin, Rc::clone(&slot.stack)) });
        if self.random.chance(0.4) {
            self.turn(order, index);
        }
        true
    }
}
