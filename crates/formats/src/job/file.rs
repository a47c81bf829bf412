//! What reading a job gives.

use evenkeel_model::Job;

use crate::drawing::{self, DrawingFile};
use crate::error::ReadError;

/// A job as it was read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct JobFile {
    /// The job, with its imports and drawings resolved.
    pub job: Job,
    /// What the readers ignored or assumed, for the user. Each note is one line that names its file.
    pub notes: Vec<String>,
    pub(crate) drawings: Vec<DrawingFile>,
}

impl JobFile {
    /// An SVG picture of each footprint over the drawing that it comes from; `None` if the job names no drawing.
    /// The drawings are read again.
    pub fn preview(&self) -> Result<Option<String>, ReadError> {
        (!self.drawings.is_empty()).then(|| drawing::preview(&self.drawings)).transpose()
    }
}
