//! What is moved as one: a stack, or all the stacks of a party.

use rustc_hash::FxHashMap;

use crate::cargo::Cargo;
use crate::stack::Stack;

#[derive(Clone)]
pub(crate) struct Lot {
    pub stacks: Vec<Stack>,
    pub weight: f64,
    /// That of its boxes, with the clearance.
    pub area: f64,
    /// Whether it keeps more than the clearance from anything.
    pub is_grouped: bool,
    /// For each bin type, whether it takes every stack.
    suits: Vec<bool>,
}

impl Lot {
    pub(crate) fn suits(&self, cargo: &Cargo, bin: usize, is_pinned: bool) -> bool {
        self.suits[bin] && cargo.is_at_home(self.stacks[0].items[0], bin, is_pinned)
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = usize> {
        self.stacks.iter().flat_map(|stack| stack.items.iter().copied())
    }
}

#[derive(Clone, Default)]
pub(crate) struct Lots {
    pub list: Vec<Lot>,
    /// The shortest side of any box, with the clearance.
    pub narrowest: f64,
    singles: FxHashMap<Vec<usize>, usize>,
    parties: FxHashMap<usize, usize>,
}

impl Lots {
    /// The lot that these items join as one stack, and the stack's place in it. It is `None` if they cannot be one
    /// stack, or are of different parties.
    pub(crate) fn add(&mut self, cargo: &Cargo, items: &[usize]) -> Option<(usize, usize)> {
        if let Some(&known) = self.singles.get(items) {
            return Some((known, 0));
        }
        let party = cargo.limits.party_of(items[0]);
        let stack = Stack::new(cargo, items.to_vec())
            .filter(|_| items.iter().all(|&item| cargo.limits.party_of(item) == party))?;
        let index = *match party {
            Some(party) => self.parties.entry(party).or_insert(self.list.len()),
            None => self.singles.entry(items.to_vec()).or_insert(self.list.len()),
        };
        let size = cargo.grown(stack.poses[0].size);
        self.narrowest = size.x.min(size.y).min(if self.list.is_empty() { f64::INFINITY } else { self.narrowest });
        if index == self.list.len() {
            self.list.push(Lot {
                stacks: Vec::new(),
                weight: 0.0,
                area: 0.0,
                is_grouped: false,
                suits: vec![true; cargo.rooms.len()],
            });
        }
        let lot = &mut self.list[index];
        (lot.weight, lot.area) = (lot.weight + stack.body.weight, lot.area + size.x * size.y);
        lot.is_grouped |= stack.body.group != Some(0);
        lot.suits.iter_mut().enumerate().for_each(|(bin, suits)| *suits &= stack.suits(cargo, bin));
        lot.stacks.push(stack);
        Some((index, lot.stacks.len() - 1))
    }

    /// Adds these stacks, and gives each of their lots with its number of copies.
    pub(crate) fn add_all<'a>(
        &mut self,
        cargo: &Cargo,
        stacks: impl Iterator<Item = (&'a [usize], usize)>,
    ) -> Option<Vec<(usize, usize)>> {
        let mut copies = std::collections::BTreeMap::<usize, usize>::new();
        for (items, count) in stacks {
            if cargo.limits.party_of(items[0]).is_some() {
                (0..count).try_for_each(|_| self.add(cargo, items).map(|(lot, _)| _ = copies.insert(lot, 1)))?;
            } else {
                *copies.entry(self.add(cargo, items)?.0).or_default() += count;
            }
        }
        Some(copies.into_iter().collect())
    }
}
