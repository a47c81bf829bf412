//! Finds the header, which may take several rows, and gives each column its heading.

use std::collections::BTreeSet;
use std::ops::Range;

use super::column::{Column, sample};
use super::grid::{Cell, Grid, Row};
use super::heading::Heading;
use super::meaning::{Meaning, meaning};
use super::numbers::Marks;
use super::vocabulary::Term;
use crate::field::Field;
use crate::import::Options;
use crate::units::Dimension;

/// How many filled rows from the top the header may be.
pub(super) const HEADER_SEARCH_ROWS: usize = 50;
const WIDEST_HEADER: usize = 1000;
/// Above the main row, and below it.
const MOST_FURTHER_ROWS: usize = 2;

/// Whether the job's `columns` means the column with this title by `name`.
pub(super) fn is_named(title: &str, name: &str) -> bool {
    let words = Heading::new(name).words;
    let has_words = |text: &str| !words.is_empty() && Heading::new(text).words == words;
    name == title || has_words(title) || title.split(['(', '[']).next().is_some_and(has_words)
}

/// The different things that a row names. A figure names nothing, nor does a sentence.
fn meanings(row: &Row, options: &Options) -> BTreeSet<Meaning> {
    let of_cell = |(_, cell): &(usize, Cell)| {
        let title = cell.text();
        if let Some((field, _)) = options.columns.iter().find(|(_, name)| is_named(&title, name)) {
            return Some(Meaning::Is(*field));
        }
        let heading = Heading::new(&title);
        let is_sure = !cell.is_figure() && heading.words.len() < 16 && !title.ends_with(':')
            || title.ends_with(':') && row.cells.iter().all(|(_, cell)| !cell.is_figure());
        match meaning(&heading, false) {
            Meaning::Irrelevant | Meaning::Unknown => None,
            Meaning::Letter(letter) if !"lwbhdдшв".contains(letter) => None,
            known => is_sure.then_some(known),
        }
    };
    row.cells.iter().take(WIDEST_HEADER).filter_map(of_cell).collect()
}

/// The index of the first row that names the most fields, and its merit: twice their number, and one more with a shape.
pub(super) fn best_header(rows: &[Row], options: &Options) -> Option<(usize, usize)> {
    let merit = |row: &Row| {
        let named = meanings(row, options);
        let is_shape = |known: &Meaning| {
            known.dimension() == Some(Dimension::Length)
                || [Field::File, Field::Pallet].map(Meaning::Is).contains(known)
        };
        // The words of an item may be in the vocabulary too, but a header has few figures.
        let figures = row.cells.iter().filter(|(_, cell)| cell.is_figure()).count();
        let count = if figures >= named.len() { named.len().min(1) } else { named.len() };
        (2 * count + usize::from(named.iter().any(is_shape))).saturating_sub(if figures >= named.len() { 1 } else { 0 })
    };
    let counted = rows.iter().take(HEADER_SEARCH_ROWS).map(merit).enumerate();
    counted.rev().max_by_key(|(_, merit)| *merit).filter(|(_, merit)| *merit > 1)
}

/// Whether a heading says anything about a measure or a count.
fn is_of_figures(heading: &Heading) -> bool {
    let has_unit = [Dimension::Length, Dimension::Weight].iter().any(|&dimension| heading.unit(dimension).is_some());
    let known = meaning(heading, false);
    has_unit
        || known.dimension().is_some()
        || known == Meaning::Is(Field::Quantity)
        || heading.has_any(&[Term::Each, Term::Unit, Term::Total])
        || heading.has_any(&[Term::From, Term::To]) && heading.tokens.len() == 1
}

fn has_no_figures(row: &Row) -> bool {
    row.cells.iter().all(|(_, cell)| !cell.is_figure() || cell.text().starts_with("1 ") && cell.text().len() > 4)
}

/// The rows of the header: the best, any bands above it, and any rows of subheadings or units below.
pub(super) fn header_rows(rows: &[Row], options: &Options) -> Option<Range<usize>> {
    let (main, _) = best_header(rows, options)?;
    let headings = |row: &Row| {
        row.cells.iter().take(WIDEST_HEADER).map(|(_, cell)| Heading::new(&cell.text())).collect::<Vec<_>>()
    };
    let first_column = rows[main].cells[0].0;
    let is_band = |&index: &usize| {
        let (row, headings) = (&rows[index], headings(&rows[index]));
        let is_title = row.cells.len() == 1 && row.cells[0].0 <= first_column;
        let is_label = row.cells.iter().any(|(_, cell)| cell.text().ends_with(':'))
            || headings.iter().any(|heading| heading.words.len() > 8);
        let is_relevant =
            headings.iter().any(|heading| is_of_figures(heading) || meaning(heading, false) != Meaning::Unknown);
        row.number + 1 == rows[index + 1].number && has_no_figures(row) && !is_title && !is_label && is_relevant
    };
    let is_subheading = |&index: &usize| {
        let (row, headings) = (&rows[index], headings(&rows[index]));
        let of_figures =
            headings.iter().filter(|heading| is_of_figures(heading) && !heading.has_strange_words()).count();
        let is_section = row.cells[0].0 <= first_column
            && of_figures < 2
            && !row.cells.iter().skip(1).zip(&headings[1..]).any(|(_, heading)| is_of_figures(heading));
        let is_item = of_figures < 2
            && headings.iter().any(|heading| heading.terms().next().is_none() && !is_of_figures(heading));
        has_no_figures(row) && of_figures > 0 && !is_section && !is_item
    };
    let above = (0..main).rev().take(MOST_FURTHER_ROWS).take_while(is_band).count();
    let below = (main + 1..rows.len() - 1).take(MOST_FURTHER_ROWS).take_while(is_subheading).count();
    Some(main - above..main + 1 + below)
}

