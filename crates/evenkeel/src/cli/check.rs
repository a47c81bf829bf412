//! `evenkeel check`, and the reading of stored plans for the other commands.

use std::path::Path;

use evenkeel::model::Score;
use evenkeel::report::printable;
use evenkeel::{Job, Solution, read_solution, verify};
use serde_json::json;

use super::arguments::Bins;
use super::console::Console;
use super::failure::{Failure, Outcome, Status, shown};
use super::summary::{abridged, counted};
use super::{settings, summary};

/// A stored plan, judged.
struct Verdict {
    /// The plan if it is legal, and otherwise its faults.
    solution: Result<Solution, Vec<String>>,
    /// The figures that the file gets wrong, which do not make its plan illegal.
    misstated: Vec<String>,
}

fn judge(job: &Job, path: &Path) -> Outcome<Verdict> {
    let file = read_solution(path, job)?;
    let solution = match verify(job, file.plan) {
        Ok(plan) if file.unknown.is_empty() => Ok(Solution::new(job, plan, file.seconds)),
        verified => Err(file
            .unknown
            .into_iter()
            .chain(verified.err().into_iter().flatten().map(|fault| fault.to_string()))
            .collect()),
    };
    Ok(Verdict { solution, misstated: file.misstated })
}

/// The plan at `path`, which must be legal for `job`.
pub(crate) fn legal_solution(job: &Job, path: &Path) -> Outcome<Solution> {
    judge(job, path)?.solution.map_err(|faults| {
        let listed = abridged(faults.iter().map(|fault| printable(fault)).collect(), "  ").join("\n");
        Failure::bad_input(format!("this plan is not legal for the job\n{listed}")).about(path)
    })
}

pub(crate) fn run(job: &Path, path: &Path, bins: &Bins, console: Console) -> Outcome {
    let job = settings::read(job, bins, console)?;
    let Verdict { solution, misstated } = judge(&job, path)?;
    let faults: Vec<String> = solution.as_ref().err().into_iter().flatten().cloned().chain(misstated).collect();
    let solution = match solution {
        Ok(solution) if faults.is_empty() => solution,
        _ => {
            let tally = format!("{}: {}", shown(path), counted(faults.len(), "fault"));
            // The faults are what `check` is for, so they are listed even under `--quiet`.
            Console { quiet: false, ..console }.result(
                || json!({ "legal": false, "faults": faults }),
                || faults.iter().cloned().chain([tally]).collect(),
            )?;
            return Ok(Status::Failed);
        }
    };
    let score = Score::new(&job, &solution.plan);
    let figures = json!({
        "legal": true, "faults": [], "bins": score.bins, "lower_bound": solution.lower_bound, "unplaced": score.unplaced,
        "weight": score.weight, "cost": score.cost, "worst_eta": score.worst_eta, "mean_eta": score.mean_eta,
    });
    let verdict = format!("{} is legal: {}", shown(path), summary::totals(&job, &solution));
    console.result(|| figures, || summary::bins(&job, &solution.plan).into_iter().chain([verdict]).collect())?;
    if let Some(unplaced) = summary::unplaced(&job, &solution.plan) {
        console.note(&unplaced);
    }
    Ok(Status::Done)
}
