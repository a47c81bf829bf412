//! Decides which column holds what, and refuses a list in which that is in doubt.

mod contradictions;
mod counts;
mod sizes;
mod spare;
mod units;
mod weights;

use super::answers::answer;
use super::cells::{is_counter, without_count_sign};
use super::column::{Column, counted_pallet};
use super::columns::Columns;
use super::grid::Cell;
use super::header::is_named;
use super::meaning::Meaning;
use super::numbers::sides;
use super::statements::Statements;
use super::vocabulary::Term;
use crate::error::{Place, Result, shortened};
use crate::field::Field;
use crate::import::Options;
use crate::pallets::find_pallet;
use crate::spelling::suggestion;
use crate::units::Dimension;

/// The fields whose columns are chosen one at a time.
const PLAIN_FIELDS: [Field; 19] = [
    Field::Name,
    Field::Reference,
    Field::Volume,
    Field::Cg,
    Field::CgX,
    Field::CgY,
    Field::Rotations,
    Field::Group,
    Field::File,
    Field::Footprint,
    Field::Outline,
    Field::Unit,
    Field::WeightUnit,
    Field::Stack,
    Field::MaxTiers,
    Field::MaxLoad,
    Field::Nesting,
    Field::Stop,
    Field::Together,
];

pub(super) fn choose(
    all: Vec<Column>,
    statements: &Statements,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Columns> {
    let header = Place::Row(all.iter().map(|column| column.row).max().unwrap_or(1));
    let titles: Vec<String> = all.iter().map(|column| column.title.clone()).collect();
    let mut columns = Columns { spare: all, ..Columns::default() };
    for (field, name) in options.columns.iter().filter(|(_, name)| !name.is_empty()) {
        let exact = columns.spare.iter().find(|column| column.title == *name);
        let near = || columns.spare.iter().find(|column| is_named(&column.title, name));
        let band = || {
            columns.spare.iter().find(|column| {
                column.title.starts_with(&format!("{name} ")) || column.title.ends_with(&format!(" {name}"))
            })
        };
        let Some(column) = exact.or_else(near).or_else(band) else {
            let titles: Vec<&str> = titles.iter().map(String::as_str).collect();
            return Err(header.error(format!(
                "`columns` names {name:?}, which is not in the header; {}",
                suggestion(name, &titles)
            )));
        };
        columns.take(*field, &Column { is_assigned: true, ..column.clone() });
    }
    columns.spare.iter_mut().for_each(correct_by_contents);
    sizes::choose(&mut columns, options)?;
    for field in PLAIN_FIELDS
        .into_iter()
        .chain([Field::Priority, Field::Pallet])
        .filter(|field| !options.columns.contains_key(field))
    {
        choose_plain(&mut columns, field)?;
    }
    counts::choose(&mut columns, statements, options, notes)?;
    contradictions::check(&columns, options)?;
    weights::choose(&mut columns, statements, options, notes)?;
    let shapes = [Field::Diameter, Field::Dimensions, Field::File, Field::Outline, Field::Pallet];
    let has_sides = columns.has(Field::Length) && columns.has(Field::Width);
    let counts_pallets = columns.count().is_some_and(|column| {
        find_pallet(&column.title).is_some() || column.most(|cell| counted_pallet(cell).is_some())
    });
    if !has_sides && !counts_pallets && !shapes.iter().any(|&field| columns.has(field)) && options.shape.is_none() {
        return Err(header.error(format!(
            "no columns give the items' shapes: it takes length and width, diameter, dimensions, pallet, outline or file, \
             and the header has {}. Name them with `columns`, as in columns = {{ width = \"Short side\" }}, \
             or give all one shape, as in preset = \"euro\"",
            shortened(&titles.join(", "))
        )));
    }
    spare::check(&columns, options)?;
    units::fill(&mut columns, statements, options, notes)?;
    Ok(columns)
}

/// Some headings mean one thing or another, as their cells show.
fn correct_by_contents(column: &mut Column) {
    let is_pallet = |cell: &Cell| find_pallet(&cell.text()).is_some();
    let is_unit = |cell: &Cell| Dimension::Length.find(&cell.text()).is_some();
    let is_weight_unit = |cell: &Cell| {
        cell.text().len() > 1 && Dimension::Weight.find(&cell.text()).is_some() || ["t", "TO"].contains(&&*cell.text())
    };
    let is_size = |cell: &Cell| {
        let text = cell.text();
        let sides = sides(&text);
        text.contains(['x', 'X', '×', '*'])
            && sides.len() > 1
            && sides.iter().all(|side| side.trim().starts_with(|first: char| first.is_ascii_digit()))
    };
    let is_count = |cell: &Cell| {
        let is_signed = !cell.is_figure() && without_count_sign(&cell.text()).trim().parse::<u32>().is_ok();
        is_signed && !column.heading.has(Term::Number)
            || cell.text().split_once(' ').is_some_and(|(count, kind)| count.parse::<u32>().is_ok() && is_counter(kind))
    };
    let is_way = |cell: &Cell| ["silhouette", "drawn"].contains(&cell.text().to_lowercase().as_str());
    column.meaning = match column.meaning {
        Meaning::Is(Field::Outline)
            if column.most(is_way) || column.is_empty() && column.heading.has(Term::Footprint) =>
        {
            Meaning::Is(Field::Footprint)
        }
        Meaning::Is(Field::Dimensions) | Meaning::Unknown if column.most(is_unit) => Meaning::Is(Field::Unit),
        Meaning::Unknown if column.most(is_weight_unit) && column.heading.terms().next().is_none() => {
            Meaning::Is(Field::WeightUnit)
        }
        Meaning::Is(Field::Pallet | Field::Quantity) if column.most(is_size) && !column.most(is_pallet) => {
            Meaning::Is(Field::Dimensions)
        }
        Meaning::Is(Field::Pallet | Field::PackageNumbers) if column.most(is_count) => Meaning::Is(Field::Quantity),
        Meaning::Is(Field::MaxLoad) if column.has_text() && column.most(|cell| answer(&cell.text()).is_some()) => {
            Meaning::Irrelevant
        }
        Meaning::Irrelevant | Meaning::Unknown if column.has_chained_ranges() => Meaning::Is(Field::PackageNumbers),
        Meaning::Is(Field::Unit) | Meaning::Unknown if column.has_text() && column.most(is_pallet) => {
            Meaning::Is(Field::Pallet)
        }
        Meaning::Is(Field::Quantity) if column.has_text() && column.most(is_pallet) => Meaning::Is(Field::Pallet),
        Meaning::Is(Field::Pallet) if !column.filled().any(is_pallet) => Meaning::Irrelevant,
        // "Nombre" is a name in Spanish and a count in French.
        Meaning::Is(Field::Name) if column.heading.has_word(&["nombre"]) && column.has_figures() => {
            Meaning::Is(Field::Quantity)
        }
        other => other,
    };
}

fn choose_plain(columns: &mut Columns, field: Field) -> Result<()> {
    let mut found = columns.candidates(&[Meaning::Is(field)]);
    let rank = |column: &Column| match field {
        Field::Name => (
            column.heading.has_strange_words()
                || column.heading.has_any(&[Term::Number, Term::Other, Term::Type, Term::Group]),
            column.heading.rank,
        ),
        Field::Reference | Field::File | Field::Group | Field::Rotations | Field::Unit => (false, column.heading.rank),
        Field::Stack => (column.heading.has(Term::Not), 0),
        Field::Stop => (!column.has_figures(), 0),
        _ => (false, 0),
    };
    found.sort_by_key(rank);
    let is_harmless = [Field::Name, Field::Reference, Field::Unit, Field::Volume, Field::Pallet].contains(&field);
    match &found[..] {
        [first, second, ..] if rank(first) == rank(second) && !is_harmless && first.cells != second.cells => {
            Err(first.rivals(second, field))
        }
        [first, ..] => {
            columns.take(field, first);
            Ok(())
        }
        [] => Ok(()),
    }
}
