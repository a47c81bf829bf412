//! `[[bin]]`.

use evenkeel_geometry::{Polygon, Shape};
use evenkeel_model::{Axle, BinType, Floor, LineLoad, Support, Tractor};

use super::bin_table::{AxleTable, BinTable, SupportTable, TractorTable};
use super::key_error::KeyError;
use super::shapes::{ShapeKeys, polygon};
use super::values::Length;
use super::words::{DOORS, STOWS, choose};

/// `drawn` is the shape in the table's `file`.
pub(super) fn bin(table: &BinTable, name: &str, drawn: Option<Polygon>) -> Result<BinType, KeyError> {
    let mut bin = BinType::new(name, floor(table, drawn)?);
    bin.count = table.count;
    bin.cost = table.cost.unwrap_or(bin.cost);
    bin.margin = table.margin.unwrap_or(bin.margin);
    let zones = table.keep_out.iter().flatten();
    bin.keep_out = zones.map(|zone| polygon("keep_out", zone, &[])).collect::<Result<_, _>>()?;
    bin.max_weight = table.max_weight;
    bin.target = table.target.map(|target| target.0);
    if let Some(tare) = &table.tare {
        bin.tare_weight = tare.weight;
        bin.tare_cg = tare.cg.map(|cg| cg.0);
    }
    bin.envelope = table.envelope.as_ref().map(|ring| polygon("envelope", ring, &[])).transpose()?;
    bin.supports = match table.supports.as_deref() {
        None => None,
        Some([first, second]) => Some([support(first, "support1"), support(second, "support2")]),
        Some(other) => {
            return Err(KeyError::new("supports", format!("it must have exactly two supports, not {}", other.len())));
        }
    };
    for (share, support) in bin.support_min_shares.iter_mut().zip(table.supports.iter().flatten()) {
        *share = support.min_share.unwrap_or(0.0);
    }
    bin.tractor = table.tractor.as_ref().map(tractor);
    bin.max_gross = table.max_gross;
    bin.floor_load = table.floor_load;
    bin.line_load = table.line_load.as_ref().map(|limit| LineLoad::new(limit.max, limit.over));
    bin.height = table.height;
    if let Some(doors) = &table.doors {
        bin.doors = doors.iter().map(|door| choose("doors", DOORS, door)).collect::<Result<_, _>>()?;
    }
    if let Some(stow) = &table.stow {
        bin.stow = choose("stow", STOWS, stow)?;
    }
    bin.tolerance = table.tolerance;
    Ok(bin)
}

fn tractor(table: &TractorTable) -> Tractor {
    let mut tractor = Tractor::new(table.weight, table.cg, table.fifth_wheel, table.wheelbase);
    tractor.steer = table.steer.as_ref().map(axle).unwrap_or_default();
    tractor.drive = table.drive.as_ref().map(axle).unwrap_or_default();
    tractor
}

fn axle(table: &AxleTable) -> Axle {
    let mut axle = Axle::default();
    axle.min = table.min.unwrap_or(axle.min);
    axle.max = table.max.unwrap_or(axle.max);
    axle.min_share = table.min_share.unwrap_or(axle.min_share);
    axle
}

fn floor(table: &BinTable, drawn: Option<Polygon>) -> Result<Floor, KeyError> {
    let keys = ShapeKeys {
        outline: table.outline.as_deref(),
        holes: table.holes.as_deref(),
        length: table.length.map(|length| if let Length::Closed(length) = length { length } else { 1.0 }),
        width: table.width,
        diameter: None,
        has_file: drawn.is_some(),
    };
    let is_open = matches!(table.length, Some(Length::Open));
    if is_open && keys.holes.is_some_and(|holes| !holes.is_empty()) {
        return Err(KeyError::new("holes", "an open bin cannot have holes: use keep_out"));
    }
    match (keys.shape()?, drawn) {
        (Some(shape), _) if is_open => Ok(Floor::Open { width: shape.bounds().size().y }),
        (Some(Shape::Polygon(floor)), _) | (_, Some(floor)) => Ok(Floor::Closed(floor)),
        _ => Err(KeyError::new("outline", "it has no floor: give length and width, outline, or file")),
    }
}

fn support(table: &SupportTable, default_name: &str) -> Support {
    Support {
        name: table.name.as_deref().unwrap_or(default_name).to_owned(),
        x: table.x,
        min: table.min.unwrap_or(0.0),
        max: table.max.unwrap_or(f64::INFINITY),
    }
}
