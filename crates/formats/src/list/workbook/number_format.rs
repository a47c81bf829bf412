//! What a number format adds to a number: a unit beside it, or zeros before it.

use crate::list::grid::Cell;
use crate::units::rounded;

#[derive(Clone, Debug, Default)]
pub(super) struct NumberFormat {
    /// The words that it shows, such as `t`.
    label: String,
    /// Each comma after the last digit shows the number in thousands, so the label is of that.
    thousands: i32,
    /// How many digits a format of zeros alone pads to.
    padding: usize,
}

impl NumberFormat {
    /// Reads a format code of ECMA-376, as far as its first section, which is for positive numbers.
    pub(super) fn new(code: &str) -> Self {
        let mut format = Self::default();
        if code.len() > 1 && code.len() < 30 && code.bytes().all(|byte| byte == b'0') {
            format.padding = code.len();
        }
        let mut letters = code.chars().take(255);
        while let Some(letter) = letters.next() {
            match letter {
                ';' => break,
                '"' => format.label.extend(letters.by_ref().take_while(|&letter| letter != '"')),
                '\\' => format.label.extend(letters.next()),
                '_' | '*' => drop(letters.next()),
                '[' => {
                    // A unit may be written as a currency: [$kg-407].
                    let inside: String = letters.by_ref().take_while(|&letter| letter != ']').collect();
                    format.label.extend(inside.strip_prefix('$').and_then(|rest| rest.split('-').next()));
                }
                '0' | '#' | '?' => format.thousands = 0,
                ',' => format.thousands += 1,
                _ => {}
            }
        }
        format.label = format.label.trim_matches([' ', '\u{a0}', '(', ')', '-']).to_owned();
        format
    }

    pub(super) fn cell(&self, number: f64) -> Cell {
        match rounded(number) {
            number if !self.label.is_empty() => {
                Cell::Labelled(rounded(number / 1e3_f64.powi(self.thousands)), self.label.as_str().into())
            }
            number if self.padding > 0 && number >= 0.0 && number.fract() == 0.0 => {
                Cell::Text(format!("{number:0width$}", width = self.padding))
            }
            number => Cell::Number(number),
        }
    }
}
