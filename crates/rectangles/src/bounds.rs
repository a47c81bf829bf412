//! Lower bounds that hold only for rectangles along the axes.

use std::f64::consts::FRAC_1_SQRT_2;

use evenkeel_geometry::{Point, Transform};
use evenkeel_model::LowerBound;

use crate::cargo::Cargo;
use crate::sums::sums;
use crate::tuning::{MOST_FOOTPRINTS_BOUNDED, MOST_SUMS};

/// The copies of one footprint that cannot be stacked.
struct Footprint {
    sizes: Vec<Point>,
    copies: f64,
}

/// Boxes that are the clearance apart, even corner to corner, do not overlap when they are grown by this.
fn grown(cargo: &Cargo, size: Point) -> Point {
    size + Point::new(1.0, 1.0) * (cargo.job.clearance * FRAC_1_SQRT_2)
}

fn sizes_of(cargo: &Cargo, item: usize) -> Vec<Point> {
    let size =
        |&angle: &f64| grown(cargo, cargo.job.items[item].shape.bounds_after(&Transform::rotation(angle)).size());
    cargo.angles(item).iter().map(size).collect()
}

fn footprints(cargo: &Cargo, copies: &[usize]) -> Vec<Footprint> {
    let mut found = std::collections::BTreeMap::new();
    for item in (0..copies.len()).filter(|&item| copies[item] > 0 && cargo.limits.stack_class_of(item).is_none()) {
        let footprint = found
            .entry(cargo.limits.footprint_of(item))
            .or_insert_with(|| Footprint { sizes: sizes_of(cargo, item), copies: 0.0 });
        footprint.copies += copies[item] as f64;
    }
    found.into_values().collect()
}

/// The sums of these boxes' lengths, or with `across` of their widths, up to the room's.
fn sums_in(cargo: &Cargo, bin: usize, sizes: &[Point], across: bool) -> (f64, Option<Vec<f64>>) {
    let (room, side) = (&cargo.rooms[bin], |size: Point| if across { size.y } else { size.x });
    // The verifier forgives a little, so a little more may fit.
    let whole = grown(cargo, room.size) * (1.0 + 1e-6);
    let mut sides: Vec<f64> =
        sizes.iter().filter(|size| size.x <= whole.x && size.y <= whole.y).map(|&size| side(size)).collect();
    sides.sort_by(f64::total_cmp);
    sides.dedup();
    (side(whole), sums(&sides, side(whole), MOST_SUMS))
}

/// The part of a room that these boxes can use.
fn usable(cargo: &Cargo, bin: usize, sizes: &[Point]) -> Point {
    let [length, width] = [false, true].map(|across| {
        let (whole, sums) = sums_in(cargo, bin, sizes, across);
        sums.map_or(whole, |sums| sums[sums.len() - 1] * (1.0 + 1e-9))
    });
    Point::new(length, width)
}

/// No bin of the type holds more copies of the item.
pub(crate) fn most_copies(cargo: &Cargo, bin: usize, item: usize) -> f64 {
    most_of(cargo, bin, &sizes_of(cargo, item))
}

fn most_of(cargo: &Cargo, bin: usize, sizes: &[Point]) -> f64 {
    let room = usable(cargo, bin, sizes);
    (room.x * room.y / (sizes[0].x * sizes[0].y)).floor()
}

/// Raises the bound for `copies[i]` copies of each item `i`.
pub(crate) fn strengthen(cargo: &Cargo, copies: &[usize], bound: &mut LowerBound) {
    let (job, footprints) = (cargo.job, footprints(cargo, copies));
    if footprints.is_empty() || footprints.len() > MOST_FOOTPRINTS_BOUNDED || job.bins[0].is_open() {
        return;
    }
    let all: Vec<Point> = footprints.iter().flat_map(|footprint| footprint.sizes.iter().copied()).collect();
    let rooms: Vec<Point> = (0..job.bins.len()).map(|bin| usable(cargo, bin, &all)).collect();
    bound.raise(job, area_of(&footprints), |bin| rooms[bin].x * rooms[bin].y);
    for footprint in footprints.iter().filter(|footprint| footprint.copies > 1.0) {
        bound.raise(job, footprint.copies, |bin| most_of(cargo, bin, &footprint.sizes));
    }
    let largest = rooms.iter().fold(Point::ZERO, |most, room| Point::new(most.x.max(room.x), most.y.max(room.y)));
    bound.raise(job, by_rounded_sides(&footprints, largest), |_| 1.0);
}

fn area_of(footprints: &[Footprint]) -> f64 {
    footprints.iter().map(|footprint| footprint.sizes[0].x * footprint.sizes[0].y * footprint.copies).sum()
}

/// Boxes that fit a room still do when each side is rounded by a dual feasible function (Fekete and Schepers 2004).
fn by_rounded_sides(footprints: &[Footprint], room: Point) -> f64 {
    let shares = |footprint: &Footprint| -> Vec<[f64; 2]> {
        footprint
            .sizes
            .iter()
            .map(|size| [size.x / room.x, size.y / room.y])
            .filter(|[x, y]| x.max(*y) <= 1.0)
            .collect()
    };
    let boxes: Vec<(Vec<[f64; 2]>, f64)> =
        footprints.iter().map(|footprint| (shares(footprint), footprint.copies)).collect();
    let [along, across] =
        [0, 1].map(|side| LowerBound::roundings(boxes.iter().flat_map(|(poses, _)| poses).map(move |pose| pose[side])));
    let total = |along: &dyn Fn(f64) -> f64, across: &dyn Fn(f64) -> f64| -> f64 {
        let least =
            |poses: &[[f64; 2]]| poses.iter().map(|&[x, y]| along(x) * across(y)).reduce(f64::min).unwrap_or(0.0);
        boxes.iter().map(|(poses, copies)| least(poses) * copies).sum()
    };
    along.iter().flat_map(|along| across.iter().map(|across| total(along, across))).fold(0.0, f64::max)
}

/// No load of these items in a bin of the type has a shorter span.
pub(crate) fn least_span(cargo: &Cargo, bin: usize, items: impl Iterator<Item = usize>) -> f64 {
    let mut copies = vec![0; cargo.job.items.len()];
    items.for_each(|item| copies[item] += 1);
    let footprints = footprints(cargo, &copies);
    let all: Vec<Point> = footprints.iter().flat_map(|footprint| footprint.sizes.iter().copied()).collect();
    let shortest = |footprint: &Footprint| footprint.sizes.iter().map(|size| size.x).fold(f64::INFINITY, f64::min);
    let least = footprints
        .iter()
        .map(shortest)
        .fold(area_of(&footprints) / usable(cargo, bin, &all).y.max(f64::MIN_POSITIVE), f64::max);
    let rounded =
        sums_in(cargo, bin, &all, false).1.and_then(|sums| sums.into_iter().find(|&sum| sum >= least * (1.0 - 1e-7)));
    rounded.unwrap_or(least) - cargo.job.clearance * FRAC_1_SQRT_2
}
