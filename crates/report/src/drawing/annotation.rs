//! What is written around the floor: its dimensions, a ruler, and the supports with their loads.

use evenkeel_geometry::Bounds;
use evenkeel_model::Support;

use super::block::BOLD;
use super::element::{Build, Element, TEXT, at, group, grouped_text, lines, text};
use super::scene::Scene;
use super::symbol;
use super::view::View;
use crate::figures::{amount, decimals_for, round_step, trimmed, weight};
use crate::text::{printable, shortened, text_width};

const SMALL: f64 = 9.5;

/// Something drawn, and the part of the sheet that it needs.
pub(super) type Annotation = (Element, Bounds);

/// The length above the ruler, whose foot is at `base`, and the width on the left.
pub(super) fn dimensions(scene: &Scene, view: &View, base: f64) -> Annotation {
    let (floor, faint) = (view.bounds(scene.floor.bounds()), scene.style.palette.faint);
    let size = scene.floor.bounds().size();
    let (length, width) = (scene.figures.length(size.x), scene.figures.length(size.y));
    let (level, side) = (base - 27.0, -24.0);
    let (length_at, width_at) = (at(floor.centre().x, level - 8.0), at(side - 9.0, floor.centre().y));
    let extensions = [floor.min.x, floor.max.x]
        .map(|x| [at(x, level - 4.0), at(x, level + 7.0)])
        .into_iter()
        .chain([floor.min.y, floor.max.y].map(|y| [at(side - 4.0, y), at(floor.min.x - 16.0, y)]));
    let (ruler, ruler_extent) = ruler(scene, view, base, 0.0);
    let element = group([
        lines(extensions).line(faint, 0.6),
        symbol::arrows(at(floor.min.x, level), at(floor.max.x, level), faint),
        symbol::arrows(at(side, floor.min.y), at(side, floor.max.y), faint),
        text(&length, length_at, TEXT).centred(),
        text(&width, width_at, TEXT).centred().upright(width_at),
        ruler,
    ]);
    let ends =
        [length_at + at(text_width(&length, TEXT) / 2.0, -7.0), width_at + at(-7.0, text_width(&width, TEXT) / 2.0)];
    (element, Bounds::around(ends).union(ruler_extent))
}

/// A ruler whose foot is at `base`, and which reads 0 at the job's x of `origin`.
pub(super) fn ruler(scene: &Scene, view: &View, base: f64, origin: f64) -> Annotation {
    let (floor, faint) = (scene.floor.bounds().shifted(at(-origin, 0.0)), scene.style.palette.faint);
    let view = View { window: view.window.shifted(at(-origin, 0.0)), ..*view };
    let finest = decimals_for(round_step(40.0 / view.scale) * 1.01, 1);
    let widest = text_width(&format!("{:.finest$}", floor.min.x.abs().max(floor.max.x.abs())), SMALL);
    let step = round_step((widest + 26.0).max(40.0) / view.scale);
    let (first, count) = ((floor.min.x / step - 1e-9).ceil(), (floor.size().x / step) as u32 + 1);
    let marks = (0..=count).map(|index| (first + f64::from(index)) * step).filter(|&x| x <= floor.max.x + 1e-9 * step);
    let (mut ticks, mut labels) = (vec![[floor.min.x, floor.max.x].map(|x| at(view.x(x), base))], Vec::new());
    let mut end = 0.0;
    for x in marks {
        let words = trimmed(x, decimals_for(step * 1.01, 1));
        end = view.x(x) + text_width(&words, SMALL) / 2.0;
        ticks.push([at(view.x(x), base), at(view.x(x), base - 4.0)]);
        labels.push(grouped_text(&words, at(view.x(x), base - 11.0), SMALL));
    }
    let element = group([lines(ticks).line(faint, 0.6), group(labels).sized(SMALL).centred().fill(faint)]);
    (element, Bounds::around([at(end, base - 17.0)]))
}

/// The supports, with their tips at `top`. Their labels start no further left than `left`, and have their places and
/// limits if `in_full`.
pub(super) fn supports(scene: &Scene, view: &View, top: f64, left: f64, in_full: bool) -> Option<Annotation> {
    let mut supports: Vec<(&Support, f64)> =
        scene.bin.supports.as_ref()?.iter().zip(scene.balance.support_loads?).collect();
    supports.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
    let labels = [0, 1].map(|index| {
        let (support, carried) = supports[index];
        let carried = if carried.abs() < 1e-7 * scene.balance.gross { 0.0 } else { carried };
        let load = format!("{} {}", shortened(&printable(&support.name), TEXT, 130.0), weight(scene.job, carried));
        let range = match (support.min > 0.0, support.max.is_finite()) {
            (true, true) => format!(" · {} to {}", amount(support.min), weight(scene.job, support.max)),
            (true, false) => format!(" · at least {}", weight(scene.job, support.min)),
            (false, true) => format!(" · at most {}", weight(scene.job, support.max)),
            (false, false) => String::new(),
        };
        let remark = if in_full { format!("at {}{range}", scene.figures.length(support.x)) } else { String::new() };
        let half = (text_width(&load, TEXT) * BOLD).max(text_width(&remark, SMALL)) / 2.0;
        (view.x(support.x).clamp(0.0, view.size().x), half, load, remark)
    });
    // Each label is centred on its support, unless that would put it over the other or off the sheet.
    let [(first, first_half, ..), (second, second_half, ..)] = labels;
    let apart = first_half + second_half + 12.0;
    let second = (second + (apart - (second - first)).max(0.0) / 2.0).min(view.size().x - second_half + 8.0);
    let first = first.min(second - apart).max(left + first_half);
    let middles = [first, second.max(first + apart)];

    let palette = scene.style.palette;
    let drawn = labels.iter().zip(middles).flat_map(|((x, _, load, remark), middle)| {
        let load = text(load, at(middle, top + 18.0), TEXT).bold();
        let remark = in_full.then(|| text(remark, at(middle, top + 31.0), SMALL).fill(palette.faint));
        [symbol::support(at(*x, top), palette), load].into_iter().chain(remark)
    });
    Some((
        group(drawn).centred(),
        Bounds::around([at(middles[1] + second_half, top + if in_full { 38.0 } else { 25.0 })]),
    ))
}
