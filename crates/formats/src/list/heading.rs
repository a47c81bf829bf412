//! What the words above a column mean.

use crate::field::Field;
use crate::units::{Dimension, Unit};

/// Each field's key in `columns`, then its usual headings, with the likeliest first. They are written as
/// [`Heading`] sees them: in lower case, without accents, spaces or units.
const HEADINGS: [(Field, &str, &str); 17] = [
    (
        Field::Name,
        "name",
        "name itemname partname productname description itemdescription descriptionofgoods goodsdescription \
         cargodescription desc designation bezeichnung beschreibung benennung descripcion descricao descrizione \
         omschrijving nom nome nombre naam label item cargo goods product part article artikel commodity id itemid \
         itemno partno partnumber sku tag reference ref",
    ),
    (
        Field::Quantity,
        "quantity",
        "quantity qty quant qnty count pcs pieces copies demand noofpieces noofpcs numberofpieces noofpackages \
         noofpkgs packages pkgs anzahl menge stuck stk stuckzahl quantite qte cantidad quantidade qtd quantita aantal",
    ),
    (Field::Length, "length", "length len l lange laenge longueur largo longitud comprimento lunghezza lengte"),
    (Field::Width, "width", "width w breadth b breite largeur ancho largura larghezza breedte"),
    (Field::Diameter, "diameter", "diameter dia diam ø od outerdiameter durchmesser diametre diametro"),
    (
        Field::Dimensions,
        "dimensions",
        "dimensions dimension dims lxw lxwxh lxb lxbxh dimensionslxw dimensionslxwxh abmessungen",
    ),
    (Field::Weight, "weight", "weight wt wgt mass gw nw gewicht masse poids peso massa"),
    (Field::TotalWeight, "total_weight", ""),
    (Field::Cg, "cg", "cg cog centreofgravity centerofgravity schwerpunkt"),
    (Field::CgX, "cg_x", "cgx cogx xcg xcog centreofgravityx centerofgravityx schwerpunktx"),
    (Field::CgY, "cg_y", "cgy cogy ycg ycog centreofgravityy centerofgravityy schwerpunkty"),
    (Field::Rotations, "rotations", "rotations rotation allowedrotations angles orientations rotationsdeg drehung"),
    (Field::Group, "group", "group segregationgroup segregation gruppe groupe grupo gruppo groep"),
    (Field::File, "file", "file drawingfile filename drawing dxf svg datei zeichnung fichier"),
    (Field::Outline, "outline", "outline wkt outlinewkt wktoutline geometry polygon footprint"),
    (Field::Unit, "unit", "lengthunit dimensionunit unit units uom einheit"),
    (Field::WeightUnit, "weight_unit", "weightunit weightuom gewichtseinheit"),
];

const OF_A_LINE: [&str; 9] = ["total", "tot", "ttl", "line", "sum", "extended", "gesamt", "totale", "totaal"];
const OF_ONE_COPY: [&str; 14] = [
    "unit", "each", "ea", "per", "piece", "pc", "pcs", "item", "package", "stuck", "einzel", "unitaire", "unitario",
    "pro",
];
const GROSS: [&str; 5] = ["gross", "brutto", "brut", "bruto", "lordo"];
const NET: [&str; 4] = ["net", "nett", "netto", "neto"];

impl Field {
    pub(crate) fn key(self) -> &'static str {
        HEADINGS.iter().find(|(field, ..)| *field == self).map_or("", |(_, key, _)| key)
    }

    pub(super) fn dimension(self) -> Option<Dimension> {
        match self {
            Self::Length | Self::Width | Self::Diameter | Self::Dimensions | Self::Outline => Some(Dimension::Length),
            Self::Cg | Self::CgX | Self::CgY => Some(Dimension::Length),
            Self::Weight | Self::TotalWeight => Some(Dimension::Weight),
            _ => None,
        }
    }
}

/// The words of a header cell.
#[derive(Debug)]
pub(super) struct Heading(pub Vec<String>);

/// What a heading was recognised as.
pub(super) struct Meaning {
    pub field: Field,
    /// Of two columns for one field, that with the lower rank is used.
    pub rank: usize,
}

impl Heading {
    pub(super) fn new(text: &str) -> Self {
        let (mut spaced, mut before) = (String::new(), ' ');
        for letter in text.chars().take(200) {
            if letter.is_uppercase() && before.is_lowercase() {
                spaced.push(' ');
            }
            match letter {
                '"' | '″' => spaced += " in ",
                '\'' | '′' if before == '(' => spaced += " ft ",
                '×' => spaced += " x ",
                '⌀' | '∅' => spaced.push('ø'),
                _ if letter.is_alphanumeric() => spaced.extend(letter.to_lowercase().map(unaccented)),
                _ => spaced.push(' '),
            }
            before = letter;
        }
        // German writes "total weight" as one word.
        let spaced = spaced.replace("gewicht", " gewicht");
        Self(spaced.split_whitespace().map(str::to_owned).collect())
    }

