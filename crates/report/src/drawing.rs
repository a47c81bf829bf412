//! The SVG drawings. They use presentation attributes and plain shapes only, which all renderers treat alike.

mod annotation;
mod block;
mod callout;
mod cargo;
mod dense;
mod draft;
mod element;
mod elevation;
mod figure;
mod floor;
mod key;
mod label;
mod legend;
mod overlay;
mod overview;
mod profile;
mod room;
mod scene;
mod single;
mod spaces;
mod style;
mod symbol;
mod view;
mod views;
mod walls;
mod warning;

pub use draft::{draft_bin_svgs, draft_overview_svg};
pub(crate) use figure::{Figure, Roominess};
pub use overview::overview_svg;
pub(crate) use scene::Scene;
pub use single::bin_svgs;
pub(crate) use style::Style;
