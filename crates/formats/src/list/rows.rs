//! Reads one row as an item.

use std::path::Path;

use evenkeel_geometry::{Point, Polygon, Shape};
use evenkeel_model::{Item, Rotations, figure};
use wkt::Wkt;

use super::columns::Columns;
use super::grid::{Cell, Remarks, Row};
use super::numbers::{Marks, TIMES};
use crate::error::{Place, ReadError, Result, shortened};
use crate::field::Field;
use crate::import::{Cargo, Kind, Options, locate_drawing, stem};
use crate::importer::Importer;
use crate::instance::polygon;
use crate::limits::{COPIES, ROTATIONS};
use crate::units::{Dimension, Unit, rounded, scaled};

const SHAPE_FIELDS: [Field; 6] =
    [Field::Length, Field::Width, Field::Diameter, Field::Dimensions, Field::File, Field::Outline];

pub(super) struct RowReader<'a> {
    pub columns: &'a Columns,
    pub marks: Marks,
    pub path: &'a Path,
    pub options: &'a Options,
    pub importer: &'a mut Importer,
    pub remarks: Remarks,
}

impl RowReader<'_> {
    /// `None` for a row that is no item.
    pub(super) fn cargo(&mut self, row: &Row) -> Result<Option<Cargo>> {
        let has_figures =
            self.columns.figures(row).any(|cell| cell.text().contains(|letter: char| letter.is_numeric()));
        let is_comment = row.cells[0].1.text().starts_with("# ");
        if (!has_figures || is_comment) && !self.has_shape(row) && self.options.shape.is_none() {
            self.remarks.add(row, "skipped, as it has no figures");
            return Ok(None);
        }
        if let Some(remark) = self.columns.figures(row).find_map(|cell| self.marks.remark(cell)) {
            self.remarks.add(row, remark);
        }
        let quantity = self.quantity(row)?;
        if quantity == Some(0) {
            self.remarks.add(row, "skipped, as its quantity is 0");
            return Ok(None);
        }
        if quantity.is_none() && self.columns.has(Field::Quantity) {
            self.remarks.add(row, "no quantity is given, so it is 1");
        }
        let name = self.text(row, Field::Name).or_else(|| Some(stem(Path::new(&self.text(row, Field::File)?))));
        if name.is_none() && self.columns.has(Field::Name) {
            self.remarks.add(row, "no name is given, so the list's is used");
        }
        let mut item = Item::new(name.unwrap_or_else(|| stem(self.path)), self.shape(row)?);
        item.quantity = quantity.unwrap_or(1);
        let weight = self.weight(row, item.quantity)?;
        item.weight = weight.unwrap_or(item.weight);
        item.cg = self.cg(row, item.cg)?;
        item.rotations = self
            .rotations(row)?
            .or(self.options.may_turn.then(|| Rotations::Listed(vec![0.0, 90.0])))
            .unwrap_or(item.rotations);
        item.group = self.text(row, Field::Group);
        Ok(Some(Cargo { item, weighed: weight.is_some(), place: Place::Row(row.number) }))
    }

    pub(super) fn has_shape(&self, row: &Row) -> bool {
        SHAPE_FIELDS.iter().any(|&field| self.columns.cell(row, field).is_some())
    }

    pub(super) fn text(&self, row: &Row, field: Field) -> Option<String> {
        self.columns.cell(row, field).map(|cell| cell.text().into_owned())
    }

    fn error(&self, row: &Row, field: Field, cause: impl std::fmt::Display) -> ReadError {
        let title = self.columns.get(field).map_or(field.key(), |column| &column.title);
        Place::Row(row.number).error(format!("column {title:?}: {cause}"))
    }

    pub(super) fn quantity(&self, row: &Row) -> Result<Option<usize>> {
        const COUNTERS: [&str; 12] = ["", "x", "×", "pc", "pcs", "piece", "pieces", "ea", "off", "st", "stk", "units"];
        let refuse = |cause: String| self.error(row, Field::Quantity, cause);
        let Some(cell) = self.columns.cell(row, Field::Quantity) else {
            let counts_units = self.text(row, Field::Unit).is_some_and(|text| text.parse::<f64>().is_ok());
            if counts_units && !self.columns.has(Field::Quantity) {
                return Err(self.error(
                    row,
                    Field::Unit,
                    "it holds a number: if that is the quantity, say so in `columns`",
                ));
            }
            return Ok(None);
        };
        let (count, rest) = match cell {
            Cell::Number(count) => (*count, ""),
            Cell::Text(text) => self.marks.number(text).map_err(refuse)?,
        };
        if count < 0.0
            || count.fract() != 0.0
            || !COUNTERS.contains(&rest.trim_end_matches('.').to_lowercase().as_str())
        {
            return Err(refuse(format!("{:?} is not a whole number of copies", shortened(&cell.text()))));
        }
        COPIES.check(count as usize).map_err(refuse)?;
        Ok(Some(count as usize))
    }

    /// The factor to the job's unit from the cell's, or else the row's, or else the column's.
    fn factor(&mut self, row: &Row, field: Field, in_cell: Option<Unit>) -> Result<f64> {
        let dimension = field.dimension().unwrap_or(Dimension::Length);
        let in_row = match (dimension, self.text(row, Field::WeightUnit)) {
            (Dimension::Weight, Some(name)) => {
                Some(dimension.unit(&name).map_err(|cause| self.error(row, Field::WeightUnit, cause))?)
            }
            // Such a column as often says "pcs", which is no concern of ours.
            _ => self
                .text(row, Field::Unit)
                .and_then(|names| names.split(['/', ',']).find_map(|name| dimension.find(name))),
        };
        let in_column = self.columns.get(field).and_then(|column| column.unit);
        let is_headed = self.columns.get(field).is_some_and(|column| column.has_own_unit);
        let unit = in_cell.or(if is_headed { in_column } else { in_row.or(in_column) });
        let converter =
            if dimension == Dimension::Length { &mut self.importer.lengths } else { &mut self.importer.weights };
        converter.factor(unit).map_err(|cause| self.error(row, field, cause))
    }

    /// The figures of a cell, in the job's unit. A unit after the last one is that of all.
    fn measures(&mut self, row: &Row, field: Field, texts: &[&str]) -> Result<Vec<f64>> {
        let dimension = field.dimension().unwrap_or(Dimension::Length);
        let marks = self.marks.for_unit(self.columns.get(field).and_then(|column| column.unit));
        let read = texts.iter().map(|text| marks.measure(text, dimension)).collect::<Result<Vec<_>, _>>();
        let read = read.map_err(|cause| self.error(row, field, cause))?;
        let last = read.last().and_then(|(_, unit)| *unit);
        read.into_iter().map(|(value, unit)| Ok(scaled(value, self.factor(row, field, unit.or(last))?))).collect()
    }

    pub(super) fn measure(&mut self, row: &Row, field: Field) -> Result<Option<f64>> {
        let value = match self.columns.cell(row, field) {
            None => return Ok(None),
            Some(Cell::Number(value)) => scaled(*value, self.factor(row, field, None)?),
            Some(Cell::Text(text)) => self.measures(row, field, &[text.trim_start_matches(['Ø', 'ø', '⌀'])])?[0],
        };
        if value < 0.0 && !matches!(field, Field::CgX | Field::CgY) {
            return Err(self.error(row, field, format!("{} must not be negative", field.key())));
        }
        Ok(Some(value))
    }

    fn shape(&mut self, row: &Row) -> Result<Shape> {
        if let Some(shape) = &self.options.shape {
            return Ok(shape.clone());
        }
        let Some(drawn) = self.outline(row).transpose().or_else(|| self.drawing(row).transpose()) else {
            return self.sized_shape(row);
        };
        if SHAPE_FIELDS.iter().filter(|&&field| self.columns.cell(row, field).is_some()).count() > 1 {
            self.remarks.add(row, "the outline or drawing gives the shape, so other sizes are ignored");
        }
        drawn.map(Shape::from)
    }

    fn sized_shape(&mut self, row: &Row) -> Result<Shape> {
        // A size of 0 is how many lists say that there is none.
        let mut size = |field: Field| Ok(self.measure(row, field)?.filter(|&size| size > 0.0));
        let (mut length, mut width, diameter) = (size(Field::Length)?, size(Field::Width)?, size(Field::Diameter)?);
        if let Some(text) = self.text(row, Field::Dimensions).filter(|_| length.or(width).or(diameter).is_none()) {
            let sides: Vec<&str> = text.split(TIMES).collect();
            match self.measures(row, Field::Dimensions, &sides)?[..] {
                [along, across] | [along, across, _] if along.min(across) > 0.0 => {
                    (length, width) = (Some(along), Some(across))
                }
                _ => {
                    return Err(self.error(row, Field::Dimensions, "write length x width, or length x width x height"));
                }
            }
        }
        let refuse = |cause: &str| Err(Place::Row(row.number).error(cause));
        match (length, width, diameter) {
            (Some(length), Some(width), None) => Ok(Polygon::rectangle(length, width).into()),
            (.., Some(diameter)) if length.is_none_or(|side| side == diameter) && length == width => {
                Ok(Shape::circle(diameter))
            }
            (Some(length), Some(width), Some(diameter)) if diameter <= length.max(width) => {
                self.remarks.add(row, "length and width give the shape, so the diameter is ignored");
                Ok(Polygon::rectangle(length, width).into())
            }
            (Some(length), None, Some(diameter)) => {
                self.remarks.add(row, "a length and a diameter are taken as a cylinder that lies on its side");
                Ok(Polygon::rectangle(length, diameter).into())
            }
            (.., Some(_)) => {
                refuse("its width and its diameter do not give one shape: keep length and width, or the diameter")
            }
            (Some(_), None, None) => refuse("it has a length but no width"),
            (None, Some(_), None) => refuse("it has a width but no length"),
            (None, None, None) => refuse("it has no size: give a length and a width, a diameter, an outline or a file"),
        }
    }

    fn outline(&mut self, row: &Row) -> Result<Option<Polygon>> {
        let Some(text) = self.text(row, Field::Outline) else { return Ok(None) };
        let factor = self.factor(row, Field::Outline, None)?;
        wkt_polygon(&text, factor).map(Some).map_err(|cause| self.error(row, Field::Outline, cause))
    }

    fn drawing(&mut self, row: &Row) -> Result<Option<Polygon>> {
        let Some(name) = self.text(row, Field::File) else { return Ok(None) };
        let has_size = SHAPE_FIELDS[..4].iter().any(|&field| self.columns.cell(row, field).is_some());
        if has_size && !Kind::of(Path::new(&name)).is_ok_and(Kind::is_drawing) {
            self.remarks.add(row, "its drawing is not a DXF or SVG file, so its sizes give the shape");
            return Ok(None);
        }
        let (path, kind) = locate_drawing(self.path, &name).map_err(|cause| self.error(row, Field::File, cause))?;
        let Options { unit, layers, .. } = self.options;
        let options = Options { unit: *unit, unit_is_fallback: true, layers: layers.clone(), ..Options::default() };
        self.importer.footprint(&path, kind, &options).map(Some)
    }

    /// The weight of one copy.
    fn weight(&mut self, row: &Row, quantity: usize) -> Result<Option<f64>> {
        let (each, copies) = (self.measure(row, Field::Weight)?, quantity as f64);
        match (each, self.measure(row, Field::TotalWeight)?) {
            (Some(each), Some(total)) if (each * copies - total).abs() > 0.02 * total => {
                let cause = format!(
                    "{} is not {quantity} times the weight of {}: mend the row, or choose one column with `columns`",
                    figure(total),
                    figure(each)
                );
                Err(self.error(row, Field::TotalWeight, cause))
            }
            (None, Some(total)) => Ok(Some(rounded(total / copies))),
            _ => Ok(each),
        }
    }

    fn cg(&mut self, row: &Row, mut centre: Point) -> Result<Point> {
        if let Some(text) = self.text(row, Field::Cg) {
            let text = text.trim_matches(['(', ')', '[', ']']);
            let mut splits = [";", "/", ", ", " ", ","].into_iter().map(|mark| text.split(mark).collect::<Vec<_>>());
            let parts = splits.find(|parts| parts.len() == 2);
            let parts = parts.ok_or_else(|| self.error(row, Field::Cg, "write x and y, as in 1.1; 0.7"))?;
            let both = self.measures(row, Field::Cg, &parts)?;
            centre = Point::new(both[0], both[1]);
        }
        let (x, y) = (self.measure(row, Field::CgX)?, self.measure(row, Field::CgY)?);
        Ok(Point::new(x.unwrap_or(centre.x), y.unwrap_or(centre.y)))
    }

    fn rotations(&self, row: &Row) -> Result<Option<Rotations>> {
        let Some(text) = self.text(row, Field::Rotations) else { return Ok(None) };
        let refuse = |cause: String| self.error(row, Field::Rotations, cause);
        let angles = match text.to_lowercase().as_str() {
            "any" | "all" | "free" => return Ok(Some(Rotations::Any)),
            "no" | "none" | "false" => vec![0.0],
            text => self.marks.angles(text).ok_or_else(|| {
                refuse(format!("cannot read {:?}: write angles such as 0 90 180, or any, or none", shortened(text)))
            })?,
        };
        ROTATIONS.check(angles.len()).map_err(refuse)?;
        Ok(Some(Rotations::Listed(angles)))
    }
}

