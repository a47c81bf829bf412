//! All that a reader found in a drawing, in the drawing's own coordinates, which are also those of its messages.

use std::collections::{BTreeMap, BTreeSet};

use evenkeel_geometry::{Bounds, Point};

use super::curve::{Curve, Path};
use super::overlay::Patch;
use super::stroke::{Ink, Origin, Paint, Stroke};
use crate::error::{Place, Result, shortened};
use crate::import::{ASK_FOR_UNIT, Options};
use crate::limits::JOB_VERTICES;
use crate::spelling::suggestion;
use crate::units::{Converter, Unit};

/// Coordinates within this can be squared and summed.
const FARTHEST: f64 = 1e30;

/// In `layers`: all that is visible, with nothing left out for not being cargo.
const EVERYTHING: &str = "*";

#[derive(Debug, Default)]
pub(super) struct Sketch {
    pub(super) strokes: Vec<Stroke>,
    /// What is drawn but is not cargo, each with what it is.
    pub(super) left_out: Vec<(String, Stroke)>,
    /// The widths of the lines that may be wide enough to matter, by rank.
    pub(super) pens: BTreeMap<usize, Pen>,
    /// Where there is text.
    pub(super) labels: Vec<Point>,
    pub(super) page: Option<Bounds>,
    /// The stated unit, and how many of it one step along x and along y is.
    pub(super) scale: Option<(Unit, Point)>,
    /// The point that becomes (0, 0).
    pub(super) origin: Point,
    pub(super) y_is_down: bool,
    pub(super) layers: BTreeSet<String>,
    /// How many there are of each kind of thing that is not read.
    pub(super) ignored: BTreeMap<String, usize>,
    pub(super) notes: BTreeSet<&'static str>,
    pub(super) vertices: usize,
    /// The last number given to a stroke, a painted shape or a copy of a block.
    pub(super) serial: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pen {
    pub width: f64,
    /// Whether it reaches half its width past the ends of the line.
    pub has_caps: bool,
    /// Up to this share of the drawing's extent, a width is only a way to show a line.
    pub hairline: f64,
}

/// How some paths are to be added.
#[derive(Clone)]
pub(super) struct Manner<'a> {
    pub ink: Ink,
    pub pen: Option<Pen>,
    pub origin: &'a Origin,
    /// What they are, if that is not cargo.
    pub not_cargo: Option<&'a str>,
}

impl Sketch {
    pub(super) fn next_number(&mut self) -> usize {
        self.serial += 1;
        self.serial
    }

    /// The ink of a new filled shape.
    pub(super) fn paint(&mut self, is_even_odd: bool, is_pale: bool) -> Ink {
        Ink::Paint(Paint { shape: self.next_number(), is_even_odd, is_pale })
    }

    pub(super) fn add(&mut self, (mut curves, is_closed): Path, manner: &Manner<'_>) -> Result<()> {
        let place = manner.origin.place;
        if !curves.iter().flat_map(Curve::points).all(|at| at.x.abs() <= FARTHEST && at.y.abs() <= FARTHEST) {
            return Err(place.error("a coordinate is out of range"));
        }
        curves.retain(|curve| curve.points().any(|at| at != curve.start()));
        self.vertices += curves.iter().map(|curve| curve.points().count() - 1).sum::<usize>();
        JOB_VERTICES.check(self.vertices).map_err(|cause| place.error(cause))?;
        let (Some(first), Some(last)) = (curves.first(), curves.last()) else {
            self.ignore("of no size");
            return Ok(());
        };
        let (ink, is_closed) = match manner.ink {
            // Filling a straight line paints nothing.
            Ink::Paint(_) if curves.len() == 1 && first.is_line() => (Ink::Line, false),
            ink => (ink, is_closed || matches!(ink, Ink::Paint(_))),
        };
        if is_closed && first.start() != last.end() {
            curves.push(Curve::line(last.end(), first.start()));
        }
        let stroke = Stroke { curves, is_closed, ink, origin: manner.origin.clone(), rank: self.next_number() };
        self.pens.extend(manner.pen.map(|pen| (stroke.rank, pen)));
        match manner.not_cargo {
            Some(what) => self.left_out.push((shortened(what), stroke)),
            None => self.strokes.push(stroke),
        }
        Ok(())
    }

    /// Adds an area that was worked out from what is at `origin`.
    pub(super) fn add_patch(&mut self, patch: Patch, origin: &Origin) -> Result<()> {
        let manner = Manner { ink: self.paint(true, false), pen: None, origin, not_cargo: None };
        patch.into_iter().try_for_each(|ring| self.add((Curve::lines(&ring), true), &manner))
    }

    pub(super) fn ignore(&mut self, what: &str) {
        *self.ignored.entry(shortened(what)).or_default() += 1;
    }

    pub(super) fn check_layers(&self, options: &Options) -> Result<()> {
        let known: Vec<&str> = self.layers.iter().map(String::as_str).collect();
        let is_known = |wanted: &str| wanted == EVERYTHING || known.iter().any(|name| same_name(name, wanted));
        match options.layers.iter().flatten().find(|wanted| !is_known(wanted)) {
            Some(name) => Err(Place::File.error(format!("it has no layer {name:?}; {}", suggestion(name, &known)))),
            None => Ok(()),
        }
    }

    /// What to do about a stray line.
    pub(super) fn advice(&self) -> String {
        if self.layers.len() < 2 {
            return String::new();
        }
        let names: Vec<String> = self.layers.iter().map(|name| format!("{name:?}")).collect();
        format!("; if it is no part of a footprint, choose `layers` from {}", shortened(&names.join(", ")))
    }

    /// The unit that holds, and how many of it one step along x and along y is.
    pub(super) fn steps(&self, options: &Options) -> (Option<Unit>, Point) {
        match self.scale {
            Some((unit, steps)) if options.unit.is_none() || options.unit_is_fallback => (Some(unit), steps),
            _ => (options.unit, Point::new(1.0, 1.0)),
        }
    }

    /// The job's units for one step along x and along y.
    pub(super) fn factors(
        &self,
        options: &Options,
        lengths: &mut Converter,
        notes: &mut Vec<String>,
    ) -> Result<Point, String> {
        let (unit, steps) = self.steps(options);
        match (unit, self.scale) {
            (None, _) if lengths.target.is_some() => return Err(ASK_FOR_UNIT.to_owned()),
            (Some(unit), Some(stated)) if stated != (unit, steps) => {
                let (steps, symbol) = (evenkeel_model::figure(stated.1.x), stated.0.symbol);
                notes.push(format!("its unit is {steps} {symbol}, but `unit` makes it 1 {}", unit.symbol));
            }
            _ => {}
        }
        let factor = lengths.factor(unit)?;
        Ok(Point::new(steps.x * factor, steps.y * if self.y_is_down { -factor } else { factor }))
    }
}

fn same_name(first: &str, second: &str) -> bool {
    first.trim().to_lowercase() == second.trim().to_lowercase()
}

/// Whether `layers` names this layer.
pub(super) fn is_named(options: &Options, layer: &str) -> bool {
    options.layers.iter().flatten().any(|name| same_name(name, layer))
}

/// Whether frames, dimensions and the like are to be read as cargo.
pub(super) fn wants_everything(options: &Options) -> bool {
    is_named(options, EVERYTHING)
}

/// Whether layers are read without being named.
pub(super) fn wants_all_layers(options: &Options) -> bool {
    options.layers.is_none() || wants_everything(options)
}
