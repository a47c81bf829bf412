//! The floor and what stands on it, seen from above.

use std::collections::BTreeSet;

use evenkeel_geometry::{Bounds, Point, Shape};

use super::callout::{Callouts, MOST_CALLOUTS};
use super::element::{Build, Element, area, at, box_at, circle, group, worded};
use super::floor::floor;
use super::label::{Wording, fit_label};
use super::room::Room;
use super::scene::Scene;
use super::view::View;
use super::{dense, overlay, spaces, symbol};
use crate::figures::{range, weight};
use crate::listing::Piece;
use crate::spread::{clipped, rings};
use crate::text::printable;

/// Fitting a label takes time in proportion to the vertices, so an outline with more gets a balloon.
const MOST_LABELLED_VERTICES: usize = 4000;
const MOST_BLAMED: usize = 2000;

/// How much is written on the items.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lettering {
    None,
    /// Names where they fit.
    Names,
    /// A number on every item as well.
    Numbers,
    /// The same without weights, for the loader's sheet, whose table has them.
    Steps,
}

/// What the labels leave unsaid.
#[derive(Default)]
pub(super) struct Unsaid {
    /// The numbers that stand somewhere without their name and weight.
    pub unexplained: BTreeSet<usize>,
    /// How many items are too small for a number, and have no balloon either.
    pub unmarked: usize,
}

/// The load, with the view's top left corner at (0, 0).
pub(super) fn top_view(scene: &Scene, view: &View, lettering: Lettering) -> (Element, Unsaid) {
    let palette = scene.style.palette;
    let radius = (view.size().x.min(view.size().y) / 14.0).clamp(2.5, 6.0);
    let [cg, target] = [scene.balance.cg, scene.balance.target].map(|point| {
        let (point, size) = (view.point(point), view.size());
        at(point.x.clamp(0.0, size.x), point.y.clamp(0.0, size.y))
    });
    let envelope = scene.envelope().map(|outline| view.rings(&[outline]).remove(0));
    let mut symbols = vec![box_at(cg, at(2.0, 2.0) * (radius + 1.5))];
    let target = scene.aims_at_target().then_some(target);
    symbols.extend(target.map(|target| box_at(target, at(2.0, 2.0) * (radius * symbol::TARGET_REACH))));
    let envelope_box = envelope.as_ref().map(|outline| Bounds::around(outline.iter().copied()).grown(1.0));
    symbols.extend(envelope_box.filter(|bounds| bounds.size().x.min(bounds.size().y) < 40.0));
    symbols.extend(overlay::axes(scene, view).into_iter().flatten().map(|axis| Bounds::around(axis).grown(0.1)));

    let lopsided = scene.pieces.iter().filter(|_| lettering == Lettering::Steps && !scene.is_dense);
    let heavy_points: Vec<Point> = lopsided.filter_map(Piece::heavy_point).map(|point| view.point(point)).collect();
    symbols.extend(heavy_points.iter().map(|&point| box_at(point, at(3.0, 3.0))));

    let (items, mut marks) = items(scene, view, lettering, symbols);
    let is_numbered = matches!(lettering, Lettering::Numbers | Lettering::Steps);
    let spaces = is_numbered.then(|| spaces::figures(scene, view, &mut marks.taken));
    let callouts = marks.callouts(scene, view);
    let layers = floor(scene, view, is_numbered.then(|| spaces::gaps(scene, view)).flatten())
        .into_iter()
        .chain(overlay::under_items(scene, view))
        .chain([items])
        .chain(overlay::over_items(scene, view))
        .chain([area(view.rings(scene.floor.rings())).line(palette.ink, if radius < 5.0 { 0.9 } else { 1.4 })])
        .chain(heavy_points.into_iter().map(symbol::heavy_point))
        .chain(spaces)
        .chain(items_at_fault(scene, view))
        .chain(callouts)
        .chain(envelope.map(|outline| symbol::envelope(&outline, palette)))
        .chain(target.map(|target| symbol::target(target, radius, palette)))
        .chain([symbol::centre_of_gravity(cg, radius)]);
    (group(layers), marks.unsaid)
}

/// What labelling the items leaves to do.
struct Marks {
    /// The places of the symbols and the labels.
    taken: Vec<Bounds>,
    /// The number of each item that has no room for it, and a point in the item. In rising order.
    bare: Vec<(usize, Point)>,
    unsaid: Unsaid,
}

impl Marks {
    /// Of many small copies, one balloon stands for all: the legend gives their count.
    fn callouts(&mut self, scene: &Scene, view: &View) -> Vec<Element> {
        const FEW_COPIES: usize = 3;
        const MOST_TRIES: usize = 20;
        let kinds = || self.bare.chunk_by(|a, b| a.0 == b.0);
        if self.bare.is_empty() || kinds().count() > MOST_CALLOUTS {
            self.unsaid.unmarked += self.bare.len();
            return Vec::new();
        }
        let few = kinds().filter(|copies| copies.len() <= FEW_COPIES).flatten();
        let mut callouts = Callouts {
            within: view.bounds(view.window).grown(4.0),
            taken: self.taken.iter().copied().chain(few.map(|&(_, tip)| box_at(tip, at(9.0, 9.0)))).collect(),
            items: scene.pieces.iter().map(|piece| view.bounds(piece.bounds)).collect(),
        };
        let mut balloons = Vec::new();
        for copies in kinds() {
            let (number, before) = (copies[0].0, balloons.len());
            let placed = copies
                .iter()
                .take(MOST_TRIES)
                .filter_map(|&(_, tip)| callouts.add(&number.to_string(), tip, scene.style.palette));
            balloons.extend(placed.take(if copies.len() <= FEW_COPIES { FEW_COPIES } else { 1 }));
            if balloons.len() > before {
                self.unsaid.unexplained.insert(number);
            } else {
                self.unsaid.unmarked += copies.len();
            }
        }
        balloons
    }
}

