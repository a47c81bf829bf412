//! Finds the header row, and decides which column holds what, in which unit.

use std::collections::BTreeMap;

use super::grid::{Cell, Row};
use super::heading::Heading;
use crate::error::{Place, Result, shortened};
use crate::field::Field;
use crate::import::Options;
use crate::spelling::suggestion;
use crate::units::{Dimension, Unit};

/// How many filled rows from the top the header may be.
pub(super) const HEADER_SEARCH_ROWS: usize = 50;
const WIDEST_HEADER: usize = 1000;

#[derive(Debug)]
pub(super) struct Column {
    index: usize,
    /// As written.
    pub title: String,
    heading: Heading,
    pub unit: Option<Unit>,
    /// Whether `unit` is written above it, and not taken from elsewhere.
    pub has_own_unit: bool,
    /// Whether the job's `columns` names it.
    is_assigned: bool,
}

impl Column {
    /// Whether it is known to hold the weight of one copy, and not merely called "weight".
    pub(super) fn is_per_copy(&self) -> bool {
        self.is_assigned || self.heading.says_each()
    }
}

#[derive(Debug, Default)]
pub(super) struct Columns(BTreeMap<Field, Column>);

/// The field of a header cell and its rank, which is 0 only if the job assigns it.
fn field_of(heading: &Heading, title: &str, options: &Options) -> Option<(Field, usize)> {
    let is_named = |name: &str| {
        let words = Heading::new(name).0;
        let without_unit = title.split(['(', '[']).next().map(|start| Heading::new(start).0);
        name == title || (!words.is_empty() && (words == heading.0 || Some(words) == without_unit))
    };
    if let Some((field, _)) = options.columns.iter().find(|(_, name)| is_named(name)) {
        return Some((*field, 0));
    }
    let meaning = heading.meaning().filter(|meaning| !options.columns.contains_key(&meaning.field))?;
    Some((meaning.field, meaning.rank + 1))
}

/// The index of the first row that names the most fields, and how many it names.
pub(super) fn best_header(rows: &[Row], options: &Options) -> Option<(usize, usize)> {
    let known = |row: &Row| {
        let titles = row.cells.iter().take(WIDEST_HEADER).map(|(_, cell)| cell.text());
        let fields = titles.filter_map(|title| field_of(&Heading::new(&title), &title, options));
        fields.collect::<BTreeMap<Field, usize>>().len()
    };
    let counted = rows.iter().take(HEADER_SEARCH_ROWS).map(known).enumerate();
    counted.rev().max_by_key(|(_, known)| *known).filter(|(_, known)| *known > 0)
}

impl Columns {
    /// The columns, the header, and the rows below it.
    pub(super) fn find<'a>(
        rows: &'a [Row],
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<(Self, &'a Row, &'a [Row])> {
        let Some((index, _)) = best_header(rows, options) else {
            return Err(Place::File.error(
                "no header was found: a row must name the columns, as in name, quantity, length, width, weight. \
                 For other headings, set `columns`, as in columns = { length = \"Long side\" }",
            ));
        };
        let (above, header, mut body) = (&rows[..index], &rows[index], &rows[index + 1..]);
        let refuse = |cause: String| Place::Row(header.number).error(cause);
        let (mut columns, ignored) = Self::from_header(header, options).map_err(refuse)?;
        columns.check(&ignored, options).map_err(refuse)?;
        if body.first().is_some_and(|row| columns.take_unit_row(row)) {
            body = &body[1..];
        }
        columns.fill_units(above, options, notes).map_err(refuse)?;

        if index > 0 {
            notes.push(format!("skipped what is above the header in row {}", header.number));
        }
        let mut titles: Vec<String> = ignored.iter().map(|column| format!("{:?}", column.title)).collect();
        if body.iter().flat_map(|row| &row.cells).any(|(column, _)| header.cell(*column).is_none()) {
            titles.push("those without a heading".to_owned());
        }
        if !titles.is_empty() {
            notes.push(format!("ignored columns: {}", titles.join(", ")));
        }
        if let Some(net) = columns.weights().find(|column| column.heading.is_net()) {
            notes.push(format!("the weights are those of {:?}, which leave out any packaging", net.title));
        }
        Ok((columns, header, body))
    }

