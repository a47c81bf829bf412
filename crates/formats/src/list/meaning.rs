//! What a heading says that its column holds.

use super::heading::{Heading, Token};
use super::vocabulary::Term::{self, *};
use super::vocabulary::sides_by_initials;
use crate::field::Field;
use crate::units::Dimension;

pub(super) const PACKAGES: [Term; 3] = [Package, Carton, Pallet];
const AXES: [Term; 4] = [Length, Width, Height, Depth];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Meaning {
    /// A `Weight` may yet prove to be that of a whole row, and a `Quantity` that of the pieces in the packages.
    Is(Field),
    /// Which side this is depends on the others.
    Depth,
    Thickness,
    Letter(char),
    /// It is known to be of no concern.
    Irrelevant,
    Unknown,
}

impl Meaning {
    pub(super) fn dimension(self) -> Option<Dimension> {
        match self {
            Self::Is(field) => field.dimension(),
            Self::Depth | Self::Thickness | Self::Letter(_) => Some(Dimension::Length),
            Self::Irrelevant | Self::Unknown => None,
        }
    }
}

/// `has_text` says that the column holds words, and not figures.
pub(super) fn meaning(heading: &Heading, has_text: bool) -> Meaning {
    // "Position" and "line" make a weight that of a whole row, but alone they only number the rows.
    let is_of_position = heading.has(Weight) && heading.has_word(&["pos", "position", "positions", "lot"]);
    if heading.has(Party) && !heading.has_any(&[Reference, Stop, Priority]) {
        return Meaning::Irrelevant;
    }
    if heading.has_any(&[Other, Vehicle]) && !is_of_position {
        let is_name = heading.has_only(&[Name, Other]) && heading.has(Name) && heading.has_word(&["code"]);
        return if is_name {
            Meaning::Is(Field::Name)
        } else {
            handling(heading)
                .filter(|field| {
                    *field == Field::Stop && !has_text && heading.has_word(&["location", "position", "pos"])
                })
                .map_or(Meaning::Irrelevant, Meaning::Is)
        };
    }
    let found = handling(heading).or_else(|| drawing(heading, has_text)).map(Meaning::Is);
    found
        .or_else(|| measure(heading, has_text))
        .or_else(|| count(heading, has_text))
        .unwrap_or_else(|| label(heading, has_text))
}

fn handling(heading: &Heading) -> Option<Field> {
    let is_heavy = heading.has_any(&[Weight, Load]) || heading.unit(Dimension::Weight).is_some();
    let is_long = heading.unit(Dimension::Length).is_some();
    Some(match () {
        () if heading.has(Priority) => Field::Priority,
        () if heading.has(Stop) && !heading.has_any(&[Weight, Quantity]) => Field::Stop,
        () if heading.has(Delivery)
            && (heading.has_any(&[Number, Sequence]) || heading.has_word(&["n"]))
            && heading.has_only(&[Number, Sequence]) =>
        {
            Field::Stop
        }
        () if heading.has(Nesting) => Field::Nesting,
        () if is_heavy && (heading.has_any(&[Top, Stack]) || heading.has(Max) && heading.has(Load)) => Field::MaxLoad,
        () if heading.has(Tiers) && heading.has_any(&[Max, Stack])
            || heading.has(Tiers)
                && heading.has_only(&[Tiers])
                && !heading.has_word(&["layer", "layers", "lagen", "level"]) =>
        {
            Field::MaxTiers
        }
        () if heading.has(Stack) && heading.has_any(&[Max, Quantity]) && !is_long => Field::MaxTiers,
        () if heading.has(Stack) && !heading.has(Height) => Field::Stack,
        () if heading.has(Together) => Field::Together,
        () if heading.has(Rotation) && !heading.has_strange_words() => Field::Rotations,
        () if heading.has(Group) && heading.has_only(&[Group]) => Field::Group,
        () => return None,
    })
}

fn drawing(heading: &Heading, has_text: bool) -> Option<Field> {
    Some(match () {
        () if heading.has(Cg) && (heading.has(X) || heading.has_word(&["x"])) && !heading.has_word(&["y"]) => {
            Field::CgX
        }
        () if heading.has(Cg) && (heading.has(Y) || heading.has_word(&["y"])) && !heading.has_word(&["x"]) => {
            Field::CgY
        }
        () if heading.has(Cg) && heading.has_only(&[Cg]) && !heading.has_word(&["z", "h"]) => Field::Cg,
        () if heading.has(File) && heading.has_only(&[File]) => Field::File,
        () if heading.has(Outline) || heading.has(Footprint) && has_text && heading.has_only(&[Footprint]) => {
            Field::Outline
        }
        () => return None,
    })
}

