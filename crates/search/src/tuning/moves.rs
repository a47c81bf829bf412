//! Tuning of the shapes and of the move. A typical item is 1 across.

// Shapes

/// The number of maps goes with the square of the poses, and their cost with the square of the vertices. Where the
/// vertices of all poses are more than the first figure, maps are made from rougher outlines. Past the second, few
/// maps are ever used twice, so that a move should look at less.
pub(crate) const MANY_POSE_VERTICES: [usize; 2] = [4_000, 10_000];
/// An item with more listed angles is scanned at some of them, like one that turns freely, as each needs its own maps.
pub(crate) const MOST_ANGLES: usize = 48;
/// Faces for a circle: every 15°, so that square and hexagonal patterns are exact.
pub(crate) const CIRCLE_FACES: usize = 24;
/// How the cost of an overlap grows with an item's size. Large items then find their places first.
pub(crate) const HEFT_POWER: f64 = 0.75;
/// The order of merging decides the number of pieces, so several are tried.
pub(crate) const MERGE_ORDERS: usize = 12;

// Where a move looks

/// How many angles a move scans in each bin. Varied cargo gets half as many.
pub(crate) const ORIENTATIONS: usize = 4;
/// How many bins a move scans besides the item's own.
pub(crate) const OTHER_CONTAINERS: usize = 3;
/// How many of the best cells are refined.
pub(crate) const SHORTLIST: usize = 2;
/// How many nearby angles a freely turning item tries.
pub(crate) const WIGGLES: usize = 4;
/// The most that the first of them differs by.
pub(crate) const WIGGLE_DEGREES: f64 = 6.0;
/// The resolution of an item's maps.
pub(crate) const CELLS_ACROSS: f64 = 6.5;
/// Smaller items get the cells of one this size, as finer ones would make scans of a whole bin slow.
pub(crate) const LEAST_MAPPED_SIZE: f64 = 0.8;
/// In cells. The grid misses most good positions by a little, so shallow overlaps cost nothing.
pub(crate) const FORGIVEN_DEPTH: f64 = 0.35;
/// The most positions in one scan. A larger bin is scanned through a window.
pub(crate) const MOST_CELLS: usize = 16_384;
/// The same for varied cargo, where each body in the window needs a new map.
pub(crate) const MOST_CELLS_IF_VARIED: usize = 1_024;
/// Each tile of 16 columns and this many rows offers its best position.
pub(crate) const TILE_ROWS: usize = 4;

// What a position costs

/// How far a descent may go, in cells.
pub(crate) const DESCENT_REACH: f64 = 1.2;
/// Hardly a descent gains after so many steps.
pub(crate) const DESCENT_STEPS: usize = 5;
/// Added to every overlap, so that the slightest costs clearly more than none.
pub(crate) const LEAST_DEPTH: f32 = 0.001;
/// The linear part of the cost, without which deep overlaps would be too cheap.
pub(crate) const DEPTH_SLOPE: f32 = 3.0;
/// What overweight costs beside overlaps.
pub(crate) const WEIGHT_COST: f64 = 0.3;
/// What a misplaced moment costs beside overlaps.
pub(crate) const BALANCE_COST: f64 = 0.8;
/// One in so many vector results is compared with its slow twin, which keeps debug builds usable.
pub(crate) const TWIN_SAMPLING: u64 = 256;
