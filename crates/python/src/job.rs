//! A job, and what can be done with it and any plan.

use std::path::PathBuf;
use std::sync::Arc;

use evenkeel::cli::embedded;
use evenkeel::report::{draft_bin_svgs, draft_overview_svg};
use evenkeel::{Job, JobFile, ReadError, Registry, SolutionFile};
use pyo3::prelude::*;

use crate::errors::{bad_input, detached, refused};

/// A plan's path, and its text if that is not to be read from there.
pub(crate) type PlanSource = (PathBuf, Option<String>);

#[pyclass(frozen, name = "Job", module = "evenkeel._native")]
pub(crate) struct NativeJob {
    pub(crate) job: Arc<Job>,
    /// What messages call it.
    #[pyo3(get)]
    pub(crate) path: PathBuf,
    #[pyo3(get)]
    notes: Vec<String>,
}

impl NativeJob {
    fn new(file: Result<JobFile, ReadError>, path: PathBuf) -> PyResult<Self> {
        let file = file.map_err(bad_input)?;
        Ok(Self { job: Arc::new(file.job), path, notes: file.notes })
    }

    pub(crate) fn plan(&self, (path, text): &PlanSource) -> PyResult<SolutionFile> {
        match text {
            Some(text) => evenkeel::parse_solution(text, path, &self.job),
            None => evenkeel::read_solution(path, &self.job),
        }
        .map_err(bad_input)
    }
}

#[pymethods]
impl NativeJob {
    #[staticmethod]
    fn read(python: Python, path: PathBuf, presets: Vec<String>) -> PyResult<Self> {
        detached(python, || Self::new(evenkeel::read_job_with_bins(&path, &presets), path))
    }

    #[staticmethod]
    fn from_json(python: Python, text: String, path: PathBuf) -> PyResult<Self> {
        detached(python, || {
            let keys =
                serde_json::from_str(&text).map_err(|error| bad_input(format!("{}: {error}", path.display())))?;
            Self::new(evenkeel::job_from_json(&keys, &path), path)
        })
    }

    #[staticmethod]
    fn from_toml(python: Python, text: String, path: PathBuf) -> PyResult<Self> {
        detached(python, || Self::new(evenkeel::parse_job(&text, &path), path))
    }

    fn to_toml(&self, python: Python) -> PyResult<String> {
        detached(python, || Ok(evenkeel::write_job(&self.job)))
    }

    fn with_flags(&self, python: Python, flags: Vec<String>) -> PyResult<Self> {
        let job = detached(python, || embedded::with_flags(Job::clone(&self.job), &flags).map_err(refused))?;
        Ok(Self { job: Arc::new(job), path: self.path.clone(), notes: self.notes.clone() })
    }

    /// The job with `rule`, or else its own, unless that takes a plugin or the command's word on options.
    fn with_built_in_rule(&self, rule: Option<String>) -> Option<Self> {
        let mut spec = Job::clone(&self.job).into_spec();
        spec.solver.rule = rule.unwrap_or(spec.solver.rule);
        Registry::built_in().by_name(&spec.solver.rule).ok().filter(|_| spec.solver.options.is_empty())?;
        Some(Self { job: Arc::new(Job::new(spec).ok()?), path: self.path.clone(), notes: self.notes.clone() })
    }

    fn admit(&self, python: Python, plan: PlanSource) -> PyResult<Option<String>> {
        detached(python, || embedded::admit(&self.job, self.plan(&plan)?, &plan.0).map_err(refused))
    }

    fn check(&self, python: Python, plan: PlanSource) -> PyResult<String> {
        detached(python, || Ok(embedded::verdict(&self.job, self.plan(&plan)?).to_string()))
    }

    /// The overview, each bin's drawing, and what the plan names that the job does not have.
    fn draw(&self, python: Python, plan: PlanSource) -> PyResult<(String, Vec<String>, Vec<String>)> {
        detached(python, || {
            let (file, job) = (self.plan(&plan)?, embedded::for_drawing(&self.job).map_err(refused)?);
            Ok((draft_overview_svg(&job, &file.plan), draft_bin_svgs(&job, &file.plan), file.unknown))
        })
    }
}
