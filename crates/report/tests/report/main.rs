//! The drawings, the report and the loading list, of plans that are given.

mod drafts;
mod large;
mod outputs;
mod reading;
mod trucks;
