//! Cells that hold a yes or a no, or a place in an order.

use super::heading::{Heading, Token};
use super::vocabulary::Term;

/// More than any round has stops, and less than a postcode.
const LAST_PLACE: u32 = 999;

pub(super) fn answer(text: &str) -> Option<bool> {
    match text.to_lowercase().trim_end_matches('.') {
        "y" | "j" | "o" | "s" | "t" | "x" | "1" | "+" | "✓" | "✔" | "☑" | "√" | "○" => Some(true),
        "n" | "no" | "f" | "0" | "✗" | "✘" | "☐" => Some(false),
        _ => {
            let said = Heading::new(text);
            let is_plain =
                said.has_only(&[Term::Yes, Term::Not, Term::No]) && said.has(Term::Yes) != said.has(Term::Not);
            is_plain.then(|| said.has(Term::Yes))
        }
    }
}

/// As "Do not stack" is, but not "Stackable (yes/no)".
pub(super) fn is_negated(heading: &Heading) -> bool {
    heading.has(Term::Not) && !heading.has(Term::Yes) || heading.words.first().is_some_and(|word| word == "no")
}

/// The number in `2`, `Stop 2` or `2 - Leeds`, or the place of a letter.
pub(super) fn ordinal(text: &str) -> Option<u32> {
    if let [letter @ b'A'..=b'Z'] = text.as_bytes() {
        return Some(u32::from(letter - b'A') + 1);
    }
    let text = text.strip_suffix(".0").or(text.strip_suffix(".00")).or(text.strip_suffix(",00")).unwrap_or(text);
    let start = text.find(|letter: char| letter.is_ascii_digit())?;
    let (before, from) = text.split_at(start);
    let (digits, after) = from.split_at(from.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(from.len()));
    let is_alone = !after.contains(|letter: char| letter.is_ascii_digit()) && !before.ends_with('-');
    let is_introduced = before.is_empty() || Heading::new(before).has_only(&[Term::Stop, Term::Priority, Term::Number]);
    digits.parse().ok().filter(|&place| is_alone && is_introduced && place <= LAST_PLACE)
}

/// A priority in words.
pub(super) fn level(text: &str) -> Option<u32> {
    let said = Heading::new(text);
    let levels = [(Term::High, 1), (Term::Yes, 1), (Term::Middle, 2), (Term::Low, 3), (Term::Not, 3)];
    let level = levels.into_iter().rfind(|(term, _)| said.has(*term)).map(|(_, level)| level);
    level
        .or_else(|| text.eq_ignore_ascii_case("no").then_some(3))
        .filter(|_| !text.contains(|letter: char| letter.is_ascii_digit()))
}

/// Whether a heading such as "Priority (5 = highest)" says that greater numbers go first, and with which at the top.
pub(super) fn reversal(heading: &Heading) -> Option<Option<u32>> {
    let beside = |ends: &[Term]| {
        let at = heading.position(ends)?;
        let number = |index: usize| match heading.tokens.get(index) {
            Some(Token::Number(number)) => Some((*number).min(LAST_PLACE.into()) as u32),
            _ => None,
        };
        Some(at.checked_sub(1).and_then(number).or(number(at + 1)))
    };
    match (beside(&[Term::High]).or(beside(&[Term::From]).filter(Option::is_some)), beside(&[Term::Low])) {
        (Some(Some(top)), _) => (top > 1).then_some(Some(top)),
        (_, Some(Some(bottom))) => (bottom <= 1).then_some(None),
        (Some(None), low) => (low.is_none() || heading.position(&[Term::High]) < heading.position(&[Term::Low]))
            .then_some(None)
            .filter(|_| !heading.has_word(&["last"])),
        _ => None,
    }
}
