//! Which column counts the packages, as against the pieces in them.

use crate::error::Result;
use crate::field::Field;
use crate::import::Options;
use crate::list::column::{Column, all_pairs};
use crate::list::columns::Columns;
use crate::list::meaning::{Meaning, PACKAGES, package, per};
use crate::list::numbers::range;
use crate::list::statements::Statements;
use crate::list::vocabulary::Term;

pub(super) fn choose(
    columns: &mut Columns,
    statements: &Statements,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<()> {
    if [Field::Quantity, Field::PackageNumbers].iter().any(|field| options.columns.contains_key(field)) {
        return Ok(());
    }
    columns.spare.iter_mut().for_each(tell_numbers_from_counts);
    find_unheaded_last_numbers(&mut columns.spare);
    find_amount(&mut columns.spare);
    columns.spare.iter_mut().for_each(find_shipped);
    let mut counts = columns.candidates(&[Meaning::Is(Field::Quantity)]);
    // What is shipped goes before what was ordered.
    let is_shipped = |column: &Column| column.heading.has_any(&[Term::Shipped, Term::Delivery]);
    let shipped: Vec<_> =
        counts.iter().filter(|column| is_shipped(column)).map(|column| package(&column.heading)).collect();
    counts.retain(|column| is_shipped(column) || !shipped.contains(&package(&column.heading)));
    let (packages, pieces): (Vec<_>, Vec<_>) = counts.into_iter().partition(|column| column.heading.has_any(&PACKAGES));
    let first = |field: Field| columns.candidates(&[Meaning::Is(field)]).into_iter().find(|column| !column.is_empty());
    let (numbers, last_numbers) = (first(Field::PackageNumbers), first(Field::LastPackageNumber));
    let per_package = columns
        .get(Field::PerPackage)
        .cloned()
        .or(first(Field::PerPackage).filter(|_| !options.columns.contains_key(&Field::PerPackage)));
    let measured = measured_package(columns, statements);
    let ranges = numbers.as_ref().filter(|column| column.has_ranges || last_numbers.is_some());

    if let Some(count) = package_count(&packages, measured)? {
        columns.counts_contents =
            per_package.is_some() || pieces.iter().chain(&packages).any(|other| other.cells != count.cells);
        columns.take(Field::Quantity, count);
    } else if let Some(ranges) = ranges {
        columns.counts_contents = per_package.is_some()
            || pieces.iter().any(|other| !all_pairs(&other.figures, &lengths(ranges), |a, b| a == b));
        columns.take(Field::PackageNumbers, ranges);
        last_numbers.iter().for_each(|last| columns.take(Field::LastPackageNumber, last));
    } else if let Some(count) = piece_count(&pieces)? {
        match (&per_package, &numbers) {
            (Some(per_package), _) => choose_with_contents(columns, count, per_package, &pieces, notes)?,
            (None, Some(numbers)) if is_one_package_a_row(numbers, count, measured)? => {
                notes.push(format!(
                    "each row is one package, numbered under {:?}, and {:?} counts what is in it",
                    numbers.title, count.title
                ));
                columns.counts_contents = true;
                columns.take(Field::PackageNumbers, numbers);
            }
            (None, _) if measured == Some(Term::Carton) && count.heading.has(Term::Piece) => {
                return Err(count.error(format!(
                    "{:?} counts pieces, but the sizes or weights are those of a carton, and nothing says how many cartons \
                     there are: add a column for them, or if each piece is a carton, set {}",
                    count.title, count.setting(Field::Quantity)
                )));
            }
            (None, _) => columns.take(Field::Quantity, count),
        }
    } else if let Some(numbers) = &numbers {
        columns.take(Field::PackageNumbers, numbers);
    } else if let Some(column) = per_package.filter(|_| !options.overridden.contains(&Field::Quantity)) {
        let (title, setting) = (&column.title, column.setting(Field::Quantity));
        return Err(column.error(format!(
            "{title:?} may be the quantity, or what one package holds: for the first set {setting}, and if each row is one \
             package, columns = {{ quantity = \"\" }}"
        )));
    }
    Ok(())
}

/// A range may fill three cells under one heading: 21, a dash and 35.
fn find_unheaded_last_numbers(spare: &mut [Column]) {
    let Some(start) = spare.iter().position(|column| column.meaning == Meaning::Is(Field::PackageNumbers)) else {
        return;
    };
    let (first, rest) = spare[start..].split_first_mut().expect("the column just found");
    let mut unheaded = rest.iter_mut().take(2).take_while(|column| column.heading.tokens.is_empty());
    let ends = |last: &&mut Column| all_pairs(&first.figures, &last.figures, |first, last| first <= last);
    unheaded.find(ends).into_iter().for_each(|last| last.meaning = Meaning::Is(Field::LastPackageNumber));
}

/// "Amount" is money beside a count or a price. Alone, it counts, and so does the "Nos" of South Asia.
fn find_amount(spare: &mut [Column]) {
    let counts = [Field::Quantity, Field::PackageNumbers].map(Meaning::Is);
    let has_price = spare.iter().any(|column| column.heading.has_word(&["price", "currency", "rate"]));
    if has_price || spare.iter().any(|column| counts.contains(&column.meaning)) {
        return;
    }
    let is_count = |column: &&mut Column| {
        let is_whole = column.has_figures()
            && column.figures.iter().flatten().all(|figure| figure.fract() == 0.0 && *figure < 100.0);
        (column.heading.words == ["amount"] || column.heading.words == ["nos"])
            && is_whole
            && !column.numbers_the_rows(3)
    };
    spare.iter_mut().find(is_count).into_iter().for_each(|column| column.meaning = Meaning::Is(Field::Quantity));
}

/// A bare "Shipped" counts what is, unless it holds dates or ticks.
fn find_shipped(column: &mut Column) {
    let figures = || column.figures.iter().flatten();
    let are_counts = column.has_figures()
        && figures().all(|figure| figure.fract() == 0.0 && *figure < 1e4)
        && figures().any(|figure| *figure > 1.0);
    if column.meaning == Meaning::Unknown
        && column.heading.has(Term::Shipped)
        && column.heading.has_only(&[])
        && are_counts
    {
        column.meaning = Meaning::Is(Field::Quantity);
    }
}

/// "No. pallets" counts them and "Pallet no." numbers them, but people write either for both.
fn tell_numbers_from_counts(column: &mut Column) {
    let heading = &column.heading;
    let is_plural =
        heading.words.iter().any(|word| word.len() > 3 && (word.ends_with(['s', 'i']) || word.ends_with("en")));
    let is_bare = heading.has_any(&PACKAGES) && !heading.has_any(&[Term::Quantity, Term::Total]);
    let figures: Vec<f64> = column.figures.iter().flatten().copied().collect();
    let is_number_first = heading.has(Term::Number) && heading.position(&[Term::Number]) < heading.position(&PACKAGES);
    let numbers_rows = column.numbers_the_rows(if is_plural { 4 } else { 2 }) && figures[0] == 1.0;
    let are_scattered =
        figures.iter().all(|figure| *figure < 100.0) && figures.windows(2).any(|pair| pair[1] > pair[0] + 1.0);
    column.meaning = match column.meaning {
        Meaning::Is(Field::Quantity) if is_bare && (column.has_ranges || numbers_rows) => {
            Meaning::Is(Field::PackageNumbers)
        }
        Meaning::Is(Field::PackageNumbers)
            if is_number_first
                && column.has_figures()
                && !column.has_ranges
                && !numbers_rows
                && (is_plural || !figures.is_sorted() || are_scattered) =>
        {
            Meaning::Is(Field::Quantity)
        }
        Meaning::Is(Field::Quantity) if heading.has_strange_words() && !heading.has_any(&PACKAGES) => Meaning::Unknown,
        Meaning::Is(Field::Quantity) if heading.has(Term::Max) => Meaning::Irrelevant,
        other => other,
    };
}

/// The kind of package that the list gives the sizes or the weights of.
fn measured_package(columns: &Columns, statements: &Statements) -> Option<Term> {
    let sizes =
        [Field::Length, Field::Dimensions].into_iter().filter_map(|field| package(&columns.get(field)?.heading));
    let weights = columns.spare.iter().filter(|column| column.meaning == Meaning::Is(Field::Weight));
    let by_type = columns.has(Field::Pallet) && !columns.has(Field::Length) && !columns.has(Field::Dimensions);
    let is_counted = |kind: &Term| {
        columns
            .spare
            .iter()
            .any(|column| column.meaning == Meaning::Is(Field::Quantity) && package(&column.heading) == Some(*kind))
    };
    let weighed = weights
        .filter_map(|column| per(&column.heading).or(package(&column.heading)))
        .filter(|term| *term != Term::Piece);
    // Of several, it is the outermost that is counted.
    let weighed = weighed.min_by_key(|kind| (!is_counted(kind), *kind != Term::Pallet));
    sizes.chain(statements.sizes_of).chain(by_type.then_some(Term::Pallet)).next().or(weighed)
}

fn package_count(packages: &[Column], measured: Option<Term>) -> Result<Option<&Column>> {
    let of_measured: Vec<&Column> = packages.iter().filter(|column| package(&column.heading) == measured).collect();
    let rivals = if of_measured.is_empty() { packages.iter().collect() } else { of_measured };
    let Some(first) = rivals.first() else { return Ok(None) };
    if let Some(other) = rivals.iter().find(|other| other.cells != first.cells) {
        return Err(first.rivals(other, Field::Quantity));
    }
    match (package(&first.heading), measured) {
        (Some(Term::Pallet), Some(Term::Carton)) | (Some(Term::Carton), Some(Term::Pallet)) => {
            Err(first.error(format!(
                "{:?} does not count the kind of package that is measured: name the column that does, as in {}",
                first.title,
                first.setting(Field::Quantity)
            )))
        }
        _ => Ok(Some(first)),
    }
}

/// The smallest of the plain counts, where the others are its totals.
fn piece_count(pieces: &[Column]) -> Result<Option<&Column>> {
    let rank = |column: &&Column| (column.heading.has(Term::Total), column.has_text());
    let Some(first) = pieces.iter().min_by_key(rank) else { return Ok(None) };
    match pieces.iter().find(|other| rank(other) == rank(&first) && other.cells != first.cells) {
        Some(other) => Err(first.rivals(other, Field::Quantity)),
        None => Ok(Some(first)),
    }
}

/// Beside "pieces per carton", a quantity is of pieces or of cartons, as the figures show.
fn choose_with_contents(
    columns: &mut Columns,
    count: &Column,
    per_package: &Column,
    pieces: &[Column],
    notes: &mut Vec<String>,
) -> Result<()> {
    let products: Vec<_> =
        count.figures.iter().zip(&per_package.figures).map(|(count, each)| Some((*count)? * (*each)?)).collect();
    let has_total =
        pieces.iter().any(|total| total.index != count.index && all_pairs(&total.figures, &products, |a, b| a == b));
    let is_of_pieces = count.heading.has(Term::Piece)
        || per_package.is_assigned
        || all_pairs(&count.figures, &per_package.figures, |count, each| each > 0.0 && count % each == 0.0);
    // "Cartons per pallet" beside the sizes of a carton says nothing about the count.
    let is_of_other_kind = per(&per_package.heading) == Some(Term::Pallet) && per_package.heading.has(Term::Carton);
    columns.counts_contents = true;
    columns.take(Field::Quantity, count);
    if has_total {
        return Ok(());
    }
    if !is_of_pieces || is_of_other_kind && !per_package.is_assigned {
        return Err(count.error(format!(
            "{:?} may count the packages or the pieces in them: for packages set {}, and for pieces {}",
            count.title,
            count.setting(Field::Quantity),
            per_package.setting(Field::PerPackage)
        )));
    }
    notes.push(format!("the packages are {:?} over {:?}, rounded up", count.title, per_package.title));
    columns.take(Field::PerPackage, per_package);
    Ok(())
}

/// Where packages are numbered one by one, a quantity beside them may be what each holds.
fn is_one_package_a_row(numbers: &Column, count: &Column, measured: Option<Term>) -> Result<bool> {
    let firsts: Vec<_> = numbers.cells.iter().map(|cell| Some(range(&cell.as_ref()?.text())?.0 as f64)).collect();
    let steps: Vec<_> = firsts.windows(2).map(|pair| Some(pair[1]? - pair[0]?)).collect();
    if count.figures.iter().flatten().all(|count| *count == 1.0)
        || all_pairs(&steps, &count.figures, |step, count| step == count)
    {
        return Ok(false);
    }
    if measured.is_some() || count.heading.has(Term::Piece) {
        return Ok(true);
    }
    Err(count.error(format!(
        "{:?} may count packages, or what is in the one that {:?} numbers: for the first set {}, and for the second {}",
        count.title,
        numbers.title,
        count.setting(Field::Quantity),
        numbers.setting(Field::PackageNumbers)
    )))
}

/// How many packages each range of the sample holds.
pub(super) fn lengths(ranges: &Column) -> Vec<Option<f64>> {
    ranges
        .cells
        .iter()
        .map(|cell| range(&cell.as_ref()?.text()).map(|(first, last)| (last - first) as f64 + 1.0))
        .collect()
}

/// How many packages each row of the sample has.
pub(super) fn sampled_counts(columns: &Columns) -> Vec<Option<f64>> {
    let figures = |field: Field| columns.get(field).map(|column| column.figures.iter());
    match (
        figures(Field::Quantity),
        figures(Field::PerPackage),
        columns.get(Field::PackageNumbers),
        figures(Field::LastPackageNumber),
    ) {
        (Some(pieces), Some(each), ..) => {
            pieces.zip(each).map(|(pieces, each)| Some(((*pieces)? / (*each)?).ceil())).collect()
        }
        (Some(counts), ..) => counts.copied().collect(),
        (.., Some(firsts), Some(lasts)) => {
            firsts.figures.iter().zip(lasts).map(|(first, last)| Some((*last)? - (*first)? + 1.0)).collect()
        }
        (.., Some(ranges), None) => lengths(ranges),
        _ => Vec::new(),
    }
}
