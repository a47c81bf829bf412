//! The names behind a drawing's numbers.

use evenkeel_geometry::Point;

use super::block::Block;
use super::cargo::Unsaid;
use super::element::{Build, at, group, grouped_text};
use super::scene::Scene;
use crate::figures::{counted, weight};
use crate::listing::Piece;
use crate::text::{printable, shortened, text_width};

const SIZE: f64 = 10.0;
const ROW: f64 = 14.0;
const GAP: f64 = 24.0;
const MOST_ROWS: usize = 300;

/// Columns that together are no wider than `room.x`. Each is filled to `room.y` before the next is begun.
pub(super) fn legend(scene: &Scene, unsaid: &Unsaid, room: Point) -> Block {
    let pieces: Vec<&Piece> = scene.pieces.iter().filter(|piece| unsaid.unexplained.contains(&piece.number)).collect();
    let runs: Vec<&[&Piece]> =
        pieces.chunk_by(|a, b| a.placement.item == b.placement.item && b.number <= a.number + 1).collect();
    let longest_name = (room.x - 130.0).min(if runs.len() <= 12 { 520.0 } else { 220.0 });
    let row = |run: &&[&Piece]| {
        let (first, last, item) = (run[0].number, run[run.len() - 1].number, run[0].item);
        let number = if first == last { first.to_string() } else { format!("{first}–{last}") };
        let weight = (!scene.style.weights_are_areas).then(|| weight(scene.job, item.weight));
        let remark = match (weight, first == last && run.len() > 1) {
            (Some(weight), true) => format!("{} × {weight}", run.len()),
            (None, true) => format!("{} copies", run.len()),
            (weight, false) => weight.unwrap_or_default(),
        };
        [number, shortened(&printable(&item.name), SIZE, longest_name), remark]
    };
    let rows: Vec<[String; 3]> = runs.iter().take(MOST_ROWS).map(row).collect();
    let [numbers, names, weights] =
        [0, 1, 2].map(|column| rows.iter().map(|row| text_width(&row[column], SIZE)).fold(0.0, f64::max));
    let width = numbers + 6.0 + names + 8.0 + weights;
    let most_columns = (((room.x + GAP) / (width + GAP)) as usize).max(1);
    let columns = rows.len().div_ceil(((room.y / ROW) as usize).max(1)).clamp(1, most_columns);

    let faint = scene.style.palette.faint;
    let column = |rows: &[[String; 3]]| {
        let cells = rows.iter().enumerate().flat_map(|(index, [number, name, weight])| {
            let y = (index as f64 + 0.5) * ROW;
            let weight =
                (!weight.is_empty()).then(|| grouped_text(weight, at(width, y), SIZE).flush_right().fill(faint));
            [
                grouped_text(number, at(numbers, y), SIZE).flush_right().bold(),
                grouped_text(name, at(numbers + 6.0, y), SIZE),
            ]
            .into_iter()
            .chain(weight)
        });
        Block { element: group(cells).sized(SIZE), size: at(width, rows.len() as f64 * ROW) }
    };
    let table = Block::row(rows.chunks(rows.len().div_ceil(columns).max(1)).map(column), GAP);
    let mut remark = Vec::new();
    remark.extend((runs.len() > MOST_ROWS).then(|| format!("{} more", counted(runs.len() - MOST_ROWS, "name"))));
    remark.extend((unsaid.unmarked > 0).then(|| format!("{} not numbered here", counted(unsaid.unmarked, "item"))));
    remark.extend((!remark.is_empty()).then(|| "see placements.csv".to_owned()));
    Block::stack([table, Block::phrases(&remark, SIZE, faint, room.x)], 4.0)
}
