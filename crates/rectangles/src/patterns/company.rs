//! Finds single bins of high value whose centre of gravity is legal, for cargo that is legal only in company.

use evenkeel_geometry::{Bounds, Point};

use super::pricing::Pattern;
use super::rows::Rows;
use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::layout::{Draft, Layout, Spot};
use crate::random::Random;
use crate::refill::{Piece, Sheet};
use crate::sequence::{anneal_for_value, assessed};
use crate::stack::{Pose, Stack};
use crate::tuning::patterns::MOST_FILES;

/// Whether the stack suits the bin type, but has an illegal centre of gravity by itself at every angle.
pub(crate) fn needs_company(cargo: &Cargo, items: &[usize], bin: usize) -> bool {
    let is_legal = |pose: &Pose| {
        let spot = Spot { angle: pose.angle, size: pose.size, ..Spot::loose(items.to_vec()) };
        assessed(cargo, &Layout::new(bin, false, vec![spot])).is_legal()
    };
    let stack = Stack::new(cargo, items.to_vec()).filter(|stack| stack.suits(cargo, bin));
    cargo.rooms[bin].limits.limits_cg() && stack.is_some_and(|stack| !stack.poses.iter().any(is_legal))
}

/// Patterns to start from, for a row that needs company: one copy with the fewest of each other row that make it legal,
/// in a few files along either wall.
pub(super) fn escorted(cargo: &Cargo, rows: &Rows, bin: usize, row: usize, effort: &mut Effort) -> Vec<Pattern> {
    let (lots, room, kept) = (&rows.lots.list, &cargo.rooms[bin], cargo.job.clearance);
    let spot = |row: usize, pose: &Pose, y: f64| {
        Spot::placed(lots[row].stacks[0].items.clone(), pose.angle, pose.size, Point::new(0.0, y))
    };
    let poses =
        |row: usize| lots[row].stacks[0].poses.iter().filter(|pose| room.takes(pose.size)).map(move |pose| (row, pose));
    let mut patterns = Vec::new();
    if !needs_company(cargo, &lots[row].stacks[0].items, bin) {
        return patterns;
    }
    let escorts = (0..lots.len()).filter(|&other| other != row && lots[other].suits(cargo, bin, false)).flat_map(poses);
    for ((other, pose), (_, own)) in escorts.flat_map(|escort| poses(row).map(move |own| (escort, own))) {
        for (files, is_right) in (1..=MOST_FILES).flat_map(|files| [(files, false), (files, true)]) {
            let from_wall = |width: f64, y: f64| if is_right { room.size.y - width - y } else { y };
            let mut layout = Layout::new(bin, false, vec![spot(row, own, from_wall(own.size.y, 0.0))]);
            for copy in 0..rows.demands[other] {
                layout.spots.push(spot(
                    other,
                    pose,
                    from_wall(pose.size.y, (copy % files) as f64 * (pose.size.y + kept)),
                ));
                effort.spend(4 * layout.spots.len());
                let placed = assessed(cargo, &layout);
                if placed.is_legal() {
                    patterns.push(pattern_of(cargo, rows, &placed));
                }
                if placed.is_legal() || placed.quality.extent > room.size.x || effort.is_over() {
                    break;
                }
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
        let pose = rows.lots.list[lot].stacks[0].pose_like(cargo, bin, spot.size, spot.angle);
        Some(Piece { lot, stack: 0, pose, place: Bounds { min: spot.at, max: spot.at + cargo.grown(spot.size) } })
    };
    let pieces = layout.spots.iter().filter_map(piece).collect();
    Pattern::new(rows, Sheet { pieces, ..Sheet::new(bin, false) })
}
