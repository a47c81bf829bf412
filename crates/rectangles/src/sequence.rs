//! Simulated annealing over the order in which stacks are pushed into their bins. This method knows every limit.

mod anneal;
mod assess;
mod doors;
mod moves;
mod order;
mod skyline;
mod tilt;
mod transfers;
mod weigh;

pub(crate) use anneal::{Goal, anneal, anneal_for_value, compare};
pub(crate) use assess::assessed;
