//! Lays the shelves of one bin.

use std::ops::Range;

use evenkeel_geometry::Point;
use evenkeel_model::Placement;

use super::boxes::{Boxed, Boxes, Pool};
use super::gaps::{Gap, Obstacles};
use crate::container::Container;
use crate::manifest::Manifest;
use crate::tuning::LOOK_AHEAD;

struct Rows<'a> {
    container: &'a Container<'a>,
    boxes: &'a Boxes,
    pool: &'a mut Pool,
    obstacles: Obstacles<'a>,
    manifest: Manifest,
    placements: Vec<Placement>,
    /// An item of each group aboard, and where the group's last shelf ends.
    ends: Vec<(usize, f64)>,
    /// Where the floor can bear the next shelf.
    rested: f64,
    /// Whether the next shelf fills from the greatest y.
    from_right: bool,
}

/// Takes what fits from the pool, and gives its placements in loading order. The fixed ones are not among them.
pub(super) fn lay_shelves(
    container: &Container,
    boxes: &Boxes,
    pool: &mut Pool,
    fixed: &[Placement],
) -> Vec<Placement> {
    let (obstacles, mut manifest) = (Obstacles::new(container, fixed), Manifest::default());
    fixed.iter().for_each(|placed| manifest.add(container, placed.item));
    let (placements, ends, rested) = (Vec::new(), Vec::new(), obstacles.room.min.x);
    let mut rows = Rows { container, boxes, pool, obstacles, manifest, placements, ends, rested, from_right: false };
    let (mut next, mut misses) = (0, 0);
    while let Some(class) = boxes.next_class(rows.pool, next).filter(|_| misses < LOOK_AHEAD) {
        let before = rows.placements.len();
        while rows.add_shelf(&class).is_some() {}
        (next, misses) = (class.end, misses + usize::from(rows.placements.len() == before));
    }
    rows.placements
}

impl Rows<'_> {
    /// The weight that a box puts on each unit of length, as a share of what the floor bears all along.
    fn line_share(&self, boxed: &Boxed) -> f64 {
        let weight = self.container.job.items[boxed.item].weight;
        let window = self.container.bin_limits().window.filter(|_| weight > 0.0);
        window.map_or(0.0, |window| weight / boxed.bounds.size().x * window.length / window.most)
    }

    /// The floor that must stay empty before and behind a box that is too dense to stand next to another.
    fn rest_around(&self, boxed: &Boxed) -> f64 {
        self.container.bin_limits().window.filter(|_| self.line_share(boxed) > 1.0).map_or(0.0, |window| window.length)
    }

    /// The least x for a shelf that starts with this box.
    fn front_for(&self, boxed: &Boxed) -> f64 {
        let distance = |other: usize| self.container.limits.distance(boxed.item, other).max(self.rest_around(boxed));
        self.ends.iter().map(|&(other, end)| end + distance(other)).fold(self.rested, f64::max)
    }

    fn add_shelf(&mut self, class: &Range<usize>) -> Option<()> {
        let (container, limits, slack) = (self.container, self.container.limits, self.obstacles.slack);
        let mut pool = std::mem::take(self.pool);
        let opener = self.boxes.take(&mut pool, class, self.obstacles.room.max.x - self.rested + slack, |boxed| {
            let is_admitted = self.manifest.admits(container, boxed.item);
            is_admitted.then(|| self.obstacles.first_shelf(self.front_for(boxed), boxed.bounds.size()))?
        });
        let laid = opener.map(|(opener, (front, gaps))| {
            self.fill_shelf(&mut pool, class, opener, front, gaps);
            let end = front + opener.bounds.size().x;
            self.ends.retain(|&(other, _)| limits.group_of(other) != limits.group_of(opener.item));
            self.ends.push((opener.item, end));
            self.rested = end + self.rest_around(&opener);
        });
        *self.pool = pool;
        laid
    }

    fn fill_shelf(&mut self, pool: &mut Pool, class: &Range<usize>, opener: Boxed, front: f64, mut gaps: Vec<Gap>) {
        let (container, slack) = (self.container, self.obstacles.slack);
        // Sides take turns, for balance, unless a side door needs the far side to be filled first.
        let ways = &container.bin_limits().ways_out;
        let has_free_hand = ways.is_empty() || ways.iter().any(|way| way.y == 0.0);
        self.from_right = if has_free_hand { !self.from_right } else { ways[0].y < 0.0 };
        if self.from_right {
            gaps.reverse();
        }
        let gap_for = |gaps: &[Gap], boxed: &Boxed| {
            gaps.iter().position(|(low, high)| boxed.bounds.size().y <= high - low + slack)
        };
        let (mut next, mut line_share) = (gap_for(&gaps, &opener).map(|gap| (opener, gap)), 0.0);
        while let Some((boxed @ Boxed { item, rotation, bounds }, gap)) = next {
            let (distance, (low, high)) = (container.limits.distance(item, item), gaps[gap]);
            let y = if self.from_right { high - bounds.size().y } else { low };
            self.placements.push(Placement { item, at: Point::new(front, y) - bounds.min, rotation });
            self.manifest.add(container, item);
            line_share += self.line_share(&boxed);
            // The gaps that it has passed are behind it now.
            gaps.drain(..gap);
            for (low, high) in &mut gaps {
                if self.from_right {
                    *high = high.min(y - distance);
                } else {
                    *low = low.max(y + bounds.size().y + distance);
                }
            }
            next = self.boxes.take(pool, class, opener.bounds.size().x, |boxed| {
                let is_borne =
                    || line_share + self.line_share(boxed) <= 1.0 && self.manifest.admits(container, boxed.item);
                gap_for(&gaps, boxed).filter(|_| is_borne())
            });
        }
    }
}
