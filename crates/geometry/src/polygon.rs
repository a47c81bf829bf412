use geo::ConvexHull;

use crate::bounds::Bounds;
use crate::point::Point;
use crate::segment::Segment;
use crate::transform::Transform;
use crate::validity::{PolygonError, valid_rings};

/// A valid polygon: an anticlockwise outline with area, and clockwise holes strictly inside it.
/// No ring repeats a point, not even its first.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    rings: Vec<Vec<Point>>,
    area: f64,
    centroid: Point,
    bounds: Bounds,
}

impl Polygon {
    /// Takes rings of either winding, closed or not, and drops repeated and straight-through points.
    pub fn new(outline: Vec<Point>, holes: Vec<Vec<Point>>) -> Result<Self, PolygonError> {
        let polygon = Self::measure(valid_rings(std::iter::once(outline).chain(holes).collect())?);
        if polygon.area > 0.0 && polygon.centroid.is_finite() { Ok(polygon) } else { Err(PolygonError::NoArea) }
    }

    /// The rectangle from (0, 0) to (`length`, `width`), which must both be positive.
    pub fn rectangle(length: f64, width: f64) -> Self {
        Self::measure(vec![Bounds { min: Point::ZERO, max: Point::new(length, width) }.corners().to_vec()])
    }

    /// `rings` must be valid already.
    pub(crate) fn measure(rings: Vec<Vec<Point>>) -> Self {
        // Sums are taken from a vertex, so that an outline far from its origin keeps its digits.
        let base = rings[0][0];
        let (mut doubled_area, mut moment) = (0.0, Point::ZERO);
        for edge in rings.iter().flat_map(|ring| Segment::around(ring)) {
            let (start, end) = (edge.start - base, edge.end - base);
            doubled_area += start.cross(end);
            moment += (start + end) * start.cross(end);
        }
        let bounds = Bounds::around(rings[0].iter().copied());
        Self { area: doubled_area / 2.0, centroid: base + moment / (3.0 * doubled_area), bounds, rings }
    }

    /// The outer ring.
    pub fn outline(&self) -> &[Point] {
        &self.rings[0]
    }

    /// The inner rings.
    pub fn holes(&self) -> &[Vec<Point>] {
        &self.rings[1..]
    }

    /// The outline, then the holes. The material is to the left of every edge.
    pub fn rings(&self) -> &[Vec<Point>] {
        &self.rings
    }

    /// The edges of all rings.
    pub fn edges(&self) -> impl Iterator<Item = Segment> + '_ {
        self.rings.iter().flat_map(|ring| Segment::around(ring))
    }

    /// The area, less the holes.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// The centre of the area.
    pub fn centroid(&self) -> Point {
        self.centroid
    }

    /// The least box around it.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The length of all rings.
    pub fn perimeter(&self) -> f64 {
        self.edges().map(|edge| edge.direction().length()).sum()
    }

    /// Whether it is its own bounding box.
    pub fn is_rectangle(&self) -> bool {
        let corners = self.bounds.corners();
        self.holes().is_empty() && self.outline().len() == 4 && self.outline().iter().all(|at| corners.contains(at))
    }

    /// Whether it has neither a hole nor a dent.
    pub fn is_convex(&self) -> bool {
        let next = Segment::around(self.outline()).skip(1).chain(Segment::around(self.outline()).take(1));
        self.holes().is_empty() && self.edges().zip(next).all(|(a, b)| a.direction().cross(b.direction()) >= 0.0)
    }

    /// Whether `point` is in the material. A point on the boundary may count either way.
    pub fn contains(&self, point: Point) -> bool {
        self.edges().filter(|edge| edge.crosses_ray_from(point)).count() % 2 == 1
    }

    /// `point` if it is in the material, or else the nearest point that is.
    pub fn nearest(&self, point: Point) -> Point {
        if self.contains(point) {
            return point;
        }
        let on_edges = self.edges().map(|edge| edge.nearest(point));
        on_edges.min_by(|a, b| a.distance(point).total_cmp(&b.distance(point))).unwrap_or(point)
    }

    /// Turned and moved.
    pub fn transformed(&self, transform: &Transform) -> Self {
        Self::measure(self.rings.iter().map(|ring| ring.iter().map(|&at| transform.apply(at)).collect()).collect())
    }

    /// The least convex polygon around it.
    pub fn convex_hull(&self) -> Self {
        let outline: geo::LineString = self.outline().iter().map(|point| point.to_geo()).collect();
        let hull = outline.convex_hull();
        Self::measure(vec![hull.exterior().coords().skip(1).map(|at| Point::new(at.x, at.y)).collect()])
    }
}
