//! Sorts clean contours into outlines and their holes. A contour within a hole is an outline again.

use std::cell::OnceCell;

use evenkeel_geometry::{Bounds, Point, Polygon, Region, Segment};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};

use super::flatten::{Side, ring};
use super::links::TOUCHING;
use crate::drawing::curve::{Curve, bounds};
use crate::drawing::stroke::Stroke;
use crate::error::Result;
use crate::limits::{CONTOUR_NESTING, NEIGHBOURS};

/// How closely contours are compared, as a share of their size.
const PRECISION: f64 = 2e-4;
/// Curves that touch along more than this share of the smaller contour's size are not just tangent.
const LONGEST_TANGENCY: f64 = 0.1;
/// Contours with more pairs of corners than this are not compared corner by corner.
const MOST_PAIRS: usize = 10_000_000;

/// One item of a drawing.
pub(super) struct Part<'a> {
    pub outline: &'a Stroke,
    /// The outline and then the holes, each with the side on which there is no material.
    contours: Vec<(&'a Stroke, Side)>,
    pub area_over_perimeter: f64,
}

impl Part<'_> {
    pub(super) fn contours(&self) -> impl Iterator<Item = (&[Curve], Side)> + Clone {
        self.contours.iter().map(|(contour, outside)| (&contour.curves[..], *outside))
    }
}

/// A contour as a polygon that is near enough to tell what is inside what.
struct Rough {
    polygon: Polygon,
    is_anticlockwise: bool,
    line_ends: Vec<Point>,
    /// The whole, and the whole less a skin. Most contours have no neighbour, and need neither.
    regions: OnceCell<Box<[Region; 2]>>,
}

impl Rough {
    fn new(contour: &Stroke) -> Result<Self, String> {
        let corners = ring(&contour.curves, PRECISION * bounds(&contour.curves).diagonal(), Side::Neither)?;
        let start = contour.curves[0].start();
        let doubled_area: f64 =
            Segment::around(&corners).map(|edge| (edge.start - start).cross(edge.end - start)).sum();
        let polygon = Polygon::new(corners, Vec::new()).map_err(|error| format!("the contour from {start} {error}"))?;
        let line_ends = contour.curves.iter().filter(|curve| curve.is_line()).flat_map(Curve::points).collect();
        Ok(Self { polygon, is_anticlockwise: doubled_area > 0.0, line_ends, regions: OnceCell::new() })
    }

    fn regions(&self) -> &[Region; 2] {
        self.regions.get_or_init(|| {
            let skin = 2.0 * PRECISION * self.polygon.bounds().diagonal();
            Box::new([Region::of_polygon(&self.polygon), Region::core(&self.polygon.clone().into(), skin)])
        })
    }

    fn encloses(&self, other: &Self) -> bool {
        self.regions()[0].encloses(&other.regions()[1])
    }

    /// Where the two contours cross, if they do more than touch.
    fn overlap(&self, other: &Self) -> Option<Point> {
        self.regions()[1].is_within(0.0, &other.regions()[1]).then(|| {
            let crosses = |edge: Segment| other.polygon.edges().find_map(|crossed| edge.meeting(crossed));
            let near = self.polygon.edges().filter(|edge| edge.bounds().meets(other.polygon.bounds()));
            near.take(1000).find_map(crosses).unwrap_or(other.polygon.outline()[0])
        })
    }

    /// Where the two contours lie side by side, if they touch in more than a point.
    fn seam(&self, smaller: &Self) -> Option<Point> {
        let size = smaller.polygon.bounds().diagonal();
        let reach = TOUCHING * size;
        if !self.regions()[0].is_within(reach, &smaller.regions()[0]) {
            return None;
        }
        if self.polygon.outline().len() * smaller.polygon.outline().len() > MOST_PAIRS {
            return Some(smaller.polygon.outline()[0]);
        }
        let contact = |points: fn(&Self) -> &[Point]| {
            let touching = [(self, smaller), (smaller, self)].into_iter().flat_map(|(one, other)| {
                points(one).iter().copied().filter(|&at| other.polygon.nearest(at).distance(at) <= reach)
            });
            Some(Bounds::around(touching)).filter(|bounds| bounds.min.is_finite())
        };
        let straight = contact(|rough| &rough.line_ends).filter(|bounds| bounds.diagonal() > 10.0 * reach);
        let curved = || contact(|rough| rough.polygon.outline()).filter(|at| at.diagonal() > LONGEST_TANGENCY * size);
        straight.or_else(curved).map(Bounds::centre)
    }
}

