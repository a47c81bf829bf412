//! The tuning constants, each with its reason. Work is in the units of `effort.rs`, and prices in sides of a typical box.

/// Reading the clock costs about as much as placing a box, and this much work takes a millisecond.
pub(crate) const WORK_BETWEEN_CLOCKS: u64 = 10_000;
/// What one thread does in a second. It only sizes tasks to the time that is left: the clock ends them.
pub(crate) const WORK_A_SECOND: f64 = 1e7;
/// One of the job's `iterations` takes about as long here as in the search for outlines.
pub(crate) const WORK_AN_ITERATION: f64 = 200.0;
/// With `iterations`, the plan must not depend on the machine, so this many threads are assumed.
pub(crate) const FIXED_RACERS: usize = 2;

/// More poses of one box only slow every move down.
pub(crate) const MOST_ANGLES: usize = 8;
/// Of a longer list of rotations, evenly spread ones are measured for the least box.
pub(crate) const MOST_ANGLES_MEASURED: usize = 72;
/// Sliding boxes one by one is quadratic. A larger load slides as one block, and balances by its many swaps.
pub(crate) const MOST_BOXES_TILTED: usize = 250;
/// A lorry's load stays at the side walls while its weight is within this share of the width from the middle.
pub(crate) const COMFORT_ACROSS: f64 = 0.02;
/// Steps towards a slanted edge of an envelope. Each overshoots, so few are needed.
pub(crate) const PROJECTIONS: usize = 3;
/// When only weight is shared out, a bin gets no more than this share of its floor, which can then be laid out.
pub(crate) const AREA_WHEN_WEIGHING: f64 = 0.8;
/// Weight decides the count when the floor is less full than this times the payload.
pub(crate) const WEIGHT_DECIDES: f64 = 0.77;
/// Outlines that fill this share of their boxes gain little by nesting.
pub(crate) const SNUG_BOXES: f64 = 0.97;
/// Filling one bin looks at every waiting lot, so a long list is dealt into batches of this size.
pub(crate) const LOTS_AT_ONCE: usize = 2000;
/// What is left over is stacked again for so many bin types, whose heights may differ.
pub(crate) const MOST_TYPES_TRIED: usize = 4;
/// The table of the best blocks takes about a tenth of a second at this size.
pub(crate) const MOST_CUTS: usize = 30_000_000;
/// The bounds for rectangles gain little with more sizes than this, and their cost grows with the square.
pub(crate) const MOST_FOOTPRINTS_BOUNDED: usize = 400;
/// So many sums of sides lie too close together to prove anything.
pub(crate) const MOST_SUMS: usize = 4000;
/// One annealing takes so many bins. With more, too few of its moves reach the one that needs them.
pub(crate) const BINS_ANNEALED: usize = 12;
/// Fleets are drawn by chance, and the roomiest of up to so many is tried.
pub(crate) const MIXES_COMPARED: usize = 40;
/// Pairs of bins that trade cargo in one round.
pub(crate) const MOST_PAIRS: usize = 16;
/// The work to make one bin legal, for each pair of its stacks.
pub(crate) const FITTING_WORK: u64 = 300;
/// The work of one cooling that polishes a bin, for each pair of its stacks.
pub(crate) const POLISHING_WORK: u64 = 2000;

/// How the budget is divided, and when a goal has stalled.
pub(crate) mod schedule {
    /// The share of the budget for each linear programme over patterns.
    pub(crate) const PATTERNS_SHARE: f64 = 0.06;
    /// Its most work: prices settle long before a long budget ends.
    pub(crate) const MOST_PATTERN_WORK: u64 = 6_000_000;
    /// The same two for patterns with a legal centre of gravity, which are far slower to find.
    pub(crate) const COMPANY_SHARE: f64 = 0.2;
    pub(crate) const MOST_COMPANY_WORK: u64 = 12_000_000;
    /// Once all is carried, no further first draft is begun after this share. Reducing gains more from the time.
    pub(crate) const OPENING_END: f64 = 0.3;
    /// Rounds of filling new bins with what legal bins could not keep.
    pub(crate) const REFILLINGS: usize = 3;
    /// A first polish takes this share, so that a run which is stopped early has a plan to load by.
    pub(crate) const FIRST_POLISH_SHARE: f64 = 0.02;
    /// Carrying more and costing less end here, and the rest goes to balance and length.
    pub(crate) const REDUCING_END: f64 = 0.8;
    /// The work of one round of those goals. Threads meet after each, and take up each other's gains.
    pub(crate) const ROUND_WORK: u64 = 600_000;
    /// Rounds that gain nothing grow to so many times that, since slower cooling finds more.
    pub(crate) const LONGEST_ROUND: u64 = 12;
    /// Those goals have stalled after so much work without a gain, for each stack.
    pub(crate) const PATIENCE: u64 = 400_000;
    /// A bin has stalled after so many coolings without a gain.
    pub(crate) const IDLE_POLISHES: u32 = 3;
    /// Polishing plans for so many rounds in what is left, so that the last cooling is not cut short while hot.
    pub(crate) const POLISHES_AHEAD: u64 = 3;
}

