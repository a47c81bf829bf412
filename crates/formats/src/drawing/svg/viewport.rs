//! Lengths, `viewBox`, and the physical size of the page.

use evenkeel_geometry::{Bounds, Point};
use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, ViewBox};

use crate::drawing::affine::Affine;
use crate::error::shortened;
use crate::units::{Dimension, Unit, rounded};

/// Reads an element's lengths in user units.
#[derive(Clone, Copy)]
pub(super) struct Lengths<'a> {
    pub node: Node<'a, 'a>,
    /// What percentages refer to.
    pub viewport: Option<Point>,
}

fn parsed<T: std::str::FromStr>(node: Node<'_, '_>, name: &str) -> Result<Option<T>, String> {
    let text = node.attribute(name).map(str::trim).filter(|text| !["", "auto"].contains(text));
    text.map(|text| text.parse().map_err(|_| format!("cannot read {name}={:?}", shortened(text)))).transpose()
}

/// The unit's symbol, how many of that it is, and how many user units one of that is.
fn physical(unit: LengthUnit) -> Option<(&'static str, f64, f64)> {
    match unit {
        LengthUnit::Mm => Some(("mm", 1.0, 96.0 / 25.4)),
        LengthUnit::Cm => Some(("cm", 1.0, 96.0 / 2.54)),
        LengthUnit::In => Some(("in", 1.0, 96.0)),
        LengthUnit::Pt => Some(("pt", 1.0, 96.0 / 72.0)),
        LengthUnit::Pc => Some(("pt", 12.0, 96.0 / 72.0)),
        _ => None,
    }
}

impl Lengths<'_> {
    pub(super) fn get(&self, name: &str) -> Result<Option<f64>, String> {
        parsed(self.node, name)?.map(|length| self.in_user_units(name, length)).transpose()
    }

    /// `name` is that of an attribute whose percentages mean the same.
    pub(super) fn in_user_units(&self, name: &str, Length { number, unit }: Length) -> Result<f64, String> {
        let size = match (unit, physical(unit), self.viewport) {
            (LengthUnit::None | LengthUnit::Px, ..) => 1.0,
            (_, Some((_, multiple, user_units)), _) => multiple * user_units,
            (LengthUnit::Percent, _, Some(whole)) if name == "r" => whole.length() / 2_f64.sqrt() / 100.0,
            (LengthUnit::Percent, _, Some(whole)) if name.contains('x') || name == "width" => whole.x / 100.0,
            (LengthUnit::Percent, _, Some(whole)) => whole.y / 100.0,
            _ => return Err(format!("{name} is relative to a font or a window, whose size is not known")),
        };
        Ok(number * size)
    }

    pub(super) fn size(&self, name: &str) -> Result<Option<f64>, String> {
        match self.get(name)? {
            Some(..0.0) => Err(format!("{name} must not be negative")),
            size => Ok(size),
        }
    }

    pub(super) fn point(&self, x: &str, y: &str) -> Result<Point, String> {
        Ok(Point::new(self.get(x)?.unwrap_or(0.0), self.get(y)?.unwrap_or(0.0)))
    }
}

pub(super) struct Page {
    /// As in a sketch.
    pub scale: Option<(Unit, Point)>,
    pub lower_left: Point,
    /// In user units.
    pub size: Option<Point>,
}

pub(super) fn page(root: Node<'_, '_>) -> Result<Page, String> {
    let lengths = Lengths { node: root, viewport: None };
    let (stated_width, stated_height) = (parsed::<Length>(root, "width")?, parsed::<Length>(root, "height")?);
    let unit = [stated_width, stated_height].into_iter().find_map(|length| physical(length?.unit));
    let [width, height] = ["width", "height"].map(|name| lengths.get(name).ok().flatten());
    if width.into_iter().chain(height).any(|side| side <= 0.0) {
        return Err("its width and height must be more than 0".to_owned());
    }
    let (zoom, lower_left, size) = match parsed::<ViewBox>(root, "viewBox")? {
        Some(view) => {
            let (across, down) = (width.map(|width| width / view.w), height.map(|height| height / view.h));
            let zoom = Point::new(across.or(down).unwrap_or(1.0), down.or(across).unwrap_or(1.0));
            (fitted(zoom, aspect(root)?), Point::new(view.x, view.y + view.h), Some(Point::new(view.w, view.h)))
        }
        None => {
            let size = width.zip(height).map(|(width, height)| Point::new(width, height));
            (Point::new(1.0, 1.0), Point::new(0.0, height.unwrap_or(0.0)), size)
        }
    };
    let scale = unit.and_then(|(symbol, _, user_units)| {
        Some((Dimension::Length.find(symbol)?, Point::new(rounded(zoom.x / user_units), rounded(zoom.y / user_units))))
    });
    Ok(Page { scale, lower_left, size })
}

fn aspect(node: Node<'_, '_>) -> Result<AspectRatio, String> {
    Ok(parsed(node, "preserveAspectRatio")?.unwrap_or_default())
}

fn fitted(zoom: Point, aspect: AspectRatio) -> Point {
    let even = if aspect.slice { zoom.x.max(zoom.y) } else { zoom.x.min(zoom.y) };
    if aspect.align == Align::None { zoom } else { Point::new(even, even) }
}

/// An inner `<svg>` or a `<symbol>`.
pub(super) struct Nested {
    /// To the coordinates around it.
    pub map: Affine,
    /// In its own coordinates.
    pub size: Option<Point>,
    /// Its viewport, in the coordinates around it.
    pub window: Option<Bounds>,
}

/// A `<use>` may give it another size.
pub(super) fn nested(inner: Lengths<'_>, user: Option<Lengths<'_>>) -> Result<Nested, String> {
    let side = |name: &str, whole: Option<f64>| {
        Ok::<_, String>(user.map_or(Ok(None), |user| user.size(name))?.or(inner.size(name)?).or(whole))
    };
    let (width, height) =
        (side("width", inner.viewport.map(|at| at.x))?, side("height", inner.viewport.map(|at| at.y))?);
    let (size, corner) = (width.zip(height).map(|(width, height)| Point::new(width, height)), inner.point("x", "y")?);
    let window = size.map(|size| Bounds { min: corner, max: corner + size });
    let Some(view) = parsed::<ViewBox>(inner.node, "viewBox")? else {
        return Ok(Nested { map: Affine::shift(corner), size, window });
    };
    let (size, aspect) = (size.ok_or("it needs a width and a height")?, aspect(inner.node)?);
    let zoom = fitted(Point::new(size.x / view.w, size.y / view.h), aspect);
    let (across, down) = match aspect.align {
        Align::None | Align::XMinYMin => (0.0, 0.0),
        Align::XMidYMin => (0.5, 0.0),
        Align::XMaxYMin => (1.0, 0.0),
        Align::XMinYMid => (0.0, 0.5),
        Align::XMidYMid => (0.5, 0.5),
        Align::XMaxYMid => (1.0, 0.5),
        Align::XMinYMax => (0.0, 1.0),
        Align::XMidYMax => (0.5, 1.0),
        Align::XMaxYMax => (1.0, 1.0),
    };
    let spare = Point::new((size.x - view.w * zoom.x) * across, (size.y - view.h * zoom.y) * down);
    let map = Affine::shift(-Point::new(view.x, view.y)).then(Affine::scale(zoom.x, zoom.y));
    Ok(Nested { map: map.then(Affine::shift(corner + spare)), size: Some(Point::new(view.w, view.h)), window })
}
