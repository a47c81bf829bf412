//! Numbers as a reader wants them.

use evenkeel_geometry::{Bounds, Point};
use evenkeel_model::{JobSpec, Units};

use crate::text::printable;

/// Words the figures of one bin, to a precision that suits its size.
pub(crate) struct Figures<'job> {
    units: &'job Units,
    decimals: usize,
    tape_decimals: usize,
}

impl<'job> Figures<'job> {
    /// Lengths get five significant digits at the size of `floor`: millimetres on a trailer.
    pub(crate) fn new(job: &'job JobSpec, floor: Bounds) -> Self {
        let (decimals, tape_decimals) =
            (decimals_for(floor.diagonal() * 1.5, 5), decimals_for(floor.diagonal() * 2.5, 4));
        Self { units: &job.units, decimals, tape_decimals }
    }

    /// As finely as a loader measures: centimetres on a trailer. With no unit and all its decimals, for a column.
    pub(crate) fn taped(&self, length: f64) -> String {
        fixed(length, self.tape_decimals)
    }

    /// As fine as [`Self::taped`], with its unit.
    pub(crate) fn rough_length(&self, length: f64) -> String {
        with_unit(trimmed(length, self.tape_decimals), self.units.length.as_deref())
    }

    pub(crate) fn length(&self, length: f64) -> String {
        with_unit(trimmed(length, self.decimals), self.units.length.as_deref())
    }

    pub(crate) fn point(&self, point: Point) -> String {
        let [x, y] = [point.x, point.y].map(|value| trimmed(value, self.decimals));
        with_unit(format!("({x}, {y})"), self.units.length.as_deref())
    }
}

/// Such as `1,850 kg` or `22.2 kg`.
pub(crate) fn weight(job: &JobSpec, value: f64) -> String {
    with_unit(amount(value), job.units.weight.as_deref())
}

/// Four significant digits or the whole number, with thousands set apart.
pub(crate) fn amount(value: f64) -> String {
    let mut text = trimmed(value, decimals_for(value, 4));
    let (sign, mut at) = (usize::from(text.starts_with('-')), text.find('.').unwrap_or(text.len()));
    while at > sign + 3 {
        at -= 3;
        text.insert(at, ',');
    }
    text
}

pub(crate) fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

/// Such as `1 item` or `3 items`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", amount(count as f64), if count == 1 { "" } else { "s" })
}

/// Such as `4` or `4–6`.
pub(crate) fn range(first: usize, last: usize) -> String {
    if first == last { first.to_string() } else { format!("{first}–{last}") }
}

/// The least of 1, 2 or 5 times a power of ten that is not below `least`.
pub(crate) fn round_step(least: f64) -> f64 {
    let power = libm::exp10(libm::log10(least).floor());
    [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter().find(|&step| step >= least).unwrap_or(10.0 * power)
}

/// How many decimals give `value` this many significant digits.
pub(crate) fn decimals_for(value: f64, digits: u8) -> usize {
    if value == 0.0 {
        0
    } else {
        (f64::from(digits) - 1.0 - libm::log10(value.abs()).floor()).clamp(0.0, 20.0) as usize
    }
}

/// Rounded to `decimals`, without trailing zeros.
pub(crate) fn trimmed(value: f64, decimals: usize) -> String {
    let mut text = fixed(value, decimals);
    if decimals > 0 {
        text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
    }
    text
}

fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    match text.strip_prefix('-') {
        Some(zero) if zero.bytes().all(|digit| matches!(digit, b'0' | b'.')) => zero.to_owned(),
        _ => text,
    }
}

fn with_unit(figure: String, unit: Option<&str>) -> String {
    match unit {
        Some(unit) => format!("{figure} {}", printable(unit)),
        None => figure,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_are_grouped_and_rounded() {
        let shown = [0.0, 22.24, 999.96, 1850.4, -123_456.0, 1e6, 0.000_123_44].map(amount);
        assert_eq!(shown, ["0", "22.24", "1,000", "1,850", "-123,456", "1,000,000", "0.0001234"]);
    }

    #[test]
    fn rounding_leaves_no_negative_zero() {
        assert_eq!([trimmed(-1e-9, 3), fixed(-1e-9, 2), trimmed(100.0, 0)], ["0", "0.00", "100"]);
    }
}
