//! Which columns are the length, the width and the height.

use crate::error::Result;
use crate::field::Field;
use crate::import::Options;
use crate::list::column::{Column, all_pairs};
use crate::list::columns::Columns;
use crate::list::grid::Cell;
use crate::list::meaning::{Meaning, PACKAGES, hides_height, order_of_sides};
use crate::list::numbers::sides;
use crate::list::vocabulary::{Term, sides_by_initials};
use crate::units::Dimension;

const SIDES: [Field; 3] = [Field::Length, Field::Width, Field::Height];

/// A package's sizes go before plain ones, and those before the sizes of what is inside.
fn rank(column: &Column) -> usize {
    let heading = &column.heading;
    match () {
        () if heading.has_any(&[Term::Inner, Term::Net, Term::Max]) => 4,
        () if heading.has_any(&PACKAGES) || heading.has_any(&[Term::Outer, Term::Gross]) => 0,
        () if heading.has_strange_words() => 3,
        () if heading.has_any(&[Term::Name, Term::Total]) => 2,
        () => 1,
    }
}

pub(super) fn choose(columns: &mut Columns, options: &Options) -> Result<()> {
    spread_dimensions(&mut columns.spare);
    read_letters(&mut columns.spare);
    read_turkish_width(&mut columns.spare);
    read_depth(columns);
    for field in SIDES.into_iter().chain([Field::Diameter, Field::Dimensions]) {
        let mut found = columns.candidates(&[Meaning::Is(field)]);
        // Of a size in two units, the metric one is less often the rounded copy.
        let is_imperial = |column: &Column| {
            column.heading.unit(Dimension::Length).is_some_and(|unit| ["in", "ft"].contains(&unit.symbol))
        };
        found.sort_by_key(|column| (rank(column), is_imperial(column)));
        // A pallet's own height is often listed beside that of the loaded pallet.
        if field == Field::Height && found.iter().any(|column| column.heading.has(Term::Total)) {
            found.retain(|column| column.heading.has(Term::Total));
        }
        let Some(first) = found.first().filter(|_| !options.columns.contains_key(&field)) else { continue };
        let is_of_empty_pallet = |other: &Column| {
            let [own, others] = [first, other].map(|column| column.in_base_unit(Dimension::Length));
            let has_same_unit =
                first.heading.unit(Dimension::Length).is_some() == other.heading.unit(Dimension::Length).is_some();
            field == Field::Height
                && first.heading.has(Term::Pallet)
                && !other.heading.has(Term::Max)
                && has_same_unit
                && all_pairs(&own, &others, |own, other| own < other)
        };
        let is_rival = |other: &&Column| {
            (rank(other) == rank(first) || is_of_empty_pallet(other)) && !first.repeats(other, Dimension::Length)
        };
        if let Some(other) = found[1..].iter().find(is_rival) {
            return Err(first.rivals(other, field));
        }
        columns.take(field, first);
    }
    keep_one_set(columns);
    match columns.get(Field::Dimensions).filter(|column| !column.is_assigned && hides_height(&column.heading)) {
        None => Ok(()),
        Some(column) => Err(column.error(format!(
            "{:?} does not show which figure is the height: head it as in \"L x H x W\", or if it is the last, set {}",
            column.title,
            column.setting(Field::Dimensions)
        ))),
    }
}

/// "Dimensions" may stand over three columns with no headings of their own, or over a volume, or a size of clothing.
fn spread_dimensions(spare: &mut [Column]) {
    for start in
        (0..spare.len()).filter(|&index| spare[index].meaning == Meaning::Is(Field::Dimensions)).collect::<Vec<_>>()
    {
        let first = spare[start].clone();
        if first.filled().any(|cell| sides(&cell.text()).len() > 1 || *cell == Cell::Unsaved) || first.is_empty() {
            continue;
        }
        let is_times = |column: &Column| column.most(|cell| ["x", "X", "×", "*"].contains(&&*cell.text()));
        let is_untitled =
            |column: &&mut Column| column.heading.tokens.is_empty() || column.title == first.title || is_times(column);
        let mut others: Vec<&mut Column> = spare[start + 1..]
            .iter_mut()
            .take_while(is_untitled)
            .filter(|column| column.has_figures())
            .take(2)
            .collect();
        if !first.has_figures() {
            continue;
        }
        let mut fields = [Field::Length; 3];
        order_of_sides(&first.heading).into_iter().zip(SIDES).for_each(|(place, field)| fields[place] = field);
        for (column, field) in others.iter_mut().zip(&fields[1..]) {
            (column.meaning, column.heading) = (Meaning::Is(*field), first.heading.clone());
        }
        let is_spread = !others.is_empty();
        spare[start].meaning = match () {
            () if is_spread => Meaning::Is(fields[0]),
            () if first.heading.has_word(&["meas", "measurement", "measurements"])
                && first.heading.unit(Dimension::Length).is_none() =>
            {
                Meaning::Is(Field::Volume)
            }
            () => Meaning::Unknown,
        };
    }
}

