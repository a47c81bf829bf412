//! The cells of a list, whatever file they are from.

use std::borrow::Cow;
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Cell {
    Text(String),
    /// A workbook's number, which no decimal mark can make ambiguous.
    Number(f64),
    /// A number, and the words that its format shows beside it, such as `t`.
    Labelled(f64, Box<str>),
    /// A formula that no program has computed.
    Unsaved,
}

impl Cell {
    /// With no stray spaces or spreadsheet quoting; `None` if nothing is left.
    pub(super) fn from_text(text: &str) -> Option<Self> {
        if text.len() < 40 && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'.') {
            return (!text.is_empty()).then(|| Self::Text(text.to_owned()));
        }
        let text = text.replace(['\u{200b}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{feff}'], "");
        let mut text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        // East Asian keyboards type digits and marks in their full-width forms.
        if text.chars().all(|letter| ('，'..='９').contains(&letter)) {
            text = text.chars().filter_map(|letter| char::from_u32(u32::from(letter) - 0xfee0)).collect();
        }
        if text.chars().all(|letter| arabic_digit(letter).is_some() || " .,x×*".contains(letter)) {
            text = text.chars().map(|letter| arabic_digit(letter).unwrap_or(letter)).collect();
        }
        let text = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(&text);
        (!text.is_empty()).then(|| Self::Text(text.to_owned()))
    }

    pub(super) fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) => text.into(),
            Self::Number(number) | Self::Labelled(number, _) => number.to_string().into(),
            Self::Unsaved => "(a formula with no saved value)".into(),
        }
    }

    /// Whether it begins as a number does.
    pub(super) fn is_figure(&self) -> bool {
        let Self::Text(text) = self else { return true };
        text.trim_start_matches(['\'', '-', '+', '−', '.', ',', '~', '@', ' ', 'Ø', 'ø', '⌀'])
            .starts_with(|first: char| first.is_ascii_digit())
    }

    /// Whether it is one of the marks that people put in a cell to say that it is empty.
    pub(super) fn is_nothing(&self) -> bool {
        const NOTHING: [&str; 8] = ["-", "--", "–", "—", "/", "n/a", "na", "null"];
        matches!(self, Self::Text(text) if NOTHING.iter().any(|mark| mark.eq_ignore_ascii_case(text)))
    }
}

/// The plain form of an Arabic or Persian digit or decimal mark.
fn arabic_digit(letter: char) -> Option<char> {
    match u32::from(letter) {
        code @ (0x660..=0x669 | 0x6f0..=0x6f9) => char::from_digit(code % 16, 10),
        0x66b => Some('.'),
        _ => None,
    }
}

/// A row with something in it.
#[derive(Debug, Default)]
pub(super) struct Row {
    /// As a spreadsheet or an editor shows it.
    pub(super) number: usize,
    /// The filled cells, each after its column, from left to right.
    pub(super) cells: Vec<(usize, Cell)>,
    /// How many cells a line of text has, the empty ones included.
    pub(super) width: usize,
    /// The columns whose cell is merged with the one above, and repeats it.
    pub(super) continued: Vec<usize>,
    /// The first and the last column of each cell that is merged sideways.
    pub(super) spans: Vec<(usize, usize)>,
}

impl Row {
    pub(super) fn cell(&self, column: usize) -> Option<&Cell> {
        self.cells.binary_search_by_key(&column, |(column, _)| *column).ok().map(|index| &self.cells[index].1)
    }
}

/// As a spreadsheet shows it: A, B, …, AA.
pub(super) fn column_letters(index: usize) -> String {
    let before = (index / 26).checked_sub(1).map(column_letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (index % 26) as u8))
}

#[derive(Debug)]
pub(crate) struct Grid {
    pub(super) rows: Vec<Row>,
    /// `None` for a workbook.
    pub(super) delimiter: Option<u8>,
}

/// What to say about rows, so that a remark is made once for all the rows that it concerns.
#[derive(Default)]
pub(super) struct Remarks(BTreeMap<&'static str, Vec<usize>>);

impl Remarks {
    pub(super) fn add(&mut self, row: &Row, remark: &'static str) {
        self.0.entry(remark).or_default().push(row.number);
    }

    pub(super) fn into_notes(self) -> impl Iterator<Item = String> {
        const MOST_LISTED: usize = 8;
        self.0.into_iter().map(|(remark, rows)| {
            let listed = rows.iter().take(MOST_LISTED).map(usize::to_string).collect::<Vec<_>>().join(", ");
            match rows.len() {
                1 => format!("row {listed}: {remark}"),
                2..=MOST_LISTED => format!("rows {listed}: {remark}"),
                count => format!("rows {listed} and {} more: {remark}", count.saturating_sub(MOST_LISTED)),
            }
        })
    }
}
