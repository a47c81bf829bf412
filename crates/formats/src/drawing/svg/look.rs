//! How an element is painted, from its own properties and those that it inherits.

use svgtypes::{Length, LengthListParser, LengthUnit, Paint};

use super::style::Style;

/// A colour with this much of red, green and blue is that of paper.
const PALE: u8 = 0xe6;

#[derive(Clone, Copy, PartialEq)]
enum Colour {
    None,
    Pale,
    Other,
}

#[derive(Clone, Copy)]
pub(super) struct Look {
    pub is_visible: bool,
    pub is_even_odd: bool,
    /// Its line is in dashes and dots.
    pub is_chain: bool,
    pub is_dashed: bool,
    pub has_caps: bool,
    /// If it is stated.
    pub width: Option<Length>,
    /// No transform scales the width, so it is no size of the thing drawn.
    pub is_width_on_screen: bool,
    /// Whether there is one at the start and at the end.
    pub markers: [bool; 2],
    /// Of the fill and of the stroke.
    colours: [Colour; 2],
    are_clear: [bool; 2],
    is_clear: bool,
}

impl Look {
    pub(super) const INITIAL: Self = Self {
        is_visible: true,
        is_even_odd: false,
        is_chain: false,
        is_dashed: false,
        has_caps: false,
        width: None,
        is_width_on_screen: false,
        markers: [false; 2],
        colours: [Colour::Other, Colour::None],
        are_clear: [false; 2],
        is_clear: false,
    };

    /// The look of a child with this style. A value that cannot be read counts as not given.
    pub(super) fn with(mut self, style: &Style) -> Self {
        let is = |name: &str, yes: &[&str], no: &[&str], inherited: bool| {
            let known = |value: &str| yes.iter().chain(no).find(|known| known.eq_ignore_ascii_case(value)).copied();
            style.get(name, known).map_or(inherited, |value| yes.contains(&value))
        };
        let is_zero =
            |name: &str| style.get(name, |value| Some(value.trim_end_matches('%').parse::<f64>().ok()? <= 0.0));
        self.is_visible = is("visibility", &["visible"], &["hidden", "collapse"], self.is_visible);
        self.is_even_odd = is("fill-rule", &["evenodd"], &["nonzero"], self.is_even_odd);
        self.has_caps = is("stroke-linecap", &["round", "square"], &["butt"], self.has_caps);
        self.is_chain = style.get("stroke-dasharray", |value| Some(is_chain(value))).unwrap_or(self.is_chain);
        self.is_dashed = style.get("stroke-dasharray", |value| Some(has_gaps(value))).unwrap_or(self.is_dashed);
        self.is_width_on_screen = is("vector-effect", &["non-scaling-stroke"], &[], false);
        self.width = style.get("stroke-width", |value| value.parse().ok()).or(self.width);
        self.is_clear |= is_zero("opacity") == Some(true);
        let names = [["fill", "fill-opacity", "marker-start"], ["stroke", "stroke-opacity", "marker-end"]];
        for (index, [paint, opacity, marker]) in names.into_iter().enumerate() {
            self.colours[index] = style.get(paint, colour).unwrap_or(self.colours[index]);
            self.are_clear[index] = is_zero(opacity).unwrap_or(self.are_clear[index]);
            self.markers[index] = style.get(marker, |value| Some(value != "none")).unwrap_or(self.markers[index]);
        }
        self
    }

    fn shows(&self, index: usize) -> bool {
        self.colours[index] != Colour::None && !self.are_clear[index] && !self.is_clear
    }

    pub(super) fn is_filled(&self) -> bool {
        self.shows(0)
    }

    /// CAD programs write a width of 0 for the thinnest line, so the width does not count.
    pub(super) fn is_stroked(&self) -> bool {
        self.shows(1)
    }

    pub(super) fn is_pale(&self) -> bool {
        self.colours[0] == Colour::Pale
    }

    pub(super) fn has_dark_stroke(&self) -> bool {
        self.is_stroked() && self.colours[1] != Colour::Pale
    }
}

fn colour(value: &str) -> Option<Colour> {
    if value.eq_ignore_ascii_case("none") {
        return Some(Colour::None);
    }
    match Paint::from_str(value) {
        Ok(Paint::Color(colour)) if colour.alpha == 0 => Some(Colour::None),
        Ok(Paint::Color(colour)) if colour.red.min(colour.green).min(colour.blue) >= PALE => Some(Colour::Pale),
        // Such as var(--steel) or oklch(60% 0.1 250), which a browser paints.
        Err(_) if !value.ends_with(')') => None,
        _ => Some(Colour::Other),
    }
}

fn is_chain(dashes: &str) -> bool {
    let lengths: Vec<Length> = LengthListParser::from(dashes).map_while(Result::ok).take(4).collect();
    matches!(lengths[..], [dash, _, dot, _] if dash.unit != LengthUnit::Percent && dash.number != dot.number)
}

fn has_gaps(dashes: &str) -> bool {
    let lengths: Vec<Length> = LengthListParser::from(dashes).map_while(Result::ok).take(2).collect();
    lengths.last().is_some_and(|gap| gap.number > 0.0)
}
