use std::borrow::Cow;

use evenkeel_geometry::{Point, Polygon};

use crate::Mass;

/// Where cargo may stand.
#[derive(Clone, Debug, PartialEq)]
pub enum Floor {
    /// A rectangle or any other outline.
    Closed(Polygon),
    /// A rectangle from (0, 0) that is to be as short as possible.
    Open {
        /// Its extent along y.
        width: f64,
    },
}

/// An axle group, a kingpin or a bearing.
#[derive(Clone, Debug, PartialEq)]
pub struct Support {
    /// What drawings and messages call it.
    pub name: String,
    /// Its position along the bin.
    pub x: f64,
    /// The least that it must carry.
    pub min: f64,
    /// The most that it may carry; infinite for no limit.
    pub max: f64,
}

/// Where a part load stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stow {
    /// Around the target, as on a deck.
    #[default]
    Centre,
    /// Against the front wall, at the least x, as in a lorry.
    Front,
}

/// A side from which cargo goes in and out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Door {
    /// At the greatest x.
    Rear,
    /// At the least y.
    Left,
    /// At the greatest y.
    Right,
    /// By crane, which always has a way.
    Top,
}

impl Door {
    /// The job file's word for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rear => "rear",
            Self::Left => "left",
            Self::Right => "right",
            Self::Top => "top",
        }
    }

    /// The unit vector from the cargo towards the door, unless that is the top.
    pub fn direction(self) -> Option<Point> {
        match self {
            Self::Rear => Some(Point::new(1.0, 0.0)),
            Self::Left => Some(Point::new(0.0, -1.0)),
            Self::Right => Some(Point::new(0.0, 1.0)),
            Self::Top => None,
        }
    }
}

/// The most weight on any stretch of a floor's length.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LineLoad {
    /// The weight.
    pub max: f64,
    /// The length of the stretch.
    pub over: f64,
}

impl LineLoad {
    /// At most `max` on any stretch as long as `over`.
    pub fn new(max: f64, over: f64) -> Self {
        Self { max, over }
    }
}

/// What a tractor's axle may carry. The default is anything that keeps it on the ground.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Axle {
    /// The least that it must carry.
    pub min: f64,
    /// The most that it may carry; infinite for no limit.
    pub max: f64,
    /// The least share of the gross weight, tractor included, that it must carry.
    pub min_share: f64,
}

impl Default for Axle {
    fn default() -> Self {
        Self { min: 0.0, max: f64::INFINITY, min_share: 0.0 }
    }
}

/// What carries a bin's first support. Distances are behind its steer axle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tractor {
    /// Its own weight.
    pub weight: f64,
    /// Where its own centre of gravity is.
    pub cg: f64,
    /// Where the first support rests.
    pub fifth_wheel: f64,
    /// Where the drive axle is.
    pub wheelbase: f64,
    /// The steer axle's limits.
    pub steer: Axle,
    /// The drive axle's limits.
    pub drive: Axle,
}

impl Tractor {
    /// A tractor whose axles have no limits.
    pub fn new(weight: f64, cg: f64, fifth_wheel: f64, wheelbase: f64) -> Self {
        Self { weight, cg, fifth_wheel, wheelbase, steer: Axle::default(), drive: Axle::default() }
    }

    /// For the steer and the drive axle: its limits, what it carries with nothing on the fifth wheel, and its share
    /// of what is put there.
    pub fn axles(&self) -> [(Axle, f64, f64); 2] {
        let (unladen, share) = (self.weight * self.cg / self.wheelbase, self.fifth_wheel / self.wheelbase);
        [(self.steer, self.weight - unladen, 1.0 - share), (self.drive, unladen, share)]
    }

    fn most_on_fifth_wheel(&self) -> f64 {
        let loaded = self.axles().into_iter().filter(|&(.., share)| share > 0.0);
        loaded.map(|(axle, unladen, share)| (axle.max - unladen) / share).fold(f64::INFINITY, f64::min)
    }
}

