//! Reads one row as an item.

use std::path::Path;

use evenkeel_geometry::Point;
use evenkeel_model::{Item, Rotations, figure};

use super::cells::CellReader;
use super::grid::{Cell, Row};
use super::handling;
use super::heading::Heading;
use super::meaning::says_each;
use super::numbers::counted_sides;
use super::shapes::{SIZES, form, has_shape};
use super::vocabulary::Term;
use crate::error::{Place, Result};
use crate::field::Field;
use crate::import::{Cargo, stem};
use crate::units::{Dimension, rounded};

/// An item, and what else its row says that can check it.
pub(super) struct Line {
    pub cargo: Cargo,
    pub row: usize,
    /// The figure in the column of counts, which may be of pieces.
    pub count: usize,
    /// In the column's unit.
    pub volume: Option<f64>,
}

/// Why a row holds no item, if it does not.
pub(super) fn reason_to_skip(reader: &CellReader<'_>, row: &Row) -> Option<&'static str> {
    let columns = reader.columns;
    let has_digits = |cell: &Cell| *cell == Cell::Unsaved || cell.text().contains(|letter: char| letter.is_numeric());
    let is_comment = row.cells[0].1.text().starts_with("# ");
    let is_shapeless = !has_shape(columns, row) && reader.options.shape.is_none();
    let is_remark = |(index, cell): &(usize, Cell)| {
        let is_in = |field: Field| columns.get(field).is_some_and(|column| column.index == *index);
        let may_be_item =
            is_in(Field::File) || is_in(Field::Outline) || is_in(Field::Name) && reader.options.shape.is_some();
        !may_be_item && !cell.is_figure() && cell.text().split(' ').count() > 2
    };
    if is_shapeless && (is_comment || !columns.figures(row).any(has_digits))
        || matches!(&row.cells[..], [only] if is_remark(only))
    {
        return Some("skipped, as it has no figures");
    }
    if row.cells.iter().all(|(_, cell)| cell.text().chars().all(|letter| "-=_:+ ".contains(letter))) {
        return Some("skipped, as it has no figures");
    }
    let is_caption = |cell: &Cell| {
        let text = cell.text();
        !cell.is_figure()
            && (text.find([':', '：']).is_some_and(|colon| colon > 2) || Heading::new(&text).has(Term::Other))
    };
    if columns.figures(row).next().is_some() && columns.figures(row).all(is_caption) {
        return Some("skipped, as it has no figures");
    }
    // The formulas of a form's unused rows give 0.
    let is_blank = |cell: &Cell| *cell == Cell::Unsaved || reader.marks.roughly(cell) == Some(0.0);
    (is_shapeless && columns.cell(row, Field::Name).is_none() && columns.figures(row).all(is_blank))
        .then_some("skipped, as it is blank")
}

/// Whether the row only lists more contents of the packages above, with which its cells are merged.
pub(super) fn continues(reader: &CellReader<'_>, row: &Row) -> bool {
    let is_merged = |field: Field| reader.columns.is_continued(row, field);
    match reader.columns.count() {
        Some(_) => {
            is_merged(Field::Quantity) || is_merged(Field::PackageNumbers) && !reader.columns.has(Field::Quantity)
        }
        None => SIZES.into_iter().any(is_merged) && (is_merged(Field::Weight) || is_merged(Field::TotalWeight)),
    }
}

/// Adds the weight that such a row has of its own.
pub(super) fn add_contents(reader: &mut CellReader<'_>, row: &Row, line: &mut Line) -> Result<()> {
    let own = |field: &Field| reader.columns.cell(row, *field).is_some() && !reader.columns.is_continued(row, *field);
    if let Some(size) = SIZES.into_iter().find(own) {
        return Err(reader.error(
            row,
            size,
            "the row has its own size, but its count is merged with the row above: give each row its count",
        ));
    }
    let item = &mut line.cargo.item;
    if let Some(field) = [Field::TotalWeight, Field::Weight].into_iter().find(own) {
        let shares = if field == Field::TotalWeight { item.quantity as f64 } else { 1.0 };
        item.weight = rounded(item.weight + reader.measure(row, field)?.unwrap_or(0.0) / shares);
    }
    reader.remarks.add(row, "taken as more contents of the packages above, with which it is merged");
    Ok(())
}

/// `None` for a row with a quantity of 0.
pub(super) fn line(reader: &mut CellReader<'_>, row: &Row, list: &Path) -> Result<Option<Line>> {
    let columns = reader.columns;
    if let Some(remark) = columns.figures(row).find_map(|cell| reader.marks.remark(cell)) {
        reader.remarks.add(row, remark);
    }
    let quantity = quantity(reader, row)?;
    if quantity == 0 {
        reader.remarks.add(row, "skipped, as its quantity is 0");
        return Ok(None);
    }
    let form = form(reader, row, list)?;
    let mut item = Item::new(name(reader, row).unwrap_or_else(|| stem(list)), form.shape);
    (item.quantity, item.height) = (quantity, form.height);
    let weight = weight(reader, row, quantity)?;
    item.weight = weight.unwrap_or(item.weight);
    item.cg = cg(reader, row, item.cg)?;
    let quarters: &[f64] =
        if form.is_drawn || item.cg != item.shape.centroid() { &[0.0, 90.0, 180.0, 270.0] } else { &[0.0, 90.0] };
    let by_default = (reader.options.may_turn || form.is_pallet).then(|| Rotations::Listed(quarters.to_vec()));
    item.rotations = handling::rotations(reader, row, quarters)?.or(by_default).unwrap_or(item.rotations);
    handling::read_stacking(reader, row, &mut item)?;
    handling::read_route(reader, row, &mut item)?;
    let volume =
        columns.cell(row, Field::Volume).and_then(|cell| reader.marks.roughly(cell)).filter(|&volume| volume > 0.0);
    let count = reader.whole(row, Field::Quantity)?.unwrap_or(quantity);
    let cargo = Cargo { item, weighed: weight.is_some(), place: Place::Row(row.number) };
    Ok(Some(Line { cargo, row: row.number, count, volume }))
}

fn quantity(reader: &mut CellReader<'_>, row: &Row) -> Result<usize> {
    let columns = reader.columns;
    // In a column that says "pcs" for other rows, a unit is what the quantity is in.
    let is_measure =
        |text: &str| [Dimension::Weight, Dimension::Length].iter().any(|dimension| dimension.find(text).is_some());
    let counts_in_others = || {
        columns
            .get(Field::Unit)
            .is_some_and(|units| units.filled().any(|cell| Heading::new(&cell.text()).has(Term::Piece)))
    };
    let is_of_pieces = columns.get(Field::Quantity).is_some_and(|count| !count.is_assigned && !columns.counts_contents);
    if is_of_pieces && reader.text(row, Field::Unit).is_some_and(|unit| is_measure(&unit)) && counts_in_others() {
        return Err(reader.error(
            row,
            Field::Unit,
            "the quantity is a weight or a length: write the number of packages",
        ));
    }
    if is_of_pieces && reader.text(row, Field::Unit).is_some_and(|unit| Heading::new(&unit).has(Term::Multiple)) {
        return Err(reader.error(
            row,
            Field::Unit,
            "the quantity is not of single things: write the number of packages",
        ));
    }
    let with_sides = columns.cell(row, Field::Dimensions).and_then(|cell| counted_sides(&cell.text()).0);
    match (reader.quantity(row)?.or(with_sides), columns.count()) {
        (Some(quantity), _) if with_sides.is_some_and(|count| count != quantity) => {
            let cause = format!("its count is not the row's {quantity}: give each size a row of its own");
            Err(reader.error(row, Field::Dimensions, cause))
        }
        (Some(quantity), _) => Ok(quantity),
        (None, Some(_)) if columns.counts_contents => {
            let field = if columns.has(Field::Quantity) { Field::Quantity } else { Field::PackageNumbers };
            Err(reader.error(row, field, "the row does not say how many packages it has"))
        }
        (None, count) => {
            count.iter().for_each(|_| reader.remarks.add(row, "no quantity is given, so it is 1"));
            Ok(1)
        }
    }
}

fn name(reader: &mut CellReader<'_>, row: &Row) -> Option<String> {
    let has_names = reader.columns.has(Field::Name);
    let is_only_label = !has_names
        && reader.columns.get(Field::Reference).is_some_and(|column| column.heading.has_word(&["ref", "reference"]));
    let field = if is_only_label { Field::Reference } else { Field::Name };
    let written =
        reader.columns.cell(row, field).filter(|cell| **cell != Cell::Unsaved).map(|cell| cell.text().into_owned());
    let name = written.or_else(|| Some(stem(Path::new(&reader.text(row, Field::File)?))));
    if name.is_none() && has_names {
        reader.remarks.add(row, "no name is given, so the list's is used");
    }
    name
}

/// The weight of one copy.
fn weight(reader: &mut CellReader<'_>, row: &Row, quantity: usize) -> Result<Option<f64>> {
    let (columns, copies) = (reader.columns, quantity as f64);
    let is_unsaved = |field: Field| columns.cell(row, field) == Some(&Cell::Unsaved);
    let is_known = |field: Field| columns.cell(row, field).is_some() && !is_unsaved(field);
    let mut read = |field: Field, other: Field| {
        if is_unsaved(field) && is_known(other) { Ok(None) } else { reader.measure(row, field) }
    };
    let (each, total) = (read(Field::Weight, Field::TotalWeight)?, read(Field::TotalWeight, Field::Weight)?);
    let field = if each.is_some() { Field::Weight } else { Field::TotalWeight };
    let Some(column) = columns.get(field).filter(|_| each.or(total).is_some()) else { return Ok(None) };
    if columns.is_continued(row, field) && !(field == Field::Weight && columns.weighs_each) {
        let cause = format!(
            "it is merged over several rows: give each its weight, or if it is that of one package, set {}",
            column.setting(Field::Weight)
        );
        return Err(reader.error(row, field, cause));
    }
    let weight = match (each, total.filter(|_| each.is_none() || !columns.is_continued(row, Field::TotalWeight))) {
        (Some(each), Some(total)) if (each * copies - total).abs() > 0.02 * total => {
            let cause = format!(
                "{} is not {quantity} times the weight of {}: mend the row, or choose one column, as in {}",
                figure(total),
                figure(each),
                column.setting(Field::Weight)
            );
            return Err(reader.error(row, Field::TotalWeight, cause));
        }
        (Some(each), _) => each,
        (None, total) => rounded(total.unwrap_or(0.0) / copies),
    };
    if weight == 0.0 && !column.is_assigned && !reader.options.overridden.contains(&Field::Weight) {
        let cause = format!(
            "a weight of 0 is one that nobody entered: enter it, or if the item weighs nothing, set {}",
            column.setting(field)
        );
        return Err(reader.error(row, field, cause));
    }
    let (Some(tare), Some(tares)) = (reader.measure(row, Field::Tare)?, columns.get(Field::Tare)) else {
        return Ok(Some(weight));
    };
    let is_of_row = tares.heading.has(Term::Total) || field == Field::TotalWeight && !says_each(&tares.heading);
    Ok(Some(rounded(weight + if is_of_row { tare / copies } else { tare })))
}

fn cg(reader: &mut CellReader<'_>, row: &Row, mut centre: Point) -> Result<Point> {
    if let Some(text) = reader.text(row, Field::Cg) {
        let text = text.trim_matches(['(', ')', '[', ']']);
        let mut splits = [";", "/", ", ", " ", ","].into_iter().map(|mark| text.split(mark).collect::<Vec<_>>());
        let parts = splits.find(|parts| parts.len() == 2);
        let parts = parts.ok_or_else(|| reader.error(row, Field::Cg, "write x and y, as in 1.1; 0.7"))?;
        let both = reader.measures(row, Field::Cg, &parts)?;
        centre = Point::new(both[0], both[1]);
    }
    let (x, y) = (reader.measure(row, Field::CgX)?, reader.measure(row, Field::CgY)?);
    Ok(Point::new(x.unwrap_or(centre.x), y.unwrap_or(centre.y)))
}
