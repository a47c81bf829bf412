//! Checks the count of packages against their numbers, and against the pieces in them.

use super::counts::lengths;
use crate::error::Result;
use crate::field::Field;
use crate::import::Options;
use crate::list::column::Column;
use crate::list::columns::Columns;
use crate::list::meaning::{Meaning, PACKAGES};

pub(super) fn check(columns: &Columns, options: &Options) -> Result<()> {
    let Some(count) = columns.get(Field::Quantity).filter(|count| !count.is_assigned && !options.skips_totals) else {
        return Ok(());
    };
    let spare = |field: Field| columns.spare.iter().filter(move |column| column.meaning == Meaning::Is(field));
    if let Some(numbers) = spare(Field::PackageNumbers).find(|numbers| numbers.has_ranges) {
        compare(count, &lengths(numbers), &format!("{:?} numbers", numbers.title), |counted, numbered| {
            counted != numbered
        })?;
    }
    let pieces = spare(Field::Quantity).find(|pieces| !pieces.heading.has_any(&PACKAGES));
    if let (Some(pieces), Some(each)) = (pieces, spare(Field::PerPackage).next()) {
        let needed = pieces
            .figures
            .iter()
            .zip(&each.figures)
            .map(|(pieces, each)| Some(((*pieces)? / each.filter(|&each| each > 0.0)?).ceil()));
        let source = format!("{:?} over {:?} needs", pieces.title, each.title);
        compare(count, &needed.collect::<Vec<_>>(), &source, |counted, needed| counted < needed)?;
    }
    Ok(())
}

/// A column that mostly disagrees with the count is of something else, and shows no fault.
fn compare(count: &Column, others: &[Option<f64>], source: &str, is_fault: fn(f64, f64) -> bool) -> Result<()> {
    let pairs = || {
        count
            .figures
            .iter()
            .zip(others)
            .enumerate()
            .filter_map(|(place, (own, other))| Some((place, (*own)?, (*other)?)))
    };
    let is_same_thing = 2 * pairs().filter(|(_, own, other)| own == other).count() >= pairs().count();
    match pairs().find(|(_, own, other)| is_same_thing && *own > 0.0 && is_fault(*own, *other)) {
        None => Ok(()),
        Some((place, own, other)) => Err(count.error_at(
            place,
            format!(
                "it counts {own}, but {source} {other}: mend the list, or if the count is right, set {}",
                count.setting(Field::Quantity)
            ),
        )),
    }
}