fn wkt_polygon(text: &str, factor: f64) -> Result<Polygon, String> {
    const EXPECTED: &str = "expected one WKT polygon, such as POLYGON ((0 0, 2 0, 0 1, 0 0))";
    let text = text.to_uppercase();
    // Collections can nest without limit, and the parser stops at the end of the first geometry.
    let is_one_polygon =
        text.trim_start_matches("MULTI").starts_with("POLYGON") && text.matches("POLYGON").count() == 1;
    if !is_one_polygon || !text.ends_with(')') || text.matches('(').count() != text.matches(')').count() {
        return Err(EXPECTED.to_owned());
    }
    let rings = match text.parse::<Wkt<f64>>().map_err(|error| format!("{EXPECTED}: {error}"))? {
        Wkt::Polygon(polygon) => polygon.into_inner().0,
        Wkt::MultiPolygon(several) if several.polygons().len() == 1 => several.polygons()[0].rings().to_vec(),
        _ => return Err(EXPECTED.to_owned()),
    };
    let rings: Vec<Vec<[f64; 2]>> =
        rings.iter().map(|ring| ring.coords().iter().map(|at| [at.x, at.y]).collect()).collect();
    let (outline, holes) = rings.split_first().ok_or(EXPECTED)?;
    polygon(outline, holes, factor)
}
