//! The job as the page gets it, and what the page sends. `page/types.d.ts` is the other side.

use std::collections::HashSet;

use evenkeel_geometry::{Point, Polygon, Shape};
use evenkeel_model::{BinType, Item, JobSpec, Placement, Rotations, StackKind};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// Far beyond any job, and far short of where the verifier's arithmetic overflows.
const FARTHEST: f64 = 1e40;

/// One copy of an item. Its `id` means nothing here, and lets the page follow it when the order changes.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
pub(crate) struct Piece {
    pub id: u32,
    pub item: usize,
    pub x: f64,
    pub y: f64,
    pub rotation: f64,
    pub pinned: bool,
}

impl Piece {
    pub(crate) fn new(id: u32, placed: &Placement) -> Self {
        Self { id, item: placed.item, x: placed.at.x, y: placed.at.y, rotation: placed.rotation, pinned: false }
    }

    pub(crate) fn placement(&self) -> Placement {
        Placement { item: self.item, at: Point::new(self.x, self.y), rotation: self.rotation }
    }
}

/// Equal for equal placements.
pub(crate) fn place_key(placed: &Placement) -> (usize, [u64; 3]) {
    (placed.item, [placed.at.x, placed.at.y, placed.rotation].map(|figure| (figure + 0.0).to_bits()))
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct SentLoad {
    pub bin: usize,
    pub copies: Vec<Piece>,
}

#[derive(Debug, Deserialize)]
#[serde(tag = "action", rename_all = "lowercase")]
pub(crate) enum Action {
    /// The whole plan, as it is after a change to `edition`. With `merge` it takes that edition's place in the history.
    Edit {
        edition: u64,
        loads: Vec<SentLoad>,
        held: Vec<usize>,
        merge: bool,
    },
    Undo,
    Redo,
    Replan,
    Stop,
    Save,
}

/// Refuses what could not be drawn. Whether it is legal is another matter.
pub(crate) fn check(job: &JobSpec, loads: &[SentLoad], held: &[usize]) -> Result<(), &'static str> {
    let copies = || loads.iter().flat_map(|load| &load.copies);
    let mut ids = HashSet::new();
    if loads.iter().any(|load| load.bin >= job.bins.len()) {
        Err("the job has no such bin type")
    } else if copies().map(|copy| &copy.item).chain(held).any(|&item| item >= job.items.len()) {
        Err("the job has no such item")
    } else if copies().flat_map(|copy| [copy.x, copy.y, copy.rotation]).any(|figure| figure.abs() > FARTHEST) {
        Err("a position or an angle is out of range")
    } else if !copies().all(|copy| ids.insert(copy.id)) {
        Err("two copies have one id")
    } else {
        Ok(())
    }
}

pub(crate) fn job(job: &JobSpec, folder: &str) -> Value {
    json!({
        "name": job.name,
        "lengthUnit": job.units.length,
        "weightUnit": job.units.weight,
        "weighed": job.items.iter().any(|item| item.weight != item.shape.area()),
        "clearance": job.clearance,
        "items": job.items.iter().map(item).collect::<Value>(),
        "bins": job.bins.iter().map(bin).collect::<Value>(),
        "folder": folder,
    })
}

fn rings(polygon: &Polygon) -> Vec<Vec<[f64; 2]>> {
    polygon.rings().iter().map(|ring| ring.iter().map(|&point| point.into()).collect()).collect()
}

fn item(item: &Item) -> Value {
    let shape = match &item.shape {
        Shape::Polygon(polygon) => json!({ "rings": rings(polygon), "radius": 0 }),
        Shape::Circle { centre, radius } => json!({ "rings": [[[centre.x, centre.y]]], "radius": radius }),
    };
    let rotations = match (item.fixed, &item.rotations) {
        (Some(fixed), _) => Some(vec![fixed.rotation]),
        (None, Rotations::Listed(angles)) => Some(angles.clone()),
        (None, Rotations::Any) => None,
    };
    let stack = item.stack.as_ref().map(|kind| match kind {
        StackKind::Named(name) => format!("kind {name}"),
        _ => String::new(),
    });
    json!({
        "name": item.name,
        "shape": shape,
        "quantity": item.quantity,
        "weight": item.weight,
        "rotations": rotations,
        "place": item.fixed.map(|fixed| [fixed.at.x, fixed.at.y, fixed.rotation]),
        "height": item.height,
        "stack": stack,
        "stop": item.stop,
        "reference": item.reference,
        "together": item.together,
        "group": item.group,
    })
}

fn bin(bin: &BinType) -> Value {
    json!({
        "name": bin.name,
        "floor": rings(&bin.floor_at(None)),
        "open": bin.is_open(),
        "count": bin.count,
        "margin": bin.margin,
        "keepOut": bin.keep_out.iter().map(rings).collect::<Vec<_>>(),
        "envelope": bin.envelope.as_ref().map(rings),
        "doors": bin.doors.iter().map(|door| door.name()).collect::<Vec<_>>(),
    })
}
