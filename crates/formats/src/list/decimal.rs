//! Settles numbers such as `1.200` where their digits do not, but only one reading makes sense of the list.

use std::ops::RangeInclusive;

use super::columns::Columns;
use super::grid::{Cell, Row};
use super::numbers::{Marks, readings};
use super::total_rows::agree;
use crate::field::Field;
use crate::units::Unit;

/// In millimetres: the sides that cargo can have.
const SIDES: RangeInclusive<f64> = 5.0..=100_000.0;

/// Whether something holds of the list, read with this decimal mark.
type Sign = fn(&Columns, &[Row], char) -> bool;

/// The decimal mark, and what holds only with it.
pub(super) fn shown_by_sense(columns: &Columns, body: &[Row], marks: Marks) -> Option<(char, &'static str)> {
    body.iter().flat_map(|row| columns.figures(row)).find(|cell| marks.doubts(cell))?;
    let signs: [(Sign, &str); 3] = [
        (sizes_are_possible, "are the sizes those of cargo"),
        (rows_multiply, "do the rows weigh their counts times the weight of one"),
        (weights_add_up, "do the weights add up to their total"),
    ];
    let mut shown =
        signs.into_iter().filter_map(|(holds, sign)| match ['.', ','].map(|mark| holds(columns, body, mark)) {
            [true, false] => Some(('.', sign)),
            [false, true] => Some((',', sign)),
            _ => None,
        });
    shown.next().filter(|(first, _)| shown.all(|(mark, _)| mark == *first))
}

fn figure(columns: &Columns, row: &Row, field: Field, mark: char) -> Option<f64> {
    Marks::new(Some(mark), None, [].into_iter()).roughly(columns.cell(row, field)?)
}

/// Only the figures that the mark changes are judged.
fn sizes_are_possible(columns: &Columns, body: &[Row], mark: char) -> bool {
    [Field::Length, Field::Width, Field::Dimensions].into_iter().all(|field| {
        let Some(unit) = columns.get(field).and_then(|column| column.unit) else { return true };
        let is_bare = |cell: &&Cell| cell.text().ends_with(char::is_numeric);
        let figures = body.iter().filter_map(|row| columns.cell(row, field)).filter(is_bare).flat_map(readings);
        let mut doubtful =
            figures.filter_map(|(_, point, comma)| point.zip(comma)).filter(|(point, comma)| point != comma);
        doubtful.all(|(point, comma)| {
            SIDES.contains(&(if mark == '.' { point } else { comma } * unit.per(Unit::MILLIMETRE)))
        })
    })
}

fn rows_multiply(columns: &Columns, body: &[Row], mark: char) -> bool {
    let unit = |field: Field| columns.get(field).map(|column| column.unit);
    let multiplies = |row: &Row| match [Field::Quantity, Field::Weight, Field::TotalWeight]
        .map(|field| figure(columns, row, field, mark))
    {
        [Some(count), Some(each), Some(total)] => Some(agree(total, count * each)),
        _ => None,
    };
    unit(Field::Weight) == unit(Field::TotalWeight) && body.iter().filter_map(multiplies).all(|is_so| is_so)
}

fn weights_add_up(columns: &Columns, body: &[Row], mark: char) -> bool {
    let field = if columns.has(Field::TotalWeight) { Field::TotalWeight } else { Field::Weight };
    let weights: Vec<f64> = body.iter().filter_map(|row| figure(columns, row, field, mark)).collect();
    matches!(&weights[..], [rows @ .., total] if rows.len() > 1 && (total - rows.iter().sum::<f64>()).abs() < 1e-6 * total)
}
