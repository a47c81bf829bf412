//! The standard pallets of ISO 6780 and EPAL, by the names that jobs and cargo lists give them.

/// A pallet's footprint, in millimetres.
#[derive(Debug)]
pub(crate) struct Pallet {
    pub(crate) name: &'static str,
    pub(crate) description: &'static str,
    pub(crate) size: [f64; 2],
    /// What it weighs empty.
    pub(crate) remark: &'static str,
    /// In lower case, with only letters and digits, and without the word for "pallet".
    aliases: &'static str,
}

const fn pallet(
    name: &'static str,
    description: &'static str,
    size: [f64; 2],
    remark: &'static str,
    aliases: &'static str,
) -> Pallet {
    Pallet { name, description, size, remark, aliases }
}

pub(crate) const PALLETS: [Pallet; 8] = [
    pallet(
        "euro",
        "Euro pallet, EUR 1, EPAL 1",
        [1200.0, 800.0],
        "25 kg and 0.144 m high when empty",
        "eur eur1 euro1 epal epal1 ep eup eu eurepal epaleur europa europe europeo europea european fp europeu евро eurooppa",
    ),
    pallet(
        "industrial",
        "Industrial or UK pallet, FIN, EUR 2, EUR 3",
        [1200.0, 1000.0],
        "29 to 33 kg when empty",
        "fin eur2 eur3 euro2 euro3 epal2 epal3 uk ukstandard industrie industry ind ip blok block przemyslowa przemysłowa industriale industrielle финский фин",
    ),
    pallet(
        "half",
        "Half pallet, EUR 6",
        [800.0, 600.0],
        "9.5 kg when empty",
        "eur6 euro6 epal6 halfeuro halfeur halb halbe hp demi media mezzo halve halv dusseldorfer düsseldorfer",
    ),
    pallet("quarter", "Quarter pallet", [600.0, 400.0], "", "quartereuro viertel vp quart kwart"),
    pallet("gma", "GMA pallet, 48 by 40 in", [1219.0, 1016.0], "17 kg when empty", "48x40 40x48 gma48x40"),
    pallet("42x42", "42 by 42 in pallet", [1067.0, 1067.0], "", ""),
    pallet("asian", "Asian pallet", [1100.0, 1100.0], "", "asia t11"),
    pallet("australian", "Australian pallet", [1165.0, 1165.0], "", "australia au aus"),
];

/// Longer words first, since the shorter are parts of them.
const WORDS_FOR_PALLET: &str = "paletten palettes palette pallets pallet palets paletes palete paleta palety palet palés palé \
    bancale bancali pedana lava pall plts plt паллета паллет палета поддон";

/// `name` in lower case, with only its letters and digits.
pub(crate) fn squeezed(name: &str) -> String {
    name.to_lowercase().replace('×', "x").chars().filter(|letter| letter.is_alphanumeric()).collect()
}

/// The pallet that `name` stands for, as "EPAL", "Europalette", "half pallet" and "EUR 120x80" do.
pub(crate) fn find_pallet(name: &str) -> Option<&'static Pallet> {
    let has_name = |pallet: &Pallet, name: &str| {
        pallet.name == name || pallet.aliases.split_whitespace().any(|alias| alias == name)
    };
    let name = WORDS_FOR_PALLET.split(' ').fold(squeezed(name), |name, word| name.replace(word, ""));
    // The "pal" of EPAL is no abbreviation, so the name is tried with it first.
    let is_meant = |pallet: &&Pallet| {
        [&*name, name.trim_end_matches("pal")]
            .iter()
            .any(|name| has_name(pallet, name) || has_name(pallet, without_size(name, pallet)))
    };
    PALLETS.iter().find(is_meant)
}

/// Without the pallet's own size at its end. Any other size stays, so that the name is not known.
fn without_size<'a>(name: &'a str, pallet: &Pallet) -> &'a str {
    if !name.contains('x') {
        return name;
    }
    let [length, width] = pallet.size;
    let sizes = [1.0, 10.0].into_iter().flat_map(|unit| [[length / unit, width / unit], [width / unit, length / unit]]);
    let start = name.trim_end_matches(['c', 'm']);
    sizes.into_iter().find_map(|[first, second]| start.strip_suffix(&format!("{first}x{second}"))).unwrap_or(name)
}
