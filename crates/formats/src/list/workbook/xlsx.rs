//! XLSX workbooks.

use std::collections::HashSet;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::number_format::NumberFormat;
use super::sheet::{Book, Gatherer, Position, Wanted, damaged, date};
use crate::error::{Place, Result};
use crate::limits::CELLS;
use crate::list::grid::Cell;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn book(bytes: &[u8], wanted: Wanted<'_>) -> Result<Book> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut book, mut gatherer) = (Book::default(), Gatherer::default());
    for sheet in workbook.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        if wanted.includes(&sheet.name, sheet.visible == SheetVisible::Visible) {
            gather(&mut workbook, &sheet.name, &mut gatherer)?;
            book.grids.push((sheet.name.clone(), gatherer.finish()?));
        }
        book.names.push(sheet.name);
    }
    Ok(book)
}

/// Reads cell by cell, so that one cell far from the rest costs no memory.
fn gather(workbook: &mut Workbook<'_>, sheet: &str, gatherer: &mut Gatherer) -> Result<()> {
    let unsaved = unsaved_formulas(workbook, sheet)?;
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let codes =
        reader.styles().iter().map(|style| style.number_format.as_ref().map_or("", |format| &format.format_code));
    let (formats, plain) = (codes.map(NumberFormat::new).collect::<Vec<_>>(), NumberFormat::default());
    while let Some((read, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let value = match unsaved.contains(&read.get_position()) {
            true => Some(Cell::Unsaved),
            false => cell(read.get_value(), |number| formats.get(style).unwrap_or(&plain).cell(number)),
        };
        value.map_or(Ok(()), |value| gatherer.add(read.get_position(), value))?;
    }
    drop(reader);
    let merged = workbook.merge_cells_by_sheet_name(sheet).map_err(damaged)?;
    gatherer.merged = merged.into_iter().map(|range| (range.start, range.end)).collect();
    Ok(())
}

/// The programs that write workbooks without computing them save no value, or 0 for every formula.
fn unsaved_formulas(workbook: &mut Workbook<'_>, sheet: &str) -> Result<HashSet<Position>> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut empty, mut zeros, mut is_computed, mut filled) = (HashSet::new(), Vec::new(), false, 0);
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        filled += usize::from(cell.formula.is_some() || cell.value != DataRef::Empty);
        CELLS.check(filled).map_err(|cause| Place::File.error(cause))?;
        match cell.value {
            _ if cell.formula.is_none() => {}
            DataRef::Empty => drop(empty.insert(cell.pos)),
            DataRef::Float(0.0) | DataRef::Int(0) => zeros.push(cell.pos),
            _ => is_computed = true,
        }
    }
    empty.extend(zeros.into_iter().filter(|_| !is_computed));
    Ok(empty)
}

fn cell(value: &DataRef<'_>, number: impl Fn(f64) -> Cell) -> Option<Cell> {
    match value {
        DataRef::Empty => None,
        DataRef::Int(whole) => Some(number(*whole as f64)),
        DataRef::Float(figure) => Some(number(*figure)),
        DataRef::String(text) => Cell::from_text(text),
        DataRef::SharedString(text) => Cell::from_text(text),
        DataRef::Bool(flag) => Cell::from_text(&flag.to_string()),
        DataRef::Error(error) => Cell::from_text(&error.to_string()),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => date(),
    }
}
