//! Tuning of the goals, and of their shares of the budget.

// The budget

/// The rounds of the balance pass: the moves for each item, and the partners for each bin.
pub(crate) const QUICK_ROUNDS: [(u64, usize); 2] = [(10, 0), (20, 1)];
/// How far the balance pass may run past the time of a search, so that the search is no worse than the pass alone.
pub(crate) const GRACE_SECONDS: f64 = 0.4;
/// The most of the budget that goes to looking for loads with no gap.
pub(crate) const TILING_SHARE: f64 = 0.3;
/// Above this many copies the balance pass takes long enough to be left until the bins are decided.
pub(crate) const MANY_COPIES: usize = 2000;
/// The share of the budget that deciding them then gets.
pub(crate) const EARLY_SHARE: f64 = 0.3;
/// For each item, in the first round of balancing. Later rounds get more.
pub(crate) const BALANCING_MOVES: u64 = 40;
/// After so many rounds in a row that gain less than a tenth, a plan of a few bins is rearranged.
pub(crate) const IDLE_ROUNDS: u32 = 4;
pub(crate) const FEW_BINS: usize = 3;
/// For each item, the first time. Later times get more.
pub(crate) const REARRANGING_MOVES: u64 = 4000;
/// The racers of a race when the budget is in iterations, whatever the number of threads.
pub(crate) const COUNTED_RACERS: usize = 4;
/// Bytes of penetration maps, for all threads together.
pub(crate) const MAP_MEMORY: usize = 320 << 20;
/// What a round is charged at least, so that every budget runs out.
pub(crate) const LEAST_CHARGE: u64 = 16;

// Carrying more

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
/// How often failures may double the moves. Beyond that, the near misses have stopped improving.
pub(crate) const MOST_DOUBLINGS: u32 = 11;
/// Listing stops after this many steps, and then proves nothing.
pub(crate) const MOST_LISTING_STEPS: usize = 50_000;

// Balancing

/// A bin with this η needs no more work.
pub(crate) const BALANCED: f64 = 1e-4;
/// The share of the present η that is asked for first.
pub(crate) const FIRST_FRACTION: f64 = 0.2;
/// In sweeps. It is long, because the penalty on imbalance rises slowly.
pub(crate) const BALANCE_PATIENCE: usize = 250;
/// In sweeps. A variant of a legal layout is made legal at once or hardly ever.
pub(crate) const VARIANT_PATIENCE: usize = 7;

// Shortening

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
/// In sweeps.
pub(crate) const COMPRESSING_PATIENCE: usize = 100;
/// Lengths this near to each other, as a share, are the same.
pub(crate) const SAME_LENGTH: f64 = 1e-6;
