//! What items of one outline share, whatever they weigh.

use std::sync::Arc;

use evenkeel_geometry::Shape;
use evenkeel_limits::likeness;
use rustc_hash::FxHashMap;

use super::pose::{Pose, Template};

/// One way that a form can look, and every allowed angle at which it looks so.
#[derive(Debug)]
pub(crate) struct Orientation {
    pub pose: Arc<Pose>,
    pub angles: Vec<f64>,
}

/// The angles that are allowed between those of a form's orientations, and make a difference.
#[derive(Debug, PartialEq)]
pub(crate) enum Between {
    Nothing,
    /// There are too many of these for each to be an orientation.
    Listed(Vec<f64>),
    Any,
}

#[derive(Debug)]
pub(crate) struct Form {
    pub orientations: Vec<Orientation>,
    pub between: Between,
    template: Template,
}

impl Form {
    /// `angles` must not be empty. `index` tells this form's poses from all others.
    pub(crate) fn new(shape: &Shape, template: Template, angles: &[f64], between: Between, index: usize) -> Self {
        let mut orientations: Vec<Orientation> = Vec::new();
        let mut seen = FxHashMap::default();
        for &degrees in angles {
            let place = *seen.entry(likeness(shape, degrees)).or_insert(orientations.len());
            if place == orientations.len() {
                let pose = Arc::new(template.pose(degrees, (index as u64) << 32 | place as u64, None));
                orientations.push(Orientation { pose, angles: Vec::new() });
            }
            orientations[place].angles.push(degrees);
        }
        let between = if matches!(shape, Shape::Polygon(_)) { between } else { Between::Nothing };
        Self { orientations, between, template }
    }

    /// Whether it may stand at angles that are not those of its orientations.
    pub(crate) fn turns_freely(&self) -> bool {
        self.between != Between::Nothing
    }

    /// The allowed angle nearest to `degrees`, for a form that turns freely.
    pub(crate) fn allowed_near(&self, degrees: f64) -> f64 {
        match &self.between {
            Between::Listed(angles) => nearest_angle(angles, degrees),
            _ => degrees.rem_euclid(360.0),
        }
    }

    /// The orientation with the angle nearest to `degrees`, and how far off that is.
    pub(crate) fn nearest(&self, degrees: f64) -> (&Orientation, f64) {
        let off = |angle: &f64| turn_between(degrees, *angle);
        let each = self
            .orientations
            .iter()
            .map(|orientation| (orientation, orientation.angles.iter().map(off).fold(360.0, f64::min)));
        each.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a form has a orientation")
    }

    pub(crate) fn pose_at(&self, degrees: f64) -> Arc<Pose> {
        match self.nearest(degrees) {
            (orientation, off) if off > 1e-9 && self.turns_freely() => {
                Arc::new(self.template.pose(degrees, orientation.pose.id, Some(orientation.pose.clone())))
            }
            (orientation, _) => orientation.pose.clone(),
        }
    }
}

/// The least turn from one angle to another, in degrees.
pub(crate) fn turn_between(first: f64, second: f64) -> f64 {
    ((first - second + 180.0).rem_euclid(360.0) - 180.0).abs()
}

/// The one of `angles` that is nearest to `degrees`.
pub(crate) fn nearest_angle(angles: &[f64], degrees: f64) -> f64 {
    angles
        .iter()
        .copied()
        .min_by(|&a, &b| turn_between(a, degrees).total_cmp(&turn_between(b, degrees)))
        .unwrap_or(degrees)
}
