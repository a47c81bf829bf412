//! Tells the rows that state totals from those that are items.

use super::cells::CellReader;
use super::grid::{Cell, Row};
use super::heading::Heading;
use super::meaning::{PACKAGES, package};
use super::numbers::Marks;
use super::rows::Line;
use super::shapes::has_shape;
use super::vocabulary::Term::{self, *};
use crate::field::Field;
use crate::pallets::find_pallet;
use crate::units::{Dimension, scaled};

/// What the list says that some of its rows add up to.
#[derive(Debug, Default)]
pub(super) struct Stated {
    pub row: usize,
    /// How many items are above it.
    pub after: usize,
    pub count: Option<usize>,
    /// In the job's unit. A figure such as 12,310 has two readings.
    pub weights: Vec<f64>,
    /// Whether it says that it is a total. Another row with no size is one only if it adds up.
    pub is_labelled: bool,
    /// Whether it stands apart with its own words, and is no sum at the foot of a column.
    pub is_sentence: bool,
    /// A row that adds up sizes adds up every column blindly, and says nothing about what the weights mean.
    pub sums_sizes: bool,
}

/// The sums of the rows so far, which are all the rows or those since the last total.
#[derive(Clone, Copy, Default)]
struct Sums {
    rows: usize,
    count: usize,
    /// With each row counted once.
    column_weight: f64,
    /// The lengths and the diameters, likewise.
    column_size: f64,
    cargo_weight: f64,
}

#[derive(Default)]
pub(super) struct TotalRows {
    sums: [Sums; 2],
    pub stated: Vec<Stated>,
}

/// Within what rounding a displayed figure loses.
pub(super) fn agree(stated: f64, sum: f64) -> bool {
    let rounding = if stated.fract() == 0.0 { 0.5_f64.min(0.02 * sum) } else { 0.0 };
    (stated - sum).abs() <= rounding.max(5e-3 * sum)
}

impl TotalRows {
    pub(super) fn add(&mut self, line: &Line) {
        let item = &line.cargo.item;
        for sums in &mut self.sums {
            sums.rows += 1;
            sums.count = sums.count.saturating_add(line.count);
            sums.column_weight += item.weight;
            sums.column_size += item.shape.bounds().size().x;
            sums.cargo_weight += item.weight * item.quantity as f64;
        }
    }

    /// Whether `row` has lines such as "Total gross weight: 12,310 kg", which are then kept for checking.
    pub(super) fn take_sentences(&mut self, row: &Row, reader: &mut CellReader<'_>) -> bool {
        if let [(_, only)] = &row.cells[..]
            && self.take_phrases(&only.text(), row, reader)
        {
            return true;
        }
        let mut has_any = false;
        for (index, (_, cell)) in row.cells.iter().enumerate().take(50).filter(|(_, (_, cell))| !cell.is_figure()) {
            let text = cell.text();
            let (label, figure) = match text
                .rsplit_once([':', '：', '='])
                .or_else(|| Some(text.split_at(text.find(|letter: char| letter.is_ascii_digit())?)))
            {
                Some((label, rest)) if !rest.trim().is_empty() => (label, Cell::from_text(rest)),
                _ => (&*text, row.cells.get(index + 1).map(|(_, next)| next.clone())),
            };
            let (Some(figure), label) = (figure.filter(Cell::is_figure), Heading::new(label)) else { continue };
            let is_general = label.has_any(&[Total, Consignment])
                || text.contains([':', '：'])
                || self.sums[0].rows == 0 && label.has_only(&[Gross, Weight]) && label.has(Gross);
            let is_weight = label.has_any(&[Weight, Gross, Net]) || label.unit(Dimension::Weight).is_some();
            if !is_general || !(is_weight || label.has_any(&[Volume, Package, Carton, Pallet])) {
                continue;
            }
            has_any = true;
            let mut stated = self.sentence_in(row);
            if is_weight {
                stated.weights = stated_weights(&label, &figure, row, reader);
            } else if counts_our_packages(&label, reader) {
                stated.count =
                    reader.marks.roughly(&figure).filter(|count| count.fract() == 0.0).map(|count| count as usize);
            }
            self.stated.push(stated);
        }
        has_any
    }

    fn sentence_in(&self, row: &Row) -> Stated {
        Stated { row: row.number, after: self.sums[0].rows, is_labelled: true, is_sentence: true, ..Stated::default() }
    }

    /// Whether `text` is such as "Total: 12 packages, 4,100 kg", in which each figure has its noun after it.
    fn take_phrases(&mut self, text: &str, row: &Row, reader: &mut CellReader<'_>) -> bool {
        let whole = Heading::new(text);
        if !whole.has(Total) || !whole.has_only(&[Total, Package, Carton, Pallet, Gross, Volume, CubicMetres]) {
            return false;
        }
        let mut stated = self.sentence_in(row);
        let words: Vec<&str> = text.split([' ', ';']).filter(|word| !word.is_empty()).take(20).collect();
        let is_figure = |word: &str| word.starts_with(|first: char| first.is_ascii_digit());
        for (index, pair) in words.windows(2).enumerate().filter(|(_, pair)| is_figure(pair[0]) && !is_figure(pair[1]))
        {
            // A space within a figure parts its thousands.
            let groups = words[..index].iter().rev().take_while(|word| word.bytes().all(|byte| byte.is_ascii_digit()));
            let Some(figure) = Cell::from_text(&words[index - groups.count()..=index].join(" ")) else { continue };
            let noun = pair[1];
            let label = Heading::new(&format!("total {noun}"));
            if label.unit(Dimension::Weight).is_some() {
                stated.weights = stated_weights(&label, &figure, row, reader);
            } else if label.has_any(&PACKAGES) && counts_our_packages(&label, reader) {
                stated.count = figure.text().parse().ok();
            }
        }
        let has_any = stated.count.is_some() || !stated.weights.is_empty();
        self.stated.extend(has_any.then_some(stated));
        has_any
    }

