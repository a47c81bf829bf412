//! A copy of an item, or an obstacle, where it stands now.

use std::sync::Arc;

use evenkeel_geometry::{Bounds, Point, Transform};
use evenkeel_model::{Mass, Placement};

use crate::catalogue::Catalogue;
use crate::equilibrium::Change;
use crate::shape::Pose;

#[derive(Clone)]
pub(crate) struct Body {
    /// `None` for an obstacle.
    pub item: Option<usize>,
    pub is_mobile: bool,
    pub container: usize,
    pub pose: Arc<Pose>,
    pub rotation: f64,
    /// Where its centroid is.
    pub at: Point,
    pub weight: f64,
    /// From its centroid to its centre of gravity.
    pub arm: Point,
    /// The last leg on which it is aboard.
    pub leg: u32,
    /// Which of its bin's ways out it is to take, modulo their number.
    pub door: u8,
}

impl Body {
    pub(crate) fn new(catalogue: &Catalogue, container: usize, placed: &Placement) -> Self {
        let item = &catalogue.job.items[placed.item];
        Self {
            item: Some(placed.item),
            is_mobile: item.fixed.is_none(),
            container,
            pose: catalogue.form(placed.item).pose_at(placed.rotation),
            rotation: placed.rotation,
            at: placed.transform().apply(item.shape.centroid()) / catalogue.unit,
            weight: item.weight / catalogue.unit_weight,
            arm: arm(catalogue, placed.item, placed.rotation),
            leg: catalogue.limits.leg_of(placed.item) as u32,
            door: 0,
        }
    }

    pub(crate) fn obstacle(container: usize, pose: Arc<Pose>, at: Point) -> Self {
        let (item, arm) = (None, Point::ZERO);
        Self { item, is_mobile: false, container, pose, rotation: 0.0, at, weight: 0.0, arm, leg: 0, door: 0 }
    }

    /// The same copy on the same spot, at another angle.
    pub(crate) fn turned(&self, catalogue: &Catalogue, rotation: f64) -> Self {
        let Some(item) = self.item else { return self.clone() };
        Self { pose: catalogue.form(item).pose_at(rotation), rotation, arm: arm(catalogue, item, rotation), ..*self }
    }

    #[inline]
    pub(crate) fn bounds(&self) -> Bounds {
        self.pose.bounds.shifted(self.at)
    }

    /// Equal for items that can take each other's place.
    pub(crate) fn kind(&self, catalogue: &Catalogue) -> Option<usize> {
        self.item.map(|item| catalogue.limits.kind_of(item))
    }

    /// The party that it must share its bin with.
    pub(crate) fn party(&self, catalogue: &Catalogue) -> Option<usize> {
        catalogue.limits.party_of(self.item?)
    }

    pub(crate) fn mass(&self) -> Mass {
        Mass::at(self.weight, self.at + self.arm)
    }

    /// What it does to a bin's weight by joining it.
    pub(crate) fn joining(&self) -> Change {
        Change { leg: self.leg, copies: self.item.is_some().into(), mass: self.mass() }
    }

    pub(crate) fn placement(&self, catalogue: &Catalogue) -> Option<Placement> {
        let (item, rotation) = (self.item?, self.rotation);
        let centroid = Transform::rotation(rotation).apply(catalogue.job.items[item].shape.centroid());
        let at = catalogue.job.items[item].fixed.map_or(self.at * catalogue.unit - centroid, |fixed| fixed.at);
        Some(Placement { item, at, rotation })
    }
}

/// From an item's centroid to its centre of gravity, once it is turned.
pub(crate) fn arm(catalogue: &Catalogue, item: usize, rotation: f64) -> Point {
    let item = &catalogue.job.items[item];
    Transform::rotation(rotation).apply(item.cg - item.shape.centroid()) / catalogue.unit
}
