//! Tuning of the goals, and of their shares of the budget.

// The budget

/// The rounds of the balance pass: the moves for each item, and the partners for each bin. Most loads need only the first.
pub(crate) const QUICK_ROUNDS: [(u64, usize); 2] = [(10, 0), (20, 1)];
/// For each item, what the balance pass has to make a load tight. It gets within some percent of the search.
pub(crate) const QUICK_PRESSING_MOVES: u64 = 40;
/// Small loads get the moves of so many more items, since each try has a fixed cost.
pub(crate) const SPARE_COPIES: u64 = 8;
/// How far the balance pass may run past the time of a search, so that the search is no worse than the pass alone.
pub(crate) const GRACE_SECONDS: f64 = 0.4;
/// The most of the budget that goes to looking for loads with no gap.
pub(crate) const TILING_SHARE: f64 = 0.3;
/// Above this many copies the balance pass takes long enough to be left until the bins are decided.
pub(crate) const MANY_COPIES: usize = 2000;
/// The share of the budget that deciding them then gets.
pub(crate) const EARLY_SHARE: f64 = 0.3;
/// Of what is left, for carrying more and costing less. A bin saved outweighs all that comes after.
pub(crate) const REDUCING_SHARE: f64 = 0.85;
/// Of what is left, after which that pauses if a load is off target.
pub(crate) const PAUSING_SHARE: f64 = 0.45;
/// Of those two, in open bins. Their number is seldom in doubt, and their length always is.
pub(crate) const OPEN_REDUCING_SHARE: f64 = 0.3;
/// Of what is left, for a lesser goal while a greater one pauses.
pub(crate) const INTERLUDE_SHARE: f64 = 0.15;
/// Of what is left, for getting on target. It has two such turns, which leave about a tenth for shortening.
pub(crate) const BALANCING_SHARE: f64 = 0.65;
/// Of the whole budget. The rest is for tidying and for η, which only settles ties.
pub(crate) const SHORTENING_END: f64 = 0.975;
/// So many bins can be searched all at once, however full they are.
pub(crate) const FEW_BINS: usize = 3;
/// So can up to this many bins with up to this many copies. Beyond that, a sweep is too slow for the elite to matter.
pub(crate) const SMALL_PLAN: (usize, usize) = (24, 400);
/// Each offer scores the whole plan, so no more than this many of a round are made one by one.
pub(crate) const SINGLE_OFFERS: usize = 64;
/// The racers of a race when the budget is in iterations, whatever the number of threads.
pub(crate) const COUNTED_RACERS: usize = 4;
/// Bytes of penetration maps, for all threads together.
pub(crate) const MAP_MEMORY: usize = 320 << 20;
/// What a round is charged at least, so that every budget runs out.
pub(crate) const LEAST_CHARGE: u64 = 16;

// Stalling. Each is in moves for each item since the last gain, and counts only when no budget was given.

/// A bin is worth waiting for: from about twenty items on, this outlasts the default time.
pub(crate) const REDUCING_PATIENCE: u64 = 40_000;
/// For one roomy load, which is balanced at once or never; and for any other plan.
pub(crate) const BALANCING_PATIENCE: [u64; 2] = [1_500, 20_000];
/// A load that claims more than this share of its floor is not roomy.
pub(crate) const CROWDED: f64 = 0.45;
/// About half a second for a dozen items.
pub(crate) const SHORTENING_PATIENCE: u64 = 3_000;
/// η only settles ties.
pub(crate) const ETA_PATIENCE: u64 = 200;
/// A gain leaves less than this share of the excess,
pub(crate) const WORTHWHILE_BALANCE: f64 = 0.9;
/// or takes more than this share of the length.
pub(crate) const WORTHWHILE_CUT: f64 = 0.002;

// Carrying more

/// For each item, in the first round. Each failure doubles it.
pub(crate) const CARRYING_MOVES: u64 = 30;
/// What one rank of priority adds to the logarithm of a trade's promise: as much as a tenth more room.
pub(crate) const URGENCY: f64 = 4.0;

