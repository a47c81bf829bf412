//! A bin's cargo in reading order, with the numbers that the drawings and the CSV file share.

use std::collections::HashMap;

use evenkeel_geometry::{Bounds, Point, Shape};
use evenkeel_model::{Door, Item, JobSpec, Load, Overlay, Placement};

/// What the numbers on the cargo count.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Numbering {
    /// They rise along the bin and copies of an item share one, as in a parts list.
    Parts,
    /// The loading order.
    Steps,
}

impl Numbering {
    /// Steps wherever the order of loading matters, or is asked for.
    pub(crate) fn of_drawings(job: &JobSpec) -> Self {
        let order_matters = job.items.iter().any(|item| item.stop.is_some() || item.stack.is_some())
            || job.bins.iter().any(|bin| !bin.doors.contains(&Door::Top));
        if order_matters || job.output.overlays.contains(&Overlay::Order) { Self::Steps } else { Self::Parts }
    }
}

/// One placement, ready to be shown.
pub(crate) struct Piece<'job> {
    /// Its index in the load.
    pub index: usize,
    /// What the drawing calls it.
    pub number: usize,
    pub item: &'job Item,
    pub placement: Placement,
    pub shape: Shape,
    pub bounds: Bounds,
    /// The index of the item at the bottom of its stack.
    pub bottom: usize,
    /// 1 is on the floor.
    pub tier: usize,
    pub tiers: usize,
    /// The heights of its underside and its top.
    pub base: f64,
    pub top: f64,
    pub door: Option<Door>,
}

impl Piece<'_> {
    /// Its centre of gravity in the bin, if that is so far off its middle that it matters which way round it stands.
    pub(crate) fn heavy_point(&self) -> Option<Point> {
        let is_off_centre = self.item.cg.distance(self.item.shape.centroid()) > 0.03 * self.bounds.diagonal();
        is_off_centre.then(|| self.placement.transform().apply(self.item.cg))
    }
}

/// Sorted by number.
pub(crate) fn listing<'job>(job: &'job JobSpec, load: &Load, numbering: Numbering) -> Vec<Piece<'job>> {
    let piece = |(index, &placement): (usize, &Placement)| {
        let (item, shape) = (&job.items[placement.item], placement.shape(job));
        let (bounds, top, door) = (shape.bounds(), item.height.unwrap_or(0.0), Some(Door::Top));
        let (number, bottom) = (index + 1, index);
        Piece { index, number, item, placement, shape, bounds, bottom, tier: 1, tiers: 1, base: 0.0, top, door }
    };
    let mut pieces: Vec<Piece> = load.placements.iter().enumerate().map(piece).collect();
    // Finding stacks and ways costs much on a large load, and with a crane and no stacks there are none to find.
    if job.bins[load.bin].doors != [Door::Top] || pieces.iter().any(|piece| piece.item.stack.is_some()) {
        for (piece, step) in pieces.iter_mut().zip(load.steps(job)) {
            (piece.bottom, piece.tier, piece.tiers) = (step.stack, step.tier, step.tiers);
            (piece.base, piece.top, piece.door) = (step.base, step.top, step.door);
        }
    }
    if numbering == Numbering::Steps {
        return pieces;
    }
    // Rounded, so that items in one row across the bin are numbered by y and not by noise in x.
    let step = load.floor(job).bounds().diagonal() * 1e-4;
    let along = |piece: &Piece| (piece.bounds.centre().x / step).round() + 0.0;
    pieces.sort_by(|a, b| along(a).total_cmp(&along(b)).then(a.bounds.min.y.total_cmp(&b.bounds.min.y)));
    let mut numbers = HashMap::new();
    for piece in &mut pieces {
        let next = numbers.len() + 1;
        piece.number = *numbers.entry(piece.placement.item).or_insert(next);
    }
    pieces.sort_by_key(|piece| piece.number);
    pieces
}
