//! The linear programme over the patterns found so far.

use evenkeel_geometry::Point;
use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};

use super::pricing::Pattern;
use crate::cargo::Cargo;
use crate::random::Random;
use crate::refill::{Piece, Sheet};
use crate::tuning::patterns::UNCOVERED;

pub(super) struct Master {
    pub patterns: Vec<Pattern>,
    pub demands: Vec<usize>,
    /// For each bin type, as a share of the dearest one's.
    pub costs: Vec<f64>,
    pub counts: Vec<Option<usize>>,
    /// Whether a pattern is legal only with all its places taken, so that no row may be covered more than it asks.
    pub are_whole: bool,
}

impl Master {
    pub(super) fn new(cargo: &Cargo, demands: Vec<usize>, patterns: Vec<Pattern>, are_whole: bool) -> Self {
        let bins = &cargo.job.bins;
        let dearest = bins.iter().map(|bin| bin.cost).fold(f64::MIN_POSITIVE, f64::max);
        let costs = bins.iter().map(|bin| bin.cost / dearest + 1e-6).collect();
        let mut master = Self {
            patterns: Vec::new(),
            demands,
            costs,
            counts: bins.iter().map(|bin| bin.count).collect(),
            are_whole,
        };
        patterns.into_iter().for_each(|pattern| master.add(pattern));
        master
    }

    /// About the work of solving it once.
    pub(super) fn size(&self) -> u64 {
        (self.patterns.len() * self.demands.len() * 4) as u64
    }

    /// Keeps only patterns that no other of their bin type covers.
    pub(super) fn add(&mut self, pattern: Pattern) {
        let are_whole = self.are_whole;
        let covers = |a: &Pattern, b: &Pattern| {
            a.sheet.bin == b.sheet.bin && a.counts.iter().zip(&b.counts).all(|(a, b)| a == b || (a > b && !are_whole))
        };
        if !pattern.sheet.pieces.is_empty() && !self.patterns.iter().any(|known| covers(known, &pattern)) {
            self.patterns.retain(|known| !covers(&pattern, known));
            self.patterns.push(pattern);
        }
    }

    /// The known sheet of this bin type that has the highest value.
    pub(super) fn best_known(&self, bin: usize, prices: &[f64]) -> Option<Sheet> {
        self.dearest(bin, prices).map(|pattern| pattern.sheet.clone())
    }

    fn dearest(&self, bin: usize, prices: &[f64]) -> Option<&Pattern> {
        let known = self.patterns.iter().filter(|pattern| pattern.sheet.bin == bin);
        known.max_by(|a, b| a.value(prices).total_cmp(&b.value(prices)))
    }

    /// That sheet, with itself or another known one behind it, if the demands allow. Two legal groups are often legal
    /// together, though no way from one to both, an item at a time, is.
    pub(super) fn joined(&self, bin: usize, prices: &[f64], random: &mut Random) -> Option<Sheet> {
        let known: Vec<&Pattern> = self.patterns.iter().filter(|pattern| pattern.sheet.bin == bin).collect();
        let first = self.dearest(bin, prices)?;
        let second = if random.chance(0.5) { first } else { random.pick(&known) };
        let is_wanted = (0..prices.len()).all(|row| first.counts[row] + second.counts[row] <= self.demands[row]);
        let mut sheet = first.sheet.clone();
        let behind = Point::new(sheet.pieces.iter().map(|piece| piece.place.max.x).fold(0.0, f64::max), 0.0);
        sheet
            .pieces
            .extend(second.sheet.pieces.iter().map(|&piece| Piece { place: piece.place.shifted(behind), ..piece }));
        is_wanted.then_some(sheet)
    }

    /// The dual's solution: a price for each row, and for each bin type the value that a pattern must pass to help.
    pub(super) fn prices(&self) -> Option<(Vec<f64>, Vec<f64>)> {
        let mut dual = Problem::new(OptimizationDirection::Maximize);
        let least = if self.are_whole { -UNCOVERED } else { 0.0 };
        let prices: Vec<Variable> =
            self.demands.iter().map(|&demand| dual.add_var(demand as f64, (least, UNCOVERED))).collect();
        let scarcity = |count: &Option<usize>| {
            dual.add_var(-(count.unwrap_or(0) as f64), (0.0, if count.is_some() { f64::INFINITY } else { 0.0 }))
        };
        let scarcities: Vec<Variable> = self.counts.iter().map(scarcity).collect();
        for Pattern { sheet, counts } in &self.patterns {
            let terms =
                prices.iter().zip(counts).filter(|term| *term.1 > 0).map(|(&price, &count)| (price, count as f64));
            dual.add_constraint(terms.chain([(scarcities[sheet.bin], -1.0)]), ComparisonOp::Le, self.costs[sheet.bin]);
        }
        let solution = dual.solve().ok()?.into_solution().ok()?;
        let thresholds =
            scarcities.iter().zip(&self.costs).map(|(&scarcity, cost)| cost + solution.var_value(scarcity));
        Some((prices.iter().map(|&price| solution.var_value(price).max(least)).collect(), thresholds.collect()))
    }
}