    /// Also returns the columns that are not used.
    fn from_header(header: &Row, options: &Options) -> Result<(Self, Vec<Column>), String> {
        let (mut ranked, mut ignored) = (Vec::new(), Vec::new());
        for (index, cell) in header.cells.iter().take(WIDEST_HEADER) {
            let (title, heading) = (shortened(&cell.text()), Heading::new(&cell.text()));
            let found = field_of(&heading, &title, options);
            let unit = found.and_then(|(field, _)| heading.unit(field.dimension()?));
            let column = Column {
                index: *index,
                title,
                heading,
                unit,
                has_own_unit: unit.is_some(),
                is_assigned: matches!(found, Some((_, 0))),
            };
            match found {
                Some((field, rank)) => ranked.push((field, rank, column)),
                None => ignored.push(column),
            }
        }
        ranked.sort_by_key(|(field, rank, _)| (*field, *rank));
        let is_weight = |field: Field| field.dimension() == Some(Dimension::Weight);
        let has_gross = ranked.iter().any(|(field, _, column)| is_weight(*field) && !column.heading.is_net());
        let has_assigned = ranked.iter().any(|(field, _, column)| is_weight(*field) && column.is_assigned);
        let (mut columns, mut best_rank) = (Self::default(), 0);
        for (field, rank, column) in ranked {
            let gives_way =
                is_weight(field) && !column.is_assigned && (has_assigned || has_gross && column.heading.is_net());
            match columns.0.get(&field) {
                Some(first) if rank == best_rank && !gives_way && field != Field::Unit => {
                    let (key, first, second) = (field.key(), &first.title, &column.title);
                    return Err(format!(
                        "both {first:?} and {second:?} could be the {key}: rename one, or choose with \
                         columns = {{ {key} = {first:?} }}"
                    ));
                }
                None if !gives_way => {
                    columns.0.insert(field, column);
                    best_rank = rank;
                }
                _ => ignored.push(column),
            }
        }
        ignored.sort_by_key(|column| column.index);
        Ok((columns, ignored))
    }

    fn check(&self, ignored: &[Column], options: &Options) -> Result<(), String> {
        let titles: Vec<&str> = self.0.values().chain(ignored).map(|column| column.title.as_str()).collect();
        if let Some((_, name)) = options.columns.iter().find(|(field, name)| !name.is_empty() && !self.has(**field)) {
            return Err(format!("`columns` names {name:?}, which is not in the header; {}", suggestion(name, &titles)));
        }
        let shapes = [Field::Diameter, Field::Dimensions, Field::File, Field::Outline];
        let has_shape =
            shapes.iter().any(|&field| self.has(field)) || (self.has(Field::Length) && self.has(Field::Width));
        if !has_shape && options.shape.is_none() {
            return Err(format!(
                "no columns give the items' shapes: it takes length and width, diameter, dimensions, outline or file, \
                 and the header has {}. Name them with `columns`, as in columns = {{ width = \"Short side\" }}",
                shortened(&titles.join(", "))
            ));
        }
        let lacking = [(Field::Weight, self.weights().next().is_none()), (Field::Quantity, !self.has(Field::Quantity))];
        for (field, _) in lacking.into_iter().filter(|(field, lacks)| *lacks && !options.columns.contains_key(field)) {
            if let Some(Column { title, .. }) = ignored.iter().find(|column| column.heading.resembles(field)) {
                let key = field.key();
                return Err(format!(
                    "{title:?} may be the {key}: if it is, set columns = {{ {key} = {title:?} }}, \
                     and if not, columns = {{ {key} = \"\" }}"
                ));
            }
        }
        Ok(())
    }

