//! The empty parts of a floor that matter: the gaps to fill, and the free length behind the load.

use evenkeel_geometry::Bounds;
use evenkeel_model::{Gap, Side};

use super::element::{Build, Element, at, box_at, group, rectangle, text};
use super::scene::Scene;
use super::symbol;
use super::view::View;
use crate::gaps::width;
use crate::text::text_width;

const SIZE: f64 = 8.5;

/// These go under the cargo, which hides what a gap's box has beyond an irregular outline.
pub(super) fn gaps(scene: &Scene, view: &View) -> Option<Element> {
    let areas: Vec<Bounds> = scene.gaps()?.iter().map(|gap| view.bounds(gap.area)).collect();
    (!areas.is_empty()).then(|| symbol::gaps(&areas, scene.style.palette))
}

/// Each gap's width where it has room, and the free length. They keep clear of what is `taken`, and add to it.
pub(super) fn figures(scene: &Scene, view: &View, taken: &mut Vec<Bounds>) -> Element {
    let mut figures = Vec::from_iter(free_length(scene, view, taken));
    figures.extend(scene.gaps().into_iter().flatten().filter_map(|gap| gap_width(scene, view, gap, taken)));
    group(figures).centred()
}

fn gap_width(scene: &Scene, view: &View, gap: &Gap, taken: &mut Vec<Bounds>) -> Option<Element> {
    let (area, words, palette) = (view.bounds(gap.area), scene.figures.taped(width(gap)), scene.style.palette);
    let level = at(text_width(&words, SIZE) + 3.0, SIZE);
    let is_upright = gap.side == Side::Front && level.x > area.size().x;
    let patch = box_at(area.centre(), if is_upright { at(level.y, level.x) } else { level });
    let mut others =
        scene.pieces.iter().map(|piece| view.bounds(piece.bounds).grown(-0.5)).chain(taken.iter().copied());
    if area.union(patch) != area || others.any(|other| other.meets(patch)) {
        return None;
    }
    taken.push(patch.grown(1.0));
    let figure = text(&words, area.centre(), SIZE).bold().fill(palette.accent);
    Some(group([rectangle(patch).fill(palette.gap), if is_upright { figure.upright(area.centre()) } else { figure }]))
}

fn free_length(scene: &Scene, view: &View, taken: &mut Vec<Bounds>) -> Option<Element> {
    let (floor, palette) = (view.bounds(scene.floor.bounds()), scene.style.palette);
    let (from, to) = (floor.max.x - scene.stowage.free_length * view.scale, floor.max.x);
    let words = format!("{} free", scene.figures.rough_length(scene.stowage.free_length));
    let size = at(text_width(&words, 10.0) + 8.0, 14.0);
    if !scene.floor.is_rectangle() || to - from < size.x + 20.0 || floor.size().y < size.y + 2.0 {
        return None;
    }
    let levels = [0.5, 0.25, 0.75].map(|share| floor.min.y + share * floor.size().y);
    let line = |y: f64| Bounds { min: at(from + 1.0, y - size.y / 2.0), max: at(to, y + size.y / 2.0) };
    let y = levels.into_iter().find(|&y| !taken.iter().any(|other| other.meets(line(y))))?;
    taken.push(line(y));
    Some(group([
        symbol::arrows(at(from, y), at(to, y), palette.faint),
        rectangle(box_at(line(y).centre(), size)).fill(palette.floor),
        text(&words, line(y).centre(), 10.0).fill(palette.faint),
    ]))
}
