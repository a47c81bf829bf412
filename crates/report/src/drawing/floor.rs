//! The empty floor, with its margin, its keep-out zones and whatever else is drawn on it.

use evenkeel_geometry::Point;

use super::element::{Build, Element, area, group};
use super::scene::Scene;
use super::symbol;
use super::view::View;
use crate::spread::clipped;

pub(super) fn floor(scene: &Scene, view: &View, marks: Option<Element>) -> Vec<Element> {
    let (palette, outline, bin) = (scene.style.palette, view.rings(scene.floor.rings()), scene.bin);
    let ground = area(&outline).fill(palette.floor);
    if bin.margin == 0.0 && bin.keep_out.is_empty() && (marks.is_none() || scene.floor.is_rectangle()) {
        return [ground].into_iter().chain(marks).collect();
    }
    let margin = (bin.margin > 0.0).then(|| area(&outline).line(palette.shade, 2.0 * bin.margin * view.scale));
    let zones = bin.keep_out.iter().map(|zone| {
        let rings: Vec<Vec<Point>> = zone.rings().iter().map(|ring| clipped(ring, scene.floor.bounds())).collect();
        symbol::keep_out(&view.rings(&rings), palette)
    });
    // Drawings of several jobs may share a web page, so the id depends on the shape.
    let coordinates = outline.iter().flatten().flat_map(|point| [point.x, point.y]);
    let digest = coordinates.fold(0_u32, |digest, value| digest.wrapping_mul(31).wrapping_add((100.0 * value) as u32));
    let id = format!("floor-{}-{digest:x}", scene.number);
    let clip = Element::new("clipPath").with("id", &*id).holding([area(&outline).with("clip-rule", "evenodd")]);
    vec![ground, clip, group(margin.into_iter().chain(marks).chain(zones)).with("clip-path", format!("url(#{id})"))]
}
