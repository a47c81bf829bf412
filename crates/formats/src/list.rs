//! Cargo lists. Text files and workbooks both become a grid of cells, in which the header is found, the columns are
//! chosen and each row is read. The result is then checked against all else that the list says.

mod answers;
mod cells;
mod choice;
mod column;
mod columns;
mod decimal;
mod delimited;
mod grid;
mod handling;
mod header;
mod heading;
mod meaning;
mod numbers;
mod rows;
mod sense;
mod shapes;
mod statements;
mod total_rows;
mod totals;
mod vocabulary;
mod workbook;

use std::path::Path;

use crate::error::{Place, Result, shortened};
use crate::field::Field;
use crate::import::{Contents, Options};
use crate::importer::Importer;
use crate::limits::{COPIES, JOB_VERTICES, count_vertices};
use cells::CellReader;
use grid::{Cell, Grid, Remarks, Row};
use numbers::Marks;
use rows::Line;
use sense::Judge;
use statements::Statements;
use total_rows::TotalRows;

pub(crate) use delimited::delimited;
pub(crate) use workbook::workbook;

const NO_HEADER: &str = "no header was found: a row must name the columns, as in name, quantity, length, width, weight. \
                         For other headings, set `columns`, as in columns = { length = \"Long side\" }";

pub(crate) fn read(
    grid: Grid,
    path: &Path,
    options: &Options,
    importer: &mut Importer,
    notes: &mut Vec<String>,
) -> Result<Contents> {
    let rows = header::header_rows(&grid.rows, options).ok_or_else(|| Place::File.error(NO_HEADER))?;
    let (above, header, body) = (&grid.rows[..rows.start], &grid.rows[rows.clone()], &grid.rows[rows.end..]);
    if grid.delimiter == Some(b',') {
        delimited::check_widths(header, body)?;
    }
    let earlier_notes = notes.len();
    let mut columns =
        choice::choose(header::columns(&grid, rows, options), &Statements::new(above, body), options, notes)?;
    handling::set_aside_unordered(&mut columns, notes);
    if !above.is_empty() {
        notes.push(format!("skipped what is above the header in row {}", header[0].number));
    }
    columns.spare.sort_by_key(|column| column.index);
    if !columns.spare.is_empty() {
        let titles: Vec<String> =
            columns.spare.iter().take(40).map(|column| format!("{:?}", shortened(&column.title))).collect();
        notes.push(format!("ignored columns: {}", titles.join(", ")));
    }

    let marks = Marks::new(options.decimal, grid.delimiter, body.iter().flat_map(|row| columns.figures(row)));
    if let Some((mark, sign)) = decimal::shown_by_sense(&columns, body, marks) {
        notes.truncate(earlier_notes);
        notes.push(format!("its numbers are read as with decimal = \"{mark}\", since only then {sign}"));
        return read(grid, path, &Options { decimal: Some(mark), ..options.clone() }, importer, notes);
    }
    let mut reader =
        CellReader { columns: &columns, marks, options, importer, remarks: Remarks::default(), unitless: Vec::new() };
    check_length(body, &reader)?;
    let mut totals = TotalRows::default();
    for row in above {
        totals.take_sentences(row, &mut reader);
    }
    reader.unitless.clear();
    let mut lines = read_lines(header, body, path, &mut reader, &mut totals)?;
    let CellReader { remarks, unitless, .. } = reader;
    notes.extend(remarks.into_notes());
    totals::decide_basis(&mut columns, &mut lines, &totals.stated, notes)?;
    totals::check(&columns, &lines, &totals.stated, !options.skips_totals, notes)?;
    if lines.is_empty() {
        return Err(Place::Row(header[0].number).error("there is no item below this header"));
    }
    handling::order_priorities(&columns, lines.iter_mut().map(|line| &mut line.cargo.item), notes);

    let (length, weight) = (importer.lengths.unit(), importer.weights.unit());
    let judge = Judge { columns: &columns, lines: &lines, options, length, weight, unitless: &unitless };
    if let Some(unit) = judge.unit_by_volumes().filter(|_| options.unit.is_none()) {
        notes.truncate(earlier_notes);
        notes
            .push(format!("the sizes have no unit, and the volumes beside them show that they are in {}", unit.symbol));
        return read(grid, path, &Options { unit: Some(unit), ..options.clone() }, importer, notes);
    }
    judge.check(notes)?;
    let cargo = lines.into_iter().map(|line| line.cargo).collect();
    Ok(Contents { cargo, columns: Some(columns.describe()), ..Contents::default() })
}

/// Official forms have a row of 1, 2, 3 and so on below their header.
fn numbers_the_columns(row: &Row) -> bool {
    row.cells.len() > 4 && row.cells.iter().zip(1..).all(|((_, cell), place)| cell.text() == format!("{place}"))
}

/// Refuses a list of too many items before the time goes into reading them.
fn check_length(body: &[Row], reader: &CellReader<'_>) -> Result<()> {
    if body.len() <= COPIES.most {
        return Ok(());
    }
    let columns = reader.columns;
    let is_zero = |row: &Row| {
        columns.cell(row, Field::Quantity).is_some_and(|cell| !cell.text().contains(|digit| matches!(digit, '1'..='9')))
    };
    let is_sized = |row: &Row| shapes::SIZES.iter().any(|&field| columns.cell(row, field).is_some_and(Cell::is_figure));
    let mut items = body.iter().filter(|row| is_sized(row) && !is_zero(row));
    items
        .nth(COPIES.most)
        .map_or(Ok(()), |row| COPIES.check(COPIES.most + 1).map_err(|cause| Place::Row(row.number).error(cause)))
}

fn read_lines(
    header: &[Row],
    body: &[Row],
    path: &Path,
    reader: &mut CellReader<'_>,
    totals: &mut TotalRows,
) -> Result<Vec<Line>> {
    let (mut lines, mut vertices, mut copies) = (Vec::<Line>::new(), 0, 0);
    let mut follows_item = false;
    for row in body {
        let above = lines.last_mut().filter(|_| std::mem::take(&mut follows_item) && rows::continues(reader, row));
        if header.iter().any(|repeated| repeated.cells == row.cells) {
            reader.remarks.add(row, "skipped, as it repeats the header");
        } else if copies == 0 && numbers_the_columns(row) {
            reader.remarks.add(row, "skipped, as it numbers the columns");
        } else if let Some(line) = above {
            rows::add_contents(reader, row, line)?;
            follows_item = true;
        } else if totals.take(row, reader) {
            reader.remarks.add(row, "skipped, as it is a total");
        } else if let Some(reason) = rows::reason_to_skip(reader, row) {
            reader.remarks.add(row, reason);
        } else if let Some(line) = rows::line(reader, row, path)? {
            totals.add(&line);
            vertices += count_vertices(&line.cargo.item.shape);
            copies += if reader.options.overridden.contains(&Field::Quantity) { 1 } else { line.cargo.item.quantity };
            JOB_VERTICES.check(vertices).and(COPIES.check(copies)).map_err(|cause| line.cargo.place.error(cause))?;
            lines.push(line);
            follows_item = true;
        }
    }
    Ok(lines)
}
