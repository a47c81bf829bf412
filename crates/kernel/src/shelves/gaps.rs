//! The parts of a shelf that walls, keep-out zones and fixed items leave free.

use evenkeel_geometry::{Bounds, Point, Segment};
use evenkeel_model::{Placement, TOLERANCE};

use crate::balance::room;
use crate::container::Container;
use crate::tuning::SHELF_STEPS;

/// The least and the greatest y of a free part of a shelf.
pub(super) type Gap = (f64, f64);

pub(super) struct Obstacles<'a> {
    container: &'a Container<'a>,
    /// The box round the floor, inside the margin.
    pub(super) room: Bounds,
    /// What rounding may add to a length.
    pub(super) slack: f64,
    /// Each with the distance to keep from it.
    edges: Vec<(Segment, f64)>,
    /// Round the fixed items, with their distance.
    boxes: Vec<Bounds>,
}

impl<'a> Obstacles<'a> {
    pub(super) fn new(container: &'a Container<'a>, fixed: &[Placement]) -> Self {
        let (bin, floor, job) = (container.bin, &container.floor, container.job);
        let walls = floor.edges().filter(|_| !floor.is_rectangle()).map(|edge| (edge, bin.margin));
        let edges = walls.chain(bin.keep_out.iter().flat_map(|zone| zone.edges()).map(|edge| (edge, 0.0))).collect();
        let around = |placed: &Placement| {
            job.items[placed.item]
                .shape
                .bounds_after(&placed.transform())
                .grown(container.limits.widest_distance(placed.item))
        };
        let slack = TOLERANCE / 100.0 * bin.floor_at(None).bounds().diagonal();
        Self { container, room: room(container, 0.0), slack, edges, boxes: fixed.iter().map(around).collect() }
    }

    /// The first shelf from `front` on that has a gap for a box of this size: its front, and its gaps from low to high.
    pub(super) fn first_shelf(&self, front: f64, size: Point) -> Option<(f64, Vec<Gap>)> {
        let last = self.room.max.x - size.x;
        if size.y > self.room.size().y + self.slack || front > last + self.slack {
            return None;
        }
        let ends = self.edges.iter().map(|(edge, _)| edge.bounds().max.x).chain(self.boxes.iter().map(|at| at.max.x));
        let span = ends.fold(front, f64::max).min(last.max(front)) - front;
        let steps = (4.0 * span / size.x).ceil().clamp(1.0, SHELF_STEPS);
        let fronts = (0..=steps as usize).map(|step| front + span * step as f64 / steps);
        let mut shelves = fronts.map(|front| (front, self.gaps(front, front + size.x)));
        shelves.find(|(_, gaps)| gaps.iter().any(|(low, high)| size.y <= high - low + self.slack))
    }

    fn gaps(&self, front: f64, back: f64) -> Vec<Gap> {
        let (front, back) = (front + self.slack, back - self.slack);
        let crossing = self.edges.iter().filter_map(|&(edge, distance)| {
            let (low, high) = heights_within(edge, front - distance, back + distance)?;
            Some((low - distance, high + distance))
        });
        let beside = self.boxes.iter().filter(|at| at.min.x < back && front < at.max.x).map(|at| (at.min.y, at.max.y));
        let mut blocked: Vec<Gap> = crossing.chain(beside).chain([(self.room.max.y, f64::INFINITY)]).collect();
        blocked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut gaps, mut low) = (Vec::new(), self.room.min.y);
        for (start, end) in blocked {
            // No edge crosses the gap, so any one point tells whether all of it is floor.
            if low < start && self.is_floor(Point::new(front + back, low + start) / 2.0) {
                gaps.push((low, start));
            }
            low = low.max(end);
        }
        gaps
    }

    fn is_floor(&self, point: Point) -> bool {
        let Container { floor, bin, .. } = self.container;
        (floor.is_rectangle() || floor.contains(point)) && !bin.keep_out.iter().any(|zone| zone.contains(point))
    }
}

/// The least and greatest y of the part of an edge between two x.
fn heights_within(edge: Segment, from: f64, to: f64) -> Option<Gap> {
    if edge.bounds().max.x <= from || to <= edge.bounds().min.x {
        return None;
    }
    let [first, last] = [edge.start, edge.end].map(|end| match end.x.max(from).min(to) {
        x if x == end.x => end.y,
        x => edge.start.y + edge.direction().y * (x - edge.start.x) / edge.direction().x,
    });
    Some((first.min(last), first.max(last)))
}
