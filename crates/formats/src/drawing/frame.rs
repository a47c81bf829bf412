//! Finds the frame of a sheet, with its title block and the marks in its margin.
//!
//! A rectangle around other things may as well be a plate with holes, and taking that for a frame would make a footprint
//! too small. So there must be a further sign: a name, a title block with text, or the size of a sheet of paper.

use std::collections::HashSet;

use evenkeel_geometry::{Bounds, Point};

use super::curve::Curve;
use super::stroke::{FrameHint, Stroke, extent, holds};
use super::trace::cluster::clusters;

/// The sides of the ISO A and ANSI sheets, in millimetres.
const PAPERS: [[f64; 2]; 10] = [
    [297.0, 210.0],
    [420.0, 297.0],
    [594.0, 420.0],
    [841.0, 594.0],
    [1189.0, 841.0],
    [279.4, 215.9],
    [431.8, 279.4],
    [558.8, 431.8],
    [863.6, 558.8],
    [1117.6, 863.6],
];
const SCALES: [f64; 12] = [1.0, 2.0, 2.5, 4.0, 5.0, 8.0, 10.0, 15.0, 20.0, 25.0, 50.0, 100.0];
/// By how much the usual frames are shorter than their sheets, in millimetres of paper.
const MARGINS: [f64; 7] = [0.0, 10.0, 20.0, 25.0, 25.4, 30.0, 40.0];
/// The least share of the whole that the side of a frame spans, and the most that it lies within it.
const SPAN: f64 = 0.8;
const MARGIN: f64 = 0.1;
/// As shares of the frame's diagonal: what is on a line, and what is near it.
const ON: f64 = 5e-4;
const NEAR: f64 = 0.02;
/// The most of the frame's area that title blocks and lists take.
const MOST_FURNITURE: f64 = 0.35;
/// The least size of the largest thing within, as a share of the frame's. Anything smaller may be a bolt hole.
const LEAST_CONTENT: f64 = 0.12;
const LEAST_CONTENT_IF_NAMED: f64 = 0.04;

pub(super) struct Sheet<'a> {
    pub page: Option<Bounds>,
    pub labels: &'a [Point],
    /// In one unit of the drawing.
    pub millimetres: f64,
    pub y_is_down: bool,
}

