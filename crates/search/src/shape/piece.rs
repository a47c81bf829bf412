//! A convex piece, and how deep two of them are in each other.
//!
//! Two convex pieces are apart exactly when a face of one has all of the other beyond it. So each face gives a depth
//! that is linear in the offset between them, and the least of those is the penetration depth.

use evenkeel_geometry::{Bounds, Point, Segment, Transform};
use fearless_simd::{f32x8, prelude::*};

use crate::tuning::moves::CIRCLE_FACES;

/// The offset of a block's unused lanes, which are then never the least depth.
const UNUSED: f32 = 1e30;
/// A face that leans by no more than this towards a way runs along it.
const SQUARE: f64 = 1e-9;

/// Whether a no-fit polygon that is drawn out along `way` still has a face with this normal.
#[inline]
fn is_kept(normal: Point, way: Option<Point>) -> bool {
    way.is_none_or(|way| normal.dot(way) <= SQUARE)
}

/// The half-plane `normal · point ≤ offset`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Face {
    pub normal: Point,
    pub offset: f64,
}

impl Face {
    /// How far `point` is inside.
    #[inline]
    pub(crate) fn depth(&self, point: Point) -> f64 {
        self.offset - self.normal.dot(point)
    }
}

/// Eight faces, laid out for vector code.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(crate) struct FaceBlock {
    pub x: [f32; 8],
    pub y: [f32; 8],
    pub offset: [f32; 8],
}

/// A convex polygon, or a circle: one corner with a radius.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub bounds: Bounds,
    corners: Vec<Point>,
    radius: f64,
    faces: Vec<Face>,
    single_corners: Vec<[f32; 2]>,
    blocks: Vec<FaceBlock>,
}

impl Piece {
    /// `bevels` more faces, evenly spaced, touch the corners. They round off the gap that is kept around the piece.
    pub(crate) fn new(corners: Vec<Point>, radius: f64, bevels: usize) -> Self {
        let bevels = if radius > 0.0 { CIRCLE_FACES } else { bevels };
        let of_edges =
            Segment::around(&corners).map(|edge| edge.direction().right_normal()).filter(|at| at.is_finite());
        let even =
            (0..bevels).map(|step| Transform::rotation((360 * step / bevels) as f64).apply(Point::new(1.0, 0.0)));
        let mut faces: Vec<Face> = Vec::new();
        for normal in of_edges.chain(even) {
            if !faces.iter().any(|face| face.normal.distance(normal) < 1e-12) {
                let reach = corners.iter().map(|at| normal.dot(*at)).fold(f64::NEG_INFINITY, f64::max);
                faces.push(Face { normal, offset: reach + radius });
            }
        }
        let block = |faces: &[Face]| {
            let mut block = FaceBlock { offset: [UNUSED; 8], ..FaceBlock::default() };
            for (lane, face) in faces.iter().enumerate() {
                (block.x[lane], block.y[lane]) = (face.normal.x as f32, face.normal.y as f32);
                block.offset[lane] = face.offset as f32;
            }
            block
        };
        Self {
            bounds: Bounds::around(corners.iter().copied()).grown(radius),
            single_corners: corners.iter().map(|at| [at.x as f32, at.y as f32]).collect(),
            blocks: faces.chunks(8).map(block).collect(),
            corners,
            radius,
            faces,
        }
    }

    /// Shows the faces of the no-fit polygon to `visit` for as long as it returns true, and returns whether it saw all.
    /// With `self` at `shift` from `fixed`, the depth is the least `offset - normal · shift`.
    ///
    /// With a `way`, the polygon is drawn out to infinity in that direction.
    #[inline]
    pub(crate) fn no_fit(
        &self,
        fixed: &Self,
        gap: f64,
        way: Option<Point>,
        mut visit: impl FnMut(Face) -> bool,
    ) -> bool {
        [(fixed, self, 1.0), (self, fixed, -1.0)].into_iter().all(|(owner, other, sign)| {
            owner.faces.iter().filter(|face| is_kept(face.normal * sign, way)).all(|face| {
                let heights = other.corners.iter().map(|at| face.normal.dot(*at));
                let nearest = heights.fold(f64::INFINITY, |least, height| if height < least { height } else { least });
                visit(Face { normal: face.normal * sign, offset: face.offset - nearest + other.radius + gap })
            })
        })
    }

