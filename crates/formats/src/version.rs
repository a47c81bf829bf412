//! Which format the files are in.

/// The version of the job file and of `solution.json`.
pub(crate) const FORMAT: usize = 1;

pub(crate) fn newer_format(format: usize) -> String {
    format!("this file is in format {format}, but this release reads formats up to {FORMAT}: update Evenkeel")
}
