//! The folder that a job's files go to.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::failure::{Failure, Outcome};

/// A name for each job's folder, no two alike even where letter case does not count.
///
/// It comes from the file's name and never from its contents, so that a job cannot choose where it is written.
pub(crate) fn names(jobs: &[PathBuf]) -> Vec<String> {
    let mut taken = HashSet::new();
    let name = |job: &PathBuf| {
        let stem = job.file_stem().unwrap_or_default().to_string_lossy();
        let stem = if stem.trim_matches(['.', ' ']).is_empty() { "job" } else { &stem };
        let (mut name, mut repeats) = (stem.to_owned(), 1);
        while !taken.insert(name.to_lowercase()) {
            repeats += 1;
            name = format!("{stem}-{repeats}");
        }
        name
    };
    jobs.iter().map(name).collect()
}

/// The folder of the job `name`: `out` itself if it is the only job, and otherwise a folder in it.
///
/// A path that cannot become a folder is refused now, before any time goes into solving.
pub(crate) fn choose(out: Option<&Path>, name: &str, is_only_job: bool) -> Outcome<PathBuf> {
    let folder = match out {
        Some(out) if is_only_job => out.to_owned(),
        _ => out.unwrap_or(Path::new("out")).join(name),
    };
    match folder.ancestors().find(|path| path.symlink_metadata().is_ok()) {
        Some(file) if !file.is_dir() => {
            Err(Failure::bad_input("this is not a folder: choose another --out").about(file))
        }
        _ => Ok(folder),
    }
}

/// Writes all `files` under temporary names and only then moves them into place, so that a reader never sees half a
/// file and a full disk leaves the earlier ones whole. The last file appears last.
pub(crate) fn replace(folder: &Path, files: &[(String, String)]) -> Outcome<()> {
    let cannot_write = |path: &Path, error: io::Error| Failure::failed(format!("cannot write: {error}")).about(path);
    std::fs::create_dir_all(folder).map_err(|error| cannot_write(folder, error))?;
    let mut staged = Vec::new();
    for (name, text) in files {
        let path = folder.join(name);
        staged.push((stage(folder, &path, text).map_err(|error| cannot_write(&path, error))?, path));
    }
    let persist =
        |(file, path): (TempPath, PathBuf)| file.persist(&path).map_err(|error| cannot_write(&path, error.error));
    let last = staged.pop();
    in_batches(staged, persist)?;
    last.map_or(Ok(()), persist)
}

/// Replacing or removing a file waits for the disk, so hundreds go several times as fast side by side.
fn in_batches<Entry: Send>(mut entries: Vec<Entry>, act: impl Fn(Entry) -> Outcome<()> + Sync) -> Outcome<()> {
    let size = entries.len().div_ceil(8).max(16);
    std::thread::scope(|scope| {
        let mut helpers = Vec::new();
        while entries.len() > size {
            let batch = entries.split_off(entries.len() - size);
            helpers.push(scope.spawn(|| batch.into_iter().try_for_each(&act)));
        }
        entries.into_iter().try_for_each(&act)?;
        helpers
            .into_iter()
            .try_for_each(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

fn stage(folder: &Path, path: &Path, text: &str) -> io::Result<TempPath> {
    let earlier = path.symlink_metadata().ok();
    if earlier.as_ref().is_some_and(|earlier| earlier.is_dir()) {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    // Created as any other file, and not for its owner alone as temporary files are.
    let mut file =
        tempfile::Builder::new().prefix(".evenkeel-").make_in(folder, |path| std::fs::File::create_new(path))?;
    file.write_all(text.as_bytes())?;
    if let Some(earlier) = earlier.filter(|earlier| earlier.is_file()) {
        // Some file systems have no permissions to keep.
        let _ = file.as_file().set_permissions(earlier.permissions());
    }
    Ok(file.into_temp_path())
}

/// Removes each `bin-N.svg` whose N is above `kept`.
pub(crate) fn remove_drawings_above(folder: &Path, kept: usize) -> Outcome<()> {
    let cannot_tidy =
        |error: io::Error| Failure::failed(format!("cannot remove earlier drawings: {error}")).about(folder);
    let mut stale = Vec::new();
    for entry in folder.read_dir().map_err(cannot_tidy)? {
        let path = entry.map_err(cannot_tidy)?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let number = name.strip_prefix("bin-").and_then(|rest| rest.strip_suffix(".svg")?.parse().ok());
        if number.is_some_and(|number| number > kept && name == drawing_name(number)) && !path.is_dir() {
            stale.push(path);
        }
    }
    in_batches(stale, |path| std::fs::remove_file(path).map_err(cannot_tidy))
}

pub(crate) fn drawing_name(number: usize) -> String {
    format!("bin-{number}.svg")
}
