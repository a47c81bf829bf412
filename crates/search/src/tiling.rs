//! Fills bins with no gap but the clearance, which no amount of nudging overlaps apart can do. See `docs/tiling.md`.

mod annealing;
mod block;
mod corners;
mod glue;
mod guillotine;
mod kerf;
mod mating;
mod mitre;
mod part;
mod puzzle;
mod region;
#[cfg(test)]
mod tests;

use evenkeel_model::Load;

use crate::random::Random;
use crate::stock::Stock;
use crate::tuning::patterns::{
    FIRST_CORNER_STEPS, FIRST_GLUE_STEPS, FIRST_JOIN_STEPS, MOST_REPEAT_COUNTS, ROUGH_CORNER_STEPS, ROUNDS,
    ROUNDS_WITH_REMAINDER,
};
use corners::{Ending, fill_corners};
use glue::Gluer;
use guillotine::Joiner;
use kerf::with_wider_kerf;
use mating::{equal_sides, mate};
use puzzle::{Pieces, Puzzle, Tiling};

/// A stock that may well tile bins of one type.
pub(crate) struct Tiler<'a> {
    stock: &'a Stock<'a>,
    bin: usize,
    /// The pieces with just the clearance between them, or else with each wider kerf that their area suggests.
    ways_to_see: Vec<Pieces>,
}

impl<'a> Tiler<'a> {
    pub(crate) fn new(stock: &'a Stock<'a>, bin: usize) -> Option<Self> {
        let pieces = Pieces::new(stock, bin)?;
        let is_plausible = puzzles(&pieces, stock.quantities()).next().is_some();
        let ways_to_see = if is_plausible { vec![pieces] } else { with_wider_kerf(stock, bin, &pieces) };
        (!ways_to_see.is_empty()).then_some(Self { stock, bin, ways_to_see })
    }

    /// A pattern for each bin that it can tile completely, with no more places than the stock has copies.
    ///
    /// `should_stop` is called at every step, and a step takes some microseconds.
    pub(crate) fn tile(&self, random: &mut Random, should_stop: &mut dyn FnMut() -> bool) -> Vec<Load> {
        let mut evidence = |pieces: &Pieces| {
            let puzzle = puzzles(pieces, self.stock.quantities()).next().filter(|_| self.ways_to_see.len() > 1);
            puzzle.map_or(0, |(puzzle, _)| equal_sides(&puzzle, random, should_stop))
        };
        let likeliest = self.ways_to_see.iter().map(|pieces| (evidence(pieces), pieces)).max_by_key(|way| way.0);
        likeliest.map_or_else(Vec::new, |(_, pieces)| tile_with(pieces, self.stock, self.bin, random, should_stop))
    }
}

fn tile_with(
    pieces: &Pieces,
    stock: &Stock,
    bin: usize,
    random: &mut Random,
    should_stop: &mut dyn FnMut() -> bool,
) -> Vec<Load> {
    let (mut left, mut patterns) = (stock.quantities(), Vec::new());
    loop {
        let mut solved =
            puzzles(pieces, left.clone()).map(|(puzzle, times)| (solve(&puzzle, random, should_stop), times));
        let Some((tilings, times)) = solved.find(|(tilings, _)| !tilings.is_empty()) else { return patterns };
        let found: Vec<Load> = tilings.iter().map(|tiling| pieces.pattern(bin, tiling)).collect();
        // Each gets its share before any takes more.
        for most in [times, usize::MAX] {
            for pattern in &found {
                patterns.extend(std::iter::repeat_n(pattern, stock.take(pattern, &mut left, most)).cloned());
            }
        }
        if times == 1 {
            return patterns;
        }
    }
}

/// The parts of `left` that may tile bins, each with the number of times that `left` holds it: the smallest that
/// repeats, as copies of a piece only lead the search astray, and then as much of the whole as can be searched.
fn puzzles<'a>(pieces: &'a Pieces, left: Vec<usize>) -> impl Iterator<Item = (Puzzle<'a>, usize)> {
    let most = left.iter().copied().max().unwrap_or(0).min(pieces.floors(&left).round() as usize);
    let share = |times: usize| Some((Puzzle::new(pieces, left.iter().map(|left| left / times).collect())?, times));
    let repeated =
        (2..=most).rev().take(MOST_REPEAT_COUNTS).filter_map(share).find(|(puzzle, _)| !puzzle.has_remainder);
    let whole = (1..=most).take(MOST_REPEAT_COUNTS).filter(|&times| times == 1 || pieces.are_pallets).find_map(share);
    repeated.into_iter().chain(whole)
}

/// Takes turns between filling corners and undoing cuts, since nothing shows beforehand which suits the pieces.
fn solve(puzzle: &Puzzle, random: &mut Random, should_stop: &mut dyn FnMut() -> bool) -> Vec<Tiling> {
    if puzzle.is_rough {
        let (filled, _) = fill_corners(puzzle, &[], ROUGH_CORNER_STEPS, random, should_stop);
        return if filled.len() >= puzzle.bins { filled } else { mate(puzzle, random, should_stop) };
    }
    let (mut gluer, mut joiner, mut best) =
        (Gluer::new(puzzle), Joiner::new(puzzle).filter(|_| !puzzle.has_remainder), Vec::new());
    for round in 0..if puzzle.has_remainder { ROUNDS_WITH_REMAINDER } else { ROUNDS } {
        let (filled, ending) = fill_corners(puzzle, &[], FIRST_CORNER_STEPS << round, random, should_stop);
        best = std::cmp::max_by_key(filled, best, Vec::len);
        if ending != Ending::OutOfSteps {
            break;
        }
        let mut glued = match &mut joiner {
            Some(joiner) => joiner.run(FIRST_JOIN_STEPS << round, random, should_stop),
            None => gluer.run(FIRST_GLUE_STEPS << round, random, should_stop),
        };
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
