//! Which column is the weight that is carried, and whether it is that of one package or of a row.

use super::counts::sampled_counts;
use crate::error::Result;
use crate::field::Field;
use crate::import::Options;
use crate::list::column::{Column, all_pairs};
use crate::list::columns::Columns;
use crate::list::meaning::{Meaning, PACKAGES, per, says_each};
use crate::list::statements::Statements;
use crate::list::vocabulary::Term;
use crate::units::Dimension;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Basis {
    Each,
    Row,
    Unstated,
}

/// A column of weights, with its sample in one unit where the headings allow.
struct Weights {
    column: Column,
    basis: Basis,
    figures: Vec<Option<f64>>,
}

impl Weights {
    /// Gross goes before plain, and plain before net.
    fn rank(&self) -> usize {
        let heading = &self.column.heading;
        match () {
            () if heading.has(Term::Gross) => 0,
            () if heading.has_any(&[Term::Net, Term::Inner]) => 3,
            () if heading.has_strange_words() => 2,
            () => 1,
        }
    }

    /// As "Shipping weight" and "Packed kg" are.
    fn is_as_shipped(&self) -> bool {
        self.column.heading.has(Term::Outer) || self.column.heading.has_word(&["packed"])
    }

    /// The weight of each row of the sample, if the column has this basis.
    fn of_rows(&self, basis: Basis, counts: &[Option<f64>]) -> Vec<Option<f64>> {
        let factor =
            |index: usize| if basis == Basis::Each { *counts.get(index).unwrap_or(&Some(1.0)) } else { Some(1.0) };
        self.figures.iter().enumerate().map(|(index, figure)| Some((*figure)? * factor(index)?)).collect()
    }
}

fn agree(first: f64, second: f64) -> bool {
    (first - second).abs() <= 0.02 * second
}

