//! The largest rectangles within a set of cells. One set fits in another only if all of its rectangles do.

use crate::tuning::{BAND, WIDEST_STAIR};

/// For each number of columns from 1, the most rows that a rectangle so wide can have, up to 255.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Staircase([u8; WIDEST_STAIR]);

impl Staircase {
    /// `cells` has `bands` words for each column in turn, a bit for each row.
    pub(crate) fn new(cells: &[u64], bands: usize) -> Self {
        let (mut steps, mut shared) = ([0; WIDEST_STAIR], vec![0; bands]);
        for first in (0..cells.len()).step_by(bands) {
            shared.fill(u64::MAX);
            for (step, column) in steps.iter_mut().zip(cells[first..].chunks_exact(bands)) {
                shared.iter_mut().zip(column).for_each(|(shared, word)| *shared &= word);
                match longest_run(&shared) {
                    0 => break,
                    rows => *step = u8::try_from(rows).unwrap_or(u8::MAX).max(*step),
                }
            }
        }
        Self(steps)
    }

    pub(crate) fn holds(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).fold(true, |all, (&ours, theirs)| all & (ours >= theirs))
    }
}

fn longest_run(words: &[u64]) -> u32 {
    let (mut longest, mut carried) = (0, 0);
    for &word in words {
        let lowest = word.trailing_ones();
        longest = longest.max(carried + lowest);
        carried = if lowest == BAND { carried + BAND } else { word.leading_ones() };
        let mut rest = word.unbounded_shr(lowest);
        while rest != 0 {
            rest >>= rest.trailing_zeros();
            longest = longest.max(rest.trailing_ones());
            rest >>= rest.trailing_ones();
        }
    }
    longest
}
