//! Cuts the items of a large job into pieces that are parsed one at a time, in little memory.

use std::ops::Range;

const HEADER: &str = "\n[[item]]\n";
/// In bytes. A piece's syntax tree then stays in the processor's cache.
const PIECE: usize = 32_000;

/// A run of whole `[[item]]` tables.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub bytes: Range<usize>,
    /// Their places among the job's items.
    pub items: Range<usize>,
}

/// All from the first `[[item]]` up to the last, after which there may be other tables.
pub(super) fn cut(text: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    // A long string may hold what looks like a header.
    if text.contains("\"\"\"") || text.contains("'''") {
        return pieces;
    }
    let mut starts = text.match_indices(HEADER).map(|(start, _)| start + 1).enumerate().peekable();
    let Some((mut first, mut start)) = starts.next() else { return pieces };
    while let Some((index, end)) = starts.next() {
        if end - start >= PIECE || starts.peek().is_none() {
            pieces.push(Piece { bytes: start..end, items: first..index });
            (first, start) = (index, end);
        }
    }
    pieces
}
