//! The kinds of stack that patterns count.

use std::collections::BTreeMap;

use evenkeel_model::LowerBound;

use crate::bounds::most_copies;
use crate::cargo::Cargo;
use crate::layout::Layout;
use crate::refill::{Lots, Sheet};
use crate::stack::Stack;
use crate::tuning::patterns::MOST_ROWS;

/// What the stacks of one row have in common.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Likeness {
    /// They fit alike.
    Size,
    /// They also weigh alike.
    Weight,
    /// They are single items that differ in nothing, so that a pattern's centre of gravity is known.
    Balance,
}

pub(crate) struct Rows {
    pub(super) likeness: Likeness,
    /// One for each row, of the row's mean weight.
    pub(super) lots: Lots,
    pub(super) demands: Vec<usize>,
    /// The stacks of each row with their copies, the lightest first.
    members: Vec<Vec<(Vec<usize>, usize)>>,
    /// Whether the stacks of each row differ in nothing.
    pub is_exact: bool,
}

impl Rows {
    /// It is `None` if there would be too many rows, or if some items are tied to others or to a place.
    pub(crate) fn new(cargo: &Cargo, stacks: &[(Vec<usize>, usize)], likeness: Likeness) -> Option<Self> {
        let limits = cargo.limits;
        if !limits.parties().is_empty() || cargo.rooms.iter().any(|room| !room.pins.is_empty() || room.bin.is_open()) {
            return None;
        }
        let weight = |items: &[usize]| items.iter().map(|&item| cargo.job.items[item].weight).sum::<f64>();
        let mut rows = BTreeMap::<_, Vec<(Vec<usize>, usize)>>::new();
        for (items, count) in stacks {
            let stack = Stack::new(cargo, items.clone())?;
            let suits: Vec<bool> = (0..cargo.rooms.len()).map(|bin| stack.suits(cargo, bin)).collect();
            let sizes: Vec<[u64; 2]> =
                stack.poses.iter().map(|pose| [pose.size.x, pose.size.y].map(f64::to_bits)).collect();
            let class = (likeness == Likeness::Balance).then_some(stack.class);
            if class.is_some() && limits.stack_class_of(items[0]).is_some() {
                return None;
            }
            let weight = (likeness != Likeness::Size).then(|| weight(items).to_bits());
            let key = (sizes, limits.group_of(items[0]), suits, weight, class);
            rows.entry(key).or_default().push((items.clone(), *count));
            if rows.len() > MOST_ROWS {
                return None;
            }
        }
        let mut made =
            Self { likeness, lots: Lots::default(), demands: Vec::new(), members: Vec::new(), is_exact: true };
        for mut members in rows.into_values() {
            members.sort_by(|a, b| weight(&a.0).total_cmp(&weight(&b.0)));
            let demand: usize = members.iter().map(|member| member.1).sum();
            let mean = members.iter().map(|(items, count)| weight(items) * *count as f64).sum::<f64>() / demand as f64;
            let (row, _) = made.lots.add(cargo, &members[0].0)?;
            (made.lots.list[row].weight, made.lots.list[row].stacks[0].body.weight) = (mean, mean);
            made.is_exact &= weight(&members[0].0) == weight(&members[members.len() - 1].0);
            made.demands.push(demand);
            made.members.push(members);
        }
        Some(made)
    }

    /// Whether patterns can do what filling one bin after another cannot.
    pub(crate) fn are_worth_it(&self, cargo: &Cargo) -> bool {
        cargo.rooms.len() > 1 || self.demands.iter().sum::<usize>() >= 4 * self.demands.len()
    }

    /// Every copy of each row, the lightest first.
    pub(super) fn stock(&self) -> Vec<Vec<&[usize]>> {
        self.members
            .iter()
            .map(|members| {
                members.iter().flat_map(|member| std::iter::repeat_n(member.0.as_slice(), member.1)).collect()
            })
            .collect()
    }

    /// Fills the patterns from the stock, to and fro so that they come to weigh alike. Places that are left over stay empty.
    pub(super) fn deal(&self, patterns: Vec<&Sheet>, stock: &mut [Vec<&[usize]>]) -> Vec<Layout> {
        let mut layouts: Vec<Layout> = patterns.iter().map(|pattern| pattern.to_layout(&self.lots)).collect();
        let row_of: BTreeMap<&[usize], usize> =
            self.lots.list.iter().enumerate().map(|(row, lot)| (lot.stacks[0].items.as_slice(), row)).collect();
        let mut places = vec![Vec::new(); stock.len()];
        for (bin, layout) in layouts.iter_mut().enumerate() {
            let mut turns = vec![0_usize; stock.len()];
            for (index, spot) in layout.spots.iter_mut().enumerate() {
                let row = row_of[std::mem::take(&mut spot.items).as_slice()];
                turns[row] += 1;
                if places[row].len() < stock[row].len() {
                    places[row].push((
                        turns[row],
                        if turns[row].is_multiple_of(2) { usize::MAX - bin } else { bin },
                        bin,
                        index,
                    ));
                }
            }
        }
        for (row, mut places) in places.into_iter().enumerate() {
            places.sort_unstable();
            for (.., bin, index) in places {
                layouts[bin].spots[index].items = stock[row].pop().unwrap_or_default().to_vec();
            }
        }
        layouts.iter_mut().for_each(|layout| layout.spots.retain(|spot| !spot.items.is_empty()));
        layouts.retain(|layout| !layout.is_empty());
        layouts
    }

    /// Any prices give a bound, with what a bin could hold of their value at most (Farley 1990).
    pub(super) fn strengthen(&self, cargo: &Cargo, prices: &[f64], bound: &mut LowerBound) {
        let item = |row: usize| self.lots.list[row].stacks[0].items[0];
        let is_flat =
            |row: &usize| self.members[*row].iter().all(|(items, _)| cargo.limits.stack_class_of(items[0]).is_none());
        let is_one_footprint = |row: &usize| {
            self.members[*row]
                .iter()
                .all(|(items, _)| cargo.limits.footprint_of(items[0]) == cargo.limits.footprint_of(item(*row)))
        };
        let mut rows: Vec<usize> = (0..prices.len()).filter(is_flat).filter(is_one_footprint).collect();
        let area = |row: usize| cargo.job.claimed_area(item(row));
        rows.sort_by(|&a, &b| (prices[b] / area(b)).total_cmp(&(prices[a] / area(a))));
        let most_value = |bin: usize| {
            let mut floor = cargo.job.usable_area(&cargo.job.bins[bin]);
            let taken = rows.iter().map(|&row| {
                let copies = most_copies(cargo, bin, item(row)).min(self.demands[row] as f64).min(floor / area(row));
                floor = (floor - copies * area(row)).max(0.0);
                copies * prices[row]
            });
            taken.sum::<f64>()
        };
        bound.raise(cargo.job, rows.iter().map(|&row| prices[row] * self.demands[row] as f64).sum(), most_value);
    }
}
