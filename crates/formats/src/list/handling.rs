//! Reads how a row is handled: whether it turns and stacks, its stop, its priority and its order.

use evenkeel_model::{Item, Rotations, StackKind};

use super::answers::{answer, is_negated, level, ordinal, reversal};
use super::cells::CellReader;
use super::column::Column;
use super::columns::Columns;
use super::grid::Row;
use super::heading::Heading;
use super::meaning::Meaning;
use super::vocabulary::Term;
use crate::error::{Result, shortened};
use crate::field::Field;
use crate::limits::ROTATIONS;

/// Sets aside a column of stops or priorities that holds names or codes, which give no order.
pub(super) fn set_aside_unordered(columns: &mut Columns, notes: &mut Vec<String>) {
    for field in [Field::Stop, Field::Priority] {
        let is_unordered =
            |column: &&Column| !column.is_assigned && column.most(|cell| place(field, &cell.text()).is_none());
        if let Some(column) = columns.get(field).filter(is_unordered) {
            notes.push(format!(
                "{:?} gives no order, so no item has a {}: number them 1, 2, 3",
                column.title,
                field.key()
            ));
            columns.spare.extend(columns.used.remove(&field));
        }
    }
}

fn place(field: Field, text: &str) -> Option<u32> {
    if field == Field::Priority { level(text).or_else(|| ordinal(text)) } else { ordinal(text) }
}

/// `quarters` are the rotations of an item that may turn.
pub(super) fn rotations(reader: &CellReader<'_>, row: &Row, quarters: &[f64]) -> Result<Option<Rotations>> {
    let (Some(text), Some(column)) = (reader.saved_text(row, Field::Rotations)?, reader.columns.get(Field::Rotations))
    else {
        return Ok(None);
    };
    let refuse = |cause: String| reader.error(row, Field::Rotations, cause);
    let angles = match (text.to_lowercase().as_str(), answer(&text)) {
        ("any" | "all" | "free", _) => return Ok(Some(Rotations::Any)),
        ("fixed", _) => vec![0.0],
        (_, Some(is_so)) if is_so != is_negated(&column.heading) => quarters.to_vec(),
        (_, Some(_)) => vec![0.0],
        (text, None) => reader.marks.angles(text).ok_or_else(|| {
            refuse(format!("cannot read {:?}: write angles such as 0 90 180, or any, yes or no", shortened(text)))
        })?,
    };
    ROTATIONS.check(angles.len()).map_err(refuse)?;
    Ok(Some(Rotations::Listed(angles)))
}

pub(super) fn read_stacking(reader: &mut CellReader<'_>, row: &Row, item: &mut Item) -> Result<()> {
    let mut stacks = None;
    for field in [Field::MaxTiers, Field::Stack] {
        let Some(column) = reader.columns.get(field) else { continue };
        let is_inverse = is_negated(&column.heading);
        let Some(text) = reader.saved_text(row, field)? else {
            // Under "Do not stack", a list may mark only the rows that are meant.
            if is_inverse && column.filled().all(|cell| answer(&cell.text()) == Some(true)) && !column.is_empty() {
                reader.remarks.add(row, "it is not marked as the others are, so it may be stacked");
                stacks = Some(true);
            }
            continue;
        };
        let has_kinds = field == Field::Stack && column.heading.has_any(&[Term::Type, Term::Group, Term::Name]);
        let said = Heading::new(&text);
        stacks = match (
            text.parse::<usize>().ok().or_else(|| text.trim_matches(['x', '×', ' ']).parse().ok()),
            answer(&text),
        ) {
            _ if said.has(Term::Stack) && said.has_only(&[Term::Stack, Term::Not, Term::Number]) => {
                Some(!is_negated(&said))
            }
            (Some(tiers), _) if !has_kinds && (tiers > 1 || field == Field::MaxTiers) => {
                item.max_tiers = Some(tiers).filter(|&tiers| tiers > 1);
                Some(tiers > 1 && stacks != Some(false))
            }
            (number, Some(is_so)) if !(has_kinds && number == Some(1)) => {
                Some(is_so != is_inverse && stacks != Some(false))
            }
            _ if has_kinds || field == Field::Stack && (column.is_assigned || column.heading.words == ["stack"]) => {
                item.stack = Some(StackKind::Named(text));
                stacks.or(Some(true))
            }
            _ => {
                reader.remarks.add(row, "whether it stacks cannot be read, so it does not");
                Some(false)
            }
        };
    }
    let forbids = |column: &Column| {
        let said =
            row.cell(column.index).filter(|_| column.heading.has(Term::Remark)).map(|cell| Heading::new(&cell.text()));
        let is_ticked = || row.cell(column.index).is_some_and(|cell| answer(&cell.text()) == Some(true));
        said.is_some_and(|said| said.has(Term::Stack) && is_negated(&said))
            || column.meaning == Meaning::Is(Field::Stack) && is_negated(&column.heading) && is_ticked()
    };
    if stacks == Some(true) && reader.columns.spare.iter().any(forbids) {
        reader.remarks.add(row, "another of its cells forbids stacking, so it does not stack");
        (stacks, item.max_tiers) = (Some(false), None);
    }
    item.max_load = reader.measure(row, Field::MaxLoad)?;
    item.nesting = reader.measure(row, Field::Nesting)?.unwrap_or(0.0);
    item.stack = (stacks == Some(true)).then(|| item.stack.take().unwrap_or(StackKind::Plain));
    Ok(())
}