/// The items, in the order of the contours, and the number of contours that lie on another.
pub(super) fn parts<'a>(contours: &[&'a Stroke], is_silhouette: bool) -> Result<(Vec<Part<'a>>, usize)> {
    let refuse = |index: usize, cause: String| contours[index].origin.place.error(cause);
    let rough = |index: usize| Rough::new(contours[index]).map_err(|cause| refuse(index, cause));
    let rough: Vec<Rough> = (0..contours.len()).map(rough).collect::<Result<_>>()?;
    let by_area = |a: &usize, b: &usize| rough[*a].polygon.area().total_cmp(&rough[*b].polygon.area());
    let mut largest_first: Vec<usize> = (0..contours.len()).collect();
    largest_first.sort_by(|a, b| by_area(b, a));

    let mut larger = RTree::<GeomWithData<Rectangle<[f64; 2]>, usize>>::new();
    // A doubled contour has no depth.
    let mut depths: Vec<Option<usize>> = vec![None; contours.len()];
    let mut holes: Vec<Vec<usize>> = vec![Vec::new(); contours.len()];
    let mut pairs = 0;
    for index in largest_first {
        let (this, extent) = (&rough[index], rough[index].polygon.bounds());
        let extent = extent.grown(TOUCHING * extent.diagonal());
        let rectangle = Rectangle::from_corners(extent.min.into(), extent.max.into());
        let mut near: Vec<usize> =
            larger.locate_in_envelope_intersecting(rectangle.envelope()).map(|at| at.data).collect();
        pairs += near.len();
        NEIGHBOURS.check(pairs).map_err(|cause| refuse(index, cause))?;
        near.sort_by(by_area);
        let mut parent = None;
        for other in near {
            if rough[other].encloses(this) {
                parent = Some(other);
                break;
            }
            if let Some(at) = rough[other].overlap(this) {
                return Err(refuse(index, format!("two contours cross at {at}")));
            }
            if let Some(at) = rough[other].seam(this) {
                return Err(refuse(index, format!("two contours lie side by side at {at}")));
            }
        }
        if parent.is_some_and(|parent| this.encloses(&rough[parent])) {
            continue;
        }
        let depth = parent.and_then(|parent| depths[parent]).map_or(0, |depth| depth + 1);
        CONTOUR_NESTING.check(depth).map_err(|cause| refuse(index, cause))?;
        depths[index] = Some(depth);
        if let Some(parent) = parent.filter(|_| depth % 2 == 1 && !is_silhouette) {
            holes[parent].push(index);
        }
        larger.insert(GeomWithData::new(rectangle, index));
    }
    let doubled = depths.iter().filter(|depth| depth.is_none()).count();

    let part = |outline: usize| {
        let mut members = holes[outline].clone();
        members.sort_unstable();
        let area = rough[outline].polygon.area() - members.iter().map(|&hole| rough[hole].polygon.area()).sum::<f64>();
        members.insert(0, outline);
        let perimeter: f64 = members.iter().map(|&member| rough[member].polygon.perimeter()).sum();
        let outside = |member: usize| match rough[member].is_anticlockwise == (member == outline) {
            true => (contours[member], Side::Right),
            false => (contours[member], Side::Left),
        };
        let contours_of_part = members.into_iter().map(outside).collect();
        Part { outline: contours[outline], contours: contours_of_part, area_over_perimeter: area / perimeter }
    };
    let is_outline = |depth: usize| depth == 0 || (depth.is_multiple_of(2) && !is_silhouette);
    Ok(((0..contours.len()).filter(|&index| depths[index].is_some_and(is_outline)).map(part).collect(), doubled))
}
