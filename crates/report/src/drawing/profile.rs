//! The weight along a bin's length, as bars in line with its plan.

use evenkeel_geometry::Bounds;

use super::annotation::Annotation;
use super::element::{Build, area, at, group, lines, text};
use super::scene::Scene;
use super::view::View;
use crate::figures::{round_step, weight};
use crate::spread::weights_in;
use crate::text::text_width;

const HEIGHT: f64 = 48.0;
const SIZE: f64 = 10.0;

/// The chart, from `top` down.
pub(super) fn weight_profile(scene: &Scene, view: &View, top: f64) -> Annotation {
    let (floor, palette) = (scene.floor.bounds(), scene.style.palette);
    let step = round_step(12.0 / view.scale).min(floor.size().x);
    let slice = |index: u32| {
        let from = floor.min.x + f64::from(index) * step;
        Bounds { min: at(from, floor.min.y), max: at((from + step).min(floor.max.x), floor.max.y) }
    };
    let slices: Vec<Bounds> = (0..(floor.size().x / step - 1e-6).ceil() as u32).map(slice).collect();
    let weights = weights_in(&scene.pieces, &slices);
    let most = weights.iter().copied().fold(0.0, f64::max);
    let base = top + 16.0 + HEIGHT;
    let bars = slices.iter().zip(&weights).filter(|(_, weight)| **weight > 0.0).map(|(slice, weight)| {
        Bounds { min: at(view.x(slice.min.x), base - HEIGHT * weight / most), max: at(view.x(slice.max.x), base) }
            .corners()
    });
    let (left, right) = (view.x(floor.min.x), view.x(floor.max.x));
    let title =
        format!("Cargo weight in each {} of length: up to {}", scene.figures.length(step), weight(scene.job, most));
    let element = group([
        text(&title, at(left, top + 6.0), SIZE).fill(palette.faint),
        area(bars).fill(&scene.style.colours(0.6).0).stroke(palette.paper, 1.0),
        lines([[at(left, base), at(right, base)]]).line(palette.faint, 0.6),
    ]);
    (element, Bounds::around([at(left + text_width(&title, SIZE), base + 1.0)]))
}
