//! The server on loopback, with a host that plans and saves as each test tells it to.

mod editing;
mod guards;
mod rig;
mod searching;
