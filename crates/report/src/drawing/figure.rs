//! The drawing on a loader's sheet, which has a heading and tables of its own. It is drawn at the size of the paper.

use super::block::Block;
use super::element::at;
use super::scene::Scene;
use super::view::View;
use super::views::{TAIL, Trim, views};
use super::{elevation, key};

const BORDER: f64 = 2.0;

/// How much of the page the drawing may take from the list of steps.
#[derive(Clone, Copy)]
pub(crate) enum Roominess {
    Ample,
    Modest,
    Tight,
}

#[derive(Clone)]
pub(crate) struct Figure {
    pub svg: String,
    /// In pixels, once it is no wider than the page.
    pub height: f64,
}

impl Figure {
    pub(crate) fn new(scene: &Scene, page_width: f64, roominess: Roominess) -> Self {
        let (plan_room, side_room) = match roominess {
            Roominess::Ample => (400.0, 230.0),
            Roominess::Modest => (300.0, 172.0),
            Roominess::Tight => (220.0, 124.0),
        };
        let may_have_profile = matches!(roominess, Roominess::Ample) && !elevation::has_heights(scene);
        let with_profile = may_have_profile || scene.bin.line_load.is_some();
        let trim =
            Trim { for_loader: true, side_room, with_supports: !matches!(roominess, Roominess::Tight), with_profile };
        let width = page_width - 2.0 * BORDER;
        let view = View::fitting(scene.window, at(width - trim.gutter() - TAIL, plan_room));
        let plan = views(scene, &view, trim).0;
        let symbols = key::for_loader(scene).into_iter().chain(key::overlays(scene, &view));
        let body = if width - plan.size.x >= 260.0 {
            let key = Block::stack(symbols.chain(key::envelope_detail(scene, &view)), 4.0);
            Block::row([plan, key.lowered(20.0)], 20.0)
        } else {
            Block::stack([plan, Block::flow(symbols, width, at(14.0, 0.0))], 0.0)
        };
        let size = at(body.size.x.max(width), body.size.y);
        let height = (size.y + 2.0 * BORDER) * width / size.x;
        let svg = Block { size, ..body }.into_document(&format!("Bin {}", scene.number), scene.style, BORDER);
        Self { svg, height }
    }
}
