//! Keys and values as TOML text.

use evenkeel_geometry::Point;

use super::words::{Choices, word_for};
use crate::error::is_unprintable;

/// The keys of one table, each with its value in TOML.
#[derive(Default)]
pub(super) struct Keys(pub Vec<String>);

impl Keys {
    pub(super) fn set(&mut self, key: &str, value: String) {
        self.0.push(format!("{key} = {value}"));
    }

    pub(super) fn set_some(&mut self, key: &str, value: Option<String>) {
        if let Some(value) = value {
            self.set(key, value);
        }
    }

    pub(super) fn set_unless(&mut self, is_default: bool, key: &str, value: String) {
        self.set_some(key, (!is_default).then_some(value));
    }

    pub(super) fn inline(self) -> Option<String> {
        (!self.0.is_empty()).then(|| format!("{{ {} }}", self.0.join(", ")))
    }

    pub(super) fn under(self, header: &str) -> String {
        if self.0.is_empty() { String::new() } else { format!("\n{header}\n{}\n", self.0.join("\n")) }
    }
}

/// A basic string on one line, with every control code escaped, so that it is safe to print.
pub(super) fn quoted(text: &str) -> String {
    let escaped = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        _ if is_unprintable(letter) => format!("\\u{:04X}", u32::from(letter)),
        _ => letter.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

/// The shortest digits that read back as exactly `value`.
pub(super) fn number(value: f64) -> String {
    let text = format!("{:?}", value + 0.0);
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

pub(super) fn word<T: PartialEq>(choices: Choices<T>, chosen: &T) -> String {
    quoted(word_for(choices, chosen))
}

pub(super) fn list<T>(values: &[T], show: impl Fn(&T) -> String) -> String {
    format!("[{}]", values.iter().map(show).collect::<Vec<_>>().join(", "))
}

pub(super) fn point(point: Point) -> String {
    format!("[{}, {}]", number(point.x), number(point.y))
}

pub(super) fn ring(points: &[Point]) -> String {
    list(points, |&corner| point(corner))
}
