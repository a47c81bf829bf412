//! Splits a heading, a title or a footnote into terms, units and other words.

use super::vocabulary::{Term, folded, sense, unaccented};
use crate::units::{Dimension, Unit};

const LONGEST_TEXT: usize = 300;
const LONGEST_PHRASE: usize = 4;
const LONGEST_COMPOUND: usize = 40;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Term(Term),
    /// A unit, a single letter, or a word that the vocabulary lacks.
    Word(String),
    Number(u64),
    /// It may mean "per", or part two languages.
    Slash,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Heading {
    pub tokens: Vec<Token>,
    /// Folded, as written.
    pub words: Vec<String>,
    /// The best place in the vocabulary of any of its words.
    pub rank: usize,
}

fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{e00}'..='\u{eff}' | '\u{1100}'..='\u{11ff}' | '\u{3040}'..='\u{9fff}')
}

fn is_unit(word: &str) -> bool {
    [Dimension::Length, Dimension::Weight].iter().any(|dimension| dimension.find(word).is_some())
}

/// As "lxwxh" is.
fn is_axes(word: &str) -> bool {
    let letters: Vec<char> = word.chars().collect();
    let is_times = |letter: &char| matches!(letter, 'x' | 'х');
    matches!(letters.len(), 3 | 5) && letters.iter().skip(1).step_by(2).all(is_times)
}

/// The folded words, parted wherever the script changes or digits begin.
fn words(text: &str) -> Vec<String> {
    let text: String = text.chars().take(LONGEST_TEXT).collect();
    // "Maße" folds to "Masse", which is a weight.
    let mut text =
        text.replace("Maße", " size ").replace("maße", " size ").replace("Maß", " size ").replace("maß", " size ");
    for (mark, word) in
        [("(in)", " inch "), ("(IN)", " inch "), ("[in]", " inch "), ("(')", " ft "), ("″", " inch "), ("(#)", " lb ")]
    {
        text = text.replace(mark, word);
    }
    for (mark, word) in
        [("(to)", " t "), ("[to]", " t "), ("N°", " no "), ("n°", " no "), ("#", " no "), ("%", " percent ")]
    {
        text = text.replace(mark, word);
    }
    if let Some(start) = text.strip_suffix(" in to") {
        text = format!("{start} t");
    }
    // Hebrew marks an abbreviation with a quote.
    if text.contains(|letter| ('א'..='ת').contains(&letter)) {
        text = text.replace(['"', '״'], "");
    }
    let is_inch_mark = text.matches('"').count() % 2 == 1;
    let (mut spaced, mut before) = (String::new(), ' ');
    for letter in unaccented(&text) {
        if letter.is_numeric() != before.is_numeric() || is_unspaced(letter) != is_unspaced(before) {
            spaced.push(' ');
        }
        match letter {
            '"' if is_inch_mark => spaced += " inch ",
            '×' => spaced += " x ",
            '/' | '|' => spaced += " / ",
            '⌀' | '∅' | 'Φ' | 'φ' if !before.is_alphabetic() => spaced += " ø ",
            _ if letter.is_alphanumeric() => spaced.push(letter),
            _ => spaced.push(' '),
        }
        before = letter;
    }
    let mut words: Vec<String> = spaced.split_whitespace().flat_map(parts).collect();
    // In capitals, and in Switzerland, "Maße" is written as the weight is.
    let is_of_lengths = words.iter().any(|word| ["mm", "cm", "b"].contains(&word.as_str()));
    if is_of_lengths && !words.iter().any(|word| Dimension::Weight.find(word).is_some()) {
        words.iter_mut().filter(|word| *word == "masse").for_each(|word| *word = "size".to_owned());
    }
    words
}

/// The words in `grossWeight`, `Bruttogewicht`, `LxW` or `总毛重`.
fn parts(written: &str) -> Vec<String> {
    let word = folded(written);
    if sense(&word).is_some() || is_unit(&word) {
        return vec![word];
    }
    if is_axes(&word) {
        return word.chars().step_by(2).map(String::from).collect();
    }
    // As in "Lx Bx H" and "L xB xH".
    if let Some(axis) = word
        .strip_suffix('x')
        .or(word.strip_prefix('x'))
        .filter(|axis| ["l", "b", "w", "h", "t", "d", "p"].contains(axis))
    {
        return vec![axis.to_owned()];
    }
    if word.starts_with(is_unspaced) {
        return segments(&word);
    }
    let mut pairs = written.char_indices().skip(1).zip(written.chars());
    if let Some(((hump, _), _)) = pairs.find(|((_, letter), before)| letter.is_uppercase() && before.is_lowercase()) {
        return [parts(&written[..hump]), parts(&written[hump..])].concat();
    }
    let is_long = (6..LONGEST_COMPOUND).contains(&word.len());
    is_long.then(|| compound(&word, 3).or_else(|| known_end(&word))).flatten().unwrap_or_else(|| vec![word])
}

