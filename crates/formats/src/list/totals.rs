//! Tells total rows from items, and checks the list against them.

use evenkeel_model::{Item, figure};

use super::columns::Columns;
use super::grid::Row;
use super::heading::Heading;
use super::rows::RowReader;
use crate::error::{Place, Result};
use crate::field::Field;

const TOTAL: &str =
    "total totals subtotal sum summe gesamt gesamtsumme zwischensumme totale totaal totaux totales suma soma";
const BESIDE_TOTAL: &str = "grand sub sous general geral weight quantity items all";

#[derive(Clone, Copy, Default)]
struct Sums {
    rows: usize,
    copies: usize,
    /// With each row counted once.
    column_weight: f64,
    /// The lengths and the diameters, likewise.
    column_size: f64,
    cargo_weight: f64,
}

/// What a total row says.
struct Stated {
    row: usize,
    copies: Option<usize>,
    weight: Option<f64>,
    /// A row that adds up sizes adds up every column blindly, and says nothing about what the weights mean.
    sums_sizes: bool,
    /// The sums of all rows above it, and of those since the total before. It may state either.
    sums: [Sums; 2],
}

#[derive(Default)]
pub(super) struct Totals {
    /// As in [`Stated`], for the rows so far.
    sums: [Sums; 2],
    stated: Vec<Stated>,
}

impl Totals {
    pub(super) fn add(&mut self, item: &Item) {
        for sums in &mut self.sums {
            sums.rows += 1;
            sums.copies += item.quantity;
            sums.column_weight += item.weight;
            sums.column_size += item.shape.bounds().size().x;
            sums.cargo_weight += item.weight * item.quantity as f64;
        }
    }

    /// Whether `row` is a total. An item may be called "Total station", and a total may have no label.
    pub(super) fn take(&mut self, row: &Row, reader: &mut RowReader<'_>) -> bool {
        let among = |words: &str, word: &String| words.split(' ').any(|known| known == word);
        let (name, has_shape) = (reader.text(row, Field::Name), reader.has_shape(row));
        let mentions = |label: &Heading| label.0.iter().any(|word| among(TOTAL, word));
        // The label may stand to the left of the names, but so may a supplier's name.
        let first = (name.is_none() || !has_shape).then(|| row.cells[0].1.text());
        let label = name.as_deref().into_iter().chain(first.as_deref()).map(Heading::new).find(mentions);
        if label.is_none() && (name.is_some() || has_shape && !reader.columns.has(Field::Name)) {
            return false;
        }
        let copies = reader.quantity(row).ok().flatten();
        let mut figure = |field: Field| reader.measure(row, field).ok().flatten();
        let weight = figure(Field::TotalWeight).or(figure(Field::Weight));
        let size = figure(Field::Length).unwrap_or(0.0) + figure(Field::Diameter).unwrap_or(0.0);
        let adds_up = |sums: &Sums| match copies {
            _ if has_shape && !(sums.rows > 1 && agree(size, sums.column_size)) => false,
            Some(copies) => copies == sums.copies,
            None => weight.is_some_and(|weight| agree(weight, sums.cargo_weight) || agree(weight, sums.column_weight)),
        };
        let is_shapeless = !has_shape && reader.options.shape.is_none();
        let is_plain = |label: &Heading| label.0.iter().all(|word| among(TOTAL, word) || among(BESIDE_TOTAL, word));
        let is_total = label.is_some_and(|label| is_shapeless || is_plain(&label)) || self.sums.iter().any(adds_up);
        if is_total {
            self.stated.push(Stated { row: row.number, copies, weight, sums_sizes: size > 0.0, sums: self.sums });
            self.sums[1] = Sums::default();
        }
        is_total
    }

    pub(super) fn check(&self, columns: &Columns, notes: &mut Vec<String>) -> Result<()> {
        for Stated { row, copies, weight, sums_sizes, sums } in &self.stated {
            if let Some(copies) = copies.filter(|&copies| sums.iter().all(|sums| sums.copies != copies)) {
                notes.push(format!(
                    "row {row}: the total is {copies} copies, but the rows above have {}",
                    sums[0].copies
                ));
            }
            let Some(weight) = weight.filter(|&weight| !sums.iter().any(|sums| agree(weight, sums.cargo_weight)))
            else {
                continue;
            };
            let is_column_sum = sums.iter().any(|sums| agree(weight, sums.column_weight));
            match columns.get(Field::Weight) {
                Some(column) if is_column_sum && !column.is_per_copy() && !columns.has(Field::TotalWeight) => {
                    let title = &column.title;
                    if *sums_sizes {
                        notes.push(format!(
                            "row {row}: it adds up every column, so {title:?} is still taken as the weight of one copy"
                        ));
                        continue;
                    }
                    return Err(Place::Row(*row).error(format!(
                        "the total counts each row's weight once, whatever its quantity, so {title:?} is ambiguous: \
                         add columns = {{ total_weight = {title:?} }} to the [[import]] if it is the weight of a whole \
                         row, or columns = {{ weight = {title:?} }} if it is that of one copy"
                    )));
                }
                _ if is_column_sum => {}
                _ => {
                    let (stated, actual) = (figure(weight), figure(sums[0].cargo_weight));
                    notes.push(format!("row {row}: the total weight is {stated}, but the rows above weigh {actual}"));
                }
            }
        }
        Ok(())
    }
}

/// Within what rounding a displayed figure loses.
fn agree(stated: f64, sum: f64) -> bool {
    (stated - sum).abs() <= 1e-3 * sum
}
