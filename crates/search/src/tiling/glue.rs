//! Undoes the cuts that made a jigsaw. The two halves of a cut share whole sides, so parts with equal sides are glued
//! until they have the shape of a bin. Equal sides also occur by chance; annealing takes those seams apart again.

use std::rc::Rc;

use evenkeel_model::TOLERANCE;
use rand::RngExt;

use super::annealing::accepts;
use super::part::{Part, Seam};
use super::puzzle::{Puzzle, Tiling};
use crate::random::Random;
use crate::tuning::patterns::{CHANCE_TO_STOP, COST_OF_A_BIN, MOST_BREAKS, MOST_PARTNERS, SEAM_NOISE};

/// A seam between two of the parts, and how soon to try it.
struct Joint {
    parts: [usize; 2],
    seam: Seam,
    priority: f64,
}

pub(super) struct Gluer<'a> {
    puzzle: &'a Puzzle<'a>,
    /// Between them they hold each piece once. Empty before the first run.
    parts: Vec<Rc<Part>>,
}

impl<'a> Gluer<'a> {
    pub(super) fn new(puzzle: &'a Puzzle<'a>) -> Self {
        Self { puzzle, parts: Vec::new() }
    }

    /// Anneals for more steps, and returns the most whole bins that it had at once.
    pub(super) fn run(
        &mut self,
        steps: usize,
        random: &mut Random,
        should_stop: &mut dyn FnMut() -> bool,
    ) -> Vec<Tiling> {
        if self.parts.is_empty() {
            let kinds = self.puzzle.quantities.iter().enumerate().filter(|(_, quantity)| **quantity > 0);
            let pieces = kinds.filter_map(|(kind, &quantity)| {
                Some(std::iter::repeat_n(Rc::new(Part::piece(self.puzzle, kind)?), quantity))
            });
            self.parts = self.glue(Vec::new(), pieces.flatten().collect(), random);
        }
        let (mut cost, mut best) = (self.cost(&self.parts), tilings(&self.parts));
        for step in 0..steps {
            if best.len() >= self.puzzle.bins || self.parts.is_empty() || should_stop() {
                break;
            }
            let (kept, loose) = self.break_up(random);
            let parts = self.glue(kept, loose, random);
            let new_cost = self.cost(&parts);
            if accepts(new_cost - cost, step, steps, random) {
                (self.parts, cost) = (parts, new_cost);
                if self.parts.iter().filter(|part| part.as_floor.is_some()).count() > best.len() {
                    best = tilings(&self.parts);
                }
            }
        }
        best
    }

    /// Fewer parts are better, and so are fewer slanted sides, which must all end up inside.
    fn cost(&self, parts: &[Rc<Part>]) -> f64 {
        let cost = |part: &Rc<Part>| {
            let slanted = part.sides.iter().filter(|side| side.key.y > self.puzzle.slack).count();
            1.0 + 0.5 * slanted as f64 + 0.1 * (part.sides.len() as f64 - 4.0)
        };
        parts.iter().map(|part| if part.as_floor.is_some() { COST_OF_A_BIN } else { cost(part) }).sum()
    }

    /// Opens the seams on the way down into a few parts. Returns the untouched parts and the loose ones.
    fn break_up(&self, random: &mut Random) -> (Vec<Rc<Part>>, Vec<Rc<Part>>) {
        let (mut kept, mut loose) = (self.parts.clone(), Vec::new());
        for _ in 0..random.random_range(1..=MOST_BREAKS) {
            let index = random.random_range(0..kept.len() + loose.len());
            let mut part =
                if index < kept.len() { kept.swap_remove(index) } else { loose.swap_remove(index - kept.len()) };
            while let Some(halves) = part.halves() {
                let deeper = usize::from(random.random_range(0..part.pieces) >= halves[0].pieces);
                loose.push(Rc::clone(&halves[1 - deeper]));
                part = Rc::clone(&halves[deeper]);
                if random.random_bool(CHANCE_TO_STOP) {
                    break;
                }
            }
            loose.push(part);
        }
        (kept, loose)
    }

    /// Glues the loose parts, and what they become, to any others until no seam is left.
    fn glue(&self, kept: Vec<Rc<Part>>, loose: Vec<Rc<Part>>, random: &mut Random) -> Vec<Rc<Part>> {
        let (mut parts, mut joints): (Vec<_>, _) = (kept.into_iter().map(Some).collect(), Vec::new());
        for part in loose {
            self.add(part, &mut parts, &mut joints, random);
        }
        while let Some(index) = (0..joints.len()).max_by(|&a, &b| joints[a].priority.total_cmp(&joints[b].priority)) {
            let Joint { parts: pair, seam, .. } = joints.swap_remove(index);
            if let (Some(first), Some(second)) = (&parts[pair[0]], &parts[pair[1]])
                && let Some(glued) = Part::glued(self.puzzle, [first, second], seam)
            {
                pair.iter().for_each(|&used| parts[used] = None);
                joints.retain(|joint| !joint.parts.iter().any(|part| pair.contains(part)));
                self.add(Rc::new(glued), &mut parts, &mut joints, random);
            }
        }
        parts.into_iter().flatten().collect()
    }

    /// Adds a part, and its joints with those that are there.
    fn add(&self, part: Rc<Part>, parts: &mut Vec<Option<Rc<Part>>>, joints: &mut Vec<Joint>, random: &mut Random) {
        let (slack, floor) = (self.puzzle.slack, self.puzzle.floor.area());
        let mut partners = 0;
        for (index, other) in parts.iter().enumerate().rev() {
            let Some(other) = other.as_ref().filter(|other| part.area + other.area <= floor * (1.0 + TOLERANCE)) else {
                continue;
            };
            let fills_bin = part.area + other.area >= floor * (1.0 - TOLERANCE);
            // A level seam that leaves a dent is nearly always a coincidence.
            let seams = part.seams(other, slack).filter(|seam| seam.dents == 0 || seam.is_slanted || seam.sides > 1);
            let candidates = seams.map(|seam| {
                let priority = evidence(&seam) + f64::from(fills_bin) + random.random::<f64>() * SEAM_NOISE;
                Joint { parts: [parts.len(), index], seam, priority }
            });
            let best = candidates.max_by(|a, b| a.priority.total_cmp(&b.priority));
            partners += usize::from(best.is_some());
            joints.extend(best);
            if partners == MOST_PARTNERS {
                break;
            }
        }
        parts.push(Some(part));
    }
}

/// How unlikely it is that a seam matches by chance.
fn evidence(seam: &Seam) -> f64 {
    2.0 * f64::from(seam.is_slanted) + seam.sides as f64 + 0.7 * seam.straight_ends as f64 - seam.dents as f64
}

fn tilings(parts: &[Rc<Part>]) -> Vec<Tiling> {
    let tiling = |part: &Rc<Part>| {
        let ((turns, at), mut tiling) = (part.as_floor?, Vec::new());
        part.lay(turns, at, &mut tiling);
        Some(tiling)
    };
    parts.iter().filter_map(tiling).collect()
}
