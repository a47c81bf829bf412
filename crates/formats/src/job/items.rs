//! `[[item]]`.

use evenkeel_geometry::{Point, Shape};
use evenkeel_model::{BinType, Fixed, Item};

use super::item_table::{FixedTable, ItemTable};
use super::key_error::KeyError;
use super::shapes::ShapeKeys;
use crate::spelling::suggestion;

impl ItemTable {
    /// The shape, unless it is left to a file or not given at all.
    pub(super) fn shape(&self) -> Result<Option<Shape>, KeyError> {
        let keys = ShapeKeys {
            outline: self.outline.as_deref(),
            holes: self.holes.as_deref(),
            length: self.length,
            width: self.width,
            diameter: self.diameter,
            has_file: self.file.is_some(),
        };
        keys.shape()
    }

    /// Sets what the table states, other than the name and the shape.
    pub(super) fn apply_to(&self, item: &mut Item, bins: &[BinType]) -> Result<(), KeyError> {
        item.quantity = self.quantity.unwrap_or(item.quantity);
        item.weight = self.weight.unwrap_or(item.weight);
        item.cg = self.cg.map_or(item.cg, |cg| cg.0);
        if let Some(rotations) = &self.rotations {
            item.rotations = rotations.0.clone();
        }
        if let Some(group) = &self.group {
            item.group = Some(group.clone());
        }
        if let Some(stack) = &self.stack {
            item.stack.clone_from(&stack.0);
        }
        item.height = self.height.or(item.height);
        item.max_tiers = self.max_tiers.or(item.max_tiers);
        item.max_load = self.max_load.or(item.max_load);
        item.nesting = self.nesting.unwrap_or(item.nesting);
        item.stop = self.stop.or(item.stop);
        item.priority = self.priority.or(item.priority);
        item.together = self.together.clone().map(|label| label.0).or(item.together.take());
        item.reference = self.reference.clone().map(|label| label.0).or(item.reference.take());
        item.fixed = self.fixed.as_ref().map(|table| fixed(table, bins)).transpose()?;
        Ok(())
    }
}

fn fixed(table: &FixedTable, bins: &[BinType]) -> Result<Fixed, KeyError> {
    let bin = match &table.bin {
        None if bins.len() <= 1 => 0,
        None => return Err(KeyError::new("fixed", "fixed needs `bin`, since the job has several bin types")),
        Some(name) => bins.iter().position(|bin| bin.name == *name).ok_or_else(|| {
            let names: Vec<&str> = bins.iter().map(|bin| bin.name.as_str()).collect();
            KeyError::new("fixed", format!("it is fixed in the unknown bin {name:?}; {}", suggestion(name, &names)))
        })?,
    };
    Ok(Fixed { bin, at: Point::new(table.x, table.y), rotation: table.rotation.unwrap_or(0.0) })
}
