//! The job file.

mod bin_table;
mod bins;
mod file;
mod import_table;
mod imports;
mod item_table;
mod items;
mod key_error;
mod resolve;
#[cfg(test)]
mod schema;
mod settings;
mod shapes;
mod source;
mod tables;
mod toml_text;
mod values;
mod words;
mod write;

use std::path::Path;

use crate::error::{Place, ReadError, printable};
use crate::import::Kind;
use crate::instance::terashima::is_instance;
use crate::text::{decode, read_bytes, tidied};
use import_table::ImportTable;
use source::Source;
use tables::JobTable;

pub use file::JobFile;
pub use write::write_job;

/// The JSON Schema of the job file, for editors.
pub const JOB_SCHEMA: &str = include_str!("../job.schema.json");

/// Reads a TOML job and the files that it names, or an instance file that holds its own bins.
pub fn read_job(path: impl AsRef<Path>) -> Result<JobFile, ReadError> {
    let path = path.as_ref();
    if let Ok(kind) = Kind::of(path) {
        return read_instance(path, kind);
    }
    let decoded = decode(&read_bytes(path)?, None).map_err(|error| error.in_file(path))?;
    let mut read = parse_job(&decoded.text, path)?;
    read.notes.splice(
        ..0,
        decoded
            .assumption
            .map(|note| printable(&format!("{}: {note}; if names look wrong, save it as UTF-8", path.display()))),
    );
    Ok(read)
}

/// Reads a file as a job that does nothing but import it.
fn read_instance(path: &Path, kind: Kind) -> Result<JobFile, ReadError> {
    let file = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let has_bins = match kind {
        Kind::Esicup | Kind::Jagua => true,
        Kind::Text => is_instance(&decode(&read_bytes(path)?, None).map_err(|error| error.in_file(path))?.text),
        Kind::Workbook | Kind::Dxf | Kind::Svg => false,
    };
    if !has_bins {
        let cause = format!("it holds no bins: write a job with a [[bin]], and an [[import]] with file = {file:?}");
        return Err(Place::File.error(cause).in_file(path));
    }
    let tables = JobTable { import: vec![ImportTable { file, ..ImportTable::default() }], ..JobTable::default() };
    resolve::resolve(tables, &Source { path, text: "" })
}

/// Reads the text of a TOML job as if it were the file at `path`, which need not exist.
pub fn parse_job(text: &str, path: impl AsRef<Path>) -> Result<JobFile, ReadError> {
    let source = Source { path: path.as_ref(), text: &tidied(text) };
    resolve::resolve(source.tables()?, &source)
}

/// The text of a commented job called `name`, which packs as it is.
pub fn starter_job(name: &str) -> String {
    include_str!("job/starter.toml").replacen("\"starter\"", &toml_text::quoted(name), 1)
}
