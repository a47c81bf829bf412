//! The drawing of one bin, for documents.

use evenkeel_geometry::Point;
use evenkeel_model::{Fault, Job, Load, VerifiedPlan};
use rayon::prelude::*;

use super::block::Block;
use super::cargo::Unsaid;
use super::element::at;
use super::key;
use super::legend::legend;
use super::scene::Scene;
use super::style::Style;
use super::view::View;
use super::views::{TAIL, Trim, views};
use super::warning::{document_title, warning};
use crate::listing::Numbering;
use crate::text::{printable, shortened};

pub(super) const BORDER: f64 = 18.0;
/// The width of a usual drawing inside its border.
pub(super) const WIDTH: f64 = 964.0;
const NARROWEST: f64 = 420.0;
const GAP: f64 = 24.0;
const TRIM: Trim = Trim { for_loader: false, side_room: 250.0, with_supports: true, with_profile: false };

/// An SVG drawing of each bin, to scale, in the plan's order.
pub fn bin_svgs(job: &Job, plan: &VerifiedPlan) -> Vec<String> {
    drawings(job, &plan.loads.iter().map(Some).collect::<Vec<_>>(), &[])
}

/// A load is `None` if it cannot be drawn.
pub(super) fn drawings(job: &Job, loads: &[Option<&Load>], faults: &[Fault]) -> Vec<String> {
    let (style, numbering) = (Style::new(job), Numbering::of_drawings(job));
    let draw = |(index, load): (usize, &Option<&Load>)| {
        let scene = load.map(|load| Scene::new(job, &style, load, index, numbering).blaming(faults));
        let body = scene.as_ref().map(body);
        let room = body.as_ref().map_or(NARROWEST, |body| body.size.x.max(NARROWEST));
        let name = |name: &str| shortened(&printable(name), 15.0, room * 0.32);
        let bin = scene.as_ref().map(|scene| name(&scene.bin.name)).unwrap_or_default();
        let title = format!("{} · bin {} of {} · {bin}", name(&job.name), index + 1, loads.len());
        let title = title.trim_matches([' ', '·']);
        let heading = title_block(title, &scene.as_ref().map(Scene::caption).unwrap_or_default(), &style, room);
        let blocks = warning(faults, Some(index), &style, room).into_iter().chain([heading]).chain(body);
        Block::stack(blocks, 10.0).into_document(&document_title(title, faults), &style, BORDER)
    };
    loads.par_iter().enumerate().map(draw).collect()
}

pub(super) fn title_block(title: &str, caption: &[String], style: &Style, room: f64) -> Block {
    let palette = style.palette;
    Block::stack(
        [Block::heading(title, 15.0, palette.ink, room), Block::phrases(caption, 12.0, palette.faint, room)],
        1.0,
    )
}

/// The plan with its key: beside it or below it, whichever takes less paper.
fn body(scene: &Scene) -> Block {
    // A very long bin gets a wider sheet, and a very wide one a taller, so that the cargo can still be made out.
    let slenderness = scene.window.size().x / scene.window.size().y;
    let room = at(
        (110.0 * slenderness).clamp(WIDTH - TRIM.gutter() - TAIL, 1900.0),
        (110.0 / slenderness).clamp(560.0, 1100.0),
    );
    let view = View::fitting(scene.window, room);
    let (plan, unsaid) = views(scene, &view, TRIM);

    let below = key_below(scene, &view, &unsaid, plan.size.x.max(NARROWEST));
    let room = at(WIDTH - plan.size.x - GAP, plan.size.y);
    if let Some(beside) = (room.x >= 290.0).then(|| key_beside(scene, &view, &unsaid, room)) {
        let paper_beside = (plan.size.x + GAP + beside.size.x).max(NARROWEST) * plan.size.y.max(beside.size.y);
        if paper_beside < plan.size.x.max(NARROWEST) * (plan.size.y + below.size.y) {
            return Block::row([plan, beside], GAP);
        }
    }
    Block::stack([plan, below], 10.0)
}

fn symbols(scene: &Scene, view: &View) -> impl Iterator<Item = Block> {
    key::for_one_bin(scene).into_iter().chain(key::overlays(scene, view))
}

fn key_beside(scene: &Scene, view: &View, unsaid: &Unsaid, room: Point) -> Block {
    /// The key starts level with the floor, below the dimension line and the ruler.
    const DROP: f64 = 44.0;
    let key = Block::stack(
        [Block::stack(symbols(scene, view), 3.0)].into_iter().chain(key::envelope_detail(scene, view)),
        12.0,
    );
    let legend = legend(scene, unsaid, room - at(0.0, DROP + key.size.y + 12.0));
    Block::stack([key, legend], 12.0).lowered(DROP)
}

fn key_below(scene: &Scene, view: &View, unsaid: &Unsaid, room: f64) -> Block {
    let detail = key::envelope_detail(scene, view);
    let room = room - detail.as_ref().map_or(0.0, |detail| detail.size.x + GAP);
    let symbols = Block::flow(symbols(scene, view), room, at(20.0, 0.0));
    let mut words = Block::stack([symbols, legend(scene, unsaid, at(room, 0.0))], 6.0);
    words.size.x = words.size.x.max(room);
    Block::row([words].into_iter().chain(detail), GAP)
}
