//! The ways to improve a plan, in the order in which plans are compared.

mod absorb;
pub(crate) mod carry;
mod complete;
pub(crate) mod downsize;
pub(crate) mod even_out;
pub(crate) mod mix;
mod repeat;
pub(crate) mod shorten;
pub(crate) mod tile;
