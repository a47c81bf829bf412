//! Reads the counts and the measures in a row's cells, in the job's units.

use super::columns::Columns;
use super::grid::{Cell, Remarks, Row, column_letters};
use super::heading::Heading;
use super::meaning::PACKAGES;
use super::numbers::{Marks, range};
use super::vocabulary::Term;
use crate::error::{Place, ReadError, Result, shortened};
use crate::field::Field;
use crate::import::Options;
use crate::importer::Importer;
use crate::limits::COPIES;
use crate::pallets::find_pallet;
use crate::units::{Dimension, Unit, scaled};

const UNSAVED: &str = "its formula has no saved value: open the file in a spreadsheet program, and save it again";

pub(super) struct CellReader<'a> {
    pub columns: &'a Columns,
    pub marks: Marks,
    pub options: &'a Options,
    pub importer: &'a mut Importer,
    pub remarks: Remarks,
    /// The dimensions in which some figure has had no unit, and was taken to be in the job's.
    pub unitless: Vec<Dimension>,
}

/// An error about the cell of `field` in the row with this number.
pub(super) fn cell_error(columns: &Columns, row: usize, field: Field, cause: impl std::fmt::Display) -> ReadError {
    Place::Row(row).error(match columns.get(field) {
        Some(column) => format!("cell {}{row}, column {:?}: {cause}", column_letters(column.index), column.title),
        None => cause.to_string(),
    })
}

