//! `[[import]]`, and the `file` of an item or a bin.

use std::collections::BTreeMap;

use encoding_rs::Encoding;
use evenkeel_geometry::Polygon;
use serde::Deserialize;

use super::source::{KeyError, Source, Table};
use super::tables::{FixedTable, ItemTable};
use super::values::{LengthUnit, Pair, Ring, Turns, WeightUnit};
use crate::error::Result;
use crate::import::{Importer, Kind, Options, locate_drawing};
use crate::list::Field;

#[derive(Debug, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a table")]
pub(super) struct ImportTable {
    /// A cargo list (CSV, XLSX), a drawing (DXF, SVG) or a benchmark instance, relative to the job file.
    pub file: String,
    /// The file's unit of length: for a list, of the columns that state none.
    pub unit: Option<LengthUnit>,
    /// The unit of a list's weights, where it states none.
    pub weight_unit: Option<WeightUnit>,
    /// The layers of a drawing to read. Default: all that are visible.
    pub layers: Option<Vec<String>>,
    /// The sheet of a workbook to read. Default: the one that holds a list.
    pub sheet: Option<String>,
    /// The headings of a list's columns, where they are not the usual ones. "" means that there is no such column.
    pub columns: Option<BTreeMap<Field, String>>,
    /// A list's decimal mark, which settles numbers such as 1,850.
    #[cfg_attr(test, schemars(extend("enum" = [".", ","])))]
    pub decimal: Option<String>,
    /// The code page of a file that is not Unicode, such as "windows-1250". Default: "windows-1252".
    pub encoding: Option<String>,
    /// The name of every item, numbered if there are several.
    pub name: Option<String>,
    /// The outline of every item of a list.
    pub outline: Option<Ring>,
    /// The holes of every item of a list.
    pub holes: Option<Vec<Ring>>,
    /// The length of every item of a list.
    pub length: Option<f64>,
    /// The width of every item of a list.
    pub width: Option<f64>,
    /// The diameter of every item of a list.
    pub diameter: Option<f64>,
    /// The quantity of every item.
    pub quantity: Option<usize>,
    /// The weight of one copy of every item, in the job's unit.
    pub weight: Option<f64>,
    /// The centre of gravity of every item, in the job's unit.
    pub cg: Option<Pair>,
    /// The rotations of every item.
    pub rotations: Option<Turns>,
    /// The group of every item.
    pub group: Option<String>,
    /// The place of every item. Those of one drawing keep their positions relative to each other.
    pub fixed: Option<FixedTable>,
}

impl ImportTable {
    /// The keys that apply to every imported item.
    pub(super) fn item_keys(&self) -> ItemTable {
        ItemTable {
            outline: self.outline.clone(),
            holes: self.holes.clone(),
            length: self.length,
            width: self.width,
            diameter: self.diameter,
            quantity: self.quantity,
            weight: self.weight,
            cg: self.cg,
            rotations: self.rotations.clone(),
            group: self.group.clone(),
            fixed: self.fixed.clone(),
            ..ItemTable::default()
        }
    }

    /// Whether the items have this key from the import, and not from its file.
    pub(super) fn sets(&self, key: &str) -> bool {
        match key {
            "name" => self.name.is_some(),
            "quantity" => self.quantity.is_some(),
            "weight" => self.weight.is_some(),
            "cg" => self.cg.is_some(),
            "rotations" => self.rotations.is_some(),
            _ => key == "fixed",
        }
    }

    pub(super) fn options(&self, kind: Kind) -> Result<Options, KeyError> {
        let shape = self.item_keys().shape()?;
        let is_list = matches!(kind, Kind::Text | Kind::Workbook);
        let misplaced = [
            ("weight_unit", self.weight_unit.is_some() && !is_list, "a cargo list"),
            ("columns", self.columns.is_some() && !is_list, "a cargo list"),
            ("decimal", self.decimal.is_some() && !is_list, "a cargo list"),
            ("sheet", self.sheet.is_some() && kind != Kind::Workbook, "an XLSX workbook"),
            ("encoding", self.encoding.is_some() && kind == Kind::Workbook, "a text file"),
            ("layers", self.layers.is_some() && !is_list && !kind.is_drawing(), "a drawing"),
        ];
        if let Some((key, _, needed)) = misplaced.into_iter().find(|(_, is_misplaced, _)| *is_misplaced) {
            return Err(KeyError::new(key, format!("{key} applies only to {needed}")));
        }
        if shape.is_some() && !is_list {
            return Err(KeyError::new("outline", "the file gives its items their shapes, so the import cannot"));
        }
        let decimal = match self.decimal.as_deref() {
            None => None,
            Some(mark @ ("." | ",")) => mark.chars().next(),
            Some(_) => return Err(KeyError::new("decimal", "decimal must be \".\" or \",\"")),
        };
        let encoding = self.encoding.as_deref().map(|label| {
            let cause = || format!("the encoding {label:?} is not known: write one such as \"windows-1250\"");
            Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| KeyError::new("encoding", cause()))
        });
        Ok(Options {
            unit: self.unit.map(|unit| unit.0),
            unit_is_fallback: false,
            is_floor: false,
            is_silhouette: false,
            weight_unit: self.weight_unit.map(|unit| unit.0),
            layers: self.layers.clone(),
            sheet: self.sheet.clone(),
            columns: self.columns.clone().unwrap_or_default(),
            decimal,
            encoding: encoding.transpose()?,
            shape,
        })
    }
}

/// The keys by which an item or a bin takes its shape from a drawing.
pub(super) struct DrawingKeys<'a> {
    pub file: Option<&'a str>,
    pub unit: Option<LengthUnit>,
    pub layers: Option<&'a [String]>,
}

impl DrawingKeys<'_> {
    pub(super) fn read(&self, table: Table, source: &Source<'_>, importer: &mut Importer) -> Result<Option<Polygon>> {
        let refuse = |key: &'static str, cause: String| source.error(table, KeyError::new(key, cause));
        let Some(file) = self.file else {
            let stray = self.unit.map(|_| "unit").or(self.layers.map(|_| "layers"));
            return stray.map_or(Ok(None), |key| Err(refuse(key, format!("{key} applies only to a drawing's `file`"))));
        };
        let (path, kind) = locate_drawing(source.path, file).map_err(|cause| refuse("file", cause))?;
        let (unit, layers) = (self.unit.map(|unit| unit.0), self.layers.map(<[String]>::to_vec));
        let is_floor = matches!(table, Table::Listed("bin", _));
        importer.footprint(&path, kind, &Options { unit, layers, is_floor, ..Options::default() }).map(Some)
    }
}
