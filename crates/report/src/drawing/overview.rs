//! The drawing of all bins together.

use evenkeel_geometry::{Bounds, Point};
use evenkeel_model::{Fault, Job, Load, VerifiedPlan};
use rayon::prelude::*;

use super::block::Block;
use super::cargo::{Lettering, top_view};
use super::element::{Build, at, group, lines, text};
use super::scene::{Scene, vertices};
use super::single::{BORDER, WIDTH, title_block};
use super::style::Style;
use super::view::View;
use super::walls::{self, FRONT_WIDTH};
use super::warning::{document_title, warning};
use super::{annotation, key};
use crate::figures::{amount, counted, round_step, weight};
use crate::listing::Numbering;
use crate::text::{printable, text_width};

const GAP: Point = Point::new(20.0, 14.0);
const MOST_COLUMNS: usize = 6;
/// These two keep the drawing to a few megabytes.
const MOST_BINS: usize = 1000;
const MOST_VERTICES: usize = 300_000;

/// An SVG drawing of all bins, at one scale. Of a very large plan it has the first bins, and says so.
pub fn overview_svg(job: &Job, plan: &VerifiedPlan) -> String {
    drawing(job, &plan.loads.iter().map(Some).collect::<Vec<_>>(), &[])
}

/// A load is `None` if it cannot be drawn.
pub(super) fn drawing(job: &Job, loads: &[Option<&Load>], faults: &[Fault]) -> String {
    let (style, shown) = (Style::new(job), bins_shown(job, loads));
    let scene = |(index, load): (usize, &Option<_>)| {
        load.map(|load| Scene::new(job, &style, load, index, Numbering::Steps).blaming(faults))
    };
    let scenes: Vec<Scene> = loads[..shown].par_iter().enumerate().filter_map(scene).collect();
    let title = if job.name.trim().is_empty() { "All bins".to_owned() } else { printable(&job.name) };
    let body = if scenes.is_empty() { Vec::new() } else { body(job, &style, &scenes) };
    let room = body.iter().map(|block| block.size.x).fold(560.0, f64::max);
    let mut caption = caption(job, loads);
    caption.extend((shown < loads.len()).then(|| {
        let [shown, next] = [shown, shown + 1].map(|number| amount(number as f64));
        format!("drawn here up to bin {shown}; from bin {next} on, see bin-N.svg")
    }));
    let blocks = warning(faults, None, &style, room).into_iter().chain([title_block(&title, &caption, &style, room)]);
    Block::stack(blocks.chain(body), 14.0).into_document(&document_title(&title, faults), &style, BORDER)
}

fn bins_shown(job: &Job, loads: &[Option<&Load>]) -> usize {
    let mut drawn = 0;
    let has_room = |load: &&Option<&Load>| {
        let had_room = drawn < MOST_VERTICES;
        drawn += load.map_or(0, |load| vertices(job, load));
        had_room
    };
    loads.iter().take(MOST_BINS).take_while(has_room).count()
}

fn body(job: &Job, style: &Style, scenes: &[Scene]) -> Vec<Block> {
    let largest = Bounds::around(scenes.iter().map(|scene| scene.window.size())).max;
    let (columns, scale) = arrangement(scenes.len(), largest);
    let lettering = if largest.x.max(largest.y) * scale >= 300.0 { Lettering::Names } else { Lettering::None };
    let narrowest = column_width(columns).min(300.0);
    let tiles: Vec<Block> = scenes.par_iter().map(|scene| tile(scene, scale, narrowest, lettering)).collect();
    let tiles = Block::flow(tiles, WIDTH + 1.0, GAP);
    let symbols = key::for_all_bins(job, style, &scenes.iter().collect::<Vec<_>>());
    let key =
        Block::flow(symbols.into_iter().chain([scale_bar(&scenes[0], scale)]), tiles.size.x.max(560.0), at(20.0, 0.0));
    // Below hundreds of bins nobody would find the key.
    if tiles.size.y > 1500.0 { vec![key, tiles] } else { vec![tiles, key] }
}

