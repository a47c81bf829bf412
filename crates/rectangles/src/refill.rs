//! Ruin and recreate over maximal rectangles. This method knows room, weight, distances and parties, and leaves
//! doors and the centre of gravity to the annealing.

mod completion;
mod fill;
mod free_space;
mod greedy;
mod lots;
mod search;

pub(crate) use fill::{Piece, Sheet};
pub(crate) use greedy::{fill_new_bins, stacked_for};
pub(crate) use lots::Lots;
pub(crate) use search::{Pricing, Refill};
