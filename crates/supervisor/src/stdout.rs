//! Keeps standard output for results.

#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::sync::OnceLock;

static RESULTS: OnceLock<File> = OnceLock::new();

/// From now on only [`print`] reaches standard output. Whatever else is written there goes to standard error.
pub fn divert_stdout() -> io::Result<()> {
    let results = io::stdout().as_fd().try_clone_to_owned()?;
    RESULTS.get_or_init(|| results.into());
    // SAFETY: both descriptors stay open.
    if unsafe { libc::dup2(libc::STDERR_FILENO, libc::STDOUT_FILENO) } < 0 {
        return Err(io::Error::last_os_error());
    }
    flush_c_stdout_by_lines();
    Ok(())
}

/// Or the lines that a rule printed last, which are those that its author wants, would be lost in a crash.
fn flush_c_stdout_by_lines() {
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    {
        unsafe extern "C" {
            #[cfg_attr(target_os = "macos", link_name = "__stdoutp")]
            static mut stdout: *mut libc::FILE;
        }
        // SAFETY: this is C's own stream, and nothing has been written to it.
        unsafe { libc::setvbuf(stdout, std::ptr::null_mut(), libc::_IOLBF, 0) };
    }
}

/// Writes to the standard output that the process started with.
pub fn print(text: &str) -> io::Result<()> {
    let mut output = io::stdout().lock();
    match RESULTS.get() {
        Some(mut results) => results.write_all(text.as_bytes()),
        None => output.write_all(text.as_bytes()).and_then(|()| output.flush()),
    }
}
