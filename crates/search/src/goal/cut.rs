//! Cuts a slice out of the length that a load takes, and mends what then overlaps.

use evenkeel_model::Load;
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::boxes::ALONG;
use crate::catalogue::Catalogue;
use crate::confine::{anchor, confine, cut_room, hold_excess};
use crate::evolve::{Population, evolve};
use crate::incumbent::{LegalLoad, loads_of};
use crate::layout::Layout;
use crate::random::Random;
use crate::relax::{Effort, relax};
use crate::separate::separate;
use crate::tuning::goals::{COMPRESSING_PATIENCE, DEEP_CUT, FIRST_CUT, SAME_LENGTH};
use crate::worker::Worker;

/// What is taken off a load's length.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    share: f64,
    /// The part of it that is taken at the front.
    from_front: f64,
}

impl Cut {
    pub(super) fn new(share: f64, random: &mut Random) -> Self {
        Self { share, from_front: *[0.0, 0.5, 0.5, 1.0, random.random()].choose(random).unwrap_or(&0.0) }
    }
}

/// How a layout is made legal.
#[derive(Clone, Copy)]
pub(super) enum Mend<'a> {
    Separate,
    Evolve,
    EvolveWith(&'a Population),
}

impl Mend<'_> {
    fn run(self, layout: &mut Layout, worker: &mut Worker) -> bool {
        match self {
            Self::Separate => separate(layout, COMPRESSING_PATIENCE, worker),
            Self::Evolve => evolve(layout, worker),
            Self::EvolveWith(population) => population.evolve(layout, worker),
        }
    }

    /// For a layout whose room is no longer that of the other racers.
    fn alone(self) -> Self {
        if let Self::EvolveWith(_) = self { Self::Evolve } else { self }
    }
}

/// The group with its first load shorter by the share `cut` or more, none longer, and none with more excess.
pub(super) fn cut_down(
    catalogue: &Catalogue,
    group: &[LegalLoad],
    Cut { share: cut, from_front }: Cut,
    mend: Mend,
    worker: &mut Worker,
) -> Option<Vec<Load>> {
    let (mut layout, least) = (Layout::new(catalogue, loads_of(group)), least_room(catalogue, &group[0]));
    for container in 0..group.len() {
        hold_excess(&mut layout, container);
        confine(&mut layout, container);
        cut_room(&mut layout, container, 0.0, 0.0);
    }
    let old = layout.containers[0].room;
    cut_room(&mut layout, 0, (cut * old.size().x).min(old.size().x - least).max(0.0), from_front);
    let (new, seam) = (layout.containers[0].room, worker.random.random::<f64>());
    for index in layout.mobile_in(0) {
        // A deep cut is spread over the whole load, and any other is made at one seam.
        let (at, place) = (layout.bodies[index].at, (layout.bodies[index].at.x - old.min.x) / old.size().x);
        let rearness = if cut > DEEP_CUT { place } else { f64::from(u8::from(place > seam)) };
        layout.shift(
            index,
            at + ALONG * ((new.max.x - old.max.x) * rearness + (new.min.x - old.min.x) * (1.0 - rearness)),
        );
    }
    mend.run(&mut layout, worker).then_some(())?;
    squeeze(&mut layout, least, cut.min(FIRST_CUT) / 4.0, from_front, worker);
    (0..group.len()).for_each(|container| anchor(&mut layout, container));
    (layout.violations() == 0.0 || mend.alone().run(&mut layout, worker)).then(|| layout.legal_loads())?
}

/// Shortens the first container for as long as relaxing alone keeps it legal, to within the share `finest`.
fn squeeze(layout: &mut Layout, least: f64, finest: f64, from_front: f64, worker: &mut Worker) {
    let (mut cut, mut has_failed) = (finest * 2.0, false);
    loop {
        let room = layout.containers[0].room.size().x;
        if room <= least * (1.0 + 1e-12) || cut < finest || worker.is_spent() {
            return;
        }
        let mut shorter = layout.clone();
        cut_room(&mut shorter, 0, (room * cut).min(room - least), from_front);
        let is_legal = relax(&mut shorter, 0, Effort::THOROUGH, worker);
        if is_legal {
            *layout = shorter;
        }
        has_failed |= !is_legal;
        cut = if has_failed { cut / 2.0 } else { (cut * 2.0).min(0.5) };
        worker.work += 1;
    }
}

/// The length that the load is confined to, in the search's unit.
pub(super) fn room_of(catalogue: &Catalogue, legal: &LegalLoad) -> f64 {
    let bin = &catalogue.job.bins[legal.bin];
    (legal.stowage().extent - if bin.stows_forward() { bin.margin } else { 0.0 }) / catalogue.unit
}

/// The share of its length that a load may be able to lose; 0 if it is as short as can be.
pub(super) fn slack(catalogue: &Catalogue, legal: &LegalLoad) -> f64 {
    let share = 1.0 - least_room(catalogue, legal) / room_of(catalogue, legal);
    if share > SAME_LENGTH { share } else { 0.0 }
}

/// No arrangement of the load's items has a shorter [`room_of`].
pub(super) fn least_room(catalogue: &Catalogue, legal: &LegalLoad) -> f64 {
    let (job, bin) = (catalogue.job, &catalogue.job.bins[legal.bin]);
    let walls = bin.floor_at(None).bounds().grown(-bin.margin);
    let mut least = legal.area / (walls.size().y + job.clearance) - job.clearance;
    let (mut front, mut rear) = (if bin.stows_forward() { walls.min.x } else { f64::INFINITY }, f64::NEG_INFINITY);
    for placed in &legal.placements {
        if job.items[placed.item].fixed.is_some() {
            let bounds = placed.shape(job).bounds();
            (front, rear) = (front.min(bounds.min.x), rear.max(bounds.max.x));
        } else {
            least = least.max(catalogue.least_length(placed.item, walls.size().y));
        }
    }
    least.max(rear - front).max(0.0) / catalogue.unit
}
