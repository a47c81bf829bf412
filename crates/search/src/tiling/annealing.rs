//! When a step of gluing is kept.

use rand::RngExt;

use crate::random::Random;
use crate::tuning::patterns::{COLDEST, HOTTEST};

/// Whether to keep a rise in the cost, at this step of so many.
pub(super) fn accepts(rise: f64, step: usize, steps: usize, random: &mut Random) -> bool {
    let temperature = HOTTEST + (COLDEST - HOTTEST) * step as f64 / steps as f64;
    rise <= 0.0 || rise <= -temperature * libm::log(1.0 - random.random::<f64>())
}
