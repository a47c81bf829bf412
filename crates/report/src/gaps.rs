//! The gaps that a loader must fill or lash across.

use evenkeel_model::{Gap, JobSpec, Load, Side, Units};

/// In metres. The CTU Code allows a blocked stow this much void.
const WIDEST_UNFILLED: f64 = 0.15;

/// How many metres the job's unit of length is.
pub(crate) fn metres_in(units: &Units) -> Option<f64> {
    Some(match units.length.as_deref()? {
        "µm" => 1e-6,
        "mm" => 1e-3,
        "cm" => 1e-2,
        "dm" => 0.1,
        "m" => 1.0,
        "km" => 1e3,
        "in" => 0.0254,
        "ft" => 0.3048,
        "yd" => 0.9144,
        _ => return None,
    })
}

/// In the job's unit. Without one, no figure can be said to be 15 cm.
pub(crate) fn widest_unfilled(units: &Units) -> Option<f64> {
    Some(WIDEST_UNFILLED / metres_in(units)?)
}

/// What a tape would read across it, the clearance or the margin included.
pub(crate) fn width(gap: &Gap) -> f64 {
    if gap.side == Side::Front { gap.area.size().x } else { gap.area.size().y }
}

/// Those over 15 cm. Where the job itself demands so wide a clearance or margin, only the room beyond that counts.
pub(crate) fn wide_gaps(job: &JobSpec, load: &Load) -> Vec<Gap> {
    let Some(widest) = widest_unfilled(&job.units).map(|widest| widest * 1.001) else { return Vec::new() };
    let mut gaps = load.gaps(job);
    gaps.retain(|gap| if width(gap) - gap.size > widest { gap.size > widest } else { width(gap) > widest });
    gaps
}
