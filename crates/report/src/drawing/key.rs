//! What explains a drawing's symbols and shades.

use std::collections::BTreeSet;

use evenkeel_geometry::{Bounds, Point};
use evenkeel_model::{JobSpec, Overlay};

use super::block::Block;
use super::element::{Build, Element, TEXT, area, at, box_at, group, lines, rectangle, text};
use super::overlay::Grid;
use super::scene::Scene;
use super::style::Style;
use super::view::View;
use super::{elevation, symbol};
use crate::figures::{amount, weight};
use crate::gaps::widest_unfilled;
use crate::listing::Numbering;
use crate::text::{printable, text_width};

const ICON: Point = Point::new(11.0, 10.0);

fn explained(icon: Element, words: &str) -> Block {
    Block {
        element: group([icon, text(words, at(27.0, ICON.y), TEXT)]),
        size: at(27.0 + text_width(words, TEXT), 20.0),
    }
}

fn swatch() -> Bounds {
    box_at(ICON, at(20.0, 12.0))
}

/// The key of a bin's own drawing, with its figures.
pub(super) fn for_one_bin(scene: &Scene) -> Vec<Block> {
    let [cg, target] = [scene.balance.cg, scene.balance.target].map(|point| format!(" {}", scene.figures.point(point)));
    let steps = scene.numbering == Numbering::Steps && !scene.shows(Overlay::Order);
    let steps = steps.then(|| explained(text("1, 2", ICON, 10.0).centred().bold(), "loading order"));
    let margin = format!(" {}", scene.figures.length(scene.bin.margin));
    symbols(scene.style, &[scene], [&cg, &target, &margin])
        .into_iter()
        .chain(steps)
        .chain(gaps(scene))
        .chain(side_views(scene))
        .chain(colours(scene.job, scene.style, &[scene]))
        .collect()
}

/// The key on a loader's sheet, where the list of steps explains the numbers and the stops' colours.
pub(super) fn for_loader(scene: &Scene) -> Vec<Block> {
    let shades = (!scene.style.has_stops()).then(|| shades(scene.job, scene.style));
    let has_heavy_points = scene.pieces.iter().any(|piece| piece.heavy_point().is_some());
    let heavy_point = has_heavy_points.then(|| explained(symbol::heavy_point(ICON), "an item's heavy point"));
    let symbols = symbols(scene.style, &[scene], [""; 3]).into_iter().chain(heavy_point);
    symbols.chain(gaps(scene)).chain(side_views(scene)).chain(shades).collect()
}

fn side_views(scene: &Scene) -> Vec<Block> {
    let tallest = scene.pieces.iter().map(|piece| piece.top).fold(0.0, f64::max);
    let height = || Block::line(&scene.figures.taped(tallest), 8.5, scene.style.palette.faint, 80.0).lowered(4.5);
    let blocks = || {
        let behind = explained(rectangle(swatch()).fill(scene.style.palette.shade), "further in");
        vec![
            Block::row([height(), Block::line("height", TEXT, scene.style.palette.ink, 80.0).lowered(3.0)], 6.0),
            behind,
        ]
    };
    if elevation::has_heights(scene) { blocks() } else { Vec::new() }
}

/// The key of the overview.
pub(super) fn for_all_bins(job: &JobSpec, style: &Style, scenes: &[&Scene]) -> Vec<Block> {
    let front = explained(rectangle(box_at(ICON, at(4.0, 14.0))), "front");
    [front].into_iter().chain(symbols(style, scenes, [""; 3])).chain(colours(job, style, scenes)).collect()
}

/// The symbols that these scenes use. The figures follow the names of the first two and of the margin.
fn symbols(style: &Style, scenes: &[&Scene], [cg, target, margin]: [&str; 3]) -> Vec<Block> {
    let palette = style.palette;
    let any = |holds: &dyn Fn(&Scene) -> bool| scenes.iter().any(|scene| holds(scene));
    let mut blocks = vec![explained(symbol::centre_of_gravity(ICON, 5.5), &format!("centre of gravity{cg}"))];
    if any(&|scene| scene.aims_at_target()) {
        blocks.push(explained(symbol::target(ICON, 4.0, palette), &format!("target{target}")));
    }
    if any(&|scene| scene.bin.envelope.is_some()) {
        blocks.push(explained(symbol::envelope(&swatch().corners(), palette), "envelope"));
    }
    if any(&|scene| !scene.bin.keep_out.is_empty()) {
        blocks.push(explained(symbol::keep_out(&[swatch().corners().to_vec()], palette), "keep out"));
    }
    if any(&|scene| scene.bin.margin > 0.0) {
        blocks.push(explained(rectangle(swatch()).fill(palette.shade), &format!("margin{margin}")));
    }
    if any(&|scene| scene.pieces.iter().any(|piece| piece.item.fixed.is_some())) {
        blocks.push(explained(rectangle(swatch().grown(-1.0)).line(palette.ink, symbol::FIXED_EDGE), "fixed item"));
    }
    if any(&|scene| scene.pieces.iter().any(|piece| piece.tiers > 1)) {
        blocks.push(explained(text("×2", ICON, 10.0).centred(), "tiers"));
    }
    if any(&|scene| !scene.blamed.is_empty()) {
        blocks.push(explained(symbol::at_fault(&[swatch().corners().to_vec()], palette), "at fault"));
    }
    blocks
}

