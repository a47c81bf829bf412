//! What tells the walls apart: the front, the sides and the doors.

use evenkeel_geometry::{Bounds, Point};
use evenkeel_model::Door;

use super::annotation::Annotation;
use super::element::{Build, Element, at, group, rectangle, text};
use super::scene::Scene;
use super::style::Palette;
use super::symbol;
use super::view::View;
use crate::text::text_width;

const SIZE: f64 = 9.0;
/// The room that [`front`] takes to the left of the floor.
pub(super) const FRONT_WIDTH: f64 = 14.0;
/// The room that a side's name takes, above or below the floor.
pub(super) const SIDE_BAND: f64 = 12.0;

/// A bar along the front of `floor`, which is on the sheet. It is named if it is long enough.
pub(super) fn front(floor: Bounds, palette: &Palette) -> Element {
    let is_named = floor.size().y >= 38.0;
    let thickness = if is_named { FRONT_WIDTH - 2.0 } else { 4.0 };
    let bar = Bounds { min: floor.min - at(2.0 + thickness, 0.0), max: at(floor.min.x - 2.0, floor.max.y) };
    let name = || text("FRONT", bar.centre(), SIZE).centred().bold().fill(palette.paper).upright(bar.centre());
    group([rectangle(bar).fill(palette.ink)].into_iter().chain(is_named.then(name)))
}

pub(super) fn has_side_door(scene: &Scene) -> bool {
    scene.bin.doors.iter().any(|door| matches!(door, Door::Left | Door::Right))
}

/// The front and the doors. With `names_sides`, a side that does not open is named too.
pub(super) fn walls(scene: &Scene, view: &View, names_sides: bool) -> Annotation {
    let (floor, palette) = (view.bounds(scene.floor.bounds()), scene.style.palette);
    let (Bounds { min, max }, out) = (floor, SIDE_BAND / 2.0 + 0.5);
    let (mut marks, mut extent) = (vec![front(floor, palette)], floor);
    let sides = [
        (Door::Left, [at(min.x, max.y + out), at(max.x, max.y + out)]),
        (Door::Right, [at(min.x, min.y - out), at(max.x, min.y - out)]),
        (Door::Rear, [at(max.x + out + 1.0, min.y), at(max.x + out + 1.0, max.y)]),
    ];
    for (side, ends) in sides {
        let opens = scene.bin.doors.contains(&side);
        if opens || (names_sides && side != Door::Rear) {
            marks.push(wall(side, ends, opens, palette));
            extent = extent.union(Bounds::around(ends).grown(SIDE_BAND / 2.0));
        }
    }
    (group(marks), extent)
}

/// A side's name, in a break in its door's line if it has one.
fn wall(side: Door, [from, to]: [Point; 2], opens: bool, palette: &Palette) -> Element {
    let words = format!("{} {}", side.name(), if opens { "door" } else { "side" });
    let (middle, half) = ((from + to) / 2.0, text_width(&words, SIZE) / 2.0 + 7.0);
    let name = text(&words, middle, SIZE).centred();
    let name = if side == Door::Rear { name.upright(middle) } else { name };
    let along = (to - from) / from.distance(to).max(1e-9) * half;
    match (opens, from.distance(to) > 2.0 * half) {
        (true, true) => group([
            symbol::door(&[[from, middle - along], [to, middle + along]], palette),
            name.bold().fill(palette.door),
        ]),
        (true, false) => symbol::door(&[[from, to]], palette),
        (false, true) => name.fill(palette.faint),
        (false, false) => group([]),
    }
}
