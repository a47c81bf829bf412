//! The presets, for those who list them.

use evenkeel_geometry::Polygon;
use evenkeel_model::{BinType, Item, Rotations, Units};

use super::bins;
use super::equipment::{EQUIPMENT, Equipment};
use crate::pallets::{PALLETS, Pallet};
use crate::units::{Unit, scaled};

/// What `preset` in a job can stand for. Its figures are typical: a unit's own plate overrides them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Preset {
    /// The value of `preset`.
    pub name: &'static str,
    /// What it is, in a few words.
    pub description: &'static str,
    /// What else its user should know, or nothing.
    pub remark: &'static str,
    /// Which of its figures no source confirms, such as `all` or `tare`, or nothing.
    pub unconfirmed: &'static str,
    /// The units of its figures here. A job gets them in its own.
    pub units: Units,
    /// Its figures.
    pub kind: PresetKind,
}

/// What a preset supplies.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PresetKind {
    /// A vehicle or a container.
    Bin(Box<BinType>),
    /// A pallet: its footprint and its rotations.
    Item(Box<Item>),
}

/// All presets: the vehicles, the containers, then the pallets.
pub fn presets() -> Vec<Preset> {
    EQUIPMENT.iter().map(equipment).chain(PALLETS.iter().map(pallet)).collect()
}

fn units(length: Unit, weight: Unit) -> Units {
    let mut units = Units::default();
    (units.length, units.weight) = (Some(length.symbol.to_owned()), Some(weight.symbol.to_owned()));
    units
}

fn equipment(known: &'static Equipment) -> Preset {
    let bin = bins::bin(&known.bin, &known.name, None).expect("the tests read every preset");
    let (length, weight) = known.units();
    Preset {
        name: &known.name,
        description: &known.description,
        remark: &known.remark,
        unconfirmed: &known.unconfirmed,
        units: units(length, weight),
        kind: PresetKind::Bin(Box::new(bin)),
    }
}

fn pallet(known: &'static Pallet) -> Preset {
    let [length, width] = known.size.map(|side| scaled(side, Unit::MILLIMETRE.per(Unit::METRE)));
    let mut item = Item::new(known.name, Polygon::rectangle(length, width));
    item.rotations = Rotations::Listed(vec![0.0, 90.0]);
    Preset {
        name: known.name,
        description: known.description,
        remark: known.remark,
        unconfirmed: "",
        units: units(Unit::METRE, Unit::KILOGRAM),
        kind: PresetKind::Item(Box::new(item)),
    }
}
