//! Gathers the cells of a sheet, within the limits, into a grid.

use crate::error::{Place, ReadError, Result};
use crate::limits::{CELLS, UNPACKED_BYTES};
use crate::list::grid::{Cell, Grid, Row};

pub(super) fn damaged(error: impl std::fmt::Display) -> ReadError {
    Place::File.error(format!(
        "this is not an XLSX workbook, nor an XLS or ODS one, or it is damaged or has a password ({error}): \
         open it in a spreadsheet program, and save it as XLSX or CSV"
    ))
}

/// The name of the sheet to read, or `None` for all that are visible.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'a>(pub Option<&'a str>);

impl Wanted<'_> {
    pub(super) fn includes(self, name: &str, is_visible: bool) -> bool {
        self.0.map_or(is_visible, |wanted| name.trim().to_lowercase() == wanted.trim().to_lowercase())
    }
}

#[derive(Default)]
pub(super) struct Book {
    /// Of all its sheets.
    pub names: Vec<String>,
    /// The wanted ones, each after its name.
    pub grids: Vec<(String, Grid)>,
}

/// A row and a column, from 0.
pub(super) type Position = (u32, u32);

/// One of these serves all the sheets of a workbook, since the limits are for the whole.
#[derive(Default)]
pub(super) struct Gatherer {
    cells: Vec<(Position, Cell)>,
    /// The first and the last cell of each merged range.
    pub merged: Vec<(Position, Position)>,
    filled: usize,
    text_bytes: usize,
}

impl Gatherer {
    fn count(&mut self, cell: &Cell, times: usize) -> Result<()> {
        let bytes = match cell {
            Cell::Text(text) => text.len(),
            Cell::Labelled(_, label) => label.len(),
            _ => 0,
        };
        self.filled = self.filled.saturating_add(times);
        self.text_bytes = self.text_bytes.saturating_add(bytes.saturating_mul(times));
        CELLS.check(self.filled).and(UNPACKED_BYTES.check(self.text_bytes)).map_err(|cause| Place::File.error(cause))
    }

    pub(super) fn add(&mut self, position: Position, cell: Cell) -> Result<()> {
        self.count(&cell, 1)?;
        self.cells.push((position, cell));
        Ok(())
    }

    /// Ends a sheet. A cell that is merged downwards is repeated in each row that has anything else.
    pub(super) fn finish(&mut self) -> Result<Grid> {
        let mut cells = std::mem::take(&mut self.cells);
        cells.sort_by_key(|(position, _)| *position);
        cells.dedup_by_key(|(position, _)| *position);
        let mut rows: Vec<Row> = Vec::new();
        for ((row, column), value) in cells {
            let (number, cell) = (row as usize + 1, (column as usize, value));
            match rows.last_mut() {
                Some(last) if last.number == number => last.cells.push(cell),
                _ => rows.push(Row { number, cells: vec![cell], ..Row::default() }),
            }
        }
        let mut repeats = Vec::new();
        for ((top, left), (bottom, right)) in std::mem::take(&mut self.merged) {
            let [first, end] =
                [top as usize, bottom as usize + 1].map(|row| rows.partition_point(|known| known.number <= row));
            let left = left as usize;
            let Some(cell) =
                rows.get(first).filter(|row| row.number == top as usize + 1).and_then(|row| row.cell(left)).cloned()
            else {
                continue;
            };
            self.count(&cell, end.saturating_sub(first + 1))?;
            repeats.extend((first + 1..end).map(|index| (index, left, cell.clone())));
            rows[first].spans.push((left, right as usize));
        }
        for (index, column, cell) in repeats {
            rows[index].cells.push((column, cell));
            rows[index].continued.push(column);
        }
        for row in rows.iter_mut().filter(|row| !row.continued.is_empty()) {
            // A value that is hidden under a merged cell gives way to the one that is shown.
            row.cells.reverse();
            row.cells.sort_by_key(|(column, _)| *column);
            row.cells.dedup_by_key(|(column, _)| *column);
        }
        Ok(Grid { rows, delimiter: None })
    }
}

/// Its serial number must not pass for a figure.
pub(super) fn date() -> Option<Cell> {
    Cell::from_text("(a date)")
}
