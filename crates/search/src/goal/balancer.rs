//! Brings the centres of gravity of a few bins nearer to their targets.

use evenkeel_geometry::{Bounds, Point};
use evenkeel_model::{BinType, Load, Stow};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::body::Body;
use crate::boxes::{ACROSS, ALONG};
use crate::breed::breed;
use crate::confine::{confine, within};
use crate::container::Container;
use crate::elite::{Elite, ElitePool};
use crate::exchange::Exchanges;
use crate::insert::toss;
use crate::layout::Layout;
use crate::relax::{Effort, relax};
use crate::separate::separate;
use crate::slide::centre_block;
use crate::tuning::goals::{BALANCE_PATIENCE, BALANCED, FIRST_FRACTION, VARIANT_PATIENCE};
use crate::worker::Worker;

/// The term of the score that is to fall.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    /// Cargo may use the whole floor.
    Excess,
    /// Cargo stays within the length that it takes.
    Eta,
}

impl Aim {
    /// Whether the distance along the bin counts, and not only that across it.
    pub(super) fn counts_along(self, bin: &BinType) -> bool {
        if self == Self::Excess { !bin.stows_forward() } else { bin.stow != Stow::Front }
    }

    /// The distance from the target that needs no more work.
    fn allowed(self, bin: &Container) -> f64 {
        if self == Self::Excess { bin.tolerance } else { BALANCED * bin.half_diagonal }
    }

    /// By how much a bin is farther off than that, as an η.
    fn miss(self, bin: &Container) -> f64 {
        let off = bin.equilibrium.off_target();
        let miss = if self.counts_along(bin.kind) { off.length() } else { off.y.abs() } - self.allowed(bin);
        if miss > 3.0 * bin.residue() { miss / bin.half_diagonal } else { 0.0 }
    }

    /// The goal of missing by no more than `miss`, or with `None` of being as near to the target as is legal.
    fn ask(self, bin: &mut Container, miss: Option<f64>) {
        let (radius, aim) =
            (miss.map_or(0.0, |miss| self.allowed(bin) + miss * bin.half_diagonal), bin.equilibrium.aim());
        let reach = if self.counts_along(bin.kind) {
            Point::new(0.7, 0.7) * radius
        } else {
            Point::new(f64::INFINITY, 0.99 * radius)
        };
        // Trades with other bins may make the target itself legal, so a goal that allows them includes it.
        let goal = within(reach).shifted(aim);
        let goal = if miss.is_some() { goal.union(Bounds::around([Point::ZERO])) } else { goal };
        bin.set_goal(self.allowed(bin).is_finite().then_some(goal));
    }
}

pub(super) struct Balancer<'a> {
    layout: Layout<'a>,
    aim: Aim,
    /// The worst miss of the bins outside the layout. Under it, only the sum counts.
    ceiling: f64,
    best: Vec<Body>,
    /// Of each bin in `best`.
    misses: Vec<f64>,
    has_improved: bool,
}

impl<'a> Balancer<'a> {
    pub(super) fn new(mut layout: Layout<'a>, aim: Aim, ceiling: f64) -> Self {
        if aim == Aim::Eta {
            (0..layout.containers.len()).for_each(|container| confine(&mut layout, container));
        }
        let (best, misses) = (layout.bodies.clone(), layout.containers.iter().map(|bin| aim.miss(bin)).collect());
        Self { layout, aim, ceiling, best, misses, has_improved: false }
    }

    /// Asks for a fraction of the present miss, and for less when that fails. Also says if no bin misses any more.
    pub(super) fn run(mut self, worker: &mut Worker) -> Option<(Vec<Load>, bool)> {
        let exchanges = Exchanges::new(&self.layout);
        self.polish(worker);
        let (mut fraction, mut failures) = (FIRST_FRACTION, 0);
        while self.worst() > 0.0 && !worker.is_spent() {
            self.set_goals(fraction, failures > 2, worker);
            let is_legal = separate(&mut self.layout, BALANCE_PATIENCE * (1 + failures / 2), worker);
            if is_legal && self.record() | self.polish(worker) {
                (fraction, failures) = (fraction * 0.7, 0);
            } else {
                (fraction, failures) = ((fraction + 1.4) / 2.0 * worker.random.random_range(0.7..1.0), failures + 1);
                self.layout.restore(&self.best);
                if !exchanges.is_empty() {
                    worker.within(4 * self.best.len() as u64, |worker| self.reshuffle(&exchanges, worker));
                }
                if failures % 2 == 0 {
                    self.displace(worker);
                }
            }
            worker.work += 1;
        }
        self.finish()
    }

