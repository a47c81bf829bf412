//! What the name of a layer, a block, a group or a line type says about what is drawn with it.

use super::stroke::FrameHint;

/// Each list is in lower case, without accents.
const ANNOTATION: &str = "\
    dim dims dimension dimensions dimensioning anno annotation annotations note notes text texts txt labels \
    leader leaders callout callouts balloon balloons defpoints legend logo watermark \
    center centre centerline centerlines centreline centrelines centermark centermarks cl \
    viewport viewports vport revision revisions revcloud \
    bemassung bemassungen masslinien mittellinie mittellinien hilfslinien beschriftung texte \
    cote cotes cotation cotations \
    cota cotas acotacion acotado texto textos legenda \
    quote quotatura quotature testo testi \
    maatvoering bemating maten hartlijn hartlijnen tekst wymiary wymiarowanie \
    measurements bem masse dimensioni dimensiones dimensoes afmetingen koty kotovani matt mattsattning mitoitus olcu olculer \
    clearance clearances maintenance wartungsbereich wartungsflache wartungsraum 치수 치수선 중심선 \
    标注 尺寸 尺寸线 中心线 文字 寸法 寸法線 中心線 размеры осевые текст";
const TITLE: &str = "title titleblock ttlb schriftfeld plankopf cartouche cajetin rotulo carimbo cartiglio titelblok \
    tabelka 标题栏 штамп";
/// These words may also name solid parts, so only single straight lines on such layers are passed over.
const AXES: &str = "construction guide guides grid axis axes achse achsen axe eje ejes eixo eixos asse assi osie оси";
const SHEET: &str = "border borders sheet paper page format zeichnungsrahmen blattrahmen planrahmen blatt \
    formato margem squadratura 图框 図枠 рамка";
const FRAME: &str = "frame frames rahmen cadre marco moldura cornice kader ramka";
/// Words that say nothing either way.
const FILLERS: &str = "line lines linie linien ligne lignes linea lineas layer block blk box mark marks drawing dwg \
    iso ansi din jis and de eqpm equip prt all area zone";
/// The layers of AutoCAD Mechanical for dimensions, text, centre lines and the sheet.
const NUMBERED_ANNOTATION: [&str; 4] = ["am_5", "am_6", "am_7", "am_bor"];
/// Line types in dashes and dots.
const CHAIN_LINES: [&str; 7] = ["center", "centre", "dashdot", "mitte", "strichpunkt", "acad_iso04", "acad_iso08"];
/// Other line types that are broken.
const DASHED_LINES: &str = "dash dot hidden phantom divide acad_iso verdeckt strich getrennt cache trazo oculta tratt";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Meaning {
    /// It is dimensions, centre lines, a title block or the like.
    pub is_annotation: bool,
    /// It is a title block. Blocks go only by this, since one called "GUIDE" or "CENTER" is likely a machine part.
    pub is_title: bool,
    pub is_axis: bool,
    pub frame_hint: FrameHint,
}

/// Every word of the name must be known, so that "CENTER_SECTION" and "Text press" are cargo.
pub(super) fn meaning(name: &str) -> Meaning {
    let folded: String = name.to_lowercase().replace('ß', "ss").chars().map(without_accent).collect();
    // The layers of a bound reference have its name in front.
    let own = folded.rsplit(['|', '$']).next().unwrap_or_default();
    if NUMBERED_ANNOTATION.contains(&own) {
        return Meaning { is_annotation: true, ..Meaning::default() };
    }
    let is_in = |list: &str, word: &str| list.split_whitespace().any(|known| known == word);
    let is_filler = |word: &&str| word.len() < 2 || is_in(FILLERS, word);
    let words: Vec<&str> = own.split(|letter: char| !letter.is_alphabetic()).filter(|word| !is_filler(word)).collect();
    let has = |list: &str| words.iter().any(|word| is_in(list, word));
    if !words.iter().all(|word| [ANNOTATION, TITLE, AXES, SHEET, FRAME].iter().any(|list| is_in(list, word))) {
        return Meaning::default();
    }
    let frame_hint = match (has(SHEET), has(FRAME)) {
        (true, _) => FrameHint::Likely,
        (_, true) if ["drawing", "title", "dwg"].iter().any(|word| own.contains(word)) => FrameHint::Likely,
        (_, true) => FrameHint::Possible,
        _ => FrameHint::None,
    };
    let is_annotation = has(TITLE) || (has(ANNOTATION) && frame_hint != FrameHint::Possible);
    Meaning { is_annotation, is_title: has(TITLE), is_axis: has(AXES), frame_hint }
}

pub(super) fn is_chain_line(line_type: &str) -> bool {
    let name = line_type.to_lowercase();
    CHAIN_LINES.iter().any(|known| name.contains(known))
}

pub(super) fn is_dashed(line_type: &str) -> bool {
    let name = line_type.to_lowercase();
    is_chain_line(&name) || DASHED_LINES.split(' ').any(|known| name.contains(known))
}

fn without_accent(letter: char) -> char {
    match letter {
        'á' | 'à' | 'â' | 'ã' | 'ä' | 'å' => 'a',
        'ç' => 'c',
        'é' | 'è' | 'ê' => 'e',
        'í' | 'ì' => 'i',
        'ó' | 'ò' | 'ô' | 'õ' | 'ö' => 'o',
        'ú' | 'ù' | 'ü' => 'u',
        other => other,
    }
}
