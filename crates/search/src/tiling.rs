//! Fills bins with no gap at all, which no amount of nudging overlaps apart can do. See `docs/tiling.md`.

mod corners;
mod glue;
mod part;
mod puzzle;
mod region;
#[cfg(test)]
mod tests;

use evenkeel_model::{FaultKind, Job, Load, verify_load};
use rand::SeedableRng;

use crate::random::Random;
use corners::{Ending, fill_corners};
use glue::Gluer;
use puzzle::{Puzzle, Tiling};

/// Each round has twice the steps of the one before.
const ROUNDS: u32 = 9;
/// Cargo that does not add up to whole bins was not cut from them, and gets less time.
const ROUNDS_WITH_REMAINDER: u32 = 4;
const FIRST_CORNER_STEPS: usize = 100;
const FIRST_GLUE_STEPS: usize = 400;

/// Whether `items`, which has an entry for each copy, may well tile bins of this type.
pub(crate) fn applies(job: &Job, bin: usize, items: &[usize]) -> bool {
    Puzzle::new(job, bin, items).is_some()
}

/// As many completely tiled bins as it finds, with no copy used twice. Their weight and balance may be illegal.
///
/// `should_stop` is called at every step, and a step takes some microseconds.
pub(crate) fn tile(
    job: &Job,
    bin: usize,
    items: &[usize],
    seed: u64,
    should_stop: &mut dyn FnMut() -> bool,
) -> Vec<Load> {
    let Some(puzzle) = Puzzle::new(job, bin, items) else { return Vec::new() };
    let mut loads = puzzle.loads(bin, &solve(&puzzle, &mut Random::seed_from_u64(seed), should_stop));
    let is_of_weight = |kind| matches!(kind, FaultKind::Weight | FaultKind::Envelope | FaultKind::Support);
    loads.retain(|load| verify_load(job, load).iter().all(|fault| is_of_weight(fault.kind)));
    loads
}

/// Takes turns between the two methods, since nothing shows beforehand which one suits the pieces.
fn solve(puzzle: &Puzzle, random: &mut Random, should_stop: &mut dyn FnMut() -> bool) -> Vec<Tiling> {
    let (mut gluer, mut best) = (Gluer::new(puzzle), Vec::new());
    for round in 0..if puzzle.has_remainder { ROUNDS_WITH_REMAINDER } else { ROUNDS } {
        let (filled, ending) = fill_corners(puzzle, &[], FIRST_CORNER_STEPS << round, random, should_stop);
        best = std::cmp::max_by_key(filled, best, Vec::len);
        if ending != Ending::OutOfSteps {
            break;
        }
        let mut glued = gluer.run(FIRST_GLUE_STEPS << round, random, should_stop);
        if (1..puzzle.bins).contains(&glued.len()) {
            glued.extend(fill_corners(puzzle, &glued, FIRST_CORNER_STEPS << round, random, should_stop).0);
        }
        best = std::cmp::max_by_key(glued, best, Vec::len);
        if best.len() >= puzzle.bins {
            break;
        }
    }
    best
}
