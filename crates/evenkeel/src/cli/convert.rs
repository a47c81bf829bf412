//! `evenkeel convert`.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use evenkeel::{JobFile, parse_job, read_job_with_bins, write_job};

use super::arguments::Bins;
use super::console::Console;
use super::failure::{Failure, Outcome, Status, shown};

pub(crate) fn run(path: &Path, bins: &Bins, preview: Option<&Path>, console: Console) -> Outcome {
    let is_drawing =
        path.extension().is_some_and(|end| ["dxf", "svg"].iter().any(|known| end.eq_ignore_ascii_case(known)));
    // A drawing alone is no job, but can be looked at.
    let is_only_shown = preview.is_some() && is_drawing && bins.bin.is_empty();
    let file = if is_only_shown { read_alone(path)? } else { read_job_with_bins(path, &bins.bin)? };
    file.notes.iter().for_each(|note| console.note(note));
    if let Some(target) = preview {
        let picture = file.preview()?.ok_or_else(|| {
            Failure::bad_input("it takes no shape from a drawing, so --preview has nothing to show").about(path)
        })?;
        write_preview(target, &picture)?;
        console.note(&format!("wrote {}", shown(target)));
    }
    if is_only_shown { Ok(Status::Done) } else { console.document(&write_job(&file.job)) }
}

fn read_alone(drawing: &Path) -> Outcome<JobFile> {
    let name = serde_json::Value::from(drawing.file_name().unwrap_or_default().to_string_lossy());
    Ok(parse_job(&format!("bin = [{{ length = \"open\", width = 1 }}]\nimport = [{{ file = {name} }}]"), drawing)?)
}

/// It replaces only an earlier preview, since a slip in the order of the arguments would otherwise destroy a drawing.
fn write_preview(target: &Path, picture: &str) -> Outcome<()> {
    if target.is_file() {
        let (mark, mut start) = (picture.split(" xmlns").next().unwrap_or_default(), Vec::new());
        let read = File::open(target).and_then(|old| old.take(mark.len() as u64).read_to_end(&mut start));
        if read.is_ok_and(|length| length > 0) && start != mark.as_bytes() {
            let cause =
                "--preview names the file to write, and this one is not an earlier preview: choose another name";
            return Err(Failure::bad_input(cause).about(target));
        }
    }
    std::fs::write(target, picture)
        .map_err(|error| Failure::failed(format!("cannot be written: {error}")).about(target))
}
