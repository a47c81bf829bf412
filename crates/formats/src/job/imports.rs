//! `[[import]]`, and the `file` of an item or a bin.

use encoding_rs::Encoding;
use evenkeel_geometry::{Point, Polygon};
use evenkeel_model::{BinType, Item, Units};

use super::equipment::fill_item;
use super::import_table::ImportTable;
use super::item_table::ItemTable;
use super::key_error::KeyError;
use super::source::{Source, Table};
use super::values::LengthUnit;
use super::words::{FOOTPRINTS, choose};
use crate::error::Result;
use crate::field::Field;
use crate::import::{Kind, Options, locate_drawing};
use crate::importer::Importer;
use crate::units::Unit;

impl ImportTable {
    /// The keys that apply to every imported item.
    pub(super) fn item_keys(&self) -> ItemTable {
        ItemTable {
            preset: self.preset.clone(),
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
            height: self.height,
            stack: self.stack.clone(),
            max_tiers: self.max_tiers,
            max_load: self.max_load,
            nesting: self.nesting,
            stop: self.stop,
            together: self.together.clone(),
            priority: self.priority,
            reference: self.reference.clone(),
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
            "height" => self.height.is_some(),
            "stack" => self.stack.is_some(),
            "max_tiers" => self.max_tiers.is_some(),
            "max_load" => self.max_load.is_some(),
            "nesting" => self.nesting.is_some(),
            "stop" => self.stop.is_some(),
            "together" => self.together.is_some(),
            "priority" => self.priority.is_some(),
            "reference" => self.reference.is_some(),
            _ => key == "fixed",
        }
    }

    pub(super) fn options(&self, kind: Kind, job_unit: Option<Unit>, bins: &[BinType]) -> Result<Options, KeyError> {
        let mut keys = self.item_keys();
        fill_item(&mut keys, job_unit)?;
        let shape = keys.shape()?;
        let is_list = matches!(kind, Kind::Text | Kind::Workbook);
        let misplaced = [
            ("weight_unit", self.weight_unit.is_some() && !is_list, "a cargo list"),
            ("columns", self.columns.is_some() && !is_list, "a cargo list"),
            ("check_totals", self.check_totals.is_some() && !is_list, "a cargo list"),
            ("decimal", self.decimal.is_some() && !is_list, "a cargo list"),
            ("sheet", self.sheet.is_some() && kind != Kind::Workbook, "an XLSX, XLS or ODS workbook"),
            ("encoding", self.encoding.is_some() && kind == Kind::Workbook, "a text file"),
            ("layers", self.layers.is_some() && !is_list && !kind.is_drawing(), "a drawing"),
            ("footprint", self.footprint.is_some() && !is_list && !kind.is_drawing(), "a drawing"),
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
            is_silhouette: is_silhouette(self.footprint.as_deref())?,
            weight_unit: self.weight_unit.map(|unit| unit.0),
            layers: self.layers.clone(),
            sheet: self.sheet.clone(),
            columns: self.columns.clone().unwrap_or_default(),
            decimal,
            encoding: encoding.transpose()?,
            shape,
            may_turn: self.may_turn || self.preset.is_some(),
            overridden: [Field::Quantity, Field::Weight, Field::Height]
                .into_iter()
                .filter(|field| self.sets(&field.key()))
                .collect(),
            skips_totals: self.check_totals == Some(false),
            is_height_limited: bins.iter().any(|bin| bin.height.is_some()),
            largest_floor: bins
                .iter()
                .map(|bin| bin.floor_at(None).bounds().size())
                .reduce(|a, b| Point::new(a.x.max(b.x), a.y.max(b.y))),
        })
    }
}

/// What a list came to. `units` is `None` if it has no weights.
pub(super) fn totals(items: &[Item], units: Option<&Units>) -> String {
    let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let packages = counted(items.iter().map(|item| item.quantity).sum(), "package");
    let weight = items.iter().map(|item| item.weight * item.quantity as f64).sum();
    let weight = units.map_or("no weights".to_owned(), |units| units.show_weight(weight));
    format!("{packages} in {}, {weight}", counted(items.len(), "row"))
}

fn is_silhouette(footprint: Option<&str>) -> Result<bool, KeyError> {
    footprint.map_or(Ok(false), |word| choose("footprint", FOOTPRINTS, word))
}

/// The keys by which an item or a bin takes its shape from a drawing.
pub(super) struct DrawingKeys<'a> {
    pub file: Option<&'a str>,
    pub unit: Option<LengthUnit>,
    pub layers: Option<&'a [String]>,
    pub footprint: Option<&'a str>,
}

impl DrawingKeys<'_> {
    pub(super) fn read(&self, table: Table, source: &Source<'_>, importer: &mut Importer) -> Result<Option<Polygon>> {
        let refuse = |key: &'static str, cause: String| source.error(table, KeyError::new(key, cause));
        let Some(file) = self.file else {
            let stray =
                self.unit.map(|_| "unit").or(self.layers.map(|_| "layers")).or(self.footprint.map(|_| "footprint"));
            return stray.map_or(Ok(None), |key| Err(refuse(key, format!("{key} applies only to a drawing's `file`"))));
        };
        let (path, kind) = locate_drawing(source.path, file).map_err(|cause| refuse("file", cause))?;
        let (unit, layers) = (self.unit.map(|unit| unit.0), self.layers.map(<[String]>::to_vec));
        let is_floor = matches!(table, Table::Listed("bin", _));
        let is_silhouette = is_silhouette(self.footprint).map_err(|error| source.error(table, error))?;
        importer
            .footprint(&path, kind, &Options { unit, layers, is_floor, is_silhouette, ..Options::default() })
            .map(Some)
    }
}
