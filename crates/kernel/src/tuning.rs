//! Construction's constants. Most of them decide which plan is built, so a change shows in stored plans.

use std::time::Duration;

// The cell.

/// The limit on one bin's raster: 2^26 cells, which take 32 MB.
pub(crate) const MOST_CELLS: f64 = 67_108_864.0;
/// The cells across a typical item. A slanted edge wastes up to one of them, or about 2% of the item.
pub(crate) const WANTED_ACROSS: f64 = 48.0;
/// As few as will do in a large bin: with fewer, a mask is little better than a box.
pub(crate) const FEWEST_ACROSS: f64 = 8.0;
/// A bin with more cells than this is slow to scan.
pub(crate) const COMFORTABLE_CELLS: f64 = 300_000.0;
/// How much finer and coarser than the ideal a cell may be. A ratio over 2 holds a divisor of every length.
pub(crate) const CELL_LEEWAY: (f64, f64) = (0.61, 1.47);
/// Only this many items, those that take most floor, have a say in the cell, so that choosing it stays quick.
pub(crate) const CELL_SAMPLE: usize = 32;

// Masks and grids.

/// The even steps round the circle at which a freely turning item is tried, besides those of its least box.
/// Each costs a mask and a scan, and the search turns items freely anyway.
pub(crate) const FREE_STEPS: usize = 4;
/// With fewer vertices than this in all, waking the other threads costs more than they save.
pub(crate) const VERTICES_WORTH_THREADS: usize = 4_000;
/// In cells. The bin would cut off most of a wider clearance, so that is drawn in place and not kept with the mask.
pub(crate) const WIDEST_HALO: u32 = 1024;
/// Past this many bytes of masks, all are forgotten, to be drawn again if need be.
pub(crate) const MOST_MASK_BYTES: usize = 384 << 20;
/// Past this many bytes of grids, a bin gives up its own once an item has moved on.
pub(crate) const MOST_GRID_BYTES: usize = 256 << 20;
/// A rule that asks about ever new regions gains nothing from remembering them all.
pub(crate) const MOST_BOOKMARKS: usize = 16;

// Filling bins.

/// The share of a floor that a rule can be expected to fill, by which bin types are compared.
pub(crate) const LIKELY_OCCUPANCY: f64 = 0.75;
/// All but this many of the latest bins are likely to be full, so their sketch is asked before the rule is.
pub(crate) const RECENT_BINS: usize = 3;
/// After so many trial loadings have failed, a bin gets one only for less cargo than any of them had.
/// Without this, every order would be tried in every full bin.
pub(crate) const PATIENCE: usize = 8;

// Open bins.

/// The share of a strip that a rule can be expected to fill. It is low, as a first length that fails is wasted.
pub(crate) const LIKELY_STRIP_OCCUPANCY: f64 = 0.6;
/// The bisection ends at this share of the length, since the search shortens the bin anyway.
pub(crate) const FINEST_PRECISION: f64 = 0.01;
/// A large job settles for less, since each of its trials is slow.
pub(crate) const PRECISION_PER_COPY: f64 = 1e-5;

// An item that fits an empty bin only exactly.

/// The even steps round the circle for a freely turning item, which make 15° and so hold 30°, 45° and 60°.
pub(crate) const EXACT_FREE_STEPS: usize = 24;
/// The steps along each side of the lattice of positions. An even number has the middle among them.
pub(crate) const LATTICE_STEPS: u32 = 8;
/// The ends of this many of the longest edges, of the item and of the bin, are laid on each other.
/// A piece cut to its bin shares long edges with it.
pub(crate) const LONGEST_EDGES: usize = 16;
/// Bounds the time that is spent on an item that fits nowhere.
pub(crate) const MOST_EXACT_CANDIDATES: usize = 40_000;

// Repair.

/// Rounds of moves and swaps in one bin. The first does most of the good.
pub(crate) const MOST_ROUNDS: usize = 4;
/// Only this many items are moved or swapped in a round, since each move draws the bin again.
pub(crate) const MOST_MOVES: usize = 32;
/// A round that leaves more than this share of the distance is the last: more would not arrive.
pub(crate) const TOO_SLOW: f64 = 0.9;
/// Cargo is traded only with this many of the latest bins, which are the emptiest.
pub(crate) const NEIGHBOURS: usize = 8;
/// A bin gives up borrowing after this many refusals in a row. The densest are asked for first, so the rest help less.
pub(crate) const MOST_REFUSALS: usize = 24;
/// A bin sheds one in this many of its items at a time, so that a bin of many small ones takes few rounds.
pub(crate) const SHED_SHARE: usize = 12;
/// Shedding takes quadratic time, so once the run is stopped a bin with more items than this is emptied at once.
pub(crate) const MOST_SHED_IN_HASTE: usize = 256;
/// Rounds of projecting a load's shift onto each leg's limits. Axles need one; only an envelope needs more.
pub(crate) const PROJECTIONS: usize = 16;

// When time is short.

/// The rule gets this long however late it is, so that a small job has one plan on a busy machine too.
pub(crate) const GRACE: Duration = Duration::from_millis(250);
/// The least time that the rule gets for cargo that shelves cannot take. Late is better than left behind.
pub(crate) const LEAST_OVERTIME: Duration = Duration::from_secs(5);
/// What shelves cannot take is packed with the cargo of so many last bins, which may be the ballast that it needs.
pub(crate) const REOPENED_BINS: usize = 2;
/// So many items are tried for a gap in a shelf. Among items of like depth, one of the first few fits if any does.
pub(crate) const LOOK_AHEAD: usize = 48;
/// So many of an item's angles are measured for its shelf, since each costs a pass over its vertices.
pub(crate) const SHELF_ANGLES: usize = 24;
/// Orders that must stay whole are released for a bin up to this share of its floor, so that nearly all of them fit.
pub(crate) const ORDERS_OCCUPANCY: f64 = 0.7;
/// A shelved load that cannot be balanced keeps this share of its items for the next try.
pub(crate) const KEPT_SHARE: f64 = 0.9;
/// A shelf moves past obstacles by a quarter of its depth, but in no more steps than this, however small it is.
pub(crate) const SHELF_STEPS: f64 = 1024.0;
/// After so many shelved bins in a row could not be balanced, the rest would fare no better.
pub(crate) const MOST_FAILED_BINS: usize = 16;

/// In a debug build, the slow twins check bins of up to this many items. They take time for each item aboard.
pub(crate) const MOST_ITEMS_FOR_TWINS: usize = 12;