/// Takes the longest known word each time.
fn segments(mut text: &str) -> Vec<String> {
    let mut found = Vec::new();
    while let Some(first) = text.chars().next() {
        let ends = text.char_indices().map(|(start, letter)| start + letter.len_utf8()).take(12);
        let known = ends.filter(|&end| sense(&text[..end]).is_some() || is_unit(&text[..end])).last();
        let (word, rest) = text.split_at(known.unwrap_or(first.len_utf8()));
        found.push(word.to_owned());
        text = rest;
    }
    found
}

/// `word` as known words, with at most `joints` between them.
fn compound(word: &str, joints: usize) -> Option<Vec<String>> {
    let is_part = |part: &str| part.len() > 2 && sense(part).is_some_and(|sense| sense.terms != [Term::Filler]);
    if is_part(word) || ["kg", "lb", "lbs", "mm", "cm", "nr", "no"].contains(&word) {
        return Some(vec![word.to_owned()]);
    }
    let joints = joints.checked_sub(1)?;
    let mut splits = word.char_indices().rev().map(|(at, _)| word.split_at(at)).filter(|(head, _)| is_part(head));
    splits.find_map(|(head, tail)| Some([vec![head.to_owned()], compound(tail, joints)?].concat()))
}

/// The last part of a compound says what it is, as in "Maschinengewicht".
fn known_end(word: &str) -> Option<Vec<String>> {
    let is_subject =
        |term: &Term| matches!(term, Term::Weight | Term::Length | Term::Width | Term::Number | Term::Other);
    let mut splits = word.char_indices().skip(3).map(|(at, _)| word.split_at(at)).filter(|(_, tail)| tail.len() > 4);
    let (head, tail) = splits.find(|(_, tail)| sense(tail).is_some_and(|sense| sense.terms.iter().any(is_subject)))?;
    Some(vec![head.to_owned(), tail.to_owned()])
}

impl Heading {
    pub(super) fn new(text: &str) -> Self {
        let mut heading = Self { tokens: Vec::new(), words: words(text), rank: usize::MAX };
        let mut rest = &heading.words[..];
        while let [word, after @ ..] = rest {
            // A slash within a phrase is a mark of abbreviation, as in C/No.
            // "G.W. (t)" is no "g. wt."
            let ends_phrase = |length: usize| !["/", "t"].contains(&rest[length - 1].as_str());
            let lengths = (1..=rest.len().min(LONGEST_PHRASE)).rev().filter(|&length| ends_phrase(length));
            let phrase = |length: usize| Some((length, sense(&rest[..length].concat().replace('/', ""))?));
            let is_cut = |length: &usize| word != "/" && (word.len() == 1 || !rest[..*length].contains(&"/".into()));
            let is_last_in =
                word == "in" && after.first().is_none_or(|next| next == "/") && rest.len() < heading.words.len();
            match lengths.filter(is_cut).find_map(phrase).filter(|_| !is_last_in) {
                Some((length, sense)) => {
                    heading.tokens.extend(sense.terms.iter().map(|&term| Token::Term(term)));
                    heading.rank = heading.rank.min(sense.rank);
                    rest = &rest[length..];
                }
                None => {
                    let other = if word == "/" { Token::Slash } else { Token::Word(word.clone()) };
                    heading.tokens.push(word.parse().map_or(other, Token::Number));
                    rest = after;
                }
            }
        }
        heading
    }

    pub(super) fn terms(&self) -> impl DoubleEndedIterator<Item = Term> {
        self.tokens.iter().filter_map(|token| if let Token::Term(term) = token { Some(*term) } else { None })
    }

    pub(super) fn has(&self, term: Term) -> bool {
        self.position(&[term]).is_some()
    }

    pub(super) fn has_any(&self, terms: &[Term]) -> bool {
        self.position(terms).is_some()
    }

    /// The first token that is one of `terms`.
    pub(super) fn position(&self, terms: &[Term]) -> Option<usize> {
        self.tokens.iter().position(|token| matches!(token, Token::Term(term) if terms.contains(term)))
    }

    pub(super) fn has_word(&self, words: &[&str]) -> bool {
        self.words.iter().any(|word| words.contains(&word.as_str()))
    }