    fn has(&self, words: &[&str]) -> bool {
        self.0.iter().any(|word| words.contains(&word.as_str()))
    }

    /// The last unit among the words, and the words without it.
    fn split_unit(&self, dimension: Dimension) -> (Option<Unit>, Vec<&str>) {
        let mut words: Vec<&str> = self.0.iter().map(String::as_str).collect();
        for start in (0..words.len()).rev() {
            // A first letter is an abbreviation, as in G.W., and no unit.
            let mut ends = (start + 1..=words.len().min(start + 2)).rev().filter(|_| start > 0 || words[0].len() > 1);
            let found = ends.find_map(|end| Some((end, dimension.find(&words[start..end].join(" "))?)));
            if let Some((end, unit)) = found {
                words.drain(start..end);
                if start > 0 && ["in", "en", "em", "metric"].contains(&words[start - 1]) {
                    words.remove(start - 1);
                }
                return (Some(unit), words);
            }
        }
        (None, words)
    }

    pub(super) fn unit(&self, dimension: Dimension) -> Option<Unit> {
        self.split_unit(dimension).0
    }

    pub(super) fn has_ambiguous_ton(&self) -> bool {
        self.has(&["ton", "tons"]) && self.unit(Dimension::Weight).is_none()
    }

    pub(super) fn is_net(&self) -> bool {
        self.has(&NET) || self.0.concat().starts_with("nw")
    }

    pub(super) fn says_each(&self) -> bool {
        self.has(&OF_ONE_COPY)
    }

    pub(super) fn meaning(&self) -> Option<Meaning> {
        let mut plain = HEADINGS.iter().filter(|(field, ..)| field.dimension() != Some(Dimension::Weight));
        let found = plain.find_map(|&(field, _, headings)| {
            let mut words = match field.dimension() {
                Some(dimension) => self.split_unit(dimension).1,
                None => self.0.iter().map(String::as_str).collect(),
            };
            let has_count_unit = field == Field::Quantity && words.len() > 1 && rank(headings, words[0]).is_some();
            words.retain(|&word| word != "overall" && !(has_count_unit && ["pcs", "ea", "stk"].contains(&word)));
            let rank = rank(headings, &words.concat())?;
            // Any two names for a measure are equally good, so that a list with both is asked about.
            Some(Meaning { field, rank: if field.dimension().is_some() { 0 } else { rank } })
        });
        found.or_else(|| self.weight_meaning())
    }

    fn weight_meaning(&self) -> Option<Meaning> {
        let (unit, mut words) = self.split_unit(Dimension::Weight);
        let qualifiers = [&OF_A_LINE[..], &OF_ONE_COPY, &GROSS, &NET, &["ton", "tons"]];
        words.retain(|word| !qualifiers.iter().any(|kind| kind.contains(word)));
        if rank(headings_of(Field::Weight), &words.concat()).is_none() && !(words.is_empty() && unit.is_some()) {
            return None;
        }
        let is_total = self.has(&OF_A_LINE) && (!self.says_each() || self.has(&["line"]));
        let is_gross = self.has(&GROSS) || words.concat() == "gw";
        let rank = 4 * usize::from(self.is_net()) + 2 * usize::from(!self.says_each()) + usize::from(!is_gross);
        Some(Meaning { field: if is_total { Field::TotalWeight } else { Field::Weight }, rank })
    }

    /// Whether it has a word of `field`'s, so that passing it over could lose weights or copies.
    pub(super) fn resembles(&self, field: Field) -> bool {
        let is_heading = |word: &String| word.len() > 2 && rank(headings_of(field), word).is_some();
        let others = if field == Field::Weight { &["kg", "kgs", "lb", "lbs", "tonnes"][..] } else { &["amount"] };
        self.0.iter().any(is_heading) || self.has(others)
    }
}

fn headings_of(wanted: Field) -> &'static str {
    HEADINGS.iter().find(|(field, ..)| *field == wanted).map_or("", |(.., headings)| headings)
}

fn rank(headings: &str, word: &str) -> Option<usize> {
    headings.split_whitespace().position(|heading| heading == word)
}

fn unaccented(letter: char) -> char {
    match letter {
        'à'..='å' => 'a',
        'ç' => 'c',
        'è'..='ë' => 'e',
        'ì'..='ï' => 'i',
        'ò'..='ö' => 'o',
        'ù'..='ü' => 'u',
        _ => letter,
    }
}
