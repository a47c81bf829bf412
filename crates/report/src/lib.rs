//! Drawings, the load report and the loading list, as pure functions from a job and its plan to text.
//!
//! The same job and plan always give the same bytes. The job's `output` settings choose the theme and the overlays.
//! The overlay of cells is drawn only if the job has a `solver.cell`.

#![forbid(unsafe_code)]

mod drawing;
mod figures;
mod gaps;
mod html;
mod listing;
mod placements;
mod spread;
mod terms;
mod text;

pub use drawing::{bin_svgs, draft_bin_svgs, draft_overview_svg, overview_svg};
pub use html::report_html;
pub use placements::placements_csv;
pub use text::printable;
