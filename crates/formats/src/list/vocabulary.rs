//! The terms that the words of a list stand for. The words themselves are in `vocabulary.txt`.

use std::collections::HashMap;
use std::sync::LazyLock;

use serde::Deserialize;
use serde::de::value::{Error, StrDeserializer};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub(super) enum Term {
    Name,
    Reference,
    Consignment,
    Quantity,
    /// What a package holds, or a package where nothing else is counted.
    Piece,
    /// Any package, of no stated kind.
    Package,
    Carton,
    Pallet,
    /// As in "carton no."
    Number,
    From,
    To,
    Type,
    Length,
    Width,
    Height,
    Thickness,
    Depth,
    Diameter,
    Dimensions,
    Weight,
    Gross,
    Net,
    Tare,
    /// A unit of weight that is not converted.
    OddUnit,
    Total,
    /// A row of the list.
    Line,
    Each,
    Per,
    Unit,
    Volume,
    CubicMetres,
    CubicFeet,
    Stack,
    Not,
    Tiers,
    Load,
    Top,
    Max,
    Nesting,
    Stop,
    Sequence,
    Priority,
    Together,
    Rotation,
    Group,
    File,
    Outline,
    Footprint,
    Cg,
    X,
    Y,
    Outer,
    Inner,
    Yes,
    No,
    High,
    Middle,
    Low,
    /// Known to be of no concern: prices, dates, codes.
    Other,
    /// Free text about a row.
    Remark,
    /// Whose an order or a stop is.
    Party,
    /// As against ordered.
    Shipped,
    Delivery,
    /// A unit that is several pieces.
    Multiple,
    Vehicle,
    /// Changes no meaning.
    Filler,
}

/// What a word or a phrase means.
#[derive(Debug)]
pub(super) struct Sense {
    pub terms: Vec<Term>,
    /// Its place in the vocabulary, where the preferred words come first.
    pub rank: usize,
}

const VOCABULARY: &str = include_str!("vocabulary.txt");

fn term(name: &str) -> Term {
    Term::deserialize(StrDeserializer::<Error>::new(name)).expect("the tests read every term")
}

/// Each phrase, folded and without its spaces.
fn senses() -> impl Iterator<Item = (String, Sense)> {
    let mut terms = Vec::new();
    let lines = VOCABULARY.lines().filter(|line| !line.starts_with(['#', '=']));
    let words = lines.flat_map(move |line| {
        let Some(section) = line.strip_prefix('[') else {
            return line.split_whitespace().map(|word| (word, terms.clone())).collect();
        };
        terms = section.trim_end_matches(']').split(' ').map(term).collect();
        Vec::new()
    });
    words.enumerate().map(|(rank, (word, terms))| (folded(&word.replace('_', "")), Sense { terms, rank }))
}

static SENSES: LazyLock<HashMap<String, Sense>> = LazyLock::new(|| senses().collect());

/// The meaning of folded text.
pub(super) fn sense(text: &str) -> Option<&'static Sense> {
    SENSES.get(text).or_else(|| SENSES.get(text.strip_suffix('s').filter(|singular| singular.len() > 2)?))
}

/// Each language's initials for the three sides.
static INITIALS: LazyLock<Vec<Vec<(&str, Term)>>> = LazyLock::new(|| {
    let lines = VOCABULARY.lines().filter_map(|line| line.strip_prefix("= ")?.split_once(": "));
    let set = |terms: &str, set: &'static str| set.split('_').zip(terms.split(' ').map(term)).collect();
    lines.flat_map(|(terms, sets)| sets.split(' ').map(move |initials| set(terms, initials))).collect()
});

/// The sides that three initials stand for, each in its turn. One alone would mislead.
pub(super) fn sides_by_initials(initials: &[&str]) -> Option<Vec<Term>> {
    INITIALS.iter().filter(|set| set.len() == initials.len()).find_map(|set| {
        let mut left = set.clone();
        let side = |initial: &&str| Some(left.remove(left.iter().position(|(known, _)| known == initial)?).1);
        initials.iter().map(side).collect()
    })
}

/// Without accents, and with the plain forms of raised and full-width letters.
pub(super) fn unaccented(text: &str) -> impl Iterator<Item = char> {
    text.nfkd().filter(|&letter| !is_combining_mark(letter))
}

/// As [`unaccented`], in lower case.
pub(super) fn folded(text: &str) -> String {
    let plain = |letter: char| match letter {
        'ł' => 'l',
        'ı' => 'i',
        'đ' => 'd',
        'ς' => 'σ',
        _ => letter,
    };
    unaccented(text).flat_map(char::to_lowercase).map(plain).collect::<String>().replace('ß', "ss")
}

#[test]
fn no_word_has_two_meanings() {
    let clashes: Vec<String> =
        senses().filter(|(word, sense)| SENSES[word].terms != sense.terms).map(|(word, _)| word).collect();
    assert_eq!(clashes, [""; 0]);
}