impl CellReader<'_> {
    pub(super) fn error(&self, row: &Row, field: Field, cause: impl std::fmt::Display) -> ReadError {
        cell_error(self.columns, row.number, field, cause)
    }

    pub(super) fn text(&self, row: &Row, field: Field) -> Option<String> {
        self.columns.cell(row, field).map(|cell| cell.text().into_owned())
    }

    /// As [`Self::text`], where the text must be known.
    pub(super) fn saved_text(&self, row: &Row, field: Field) -> Result<Option<String>> {
        match self.columns.cell(row, field) {
            Some(Cell::Unsaved) => Err(self.error(row, field, UNSAVED)),
            _ => Ok(self.text(row, field)),
        }
    }

    pub(super) fn whole(&self, row: &Row, field: Field) -> Result<Option<usize>> {
        let refuse = |cause: String| self.error(row, field, cause);
        let Some(cell) = self.columns.cell(row, field) else { return Ok(None) };
        let (count, rest) = match cell {
            Cell::Number(count) => (*count, ""),
            Cell::Labelled(count, label) => (*count, &**label),
            Cell::Text(text) => self.marks.number(without_count_sign(text)).map_err(refuse)?,
            Cell::Unsaved => return Err(refuse(UNSAVED.to_owned())),
        };
        if count < 0.0 || count.fract() != 0.0 || !is_counter(rest) {
            return Err(refuse(format!("{:?} is not a whole number of copies", shortened(&cell.text()))));
        }
        Ok(Some(count as usize))
    }

    /// How many packages the row has.
    pub(super) fn quantity(&self, row: &Row) -> Result<Option<usize>> {
        let field = if self.columns.has(Field::Quantity) { Field::Quantity } else { Field::PackageNumbers };
        let count = match self.whole(row, Field::Quantity)? {
            Some(pieces) if self.columns.has(Field::PerPackage) => match self.whole(row, Field::PerPackage)? {
                Some(each @ 1..) => Some(pieces.div_ceil(each)),
                _ => return Err(self.error(row, Field::PerPackage, "it must say how many pieces go in a package")),
            },
            None if field == Field::PackageNumbers => self.numbered(row)?,
            count => count,
        };
        COPIES.check(count.unwrap_or(0)).map_err(|cause| self.error(row, field, cause))?;
        Ok(count)
    }

    fn numbered(&self, row: &Row) -> Result<Option<usize>> {
        let Some(text) = self.saved_text(row, Field::PackageNumbers)? else { return Ok(None) };
        let has_ranges = self.columns.get(Field::PackageNumbers).is_some_and(|column| column.has_ranges);
        let text = match self.saved_text(row, Field::LastPackageNumber)? {
            Some(last) => format!("{text}-{last}"),
            None if !has_ranges && text != "(a date)" && !text.contains([',', '&', '+']) => return Ok(Some(1)),
            None => text,
        };
        let cause = || format!("{:?} is not a number or a range such as 21-35", shortened(&text));
        let (first, last) = range(&text).ok_or_else(|| self.error(row, Field::PackageNumbers, cause()))?;
        Ok(Some(((last - first) as usize).saturating_add(1)))
    }

    /// The factor to the job's unit from the cell's, or else the row's, or else the column's.
    pub(super) fn factor(&mut self, row: &Row, field: Field, in_cell: Option<Unit>) -> Result<f64> {
        let dimension = field.dimension().unwrap_or(Dimension::Length);
        let column = self.columns.get(field);
        let in_row = match (dimension, self.text(row, Field::WeightUnit)) {
            (Dimension::Weight, Some(name)) => {
                Some(self.unit(dimension, &name).map_err(|cause| self.error(row, Field::WeightUnit, cause))?)
            }
            // Such a column as often says "pcs", which is no concern of ours.
            _ => self
                .text(row, Field::Unit)
                .and_then(|names| names.split(['/', ',']).find_map(|name| dimension.find(name))),
        };
        let (in_column, is_headed) = column.map_or((None, false), |column| (column.unit, column.has_own_unit));
        let unit = in_cell.or(if is_headed { in_column } else { in_row.or(in_column) });
        let units =
            self.columns.get(Field::WeightUnit).filter(|units| dimension == Dimension::Weight && !units.is_empty());
        if unit.is_none() && units.is_some() {
            return Err(self.error(
                row,
                Field::WeightUnit,
                "other rows give a unit, and this one does not: add it, or set weight_unit = \"kg\"",
            ));
        }
        if unit.is_none() && !self.unitless.contains(&dimension) {
            self.unitless.push(dimension);
        }
        let converter =
            if dimension == Dimension::Length { &mut self.importer.lengths } else { &mut self.importer.weights };
        converter.factor(unit).map_err(|cause| self.error(row, field, cause))
    }

    /// The unit of this name. The import says which ton is meant.
    fn unit(&self, dimension: Dimension, name: &str) -> Result<Unit, String> {
        // German stock systems write TO for the tonne.
        let name = if dimension == Dimension::Weight && name.eq_ignore_ascii_case("to") { "t" } else { name };
        let is_ton = dimension == Dimension::Weight && Heading::new(name).has_ambiguous_ton();
        dimension.unit(name).or_else(|cause| self.options.weight_unit.filter(|_| is_ton).ok_or(cause))
    }

    /// The figures of a cell, in the job's unit. A unit after the last one is that of all.
    pub(super) fn measures(&mut self, row: &Row, field: Field, texts: &[&str]) -> Result<Vec<f64>> {
        let dimension = field.dimension().unwrap_or(Dimension::Length);
        let marks = self.marks.for_unit(self.columns.get(field).and_then(|column| column.unit));
        let read = texts.iter().map(|text| marks.measure(text, dimension)).collect::<Result<Vec<_>, _>>();
        let read = read.map_err(|cause| self.error(row, field, cause))?;
        let last = read.last().and_then(|(_, unit)| *unit);
        read.into_iter().map(|(value, unit)| Ok(scaled(value, self.factor(row, field, unit.or(last))?))).collect()
    }

    /// The figure alone, in `250*`, `250,-`, `250 kg (551 lb)`, `250 kg each`, or `230/250` under "net/gross".
    fn own_figure<'t>(&self, field: Field, text: &'t str) -> &'t str {
        let mut text = without_prefix(text);
        if field == Field::Weight && !self.columns.counts_contents {
            text = ["@", "je ", "à "].into_iter().find_map(|each| text.strip_prefix(each)).unwrap_or(text);
        }
        if text.ends_with(|last: char| last.is_ascii_digit()) && !text.contains('/') {
            return text;
        }
        text = text.trim_end_matches(['*', ' ']).trim_end_matches(",-").trim_end_matches(".-");
        let dimension = field.dimension().unwrap_or(Dimension::Length);
        let unit = |text: &str| self.marks.measure(text, dimension).ok().and_then(|(_, unit)| unit);
        if let Some((first, second)) = text.strip_suffix(')').and_then(|text| text.split_once('(')) {
            let is_converted = unit(first).zip(unit(second)).is_some_and(|(first, second)| first != second);
            return if is_converted { first } else { text };
        }
        let places =
            self.columns.get(field).map(|column| [Term::Net, Term::Gross].map(|term| column.heading.position(&[term])));
        if let (Some([Some(net), Some(gross)]), Some((first, second))) = (places, text.split_once('/')) {
            return if gross < net { first } else { second };
        }
        let says_each = |start: &usize| {
            let (said, each) = (
                Heading::new(&text[*start..]),
                [Term::Each, Term::Per, Term::Piece, Term::Package, Term::Carton, Term::Pallet],
            );
            let has_more =
                said.unit(dimension).is_some() || text[*start..].contains(|letter: char| letter.is_numeric());
            said.has_any(&each) && said.has_only(&each) && !has_more
        };
        let mut starts = text.match_indices([' ', '/']).map(|(start, _)| start).take(3);
        starts
            .find(|start| field == Field::Weight && !self.columns.counts_contents && says_each(start))
            .map_or(text, |start| &text[..start])
    }

    /// The first figure of `250 (551)` or `250 / 551` under "kg (lb)", if the second is the same in the other unit.
    fn in_two_units(&self, field: Field, text: &str) -> Option<(f64, Unit)> {
        let (first, second) = text.trim_end_matches(')').split_once(['(', '/'])?;
        let [unit, other] = self.columns.get(field)?.heading.two_units(field.dimension()?)?;
        let [(first, ""), (second, "")] = [self.marks.number(first).ok()?, self.marks.number(second).ok()?] else {
            return None;
        };
        ((first * unit.per(other) - second).abs() <= 0.05 * second).then_some((first, unit))
    }

    pub(super) fn measure(&mut self, row: &Row, field: Field) -> Result<Option<f64>> {
        let dimension = field.dimension().unwrap_or(Dimension::Length);
        let value = match self.columns.cell(row, field) {
            None => return Ok(None),
            Some(Cell::Unsaved) => return Err(self.error(row, field, UNSAVED)),
            Some(Cell::Number(value)) => scaled(*value, self.factor(row, field, None)?),
            Some(Cell::Labelled(value, label)) => {
                let shown = Heading::new(label);
                let unit = match dimension.find(label).or(shown.unit(dimension)) {
                    None if shown.has_ambiguous_ton() => Some(
                        self.unit(dimension, "ton")
                            .map_err(|cause| self.error(row, field, format!("{cause}, as in weight_unit = \"t\"")))?,
                    ),
                    unit => unit,
                };
                scaled(*value, self.factor(row, field, unit)?)
            }
            Some(Cell::Text(text)) => match self.in_two_units(field, text) {
                Some((value, unit)) => scaled(value, self.factor(row, field, Some(unit))?),
                None => self.measures(row, field, &[self.own_figure(field, text)])?[0],
            },
        };
        if value < 0.0 && !matches!(field, Field::CgX | Field::CgY) {
            return Err(self.error(row, field, format!("{} must not be negative", field.key())));
        }
        Ok(Some(value))
    }
}

