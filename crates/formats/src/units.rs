//! Units of length and weight.

use crate::spelling::suggestion;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dimension {
    Length,
    Weight,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    pub(crate) symbol: &'static str,
    pub(crate) dimension: Dimension,
    /// In millimetres or kilograms.
    size: f64,
}

/// Each unit's size and its names, the symbol first. A plural in `s` is understood.
type Names = [(f64, &'static [&'static str])];

const LENGTHS: &Names = &[
    (1e-3, &["µm", "um", "micron"]),
    (1.0, &["mm", "millimetre", "millimeter", "millimètre", "milimetro", "millimetri", "мм", "毫米", "มม", "مم", "ממ"]),
    (
        10.0,
        &[
            "cm",
            "centimetre",
            "centimeter",
            "centimètre",
            "zentimeter",
            "zentimetern",
            "centimetro",
            "centimetri",
            "см",
            "厘米",
            "公分",
            "cmt",
            "εκ",
            "ซม",
            "سم",
            "סמ",
            "centímetro",
            "centimetrach",
        ],
    ),
    (100.0, &["dm", "decimetre", "decimeter"]),
    (1e3, &["m", "metre", "meter", "mètre", "mtr", "mt", "metern", "metro", "metri", "м", "米"]),
    (1e6, &["km", "kilometre", "kilometer"]),
    (0.0254, &["mil", "thou"]),
    (25.4, &["in", "inch", "inches", "\"", "″", "”", "''", "zoll", "pouce", "pulgada", "pulg", "英寸"]),
    (304.8, &["ft", "foot", "feet", "'", "′", "’"]),
    (914.4, &["yd", "yard"]),
    (25.4 / 72.0, &["pt"]),
    (25.4 / 96.0, &["px"]),
];

const WEIGHTS: &Names = &[
    (1e-3, &["g", "gram", "gramme", "gramm", "gr", "克"]),
    (
        1.0,
        &[
            "kg",
            "kilo",
            "kilogram",
            "kilogramme",
            "kilogramm",
            "kgm",
            "kilogramo",
            "кг",
            "公斤",
            "千克",
            "κιλα",
            "กก",
            "كجم",
            "كغ",
            "קג",
        ],
    ),
    (
        1e3,
        &[
            "t",
            "tonne",
            "tonnen",
            "metric ton",
            "metric tonne",
            "mt",
            "tonelada",
            "tonnellate",
            "tn",
            "tne",
            "tonach",
            "tony",
            "тоннах",
            "тонны",
            "トン",
            "톤",
            "т",
            "тонн",
            "吨",
            "噸",
        ],
    ),
    (0.453_592_37 / 16.0, &["oz", "ounce"]),
    (0.453_592_37, &["lb", "pound", "libra", "libbre", "livre", "磅", "#"]),
    (907.184_74, &["short ton"]),
    (1_016.046_908_8, &["long ton"]),
];

impl Unit {
    pub(crate) const MILLIMETRE: Self = Self { symbol: "mm", dimension: Dimension::Length, size: 1.0 };
    pub(crate) const METRE: Self = Self { symbol: "m", dimension: Dimension::Length, size: 1e3 };
    pub(crate) const KILOGRAM: Self = Self { symbol: "kg", dimension: Dimension::Weight, size: 1.0 };

    /// How many of `other` make one of this.
    pub(crate) fn per(self, other: Self) -> f64 {
        self.size / other.size
    }
}

impl Dimension {
    fn names(self) -> &'static Names {
        match self {
            Self::Length => LENGTHS,
            Self::Weight => WEIGHTS,
        }
    }

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Length => "length",
            Self::Weight => "weight",
        }
    }

    pub(crate) fn symbols(self) -> Vec<&'static str> {
        self.names().iter().map(|(_, names)| names[0]).collect()
    }

    /// The unit of this name, in any letter case.
    pub(crate) fn find(self, name: &str) -> Option<Unit> {
        let name = name.trim().trim_end_matches('.').to_lowercase();
        let singular = name.strip_suffix('s').filter(|rest| rest.len() > 1).unwrap_or(&name);
        let (size, names) =
            self.names().iter().find(|(_, names)| names.contains(&&*name) || names.contains(&singular))?;
        Some(Unit { symbol: names[0], dimension: self, size: *size })
    }

    /// As [`Self::find`], with the reason for a failure.
    pub(crate) fn unit(self, name: &str) -> Result<Unit, String> {
        self.find(name).ok_or_else(|| match name.trim().to_lowercase().as_str() {
            "ton" | "tons" if self == Self::Weight => {
                format!("{name:?} is ambiguous: write `t` for 1000 kg, `short ton` or `long ton`")
            }
            _ => format!("{name:?} is not a unit of {}; {}", self.word(), suggestion(name, &self.symbols())),
        })
    }
}

/// Converts one dimension of imported figures to the job's unit.
#[derive(Debug)]
pub(crate) struct Converter {
    /// The job's unit, if it states one.
    pub(crate) target: Option<Unit>,
    /// The unit that the imports of a job without one have used so far.
    pub(crate) adopted: Option<Unit>,
}

impl Converter {
    pub(crate) fn new(target: Option<Unit>) -> Self {
        Self { target, adopted: None }
    }

    /// The unit that converted figures are in.
    pub(crate) fn unit(&self) -> Option<Unit> {
        self.target.or(self.adopted)
    }

    /// What a figure in `unit` is multiplied by. Without a unit, it is taken to be in the job's.
    pub(crate) fn factor(&mut self, unit: Option<Unit>) -> Result<f64, String> {
        let Some(unit) = unit else { return Ok(1.0) };
        if let Some(target) = self.target {
            return Ok(unit.size / target.size);
        }
        let first = *self.adopted.get_or_insert(unit);
        if first == unit {
            return Ok(1.0);
        }
        let (word, first, second) = (unit.dimension.word(), first.symbol, unit.symbol);
        Err(format!(
            "figures come in both {first} and {second}, and the job has no unit to convert them to: \
             add units = {{ {word} = \"{first}\" }} to it"
        ))
    }
}

/// `value` times `factor`, without the noise of binary arithmetic, so that 1100 mm is exactly 1.1 m.
pub(crate) fn scaled(value: f64, factor: f64) -> f64 {
    if factor == 1.0 { value } else { rounded(value * factor) }
}

/// To the 15 significant digits that a spreadsheet keeps.
pub(crate) fn rounded(value: f64) -> f64 {
    format!("{value:.14e}").parse().unwrap_or(value)
}
