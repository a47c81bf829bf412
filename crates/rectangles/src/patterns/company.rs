//! Finds single bins of high value whose centre of gravity is legal, for cargo that is legal only in company.

use evenkeel_geometry::Bounds;

use super::pricing::Pattern;
use super::rows::Rows;
use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::layout::{Draft, Layout, Spot};
use crate::random::Random;
use crate::refill::{Piece, Sheet};
use crate::sequence::anneal_for_value;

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
    let piece = |spot: &Spot| {
        let lot = (0..prices.len()).find(|&row| item(row) == spot.items[0])?;
        let pose = rows.lots.list[lot].stacks[0].pose_like(cargo, bin, spot.size, spot.angle);
        Some(Piece { lot, stack: 0, pose, place: Bounds { min: spot.at, max: spot.at + cargo.grown(spot.size) } })
    };
    let pieces = found.iter().flat_map(|layout| &layout.spots).filter_map(piece).collect();
    Pattern::new(rows, Sheet { pieces, ..Sheet::new(bin, false) })
}
