//! `[[bin]]`, as typed. The comments here are the descriptions in the JSON Schema.

use serde::Deserialize;

use super::values::{Length, LengthUnit, Pair, Ring};

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a table")]
pub(super) struct BinTable {
    /// Unique among the bins. Default: its preset's name, or bin1, bin2 and so on.
    pub name: Option<String>,
    /// Typical equipment, such as "curtainsider", which supplies the keys that are not given. See `evenkeel presets`.
    pub preset: Option<String>,
    /// The floor's extent along x, or "open" for as short as possible.
    pub length: Option<Length>,
    /// The floor's extent along y.
    pub width: Option<f64>,
    /// The floor's corners, instead of `length` and `width`.
    pub outline: Option<Ring>,
    /// Holes in the floor.
    pub holes: Option<Vec<Ring>>,
    /// A DXF or SVG drawing of the floor, relative to the job file.
    pub file: Option<String>,
    /// The drawing's unit, if it states none or a wrong one.
    pub unit: Option<LengthUnit>,
    /// The drawing's layers to read. Default: all that are visible.
    pub layers: Option<Vec<String>>,
    /// How many there are. Default: as many as needed.
    pub count: Option<usize>,
    /// The price of using one. Default: 1.
    pub cost: Option<f64>,
    /// The least distance from an item to the walls. Default: 0.
    pub margin: Option<f64>,
    /// Zones that items may touch but not enter.
    pub keep_out: Option<Vec<Ring>>,
    /// The most that the cargo may weigh.
    pub max_weight: Option<f64>,
    /// Where the centre of gravity should be. Default: the floor's centroid.
    pub target: Option<Pair>,
    /// The empty bin, which counts in the centre of gravity and on the supports.
    pub tare: Option<TareTable>,
    /// The outline within which the centre of gravity must lie.
    pub envelope: Option<Ring>,
    /// The two supports that carry the bin, loaded by the lever rule.
    #[cfg_attr(test, schemars(length(equal = 2)))]
    pub supports: Option<Vec<SupportTable>>,
    /// What carries the first support.
    pub tractor: Option<TractorTable>,
    /// The most that cargo, tare and tractor may weigh together.
    pub max_gross: Option<f64>,
    /// The most weight of a stack for each unit of its footprint's area.
    pub floor_load: Option<f64>,
    /// The most weight on any stretch of the length.
    pub line_load: Option<LineLoadTable>,
    /// The clear height above the floor.
    pub height: Option<f64>,
    /// Where cargo goes in and out. Default: `["top"]`.
    #[cfg_attr(test, schemars(extend("items" = {"enum": super::words::names(super::words::DOORS)})))]
    pub doors: Option<Vec<String>>,
    /// Where a part load stands: against the "front" wall, or around the target at the "centre" (the default).
    #[cfg_attr(test, schemars(extend("enum" = super::words::names(super::words::STOWS))))]
    pub stow: Option<String>,
    /// A centre of gravity this near its target is on target.
    pub tolerance: Option<f64>,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a table such as { weight = 6500, cg = [7.4, 1.24] }")]
pub(super) struct TareTable {
    /// The empty bin's weight.
    pub weight: f64,
    /// The empty bin's centre of gravity. Default: the floor's centroid.
    pub cg: Option<Pair>,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a table such as { name = \"kingpin\", x = 1.6, max = 11000 }")]
pub(super) struct SupportTable {
    /// What drawings and messages call it. Default: support1, support2.
    pub name: Option<String>,
    /// Its position along the bin.
    pub x: f64,
    /// The least that it must carry. Default: 0.
    pub min: Option<f64>,
    /// The most that it may carry. Default: no limit.
    pub max: Option<f64>,
    /// The least share of the gross weight, tractor included, that it must carry, from 0 to 1.
    pub min_share: Option<f64>,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(
    deny_unknown_fields,
    expecting = "a table such as { weight = 7800, cg = 1, fifth_wheel = 3.3, wheelbase = 3.8 }"
)]
pub(super) struct TractorTable {
    /// Its own weight.
    pub weight: f64,
    /// How far its own centre of gravity is behind its steer axle.
    pub cg: f64,
    /// How far the first support rests behind its steer axle.
    pub fifth_wheel: f64,
    /// How far its drive axle is behind its steer axle.
    pub wheelbase: f64,
    /// The steer axle's limits.
    pub steer: Option<AxleTable>,
    /// The drive axle's limits.
    pub drive: Option<AxleTable>,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a table such as { max = 11500, min_share = 0.25 }")]
pub(super) struct AxleTable {
    /// The least that it must carry. Default: 0.
    pub min: Option<f64>,
    /// The most that it may carry. Default: no limit.
    pub max: Option<f64>,
    /// The least share of the gross weight, tractor included, that it must carry, from 0 to 1.
    pub min_share: Option<f64>,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a table such as { max = 4500, over = 1 }")]
pub(super) struct LineLoadTable {
    /// The most weight.
    pub max: f64,
    /// The length of the stretch.
    pub over: f64,
}
