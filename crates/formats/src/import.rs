//! Reads a file that a job names, whatever its kind.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use evenkeel_geometry::{Polygon, Shape};
use evenkeel_model::{BinType, Item};

use crate::error::{Place, Result, printable, shortened};
use crate::text::{decode, read_bytes};
use crate::units::{Converter, Unit};
use crate::{drawing, instance, list, xml};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A cargo list, or a Terashima instance.
    Text,
    Workbook,
    Dxf,
    Svg,
    Esicup,
    Jagua,
}

impl Kind {
    pub(crate) fn of(path: &Path) -> Result<Self, String> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "csv" | "tsv" | "tab" | "txt" => Ok(Self::Text),
            "xlsx" | "xlsm" => Ok(Self::Workbook),
            "dxf" => Ok(Self::Dxf),
            "svg" => Ok(Self::Svg),
            "xml" => Ok(Self::Esicup),
            "json" => Ok(Self::Jagua),
            "xls" | "xlsb" | "ods" | "numbers" => Err("save the spreadsheet as XLSX or CSV".to_owned()),
            "dwg" | "svgz" | "pdf" => Err("save the drawing as DXF or plain SVG".to_owned()),
            _ => Err("its name must end in .csv, .tsv, .txt, .xlsx, .dxf, .svg, .xml or .json".to_owned()),
        }
    }

    pub(crate) fn is_drawing(self) -> bool {
        matches!(self, Self::Dxf | Self::Svg)
    }
}

/// How the job says that a file is to be read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) unit: Option<Unit>,
    /// Whether a drawing's own unit goes before `unit`, as it does for the drawings that a list names.
    pub(crate) unit_is_fallback: bool,
    /// Whether the drawing is a bin's floor, whose polygon must lie within its curves and not around them.
    pub(crate) is_floor: bool,
    /// Whether a drawing's footprints have no holes, as `footprint = "silhouette"` asks.
    pub(crate) is_silhouette: bool,
    pub(crate) weight_unit: Option<Unit>,
    pub(crate) layers: Option<Vec<String>>,
    pub(crate) sheet: Option<String>,
    pub(crate) columns: BTreeMap<list::Field, String>,
    pub(crate) decimal: Option<char>,
    pub(crate) encoding: Option<&'static Encoding>,
    /// The shape of every item.
    pub(crate) shape: Option<Shape>,
}

/// An item, and where in its file it is.
#[derive(Debug)]
pub(crate) struct Cargo {
    pub(crate) item: Item,
    /// Whether its weight is stated, and not its area.
    pub(crate) weighed: bool,
    pub(crate) place: Place,
}

/// What a file holds, in the job's units.
#[derive(Debug, Default)]
pub(crate) struct Contents {
    pub(crate) cargo: Vec<Cargo>,
    pub(crate) bins: Vec<BinType>,
    /// What to tell the user if the bins are used.
    pub(crate) bin_notes: Vec<String>,
    pub(crate) clearance: Option<f64>,
}

/// What the files of one job share.
pub(crate) struct Importer {
    pub(crate) lengths: Converter,
    pub(crate) weights: Converter,
    pub(crate) notes: Vec<String>,
    /// By path and options, since many rows may name one drawing.
    footprints: HashMap<String, Polygon>,
}

impl Importer {
    pub(crate) fn new(length: Option<Unit>, weight: Option<Unit>) -> Self {
        let (lengths, weights) = (Converter::new(length), Converter::new(weight));
        Self { lengths, weights, notes: Vec::new(), footprints: HashMap::new() }
    }

    pub(crate) fn note(&mut self, path: &Path, note: &str) {
        self.notes.push(printable(&format!("{}: {note}", path.display())));
    }

    pub(crate) fn import(&mut self, path: &Path, kind: Kind, options: &Options) -> Result<Contents> {
        let mut notes = Vec::new();
        let contents = self.read(path, kind, options, &mut notes).map_err(|error| error.in_file(path))?;
        notes.iter().for_each(|note| self.note(path, note));
        Ok(contents)
    }

