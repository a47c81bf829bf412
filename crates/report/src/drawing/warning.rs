//! What heads the drawing of a plan that is not legal.

use evenkeel_geometry::{Bounds, Point};
use evenkeel_model::Fault;

use super::block::Block;
use super::element::{Build, at, group, rectangle, text};
use super::style::Style;
use crate::figures::counted;
use crate::text::{printable, shortened};

const MOST_FAULTS: usize = 12;

/// The title of the SVG document, which is what a screen reader and a browser's tab give.
pub(super) fn document_title(title: &str, faults: &[Fault]) -> String {
    if faults.is_empty() { title.to_owned() } else { format!("NOT LEGAL: {title}") }
}

/// A banner, and the faults: all of them, or with `load` those of that bin and of the plan as a whole.
pub(super) fn warning(faults: &[Fault], load: Option<usize>, style: &Style, room: f64) -> Option<Block> {
    faults.first()?;
    let palette = style.palette;
    let size = at(room, 26.0);
    let words = format!("NOT LEGAL · do not load · {}", counted(faults.len(), "fault"));
    let banner = group([
        rectangle(Bounds { min: Point::ZERO, max: size }).fill(palette.alarm),
        text(&words, at(10.0, size.y / 2.0), 14.0).bold().fill(palette.paper),
    ]);
    let own: Vec<&Fault> =
        faults.iter().filter(|fault| load.is_none() || fault.load.is_none() || fault.load == load).collect();
    let mut lines: Vec<String> =
        own.iter().take(MOST_FAULTS).map(|fault| shortened(&printable(&fault.to_string()), 11.0, 3.0 * room)).collect();
    lines.extend((own.len() > MOST_FAULTS).then(|| format!("and {} more", own.len() - MOST_FAULTS)));
    lines.extend(
        (faults.len() > own.len()).then(|| format!("{} in other bins", counted(faults.len() - own.len(), "fault"))),
    );
    let lines = lines.iter().map(|line| Block::paragraph(line, 11.0, palette.alarm, room));
    Some(Block::stack([Block { element: banner, size }, Block::stack(lines, 2.0)], 5.0))
}
