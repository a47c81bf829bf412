//! From strokes to footprints: all the floor that they enclose or paint, less the holes of clean contours.

use std::collections::BTreeMap;

use evenkeel_geometry::{Point, Polygon};

use super::cluster::clusters;
use super::gap::{self, Gap};
use super::solid::solid;
use super::tangle::{Figure, Tangle};
use super::{flatten, nest, paint};
use crate::drawing::overlay::{Patch, Ring, area};
use crate::drawing::stroke::Stroke;
use crate::error::Result;
use crate::hull::convex_hull;
use crate::limits::OUTLINE_VERTICES;

/// If curves may have added more than this share to an area, they are followed again, so many times more closely.
const MOST_EXCESS: f64 = 0.003;
const FINER: f64 = 16.0;

pub(crate) struct Footprint<'a> {
    /// In the drawing's coordinates, with the material on the left.
    pub rings: Patch,
    /// In the job's.
    pub polygon: Polygon,
    /// The stroke that gives it its name and its place in the order.
    pub stroke: &'a Stroke,
}

/// The footprints, and what the user should know of them.
#[derive(Default)]
pub(crate) struct Traced<'a> {
    pub footprints: Vec<Footprint<'a>>,
    pub gaps: Vec<Gap>,
    /// The strokes that enclose nothing and are within nothing.
    pub strays: Vec<&'a Stroke>,
    pub widest_gap_closed: Option<(f64, Point)>,
    pub doubled: usize,
    /// The footprints that are not clean contours, and those that could only be made as convex hulls.
    pub united: usize,
    pub hulls: usize,
    excess: f64,
}

impl<'a> Traced<'a> {
    fn add(&mut self, other: Self) {
        self.footprints.extend(other.footprints);
        self.gaps.extend(other.gaps);
        self.strays.extend(other.strays);
        let widths = self.widest_gap_closed.into_iter().chain(other.widest_gap_closed);
        self.widest_gap_closed = widths.max_by(|a, b| a.0.total_cmp(&b.0));
        self.doubled += other.doubled;
        self.united += other.united;
        self.hulls += other.hulls;
    }

    fn patches(&self) -> Vec<Patch> {
        self.footprints.iter().map(|footprint| footprint.rings.clone()).collect()
    }

    /// The area within each outline.
    pub(crate) fn areas(&self) -> impl Iterator<Item = f64> {
        self.footprints.iter().map(|footprint| area(&footprint.rings[0]))
    }
}

pub(crate) struct Tracer<'a> {
    pub is_silhouette: bool,
    /// From the drawing's coordinates to the job's.
    pub convert: &'a dyn Fn(Point) -> Point,
}