/// One kind of trailer, deck or hold.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BinType {
    /// Unique in the job.
    pub name: String,
    /// Where cargo may stand.
    pub floor: Floor,
    /// How many there are; `None` for as many as needed.
    pub count: Option<usize>,
    /// The price of using one.
    pub cost: f64,
    /// The least distance from an item to the floor's boundary, that of its holes included.
    pub margin: f64,
    /// Zones that items may touch but not enter.
    pub keep_out: Vec<Polygon>,
    /// The most that the cargo may weigh.
    pub max_weight: Option<f64>,
    /// Where the centre of gravity should be; `None` for the floor's centroid.
    pub target: Option<Point>,
    /// The empty bin's weight.
    pub tare_weight: f64,
    /// The empty bin's centre of gravity; `None` for the floor's centroid.
    pub tare_cg: Option<Point>,
    /// Where the centre of gravity must be.
    pub envelope: Option<Polygon>,
    /// What carries the bin, loaded by the lever rule.
    pub supports: Option<[Support; 2]>,
    /// For each support, the least share of the gross weight, tractor included, that it must carry.
    pub support_min_shares: [f64; 2],
    /// What carries the first support.
    pub tractor: Option<Tractor>,
    /// The most that cargo, tare and tractor may weigh together.
    pub max_gross: Option<f64>,
    /// The most weight of a stack for each unit of its footprint's area.
    pub floor_load: Option<f64>,
    /// The most weight on any stretch of the length.
    pub line_load: Option<LineLoad>,
    /// The clear height above the floor.
    pub height: Option<f64>,
    /// Where cargo goes in and out.
    pub doors: Vec<Door>,
    /// Where a part load stands.
    pub stow: Stow,
    /// A centre of gravity this near its target is on target.
    pub tolerance: Option<f64>,
}

impl BinType {
    /// As many bins as needed, at a cost of 1 and with no limits.
    pub fn new(name: impl Into<String>, floor: Floor) -> Self {
        Self {
            name: name.into(),
            floor,
            count: None,
            cost: 1.0,
            margin: 0.0,
            keep_out: Vec::new(),
            max_weight: None,
            target: None,
            tare_weight: 0.0,
            tare_cg: None,
            envelope: None,
            supports: None,
            support_min_shares: [0.0; 2],
            tractor: None,
            max_gross: None,
            floor_load: None,
            line_load: None,
            height: None,
            doors: vec![Door::Top],
            stow: Stow::Centre,
            tolerance: None,
        }
    }

    /// Whether its length is the solver's to choose.
    pub fn is_open(&self) -> bool {
        matches!(self.floor, Floor::Open { .. })
    }

    /// The floor. Only an open one uses `length`, and is square without it.
    pub fn floor_at(&self, length: Option<f64>) -> Cow<'_, Polygon> {
        match &self.floor {
            Floor::Closed(polygon) => Cow::Borrowed(polygon),
            Floor::Open { width } => Cow::Owned(Polygon::rectangle(length.unwrap_or(*width), *width)),
        }
    }

    /// The target, given the result of [`Self::floor_at`].
    pub fn target_on(&self, floor: &Polygon) -> Point {
        self.target.unwrap_or(floor.centroid())
    }

    /// The empty bin's mass, given the result of [`Self::floor_at`].
    pub fn tare_on(&self, floor: &Polygon) -> Mass {
        Mass::at(self.tare_weight, self.tare_cg.unwrap_or(floor.centroid()))
    }

    /// The most cargo that the limits on weight allow, wherever it stands; infinite for no limit.
    pub fn payload(&self) -> f64 {
        self.payload_limit().1
    }

    /// The limit that decides the payload, in the job file's words, and the payload.
    pub(crate) fn payload_limit(&self) -> (&'static str, f64) {
        let towed = self.tractor.map_or(f64::INFINITY, |tractor| tractor.most_on_fifth_wheel());
        let supported = self.supports.as_ref().map(|[a, b]| a.max.min(towed) + b.max - self.tare_weight);
        let unladen = self.tare_weight + self.tractor_weight();
        let limits = [
            ("max_weight", self.max_weight),
            ("load under max_gross", self.max_gross.map(|most| most - unladen)),
            ("load on the supports", supported),
        ];
        let given = limits.into_iter().filter_map(|(name, most)| Some((name, most?)));
        given.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or(("max_weight", f64::INFINITY))
    }

    /// The tractor's own weight, or 0.
    pub fn tractor_weight(&self) -> f64 {
        self.tractor.map_or(0.0, |tractor| tractor.weight)
    }
}
