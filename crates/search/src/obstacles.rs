//! A bin type as a rectangle with obstacles in it.

use std::sync::Arc;

use evenkeel_geometry::{Bounds, Point, Polygon, Segment, Shape};
use evenkeel_model::{BinType, Floor};

use crate::shape::{Pose, Spacing, Template, convex_cover};

pub(crate) struct Obstacles {
    /// Keep-out zones, holes and what the outline cuts from the rectangle, each with its position.
    pub parts: Vec<(Arc<Pose>, Point)>,
    /// A box inside the envelope, in the job's unit.
    pub envelope_core: Option<Bounds>,
}

impl Obstacles {
    /// `index` tells these poses from all others.
    pub(crate) fn new(bin: &BinType, unit: f64, index: usize) -> Self {
        let walls = match &bin.floor {
            Floor::Closed(floor) if !floor.is_rectangle() => walls(floor, bin.margin),
            _ => Vec::new(),
        };
        let zones = bin.keep_out.iter().map(|zone| (zone.clone(), 0.0));
        let parts = walls.into_iter().map(|wall| (wall, bin.margin / unit)).chain(zones);
        let obstacle = |(place, (part, gap)): (usize, (Polygon, f64))| {
            let shape = Shape::from(part);
            // An obstacle's own size says nothing of how much the corners of its margin matter.
            let template = Template::new(&shape, unit, Spacing::Obstacle(gap), gap * shape.area().sqrt() / unit, false);
            (Arc::new(template.pose(0.0, (index as u64) << 32 | place as u64, None)), shape.centroid() / unit)
        };
        let target = bin.target_on(&bin.floor_at(None));
        Self {
            parts: parts.enumerate().map(obstacle).collect(),
            envelope_core: bin.envelope.as_ref().and_then(|envelope| core(envelope, target)),
        }
    }
}

/// The floor's holes, and convex parts of its surroundings that reach into its bounding box.
fn walls(floor: &Polygon, margin: f64) -> Vec<Polygon> {
    let frame = floor.bounds().grown(floor.bounds().size().x.min(floor.bounds().size().y) / 8.0);
    let surroundings = Polygon::new(frame.corners().to_vec(), vec![floor.outline().to_vec()]);
    let room = floor.bounds().grown(-margin - 1e-9 * frame.diagonal());
    let parts = surroundings.iter().flat_map(convex_cover).chain(floor.holes().iter().cloned());
    parts
        .filter_map(|ring| Polygon::new(ring, Vec::new()).ok())
        .filter(|part| part.bounds().grown(margin).meets(room))
        .collect()
}

/// A large box in `envelope`, grown side by side from `target`, or failing that from the centroid.
fn core(envelope: &Polygon, target: Point) -> Option<Bounds> {
    let fits = |candidate: Bounds| {
        let corners = candidate.corners();
        let crosses = |edge: Segment| Segment::around(&corners).any(|side| side.meeting(edge).is_some());
        envelope.contains(candidate.centre())
            && !envelope.edges().any(|edge| {
                candidate.meets(edge.bounds()) && (candidate.meets(Bounds::around([edge.start])) || crosses(edge))
            })
    };
    let seeds =
        [target, envelope.centroid()].map(|seed| Bounds::around([seed]).grown(1e-6 * envelope.bounds().diagonal()));
    let mut core = seeds.into_iter().find(|seed| fits(*seed))?;
    let mut step = envelope.bounds().size() / 32.0;
    for _ in 0..48 {
        let before = core;
        for outward in [Point::new(step.x, 0.0), Point::new(0.0, step.y)].into_iter().flat_map(|way| [way, -way]) {
            core = Some(core.union(core.shifted(outward))).filter(|wider| fits(*wider)).unwrap_or(core);
        }
        if core == before {
            step = step / 2.0;
        }
    }
    Some(core)
}
