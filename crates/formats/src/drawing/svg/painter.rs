//! Adds a shape element to the sketch as it is painted.

use evenkeel_geometry::Bounds;

use super::context::Context;
use super::shapes;
use super::viewport::Lengths;
use crate::drawing::curve::{Curve, Path, bounds};
use crate::drawing::sketch::{Manner, Pen, Sketch, wants_everything};
use crate::drawing::stroke::{Ink, Stroke, holds};
use crate::error::Result;
use crate::import::Options;
use crate::xml::Xml;

/// Strokes are often drawn wide just to be seen, so they are material only above this share of the drawing.
const HAIRLINE: f64 = 0.03;
/// How much a background may miss the edge of the page, as a share of the page's shorter side.
const SLACK: f64 = 0.02;

pub(super) fn add_shape(
    sketch: &mut Sketch,
    xml: &Xml<'_>,
    lengths: Lengths<'_>,
    context: &Context,
    options: &Options,
) -> Result<()> {
    let (node, look) = (lengths.node, &context.look);
    let is_painted = look.is_filled() || look.is_stroked();
    let mut not_cargo = context.not_cargo.as_deref().or((!is_painted).then_some("what has neither fill nor stroke"));
    let paths = match shapes::paths(lengths) {
        Ok(Some(paths)) => paths,
        Err(cause) if not_cargo.is_none() => return Err(xml.error(node, cause)),
        _ => {
            let label = ["x", "y"]
                .map(|name| node.descendants().find_map(|node| Lengths { node, ..lengths }.get(name).ok()?));
            let label = context.map.apply(label.map(Option::unwrap_or_default).into());
            sketch.labels.extend(node.has_tag_name("text").then_some(label));
            sketch.ignore(&format!("<{}>", node.tag_name().name()));
            return Ok(());
        }
    };
    let mapped =
        |(curves, is_closed): Path| (curves.into_iter().map(|curve| curve.mapped(&context.map)).collect(), is_closed);
    let paths: Vec<Path> = paths.into_iter().map(mapped).collect();
    let fills_page = context.is_on_page && ["width", "height"].iter().all(|name| node.attribute(*name) == Some("100%"));
    if fills_page || (!options.is_floor && is_background(sketch, &paths, context)) {
        not_cargo = not_cargo.or(Some("the background"));
    }
    let ink = match look.is_filled() {
        true if paths.iter().any(|(curves, _)| curves.len() > 1 || curves.iter().any(|curve| !curve.is_line())) => {
            sketch.paint(look.is_even_odd, look.is_pale())
        }
        _ if look.markers == [true; 2] => Ink::Arrows,
        _ if look.is_chain => Ink::Axis,
        _ => Ink::Line,
    };
    let width = look
        .width
        .filter(|_| look.is_stroked() && !look.is_width_on_screen)
        .and_then(|width| lengths.in_user_units("r", width).ok());
    let stretch = context.map.x.length().max(context.map.y.length());
    let pen = width.map(|width| Pen { width: width * stretch, has_caps: look.has_caps, hairline: HAIRLINE });
    let not_cargo = not_cargo.filter(|_| !wants_everything(options) || !is_painted);
    let manner = Manner { ink, pen, origin: &context.origin, not_cargo };
    for path in paths {
        match sketch
            .strokes
            .iter()
            .rev()
            .take(MOST_CONTOURS)
            .find(|last| ink == Ink::Line && is_outline_of(&path.0, last))
        {
            Some(filled) => sketch.pens.extend(pen.map(|pen| (filled.rank, pen))),
            None => sketch.add(path, &manner)?,
        }
    }
    Ok(())
}

/// How far back the fill of an outline is looked for.
const MOST_CONTOURS: usize = 64;

/// Office programs draw a shape twice, as its fill and then as its outline.
fn is_outline_of(curves: &[Curve], filled: &Stroke) -> bool {
    let drawn = curves.iter().filter(|curve| curve.points().any(|at| at != curve.start()));
    let is_closed_alike = curves.last().is_some_and(|last| last.end() == filled.end());
    filled.paint().is_some()
        && is_closed_alike
        && drawn.flat_map(Curve::points).eq(filled.curves.iter().flat_map(Curve::points))
}

/// A rectangle that covers the page, and either has the colour of paper or reaches well past the page. One in another
/// colour may be a machine to which the page was fitted.
fn is_background(sketch: &mut Sketch, paths: &[Path], context: &Context) -> bool {
    let (Some(page), [(curves, _)], look) = (sketch.page, paths, &context.look) else { return false };
    let (extent, slack) = (bounds(curves), SLACK * page.size().x.min(page.size().y));
    if !look.is_filled() || look.has_dark_stroke() || !holds(extent.grown(slack), page) || !is_box(curves, extent) {
        return false;
    }
    let is_background = look.is_pale() || (sketch.strokes.is_empty() && holds(extent, page.grown(slack)));
    if !is_background && sketch.strokes.is_empty() {
        sketch
            .notes
            .insert("a coloured rectangle fills the page and is read as cargo: if it is a background, make it white");
    }
    is_background
}

fn is_box(curves: &[Curve], extent: Bounds) -> bool {
    let is_corner = |corner| curves.iter().flat_map(Curve::points).any(|at| at == corner);
    curves.len() <= 12 && extent.corners().into_iter().all(is_corner)
}
