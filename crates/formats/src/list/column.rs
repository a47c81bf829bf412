//! One column: its heading, and a sample of what it holds.

use super::grid::{Cell, Row, column_letters};
use super::heading::Heading;
use super::meaning::{Meaning, meaning};
use super::numbers::{Marks, range};
use super::vocabulary::Term;
use crate::error::{Place, ReadError, shortened};
use crate::field::Field;
use crate::pallets::{Pallet, find_pallet};
use crate::units::{Dimension, Unit};

const SAMPLE_ROWS: usize = 200;

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub index: usize,
    /// The row of its heading.
    pub row: usize,
    /// As written, with the band above it where that is needed to tell it from others.
    pub title: String,
    pub heading: Heading,
    pub meaning: Meaning,
    pub unit: Option<Unit>,
    /// Whether `unit` is written above it, and not taken from elsewhere.
    pub has_own_unit: bool,
    /// Whether the job's `columns` names it.
    pub is_assigned: bool,
    /// Its cell in each row of the sample.
    pub cells: Vec<Option<Cell>>,
    /// The numbers of those rows.
    pub rows: Vec<usize>,
    /// Those that are one number, with or without a unit.
    pub figures: Vec<Option<f64>>,
    /// Whether its cells are such as 1-20 and 21-35, and not such as 1-1 and 1-2, which are single packages.
    pub has_ranges: bool,
}

/// Rows from all through the list that look like items, by which the columns are judged.
pub(super) fn sample(body: &[Row]) -> Vec<&Row> {
    let is_total = |row: &Row| {
        let label = row.cells.iter().find(|(_, cell)| !cell.is_figure());
        label.is_some_and(|(_, cell)| Heading::new(&cell.text()).has(Term::Total))
    };
    let (first, rest) = body.split_at(body.len().min(SAMPLE_ROWS));
    let rows: Vec<&Row> = first.iter().chain(rest.iter().step_by(1 + rest.len() / SAMPLE_ROWS)).collect();
    let figures = |row: &Row| row.cells.iter().filter(|(_, cell)| cell.is_figure()).count();
    let (fullest, most_figures) =
        rows.iter().fold((0, 0), |most, row| (most.0.max(row.cells.len()), most.1.max(figures(row))));
    let is_item = |row: &&Row| 2 * row.cells.len() > fullest && 2 * figures(row) >= most_figures && !is_total(row);
    let items: Vec<&Row> = rows.iter().copied().filter(is_item).collect();
    if items.is_empty() { rows } else { items }
}

impl Column {
    pub(super) fn new(index: usize, row: usize, title: &str, heading: Heading, sample: &[&Row], marks: Marks) -> Self {
        let cells: Vec<_> =
            sample.iter().map(|row| row.cell(index).filter(|cell| !cell.is_nothing()).cloned()).collect();
        let figures = cells.iter().map(|cell| marks.roughly(cell.as_ref()?)).collect();
        let ranges: Vec<(u64, u64)> = cells.iter().flatten().filter_map(|cell| range(&cell.text())).collect();
        let share_a_start = ranges.len() > 1
            && ranges.windows(2).all(|pair| pair[0].0 == pair[1].0 && pair[0].1.saturating_add(1) == pair[1].1);
        let has_ranges = ranges.iter().any(|(first, last)| first < last) && !share_a_start;
        let title = if title.is_empty() { format!("column {}", column_letters(index)) } else { shortened(title) };
        let mut column = Self {
            index,
            row,
            title,
            heading,
            meaning: Meaning::Unknown,
            unit: None,
            has_own_unit: false,
            is_assigned: false,
            cells,
            rows: sample.iter().map(|row| row.number).collect(),
            figures,
            has_ranges,
        };
        column.meaning = meaning(&column.heading, column.has_text());
        column
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().flatten()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.filled().next().is_none()
    }

    pub(super) fn most(&self, test: impl Fn(&Cell) -> bool) -> bool {
        2 * self.filled().filter(|cell| test(cell)).count() > self.filled().count()
    }

    pub(super) fn has_text(&self) -> bool {
        self.most(|cell| !cell.is_figure())
    }

