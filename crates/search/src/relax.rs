//! Moves all items of a bin at once, in double precision, until nothing overlaps and the centre of gravity is in its zone.
//!
//! Each overlap, wall and the zone act as springs. Single moves cannot shift a chain of touching items; this can.

use std::cell::Cell;

use evenkeel_geometry::{Bounds, Point};

use crate::contacts::Contacts;
use crate::container::outside;
use crate::layout::Layout;
use crate::minimise::Minimiser;
use crate::tuning::separation::{LONGEST_STEP, PROGRESS_STEPS, RESIDUE, STEPS_PER_MOVE};
use crate::worker::Worker;

/// How hard to try.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// The most that the centre of gravity pulls with, in depths of overlap.
    pub force: f64,
    /// It gives up when a window of steps leaves more than this share of the energy.
    pub stall: f64,
    /// Whether to keep the positions reached even if they are not legal.
    pub keeps_failure: bool,
}

impl Effort {
    pub(crate) const QUICK: Self = Self { force: 0.1, stall: 0.5, keeps_failure: false };
    pub(crate) const THOROUGH: Self = Self { stall: 0.95, ..Self::QUICK };
}

struct Springs<'a> {
    /// The mobile ones first.
    members: Vec<usize>,
    ranges: Vec<Bounds>,
    positions: Vec<Point>,
    contacts: Contacts<'a>,
    /// Each mobile item's share of the gross weight.
    shares: Vec<f64>,
    /// Where the sum of the shares times the positions must be, and the stiffness of its spring.
    zone: Option<(Bounds, f64)>,
}

/// Returns whether the container's positions are now legal. Its weight and its enemies are not looked at.
pub(crate) fn relax(layout: &mut Layout, container: usize, effort: Effort, worker: &mut Worker) -> bool {
    let Some(mut springs) = Springs::new(layout, container, effort.force) else { return false };
    let (residue, mobile) = (RESIDUE * layout.containers[container].half_diagonal, springs.ranges.len());
    let start = springs.positions[..mobile].iter().flat_map(|at| [at.x, at.y]).collect();
    let (worst, steps) = (Cell::new(0.0), Cell::new(0));
    let mut energy = |point: &[f64], gradient: &mut [f64]| {
        let (energy, deepest) = springs.energy(point, gradient);
        worst.set(deepest);
        steps.set(steps.get() + std::mem::take(&mut springs.contacts.steps) + 4 * mobile as u64);
        energy
    };
    let mut minimiser = Minimiser::new(start, &mut energy);
    let mut is_legal = worst.get() <= residue;
    'descent: while !is_legal {
        let before = minimiser.value;
        for _ in 0..PROGRESS_STEPS {
            if !minimiser.step(LONGEST_STEP, &mut energy) {
                break 'descent;
            }
            is_legal = worst.get() <= residue;
            if is_legal {
                break 'descent;
            }
        }
        worker.work += steps.take().div_ceil(STEPS_PER_MOVE);
        // Close to the end it is worth going on slowly.
        let stall = if worst.get() < 1e-4 { effort.stall.max(0.97) } else { effort.stall };
        if minimiser.value > stall * before || worker.is_spent() {
            break;
        }
    }
    worker.work += steps.take().div_ceil(STEPS_PER_MOVE);
    let members = springs.members;
    if is_legal || effort.keeps_failure {
        for (&member, at) in members.iter().zip(minimiser.point.as_chunks::<2>().0) {
            layout.shift(member, Point::from(*at));
        }
    }
    layout.containers[container].is_relaxed = is_legal;
    is_legal
}

impl<'a> Springs<'a> {
    /// `None` if an item is too large for the container.
    fn new(layout: &'a Layout<'a>, container: usize, force: f64) -> Option<Self> {
        let (bin, mut members) = (&layout.containers[container], layout.mobile_in(container));
        let bodies = || members.iter().map(|&member| &layout.bodies[member]);
        let ranges = bodies().map(|body| bin.range_for(body.pose.bounds)).collect::<Option<Vec<_>>>()?;
        let gross = bin.gross(bin.cargo);
        let shares: Vec<f64> = bodies().map(|body| body.weight / gross.weight.max(1e-12)).collect();
        let zone = bin.zone(gross.weight).filter(|_| bin.items > 0).map(|zone| {
            let cg = gross.moment / gross.weight;
            let mobile_part: Point = bodies().zip(&shares).map(|(body, share)| body.at * *share).sum();
            let natural = 0.25 / shares.iter().map(|share| share * share).sum::<f64>().max(1e-12);
            (zone.shifted(mobile_part - cg), natural.min(force / outside(zone, cg).length()))
        });
        members.extend(bin.members.iter().filter(|&&member| !layout.bodies[member].is_mobile));
        let positions = members.iter().map(|&member| layout.bodies[member].at).collect();
        let poses = members.iter().map(|&member| &*layout.bodies[member].pose).collect();
        let contacts = Contacts::new(layout.catalogue, poses, ranges.len());
        Some(Self { members, ranges, positions, contacts, shares, zone })
    }

    /// The energy in the springs, and the worst violation.
    fn energy(&mut self, point: &[f64], gradient: &mut [f64]) -> (f64, f64) {
        let gradient = gradient.as_chunks_mut::<2>().0;
        let (mut energy, mut worst) = (0.0, 0.0_f64);
        let mut mobile_part = Point::ZERO;
        for (place, &at) in point.as_chunks::<2>().0.iter().enumerate() {
            let at = Point::from(at);
            let off = outside(self.ranges[place], at);
            self.positions[place] = at;
            mobile_part += at * self.shares[place];
            gradient[place] = off.into();
            energy += off.dot(off);
            worst = worst.max(off.dot(off));
        }
        let mut push = |place: usize, force: Point| {
            if let Some(slope) = gradient.get_mut(place) {
                *slope = [slope[0] + force.x, slope[1] + force.y];
            }
        };
        self.contacts.for_each(&self.positions, |[moving, other], depth, way_out| {
            energy += depth * depth;
            worst = worst.max(depth * depth);
            push(moving, way_out * -depth);
            push(other, way_out * depth);
        });
        if let Some((zone, stiffness)) = self.zone {
            let off = outside(zone, mobile_part);
            energy += stiffness * off.dot(off);
            worst = worst.max(off.dot(off));
            self.shares.iter().enumerate().for_each(|(place, share)| push(place, off * (stiffness * share)));
        }
        (energy / 2.0, worst.sqrt())
    }
}
