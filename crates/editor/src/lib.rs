//! The editor in the browser: a page, and the server on loopback that judges, plans and saves for it.
//!
//! The page draws and snaps, and knows no limit: it sends loads, and shows what the verifier says of them. The plan,
//! its pins and its history are kept here, so a reload loses nothing. This crate is for the `evenkeel` command, and
//! may change in any release.

#![forbid(unsafe_code)]

mod assets;
mod draft;
mod guard;
mod history;
mod host;
mod http;
mod pins;
mod routes;
mod search;
mod server;
mod session;
mod verdict;
mod wire;

#[doc(hidden)]
pub use host::{Goal, Host, Saved};
#[doc(hidden)]
pub use server::{Editor, Opening};
