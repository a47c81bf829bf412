//! Checks a list against its own totals, which also show whether its weights are of packages or of rows.

use evenkeel_model::figure;

use super::cells::cell_error;
use super::columns::Columns;
use super::rows::Line;
use super::shapes::NO_SIZE;
use super::total_rows::{Stated, agree};
use super::vocabulary::Term;
use crate::error::{Place, Result};
use crate::field::Field;
use crate::units::rounded;

/// How many other totals a total may reach across, on either side.
const FARTHEST_TOTAL: usize = 64;
const TO_IGNORE: &str = "mend the list, or set check_totals = false";

/// The sums of a run of rows.
#[derive(Clone, Copy, Default)]
struct Run {
    rows: usize,
    count: usize,
    /// With each row's weight counted once, and with it counted for each package.
    once: f64,
    each: f64,
}

/// The sums from the top to each row.
fn running_sums(lines: &[Line]) -> Vec<Run> {
    let sums = lines.iter().scan(Run::default(), |sum, line| {
        let item = &line.cargo.item;
        let (once, each) = (sum.once + item.weight, sum.each + item.weight * item.quantity as f64);
        *sum = Run { rows: sum.rows + 1, count: sum.count.saturating_add(line.count), once, each };
        Some(*sum)
    });
    [Run::default()].into_iter().chain(sums).collect()
}

/// The runs of rows that a total may be of, with the right count: back to another total, on to one, or all.
fn runs(sums: &[Run], all: &[Stated], index: usize) -> Vec<Run> {
    let (stated, last) = (&all[index], sums.len() - 1);
    let near = &all[index.saturating_sub(FARTHEST_TOTAL)..all.len().min(index + FARTHEST_TOTAL)];
    let ends = [0, last].into_iter().chain(near.iter().map(|other| other.after));
    let spans = ends
        .map(|end| (end.min(stated.after), end.max(stated.after)))
        .chain([(0, last)])
        .filter(|(from, to)| from < to);
    let run = |(from, to): (usize, usize)| {
        let (from, to) = (sums[from], sums[to]);
        Run {
            rows: to.rows - from.rows,
            count: to.count - from.count,
            once: to.once - from.once,
            each: to.each - from.each,
        }
    };
    spans.map(run).filter(|run| stated.count.is_none_or(|count| count == run.count)).collect()
}

fn weighs(stated: &Stated, sum: f64) -> bool {
    stated.weights.iter().any(|&weight| agree(weight, sum))
}

/// Where a column is merely called "weight", a total shows whether it is that of a package or of a row.
pub(super) fn decide_basis(
    columns: &mut Columns,
    lines: &mut [Line],
    all: &[Stated],
    notes: &mut Vec<String>,
) -> Result<()> {
    let Some(column) = columns.get(Field::Weight).filter(|_| !columns.weighs_each).cloned() else { return Ok(()) };
    let sums = running_sums(lines);
    let shows = |index: &usize, sum: fn(&Run) -> f64| {
        runs(&sums, all, *index).iter().any(|run| weighs(&all[*index], sum(run)) && !agree(run.once, run.each))
    };
    if (0..all.len()).any(|index| shows(&index, |run| run.each)) {
        columns.weighs_each = true;
        return Ok(());
    }
    let Some(stated) = (0..all.len()).find(|index| shows(index, |run| run.once)).map(|index| &all[index]) else {
        return Ok(());
    };
    let (title, row) = (&column.title, stated.row);
    if stated.sums_sizes {
        notes
            .push(format!("row {row}: it adds up every column, so {title:?} is still taken as the weight of one copy"));
        return Ok(());
    }
    // Someone may have summed the weights of single packages without thinking, so it takes a second sign.
    let is_round = |line: &Line| rounded(line.cargo.item.weight / line.cargo.item.quantity as f64 * 1e3).fract() == 0.0;
    let is_named = column.heading.has_any(&[Term::Gross, Term::Net]);
    if !(stated.is_sentence || is_named || lines.iter().all(is_round)) {
        return Err(cell_error(
            columns,
            row,
            Field::Weight,
            format!(
                "the total counts each row's weight once, whatever its quantity, so the column is ambiguous: set {} if it is \
             the weight of a whole row, or {} if it is that of one copy",
                column.setting(Field::TotalWeight),
                column.setting(Field::Weight)
            ),
        ));
    }
    notes
        .push(format!("row {row}: the total counts each row's weight once, so {title:?} is the weight of a whole row"));
    for item in lines.iter_mut().filter(|line| line.cargo.weighed).map(|line| &mut line.cargo.item) {
        item.weight = rounded(item.weight / item.quantity as f64);
    }
    columns.used.remove(&Field::Weight);
    columns.used.insert(Field::TotalWeight, column);
    Ok(())
}

/// Without `refuses`, a labelled total that disagrees is only noted.
pub(super) fn check(
    columns: &Columns,
    lines: &[Line],
    all: &[Stated],
    refuses: bool,
    notes: &mut Vec<String>,
) -> Result<()> {
    let sums = running_sums(lines);
    for (index, stated) in
        all.iter().enumerate().filter(|(_, stated)| stated.count.is_some() || !stated.weights.is_empty())
    {
        let runs = runs(&sums, all, index);
        let may_sum_once = columns.has(Field::Weight) && !stated.is_sentence;
        let has_weight = |run: &Run| {
            stated.weights.is_empty() || weighs(stated, run.each) || may_sum_once && weighs(stated, run.once)
        };
        // One figure that equals one row's is too easily chance.
        let is_telling = |run: &Run| {
            stated.is_labelled || run.rows > 1 && run.count > 2 || stated.count.is_some() && !stated.weights.is_empty()
        };
        let lacks_weight = !stated.is_labelled && stated.weights.is_empty() && columns.has(Field::TotalWeight);
        if runs.iter().any(|run| has_weight(run) && is_telling(run)) && !lacks_weight {
            continue;
        }
        if !stated.is_labelled {
            return Err(Place::Row(stated.row).error(format!("{NO_SIZE}; nor is it the total of other rows")));
        }
        let before =
            all[..index].iter().rev().take(FARTHEST_TOTAL).map(|other| other.after).find(|&after| after < stated.after);
        let is_of_all = stated.after == 0 || stated.after == lines.len() && index + 1 == all.len();
        let (from, to) =
            if is_of_all { (sums[0], sums[lines.len()]) } else { (sums[before.unwrap_or(0)], sums[stated.after]) };
        let (field, problem) = match (stated.count.filter(|_| runs.is_empty()), stated.weights.first()) {
            (Some(count), _) => {
                (Field::Quantity, format!("the total is {count} copies, but the rows have {}", to.count - from.count))
            }
            (None, weight) => {
                let field = if columns.has(Field::TotalWeight) { Field::TotalWeight } else { Field::Weight };
                let (stated, actual) = (
                    weight.copied().unwrap_or(0.0),
                    runs.first().filter(|_| stated.count.is_some()).map_or(to.each - from.each, |run| run.each),
                );
                (field, format!("the total weight is {}, but the rows weigh {}", figure(stated), figure(actual)))
            }
        };
        match refuses {
            true if stated.is_sentence => return Err(Place::Row(stated.row).error(format!("{problem}: {TO_IGNORE}"))),
            true => {
                return Err(cell_error(
                    columns,
                    stated.row,
                    field,
                    format!("{problem}, so a row is lost or the total is stale: {TO_IGNORE}"),
                ));
            }
            false if notes.len() < 50 => notes.push(format!("row {}: {problem}", stated.row)),
            false => {}
        }
    }
    Ok(())
}
