//! What a move asks about: one body in one bin at one angle.

use evenkeel_geometry::Point;
use evenkeel_limits::Stretch;

use crate::body::{Body, arm};
use crate::boxes::projected;
use crate::equilibrium::Change;
use crate::layout::Layout;
use crate::passage::Passage;
use crate::profile::Profile;
use crate::shape::{Face, Pose};
use crate::tuning::moves::{BALANCE_COST, CELLS_ACROSS, LEAST_MAPPED_SIZE};

/// What the limits of one bin charge for a body, with their penalties.
#[derive(Default)]
pub(super) struct Charges {
    pub container: usize,
    /// What being in this bin costs, wherever in it.
    pub toll: f32,
    /// The body's own centre of gravity pays `slope` for each unit that it is outside one of these.
    pulls: Vec<Face>,
    pub slope: f32,
    /// Of the others in the bin.
    profile: Option<Profile>,
}

impl Charges {
    /// Nothing at all.
    pub(super) fn none(container: usize) -> Self {
        Self { container, ..Self::default() }
    }

    pub(super) fn new(layout: &Layout, index: usize, container: usize) -> Self {
        let (body, bin) = (&layout.bodies[index], &layout.containers[container]);
        let (joining, same) = (body.joining(), Change::default());
        let (with, without) = if container == body.container { (same, -joining) } else { (joining, same) };
        let mut balance = -bin.equilibrium.violation(without);
        let (slope, reach, mut pulls) = (BALANCE_COST * body.weight, bin.room.grown(body.arm.length()), Vec::new());
        bin.equilibrium.for_each_row(with, |row| {
            if row.leg > body.leg || body.weight <= 1e-9 * row.gross.weight {
                balance += bin.equilibrium.cost_of(row);
                return;
            }
            let normal = row.face.normal;
            let offset = normal.dot(body.at + body.arm) - row.overshoot() * row.gross.weight / body.weight;
            let (nearest, farthest) = projected(reach, normal);
            // What no position can mend goes into the toll, so that single precision can tell the positions apart.
            balance += (slope * (nearest - offset).max(0.0)) as f32;
            pulls.extend((offset < farthest).then_some(Face { normal, offset: offset.max(nearest) }));
        });
        let toll = bin.penalties.weight * (bin.overweight(with.mass.weight) - bin.overweight(without.mass.weight))
            + bin.penalties.conflicts * layout.conflicts_in(container, index) as f32
            + bin.penalties.balance * balance;
        let (slope, profile) = (slope as f32 * bin.penalties.balance, layout.profile(container, Some(index)));
        Self { container, toll, pulls, slope, profile }
    }
}

/// One body in one bin at one angle, with its position still open.
#[derive(Clone, Copy)]
pub(super) struct Trial<'a> {
    pub layout: &'a Layout<'a>,
    pub index: usize,
    pub charges: &'a Charges,
    pub pose: &'a Pose,
    pub rotation: f64,
    pub door: u8,
    /// For each other body, the penalty on overlapping it.
    pub penalties: &'a [f32],
    arm: Point,
}

impl<'a> Trial<'a> {
    /// The body as it is turned now.
    pub(super) fn new(layout: &'a Layout<'a>, index: usize, charges: &'a Charges, penalties: &'a [f32]) -> Self {
        let Body { ref pose, rotation, door, arm, .. } = layout.bodies[index];
        Self { layout, index, charges, pose, rotation, door, penalties, arm }
    }

    pub(super) fn turned(self, item: usize, pose: &'a Pose, rotation: f64) -> Self {
        let is_pulled = !self.charges.pulls.is_empty();
        let arm = if is_pulled { arm(self.layout.catalogue, item, rotation) } else { self.arm };
        Self { pose, rotation, arm, ..self }
    }

    pub(super) fn through(self, door: u8) -> Self {
        Self { door, ..self }
    }

    /// The spacing of the positions that the maps price.
    pub(super) fn cell(&self) -> f64 {
        (self.pose.size.max(LEAST_MAPPED_SIZE) / CELLS_ACROSS).max(self.layout.catalogue.finest_cell)
    }

    /// The half-planes that the centroid is pulled into: a normal's x and y, and the offset as seen from `origin`.
    #[inline(always)]
    pub(super) fn pulls(&self, origin: Point) -> impl Iterator<Item = [f32; 3]> {
        let seen = move |face: &Face| [face.normal.x, face.normal.y, face.depth(origin + self.arm)];
        self.charges.pulls.iter().map(move |face| seen(face).map(|part| part as f32))
    }

    /// What the bin's windows cost for each x of the centroid, if they are limited.
    #[inline(always)]
    pub(super) fn window_cost(&self) -> Option<impl Fn(f64) -> f32> {
        let (profile, bounds) = (self.charges.profile.as_ref()?, self.pose.bounds);
        let weight = self.layout.bodies[self.index].weight;
        let penalty = self.layout.containers[self.charges.container].penalties.window;
        Some(move |x: f64| {
            penalty * profile.cost_of_adding(Stretch { front: x + bounds.min.x, back: x + bounds.max.x, weight })
        })
    }

    #[inline(always)]
    pub(super) fn passage(&self, other: &Body) -> Passage {
        let ways_out = self.layout.containers[self.charges.container].ways_out;
        Passage::between(ways_out, (&self.layout.bodies[self.index], self.pose, self.door), other)
    }
}