impl Sheet<'_> {
    /// The ranks of the strokes that make the cluster's frame, if it has one.
    pub(super) fn frame(&self, cluster: &[&Stroke]) -> Option<HashSet<usize>> {
        let outer = extent(cluster.iter().copied());
        let (inner, mut frame) = borders(cluster, outer)?;
        let hint = frame.iter().map(|stroke| stroke.origin.frame_hint).max()?;
        let (on, near) = (ON * inner.diagonal(), NEAR * inner.diagonal());
        let sides: HashSet<usize> = frame.iter().map(|stroke| stroke.rank).collect();
        let is_in_margin = |stroke: &&Stroke| !stroke.bounds().meets(inner.grown(-near));
        let is_named = |stroke: &&Stroke| hint == FrameHint::Likely && stroke.origin.frame_hint == hint;
        let mut rest: Vec<&Stroke> = cluster.iter().copied().filter(|stroke| !sides.contains(&stroke.rank)).collect();
        frame.extend(rest.extract_if(.., |stroke| is_in_margin(stroke) || is_named(stroke)));

        let is_by_border = |stroke: &&Stroke| !holds(inner.grown(-near), stroke.bounds()) && is_square(stroke, on);
        let (mut furniture, mut has_title, mut has_corner_box) = (Vec::new(), false, false);
        for lines in clusters(&rest.iter().copied().filter(is_by_border).collect::<Vec<_>>()) {
            let block = extent(lines).grown(on);
            let (low, high) = (block.min - inner.min, inner.max - block.max);
            let from_corner = low.x.min(high.x).max(low.y.min(high.y));
            let labels = self.labels.iter().filter(|&&at| block.meets(Bounds::around([at]))).count();
            if from_corner <= 0.0 || (from_corner <= near && labels > 1) {
                let is_lower_right = high.x.max(if self.y_is_down { high.y } else { low.y }) <= near;
                has_corner_box |= is_lower_right;
                has_title |= is_lower_right && labels > 1;
                furniture.push(block);
            } else if block.size().x.min(block.size().y) <= 4.0 * on && block.diagonal() < 4.0 * near {
                furniture.push(block);
            }
        }
        frame.extend(rest.extract_if(.., |stroke| furniture.iter().any(|&block| holds(block, stroke.bounds()))));
        let is_free = |stroke: &&Stroke| holds(inner.grown(-on), stroke.bounds()) || stroke.is_axis();
        if !rest.iter().all(is_free) || furniture.iter().copied().map(area).sum::<f64>() > MOST_FURNITURE * area(inner)
        {
            return None;
        }

        let largest = clusters(&rest).into_iter().max_by(|a, b| diagonal(a).total_cmp(&diagonal(b)))?;
        let content = diagonal(&largest) / inner.diagonal();
        let page =
            self.page.filter(|page| outer.size().x > SPAN * page.size().x && outer.size().y > SPAN * page.size().y);
        let is_painted = area(extent(largest.iter().copied().filter(|stroke| stroke.paint().is_some())))
            > SPAN * area(extent(largest.iter().copied()))
            && largest.iter().any(|stroke| stroke.paint().is_some());
        let has_sign = has_title
            || self.is_paper(outer, if hint == FrameHint::Possible || has_corner_box { &MARGINS } else { &[0.0] })
            || page.is_some_and(|page| self.is_paper(page, &[0.0]) || is_painted);
        let is_frame =
            content >= if hint == FrameHint::Likely || has_title { LEAST_CONTENT_IF_NAMED } else { LEAST_CONTENT };
        (is_frame && (has_sign || hint == FrameHint::Likely)).then(|| frame.iter().map(|stroke| stroke.rank).collect())
    }

    /// Whether it is a sheet of paper at a usual scale, less one of `margins` along each side.
    fn is_paper(&self, bounds: Bounds, margins: &[f64]) -> bool {
        let size = bounds.size() * self.millimetres;
        let sides = [size.x.max(size.y), size.x.min(size.y)];
        let fits = |side: f64, paper: f64| margins.iter().any(|margin| (paper - margin - side).abs() < 0.1);
        SCALES.iter().any(|scale| PAPERS.iter().any(|paper| (0..2).all(|at| fits(sides[at] / scale, paper[at]))))
    }
}

fn area(bounds: Bounds) -> f64 {
    bounds.size().x * bounds.size().y
}

fn diagonal(strokes: &[&Stroke]) -> f64 {
    extent(strokes.iter().copied()).diagonal()
}

/// Whether it only goes along and across.
fn is_square(stroke: &Stroke, tolerance: f64) -> bool {
    let is_level =
        |side: &Curve| (side.end() - side.start()).x.abs().min((side.end() - side.start()).y.abs()) <= tolerance;
    stroke.curves.iter().all(|side| side.is_line() && is_level(side))
}

/// The innermost rectangle of long lines near the edge of `outer`, and the strokes of all such lines.
fn borders<'a>(cluster: &[&'a Stroke], outer: Bounds) -> Option<(Bounds, Vec<&'a Stroke>)> {
    let (size, tolerance) = (<[f64; 2]>::from(outer.size()), ON * outer.diagonal());
    // How far in the innermost line is, for each axis, from its low and its high side.
    let mut depths = [[None::<f64>; 2]; 2];
    let mut strokes = Vec::new();
    for &stroke in cluster.iter().filter(|stroke| is_square(stroke, tolerance)) {
        let mut is_border = false;
        for (side, axis) in stroke.curves.iter().flat_map(|side| [(side, 0), (side, 1)]) {
            let [from, to] = [side.start(), side.end()].map(|at| <[f64; 2]>::from(at - outer.min));
            for (end, depth) in [from[axis], size[axis] - from[axis]].into_iter().enumerate() {
                if (to[1 - axis] - from[1 - axis]).abs() >= SPAN * size[1 - axis] && depth <= MARGIN * size[axis] {
                    depths[axis][end] = Some(depths[axis][end].map_or(depth, |known| known.max(depth)));
                    is_border = true;
                }
            }
        }
        let is_plain = stroke.is_rectangle() || !stroke.is_closed;
        if is_border && !(is_plain && stroke.paint().is_none_or(|paint| paint.is_pale)) {
            return None;
        }
        strokes.extend(is_border.then_some(stroke));
    }
    let [[left, right], [low, high]] = depths;
    Some((Bounds { min: outer.min + Point::new(left?, low?), max: outer.max - Point::new(right?, high?) }, strokes))
}
