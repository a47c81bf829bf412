//! The JSON of jagua-rs and sparrow, for one strip, several strips or bins, with either of its ways to state rotations.

use evenkeel_geometry::Polygon;
use evenkeel_model::{BinType, Floor, Item, Rotations};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::shapes::{note_once, polygon, rectangle, united};
use crate::error::{Place, Result};
use crate::import::{Cargo, Contents};
use crate::json::{Count, parse_json};
use crate::limits::ROTATIONS;
use crate::units::scaled;

#[derive(Deserialize)]
#[serde(expecting = "a jagua-rs or sparrow instance: an object with \"items\"")]
struct Instance {
    items: Vec<ItemEntry>,
    strip_height: Option<f64>,
    strips: Option<Strips>,
    #[serde(default)]
    bins: Vec<BinEntry>,
    min_item_separation: Option<f64>,
}

/// As many strips as are needed, none longer than `max_width`.
#[derive(Deserialize)]
struct Strips {
    height: f64,
    max_width: f64,
}

#[derive(Deserialize)]
struct ItemEntry {
    id: Option<Count>,
    demand: Count,
    shape: ShapeEntry,
    /// The older form. Absent, it allows any angle.
    #[serde(alias = "allowed_rotations")]
    allowed_orientations: Option<Vec<f64>>,
    orientation: Option<Orientation>,
}

#[derive(Deserialize)]
struct Orientation {
    rotation: Rotation,
    #[serde(default)]
    reflection_axes: Vec<IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(tag = "mode", rename_all = "snake_case")]
enum Rotation {
    Discrete { angles: Vec<f64> },
    Stepped { step: f64 },
    Continuous,
}

#[derive(Deserialize)]
struct BinEntry {
    id: Option<Count>,
    shape: ShapeEntry,
    stock: Option<Count>,
    cost: Option<f64>,
    #[serde(default)]
    zones: Vec<Zone>,
}

#[derive(Deserialize)]
struct Zone {
    shape: ShapeEntry,
}

#[derive(Deserialize)]
#[serde(tag = "type", content = "data", rename_all = "snake_case")]
enum ShapeEntry {
    Rectangle { x_min: f64, y_min: f64, width: f64, height: f64 },
    SimplePolygon(Vec<[f64; 2]>),
    Polygon(Rings),
    MultiPolygon(Vec<Rings>),
}

#[derive(Deserialize)]
struct Rings {
    outer: Vec<[f64; 2]>,
    #[serde(default)]
    inner: Vec<Vec<[f64; 2]>>,
}

impl ShapeEntry {
    fn polygons(&self, factor: f64) -> Result<Vec<Polygon>, String> {
        let from_rings = |rings: &Rings| polygon(&rings.outer, &rings.inner, factor);
        match self {
            &Self::Rectangle { x_min, y_min, width, height } => {
                Ok(vec![rectangle([x_min, y_min], [width, height], factor)?])
            }
            Self::SimplePolygon(outline) => Ok(vec![polygon(outline, &[], factor)?]),
            Self::Polygon(rings) => Ok(vec![from_rings(rings)?]),
            Self::MultiPolygon(pieces) => pieces.iter().map(from_rings).collect(),
        }
    }
}

