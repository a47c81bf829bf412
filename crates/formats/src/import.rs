//! What the readers of imported files share: the kinds of file, their options, and what they hold.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use evenkeel_geometry::{Point, Shape};
use evenkeel_model::{BinType, Item};

use crate::error::{Place, Result, shortened};
use crate::field::Field;
use crate::text::decode;
use crate::units::Unit;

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
            "xlsx" | "xlsm" | "xls" | "ods" => Ok(Self::Workbook),
            "dxf" => Ok(Self::Dxf),
            "svg" => Ok(Self::Svg),
            "xml" => Ok(Self::Esicup),
            "json" => Ok(Self::Jagua),
            "xlsb" | "numbers" => Err("save the spreadsheet as XLSX or CSV".to_owned()),
            "dwg" | "svgz" | "pdf" => Err("save the drawing as DXF or plain SVG".to_owned()),
            _ => Err("its name must end in .csv, .tsv, .txt, .xlsx, .xls, .ods, .dxf, .svg, .xml or .json".to_owned()),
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
    pub(crate) columns: BTreeMap<Field, String>,
    pub(crate) decimal: Option<char>,
    pub(crate) encoding: Option<&'static Encoding>,
    /// The shape of every item.
    pub(crate) shape: Option<Shape>,
    /// Whether a row that states no rotations may turn by quarters.
    pub(crate) may_turn: bool,
    /// What the import gives every item, so that a list need not.
    pub(crate) overridden: Vec<Field>,
    /// Whether a total that disagrees with its rows is only noted.
    pub(crate) skips_totals: bool,
    /// Whether some bin has a height, so that the items' heights matter.
    pub(crate) is_height_limited: bool,
    /// The greatest length and width of the job's bins, against which sizes are judged.
    pub(crate) largest_floor: Option<Point>,
}

impl Options {
    /// A file's text. `declared` is the code page that it states itself.
    pub(crate) fn text(
        &self,
        bytes: &[u8],
        declared: Option<&'static Encoding>,
        notes: &mut Vec<String>,
    ) -> Result<String> {
        let decoded = decode(bytes, self.encoding.or(declared))?;
        notes.extend(decoded.assumption.map(|note| note + "; if names look wrong, set `encoding`"));
        Ok(decoded.text)
    }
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
    /// What the columns of a list were taken for.
    pub(crate) columns: Option<String>,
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
