//! The rows of a sheet's list of steps.

use evenkeel_geometry::Shape;
use serde::Serialize;

use crate::drawing::Scene;
use crate::figures::{amount, range, trimmed};
use crate::listing::Piece;
use crate::text::printable;

#[derive(Clone, Serialize)]
pub(super) struct StepRow {
    /// The index of the bottom item of its stack, by which the drawing knows it.
    stack: usize,
    pub number: String,
    pub stop: String,
    colour: &'static str,
    starts_stop: bool,
    pub name: String,
    pub note: String,
    pub reference: String,
    pub size: String,
    pub weight: String,
    pub turn: String,
    pub door: &'static str,
    pub front: String,
    pub left: String,
    pub tier: String,
    is_on_floor: bool,
}

/// A row for each of `pieces`. If `joined`, copies that go onto one stack one after another share a row.
pub(super) fn rows(scene: &Scene, pieces: &[Piece], joined: bool) -> Vec<StepRow> {
    let joins =
        |a: &Piece, b: &Piece| joined && (a.placement.item, a.bottom, a.door) == (b.placement.item, b.bottom, b.door);
    let row = |copies: &[Piece]| {
        let (first, last) = (&copies[0], &copies[copies.len() - 1]);
        let (item, figures, corner) = (first.item, &scene.figures, first.bounds.min - scene.floor.bounds().min);
        let count = if copies.len() > 1 { format!("{} × ", copies.len()) } else { String::new() };
        let notes = item.group.as_deref().into_iter().chain(item.fixed.map(|_| "fixed"));
        let tiers = range(first.tier, last.tier);
        StepRow {
            stack: first.bottom,
            number: range(first.number, last.number),
            stop: item.stop.map_or("end".to_owned(), |stop| stop.to_string()),
            colour: scene.style.stop_colour(item.stop),
            starts_stop: first.index > 0 && pieces[first.index - 1].item.stop != item.stop,
            name: format!("{count}{}", printable(&item.name)),
            note: printable(&notes.collect::<Vec<_>>().join(", ")),
            reference: printable(item.reference.as_deref().unwrap_or_default()),
            size: size(scene, first),
            weight: amount(item.weight),
            turn: format!("{}°", trimmed(first.placement.rotation, 1)),
            door: first.door.map_or("–", |door| door.name()),
            front: figures.taped(corner.x),
            left: figures.taped(corner.y),
            tier: if first.tiers > 1 { format!("{tiers} of {}", first.tiers) } else { tiers },
            is_on_floor: first.tier == 1,
        }
    };
    pieces.chunk_by(joins).map(row).collect()
}

/// As it stands: along the bin, across it, and up.
fn size(scene: &Scene, piece: &Piece) -> String {
    let (extent, taped) = (piece.bounds.size(), |length: f64| scene.figures.taped(length));
    let footprint = match piece.shape {
        Shape::Circle { .. } => format!("Ø {}", taped(extent.x)),
        Shape::Polygon(_) => format!("{} × {}", taped(extent.x), taped(extent.y)),
    };
    piece.item.height.map_or(footprint.clone(), |height| format!("{footprint} × {}", taped(height)))
}
