//! Numbers as people and spreadsheets write them.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::grid::Cell;
use crate::error::shortened;
use crate::units::{Dimension, Unit};

/// What stands between a length and a width.
const TIMES: [char; 8] = ['x', 'X', '×', '*', 'х', 'Х', '＊', '✕'];

/// Which mark is the decimal one in a number such as `1,850`, where the digits do not tell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Marks {
    decimal: Option<char>,
    is_stated: bool,
    /// With commas between the cells and no sign of decimal commas, `1.850` has a decimal point.
    trusts_points: bool,
    /// Whether some number plainly has three decimals.
    has_thousandths: bool,
    /// Whether three decimals are more than the list's other numbers can vouch for.
    doubts_thousandths: bool,
}

/// Each figure of a cell, which may be `1200 x 800`, as it reads with a decimal point and with a decimal comma.
pub(super) fn readings(cell: &Cell) -> impl Iterator<Item = (&str, Option<f64>, Option<f64>)> {
    let text = if let Cell::Text(text) = cell { text.as_str() } else { "" };
    let figures = text.split(TIMES).map(|part| split_number(part).0);
    figures.map(|digits| (digits, with_decimal(digits, '.'), with_decimal(digits, ',')))
}

impl Marks {
    /// Goes by what the job states, or else by those of `cells` that can be read only one way.
    pub(super) fn new<'a>(stated: Option<char>, delimiter: Option<u8>, cells: impl Iterator<Item = &'a Cell>) -> Self {
        let (mut has_points, mut has_commas, mut has_thousandths) = (false, false, false);
        for (digits, point, comma) in
            cells.flat_map(readings).filter(|(_, point, comma)| point.is_some() != comma.is_some())
        {
            has_points |= point.is_some();
            has_commas |= comma.is_some();
            let decimals = digits.split_once(if point.is_some() { '.' } else { ',' });
            has_thousandths |= decimals.is_some_and(|(_, decimals)| decimals.len() == 3);
        }
        let shown = (has_points != has_commas).then_some(if has_points { '.' } else { ',' });
        let (is_stated, trusts_points) = (stated.is_some(), delimiter == Some(b',') && !has_commas);
        Self { decimal: stated.or(shown), is_stated, trusts_points, has_thousandths, doubts_thousandths: false }
    }

    /// For figures in `unit`. Hardly anyone measures cargo to a thousandth of a millimetre or of a gram.
    pub(super) fn for_unit(self, unit: Option<Unit>) -> Self {
        let is_small = unit.is_some_and(|unit| ["mm", "g"].contains(&unit.symbol));
        Self { doubts_thousandths: is_small && !self.is_stated && !self.has_thousandths, ..self }
    }

    /// What to tell the user if the reading of `cell` rests on the list's other numbers.
    pub(super) fn remark(self, cell: &Cell) -> Option<&'static str> {
        let mut ambiguous =
            readings(cell).filter(|(_, point, comma)| point.is_some() && comma.is_some() && point != comma);
        let rests_on_others = !self.is_stated && ambiguous.any(|(digits, ..)| !self.trusts(digits));
        rests_on_others.then_some(match self.decimal {
            Some('.') => "an ambiguous number was read with a decimal point, as the others are; `decimal` settles it",
            _ => "an ambiguous number was read with a decimal comma, as the others are; `decimal` settles it",
        })
    }

    /// Whether `cell` has a figure that nothing settles.
    pub(super) fn doubts(self, cell: &Cell) -> bool {
        self.decimal.is_none() && self.remark(cell).is_some()
    }

    fn trusts(self, digits: &str) -> bool {
        self.trusts_points && !digits.contains(',')
    }

    /// The number at the start of `text`, and what follows it.
    pub(super) fn number(self, text: &str) -> Result<(f64, &str), String> {
        let (digits, rest) = split_number(text);
        let decimal = self.decimal.filter(|&mark| !(self.doubts_thousandths && digits.contains(mark)));
        let number = match (with_decimal(digits, '.'), with_decimal(digits, ','), decimal) {
            (None, None, _) => return Err(format!("{:?} is not a number", shortened(text))),
            (Some(number), None, _) | (None, Some(number), _) => number,
            (Some(number), _, Some('.')) | (_, Some(number), Some(_)) => number,
            (Some(point), Some(comma), None) if point == comma || self.trusts(digits) => point,
            (Some(point), Some(comma), None) => {
                return Err(format!(
                    "{digits:?} is ambiguous: add decimal = \".\" to the [[import]] if it is {point}, \
                     or decimal = \",\" if it is {comma}"
                ));
            }
        };
        Ok((number, rest))
    }

    /// The one number in a cell, by its likelier reading, for judging what a column is.
    pub(super) fn roughly(self, cell: &Cell) -> Option<f64> {
        let text = match cell {
            Cell::Number(number) | Cell::Labelled(number, _) => return Some(*number),
            Cell::Unsaved => return None,
            Cell::Text(text) => text,
        };
        let (number, rest) = Self { decimal: self.decimal.or(Some('.')), ..self }.number(text).ok()?;
        (rest.len() < 12 && !rest.contains(|letter: char| letter.is_ascii_digit()) || rest == "m3").then_some(number)
    }

    /// A figure, and the unit that it has in the cell. Lengths may also be written as `6' 2 1/2"`.
    pub(super) fn measure(self, text: &str, dimension: Dimension) -> Result<(f64, Option<Unit>), String> {
        let text = &*with_plain_fractions(text);
        if let (Some(unit), figure) = leading_unit(text, dimension)
            && let Ok((number, "")) = self.number(figure)
        {
            return Ok((number, Some(unit)));
        }
        let (number, rest) = self.fractional(text)?;
        if rest.is_empty() {
            return Ok((number, None));
        }
        let (name, inches) = rest.split_at(rest.find(|letter: char| letter.is_ascii_digit()).unwrap_or(rest.len()));
        let unit = dimension.unit(name.trim_end_matches([' ', '-']));
        if inches.is_empty() {
            return Ok((number, Some(unit?)));
        }
        let inch = Dimension::Length.find("in");
        match (unit, self.fractional(inches)) {
            (Ok(Unit { symbol: "ft", .. }), Ok((inches, rest))) if rest.is_empty() || dimension.find(rest) == inch => {
                Ok((12.0 * number + inches, inch))
            }
            // The French 1m20.
            (Ok(Unit::METRE), Ok((centimetres, ""))) if inches.len() == 2 && number.fract() == 0.0 => {
                Ok((100.0 * number + centimetres, dimension.find("cm")))
            }
            _ => Err(format!("{:?} is not a number with a unit of {}", shortened(text), dimension.word())),
        }
    }

    /// As [`Self::number`], and also `47 1/2`.
    fn fractional(self, text: &str) -> Result<(f64, &str), String> {
        let fraction = || {
            let (before, after) = text.split_once('/')?;
            let (whole, above) = before.trim().rsplit_once([' ', '-'])?;
            let (below, rest) = split_number(after);
            let [whole, above, below] = [whole, above, below].map(|digits| digits.parse::<u32>().ok().map(f64::from));
            (above? < below?).then_some((whole? + above? / below?, rest))
        };
        fraction().map_or_else(|| self.number(text), Ok)
    }

    /// Angles, with anything but a digit between them. A comma is decimal only where the list has decimal commas.
    pub(super) fn angles(self, text: &str) -> Option<Vec<f64>> {
        let text = text.replace("deg", " ").replace('−', "-");
        let mut angles = Vec::new();
        for word in text.split([' ', ';', '/', '|', '°', '[', ']']).map(|word| word.trim_matches(',')) {
            let parts = word.split(',').filter(|part| !part.is_empty());
            let parts: Vec<f64> = parts.map(|part| part.parse().ok()).collect::<Option<_>>()?;
            match parts[..] {
                [_, second] if self.decimal == Some(',') && second % 15.0 != 0.0 => {
                    angles.push(with_decimal(word, ',')?)
                }
                _ => angles.extend(parts),
            }
        }
        Some(angles)
    }
}

