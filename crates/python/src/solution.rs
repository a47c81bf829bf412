//! A legal plan, and the files that it becomes.

use std::path::PathBuf;
use std::sync::Arc;

use evenkeel::cli::embedded;
use evenkeel::model::Load;
use evenkeel::{Job, Solution, report};
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::errors::{bad_input, detached, refused};
use crate::job::NativeJob;

#[pyclass(frozen, name = "Solution", module = "evenkeel._native")]
pub(crate) struct NativeSolution {
    pub(crate) job: Arc<Job>,
    pub(crate) solution: Solution,
}

#[pymethods]
impl NativeSolution {
    /// From the text of [`Self::to_json`], for unpickling.
    #[staticmethod]
    fn restore(
        python: Python,
        job: &NativeJob,
        text: String,
        rule: Option<String>,
        lower_bound: usize,
    ) -> PyResult<Self> {
        detached(python, || {
            let (file, solver) = (job.plan(&("plan".into(), Some(text)))?, &job.job.solver);
            let plan = evenkeel::verify(&job.job, file.plan).map_err(|faults| bad_input(&faults[0]))?;
            let mut solution = Solution::new(&job.job, plan, file.seconds);
            solution.lower_bound = lower_bound;
            if rule.is_some() {
                (solution.rule, solution.mode, solution.seed) = (rule, Some(solver.mode), Some(solver.seed));
            }
            Ok(Self { job: Arc::clone(&job.job), solution })
        })
    }

    fn to_json(&self, python: Python) -> PyResult<String> {
        detached(python, || Ok(evenkeel::write_solution(&self.job, &self.solution)))
    }

    fn to_csv(&self, python: Python) -> PyResult<String> {
        detached(python, || Ok(report::placements_csv(&self.job, &self.solution.plan)))
    }

    fn to_svg(&self, python: Python) -> PyResult<String> {
        detached(python, || {
            Ok(report::overview_svg(&*embedded::for_drawing(&self.job).map_err(refused)?, &self.solution.plan))
        })
    }

    /// What `solution.json` leaves to the job: for each bin its cost, and the rest of each `Placement`'s fields.
    fn details(&self, python: Python) -> PyResult<String> {
        let job = &*self.job;
        let details = |load: &Load| {
            let placements = load.placements.iter().zip(load.steps(job)).map(|(placed, step)| {
                let (item, cg) = (&job.items[placed.item], placed.cg(job));
                let bounds = item.shape.bounds_after(&placed.transform());
                let (corners, door) = ([bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y], step.door);
                json!([
                    item.weight,
                    [cg.x, cg.y],
                    corners,
                    step.tier,
                    door.map(|it| it.name()),
                    item.stop,
                    item.reference
                ])
            });
            json!([job.bins[load.bin].cost, placements.collect::<Value>()]).to_string()
        };
        detached(python, || {
            Ok(format!("[{}]", self.solution.plan.loads.iter().map(details).collect::<Vec<_>>().join(",")))
        })
    }

    fn write(&self, python: Python, folder: PathBuf, flags: Vec<String>) -> PyResult<Vec<String>> {
        detached(python, || {
            let job = embedded::with_flags(Job::clone(&self.job), &flags).map_err(refused)?;
            embedded::write(&job, &self.solution, &folder).map_err(refused)
        })
    }
}
