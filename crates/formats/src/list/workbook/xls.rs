//! Workbooks of Excel 97 to 2003. calamine reads their values; their number formats are looked up here, by MS-XLS.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use calamine::{Data, Reader, SheetType, SheetVisible, Xls};

use super::contained::contained;
use super::number_format::NumberFormat;
use super::sheet::{Book, Gatherer, Position, Wanted, damaged, date};
use crate::error::{Place, Result};
use crate::limits::{FILE_BYTES, SPANNED_CELLS};
use crate::list::grid::Cell;

const FORMULA: u16 = 0x0006;
const END_OF_SHEET: u16 = 0x000a;
const PASSWORD: u16 = 0x002f;
const SHEET_ENTRY: u16 = 0x0085;
const NUMBERS: u16 = 0x00bd;
const STYLE: u16 = 0x00e0;
const NUMBER_FORMAT: u16 = 0x041e;
/// The records that start with a row, a column and a style.
const CELLS: [u16; 7] = [FORMULA, 0x00d6, 0x00fd, 0x0203, 0x0204, 0x0205, 0x027e];

pub(super) fn book(bytes: &[u8], wanted: Wanted<'_>) -> Result<Book> {
    let marks = Marks::read(bytes)?;
    let mut workbook = contained(|| Xls::new(Cursor::new(bytes)))?.map_err(damaged)?;
    let (mut book, mut gatherer, plain) = (Book::default(), Gatherer::default(), NumberFormat::default());
    for (sheet, styles) in workbook.sheets_metadata().to_vec().into_iter().zip(&marks.sheets) {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        if wanted.includes(&sheet.name, sheet.visible == SheetVisible::Visible) {
            let range = workbook.worksheet_range(&sheet.name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            let value_at = |position: &Position| range.get_value(*position).filter(|value| **value != Data::Empty);
            let is_blank = |position: &Position| {
                value_at(position)
                    .is_none_or(|value| [Data::Float(0.0), Data::Int(0), Data::String(String::new())].contains(value))
            };
            // The programs that write workbooks without computing them save nothing or 0 for every formula.
            let is_computed = !styles.formulas.iter().all(is_blank);
            styles
                .formulas
                .iter()
                .filter(|_| !is_computed)
                .try_for_each(|&position| gatherer.add(position, Cell::Unsaved))?;
            for (row, column, value) in range.used_cells() {
                let position = (top + row as u32, left + column as u32);
                let format = styles
                    .of_cells
                    .get(&position)
                    .and_then(|style| marks.formats.get(marks.styles.get(usize::from(*style))?));
                let number = |number: f64| format.unwrap_or(&plain).cell(number);
                let value = match value {
                    Data::Int(whole) => Some(number(*whole as f64)),
                    Data::Float(figure) => Some(number(*figure)),
                    Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => date(),
                    other => Cell::from_text(&other.to_string()),
                };
                value.map_or(Ok(()), |value| gatherer.add(position, value))?;
            }
            let merged = workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?;
            gatherer.merged = merged.into_iter().map(|range| (range.start, range.end)).collect();
            book.grids.push((sheet.name.clone(), gatherer.finish()?));
        }
        book.names.push(sheet.name);
    }
    Ok(book)
}

/// What calamine does not tell.
#[derive(Default)]
struct Marks {
    formats: HashMap<u16, NumberFormat>,
    /// The number of each style's format.
    styles: Vec<u16>,
    sheets: Vec<SheetMarks>,
}

#[derive(Default)]
struct SheetMarks {
    /// The style of each cell.
    of_cells: HashMap<Position, u16>,
    formulas: Vec<Position>,
}

fn word(data: &[u8], index: usize) -> Option<u16> {
    data.get(2 * index..)?.first_chunk().copied().map(u16::from_le_bytes)
}

/// The kind and the data of each record, to the end of the sheet.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, data) = (word(stream, 0)?, stream.get(4..4 + usize::from(word(stream, 1)?))?);
        stream = &stream[4 + data.len()..];
        (kind != END_OF_SHEET).then_some((kind, data))
    })
}

impl Marks {
    /// Also measures the sheets, since calamine keeps a value for every cell between the first and the last.
    fn read(bytes: &[u8]) -> Result<Self> {
        let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
        let name = if file.is_stream("Workbook") { "Workbook" } else { "Book" };
        let mut stream = Vec::new();
        file.open_stream(name)
            .and_then(|opened| opened.take(FILE_BYTES.most as u64).read_to_end(&mut stream))
            .map_err(damaged)?;
        let (mut marks, mut spanned) = (Self::default(), 0);
        let is_unicode = word(&stream, 2) == Some(0x0600);
        for (kind, data) in records(&stream) {
            match (kind, word(data, 0), word(data, 1)) {
                (PASSWORD, ..) => return Err(damaged("it is encrypted")),
                (STYLE, _, Some(format)) => marks.styles.push(format),
                (NUMBER_FORMAT, Some(number), _) => {
                    drop(marks.formats.insert(number, NumberFormat::new(&format_code(data, is_unicode))))
                }
                (SHEET_ENTRY, Some(low), Some(high)) => {
                    let start = usize::from(high) << 16 | usize::from(low);
                    marks.sheets.push(SheetMarks::read(stream.get(start..).unwrap_or_default(), &mut spanned)?);
                }
                _ => {}
            }
        }
        Ok(marks)
    }
}

fn format_code(data: &[u8], is_unicode: bool) -> String {
    let text = data.get(if is_unicode { 5 } else { 3 }..).unwrap_or_default();
    match data.get(4) {
        Some(flags) if is_unicode && flags & 1 == 1 => {
            String::from_utf16_lossy(&(0..).map_while(|index| word(text, index)).collect::<Vec<_>>())
        }
        _ => text.iter().copied().map(char::from).collect(),
    }
}

impl SheetMarks {
    /// Adds to `spanned` its records, and the cells from its first to its last.
    fn read(stream: &[u8], spanned: &mut usize) -> Result<Self> {
        let mut marks = Self::default();
        for (kind, data) in records(stream) {
            *spanned += 1;
            let (Some(row), Some(column)) = (word(data, 0).map(u32::from), word(data, 1).map(u32::from)) else {
                continue;
            };
            let count =
                if kind == NUMBERS { data.len().saturating_sub(6) / 6 } else { usize::from(CELLS.contains(&kind)) };
            let styles =
                (0..count).filter_map(|index| Some(((row, column + index as u32), word(data, 2 + 3 * index)?)));
            marks.of_cells.extend(styles);
            marks.formulas.extend((kind == FORMULA).then_some((row, column)));
        }
        let extent = |along: fn(&Position) -> u32| {
            let all = || marks.of_cells.keys().map(along);
            all().max().zip(all().min()).map_or(0, |(last, first)| (last - first) as usize + 1)
        };
        *spanned += extent(|position| position.0) * extent(|position| position.1);
        SPANNED_CELLS.check(*spanned).map_err(|cause| Place::File.error(cause))?;
        Ok(marks)
    }
}
