//! The sizes past which a file is refused. `docs/job-reference.md` states them.

use evenkeel_geometry::Shape;

/// The most that there may be of something.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub(crate) most: usize,
    what: &'static str,
}

pub(crate) const FILE_BYTES: Limit = Limit { most: 100_000_000, what: "bytes in a file (the file size)" };
/// A plan for the most copies takes 140 MB with short names.
pub(crate) const SOLUTION_BYTES: Limit = Limit { most: 500_000_000, what: "bytes in a solution (the file size)" };
pub(crate) const OUTLINE_VERTICES: Limit = Limit { most: 100_000, what: "vertices in one shape" };
pub(crate) const JOB_VERTICES: Limit = Limit { most: 5_000_000, what: "vertices in all" };
pub(crate) const COPIES: Limit = Limit { most: 1_000_000, what: "copies of items in a job" };
pub(crate) const ROTATIONS: Limit = Limit { most: 3_600, what: "rotations of one item" };
pub(crate) const UNPACKED_BYTES: Limit = Limit { most: 500_000_000, what: "bytes in an unpacked workbook" };
pub(crate) const CELLS: Limit = Limit { most: 5_000_000, what: "filled cells in a cargo list" };
pub(crate) const SPANNED_CELLS: Limit = Limit { most: 10_000_000, what: "cells, filled or not, in an XLS workbook" };
pub(crate) const ENTITIES: Limit = Limit { most: 1_000_000, what: "entities in a drawing, with blocks expanded" };
pub(crate) const BLOCK_NESTING: Limit = Limit { most: 32, what: "levels of block nesting" };
pub(crate) const ELEMENT_NESTING: Limit = Limit { most: 100, what: "levels of element nesting" };
pub(crate) const CONTOUR_NESTING: Limit = Limit { most: 100, what: "levels of contours within contours" };
pub(crate) const NEIGHBOURS: Limit =
    Limit { most: 20_000_000, what: "pairs of lines or contours whose bounding boxes meet" };
pub(crate) const CROSSINGS: Limit = Limit { most: 1_000_000, what: "crossings of lines in a drawing" };
pub(crate) const SPLINE_DEGREE: Limit = Limit { most: 25, what: "for the degree of a spline" };
pub(crate) const STYLE_RULES: Limit = Limit { most: 1_000, what: "style rules, not counting one for each class" };
pub(crate) const SELECTOR_STEPS: Limit = Limit { most: 8, what: "steps in a style rule's selector" };

impl Limit {
    pub(crate) fn check(self, count: usize) -> Result<(), String> {
        if count <= self.most { Ok(()) } else { Err(format!("over the limit of {} {}", self.most, self.what)) }
    }
}

pub(crate) fn count_vertices(shape: &Shape) -> usize {
    match shape {
        Shape::Polygon(polygon) => polygon.rings().iter().map(Vec::len).sum(),
        Shape::Circle { .. } => 1,
    }
}