    /// Whether `row` is a total. An item may be called "Total station", and a total may have no label.
    pub(super) fn take(&mut self, row: &Row, reader: &mut CellReader<'_>) -> bool {
        let columns = reader.columns;
        let (name, has_shape) = (columns.cell(row, Field::Name), has_shape(columns, row));
        let is_whole_item =
            has_shape && (name.is_some() || !columns.has(Field::Name)) && columns.figures(row).all(Cell::is_figure);
        let mentions =
            |cell: &Cell| (!cell.is_figure()).then(|| Heading::new(&cell.text())).filter(|label| label.has(Total));
        // The label may stand in any column, but a supplier or a remark may have the word too.
        let label = match is_whole_item {
            true => name.and_then(mentions),
            false => row
                .cells
                .iter()
                .take(50)
                .filter(|(_, cell)| name.is_none() || !has_shape || Some(cell) == name)
                .find_map(|(_, cell)| mentions(cell)),
        };
        let has_size = has_shape && (label.is_none() || columns.figures(row).all(Cell::is_figure));
        let is_shapeless = !has_size
            && reader.options.shape.is_none()
            && columns.count().is_none_or(|count| find_pallet(&count.title).is_none());
        if label.is_none() && !is_shapeless && (name.is_some() || is_whole_item) {
            return false;
        }
        let is_lone = row.cells.iter().filter(|(_, cell)| cell.is_figure()).count() <= 1;
        if !has_size && is_lone && (is_shapeless || label.is_some()) && self.take_sentences(row, reader) {
            return true;
        }
        // An unsaved sum is 0.
        let count = reader.whole(row, Field::Quantity).ok().flatten().filter(|&count| count > 0);
        let mut figure = |field: Field| reader.measure(row, field).ok().flatten().filter(|&figure| figure > 0.0);
        let tare = figure(Field::Tare).or((!columns.has(Field::Tare)).then_some(0.0));
        let weight = figure(Field::TotalWeight).or(figure(Field::Weight)).zip(tare).map(|(net, tare)| net + tare);
        let size = figure(Field::Length).unwrap_or(0.0) + figure(Field::Diameter).unwrap_or(0.0);
        let adds_up = |sums: &Sums| match count {
            _ if has_size && !(sums.rows > 1 && agree(size, sums.column_size)) => false,
            Some(count) => count == sums.count,
            None => weight.is_some_and(|weight| agree(weight, sums.cargo_weight) || agree(weight, sums.column_weight)),
        };
        let is_plain = |label: &Heading| {
            label.has_only(&[Total, Weight, Quantity, Piece, Name, Gross]) && !(has_size && label.has(Name))
        };
        let is_labelled = label.is_some_and(|label| is_shapeless || is_plain(&label));
        let is_total = is_labelled
            || if is_shapeless { count.is_some() || weight.is_some() } else { self.sums.iter().any(adds_up) };
        if is_total {
            let (weights, after) = (weight.into_iter().collect(), self.sums[0].rows);
            self.stated.push(Stated {
                row: row.number,
                after,
                count,
                weights,
                is_labelled,
                is_sentence: false,
                sums_sizes: size > 0.0,
            });
            self.sums[1] = Sums::default();
        }
        is_total
    }
}

fn stated_weights(label: &Heading, figure: &Cell, row: &Row, reader: &mut CellReader<'_>) -> Vec<f64> {
    let columns = reader.columns;
    let is_net = columns.weight().is_some_and(|column| column.heading.has(Net)) && !columns.has(Field::Tare);
    let is_ours = label.has_only(&[Total, Consignment, Weight, Gross, Net, Name])
        && label.has(Net) == is_net
        && !label.has_ambiguous_ton();
    let Some(field) = [Field::Weight, Field::TotalWeight].into_iter().find(|&field| is_ours && columns.has(field))
    else {
        return Vec::new();
    };
    let next = row.cells.last().and_then(|(_, last)| Dimension::Weight.find(&last.text()));
    let reading = |decimal: char| {
        let (value, unit) = match figure {
            Cell::Text(text) => {
                Marks::new(Some(decimal), None, [].into_iter()).measure(text, Dimension::Weight).ok()?
            }
            Cell::Labelled(value, unit) => (*value, Dimension::Weight.find(unit)),
            other => (reader.marks.roughly(other)?, None),
        };
        let unit = unit.or(label.unit(Dimension::Weight)).or(next);
        Some(scaled(value, reader.factor(row, field, unit).ok()?)).filter(|&weight| weight > 0.0)
    };
    ['.', ','].into_iter().filter_map(reading).collect()
}

/// "Pallets: 4" says nothing of a list of cartons, and "Pallet no.: 4" nothing at all.
fn counts_our_packages(label: &Heading, reader: &CellReader<'_>) -> bool {
    let ours = reader.columns.count().and_then(|column| package(&column.heading));
    let is_count = label.has_any(&[Total, Consignment, Quantity])
        || !label.has(Number) && label.words.iter().any(|word| word.ends_with('s'));
    let allowed: Vec<Term> = [Total, Consignment, Quantity, Number].into_iter().chain(PACKAGES).collect();
    let is_ours = package(label) == ours || package(label) == Some(Package) && ours.is_none();
    is_count && is_ours && label.has_only(&allowed) && !reader.columns.has(Field::PerPackage)
}
