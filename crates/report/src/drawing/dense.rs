//! Cargo with more items or vertices than a browser draws with ease, as a picture whose size does not grow with them.

use std::collections::BTreeMap;

use evenkeel_geometry::Bounds;

use super::element::{Build, Element, area, at, group};
use super::room::crossings;
use super::scene::Scene;
use super::view::View;
use crate::spread::rings;

/// The side of a dot, in pixels.
const DOT: f64 = 2.0;

/// Each dot takes the colour of the item that covers its middle. Dots of one colour in a row are joined.
pub(super) fn cargo(scene: &Scene, view: &View) -> Element {
    let [columns, rows] = [view.size().x, view.size().y].map(|extent| (extent / DOT).ceil().max(1.0) as usize);
    let first_beyond = |pixel: f64, count: usize| ((pixel / DOT).round().max(0.0) as usize).min(count);
    let mut owners: Vec<Option<usize>> = vec![None; columns * rows];
    for (position, piece) in scene.pieces.iter().enumerate() {
        let bounds = view.bounds(piece.bounds);
        let covered = first_beyond(bounds.min.y, rows)..first_beyond(bounds.max.y, rows);
        let outline = if covered.is_empty() { Vec::new() } else { view.rings(&rings(&piece.shape, 16)) };
        for row in covered {
            for pair in crossings(&outline, (row as f64 + 0.5) * DOT).chunks_exact(2) {
                let [from, to] = [pair[0], pair[1]].map(|x| row * columns + first_beyond(x, columns));
                owners[from..to].fill(Some(position));
            }
        }
    }
    let mut runs: BTreeMap<String, Vec<_>> = BTreeMap::new();
    for (row, owners) in owners.chunks(columns).enumerate() {
        let colour = |owner: &Option<usize>| owner.map(|owner| scene.style.item_colours(scene.pieces[owner].item).0);
        let (colours, mut column) = (owners.iter().map(colour).collect::<Vec<_>>(), 0);
        for run in colours.chunk_by(|a, b| a == b) {
            let corner = at(column as f64, row as f64) * DOT;
            if let Some(colour) = &run[0] {
                let dots = Bounds { min: corner, max: corner + at(run.len() as f64, 1.0) * DOT };
                runs.entry(colour.clone()).or_default().push(dots.corners());
            }
            column += run.len();
        }
    }
    group(runs.iter().map(|(colour, runs)| area(runs).fill(colour))).with("shape-rendering", "crispEdges")
}
