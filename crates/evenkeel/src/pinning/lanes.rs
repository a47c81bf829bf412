//! The ways from doors that pinned items need.

use evenkeel_geometry::{Bounds, Point, Polygon, Shape, Transform};
use evenkeel_limits::Limits;
use evenkeel_model::{Door, Load, TOLERANCE};

use super::pins::{Pins, ample_length, is_all_convex};

/// Where a lane is cut into strips, as shares of its width. Thin strips at the sides follow a round outline closely
/// enough that no neighbour slips in beside it.
const STRIPS: [f64; 12] = [0.0, 1e-4, 0.01, 0.05, 0.15, 0.3, 0.7, 0.85, 0.95, 0.99, 0.9999, 1.0];

/// The floor between one pinned stack and a door.
pub(super) struct Lane {
    /// An index into the pinned loads.
    pub load: usize,
    /// The first leg after which something of the stack leaves. Cargo of a later leg must keep out.
    pub leg: usize,
    pub zones: Vec<Polygon>,
}

/// The lanes of the pins that the free cargo could shut in: by leaving later, or by hooking round them.
pub(super) fn at_risk(limits: &Limits, pins: &Pins) -> Vec<Lane> {
    let job = limits.job;
    let free = (0..job.items.len()).filter(|&item| pins.free[item] > 0);
    let Some(last_leg) = free.map(|item| limits.leg_of(item)).max() else { return Vec::new() };
    let can_hook = !is_all_convex(job);
    let mut lanes = Vec::new();
    for (index, load) in pins.loads.iter().enumerate().filter(|(_, at)| !job.bins[at.bin].doors.contains(&Door::Top)) {
        let shapes: Vec<Shape> = load.placements.iter().map(|placed| placed.shape(job)).collect();
        for stack in load.stacks(job) {
            let items = stack.iter().map(|&at| load.placements[at].item);
            let leg = items.filter(|&item| job.items[item].fixed.is_none()).map(|item| limits.leg_of(item)).min();
            if let Some(leg) = leg.filter(|&leg| leg < last_leg || can_hook) {
                lanes.push(Lane { load: index, leg, zones: zones(limits, load, &shapes, stack[0], leg) });
            }
        }
    }
    lanes.retain(|lane| !lane.zones.is_empty());
    lanes
}

/// The smallest lane of placement `pin` that no pin of a later leg stands in, less the other pins.
fn zones(limits: &Limits, load: &Load, shapes: &[Shape], pin: usize, leg: usize) -> Vec<Polygon> {
    let bin = &limits.job.bins[load.bin];
    let mut floor = load.floor(limits.job).bounds();
    let slack = TOLERANCE * floor.diagonal();
    if bin.is_open() {
        floor.max.x = ample_length(limits.job, load);
    }
    let others = || (0..shapes.len()).filter(|&other| shapes[other].bounds() != shapes[pin].bounds());
    let is_shut = |lane: &[Bounds]| {
        let mut later = others().filter(|&other| limits.leg_of(load.placements[other].item) > leg);
        later.any(|other| lane.iter().any(|strip| strip.meets(shapes[other].bounds().grown(-slack))))
    };
    let area = |lane: &[Bounds]| lane.iter().map(|strip| strip.size().x * strip.size().y).sum::<f64>();
    let lanes = bin.doors.iter().filter_map(|door| Some(strips(&shapes[pin], door.direction()?, floor)));
    let lane = lanes.min_by(|a, b| is_shut(a).cmp(&is_shut(b)).then(area(a).total_cmp(&area(b)))).unwrap_or_default();
    let is_solid = |part: &Bounds| part.size().x.min(part.size().y) > 10.0 * slack;
    let parts = others().fold(lane, |parts, other| {
        parts.into_iter().flat_map(|part| without(part, shapes[other].bounds())).filter(is_solid).collect()
    });
    let zone =
        |part: Bounds| Polygon::rectangle(part.size().x, part.size().y).transformed(&Transform::translation(part.min));
    parts.into_iter().filter(is_solid).map(zone).collect()
}

/// Boxes from `shape` to the wall that lies in `direction`.
fn strips(shape: &Shape, direction: Point, floor: Bounds) -> Vec<Bounds> {
    // Worked out with the door at the greatest x, and turned back.
    let degrees = direction.degrees().round();
    let (towards_x, back) = (Transform::rotation(-degrees), Transform::rotation(degrees));
    let (shape, wall) = (shape.transformed(&towards_x), floor.corners().map(|corner| towards_x.apply(corner).x));
    let (bounds, wall) = (shape.bounds(), wall.into_iter().fold(f64::MIN, f64::max));
    let is_box = matches!(&shape, Shape::Polygon(polygon) if polygon.is_rectangle());
    let strip = |shares: &[f64]| {
        let [low, high] = [shares[0], shares[1]].map(|share| bounds.min.y + share * bounds.size().y);
        let start = farthest(&shape, low, high).min(wall);
        Bounds::around([Point::new(start, low), Point::new(wall, high)].map(|corner| back.apply(corner)))
    };
    if is_box { &[0.0, 1.0][..] } else { &STRIPS }.windows(2).map(strip).collect()
}

/// The greatest x of `shape` between two values of y.
fn farthest(shape: &Shape, low: f64, high: f64) -> f64 {
    match shape {
        Shape::Circle { centre, radius } => {
            centre.x + (radius.powi(2) - (centre.y.clamp(low, high) - centre.y).powi(2)).max(0.0).sqrt()
        }
        Shape::Polygon(polygon) => {
            let within = polygon.edges().filter(|edge| edge.bounds().min.y <= high && edge.bounds().max.y >= low);
            let ends = within.flat_map(|edge| {
                [edge.start, edge.end].map(|end| match end.y.clamp(low, high) {
                    y if y == end.y => end.x,
                    y => edge.start.x + edge.direction().x * (y - edge.start.y) / edge.direction().y,
                })
            });
            ends.fold(polygon.bounds().min.x, f64::max)
        }
    }
}

/// What is left of `whole` around `hole`. Some of the parts may have no area, or be inside out.
fn without(whole: Bounds, hole: Bounds) -> Vec<Bounds> {
    if !whole.meets(hole) {
        return vec![whole];
    }
    let part = |left, low, right, high| Bounds { min: Point::new(left, low), max: Point::new(right, high) };
    let (left, right) = (hole.min.x.max(whole.min.x), hole.max.x.min(whole.max.x));
    vec![
        part(whole.min.x, whole.min.y, left, whole.max.y),
        part(right, whole.min.y, whole.max.x, whole.max.y),
        part(left, whole.min.y, right, hole.min.y),
        part(left, hole.max.y, right, whole.max.y),
    ]
}
