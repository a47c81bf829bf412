//! The ways to improve a plan.

mod absorb;
pub(crate) mod alike;
pub(crate) mod balance;
mod balancer;
pub(crate) mod carry;
mod complete;
mod cut;
pub(crate) mod downsize;
pub(crate) mod mix;
pub(crate) mod reduce;
mod repeat;
pub(crate) mod shorten;
pub(crate) mod tidy;
pub(crate) mod tile;
