//! `[[item]]`, as typed. The comments here are the descriptions in the JSON Schema.

use serde::Deserialize;

use super::values::{Label, LengthUnit, Pair, Ring, Stacking, Turns};

#[derive(Debug, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a table")]
pub(super) struct ItemTable {
    /// Unique among the items.
    pub name: String,
    /// A standard pallet, such as "euro", which supplies `length`, `width` and `rotations`. See `evenkeel presets`.
    pub preset: Option<String>,
    /// The footprint's corners, in either winding, closed or not.
    pub outline: Option<Ring>,
    /// Holes in the footprint, in which other items may stand.
    pub holes: Option<Vec<Ring>>,
    /// The extent along x of a rectangle from (0, 0).
    pub length: Option<f64>,
    /// The extent along y of a rectangle from (0, 0).
    pub width: Option<f64>,
    /// The diameter of a circle around (0, 0).
    pub diameter: Option<f64>,
    /// A DXF or SVG drawing of the footprint, relative to the job file.
    pub file: Option<String>,
    /// The drawing's unit, if it states none or a wrong one.
    pub unit: Option<LengthUnit>,
    /// The drawing's layers to read. Default: all that are visible.
    pub layers: Option<Vec<String>>,
    /// "silhouette" fills the holes of a drawing's footprint. Default: "drawn", which keeps them.
    #[cfg_attr(test, schemars(extend("enum" = super::words::names(super::words::FOOTPRINTS))))]
    pub footprint: Option<String>,
    /// How many copies there are. Default: 1.
    pub quantity: Option<usize>,
    /// The weight of one copy. If no item has one, each weighs its area.
    pub weight: Option<f64>,
    /// The centre of gravity, in the item's own coordinates. Default: its centroid.
    pub cg: Option<Pair>,
    /// The angles by which it may be turned, in degrees anticlockwise, or "any". Default: `[0]`.
    pub rotations: Option<Turns>,
    /// The group that `[[separate]]` refers to.
    pub group: Option<String>,
    /// Its place, in the first bin of a type.
    pub fixed: Option<FixedTable>,
    /// How tall it is.
    pub height: Option<f64>,
    /// `true`, or the name of a kind: it stacks with items of the same value. Default: nothing on it or under it.
    pub stack: Option<Stacking>,
    /// The most tiers of any stack that it is in.
    pub max_tiers: Option<usize>,
    /// The most weight that it bears.
    pub max_load: Option<f64>,
    /// How far it sinks into the item below. Default: 0.
    pub nesting: Option<f64>,
    /// Where it leaves; 1 is first. Default: it stays to the end.
    pub stop: Option<u32>,
    /// All items of this value travel in one bin, or none travels.
    pub together: Option<Label>,
    /// 1 is carried first when not all fit. Default: last.
    pub priority: Option<u32>,
    /// Shown on every sheet, and never interpreted.
    pub reference: Option<Label>,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a table such as { bin = \"trailer\", x = 0.2, y = 0.1 }")]
pub(super) struct FixedTable {
    /// The name of the bin type. It may be left out if the job has only one.
    pub bin: Option<String>,
    /// Where the item's origin goes, along the bin.
    pub x: f64,
    /// Where the item's origin goes, across the bin.
    pub y: f64,
    /// The item's angle. Default: 0.
    pub rotation: Option<f64>,
}
