use std::ops::Deref;

use crate::validate::validate;
use crate::{JobError, JobSpec};

/// A job whose figures are in range and which does not contradict itself. It reads as a [`JobSpec`].
///
/// It has at least one bin type and one item, and an open bin type is the only type.
#[derive(Clone, Debug, PartialEq)]
pub struct Job(JobSpec);

impl Job {
    /// Checks `spec`.
    pub fn new(spec: JobSpec) -> Result<Self, JobError> {
        validate(&spec)?;
        Ok(Self(spec))
    }

    /// Gives the contents back, to change and check again.
    pub fn into_spec(self) -> JobSpec {
        self.0
    }
}

impl Deref for Job {
    type Target = JobSpec;

    fn deref(&self) -> &JobSpec {
        &self.0
    }
}
