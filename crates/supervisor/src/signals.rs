//! Ctrl-C, SIGTERM and SIGHUP.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI32, AtomicU64};

use libc::{SIGHUP, SIGINT, SIGTERM};

use crate::ledger::{LEDGER, now};

pub(crate) const STOP_SIGNALS: [c_int; 3] = [SIGINT, SIGTERM, SIGHUP];
/// Wrappers such as `timeout` deliver one signal twice, within this many seconds.
const ECHO: f64 = 0.5;

/// The first signal, or 0.
pub(crate) static FIRST: AtomicI32 = AtomicI32::new(0);
static FIRST_AT: AtomicU64 = AtomicU64::new(f64::INFINITY.to_bits());
/// A later signal, which will not wait for a plan, or 0.
pub(crate) static INSISTENT: AtomicI32 = AtomicI32::new(0);

/// The shell's status for a process that `signal` has ended.
pub(crate) fn status_after(signal: c_int) -> u8 {
    128 + signal as u8
}

pub(crate) extern "C" fn note(signal: c_int) {
    if FIRST.compare_exchange(0, signal, Relaxed, Relaxed).is_ok() {
        FIRST_AT.store(now().to_bits(), Relaxed);
    } else if signal != SIGHUP && now() - f64::from_bits(FIRST_AT.load(Relaxed)) > ECHO {
        INSISTENT.store(signal, Relaxed);
    }
}

extern "C" fn note_or_exit(signal: c_int) {
    note(signal);
    if INSISTENT.load(Relaxed) != 0 {
        if let Some(ledger) = LEDGER.get() {
            ledger.outcome.store(usize::from(status_after(signal)) + 1, Relaxed);
        }
        // SAFETY: `_exit` may be called in a signal handler.
        unsafe { libc::_exit(status_after(signal).into()) }
    }
}

/// How the stop signals were handled before.
pub(crate) struct Dispositions([libc::sigaction; 3]);

impl Dispositions {
    pub(crate) fn replace(handler: extern "C" fn(c_int)) -> Self {
        // Starts the clock, which a handler must not do.
        now();
        // SAFETY: zeroes are a valid `sigaction`, and the handlers use only atomics, the clock and `_exit`.
        Self(STOP_SIGNALS.map(|signal| unsafe {
            let [mut before, mut action]: [libc::sigaction; 2] = std::mem::zeroed();
            (action.sa_sigaction, action.sa_flags) = (handler as usize, libc::SA_RESTART);
            libc::sigaction(signal, std::ptr::null(), &mut before);
            // That is `nohup`, which asks for the run to go on.
            if !(signal == SIGHUP && before.sa_sigaction == libc::SIG_IGN) {
                libc::sigaction(signal, &action, std::ptr::null_mut());
            }
            before
        }))
    }

    pub(crate) fn restore(self) {
        for (signal, before) in STOP_SIGNALS.into_iter().zip(self.0) {
            // SAFETY: the system gave this action.
            unsafe { libc::sigaction(signal, &before, std::ptr::null_mut()) };
        }
    }
}

/// From now on a stop signal only sets [`is_asked_to_stop`]. A second Ctrl-C or SIGTERM ends the process.
pub fn catch_stop_signals() {
    Dispositions::replace(note_or_exit);
    // SAFETY: no handler is involved. A file over the size limit becomes a failed write, as on a full disk.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    if let Some(ledger) = LEDGER.get() {
        ledger.listens.set(true);
    }
}

/// Whether this process or its supervisor has had a stop signal.
pub fn is_asked_to_stop() -> bool {
    FIRST.load(Relaxed) != 0 || LEDGER.get().is_some_and(|ledger| ledger.is_asked_to_stop.get())
}
