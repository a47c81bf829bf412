//! The text of a job: parsing it, and finding the line of a key for an error.

use std::borrow::Cow;
use std::path::Path;

use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeTable, DeValue, Deserializer};

use super::census::past_a_limit;
use super::key_error::KeyError;
use super::pieces::{Piece, cut};
use super::tables::JobTable;
use crate::error::{Place, ReadError, Result, shortened};
use crate::spelling::suggestion;
use crate::version::{FORMAT, newer_format};

/// One of the job file's tables.
#[derive(Clone, Copy, Debug)]
pub(super) enum Table {
    Top,
    /// Such as `[solver]`.
    Single(&'static str),
    /// Such as the third `[[item]]`, counted from 0.
    Listed(&'static str, usize),
}

/// In bytes. A larger job is counted before it is parsed, and parsed in pieces.
const LARGE: usize = 100_000;

pub(super) struct Source<'a> {
    pub path: &'a Path,
    pub text: &'a str,
    /// The runs of items that were parsed apart from the rest.
    pieces: Vec<Piece>,
}

/// TOML to parse: the whole job, a piece of it, or the job without its pieces.
struct Part<'a> {
    text: Cow<'a, str>,
    /// The offset in `text` from which on `skipped` more bytes stand before it in the job.
    gap: usize,
    skipped: usize,
}

impl Part<'_> {
    fn document(&self) -> Option<Spanned<DeValue<'_>>> {
        let table = DeTable::parse(&self.text).ok()?;
        Some(Spanned::new(table.span(), DeValue::Table(table.into_inner())))
    }

    fn in_job(&self, offset: Option<usize>) -> Option<usize> {
        offset.map(|offset| if offset < self.gap { offset } else { offset + self.skipped })
    }
}

impl<'a> Source<'a> {
    pub(super) fn new(path: &'a Path, text: &'a str) -> Self {
        Self { path, text, pieces: Vec::new() }
    }

    pub(super) fn tables(&mut self) -> Result<JobTable> {
        if self.text.len() > LARGE {
            if let Some((offset, cause)) = past_a_limit(self.text) {
                return Err(self.error_at(Some(offset), cause));
            }
            self.pieces = cut(self.text);
            if let Some(tables) = self.tables_in_pieces()? {
                return Ok(tables);
            }
            self.pieces.clear();
        }
        self.parse(&self.rest(), |_| true).map(Option::unwrap_or_default)
    }

    /// `None` if other tables stand among the items, so that the job must be parsed as one.
    fn tables_in_pieces(&self) -> Result<Option<JobTable>> {
        let count =
            |keys: &DeTable<'_>| keys.get("item").and_then(|items| items.get_ref().as_array()).map(|items| items.len());
        let rest = self.rest();
        // The rest may lack a table that stands among the items, so a fault in it is judged on the whole.
        let (false, Ok(Some(mut tables))) = (self.pieces.is_empty(), self.parse(&rest, |keys| count(keys) == Some(1)))
        else {
            return Ok(None);
        };
        let mut items = Vec::with_capacity(self.pieces.last().map_or(0, |last| last.items.end) + 1);
        for piece in &self.pieces {
            let is_plain = |keys: &DeTable<'_>| keys.len() == 1 && count(keys) == Some(piece.items.len());
            let Some(part) = self.parse(&self.piece(piece), is_plain)? else { return Ok(None) };
            items.extend(part.item);
        }
        items.append(&mut tables.item);
        Ok(Some(JobTable { item: items, ..tables }))
    }

