//! The package's exceptions, and work that may raise them.

use std::fmt::Display;

use evenkeel::cli::embedded::Refusal;
use pyo3::prelude::*;

pyo3::import_exception!(evenkeel._errors, BadInput);
pyo3::import_exception!(evenkeel._errors, Failed);

pub(crate) fn bad_input(message: impl Display) -> PyErr {
    BadInput::new_err(message.to_string())
}

pub(crate) fn failed(message: impl Display) -> PyErr {
    Failed::new_err(message.to_string())
}

pub(crate) fn refused(Refusal { is_bad_input, message }: Refusal) -> PyErr {
    if is_bad_input { bad_input(message) } else { failed(message) }
}

/// New threads for each call, since those of rayon's global pool would be missing after a fork by `multiprocessing`.
pub(crate) fn pool(threads: Option<usize>) -> PyResult<rayon::ThreadPool> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build();
    pool.map_err(|error| failed(format!("cannot start the threads: {error}")))
}

/// Runs `work` with the GIL released.
pub(crate) fn detached<Answer: Send>(
    python: Python,
    work: impl FnOnce() -> PyResult<Answer> + Send,
) -> PyResult<Answer> {
    python.detach(|| pool(None)?.install(work))
}
