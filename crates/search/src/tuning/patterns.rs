//! Tuning of the methods that make whole bins at once: tilings, lattices and repeated patterns.

// Tiling

/// The corner search goes a call deeper for each copy, and a step of gluing looks at every part.
pub(crate) const MOST_TILES: usize = 1000;
/// An outline with more corners is a curve, and was not cut to fit.
pub(crate) const MOST_CORNERS: usize = 32;
/// Rectangles in no more sizes than this, such as pallets, may tile some bins whatever their number.
pub(crate) const FEW_SIZES: usize = 3;
/// Each round has twice the steps of the one before.
pub(crate) const ROUNDS: u32 = 9;
/// Cargo that does not add up to whole bins was not cut from them, and gets less time.
pub(crate) const ROUNDS_WITH_REMAINDER: u32 = 4;
/// The steps of each method in the first round, which take about as long as each other.
pub(crate) const FIRST_CORNER_STEPS: usize = 100;
pub(crate) const FIRST_GLUE_STEPS: usize = 400;
pub(crate) const FIRST_JOIN_STEPS: usize = 10_000;
/// So many steps of joining rectangles cost about one move of an item.
pub(crate) const JOINS_IN_A_MOVE: usize = 16;
/// How many repeat counts are tried for a part of the cargo that fills whole bins.
pub(crate) const MOST_REPEAT_COUNTS: usize = 4096;
/// A kerf is looked for among so many sorts of piece at most, which cover this share of their floors at least.
pub(crate) const MOST_KERFED_SORTS: usize = 120;
pub(crate) const LEAST_KERFED_SHARE: f64 = 0.75;
/// A corner that the kerf took off grows back as a tip. The pieces may then cover this share too much,
pub(crate) const REGROWN_TIPS: f64 = 1e-3;
/// and the kerf seem to be only this share of the clearance.
pub(crate) const LEAST_KERF: f64 = 0.95;
/// The area grows with the square of the kerf, and the secant method has it to the last digit in so many steps.
pub(crate) const KERF_STEPS: usize = 6;
/// By how much of the floor's diagonal such pieces may miss, since the width is only estimated.
pub(crate) const ROUGHNESS: f64 = 5e-4;
/// The steps of the corner search on such pieces. With slanted sides it needs far fewer, and with none far more.
pub(crate) const ROUGH_CORNER_STEPS: usize = 2000;
/// The tries at mating one bin. Most cargo was not cut from whole floors, so they are few.
pub(crate) const MATING_TRIES: usize = 100;
/// Once pieces have mated, they get up to so many times the tries to cover this share. A wrong piece spoils two bins.
pub(crate) const MATING_ROUNDS: usize = 12;
pub(crate) const WELL_MATED_SHARE: f64 = 0.98;
/// The share of a floor that mated pieces must cover. Pieces that meet by chance cover less.
pub(crate) const LEAST_MATED_SHARE: f64 = 0.7;

// Gluing. Costs and temperatures count in rectangular parts.

/// A part is offered to at most this many others, which bounds a step among many equal pieces.
pub(crate) const MOST_PARTNERS: usize = 24;
/// A glued outline with more corners than this is not on its way to being a bin.
pub(crate) const MOST_GLUED_CORNERS: usize = 24;
/// Below zero, so that a whole bin is seldom broken, but one that took the wrong pieces still can be.
pub(crate) const COST_OF_A_BIN: f64 = -0.3;
/// A step that leaves one more part is taken once in 30 times at first, and once in 800 at last.
pub(crate) const HOTTEST: f64 = 0.3;
pub(crate) const COLDEST: f64 = 0.15;
/// A step breaks up to this many parts, and stops at each seam on the way down with this chance.
pub(crate) const MOST_BREAKS: usize = 4;
pub(crate) const CHANCE_TO_STOP: f64 = 0.25;
/// How far chance may outweigh a seam's evidence.
pub(crate) const SEAM_NOISE: f64 = 1.5;
/// A block that reaches from wall to wall seldom does so by chance.
pub(crate) const COST_OF_A_STRIP: f64 = 0.3;

// Lattices

