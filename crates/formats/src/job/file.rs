//! What reading a job gives.

use evenkeel_model::Job;

/// A job as it was read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct JobFile {
    /// The job, with its imports and drawings resolved.
    pub job: Job,
    /// What the readers ignored or assumed, for the user. Each note is one line that names its file.
    pub notes: Vec<String>,
}
