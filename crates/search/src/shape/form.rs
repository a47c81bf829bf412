//! What items of one outline share, whatever they weigh.

use std::sync::Arc;

use evenkeel_geometry::{Point, Shape, Transform};
use rustc_hash::FxHashMap;

use super::pose::{Pose, Template};

/// One way that a form can look, and every allowed angle at which it looks so.
#[derive(Debug)]
pub(crate) struct Orientation {
    pub pose: Arc<Pose>,
    pub angles: Vec<f64>,
}

#[derive(Debug)]
pub(crate) struct Form {
    pub orientations: Vec<Orientation>,
    /// Whether angles between those of the orientations are allowed, and make a difference.
    pub turns_freely: bool,
    template: Template,
}

impl Form {
    /// `angles` must not be empty. `index` tells this form's poses from all others.
    pub(crate) fn new(shape: &Shape, template: Template, angles: &[f64], any_angle: bool, index: usize) -> Self {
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
        Self { orientations, turns_freely: any_angle && matches!(shape, Shape::Polygon(_)), template }
    }

    /// The orientation with the angle nearest to `degrees`, and how far off that is.
    pub(crate) fn nearest(&self, degrees: f64) -> (&Orientation, f64) {
        let off = |angle: &f64| ((degrees - angle + 180.0).rem_euclid(360.0) - 180.0).abs();
        let each = self
            .orientations
            .iter()
            .map(|orientation| (orientation, orientation.angles.iter().map(off).fold(360.0, f64::min)));
        each.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a form has a orientation")
    }

    pub(crate) fn pose_at(&self, degrees: f64) -> Arc<Pose> {
        match self.nearest(degrees) {
            (orientation, off) if off > 1e-9 && self.turns_freely => {
                Arc::new(self.template.pose(degrees, orientation.pose.id, Some(orientation.pose.clone())))
            }
            (orientation, _) => orientation.pose.clone(),
        }
    }
}

/// Equal for turned shapes that differ only by a shift, to about nine digits.
pub(crate) fn likeness(shape: &Shape, degrees: f64) -> Vec<[i64; 2]> {
    let polygon = match shape {
        Shape::Circle { radius, .. } => return vec![[radius.to_bits().cast_signed(), 0]],
        Shape::Polygon(polygon) => polygon,
    };
    let exponent = libm::ilogb(polygon.perimeter()) - 32;
    let (turn, step) = (Transform::rotation(degrees), libm::scalbn(1.0, exponent));
    let snapped =
        |at: &Point| <[f64; 2]>::from(turn.apply(*at - polygon.centroid()) / step).map(|part| part.round() as i64);
    let mut rings: Vec<Vec<[i64; 2]>> = polygon.rings().iter().map(|ring| ring.iter().map(snapped).collect()).collect();
    for ring in &mut rings {
        let first = (0..ring.len()).min_by_key(|&index| ring[index]).unwrap_or(0);
        ring.rotate_left(first);
        ring.push([exponent.into(), i64::MAX]);
    }
    rings.sort_unstable();
    rings.concat()
}
