//! The worker's entries in the ledger. Without a supervisor they do nothing.

use std::path::Path;
use std::sync::atomic::Ordering::{Relaxed, Release};

use crate::ledger::{Call, FAILED_LOADS, LEDGER, Slot, now};

/// Names the job that calls are for from now on. None may outlast its `time`, nor the seconds `left` of that if the
/// clock binds the run.
pub fn begin_job(job: &Path, time: f64, left: Option<f64>) {
    let Some(ledger) = LEDGER.get() else { return };
    ledger.job.set(&job.to_string_lossy());
    ledger.time.set(time);
    ledger.due.set(left.map_or(f64::INFINITY, |left| now() + left));
}

/// What loading this file did to an earlier worker of this run, if it ended one.
pub fn failure_to_load(file: &Path) -> Option<&'static str> {
    let file = file.canonicalize().ok()?;
    FAILED_LOADS.get()?.iter().find(|(failed, _)| *failed == file.to_string_lossy()).map(|(_, cause)| cause.as_str())
}

/// Notes one thread's calls of one plugin. The default notes nothing.
#[derive(Default)]
pub struct Watch {
    slot: Option<&'static Slot>,
    item: Option<usize>,
}

impl Watch {
    /// For the library `file`, whose rule has no name until it is loaded.
    pub fn new(rule: &str, file: &Path) -> Self {
        let slot = LEDGER.get().and_then(|ledger| {
            let (index, slot) = ledger.slots.iter().enumerate().find(|(_, slot)| !slot.is_taken.set(true))?;
            slot.rule.set(rule);
            slot.file.set(&file.to_string_lossy());
            ledger.used.fetch_max(index + 1, Relaxed);
            Some(slot)
        });
        Self { slot, item: None }
    }

    /// Says what the next call is to place, and how many items the bin holds.
    #[inline]
    pub fn offer(&mut self, item: usize, name: &str, aboard: usize) {
        let Some(slot) = self.slot else { return };
        if self.item.replace(item) != Some(item) {
            slot.item.set(name);
        }
        slot.aboard.store(aboard, Relaxed);
    }

    /// Runs `enter`, which enters the plugin's code.
    #[inline]
    pub fn call<Answer>(&self, call: Call, enter: impl FnOnce() -> Answer) -> Answer {
        let Some(slot) = self.slot else { return enter() };
        let before = slot.crossings.load(Relaxed) & !1;
        slot.call.store(call as u8, Relaxed);
        slot.crossings.store(before.wrapping_add(1), Release);
        let answer = enter();
        slot.crossings.store(before.wrapping_add(2), Release);
        answer
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        if let Some(slot) = self.slot {
            slot.is_taken.set(false);
        }
    }
}
