use evenkeel_loader::RuleError;

use crate::tuning::MOST_CELLS;

/// Why there is no plan.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ConstructError {
    /// The job's `cell` is too small for one of its bins.
    #[error(
        "bin {bin:?}: cell = {cell:?} gives {columns:.3e} by {rows:.3e} cells, and the limit is {MOST_CELLS} raster \
         cells a bin, with rows counted in 64s: choose a larger cell, or leave it out"
    )]
    #[non_exhaustive]
    TooManyCells {
        /// The bin type's name.
        bin: String,
        /// The side of a cell.
        cell: f64,
        /// The grid's extent along x.
        columns: f64,
        /// The grid's extent along y.
        rows: f64,
    },
    /// The rule refused its options, or failed.
    #[error(transparent)]
    Rule(#[from] RuleError),
}

impl ConstructError {
    /// Whether the job is at fault, rather than the rule.
    pub fn is_bad_input(&self) -> bool {
        matches!(self, Self::TooManyCells { .. } | Self::Rule(RuleError::BadOption { .. }))
    }
}
