//! Copies, sorted into those that can stand in for each other, and dealt out to patterns.
//!
//! A pattern is a [`Load`] in which each item stands for any copy of its sort.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use evenkeel_geometry::Transform;
use evenkeel_limits::Limits;
use evenkeel_model::{Load, Placement, TOLERANCE};
use rustc_hash::FxHashMap;

/// Copies that can stand in for each other.
pub(crate) struct Sort {
    /// An item for each copy, those that are carried first at the front. The first stands for all in a pattern.
    pub copies: Vec<usize>,
}

impl Sort {
    pub(crate) fn example(&self) -> usize {
        self.copies[0]
    }
}

pub(crate) struct Stock<'a> {
    pub limits: &'a Limits<'a>,
    pub sorts: Vec<Sort>,
    sort_of: FxHashMap<usize, usize>,
}

/// A pattern while it is dealt its copies.
#[derive(Default)]
struct Hand {
    /// For each sort, how many places are free, and the copies that it has.
    places: BTreeMap<usize, (usize, Vec<usize>)>,
    spare_payload: f64,
    /// Its copies that may not share a bin with some others.
    exclusive: Vec<usize>,
}

impl<'a> Stock<'a> {
    /// `copies` has an item for each copy. Those with one `key` must have one footprint, and make a sort.
    pub(crate) fn new(limits: &'a Limits<'a>, copies: &[usize], key: impl Fn(usize) -> usize) -> Self {
        let mut by_key = BTreeMap::<usize, Vec<usize>>::new();
        copies.iter().for_each(|&item| by_key.entry(key(item)).or_default().push(item));
        let (mut sorts, mut sort_of) = (Vec::new(), FxHashMap::default());
        for mut copies in by_key.into_values() {
            copies.sort_by_key(|&item| {
                (limits.priority_of(item), Reverse(limits.job.items[item].weight.to_bits()), item)
            });
            sort_of.extend(copies.iter().map(|&item| (item, sorts.len())));
            sorts.push(Sort { copies });
        }
        Self { limits, sorts, sort_of }
    }

    /// The copies that a bin type admits, by their footprints.
    pub(crate) fn of_footprints(limits: &'a Limits<'a>, bin: usize, copies: &[usize]) -> Self {
        let admitted: Vec<usize> = copies.iter().copied().filter(|&item| limits.admits(bin, item)).collect();
        Self::new(limits, &admitted, |item| limits.footprint_of(item))
    }

    pub(crate) fn quantities(&self) -> Vec<usize> {
        self.sorts.iter().map(|sort| sort.copies.len()).collect()
    }

    /// The distance that any two copies keep.
    pub(crate) fn gap(&self) -> f64 {
        let own = |sort: &Sort| self.limits.distance(sort.example(), sort.example());
        self.sorts.iter().map(own).filter(|gap| gap.is_finite()).reduce(f64::min).unwrap_or(0.0)
    }

    /// How many places a pattern has for each sort.
    pub(crate) fn counts(&self, pattern: &Load) -> Vec<usize> {
        let mut counts = vec![0; self.sorts.len()];
        pattern.placements.iter().for_each(|placed| counts[self.sort_of[&placed.item]] += 1);
        counts
    }

    /// Takes a pattern out of `left` as often as that allows, but no more than `most` times. Returns how often.
    pub(crate) fn take(&self, pattern: &Load, left: &mut [usize], most: usize) -> usize {
        let counts = self.counts(pattern);
        let times =
            left.iter().zip(&counts).filter_map(|(left, &count)| left.checked_div(count)).fold(most, usize::min);
        left.iter_mut().zip(counts).for_each(|(left, count)| *left -= times * count);
        times
    }

    /// The pattern without its last places of each sort that `left` is short of.
    pub(crate) fn trimmed(&self, pattern: &Load, left: &[usize]) -> Load {
        let (mut left, mut pattern) = (left.to_vec(), pattern.clone());
        pattern.placements.retain(|placed| {
            let left = &mut left[self.sort_of[&placed.item]];
            left.checked_sub(1).map(|fewer| *left = fewer).is_some()
        });
        pattern
    }

