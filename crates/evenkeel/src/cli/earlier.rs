//! The plan that `--from` names.

use std::path::Path;

use evenkeel::model::{FaultKind, Plan};
use evenkeel::{Job, read_solution, verify};

use super::check;
use super::console::Console;
use super::failure::{Outcome, shown};
use super::summary::counted;

/// A plan to resume. One that accounts for exactly the job's cargo is not out of date, so a fault in it is refused.
pub(crate) fn read(job: &Job, path: &Path, console: Console) -> Outcome<Plan> {
    let file = read_solution(path, job)?;
    let faults = verify(job, file.plan.clone()).err().unwrap_or_default();
    if file.unknown.is_empty() && faults.iter().all(|fault| fault.kind != FaultKind::Quantity) {
        return if faults.is_empty() {
            Ok(file.plan)
        } else {
            check::legal_solution(job, path).map(|it| it.plan.into_plan())
        };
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
    if !changes.is_empty() {
        console.note(&format!("{}: this plan {}; what is still legal is kept", shown(path), changes.join(", and ")));
    }
    Ok(file.plan)
}