fn items(scene: &Scene, view: &View, lettering: Lettering, symbols: Vec<Bounds>) -> (Element, Marks) {
    let mut marks = Marks { taken: symbols.clone(), bare: Vec::new(), unsaid: Unsaid::default() };
    if scene.is_dense {
        marks.unsaid.unmarked = scene.pieces.len();
        return (dense::cargo(scene, view), marks);
    }
    let draw = |stack: Vec<&Piece>| {
        let (bottom, top) = (stack[0], stack[stack.len() - 1]);
        let (fill, ink) = scene.style.item_colours(top.item);
        let footprint = footprint(scene, view, bottom).fill(&fill);
        if lettering == Lettering::None {
            return footprint;
        }
        let names: Vec<String> = stack.chunk_by(|a, b| a.placement.item == b.placement.item).map(name).collect();
        let weight = weight(scene.job, stack.iter().map(|piece| piece.item.weight).sum());
        let mut item = group([worded("title", &format!("{}, {weight}", names.join(", "))), footprint]);
        let numbers = if lettering == Lettering::Names { Vec::new() } else { numbers(&stack) };
        let shows_weight = !scene.style.weights_are_areas && lettering != Lettering::Steps && stack.len() == 1;
        let wording = Wording {
            numbers: &numbers,
            name: (names.len() == 1).then_some(names[0].as_str()),
            weight: shows_weight.then_some(weight.as_str()),
            tags: &tags(&stack),
        };
        let outline = outline(scene, view, bottom, 24);
        let is_intricate = outline.iter().map(Vec::len).sum::<usize>() > MOST_LABELLED_VERTICES;
        let room = Room::new(outline, view.point(bottom.shape.centroid()), &symbols);
        match (!is_intricate).then(|| fit_label(&room, &wording)).flatten() {
            Some(label) => {
                marks.taken.push(label.bounds);
                marks.unsaid.unexplained.extend(stack.iter().filter(|_| !label.complete).map(|piece| piece.number));
                item = item.holding(label.lines).sized(label.size).fill(ink);
            }
            None if numbers.is_empty() => {}
            None => {
                marks.bare.push((bottom.number, room.inner_point()));
                marks.unsaid.unexplained.extend(stack[1..].iter().map(|piece| piece.number));
            }
        }
        item.with("data-placement", bottom.index)
    };
    let items = group(scene.stacks().filter(|stack| scene.window.meets(stack[0].bounds)).map(draw)).centred();
    (items, marks)
}

fn name(copies: &[&Piece]) -> String {
    printable(&copies[0].item.name)
}

/// Such as `2–5, 7`, and then `2…`.
fn numbers(stack: &[&Piece]) -> Vec<String> {
    let runs = stack.chunk_by(|a, b| b.number == a.number + 1);
    let runs: Vec<String> = runs.map(|run| range(run[0].number, run[run.len() - 1].number)).collect();
    [runs.join(", ")].into_iter().chain((stack.len() > 1).then(|| format!("{}…", stack[0].number))).collect()
}

fn tags(stack: &[&Piece]) -> Vec<String> {
    let stops: BTreeSet<u32> = stack.iter().filter_map(|piece| piece.item.stop).collect();
    let stops: Vec<String> = stops.iter().map(u32::to_string).collect();
    let count = (stack.len() > 1).then(|| format!("×{}", stack.len()));
    count.into_iter().chain((!stops.is_empty()).then(|| format!("stop {}", stops.join(",")))).collect()
}

/// On the sheet, and cut off at its edge. Only an item that is at fault can reach beyond that.
fn outline(scene: &Scene, view: &View, piece: &Piece, sides: u16) -> Vec<Vec<Point>> {
    let mut rings = rings(&piece.shape, sides);
    if !scene.is_in_window(piece) {
        rings = rings.iter().map(|ring| clipped(ring, scene.window)).collect();
    }
    view.rings(&rings)
}

fn footprint(scene: &Scene, view: &View, piece: &Piece) -> Element {
    let element = match &piece.shape {
        Shape::Circle { centre, radius } if scene.is_in_window(piece) => {
            circle(view.point(*centre), (radius * view.scale).max(0.2))
        }
        _ => area(outline(scene, view, piece, 64)),
    };
    // A full-width line would blot out a small item's shade.
    let fineness = (piece.bounds.diagonal() * view.scale / 24.0).clamp(0.35, 1.0);
    let palette = scene.style.palette;
    match piece.item.fixed {
        Some(_) => element.stroke(palette.ink, symbol::FIXED_EDGE * fineness),
        None => element.stroke(palette.item_edge, symbol::ITEM_EDGE * fineness),
    }
}

fn items_at_fault<'a>(scene: &'a Scene, view: &'a View) -> impl Iterator<Item = Element> + 'a {
    let blamed = scene.pieces.iter().filter(|piece| scene.blamed.contains(&piece.index)).take(MOST_BLAMED);
    blamed.map(|piece| {
        symbol::at_fault(&outline(scene, view, piece, 48), scene.style.palette).with("data-fault", piece.index)
    })
}
