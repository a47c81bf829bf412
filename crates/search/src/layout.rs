//! Some bins and their cargo, which may overlap and break limits while the search works on it.

use std::sync::Arc;

use evenkeel_geometry::{Bounds, Point, Transform};
use evenkeel_model::{Load, Mass, Placement, verify_load};

use crate::catalogue::Catalogue;
use crate::container::{Container, clamped};
use crate::overlaps::Overlaps;
use crate::shape::Pose;

/// A copy of an item, or an obstacle.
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
        }
    }

    #[inline]
    pub(crate) fn bounds(&self) -> Bounds {
        self.pose.bounds.shifted(self.at)
    }

    /// Equal for items that can take each other's place.
    pub(crate) fn form_index(&self, catalogue: &Catalogue) -> Option<usize> {
        self.item.map(|item| catalogue.form_index(item))
    }

    pub(crate) fn mass(&self) -> Mass {
        Mass::at(self.weight, self.at + self.arm)
    }

    fn placement(&self, catalogue: &Catalogue) -> Option<Placement> {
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

#[derive(Clone)]
pub(crate) struct Layout<'a> {
    pub catalogue: &'a Catalogue<'a>,
    pub containers: Vec<Container<'a>>,
    pub bodies: Vec<Body>,
    pub overlaps: Overlaps,
}

impl<'a> Layout<'a> {
    /// `loads` may be empty bins.
    pub(crate) fn new<'load>(catalogue: &'a Catalogue<'a>, loads: impl IntoIterator<Item = &'load Load>) -> Self {
        let mut layout = Self { catalogue, containers: Vec::new(), bodies: Vec::new(), overlaps: Overlaps::default() };
        for (container, load) in loads.into_iter().enumerate() {
            layout.containers.push(Container::new(catalogue, load.bin, load.length));
            for (pose, at) in &catalogue.obstacles[load.bin].parts {
                let (pose, at, arm) = (pose.clone(), *at, Point::ZERO);
                layout.add(Body { item: None, is_mobile: false, container, pose, rotation: 0.0, at, weight: 0.0, arm });
            }
            for placed in &load.placements {
                layout.add(Body::new(catalogue, container, placed));
            }
        }
        layout
    }

    pub(crate) fn add(&mut self, body: Body) -> usize {
        let index = self.bodies.len();
        self.bodies.push(body);
        self.overlaps.add_body();
        self.enter(index);
        index
    }

    /// Moves a body, leaving its overlaps to the caller.
    pub(crate) fn replace(&mut self, index: usize, body: Body) {
        if body.container == self.bodies[index].container && body.item == self.bodies[index].item {
            let container = &mut self.containers[body.container];
            container.cargo.moment += body.mass().moment - self.bodies[index].mass().moment;
            container.is_relaxed = false;
            self.bodies[index] = body;
        } else {
            self.leave(index);
            self.bodies[index] = body;
            self.enter(index);
        }
    }

    /// Puts a body's centroid at `at`, or as near as the walls allow.
    pub(crate) fn shift(&mut self, index: usize, at: Point) {
        let body = &mut self.bodies[index];
        let container = &mut self.containers[body.container];
        let at = container.range_for(body.pose.bounds).map_or(at, |range| clamped(range, at));
        container.cargo.moment += (at - body.at) * body.weight;
        container.is_relaxed = false;
        body.at = at;
    }

    /// Goes back to an earlier copy of `bodies`, leaving the overlaps to the caller.
    pub(crate) fn restore(&mut self, bodies: &[Body]) {
        self.bodies.clone_from_slice(bodies);
        for container in &mut self.containers {
            container.members.clear();
            (container.items, container.enemies, container.cargo) = (0, 0, Mass::default());
        }
        (0..bodies.len()).for_each(|index| self.enter(index));
    }

    fn enter(&mut self, index: usize) {
        let body = &self.bodies[index];
        let enemies = self.enemies_in(body.container, index);
        let container = &mut self.containers[body.container];
        container.members.push(index);
        container.items += usize::from(body.item.is_some());
        container.enemies += enemies;
        container.cargo = container.cargo + body.mass();
        container.is_relaxed = false;
    }

    fn leave(&mut self, index: usize) {
        let home = self.bodies[index].container;
        let enemies = self.enemies_in(home, index);
        let container = &mut self.containers[home];
        container.members.retain(|&member| member != index);
        container.items -= 1;
        container.enemies -= enemies;
        container.cargo = container.members.iter().map(|&member| self.bodies[member].mass()).sum();
        container.is_relaxed = false;
    }

    /// How many bodies in a container may not share it with body `index`.
    pub(crate) fn enemies_in(&self, container: usize, index: usize) -> usize {
        if !self.catalogue.has_enemies {
            return 0;
        }
        let others = self.containers[container].members.iter().filter(|&&other| other != index);
        others.filter(|&&other| self.catalogue.are_enemies(&self.bodies[index].pose, &self.bodies[other].pose)).count()
    }

    pub(crate) fn mobile(&self) -> impl Iterator<Item = usize> {
        (0..self.bodies.len()).filter(|&index| self.bodies[index].is_mobile)
    }

    pub(crate) fn mobile_in(&self, container: usize) -> Vec<usize> {
        self.containers[container].members.iter().copied().filter(|&member| self.bodies[member].is_mobile).collect()
    }

    /// Gives an open container another length. Its bodies stay where they are.
    pub(crate) fn set_length(&mut self, container: usize, length: f64) {
        let old = &mut self.containers[container];
        let mut new = Container::new(self.catalogue, old.bin, Some(length));
        (new.items, new.cargo, new.enemies, new.goal) = (old.items, old.cargo, old.enemies, old.goal);
        new.members = std::mem::take(&mut old.members);
        *old = new;
    }

    /// How far the layout is from legal, with no penalties counted.
    pub(crate) fn loss(&self) -> f32 {
        self.overlaps.total() + self.containers.iter().map(|container| container.violation().sum()).sum::<f32>()
    }

    /// The bins that are not empty, if the verifier passes them all.
    pub(crate) fn legal_loads(&self) -> Option<Vec<Load>> {
        let load = |container: &Container| {
            let mut placements: Vec<Placement> =
                container.members.iter().filter_map(|&member| self.bodies[member].placement(self.catalogue)).collect();
            placements.sort_by_key(|placed| self.catalogue.job.items[placed.item].fixed.is_none());
            let load = Load { bin: container.bin, length: container.length, placements };
            verify_load(self.catalogue.job, &load).is_empty().then_some(load)
        };
        self.containers.iter().filter(|container| container.items > 0).map(load).collect()
    }
}
