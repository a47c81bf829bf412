//! `preset`: the keys of typical equipment and pallets, in a job's units.

use std::sync::LazyLock;

use evenkeel_geometry::Point;
use evenkeel_model::Rotations;
use serde::Deserialize;

use super::bin_table::BinTable;
use super::item_table::ItemTable;
use super::key_error::KeyError;
use super::tables::{JobTable, UnitsTable};
use super::values::{Length, LengthUnit, Pair, Turns, WeightUnit};
use crate::error::shortened;
use crate::pallets::{PALLETS, Pallet, find_pallet, squeezed};
use crate::spelling::suggestion;
use crate::units::{Unit, scaled};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Equipment {
    pub name: String,
    aliases: Vec<String>,
    pub description: String,
    #[serde(default)]
    pub remark: String,
    #[serde(default)]
    pub unconfirmed: String,
    units: UnitsTable,
    pub bin: BinTable,
}

pub(super) static EQUIPMENT: LazyLock<Vec<Equipment>> = LazyLock::new(|| {
    #[derive(Deserialize)]
    struct All {
        equipment: Vec<Equipment>,
    }
    toml::from_str::<All>(include_str!("equipment.toml")).expect("the tests read every preset").equipment
});

/// A unit of length and one of weight.
pub(super) type UnitPair = (Unit, Unit);

fn or_metric(units: UnitsTable) -> UnitPair {
    (units.length.map_or(Unit::METRE, |unit| unit.0), units.weight.map_or(Unit::KILOGRAM, |unit| unit.0))
}

pub(super) fn find_equipment(name: &str) -> Result<&'static Equipment, KeyError> {
    let wanted = squeezed(name);
    let is_called = |known: &&Equipment| known.aliases.iter().chain([&known.name]).any(|name| squeezed(name) == wanted);
    let names = || EQUIPMENT.iter().map(|known| known.name.as_str()).collect();
    EQUIPMENT.iter().find(is_called).ok_or_else(|| unknown("a bin", name, names()))
}

fn pallet(name: &str) -> Result<&'static Pallet, KeyError> {
    find_pallet(name).ok_or_else(|| unknown("an item", name, PALLETS.iter().map(|known| known.name).collect()))
}

fn unknown(kind: &str, name: &str, known: Vec<&str>) -> KeyError {
    KeyError::new("preset", format!("{:?} is no preset for {kind}; {}", shortened(name), suggestion(name, &known)))
}

impl Equipment {
    pub(super) fn units(&self) -> UnitPair {
        or_metric(self.units)
    }

    fn keys_in(&self, (length, weight): UnitPair) -> BinTable {
        let (own_length, own_weight) = self.units();
        let along = |value: &mut f64| *value = scaled(*value, own_length.per(length));
        let heavy = |value: &mut f64| *value = scaled(*value, own_weight.per(weight));
        let mut keys = self.bin.clone();
        if let Some(Length::Closed(length)) = &mut keys.length {
            along(length);
        }
        keys.width.iter_mut().chain(&mut keys.height).for_each(along);
        keys.max_weight.iter_mut().chain(&mut keys.max_gross).for_each(heavy);
        if let Some(tare) = &mut keys.tare {
            heavy(&mut tare.weight);
            tare.cg.iter_mut().flat_map(|Pair(Point { x, y })| [x, y]).for_each(along);
        }
        if let Some(limit) = &mut keys.line_load {
            heavy(&mut limit.max);
            along(&mut limit.over);
        }
        for support in keys.supports.iter_mut().flatten() {
            along(&mut support.x);
            support.max.iter_mut().for_each(heavy);
        }
        if let Some(tractor) = &mut keys.tractor {
            heavy(&mut tractor.weight);
            [&mut tractor.cg, &mut tractor.fifth_wheel, &mut tractor.wheelbase].into_iter().for_each(along);
            tractor.steer.iter_mut().chain(&mut tractor.drive).flat_map(|axle| &mut axle.max).for_each(heavy);
        }
        keys
    }
}

