//! Where there is no `fork`, plugins run unsupervised and only Ctrl-C is caught.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Runs `work` in this process.
pub fn supervise(_time: f64, work: impl FnOnce() -> u8) -> Result<u8, String> {
    Ok(work())
}

/// From now on Ctrl-C only sets [`is_asked_to_stop`]. A second one ends the process.
pub fn catch_stop_signals() {
    // Without the handler Ctrl-C just ends the process, which is no reason not to pack.
    let _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
}

/// Whether Ctrl-C was pressed.
pub fn is_asked_to_stop() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Leaves standard output as it is.
pub fn divert_stdout() -> io::Result<()> {
    Ok(())
}

/// Writes to standard output.
pub fn print(text: &str) -> io::Result<()> {
    let mut output = io::stdout().lock();
    output.write_all(text.as_bytes()).and_then(|()| output.flush())
}