/// The text in `row` that stands over a column: its own cell, or one to the left that reaches it.
fn text_over(row: &Row, column: usize, own: Option<&Heading>, below: Option<&Row>) -> Option<String> {
    let (start, cell) = row.cells[..row.cells.partition_point(|(index, _)| *index <= column)].last()?;
    let reaches = match row.spans.iter().find(|(first, _)| first == start) {
        _ if *start == column => true,
        Some((_, last)) => column <= *last && own.is_some(),
        // Text files and some sheets leave the cells under a band empty, so it reaches as far as it makes sense.
        None => {
            let (band, below) = (Heading::new(&cell.text()), below?);
            let dimension = |heading: &Heading| meaning(heading, false).dimension();
            let first = Heading::new(&below.cell(*start)?.text());
            let is_unbroken = (*start..column).all(|index| below.cell(index).is_some());
            let is_dependent = own.is_some_and(|own| {
                meaning(own, false) == Meaning::Unknown && is_of_figures(own) && own.terms().next().is_some()
            });
            is_unbroken
                && (is_dependent
                    || dimension(own?).is_some() && dimension(own?) == dimension(&band).or(dimension(&first)))
        }
    };
    (reaches && !cell.is_nothing()).then(|| cell.text().into_owned())
}

/// A column's title and heading, from the lowest row of the header upwards.
fn title(header: &[Row], column: usize) -> (String, Heading) {
    let (mut title, mut own, mut last) = (String::new(), None::<Heading>, String::new());
    for (level, row) in header.iter().enumerate().rev() {
        let Some(text) = text_over(row, column, own.as_ref(), header.get(level + 1)).filter(|text| *text != last)
        else {
            continue;
        };
        let band = Heading::new(&text);
        own = Some(match own {
            None => {
                title.clone_from(&text);
                band
            }
            Some(own) => {
                let subjects =
                    [Term::Weight, Term::Length, Term::Width, Term::Height, Term::Diameter, Term::Quantity, Term::Name];
                let known = meaning(&own, false);
                // "Packages" counts them, whatever else its band is about.
                let is_count = known == Meaning::Is(Field::Quantity) && band.has(Term::Other) && !own.has(Term::Per);
                let is_dependent = !own.has_any(&subjects)
                    && !is_count
                    && (known == Meaning::Unknown || is_of_figures(&own) || known == Meaning::Is(Field::Volume));
                // Under "Dimensions and weight", a letter is still a side and "kg" still a weight.
                let is_mixed = band.has(Term::Weight) && band.has(Term::Dimensions);
                if is_dependent
                    || band.has_any(&[Term::Gross, Term::Net, Term::Total, Term::Name, Term::Carton])
                        && known.dimension().is_some()
                {
                    title = format!("{text} {title}");
                }
                if is_dependent || known.dimension().is_some() {
                    own.under(&band, is_dependent && !is_mixed || band.has(Term::Cg))
                } else {
                    own
                }
            }
        });
        last = text;
    }
    (title, own.unwrap_or_default())
}

/// Every column that has a heading or a cell.
pub(super) fn columns(grid: &Grid, header: Range<usize>, options: &Options) -> Vec<Column> {
    let (sample, header) = (sample(&grid.rows[header.end..]), &grid.rows[header]);
    let figures = sample.iter().flat_map(|row| &row.cells).map(|(_, cell)| cell);
    let marks = Marks::new(options.decimal, grid.delimiter, figures);
    let indices: BTreeSet<usize> =
        header.iter().chain(sample.iter().copied()).flat_map(|row| &row.cells).map(|(index, _)| *index).collect();
    let column = |index: usize| {
        let (title, heading) = title(header, index);
        let row = header.iter().find(|row| row.cell(index).is_some()).unwrap_or(&header[0]).number;
        Column::new(index, row, &title, heading, &sample, marks)
    };
    indices.into_iter().take(WIDEST_HEADER).map(column).collect()
}
