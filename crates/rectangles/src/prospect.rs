//! What the boxes around outlines can gain on a plan, by their area and their weight.

use evenkeel_geometry::Transform;
use evenkeel_model::{LowerBound, Score};

use crate::cargo::Cargo;
use crate::tuning::{SNUG_BOXES, WEIGHT_DECIDES};

/// How much of the budget boxes deserve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prospect {
    /// Even with no gap between them, they would cost more than the plan or be longer.
    Hopeless,
    /// They may give a start, but outlines pack closer.
    Start,
    /// They lose next to nothing, since they are snug or weight decides the count.
    Equal,
}

impl Prospect {
    pub(crate) fn of(cargo: &Cargo, rival: &Score) -> Self {
        let job = cargo.job;
        let (mut all_boxes, mut boxes, mut outlines, mut weight) = (0.0, 0.0, 0.0, 0.0);
        for (index, item) in job.items.iter().enumerate() {
            let size = |&angle: &f64| item.shape.bounds_after(&Transform::rotation(angle)).size();
            let least = cargo.angles(index).iter().map(size).map(|size| size.x * size.y).reduce(f64::min);
            let (copies, area) = (item.quantity as f64, least.unwrap_or(0.0));
            all_boxes += copies * area;
            outlines += copies * item.shape.area();
            weight += copies * item.weight;
            // What may be stacked takes no floor for certain.
            boxes += if cargo.limits.stack_class_of(index).is_some() { 0.0 } else { copies * area };
        }
        let floor = |bin: usize| cargo.rooms[bin].size.x * cargo.rooms[bin].size.y;
        let mut bound = LowerBound::new(job, &vec![0; job.items.len()]);
        bound.raise(job, boxes, floor);
        let is_too_long = job.bins[0].is_open() && boxes > cargo.rooms[0].size.y * rival.length * (1.0 + 1e-6);
        let is_beaten = if is_too_long { rival.bins == 1 } else { bound.cost > rival.cost * (1.0 + 1e-6) };
        let weight_decides =
            |bin: usize| all_boxes / floor(bin) < WEIGHT_DECIDES * weight / cargo.rooms[bin].limits.payload;
        if rival.unplaced == 0 && is_beaten {
            Self::Hopeless
        } else if outlines >= SNUG_BOXES * all_boxes || (0..job.bins.len()).all(weight_decides) {
            Self::Equal
        } else {
            Self::Start
        }
    }
}
