//! The preview: each footprint over the lines that it was read from.

use std::fmt::Write;
use std::path::Path;

use evenkeel_geometry::{Bounds, Point};
use evenkeel_model::figure;

use super::sketch::Sketch;
use super::stroke::{Stroke, extent};
use super::trace::flatten::for_flat_pieces;
use super::trace::footprint::Footprint;
use crate::error::{printable, shortened};
use crate::import::{Options, stem};

/// In pixels.
const WIDTH: f64 = 1000.0;
const TALLEST: f64 = 640.0;
const MARGIN: f64 = 24.0;
const HEADING: f64 = 36.0;
/// With more footprints than this, names would only hide them.
const MOST_NAMES: usize = 40;

const FOOTPRINT: &str = "fill='#2f7fd1' fill-opacity='0.25' fill-rule='evenodd' stroke='#1763b0' stroke-width='3' \
                         stroke-opacity='0.6' stroke-linejoin='round'";
const SOURCE: &str = "fill='none' stroke='#1b2430' stroke-width='0.8'";
const LEFT_OUT: &str = "fill='none' stroke='#c2570c' stroke-width='1' stroke-dasharray='5 3'";

/// One drawing, with its heading.
pub(super) struct Panel {
    markup: String,
    height: f64,
}

impl Panel {
    pub(super) fn new(path: &Path, sketch: &Sketch, footprints: &[Footprint<'_>], options: &Options) -> Self {
        let left_out = || sketch.left_out.iter().map(|(_, stroke)| stroke);
        let bounds = extent(sketch.strokes.iter().chain(left_out()));
        let zoom = ((WIDTH - 2.0 * MARGIN) / bounds.size().x).min(TALLEST / bounds.size().y);
        let to_page = |at: Point| {
            let down = if sketch.y_is_down { at.y - bounds.min.y } else { bounds.max.y - at.y };
            Point::new(WIDTH / 2.0 + (at.x - bounds.centre().x) * zoom, HEADING + down * zoom)
        };
        let line = |data: &mut String, points: &[Point]| {
            for (index, at) in points.iter().map(|&at| to_page(at)).enumerate() {
                let _ = write!(data, "{}{:.2} {:.2}", if index == 0 { 'M' } else { 'L' }, at.x, at.y);
            }
        };
        let lines = |strokes: &mut dyn Iterator<Item = &Stroke>| {
            let mut data = String::new();
            for stroke in strokes {
                let mut points = vec![stroke.start()];
                stroke
                    .curves
                    .iter()
                    .for_each(|curve| for_flat_pieces(curve, 0.2 / zoom, &mut |piece| points.push(piece.end())));
                line(&mut data, &points);
            }
            data
        };

        let file = escaped(&path.file_name().unwrap_or_default().to_string_lossy());
        let mut markup = format!("<text x='{MARGIN}' y='20' font-size='16' font-weight='bold'>{file}</text>\n");
        let (mut names, (unit, steps)) = (String::new(), sketch.steps(options));
        for footprint in footprints {
            let mut data = String::new();
            for ring in &footprint.rings {
                line(&mut data, ring);
                data.push('Z');
            }
            let around = Bounds::around(footprint.rings[0].iter().copied());
            let name = footprint.stroke.origin.name.as_deref().map_or_else(|| escaped(&stem(path)), escaped);
            let [length, width] = [around.size().x * steps.x, around.size().y * steps.y].map(figure);
            let size = format!("{length} × {width} {}", unit.map_or("", |unit| unit.symbol));
            let _ = writeln!(markup, "<path {FOOTPRINT} d='{data}'><title>{name}: {size}</title></path>");
            let Point { x, y } = to_page(around.centre());
            for (text, y) in
                [(&name, y - 3.0), (&size, y + 13.0)].into_iter().filter(|_| footprints.len() <= MOST_NAMES)
            {
                for halo in [" stroke='#fff' stroke-width='4' stroke-linejoin='round'", ""] {
                    let _ = writeln!(names, "<text x='{x:.1}' y='{y:.1}' text-anchor='middle'{halo}>{text}</text>");
                }
            }
        }
        let _ = writeln!(markup, "<path {LEFT_OUT} d='{}'/>", lines(&mut left_out()));
        let _ = writeln!(markup, "<path {SOURCE} d='{}'/>", lines(&mut sketch.strokes.iter()));
        Self { markup: markup + &names, height: (HEADING + bounds.size().y * zoom + MARGIN).ceil() }
    }
}

/// The panels one below the other, under a key.
pub(super) fn page(panels: &[Panel]) -> String {
    let mut body = String::new();
    for (index, (style, meaning)) in
        [(FOOTPRINT, "footprint"), (SOURCE, "drawing"), (LEFT_OUT, "left out")].iter().enumerate()
    {
        let x = MARGIN + 130.0 * index as f64;
        let _ = writeln!(body, "<path {style} d='M{x} 16h26v14h-26z'/><text x='{}' y='28'>{meaning}</text>", x + 34.0);
    }
    let mut top = 44.0;
    for panel in panels {
        let _ = writeln!(body, "<g transform='translate(0 {top})'>\n{}</g>", panel.markup);
        top += panel.height;
    }
    format!(
        "<svg class='evenkeel-preview' xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{top}' viewBox='0 0 {WIDTH} {top}' \
         font-family='Liberation Sans, Arial, sans-serif' font-size='13' fill='#1b2430'>\n\
         <rect width='100%' height='100%' fill='#fff'/>\n{body}</svg>\n"
    )
}

fn escaped(text: &str) -> String {
    let text = printable(&shortened(text)).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
