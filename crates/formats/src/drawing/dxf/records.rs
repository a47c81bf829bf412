//! The structure of a DXF file: pairs of a group code and a value, in records, in sections.

use std::collections::HashMap;

use encoding_rs::Encoding;
use evenkeel_geometry::Point;

use crate::error::{Place, ReadError, Result, shortened};

pub(super) struct Pair<'a> {
    pub code: i32,
    pub value: &'a str,
    place: Place,
}

impl Pair<'_> {
    pub(super) fn number(&self) -> Result<f64> {
        let number = self.value.parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| {
            self.place.error(format!("{:?} is not a number (group {})", shortened(self.value), self.code))
        })
    }
}

pub(super) fn pairs(text: &str, has_lines: bool) -> Result<Vec<Pair<'_>>> {
    const COMMENT: i32 = 999;
    let place = |line: usize| if has_lines { Place::Line(line) } else { Place::File };
    let (mut lines, mut pairs) = (text.lines().map(str::trim).zip(1..), Vec::new());
    while let Some((code, line)) = lines.find(|(code, _)| !code.is_empty()) {
        let refuse = |_| place(line).error(format!("not valid DXF: {:?} is not a group code", shortened(code)));
        let (code, value) = (code.parse().map_err(refuse)?, lines.next().map_or("", |(value, _)| value));
        match (code, value) {
            (0, "EOF") => break,
            (COMMENT, _) => {}
            _ => pairs.push(Pair { code, value, place: place(line + 1) }),
        }
    }
    match pairs.last() {
        Some(Pair { code: 0, value: "ENDSEC", .. }) => Ok(pairs),
        last => Err(last.map_or(Place::File, |last| last.place).error("the file is cut short: a section does not end")),
    }
}

/// The code page that `$DWGCODEPAGE` declares.
pub(crate) fn code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(2000)]).to_uppercase();
    let label = match head.split_once("$DWGCODEPAGE")?.1.split_whitespace().nth(1)?.strip_prefix("ANSI_")? {
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        number => format!("windows-{number}"),
    };
    Encoding::for_label(label.as_bytes())
}

/// The pairs from one group 0 to the next.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub kind: &'a str,
    pub pairs: &'a [Pair<'a>],
    pub place: Place,
}

impl Record<'_> {
    pub(super) fn error(&self, cause: impl std::fmt::Display) -> ReadError {
        self.place.error(format!("{}: {cause}", shortened(self.kind)))
    }

    fn all(&self, code: i32) -> impl Iterator<Item = &Pair<'_>> {
        self.pairs.iter().filter(move |pair| pair.code == code)
    }

    pub(super) fn count(&self, code: i32) -> usize {
        self.all(code).count()
    }

    /// With escapes such as `\U+00E9` spelled out.
    pub(super) fn name(&self, code: i32) -> Option<String> {
        let mut pieces = self.all(code).next()?.value.split("\\U+");
        let unescaped = |piece: &str| {
            let letter = piece.get(..4).and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?));
            letter.map_or_else(|| format!("\\U+{piece}"), |letter| format!("{letter}{}", &piece[4..]))
        };
        Some(pieces.next()?.to_owned() + &pieces.map(unescaped).collect::<String>())
    }

    pub(super) fn number(&self, code: i32) -> Result<Option<f64>> {
        self.all(code).next().map(Pair::number).transpose()
    }

    pub(super) fn numbers(&self, code: i32) -> Result<Vec<f64>> {
        self.all(code).map(Pair::number).collect()
    }

    pub(super) fn required(&self, code: i32) -> Result<f64> {
        self.number(code)?.ok_or_else(|| self.error(format!("group {code} is missing")))
    }

    /// 0 if it is absent.
    pub(super) fn integer(&self, code: i32) -> Result<i64> {
        Ok(self.number(code)?.unwrap_or(0.0) as i64)
    }

    /// The points whose x has this code, and whose y has the code ten higher.
    pub(super) fn points(&self, code: i32) -> Result<Vec<Point>> {
        let (xs, ys) = (self.numbers(code)?, self.numbers(code + 10)?);
        if xs.len() != ys.len() {
            return Err(self.error(format!("groups {code} and {} do not pair up", code + 10)));
        }
        Ok(xs.into_iter().zip(ys).map(|(x, y)| Point::new(x, y)).collect())
    }

    pub(super) fn point(&self, code: i32) -> Result<Option<Point>> {
        Ok(self.points(code)?.first().copied())
    }

    pub(super) fn required_point(&self, code: i32) -> Result<Point> {
        Ok(Point::new(self.required(code)?, self.required(code + 10)?))
    }
}

