//! Shapes as cells ([`Frame`], [`Mask`]), and where a mask fits among the blocked cells of a [`Grid`].

mod frame;
mod grid;
mod mask;
mod query;
mod room;
mod run;
mod sketch;
mod span;
mod staircase;
mod tuning;
mod twin;

pub use frame::{Frame, cells_over, cells_within};
pub use grid::Grid;
pub use mask::Mask;
pub use query::{Order, Window};
pub use run::{Cell, Run};