fn caption(job: &Job, loads: &[Option<&Load>]) -> Vec<String> {
    let placed = || loads.iter().flatten().flat_map(|load| &load.placements);
    let (copies, cargo) = (placed().count(), placed().map(|placed| job.items[placed.item].weight).sum());
    let mut caption = vec![counted(loads.len(), "bin"), counted(copies, "item")];
    caption.extend((copies > 0).then(|| format!("cargo weight {}", weight(job, cargo))));
    caption.extend((copies < job.copies()).then(|| format!("{} unplaced", counted(job.copies() - copies, "item"))));
    caption
}

fn column_width(columns: usize) -> f64 {
    (WIDTH + GAP.x) / columns as f64 - GAP.x
}

/// The fewest columns that keep the sheet no taller than a page, and the scale that goes with them.
fn arrangement(bins: usize, largest: Point) -> (usize, f64) {
    let scale = |columns: usize| ((column_width(columns) - FRONT_WIDTH) / largest.x).min(520.0 / largest.y);
    let height = |columns: usize| bins.div_ceil(columns) as f64 * (largest.y * scale(columns) + 40.0);
    let most = bins.min(if largest.x > 3.0 * largest.y { 4 } else { MOST_COLUMNS });
    let columns = (1..most).find(|&columns| height(columns) <= 1050.0).unwrap_or(most);
    (columns, scale(columns))
}

fn tile(scene: &Scene, scale: f64, narrowest: f64, lettering: Lettering) -> Block {
    let (view, palette) = (View { window: scene.window, scale }, scene.style.palette);
    let (width, size) = ((FRONT_WIDTH + view.size().x).max(narrowest), if narrowest >= 300.0 { 11.0 } else { 9.5 });
    let weight = weight(scene.job, scene.balance.weight);
    let figures = if width >= 480.0 {
        let [length, free, off_target] = scene.stowage_phrases();
        vec![length, free, format!("cargo {weight}"), off_target]
    } else {
        vec![format!("{} long", scene.figures.length(scene.stowage.length)), weight]
    };
    let name = format!("{} · {}", scene.number, printable(&scene.bin.name));
    let figures = Block::phrases(&figures, size, palette.faint, width);
    let room = if width - figures.size.x > 80.0 { width - figures.size.x - 8.0 } else { width };
    let heading = Block::flow(
        [Block::heading(&name, size, palette.ink, room), figures],
        if room < width { width + 1.0 } else { 0.0 },
        at(8.0, 0.0),
    );

    let mut layers =
        vec![top_view(scene, &view, lettering).0, walls::front(view.bounds(scene.floor.bounds()), palette)];
    let mut bounds = Bounds { min: at(-FRONT_WIDTH, 0.0), max: view.size() };
    if let Some((supports, extent)) =
        annotation::supports(scene, &view, view.size().y + 1.0, 0.0, true).filter(|_| view.size().x >= 450.0)
    {
        layers.push(supports);
        bounds.max.y = extent.max.y;
    }
    let plan = Block::around(group(layers), bounds);
    let tile = Block::stack([heading, plan], 4.0);
    Block { size: at(width, tile.size.y), ..tile }
}

fn scale_bar(scene: &Scene, scale: f64) -> Block {
    let length = round_step(40.0 / scale);
    let (end, words) = (length * scale, scene.figures.length(length));
    let bar = lines([[at(0.5, 6.0), at(0.5, 12.0), at(end + 0.5, 12.0), at(end + 0.5, 6.0)]])
        .line(scene.style.palette.ink, 1.0);
    Block {
        element: group([bar, text(&words, at(end + 7.0, 10.0), 11.0)]),
        size: at(end + 7.0 + text_width(&words, 11.0), 20.0),
    }
}