pub(super) fn read_route(reader: &mut CellReader<'_>, row: &Row, item: &mut Item) -> Result<()> {
    let mut order = |field: Field| {
        let Some(text) = reader.saved_text(row, field)? else { return Ok(None) };
        let cause = || {
            format!(
                "{:?} gives no order: write 1, 2, 3, or set columns = {{ {} = \"\" }}",
                shortened(&text),
                field.key()
            )
        };
        let place = place(field, &text).ok_or_else(|| reader.error(row, field, cause()))?;
        if place == 0 && field == Field::Stop {
            reader.remarks.add(row, "its stop is 0, so it stays to the end");
        }
        Ok(Some(place))
    };
    (item.stop, item.priority) = (order(Field::Stop)?.filter(|&stop| stop > 0), order(Field::Priority)?);
    item.group = reader.saved_text(row, Field::Group)?;
    item.reference = reader.text(row, Field::Reference);
    item.together = reader.saved_text(row, Field::Together)?.and_then(|text| match answer(&text) {
        Some(true) if text != "1" => Some(item.reference.clone().unwrap_or_else(|| format!("row {}", row.number))),
        Some(false) => None,
        _ => Some(text),
    });
    Ok(())
}

/// Makes the lowest priority number the first carried, where the heading says that the list counts the other way.
pub(super) fn order_priorities<'a>(
    columns: &Columns,
    items: impl Iterator<Item = &'a mut Item>,
    notes: &mut Vec<String>,
) {
    let Some(column) = columns.get(Field::Priority) else { return };
    let mut priorities: Vec<&mut Option<u32>> = items.map(|item| &mut item.priority).collect();
    let greatest = priorities.iter().filter_map(|priority| **priority).max().unwrap_or(0);
    let Some(top) = reversal(&column.heading).filter(|_| column.has_figures()) else {
        // In most lists 0 means that none was given.
        let starts_at_zero = column.heading.has_word(&["0"]) && column.heading.has(Term::High);
        priorities.iter_mut().for_each(|priority| {
            **priority = priority.map(|place| place + u32::from(starts_at_zero)).filter(|&place| place > 0)
        });
        return;
    };
    // A scale with a stated top is mirrored within itself. An open one is mirrored about its greatest number.
    let sum = top.map_or(2 * greatest.max(1), |top| top.max(greatest) + 1);
    priorities.iter_mut().for_each(|priority| **priority = priority.map(|place| sum - place));
    notes.push(format!(
        "{:?} counts upwards, and a job carries the lowest number first, so each priority p is {sum} - p",
        column.title
    ));
}
