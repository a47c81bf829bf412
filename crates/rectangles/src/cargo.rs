//! The job as this solver sees it: every item is its bounding box.

use evenkeel_geometry::{Point, Shape, Transform};
use evenkeel_limits::Limits;
use evenkeel_model::{Floor, JobSpec, Rotations, fitting_angles};

use crate::room::{Body, Room};
use crate::tuning::{MOST_ANGLES, MOST_ANGLES_MEASURED};

pub(crate) struct Cargo<'a> {
    pub job: &'a JobSpec,
    pub limits: &'a Limits<'a>,
    pub rooms: Vec<Room<'a>>,
    /// The side of a typical box, in which costs are measured.
    pub unit: f64,
    /// The mean weight of an item, or 1.
    pub unit_weight: f64,
    /// For each footprint, the angles that are worth trying.
    angles: Vec<Vec<f64>>,
    /// For each party, the bin type that one of its items is fixed in.
    homes: Vec<Option<usize>>,
}

/// How well boxes stand for a job's items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Suitability {
    /// A floor is not a rectangle, so the solver cannot be used.
    None,
    /// Some items are outlines, or may stand aslant. Its plans are legal, and a start for better ones.
    Partial,
    /// All items and zones are rectangles along the axes.
    Full,
}

impl Suitability {
    /// Judges `job`.
    pub fn of(job: &JobSpec) -> Self {
        let is_square_on = |angle: &f64| angle % 90.0 == 0.0;
        let is_box = |item: &evenkeel_model::Item| {
            matches!(&item.shape, Shape::Polygon(polygon) if polygon.is_rectangle())
                && match (&item.fixed, &item.rotations) {
                    (Some(fixed), _) => is_square_on(&fixed.rotation),
                    (None, Rotations::Listed(angles)) => angles.iter().all(is_square_on),
                    (None, Rotations::Any) => false,
                }
        };
        if job.bins.iter().any(|bin| matches!(&bin.floor, Floor::Closed(floor) if !floor.is_rectangle())) {
            Self::None
        } else if job.items.iter().all(is_box)
            && job.bins.iter().flat_map(|bin| &bin.keep_out).all(|zone| zone.is_rectangle())
        {
            Self::Full
        } else {
            Self::Partial
        }
    }
}

impl<'a> Cargo<'a> {
    pub(crate) fn new(limits: &'a Limits<'a>) -> Self {
        let job = limits.job;
        let mut angles = Vec::new();
        for item in 0..job.items.len() {
            if limits.footprint_of(item) == angles.len() {
                angles.push(useful_angles(job, item));
            }
        }
        let mean = |figure: fn(&evenkeel_model::Item) -> f64| {
            job.items.iter().map(|item| figure(item) * item.quantity as f64).sum::<f64>() / job.copies() as f64
        };
        let home = |party: &Vec<usize>| party.iter().find_map(|&item| Some(job.items[item].fixed?.bin));
        Self {
            job,
            limits,
            rooms: (0..job.bins.len()).map(|bin| Room::new(limits, bin)).collect(),
            unit: mean(|item| item.shape.bounds().size().x * item.shape.bounds().size().y).sqrt() + job.clearance,
            unit_weight: Some(mean(|item| item.weight)).filter(|&weight| weight > 0.0).unwrap_or(1.0),
            angles,
            homes: limits.parties().iter().map(home).collect(),
        }
    }

    pub(crate) fn angles(&self, item: usize) -> &[f64] {
        &self.angles[self.limits.footprint_of(item)]
    }

    /// Whether the item's party allows it in this bin.
    pub(crate) fn is_at_home(&self, item: usize, bin: usize, is_pinned: bool) -> bool {
        self.limits.party_of(item).and_then(|party| self.homes[party]).is_none_or(|home| is_pinned && home == bin)
    }

    /// The least distance between two bodies. Those that may not share a bin keep only the clearance.
    pub(crate) fn distance(&self, first: &Body, second: &Body) -> f64 {
        let (Some(first), Some(second)) = (first.group, second.group) else { return 0.0 };
        match self.limits.separation(first, second) {
            f64::INFINITY => self.job.clearance,
            finite => finite.max(self.job.clearance),
        }
    }

    pub(crate) fn are_in_conflict(&self, first: Option<usize>, second: Option<usize>) -> bool {
        first.zip(second).is_some_and(|(first, second)| self.limits.separation(first, second).is_infinite())
    }

    /// Whether attempt number `turn` is for the annealing. It gets most where there are limits that only it knows.
    pub(crate) fn wants_annealing(&self, turn: usize) -> bool {
        let has_stops = |room: &Room| self.limits.legs() > 1 && !room.limits.ways_out.is_empty();
        let stacks = (0..self.job.items.len()).any(|item| self.limits.stack_class_of(item).is_some());
        let is_needed = stacks
            || self.rooms.iter().any(|room| room.limits.limits_cg() || room.limits.window.is_some() || has_stops(room));
        if is_needed { !turn.is_multiple_of(4) } else { turn % 8 == 3 }
    }

    /// A size with half the clearance on each side. Such boxes may touch, in a room that is grown alike.
    pub(crate) fn grown(&self, size: Point) -> Point {
        size + Point::new(self.job.clearance, self.job.clearance)
    }

    /// What carrying the item is worth, about 1 for one of mean weight at the priority `level`.
    pub(crate) fn worth(&self, item: usize, level: usize) -> f64 {
        let rank = (level as i32 - self.limits.priority_of(item) as i32).clamp(-3, 3);
        (self.job.items[item].weight / self.unit_weight + 0.01) * libm::scalbn(1.0, 4 * rank)
    }
}

/// The allowed angles, or of very many those with the least boxes.
fn useful_angles(job: &JobSpec, item: usize) -> Vec<f64> {
    let item = &job.items[item];
    let mut angles: Vec<f64> = match (&item.fixed, &item.rotations) {
        (Some(fixed), _) => vec![fixed.rotation],
        (None, Rotations::Listed(angles)) if angles.len() <= MOST_ANGLES => return angles.clone(),
        (None, Rotations::Listed(angles)) => {
            let square = angles.iter().filter(|&angle| angle % 90.0 == 0.0);
            square.chain(angles.iter().step_by(angles.len() / MOST_ANGLES_MEASURED + 1)).copied().collect()
        }
        (None, Rotations::Any) => {
            job.bins.iter().take(MOST_ANGLES).flat_map(|bin| fitting_angles(item, bin, 4)).collect()
        }
    };
    angles.sort_by(f64::total_cmp);
    angles.dedup();
    let area = |angle: f64| {
        let size = item.shape.bounds_after(&Transform::rotation(angle)).size();
        size.x * size.y
    };
    let areas: Vec<f64> = angles.iter().map(|&angle| area(angle)).collect();
    let least = areas.iter().copied().fold(f64::INFINITY, f64::min);
    let snug = angles.into_iter().zip(areas).filter(|&(_, area)| area <= 1.02 * least);
    snug.map(|(angle, _)| angle).take(MOST_ANGLES).collect()
}
