//! Lists as text, with commas, semicolons, tabs or bars between the cells.

use super::grid::{Cell, Grid, Row};
use super::header::{HEADER_SEARCH_ROWS, best_header};
use crate::error::{Place, Result};
use crate::import::Options;
use crate::limits::CELLS;

/// In bytes: the most that is split with every delimiter in turn.
const LONGEST_HEAD: usize = 200_000;

/// Splits `text` at whichever delimiter gives the best header.
pub(crate) fn delimited(text: &str, options: &Options) -> Result<Grid> {
    let head_length = text.match_indices('\n').nth(10 * HEADER_SEARCH_ROWS).map_or(text.len(), |(offset, _)| offset);
    let head_length = (0..=head_length.min(LONGEST_HEAD)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    let merit = |&delimiter: &u8| {
        let head = &text[..head_length];
        let rows: Vec<Row> = rows(&unpadded(head, delimiter), delimiter, false).unwrap_or_default();
        (best_header(&rows, options).map(|(_, known)| known), head.bytes().filter(|&byte| byte == delimiter).count())
    };
    let delimiter = b"|\t;,".iter().copied().max_by_key(merit).unwrap_or(b',');
    Ok(Grid { rows: rows(&unpadded(text, delimiter), delimiter, true)?, delimiter: Some(delimiter) })
}

/// Without the spaces that start a cell, which would hide its opening quote.
fn unpadded(text: &str, delimiter: u8) -> String {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        Start,
        Plain,
        Quoted,
        AfterQuote,
    }
    let mut state = State::Start;
    let keep = |&letter: &char| {
        let ends_cell = letter == '\n' || letter == char::from(delimiter);
        state = match (state, letter) {
            (State::Quoted, '"') => State::AfterQuote,
            (State::Quoted, _) | (State::Start | State::AfterQuote, '"') => State::Quoted,
            _ if ends_cell => State::Start,
            (State::Start, _) if letter.is_whitespace() => return false,
            _ => State::Plain,
        };
        true
    };
    text.chars().filter(keep).collect()
}

fn rows(text: &str, delimiter: u8, checks_quotes: bool) -> Result<Vec<Row>> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut record, mut rows, mut filled) = (csv::StringRecord::new(), Vec::new(), 0);
    loop {
        let start = reader.position().clone();
        // The reader passes over empty lines without counting them in its position.
        let rest = &text[start.byte() as usize..];
        let number = start.line() as usize + rest.bytes().take_while(|&byte| byte == b'\n').count();
        let refuse = |cause: String| Place::Row(number).error(cause);
        if !reader.read_record(&mut record).map_err(|error| refuse(error.to_string()))? {
            return Ok(rows);
        }
        let raw = &rest[..(reader.position().byte() - start.byte()) as usize];
        let is_quoted = |cell: &str| raw.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
        let mut long_cells = record.iter().filter(|cell| checks_quotes && cell.contains('\n')).take(100);
        if long_cells.any(|cell| !is_quoted(cell) && !is_quoted(cell.trim_end_matches(' '))) {
            return Err(refuse(
                "a quote (\") opens a cell and is not closed, so it swallows the rows below".to_owned(),
            ));
        }
        let cells = record.iter().enumerate().filter_map(|(column, text)| Some((column, Cell::from_text(text)?)));
        let cells: Vec<_> = cells.take(CELLS.most + 1).collect();
        filled += cells.len();
        CELLS.check(filled).map_err(refuse)?;
        if !cells.is_empty() {
            rows.push(Row { number, cells, width: record.len(), ..Row::default() });
        }
    }
}

/// A comma within a number moves every later cell of its row one column on.
pub(super) fn check_widths(header: &[Row], body: &[Row]) -> Result<()> {
    let Some(header) = header.iter().max_by_key(|row| row.width) else { return Ok(()) };
    let all_padded = body.len() > 1 && body.iter().all(|row| row.width == body[0].width);
    let overflows = |row: &Row| row.cells.last().is_some_and(|(column, _)| *column >= header.width);
    let has_figures = |row: &Row| row.cells.iter().any(|(_, cell)| cell.text().parse::<f64>().is_ok());
    match body.iter().find(|row| row.width > header.width && has_figures(row) && (overflows(row) || !all_padded)) {
        None => Ok(()),
        Some(row) => Err(Place::Row(row.number).error(format!(
            "it has {} cells, but the header has {}: put quotes around a number or a name that has a comma in it",
            row.width, header.width
        ))),
    }
}
