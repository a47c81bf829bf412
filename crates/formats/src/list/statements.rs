//! What the titles and footnotes around a table say about all its rows.

use super::grid::Row;
use super::heading::{Heading, Token};
use super::meaning::{PACKAGES, per};
use super::vocabulary::Term::{self, *};
use crate::units::{self, Dimension};

const SIZES: [Term; 4] = [Dimensions, Length, Width, Height];
const MOST_FOOTNOTES: usize = 1000;

/// A unit that a line outside the table names.
#[derive(Debug)]
pub(super) struct StatedUnit {
    pub unit: units::Unit,
    pub row: usize,
    /// Whether the line speaks of all the weights or sizes, and does not merely mention a unit.
    pub is_firm: bool,
}

#[derive(Debug, Default)]
pub(super) struct Statements {
    pub units: Vec<StatedUnit>,
    /// The row that gives the weights in tons of no stated kind.
    pub ambiguous_ton: Option<usize>,
    /// The kind of package that the sizes are said to be of.
    pub sizes_of: Option<Term>,
    /// Whether the weights are said to be of one package, or of a whole row.
    pub weighs_each: Option<bool>,
}

/// The cells of a row, as one line.
pub(super) fn line(row: &Row) -> String {
    row.cells.iter().take(20).map(|(_, cell)| cell.text()).collect::<Vec<_>>().join(" ")
}

impl Statements {
    pub(super) fn new(above: &[Row], body: &[Row]) -> Self {
        let is_remark = |row: &&Row| {
            row.cells.len() <= 2 && row.cells.iter().all(|(_, cell)| !cell.is_figure() || cell.text().len() > 15)
        };
        let footnotes = body.iter().rev().filter(is_remark).take(MOST_FOOTNOTES);
        let mut statements = Self::default();
        for (row, is_above) in above.iter().map(|row| (row, true)).chain(footnotes.map(|row| (row, false))) {
            for clause in line(row).split([';', '；', '。']).flat_map(|part| part.split(". ")) {
                statements.take_units(clause, row.number, is_above);
                statements.take_basis(&Heading::new(clause));
            }
        }
        statements
    }

    fn take_units(&mut self, text: &str, row: usize, is_above: bool) {
        let unmarked = text.trim_start_matches(['*', '†', '¹', '²', '³', ')', ' ']);
        let (is_footnote, heading) = (unmarked.len() < text.trim_start().len(), Heading::new(unmarked));
        let is_general = !heading.has_any(&[Total, Max, Vehicle, Consignment, Volume, Tare]);
        let is_figure =
            |index: Option<usize>| matches!(index.and_then(|index| heading.tokens.get(index)), Some(Token::Number(_)));
        for (dimension, subjects) in [(Dimension::Length, &SIZES[..]), (Dimension::Weight, &[Weight])] {
            let has_subject = heading.has_any(subjects) || heading.has(Unit) || heading.has_word(&["units"]);
            for (index, unit) in heading.units(dimension).filter(|(index, _)| !is_figure(index.checked_sub(1))) {
                let Token::Word(word) = &heading.tokens[index] else { continue };
                let is_marked =
                    [" in ", "(", "["].iter().any(|mark| text.to_lowercase().contains(&format!("{mark}{word}")));
                // These are words as often as units.
                let is_doubtful = ["g", "gr", "pt", "mil", "um", "km"].contains(&word.as_str())
                    && !(has_subject && is_marked)
                    || word == "mt" && (dimension == Dimension::Length || !has_subject);
                let is_firm = has_subject && is_general && !is_figure(Some(index + 1));
                let is_plain =
                    is_footnote || is_above && (is_marked || ["lb", "lbs", "tonnes"].contains(&word.as_str()));
                if !is_doubtful && (is_firm || is_plain && !heading.has_any(&[Max, Vehicle])) {
                    self.units.push(StatedUnit { unit, row, is_firm });
                }
            }
        }
        if heading.has(Weight)
            && is_general
            && heading.has_ambiguous_ton()
            && !text.contains(|letter: char| letter.is_ascii_digit())
        {
            self.ambiguous_ton = Some(row);
        }
    }

    fn take_basis(&mut self, heading: &Heading) {
        if heading.has_any(&[Max, Vehicle, Other, Not]) {
            return;
        }
        let is_of_one = heading.has(Each) || heading.has_word(&["one"]);
        let of = per(heading).or_else(|| heading.terms().rfind(|term| PACKAGES.contains(term) && is_of_one));
        if heading.has_any(&SIZES) && of.is_some() {
            self.sizes_of = of;
        }
        if heading.has(Weight) && heading.has(Line) && heading.has_any(&[Per, Total]) {
            self.weighs_each = Some(false);
        } else if heading.has(Weight) && (of.is_some() || heading.has(Per) && heading.has(Unit)) {
            self.weighs_each = Some(true);
        }
    }
}
