//! One bin type's limits.

use evenkeel_geometry::{Point, Polygon};
use evenkeel_model::{BinType, Mass};

use crate::Window;

/// A bound on the centre of gravity's x: `origin + arm * (base + share * gross) / gross`.
#[derive(Clone, Copy, Debug)]
struct Row {
    base: f64,
    share: f64,
}

/// What a bin type allows. Each limit on weight holds on every leg.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BinLimits<'job> {
    /// The most that the cargo may weigh; infinite for no limit.
    pub payload: f64,
    /// The directions in which cargo can leave. Each item needs one of them free of all that is loaded before it,
    /// which is all that leaves later. It is empty when there is always a way.
    pub ways_out: Vec<Point>,
    /// The limit on the weight of any stretch of the length.
    pub window: Option<Window>,
    pub(crate) bin: &'job BinType,
    origin: f64,
    arm: f64,
    lower_rows: Vec<Row>,
    upper_rows: Vec<Row>,
    /// The gross weights at which limits that no position changes are kept.
    gross_range: (f64, f64),
}

impl<'job> BinLimits<'job> {
    /// Compiles one bin type.
    pub fn new(bin: &'job BinType) -> Self {
        let mut limits = Self {
            payload: bin.payload(),
            ways_out: bin.doors.iter().map(|door| door.direction()).collect::<Option<_>>().unwrap_or_default(),
            window: bin.line_load.map(|limit| Window { length: limit.over, most: limit.max }),
            bin,
            origin: 0.0,
            arm: 0.0,
            lower_rows: Vec::new(),
            upper_rows: Vec::new(),
            gross_range: (0.0, f64::INFINITY),
        };
        let Some(supports) = &bin.supports else { return limits };
        let rear = usize::from(supports[0].x < supports[1].x);
        (limits.origin, limits.arm) = (supports[1 - rear].x, supports[rear].x - supports[1 - rear].x);
        let towing = bin.tractor_weight();
        for (index, (support, share)) in supports.iter().zip(bin.support_min_shares).enumerate() {
            limits.add_axle(index == rear, (0.0, 1.0), [support.min, support.max, share], towing);
        }
        for (axle, unladen, part) in bin.tractor.iter().flat_map(|tractor| tractor.axles()) {
            limits.add_axle(rear == 0, (unladen, part), [axle.min, axle.max, axle.min_share], towing);
        }
        limits
    }

    /// An axle carries `unladen`, and `part` of what the rear support carries, or else of what the front one does.
    fn add_axle(&mut self, on_rear: bool, (unladen, part): (f64, f64), [min, max, share]: [f64; 3], towing: f64) {
        let bounds = [(true, min, 0.0), (false, max, 0.0), (true, share * towing, share)];
        for (is_least, base, share) in bounds.into_iter().take(if share > 0.0 { 3 } else { 2 }) {
            if base.is_infinite() {
                continue;
            }
            if part == 0.0 {
                let spare = if is_least { unladen - base } else { base - unladen };
                let most = if spare < 0.0 {
                    f64::NEG_INFINITY
                } else if share > 0.0 {
                    spare / share
                } else {
                    f64::INFINITY
                };
                self.gross_range.1 = self.gross_range.1.min(most);
                continue;
            }
            let (base, share, is_least) = ((base - unladen) / part, share / part, is_least == (part > 0.0));
            let row = if on_rear { Row { base, share } } else { Row { base: -base, share: 1.0 - share } };
            if is_least == on_rear { &mut self.lower_rows } else { &mut self.upper_rows }.push(row);
        }
    }

    /// Whether anything limits where the centre of gravity may be.
    pub fn limits_cg(&self) -> bool {
        self.bin.envelope.is_some() || !self.lower_rows.is_empty()
    }

    /// Whether anything limits where the centre of gravity may be across the bin.
    pub fn limits_cg_across(&self) -> bool {
        self.bin.envelope.is_some()
    }

    /// The least and greatest x of a centre of gravity that suits the rows at this weight, tare included.
    /// The least is the greater when the weight itself does not suit them.
    pub fn range(&self, gross: f64) -> (f64, f64) {
        let (lower, upper) = (self.lower_rows.iter(), self.upper_rows.iter());
        let load = |row: &Row| row.base + row.share * gross;
        let (least, most) =
            (lower.map(load).fold(f64::NEG_INFINITY, f64::max), upper.map(load).fold(f64::INFINITY, f64::min));
        if gross > self.gross_range.1 || (gross <= 0.0 && (least > 0.0 || most < 0.0)) {
            (f64::INFINITY, f64::NEG_INFINITY)
        } else if gross <= 0.0 || self.lower_rows.is_empty() {
            (f64::NEG_INFINITY, f64::INFINITY)
        } else {
            (self.origin + self.arm * least / gross, self.origin + self.arm * most / gross)
        }
    }

    /// An open bin this long lets a load stand between its supports, and an item of length `longest` behind any legal
    /// centre of gravity.
    pub fn length_to_balance(&self, longest: f64) -> f64 {
        let envelope = self.bin.envelope.iter().map(|envelope| envelope.bounds().max.x + longest);
        envelope.chain(self.bin.supports.iter().flatten().map(|support| support.x)).fold(0.0, f64::max)
    }

    /// The legal centre of gravity nearest to `point` at this weight, tare included, if there is one.
    pub fn nearest_legal(&self, point: Point, gross: f64) -> Option<Point> {
        self.bin.nearest_cg_within(point, self.range(gross))
    }

    /// The region that the centre of gravity must be in at any weight, if there is one.
    pub fn region(&self) -> Option<&'job Polygon> {
        self.bin.envelope.as_ref()
    }

    /// The point nearest to `point` of the region that holds at any weight.
    pub fn nearest_in_region(&self, point: Point) -> Point {
        self.bin.envelope.as_ref().map_or(point, |region| region.nearest(point))
    }

    /// The stretches of x, from front to rear, on which the line at `y` is in the region that holds at any weight.
    pub fn region_along(&self, y: f64) -> impl Iterator<Item = (f64, f64)> {
        let mut ends = vec![f64::NEG_INFINITY, f64::INFINITY];
        if let Some(region) = &self.bin.envelope {
            let crossing = region.edges().filter(|edge| (edge.start.y > y) != (edge.end.y > y));
            ends.clear();
            ends.extend(
                crossing.map(|edge| edge.start.x + edge.direction().x * (y - edge.start.y) / edge.direction().y),
            );
            ends.sort_by(f64::total_cmp);
        }
        (0..ends.len() / 2).map(move |pair| (ends[2 * pair], ends[2 * pair + 1]))
    }

    /// How far the centre of gravity of `gross`, tare included, is from legal, as a length. It is 0 for a legal mass.
    /// With no weight, the centre of gravity is at `target`.
    pub fn violation(&self, gross: Mass, target: Point) -> f64 {
        let (cg, (low, high)) = (gross.cg().unwrap_or(target), self.range(gross.weight));
        self.nearest_in_region(cg).distance(cg) + (low - cg.x).max(0.0) + (cg.x - high).max(0.0)
    }
}
