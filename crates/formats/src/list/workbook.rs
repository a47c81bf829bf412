//! Lists as workbooks, and the choice of a sheet.

mod archive;
mod contained;
mod number_format;
mod ods;
mod sheet;
mod xls;
mod xlsx;

use super::grid::Grid;
use super::header::best_header;
use crate::error::{Place, Result};
use crate::import::Options;
use crate::spelling::suggestion;
use sheet::{Book, Wanted};

/// The first bytes of a compound file, which holds an XLS workbook, or an XLSX one that has a password.
const COMPOUND_FILE: [u8; 4] = [0xd0, 0xcf, 0x11, 0xe0];

/// The chosen sheet, or else the one visible sheet that has a list. A file is what its bytes say, whatever its name.
pub(crate) fn workbook(bytes: &[u8], options: &Options, notes: &mut Vec<String>) -> Result<Grid> {
    let wanted = Wanted(options.sheet.as_deref());
    let Book { names, mut grids } = match bytes.starts_with(&COMPOUND_FILE) {
        true => xls::book(bytes, wanted)?,
        false => match archive::open(bytes)? {
            mut archive if archive.index_for_name(ods::CONTENT).is_some() => ods::book(&mut archive, wanted)?,
            _ => contained::contained(|| xlsx::book(bytes, wanted))??,
        },
    };
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    if let Some(wanted) = &options.sheet {
        let unknown = || Place::File.error(format!("it has no sheet {wanted:?}; {}", suggestion(wanted, &names)));
        return grids.into_iter().next().map(|(_, grid)| grid).ok_or_else(unknown);
    }
    grids.retain(|(_, grid)| !grid.rows.is_empty());
    // An invoice beside a packing list has a header too, but no sizes, which make its merit odd.
    let merits: Vec<usize> =
        grids.iter().map(|(_, grid)| best_header(&grid.rows, options).map_or(0, |(_, merit)| merit)).collect();
    let has_shapes = merits.iter().any(|merit| *merit > 3 && merit % 2 == 1);
    let mut lists = (0..grids.len()).filter(|&index| merits[index] > 3 && (merits[index] % 2 == 1 || !has_shapes));
    let chosen = match (lists.next(), lists.next()) {
        (Some(first), Some(second)) => {
            let (first, second) = (&grids[first].0, &grids[second].0);
            let cause =
                format!("the sheets {first:?} and {second:?} both hold a list: choose one with sheet = {first:?}");
            return Err(Place::File.error(cause));
        }
        (first, _) => first.unwrap_or(0),
    };
    let (name, grid) = grids.into_iter().nth(chosen).ok_or_else(|| Place::File.error("it is empty"))?;
    let ignored: Vec<String> =
        names.iter().filter(|&&other| other != name).take(40).map(|other| format!("{other:?}")).collect();
    if !ignored.is_empty() {
        notes.push(format!("read the sheet {name:?}, and ignored {}", ignored.join(", ")));
    }
    Ok(grid)
}
