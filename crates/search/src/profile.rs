//! What a window of the floor carries, as a function of where it starts.

use evenkeel_limits::{Stretch, Window};

use crate::body::Body;
use crate::tuning::moves::{DEPTH_SLOPE, LEAST_DEPTH};

/// A window that is over by no more than this share is within its limit. It is half of what the verifier forgives.
pub(crate) const FORGIVEN_SHARE: f64 = 5e-8;

pub(crate) struct Profile {
    window: Window,
    /// Each start at which the function bends, with its value.
    knots: Vec<(f64, f64)>,
}

pub(crate) fn stretch_of(body: &Body) -> Stretch {
    Stretch { front: body.bounds().min.x, back: body.bounds().max.x, weight: body.weight }
}

impl Profile {
    pub(crate) fn new(window: Window, cargo: &[Stretch]) -> Self {
        let mut knots = Vec::with_capacity(4 * cargo.len());
        for at in cargo {
            let density = at.weight / (at.back - at.front);
            knots.extend(starts(window, at).into_iter().zip([density, -density, -density, density]));
        }
        knots.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut last, mut carried, mut slope) = (0.0, 0.0, 0.0);
        for (start, bend) in &mut knots {
            carried += slope * (*start - last);
            (last, slope, *bend) = (*start, slope + *bend, carried);
        }
        debug_assert!(knots.get(knots.len() / 2).is_none_or(|&(start, carried)| {
            (window.carried(cargo, start) - carried).abs() <= 1e-5 * cargo.iter().map(|at| at.weight).sum::<f64>()
        }));
        Self { window, knots }
    }

    fn at(&self, start: f64) -> f64 {
        let next = self.knots.partition_point(|knot| knot.0 <= start);
        match (next.checked_sub(1).map(|before| self.knots[before]), self.knots.get(next)) {
            (Some(low), Some(high)) => low.1 + (high.1 - low.1) * (start - low.0) / (high.0 - low.0),
            _ => 0.0,
        }
    }

    /// Like an overlap that is as deep as the share by which the window is too heavy.
    fn cost(&self, carried: f64) -> f32 {
        let over = carried / self.window.most - 1.0;
        if over > FORGIVEN_SHARE { (over as f32 + LEAST_DEPTH).sqrt() + DEPTH_SLOPE * over as f32 } else { 0.0 }
    }

    /// What the peaks that are too high cost, before the penalty.
    pub(crate) fn violation(&self) -> f32 {
        let runs = self.knots.split(|knot| knot.1 <= self.window.most);
        runs.map(|run| self.cost(run.iter().map(|knot| knot.1).fold(0.0, f64::max))).sum()
    }

    /// What the highest peak costs that one more item would make, for its own part in it.
    pub(crate) fn cost_of_adding(&self, item: Stretch) -> f32 {
        let own = starts(self.window, &item);
        let first = self.knots.partition_point(|knot| knot.0 < own[0]);
        let others = self.knots[first..].iter().take_while(|knot| knot.0 < own[3]).copied();
        let all = others.chain([own[1], own[2]].map(|start| (start, self.at(start))));
        let total = |(start, carried): (f64, f64)| carried.min(self.window.most) + self.window.carried(&[item], start);
        self.cost(all.map(total).fold(0.0, f64::max))
    }
}

/// The starts at which the window's back meets the item's front and back, and then its front does.
fn starts(window: Window, item: &Stretch) -> [f64; 4] {
    [item.front - window.length, item.back - window.length, item.front, item.back]
}
