//! `evenkeel presets`.

use evenkeel::model::{BinType, figure};
use evenkeel::{Preset, PresetKind, presets};
use serde_json::{Value, json};

use super::console::Console;
use super::failure::Outcome;
use super::table::Column::{Left, Right};
use super::table::table;

const CAUTION: &str =
    "These figures are typical. A unit's own plate overrides them: write its figures beside `preset`.";

pub(crate) fn list(console: Console) -> Outcome {
    let presets = presets();
    Console { quiet: false, ..console }.result(|| presets.iter().map(entry).collect(), || lines(&presets))
}

/// Each axle with a limit, from the front.
fn axles(bin: &BinType) -> Vec<(&str, f64)> {
    let tractor = bin.tractor.iter().flat_map(|tractor| [("steer", tractor.steer.max), ("drive", tractor.drive.max)]);
    let supports = bin.supports.iter().flatten().map(|support| (support.name.as_str(), support.max));
    tractor.chain(supports).filter(|(_, max)| max.is_finite()).collect()
}

fn doors(bin: &BinType) -> Vec<&'static str> {
    bin.doors.iter().map(|door| door.name()).collect()
}

fn entry(preset: &Preset) -> Value {
    let said = |text: &'static str| Some(text).filter(|text| !text.is_empty());
    let mut entry = json!({
        "name": preset.name,
        "description": preset.description,
        "remark": said(preset.remark),
        "unconfirmed": said(preset.unconfirmed),
        "units": { "length": preset.units.length, "weight": preset.units.weight },
    });
    let figures = match &preset.kind {
        PresetKind::Bin(bin) => {
            let size = bin.floor_at(None).bounds().size();
            let axles: Vec<Value> = axles(bin).iter().map(|(name, max)| json!({ "name": name, "max": max })).collect();
            json!({
                "kind": "bin", "length": size.x, "width": size.y, "height": bin.height, "doors": doors(bin),
                "max_weight": bin.max_weight, "max_gross": bin.max_gross, "tare": bin.tare_weight, "axles": axles,
                "line_load": bin.line_load.map(|limit| json!({ "max": limit.max, "over": limit.over })),
            })
        }
        PresetKind::Item(item) => {
            let size = item.shape.bounds().size();
            json!({ "kind": "item", "length": size.x, "width": size.y })
        }
        _ => Value::Null,
    };
    figures.as_object().into_iter().flatten().for_each(|(key, value)| entry[key] = value.clone());
    entry
}

/// What a bin's row has no room for.
fn details(preset: &Preset, bin: &BinType) -> Vec<String> {
    let units = &preset.units;
    let mut limits: Vec<_> =
        axles(bin).iter().map(|(name, max)| format!("{name} {}", units.show_weight(*max))).collect();
    limits.extend(bin.max_gross.map(|gross| format!("gross {}", units.show_weight(gross))));
    limits
        .extend(bin.line_load.map(|at| format!("{} on any {}", units.show_weight(at.max), units.show_length(at.over))));
    let mut details = vec![[preset.description, preset.remark].join("; ").trim_end_matches("; ").to_owned()];
    details.extend((!limits.is_empty()).then(|| format!("at most: {}", limits.join(", "))));
    details
}

fn lines(presets: &[Preset]) -> Vec<String> {
    let mut bins = vec![["bin", "inside", "payload", "tare", "doors", "unconfirmed"].map(str::to_owned)];
    let (mut below, mut items) = (vec![Vec::new()], vec![["item", "size", "what it is", ""].map(str::to_owned)]);
    for preset @ Preset { name, units, .. } in presets {
        match &preset.kind {
            PresetKind::Bin(bin) => {
                let (size, height) = (bin.floor_at(None).bounds().size(), bin.height.unwrap_or_default());
                bins.push([
                    name.to_string(),
                    format!("{} x {} x {}", figure(size.x), figure(size.y), units.show_length(height)),
                    units.show_weight(bin.max_weight.unwrap_or_default()),
                    units.show_weight(bin.tare_weight),
                    doors(bin).join(", "),
                    preset.unconfirmed.to_owned(),
                ]);
                below.push(details(preset, bin));
            }
            PresetKind::Item(item) => {
                let size = item.shape.bounds().size();
                let size = format!("{} x {}", figure(size.x), units.show_length(size.y));
                items.push([*name, &*size, preset.description, preset.remark].map(str::to_owned));
            }
            _ => {}
        }
    }
    let mut lines = Vec::new();
    for (row, details) in table([Left, Left, Right, Right, Left, Left], &bins).into_iter().zip(below) {
        lines.push(row);
        lines.extend(details.iter().map(|detail| format!("    {detail}")));
    }
    [lines, vec![String::new()], table([Left; 4], &items), vec![String::new(), CAUTION.to_owned()]].concat()
}
