//! A load's measures in the trade's words.

use evenkeel_model::{BinType, JobSpec, Stowage};

use crate::figures::{Figures, trimmed};
use crate::gaps::metres_in;

/// How many metres the job's unit is, if it is one that a metric haulier would use.
fn metric(job: &JobSpec) -> Option<f64> {
    metres_in(&job.units).filter(|_| matches!(job.units.length.as_deref(), Some("mm" | "cm" | "dm" | "m")))
}

/// What the length from the front wall to the rearmost cargo is called.
pub(crate) fn length_name(job: &JobSpec) -> &'static str {
    if metric(job).is_some() { "Loading metres" } else { "Loaded length" }
}

/// The figure that goes with [`length_name`].
pub(crate) fn loaded_length(job: &JobSpec, figures: &Figures, length: f64) -> String {
    metric(job).map_or_else(|| figures.rough_length(length), |metres| trimmed(length * metres, 2))
}

/// A load at the front wall aims at its target only across the bin, so this says to which side it is off.
pub(crate) fn off_target(bin: &BinType, figures: &Figures, stowage: &Stowage) -> String {
    let across = stowage.off_target.y;
    match figures.length(across.abs()) {
        _ if !bin.stows_forward() => figures.length(stowage.off_target.length()),
        distance if distance == figures.length(0.0) => distance,
        distance => format!("{distance} {}", if across < 0.0 { "left" } else { "right" }),
    }
}

/// The loaded length, the free length and the distance off target, each as a phrase.
pub(crate) fn phrases(job: &JobSpec, bin: &BinType, figures: &Figures, stowage: &Stowage) -> [String; 3] {
    let length = loaded_length(job, figures, stowage.length);
    [
        if metric(job).is_some() { format!("{length} loading metres") } else { format!("loaded length {length}") },
        format!("{} free", figures.rough_length(stowage.free_length)),
        format!("off target {}", off_target(bin, figures, stowage)),
    ]
}