pub(super) fn choose(
    columns: &mut Columns,
    statements: &Statements,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<()> {
    if columns.weight().is_some() {
        columns.weighs_each = true;
        return Ok(());
    }
    let counts = sampled_counts(columns);
    find_tare(&mut columns.spare, &counts);
    let mut all = candidates(columns, options)?;
    infer_bases(&mut all, &counts);
    all.sort_by_key(|weights| {
        (weights.rank(), weights.basis, !weights.is_as_shipped(), !weights.column.heading.has_any(&PACKAGES))
    });
    let Some(best) = all.first() else { return Ok(()) };
    let is_rival = |other: &&Weights| {
        let is_included = best.is_as_shipped()
            && !other.is_as_shipped()
            && all_pairs(&other.figures, &best.figures, |bare, shipped| (bare..1.9 * bare).contains(&shipped));
        (other.rank(), other.basis) == (best.rank(), best.basis)
            && !is_included
            && !best.column.repeats(&other.column, Dimension::Weight)
    };
    let field = |basis: Basis| if basis == Basis::Row { Field::TotalWeight } else { Field::Weight };
    if let Some(other) = all[1..].iter().find(is_rival) {
        return Err(best.column.rivals(&other.column, field(best.basis)));
    }
    let basis = match (best.basis, statements.weighs_each) {
        (Basis::Unstated, Some(is_each)) => {
            if is_each {
                Basis::Each
            } else {
                Basis::Row
            }
        }
        (basis, _) => basis,
    };
    check_against_lesser(best, &all, &counts)?;
    columns.take(field(basis), &best.column);
    columns.weighs_each = basis == Basis::Each;

    // With the weight of a package and that of its row, each checks the other.
    let is_fellow = |other: &&Weights| {
        let rows = |weights: &Weights| weights.of_rows(weights.basis, &counts);
        let is_same = other.rank() == best.rank() || other.rank() == 1 && all_pairs(&rows(other), &rows(best), agree);
        is_same && other.basis != Basis::Unstated && field(other.basis) != field(basis)
    };
    if let Some(fellow) = all.iter().find(is_fellow) {
        columns.take(field(fellow.basis), &fellow.column);
        columns.weighs_each = true;
    }
    let tare = columns
        .candidates(&[Meaning::Is(Field::Tare)])
        .into_iter()
        .next()
        .filter(|_| !options.columns.contains_key(&Field::Tare));
    match (best.rank(), tare) {
        (3, Some(tare)) => columns.take(Field::Tare, &tare),
        (1, Some(tare)) if best.column.heading.has(Term::Name) => columns.take(Field::Tare, &tare),
        (3, None) => {
            notes.push(format!("the weights are those of {:?}, which leave out any packaging", best.column.title))
        }
        _ => {}
    }
    Ok(())
}

/// "Pallet weight" is that of the empty pallet if the goods weigh far more, and not because a row has several.
fn find_tare(spare: &mut [Column], counts: &[Option<f64>]) {
    let is_weight = |column: &Column| column.meaning == Meaning::Is(Field::Weight) && !column.heading.has(Term::Gross);
    let is_of_package = |column: &Column| {
        column.heading.has_any(&PACKAGES) && per(&column.heading).is_none() && !column.heading.has(Term::Net)
    };
    let of_packages: Vec<usize> =
        (0..spare.len()).filter(|&index| is_weight(&spare[index]) && is_of_package(&spare[index])).collect();
    let goods = spare.iter().find(|column| is_weight(column) && !is_of_package(column));
    let (Some(goods), &[index]) = (goods, &of_packages[..]) else { return };
    let [goods, own] = [goods, &spare[index]].map(|column| column.in_base_unit(Dimension::Weight));
    let of_rows: Vec<_> = own.iter().zip(counts).map(|(own, count)| Some((*own)? * (*count)?)).collect();
    let is_of_rows = all_pairs(&goods, &of_rows, |goods, full| (0.5 * full..=1.02 * full).contains(&goods));
    if all_pairs(&goods, &own, |goods, own| goods > 1.5 * own) && !is_of_rows {
        spare[index].meaning = Meaning::Is(Field::Tare);
    }
}

fn candidates(columns: &Columns, options: &Options) -> Result<Vec<Weights>> {
    let fields = [Field::Weight, Field::TotalWeight].into_iter().filter(|field| !options.columns.contains_key(field));
    let mut found = columns.candidates(&fields.map(Meaning::Is).collect::<Vec<_>>());
    let counts_inner = |column: &Column| {
        [Field::Quantity, Field::PerPackage].map(Meaning::Is).contains(&column.meaning)
            && column.heading.has_any(&[Term::Package, Term::Carton])
    };
    let has_inner_packages = columns.count().is_some_and(|count| count.heading.has(Term::Pallet) && !count.is_assigned)
        && columns.spare.iter().any(counts_inner);
    let is_of_contents = |column: &Column| {
        let heading = &column.heading;
        let names_piece = heading.has(Term::Piece)
            || (heading.has(Term::Unit) || heading.has_word(&["item"])) && !heading.has(Term::Gross);
        let is_inner =
            if heading.has_any(&PACKAGES) { has_inner_packages && !heading.has(Term::Pallet) } else { names_piece };
        columns.counts_contents && says_each(heading) && is_inner
    };
    if let Some(only) =
        found.first().filter(|_| found.iter().all(is_of_contents) && !options.overridden.contains(&Field::Weight))
    {
        return Err(only.error(format!(
            "{:?} may be the weight of a piece, and not of the package that holds it: add the package's weight to the list, \
             or if this is it, set {}",
            only.title,
            only.setting(Field::Weight)
        )));
    }
    found.retain(|column| !is_of_contents(column));
    let have_units = found.iter().all(|column| column.heading.unit(Dimension::Weight).is_some());
    let weights = |column: Column| {
        let basis = match () {
            () if column.meaning == Meaning::Is(Field::TotalWeight) => Basis::Row,
            () if says_each(&column.heading) => Basis::Each,
            () => Basis::Unstated,
        };
        let figures = if have_units { column.in_base_unit(Dimension::Weight) } else { column.figures.clone() };
        Weights { column, basis, figures }
    };
    Ok(found.into_iter().map(weights).collect())
}

/// A column that does not say what it weighs is judged by the others: its rows weigh what theirs do, or that and packaging.
fn infer_bases(all: &mut [Weights], counts: &[Option<f64>]) {
    const MOST_JUDGED: usize = 12;
    if counts.iter().flatten().all(|count| *count == 1.0) {
        return;
    }
    let judged = all.len().min(MOST_JUDGED);
    for (index, other) in (0..judged).flat_map(|index| (0..judged).map(move |other| (index, other))) {
        let (this, that) = (&all[index], &all[other]);
        if this.basis != Basis::Unstated || index == other {
            continue;
        }
        // A plain weight beside a total one is that of a package, so that a row in which they disagree is refused.
        let unit = |weights: &Weights| weights.column.heading.unit(Dimension::Weight);
        if that.column.meaning == Meaning::Is(Field::TotalWeight)
            && [this.rank(), that.rank()] == [1, 1]
            && unit(this) == unit(that)
        {
            all[index].basis = Basis::Each;
            continue;
        }
        let fits = |mine: Basis, theirs: Basis| {
            all_pairs(&this.of_rows(mine, counts), &that.of_rows(theirs, counts), |mine, theirs| {
                match this.rank().cmp(&that.rank()) {
                    std::cmp::Ordering::Equal => agree(mine, theirs),
                    std::cmp::Ordering::Less => (0.98 * theirs..1.9 * theirs).contains(&mine),
                    std::cmp::Ordering::Greater => (0.98 * mine..1.9 * mine).contains(&theirs),
                }
            })
        };
        let theirs = |mine: Basis| match (that.basis, mine) {
            (Basis::Unstated, Basis::Each) => Basis::Row,
            (Basis::Unstated, _) => Basis::Each,
            (stated, _) => stated,
        };
        let has_same_basis = that.basis == Basis::Unstated && fits(Basis::Row, Basis::Row);
        let fitting: Vec<Basis> =
            [Basis::Each, Basis::Row].into_iter().filter(|&mine| !has_same_basis && fits(mine, theirs(mine))).collect();
        if let [basis] = fitting[..] {
            all[index].basis = basis;
        }
    }
}

/// A gross weight below the net shows that the columns are swapped, or not in the same unit.
fn check_against_lesser(best: &Weights, all: &[Weights], counts: &[Option<f64>]) -> Result<()> {
    let is_comparable = |other: &&Weights| {
        other.rank() > best.rank()
            && other.rank() != 2
            && (other.basis == Basis::Unstated) == (best.basis == Basis::Unstated)
    };
    let is_heavier = |other: &&Weights| {
        all_pairs(&other.of_rows(other.basis, counts), &best.of_rows(best.basis, counts), |net, gross| {
            net > 1.02 * gross
        })
    };
    let field = |weights: &Weights| if weights.basis == Basis::Row { Field::TotalWeight } else { Field::Weight };
    if let Some(other) = all.iter().filter(is_comparable).find(is_heavier) {
        return Err(best.column.error(format!(
            "{:?} should include {:?}, but is less: mend the list, or choose the weight that is carried, as in {}",
            best.column.title,
            other.column.title,
            other.column.setting(field(other))
        )));
    }
    let Some(net) = all.iter().filter(is_comparable).find(|other| other.rank() == 3) else { return Ok(()) };
    let mut rows = net.of_rows(net.basis, counts).into_iter().zip(best.of_rows(best.basis, counts));
    let Some(place) =
        rows.position(|(net, gross)| net.zip(gross).is_some_and(|(net, gross)| gross > 0.0 && net > 1.02 * gross))
    else {
        return Ok(());
    };
    Err(best.column.error_at(
        place,
        format!(
            "it is less than {:?}, which it should include: mend the list, or if it is right, set {}",
            net.column.title,
            best.column.setting(field(best))
        ),
    ))
}
