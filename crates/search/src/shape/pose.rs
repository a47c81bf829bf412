//! A shape at one angle, about its centroid.

use std::sync::Arc;

use evenkeel_geometry::{Bounds, Point, Polygon, Shape, Transform};
use fearless_simd::{f32x8, prelude::*};

use super::decompose::decompose;
use super::piece::Piece;
use super::simplify::{FINE, ROUGH, simplify};
use crate::tuning::moves::HEFT_POWER;

/// What decides the gap between a shape and an item.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Spacing {
    /// Cargo in this separation group.
    Cargo(usize),
    /// Part of the bin, which items keep this far from.
    Obstacle(f64),
}

/// What all poses of a shape are made from, in the search's unit of length.
#[derive(Debug)]
pub(crate) struct Template {
    rings: Vec<Vec<Point>>,
    /// Fewer pieces for the maps, if there are to be so many maps that making them takes long.
    rough_rings: Vec<Vec<Point>>,
    /// The true outline's hull. The walls are measured from it, and not from the simplified pieces.
    hull: Vec<Point>,
    radius: f64,
    bevels: usize,
    size: f64,
    spacing: Spacing,
}

/// The bounding boxes of eight pieces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BoxBlock {
    low: [[f32; 8]; 2],
    high: [[f32; 8]; 2],
}

/// Aligned so that threads counting references to it do not share a cache line with its contents.
#[derive(Debug)]
#[repr(align(64))]
pub(crate) struct Pose {
    /// Names its penetration maps.
    pub id: u64,
    /// For a pose at an odd angle, the nearest one that has maps.
    pub stand_in: Option<Arc<Pose>>,
    pub pieces: Vec<Piece>,
    rough_pieces: Vec<Piece>,
    pub boxes: Vec<BoxBlock>,
    pub bounds: Bounds,
    /// The square root of its hull's area.
    pub size: f64,
    /// How much more an overlap with it costs than one with a typical item.
    pub heft: f32,
    pub spacing: Spacing,
}

impl Template {
    /// `widest_gap` is the most that anything must keep from the shape, in units of `unit`. Any above 0 gives each
    /// piece faces along the axes.
    pub(crate) fn new(shape: &Shape, unit: f64, spacing: Spacing, widest_gap: f64, has_many_maps: bool) -> Self {
        let mut rough_rings = Vec::new();
        let centred = |ring: &[Point]| ring.iter().map(|&at| (at - shape.centroid()) / unit).collect::<Vec<_>>();
        let (rings, hull, radius, area) = match shape {
            Shape::Circle { radius, .. } => (vec![vec![Point::ZERO]], vec![Point::ZERO], radius / unit, shape.area()),
            Shape::Polygon(polygon) => {
                let cover = |polygon: &Polygon| decompose(polygon).iter().map(|ring| centred(ring)).collect::<Vec<_>>();
                let (simple, hull) = (simplify(polygon, FINE), polygon.convex_hull());
                if has_many_maps && simple.edges().count() > 12 {
                    rough_rings = cover(&simplify(&simple, ROUGH));
                }
                (cover(&simple), centred(hull.outline()), 0.0, hull.area())
            }
        };
        let size = area.sqrt() / unit;
        let bevels = match widest_gap / size {
            0.0 => 0,
            ..0.15 => 4,
            ..0.5 => 8,
            _ => 16,
        };
        Self { rings, rough_rings, hull, radius, bevels, size, spacing }
    }

    pub(crate) fn pose(&self, degrees: f64, id: u64, stand_in: Option<Arc<Pose>>) -> Pose {
        let turn = Transform::rotation(degrees);
        let piece =
            |ring: &Vec<Point>| Piece::new(ring.iter().map(|&at| turn.apply(at)).collect(), self.radius, self.bevels);
        let pieces: Vec<Piece> = self.rings.iter().map(piece).collect();
        let heft = match self.spacing {
            Spacing::Cargo(_) => libm::pow(self.size, HEFT_POWER) as f32,
            Spacing::Obstacle(_) => 1.0,
        };
        Pose {
            id,
            rough_pieces: self.rough_rings.iter().filter(|_| stand_in.is_none()).map(piece).collect(),
            stand_in,
            boxes: pieces.chunks(8).map(BoxBlock::new).collect(),
            pieces,
            bounds: Bounds::around(self.hull.iter().map(|&at| turn.apply(at))).grown(self.radius),
            size: self.size,
            heft,
            spacing: self.spacing,
        }
    }
}

impl Pose {
    /// Which of its form's orientations it is, or is nearest to.
    pub(crate) fn orientation(&self) -> usize {
        self.id as u32 as usize
    }

    /// The pieces that its penetration maps are made from.
    pub(crate) fn mapped_pieces(&self) -> &[Piece] {
        if self.rough_pieces.is_empty() { &self.pieces } else { &self.rough_pieces }
    }

    /// The pose whose penetration maps serve for this one.
    pub(crate) fn mapped(&self) -> &Self {
        self.stand_in.as_deref().unwrap_or(self)
    }
}

impl BoxBlock {
    fn new(pieces: &[Piece]) -> Self {
        let mut block = Self { low: [[f32::MAX; 8]; 2], high: [[f32::MIN; 8]; 2] };
        for (lane, Piece { bounds, .. }) in pieces.iter().enumerate() {
            (block.low[0][lane], block.low[1][lane]) = (bounds.min.x as f32, bounds.min.y as f32);
            (block.high[0][lane], block.high[1][lane]) = (bounds.max.x as f32, bounds.max.y as f32);
        }
        block
    }

    /// One bit for each box that meets `other`.
    #[inline(always)]
    pub(crate) fn meeting<S: Simd>(&self, simd: S, other: Bounds) -> u64 {
        let x = f32x8::load_array(simd, self.low[0]).simd_le(other.max.x as f32)
            & f32x8::load_array(simd, self.high[0]).simd_ge(other.min.x as f32);
        let y = f32x8::load_array(simd, self.low[1]).simd_le(other.max.y as f32)
            & f32x8::load_array(simd, self.high[1]).simd_ge(other.min.y as f32);
        (x & y).to_bitmask()
    }
}
