//! Places an item that fits an empty bin more tightly than cells can show.

use evenkeel_geometry::{Point, Region, Segment, Shape, Transform};
use evenkeel_model::{Load, Monitor, Placement, Rotations, TOLERANCE, fitting_angles, verify_load};

use crate::container::Container;
use crate::tuning::{EXACT_FREE_STEPS, LATTICE_STEPS, LONGEST_EDGES, MOST_EXACT_CANDIDATES};

/// A legal place for the item alone, if a lattice, a corner on a corner, or a centre on a centre gives one.
pub(crate) fn place_alone(container: &Container, item: usize, monitor: &dyn Monitor) -> Option<Placement> {
    let job = container.job;
    let shape = &job.items[item].shape;
    if shape.area() > container.floor.area() * (1.0 + TOLERANCE) {
        return None;
    }
    let walls = longest(container.floor.edges().chain(container.bin.keep_out.iter().flat_map(|zone| zone.edges())));
    let sides = match shape {
        Shape::Polygon(polygon) => longest(polygon.edges()),
        Shape::Circle { .. } => Vec::new(),
    };
    let mut angles = fitting_angles(&job.items[item], container.bin, EXACT_FREE_STEPS);
    if job.items[item].rotations == Rotations::Any && !angles.is_empty() {
        for (wall, side) in walls.iter().take(4).flat_map(|wall| sides.iter().take(4).map(move |side| (wall, side))) {
            angles.push((wall.direction().degrees() - side.direction().degrees()).rem_euclid(360.0));
        }
    }

    let (room, floor) = (container.floor.bounds().grown(-container.bin.margin), Region::of_polygon(&container.floor));
    let slack = TOLERANCE * container.floor.bounds().diagonal();
    let candidates = angles.into_iter().flat_map(|rotation| {
        let turn = Transform::rotation(rotation);
        let bounds = shape.bounds_after(&turn);
        let (low, play) = (room.min - bounds.min, room.size() - bounds.size());
        let share = |step: u32| f64::from(step) / f64::from(LATTICE_STEPS);
        let mut places = vec![container.floor.centroid() - turn.apply(shape.centroid())];
        for (along, across) in (0..=LATTICE_STEPS).flat_map(|along| (0..=LATTICE_STEPS).map(move |at| (along, at))) {
            places.push(low + Point::new(play.x * share(along), play.y * share(across)));
        }
        places.extend(walls.iter().flat_map(|wall| sides.iter().map(|side| wall.start - turn.apply(side.start))));
        places.retain(|&at| bounds.shifted(at).union(room.grown(slack)) == room.grown(slack));
        places.into_iter().map(move |at| Placement { item, at, rotation })
    });
    // One vertex off the floor rules out most candidates far sooner than the verifier does.
    let is_plausible = |placed: &Placement| {
        let dot = |side: &Segment| Shape::Circle { centre: placed.transform().apply(side.start), radius: 2.0 * slack };
        sides.iter().all(|side| floor.is_within(0.0, &Region::new(&dot(side))))
    };
    let is_legal = |placed: &Placement| {
        let length = container.bin.is_open().then(|| container.floor.bounds().size().x);
        let faults = verify_load(job, &Load { bin: container.index, length, placements: vec![*placed] });
        faults.iter().all(|fault| fault.kind.can_be_mended())
    };
    candidates.take(MOST_EXACT_CANDIDATES).take_while(|_| !monitor.should_stop()).filter(is_plausible).find(is_legal)
}

fn longest(edges: impl Iterator<Item = Segment>) -> Vec<Segment> {
    let mut edges: Vec<Segment> = edges.collect();
    edges.sort_by(|a, b| b.direction().length().total_cmp(&a.direction().length()));
    edges.truncate(LONGEST_EDGES);
    edges
}
