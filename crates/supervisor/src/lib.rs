//! Runs the `evenkeel` command in a worker process, and says which plugin is at fault if that dies or hangs.
//!
//! The worker notes each call of a plugin in a ledger that both processes map. That costs a few stores and no system
//! call, so a supervised rule is as quick as any other. All of this is for Evenkeel's own crates, and may change in
//! any release.

mod ledger;
#[cfg(unix)]
mod orphans;
#[cfg(not(unix))]
mod portable;
#[cfg(unix)]
mod process;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod stdout;
#[cfg(unix)]
mod suspects;
mod watch;

#[doc(hidden)]
pub use ledger::Call;
#[cfg(not(unix))]
#[doc(hidden)]
pub use portable::{catch_stop_signals, divert_stdout, is_asked_to_stop, print, supervise};
#[doc(hidden)]
pub use watch::{Watch, begin_job, failure_to_load};
#[cfg(unix)]
#[doc(hidden)]
pub use {
    process::supervise,
    signals::{catch_stop_signals, is_asked_to_stop},
    stdout::{divert_stdout, print},
};
