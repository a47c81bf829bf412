//! The columns that are used, and those that are left.

use std::collections::BTreeMap;

use super::column::Column;
use super::grid::{Cell, Row};
use super::meaning::Meaning;
use crate::field::Field;

#[derive(Debug, Default)]
pub(super) struct Columns {
    pub used: BTreeMap<Field, Column>,
    pub spare: Vec<Column>,
    /// Whether `Weight` is known to be that of one package, and not merely called "weight".
    pub weighs_each: bool,
    /// Whether some column counts the pieces inside the packages, so that a package count cannot be left out.
    pub counts_contents: bool,
}

impl Columns {
    pub(super) fn has(&self, field: Field) -> bool {
        self.used.contains_key(&field)
    }

    pub(super) fn get(&self, field: Field) -> Option<&Column> {
        self.used.get(&field)
    }

    /// The spare columns with one of these meanings. Those with nothing in them count only if all are so.
    pub(super) fn candidates(&self, meanings: &[Meaning]) -> Vec<Column> {
        let all = || self.spare.iter().filter(|column| meanings.contains(&column.meaning));
        let has_filled = all().any(|column| !column.is_empty());
        all().filter(|column| !(has_filled && column.is_empty())).cloned().collect()
    }

    pub(super) fn take(&mut self, field: Field, column: &Column) {
        self.spare.retain(|spare| spare.index != column.index);
        let unit = field.dimension().and_then(|dimension| column.heading.unit(dimension));
        self.used.insert(field, Column { unit, has_own_unit: unit.is_some(), ..column.clone() });
    }

    pub(super) fn weight(&self) -> Option<&Column> {
        self.get(Field::Weight).or(self.get(Field::TotalWeight))
    }

    pub(super) fn count(&self) -> Option<&Column> {
        self.get(Field::Quantity).or(self.get(Field::PackageNumbers))
    }

    /// `None` also for the marks that people put in a cell to say that it is empty.
    pub(super) fn cell<'a>(&self, row: &'a Row, field: Field) -> Option<&'a Cell> {
        row.cell(self.get(field)?.index).filter(|cell| field == Field::Name || !cell.is_nothing())
    }

    /// What each used column was taken for.
    pub(super) fn describe(&self) -> String {
        let describe = |(field, column): (&Field, &Column)| {
            let role = match field {
                Field::Weight => "weight of each".to_owned(),
                Field::TotalWeight => "weight of a row".to_owned(),
                other => other.key().replace('_', " "),
            };
            let unit = column.unit.filter(|unit| !column.title.to_lowercase().contains(unit.symbol));
            format!("{role} {:?}{}", column.title, unit.map(|unit| format!(" in {}", unit.symbol)).unwrap_or_default())
        };
        self.used.iter().filter(|(_, column)| !column.is_empty()).map(describe).collect::<Vec<_>>().join(", ")
    }

    /// Whether the cell is merged with the one above.
    pub(super) fn is_continued(&self, row: &Row, field: Field) -> bool {
        !row.continued.is_empty() && self.get(field).is_some_and(|column| row.continued.contains(&column.index))
    }

    /// The cells of a row that show how the list writes its numbers.
    pub(super) fn figures<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = &'a Cell> {
        let is_figure = |field: &Field| match field {
            Field::Outline | Field::Cg => false,
            _ => [Field::Quantity, Field::Volume].contains(field) || field.dimension().is_some(),
        };
        self.used.keys().copied().filter(is_figure).filter_map(move |field| self.cell(row, field))
    }
}
