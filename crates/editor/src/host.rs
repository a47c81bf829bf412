//! What the editor leaves to the program that runs it.

use std::path::PathBuf;

use evenkeel_model::{Monitor, Plan, Solution};

/// What a search is for.
#[derive(Clone, Debug)]
pub enum Goal {
    /// A plan from nothing.
    Afresh,
    /// A better plan than this one, which is legal as far as it goes.
    Improve(Plan),
    /// A plan that keeps these placements, in its first bins, and leaves these unplaced copies behind.
    Around(Plan),
}

/// What saving did.
#[derive(Clone, Debug)]
pub struct Saved {
    /// For the user.
    pub message: String,
    /// The loading sheet, if one was written. It is the only file that the editor reads.
    pub report: Option<PathBuf>,
}

/// Solves and writes. Errors are messages for the user.
pub trait Host: Send + Sync {
    /// Searches. `round` counts the searches before this one, so that each can try something new.
    fn plan(&self, goal: Goal, round: u64, monitor: &dyn Monitor) -> Result<Solution, String>;

    /// Writes the outputs.
    fn save(&self, solution: &Solution) -> Result<Saved, String>;
}
