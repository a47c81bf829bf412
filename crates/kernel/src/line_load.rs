//! Where along a bin one more item may stand without overloading a stretch of floor.

use std::ops::Range;

use evenkeel_limits::{Stretch, Window};
use evenkeel_model::TOLERANCE;

use crate::tuning::MOST_ITEMS_FOR_TWINS;

/// The weight on a stretch of floor, as a function of where the stretch starts.
pub(crate) struct Stretches {
    over: f64,
    most: f64,
    /// Starts and weights, in order. The function is linear between them, and 0 outside.
    knots: Vec<(f64, f64)>,
}

impl Stretches {
    pub(crate) fn new(limit: Window, cargo: &[Stretch]) -> Self {
        let over = limit.length;
        let bends = cargo.iter().flat_map(|&Stretch { front, back, weight }| {
            let slope = weight / (back - front);
            [(front - over, slope), (back - over, -slope), (front, -slope), (back, slope)]
        });
        let mut knots: Vec<(f64, f64)> = bends.collect();
        knots.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut before, mut weight, mut slope) = (0.0, 0.0, 0.0);
        for knot in &mut knots {
            weight += slope * (knot.0 - before);
            (before, slope, knot.1) = (knot.0, slope + knot.1, weight);
        }
        debug_assert!(
            cargo.len() > MOST_ITEMS_FOR_TWINS
                || knots.iter().all(|&(start, weight)| {
                    let summed = limit.carried(cargo, start);
                    (summed - weight).abs() <= TOLERANCE * limit.most.max(summed)
                })
        );
        Self { over, most: limit.most * (1.0 + TOLERANCE / 10.0), knots }
    }

    pub(crate) fn are_within_limit(&self) -> bool {
        self.knots.iter().all(|&(_, weight)| weight <= self.most)
    }

    fn at(&self, start: f64) -> f64 {
        let next = self.knots.partition_point(|&(at, _)| at < start);
        match self.knots.get(next.wrapping_sub(1)..=next) {
            Some(&[(from, first), (to, last)]) => first + (last - first) * (start - from) / (to - from),
            _ => 0.0,
        }
    }

    /// The columns, of `count`, at which `first` may stand when it is moved back by as many cells.
    pub(crate) fn open_columns(&self, first: Stretch, cell: f64, count: u32) -> Vec<Range<u32>> {
        let (front, length, weight) = (first.front, first.back - first.front, first.weight);
        let peak = weight * (self.over / length).min(1.0);
        // The sum of two piecewise linear functions is greatest at a knot of one of them: first the cargo's.
        let mut is_open = vec![true; count as usize];
        for &(start, borne) in self.knots.iter().filter(|&&(_, borne)| borne + peak > self.most) {
            let allowed = (self.most - borne).max(0.0) * length / weight;
            let [after, before] = [start - length + allowed, start + self.over - allowed].map(|x| (x - front) / cell);
            let [from, to] = [after.floor() + 1.0, before.ceil()].map(|at| (at as usize).min(is_open.len()));
            is_open[from.min(to)..to].fill(false);
        }
        let mut open: Vec<Range<u32>> = Vec::new();
        for column in (0..count).filter(|&column| is_open[column as usize]) {
            let front = front + f64::from(column) * cell;
            if [front, front + length - self.over].into_iter().all(|start| self.at(start) + peak <= self.most) {
                match open.last_mut() {
                    Some(last) if last.end == column => last.end += 1,
                    _ => open.push(column..column + 1),
                }
            }
        }
        open
    }
}