    /// Whether it has nothing but `terms`, units and fillers.
    pub(super) fn has_only(&self, terms: &[Term]) -> bool {
        self.terms().all(|term| [Term::Filler, Term::Shipped, Term::Delivery].contains(&term) || terms.contains(&term))
            && !self.tokens.iter().any(is_strange)
    }

    /// Whether an unknown word stands beside the known ones, and not in a translation of its own.
    pub(super) fn has_strange_words(&self) -> bool {
        let is_known = |token: &Token| matches!(token, Token::Term(term) if *term != Term::Filler);
        let is_latin = |token: &Token| !matches!(token, Token::Word(word) if !word.is_ascii());
        let mut languages = self.tokens.split(|token| *token == Token::Slash || !is_latin(token));
        languages.any(|tokens| tokens.iter().any(is_known) && tokens.iter().any(is_strange))
    }

    /// Each unit, after its place among the tokens.
    pub(super) fn units(&self, dimension: Dimension) -> impl Iterator<Item = (usize, Unit)> {
        self.tokens.iter().enumerate().filter_map(move |(index, token)| {
            let Token::Word(word) = token else { return None };
            let kinds = ["metric", "short", "long"].into_iter().filter(|kind| self.has_word(&[kind]));
            let named = kinds.map(|kind| format!("{kind} {word}")).find_map(|name| dimension.find(&name));
            // A first letter is an abbreviation, as the T of Tiefe is, and so is the "gr" of "gr. weight".
            let is_abbreviation = index == 0
                && (word.len() == 1 || word == "gr")
                && self.tokens.len() > 1
                && !matches!(self.tokens[1..], [Token::Slash, Token::Term(Term::Piece | Term::Package | Term::Pallet)]);
            Some((index, named.or_else(|| dimension.find(word).filter(|_| !is_abbreviation))?))
        })
    }

    pub(super) fn unit(&self, dimension: Dimension) -> Option<Unit> {
        self.units(dimension).last().map(|(_, unit)| unit)
    }

    /// Those of "kg/lb" and "cm (in)": one metric and one not, side by side.
    pub(super) fn two_units(&self, dimension: Dimension) -> Option<[Unit; 2]> {
        let [(at, first), (next, second)] = self.units(dimension).collect::<Vec<_>>()[..] else { return None };
        let is_imperial = |unit: Unit| ["in", "ft", "lb"].contains(&unit.symbol);
        // The "in" of "length in cm" is no unit.
        let is_preposition = next == at + 1 && self.tokens[at] == Token::Word("in".to_owned());
        (next - at < 3 && is_imperial(first) != is_imperial(second) && !is_preposition).then_some([first, second])
    }

    /// The 100 of "weight (100 kg)".
    pub(super) fn multiplier(&self, dimension: Dimension) -> Option<u64> {
        match self.tokens.get(self.units(dimension).last()?.0.checked_sub(1)?)? {
            Token::Number(number @ (10 | 100 | 1000)) => Some(*number),
            _ => None,
        }
    }

    pub(super) fn has_ambiguous_ton(&self) -> bool {
        self.has_word(&["ton", "tons"]) && self.unit(Dimension::Weight).is_none()
    }

    /// The words of one letter, other than x and a unit after them.
    pub(super) fn letters(&self) -> String {
        let letter = |token: &Token| match token {
            Token::Word(word) if word.chars().count() == 1 => word.chars().next(),
            _ => None,
        };
        self.tokens.iter().filter_map(letter).filter(|&letter| !"xхmм米".contains(letter)).collect()
    }

    /// With what `band` adds, which stands above it. Without `wholly`, that is only its units and its qualifiers.
    pub(super) fn under(mut self, band: &Self, wholly: bool) -> Self {
        use Term::{Carton, Each, Gross, Inner, Net, Outer, Package, Pallet, Per, Piece, Total, Vehicle};
        let qualifies = |token: &&Token| match token {
            Token::Term(term) => {
                [Gross, Net, Total, Each, Per, Piece, Package, Carton, Pallet, Inner, Outer, Vehicle].contains(term)
            }
            Token::Word(word) => is_unit(word) || word.starts_with("ton"),
            _ => false,
        };
        let added = band.tokens.iter().filter(|token| wholly || qualifies(token)).cloned();
        self.tokens = [Token::Term(Term::Filler)].into_iter().chain(added).chain(self.tokens).collect();
        self.words.splice(..0, band.words.iter().cloned());
        self.rank = if wholly { self.rank.min(band.rank) } else { self.rank };
        self
    }
}

fn is_strange(token: &Token) -> bool {
    matches!(token, Token::Word(word) if word.chars().count() > 1 && !is_unit(word) && !["ton", "tons", "short"].contains(&word.as_str()))
}
