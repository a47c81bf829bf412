//! The `evenkeel` command, run as a user runs it.

mod browser;
mod examples;
mod files;
mod manners;
mod packing;
mod plans;
mod readings;
mod refusals;
mod regressions;
mod resuming;
mod sandbox;
#[cfg(unix)]
mod terminal;
