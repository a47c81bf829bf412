//! The search's one move: put an item where it costs least.
//!
//! Penetration maps give the rough cost of every position at once, and the best few are refined on the outlines.

mod field;
mod lines;
mod maps;
mod trial;
mod vicinity;

use std::sync::Arc;

use evenkeel_geometry::Point;
use fearless_simd::{Level, dispatch};
use rand::RngExt;

use crate::container::clamped;
use crate::layout::{Body, Layout, arm};
use crate::random::Random;
use crate::shape::Pose;
use crate::tuning::moves::{ORIENTATIONS, OTHER_CONTAINERS, SHORTLIST, WIGGLE_DEGREES, WIGGLES};
use field::{Field, Shortlist};
use maps::Maps;
use trial::Trial;
use vicinity::Vicinity;

/// The best place so far.
struct Choice {
    cost: f32,
    container: usize,
    pose: Arc<Pose>,
    rotation: f64,
    at: Point,
}

/// One thread's caches and buffers. They save time, and never change a result.
pub(crate) struct Placer {
    level: Level,
    maps: Maps,
    field: Field,
    vicinity: Vicinity,
    penalties: Vec<f32>,
    costs: Vec<(usize, f32)>,
}

impl Placer {
    /// `memory` is how many bytes of maps it may keep.
    pub(crate) fn new(memory: usize) -> Self {
        Self {
            level: Level::new(),
            maps: Maps::new(memory),
            field: Field::default(),
            vicinity: Vicinity::default(),
            penalties: Vec::new(),
            costs: Vec::new(),
        }
    }

    /// Records what a body overlaps where it stands.
    pub(crate) fn survey(&mut self, layout: &mut Layout, index: usize) {
        self.penalties.resize(layout.bodies.len(), 1.0);
        let body = &layout.bodies[index];
        let (container, pose, rotation) = (body.container, &*body.pose, body.rotation);
        let trial =
            Trial { layout, index, container, pose, rotation, penalties: &self.penalties, pull: None, toll: 0.0 };
        dispatch!(self.level, simd => self.vicinity.overlaps(simd, &trial, body.at, &mut self.costs));
        layout.overlaps.record(index, &self.costs);
    }

    /// Moves a body to the cheapest place found in its own bin and a few others. Returns whether it fits any of them.
    pub(crate) fn relocate(&mut self, layout: &mut Layout, index: usize, random: &mut Random) -> bool {
        let Some(item) = layout.bodies[index].item else { return false };
        let mut penalties = std::mem::take(&mut self.penalties);
        penalties.resize(layout.bodies.len(), 1.0);
        layout.overlaps.of(index).iter().for_each(|link| penalties[link.other] = link.penalty);
        let choice = self.choose(Trial::new(layout, index, layout.bodies[index].container, &penalties), item, random);
        layout.overlaps.of(index).iter().for_each(|link| penalties[link.other] = 1.0);
        self.penalties = penalties;

        let Choice { cost, container, pose, rotation, at } = choice;
        let old = &layout.bodies[index];
        if (container, rotation, at) == (old.container, old.rotation, old.at) && cost > 0.0 {
            return cost.is_finite();
        }
        let arm = arm(layout.catalogue, item, rotation);
        layout.replace(index, Body { container, pose, rotation, at, arm, ..layout.bodies[index] });
        self.survey(layout, index);
        cost.is_finite()
    }

    fn choose(&mut self, home: Trial, item: usize, random: &mut Random) -> Choice {
        let (layout, body) = (home.layout, &home.layout.bodies[home.index]);
        let (container, rotation, at) = (body.container, body.rotation, body.at);
        let mut best = Choice { cost: f32::INFINITY, container, pose: body.pose.clone(), rotation, at };
        self.refine(&home, &body.pose, at, &mut best);

        let form = layout.catalogue.form(item);
        let mut shortlist = Shortlist::new(SHORTLIST, (container, body.pose.id, at));
        let mut trials = Vec::new();
        let orientations = if layout.catalogue.is_varied { ORIENTATIONS / 2 } else { ORIENTATIONS };
        let elsewhere = some_of(layout.containers.len(), OTHER_CONTAINERS, random).filter(|&other| other != container);
        for other in std::iter::once(container).chain(elsewhere) {
            let there = if other == container { home } else { Trial::new(layout, home.index, other, home.penalties) };
            if there.toll >= best.cost {
                continue;
            }
            for orientation in some_of(form.orientations.len(), orientations, random) {
                let orientation = &form.orientations[orientation];
                let trial = there.turned(
                    item,
                    &orientation.pose,
                    orientation.angles[random.random_range(0..orientation.angles.len())],
                );
                let (field, maps, tag) = (&mut self.field, &mut self.maps, trials.len());
                dispatch!(self.level, simd => field.scan(simd, &trial, maps, random, (&mut shortlist, tag, best.cost)));
                trials.push((trial, &orientation.pose));
            }
        }
        for spot in shortlist.spots() {
            if spot.cost < best.cost {
                let (trial, pose) = &trials[spot.tag];
                self.refine(trial, pose, spot.at, &mut best);
            }
        }
        if form.turns_freely {
            self.wiggle(Trial::new(layout, home.index, best.container, home.penalties), item, &mut best, random);
        }
        best
    }

    fn refine(&mut self, trial: &Trial, pose: &Arc<Pose>, near: Point, best: &mut Choice) {
        let Some(range) = trial.layout.containers[trial.container].range_for(pose.bounds) else { return };
        let (at, cost) = dispatch!(self.level, simd => self.vicinity.descend(simd, trial, clamped(range, near), range));
        if cost + trial.toll < best.cost {
            let (container, rotation) = (trial.container, trial.rotation);
            *best = Choice { cost: cost + trial.toll, container, pose: pose.clone(), rotation, at: clamped(range, at) };
        }
    }

    /// Tries angles near the best one: on while that helps, and else back by less.
    fn wiggle(&mut self, trial: Trial, item: usize, best: &mut Choice, random: &mut Random) {
        let form = trial.layout.catalogue.form(item);
        let mut step = WIGGLE_DEGREES * random.random_range(-1.0_f64..1.0).powi(3);
        for _ in 0..WIGGLES {
            if best.cost <= trial.toll {
                return;
            }
            let (before, rotation) = (best.cost, (best.rotation + step).rem_euclid(360.0));
            let pose = form.pose_at(rotation);
            self.refine(&trial.turned(item, &pose, rotation), &pose, best.at, best);
            step *= if best.cost < before { 1.5 } else { -0.6 };
        }
    }
}

/// Up to `most` different numbers under `count`, spread out from a random start.
fn some_of(count: usize, most: usize, random: &mut Random) -> impl Iterator<Item = usize> + use<> {
    let stride = random.random_range(1..=(count / most).max(1));
    let first = random.random_range(0..count);
    (0..most.min(count)).map(move |step| (first + step * stride) % count)
}