fn gaps(scene: &Scene) -> Option<Block> {
    let least = widest_unfilled(&scene.job.units).filter(|_| scene.gaps().is_some_and(|gaps| !gaps.is_empty()))?;
    let words = format!("gap over {}", scene.figures.rough_length(least));
    Some(explained(symbol::gaps(&[swatch()], scene.style.palette), &words))
}

/// The stops of these scenes, or else the scale of weights.
fn colours(job: &JobSpec, style: &Style, scenes: &[&Scene]) -> Vec<Block> {
    const MOST_STOPS: usize = 40;
    if !style.has_stops() {
        return vec![shades(job, style)];
    }
    let stops = scenes.iter().flat_map(|scene| &scene.pieces).map(|piece| piece.item.stop);
    let stops: BTreeSet<(bool, Option<u32>)> = stops.map(|stop| (stop.is_none(), stop)).collect();
    let explain = |(_, stop): (bool, Option<u32>)| {
        let icon = rectangle(swatch()).fill(style.stop_colour(stop)).stroke(style.palette.item_edge, symbol::ITEM_EDGE);
        explained(icon, &stop.map_or("stays to the end".to_owned(), |stop| format!("stop {stop}")))
    };
    stops.into_iter().take(MOST_STOPS).map(explain).collect()
}

/// What the overlays of one bin's drawing mean.
pub(super) fn overlays(scene: &Scene, view: &View) -> Vec<Block> {
    let palette = scene.style.palette;
    let grid = Grid::of(scene, view).map(|Grid { cell, stride }| {
        let cross = [[ICON - at(10.0, 0.0), ICON + at(10.0, 0.0)], [ICON - at(0.0, 6.0), ICON + at(0.0, 6.0)]];
        let every = if stride > 1.0 { format!(", ruled every {}", amount(stride)) } else { String::new() };
        let words = format!("cells of {}{every}", printable(&scene.job.units.show_length(cell)));
        explained(group([rectangle(swatch()), lines(cross)]).line(palette.faint, 0.5), &words)
    });
    let order = || explained(text("1, 2", ICON, 10.0).centred().bold(), "order of placement");
    grid.into_iter().chain(scene.shows(Overlay::Order).then(order)).collect()
}

fn shades(job: &JobSpec, style: &Style) -> Block {
    const STEPS: u8 = 12;

    let palette = style.palette;
    if style.is_uniform() {
        let icon = rectangle(swatch()).fill(&style.colours(style.position(style.heaviest)).0);
        let words = format!("each item weighs {}", weight(job, style.heaviest));
        return explained(icon.stroke(palette.item_edge, symbol::ITEM_EDGE), &words);
    }
    let labels = [amount(style.lightest), amount(style.middle_weight()), weight(job, style.heaviest)];
    let length = (text_width(&labels[0], 9.0) + text_width(&labels[2], 9.0) + 12.0).max(144.0);
    let left = text_width("item weight", TEXT) + 8.0;
    // Each step reaches to the bar's end, so that no seams show between them.
    let steps = (0..STEPS).map(f64::from).map(|step| {
        let bounds = Bounds { min: at(left + length * step / f64::from(STEPS), 5.0), max: at(left + length, 15.0) };
        area([bounds.corners()]).fill(&style.colours(step / f64::from(STEPS - 1)).0)
    });
    let crowded =
        text_width(&labels[1], 9.0) + 2.0 * text_width(&labels[0], 9.0).max(text_width(&labels[2], 9.0)) + 16.0
            > length;
    let ends = [text(&labels[0], at(left, 22.0), 9.0), text(&labels[2], at(left + length, 22.0), 9.0).flush_right()];
    let middle = (!crowded)
        .then(|| text(&labels[1], at(left + length * style.position(style.middle_weight()), 22.0), 9.0).centred());
    let scale = group(ends.into_iter().chain(middle)).fill(palette.faint);
    let element = group([text("item weight", at(0.0, ICON.y), TEXT), group(steps), scale]);
    Block { element, size: at(left + length, 28.0) }
}

/// The envelope enlarged, where on the plan the symbols would hide it.
pub(super) fn envelope_detail(scene: &Scene, plan: &View) -> Option<Block> {
    let (envelope, palette) = (scene.bin.envelope.as_ref()?, scene.style.palette);
    let view = View::fitting(envelope.bounds().union(Bounds::around([scene.balance.target])), at(150.0, 52.0));
    if view.scale < 2.0 * plan.scale {
        return None;
    }
    let element = group([
        symbol::envelope(&view.rings(envelope.rings())[0], palette),
        symbol::target(view.point(scene.balance.target), 3.5, palette),
        symbol::centre_of_gravity(view.point(scene.balance.cg), 3.5),
    ]);
    let title = format!("envelope, enlarged {} times", amount((view.scale / plan.scale).round()));
    let picture = Block::around(element, view.bounds(view.window).grown(8.0));
    let title = Block::line(&title, 9.5, palette.faint, 200.0);
    let width = picture.size.x.max(title.size.x);
    Some(Block::stack([picture.centred_in(width), title.centred_in(width)], 0.0))
}
