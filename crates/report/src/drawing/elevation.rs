//! The load seen from the side, in line with its plan.

use evenkeel_geometry::Bounds;
use evenkeel_model::Door;

use super::annotation::Annotation;
use super::block::BOLD;
use super::element::{Build, Element, area, at, group, grouped_text, lines, rectangle, text};
use super::scene::Scene;
use super::view::View;
use super::{symbol, walls};
use crate::listing::Piece;
use crate::text::text_width;

const SIZE: f64 = 8.5;
/// Above each view, for the stacks' heights.
const BAND: f64 = 16.0;
/// Finding what hides what takes the square of this.
const MOST_ITEMS: usize = 2000;

type Stack<'a> = Vec<&'a Piece<'a>>;

pub(super) fn has_heights(scene: &Scene) -> bool {
    scene.pieces.len() <= MOST_ITEMS && scene.pieces.iter().any(|piece| piece.item.height.is_some())
}

/// The left side from `top` down, and the right side too if the left hides some of its stacks. Both have the front on
/// the left, as the plan has. Heights are squeezed so that the views together take no more than `room`.
pub(super) fn side_views(scene: &Scene, view: &View, top: f64, room: f64) -> Annotation {
    let stacks: Vec<Stack> = scene.stacks().filter(|stack| scene.is_in_window(stack[0])).collect();
    let [left, right] = [Door::Left, Door::Right].map(|side| in_view_from(side, &stacks));
    let right_shows_more = left.iter().zip(&right).any(|(left, right)| *right && !left);
    let sides = [(Door::Right, right), (Door::Left, left)];
    let sides = &sides[usize::from(!right_shows_more)..];

    let ceiling = scene.pieces.iter().map(|piece| piece.top).fold(scene.bin.height.unwrap_or(0.0), f64::max);
    let height = (ceiling * view.scale).max(44.0).min(room / sides.len() as f64 - BAND);
    let draw = |(row, (side, in_view)): (usize, &(Door, Vec<bool>))| {
        let ground = top + (row + 1) as f64 * (BAND + height);
        Elevation { scene, view, side: *side, ground, ceiling, scale: height / ceiling }.draw(&stacks, in_view)
    };
    let foot = top + sides.len() as f64 * (BAND + height);
    let left = view.x(scene.floor.bounds().min.x) - walls::FRONT_WIDTH - 12.0;
    (group(sides.iter().enumerate().map(draw)), Bounds::around([at(left, foot)]))
}

fn distance_from(side: Door, stack: &Stack) -> f64 {
    if side == Door::Left { stack[0].bounds.centre().y } else { -stack[0].bounds.centre().y }
}

/// For each stack, whether nothing nearer to `side` stands before its middle.
fn in_view_from(side: Door, stacks: &[Stack]) -> Vec<bool> {
    let hides = |near: &Stack, far: &Stack| {
        let (bounds, middle) = (near[0].bounds, far[0].bounds.centre().x);
        distance_from(side, near) < distance_from(side, far) && (bounds.min.x..bounds.max.x).contains(&middle)
    };
    stacks.iter().map(|far| !stacks.iter().any(|near| hides(near, far))).collect()
}

struct Elevation<'a> {
    scene: &'a Scene<'a>,
    view: &'a View,
    side: Door,
    /// The floor's y on the sheet.
    ground: f64,
    /// The greatest height that is shown.
    ceiling: f64,
    /// Pixels to a unit of height.
    scale: f64,
}

