//! Reads the ledger: which call has hung, and which plugin a dead worker was in.

use std::sync::atomic::Ordering::{Acquire, Relaxed};

use crate::ledger::{Call, Ledger, Slot, now};

/// The seconds that a rule has to return, past the job's time or a request to stop.
pub(crate) const GRACE: f64 = 1.0;
/// A longer gap between two looks means that both processes were suspended, which is not the rule's time.
const LONGEST_GAP: f64 = 0.25;

fn used(ledger: &Ledger) -> impl Iterator<Item = &Slot> + Clone {
    ledger.slots.iter().take(ledger.used.load(Relaxed))
}

fn is_in_call(slot: &Slot) -> bool {
    slot.crossings.load(Acquire) % 2 == 1
}

/// Times the calls from outside, so that the worker need not read the clock.
#[derive(Default)]
pub(crate) struct Stopwatch {
    /// For each slot, its crossings and for how long they have stood still.
    seen: Vec<(u64, f64)>,
    last_look: f64,
    asked_to_stop: Option<f64>,
}

impl Stopwatch {
    /// A call that is overdue, and what it failed to do. A rule whose calls each return is slow, and never that.
    pub(crate) fn overdue<'a>(&mut self, ledger: &'a Ledger) -> Option<(&'a Slot, String)> {
        let now = now();
        let gap = (now - std::mem::replace(&mut self.last_look, now)).min(LONGEST_GAP);
        let asked = ledger.is_asked_to_stop.get().then(|| *self.asked_to_stop.get_or_insert(now));
        self.seen.resize(used(ledger).count(), (0, 0.0));
        used(ledger).zip(&mut self.seen).find_map(|(slot, (seen, age))| {
            let crossings = slot.crossings.load(Acquire);
            *age = if std::mem::replace(seen, crossings) == crossings && crossings % 2 == 1 { *age + gap } else { 0.0 };
            let time = ledger.time.get();
            if *age < GRACE {
                None
            } else if *age >= time + GRACE || now >= ledger.due.get() + GRACE {
                Some((slot, format!("did not return within the time of {time} s and a second's grace")))
            } else {
                let is_late = asked.is_some_and(|asked| now >= asked + GRACE);
                is_late.then(|| (slot, "did not return within a second of the signal to stop".to_owned()))
            }
        })
    }
}

/// Why a worker did not finish.
pub(crate) enum Blame {
    /// A library, by its file, and what it did as the plugin folders were searched. The run can go on without it.
    Library(String, String),
    /// A message that ends the run.
    Fatal(String),
}

/// Blames `deed`, such as "crashed", on the call in `slot`, or else on whichever were under way.
pub(crate) fn blame(ledger: &Ledger, slot: Option<&Slot>, deed: &str) -> Blame {
    let calls: Vec<&Slot> = slot.map_or_else(|| used(ledger).filter(|slot| is_in_call(slot)).collect(), |it| vec![it]);
    let mut activities: Vec<String> = calls.iter().map(|slot| activity(slot)).collect();
    activities.dedup();
    let (job, activity) = (ledger.job.get(), activities.join(", or on another thread "));
    let message = match (calls.first(), used(ledger).next()) {
        (Some(slot), _) if job.is_empty() && slot.call.load(Relaxed) == Call::Load as u8 => {
            return Blame::Library(slot.file.get(), format!("it {deed} {activity}"));
        }
        (Some(slot), _) => format!("{} {deed} {activity}", culprit(slot)),
        (None, Some(slot)) => format!(
            "Evenkeel {deed} outside any call of a plugin. The last to run was {}, which may have overwritten memory \
             or left a thread running",
            culprit(slot)
        ),
        (None, None) => format!("Evenkeel {deed} before any plugin was loaded"),
    };
    Blame::Fatal(if job.is_empty() { message } else { format!("{job}: {message}") })
}

fn culprit(slot: &Slot) -> String {
    let (rule, file) = (slot.rule.get(), slot.file.get());
    if rule.is_empty() { format!("the plugin {file}") } else { format!("rule {rule:?} ({file})") }
}

fn activity(slot: &Slot) -> String {
    match slot.call.load(Relaxed) {
        call if call == Call::Load as u8 => "while it was being loaded".to_owned(),
        call if call == Call::Create as u8 => "in create, before placing any item".to_owned(),
        call if call == Call::Order as u8 => "while ordering the items".to_owned(),
        call if call == Call::Destroy as u8 => "in destroy, at the end of a pass".to_owned(),
        _ => {
            let number = slot.aboard.load(Relaxed).saturating_add(1);
            format!("while placing {:?} as item {number} of a bin", slot.item.get())
        }
    }
}