    /// Whether the no-fit polygon has round corners, which its faces stand a little outside of.
    pub(crate) fn is_rounded(&self, fixed: &Self, gap: f64) -> bool {
        self.radius + fixed.radius + gap > 0.0
    }

    /// The tangent to the round corner of the no-fit polygon that is nearest to `shift`.
    pub(crate) fn tangent(&self, fixed: &Self, gap: f64, way: Option<Point>, shift: Point) -> Option<Face> {
        let lines = self.corners.iter().flat_map(|own| fixed.corners.iter().map(move |other| *own + shift - *other));
        let line = lines.min_by(|a, b| a.dot(*a).total_cmp(&b.dot(*b)))?;
        let normal = Some(line / line.length()).filter(|normal| normal.is_finite() && is_kept(*normal, way))?;
        let reach = |piece: &Self, normal: Point| {
            piece.corners.iter().map(|at| normal.dot(*at)).fold(f64::NEG_INFINITY, f64::max) + piece.radius
        };
        Some(Face { normal, offset: reach(fixed, normal) + reach(self, -normal) + gap })
    }

    /// The face or tangent of the no-fit polygon that has the least depth at `shift`. That depth is exact.
    pub(crate) fn nearest_face(&self, fixed: &Self, gap: f64, way: Option<Point>, shift: Point) -> Face {
        let tangent = self.is_rounded(fixed, gap).then(|| self.tangent(fixed, gap, way, shift)).flatten();
        let mut nearest = tangent.unwrap_or(Face { normal: Point::ZERO, offset: f64::INFINITY });
        self.no_fit(fixed, gap, way, |face| {
            if face.depth(shift) < nearest.depth(shift) {
                nearest = face;
            }
            true
        });
        nearest
    }

    /// [`Self::no_fit`] in single precision, written to `faces` with the depths at `shift` as their offsets.
    /// Returns the least depth, and may stop early once that is under `enough`.
    #[inline(always)]
    pub(crate) fn depths<S: Simd>(
        &self,
        simd: S,
        fixed: &Self,
        (shift, gap, way): ([f32; 2], f32, Option<Point>),
        enough: f32,
        faces: &mut Vec<FaceBlock>,
    ) -> f32 {
        faces.clear();
        let mut least = f32x8::splat(simd, UNUSED);
        for (owner, other, sign) in [(fixed, self, 1.0), (self, fixed, -1.0)] {
            for block in &owner.blocks {
                let (x, y) = (f32x8::load_array(simd, block.x), f32x8::load_array(simd, block.y));
                let mut nearest = f32x8::splat(simd, UNUSED);
                for corner in &other.single_corners {
                    nearest = nearest.min(x * corner[0] + y * corner[1]);
                }
                let (x, y) = (x * sign, y * sign);
                let offset = f32x8::load_array(simd, block.offset) + (gap + other.radius as f32);
                let mut depth = offset - (x * shift[0] + y * shift[1]) - nearest;
                if let Some(way) = way {
                    let is_dropped = (x * way.x as f32 + y * way.y as f32).simd_gt(SQUARE as f32);
                    depth = is_dropped.select(f32x8::splat(simd, UNUSED), depth);
                }
                faces.push(FaceBlock { x: x.to_array(), y: y.to_array(), offset: depth.to_array() });
                least = least.min(depth);
            }
            if least.simd_lt(enough).any_true() {
                return f32::NEG_INFINITY;
            }
        }
        least.reduce_min()
    }
}
