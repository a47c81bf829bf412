//! Counts what a large job holds before it is parsed, which takes many times its size in memory.

use crate::limits::{COPIES, JOB_VERTICES, OUTLINE_VERTICES, ROTATIONS};

/// What has been seen so far. It never counts more than the job has.
#[derive(Default)]
struct Census<'a> {
    is_in_item: bool,
    /// The key whose value is being read, and how many points or angles that has so far.
    key: &'a str,
    elements: usize,
    /// How many brackets are open, and whether a number has come since the last one.
    depth: usize,
    has_number: bool,
    vertices: usize,
    copies: usize,
}

/// The offset at which `text` passes a limit, and the cause.
pub(super) fn past_a_limit(text: &str) -> Option<(usize, String)> {
    let (bytes, mut census, mut at) = (text.as_bytes(), Census::default(), 0);
    while let Some(&byte) = bytes.get(at) {
        let (start, mut counted) = (at, Ok(()));
        at += 1;
        match byte {
            b'0'..=b'9' => census.has_number = true,
            b'#' => at = line_end(text, at),
            b'"' | b'\'' => at = string_end(text, start),
            b'=' => counted = census.begin_value(&text[..start], &text[at..]),
            b'[' if census.depth == 0 && !text[..start].trim_end_matches([' ', '\t']).ends_with('=') => {
                at = line_end(text, at);
                counted = census.begin_table(&text[start..at]);
            }
            b'[' => (census.depth, census.has_number) = (census.depth + 1, false),
            b']' => counted = census.close(),
            b',' if census.key == "rotations" && census.depth > 0 => {
                census.elements += 1;
                counted = ROTATIONS.check(census.elements);
            }
            _ => {}
        }
        if let Err(cause) = counted {
            return Some((start, cause));
        }
    }
    None
}

impl<'a> Census<'a> {
    fn begin_table(&mut self, header: &str) -> Result<(), String> {
        self.is_in_item = header.starts_with("[[item]]");
        self.copies += usize::from(self.is_in_item);
        COPIES.check(self.copies)
    }

    fn begin_value(&mut self, before: &'a str, after: &str) -> Result<(), String> {
        let before = before.trim_end();
        let start = before.trim_end_matches(|letter: char| letter.is_ascii_alphabetic() || letter == '_').len();
        (self.key, self.elements) = (&before[start..], 0);
        if self.is_in_item && self.key == "quantity" {
            let digits = after.trim_start().bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'_'));
            let append = |number: usize, digit: u8| number.saturating_mul(10).saturating_add(usize::from(digit - b'0'));
            let quantity = digits.filter(u8::is_ascii_digit).fold(0, append);
            self.copies = self.copies.saturating_add(quantity.saturating_sub(1));
        }
        COPIES.check(self.copies)
    }

    fn close(&mut self) -> Result<(), String> {
        self.depth = self.depth.saturating_sub(1);
        if self.depth == 0 && self.key == "rotations" {
            self.key = "";
        }
        if !["outline", "holes", "envelope"].contains(&self.key) {
            return Ok(());
        }
        if !std::mem::take(&mut self.has_number) {
            // The last point of a ring may repeat its first.
            self.vertices = self.vertices.saturating_sub(usize::from(self.is_in_item));
            return Ok(());
        }
        self.elements += 1;
        self.vertices += usize::from(self.is_in_item);
        OUTLINE_VERTICES.check(self.elements).and(JOB_VERTICES.check(self.vertices.saturating_sub(1)))
    }
}

fn line_end(text: &str, from: usize) -> usize {
    text[from..].find('\n').map_or(text.len(), |length| from + length)
}

/// The offset after the string whose opening quote is at `start`.
fn string_end(text: &str, start: usize) -> usize {
    let bytes = text.as_bytes();
    let quote = bytes[start];
    let mark = &[quote; 3][..if bytes[start..].starts_with(&[quote; 3]) { 3 } else { 1 }];
    let mut at = start + mark.len();
    while at < bytes.len() && !bytes[at..].starts_with(mark) {
        at += if quote == b'"' && bytes[at] == b'\\' { 2 } else { 1 };
    }
    // A long string may end in quotes of its own.
    at + bytes.iter().skip(at).take_while(|&&byte| byte == quote).count()
}
