//! Which items can stand on each other, and how they are turned to do so. A stack is listed from the bottom up.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use evenkeel_geometry::Transform;
use evenkeel_model::{Placement, Rotations};

use crate::Limits;
use crate::limits::WITHIN;

impl Limits<'_> {
    /// Equal for items that may be in one stack. It is `None` for an item that stands alone.
    pub fn stack_class_of(&self, item: usize) -> Option<usize> {
        self.stack_classes[item].map(|(class, _)| class)
    }

    /// Whether a bin type can take these items as one stack, if they can be turned alike.
    pub fn bears(&self, bin: usize, stack: &[usize]) -> bool {
        let (limits, items) = (self.bin(bin), &self.job.items);
        let (mut height, mut weight) = (items[stack[0]].nesting, 0.0);
        for (tier, &index) in stack.iter().enumerate().rev() {
            let item = &items[index];
            let is_too_weak = item.max_load.is_some_and(|most| weight > most * WITHIN);
            if is_too_weak || item.max_tiers.is_some_and(|most| stack.len() > most) {
                return false;
            }
            if tier > 0 && !(limits.bin.height.is_some() && self.may_stand_on(index, &stack[..tier])) {
                return false;
            }
            height += item.height.map_or(0.0, |own| own) - item.nesting;
            weight += item.weight;
        }
        let pressure = weight / items[stack[0]].shape.area();
        [(height, limits.bin.height), (pressure, limits.bin.floor_load), (weight, Some(limits.payload))]
            .into_iter()
            .all(|(actual, most)| most.is_none_or(|most| actual <= most * WITHIN))
    }

    fn may_stand_on(&self, item: usize, below: &[usize]) -> bool {
        let (class, group, top) = (self.stack_class_of(item), self.group_of(item), below[below.len() - 1]);
        class.is_some()
            && class == self.stack_class_of(top)
            && self.leg_of(item) <= self.leg_of(top)
            && (group == 0 || below.iter().all(|&other| self.separation(group, self.group_of(other)) == 0.0))
    }

    /// Puts the items into an order in which the bin type bears them, the heaviest lowest where that is one, and says
    /// whether it found any.
    pub fn order_stack(&self, bin: usize, stack: &mut [usize]) -> bool {
        let items = &self.job.items;
        let strength = |item: usize| items[item].max_load.unwrap_or(f64::MAX) + items[item].weight;
        let orders: [&dyn Fn(usize) -> f64; 3] = [&|item| items[item].weight, &strength, &|item| -items[item].nesting];
        orders.into_iter().any(|lowness| {
            stack.sort_unstable_by(|&a, &b| {
                let by_leg = self.leg_of(b).cmp(&self.leg_of(a));
                by_leg
                    .then(lowness(b).total_cmp(&lowness(a)))
                    .then(items[b].weight.total_cmp(&items[a].weight))
                    .then(a.cmp(&b))
            });
            self.bears(bin, stack)
        })
    }

    /// Where `item` is when it stands in the stack on `base`, if it may be turned to match.
    pub fn place_on(&self, base: Placement, item: usize) -> Option<Placement> {
        let ((_, below), (_, own)) = (self.stack_classes[base.item]?, self.stack_classes[item]?);
        let (entry, matching) = (&self.job.items[item], base.rotation - below.to_standard + own.to_standard);
        let is_off_by = |angle: f64, step: f64| {
            step == 0.0 || ((angle - matching + step / 2.0).rem_euclid(step) - step / 2.0).abs() < 1e-9
        };
        let rotation = match &entry.rotations {
            Rotations::Any => matching.rem_euclid(360.0),
            Rotations::Listed(angles) => [360.0, own.symmetry]
                .into_iter()
                .find_map(|step| angles.iter().copied().find(|&angle| is_off_by(angle, step)))?,
        };
        let centre = base.transform().apply(self.job.items[base.item].shape.centroid());
        Some(Placement { item, at: centre - Transform::rotation(rotation).apply(entry.shape.centroid()), rotation })
    }

    /// Whether some angle suits every item of the stack.
    pub fn turns_alike(&self, stack: &[usize]) -> bool {
        let listed = stack.iter().find_map(|&item| match &self.job.items[item].rotations {
            Rotations::Listed(angles) => Some((item, angles)),
            Rotations::Any => None,
        });
        let Some((item, angles)) = listed.filter(|_| stack.len() > 1) else { return true };
        let suits = |base: Placement| stack.iter().all(|&other| self.place_on(base, other).is_some());
        angles.iter().any(|&rotation| suits(Placement { item, at: Default::default(), rotation }))
    }

    /// Stacks `copies[i]` copies of each item `i` as high as the bin type allows, the tallest first, and gives each
    /// stack with how many there are of it. The items of one stack share their stop, group, party and priority.
    pub fn build_stacks(&self, bin: usize, copies: &[usize]) -> Vec<(Vec<usize>, usize)> {
        let (items, mut stacks, mut families) = (&self.job.items, Vec::new(), BTreeMap::<_, Vec<usize>>::new());
        for item in (0..items.len()).filter(|&item| copies[item] > 0) {
            match self.stack_class_of(item).filter(|_| items[item].fixed.is_none()) {
                Some(class) => families.entry((class, self.family_of(item))).or_default().push(item),
                None => stacks.push((vec![item], copies[item])),
            }
        }
        let mut left = copies.to_vec();
        for mut family in families.into_values() {
            family.sort_by_key(|&item| {
                Reverse([items[item].height.unwrap_or(0.0), items[item].weight].map(f64::to_bits))
            });
            let mut family = std::collections::VecDeque::from(family);
            while !family.is_empty() {
                let stack = self.tallest_stack(bin, &family, &left);
                let uses = |item: usize| stack.iter().filter(|&&other| other == item).count();
                let count = stack.iter().map(|&item| left[item] / uses(item)).min().unwrap_or(1);
                stack.iter().for_each(|&item| left[item] -= count);
                family.retain(|&item| left[item] > 0);
                stacks.push((stack, count));
            }
        }
        stacks
    }

    /// What the items of a stack must share for it to be treated as one item.
    pub(crate) fn family_of(&self, item: usize) -> (usize, usize, Option<usize>, usize) {
        (self.leg_of(item), self.group_of(item), self.party_of(item), self.priority_of(item))
    }

    fn tallest_stack(&self, bin: usize, family: &std::collections::VecDeque<usize>, left: &[usize]) -> Vec<usize> {
        /// In a longer list, only evenly spread items are tried.
        const MOST_TRIED: usize = 256;
        let window = self.bin(bin).window;
        let shortest = self.job.items[family[0]].shape.bounds().size();
        let spreads = |stack: &[usize]| {
            let weight = stack.iter().map(|&item| self.job.items[item].weight).sum();
            window.is_none_or(|window| window.shortest_for(weight) <= shortest.x.min(shortest.y))
        };
        let mut stack = vec![family[0]];
        for &item in family.iter().step_by(family.len() / MOST_TRIED + 1) {
            for _ in usize::from(item == family[0])..left[item] {
                let mut taller = [stack.as_slice(), &[item]].concat();
                if !(self.order_stack(bin, &mut taller) && self.turns_alike(&taller) && spreads(&taller)) {
                    break;
                }
                stack = taller;
            }
        }
        stack
    }
}
