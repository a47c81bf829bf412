//! Cargo lists. CSV and XLSX both become a grid of cells, in which the header is found and each row is read.

mod columns;
mod delimited;
mod grid;
mod heading;
mod numbers;
mod rows;
mod totals;
mod workbook;

use std::path::Path;

use crate::error::{Place, Result};
use crate::import::{Contents, Options};
use crate::importer::Importer;
use crate::limits::{JOB_VERTICES, count_vertices};
use columns::Columns;
use grid::{Grid, Remarks};
use numbers::Marks;
use rows::RowReader;
use totals::Totals;

pub(crate) use delimited::delimited;
pub(crate) use workbook::workbook;

pub(crate) fn read(
    grid: Grid,
    path: &Path,
    options: &Options,
    importer: &mut Importer,
    notes: &mut Vec<String>,
) -> Result<Contents> {
    let (columns, header, body) = Columns::find(&grid.rows, options, notes)?;
    if grid.delimiter == Some(b',') {
        delimited::check_widths(header, body)?;
    }
    let marks = Marks::new(options.decimal, grid.delimiter, body.iter().flat_map(|row| columns.figures(row)));
    let mut reader = RowReader { columns: &columns, marks, path, options, importer, remarks: Remarks::default() };
    let (mut contents, mut totals, mut vertices) = (Contents::default(), Totals::default(), 0);
    for row in body {
        if row.cells == header.cells {
            reader.remarks.add(row, "skipped, as it repeats the header");
        } else if totals.take(row, &mut reader) {
            reader.remarks.add(row, "skipped, as it is a total");
        } else if let Some(cargo) = reader.cargo(row)? {
            totals.add(&cargo.item);
            vertices += count_vertices(&cargo.item.shape);
            JOB_VERTICES.check(vertices).map_err(|cause| cargo.place.error(cause))?;
            contents.cargo.push(cargo);
        }
    }
    if contents.cargo.is_empty() {
        return Err(Place::Row(header.number).error("there is no item below this header"));
    }
    notes.extend(reader.remarks.into_notes());
    totals.check(&columns, notes)?;
    Ok(contents)
}
