//! The readers and writers, through the crate's public face.

mod damage;
mod dxf;
mod folder;
mod frozen;
mod instances;
mod job;
mod limits;
mod lists;
mod presets;
mod solution;
mod svg;
mod vehicles;
mod workbooks;
mod xlsx;
