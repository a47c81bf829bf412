//! DXF: the model space, with its blocks expanded.

mod binary;
mod entities;
mod filter;
mod hatch;
mod layers;
mod records;
mod size;

use std::collections::HashMap;
use std::rc::Rc;

use evenkeel_geometry::Point;

use super::affine::Affine;
use super::clip::clip;
use super::curve::Path;
use super::sketch::{Manner, Pen, Sketch, wants_everything};
use super::stroke::{BlockCopy, Ink, Origin};
use super::vocabulary::{is_chain_line, is_dashed, meaning};
use crate::error::{ReadError, Result, shortened};
use crate::import::Options;
use crate::limits::BLOCK_NESTING;
use crate::units::Dimension;
use layers::{Treatment, treatment};
use records::{Drawing, Entity, Record};
use size::{array_size, expanded_size};

pub(crate) use binary::binary_as_text;
pub(crate) use records::code_page;

/// `$INSUNITS`, as a unit and a multiple of it.
const UNITS: [(i64, &str, f64); 14] = [
    (1, "in", 1.0),
    (2, "ft", 1.0),
    (3, "ft", 5280.0),
    (4, "mm", 1.0),
    (5, "cm", 1.0),
    (6, "m", 1.0),
    (7, "km", 1.0),
    (8, "in", 1e-6),
    (9, "mil", 1.0),
    (10, "yd", 1.0),
    (13, "µm", 1.0),
    (14, "dm", 1.0),
    (15, "m", 10.0),
    (21, "m", 1200.0 / 3937.0),
];

/// Entities that may be part of a footprint, so that leaving them out could make it too small. So is any surface.
const UNREADABLE: [&str; 8] = ["3DFACE", "3DSOLID", "BODY", "REGION", "MESH", "MLINE", "MPOLYGON", "HELIX"];
/// A polyline up to this share of the drawing's extent wide is only a bold line.
const HAIRLINE: f64 = 0.01;

/// `has_lines` says whether the lines of `text` are those of the user's file.
pub(super) fn sketch(text: &str, has_lines: bool, options: &Options) -> Result<Sketch> {
    let pairs = records::pairs(text, has_lines)?;
    let drawing = Drawing::new(&pairs)?;
    let mut reader = Reader { drawing: &drawing, options, sketch: Sketch::default(), layers: HashMap::new() };
    let unit = UNITS.iter().find(|(code, ..)| Some(*code) == drawing.units);
    reader.sketch.scale =
        unit.and_then(|&(_, name, size)| Some((Dimension::Length.find(name)?, Point::new(size, size))));
    expanded_size(&drawing, &drawing.entities, 0, &mut HashMap::new())?;
    let model = Context {
        map: Affine::IDENTITY,
        layer: "0",
        origin: Origin::default(),
        not_cargo: None,
        fault: None,
        depth: 0,
    };
    reader.read(&drawing.entities, &model)?;
    Ok(reader.sketch)
}

/// What an entity takes from the inserts around it.
#[derive(Clone)]
struct Context<'a> {
    map: Affine,
    /// What layer 0 stands for.
    layer: &'a str,
    origin: Origin,
    /// What the block is, if that is not cargo.
    not_cargo: Option<String>,
    /// Why the block cannot be placed, which matters only if something in it is read.
    fault: Option<ReadError>,
    depth: usize,
}

struct Reader<'a> {
    drawing: &'a Drawing<'a>,
    options: &'a Options,
    sketch: Sketch,
    layers: HashMap<String, Rc<Treatment>>,
}

