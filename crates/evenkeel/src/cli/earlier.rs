//! The plan that `--from` names.

use std::path::Path;

use evenkeel::model::{FaultKind, Plan};
use evenkeel::{Job, SolutionFile, read_solution, verify};

use super::check;
use super::console::Console;
use super::failure::{Outcome, shown};
use super::summary::counted;

pub(crate) fn read(job: &Job, path: &Path, console: Console) -> Outcome<Plan> {
    let (plan, note) = admit(job, read_solution(path, job)?, path)?;
    note.iter().for_each(|note| console.note(note));
    Ok(plan)
}

/// A plan to resume, and a note if it is out of date. One that accounts for exactly the job's cargo is not, so a fault
/// in it is refused.
pub(crate) fn admit(job: &Job, file: SolutionFile, path: &Path) -> Outcome<(Plan, Option<String>)> {
    let faults = verify(job, file.plan.clone()).err().unwrap_or_default();
    if file.unknown.is_empty() && faults.iter().all(|fault| fault.kind != FaultKind::Quantity) {
        let plan = if faults.is_empty() { file.plan } else { check::legal(job, file, path)?.plan.into_plan() };
        return Ok((plan, None));
    }
    let (mut gained, mut has_lost) = (0, !file.unknown.is_empty());
    for (item, carried) in job.items.iter().zip(file.plan.carried(job)) {
        gained += item.quantity.saturating_sub(carried);
        has_lost |= carried > item.quantity;
    }
    let changes = [
        (gained > 0).then(|| format!("lacks {} of the job", counted(gained, "item"))),
        has_lost.then(|| "lists items or bins that the job does not have".to_owned()),
    ];
    let changes: Vec<String> = changes.into_iter().flatten().collect();
    let note = format!("{}: this plan {}; what is still legal is kept", shown(path), changes.join(", and "));
    Ok((file.plan, (!changes.is_empty()).then_some(note)))
}