impl Tracer<'_> {
    /// The footprints, in the drawing's order.
    pub(crate) fn trace<'a>(&self, strokes: &[&'a Stroke]) -> Result<Traced<'a>> {
        let mut traced = Traced::default();
        for cluster in clusters(strokes) {
            traced.add(match self.clean(&cluster) {
                Some(clean) => clean,
                None => match self.tangled(&cluster, 1.0)? {
                    coarse if coarse.excess > MOST_EXCESS => self.tangled(&cluster, FINER).unwrap_or(coarse),
                    fine => fine,
                },
            });
        }
        traced.footprints.sort_by_key(|footprint| footprint.stroke.rank);
        Ok(traced)
    }

    /// Closed contours as outlines and holes, or why they are not that. A floor lies within its curves.
    pub(crate) fn nested<'a>(&self, contours: &[&'a Stroke], is_floor: bool) -> Result<Traced<'a>> {
        let (parts, doubled) = nest::parts(contours, self.is_silhouette && !is_floor)?;
        let footprint = |part: nest::Part<'a>| {
            let flattened = flatten::polygon(part.contours(), part.area_over_perimeter, is_floor, self.convert);
            let (rings, polygon) = flattened.map_err(|cause| part.outline.origin.place.error(cause))?;
            Ok(Footprint { rings, polygon, stroke: part.outline })
        };
        Ok(Traced {
            footprints: parts.into_iter().map(footprint).collect::<Result<_>>()?,
            doubled,
            ..Traced::default()
        })
    }

    /// The footprints of strokes that are clean contours, with no paint outside their material.
    fn clean<'a>(&self, strokes: &[&'a Stroke]) -> Option<Traced<'a>> {
        // Among solid lines, a dashed contour is something hidden or imagined, and no edge of an opening.
        let dashed = strokes.iter().filter(|stroke| stroke.origin.is_dashed).count();
        let has_holes = |traced: &Traced<'_>| traced.footprints.iter().any(|footprint| footprint.rings.len() > 1);
        self.contours(strokes).filter(|traced| !((1..strokes.len()).contains(&dashed) && has_holes(traced)))
    }

    fn contours<'a>(&self, strokes: &[&'a Stroke]) -> Option<Traced<'a>> {
        if !strokes.iter().all(|stroke| stroke.is_closed) {
            return None;
        }
        let lines = lines(strokes);
        if lines.len() == strokes.len() || strokes.len() == 1 {
            return self.nested(strokes, false).ok();
        }
        let covering = |contours: &[&'a Stroke]| {
            self.nested(contours, false).ok().filter(|traced| paint::is_covered(strokes, &traced.patches().concat()))
        };
        (!lines.is_empty()).then(|| covering(&lines)).flatten().or_else(|| covering(strokes))
    }

    fn tangled<'a>(&self, cluster: &[&'a Stroke], fineness: f64) -> Result<Traced<'a>> {
        let tangle = Tangle::new(cluster, fineness)?;
        let (figures, strays) = tangle.figures();
        let lattice = tangle.lattice;
        let mut traced = Traced {
            gaps: gap::worst(&tangle).into_iter().collect(),
            strays: strays.into_iter().map(|stray| cluster[stray]).collect(),
            widest_gap_closed: tangle.links.widest.map(|(width, at)| (lattice.length(width), lattice.restore(at))),
            ..Traced::default()
        };
        for figure in figures {
            let strokes: Vec<&Stroke> = figure.strokes.iter().map(|&stroke| cluster[stroke]).collect();
            let enclosed = figure.rings.iter().map(|&ring| area(&tangle.silhouettes.rings[ring])).sum();
            let clean = (strokes.len() < cluster.len()).then(|| self.clean(&strokes)).flatten();
            match clean.or_else(|| self.copies(&strokes, lattice.length(lattice.length(enclosed)))) {
                Some(apart) => traced.add(apart),
                None => self.add_solid(&tangle, &figure, cluster, &mut traced)?,
            }
        }
        Ok(traced)
    }

    /// The footprints of copies of one block that only touch, and together enclose the area `enclosed`.
    fn copies<'a>(&self, strokes: &[&'a Stroke], enclosed: f64) -> Option<Traced<'a>> {
        let block = &strokes[0].origin.copy.as_ref()?.of;
        let mut by_copy: BTreeMap<usize, Vec<&Stroke>> = BTreeMap::new();
        for &stroke in strokes {
            let copy = stroke.origin.copy.as_ref().filter(|copy| copy.of == *block)?;
            by_copy.entry(copy.number).or_default().push(stroke);
        }
        let mut traced = Traced::default();
        for copy in Some(by_copy).filter(|copies| copies.len() > 1)?.into_values() {
            traced.add(self.trace(&copy).ok().filter(|one| one.footprints.len() == 1)?);
        }
        // Round copies enclose some floor between them.
        (0.7..1.005).contains(&(traced.areas().sum::<f64>() / enclosed)).then_some(traced)
    }

    fn add_solid<'a>(
        &self,
        tangle: &Tangle<'_>,
        figure: &Figure,
        cluster: &[&'a Stroke],
        traced: &mut Traced<'a>,
    ) -> Result<()> {
        let strokes: Vec<&Stroke> = figure.strokes.iter().map(|&stroke| cluster[stroke]).collect();
        let lines = lines(&strokes);
        let may_have_holes = !self.is_silhouette && lines.len() < strokes.len();
        let contours = may_have_holes.then(|| self.clean(&lines)).flatten().map(|clean| clean.patches());
        let solid = solid(tangle, figure, contours.as_deref());
        traced.excess = traced.excess.max(solid.excess);
        for (mut rings, stroke) in solid.patches {
            let refuse = |cause: String| cluster[stroke].origin.place.error(cause);
            OUTLINE_VERTICES.check(rings.iter().map(Vec::len).sum()).map_err(refuse)?;
            let polygon = flatten::converted(&rings, self.convert).or_else(|_| {
                let hull: Ring = convex_hull(rings[0].iter().copied());
                (rings, traced.hulls) = (vec![hull], traced.hulls + 1);
                flatten::converted(&rings, self.convert)
            });
            let polygon = polygon.map_err(|error| refuse(format!("the outline {error}")))?;
            traced.footprints.push(Footprint { rings, polygon, stroke: cluster[stroke] });
            traced.united += 1;
        }
        Ok(())
    }
}

fn lines<'a>(strokes: &[&'a Stroke]) -> Vec<&'a Stroke> {
    strokes.iter().copied().filter(|stroke| stroke.paint().is_none()).collect()
}