pub(crate) fn read(text: &str, factor: f64, notes: &mut Vec<String>) -> Result<Contents> {
    let instance: Instance = parse_json(text)?;
    let mut contents = Contents::default();
    let refuse = |name: &str, cause: String| Place::File.error(format!("{name}: {cause}"));
    for (index, entry) in instance.items.iter().enumerate() {
        let name = format!("item{}", entry.id.map_or(index, |id| id.0));
        if entry.demand.0 == 0 {
            note_once(notes, "ignored the items whose demand is 0");
        } else {
            let item = item(entry, &name, factor, notes).map_err(|cause| refuse(&name, cause))?;
            contents.cargo.push(Cargo { item, weighed: false, place: Place::File });
        }
    }
    for (index, entry) in instance.bins.iter().enumerate() {
        let name = format!("bin{}", entry.id.map_or(index, |id| id.0));
        let bin = bin(entry, &name, factor, &mut contents.bin_notes);
        contents.bins.push(bin.map_err(|cause| refuse(&name, cause))?);
        if !entry.zones.is_empty() {
            note_once(&mut contents.bin_notes, "quality zones are taken as keep-out zones for every item");
        }
    }
    if let Some(height) = instance.strip_height {
        let mut strip = BinType::new("strip", Floor::Open { width: scaled(height, factor) });
        strip.count = Some(1);
        contents.bins.push(strip);
    }
    if let Some(Strips { height, max_width }) = instance.strips {
        let floor = rectangle([0.0; 2], [max_width, height], factor).map_err(|cause| refuse("strips", cause))?;
        contents.bins.push(BinType::new("strip", Floor::Closed(floor)));
        contents.bin_notes.push("its strips are taken as bins of their greatest length, as many as needed".to_owned());
    }
    // There, the separation also holds between an item and the walls.
    contents.clearance = instance.min_item_separation.filter(|&gap| gap != 0.0).map(|gap| scaled(gap, factor));
    contents.bins.iter_mut().for_each(|bin| bin.margin = contents.clearance.unwrap_or(0.0));
    Ok(contents)
}

fn item(entry: &ItemEntry, name: &str, factor: f64, notes: &mut Vec<String>) -> Result<Item, String> {
    let mut item = Item::new(name, united(entry.shape.polygons(factor)?, notes)?);
    item.quantity = entry.demand.0;
    if entry.orientation.as_ref().is_some_and(|orientation| !orientation.reflection_axes.is_empty()) {
        note_once(notes, "ignored reflection_axes: items are never mirrored");
    }
    item.rotations = match (entry.orientation.as_ref().map(|given| &given.rotation), &entry.allowed_orientations) {
        (Some(Rotation::Continuous), _) | (None, None) => Rotations::Any,
        (Some(Rotation::Discrete { angles }), _) | (None, Some(angles)) => {
            ROTATIONS.check(angles.len())?;
            Rotations::Listed(if angles.is_empty() { vec![0.0] } else { angles.clone() })
        }
        (Some(&Rotation::Stepped { step }), _) => {
            let steps = (360.0 / step).round();
            if !(steps >= 1.0 && (steps * step - 360.0).abs() < 1e-3) {
                return Err(format!("a rotation step of {step} does not divide a full turn"));
            }
            ROTATIONS.check(steps as usize)?;
            Rotations::Listed((0..steps as u32).map(|index| f64::from(index) * 360.0 / steps).collect())
        }
    };
    Ok(item)
}

fn bin(entry: &BinEntry, name: &str, factor: f64, notes: &mut Vec<String>) -> Result<BinType, String> {
    let (floors, holes) = match (entry.shape.polygons(factor), &entry.shape) {
        (Err(_), ShapeEntry::Polygon(Rings { outer, inner })) => {
            note_once(notes, "holes that meet a bin's outline or each other are taken as keep-out zones");
            (vec![polygon(outer, &[], factor)?], &inner[..])
        }
        (floors, _) => (floors?, &[][..]),
    };
    let [floor] = <[Polygon; 1]>::try_from(floors).map_err(|_| "a bin must be one polygon")?;
    let mut bin = BinType::new(name, Floor::Closed(floor));
    for hole in holes {
        bin.keep_out.push(polygon(hole, &[], factor).map_err(|cause| format!("a hole: {cause}"))?);
    }
    bin.count = entry.stock.map(|stock| stock.0);
    bin.cost = entry.cost.unwrap_or(bin.cost);
    for zone in &entry.zones {
        for piece in zone.shape.polygons(factor).map_err(|cause| format!("a zone: {cause}"))? {
            bin.keep_out.extend(Polygon::new(piece.outline().to_vec(), Vec::new()));
        }
    }
    Ok(bin)
}
