//! Tuning of how a layout is made legal. A typical item is 1 across.

// Guided local search

/// How many items of a bin move in each sweep for the sake of its weight or balance.
pub(crate) const MOVERS_PER_LIMIT: usize = 3;
/// Scans look at a few bins and angles each, so it may take several to find one that an item fits.
pub(crate) const TRIES_TO_FIT: usize = 32;
/// After relaxing has failed, the loss must fall to this share before it is tried again.
pub(crate) const RELAX_AGAIN_BELOW: f32 = 0.7;
/// That bar rises by this factor in each sweep,
pub(crate) const RELAX_RISE: f32 = 1.03;
/// once moves have had this many times the work that the relaxing took.
pub(crate) const MOVES_PER_RELAXATION: u64 = 3;
/// What a sweep multiplies the penalty on overweight by. It is high, because only a trade between bins mends that.
pub(crate) const WEIGHT_GROWTH: f32 = 1.6;
/// The same for conflicts, which no nudging mends either.
pub(crate) const CONFLICT_GROWTH: f32 = 2.0;
/// The same for rows. It is low, or every item would chase the centre of gravity into overlaps.
pub(crate) const BALANCE_GROWTH: f32 = 1.2;
/// The same for windows, which are mended as overlaps are.
pub(crate) const WINDOW_GROWTH: f32 = 1.3;
/// The same factor for a limit that holds.
pub(crate) const LIMIT_FADE: f32 = 0.85;
/// Keeps penalties finite when an overlap cannot be resolved.
pub(crate) const HIGHEST_PENALTY: f32 = 1e12;
/// What a sweep multiplies the penalty of a pair that overlaps by.
pub(crate) const LEAST_GROWTH: f32 = 1.1;
/// Added to that for the worst pair, and in proportion for the others.
pub(crate) const EXTRA_GROWTH: f32 = 0.5;
/// The same factor for a pair that is apart.
pub(crate) const FADE: f32 = 0.975;
/// So many trials cost about as much as one move.
pub(crate) const TRIALS_PER_MOVE: u64 = 64;

/// Of so many random trades of parties, the best is made. A bin has about ten parties.
pub(crate) const PARTY_PROPOSALS: usize = 48;
/// Beyond this share of a floor, a party's area counts against its coming.
pub(crate) const PARTY_CROWDING: f64 = 0.7;

// Relaxation

/// What may be left of an overlap, as a share of half the bin's diagonal: a tenth of what the verifier forgives.
pub(crate) const RESIDUE: f64 = 2e-8;
/// How many steps of listing contacts cost as much as a move.
pub(crate) const STEPS_PER_MOVE: u64 = 1500;
/// The longest step, which is too short to pass through an item.
pub(crate) const LONGEST_STEP: f64 = 0.3;
/// Progress is judged over this many steps.
pub(crate) const PROGRESS_STEPS: usize = 8;
/// Bodies this near to each other are watched, until one has gone half as far.
pub(crate) const WATCH: f64 = 0.6;
/// The faces listed for two bodies hold until one has gone this far from the other.
pub(crate) const SKIN: f64 = 0.08;
/// Listing is charged by the face, and looking by the couple, in about equal steps of time.
pub(crate) const STEPS_PER_FACE: u64 = 2;

/// A tangent to a round corner takes about so many.
pub(crate) const STEPS_PER_TANGENT: u64 = 6;
/// The slow twin of the contacts looks at every pair, so it runs only in bins of up to this many items.
pub(crate) const TWIN_BODIES: usize = 40;

// Evolution

/// In sweeps, before the items are counted. Many short tries do better than a few long ones.
pub(crate) const LEAST_PATIENCE: usize = 12;
/// So many items add a sweep to that.
pub(crate) const ITEMS_PER_SWEEP: usize = 3;
/// The penalty on a broken limit takes this many sweeps to outweigh those on overlaps.
pub(crate) const LIMIT_PATIENCE: usize = 150;
/// The share of the tries in which two slices of a bin trade places.
pub(crate) const SLICING_SHARE: f64 = 0.3;
/// Each cut between slices is the cleanest of so many.
pub(crate) const CUTS_COMPARED: usize = 5;
/// The share of the other tries that start from two near misses.
pub(crate) const CROSSING_SHARE: f64 = 0.5;
/// The share of the swaps that take an item which overlaps.
pub(crate) const TROUBLED_SHARE: f64 = 0.5;
/// How many are kept at first. A few improve quickly, and many go further.
pub(crate) const FIRST_KEPT: usize = 4;
/// One more is kept after so many tries,
pub(crate) const TRIES_PER_KEPT: usize = 20;
/// up to this many.
pub(crate) const MOST_KEPT: usize = 32;
/// Layouts are alike if less than this share of the cargo's area stands differently.
pub(crate) const LEAST_DIFFERENCE: f64 = 0.2;
/// Two bodies within this distance stand in the same place. A typical item is 1 across.
pub(crate) const SAME_PLACE: f64 = 0.3;
/// How many of the near misses are tried again when the room has changed.
pub(crate) const HEIRLOOMS: usize = 32;
