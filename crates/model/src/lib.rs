//! What is to be loaded ([`Job`]), how ([`Plan`]), and whether that is legal ([`verify`]).

mod balance;
mod bin;
mod bound;
mod fault;
mod item;
mod job;
mod monitor;
mod obstacle;
mod plan;
mod score;
mod settings;
mod validate;
mod verify;

pub use balance::{Balance, Mass};
pub use bin::{Axle, BinType, Door, Floor, LineLoad, Stow, Support, Tractor};
pub use bound::LowerBound;
pub use fault::{Fault, FaultKind};
pub use item::{Fixed, Item, Rotations, StackKind};
pub use job::{Job, JobSpec, Separation, Units};
pub use monitor::{Monitor, Progress, Unattended};
pub use obstacle::{fitting_angles, why_unplaceable};
pub use plan::{Load, Placement, Plan, Solution, Unplaced};
pub use score::Score;
pub use settings::{Mode, OptionValue, OutputFile, OutputSettings, Overlay, SolverSettings, Theme};
pub use validate::{JobError, Section};
pub use verify::{TOLERANCE, VerifiedPlan, verify, verify_load};

/// A number for a message: six significant digits or the whole number, with no exponent and no trailing zeros.
///
/// ```
/// assert_eq!([0.1 + 0.2, -0.0, 1_000_003.4].map(evenkeel_model::figure), ["0.3", "0", "1000003"]);
/// ```
pub fn figure(value: f64) -> String {
    let rounded = if value.abs() < 1e6 { format!("{value:.5e}").parse().unwrap_or(value) } else { value.round() };
    (rounded + 0.0).to_string()
}
