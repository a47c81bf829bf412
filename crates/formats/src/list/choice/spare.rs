//! The columns that are left over.

use crate::error::Result;
use crate::field::Field;
use crate::import::Options;
use crate::list::column::{Column, all_pairs};
use crate::list::columns::Columns;
use crate::list::meaning::{Meaning, PACKAGES};
use crate::list::vocabulary::Term;
use crate::units::Dimension;

/// Refuses a column of figures that is not understood, if it could be something that the plan depends on.
pub(super) fn check(columns: &Columns, options: &Options) -> Result<()> {
    let is_open = |field: Field| !options.columns.contains_key(&field) && !options.overridden.contains(&field);
    let is_code = |column: &Column| {
        let mut lengths = column
            .filled()
            .map(|cell| cell.text().bytes().all(|byte| byte.is_ascii_digit()).then(|| cell.text().len()));
        let first = lengths.next().flatten().filter(|_| !column.filled().all(|cell| cell.text().ends_with("00")));
        first.is_some_and(|digits| digits > 5 || digits == 5 && column.cells.len() > 2)
            && lengths.all(|length| length == first)
    };
    let is_first = |column: &Column| columns.used.values().all(|used| used.index > column.index);
    let numbers_rows = |column: &Column| column.numbers_the_rows(3) || is_first(column) && column.numbers_the_rows(1);
    let is_strange = |column: &&Column| {
        (matches!(column.meaning, Meaning::Unknown | Meaning::Letter(_)) || only_source_of(column, columns).is_some())
            && column.has_figures()
    };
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
        let known = only_source_of(column, columns);
        let field = match () {
            () if known == Some(Field::Quantity) && is_open(Field::Quantity) => Field::Quantity,
            () if known == Some(Field::Weight) && is_open(Field::Weight) && is_open(Field::TotalWeight) => {
                Field::Weight
            }
            () if known.is_some() => continue,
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

/// What a column that seemed of no concern may yet be, as "Freight weight" and "Invoice qty" may, where no other is that.
fn only_source_of(column: &Column, columns: &Columns) -> Option<Field> {
    let heading = &column.heading;
    let figures: Vec<f64> = column.figures.iter().flatten().copied().collect();
    let are_counts = figures.iter().all(|figure| figure.fract() == 0.0 && *figure < 1000.0)
        && figures.iter().any(|figure| *figure > 1.0);
    let are_serial = figures.is_sorted_by(|a, b| a < b) && (figures.len() > 3 || figures.first() == Some(&1.0));
    let may_count = heading.has_any(&[Term::Quantity])
        || heading.has_word(&["amount", "lots", "containers", "vehicles", "spaces", "stellplatze"])
        || heading.has_only(&[Term::Number]) && !are_serial
        || heading.has_any(&PACKAGES) && heading.has(Term::Party);
    let is_rate = heading.has_any(&[Term::Per, Term::Max]) && !heading.has(Term::Weight)
        || heading.has_word(&["price", "preis", "rate", "density"]);
    let may_weigh = (heading.has(Term::Weight) || heading.unit(Dimension::Weight).is_some()) && !is_rate;
    match column.meaning {
        Meaning::Is(Field::Tare) if columns.weight().is_none() => Some(Field::Weight),
        Meaning::Irrelevant if may_weigh && columns.weight().is_none() => Some(Field::Weight),
        Meaning::Irrelevant if may_count && are_counts && columns.count().is_none() => Some(Field::Quantity),
        _ => None,
    }
}
