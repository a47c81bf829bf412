//! `evenkeel check`, and the reading of stored plans for the other commands.

use std::path::Path;

use evenkeel::model::Score;
use evenkeel::report::printable;
use evenkeel::{Job, Solution, SolutionFile, read_solution, verify};
use serde_json::{Value, json};

use super::arguments::Bins;
use super::console::Console;
use super::failure::{Failure, Outcome, Status, shown};
use super::summary::{abridged, counted};
use super::{readings, settings, summary};

/// A stored plan if it is legal, and otherwise its faults. Figures that the file gets wrong do not make it illegal.
pub(crate) fn judge(job: &Job, file: SolutionFile) -> Result<Solution, Vec<String>> {
    match verify(job, file.plan) {
        Ok(plan) if file.unknown.is_empty() => Ok(Solution::new(job, plan, file.seconds)),
        verified => {
            let faults = verified.err().into_iter().flatten().map(|fault| fault.to_string());
            Err(file.unknown.into_iter().chain(faults).collect())
        }
    }
}

/// The plan at `path`, which must be legal for `job`.
pub(crate) fn legal_solution(job: &Job, path: &Path) -> Outcome<Solution> {
    legal(job, read_solution(path, job)?, path)
}

/// The same, for a plan that has been read.
pub(crate) fn legal(job: &Job, file: SolutionFile, path: &Path) -> Outcome<Solution> {
    judge(job, file).map_err(|faults| {
        let listed = abridged(faults.iter().map(|fault| printable(fault)).collect(), "  ").join("\n");
        Failure::bad_input(format!("this plan is not legal for the job\n{listed}")).about(path)
    })
}

pub(crate) fn run(job: &Path, path: &Path, bins: &Bins, console: Console) -> Outcome {
    let job = settings::read(job, bins, console)?;
    let file = read_solution(path, &job)?;
    let (plan, misstated) = (file.plan.clone(), file.misstated.clone());
    let solution = judge(&job, file);
    let faults: Vec<String> = solution.as_ref().err().into_iter().flatten().cloned().chain(misstated).collect();
    let solution = match solution {
        Ok(solution) if faults.is_empty() => solution,
        _ => {
            let tally = format!("{}: {}", shown(path), counted(faults.len(), "fault"));
            // The faults are what `check` is for, so they are listed even under `--quiet`.
            Console { quiet: false, ..console }.result(
                || json!({ "legal": false, "faults": faults, "readings": readings::json(&job, &plan) }),
                || faults.iter().cloned().chain([tally]).collect(),
            )?;
            return Ok(Status::Failed);
        }
    };
    let lines = || {
        let verdict = format!("{} is legal: {}", shown(path), summary::totals(&job, &solution));
        [readings::lines(&job, &plan), summary::bins(&job, &plan), vec![verdict]].concat()
    };
    console.result(|| figures(&job, &solution), lines)?;
    if let Some(unplaced) = summary::unplaced(&job, &plan) {
        console.note(&unplaced);
    }
    Ok(Status::Done)
}

/// Those of a legal plan.
fn figures(job: &Job, solution: &Solution) -> Value {
    let (plan, score) = (&solution.plan, Score::new(job, &solution.plan));
    let measures = plan.loads.iter().map(|load| load.stowage(job)).map(|stowage| {
        json!({
            "length": stowage.length, "free_length": stowage.free_length, "span": stowage.span, "void": stowage.void,
            "off_target": [stowage.off_target.x, stowage.off_target.y], "excess": stowage.excess,
        })
    });
    json!({
        "legal": true, "faults": [], "bins": score.bins, "lower_bound": solution.lower_bound, "unplaced": score.unplaced,
        "weight": score.weight, "cost": score.cost, "worst_eta": score.worst_eta, "mean_eta": score.mean_eta,
        "stowage": measures.collect::<Vec<_>>(), "readings": readings::json(job, plan),
    })
}
