//! The search's tuning constants, each with its reason.

pub(crate) mod goals;
pub(crate) mod moves;
pub(crate) mod patterns;
pub(crate) mod separation;
