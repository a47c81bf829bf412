//! The things that a cargo list can say about an item.

use serde::Deserialize;

use crate::units::Dimension;

/// What a column holds.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Field {
    Name,
    Quantity,
    // How many of the pieces that `Quantity` counts go in one package.
    PerPackage,
    // Such as 21-35.
    PackageNumbers,
    LastPackageNumber,
    Length,
    Width,
    Height,
    Diameter,
    Dimensions,
    Pallet,
    Weight,
    TotalWeight,
    // What is added to a net weight.
    Tare,
    // It only checks the sizes and the count.
    Volume,
    Cg,
    CgX,
    CgY,
    Rotations,
    Group,
    File,
    Footprint,
    Outline,
    Unit,
    WeightUnit,
    Stack,
    MaxTiers,
    MaxLoad,
    Nesting,
    Stop,
    Together,
    Priority,
    Reference,
}

impl Field {
    /// Its key in `columns`.
    pub(crate) fn key(self) -> String {
        let name = format!("{self:?}");
        let starts = name.char_indices().filter(|(_, letter)| letter.is_uppercase()).map(|(start, _)| start);
        let bounds: Vec<usize> = starts.chain([name.len()]).collect();
        bounds.windows(2).map(|word| name[word[0]..word[1]].to_lowercase()).collect::<Vec<_>>().join("_")
    }

    pub(crate) fn dimension(self) -> Option<Dimension> {
        match self {
            Self::Length | Self::Width | Self::Height | Self::Diameter | Self::Dimensions => Some(Dimension::Length),
            Self::Outline | Self::Cg | Self::CgX | Self::CgY | Self::Nesting => Some(Dimension::Length),
            Self::Weight | Self::TotalWeight | Self::Tare | Self::MaxLoad => Some(Dimension::Weight),
            _ => None,
        }
    }
}