    /// Takes the units from a row under the header that has nothing else in the columns of figures.
    fn take_unit_row(&mut self, row: &Row) -> bool {
        let unit = |field: &Field| {
            let (dimension, text) = (field.dimension()?, self.cell(row, *field)?.text());
            Some((*field, dimension.find(text.trim_matches(['(', ')', '[', ']']))))
        };
        let units: Vec<_> = self.0.keys().filter_map(unit).collect();
        let is_unit_row = !units.is_empty() && units.iter().all(|(_, unit)| unit.is_some());
        for (field, unit) in units.into_iter().filter(|_| is_unit_row) {
            self.0.entry(field).and_modify(|column| (column.unit, column.has_own_unit) = (unit, true));
        }
        is_unit_row
    }

    /// A column without a unit takes the import's, or the one that its fellows share, or the one in the title.
    fn fill_units(&mut self, above: &[Row], options: &Options, notes: &mut Vec<String>) -> Result<(), String> {
        for (dimension, given, key) in
            [(Dimension::Length, options.unit, "unit"), (Dimension::Weight, options.weight_unit, "weight_unit")]
        {
            let of_dimension = self.0.iter_mut().filter(|(field, _)| field.dimension() == Some(dimension));
            let (stated, bare): (Vec<_>, Vec<_>) =
                of_dimension.map(|(_, column)| column).partition(|at| at.unit.is_some());
            let mut hints: Vec<Unit> = stated.iter().filter_map(|column| column.unit).collect();
            if hints.is_empty() {
                hints.extend(
                    above.iter().flat_map(|row| &row.cells).flat_map(|(_, cell)| units_in_title(cell, dimension)),
                );
            }
            hints.dedup();
            for column in bare {
                let title = &column.title;
                column.unit = match (given, &hints[..]) {
                    (Some(unit), _) => Some(unit),
                    _ if column.heading.has_ambiguous_ton() => {
                        return Err(format!(
                            "{title:?} is ambiguous: set {key} = \"t\", \"short ton\" or \"long ton\""
                        ));
                    }
                    (None, []) => None,
                    (None, [unit]) => {
                        notes.push(format!("{title:?} has no unit, so the list's {} is taken for it", unit.symbol));
                        Some(*unit)
                    }
                    _ => return Err(format!("{title:?} has no unit, and the list uses several: set `{key}`")),
                };
            }
        }
        Ok(())
    }

    pub(super) fn has(&self, field: Field) -> bool {
        self.0.contains_key(&field)
    }

    pub(super) fn get(&self, field: Field) -> Option<&Column> {
        self.0.get(&field)
    }

    fn weights(&self) -> impl Iterator<Item = &Column> {
        self.get(Field::Weight).into_iter().chain(self.get(Field::TotalWeight))
    }

    /// `None` also for the marks that people put in a cell to say that it is empty.
    pub(super) fn cell<'a>(&self, row: &'a Row, field: Field) -> Option<&'a Cell> {
        const NOTHING: [&str; 7] = ["-", "--", "–", "—", "n/a", "na", "null"];
        let is_nothing = |cell: &Cell| matches!(cell, Cell::Text(text) if NOTHING.iter().any(|mark| mark.eq_ignore_ascii_case(text)));
        row.cell(self.get(field)?.index).filter(|cell| field == Field::Name || !is_nothing(cell))
    }

    /// The cells of a row that show how the list writes its numbers.
    pub(super) fn figures<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = &'a Cell> {
        let is_figure = |field: &Field| match field {
            Field::Outline | Field::Cg => false,
            _ => *field == Field::Quantity || field.dimension().is_some(),
        };
        self.0.keys().copied().filter(is_figure).filter_map(move |field| self.cell(row, field))
    }
}

/// The units in a line such as "All dimensions in mm" or "Size (cm)".
fn units_in_title(cell: &Cell, dimension: Dimension) -> Vec<Unit> {
    let text = cell.text().to_lowercase().replace(['(', '['], " in ");
    let words: Vec<&str> =
        text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let named = words.windows(2).filter(|pair| pair[0] == "in" && !["in", "mt", "g"].contains(&pair[1]));
    named.filter_map(|pair| dimension.find(pair[1])).collect()
}