/// With fewer copies of an outline, or fewer to a bin, the walls matter more than the neighbours.
pub(crate) const LEAST_IN_A_LATTICE: usize = 6;
/// Every place on the floor is listed, so an outline of which it holds more gets no lattice.
pub(crate) const MOST_IN_A_LATTICE: usize = 100_000;
/// The outlines that get lattices, by their total area. Each pair of them is tried too.
pub(crate) const MOST_LATTICE_OUTLINES: usize = 6;
/// The share of the cargo's area that those must have. Otherwise the bins are mostly mixed.
pub(crate) const LEAST_LATTICE_SHARE: f64 = 0.6;
/// The bin types that get lattices, by their cost for each unit of floor.
pub(crate) const MOST_LATTICE_BINS: usize = 4;
/// The time grows with the square of the convex pieces, so an outline of more stands in as its hull.
pub(crate) const MOST_PIECES: usize = 12;
/// The angles of an outline that are tried.
pub(crate) const MOST_ANGLES: usize = 8;
/// Besides those through corners, so many even lines are searched for places where two outlines touch.
pub(crate) const CONTACT_LINES: usize = 8;
/// The pairs that get rows, by the area of their row; and the most corners that give lines or shifts.
pub(crate) const MOST_PAIRS: usize = 48;
pub(crate) const MOST_STOPS: usize = 24;
/// Besides those that corners give, so many even shifts between rows are tried.
pub(crate) const ROW_SHIFTS: usize = 8;
/// Copies are counted for this many of the densest lattices of each family, and the best few are kept.
pub(crate) const COUNTED_LATTICES: usize = 160;
pub(crate) const KEPT_LATTICES: usize = 2;
/// A lattice is tried with each of its first so many rows against the wall.
pub(crate) const PHASE_ROWS: usize = 4;
/// So many of the best lattices are cut short, at so many places, to make room for a second one.
pub(crate) const FIRST_BLOCKS: usize = 4;
pub(crate) const MOST_CUTS: usize = 12;
/// So many steps of the search for lattices cost about one move of an item.
pub(crate) const LATTICE_STEPS_IN_A_MOVE: u64 = 8;
/// Two outlines share a lattice only if that is this much denser than each one's own.
pub(crate) const MIXING_GAIN: f64 = 1.02;

// Repeating

/// With fewer bins, or fewer copies of each sort, rounding loses what repeating gains.
pub(crate) const LEAST_REPEATED_BINS: usize = 12;
pub(crate) const LEAST_COPIES_OF_A_SORT: usize = 10;
/// The rows of the linear programme.
pub(crate) const MOST_SORTS: usize = 100;
/// The most of the budget that is gone when the search for patterns ends.
pub(crate) const REPEATING_SHARE: f64 = 0.6;
/// For each item of a pattern, at first. Each round that finds nothing doubles them, up to so many times.
pub(crate) const PRICING_MOVES: u64 = 100;
pub(crate) const PRICING_DOUBLINGS: u32 = 7;
/// So many suffice when the search is to stop as soon as it has stalled.
pub(crate) const HASTY_DOUBLINGS: u32 = 2;
/// The patterns that a round tries to improve, between two solutions of the programme.
pub(crate) const PRICED_AT_ONCE: usize = 4;
/// Leaving the lightest copy behind costs as much as this many of the dearest bin.
pub(crate) const COST_OF_LEAVING: f64 = 4.0;
/// Bins with the same cargo: the moves for each item in each round of balancing one of them, and the most of the
/// remaining budget that goes to that, and again to tidying it.
pub(crate) const ALIKE_MOVES: [u64; 3] = [10, 40, 160];
pub(crate) const ALIKE_SHARE: f64 = 0.1;

// Completing

/// For each item, the moves that go to packing what no pattern holds, and to mending the balance of what one does.
pub(crate) const COMPLETING_MOVES: u64 = 300;
/// What no pattern holds gets this much room for its area; the next goal takes the slack out.
pub(crate) const ROOM_FOR_THE_REST: f64 = 1.5;
/// With no bin to spare, it may go into so many of the last patterns, whose gaps it may have left.
pub(crate) const PATTERNS_COMPLETED: usize = 6;
/// More copies than this take longer to pack at once than the patterns can gain.
pub(crate) const MOST_IN_THE_REST: usize = 500;
