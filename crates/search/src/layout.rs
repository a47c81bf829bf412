//! Some bins and their cargo, which may overlap and break limits while the search works on it.

use evenkeel_geometry::{Bounds, Point};
use evenkeel_model::{Load, Mass, verify_load};

use crate::body::Body;
use crate::boxes::clamped;
use crate::catalogue::Catalogue;
use crate::container::{Container, PerLimit};
use crate::equilibrium::Change;
use crate::overlaps::Overlaps;
use crate::profile::{Profile, stretch_of};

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
                layout.add(Body::obstacle(container, pose.clone(), *at));
            }
            let ways_out = layout.containers[container].ways_out;
            let steps = if ways_out.len() > 1 { load.steps(catalogue.job) } else { Vec::new() };
            for (place, placed) in load.placements.iter().enumerate() {
                let way = steps.get(place).and_then(|step| step.door?.direction());
                let door = ways_out.iter().position(|&open| Some(open) == way).unwrap_or(0) as u8;
                layout.add(Body { door, ..Body::new(catalogue, container, placed) });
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
        let old = &self.bodies[index];
        if body.container == old.container && body.item == old.item {
            let container = &mut self.containers[body.container];
            container.equilibrium.apply(Change { leg: body.leg, copies: 0, mass: body.mass() - old.mass() });
            container.is_relaxed = false;
            self.bodies[index] = body;
        } else {
            self.leave(index);
            self.bodies[index] = body;
            self.enter(index);
        }
    }

    /// Puts a body's centroid at `at`, or as near as the room allows.
    pub(crate) fn shift(&mut self, index: usize, at: Point) {
        let body = &mut self.bodies[index];
        let container = &mut self.containers[body.container];
        let at = container.range_for(body.pose.bounds).map_or(at, |range| clamped(range, at));
        let mass = Mass { weight: 0.0, moment: (at - body.at) * body.weight };
        container.equilibrium.apply(Change { leg: body.leg, copies: 0, mass });
        container.is_relaxed = false;
        body.at = at;
    }

    /// Goes back to an earlier copy of `bodies`, leaving the overlaps to the caller.
    pub(crate) fn restore(&mut self, bodies: &[Body]) {
        debug_assert!(self.sums_are_true());
        self.bodies.clone_from_slice(bodies);
        for container in &mut self.containers {
            container.members.clear();
            container.equilibrium.clear();
            (container.items, container.conflicts) = (0, 0);
        }
        (0..bodies.len()).for_each(|index| self.enter(index));
    }

    /// The slow twin of what `enter`, `leave`, `replace` and `shift` keep up to date.
    fn sums_are_true(&self) -> bool {
        self.containers.iter().enumerate().all(|(place, container)| {
            let cargo = || (0..self.bodies.len()).filter(|&at| self.bodies[at].container == place);
            let mass: Mass = cargo().map(|index| self.bodies[index].mass()).sum();
            let error = mass - container.equilibrium.cargo();
            let both_sides = cargo().map(|index| self.conflicts_in(place, index) + self.misfit(place, index));
            cargo().count() == container.members.len()
                && both_sides.sum::<usize>() == 2 * container.conflicts
                && error.weight.abs() + error.moment.length() <= 1e-6 * (1.0 + mass.weight + mass.moment.length())
        })
    }

    fn enter(&mut self, index: usize) {
        let body = &self.bodies[index];
        let conflicts = self.conflicts_in(body.container, index);
        let container = &mut self.containers[body.container];
        container.members.push(index);
        container.items += usize::from(body.item.is_some());
        container.conflicts += conflicts;
        container.equilibrium.apply(body.joining());
        container.is_relaxed = false;
    }

    fn leave(&mut self, index: usize) {
        let body = &self.bodies[index];
        let conflicts = self.conflicts_in(body.container, index);
        let container = &mut self.containers[body.container];
        container.members.retain(|&member| member != index);
        container.items -= 1;
        container.conflicts -= conflicts;
        container.equilibrium.apply(-body.joining());
        container.is_relaxed = false;
    }

    /// 1 if a container does not admit body `index`, and else 0.
    pub(crate) fn misfit(&self, container: usize, index: usize) -> usize {
        let bin = self.containers[container].bin;
        self.bodies[index].item.is_some_and(|item| !self.catalogue.admits(bin, item)).into()
    }

    /// How many bodies in a container may not share it with body `index`, and one more if it is not admitted.
    pub(crate) fn conflicts_in(&self, container: usize, index: usize) -> usize {
        let body = &self.bodies[index];
        let has_enemies = body.item.is_some_and(|item| self.catalogue.has_enemies(item));
        let members = if has_enemies { self.containers[container].members.as_slice() } else { &[] };
        let is_enemy =
            |&&other: &&usize| other != index && self.catalogue.are_enemies(&body.pose, &self.bodies[other].pose);
        members.iter().filter(is_enemy).count() + self.misfit(container, index)
    }

    pub(crate) fn mobile(&self) -> impl Iterator<Item = usize> {
        (0..self.bodies.len()).filter(|&index| self.bodies[index].is_mobile)
    }

    pub(crate) fn mobile_in(&self, container: usize) -> Vec<usize> {
        self.containers[container].members.iter().copied().filter(|&member| self.bodies[member].is_mobile).collect()
    }

    /// The bodies in a container that are items.
    pub(crate) fn cargo_in(&self, container: usize) -> impl Iterator<Item = &Body> {
        self.containers[container].members.iter().map(|&member| &self.bodies[member]).filter(|body| body.item.is_some())
    }

    /// The box around a container's cargo, if it has any.
    pub(crate) fn extent(&self, container: usize) -> Option<Bounds> {
        self.cargo_in(container).map(Body::bounds).reduce(Bounds::union)
    }

    /// Gives an open container another length. Its bodies stay where they are.
    pub(crate) fn set_length(&mut self, container: usize, length: f64) {
        let old = &mut self.containers[container];
        let mut new = Container::new(self.catalogue, old.bin, Some(length));
        (new.items, new.conflicts, new.members) = (old.items, old.conflicts, std::mem::take(&mut old.members));
        new.equilibrium.inherit(&old.equilibrium);
        *old = new;
    }

    /// What the windows of a container carry without the body `absent`, if there is a limit on that.
    pub(crate) fn profile(&self, container: usize, absent: Option<usize>) -> Option<Profile> {
        let container = &self.containers[container];
        let window = container.window?;
        let present = container.members.iter().filter(|&&member| Some(member) != absent);
        Some(Profile::new(window, &present.map(|&member| stretch_of(&self.bodies[member])).collect::<Vec<_>>()))
    }

    /// How badly each limit of a container is broken now.
    pub(crate) fn violation(&self, container: usize) -> PerLimit {
        let bin = &self.containers[container];
        if bin.items == 0 {
            return PerLimit::all(0.0);
        }
        PerLimit {
            weight: bin.overweight(0.0),
            balance: bin.equilibrium.violation(Change::default()),
            conflicts: bin.conflicts as f32,
            window: self.profile(container, None).map_or(0.0, |profile| profile.violation()),
        }
    }

    /// The sum of all [`Self::violation`]s.
    pub(crate) fn violations(&self) -> f32 {
        (0..self.containers.len()).map(|container| self.violation(container).sum()).sum()
    }

    /// How far the layout is from legal, with no penalties counted.
    pub(crate) fn loss(&self) -> f32 {
        self.overlaps.total() + self.violations()
    }

    /// The bins that are not empty, each in its loading order, if the verifier passes them all.
    pub(crate) fn legal_loads(&self) -> Option<Vec<Load>> {
        let load = |(place, container): (usize, &Container)| {
            let placements = self.cargo_in(place).filter_map(|body| body.placement(self.catalogue)).collect();
            let mut load = Load { bin: container.bin, length: container.length, placements };
            let is_loadable = self.catalogue.limits.put_in_loading_order(&mut load);
            (is_loadable && verify_load(self.catalogue.job, &load).is_empty()).then_some(load)
        };
        self.containers.iter().enumerate().filter(|(_, container)| container.items > 0).map(load).collect()
    }
}
