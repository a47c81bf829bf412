use std::fmt;

/// The limit that a plan breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// An index, a number or an open length makes no sense, or a bin is empty.
    Malformed,
    /// Placed and unplaced copies do not add up to an item's quantity.
    Quantity,
    /// More bins of a type are used than there are.
    Count,
    /// An item stands at an angle that it may not.
    Rotation,
    /// A fixed item is not in its place.
    Fixed,
    /// An item is not wholly on the floor.
    Outside,
    /// An item is too near a wall.
    Margin,
    /// An item enters a keep-out zone.
    KeepOut,
    /// Two items overlap.
    Overlap,
    /// Two items are closer than the clearance.
    Clearance,
    /// Two items are closer than their groups allow.
    Separation,
    /// The cargo is over `max_weight`.
    Weight,
    /// The centre of gravity is outside the envelope.
    Envelope,
    /// A support or an axle carries too much or too little.
    Support,
    /// Cargo, tare and tractor are over `max_gross`.
    Gross,
    /// An item or a stack is taller than the bin.
    Height,
    /// A stack mixes kinds, or lacks a height.
    Stack,
    /// A stack has more tiers than one of its items allows.
    Tiers,
    /// An item bears more than its `max_load`.
    Burden,
    /// An item or a stack presses harder than the `floor_load`.
    FloorLoad,
    /// A stretch of the floor carries more than the `line_load`.
    LineLoad,
    /// An item is loaded before one that leaves later.
    Order,
    /// An item has no straight way from a door.
    Door,
    /// Items that must travel together do not.
    Together,
}

impl FaultKind {
    /// Whether more cargo in the same bin can make such a fault go away. Only the centre of gravity can be mended so.
    pub fn can_be_mended(self) -> bool {
        matches!(self, Self::Envelope | Self::Support)
    }
}

/// One way in which a plan is illegal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fault {
    /// The limit that is broken.
    pub kind: FaultKind,
    /// An index into the plan's loads, if the fault is in one.
    pub load: Option<usize>,
    /// Indices into that load's placements, of the items at fault.
    pub placements: Vec<usize>,
    /// What is wrong, for the user.
    pub message: String,
}

impl Fault {
    pub(crate) fn new(kind: FaultKind, placements: &[usize], message: String) -> Self {
        Self { kind, load: None, placements: placements.to_vec(), message }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.load {
            Some(index) => write!(formatter, "bin {}: {}", index + 1, self.message),
            None => formatter.write_str(&self.message),
        }
    }
}

impl std::error::Error for Fault {}
