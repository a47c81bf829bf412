//! Errors that name the file, the place and the cause.

use std::fmt;
use std::path::{Path, PathBuf};

const LONGEST_EXCERPT: usize = 100;

/// Where in a file something is. Lines and rows count from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Place {
    #[default]
    File,
    Line(usize),
    Row(usize),
}

impl Place {
    /// The line that holds the byte at `offset`.
    pub(crate) fn of_offset(text: &str, offset: usize) -> Self {
        Self::Line(1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count())
    }

    pub(crate) fn error(self, cause: impl Into<String>) -> ReadError {
        ReadError { path: PathBuf::new(), place: self, cause: cause.into(), excerpt: None }
    }
}

/// Why a file is refused. It prints with no control codes, and quotes the line of a job that is at fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    path: PathBuf,
    place: Place,
    cause: String,
    excerpt: Option<String>,
}

pub(crate) type Result<T, E = ReadError> = std::result::Result<T, E>;

impl ReadError {
    /// The file at fault, which may be one that the job imports.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The line at fault, or the row of a cargo list, from 1.
    pub fn line(&self) -> Option<usize> {
        match self.place {
            Place::File => None,
            Place::Line(number) | Place::Row(number) => Some(number),
        }
    }

    /// What is wrong, without the file and the line.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// Names the file, unless the error is from another file that this one refers to.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        if self.path.as_os_str().is_empty() {
            self.path = path.to_owned();
        }
        self
    }

    pub(crate) fn with_cause(self, cause: String) -> Self {
        Self { cause, ..self }
    }

    /// Quotes the line at fault from `text`.
    pub(crate) fn quoting(mut self, text: &str) -> Self {
        let line = self.line().and_then(|number| text.lines().nth(number - 1));
        self.excerpt = line.map(|line| shortened(line.trim())).filter(|line| !line.is_empty());
        self
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (path, cause) = (printable(&self.path.to_string_lossy()), printable(&self.cause));
        match self.place {
            Place::File => write!(formatter, "{path}: {cause}")?,
            Place::Line(line) => write!(formatter, "{path}:{line}: {cause}")?,
            Place::Row(row) => write!(formatter, "{path}: row {row}: {cause}")?,
        }
        match (self.line(), &self.excerpt) {
            (Some(line), Some(excerpt)) => write!(formatter, "\n  line {line} | {}", printable(excerpt)),
            _ => Ok(()),
        }
    }
}

impl std::error::Error for ReadError {}

/// Whether it is a control code, or reorders the text around it.
pub(crate) fn is_unprintable(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with what is unprintable spelled out.
pub(crate) fn printable(text: &str) -> String {
    let spelled =
        |letter: char| if is_unprintable(letter) { letter.escape_default().to_string() } else { letter.into() };
    text.chars().map(spelled).collect()
}

/// `text`, cut to a length that suits a message.
pub(crate) fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_EXCERPT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