/// The most loads, and the most copies of one item, that a round looks at.
pub(crate) const MOST_LOADS: usize = 24;
pub(crate) const MOST_COPIES: usize = 256;
/// Of so many random trades, the most promising is tried.
pub(crate) const PROPOSALS: usize = 24;
/// In sweeps. It is short, because another trade is always at hand.
pub(crate) const TRADE_PATIENCE: usize = 20;
/// How steeply the odds that a trade succeeds fall as the bin fills.
pub(crate) const ODDS_DECAY: f64 = 40.0;

// Costing less

/// How many bins of a large plan share the items of one that is emptied.
pub(crate) const DRAINING_GROUP: usize = 24;
/// How many of the roomiest mixes are tried.
pub(crate) const MOST_MIXES: usize = 16;
/// For each item, in the first try.
pub(crate) const DOWNSIZING_MOVES: u64 = 200;
/// How often failures may double the moves. Beyond that, the near misses have stopped improving, and are dropped.
pub(crate) const MOST_DOUBLINGS: u32 = 9;
/// Listing stops after this many steps, and then proves nothing.
pub(crate) const MOST_LISTING_STEPS: usize = 50_000;

// Balancing

/// For each item, in the first round. Later rounds get more.
pub(crate) const BALANCING_MOVES: u64 = 40;
/// The partners of each bin, round by round. Trades mend more, and a bin alone is quicker.
pub(crate) const PARTNERS: [usize; 4] = [1, 0, 2, 1];
/// After so many rounds in a row without a gain, a plan of a few bins needs another arrangement, which is bred.
pub(crate) const IDLE_ROUNDS: u32 = 4;
/// For each item, the first time. Later times get more.
pub(crate) const BREEDING_MOVES: u64 = 4000;
/// A lower η than this is under a millimetre on a trailer, and worth no work.
pub(crate) const BALANCED: f64 = 1e-4;
/// The share of the present η that is asked for first.
pub(crate) const FIRST_FRACTION: f64 = 0.2;
/// In sweeps. It is long, because the penalty on imbalance rises slowly.
pub(crate) const BALANCE_PATIENCE: usize = 250;
/// In sweeps. A variant of a legal layout is made legal at once or hardly ever.
pub(crate) const VARIANT_PATIENCE: usize = 7;

// Shortening

/// Few loads fill more than this share of their length, so bisection starts from there.
pub(crate) const HOPED_FILL: f64 = 0.85;
/// One cut of a bisection may take one part in so many of its moves.
pub(crate) const PRESSING_TRIES: u64 = 4;
/// A cut of more than this share would bury the items at a seam in each other.
pub(crate) const DEEP_CUT: f64 = 0.08;
/// The share of its tolerance that cargo gets along the bin when it can be shifted as one. It needs nearly all across.
pub(crate) const FLOATING_REACH: f64 = 0.2;

/// The share of the length that the first cuts take.
pub(crate) const FIRST_CUT: f64 = 0.03;
/// Cuts halve as they fail, down to this. Finer ones would only tighten the present arrangement.
pub(crate) const EXPLORING_CUT: f64 = 0.003;
/// Of the time. The rest is for compressing.
pub(crate) const EXPLORING_SHARE: f64 = 0.93;
/// For each item, on a cut that can still be halved.
pub(crate) const COARSE_MOVES: u64 = 100;
/// For each item, on a finer cut.
pub(crate) const FINE_MOVES: u64 = 1000;
/// How often failures may double that in a plan of one load, before its near misses are dropped.
pub(crate) const EXPLORING_DOUBLINGS: u32 = 6;
/// In sweeps.
pub(crate) const COMPRESSING_PATIENCE: usize = 100;
/// Lengths this near to each other, as a share, are the same.
pub(crate) const SAME_LENGTH: f64 = 1e-6;

// Tidying

/// Items that hook into each other advance a little in each pass, and the others need two.
pub(crate) const CLOSING_PASSES: usize = 24;
/// So many slides cost about as much as one move.
pub(crate) const SLIDES_PER_MOVE: u64 = 4;
/// The most that an item is turned to stand square. A longer turn would be another arrangement.
pub(crate) const SQUARING_DEGREES: f64 = 46.0;
