//! Decides which column holds what, and refuses a list in which that is in doubt.

mod counts;
mod sizes;
mod units;
mod weights;

use super::column::{Column, all_pairs};
use super::columns::Columns;
use super::grid::Cell;
use super::header::is_named;
use super::meaning::Meaning;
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
    weights::choose(&mut columns, statements, options, notes)?;
    let shapes = [Field::Diameter, Field::Dimensions, Field::File, Field::Outline, Field::Pallet];
    let has_sides = columns.has(Field::Length) && columns.has(Field::Width);
    let counts_pallets = columns.count().is_some_and(|column| find_pallet(&column.title).is_some());
    if !has_sides && !counts_pallets && !shapes.iter().any(|&field| columns.has(field)) && options.shape.is_none() {
        return Err(header.error(format!(
            "no columns give the items' shapes: it takes length and width, diameter, dimensions, pallet, outline or file, \
             and the header has {}. Name them with `columns`, as in columns = {{ width = \"Short side\" }}, \
             or give all one shape, as in preset = \"euro\"",
            shortened(&titles.join(", "))
        )));
    }
    check_spare(&columns, options)?;
    units::fill(&mut columns, statements, options, notes)?;
    Ok(columns)
}

/// Some headings mean one thing or another, as their cells show.
fn correct_by_contents(column: &mut Column) {
    let is_pallet = |cell: &Cell| find_pallet(&cell.text()).is_some();
    let is_unit = |cell: &Cell| Dimension::Length.find(&cell.text()).is_some();
    let is_way = |cell: &Cell| ["silhouette", "drawn"].contains(&cell.text().to_lowercase().as_str());
    column.meaning = match column.meaning {
        Meaning::Is(Field::Outline)
            if column.most(is_way) || column.is_empty() && column.heading.has(Term::Footprint) =>
        {
            Meaning::Is(Field::Footprint)
        }
        Meaning::Is(Field::Dimensions) if column.most(is_unit) => Meaning::Is(Field::Unit),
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

/// Refuses a column of figures that is not understood, if it could be something that the plan depends on.
fn check_spare(columns: &Columns, options: &Options) -> Result<()> {
    let is_open = |field: Field| !options.columns.contains_key(&field) && !options.overridden.contains(&field);
    let is_code = |column: &Column| {
        let mut lengths = column
            .filled()
            .map(|cell| cell.text().bytes().all(|byte| byte.is_ascii_digit()).then(|| cell.text().len()));
        let first = lengths.next().flatten();
        first.is_some_and(|digits| digits > 5 || digits == 5 && column.cells.len() > 2)
            && lengths.all(|length| length == first)
    };
    let is_first = |column: &Column| columns.used.values().all(|used| used.index > column.index);
    let numbers_rows = |column: &Column| column.numbers_the_rows(3) || is_first(column) && column.numbers_the_rows(1);
    let is_strange =
        |column: &&Column| matches!(column.meaning, Meaning::Unknown | Meaning::Letter(_)) && column.has_figures();
    for column in columns.spare.iter().filter(is_strange).filter(|column| !numbers_rows(column) && !is_code(column)) {
        let figures = || column.figures.iter().flatten();
        let is_whole = figures().all(|figure| figure.fract() == 0.0) && figures().any(|figure| *figure > 1.0);
        let counts_packages = |count: &Column| {
            let divides = all_pairs(&count.figures, &column.figures, |pieces, packages| {
                packages > 0.0 && pieces > packages && pieces % packages == 0.0
            });
            divides && figures().count() > 1 && !count.heading.has_any(&[Term::Package, Term::Carton, Term::Pallet])
        };
        let is_gross = |net: &Column| {
            net.heading.has(Term::Net)
                && all_pairs(&net.figures, &column.figures, |net, gross| (net..=2.0 * net).contains(&gross))
        };
        let has_height = columns.has(Field::Height) || columns.has(Field::Dimensions);
        let field = match () {
            () if is_whole
                && is_open(Field::Quantity)
                && columns.count().is_none_or(counts_packages)
                && !column.heading.has(Term::Weight)
                && (columns.weight().is_some() || figures().all(|figure| *figure < 100.0)) =>
            {
                Field::Quantity
            }
            () if is_open(Field::Weight) && is_open(Field::TotalWeight) && columns.weight().is_none_or(is_gross) => {
                Field::Weight
            }
            () if is_whole && is_open(Field::Quantity) && columns.count().is_none() => Field::Quantity,
            () if is_open(Field::Height) && options.is_height_limited && !has_height => Field::Height,
            () => continue,
        };
        let (key, title, setting) = (field.key(), &column.title, column.setting(field));
        let otherwise = match columns.get(field).or(columns.weight().filter(|_| field == Field::Weight)) {
            Some(used) => used.setting(field),
            None => format!("columns = {{ {key} = \"\" }}"),
        };
        return Err(
            column.error(format!("{title:?} may be the {key}: if it is, set {setting}, and if not, {otherwise}"))
        );
    }
    Ok(())
}
