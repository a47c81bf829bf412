//! Builds a first legal plan with a placement rule: Algorithm 1 of Kitazume and Andretta, under every limit of a job.

mod balance;
mod cargo;
mod cell;
mod construct;
mod container;
mod deadline;
mod error;
mod exact;
mod fill;
mod footprints;
mod insert;
mod layer;
mod layout;
mod line_load;
mod manifest;
mod offer;
mod open;
mod outcome;
mod pack;
mod positions;
mod queries;
mod repair;
mod shelves;
mod stock;
mod strip;
mod tuning;

pub use cell::cell_size;
pub use construct::construct;
pub use deadline::construct_by;
pub use error::ConstructError;
