//! Reads a row's footprint and its height.

use std::path::Path;

use evenkeel_geometry::{Polygon, Shape};
use wkt::Wkt;

use super::cells::{CellReader, without_prefix};
use super::column::counted_pallet;
use super::columns::Columns;
use super::grid::Row;
use super::heading::Heading;
use super::meaning::order_of_sides;
use super::numbers::{counted_sides, leading_unit, sides};
use crate::error::{Place, Result, shortened};
use crate::field::Field;
use crate::import::{Kind, Options, locate_drawing};
use crate::instance::shapes::polygon;
use crate::pallets::{Pallet, find_pallet};
use crate::units::{Dimension, Unit, scaled};

pub(super) const SIZES: [Field; 4] = [Field::Length, Field::Width, Field::Diameter, Field::Dimensions];

/// What the row says of an item's form.
pub(super) struct Form {
    pub shape: Shape,
    pub height: Option<f64>,
    pub is_pallet: bool,
    pub is_drawn: bool,
}

fn has_size(columns: &Columns, row: &Row) -> bool {
    SIZES.iter().any(|&field| columns.cell(row, field).is_some())
}

pub(super) fn has_shape(columns: &Columns, row: &Row) -> bool {
    has_size(columns, row)
        || [Field::File, Field::Outline, Field::Pallet].iter().any(|&field| columns.cell(row, field).is_some())
        || columns.cell(row, Field::Quantity).and_then(counted_pallet).is_some()
}

/// `list` is the path of the list, beside which its drawings are.
pub(super) fn form(reader: &mut CellReader<'_>, row: &Row, list: &Path) -> Result<Form> {
    let height = match reader.measure(row, Field::Height) {
        Err(_) if !reader.options.is_height_limited => {
            reader.remarks.add(row, "its height cannot be read, so it has none");
            None
        }
        height => height?.filter(|&height| height > 0.0),
    };
    if let Some(shape) = &reader.options.shape {
        return Ok(Form { shape: shape.clone(), height, is_pallet: false, is_drawn: false });
    }
    let Some(drawn) = outline(reader, row).transpose().or_else(|| drawing(reader, row, list).transpose()) else {
        return sized(reader, row, height);
    };
    if has_size(reader.columns, row) {
        reader.remarks.add(row, "the outline or drawing gives the shape, so other sizes are ignored");
    }
    let joined = reader.text(row, Field::Dimensions).and_then(|text| dimensions(reader, row, &text).ok());
    Ok(Form {
        shape: drawn?.into(),
        height: height.or(joined.and_then(|sizes| sizes.height)),
        is_pallet: false,
        is_drawn: true,
    })
}

#[derive(Default)]
struct Sizes {
    length: Option<f64>,
    width: Option<f64>,
    diameter: Option<f64>,
    height: Option<f64>,
}

fn sized(reader: &mut CellReader<'_>, row: &Row, height: Option<f64>) -> Result<Form> {
    // A size of 0 is how many lists say that there is none.
    let mut size = |field: Field| Ok(reader.measure(row, field)?.filter(|&size| size > 0.0));
    let mut sizes =
        Sizes { length: size(Field::Length)?, width: size(Field::Width)?, diameter: size(Field::Diameter)?, height };
    let is_round = |field: Field| reader.text(row, field).is_some_and(|text| text.starts_with(['Ø', 'ø', '⌀', '∅']));
    if is_round(Field::Length) && sizes.width.is_none() && sizes.diameter.is_none() {
        sizes.diameter = sizes.length.take();
    }
    if sizes.length.or(sizes.width).or(sizes.diameter).is_none() {
        if let Some(pallet) = pallet(reader, row)? {
            let factor = reader.factor(row, Field::Pallet, Some(Unit::MILLIMETRE))?;
            let [length, width] = pallet.size.map(|side| scaled(side, factor));
            return Ok(Form {
                shape: Polygon::rectangle(length, width).into(),
                height,
                is_pallet: true,
                is_drawn: false,
            });
        }
        if let Some(text) = reader.saved_text(row, Field::Dimensions)? {
            sizes = dimensions(reader, row, &text)?;
        }
    }
    let refuse = |cause: &str| Err(Place::Row(row.number).error(cause));
    let shape = match (sizes.length, sizes.width, sizes.diameter) {
        (Some(length), Some(width), None) => Polygon::rectangle(length, width).into(),
        (length, width, Some(diameter)) if length.is_none_or(|side| side == diameter) && length == width => {
            Shape::circle(diameter)
        }
        (Some(length), Some(width), Some(diameter)) if diameter <= length.max(width) => {
            reader.remarks.add(row, "length and width give the shape, so the diameter is ignored");
            Polygon::rectangle(length, width).into()
        }
        (Some(length), None, Some(diameter)) => {
            reader.remarks.add(row, "a length and a diameter are taken as a cylinder that lies on its side");
            Polygon::rectangle(length, diameter).into()
        }
        (.., Some(_)) => {
            return refuse("its width and its diameter do not give one shape: keep length and width, or the diameter");
        }
        (Some(_), None, None) => return refuse("it has a length but no width"),
        (None, Some(_), None) => return refuse("it has a width but no length"),
        (None, None, None) => return refuse(NO_SIZE),
    };
    Ok(Form { shape, height: height.or(sizes.height), is_pallet: false, is_drawn: false })
}

pub(super) const NO_SIZE: &str =
    "it has no size: give a length and a width, a diameter, a pallet type, an outline or a file";

