//! The folder that a job's files go to.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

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
