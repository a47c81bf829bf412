//! A layout in the form that is quick to change.

use std::rc::Rc;

use crate::cargo::Cargo;
use crate::layout::{Across, Layout, Spot};
use crate::stack::{Pose, Stack};

#[derive(Clone)]
pub(super) struct Slot {
    pub stack: Rc<Stack>,
    pub pose: usize,
    pub across: Across,
}

impl Slot {
    pub(super) fn pose(&self) -> &Pose {
        &self.stack.poses[self.pose]
    }

    /// Another stack in this one's place, turned as nearly alike as the bin allows.
    pub(super) fn with(&self, cargo: &Cargo, bin: Option<usize>, stack: Rc<Stack>) -> Self {
        let pose = bin.map_or(0, |bin| stack.pose_like(cargo, bin, self.pose().size, self.pose().angle));
        Self { stack, pose, across: self.across }
    }

    pub(super) fn to_spot(&self) -> Spot {
        let pose = self.pose();
        Spot { angle: pose.angle, size: pose.size, across: self.across, ..Spot::loose(self.stack.items.clone()) }
    }
}

#[derive(Clone, Default)]
pub(super) struct Order {
    /// `None` for the stacks that are in no bin.
    pub bin: Option<usize>,
    pub is_pinned: bool,
    pub cuts_corners: bool,
    /// The values of y between which stacks stay if they can, to bring their weight to one wall.
    pub lane: Option<(f64, f64)>,
    pub slots: Vec<Slot>,
}

impl Order {
    pub(super) fn of(cargo: &Cargo, layout: &Layout) -> Self {
        let slots = slots(cargo, Some(layout.bin), &layout.spots);
        Self {
            bin: Some(layout.bin),
            is_pinned: layout.is_pinned,
            cuts_corners: layout.cuts_corners,
            lane: None,
            slots,
        }
    }

    pub(super) fn of_loose(cargo: &Cargo, spots: &[Spot]) -> Self {
        Self { slots: slots(cargo, None, spots), ..Self::default() }
    }

    /// Like `clone_from`, but it keeps the list's memory.
    pub(super) fn copy(&mut self, other: &Self) {
        (self.bin, self.is_pinned, self.cuts_corners) = (other.bin, other.is_pinned, other.cuts_corners);
        self.lane = other.lane;
        self.slots.clone_from(&other.slots);
    }

    /// Whether the stack may be here at all.
    pub(super) fn admits(&self, cargo: &Cargo, stack: &Stack) -> bool {
        self.bin.is_none_or(|bin| {
            stack.suits(cargo, bin) && stack.items.iter().all(|&item| cargo.is_at_home(item, bin, self.is_pinned))
        })
    }

    /// The items as a stack that may be here, in an order that bears.
    pub(super) fn stack_of(&self, cargo: &Cargo, mut items: Vec<usize>) -> Option<Rc<Stack>> {
        let bears = self.bin.is_none_or(|bin| cargo.limits.order_stack(bin, &mut items));
        bears.then(|| Stack::new(cargo, items)).flatten().filter(|stack| self.admits(cargo, stack)).map(Rc::new)
    }
}

fn slots(cargo: &Cargo, bin: Option<usize>, spots: &[Spot]) -> Vec<Slot> {
    let mut slots = Vec::<Slot>::with_capacity(spots.len());
    for spot in spots {
        let again = slots.last().filter(|last| last.stack.items == spot.items).map(|last| vec![Rc::clone(&last.stack)]);
        for stack in again.unwrap_or_else(|| Stack::or_singles(cargo, &spot.items).into_iter().map(Rc::new).collect()) {
            let pose = bin.map_or(0, |bin| stack.pose_like(cargo, bin, spot.size, spot.angle));
            slots.push(Slot { stack, pose, across: spot.across });
        }
    }
    slots
}
