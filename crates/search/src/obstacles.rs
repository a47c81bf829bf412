//! A bin type as a rectangle with obstacles in it.

use std::sync::Arc;

use evenkeel_geometry::{Point, Polygon, Shape};
use evenkeel_limits::BinLimits;
use evenkeel_model::{BinType, Floor};

use crate::shape::{Face, Pose, Spacing, Template, convex_cover, convex_parts};

pub(crate) struct Obstacles {
    /// Keep-out zones, holes and what the outline cuts from the rectangle, each with its position.
    pub parts: Vec<(Arc<Pose>, Point)>,
    /// The convex parts of the region that the centre of gravity must be in; none if it may be anywhere.
    pub cg_region: Vec<Vec<Face>>,
}

impl Obstacles {
    /// `index` tells these poses from all others.
    pub(crate) fn new(bin: &BinType, limits: &BinLimits, unit: f64, index: usize) -> Self {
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
        Self {
            parts: parts.enumerate().map(obstacle).collect(),
            cg_region: limits.region().map_or_else(Vec::new, |region| convex_parts(region, unit)),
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
