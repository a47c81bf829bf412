//! The things that a cargo list can say about an item.

use serde::Deserialize;

/// What a column holds.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Field {
    Name,
    Quantity,
    Length,
    Width,
    Diameter,
    Dimensions,
    Weight,
    TotalWeight,
    Cg,
    CgX,
    CgY,
    Rotations,
    Group,
    File,
    Outline,
    Unit,
    WeightUnit,
}
