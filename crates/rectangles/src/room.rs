//! A bin type as a rectangle with boxes in it that cannot move.

use evenkeel_geometry::{Bounds, Point};
use evenkeel_limits::{BinLimits, Limits};
use evenkeel_model::{BinType, Mass, Placement, TOLERANCE};

/// What stands in a room, in the room's coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Body {
    pub at: Point,
    pub size: Point,
    pub weight: f64,
    /// Its group, or `None` for a zone, which cargo may touch.
    pub group: Option<usize>,
    /// The last leg of its top item, and of its lowest.
    pub legs: (usize, usize),
}

impl Body {
    pub(crate) fn end(&self) -> Point {
        self.at + self.size
    }
}

/// Coordinates in a room start at the corner of the floor inside the margin.
pub(crate) struct Room<'a> {
    pub bin: &'a BinType,
    pub limits: &'a BinLimits<'a>,
    pub origin: Point,
    /// An open bin is long enough for all the cargo in one file.
    pub size: Point,
    /// Lengths that differ by less are the same.
    pub slack: f64,
    pub zones: Vec<Body>,
    /// The fixed items, which are in the first bin of the type only.
    pub pins: Vec<(Placement, Body)>,
    walls: Bounds,
}

impl<'a> Room<'a> {
    pub(crate) fn new(limits: &'a Limits<'a>, index: usize) -> Self {
        let (job, bin) = (limits.job, &limits.job.bins[index]);
        let walls = bin.floor_at(None).bounds();
        let Bounds { min: origin, max } = walls.grown(-bin.margin);
        let body = |bounds: Bounds| Body {
            at: bounds.min - origin,
            size: bounds.size(),
            weight: 0.0,
            group: None,
            legs: (0, 0),
        };
        let pins = job.items.iter().enumerate().filter_map(|(item, entry)| {
            let fixed = entry.fixed.filter(|fixed| fixed.bin == index)?;
            let (placed, leg) = (Placement { item, at: fixed.at, rotation: fixed.rotation }, limits.leg_of(item));
            let place = body(entry.shape.bounds_after(&placed.transform()));
            Some((placed, Body { weight: entry.weight, group: Some(limits.group_of(item)), legs: (leg, leg), ..place }))
        });
        let zones: Vec<Body> = bin.keep_out.iter().map(|zone| body(zone.bounds())).collect();
        let (pins, mut size): (Vec<_>, _) = (pins.collect(), max - origin);
        if bin.is_open() {
            let window = limits.bin(index).window.map_or(0.0, |window| window.length);
            let room_for =
                |item: usize| job.items[item].shape.bounds().diagonal() + limits.widest_distance(item) + window;
            let file: f64 = (0..job.items.len()).map(|item| room_for(item) * job.items[item].quantity as f64).sum();
            let fittings = zones.iter().chain(pins.iter().map(|pin| &pin.1)).map(|body| body.end().x);
            size.x = file + fittings.fold(100.0 * size.y, f64::max);
        }
        let slack = TOLERANCE / 50.0 * walls.diagonal();
        Self { bin, limits: limits.bin(index), origin, size, slack, zones, pins, walls }
    }

    /// The floor, when the cargo ends at `end`.
    pub(crate) fn walls(&self, end: f64) -> Bounds {
        let rear = if self.bin.is_open() { end + 2.0 * self.bin.margin } else { self.walls.max.x };
        Bounds { max: Point::new(rear, self.walls.max.y), ..self.walls }
    }

    /// The target and the tare, in the bin's coordinates, when the cargo ends at `end`.
    pub(crate) fn target_and_tare(&self, end: f64) -> (Point, Mass) {
        let middle = self.walls(end).centre();
        (self.bin.target.unwrap_or(middle), Mass::at(self.bin.tare_weight, self.bin.tare_cg.unwrap_or(middle)))
    }

    pub(crate) fn takes(&self, size: Point) -> bool {
        size.x <= self.size.x + self.slack && size.y <= self.size.y + self.slack
    }

    /// Everything that cannot move.
    pub(crate) fn fittings(&self, is_pinned: bool) -> impl Iterator<Item = Body> {
        let pins = if is_pinned { self.pins.as_slice() } else { &[] };
        self.zones.iter().copied().chain(pins.iter().map(|pin| pin.1))
    }
}
