//! The floor and the pieces, as plain rings that have taken in the clearance and the margin.

use evenkeel_geometry::{Point, Polygon, Shape, Transform};
use evenkeel_model::{Floor, Load, Placement, TOLERANCE, fitting_angles};

use super::mitre::mitred;
use crate::stock::{Sort, Stock};
use crate::tuning::patterns::{FEW_SIZES, MOST_CORNERS, MOST_TILES};

/// One sort of the stock.
pub(super) struct Kind {
    /// Grown by half the gap.
    pub(super) polygon: Polygon,
    pub(super) angles: Vec<f64>,
    item: usize,
}

/// One copy of a kind, turned about its origin and then moved.
#[derive(Clone, Copy)]
pub(super) struct Tile {
    pub(super) kind: usize,
    pub(super) rotation: f64,
    pub(super) at: Point,
}

/// What fills one bin.
pub(super) type Tiling = Vec<Tile>;

pub(super) struct Pieces {
    /// Inside the margin, and then grown by half the gap.
    floor: Polygon,
    /// For each sort; one that cannot be a tile has no angles.
    kinds: Vec<Kind>,
    pub(super) are_pallets: bool,
    /// For pieces that fit only roughly, the share of the floor's diagonal by which they may miss.
    pub(super) roughness: Option<f64>,
}

impl Pieces {
    /// `None` unless the floor and some of the stock have plain outlines.
    pub(super) fn new(stock: &Stock, bin: usize) -> Option<Self> {
        Self::grown(stock, bin, stock.gap() / 2.0, stock.limits.job.bins[bin].margin)
    }

    /// [`Self::new`] for pieces that are twice `border` from each other, and `rim` from the walls.
    pub(super) fn grown(stock: &Stock, bin: usize, border: f64, rim: f64) -> Option<Self> {
        let job = stock.limits.job;
        let bin_type = &job.bins[bin];
        let Floor::Closed(floor) = &bin_type.floor else { return None };
        let grown = |polygon: &Polygon, by: f64| {
            (polygon.holes().is_empty() && polygon.outline().len() <= MOST_CORNERS).then(|| mitred(polygon, by))?
        };
        let floor = grown(floor, border - rim).filter(|_| bin_type.keep_out.is_empty())?;
        let kind = |sort: &Sort| {
            let item = sort.example();
            let mut angles = fitting_angles(&job.items[item], bin_type, 4);
            angles.retain(|&angle| stock.limits.admits_turned(bin, item, angle));
            match &job.items[item].shape {
                Shape::Polygon(polygon) => grown(polygon, border).map(|polygon| Kind { polygon, angles, item }),
                Shape::Circle { .. } => None,
            }
            .unwrap_or_else(|| Kind { polygon: floor.clone(), angles: Vec::new(), item })
        };
        let kinds: Vec<Kind> = stock.sorts.iter().map(kind).collect();
        let are_pallets =
            kinds.len() <= FEW_SIZES && kinds.iter().all(|kind| !kind.angles.is_empty() && kind.polygon.is_rectangle());
        Some(Self { floor, kinds, are_pallets, roughness: None })
    }

    /// How many floors so many of each kind cover.
    pub(super) fn floors(&self, quantities: &[usize]) -> f64 {
        let tiles = self.kinds.iter().zip(quantities).filter(|(kind, _)| !kind.angles.is_empty());
        tiles.map(|(kind, &quantity)| kind.polygon.area() * quantity as f64).sum::<f64>() / self.floor.area()
    }

    pub(super) fn pattern(&self, bin: usize, tiling: &Tiling) -> Load {
        let place = |tile: &Tile| Placement { item: self.kinds[tile.kind].item, at: tile.at, rotation: tile.rotation };
        Load { bin, length: None, placements: tiling.iter().map(place).collect() }
    }
}

/// So many of each kind, to be laid on floors.
pub(super) struct Puzzle<'a> {
    pub(super) floor: &'a Polygon,
    pub(super) kinds: &'a [Kind],
    pub(super) quantities: Vec<usize>,
    /// Points this near each other are one.
    pub(super) slack: f64,
    /// How many bins the pieces' area fills.
    pub(super) bins: usize,
    /// Whether some area is left after that.
    pub(super) has_remainder: bool,
    /// Whether the pieces fit only roughly, and some perhaps not at all.
    pub(super) is_rough: bool,
}

impl<'a> Puzzle<'a> {
    /// `None` unless a tiling is plausible.
    pub(super) fn new(pieces: &'a Pieces, mut quantities: Vec<usize>) -> Option<Self> {
        let Pieces { floor, kinds, are_pallets, roughness } = pieces;
        quantities.iter_mut().zip(kinds).filter(|(_, kind)| kind.angles.is_empty()).for_each(|(left, _)| *left = 0);
        let floors = pieces.floors(&quantities);
        let (bins, has_remainder) = ((floors + TOLERANCE) as usize, (floors - floors.round()).abs() > TOLERANCE);
        let slack = roughness.unwrap_or(TOLERANCE / 10.0) * floor.bounds().diagonal();
        let is_plausible =
            bins > 0 && (*are_pallets || !has_remainder) && quantities.iter().sum::<usize>() <= MOST_TILES;
        is_plausible.then_some(Self {
            floor,
            kinds,
            quantities,
            slack,
            bins,
            has_remainder,
            is_rough: roughness.is_some(),
        })
    }

    /// A kind's outline at one of its angles.
    pub(super) fn ring(&self, kind: usize, rotation: f64) -> Vec<Point> {
        let turn = Transform::rotation(rotation);
        self.kinds[kind].polygon.outline().iter().map(|&point| turn.apply(point)).collect()
    }
}