fn measure(heading: &Heading, has_text: bool) -> Option<Meaning> {
    let letters = heading.letters();
    let axes: Vec<Term> = AXES.into_iter().filter(|&axis| heading.has(axis)).collect();
    let has_weight_unit = heading
        .unit(Dimension::Weight)
        .is_some_and(|_| letters != "t" || heading.has_any(&[Weight, Gross, Net, Total]) || per(heading).is_some());
    let is_size =
        !axes.is_empty() && !heading.has_word(&["ton", "tons"]) || heading.has_any(&[Diameter, Dimensions, Footprint]);
    let has_initials = matches!(letters.chars().count(), 2 | 3) && letters.contains(['l', 'h', 'ш', 's']);
    let is_lettered = (has_initials || by_initials(heading).is_some()) && !heading.has(Weight);
    let is_bare = heading.has_any(&[Gross, Net, Tare]) && !is_size && !heading.has_any(&[Quantity, Volume]);
    let is_weight =
        heading.has(Weight) || is_bare || (has_weight_unit || heading.has_ambiguous_ton()) && !is_size && !is_lettered;
    Some(match () {
        () if heading.has_any(&[Cg, Stack]) => Meaning::Irrelevant,
        () if heading.has(Unit) && has_text && is_weight && !is_size => Meaning::Is(Field::WeightUnit),
        () if heading.has(Unit)
            && has_text
            && is_size
            && heading.unit(Dimension::Length).is_none()
            && !heading.has_word(&["dimensions", "size"]) =>
        {
            Meaning::Is(Field::Unit)
        }
        () if is_weight && heading.has(Max) => Meaning::Unknown,
        () if is_weight && heading.has(Tare) => Meaning::Is(Field::Tare),
        () if is_weight && is_rate(heading) => Meaning::Unknown,
        () if is_weight => Meaning::Is(if is_of_a_row(heading) { Field::TotalWeight } else { Field::Weight }),
        // In Portuguese, a "volume" is a package.
        () if heading.has(Volume) && heading.has(Quantity) && !heading.has_any(&[CubicMetres, CubicFeet]) => {
            return None;
        }
        () if heading.has(Volume) && !is_lettered && axes.len() < 2 => Meaning::Is(Field::Volume),
        () if axes.len() > 1 || is_lettered && axes.is_empty() => Meaning::Is(Field::Dimensions),
        () if heading.has(Diameter) => Meaning::Is(Field::Diameter),
        () if axes == [Length] => Meaning::Is(Field::Length),
        () if axes == [Width] => Meaning::Is(Field::Width),
        () if axes == [Height] => Meaning::Is(Field::Height),
        () if axes == [Depth] => Meaning::Depth,
        () if heading.has(Thickness) => Meaning::Thickness,
        () if letters.chars().count() == 1
            && !heading.has_any(&[Quantity, Number])
            && !heading.has_strange_words()
            && letters != "n" =>
        {
            Meaning::Letter(letters.chars().next()?)
        }
        () if is_size => Meaning::Is(Field::Dimensions),
        () => return None,
    })
}

/// As "kg/m" and "weight per 100" are.
fn is_rate(heading: &Heading) -> bool {
    heading.tokens.windows(2).any(|pair| match pair {
        [Token::Slash | Token::Term(Per), Token::Number(count)] => *count > 1,
        [Token::Slash | Token::Term(Per), Token::Word(word)] => Dimension::Length.find(word).is_some(),
        // In Portuguese, a "volume" is a package.
        [Token::Slash | Token::Term(Per), Token::Term(Volume)] => heading.has_any(&[CubicMetres, CubicFeet]),
        [Token::Slash | Token::Term(Per), Token::Term(term)] => [Multiple, Tiers].contains(term),
        _ => false,
    })
}

fn is_of_a_row(heading: &Heading) -> bool {
    let is_per_package = heading.has_any(&[Each, Unit]) || per(heading).is_some();
    heading.has_any(&[Line, Other, Consignment]) || heading.has(Total) && !is_per_package
}

/// Whether a weight or a volume is said to be that of one package or piece.
pub(super) fn says_each(heading: &Heading) -> bool {
    let names_one =
        heading.has_any(&[Each, Unit, Per, Piece, Package, Carton, Pallet]) || heading.has_word(&["item", "1"]);
    // "Packed weight" says only that the packaging is included.
    names_one
        && !is_of_a_row(heading)
        && (per(heading).is_some() || !heading.has_word(&["packed", "packing", "packaging"]))
}

/// The package or piece that follows "per" or a slash.
pub(super) fn per(heading: &Heading) -> Option<Term> {
    // A slash that parts two languages has other words after it.
    let start = heading.tokens.windows(2).position(|pair| match pair {
        [Token::Slash, Token::Term(term)] => PACKAGES.contains(term) || [Piece, Outer, Inner, Filler].contains(term),
        [first, _] => matches!(first, Token::Slash | Token::Term(Per)),
        _ => false,
    })?;
    heading.tokens[start..].iter().find_map(|token| match token {
        Token::Term(term) if PACKAGES.contains(term) || *term == Piece => Some(*term),
        _ => None,
    })
}

/// The most particular kind of package that it names.
pub(super) fn package(heading: &Heading) -> Option<Term> {
    [Pallet, Carton, Package].into_iter().find(|&kind| heading.has(kind))
}