/// Without the sign of a diameter or of an estimate.
pub(super) fn without_prefix(text: &str) -> &str {
    let prefixes = ["Ø", "ø", "⌀", "∅", "Φ", "φ", "~", "≈", "ca.", "ca ", "approx.", "approx ", "dia.", "dia "];
    let text = text.trim();
    let is_prefix = |prefix: &&str| text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix));
    &text[prefixes.into_iter().find(is_prefix).map_or(0, str::len)..]
}

/// The figure of `x3` and of the Italian `n. 3`.
pub(super) fn without_count_sign(text: &str) -> &str {
    ["x", "×", "n.", "N."].into_iter().find_map(|sign| text.strip_prefix(sign)).unwrap_or(text)
}

/// Whether a number with this after it is still a count, as with "pcs" and "pallets", but not "kg".
pub(super) fn is_counter(text: &str) -> bool {
    if ["", "x", "X", "×", "off"].contains(&text) || find_pallet(text).is_some() {
        return true;
    }
    let counters =
        [Term::Piece, Term::Package, Term::Carton, Term::Pallet, Term::Unit, Term::Each, Term::Name, Term::Number];
    let heading = Heading::new(text);
    // A package may be described, as "wooden cases" are.
    let is_package = heading.has_any(&PACKAGES)
        && heading.terms().all(|term| counters.contains(&term))
        && heading.unit(Dimension::Weight).is_none();
    (is_package || heading.has_any(&counters) && heading.has_only(&counters))
        && !text.contains(|letter: char| letter.is_numeric())
}
