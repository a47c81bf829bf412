//! The `evenkeel` command, run as a user runs it.

mod browser;
#[cfg(all(feature = "editor", target_os = "linux"))]
mod editing;
mod examples;
mod fewest_bins;
mod files;
mod lists;
mod manners;
mod packing;
mod plans;
mod published_trucks;
mod readings;
mod refusals;
mod regressions;
mod resuming;
mod sandbox;
mod second_checker;
#[cfg(unix)]
mod terminal;
mod tight_loads;
