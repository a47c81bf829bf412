//! Improves a legal plan: [`balance`] quickly lowers η, and [`search`] also looks for fewer bins.
//!
//! Both let items overlap and limits break, drive the violation to zero by guided local search, and keep only what
//! the verifier passes. `docs/algorithms.md` describes the method.

mod catalogue;
mod contacts;
mod container;
mod covering;
mod elite;
mod evolve;
mod exchange;
mod goal;
mod incumbent;
mod lattice;
mod layout;
mod minimise;
mod obstacles;
mod overlaps;
mod place;
mod random;
mod relax;
mod schedule;
mod separate;
mod shape;
mod stock;
mod tiling;
mod tuning;
mod worker;
mod worker_pool;

pub use schedule::{balance, search};
