use evenkeel_geometry::{Point, Polygon, Segment};

use crate::{BinType, JobSpec, Load};

/// The weight and balance of one loaded bin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Balance {
    /// The cargo's weight.
    pub weight: f64,
    /// The weight with the tare.
    pub gross: f64,
    /// The centre of gravity, tare included. With no weight at all it is the target.
    pub cg: Point,
    /// Where the centre of gravity should be.
    pub target: Point,
    /// The distance between those two, over half the diagonal of the floor's bounding box.
    pub eta: f64,
    /// The area of the lowest item of each stack, over the floor's.
    pub occupancy: f64,
    /// What each support carries.
    pub support_loads: Option<[f64; 2]>,
}

impl Load {
    /// Weighs the load.
    pub fn balance(&self, job: &JobSpec) -> Balance {
        let (bin, floor, cargo) = (&job.bins[self.bin], self.floor(job), self.cargo(job));
        let (gross, target) = (cargo + bin.tare_on(&floor), bin.target_on(&floor));
        let cg = gross.cg().unwrap_or(target);
        Balance {
            weight: cargo.weight,
            gross: gross.weight,
            cg,
            target,
            eta: cg.distance(target) / (floor.bounds().diagonal() / 2.0),
            occupancy: self.covered_area(job) / floor.area(),
            support_loads: bin.support_loads(gross.weight, cg.x),
        }
    }
}

impl BinType {
    /// The lever rule, for a centre of gravity at `x`.
    pub(crate) fn support_loads(&self, gross: f64, x: f64) -> Option<[f64; 2]> {
        let lever = |this: f64, other: f64| gross * (other - x) / (other - this);
        self.supports.as_ref().map(|[a, b]| [lever(a.x, b.x), lever(b.x, a.x)])
    }

    /// The least and greatest x of a centre of gravity that suits the supports' `min` and `max` at this gross weight.
    /// The least is the greater when the weight itself does not suit them.
    pub fn supported_range(&self, gross: f64) -> (f64, f64) {
        let Some([a, b]) = &self.supports else { return (f64::NEG_INFINITY, f64::INFINITY) };
        if gross <= 0.0 {
            let everywhere = if a.min > 0.0 || b.min > 0.0 { f64::NEG_INFINITY } else { f64::INFINITY };
            return (-everywhere, everywhere);
        }
        let (front, rear) = if a.x < b.x { (a, b) } else { (b, a) };
        let when_rear_carries = |load: f64| front.x + (rear.x - front.x) * load / gross;
        (when_rear_carries(rear.min.max(gross - front.max)), when_rear_carries(rear.max.min(gross - front.min)))
    }

    /// The centre of gravity nearest to `point` that the envelope and the supports allow at this gross weight.
    pub fn nearest_legal_cg(&self, point: Point, gross: f64) -> Option<Point> {
        self.nearest_cg_within(point, self.supported_range(gross))
    }

    /// The point nearest to `point` that is in the envelope and has an x from `low` to `high`.
    pub fn nearest_cg_within(&self, point: Point, (low, high): (f64, f64)) -> Option<Point> {
        if low > high {
            return None;
        }
        let clamped = Point::new(point.x.clamp(low, high), point.y);
        match &self.envelope {
            Some(envelope) if !envelope.contains(clamped) => nearest_in_slice(envelope, low, high, point),
            _ => Some(clamped),
        }
    }
}

/// The point nearest to `point` on the part of `envelope`'s boundary with x from `low` to `high`.
fn nearest_in_slice(envelope: &Polygon, low: f64, high: f64, point: Point) -> Option<Point> {
    let clipped =
        envelope.edges().filter(|edge| edge.bounds().min.x <= high && edge.bounds().max.x >= low).map(|edge| {
            let clip = |end: Point| match end.x.clamp(low, high) {
                x if x == end.x => end,
                x => edge.start + edge.direction() * ((x - edge.start.x) / edge.direction().x),
            };
            Segment { start: clip(edge.start), end: clip(edge.end) }
        });
    clipped.map(|edge| edge.nearest(point)).min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))
}
