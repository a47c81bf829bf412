//! Moves all items of a bin at once, in double precision, until nothing overlaps and its limits hold.
//!
//! Single moves cannot shift a chain of touching items; this can.

use std::cell::Cell;

use evenkeel_geometry::Point;

use crate::layout::Layout;
use crate::minimise::Minimiser;
use crate::springs::Springs;
use crate::tuning::separation::{LONGEST_STEP, PROGRESS_STEPS, STEPS_PER_MOVE, TWIN_BODIES};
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

/// Returns whether the container's positions are now legal. Its weight and its conflicts are not looked at.
pub(crate) fn relax(layout: &mut Layout, container: usize, effort: Effort, worker: &mut Worker) -> bool {
    let Some(mut springs) = Springs::new(layout, container, effort.force) else { return false };
    let (residue, mobile) = (layout.containers[container].residue(), springs.members.len());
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
    debug_assert!(
        !is_legal || mobile > TWIN_BODIES || springs.contacts.deepest_of_all(&springs.positions) <= 2.0 * residue
    );
    let members = springs.members;
    if is_legal || effort.keeps_failure {
        for (&member, at) in members.iter().zip(minimiser.point.as_chunks::<2>().0) {
            layout.shift(member, Point::from(*at));
        }
    }
    layout.containers[container].is_relaxed = is_legal;
    is_legal
}