    fn piece(&self, piece: &Piece) -> Part<'a> {
        Part { text: self.text[piece.bytes.clone()].into(), gap: 0, skipped: piece.bytes.start }
    }

    fn rest(&self) -> Part<'a> {
        let Some((first, last)) = self.pieces.first().zip(self.pieces.last()) else {
            return Part { text: self.text.into(), gap: 0, skipped: 0 };
        };
        let (gap, end) = (first.bytes.start, last.bytes.end);
        Part { text: [&self.text[..gap], &self.text[end..]].concat().into(), gap, skipped: end - gap }
    }

    /// `None` if the part's keys are not as `expected`.
    fn parse(&self, part: &Part<'_>, expected: impl Fn(&DeTable<'_>) -> bool) -> Result<Option<JobTable>> {
        let document = DeTable::parse(&part.text).map_err(|error| self.syntax_error(part, &error))?;
        if !expected(document.get_ref()) {
            return Ok(None);
        }
        // A newer format may have keys that this one does not, so it is judged first.
        let format = document.get_ref().get("format").and_then(|value| value.get_ref().as_integer());
        let format = format.and_then(|number| usize::from_str_radix(number.as_str(), number.radix()).ok());
        if let Some(format) = format.filter(|&format| format > FORMAT) {
            return Err(self.error(Table::Top, KeyError::new("format", newer_format(format))));
        }
        JobTable::deserialize(Deserializer::from(document)).map(Some).map_err(|error| self.type_error(part, &error))
    }

    /// The part that holds a table, and what the table is there.
    fn locate(&self, table: Table) -> (Part<'a>, Table) {
        let Table::Listed("item", index) = table else { return (self.rest(), table) };
        let (part, before) = match self.pieces.iter().find(|piece| piece.items.contains(&index)) {
            Some(piece) => (self.piece(piece), piece.items.start),
            None => (self.rest(), self.pieces.last().map_or(0, |last| last.items.end)),
        };
        (part, Table::Listed("item", index - before))
    }

    /// Points to the key, or to its table if the key is not written. Only an error pays for parsing again.
    pub(super) fn error(&self, table: Table, error: KeyError) -> ReadError {
        let (part, table) = self.locate(table);
        let offset = part.document().and_then(|document| {
            let table = match table {
                Table::Top => return Some(value_of(&document, error.key)?.span().start),
                Table::Single(name) => document.get_ref().get(name)?,
                Table::Listed(name, index) => document.get_ref().get(name)?.get_ref().get(index)?,
            };
            let shapes = if error.key == "outline" { &["file", "diameter", "length", "width"][..] } else { &[] };
            let value =
                std::iter::once(&error.key).chain(shapes).chain(&["preset"]).find_map(|&key| value_of(table, key));
            Some(value.unwrap_or(table).span().start)
        });
        self.error_at(part.in_job(offset), error.cause)
    }

    fn error_at(&self, offset: Option<usize>, cause: String) -> ReadError {
        let place = offset.map_or(Place::File, |offset| Place::of_offset(self.text, offset));
        place.error(cause).in_file(self.path).quoting(self.text)
    }

    fn syntax_error(&self, part: &Part<'_>, error: &toml::de::Error) -> ReadError {
        let offset = part.in_job(error.span().map(|span| span.start.min(part.text.trim_end().len())));
        let line = self.error_at(offset, String::new()).line().and_then(|line| self.text.lines().nth(line - 1));
        let hint = line.and_then(syntax_hint).map(|hint| format!("; {hint}")).unwrap_or_default();
        self.error_at(offset, format!("not valid TOML: {}{hint}", error.message()))
    }

    fn type_error(&self, part: &Part<'_>, error: &toml::de::Error) -> ReadError {
        let (offset, message) = (error.span().map(|span| span.start), error.message());
        let cause =
            if let Some(rest) = message.strip_prefix("unknown field `").or(message.strip_prefix("unknown variant `")) {
                let (typed, known) = rest.rsplit_once("`, expected ").unwrap_or((rest, ""));
                let known: Vec<&str> = known.split('`').skip(1).step_by(2).collect();
                format!("unknown key `{}`; {}", shortened(typed), suggestion(typed, &known))
            } else if let Some(key) = message.strip_prefix("missing field ") {
                format!("the key {key} is missing")
            } else {
                let document = part.document();
                let key = document.as_ref().zip(offset).and_then(|(document, offset)| key_at(document, offset));
                wrong_value(key.unwrap_or("the value"), message)
            };
        self.error_at(part.in_job(offset), cause)
    }
}

