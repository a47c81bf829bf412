//! OpenDocument spreadsheets. They are read here, since calamine gives neither their merged cells nor their units, and
//! spells out every repeated cell.

use std::collections::HashSet;
use std::io::BufReader;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::archive::Archive;
use super::sheet::{Book, Gatherer, Wanted, damaged, date};
use crate::error::{Place, Result};
use crate::limits::CELLS;
use crate::list::grid::Cell;
use crate::units::rounded;

pub(super) const CONTENT: &str = "content.xml";

/// The value of the attribute with this name, in any namespace.
fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = element
        .attributes()
        .with_checks(false)
        .flatten()
        .find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn times(element: &BytesStart<'_>, name: &str) -> u32 {
    attribute(element, name).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
}

/// A cell whose text is being read.
struct Open {
    kind: Option<String>,
    value: Option<f64>,
    is_true: bool,
    is_formula: bool,
    repeats: u32,
    /// Rows and columns.
    span: (u32, u32),
    shown: String,
    has_paragraph: bool,
}

impl Open {
    fn new(element: &BytesStart<'_>) -> Self {
        Self {
            kind: attribute(element, "value-type"),
            value: attribute(element, "value")
                .and_then(|value| value.parse().ok())
                .filter(|value: &f64| value.is_finite()),
            is_true: attribute(element, "boolean-value").is_some_and(|flag| flag == "true"),
            is_formula: attribute(element, "formula").is_some(),
            repeats: times(element, "number-columns-repeated"),
            span: (times(element, "number-rows-spanned"), times(element, "number-columns-spanned")),
            shown: attribute(element, "string-value").unwrap_or_default(),
            has_paragraph: false,
        }
    }

    /// With `is_scaled`, some format shows numbers in thousands, so what is shown beside a number is not its unit.
    fn cell(&self, is_scaled: bool) -> Option<Cell> {
        let shown = self.shown.trim();
        match (self.kind.as_deref(), self.value) {
            (Some("date" | "time"), _) => date(),
            (Some("boolean"), _) => Cell::from_text(&self.is_true.to_string()),
            // A formula that failed is saved as 0, and shown as #DIV/0!.
            (Some("float" | "percentage" | "currency"), Some(value))
                if !(self.is_formula && (shown.starts_with("Err:") || shown.starts_with('#') && value == 0.0)) =>
            {
                let label = shown.rsplit(|letter: char| letter.is_ascii_digit()).next().unwrap_or_default().trim();
                Some(match () {
                    () if !label.is_empty() && !is_scaled && label != shown => {
                        Cell::Labelled(rounded(value), label.into())
                    }
                    () if shown.len() > 1
                        && shown.starts_with('0')
                        && shown.bytes().all(|byte| byte.is_ascii_digit()) =>
                    {
                        Cell::Text(shown.to_owned())
                    }
                    () => Cell::Number(rounded(value)),
                })
            }
            (None, _) if self.is_formula && !self.has_paragraph => Some(Cell::Unsaved),
            _ => Cell::from_text(shown),
        }
    }
}

#[derive(Default)]
struct Walk {
    book: Book,
    gatherer: Gatherer,
    style: String,
    hidden_styles: HashSet<String>,
    is_scaled: bool,
    is_wanted: bool,
    row: u32,
    row_repeats: u32,
    column: u32,
    open: Option<Open>,
}

pub(super) fn book(archive: &mut Archive<'_>, wanted: Wanted<'_>) -> Result<Book> {
    let mut reader = Reader::from_reader(BufReader::new(archive.by_name(CONTENT).map_err(damaged)?));
    reader.config_mut().expand_empty_elements = true;
    let (mut walk, mut buffer, mut skipped) = (Walk::default(), Vec::new(), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            // Comments and drawings have paragraphs and tables of their own.
            Event::Start(element)
                if ["annotation", "frame", "shapes", "custom-shape"].contains(&element.local_name().as_ref()) =>
            {
                reader.read_to_end_into(element.name(), &mut skipped).map_err(damaged)?;
            }
            Event::Start(element) => walk.start(&element, wanted),
            Event::End(element) => walk.end(element.local_name().as_ref())?,
            Event::Text(text) => walk.show(&text.xml10_content()),
            Event::GeneralRef(name) => {
                walk.show(&quick_xml::escape::unescape(&format!("&{};", name.xml10_content())).map_err(damaged)?)
            }
            Event::Eof if walk.is_wanted => return Err(damaged("it ends within a sheet")),
            Event::Eof => return Ok(walk.book),
            _ => {}
        }
    }
}

impl Walk {
    fn show(&mut self, text: &str) {
        self.open.iter_mut().for_each(|open| open.shown += text);
    }

    fn start(&mut self, element: &BytesStart<'_>, wanted: Wanted<'_>) {
        match element.local_name().as_ref() {
            "style" => self.style = attribute(element, "name").unwrap_or_default(),
            "table-properties" if attribute(element, "display").is_some_and(|shown| shown == "false") => {
                self.hidden_styles.insert(self.style.clone());
            }
            "number" => self.is_scaled |= attribute(element, "display-factor").is_some(),
            "table" => {
                let name = attribute(element, "name").unwrap_or_default();
                let is_hidden =
                    attribute(element, "style-name").is_some_and(|style| self.hidden_styles.contains(&style));
                (self.is_wanted, self.row) = (wanted.includes(&name, !is_hidden), 0);
                self.book.names.push(name);
            }
            "table-row" => (self.row_repeats, self.column) = (times(element, "number-rows-repeated"), 0),
            "table-cell" if self.is_wanted => self.open = Some(Open::new(element)),
            "covered-table-cell" => self.column = self.column.saturating_add(times(element, "number-columns-repeated")),
            name @ ("p" | "s" | "tab" | "line-break") => {
                if let Some(open) = &mut self.open {
                    // The paragraphs repeat any `string-value`.
                    if name == "p" && !std::mem::replace(&mut open.has_paragraph, true) {
                        open.shown.clear();
                    }
                    open.shown.push(' ');
                }
            }
            _ => {}
        }
    }

    fn end(&mut self, name: &str) -> Result<()> {
        match name {
            "table" if std::mem::take(&mut self.is_wanted) => {
                self.book.grids.push((self.book.names.last().cloned().unwrap_or_default(), self.gatherer.finish()?));
            }
            "table-row" => self.row = self.row.saturating_add(self.row_repeats),
            "table-cell" => {
                let Some(open) = self.open.take() else { return Ok(()) };
                let (top, left) = (self.row, self.column);
                self.column = left.saturating_add(open.repeats);
                let Some(cell) = open.cell(self.is_scaled) else { return Ok(()) };
                CELLS
                    .check(self.row_repeats as usize * open.repeats as usize)
                    .map_err(|cause| Place::File.error(cause))?;
                for row in top..top.saturating_add(self.row_repeats) {
                    (left..self.column).try_for_each(|column| self.gatherer.add((row, column), cell.clone()))?;
                }
                if open.span != (1, 1) {
                    self.gatherer.merged.push((
                        (top, left),
                        (top.saturating_add(open.span.0 - 1), left.saturating_add(open.span.1 - 1)),
                    ));
                }
            }
            _ => {}
        }
        Ok(())
    }
}
