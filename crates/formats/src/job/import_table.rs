//! `[[import]]`, as typed. The comments here are the descriptions in the JSON Schema.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::item_table::FixedTable;
use super::values::{Label, LengthUnit, Pair, Ring, Stacking, Turns, WeightUnit};
use crate::field::Field;

#[derive(Debug, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a table")]
pub(super) struct ImportTable {
    /// A cargo list (CSV, XLSX, XLS, ODS), a drawing (DXF, SVG) or a benchmark instance, relative to the job file.
    pub file: String,
    /// The file's unit of length: for a list, of the columns that state none.
    pub unit: Option<LengthUnit>,
    /// The unit of a list's weights, where it states none.
    pub weight_unit: Option<WeightUnit>,
    /// The layers of a drawing to read. Default: all that are visible.
    pub layers: Option<Vec<String>>,
    /// "silhouette" fills the holes of a drawing's footprint. Default: "drawn", which keeps them.
    #[cfg_attr(test, schemars(extend("enum" = super::words::names(super::words::FOOTPRINTS))))]
    pub footprint: Option<String>,
    /// The sheet of a workbook to read. Default: the one that holds a list.
    pub sheet: Option<String>,
    /// The headings of a list's columns, where they are not the usual ones. "" means that there is no such column.
    pub columns: Option<BTreeMap<Field, String>>,
    /// A list's decimal mark, which settles numbers such as 1,850.
    #[cfg_attr(test, schemars(extend("enum" = [".", ","])))]
    pub decimal: Option<String>,
    /// Whether a list whose totals disagree with its rows is refused. Default: true.
    pub check_totals: Option<bool>,
    /// The code page of a file that is not Unicode, such as "windows-1250". Default: "windows-1252".
    pub encoding: Option<String>,
    /// The name of every item, numbered if there are several.
    pub name: Option<String>,
    /// The pallet that every item of a list is, such as "euro".
    pub preset: Option<String>,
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
    /// The height of every item.
    pub height: Option<f64>,
    /// What every item stacks with.
    pub stack: Option<Stacking>,
    /// The most tiers of any stack, for every item.
    pub max_tiers: Option<usize>,
    /// The most weight that every item bears.
    pub max_load: Option<f64>,
    /// How far every item sinks into the one below.
    pub nesting: Option<f64>,
    /// Where every item leaves.
    pub stop: Option<u32>,
    /// Keeps all the items in one bin, with any others of this value.
    pub together: Option<Label>,
    /// The priority of every item.
    pub priority: Option<u32>,
    /// The reference of every item.
    pub reference: Option<Label>,
    /// Whether a row that states no rotations may turn by quarters, as it may with no job file.
    #[serde(skip)]
    pub may_turn: bool,
}
