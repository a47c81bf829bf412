//! Chooses how many whole times each pattern is used.

use std::cmp::Reverse;
use std::time::Instant;

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, Variable};

use super::master::Master;
use super::pricing::Pattern;
use crate::effort::Clock;
use crate::tuning::patterns::{MOST_NODES, UNCOVERED};

/// The patterns to use, the most used first. Branching may end at its limit with a poor choice or none, so the better
/// of its choice and the dive's is taken.
pub(super) fn choose<'a>(master: &'a Master, clock: Clock) -> Vec<(&'a Pattern, usize)> {
    let none = Choice::new(master);
    let branched = none.rest(true, clock).map(|times| {
        let mut choice = none.clone();
        choice.add_whole(&times);
        choice
    });
    let choices = branched.into_iter().chain([none.dive(clock)]);
    let best = choices.min_by(|a, b| a.cost().total_cmp(&b.cost())).map(|choice| choice.times).unwrap_or_default();
    let mut chosen: Vec<(&Pattern, usize)> = master.patterns.iter().zip(best).collect();
    chosen.sort_by_key(|&(_, times)| Reverse(times));
    chosen
}

#[derive(Clone)]
struct Choice<'a> {
    master: &'a Master,
    times: Vec<usize>,
    /// What is left of each row, and of each bin type.
    demands: Vec<usize>,
    counts: Vec<Option<usize>>,
}

impl<'a> Choice<'a> {
    fn new(master: &'a Master) -> Self {
        let times = vec![0; master.patterns.len()];
        Self { master, times, demands: master.demands.clone(), counts: master.counts.clone() }
    }

    fn cost(&self) -> f64 {
        let uses = self.master.patterns.iter().zip(&self.times);
        let bins: f64 = uses.map(|(pattern, &times)| self.master.costs[pattern.sheet.bin] * times as f64).sum();
        bins + UNCOVERED * self.demands.iter().sum::<usize>() as f64
    }

    /// Takes the whole part of the fractional solution, or else its largest fraction once, and solves again for the rest.
    fn dive(mut self, clock: Clock) -> Self {
        while let Some(times) = self.rest(false, clock) {
            if !self.add_whole(&times) {
                let used = (0..times.len()).filter(|&index| times[index] > 1e-6);
                let Some(largest) = used.max_by(|&a, &b| times[a].total_cmp(&times[b])) else { break };
                self.add(largest, 1);
            }
            if clock.is_up() {
                break;
            }
        }
        self
    }

    /// Says whether that was anything.
    fn add_whole(&mut self, times: &[f64]) -> bool {
        let whole = || times.iter().map(|times| (times + 1e-4) as usize);
        whole().enumerate().for_each(|(index, times)| self.add(index, times));
        whole().any(|times| times > 0)
    }

    fn add(&mut self, index: usize, times: usize) {
        let pattern = &self.master.patterns[index];
        self.times[index] += times;
        self.demands
            .iter_mut()
            .zip(&pattern.counts)
            .for_each(|(left, count)| *left = left.saturating_sub(count * times));
        self.counts[pattern.sheet.bin].iter_mut().for_each(|left| *left = left.saturating_sub(times));
    }

    /// How often each pattern is used for what is left, when that must be whole or may be a fraction.
    fn rest(&self, is_whole: bool, clock: Clock) -> Option<Vec<f64>> {
        let Master { patterns, costs, are_whole, .. } = self.master;
        let most = self.demands.iter().max().map_or(0, |&most| i32::try_from(most).unwrap_or(i32::MAX));
        (most > 0).then_some(())?;
        let mut primal = Problem::new(OptimizationDirection::Minimize);
        let variable = |pattern: &Pattern| {
            let is_too_full = *are_whole && pattern.counts.iter().zip(&self.demands).any(|(count, left)| count > left);
            let (cost, most) = (costs[pattern.sheet.bin], if is_too_full { 0 } else { most });
            if is_whole { primal.add_integer_var(cost, (0, most)) } else { primal.add_var(cost, (0.0, most.into())) }
        };
        let times: Vec<Variable> = patterns.iter().map(variable).collect();
        let uses = || times.iter().copied().zip(patterns);
        for (row, &demand) in self.demands.iter().enumerate() {
            let uncovered = (primal.add_var(UNCOVERED, (0.0, demand as f64)), 1.0);
            let covering = uses().filter(|used| used.1.counts[row] > 0);
            let terms = covering.map(|(times, pattern)| (times, pattern.counts[row].min(demand.max(1)) as f64));
            let sign = if *are_whole { ComparisonOp::Eq } else { ComparisonOp::Ge };
            primal.add_constraint(terms.chain([uncovered]), sign, demand as f64);
        }
        for (bin, count) in self.counts.iter().enumerate().filter_map(|(bin, count)| Some((bin, (*count)?))) {
            let terms = uses().filter(|used| used.1.sheet.bin == bin).map(|used| (used.0, 1.0));
            primal.add_constraint(terms, ComparisonOp::Le, count as f64);
        }
        let mut options = SolveOptions::default();
        options.node_limit = Some(MOST_NODES);
        options.time_limit = clock.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()) / 4);
        let solution = primal.solve_with(options).ok()?.into_solution().ok()?;
        Some(times.into_iter().map(|times| solution.var_value(times)).collect())
    }
}
