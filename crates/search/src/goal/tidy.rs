//! Makes loads what a loader would build: items are square and touch, and the spare room is in one place.

use evenkeel_geometry::Point;
use evenkeel_model::{Load, Side, TOLERANCE};

use crate::body::Body;
use crate::boxes::{ACROSS, ALONG};
use crate::catalogue::Catalogue;
use crate::confine::{confine, hold_excess, release};
use crate::incumbent::{Incumbent, LegalLoad, Origin, is_as_good_but_for_eta, score_of};
use crate::layout::Layout;
use crate::relax::{Effort, relax};
use crate::shape::{nearest_angle, turn_between};
use crate::slide::{centre_block, free_way, range_by_rows, shift_block};
use crate::tuning::goals::{CLOSING_PASSES, SLIDES_PER_MOVE, SQUARING_DEGREES};
use crate::worker::Worker;
use crate::worker_pool::WorkerPool;

/// Tidies the loads that the search has made, and those that came with gaps, the loosest first.
pub(crate) fn tidy(workers: &mut WorkerPool, incumbent: &mut Incumbent) {
    let (catalogue, loads) = (workers.catalogue, &incumbent.loads);
    let mut places: Vec<usize> = (0..loads.len()).filter(|&place| loads[place].origin != Origin::Tidied).collect();
    places.sort_by(|&a, &b| loads[b].stowage().void.total_cmp(&loads[a].stowage().void));
    let results = workers.share(&vec![u64::from(u32::MAX); places.len()], |worker, task| {
        let legal = &loads[places[task]];
        (legal.origin == Origin::Searched || has_gaps(catalogue, legal)).then_some(())?;
        tidied(catalogue, legal, worker).or_else(|| (!worker.is_spent()).then(|| Load::clone(legal)))
    });
    incumbent.put_tidied(places.into_iter().zip(results).filter_map(|(place, load)| Some((place, load?))).collect());
}

fn has_gaps(catalogue: &Catalogue, legal: &LegalLoad) -> bool {
    let least = 1e3 * TOLERANCE * legal.floor(catalogue.job).bounds().diagonal();
    let can_slide = || legal.gaps(catalogue.job).iter().any(|gap| gap.side == Side::Front && gap.size > least);
    legal.stowage().void > least || (catalogue.job.bins[legal.bin].stows_forward() && can_slide())
}

/// Where items are pushed, along one axis.
#[derive(Clone, Copy, PartialEq)]
enum Push {
    Nowhere,
    Low,
    High,
    /// To the middle of the load.
    Inwards,
    /// To the nearer wall.
    Outwards,
}

/// A tidy load of the same cargo that is no longer and has no more excess, if one is found.
pub(super) fn tidied(catalogue: &Catalogue, load: &Load, worker: &mut Worker) -> Option<Load> {
    let mut layout = Layout::new(catalogue, [load]);
    hold_excess(&mut layout, 0);
    confine(&mut layout, 0);
    square_up(&mut layout, worker);
    let (job, before, void) = (catalogue.job, score_of(catalogue.job, [load]), load.stowage(catalogue.job).void);
    let ways =
        [(Push::Low, false), (Push::High, false), (Push::Inwards, false), (Push::Low, true), (Push::Inwards, true)];
    ways.into_iter().find_map(|(along, is_guarded)| {
        let sideways: &[Push] =
            if is_guarded { &[Push::Nowhere] } else { &[Push::Outwards, Push::Low, Push::High, Push::Nowhere] };
        let mut options: Vec<(usize, f64, Layout)> = Vec::new();
        for &across in sideways {
            let mut tidier = Tidier { layout: layout.clone(), is_guarded, worker };
            let astray = tidier.close_up(along, across);
            if tidier.layout.violations() == 0.0 {
                options.push((astray, tidier.layout.containers[0].equilibrium.off_target().length(), tidier.layout));
            }
        }
        options.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let is_kept = |new: &Load| {
            is_as_good_but_for_eta(&score_of(job, [new]), &before)
                && (!is_guarded || new.stowage(job).void <= void + TOLERANCE * catalogue.unit)
        };
        options.into_iter().find_map(|(.., layout)| layout.legal_loads()?.pop().filter(is_kept))
    })
}

/// Turns items square to the walls where the others can make way, and like items alike where that changes nothing.
fn square_up(layout: &mut Layout, worker: &mut Worker) {
    let catalogue = layout.catalogue;
    for index in layout.mobile_in(0) {
        let body = layout.bodies[index].clone();
        let Some(item) = body.item.filter(|_| !worker.is_spent()) else { return };
        let square = nearest_angle(&catalogue.square_angles(item), body.rotation);
        if (1e-9..SQUARING_DEGREES).contains(&turn_between(square, body.rotation)) {
            layout.replace(index, body.turned(catalogue, square));
            if !relax(layout, 0, Effort::THOROUGH, worker) {
                layout.replace(index, body);
            }
        }
        let body = &layout.bodies[index];
        if body.pose.stand_in.is_none() && body.arm.length() < 1e-9 {
            let first = catalogue.form(item).orientations[body.pose.orientation()].angles[0];
            layout.replace(index, body.turned(catalogue, first));
        }
    }
}

