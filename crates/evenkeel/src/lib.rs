//! A load planner for irregular cargo: the fewest bins, each with its centre of gravity on target.
//!
//! Read a [`Job`] from a file or a string, [`pack`] it, and write the [`Solution`] out:
//!
//! ```
//! let text = r#"
//!     solver = { mode = "balance" }
//!     bin = [{ length = 6, width = 2.4 }]
//!     item = [{ name = "pallet", length = 1.2, width = 0.8, weight = 400, quantity = 9 }]
//! "#;
//! let job = evenkeel::parse_job(text, "pallets.toml")?.job;
//! let solution = evenkeel::pack(&job)?;
//! assert_eq!((solution.plan.loads.len(), solution.plan.unplaced.len()), (1, 0));
//!
//! let json = evenkeel::write_solution(&job, &solution);
//! let drawings = evenkeel::report::bin_svgs(&job, &solution.plan);
//! assert!(json.contains("pallet") && drawings[0].starts_with("<svg"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Or build the job in code, and choose the rule through a [`Packer`]:
//!
//! ```
//! use evenkeel::geometry::{Polygon, Shape};
//! use evenkeel::model::{BinType, Floor, Item, JobSpec};
//! use evenkeel::{Job, Packer, Registry};
//!
//! let mut drum = Item::new("drum", Shape::circle(0.6));
//! (drum.quantity, drum.weight) = (12, 210.0);
//! let mut spec = JobSpec::default();
//! spec.items.push(drum);
//! spec.bins.push(BinType::new("van", Floor::Closed(Polygon::rectangle(3.4, 1.7))));
//! spec.solver.iterations = Some(100);
//! let job = Job::new(spec)?;
//!
//! let rule = Registry::built_in().by_name("bl4")?;
//! let solution = Packer::new(&job).rule(&rule).pack()?;
//! assert_eq!(solution.plan.carried(&job), [12]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The plan in a [`Solution`] has passed [`verify`], which judges it on the exact outlines.
//!
//! The features `cli` (the command line) and `editor` (its server for the browser) are on by default. The library
//! needs neither: `default-features = false` leaves them out.

#![forbid(unsafe_code)]

// The command stands on the library's public face, and names it as any other caller does.
#[cfg(feature = "cli")]
extern crate self as evenkeel;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod packer;
mod pinning;
mod resume;
mod salvage;
mod search;
mod stacks;

pub use error::PackError;
pub use evenkeel_formats::{JobFile, Preset, PresetKind, ReadError, SolutionFile};
pub use evenkeel_formats::{job_from_json, parse_solution, presets, read_job_with_bins};
pub use evenkeel_formats::{parse_job, read_job, read_solution, write_job, write_solution};
pub use evenkeel_loader::{LoadError, Origin, Registry, Rule};
pub use evenkeel_model::{Job, Solution, verify};
pub use packer::{Packer, pack};
pub use {evenkeel_geometry as geometry, evenkeel_model as model, evenkeel_report as report};
