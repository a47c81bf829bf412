//! The job file's tables, as typed. The comments here are the descriptions in the JSON Schema.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::bin_table::BinTable;
use super::import_table::ImportTable;
use super::item_table::ItemTable;
use super::values::{LengthUnit, WeightUnit};

/// An Evenkeel job: the bins, the cargo, and how to plan the load.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(title = "Evenkeel job"))]
#[serde(deny_unknown_fields, expecting = "a table")]
pub(super) struct JobTable {
    /// The version of the file format, which is 1.
    pub format: Option<u64>,
    /// What reports call the job. Default: the file's name.
    pub name: Option<String>,
    /// The units of all figures. Imported files are converted to them.
    pub units: Option<UnitsTable>,
    /// The least distance between two items. Default: 0.
    pub clearance: Option<f64>,
    /// How to solve the job.
    pub solver: Option<SolverTable>,
    /// What to write.
    pub output: Option<OutputTable>,
    /// The kinds of trailer, deck or hold.
    #[serde(default)]
    pub bin: Vec<BinTable>,
    /// The kinds of cargo.
    #[serde(default)]
    pub item: Vec<ItemTable>,
    /// Groups of items that must stay apart.
    #[serde(default)]
    pub separate: Vec<SeparateTable>,
    /// Files that add items, and their bins if the job has none.
    #[serde(default)]
    pub import: Vec<ImportTable>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a table such as { length = \"m\", weight = \"kg\" }")]
pub(super) struct UnitsTable {
    /// The unit of every length and position.
    pub length: Option<LengthUnit>,
    /// The unit of every weight.
    pub weight: Option<WeightUnit>,
}

#[derive(Debug, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a table")]
pub(super) struct SolverTable {
    /// How far to go. Default: "search".
    #[cfg_attr(test, schemars(extend("enum" = super::words::names(super::words::MODES))))]
    pub mode: Option<String>,
    /// The placement rule: "bl4swirl" (the default), "bl4", or the name of a plugin.
    pub rule: Option<String>,
    /// The size of a raster cell. Default: chosen from the job.
    pub cell: Option<f64>,
    /// Seconds for the whole run. Default: 10 at most, and less if the search stalls.
    pub time: Option<f64>,
    /// A fixed amount of search, instead of `time`, which gives the same plan on any machine.
    pub iterations: Option<u64>,
    /// Seeds the search. Default: 0.
    pub seed: Option<u64>,
    /// How many threads to use. Default: one for each core.
    pub threads: Option<usize>,
    /// Handed to the rule.
    #[cfg_attr(test, schemars(with = "Option<BTreeMap<String, serde_json::Value>>"))]
    pub options: Option<BTreeMap<String, toml::Value>>,
}

#[derive(Debug, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a table")]
pub(super) struct OutputTable {
    /// The files to write. Default: all.
    #[cfg_attr(test, schemars(extend("items" = {"enum": super::words::names(super::words::FILES)})))]
    pub files: Option<Vec<String>>,
    /// The colours of the drawings. Default: "light".
    #[cfg_attr(test, schemars(extend("enum" = super::words::names(super::words::THEMES))))]
    pub theme: Option<String>,
    /// What to draw over the load. Default: nothing.
    #[cfg_attr(test, schemars(extend("items" = {"enum": super::words::names(super::words::OVERLAYS)})))]
    pub overlays: Option<Vec<String>>,
}

#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a table")]
pub(super) struct SeparateTable {
    /// The two groups, which may be the same one.
    #[cfg_attr(test, schemars(length(equal = 2)))]
    pub groups: Vec<String>,
    /// The least distance between them within a bin, or `inf` for never in the same bin.
    pub distance: f64,
}