/// The abbreviation that is all of a heading but its unit, or its one letter.
fn initial(column: &Column) -> Option<String> {
    match (column.meaning, &column.heading.words[..]) {
        (Meaning::Letter(letter), _) => Some(letter.into()),
        (Meaning::Unknown, [word, unit]) if Dimension::Length.find(unit).is_some() => Some(word.clone()),
        _ => None,
    }
}

fn read_letters(spare: &mut [Column]) {
    let letter = |column: &Column| if let Meaning::Letter(letter) = column.meaning { Some(letter) } else { None };
    for start in 0..spare.len() {
        let letters: Vec<String> = spare[start..].iter().map_while(initial).take(3).collect();
        let letters: Vec<&str> = letters.iter().map(String::as_str).collect();
        let is_pair = ["ll", "cl", "la", "ds", "lp"].contains(&letters.concat().as_str());
        let pair = (is_pair && letters.len() == 2).then(|| vec![Term::Length, Term::Width]);
        for (column, side) in spare[start..].iter_mut().zip(sides_by_initials(&letters).or(pair).unwrap_or_default()) {
            column.meaning = match side {
                Term::Length => Meaning::Is(Field::Length),
                Term::Width => Meaning::Is(Field::Width),
                Term::Height => Meaning::Is(Field::Height),
                _ => Meaning::Depth,
            };
        }
    }
    let has_letter = |wanted: &str| spare.iter().filter_map(letter).any(|letter| wanted.contains(letter));
    let has = |field: Field, letters: &str| {
        has_letter(letters) || spare.iter().any(|column| column.meaning == Meaning::Is(field))
    };
    let (has_length, has_width, has_height) =
        (has(Field::Length, "lд"), has(Field::Width, "wbш"), has(Field::Height, "hв"));
    for column in spare
        .iter_mut()
        .filter(|column| !column.has_text() || letter(column).is_some_and(|letter| "lwb".contains(letter)))
    {
        column.meaning = match letter(column) {
            Some('l' | 'д') => Meaning::Is(Field::Length),
            Some('w' | 'b' | 'ш') => Meaning::Is(Field::Width),
            Some('h' | 'в') => Meaning::Is(Field::Height),
            Some('d' | 't' | 'p' | 'г') if has_width && !has_length => Meaning::Depth,
            Some('d') if has_length && has_width && !has_height => Meaning::Depth,
            Some('d') if !has_width => Meaning::Is(Field::Diameter),
            _ => column.meaning,
        };
    }
}

/// "En" is the width in Turkish, and in other languages a word of no weight.
fn read_turkish_width(spare: &mut [Column]) {
    if spare.iter().any(|column| column.heading.has_word(&["boy", "uzunluk"])) {
        let is_width = |column: &&mut Column| column.meaning == Meaning::Unknown && column.heading.has_word(&["en"]);
        spare.iter_mut().filter(is_width).for_each(|column| column.meaning = Meaning::Is(Field::Width));
    }
}

/// Furniture and appliances have a width and a depth; a depth beside a length and a width is the height.
fn read_depth(columns: &mut Columns) {
    let has =
        |field: Field| columns.has(field) || columns.spare.iter().any(|column| column.meaning == Meaning::Is(field));
    let [has_length, has_width, has_height] = SIDES.map(has);
    let is_width_first = !has_length
        && !columns.has(Field::Width)
        && columns.spare.iter().any(|column| column.meaning == Meaning::Depth);
    for column in &mut columns.spare {
        column.meaning = match column.meaning {
            Meaning::Is(Field::Width) if is_width_first => Meaning::Is(Field::Length),
            Meaning::Depth if is_width_first || !has_width => Meaning::Is(Field::Width),
            Meaning::Depth if !has_length => Meaning::Is(Field::Length),
            Meaning::Depth | Meaning::Thickness if !has_height => Meaning::Is(Field::Height),
            other => other,
        };
    }
}

/// A list may give the product's sides one by one and the carton's in one cell, or the other way round.
fn keep_one_set(columns: &mut Columns) {
    let ranked = |field: Field| columns.get(field).map(|column| if column.is_assigned { 0 } else { 1 + rank(column) });
    let (Some(sides), Some(joined)) = (ranked(Field::Length).zip(ranked(Field::Width)), ranked(Field::Dimensions))
    else {
        return;
    };
    let dropped = match sides.0.min(sides.1).cmp(&joined) {
        std::cmp::Ordering::Less => &[Field::Dimensions][..],
        std::cmp::Ordering::Equal => &[],
        std::cmp::Ordering::Greater => &SIDES,
    };
    for field in dropped {
        if columns.get(*field).is_some_and(|column| !column.is_assigned) {
            columns.spare.extend(columns.used.remove(field));
        }
    }
}
