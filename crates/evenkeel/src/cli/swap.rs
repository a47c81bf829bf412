//! Puts a plan's files in the place of an earlier plan's.
//!
//! Wherever a kill, a power cut or a full disk stops this, no file is half written and `solution.json` is never beside
//! a file that was to be replaced with it, but is of another plan.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::TempPath;

use super::failure::{Failure, Outcome, shown};

pub(crate) const SOLUTION: &str = "solution.json";
/// Where the earlier `solution.json` waits while the folder holds files of both plans.
const EARLIER_SOLUTION: &str = "evenkeel-earlier-solution.json";
const STAGED: [&str; 2] = [".evenkeel-", ".part"];
/// How long to wait for another run that is writing to the folder, in tries 10 ms apart.
const LOCK_TRIES: usize = 1000;

/// Writes `files`, which are names and contents, and removes the others whose names are `outdated`.
pub(crate) fn replace(folder: &Path, files: &[(String, String)], outdated: impl Fn(&str) -> bool) -> Outcome<()> {
    create(folder).map_err(cannot_write(folder))?;
    let lock = lock(folder);
    let mut stale = Vec::new();
    for found in folder.read_dir().map_err(cannot_write(folder))? {
        let path = found.map_err(cannot_write(folder))?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if lock.is_some() && name.starts_with(STAGED[0]) && name.ends_with(STAGED[1]) {
            // A run that was killed left it, and it may be what fills the disk.
            let _ = fs::remove_file(&path);
        } else if outdated(&name) && !path.is_dir() {
            stale.push(path);
        }
    }
    let mut staged = side_by_side(files.iter().collect(), |(name, text)| {
        let path = folder.join(name);
        Ok((stage(folder, &path, text).map_err(cannot_write(&path))?, path))
    })?;
    let solution = staged.extract_if(.., |(_, path)| path.ends_with(SOLUTION)).last();

    let (place, aside) = (folder.join(SOLUTION), folder.join(EARLIER_SOLUTION));
    let is_set_aside =
        solution.is_some() && !(staged.is_empty() && stale.is_empty()) && place.symlink_metadata().is_ok();
    if is_set_aside {
        fs::rename(&place, &aside).map_err(cannot_write(&place))?;
    }
    let swap = || {
        // Each sync keeps the disk from taking the steps in another order.
        let sync = || sync_folder(folder).map_err(cannot_write(folder));
        is_set_aside.then(sync).transpose()?;
        let others_change = !(staged.is_empty() && stale.is_empty());
        side_by_side(stale, |path| fs::remove_file(&path).map_err(cannot_write(&path)))?;
        side_by_side(staged, move_in)?;
        others_change.then(sync).transpose()?;
        let Some(solution) = solution else { return Ok(()) };
        move_in(solution).and_then(|()| sync())?;
        let _ = fs::remove_file(&aside);
        Ok(())
    };
    swap().map_err(|failure: Failure| match is_set_aside {
        true => Failure::failed(format!("{}\nthe earlier plan is kept as {}", failure.message, shown(&aside))),
        false => failure,
    })
}

fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::failed(format!("cannot write: {error}")).about(path)
}

/// Makes the folder, and has the disk record each new level of it.
fn create(folder: &Path) -> io::Result<()> {
    let missing: Vec<&Path> =
        folder.ancestors().take_while(|path| !path.as_os_str().is_empty() && !path.exists()).collect();
    fs::create_dir_all(folder)?;
    missing.into_iter().try_for_each(|path| sync_folder(&path.join("..")))
}

/// Keeps two runs from mixing their files. A file system without locks, or a lock that is not let go, stops no run.
fn lock(folder: &Path) -> Option<File> {
    let file = File::open(folder).ok()?;
    for _ in 0..LOCK_TRIES {
        match file.try_lock() {
            Ok(()) => return Some(file),
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(10)),
            Err(TryLockError::Error(_)) => break,
        }
    }
    None
}

/// Writes `text` to the disk under a temporary name, which is removed if it is dropped.
fn stage(folder: &Path, path: &Path, text: &str) -> io::Result<TempPath> {
    let earlier = path.symlink_metadata().ok();
    if earlier.as_ref().is_some_and(|earlier| earlier.is_dir()) {
        return Err(ErrorKind::IsADirectory.into());
    }
    // Created as any other file, and not for its owner alone as temporary files are.
    let (mut file, name) = tempfile::Builder::new()
        .prefix(STAGED[0])
        .suffix(STAGED[1])
        .make_in(folder, |path| File::create_new(path))?
        .into_parts();
    file.write_all(text.as_bytes())?;
    if let Some(earlier) = earlier.filter(|earlier| earlier.is_file()) {
        // Some file systems have no permissions to keep.
        let _ = file.set_permissions(earlier.permissions());
    }
    sync(&file).map(|()| name)
}

fn move_in((mut staged, path): (TempPath, PathBuf)) -> Outcome<()> {
    fs::rename(&staged, &path).map_err(cannot_write(&path))?;
    staged.disable_cleanup(true);
    Ok(())
}

fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        // Some file systems cannot sync.
        Err(error) if matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported) => Ok(()),
        result => result,
    }
}

/// Not every system lets a folder be opened.
fn sync_folder(folder: &Path) -> io::Result<()> {
    File::open(folder).map_or(Ok(()), |folder| sync(&folder))
}

/// Syncing, replacing or removing a file waits for the disk, so hundreds go several times as fast side by side.
fn side_by_side<Given: Send, Done: Send>(
    mut files: Vec<Given>,
    act: impl Fn(Given) -> Outcome<Done> + Sync,
) -> Outcome<Vec<Done>> {
    let size = files.len().div_ceil(16).max(8);
    let work = |batch: Vec<Given>| batch.into_iter().map(&act).collect::<Outcome<Vec<Done>>>();
    std::thread::scope(|scope| {
        let mut threads = Vec::new();
        while files.len() > size {
            let batch = files.split_off(files.len() - size);
            threads.push(scope.spawn(|| work(batch)));
        }
        let mut done = work(files)?;
        for thread in threads {
            done.extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        }
        Ok(done)
    })
}
