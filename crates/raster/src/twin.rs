//! Paces the slow twins, which would make a debug build unusable if they checked every answer.

use std::cell::Cell;

use crate::tuning::TWIN_PERIOD;

/// How many answers a twin of one kind has let pass on this thread.
pub(crate) type Turns = Cell<u32>;

/// Whether the twin lets this answer pass unchecked. It checks the first, so that the smallest test meets it.
pub(crate) fn rests(turns: &Turns) -> bool {
    turns.replace((turns.get() + 1) % TWIN_PERIOD) != 0
}
