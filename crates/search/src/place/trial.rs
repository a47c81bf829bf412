//! What a move asks about: one body in one bin at one angle.

use evenkeel_model::Mass;

use crate::container::Pull;
use crate::layout::{Layout, arm};
use crate::shape::Pose;
use crate::tuning::moves::{CELLS_ACROSS, LEAST_MAPPED_SIZE};

/// One body in one bin at one angle, with its position still open.
#[derive(Clone, Copy)]
pub(super) struct Trial<'a> {
    pub layout: &'a Layout<'a>,
    pub index: usize,
    pub container: usize,
    pub pose: &'a Pose,
    pub rotation: f64,
    /// For each other body, the penalty on overlapping it.
    pub penalties: &'a [f32],
    /// On the body's centroid.
    pub pull: Option<Pull>,
    /// What being in this bin costs, wherever in it.
    pub toll: f32,
}

impl<'a> Trial<'a> {
    pub(super) fn new(layout: &'a Layout<'a>, index: usize, container: usize, penalties: &'a [f32]) -> Self {
        let (body, bin) = (&layout.bodies[index], &layout.containers[container]);
        let is_home = container == body.container;
        let others = if is_home { bin.cargo - body.mass() } else { bin.cargo };
        let pull = bin.pull(others, body.weight);
        let mut toll = bin.penalties.weight * bin.weight_violation(others.weight + body.weight)
            + bin.penalties.enemies * layout.enemies_in(container, index) as f32;
        if pull.is_none() {
            toll += bin.penalties.balance * bin.balance_violation(others + Mass::at(body.weight, bin.room.centre()));
        }
        if bin.items > usize::from(is_home) {
            toll -= bin.penalties.weight * bin.weight_violation(others.weight)
                + bin.penalties.balance * bin.balance_violation(others);
        }
        let pull = pull.map(|pull| Pull { towards: pull.towards.shifted(-body.arm), ..pull });
        Self { layout, index, container, pose: &body.pose, rotation: body.rotation, penalties, pull, toll }
    }

    pub(super) fn turned(self, item: usize, pose: &'a Pose, rotation: f64) -> Self {
        let arm = |rotation: f64| arm(self.layout.catalogue, item, rotation);
        let pull =
            self.pull.map(|pull| Pull { towards: pull.towards.shifted(arm(self.rotation) - arm(rotation)), ..pull });
        Self { pose, rotation, pull, ..self }
    }

    /// The spacing of the positions that the maps price.
    pub(super) fn cell(&self) -> f64 {
        (self.pose.size.max(LEAST_MAPPED_SIZE) / CELLS_ACROSS).max(self.layout.catalogue.finest_cell)
    }
}
