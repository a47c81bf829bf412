//! The optional layers: raster cells, quadrants and the order of placement.

use evenkeel_geometry::{Bounds, Point};
use evenkeel_model::Overlay;

use super::element::{Build, Element, TEXT, area, at, group, lines, text};
use super::room::{Span, crossings, edge_spans};
use super::scene::Scene;
use super::view::View;
use crate::figures::{round_step, weight};
use crate::spread::{rings, weights_in};
use crate::text::text_width;

/// The raster as it is drawn.
pub(super) struct Grid {
    pub cell: f64,
    /// A line is drawn at every so many cells, lest the lines run together.
    pub stride: f64,
}

impl Grid {
    pub(super) fn of(scene: &Scene, view: &View) -> Option<Self> {
        let cell = scene.job.solver.cell.filter(|_| scene.shows(Overlay::Cells))?;
        Some(Self { cell, stride: round_step(5.0 / (cell * view.scale)).max(1.0) })
    }
}

/// The cells that the items meet.
pub(super) fn under_items(scene: &Scene, view: &View) -> Option<Element> {
    // Keeps an edge that lies on a grid line out of the cells beyond it.
    const GRAZE: f64 = 1e-6;
    let cell = Grid::of(scene, view).filter(|grid| grid.cell * view.scale >= 1.0 && !scene.is_dense)?.cell;
    let corner = scene.floor.bounds().min;
    let mut runs = Vec::new();
    for piece in scene.pieces.iter().filter(|piece| scene.is_in_window(piece)) {
        let in_cells = |ring: Vec<Point>| ring.into_iter().map(|point| (point - corner) / cell).collect();
        let rings: Vec<Vec<Point>> = rings(&piece.shape, 96).into_iter().map(in_cells).collect();
        let [first, last] = [piece.bounds.min.y, piece.bounds.max.y].map(|y| ((y - corner.y) / cell) as u32);
        for row in (first..=last).map(f64::from) {
            let inside = crossings(&rings, row + 0.5);
            let spans = inside.chunks_exact(2).map(|pair| (pair[0], pair[1]));
            let spans = spans.chain(edge_spans(&rings, row + GRAZE, row + 1.0 - GRAZE));
            for (from, to) in merged(spans.map(|(from, to)| ((from + GRAZE).floor(), (to - GRAZE).ceil())).collect()) {
                let run = Bounds { min: corner + at(from, row) * cell, max: corner + at(to, row + 1.0) * cell };
                runs.push(view.bounds(run).corners());
            }
        }
    }
    Some(area(runs).fill(scene.style.palette.faint).with("fill-opacity", 0.4).with("fill-rule", "nonzero"))
}

fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_by(|a, b| a.0.total_cmp(&b.0));
    spans.dedup_by(|next, kept| {
        let joins = next.0 <= kept.1;
        if joins {
            kept.1 = kept.1.max(next.1);
        }
        joins
    });
    spans
}

pub(super) fn over_items(scene: &Scene, view: &View) -> Vec<Element> {
    let (floor, palette) = (view.bounds(scene.floor.bounds()), scene.style.palette);
    let upright = |x: f64| [at(x, floor.min.y), at(x, floor.max.y)];
    let level = |y: f64| [at(floor.min.x, y), at(floor.max.x, y)];
    let mut layers = Vec::new();
    if let Some(Grid { cell, stride }) = Grid::of(scene, view) {
        let pitch = cell * stride * view.scale;
        let steps = |extent: f64| (1..=(extent / pitch) as u32).map(move |step| f64::from(step) * pitch);
        let columns = steps(floor.size().x).map(|x| upright(floor.min.x + x));
        let rows = steps(floor.size().y).map(|y| level(floor.max.y - y));
        layers.push(lines(columns.chain(rows)).line(palette.ink, 0.4).with("stroke-opacity", 0.22));
    }
    layers
        .extend(axes(scene, view).map(|axes| lines(axes).line(palette.ink, 0.7).with("stroke-dasharray", "12 3 2 3")));
    layers
}

/// The lines between the quadrants.
pub(super) fn axes(scene: &Scene, view: &View) -> Option<[[Point; 2]; 2]> {
    let floor = view.bounds(scene.floor.bounds());
    let (Bounds { min, max }, centre) = (floor, floor.centre());
    let axes = [[at(centre.x, min.y), at(centre.x, max.y)], [at(min.x, centre.y), at(max.x, centre.y)]];
    scene.shows(Overlay::Quadrants).then_some(axes)
}

/// The height of each of the bands, above and below the floor, that hold the quadrants' weights.
pub(super) fn quadrant_band(scene: &Scene) -> f64 {
    if scene.shows(Overlay::Quadrants) { 17.0 } else { 0.0 }
}

/// Each quadrant's weight, written at its outer corner, beyond a band of `offset`, and the x at which the writing ends.
pub(super) fn quadrant_weights(scene: &Scene, view: &View, offset: f64) -> Option<(Element, f64)> {
    scene.shows(Overlay::Quadrants).then_some(())?;
    let floor = scene.floor.bounds();
    let [low_left, low_right, high_right, high_left] = floor.corners();
    let quadrants = [high_left, low_left, low_right, high_right].map(|corner| Bounds::around([corner, floor.centre()]));
    let weights = weights_in(&scene.pieces, &quadrants);
    let least = 1e-9 * scene.balance.weight;
    let words = [0, 1, 2, 3].map(|index| {
        format!("Q{}: {}", index + 1, weight(scene.job, if weights[index] > least { weights[index] } else { 0.0 }))
    });
    let widest = words.iter().map(|words| text_width(words, TEXT)).fold(0.0, f64::max);
    let (frame, gap) = (view.bounds(floor), offset + quadrant_band(scene) / 2.0 + 1.0);
    let (left, right) = (frame.min.x + 3.0, (frame.max.x - 3.0).max(frame.min.x + 2.0 * widest + 14.0));
    let (top, bottom) = (-gap, view.size().y + gap);
    let labels = [
        text(&words[0], at(left, top), TEXT),
        text(&words[1], at(left, bottom), TEXT),
        text(&words[2], at(right, bottom), TEXT).flush_right(),
        text(&words[3], at(right, top), TEXT).flush_right(),
    ];
    Some((group(labels), right))
}
