//! Opens a plugin's file.

#![allow(unsafe_code)]

use std::error::Error;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use evenkeel_rule::abi;
use libloading::Library;

type EntryPoint = unsafe extern "C" fn(host_abi_version: u32) -> *const abi::Rule;

/// The library's full path, or why it cannot be one.
pub(crate) fn locate(path: &Path) -> Result<PathBuf, String> {
    // A full path also keeps the system from searching its own folders for a bare file name.
    let file = path.canonicalize().map_err(|error| format!("cannot read the plugin: {error}"))?;
    if !file.is_file() {
        return Err("it is not a file: give the path of the built library".to_owned());
    }
    if is_cut_short(&file) {
        return Err("the library is cut short: build or copy it again".to_owned());
    }
    Ok(file)
}

/// What the entry point of a located library returns, or why there is none.
pub(crate) fn open(file: &Path) -> Result<*const abi::Rule, String> {
    // SAFETY: loading runs the library's code, which the user asked for by naming it or its folder.
    let library = unsafe { load(file) }.map_err(|error| {
        let cause = error.source().map_or_else(|| error.to_string(), ToString::to_string);
        format!("it does not load as a library: {}", cause.trim_start_matches(&format!("{}: ", file.display())))
    })?;
    // Unloading is unsound once a library has thread-local destructors, as any in Rust may.
    let library = Box::leak(Box::new(library));
    // SAFETY: the ABI gives this symbol this type.
    let entry = unsafe { library.get::<EntryPoint>(c"evenkeel_rule") }
        .map_err(|_| "it is not an Evenkeel plugin: the library has no function evenkeel_rule".to_owned())?;
    Ok(unsafe { entry(abi::ABI_VERSION) })
}

/// Binds every symbol now, because a missing one that is bound lazily ends the process in the middle of a run.
#[cfg(unix)]
unsafe fn load(file: &Path) -> Result<Library, libloading::Error> {
    use libloading::os::unix;
    unsafe { unix::Library::open(Some(file), unix::RTLD_NOW | unix::RTLD_LOCAL) }.map(Library::from)
}

#[cfg(not(unix))]
unsafe fn load(file: &Path) -> Result<Library, libloading::Error> {
    unsafe { Library::new(file) }
}

/// Whether a 64-bit little-endian ELF file ends before its section table. Loading such a file raises SIGBUS.
fn is_cut_short(path: &Path) -> bool {
    let mut header = [0; 64];
    let Ok(length) = File::open(path).and_then(|mut file| file.read_exact(&mut header).and(file.metadata())) else {
        return false;
    };
    let field =
        |at: usize, bytes: usize| header[at..at + bytes].iter().rfold(0, |sum, &byte| sum << 8 | u64::from(byte));
    let (table, entry_size, entries) = (field(0x28, 8), field(0x3A, 2), field(0x3C, 2));
    header.starts_with(b"\x7fELF\x02\x01") && table.saturating_add(entry_size * entries) > length.len()
}
