use crate::staircase::Staircase;

/// A grid or a mask with one cell for every `STEP` by `STEP` of the original.
/// It is transposed, so that a long bin lies along the words.
#[derive(Clone, Debug)]
pub(crate) struct Sketch<T> {
    /// Of a grid's free cells, or of a mask's own.
    pub(crate) rectangles: Staircase,
    pub(crate) cells: Box<T>,
}