/// The value of `key`, or as much of a dotted key as is written. A key of an inner table is found there.
fn value_of<'a, 'b>(table: &'a Spanned<DeValue<'b>>, key: &str) -> Option<&'a Spanned<DeValue<'b>>> {
    if let Some((outer, inner)) = key.split_once('.') {
        return value_of(table, outer).map(|outer| value_of(outer, inner).unwrap_or(outer));
    }
    match table.get_ref() {
        DeValue::Table(keys) => keys.get(key).or_else(|| keys.values().find_map(|inner| value_of(inner, key))),
        DeValue::Array(tables) => match key.parse::<usize>() {
            Ok(index) => tables.get(index),
            Err(_) => tables.iter().filter(|inner| inner.get_ref().is_table()).find_map(|inner| value_of(inner, key)),
        },
        _ => None,
    }
}

/// The innermost key whose value holds the byte at `offset`.
fn key_at<'a>(value: &'a Spanned<DeValue<'_>>, offset: usize) -> Option<&'a str> {
    match value.get_ref() {
        DeValue::Array(values) => values.iter().find_map(|value| key_at(value, offset)),
        DeValue::Table(table) => table.iter().find_map(|(key, value)| {
            key_at(value, offset).or_else(|| value.span().contains(&offset).then(|| key.get_ref().as_ref()))
        }),
        _ => None,
    }
}

/// Puts serde's complaint in the job file's terms.
fn wrong_value(key: &str, message: &str) -> String {
    let mismatch = message.strip_prefix("invalid type: ").or_else(|| message.strip_prefix("invalid value: "));
    let Some((found, expected)) = mismatch.and_then(|rest| rest.rsplit_once(", expected ")) else {
        return format!("{key}: {message}");
    };
    let expected = match expected {
        "a sequence" if found == "map" && ["bin", "item", "separate", "import"].contains(&key) => {
            return format!("write [[{key}]], with two pairs of brackets, as a job may have several");
        }
        "f64" => "a number",
        "usize" | "u64" | "u32" if found.starts_with("integer `-") => "a whole number that is not negative",
        "usize" | "u64" | "u32" => "a whole number",
        "a string" => "text in quotes",
        "a sequence" => "a list in brackets",
        "a map" => "a table",
        other => other,
    };
    let found = match found {
        "map" => "a table".to_owned(),
        "sequence" => "a list".to_owned(),
        _ => shortened(&found.replacen("string", "the text", 1).replacen("floating point", "the number", 1)),
    };
    format!("{key}: expected {expected}, but found {}", found.replacen("integer `", "the number `", 1))
}

/// What people who type a job, or paste one from a word processor, most often get wrong.
fn syntax_hint(line: &str) -> Option<&'static str> {
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    let split_number = |window: &[u8]| matches!(window, [b'0'..=b'9', b',' | b' ' | b'\'', b'0'..=b'9']);
    if line.contains(['“', '”', '„', '‘', '’']) {
        Some("use straight quotes (\")")
    } else if line.chars().any(|letter| !letter.is_ascii() && (letter.is_whitespace() || is_invisible(letter))) {
        Some("the line has a no-break or invisible space: type it again")
    } else if value.contains('\\') {
        Some("write a path with / or put it in single quotes")
    } else if !value.starts_with(['[', '"', '\'']) && value.as_bytes().windows(3).any(split_number) {
        Some("write numbers with a decimal point and no thousands separator, as in 1850.5")
    } else if value.starts_with(|first: char| first.is_ascii_digit()) && value.ends_with(char::is_alphabetic) {
        Some("write a number without its unit, which `units` states for the whole job")
    } else {
        None
    }
}

fn is_invisible(letter: char) -> bool {
    matches!(letter, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}