    /// A load for each pattern, with no copy used twice. Parties stay whole, conflicts apart, and the payload is kept
    /// and spread; a place that no copy suits stays empty. The other limits may be broken.
    pub(crate) fn deal(&self, patterns: &[Load]) -> Vec<Load> {
        let limits = self.limits;
        let mut hands: Vec<Hand> = patterns.iter().map(|pattern| self.empty_hand(pattern)).collect();
        let all = || self.sorts.iter().flat_map(|sort| sort.copies.iter().copied());
        let mut parties = BTreeMap::<usize, Vec<usize>>::new();
        all().for_each(|item| {
            limits.party_of(item).into_iter().for_each(|at| parties.entry(at).or_default().push(item))
        });
        let size =
            |party: usize| limits.parties()[party].iter().map(|&item| limits.job.items[item].quantity).sum::<usize>();
        let mut lots: Vec<_> =
            parties.into_iter().filter(|(party, lot)| lot.len() == size(*party)).map(|at| at.1).collect();
        lots.sort_by_key(|lot| Reverse(lot.len()));
        let is_single = |item: &usize| limits.party_of(*item).is_none();
        lots.extend(all().filter(is_single).filter(|&item| limits.has_conflicts(item)).map(|item| vec![item]));
        for lot in lots {
            if let Some(hand) = hands.iter_mut().find(|hand| self.suits(hand, &lot)) {
                lot.iter().for_each(|&item| self.give(hand, item));
            }
        }
        for (index, sort) in self.sorts.iter().enumerate() {
            let is_open = |hand: &Hand| hand.places.get(&index).is_some_and(|(free, _)| *free > 0);
            // Floats of one sign order as their bits do. With no payload, the bin with the fewest copies is next.
            let turn =
                |hand: &Hand, at: usize| (hand.spare_payload.max(0.0).to_bits(), hand.places[&index].0, Reverse(at));
            let open = hands.iter().enumerate().filter(|(_, hand)| is_open(hand));
            let mut lightest: BinaryHeap<_> = open.map(|(at, hand)| turn(hand, at)).collect();
            for item in sort.copies.iter().copied().filter(is_single).filter(|&item| !limits.has_conflicts(item)) {
                let Some(&(.., Reverse(at))) = lightest.peek() else { break };
                if limits.job.items[item].weight <= hands[at].spare_payload {
                    lightest.pop();
                    self.give(&mut hands[at], item);
                    lightest.extend(is_open(&hands[at]).then(|| turn(&hands[at], at)));
                }
            }
        }
        patterns.iter().zip(hands).map(|(pattern, hand)| self.lay(pattern, hand)).collect()
    }

    fn empty_hand(&self, pattern: &Load) -> Hand {
        let spare_payload = self.limits.bin(pattern.bin).payload * (1.0 + TOLERANCE / 10.0);
        let mut hand = Hand { spare_payload, ..Hand::default() };
        pattern.placements.iter().for_each(|placed| hand.places.entry(self.sort_of[&placed.item]).or_default().0 += 1);
        hand
    }

    fn suits(&self, hand: &Hand, lot: &[usize]) -> bool {
        let mut needed = BTreeMap::<usize, usize>::new();
        lot.iter().for_each(|item| *needed.entry(self.sort_of[item]).or_default() += 1);
        needed.iter().all(|(sort, needed)| hand.places.get(sort).is_some_and(|(free, _)| free >= needed))
            && lot.iter().map(|&item| self.limits.job.items[item].weight).sum::<f64>() <= hand.spare_payload
            && lot.iter().all(|&item| hand.exclusive.iter().all(|&other| self.limits.distance(item, other).is_finite()))
    }

    fn give(&self, hand: &mut Hand, item: usize) {
        let (free, copies) = hand.places.entry(self.sort_of[&item]).or_default();
        *free -= 1;
        copies.push(item);
        hand.spare_payload -= self.limits.job.items[item].weight;
        if self.limits.has_conflicts(item) && !hand.exclusive.contains(&item) {
            hand.exclusive.push(item);
        }
    }

    /// What leaves last takes the places farthest from the door.
    fn lay(&self, pattern: &Load, mut hand: Hand) -> Load {
        let (limits, items) = (self.limits, &self.limits.job.items);
        hand.places.values_mut().for_each(|(_, copies)| copies.sort_by_key(|&item| limits.leg_of(item)));
        let centroid = |placed: &Placement| placed.transform().apply(items[placed.item].shape.centroid());
        let mut places = pattern.placements.clone();
        if let Some(&way) = limits.bin(pattern.bin).ways_out.first() {
            places.sort_by(|a, b| centroid(a).dot(way).total_cmp(&centroid(b).dot(way)));
        }
        let fill = |place: Placement| {
            let item = hand.places.get_mut(&self.sort_of[&place.item])?.1.pop()?;
            let shift = items[place.item].shape.centroid() - items[item].shape.centroid();
            Some(Placement { item, at: place.at + Transform::rotation(place.rotation).apply(shift), ..place })
        };
        let mut load = Load { placements: places.into_iter().filter_map(fill).collect(), ..*pattern };
        if limits.order_matters(load.bin) {
            limits.put_in_loading_order(&mut load);
        }
        load
    }
}
