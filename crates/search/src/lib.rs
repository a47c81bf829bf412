//! Improves a legal plan: [`balance`] quickly makes its loads balanced and tight, and [`search`] also looks for fewer
//! bins.
//!
//! Both let items overlap and limits break, drive the violation to zero by guided local search, and keep only what
//! the verifier passes. They know only the floor: a stack must be one item. `docs/algorithms.md` describes the method,
//! and `schedule.rs` is its top.

mod body;
mod boxes;
mod breed;
mod catalogue;
mod confine;
mod contacts;
mod container;
mod covering;
mod elite;
mod equilibrium;
mod evolve;
mod exchange;
mod goal;
mod incumbent;
mod insert;
mod lattice;
mod layout;
mod minimise;
mod obstacles;
mod overlaps;
mod party;
mod passage;
mod place;
mod profile;
mod random;
mod relax;
mod schedule;
mod separate;
mod shape;
mod slide;
mod springs;
mod stock;
mod tiling;
mod tuning;
mod worker;
mod worker_pool;

pub use schedule::{Allowance, Outcome, balance, balance_within, search, search_within, tile_within};
