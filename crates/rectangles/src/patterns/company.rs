//! Finds single bins of high value whose centre of gravity is legal, for cargo that is legal only in company.

use super::pricing::Pattern;
use super::rows::Rows;
use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::escort::{Formation, needs_company};
use crate::layout::{Draft, Layout, Spot};
use crate::random::Random;
use crate::refill::{Piece, Sheet};
use crate::sequence::anneal_for_value;
use crate::tuning::escort::MOST_FILES;

/// Patterns to start from, for a row that needs company: one copy with the fewest of each other row that make it legal,
/// in a few files along either wall.
pub(super) fn escorted(cargo: &Cargo, rows: &Rows, bin: usize, row: usize, effort: &mut Effort) -> Vec<Pattern> {
    let lots = &rows.lots.list;
    let poses = |row: usize| {
        let stack = &lots[row].stacks[0];
        (0..stack.poses.len()).filter(move |&pose| stack.pose_suits(cargo, pose, bin)).map(move |pose| (stack, pose))
    };
    let mut patterns = Vec::new();
    if !needs_company(cargo, &lots[row].stacks[0], bin) {
        return patterns;
    }
    for other in (0..lots.len()).filter(|&other| other != row && lots[other].suits(cargo, bin, false)) {
        for (escort, own) in poses(other).flat_map(|escort| poses(row).map(move |own| (escort, own))) {
            for formation in (1..=MOST_FILES).flat_map(|files| Formation::all(bin, files)) {
                let escorts = std::iter::repeat_n(escort, rows.demands[other]);
                let found = (!effort.is_over()).then(|| formation.around(cargo, own, escorts, effort)).flatten();
                patterns.extend(found.map(|layout| pattern_of(cargo, rows, &layout)));
            }
        }
    }
    patterns
}

/// The legal bin of the highest value that one cooling finds, from `start`. A price may be negative.
pub(super) fn priced_in_company(
    cargo: &Cargo,
    rows: &Rows,
    start: Sheet,
    prices: &[f64],
    random: &mut Random,
    effort: &mut Effort,
) -> Pattern {
    let (start, item) = (Pattern::new(rows, start), |row: usize| rows.lots.list[row].stacks[0].items[0]);
    let (bin, floor) = (start.sheet.bin, cargo.grown(cargo.rooms[start.sheet.bin].size));
    let mut loose = Vec::new();
    for (row, lot) in rows.lots.list.iter().enumerate() {
        let most = rows.demands[row].min((floor.x * floor.y / lot.area * (1.0 + 1e-9)) as usize);
        loose.extend(std::iter::repeat_n(Spot::loose(vec![item(row)]), most.saturating_sub(start.counts[row])));
    }
    let values = prices.iter().enumerate().map(|(row, &price)| (item(row), price)).collect();
    let draft = Draft { layouts: vec![start.sheet.to_layout(&rows.lots)], loose };
    let found = anneal_for_value(cargo, &draft, values, random, effort).layouts.pop().filter(Layout::is_legal);
    pattern_of(cargo, rows, &found.unwrap_or(Layout::new(bin, false, Vec::new())))
}

fn pattern_of(cargo: &Cargo, rows: &Rows, layout: &Layout) -> Pattern {
    let bin = layout.bin;
    let piece = |spot: &Spot| {
        let lot = rows.lots.list.iter().position(|lot| lot.stacks[0].items == spot.items)?;
        Some(Piece::of_spot(cargo, &rows.lots, (lot, 0), bin, spot))
    };
    let pieces = layout.spots.iter().filter_map(piece).collect();
    Pattern::new(rows, Sheet { pieces, ..Sheet::new(bin, false) })
}
