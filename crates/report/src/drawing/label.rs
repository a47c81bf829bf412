//! The most that can be written inside an item.

use evenkeel_geometry::Bounds;

use super::block::BOLD;
use super::element::{Build, Element, at, box_at, grouped_text};
use super::room::Room;
use crate::text::{text_width, wrapped};

const LINE_HEIGHT: f64 = 1.15;
const MOST_NAME_LINES: usize = 4;

/// What an item or a stack may be labelled with.
pub(super) struct Wording<'a> {
    /// Its number or numbers in full, and then in shorter forms. Empty for none.
    pub numbers: &'a [String],
    /// A stack of unlike items has none.
    pub name: Option<&'a str>,
    pub weight: Option<&'a str>,
    /// The count of a stack and the stop, which matter more than the name. The first matters most.
    pub tags: &'a [String],
}

/// Text that lies inside its item.
pub(super) struct Label {
    pub lines: Vec<Element>,
    /// The size of type, which the lines leave to their group.
    pub size: f64,
    pub bounds: Bounds,
    /// Whether it has all the wording, and so needs no legend.
    pub complete: bool,
}

/// One way to set a label.
#[derive(Clone, Copy)]
struct Setting {
    size: f64,
    /// The room to leave around the text, both sides together.
    padding: f64,
    /// Whether the number starts the first line, and does not stand above it.
    run_in: bool,
    upright: bool,
}

const LARGE: Setting = Setting { size: 11.0, padding: 9.0, run_in: false, upright: false };
const SMALL: Setting = Setting { size: 9.0, padding: 5.0, ..LARGE };

impl Setting {
    /// The text, and the box that it takes. `lines` is not empty if the number is run in.
    fn fit(self, number: Option<&str>, lines: &[&str], room: &Room) -> Option<(Vec<Element>, Bounds)> {
        let (size, pitch) = (self.size, self.size * LINE_HEIGHT);
        let number_width = number.map_or(0.0, |number| text_width(number, size) * BOLD);
        let indent = if self.run_in { number_width + 0.4 * size } else { 0.0 };
        let first_width = indent + lines.first().map_or(0.0, |line| text_width(line, size));
        let width = lines.iter().map(|line| text_width(line, size)).fold(number_width.max(first_width), f64::max);
        let rows_above = usize::from(number.is_some() && !self.run_in);
        let rise = (rows_above + lines.len() - 1) as f64 * pitch;
        let level = at(width + self.padding, rise + 0.85 * size + self.padding);
        let extent = if self.upright { at(level.y, level.x) } else { level };
        let middle = room.place(extent)?;

        let set = |words: &str, x: f64, row: usize| {
            let line = grouped_text(words, middle + at(x, row as f64 * pitch - rise / 2.0), size);
            if self.upright { line.upright(middle) } else { line }
        };
        let number =
            number.map(|number| set(number, if self.run_in { (number_width - first_width) / 2.0 } else { 0.0 }, 0));
        let lines = lines
            .iter()
            .enumerate()
            .map(|(row, line)| set(line, if row == 0 { indent / 2.0 } else { 0.0 }, rows_above + row));
        Some((number.map(Build::bold).into_iter().chain(lines).collect(), box_at(middle, extent)))
    }
}

/// The fullest label that fits: with the weight, with the name alone, with the tags alone, or else just the number.
pub(super) fn fit_label(room: &Room, wording: &Wording) -> Option<Label> {
    let &Wording { numbers, name, weight, tags } = wording;
    let number = numbers.first().map(String::as_str);
    let tags: Vec<&str> = tags.iter().map(String::as_str).collect();
    let joined = tags.join(" · ");
    let tag_line = Vec::from_iter((!tags.is_empty()).then_some(joined.as_str()));
    let names: Vec<Vec<&str>> = (1..=MOST_NAME_LINES).filter_map(|count| wrapped(name?, count)).collect();
    // Without its full stop, a number before a name would read as a quantity.
    let ordinal = number.map(|number| format!("{number}."));
    let named = |setting: Setting, shown: Option<&str>| {
        let set = |setting: Setting, number: Option<&str>, name: &[&str]| {
            setting.fit(number, &[name, shown.as_slice(), &tag_line].concat(), room)
        };
        let run_in = || set(Setting { run_in: true, ..setting }, Some(ordinal.as_deref()?), &[name?]);
        let stacked = names.iter().find_map(|name| set(setting, number, name));
        let (lines, bounds) = stacked.or_else(|| (setting.size == SMALL.size).then(run_in)?)?;
        Some(Label { lines, size: setting.size, bounds, complete: shown == weight })
    };
    let small = |setting: Setting| named(setting, weight).or_else(|| weight.and_then(|_| named(setting, None)));
    let nameless = |lines: &[&str]| {
        let forms = numbers.iter().map(|number| Some(number.as_str()));
        let mut forms = forms.chain((numbers.is_empty() && !lines.is_empty()).then_some(None));
        forms.find_map(|number| {
            [(10.0, 3.0), (9.0, 2.0), (8.0, 1.0)].into_iter().find_map(|(size, padding)| {
                let (lines, bounds) = Setting { size, padding, ..SMALL }.fit(number, lines, room)?;
                Some(Label { lines, size, bounds, complete: false })
            })
        })
    };
    named(LARGE, weight)
        .or_else(|| small(SMALL))
        // Among stacks and stops, sideways text would slow the search for a number.
        .or_else(|| tags.is_empty().then(|| small(Setting { upright: true, ..SMALL }))?)
        .or_else(|| (0..=tags.len()).rev().find_map(|count| nameless(&tags[..count])))
}
