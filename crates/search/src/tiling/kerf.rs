//! Pieces that were cut from whole sheets with a kerf wider than the clearance. Their area tells how wide.

use super::puzzle::Pieces;
use crate::stock::Stock;
use crate::tuning::patterns::{KERF_STEPS, LEAST_KERF, LEAST_KERFED_SHARE, MOST_KERFED_SORTS, REGROWN_TIPS, ROUGHNESS};

/// The pieces, grown until they cover the next whole number of floors. The sheet's edge may have lost no kerf, half of
/// one or a whole one, and each gives another width.
pub(super) fn with_wider_kerf(stock: &Stock, bin: usize, exact: &Pieces) -> Vec<Pieces> {
    let (quantities, bin_type) = (stock.quantities(), &stock.limits.job.bins[bin]);
    let (floors, diagonal) = (exact.floors(&quantities), bin_type.floor_at(None).bounds().diagonal());
    let whole = (floors / (1.0 + REGROWN_TIPS)).ceil();
    if quantities.len() > MOST_KERFED_SORTS || floors < LEAST_KERFED_SHARE * whole {
        return Vec::new();
    }
    let mut ways = Vec::new();
    for borders_to_wall in [0.0, 1.0, 2.0] {
        let grown = |border: f64| Pieces::grown(stock, bin, border, bin_type.margin.max(borders_to_wall * border));
        let surplus = |border: f64| Some(grown(border)?.floors(&quantities) - whole);
        let least = stock.gap() / 2.0;
        let Some(border) = root(surplus, least, least + 1e-3 * diagonal).filter(|&border| border > LEAST_KERF * least)
        else {
            continue;
        };
        ways.extend(grown(border));
    }
    ways.iter_mut().for_each(|pieces| pieces.roughness = Some(ROUGHNESS));
    ways
}

/// Where a smooth function is 0, by the secant method from two places.
fn root(function: impl Fn(f64) -> Option<f64>, mut before: f64, mut last: f64) -> Option<f64> {
    let mut value_before = function(before)?;
    for _ in 0..KERF_STEPS {
        let value = function(last)?;
        if value.abs() < 1e-10 {
            return Some(last);
        }
        let next = last - value * (last - before) / (value - value_before);
        (before, value_before, last) = (last, value, Some(next).filter(|next| next.is_finite())?);
    }
    None
}