pub(super) struct Entity<'a> {
    pub record: Record<'a>,
    /// The `VERTEX` records of a `POLYLINE`.
    pub vertices: Vec<Record<'a>>,
}

pub(super) struct Block<'a> {
    pub name: String,
    pub record: Record<'a>,
    pub entities: Vec<Entity<'a>>,
}

#[derive(Clone, Default)]
pub(super) struct Layer {
    pub is_off: bool,
    pub is_frozen: bool,
    pub is_never_printed: bool,
    pub line_type: String,
}

/// The parts of a file that bear on footprints. Names are compared in lower case.
#[derive(Default)]
pub(super) struct Drawing<'a> {
    pub units: Option<i64>,
    pub entities: Vec<Entity<'a>>,
    blocks: HashMap<String, Block<'a>>,
    layers: HashMap<String, Layer>,
    /// Dictionaries and clip boundaries, by handle.
    objects: HashMap<&'a str, Record<'a>>,
}

impl<'a> Drawing<'a> {
    pub(super) fn new(pairs: &'a [Pair<'a>]) -> Result<Self> {
        const FROZEN: i64 = 1;
        let (mut drawing, mut section, mut block) = (Self::default(), String::new(), None);
        for pairs in pairs.chunk_by(|_, next| next.code != 0) {
            let record = Record { kind: pairs[0].value, pairs: &pairs[1..], place: pairs[0].place };
            match (section.as_str(), record.kind) {
                (_, "SECTION") => {
                    section = record.name(2).unwrap_or_default();
                    if let Some(setting) = pairs.windows(2).find(|setting| setting[0].value == "$INSUNITS") {
                        drawing.units = Some(setting[1].number()? as i64);
                    }
                }
                (_, "ENDSEC") => section.clear(),
                ("TABLES", "LAYER") => {
                    let layer = Layer {
                        // A layer that is switched off has a negative colour.
                        is_off: record.integer(62)? < 0,
                        is_frozen: record.integer(70)? & FROZEN != 0,
                        is_never_printed: record.number(290)? == Some(0.0),
                        line_type: record.name(6).unwrap_or_default(),
                    };
                    drawing.layers.extend(record.name(2).map(|name| (name.to_lowercase(), layer)));
                }
                ("OBJECTS", "DICTIONARY" | "SPATIAL_FILTER") => {
                    drawing
                        .objects
                        .extend(pairs.iter().find(|pair| pair.code == 5).map(|handle| (handle.value, record)));
                }
                ("BLOCKS", "BLOCK") => {
                    block = Some(Block { name: record.name(2).unwrap_or_default(), record, entities: Vec::new() });
                }
                ("BLOCKS", "ENDBLK") => {
                    drawing.blocks.extend(block.take().map(|block| (block.name.to_lowercase(), block)))
                }
                ("BLOCKS", _) => block.iter_mut().for_each(|block| push_entity(&mut block.entities, record)),
                ("ENTITIES", _) => push_entity(&mut drawing.entities, record),
                _ => {}
            }
        }
        Ok(drawing)
    }

    pub(super) fn block(&self, insert: &Record<'_>) -> Result<&Block<'a>> {
        let name = insert.name(2).unwrap_or_default();
        self.blocks
            .get(&name.to_lowercase())
            .ok_or_else(|| insert.error(format!("there is no block {:?}", shortened(&name))))
    }

    pub(super) fn layer(&self, name: &str) -> Layer {
        self.layers.get(&name.to_lowercase()).cloned().unwrap_or_default()
    }

    pub(super) fn object(&self, handle: &str) -> Option<&Record<'a>> {
        self.objects.get(handle)
    }
}

fn push_entity<'a>(entities: &mut Vec<Entity<'a>>, record: Record<'a>) {
    match (record.kind, entities.last_mut()) {
        ("SEQEND", _) => {}
        ("VERTEX", Some(last)) if last.record.kind == "POLYLINE" => last.vertices.push(record),
        _ => entities.push(Entity { record, vertices: Vec::new() }),
    }
}