    fn read(&mut self, path: &Path, kind: Kind, options: &Options, notes: &mut Vec<String>) -> Result<Contents> {
        let bytes = read_bytes(path)?;
        let mut text = |bytes: &[u8], declared| {
            let decoded = decode(bytes, options.encoding.or(declared))?;
            notes.extend(decoded.assumption.map(|note| note + "; if names look wrong, set `encoding`"));
            Ok(decoded.text)
        };
        let sketch = match kind {
            Kind::Dxf => match drawing::dxf::binary_as_text(&bytes)? {
                Some(pairs) => drawing::dxf::sketch(&text(&pairs, drawing::dxf::code_page(&pairs))?, false, options)?,
                None => drawing::dxf::sketch(&text(&bytes, drawing::dxf::code_page(&bytes))?, true, options)?,
            },
            Kind::Svg => drawing::svg::sketch(&text(&bytes, xml::declared_encoding(&bytes))?, options)?,
            Kind::Workbook => return list::read(&list::workbook(&bytes, options, notes)?, path, options, self, notes),
            Kind::Esicup => {
                let text = text(&bytes, xml::declared_encoding(&bytes))?;
                return instance::esicup::read(&text, self.unitless_factor(options)?, notes);
            }
            Kind::Jagua => return instance::jagua::read(&text(&bytes, None)?, self.unitless_factor(options)?, notes),
            Kind::Text => {
                let text = text(&bytes, None)?;
                if instance::terashima::is_instance(&text) {
                    return instance::terashima::read(&text, self.unitless_factor(options)?, notes);
                }
                return list::read(&list::delimited(&text, options)?, path, options, self, notes);
            }
        };
        let cargo = drawing::cargo(sketch, &stem(path), options, &mut self.lengths, notes)?;
        Ok(Contents { cargo, ..Contents::default() })
    }

    fn unitless_factor(&mut self, options: &Options) -> Result<f64> {
        if options.unit.is_none() && self.lengths.target.is_some() {
            return Err(Place::File.error(ASK_FOR_UNIT));
        }
        self.lengths.factor(options.unit).map_err(|cause| Place::File.error(cause))
    }

    /// The one shape in a drawing.
    pub(crate) fn footprint(&mut self, path: &Path, kind: Kind, options: &Options) -> Result<Polygon> {
        let Options { unit, unit_is_fallback, is_floor, is_silhouette, layers, .. } = options;
        let key = format!("{:?}", (path, unit, unit_is_fallback, is_floor, is_silhouette, layers));
        if let Some(known) = self.footprints.get(&key) {
            return Ok(known.clone());
        }
        match &self.import(path, kind, options)?.cargo[..] {
            [Cargo { item: Item { shape: Shape::Polygon(polygon), .. }, .. }] => {
                self.footprints.insert(key, polygon.clone());
                Ok(polygon.clone())
            }
            several => {
                let cause = format!(
                    "it has {} separate outlines, where one is wanted: choose with `layers`, \
                     or use [[import]] to make each an item",
                    several.len()
                );
                Err(several.get(1).map_or(Place::File, |second| second.place).error(cause).in_file(path))
            }
        }
    }
}

pub(crate) const ASK_FOR_UNIT: &str =
    "the file states no unit of length, and the job does: add one beside `file`, such as unit = \"mm\"";

/// The path and kind of the file that the file at `referrer` calls `name`.
pub(crate) fn locate(referrer: &Path, name: &str) -> Result<(PathBuf, Kind), String> {
    // Windows takes either separator, so a job made there works anywhere.
    let path = referrer.parent().unwrap_or(Path::new("")).join(name.trim().replace('\\', "/"));
    let refuse = |cause: &str| format!("cannot read {}: {cause}", path.display());
    match std::fs::metadata(&path) {
        Err(error) => Err(refuse(&error.to_string())),
        Ok(metadata) if !metadata.is_file() => Err(refuse("it is not a file")),
        Ok(_) => Kind::of(&path).map(|kind| (path.clone(), kind)).map_err(|cause| refuse(&cause)),
    }
}

pub(crate) fn locate_drawing(referrer: &Path, name: &str) -> Result<(PathBuf, Kind), String> {
    match locate(referrer, name)? {
        (path, kind) if kind.is_drawing() => Ok((path, kind)),
        _ => Err(format!("{:?} is not a DXF or SVG drawing: other files are read by [[import]]", shortened(name))),
    }
}

pub(crate) fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Makes the names unique, as in `pallet`, `pallet (2)`. Returns a note if it changed any.
pub(crate) fn number_repeated_names(cargo: &mut [Cargo]) -> Option<String> {
    let written: HashSet<String> = cargo.iter().map(|cargo| cargo.item.name.clone()).collect();
    let (mut uses, mut example) = (HashMap::<String, usize>::new(), None);
    for Cargo { item, .. } in cargo {
        let count = uses.entry(item.name.clone()).or_default();
        *count += 1;
        if *count > 1 {
            while written.contains(&format!("{} ({count})", item.name)) {
                *count += 1;
            }
            item.name = format!("{} ({count})", item.name);
            example.get_or_insert_with(|| shortened(&item.name));
        }
    }
    example.map(|name| format!("items that share a name are numbered, as in {name:?}"))
}
