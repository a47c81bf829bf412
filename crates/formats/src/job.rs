//! The job file.

mod bin_table;
mod bins;
mod census;
mod equipment;
mod file;
mod from_json;
mod import_table;
mod imports;
mod item_table;
mod items;
mod key_error;
mod pieces;
mod presets;
mod resolve;
#[cfg(test)]
mod schema;
mod settings;
mod shapes;
mod source;
mod tables;
mod toml_text;
mod values;
pub(crate) mod words;
mod write;

use std::path::Path;

use evenkeel_model::Rotations;

use crate::error::{Place, ReadError, printable};
use crate::import::Kind;
use crate::instance::terashima::is_instance;
use crate::text::{Decoded, decode, read_bytes, tidied};
use bin_table::BinTable;
use equipment::find_equipment;
use import_table::ImportTable;
use source::Source;
use tables::JobTable;
use values::Turns;

pub use file::JobFile;
pub use presets::{Preset, PresetKind, presets};
pub use write::write_job;

/// The JSON Schema of the job file, for editors.
pub const JOB_SCHEMA: &str = include_str!("../job.schema.json");

/// Reads a TOML job and the files that it names, or an instance file that holds its own bins.
pub fn read_job(path: impl AsRef<Path>) -> Result<JobFile, ReadError> {
    read_job_with_bins(path, &[""; 0])
}

/// Reads a cargo list or a drawing as a job whose bins are these [`presets`]. They replace the bins of a TOML job.
///
/// Cargo with no job may turn by quarters, unless its list says otherwise. With no presets this is [`read_job`].
pub fn read_job_with_bins(path: impl AsRef<Path>, presets: &[impl AsRef<str>]) -> Result<JobFile, ReadError> {
    let path = path.as_ref();
    let bin = |name: &str| match find_equipment(name) {
        Ok(_) => Ok(BinTable { preset: Some(name.to_owned()), ..BinTable::default() }),
        Err(error) => Err(Place::File.error(error.cause).in_file(path)),
    };
    let bins = presets.iter().map(|name| bin(name.as_ref())).collect::<Result<Vec<_>, _>>()?;
    if let Ok(kind) = Kind::of(path) {
        return read_bare(path, kind, bins);
    }
    let Decoded { text, assumption } = decode(&read_bytes(path)?, None).map_err(|error| error.in_file(path))?;
    let mut source = Source::new(path, &text);
    let mut tables = source.tables()?;
    let mut notes: Vec<String> =
        assumption.map(|note| note + "; if names look wrong, save it as UTF-8").into_iter().collect();
    if !bins.is_empty() && !std::mem::replace(&mut tables.bin, bins).is_empty() {
        notes.push("its own bins are set aside for the presets".to_owned());
    }
    let mut read = resolve::resolve(tables, &source)?;
    read.notes.splice(..0, notes.iter().map(|note| printable(&format!("{}: {note}", path.display()))));
    Ok(read)
}

/// Reads a file as a job that does nothing but import it.
fn read_bare(path: &Path, kind: Kind, bins: Vec<BinTable>) -> Result<JobFile, ReadError> {
    let file = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let has_bins = match kind {
        Kind::Esicup | Kind::Jagua => true,
        Kind::Text => is_instance(&decode(&read_bytes(path)?, None).map_err(|error| error.in_file(path))?.text),
        Kind::Workbook | Kind::Dxf | Kind::Svg => false,
    };
    let Some(preset) = bins.first().and_then(|bin| bin.preset.clone()).or(has_bins.then(String::new)) else {
        let cause = format!(
            "it holds no bins: name one with --bin, as in --bin curtainsider, \
             or write a job with a [[bin]], and an [[import]] with file = {file:?}"
        );
        return Err(Place::File.error(cause).in_file(path));
    };
    let quarters = kind.is_drawing().then(|| Turns(Rotations::Listed(vec![0.0, 90.0, 180.0, 270.0])));
    let import = ImportTable { file: file.clone(), rotations: quarters, may_turn: true, ..ImportTable::default() };
    let tables = JobTable { bin: bins, import: vec![import], ..JobTable::default() };
    let mut read = resolve::resolve(tables, &Source::new(path, "")).map_err(|error| {
        if preset.is_empty() || !error.cause().contains(" = ") {
            return error;
        }
        let cause = format!(
            "{}. Such a key goes in a job file, which needs only [[bin]] with preset = {preset:?}, \
             and [[import]] with file = {file:?}",
            error.cause()
        );
        error.with_cause(cause)
    })?;
    if !has_bins {
        let note =
            "with no job file, its cargo may turn by 90° unless it says otherwise, and the bin's figures are typical";
        read.notes.push(printable(&format!("{}: {note}", path.display())));
    }
    Ok(read)
}

/// Reads the text of a TOML job as if it were the file at `path`, which need not exist.
pub fn parse_job(text: &str, path: impl AsRef<Path>) -> Result<JobFile, ReadError> {
    let text = tidied(text);
    let mut source = Source::new(path.as_ref(), &text);
    resolve::resolve(source.tables()?, &source)
}

/// Reads a JSON object with the keys of a job file, as if it were the file at `path`, which need not exist.
///
/// A null leaves a key at its default, and `"inf"` is an unlimited `distance` or `max`. An error names the table, such
/// as `item[2]`, in place of a line.
pub fn job_from_json(job: &serde_json::Value, path: impl AsRef<Path>) -> Result<JobFile, ReadError> {
    let path = path.as_ref();
    let refuse = |cause: String| Place::File.error(cause).in_file(path);
    let keys = job.as_object().ok_or_else(|| refuse("a job is an object with \"bin\" and \"item\"".to_owned()))?;
    let (text, tables) = from_json::as_toml(keys);
    parse_job(&text, path).map_err(|error| match error.line().and_then(|line| tables.get(line - 1)) {
        _ if error.path() != path => error,
        Some(table) if !table.is_empty() => refuse(format!("{table}: {}", error.cause())),
        _ => refuse(error.cause().to_owned()),
    })
}

/// The text of a commented job called `name`, which packs as it is.
pub fn starter_job(name: &str) -> String {
    include_str!("job/starter.toml").replacen("\"starter\"", &toml_text::quoted(name), 1)
}
