//! Lists as XLSX workbooks.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::columns::best_header;
use super::grid::{Cell, Grid, Row};
use crate::error::{Place, ReadError, Result};
use crate::import::Options;
use crate::limits::{CELLS, UNPACKED_BYTES};
use crate::spelling::suggestion;
use crate::units::rounded;

fn damaged(error: impl std::fmt::Display) -> ReadError {
    Place::File.error(format!("this is not an XLSX workbook, or it is damaged or has a password: {error}"))
}

/// The chosen sheet, or else the one visible sheet that has a header.
pub(crate) fn workbook(bytes: &[u8], options: &Options, notes: &mut Vec<String>) -> Result<Grid> {
    check_archive(bytes)?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets: Vec<_> =
        book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).cloned().collect();
    let names: Vec<&str> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
    let mut filled = 0;
    if let Some(wanted) = &options.sheet {
        let unknown = || Place::File.error(format!("it has no sheet {wanted:?}; {}", suggestion(wanted, &names)));
        let name = names.iter().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
        return grid(&mut book, name.ok_or_else(unknown)?, &mut filled);
    }
    let mut grids = Vec::new();
    for sheet in sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible) {
        grids.push((sheet.name.as_str(), grid(&mut book, &sheet.name, &mut filled)?));
    }
    let is_list = |grid: &Grid| best_header(&grid.rows, options).is_some_and(|(_, known)| known > 1);
    let (mut lists, mut others): (Vec<_>, Vec<_>) = grids.into_iter().partition(|(_, grid)| is_list(grid));
    if let [(first, _), (second, _), ..] = lists[..] {
        let cause = format!("the sheets {first:?} and {second:?} both hold a list: choose one with sheet = {first:?}");
        return Err(Place::File.error(cause));
    }
    others.retain(|(_, grid)| !grid.rows.is_empty());
    let (name, grid) = lists.pop().or(others.into_iter().next()).ok_or_else(|| Place::File.error("it is empty"))?;
    let ignored: Vec<String> = names.iter().filter(|&&other| other != name).map(|other| format!("{other:?}")).collect();
    if !ignored.is_empty() {
        notes.push(format!("read the sheet {name:?}, and ignored {}", ignored.join(", ")));
    }
    Ok(grid)
}

/// Unpacks everything without keeping it, since the sizes that an archive states may be false.
fn check_archive(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut size, most) = (0, UNPACKED_BYTES.most as u64);
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(damaged)?;
        size += match member.size() {
            stated if stated > most => most + 1,
            _ => io::copy(&mut member.take(most + 1), &mut io::sink()).map_err(damaged)?,
        };
        UNPACKED_BYTES.check(size as usize).map_err(|cause| Place::File.error(cause))?;
    }
    Ok(())
}

/// Reads cell by cell, so that one cell far from the rest costs no memory.
fn grid(book: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, filled: &mut usize) -> Result<Grid> {
    let (mut reader, mut cells) = (book.worksheet_cells_reader(sheet).map_err(damaged)?, Vec::new());
    let mut text_bytes = 0;
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        let value = match cell.get_value() {
            DataRef::Empty => None,
            DataRef::Int(number) => Some(Cell::Number(*number as f64)),
            DataRef::Float(number) => Some(Cell::Number(rounded(*number))),
            DataRef::String(text) => Cell::from_text(text),
            DataRef::SharedString(text) => Cell::from_text(text),
            DataRef::Bool(flag) => Cell::from_text(&flag.to_string()),
            DataRef::Error(error) => Cell::from_text(&error.to_string()),
            // Its serial number must not pass for a figure.
            DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => Cell::from_text("(a date)"),
        };
        let Some(value) = value else { continue };
        *filled += 1;
        text_bytes += if let Cell::Text(text) = &value { text.len() } else { 0 };
        CELLS.check(*filled).and(UNPACKED_BYTES.check(text_bytes)).map_err(|cause| Place::File.error(cause))?;
        cells.push((cell.get_position(), value));
    }
    cells.sort_by_key(|(position, _)| *position);
    let mut rows: Vec<Row> = Vec::new();
    for ((row, column), value) in cells {
        let (number, cell) = (row as usize + 1, (column as usize, value));
        match rows.last_mut() {
            Some(last) if last.number == number => last.cells.push(cell),
            _ => rows.push(Row { number, cells: vec![cell], width: 0 }),
        }
    }
    Ok(Grid { rows, delimiter: None })
}
