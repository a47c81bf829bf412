//! The search's one move: put an item where it costs least.
//!
//! Penetration maps give the rough cost of every position at once, and the best few are refined on the outlines.

mod field;
mod lines;
mod maps;
mod shortlist;
mod trial;
mod twin;
mod vicinity;

use std::sync::Arc;

use evenkeel_geometry::Point;
use fearless_simd::{Level, dispatch};
use rand::RngExt;

use crate::body::{Body, arm};
use crate::boxes::clamped;
use crate::layout::Layout;
use crate::random::Random;
use crate::shape::{Orientation, Pose};
use crate::tuning::moves::{ORIENTATIONS, OTHER_CONTAINERS, SHORTLIST, WIGGLE_DEGREES, WIGGLES};
use field::Field;
use maps::Maps;
use shortlist::Shortlist;
use trial::{Charges, Trial};
use vicinity::Vicinity;

/// The best place so far.
struct Choice {
    cost: f32,
    container: usize,
    pose: Arc<Pose>,
    rotation: f64,
    at: Point,
    door: u8,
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
        let (at, charges) = (layout.bodies[index].at, Charges::none(layout.bodies[index].container));
        let trial = Trial::new(layout, index, &charges, &self.penalties);
        dispatch!(self.level, simd => self.vicinity.overlaps(simd, &trial, at, &mut self.costs));
        debug_assert!(!twin::is_sampled(at) || twin::overlaps_agree(&trial, at, &self.costs));
        layout.overlaps.record(index, &self.costs);
    }

    /// Moves a body to the cheapest place found in its own bin and a few others. Returns whether it fits any of them.
    pub(crate) fn relocate(&mut self, layout: &mut Layout, index: usize, random: &mut Random) -> bool {
        let Some(item) = layout.bodies[index].item else { return false };
        let mut penalties = std::mem::take(&mut self.penalties);
        penalties.resize(layout.bodies.len(), 1.0);
        layout.overlaps.of(index).iter().for_each(|link| penalties[link.other] = link.penalty);
        let choice = self.choose(layout, (index, item), &penalties, random);
        layout.overlaps.of(index).iter().for_each(|link| penalties[link.other] = 1.0);
        self.penalties = penalties;

        let Choice { cost, container, pose, rotation, at, door } = choice;
        let old = &layout.bodies[index];
        if (container, rotation, at, door) == (old.container, old.rotation, old.at, old.door) && cost > 0.0 {
            return cost.is_finite();
        }
        let arm = arm(layout.catalogue, item, rotation);
        layout.replace(index, Body { container, pose, rotation, at, arm, door, ..layout.bodies[index] });
        self.survey(layout, index);
        cost.is_finite()
    }

    fn choose(
        &mut self,
        layout: &Layout,
        (index, item): (usize, usize),
        penalties: &[f32],
        random: &mut Random,
    ) -> Choice {
        let (body, form) = (&layout.bodies[index], layout.catalogue.form(item));
        let Body { container, rotation, at, door, .. } = *body;
        // A party changes bins only as a whole.
        let is_free = body.party(layout.catalogue).is_none();
        let elsewhere = some_of(layout.containers.len(), OTHER_CONTAINERS, random)
            .filter(|&other| other != container && is_free && layout.misfit(other, index) == 0);
        let bins: Vec<Charges> =
            std::iter::once(container).chain(elsewhere).map(|bin| Charges::new(layout, index, bin)).collect();
        let doors = |charges: &Charges| layout.containers[charges.container].ways_out.len().max(1) as u8;

        let mut best = Choice { cost: f32::INFINITY, container, pose: body.pose.clone(), rotation, at, door };
        for turn in 0..doors(&bins[0]) {
            let trial = Trial::new(layout, index, &bins[0], penalties).through((door + turn) % doors(&bins[0]));
            self.refine(&trial, &body.pose, at, &mut best);
        }

        let mut shortlist = Shortlist::new(SHORTLIST, (container, body.pose.id, at));
        let mut trials = Vec::new();
        let orientations = if layout.catalogue.is_varied { ORIENTATIONS / 2 } else { ORIENTATIONS };
        for charges in bins.iter().filter(|charges| charges.toll < best.cost) {
            for orientation in some_of(form.orientations.len(), orientations, random) {
                let Orientation { pose, angles } = &form.orientations[orientation];
                let angle = angles[random.random_range(0..angles.len())];
                let door = if doors(charges) > 1 { random.random_range(0..doors(charges)) } else { 0 };
                let trial = Trial::new(layout, index, charges, penalties).turned(item, pose, angle).through(door);
                let (field, maps, tag) = (&mut self.field, &mut self.maps, trials.len());
                dispatch!(self.level, simd => field.scan(simd, &trial, maps, random, (&mut shortlist, tag, best.cost)));
                trials.push((trial, pose));
            }
        }
        for spot in shortlist.spots() {
            if spot.cost < best.cost {
                let (trial, pose) = &trials[spot.tag];
                self.refine(trial, pose, spot.at, &mut best);
            }
        }
        if let Some(charges) = bins.iter().find(|charges| form.turns_freely() && charges.container == best.container) {
            self.wiggle(Trial::new(layout, index, charges, penalties).through(best.door), item, &mut best, random);
        }
        best
    }

    fn refine(&mut self, trial: &Trial, pose: &Arc<Pose>, near: Point, best: &mut Choice) {
        let Charges { container, toll, .. } = *trial.charges;
        let Some(range) = trial.layout.containers[container].range_for(pose.bounds) else { return };
        let (at, cost) = dispatch!(self.level, simd => self.vicinity.descend(simd, trial, clamped(range, near), range));
        debug_assert!(!twin::is_sampled(near) || twin::price_agrees(trial, at, cost));
        if cost + toll < best.cost {
            let (rotation, door) = (trial.rotation, trial.door);
            *best = Choice { cost: cost + toll, container, pose: pose.clone(), rotation, at: clamped(range, at), door };
        }
    }

    /// Tries angles near the best one: on while that helps, and else back by less.
    fn wiggle(&mut self, trial: Trial, item: usize, best: &mut Choice, random: &mut Random) {
        let form = trial.layout.catalogue.form(item);
        let mut step = WIGGLE_DEGREES * random.random_range(-1.0_f64..1.0).powi(3);
        for _ in 0..WIGGLES {
            if best.cost <= trial.charges.toll {
                return;
            }
            let (before, rotation) = (best.cost, form.allowed_near(best.rotation + step));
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
