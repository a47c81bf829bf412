//! The keys that give a bin or an item its shape.

use evenkeel_geometry::{Polygon, PolygonError, Shape};

use super::key_error::KeyError;
use super::values::{Pair, Ring, points};
use crate::limits::OUTLINE_VERTICES;

pub(super) struct ShapeKeys<'a> {
    pub outline: Option<&'a [Pair]>,
    pub holes: Option<&'a [Ring]>,
    pub length: Option<f64>,
    pub width: Option<f64>,
    pub diameter: Option<f64>,
    pub has_file: bool,
}

impl ShapeKeys<'_> {
    /// The shape, unless it is left to a file or not given at all.
    pub(super) fn shape(&self) -> Result<Option<Shape>, KeyError> {
        let ways = [
            ("outline", self.outline.is_some()),
            (if self.length.is_some() { "length" } else { "width" }, self.length.or(self.width).is_some()),
            ("diameter", self.diameter.is_some()),
            ("file", self.has_file),
        ];
        let mut given = ways.into_iter().filter_map(|(key, given)| given.then_some(key));
        if let (Some(first), Some(second)) = (given.next(), given.next()) {
            return Err(KeyError::new(second, format!("{first} and {second} both give its shape: keep one")));
        }
        let holes = self.holes.unwrap_or_default();
        match (self.outline, self.length, self.width, self.diameter) {
            (Some(outline), ..) => polygon("outline", outline, holes).map(|polygon| Some(polygon.into())),
            (_, Some(length), Some(width), _) => {
                let rectangle = Polygon::rectangle(size("length", length)?, size("width", width)?);
                let outline: Ring = rectangle.outline().iter().copied().map(Pair).collect();
                Ok(Some(if holes.is_empty() { rectangle } else { polygon("outline", &outline, holes)? }.into()))
            }
            (_, Some(_), None, _) => Err(KeyError::new("length", "it has a length but no width")),
            (_, None, Some(_), _) => Err(KeyError::new("width", "it has a width but no length")),
            _ if !holes.is_empty() => Err(KeyError::new("holes", "holes need an outline, or a length and a width")),
            (.., Some(diameter)) => Ok(Some(Shape::circle(size("diameter", diameter)?))),
            _ => Ok(None),
        }
    }
}

fn size(key: &'static str, value: f64) -> Result<f64, KeyError> {
    match value {
        _ if !value.is_finite() => Err(KeyError::new(key, format!("{key} must be a finite number, not {value}"))),
        ..0.0 => Err(KeyError::new(key, format!("{key} must not be negative, but is {value}"))),
        0.0 => Err(KeyError::new(key, format!("{key} is 0, so it has no area"))),
        _ => Ok(value),
    }
}

pub(super) fn polygon(key: &'static str, outline: &[Pair], holes: &[Ring]) -> Result<Polygon, KeyError> {
    let vertices = outline.len() + holes.iter().map(Vec::len).sum::<usize>();
    OUTLINE_VERTICES.check(vertices).map_err(|cause| KeyError::new(key, cause))?;
    Polygon::new(points(outline), holes.iter().map(|hole| points(hole)).collect()).map_err(|error| match error {
        PolygonError::EmptyHole(_) | PolygonError::HoleCrosses(..) | PolygonError::StrayHole(_) => {
            KeyError::new("holes", format!("it {error}"))
        }
        _ => KeyError::new(key, format!("its {key} {error}")),
    })
}