/// Slides the items of a layout's only bin.
struct Tidier<'a, 'w, 'p> {
    layout: Layout<'a>,
    /// Whether each slide must keep the limits, and not only all of them together.
    is_guarded: bool,
    worker: &'w mut Worker<'p>,
}

impl Tidier<'_, '_, '_> {
    /// Returns how many items were not pushed across, or had to come back for the sake of balance.
    fn close_up(&mut self, along: Push, across: Push) -> usize {
        let (mut astray, is_forward) = (self.layout.bodies.len() + 1, self.layout.containers[0].kind.stows_forward());
        if across != Push::Nowhere {
            for _ in 0..2 {
                self.push(ALONG, along);
                self.push(ACROSS, across);
            }
            centre_block(&mut self.layout, 0, ACROSS);
            astray = self.restore_rows(ACROSS);
        }
        self.push(ALONG, along);
        if is_forward {
            shift_block(&mut self.layout, 0, ALONG, f64::NEG_INFINITY);
        } else {
            release(&mut self.layout.containers[0]);
            centre_block(&mut self.layout, 0, ALONG);
        }
        let (bin, unit) = (&self.layout.containers[0], self.layout.catalogue.unit);
        if let Some(extent) = self.layout.extent(0).filter(|_| bin.length.is_some()) {
            self.layout.set_length(0, extent.max.x * unit + bin.kind.margin);
        }
        astray
    }

    /// Slides each item as far as it goes, the one with the shortest way to go first, until none moves.
    fn push(&mut self, axis: Point, push: Push) {
        let (bin, mut order) = (&self.layout.containers[0], self.layout.mobile_in(0));
        let (middle, least) = (axis.dot(bin.room.centre()), 100.0 * bin.residue());
        for _ in 0..CLOSING_PASSES {
            let course = |body: &Body| {
                let off = axis.dot(body.at) - middle;
                match push {
                    Push::Nowhere => (0.0, 0.0, 0.0),
                    Push::Low => (off, -1.0, f64::INFINITY),
                    Push::High => (-off, 1.0, f64::INFINITY),
                    Push::Inwards => (off.abs(), -off.signum(), off.abs()),
                    Push::Outwards => (-off.abs(), off.signum(), f64::INFINITY),
                }
            };
            order.sort_by(|&a, &b| course(&self.layout.bodies[a]).0.total_cmp(&course(&self.layout.bodies[b]).0));
            let mut farthest = 0.0_f64;
            for &index in &order {
                let (_, sign, most) = course(&self.layout.bodies[index]);
                farthest = farthest.max(self.slide(index, axis * sign, most));
            }
            self.worker.work += order.len() as u64 / SLIDES_PER_MOVE;
            if farthest <= least || self.worker.is_spent() {
                return;
            }
        }
    }

    /// Returns how far the item went.
    fn slide(&mut self, index: usize, direction: Point, most: f64) -> f64 {
        let (start, layout) = (self.layout.bodies[index].at, &mut self.layout);
        let most = if self.is_guarded { most.min(range_by_rows(layout, &[index], direction).1) } else { most };
        let free = free_way(layout, index, direction, most, |_| true);
        for distance in (0..8).map(|halvings| free / f64::from(1 << halvings)).filter(|&distance| distance > 0.0) {
            layout.shift(index, start + direction * distance);
            if !self.is_guarded || layout.violations() == 0.0 {
                return distance;
            }
            layout.shift(index, start);
        }
        0.0
    }

    /// Slides as few items as it can along `axis` until the rows hold. Returns how many.
    fn restore_rows(&mut self, axis: Point) -> usize {
        let mobile = self.layout.mobile_in(0);
        for count in 0..2 * mobile.len() {
            let layout = &self.layout;
            let help = |&index: &usize| {
                let (least, most) = range_by_rows(layout, &[index], axis);
                let wanted = 0.0_f64.max(least).min(most);
                let direction = axis * wanted.signum();
                let is_wanted = wanted.abs() * layout.bodies[index].weight
                    > layout.containers[0].residue() * layout.containers[0].weight();
                let distance = if is_wanted { free_way(layout, index, direction, wanted.abs(), |_| true) } else { 0.0 };
                (distance * layout.bodies[index].weight, index, direction * distance)
            };
            let best = mobile.iter().map(help).max_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, index, way)) = best.filter(|best| best.0 > 0.0 && !self.worker.is_spent()) else {
                return count;
            };
            self.layout.shift(index, self.layout.bodies[index].at + way);
            self.worker.work += mobile.len() as u64 / SLIDES_PER_MOVE;
        }
        mobile.len()
    }
}
