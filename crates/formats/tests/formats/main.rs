//! The readers and writers, through the crate's public face.

mod damage;
mod dxf;
mod folder;
mod frozen;
mod instances;
mod job;
mod limits;
mod lists;
mod packing_lists;
mod presets;
mod shared_lists;
mod solution;
mod svg;
mod vehicles;
mod workbooks;
mod xlsx;
