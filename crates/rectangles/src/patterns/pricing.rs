//! Finds single bins of high value.

use evenkeel_geometry::Bounds;

use super::rows::Rows;
use crate::blocks::Blocks;
use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::random::Random;
use crate::refill::{Piece, Pricing, Refill, Sheet};

/// A bin whose lots are rows.
pub(super) struct Pattern {
    pub sheet: Sheet,
    /// For each row.
    pub counts: Vec<usize>,
}

impl Pattern {
    pub(super) fn new(rows: &Rows, sheet: Sheet) -> Self {
        let mut counts = vec![0; rows.demands.len()];
        sheet.lots().for_each(|row| counts[row] += 1);
        Self { sheet, counts }
    }

    pub(super) fn value(&self, prices: &[f64]) -> f64 {
        self.counts.iter().zip(prices).map(|(&count, price)| count as f64 * price).sum()
    }
}

/// As many of one row as fit, where the floor is free and they may stand side by side.
pub(super) fn of_one_size(cargo: &Cargo, rows: &Rows, bin: usize, row: usize, effort: &mut Effort) -> Option<Pattern> {
    let (lot, room) = (&rows.lots.list[row], &cargo.rooms[bin]);
    let group = cargo.limits.group_of(lot.stacks[0].items[0]);
    if !lot.suits(cargo, bin, false)
        || !room.zones.is_empty()
        || cargo.limits.separation(group, group) > cargo.job.clearance
    {
        return None;
    }
    let wanted =
        rows.demands[row].min((room.limits.payload * (1.0 + 1e-8) / lot.weight.max(f64::MIN_POSITIVE)) as usize);
    let places = Blocks::places(cargo, bin, &lot.stacks[0], wanted, effort)?;
    let pieces = places.into_iter().map(|(at, pose)| Piece {
        lot: row,
        stack: 0,
        pose,
        place: Bounds { min: at, max: at + cargo.grown(lot.stacks[0].poses[pose].size) },
    });
    Some(Pattern::new(rows, Sheet { pieces: pieces.collect(), ..Sheet::new(bin, false) }))
}

/// The bin of the highest value that ruin and recreate finds, from `start` if there is one.
pub(super) fn priced(
    cargo: &Cargo,
    rows: &Rows,
    start: Sheet,
    prices: &[f64],
    random: &mut Random,
    effort: &mut Effort,
) -> Pattern {
    let (start, room) = (Pattern::new(rows, start), |bin: usize| cargo.grown(cargo.rooms[bin].size));
    let floor = room(start.sheet.bin).x * room(start.sheet.bin).y;
    let copies = |row: usize| {
        rows.demands[row].min((floor / rows.lots.list[row].area) as usize + 1).saturating_sub(start.counts[row])
    };
    let waiting = (0..prices.len()).map(|row| (row, copies(row))).filter(|&(_, copies)| copies > 0).collect();
    // What costs nothing still fills a gap.
    let least = 1e-4 * prices.iter().copied().fold(0.0, f64::max);
    let prices = Pricing::Given(prices.iter().map(|price| price + least).collect());
    let mut refill = Refill::new(cargo, rows.lots.clone(), vec![start.sheet], waiting, prices);
    refill.run(cargo, random, effort);
    Pattern::new(rows, refill.sheets.swap_remove(0))
}