impl Reader<'_> {
    fn read(&mut self, entities: &[Entity<'_>], context: &Context<'_>) -> Result<()> {
        for entity in entities {
            let record = &entity.record;
            let name = record.name(8).filter(|layer| layer != "0").unwrap_or_else(|| context.layer.to_owned());
            let layer = Rc::clone(self.layers.entry(name.clone()).or_insert_with(|| {
                self.sketch.layers.insert(name.clone());
                Rc::new(treatment(&name, &self.drawing.layer(&name), self.options))
            }));
            // Unless its layer is frozen, a block shows what it has on other layers.
            let is_expanded = record.kind == "INSERT" && !layer.is_frozen;
            match &layer.skipped {
                _ if record.integer(67)? == 1 => self.sketch.ignore("in paper space"),
                _ if record.integer(60)? == 1 => self.sketch.ignore("invisible"),
                _ if is_expanded => self.insert(record, &name, &layer, context)?,
                Some(reason) => self.sketch.ignore(reason),
                None => match self.add(entity, &name, &layer, context) {
                    Err(_) if layer.not_cargo.is_some() || context.not_cargo.is_some() => {
                        self.sketch.ignore(record.kind)
                    }
                    outcome => outcome?,
                },
            }
        }
        Ok(())
    }

    fn add(&mut self, entity: &Entity<'_>, layer_name: &str, layer: &Treatment, context: &Context<'_>) -> Result<()> {
        const IGNORES_ISLANDS: i64 = 2;
        let record = &entity.record;
        let (has_axes, is_dashed) = match record.name(6) {
            Some(own) if !own.eq_ignore_ascii_case("BYLAYER") => (is_chain_line(&own), is_dashed(&own)),
            _ => (layer.has_axes, layer.is_dashed),
        };
        let mut is_one_shape = true;
        let (paths, mut ink): (Vec<Path>, Ink) = match (record.kind, entities::curves(entity, &mut self.sketch.notes)?)
        {
            (_, Some(path)) => (vec![path], if has_axes { Ink::Axis } else { Ink::Line }),
            // On a floor, they only shade it.
            ("SOLID" | "TRACE", _) if !self.options.is_floor => {
                (vec![entities::solid(record)?], self.sketch.paint(true, false))
            }
            ("HATCH", _) if !self.options.is_floor => {
                is_one_shape = record.integer(75)? != IGNORES_ISLANDS;
                (hatch::contours(record)?, self.sketch.paint(true, false))
            }
            (kind, _) if UNREADABLE.contains(&kind) || kind.ends_with("SURFACE") => {
                let advice = format!("explode it into lines and arcs, or leave out layer {layer_name:?}");
                return Err(record.error(format!("it cannot be read: {advice}")));
            }
            (kind, _) => {
                let label = record.point(10).ok().flatten().filter(|_| ["TEXT", "MTEXT", "ATTRIB"].contains(&kind));
                self.sketch.labels.extend(label.map(|at| context.map.apply(at)));
                self.sketch.ignore(kind);
                return Ok(());
            }
        };
        context.fault.clone().map_or(Ok(()), Err)?;
        let width = entities::width(entity) * context.map.x.length().max(context.map.y.length());
        let pen = (width > 0.0).then_some(Pen { width, has_caps: false, hairline: HAIRLINE });
        self.sketch.notes.extend(pen.map(|_| "a polyline counts as its centre line, unless it is very wide"));
        let frame_hint = context.origin.frame_hint.max(layer.frame_hint);
        let origin = Origin { place: record.place, frame_hint, is_dashed, ..context.origin.clone() };
        let not_cargo = context.not_cargo.as_deref().or(layer.not_cargo.as_deref());
        for (curves, is_closed) in paths {
            let curves = curves.into_iter().map(|curve| curve.mapped(&context.map)).collect();
            self.sketch.add((curves, is_closed), &Manner { ink, pen, origin: &origin, not_cargo })?;
            if !is_one_shape {
                ink = self.sketch.paint(true, false);
            }
        }
        Ok(())
    }

    fn insert(&mut self, record: &Record<'_>, layer_name: &str, layer: &Treatment, outer: &Context<'_>) -> Result<()> {
        const EXTERNAL: i64 = 4;
        BLOCK_NESTING.check(outer.depth + 1).map_err(|cause| record.error(cause))?;
        let block = self.drawing.block(record).and_then(|block| match block.record.integer(70)? & EXTERNAL {
            0 => Ok(block),
            _ => {
                let name = shortened(&block.name);
                Err(record.error(format!("the block {name:?} is in another file: bind it into this drawing")))
            }
        });
        let block = match (block, layer.skipped.as_ref().or(layer.not_cargo.as_ref()).or(outer.not_cargo.as_ref())) {
            (Err(_), Some(_)) => {
                self.sketch.ignore(layer.skipped.as_deref().unwrap_or(record.kind));
                return Ok(());
            }
            (block, _) => block?,
        };
        let scale = Affine::scale(record.number(41)?.unwrap_or(1.0), record.number(42)?.unwrap_or(1.0));
        let sized = Affine::shift(-block.record.point(10)?.unwrap_or_default()).then(scale);
        let plane = entities::plane(record);
        let placed = Affine::turn(record.number(50)?.unwrap_or(0.0))
            .then(Affine::shift(record.point(10)?.unwrap_or_default()))
            .then(plane.clone().unwrap_or(Affine::IDENTITY))
            .then(outer.map);
        let spacing = Point::new(record.number(44)?.unwrap_or(0.0), record.number(45)?.unwrap_or(0.0));
        let boundary = filter::boundary(self.drawing, record)?;

        let mut context = Context { layer: layer_name, depth: outer.depth + 1, ..outer.clone() };
        context.fault = context.fault.or(plane.err());
        // The names of anonymous blocks, such as *U12, mean nothing to the user.
        let name: Option<Rc<str>> = (!block.name.starts_with('*')).then(|| block.name.as_str().into());
        context.origin.name = name.clone().or(context.origin.name);
        if outer.depth == 0 && !wants_everything(self.options) {
            let meaning = meaning(&block.name);
            let is_dimension = block.name.to_uppercase().starts_with("*D");
            context.not_cargo = (meaning.is_title || is_dimension).then(|| format!("block {:?}", block.name));
            context.origin.frame_hint = meaning.frame_hint.max(layer.frame_hint);
        }
        for row in 0..array_size(record, 71)? {
            for column in 0..array_size(record, 70)? {
                let step = Affine::shift(Point::new(spacing.x * column as f64, spacing.y * row as f64));
                let (map, number, first) =
                    (sized.then(step).then(placed), self.sketch.next_number(), self.sketch.strokes.len());
                let copy = name.clone().map(|name| BlockCopy { of: (name, map.is_mirrored()), number });
                (context.map, context.origin.instance) = (map, number);
                context.origin.copy = outer.origin.copy.clone().or(copy);
                self.read(&block.entities, &context)?;
                if let Some(corners) = &boundary {
                    clip(&mut self.sketch, first, &corners.iter().map(|&at| map.apply(at)).collect::<Vec<_>>())?;
                }
            }
        }
        Ok(())
    }
}
