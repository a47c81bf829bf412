//! A job, compiled once into the few kinds of limit that the solvers know.
//!
//! | Kind | What a solver asks | Where |
//! |---|---|---|
//! | Class | Which items are interchangeable? | [`Limits::footprint_of`], [`Limits::kind_of`], [`Limits::class_of`] |
//! | Capacity | May these share a bin, or a stack? | [`Limits::admits`], [`BinLimits::payload`], [`Limits::party_of`], [`Limits::bears`] |
//! | Pair | How must these two lie? | [`Limits::distance`], [`Limits::leg_of`], [`BinLimits::ways_out`] |
//! | Row | Where may the centre of gravity be, on each leg? | [`BinLimits::range`], [`BinLimits::violation`] |
//! | Window | How much may stand on one stretch of floor? | [`BinLimits::window`] |
//!
//! The order of plans is [`evenkeel_model::Score`]. The verifier uses nothing from here.

#![forbid(unsafe_code)]

mod bin;
mod flat;
mod limits;
mod numbering;
mod order;
mod outline;
mod stacking;
mod window;

pub use bin::BinLimits;
pub use flat::FlatJob;
pub use limits::Limits;
pub use outline::likeness;
pub use window::{Stretch, Window};