/// The unit that Italian puts before a figure, as in `kg. 750`, and the rest.
pub(super) fn leading_unit(text: &str, dimension: Dimension) -> (Option<Unit>, &str) {
    let text = text.trim();
    let (name, rest) = text.split_at(text.find(|letter: char| letter.is_ascii_digit()).unwrap_or(0));
    dimension
        .find(name)
        .filter(|_| name.starts_with(char::is_alphabetic))
        .map_or((None, text), |unit| (Some(unit), rest))
}

/// The count that air freight writes with the sides, as in `3 @ 120x80x100`, `3 x 120x80x100`, `3/120x80x100` and
/// `120x80x100/3`, and those sides.
pub(super) fn counted_sides(text: &str) -> (Option<usize>, &str) {
    let is_box = |sides: &str| sides.matches(TIMES).count() == 2 && !sides.contains('/');
    let before = ["@", "/", " x ", "x ", " × "].into_iter().filter_map(|mark| text.split_once(mark));
    // In `120 x 80 x 100 x 3` nothing shows which figure is the count.
    let is_set_off =
        |(_, sides): &(&str, &str)| text.contains(['@', '/']) || sides.split(' ').next().is_some_and(is_box);
    let after = text.rsplit_once('/').map(|(sides, count)| (count, sides));
    // 47x31x39 1/2 ends in a fraction.
    let after = after.filter(|(_, sides)| {
        !sides
            .rsplit(TIMES)
            .next()
            .is_some_and(|last| last.trim().contains([' ', '-']) && last.ends_with(char::is_numeric))
    });
    let mut found = before.filter(is_set_off).chain(after).filter(|(_, sides)| is_box(sides));
    found.find_map(|(count, sides)| Some((Some(count.trim().parse().ok()?), sides.trim()))).unwrap_or((None, text))
}

