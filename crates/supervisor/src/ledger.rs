//! What the worker and its supervisor share. Zeroes are an empty ledger, and no bytes are invalid: a plugin may
//! overwrite them.

#![cfg_attr(not(unix), allow(dead_code))]

use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU64, AtomicUsize};
use std::time::Instant;

/// Set in a worker alone.
pub(crate) static LEDGER: OnceLock<&'static Ledger> = OnceLock::new();
/// What a plugin's file did to earlier workers as they loaded it.
pub(crate) static FAILED_LOADS: OnceLock<Vec<(String, String)>> = OnceLock::new();

/// Seconds on a clock that both processes share, provided that it is read before the fork.
pub(crate) fn now() -> f64 {
    static START: OnceLock<Instant> = OnceLock::new();
    START.get_or_init(Instant::now).elapsed().as_secs_f64()
}

/// The ways into a plugin's code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    /// The library's constructors and its entry point.
    Load,
    /// The rule's `create`.
    Create,
    /// The rule's `order`.
    Order,
    /// The rule's `place`.
    Place,
    /// The rule's `destroy`.
    Destroy,
}

pub(crate) struct Ledger {
    /// One more than the exit status, once the worker has done its work.
    pub(crate) outcome: AtomicUsize,
    /// Whether the worker would finish with its best plan if it were asked to stop.
    pub(crate) listens: Flag,
    pub(crate) is_asked_to_stop: Flag,
    /// Empty until the first job begins.
    pub(crate) job: Text<1024>,
    /// The job's `time`.
    pub(crate) time: Seconds,
    /// When that is up, by [`now`].
    pub(crate) due: Seconds,
    /// How many of the slots were ever taken.
    pub(crate) used: AtomicUsize,
    /// More than there can be threads.
    pub(crate) slots: [Slot; 2048],
}

/// One thread's dealings with one plugin. It keeps its contents until it is taken again.
#[repr(align(128))]
pub(crate) struct Slot {
    pub(crate) is_taken: Flag,
    /// Counts entries into the plugin and returns from it, so it is odd during a call.
    pub(crate) crossings: AtomicU64,
    /// The latest [`Call`].
    pub(crate) call: AtomicU8,
    /// How many items the bin on offer holds.
    pub(crate) aboard: AtomicUsize,
    pub(crate) item: Text<256>,
    pub(crate) rule: Text<64>,
    pub(crate) file: Text<4096>,
}

pub(crate) struct Flag(AtomicU8);

impl Flag {
    pub(crate) fn get(&self) -> bool {
        self.0.load(Relaxed) != 0
    }

    /// Gives the earlier value.
    pub(crate) fn set(&self, value: bool) -> bool {
        self.0.swap(value.into(), std::sync::atomic::Ordering::AcqRel) != 0
    }
}

pub(crate) struct Seconds(AtomicU64);

impl Seconds {
    pub(crate) fn get(&self) -> f64 {
        f64::from_bits(self.0.load(Relaxed))
    }

    pub(crate) fn set(&self, seconds: f64) {
        self.0.store(seconds.to_bits(), Relaxed);
    }
}

/// The first `N` bytes of a string.
pub(crate) struct Text<const N: usize> {
    length: AtomicUsize,
    bytes: [AtomicU8; N],
}

impl<const N: usize> Text<N> {
    pub(crate) fn get(&self) -> String {
        let bytes = self.bytes.iter().take(self.length.load(Relaxed)).map(|byte| byte.load(Relaxed));
        String::from_utf8_lossy(&bytes.collect::<Vec<_>>()).into_owned()
    }

    pub(crate) fn set(&self, text: &str) {
        self.bytes.iter().zip(text.bytes()).for_each(|(slot, byte)| slot.store(byte, Relaxed));
        self.length.store(text.floor_char_boundary(N), Relaxed);
    }
}
