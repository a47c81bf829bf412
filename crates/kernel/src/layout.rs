//! One bin while it is being loaded.

use std::cmp::Reverse;

use evenkeel_geometry::Point;
use evenkeel_model::{Load, Mass, Placement};
use evenkeel_raster::{Cell, Grid, Run};

use crate::balance::{Block, legal_load, violation};
use crate::container::Container;
use crate::layer::{Layer, PlacedItem, Viewpoint};
use crate::manifest::Manifest;
use crate::tuning::MOST_ITEMS_FOR_TWINS;

#[derive(Clone)]
pub(crate) struct Layout<'a> {
    pub(crate) container: &'a Container<'a>,
    /// Behind doors, those that are not fixed are in an order in which they can be loaded.
    placed: Vec<PlacedItem>,
    cargo: Mass,
    manifest: Manifest,
    quadrant_weights: [f64; 4],
    /// The last legs of the fixed items behind doors.
    fixed_legs: Vec<usize>,
    /// Drawn from the items when they are first needed.
    layers: Vec<Layer>,
}

impl<'a> Layout<'a> {
    pub(crate) fn new(container: &'a Container<'a>) -> Self {
        let (placed, cargo, manifest, quadrant_weights, fixed_legs, layers) = Default::default();
        Self { container, placed, cargo, manifest, quadrant_weights, fixed_legs, layers }
    }

    pub(crate) fn holding(container: &'a Container<'a>, items: impl IntoIterator<Item = PlacedItem>) -> Self {
        let mut layout = Self::new(container);
        items.into_iter().for_each(|placed| layout.add(placed));
        layout
    }

    pub(crate) fn placed(&self) -> &[PlacedItem] {
        &self.placed
    }

    pub(crate) fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// The mass of the cargo and the tare.
    pub(crate) fn gross(&self) -> Mass {
        self.cargo + self.container.tare()
    }

    pub(crate) fn quadrant_weights(&self) -> [f64; 4] {
        self.quadrant_weights
    }

    pub(crate) fn admits(&self, item: usize) -> bool {
        self.manifest.admits(self.container, item)
    }

    /// Whether the item may go in after all that is aboard, with nothing taken out first.
    pub(crate) fn is_next_in_turn(&self, item: usize) -> bool {
        let Container { job, limits, .. } = self.container;
        let last = || self.placed.iter().rfind(|placed| job.items[placed.item()].fixed.is_none());
        !self.container.has_doors() || last().is_none_or(|last| limits.leg_of(last.item()) >= limits.leg_of(item))
    }

    /// For each door, the cells that the item must keep out of to come in by it. Without doors, there is one grid.
    pub(crate) fn grids(&mut self, item: usize) -> &[Grid] {
        let (container, limits) = (self.container, self.container.limits);
        // A fixed item needs no way in, so it is loaded after the others of its stop.
        let fixed_from = self.fixed_legs.iter().copied().filter(|&leg| leg > limits.leg_of(item)).min();
        let viewpoint = Viewpoint { group: limits.group_of(item), fixed_from };
        let index = self.layers.iter().position(|layer| layer.viewpoint == viewpoint).unwrap_or_else(|| {
            self.layers.push(Layer::new(container, viewpoint, &self.placed));
            self.layers.len() - 1
        });
        &self.layers[index].grids
    }

    pub(crate) fn grid_bytes(&self) -> usize {
        self.layers.iter().flat_map(|layer| &layer.grids).map(Grid::bytes).sum()
    }

    /// Frees the grids' memory until they are needed again.
    pub(crate) fn drop_grids(&mut self) {
        self.layers.clear();
    }

    pub(crate) fn add(&mut self, placed: PlacedItem) {
        let (container, mass) = (self.container, placed.mass(self.container));
        let (runs, offset) = placed.cells(container);
        self.spread(mass.weight, &runs, offset);
        self.layers.iter_mut().for_each(|layer| layer.block(container, &placed));
        if container.has_doors() && container.job.items[placed.item()].fixed.is_some() {
            self.fixed_legs.push(container.limits.leg_of(placed.item()));
        }
        self.manifest.add(container, placed.item());
        self.cargo = self.cargo + mass;
        self.placed.push(placed);
    }

    /// The same load, with only the items that `keep` likes. It is given each one's index too.
    pub(crate) fn keeping(&self, keep: impl Fn(usize, &PlacedItem) -> bool) -> Self {
        let kept = self.placed.iter().enumerate().filter(|&(index, placed)| keep(index, placed));
        Self::holding(self.container, kept.map(|(_, placed)| placed.clone()))
    }

    /// Shares a weight evenly among cells, and adds each share to its quadrant.
    fn spread(&mut self, weight: f64, runs: &[Run], offset: Cell) {
        let split_column = (self.container.columns / 2).saturating_sub(offset.column);
        let split_row = (self.container.rows / 2).saturating_sub(offset.row);
        let count = |runs: &[Run]| {
            runs.iter().fold((0, 0), |(below, above), run| {
                let split = split_row.max(run.start).min(run.end);
                (below + (split - run.start), above + (run.end - split))
            })
        };
        let (left, right) = runs.split_at(runs.partition_point(|run| run.column < split_column));
        let (left, right) = (count(left), count(right));
        let cells = [left.1, left.0, right.0, right.1];
        let share = weight / f64::from(cells.iter().sum::<u32>().max(1));
        self.quadrant_weights.iter_mut().zip(cells).for_each(|(sum, cells)| *sum += share * f64::from(cells));
    }

    /// In loading order.
    pub(crate) fn placements(&self) -> Vec<Placement> {
        let mut placements: Vec<Placement> = self.placed.iter().map(|placed| placed.placement).collect();
        put_in_loading_order(self.container, &mut placements);
        placements
    }

    /// The load, shifted as a whole if need be, if that is legal.
    pub(crate) fn legal_load(&self) -> Option<Load> {
        legal_load(self.container, self.placements(), self.container.fills_from_front())
    }

    pub(crate) fn block(&self) -> Block<'a> {
        Block::new(self.container, &self.placements())
    }

    /// The shift at which its balance is judged while it is illegal. A load that the rule has spread has none.
    pub(crate) fn likely_shift(&self) -> Point {
        if self.container.is_routed() { self.block().suiting_shift(Point::ZERO) } else { Point::ZERO }
    }

    /// How far its centres of gravity are from legal ones, as a length.
    pub(crate) fn violation(&self) -> f64 {
        if self.container.is_routed() {
            self.block().violation(self.likely_shift())
        } else {
            violation(self.container, self.gross())
        }
    }

    /// The slow twin of the running sums and the layers: whether drawing the bin afresh gives the same.
    pub(crate) fn is_as_if_drawn_afresh(&self) -> bool {
        if self.placed.len() > MOST_ITEMS_FOR_TWINS {
            return true;
        }
        let is_fresh = |layer: &Layer| Layer::new(self.container, layer.viewpoint, &self.placed).grids == layer.grids;
        let cargo: Mass = self.placed.iter().map(|placed| placed.mass(self.container)).sum();
        let spread = self.quadrant_weights.iter().sum::<f64>();
        self.layers.iter().all(is_fresh) && cargo == self.cargo && spread <= cargo.weight * (1.0 + 1e-9)
    }
}

/// Later stops first. Behind doors, a fixed item goes after the others of its stop, so that it is in no one's way.
pub(crate) fn put_in_loading_order(container: &Container, placements: &mut [Placement]) {
    let waits = |item: usize| container.has_doors() && container.job.items[item].fixed.is_some();
    placements.sort_by_key(|placed| (Reverse(container.limits.leg_of(placed.item)), waits(placed.item)));
}
