//! `evenkeel._native`, on which the Python package stands. `evenkeel/_native.pyi` has its types.
//!
//! Jobs and results cross as JSON, and all work is done with the GIL released.

#![cfg(feature = "extension")]

mod errors;
mod job;
mod run;
mod solution;

#[pyo3::pymodule(name = "_native")]
mod native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::job::NativeJob;
    #[pymodule_export]
    use crate::run::pack;
    #[pymodule_export]
    use crate::solution::NativeSolution;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn main(python: Python, arguments: Vec<OsString>) -> u8 {
        python.detach(|| evenkeel::cli::main(arguments))
    }
}
