//! The files that Evenkeel reads and writes: jobs, what they import, and `solution.json`.

#![forbid(unsafe_code)]

mod any_file;
mod drawing;
mod error;
mod field;
mod hull;
mod import;
mod importer;
mod instance;
mod job;
mod json;
mod limits;
mod list;
mod pallets;
mod solution;
mod spelling;
mod text;
mod units;
mod version;
mod xml;

pub use error::ReadError;
pub use job::{
    JOB_SCHEMA, JobFile, Preset, PresetKind, job_from_json, parse_job, presets, read_job, read_job_with_bins,
    starter_job, write_job,
};
pub use solution::{SolutionFile, parse_solution, read_solution, write_solution};