/// Gives a bin those keys of its preset that it does not state itself.
pub(super) fn fill_bin(table: &mut BinTable, units: UnitsTable) -> Result<(), KeyError> {
    let Some(name) = &table.preset else { return Ok(()) };
    let equipment = find_equipment(name)?;
    let mut preset = equipment.keys_in(or_metric(units));
    if let (Some(width), Some(cg)) = (table.width, preset.tare.as_mut().and_then(|tare| tare.cg.as_mut())) {
        cg.0.y = width / 2.0;
    }
    if table.outline.is_none() && table.file.is_none() {
        (table.length, table.width) = (table.length.or(preset.length), table.width.or(preset.width));
    }
    table.name.get_or_insert_with(|| equipment.name.clone());
    table.height = table.height.or(preset.height);
    table.max_weight = table.max_weight.or(preset.max_weight);
    table.max_gross = table.max_gross.or(preset.max_gross);
    table.tare = table.tare.take().or(preset.tare);
    table.doors = table.doors.take().or(preset.doors);
    table.stow = table.stow.take().or(preset.stow);
    table.line_load = table.line_load.take().or(preset.line_load);
    table.supports = table.supports.take().or(preset.supports);
    table.tractor = table.tractor.take().or(preset.tractor);
    Ok(())
}

/// Gives an item its pallet's footprint, which may stand either way round. Its weight and height are its load's.
pub(super) fn fill_item(table: &mut ItemTable, unit: Option<Unit>) -> Result<(), KeyError> {
    let Some(name) = &table.preset else { return Ok(()) };
    let factor = Unit::MILLIMETRE.per(unit.unwrap_or(Unit::METRE));
    let [length, width] = pallet(name)?.size.map(|side| Some(scaled(side, factor)));
    if table.outline.is_none() && table.file.is_none() && table.diameter.is_none() {
        (table.length, table.width) = (table.length.or(length), table.width.or(width));
    }
    table.rotations.get_or_insert_with(|| Turns(Rotations::Listed(vec![0.0, 90.0])));
    Ok(())
}

/// A job with presets and no units takes those of its first vehicle, unless it has lengths of its own, which could be
/// in any. Returns what to tell the user.
pub(super) fn adopt_units(job: &mut JobTable) -> Result<Option<String>, KeyError> {
    let equipment = job.bin.iter().find_map(|bin| bin.preset.as_deref());
    let has_pallets =
        job.item.iter().any(|item| item.preset.is_some()) || job.import.iter().any(|import| import.preset.is_some());
    let (stated, mut adopted) = (job.units.unwrap_or_default(), Vec::new());
    let own = equipment.and_then(|name| find_equipment(name).ok()).map(Equipment::units);
    let (length, weight) = own.unwrap_or((Unit::METRE, Unit::KILOGRAM));
    let mut units = stated;
    if stated.length.is_none() && (own.is_some() || has_pallets) {
        if states_lengths(job) {
            let cause = "a preset needs the job's units: add them at its top, as in \
                         units = { length = \"m\", weight = \"kg\" }";
            return Err(KeyError::new("preset", cause));
        }
        units.length = Some(LengthUnit(length));
        adopted.push(length.symbol);
    }
    if stated.weight.is_none() && own.is_some() {
        units.weight = Some(WeightUnit(weight));
        adopted.push(weight.symbol);
    }
    job.units = Some(units);
    Ok((!adopted.is_empty())
        .then(|| format!("the job's figures are in {}, as its preset's are", adopted.join(" and "))))
}

fn states_lengths(job: &JobTable) -> bool {
    let in_bin = |bin: &BinTable| {
        bin.width.or(bin.height).or(bin.margin).or(bin.tolerance).is_some()
            || matches!(bin.length, Some(Length::Closed(_)))
            || bin.outline.is_some()
            || bin.keep_out.is_some()
            || bin.supports.is_some()
    };
    let in_item = |item: &ItemTable| {
        item.length.or(item.width).or(item.diameter).or(item.height).is_some() || item.outline.is_some()
    };
    job.clearance.is_some()
        || job.bin.iter().any(in_bin)
        || job.item.iter().any(in_item)
        || job.import.iter().any(|import| in_item(&import.item_keys()))
        || job.separate.iter().any(|rule| rule.distance.is_finite())
}
