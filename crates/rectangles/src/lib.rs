//! Plans cargo that is all rectangles, exactly and under every limit, and gives other cargo a start by its boxes.
//!
//! `docs/rectangles.md` describes the method, and `solver.rs` is its top.

#![forbid(unsafe_code)]

mod blocks;
mod bounds;
mod budget;
mod cargo;
mod carry;
mod effort;
mod escort;
mod incumbent;
mod layout;
mod mend;
mod opening;
mod patterns;
mod polish;
mod prospect;
mod random;
mod reduce;
mod refill;
mod room;
mod sequence;
mod solver;
mod stack;
mod sums;
mod tuning;

pub use cargo::Suitability;
pub use prospect::Prospect;
pub use solver::Solver;