impl Elevation<'_> {
    /// An item of no stated height is a thin slab.
    fn outline(&self, piece: &Piece) -> Bounds {
        let foot = self.ground - piece.base * self.scale;
        let head = (self.ground - piece.top * self.scale).min(foot - 2.0);
        Bounds { min: at(self.view.x(piece.bounds.min.x), head), max: at(self.view.x(piece.bounds.max.x), foot) }
    }

    fn draw(&self, stacks: &[Stack], in_view: &[bool]) -> Element {
        let (palette, floor) = (self.scene.style.palette, self.view.bounds(self.scene.floor.bounds()));
        let roof = self.ground - self.scene.bin.height.unwrap_or(self.ceiling) * self.scale;
        let body = Bounds { min: at(floor.min.x, roof), max: at(floor.max.x, self.ground) };
        let chosen = |wanted: bool| stacks.iter().zip(in_view).filter(move |(_, seen)| **seen == wanted);
        let mut near: Vec<&Stack> = chosen(true).map(|(stack, _)| stack).collect();
        near.sort_by(|a, b| distance_from(self.side, b).total_cmp(&distance_from(self.side, a)));
        let behind = chosen(false).flat_map(|(stack, _)| stack).map(|piece| self.outline(piece).corners());

        let name_at = at(floor.min.x - walls::FRONT_WIDTH - 7.0, body.centre().y);
        let name = text(&format!("{} side", self.side.name()), name_at, 9.0).centred().upright(name_at);
        let frame = match self.scene.bin.height {
            Some(_) => rectangle(body),
            None => lines([[at(body.min.x, body.max.y), body.max]]),
        };
        group([
            rectangle(body).fill(palette.floor),
            area(behind).fill(palette.shade).stroke(palette.floor, 0.8).with("fill-rule", "nonzero"),
            group((0..near.len()).map(|rank| self.stack(near[rank], &near[rank + 1..]))).sized(SIZE).centred().bold(),
            frame.line(palette.ink, 1.2),
            walls::front(body, palette),
            name.fill(palette.faint),
            self.heights(near).sized(SIZE).centred().fill(palette.faint),
        ])
    }

    /// Each tier has its number in the part that the `nearer` stacks leave in view.
    fn stack(&self, stack: &Stack, nearer: &[&Stack]) -> Element {
        let (mut open, style) = (self.outline(stack[0]), self.scene.style);
        let middle = open.centre().x;
        for other in nearer.iter().map(|other| self.outline(other[0])) {
            if other.centre().x < middle {
                open.min.x = open.min.x.max(other.max.x);
            } else {
                open.max.x = open.max.x.min(other.min.x);
            }
        }
        let tiers = stack.iter().enumerate().flat_map(|(tier, piece)| {
            let (outline, (fill, ink)) = (self.outline(piece), style.item_colours(piece.item));
            let head = stack.get(tier + 1).map_or(outline.min.y, |above| self.outline(above).max.y);
            let number = piece.number.to_string();
            let fits = outline.max.y - head >= SIZE * 0.95 && text_width(&number, SIZE) * BOLD + 2.0 <= open.size().x;
            let label = || grouped_text(&number, at(open.centre().x, (head + outline.max.y) / 2.0), SIZE).fill(ink);
            let tier = area([outline.corners()]).fill(&fill).stroke(style.palette.item_edge, symbol::ITEM_EDGE);
            [tier].into_iter().chain(fits.then(label))
        });
        group(tiers).with("data-placement", stack[0].index)
    }

    /// The height of each stack, in a line above the roof.
    fn heights(&self, mut stacks: Vec<&Stack>) -> Element {
        stacks.sort_by(|a, b| a[0].bounds.centre().x.total_cmp(&b[0].bounds.centre().x));
        let (level, mut taken_to) = (self.ground - self.ceiling * self.scale - 5.5, f64::MIN);
        group(stacks.into_iter().filter_map(|stack| {
            let height = stack.last().map(|piece| piece.top).filter(|&height| height > 0.0)?;
            let (words, middle) = (self.scene.figures.taped(height), self.outline(stack[0]).centre().x);
            let half = text_width(&words, SIZE) / 2.0 + 1.5;
            (middle - half >= taken_to).then(|| {
                taken_to = middle + half;
                grouped_text(&words, at(middle, level), SIZE)
            })
        }))
    }
}