/// The parts of `120 x 80 x 100`, `120*80`, `120/80/100`, `120 by 80` or `L120 W80`.
pub(super) fn sides(text: &str) -> Vec<&str> {
    let has_two = |mark: char| text.matches(mark).count() == 2 && !text.contains(TIMES);
    match () {
        () if has_two('/') || text.contains(" / ") => text.split('/').collect(),
        () if has_two('-') && !text.contains('/') => text.split('-').collect(),
        () if text.contains(" by ") => text.split(" by ").collect(),
        () if text.starts_with(['L', 'W', 'B', 'H']) && !text.contains(TIMES) => {
            let starts = text.match_indices(['L', 'W', 'B', 'H', 'D']).map(|(start, _)| start);
            let bounds: Vec<usize> = starts.chain([text.len()]).collect();
            let parts: Vec<&str> = bounds.windows(2).map(|part| &text[part[0]..part[1]]).collect();
            let have_digits = parts.iter().all(|part| part.contains(|letter: char| letter.is_ascii_digit()));
            if have_digits { parts } else { vec![text] }
        }
        () => text.split(TIMES).collect(),
    }
}

/// The first and the last number of `21-35`, `C21 ~ C35`, `21, 22, 23` or `60`.
pub(super) fn range(text: &str) -> Option<(u64, u64)> {
    const TO: [&str; 10] = [" to ", " thru ", " bis ", " à ", " a ", " al ", " t/m ", " do ", " до ", ".."];
    let text = TO.iter().fold(text.to_lowercase(), |text, word| text.replace(word, "-"));
    let text = text.replace(['–', '—', '~', '～', '至'], "-");
    // In "A-1" and "1/20" the marks part no range: the second is one package of twenty.
    let number =
        |part: &str| part.split('/').next()?.trim_matches(|letter: char| !letter.is_ascii_digit()).parse::<u64>().ok();
    let run = |text: &str| {
        let parts = text.split('-').filter(|part| part.contains(|letter: char| letter.is_ascii_digit()));
        match parts.map(number).take(3).collect::<Option<Vec<_>>>()?[..] {
            [only] => Some((only, only)),
            [first, last] if first <= last => Some((first, last)),
            _ => None,
        }
    };
    let mut runs = text.split([',', '&', '+']).map(run);
    let start = runs.next()??;
    runs.try_fold(start, |(first, last), next| {
        next.filter(|next| last.checked_add(1) == Some(next.0)).map(|(_, last)| (first, last))
    })
}

/// `47½` as `47 1/2`.
fn with_plain_fractions(text: &str) -> Cow<'_, str> {
    let is_fraction = |letter: char| matches!(letter, '¼'..='¾' | '⅐'..='⅞');
    let Some((start, fraction)) = text.match_indices(is_fraction).next() else { return text.into() };
    let plain = fraction.nfkd().collect::<String>().replace('⁄', "/");
    format!("{} {plain}{}", text[..start].trim_end(), &text[start + fraction.len()..]).into()
}

fn is_group_mark(letter: char) -> bool {
    matches!(letter, ' ' | '\'' | '’' | '_')
}

/// The longest start of `text` that may be a number, and the rest.
fn split_number(text: &str) -> (&str, &str) {
    // A spreadsheet marks a number that is stored as text with an apostrophe.
    let text = text.trim().trim_start_matches('\'');
    let digits_from = |offset: usize| text[offset..].bytes().take_while(u8::is_ascii_digit).count();
    let belongs = |&(offset, letter): &(usize, char)| {
        let after = offset + letter.len_utf8();
        match letter {
            '0'..='9' | '.' | ',' => true,
            '+' | '-' | '−' => offset == 0 || text[..offset].ends_with(['e', 'E']),
            'e' | 'E' => offset > 0 && digits_from(after + usize::from(text[after..].starts_with(['+', '-']))) > 0,
            _ => is_group_mark(letter) && digits_from(after) == 3,
        }
    };
    let end = text.char_indices().find(|letter| !belongs(letter)).map_or(text.len(), |(offset, _)| offset);
    (&text[..end], text[end..].trim())
}

/// The number, if `digits` are well formed with this decimal mark.
fn with_decimal(digits: &str, decimal: char) -> Option<f64> {
    let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
    let sign = if mantissa.starts_with(['-', '−']) { "-" } else { "" };
    let mantissa = mantissa.trim_start_matches(['+', '-', '−']);
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let groups: Vec<&str> = whole.split(|letter: char| !letter.is_ascii_digit()).collect();
    if let [first, middle @ .., last] = &groups[..] {
        let mut marks = whole.matches(|letter: char| !letter.is_ascii_digit());
        let has_one_mark = marks.next().is_some_and(|first| marks.all(|mark| mark == first));
        // India groups by hundreds above the first thousand.
        let has_thousands = last.len() == 3 && middle.iter().all(|group| matches!(group.len(), 2 | 3));
        let starts_well = (1..=3).contains(&first.len()) && !first.starts_with('0');
        if !(has_one_mark && has_thousands && starts_well) || digits.contains(['e', 'E']) {
            return None;
        }
    }
    format!("{sign}{}.{fraction}e{exponent}", groups.concat()).parse().ok().filter(|number: &f64| number.is_finite())
}
