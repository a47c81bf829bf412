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
mod painting;
mod presets;
mod shapes;
mod shared_drawings;
mod shared_lists;
mod sheets;
mod solution;
mod svg;
mod tangles;
mod vehicles;
mod workbooks;
mod xlsx;