/// The pallet that a row with no sizes names, or that the heading of its count does.
fn pallet(reader: &CellReader<'_>, row: &Row) -> Result<Option<&'static Pallet>> {
    if let Some(text) = reader.text(row, Field::Dimensions) {
        return Ok(find_pallet(&text).filter(|_| sides(&text).len() < 2));
    }
    let Some(name) = reader.text(row, Field::Pallet) else {
        let counted = reader.columns.cell(row, Field::Quantity).and_then(counted_pallet);
        return Ok(counted.or_else(|| find_pallet(&reader.columns.count()?.title)));
    };
    let cause = || {
        format!(
            "{:?} is not a standard pallet, such as EUR or FIN: give the row a length and a width",
            shortened(&name)
        )
    };
    find_pallet(&name).map(Some).ok_or_else(|| reader.error(row, Field::Pallet, cause()))
}

/// Reads `120 x 80 x 100`, `L120 x W80 x H100` or `Ø60 x 90`.
fn dimensions(reader: &mut CellReader<'_>, row: &Row, text: &str) -> Result<Sizes> {
    let is_legend = |(_, legend): &(&str, &str)| !legend.contains(char::is_numeric) && sides(legend).len() == 3;
    let (text, legend) = text
        .rsplit_once('(')
        .filter(is_legend)
        .map_or((text, None), |(text, legend)| (text, Some(Heading::new(legend))));
    let (unit, text) = leading_unit(counted_sides(text).1, Dimension::Length);
    let parts: Vec<&str> = sides(text).into_iter().take(4).map(str::trim).collect();
    let labels: Vec<Option<char>> = parts.iter().map(|part| side_letter(part)).collect();
    let bare = |(part, label): (&&str, &Option<char>)| {
        let marks = |letter: char| Some(letter.to_ascii_uppercase()) == *label || ":=()[]长長宽寬高".contains(letter);
        without_prefix(part).replace(marks, "").trim_matches([' ', ',', ';']).to_owned()
    };
    let mut texts: Vec<String> = parts.iter().zip(&labels).map(bare).collect();
    texts.last_mut().into_iter().zip(unit).for_each(|(last, unit)| *last += unit.symbol);
    let figures = reader.measures(row, Field::Dimensions, &texts.iter().map(String::as_str).collect::<Vec<_>>())?;
    let is_round = parts[0].starts_with(['Ø', 'ø', '⌀', '∅', 'Φ', 'φ']) || parts[0].to_lowercase().starts_with("dia");
    let mut order = legend
        .as_ref()
        .or(reader.columns.get(Field::Dimensions).map(|column| &column.heading))
        .map_or([0, 1, 2], order_of_sides);
    if let Some(height @ 0..=2) = labels.iter().position(|label| *label == Some('H')) {
        order = [[1, 2, 0], [0, 2, 1], [0, 1, 2]][height];
    }
    let at = |side: usize| figures.get(order[side]).copied().filter(|&size| size > 0.0);
    match figures[..] {
        [diameter] if is_round && diameter > 0.0 => Ok(Sizes { diameter: Some(diameter), ..Sizes::default() }),
        // A second figure of several diameters is a pipe's length, and no drum's height.
        [diameter, other] if is_round && diameter.min(other) > 0.0 => {
            let lies = labels[1] == Some('L') || labels[1].is_none() && other > 3.0 * diameter;
            Ok(Sizes {
                diameter: Some(diameter),
                length: lies.then_some(other),
                height: Some(if lies { diameter } else { other }),
                width: None,
            })
        }
        [_, _] | [_, _, _] if !is_round && at(0).is_some() && at(1).is_some() => {
            Ok(Sizes { length: at(0), width: at(1), height: at(2), diameter: None })
        }
        _ => Err(reader.error(row, Field::Dimensions, "write length x width, or length x width x height")),
    }
}

/// The letter in `L120` or `120 H`.
fn side_letter(part: &str) -> Option<char> {
    let letters =
        part.replace('高', "H").replace(|letter: char| !letter.is_ascii_alphabetic(), "").to_ascii_uppercase();
    let without = |unit| letters.strip_suffix(unit).or(letters.strip_prefix(unit));
    let rest = ["MM", "CM", "IN", "M"].into_iter().find_map(without).unwrap_or(&letters);
    ["L", "W", "B", "H", "D"].contains(&rest).then(|| rest.chars().next()).flatten()
}

fn outline(reader: &mut CellReader<'_>, row: &Row) -> Result<Option<Polygon>> {
    let Some(text) = reader.text(row, Field::Outline) else { return Ok(None) };
    let factor = reader.factor(row, Field::Outline, None)?;
    wkt_polygon(&text, factor).map(Some).map_err(|cause| reader.error(row, Field::Outline, cause))
}

fn drawing(reader: &mut CellReader<'_>, row: &Row, list: &Path) -> Result<Option<Polygon>> {
    let Some(name) = reader.text(row, Field::File) else { return Ok(None) };
    if has_size(reader.columns, row) && !Kind::of(Path::new(&name)).is_ok_and(Kind::is_drawing) {
        reader.remarks.add(row, "its drawing is not a DXF or SVG file, so its sizes give the shape");
        return Ok(None);
    }
    let (path, kind) = locate_drawing(list, &name).map_err(|cause| reader.error(row, Field::File, cause))?;
    let is_silhouette = match reader.text(row, Field::Footprint).map(|text| text.to_lowercase()).as_deref() {
        None => reader.options.is_silhouette,
        Some(way @ ("silhouette" | "drawn")) => way == "silhouette",
        Some(_) => return Err(reader.error(row, Field::Footprint, "write silhouette or drawn")),
    };
    let (unit, layers) = (reader.options.unit, reader.options.layers.clone());
    let options = Options { unit, unit_is_fallback: true, is_silhouette, layers, ..Options::default() };
    reader.importer.footprint(&path, kind, &options).map(Some)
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
