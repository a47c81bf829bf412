//! Chooses the raster's cell. Every step is a ratio of the job's own lengths, so that units do not matter.

use evenkeel_geometry::{Point, Shape};
use evenkeel_model::{BinType, Item, JobSpec};
use evenkeel_raster::{cells_over, cells_within};

use crate::strip::likely_length;
use crate::tuning::{CELL_LEEWAY, CELL_SAMPLE, COMFORTABLE_CELLS, FEWEST_ACROSS, MOST_CELLS, WANTED_ACROSS};

/// The side of a raster cell: the job's `cell`, or else one that suits its items and bins.
///
/// It is at most a quarter of the smallest bin's diagonal.
pub fn cell_size(job: &JobSpec) -> f64 {
    let shortest = job.bins.iter().map(|bin| bin.floor_at(None).bounds().diagonal()).fold(f64::INFINITY, f64::min);
    job.solver.cell.unwrap_or_else(|| default_cell(job)).min(shortest / 4.0)
}

fn default_cell(job: &JobSpec) -> f64 {
    let room = |bin: &BinType| {
        let length = bin.is_open().then(|| likely_length(job) + 2.0 * bin.margin);
        bin.floor_at(length).bounds().grown(-bin.margin).size()
    };
    let rooms: Vec<Point> = job.bins.iter().map(room).collect();
    let typical = typical_side(job);
    let ideal = ideal_cell(typical, &rooms);

    let floor_taken = |item: &Item| item.shape.area() * item.quantity as f64;
    let mut sample: Vec<&Item> = job.items.iter().collect();
    sample.sort_by(|a, b| floor_taken(b).total_cmp(&floor_taken(a)));
    sample.truncate(CELL_SAMPLE);
    let total: f64 = sample.iter().map(|item| floor_taken(item)).sum();
    let sample: Vec<(f64, Point, f64)> =
        sample.iter().map(|item| (floor_taken(item) / total, item.shape.bounds().size(), slant(&item.shape))).collect();
    let walls = job.bins.iter().zip(&rooms).flat_map(|(bin, room)| [Some(room.y), (!bin.is_open()).then_some(room.x)]);
    let walls: Vec<f64> = walls.flatten().take(CELL_SAMPLE).collect();

    // The share of the floor that rounding to cells would waste.
    let waste = |cell: f64| {
        let over = |length: f64| cells_over(length, cell) * cell - length;
        let item = |&(share, size, slant): &(f64, Point, f64)| {
            share * (over(size.x) / size.x + over(size.y) / size.y + slant * cell)
        };
        let wall = |&length: &f64| 1.0 - cells_within(length, cell) * cell / length;
        let slowness = 1e-3 * ideal / cell;
        sample.iter().map(item).sum::<f64>()
            + walls.iter().map(wall).sum::<f64>()
            + 2.0 * over(job.clearance) / typical
            + slowness
    };
    let lengths = walls.iter().copied().take(4).chain(sample.iter().take(2).flat_map(|(_, size, _)| [size.x, size.y]));
    let divisors = lengths.flat_map(|length| {
        let parts = (length / (ideal * CELL_LEEWAY.1)).ceil() as u64..=(length / (ideal * CELL_LEEWAY.0)) as u64;
        parts.take(256).map(move |parts| length / parts as f64)
    });
    let better = |best: (f64, f64), next: (f64, f64)| if next.1 < best.1 - 1e-7 { next } else { best };
    divisors.map(|cell| (cell, waste(cell))).fold((ideal, waste(ideal)), better).0
}

/// The side of the median copy's bounding box, were it square.
fn typical_side(job: &JobSpec) -> f64 {
    let side = |item: &Item| (item.shape.bounds().size().x * item.shape.bounds().size().y).sqrt();
    let mut sides: Vec<(f64, usize)> = job.items.iter().map(|item| (side(item), item.quantity)).collect();
    sides.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (half, mut passed) = (job.copies() / 2, 0_usize);
    let median = sides.iter().find(|(_, copies)| {
        passed = passed.saturating_add(*copies);
        passed > half
    });
    median.map_or(1.0, |&(side, _)| side)
}

fn ideal_cell(typical: f64, rooms: &[Point]) -> f64 {
    let giving = |cells: f64| {
        rooms.iter().map(|room| (room.x * room.y / cells).sqrt().max(room.x * 64.0 / cells)).fold(0.0, f64::max)
    };
    let narrowest = rooms.iter().map(|room| room.x.min(room.y)).fold(typical, f64::min);
    let comfortable = giving(COMFORTABLE_CELLS).min(narrowest / FEWEST_ACROSS);
    (narrowest / WANTED_ACROSS).max(comfortable).max(giving(MOST_CELLS / 16.0))
}

/// The share of a shape's area that its slanted edges waste, for each unit of the cell's side.
fn slant(shape: &Shape) -> f64 {
    let length = match shape {
        Shape::Polygon(polygon) => {
            let steps = polygon.edges().map(|edge| edge.direction());
            steps.filter(|step| step.x != 0.0 && step.y != 0.0).map(Point::length).sum()
        }
        Shape::Circle { radius, .. } => std::f64::consts::TAU * radius,
    };
    length / shape.area() / 2.0
}
