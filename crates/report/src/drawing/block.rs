//! Parts of a sheet that know their size, and their arrangement.

use evenkeel_geometry::{Bounds, Point};

use super::element::{Build, Element, TEXT, at, group, moved, rectangle, text, worded};
use super::style::Style;
use crate::text::{shortened, text_width};

/// Bold type is at most about this much wider than regular.
pub(super) const BOLD: f64 = 1.1;

/// Something drawn between (0, 0) and `size`.
pub(super) struct Block {
    pub element: Element,
    pub size: Point,
}

impl Block {
    /// What is drawn in `bounds`.
    pub(super) fn around(element: Element, bounds: Bounds) -> Self {
        Self { element: moved(element, -bounds.min), size: bounds.size() }
    }

    /// One line of text, no wider than `room`.
    pub(super) fn line(words: &str, size: f64, colour: &str, room: f64) -> Self {
        let (words, height) = (shortened(words, size, room), (size * 1.3).round());
        let element = text(&words, at(0.0, height / 2.0), size).fill(colour);
        Self { element, size: at(text_width(&words, size), height) }
    }

    /// The same in bold.
    pub(super) fn heading(words: &str, size: f64, colour: &str, room: f64) -> Self {
        let line = Self::line(words, size, colour, room / BOLD);
        Self { element: line.element.bold(), size: at(line.size.x * BOLD, line.size.y) }
    }

    /// Phrases with dots between, on as many lines as they need.
    pub(super) fn phrases(phrases: &[String], size: f64, colour: &str, room: f64) -> Self {
        Self::joined(phrases.iter().map(String::as_str), " · ", size, colour, room)
    }

    /// Prose, broken at its spaces.
    pub(super) fn paragraph(words: &str, size: f64, colour: &str, room: f64) -> Self {
        Self::joined(words.split(' '), " ", size, colour, room)
    }

    fn joined<'a>(parts: impl Iterator<Item = &'a str>, joint: &str, size: f64, colour: &str, room: f64) -> Self {
        let mut lines: Vec<String> = Vec::new();
        for part in parts {
            match lines.last_mut() {
                Some(line) if text_width(line, size) + size + text_width(part, size) <= room => {
                    *line = format!("{line}{joint}{part}");
                }
                _ => lines.push(part.to_owned()),
            }
        }
        Self::stack(lines.iter().map(|line| Self::line(line, size, colour, room)), 1.0)
    }

    /// Left to right and then down, in lines no wider than `room`.
    pub(super) fn flow(blocks: impl IntoIterator<Item = Self>, room: f64, gap: Point) -> Self {
        let (mut next, mut size, mut placed) = (Point::ZERO, Point::ZERO, Vec::new());
        for block in blocks.into_iter().filter(|block| block.size.y > 0.0) {
            if !placed.is_empty() && next.x + block.size.x > room {
                next = at(0.0, size.y + gap.y);
            }
            size = at(size.x.max(next.x + block.size.x), size.y.max(next.y + block.size.y));
            placed.push(if next == Point::ZERO { block.element } else { moved(block.element, next) });
            next.x += block.size.x + gap.x;
        }
        Self { element: group(placed), size }
    }

    /// In the middle of a block this wide.
    pub(super) fn centred_in(self, width: f64) -> Self {
        Self { element: moved(self.element, at((width - self.size.x) / 2.0, 0.0)), size: at(width, self.size.y) }
    }

    /// With this much room above it.
    pub(super) fn lowered(self, drop: f64) -> Self {
        Self::around(self.element, Bounds { min: at(0.0, -drop), max: self.size })
    }

    /// One below another.
    pub(super) fn stack(blocks: impl IntoIterator<Item = Self>, gap: f64) -> Self {
        Self::flow(blocks, -1.0, at(0.0, gap))
    }

    /// Side by side.
    pub(super) fn row(blocks: impl IntoIterator<Item = Self>, gap: f64) -> Self {
        Self::flow(blocks, f64::INFINITY, at(gap, 0.0))
    }

    /// A whole SVG document, with this border around the block.
    pub(super) fn into_document(self, title: &str, style: &Style, border: f64) -> String {
        let size = at((self.size.x + 2.0 * border).round(), (self.size.y + 2.0 * border).round());
        let paper = rectangle(Bounds { min: Point::ZERO, max: size }).fill(style.palette.paper);
        let document = Element::from(svg::Document::new())
            .with("width", size.x)
            .with("height", size.y)
            .with("viewBox", (0, 0, size.x, size.y))
            .with("role", "img")
            .with("font-family", "Helvetica, Arial, Liberation Sans, sans-serif")
            .with("font-size", TEXT)
            .with("fill-rule", "evenodd")
            .with("stroke-linejoin", "round")
            .fill(style.palette.ink)
            .holding([worded("title", title), paper, moved(self.element, at(border, border))]);
        format!("{document}\n")
    }
}
