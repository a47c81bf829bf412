//! The unit of each column of figures.

use crate::error::Result;
use crate::field::Field;
use crate::import::Options;
use crate::list::column::Column;
use crate::list::columns::Columns;
use crate::list::grid::Cell;
use crate::list::heading::{Heading, Token};
use crate::list::statements::Statements;
use crate::list::vocabulary::Term;
use crate::units::{Dimension, Unit};

/// A column without a unit takes the import's, or the one that the list states for all, or that of its fellows.
pub(super) fn fill(
    columns: &mut Columns,
    statements: &Statements,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<()> {
    columns.used.iter_mut().try_for_each(|(field, column)| check_heading(*field, column, options))?;
    let has_unit_column = columns.has(Field::Unit) || columns.has(Field::WeightUnit);
    columns.used.iter_mut().try_for_each(|(field, column)| check_choice(*field, column, has_unit_column, options))?;
    for (dimension, given, key) in
        [(Dimension::Length, options.unit, "unit"), (Dimension::Weight, options.weight_unit, "weight_unit")]
    {
        let stated = |is_firm: bool| {
            statements
                .units
                .iter()
                .filter(move |stated| stated.unit.dimension == dimension && stated.is_firm == is_firm)
        };
        let is_main = |field: Field| ![Field::Height, Field::Nesting, Field::MaxLoad].contains(&field);
        let own = |main: bool| {
            let of_kind = columns
                .used
                .iter()
                .filter(|(field, _)| field.dimension() == Some(dimension) && is_main(**field) == main);
            distinct(of_kind.filter_map(|(_, column)| column.unit))
        };
        // A net weight in tonnes gives its unit to the gross weight beside it.
        let unused = columns.spare.iter().filter(|column| column.meaning.dimension() == Some(dimension));
        let unused = distinct(unused.filter_map(|column| column.heading.unit(dimension)));
        let (firm, fellows) = (distinct(stated(true).map(|stated| stated.unit)), own(true));
        let sources =
            [firm.clone(), fellows.clone(), own(false), unused, distinct(stated(false).map(|stated| stated.unit))];
        let hints = sources.into_iter().find(|units| !units.is_empty()).unwrap_or_default();

        let mut of_dimension: Vec<(&Field, &mut Column)> =
            columns.used.iter_mut().filter(|(field, _)| field.dimension() == Some(dimension)).collect();
        let all_have_units = of_dimension.iter().all(|(field, column)| column.unit.is_some() || !is_main(**field));
        let is_contradicted = all_have_units && !fellows.is_empty() && !fellows.iter().any(|unit| firm.contains(unit));
        if let (Some(title), Some((_, column))) =
            (stated(true).next().filter(|_| is_contradicted), of_dimension.first())
        {
            let (headed, titled) = (fellows[0].symbol, title.unit.symbol);
            let Some(unit) = given else {
                return Err(column.error(format!(
                    "{:?} is in {headed}, but row {} says {titled}: mend the list, or set {key} = \"{headed}\" or {key} = \"{titled}\"",
                    column.title, title.row
                )));
            };
            of_dimension.iter_mut().filter(|_| firm.contains(&unit)).for_each(|(_, column)| column.unit = Some(unit));
        }
        for (_, column) in of_dimension.into_iter().filter(|(_, column)| column.unit.is_none()) {
            let title = &column.title;
            let is_in_tons = dimension == Dimension::Weight
                && (column.heading.has_ambiguous_ton() || statements.ambiguous_ton.is_some());
            column.unit = match (given, &hints[..]) {
                (Some(unit), _) => Some(unit),
                _ if is_in_tons => {
                    return Err(column.error(format!(
                        "{title:?} is in tons, which is ambiguous: set {key} = \"t\", \"short ton\" or \"long ton\""
                    )));
                }
                (None, []) => None,
                (None, [unit]) => {
                    notes.push(format!("{title:?} has no unit, so the list's {} is taken for it", unit.symbol));
                    Some(*unit)
                }
                (None, [first, ..]) => {
                    let symbol = first.symbol;
                    return Err(column.error(format!(
                        "{title:?} has no unit, and the list uses several: set one, as in {key} = \"{symbol}\""
                    )));
                }
            };
        }
    }
    Ok(())
}

/// A weight's heading may hold a unit that is not known, or a multiple of one.
fn check_heading(field: Field, column: &mut Column, options: &Options) -> Result<()> {
    if ![Field::Weight, Field::TotalWeight].contains(&field) {
        return Ok(());
    }
    let bracketed = column.title.split(['(', '[']).nth(1).map(Heading::new).unwrap_or_default();
    let is_unknown = matches!(&bracketed.tokens[..], [Token::Word(word)] if word.is_ascii() && word.len() > 1)
        && !bracketed.has_ambiguous_ton()
        || column.heading.has(Term::OddUnit);
    match (column.heading.multiplier(Dimension::Weight), column.unit) {
        (Some(1000), Some(Unit::KILOGRAM)) => column.unit = Dimension::Weight.find("t"),
        (Some(times), Some(unit)) => {
            return Err(
                column.error(format!("{:?} counts in {times} {}: write the weights out", column.title, unit.symbol))
            );
        }
        (_, None)
            if is_unknown
                && options.weight_unit.is_none()
                && column
                    .most(|cell| cell.text().ends_with(char::is_numeric) && !matches!(cell, Cell::Labelled(..))) =>
        {
            return Err(column.error(format!(
                "{:?} may name a unit that is not known: convert the weights, or say their unit, as in weight_unit = \"kg\"",
                column.title
            )));
        }
        _ => {}
    }
    Ok(())
}

/// A form's heading may offer two units, as "Weight (kg/lb)" does, and leave the choice to the cells or the import.
fn check_choice(field: Field, column: &mut Column, has_unit_column: bool, options: &Options) -> Result<()> {
    let Some((dimension, [first, second])) =
        field.dimension().and_then(|dimension| Some((dimension, column.heading.two_units(dimension)?)))
    else {
        return Ok(());
    };
    let (given, key) = match dimension {
        Dimension::Length => (options.unit, "unit"),
        Dimension::Weight => (options.weight_unit, "weight_unit"),
    };
    let is_bare = |cell: &Cell| match cell {
        Cell::Text(text) => text.ends_with(char::is_numeric) && !text.contains(" / "),
        other => matches!(other, Cell::Number(_)),
    };
    if given.is_none() && !has_unit_column && column.most(is_bare) {
        let (title, first, second) = (&column.title, first.symbol, second.symbol);
        return Err(column.error(format!("{title:?} names two units: set {key} = \"{first}\" or {key} = \"{second}\"")));
    }
    (column.unit, column.has_own_unit) = (given.or(Some(first)), false);
    Ok(())
}

fn distinct(units: impl Iterator<Item = Unit>) -> Vec<Unit> {
    units.fold(Vec::new(), |mut seen, unit| {
        if !seen.contains(&unit) {
            seen.push(unit);
        }
        seen
    })
}