fn count(heading: &Heading, has_text: bool) -> Option<Meaning> {
    let names_package = heading.has_any(&PACKAGES);
    Some(Meaning::Is(match () {
        () if heading.has(Tiers) => return Some(Meaning::Irrelevant),
        () if heading.has(Type)
            && (names_package || heading.has_only(&[Type, Unit, Load]))
            && !heading.has(Quantity) =>
        {
            Field::Pallet
        }
        () if is_per_package(heading) && !has_text => Field::PerPackage,
        () if heading.has(Quantity) && heading.has(Unit) && has_text => Field::Unit,
        () if heading.has(Quantity) => Field::Quantity,
        () if names_package && heading.has(To) && !heading.has(From) => Field::LastPackageNumber,
        () if names_package && (heading.has_any(&[Number, From]) || heading.has_word(&["id"])) => Field::PackageNumbers,
        () if names_package && has_text && !heading.has(Name) => Field::Pallet,
        () if has_text
            && (heading.has(Unit) || heading.has_word(&["units"]))
            && heading.has_only(&[Unit, Piece, Dimensions]) =>
        {
            Field::Unit
        }
        () if (names_package || heading.has(Piece)) && !(has_text && heading.has(Name)) => Field::Quantity,
        () => return None,
    }))
}

/// As "pcs/carton" and "cartons per pallet" are, but not "Anzahl / Packages".
fn is_per_package(heading: &Heading) -> bool {
    let Some(outer) = per(heading).filter(|term| *term != Piece) else {
        return heading.has(Inner);
    };
    let is_plural = heading.words.last().is_some_and(|word| word.ends_with(['s', 'i']) || word.ends_with("en"));
    let is_inside = heading.has(Piece) || outer == Pallet && heading.has(Carton);
    heading.has(Per)
        || is_inside && !(is_plural && outer == Package)
        || heading.position(&[Quantity]) < heading.position(&[outer]) && heading.has(Quantity) && !is_plural
}

fn label(heading: &Heading, has_text: bool) -> Meaning {
    match () {
        () if heading.has(Load) && heading.has_any(&[Sequence, Reference]) => Meaning::Irrelevant,
        () if heading.has(Name) && !heading.has(Reference) && (has_text || !heading.has_strange_words()) => {
            Meaning::Is(Field::Name)
        }
        () if heading.has_any(&[Reference, Consignment]) => Meaning::Is(Field::Reference),
        () if heading.has_any(&[Number, Line, Sequence]) && heading.has_only(&[Number, Line, Sequence]) => {
            Meaning::Irrelevant
        }
        () if heading.has(Number) && !heading.has_word(&["no", "nr", "num", "number"]) => Meaning::Irrelevant,
        () => Meaning::Unknown,
    }
}

/// The sides in a heading such as "L x A x P".
fn by_initials(heading: &Heading) -> Option<Vec<Term>> {
    let words: Vec<&str> =
        heading.words.iter().map(String::as_str).filter(|word| !["x", "х", "/"].contains(word)).collect();
    words.windows(3).find_map(sides_by_initials)
}

/// The sides in the order of a heading, as far as it shows them.
fn named_sides(heading: &Heading) -> Vec<Term> {
    let is_times = |token: &Token| matches!(token, Token::Word(word) if ["x", "х"].contains(&word.as_str()));
    let axis = |token: &Token| AXES.into_iter().find(|&axis| *token == Token::Term(axis));
    let parts: Vec<_> = heading.tokens.split(is_times).map(|part| part.iter().find_map(axis)).collect();
    let axes: Vec<Term> = heading.tokens.iter().filter_map(axis).take(3).collect();
    let by_letter = |letter: char| match letter {
        'l' => Length,
        'h' | 'в' => Height,
        _ => Width,
    };
    match axes.len() {
        0 | 1 => by_initials(heading).unwrap_or_else(|| heading.letters().chars().take(3).map(by_letter).collect()),
        // One of the three words is not known.
        2 if parts.len() == 3 && parts.iter().flatten().count() == 2 => {
            parts.into_iter().map(|part| part.unwrap_or(Width)).collect()
        }
        _ => axes,
    }
}

/// Whether it gives three initials, of which none is known to be the height.
pub(super) fn hides_height(heading: &Heading) -> bool {
    let sides = named_sides(heading);
    sides.len() == 3
        && !sides.contains(&Height)
        && !heading.has_any(&AXES)
        && !heading.letters().starts_with("lw")
        && !heading.letters().starts_with("lb")
}

/// The places of the length, the width and the height among the three figures under a heading such as "W x H x D".
pub(super) fn order_of_sides(heading: &Heading) -> [usize; 3] {
    let axes = named_sides(heading);
    let height = axes.iter().position(|axis| *axis == Height).unwrap_or(2);
    let [first, second] = [[1, 2], [0, 2], [0, 1]][height];
    let is_swapped = axes.get(second) == Some(&Length) && axes[first] != Length;
    if is_swapped { [second, first, height] } else { [first, second, height] }
}
