//! Guesses at the length of an open bin.

use evenkeel_geometry::Transform;
use evenkeel_limits::{BinLimits, Limits};
use evenkeel_model::{JobSpec, fitting_angles};

use crate::tuning::{FREE_STEPS, LIKELY_STRIP_OCCUPANCY};

/// A length, inside the margins, that probably holds the cargo and surely holds any one item.
pub(crate) fn likely_length(job: &JobSpec) -> f64 {
    let bin = &job.bins[0];
    let width = bin.floor_at(None).bounds().grown(-bin.margin).size().y;
    let items = job.items.iter().enumerate();
    let area: f64 = items.map(|(index, item)| job.claimed_area(index) * item.quantity as f64).sum();
    let longest = job.items.iter().map(|item| item.shape.bounds().diagonal()).fold(0.0, f64::max);
    let lengths = [
        area / width / LIKELY_STRIP_OCCUPANCY,
        longest,
        fixed_end(job),
        BinLimits::new(bin).length_to_balance(longest),
    ];
    lengths.into_iter().fold(0.0, f64::max)
}

/// Where the fixed items end, measured from the margin.
pub(crate) fn fixed_end(job: &JobSpec) -> f64 {
    let ends = job.items.iter().filter_map(|item| {
        item.fixed.map(|fixed| item.shape.bounds_after(&Transform::new(fixed.rotation, fixed.at)).max.x)
    });
    ends.fold(0.0, f64::max) - job.bins[0].margin
}

/// A length at which the cargo has room in single file, behind everything that is in the way.
pub(crate) fn ample_length(limits: &Limits, cell: f64) -> f64 {
    let (job, bin) = (limits.job, &limits.job.bins[0]);
    let stretch = limits.bin(0).window.map_or(0.0, |window| window.length);
    let gap = (0..job.items.len()).map(|item| limits.widest_distance(item)).fold(stretch, f64::max) + 2.0 * cell;
    let fitting = job.items.iter().filter(|item| !fitting_angles(item, bin, FREE_STEPS).is_empty());
    let file: f64 = fitting.map(|item| (item.shape.bounds().diagonal() + gap) * item.quantity as f64).sum();
    bin.keep_out.iter().map(|zone| zone.bounds().max.x).fold(fixed_end(job), f64::max) + 2.0 * file
}