    pub(super) fn has_figures(&self) -> bool {
        let unsaved = self.filled().filter(|cell| **cell == Cell::Unsaved).count();
        2 * (self.figures.iter().flatten().count() + unsaved) > self.filled().count()
    }

    /// Whether its figures rise by equal steps, as 1, 2, 3 and 10, 20, 30 do, over at least `rows` rows.
    pub(super) fn numbers_the_rows(&self, rows: usize) -> bool {
        let figures: Vec<f64> = self.figures.iter().flatten().take(SAMPLE_ROWS / 2).copied().collect();
        let steps_by = |step: f64| figures.iter().zip(1..).all(|(figure, place)| *figure == step * f64::from(place));
        figures.len() >= rows && (steps_by(1.0) || steps_by(10.0))
    }

    /// Its figures in kilograms or millimetres, where its heading has a unit.
    pub(super) fn in_base_unit(&self, dimension: Dimension) -> Vec<Option<f64>> {
        let base = if dimension == Dimension::Length { Unit::MILLIMETRE } else { Unit::KILOGRAM };
        let factor = self.heading.unit(dimension).map_or(1.0, |unit| unit.per(base));
        self.figures.iter().map(|figure| Some((*figure)? * factor)).collect()
    }

    /// Whether it has the figures of `other`, perhaps in another unit and rounded.
    pub(super) fn repeats(&self, other: &Self, dimension: Dimension) -> bool {
        let is_converted = self.heading.unit(dimension) != other.heading.unit(dimension);
        let slack = if is_converted { 0.05 } else { 0.0 };
        !is_converted && self.cells == other.cells
            || all_pairs(&self.in_base_unit(dimension), &other.in_base_unit(dimension), |a, b| {
                (a - b).abs() <= slack * a
            })
    }

    /// An error about its heading.
    pub(super) fn error(&self, cause: impl std::fmt::Display) -> ReadError {
        Place::Row(self.row).error(format!("cell {}{}: {cause}", column_letters(self.index), self.row))
    }

    /// An error about its cell at this place in the sample.
    pub(super) fn error_at(&self, place: usize, cause: impl std::fmt::Display) -> ReadError {
        let row = self.rows[place];
        Place::Row(row).error(format!("cell {}{row}, column {:?}: {cause}", column_letters(self.index), self.title))
    }

    /// Whether its cells are ranges that follow on from each other, as 1-3 and 4-10 do.
    pub(super) fn has_chained_ranges(&self) -> bool {
        let ranges: Option<Vec<_>> = self.filled().take(SAMPLE_ROWS / 2).map(|cell| range(&cell.text())).collect();
        let is_chain = |ranges: Vec<(u64, u64)>| {
            ranges.len() > 1 && ranges.windows(2).all(|pair| pair[0].1.saturating_add(1) == pair[1].0)
        };
        self.has_ranges && ranges.is_some_and(is_chain)
    }

    /// The line of the `[[import]]` that makes it `field`.
    pub(super) fn setting(&self, field: Field) -> String {
        format!("columns = {{ {} = {:?} }}", field.key(), self.title)
    }

    /// The error for two columns that could both be `field`.
    pub(super) fn rivals(&self, other: &Self, field: Field) -> ReadError {
        let (key, first, second) = (field.key(), &self.title, &other.title);
        other.error(format!(
            "both {first:?} and {second:?} could be the {key}: rename one, or choose with {}",
            self.setting(field)
        ))
    }
}

/// The pallet in a count such as `3 EUR`.
pub(super) fn counted_pallet(cell: &Cell) -> Option<&'static Pallet> {
    let Cell::Text(text) = cell else { return None };
    let kind = text.trim_start_matches(|letter: char| letter.is_ascii_digit() || " x×".contains(letter));
    (!kind.is_empty() && kind.len() < text.len()).then(|| find_pallet(kind))?
}

/// Whether some row has both figures, and all such rows pass `test`.
pub(super) fn all_pairs(first: &[Option<f64>], second: &[Option<f64>], test: impl Fn(f64, f64) -> bool) -> bool {
    let mut pairs = first.iter().zip(second).filter_map(|(first, second)| first.zip(*second)).peekable();
    pairs.peek().is_some() && pairs.all(|(first, second)| test(first, second))
}
