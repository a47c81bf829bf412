//! The order in which a bin is loaded.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use evenkeel_geometry::{Bounds, Point, Region};
use evenkeel_model::{Load, TOLERANCE};

use crate::Limits;

impl Limits<'_> {
    /// Whether the order of a bin's placements can make it illegal.
    pub fn order_matters(&self, bin: usize) -> bool {
        self.legs() > 1 || !self.bin(bin).ways_out.is_empty()
    }

    /// Gives a legal load the order of [`Self::put_in_loading_order`], unless that would take long. It stays legal.
    pub fn straighten_order(&self, load: &mut Load) {
        /// Finding the ways to a door takes quadratic time.
        const MOST_BEHIND_DOORS: usize = 500;
        if self.bin(load.bin).ways_out.is_empty() || load.placements.len() <= MOST_BEHIND_DOORS {
            let mut ordered = load.clone();
            if self.put_in_loading_order(&mut ordered) {
                *load = ordered;
            }
        }
    }

    /// Puts the placements into a legal loading order, if there is one, and says whether there is. Stacks keep their
    /// own order. Otherwise it goes by stop, and as nearly as it can from the front to the rear and from left to right.
    ///
    /// If there is none, the placements are in the order that came nearest.
    pub fn put_in_loading_order(&self, load: &mut Load) -> bool {
        let (job, stacks) = (self.job, load.stacks(self.job));
        let slack = TOLERANCE * load.floor(job).bounds().diagonal();
        let base = |stack: usize| &load.placements[stacks[stack][0]];
        let bounds = |stack: usize| job.items[base(stack).item].shape.bounds_after(&base(stack).transform());
        let boxes: Vec<Bounds> = (0..stacks.len()).map(bounds).collect();
        let ways = &self.bin(load.bin).ways_out;
        let cores: Vec<std::cell::OnceCell<Region>> = stacks.iter().map(|_| Default::default()).collect();
        let core = |stack: usize| cores[stack].get_or_init(|| Region::core(&base(stack).shape(job), slack));
        let blocks = |blocker: usize, stack: usize, way: Point| {
            shadow(boxes[blocker], boxes[stack], way, slack)
                .unwrap_or_else(|| core(stack).way_to(core(blocker), way).is_some())
        };

        // Unloading never closes a way, so whatever can leave may leave at once.
        let mut blocked: Vec<Vec<(usize, usize)>> = vec![Vec::new(); stacks.len()];
        let mut blockers = vec![vec![0_usize; ways.len()]; stacks.len()];
        for (door, &way) in ways.iter().enumerate() {
            for (stack, counts) in blockers.iter_mut().enumerate() {
                for blocker in (0..stacks.len()).filter(|&blocker| blocker != stack && blocks(blocker, stack, way)) {
                    blocked[blocker].push((stack, door));
                    counts[door] += 1;
                }
            }
        }
        let mut heights: Vec<usize> = stacks.iter().map(Vec::len).collect();
        let turn = |stack: usize, height: usize| {
            let (item, corner) = (load.placements[stacks[stack][height - 1]].item, boxes[stack].min);
            let place = [corner.x, corner.y].map(|part| (part / (100.0 * slack)).round() as i64);
            (self.leg_of(item), job.items[item].fixed.is_some(), Reverse(place), stack)
        };
        let mut waiting: BTreeSet<_> = (0..stacks.len()).map(|stack| turn(stack, heights[stack])).collect();
        let (mut unloaded, mut is_legal, mut last_leg) = (Vec::with_capacity(load.placements.len()), true, 0);
        while let Some(&first) = waiting.first() {
            let mut due = waiting.iter().take_while(|next| next.0 == first.0);
            let free =
                due.find(|&&(_, is_fixed, _, stack)| is_fixed || ways.is_empty() || blockers[stack].contains(&0));
            is_legal &= free.is_some() && first.0 >= last_leg;
            let next @ (leg, .., stack) = *free.unwrap_or(&first);
            waiting.remove(&next);
            (heights[stack], last_leg) = (heights[stack] - 1, leg);
            unloaded.push(load.placements[stacks[stack][heights[stack]]]);
            if heights[stack] > 0 {
                waiting.insert(turn(stack, heights[stack]));
            } else {
                blocked[stack].iter().for_each(|&(other, door)| blockers[other][door] -= 1);
            }
        }
        unloaded.reverse();
        load.placements = unloaded;
        is_legal
    }
}

/// Whether `blocker` is in the way of `mover`, where their boxes alone tell.
fn shadow(blocker: Bounds, mover: Bounds, way: Point, slack: f64) -> Option<bool> {
    let extent = |bounds: Bounds, axis: Point| {
        let (one, other) = (bounds.min.dot(axis), bounds.max.dot(axis));
        (one.min(other), one.max(other))
    };
    let across = Point::new(way.y, way.x);
    let ((low, high), (own_low, own_high)) = (extent(blocker, across), extent(mover, across));
    let ((near, far), (own_near, own_far)) = (extent(blocker, way), extent(mover, way));
    let overlap = high.min(own_high) - low.max(own_low);
    if overlap <= slack || far <= own_near + slack {
        Some(false)
    } else {
        (near >= own_far - slack && overlap > 1000.0 * slack).then_some(true)
    }
}