    /// Breeds other legal layouts, with the imbalance counted in the choice of parents but not in the moves.
    pub(super) fn evolve(mut self, worker: &mut Worker) -> Option<(Vec<Load>, bool)> {
        let mut elite = ElitePool::default();
        while self.worst() > 0.0 && !worker.is_spent() {
            self.drop_goals();
            if separate(&mut self.layout, VARIANT_PATIENCE, worker) {
                self.polish(worker);
            }
            self.layout.containers.iter_mut().for_each(|bin| self.aim.ask(bin, Some(0.0)));
            elite.offer(Elite::of(&self.layout));
            breed(&mut self.layout, &elite.pick(&mut worker.random), worker);
        }
        self.finish()
    }

    fn finish(mut self) -> Option<(Vec<Load>, bool)> {
        self.layout.restore(&self.best);
        Some((self.has_improved.then(|| self.layout.legal_loads())??, self.worst() == 0.0))
    }

    fn worst(&self) -> f64 {
        self.misses.iter().copied().fold(0.0, f64::max)
    }

    fn drop_goals(&mut self) {
        self.layout.containers.iter_mut().for_each(|bin| bin.set_goal(None));
    }

    /// All bins must get under a fraction of the worst miss. If that `is_stuck`, a random one must, of its own.
    fn set_goals(&mut self, fraction: f64, is_stuck: bool, worker: &mut Worker) {
        let missing: Vec<f64> = self.misses.iter().copied().filter(|&miss| miss > 0.0).collect();
        let focus = missing.choose(&mut worker.random).copied().filter(|_| is_stuck).unwrap_or(self.worst());
        for (bin, &miss) in self.layout.containers.iter_mut().zip(&self.misses) {
            self.aim.ask(bin, Some(if miss > focus { 1.5 * miss } else { fraction * focus }));
        }
    }

    /// Throws an item of the worst bin out of place. Close to the goal, any single move costs more than it can gain.
    fn displace(&mut self, worker: &mut Worker) {
        let container = self.misses.iter().position(|&miss| miss == self.worst()).unwrap_or(0);
        if let Some(&index) = self.layout.mobile_in(container).choose(&mut worker.random) {
            toss(&mut self.layout, index, worker);
        }
    }

    /// Keeps the layout, which must be legal, if it is the best so far.
    fn record(&mut self) -> bool {
        let misses: Vec<f64> = self.layout.containers.iter().map(|bin| self.aim.miss(bin)).collect();
        let rank = |misses: &[f64]| (misses.iter().copied().fold(self.ceiling, f64::max), misses.iter().sum::<f64>());
        let is_better = rank(&misses) < rank(&self.misses);
        if is_better {
            self.best.clone_from(&self.layout.bodies);
            (self.misses, self.has_improved) = (misses, true);
        }
        is_better
    }

    /// Draws the items of each bin as far towards balance as they go. Returns whether that is a new best.
    fn polish(&mut self, worker: &mut Worker) -> bool {
        (0..self.layout.containers.len()).for_each(|container| self.draw(container, worker));
        self.record()
    }

    /// Pulls the centre of gravity to its aim, then lets go. A legal container stays legal.
    fn draw(&mut self, container: usize, worker: &mut Worker) {
        let (layout, aim) = (&mut self.layout, self.aim);
        let before = aim.miss(&layout.containers[container]);
        if before == 0.0 {
            return;
        }
        let start: Vec<(usize, Point)> =
            layout.mobile_in(container).into_iter().map(|index| (index, layout.bodies[index].at)).collect();
        layout.containers[container].set_goal(None);
        centre_block(layout, container, ACROSS);
        if aim.counts_along(layout.containers[container].kind) {
            centre_block(layout, container, ALONG);
        }
        aim.ask(&mut layout.containers[container], None);
        let pull = |force: f64| Effort { force, stall: 0.8, keeps_failure: true };
        let is_exact = [0.1, 0.01].into_iter().any(|force| relax(layout, container, pull(force), worker));
        layout.containers[container].set_goal(None);
        if !is_exact
            && (!relax(layout, container, Effort::THOROUGH, worker) || aim.miss(&layout.containers[container]) > before)
        {
            start.into_iter().for_each(|(index, at)| layout.shift(index, at));
        }
    }

    /// Iterated local search on exchanges alone, for loads too tight for anything to move.
    fn reshuffle(&mut self, exchanges: &Exchanges, worker: &mut Worker) {
        while self.worst() > 0.0 && !worker.is_spent() {
            self.layout.containers.iter_mut().for_each(|bin| self.aim.ask(bin, None));
            for _ in 0..2 {
                exchanges.try_one(&mut self.layout, true, worker);
            }
            exchanges.descend(&mut self.layout, 12, worker);
            self.drop_goals();
            if self.layout.violations() > 0.0 || !self.record() {
                self.layout.restore(&self.best);
            }
            worker.work += 1;
        }
    }
}
