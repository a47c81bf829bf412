use evenkeel_geometry::{Point, Shape};

/// The angles by which an item may be turned, in degrees anticlockwise.
#[derive(Clone, Debug, PartialEq)]
pub enum Rotations {
    /// Only these.
    Listed(Vec<f64>),
    /// Every angle.
    Any,
}

/// Where an item must stand, in the first bin of a type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fixed {
    /// An index into the job's bin types.
    pub bin: usize,
    /// Where the item's origin goes.
    pub at: Point,
    /// Its angle, whatever its `rotations` say.
    pub rotation: f64,
}

/// What an item stacks with: items of an equal value and the same footprint.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum StackKind {
    /// `stack = true`.
    Plain,
    /// `stack = "name"`.
    Named(String),
    /// A whole stack that a solver plans as one item. Like any stack, it needs a bin with a height.
    #[doc(hidden)]
    Whole,
}

/// One kind of cargo.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Item {
    /// Unique in the job.
    pub name: String,
    /// Its footprint, in its own coordinates.
    pub shape: Shape,
    /// How many copies there are.
    pub quantity: usize,
    /// The weight of one copy.
    pub weight: f64,
    /// Its centre of gravity, in its own coordinates.
    pub cg: Point,
    /// How it may be turned.
    pub rotations: Rotations,
    /// The group that separations refer to.
    pub group: Option<String>,
    /// Its place, if that is not the solver's to choose.
    pub fixed: Option<Fixed>,
    /// How tall it is.
    pub height: Option<f64>,
    /// What it stacks with; `None` for nothing on it and nothing under it.
    pub stack: Option<StackKind>,
    /// The most tiers of any stack that it is in.
    pub max_tiers: Option<usize>,
    /// The most weight that it bears.
    pub max_load: Option<f64>,
    /// How far it sinks into the item below.
    pub nesting: f64,
    /// Where it leaves, from 1; `None` stays to the end.
    pub stop: Option<u32>,
    /// All items of this value travel in one bin, or none travels.
    pub together: Option<String>,
    /// 1 is carried first when not all fit; `None` is last.
    pub priority: Option<u32>,
    /// Shown on every sheet, and never interpreted.
    pub reference: Option<String>,
}

impl Item {
    /// One unturned copy that weighs its area, with its centre of gravity at its centroid.
    pub fn new(name: impl Into<String>, shape: impl Into<Shape>) -> Self {
        let shape = shape.into();
        Self {
            name: name.into(),
            quantity: 1,
            weight: shape.area(),
            cg: shape.centroid(),
            rotations: Rotations::Listed(vec![0.0]),
            group: None,
            fixed: None,
            height: None,
            stack: None,
            max_tiers: None,
            max_load: None,
            nesting: 0.0,
            stop: None,
            together: None,
            priority: None,
            reference: None,
            shape,
        }
    }

    /// Its stop, as a figure that is greatest for what stays to the end.
    pub fn leaves_at(&self) -> u64 {
        self.stop.map_or(u64::MAX, u64::from)
    }

    /// Whether it may stand at this angle.
    pub fn may_turn_by(&self, degrees: f64) -> bool {
        let same = |allowed: &f64| ((degrees - allowed + 180.0).rem_euclid(360.0) - 180.0).abs() < 1e-6;
        match (&self.fixed, &self.rotations) {
            (Some(fixed), _) => same(&fixed.rotation),
            (None, Rotations::Listed(angles)) => angles.iter().any(same),
            (None, Rotations::Any) => true,
        }
    }
}
