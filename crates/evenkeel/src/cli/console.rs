//! All that the command prints. Results go to standard output, and remarks on them to standard error.

use std::io::{ErrorKind, Write};

use clap::builder::styling::{AnsiColor, Style};
use evenkeel::report::printable;

use super::failure::{Failure, Outcome, Status};

#[derive(Clone, Copy)]
pub(crate) struct Console {
    pub quiet: bool,
    pub json: bool,
}

impl Console {
    /// Prints what a command exists to print. A reader that has had enough, such as `head`, is no failure.
    pub(crate) fn document(self, text: &str) -> Outcome {
        match evenkeel_supervisor::print(text) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(Failure::failed(format!("cannot print: {error}")))
            }
            _ => Ok(Status::Done),
        }
    }

    /// Prints a result as one line of JSON or as lines for a person, whichever was asked for.
    pub(crate) fn result(
        self,
        json: impl FnOnce() -> serde_json::Value,
        lines: impl FnOnce() -> Vec<String>,
    ) -> Outcome {
        if self.json {
            // JSON lets some control codes through as they are, but allows an escape for any character.
            let escaped = |character: char| match printable(character.encode_utf8(&mut [0; 4])) {
                text if text.starts_with(character) => text,
                _ => format!("\\u{:04x}", u32::from(character)),
            };
            let line = json().to_string();
            let line = if printable(&line) == line { line } else { line.chars().map(escaped).collect() };
            self.document(&(line + "\n"))
        } else {
            self.lines(&lines())
        }
    }

    /// Prints lines that are only for a person.
    pub(crate) fn lines(self, lines: &[String]) -> Outcome {
        if self.quiet || self.json {
            return Ok(Status::Done);
        }
        self.document(&lines.iter().map(|line| printable(line) + "\n").collect::<String>())
    }

    pub(crate) fn note(self, message: &str) {
        if !self.quiet {
            remark("note", AnsiColor::Cyan.on_default(), message);
        }
    }

    pub(crate) fn warn(self, message: &str) {
        remark("warning", AnsiColor::Yellow.on_default(), message);
    }

    pub(crate) fn fail(self, failure: &Failure) -> Status {
        remark("error", AnsiColor::Red.on_default(), &failure.message);
        failure.status
    }
}

/// `anstream` drops the colour in a pipe and under `NO_COLOR`.
fn remark(label: &str, colour: Style, message: &str) {
    let (style, lines) = (colour.bold(), message.lines().map(printable).collect::<Vec<_>>());
    // If standard error is closed, there is nowhere left to say so.
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {}", lines.join("\n"));
}
