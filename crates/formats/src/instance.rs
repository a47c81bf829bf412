//! The formats of packing benchmarks, which hold their own bins.

pub(crate) mod esicup;
pub(crate) mod jagua;
pub(crate) mod shapes;
pub(crate) mod terashima;