/// What the annealing pays for a layout.
pub(crate) mod prices {
    /// For each stack that cannot reach a door. One move mends it, so it is cheap enough to pass through.
    pub(crate) const BLOCKED: f64 = 0.3;
    /// For each length by which the centre of gravity is illegal. A move shifts it far less than it shifts a box.
    pub(crate) const CG_VIOLATION: f64 = 2.0;
    /// For each pair that may not share the bin: about as bad as a box that does not fit.
    pub(crate) const CONFLICT: f64 = 0.4;
    /// For being off target across the bin, which a driver feels.
    pub(crate) const ETA_ACROSS: f64 = 0.3;
    /// For being off target along it, which only settles ties.
    pub(crate) const ETA_ALONG: f64 = 0.01;
    /// For a bin that is half full, so that cargo is not thinned over the bins.
    pub(crate) const FULLNESS: f64 = 0.02;
    /// For holes and a ragged rear. It shows the way while the length does not change.
    pub(crate) const HOLES: f64 = 0.4;
    /// For standing off the front wall, beyond the length that this adds: such a load needs blocking.
    pub(crate) const OFF_THE_WALL: f64 = 0.5;
    /// For each thing that a loader would not do. It is felt only near the end of a cooling.
    pub(crate) const UNTIDY: f64 = 0.004;
}

/// The annealing over orders.
pub(crate) mod annealing {
    /// The last temperature, at which untidiness is no longer accepted.
    pub(crate) const COLDEST: f64 = 0.001;
    /// First temperatures: one that forgets the start, one that keeps its blocks, and one that only mends it.
    pub(crate) const HOTTEST: [f64; 3] = [0.15, 0.06, 0.02];
    /// Prices of excess against length. A low one finds short loads, a high one balanced ones.
    pub(crate) const EXCESS_PRICES: [f64; 3] = [2.0, 10.0, 50.0];
    /// The price of length while only fitting matters: short loads leave room.
    pub(crate) const FITTING: f64 = 0.15;
    /// The price of leaving an item of mean weight behind. It is more than the length that it takes.
    pub(crate) const LOOSE: f64 = 0.5;
    /// The price of broken limits and the temperature change after so many moves.
    pub(crate) const STEPS_AT_ONE_PRICE: u64 = 200;
    /// The share of moves in a bin that choose its lane, where the centre of gravity is limited across.
    pub(crate) const LANE_CHANGES: f64 = 0.04;
    /// What the dearest item is worth when patterns are priced, so that it goes in though it breaks a limit at first.
    pub(crate) const HIGHEST_VALUES: [f64; 3] = [1.0, 4.0, 16.0];
    /// The share of moves that are between bins.
    pub(crate) const TRADES: f64 = 0.3;
}

/// Ruin and recreate.
pub(crate) mod refilling {
    /// What a lot gains in value while each bin is visited once.
    pub(crate) const GROWTH: f64 = 0.002;
    /// Urgencies fade by a tenth whenever a lot could have gained this much, so that old waits are forgotten.
    pub(crate) const FADING: f64 = 0.5;
    /// Of a longer waiting list, so many lots are offered in one step.
    pub(crate) const MOST_CANDIDATES: usize = 30;
    /// The steps of the search for the subset that best fills a payload.
    pub(crate) const MOST_SUBSETS: usize = 200;
    /// Bin completion gives up when more sets than this fill a bin, or listing them takes more steps. With so much
    /// choice, exchanges do as well.
    pub(crate) const MOST_COMPLETIONS: usize = 20_000;
    pub(crate) const MOST_LISTING_STEPS: usize = 1_000_000;
    /// How many bins it divides anew. More give more ways to succeed, and far more to fail.
    pub(crate) const SHEETS_COMPLETED: [usize; 4] = [12, 20, 28, 40];
    /// How far the order by value is disturbed.
    pub(crate) const NOISES: [f64; 4] = [0.0, 0.2, 0.6, 2.0];
    /// How many bins one step ruins.
    pub(crate) const SHEETS_RUINED: [usize; 5] = [1, 1, 2, 2, 3];
    /// In values of a mean lot. Urgencies lead out of traps, so little heat is needed.
    pub(crate) const TEMPERATURE: f64 = 0.01;
}

/// Escorts for cargo that is legal only in company.
pub(crate) mod escort {
    /// Each different stack is weighed alone, which takes some microseconds.
    pub(crate) const MOST_SCREENED: usize = 5000;
    /// Ballast in more files than this is too far from the wall to weigh much there.
    pub(crate) const MOST_FILES: usize = 3;
    /// So many of the densest sizes are tried as escorts by themselves, besides all sizes together.
    pub(crate) const MOST_SIZES: usize = 4;
    /// The four square turns decide on which side the weight is.
    pub(crate) const MOST_POSES: usize = 4;
    /// So many of the last recipes are tried before a new one is looked for, which takes a hundred times as long.
    pub(crate) const MOST_RECIPES: usize = 4;
    /// A group may join one of so many of the last bins. Earlier ones have refused others like it.
    pub(crate) const BINS_JOINED: usize = 3;
}

/// The linear programme over patterns.
pub(crate) mod patterns {
    /// Rounds of pricing. Few rows need far fewer.
    pub(crate) const MOST_ROUNDS: usize = 200;
    /// Pricing ends after so many rounds without a gain, each twice as long as the last.
    pub(crate) const IDLE_ROUNDS: u32 = 3;
    /// One round gets the work divided by this.
    pub(crate) const PRICING_SHARE: u64 = 60;
    /// With more kinds of stack, bins rarely repeat.
    pub(crate) const MOST_ROWS: usize = 48;
    /// The nodes of the search for whole numbers of patterns.
    pub(crate) const MOST_NODES: u64 = 2000;
    /// What a stack that no pattern covers costs, in the dearest bins.
    pub(crate) const UNCOVERED: f64 = 4.0;
}
