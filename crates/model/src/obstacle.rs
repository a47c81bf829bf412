//! What keeps a single item out of a bin, whatever else is loaded.

use evenkeel_geometry::{Point, Shape, Transform};

use crate::{BinType, Item, JobSpec, Measure, Rotations, TOLERANCE};

/// The extent of the floor's bounding box inside the margin.
fn room(bin: &BinType) -> Point {
    let size = bin.floor_at(None).bounds().grown(-bin.margin).size();
    Point::new(if bin.is_open() { f64::INFINITY } else { size.x }, size.y)
}

fn size_at(shape: &Shape, degrees: f64) -> Point {
    shape.bounds_after(&Transform::rotation(degrees)).size()
}

/// The item's angles at which its bounding box fits the bin's, inside the margin.
///
/// For a freely turning item these are, where they fit: `steps` even steps round the circle, and the quarter turns
/// from the angle of its least bounding box. If none does, the two opposite angles with the most room to spare.
pub fn fitting_angles(item: &Item, bin: &BinType, steps: usize) -> Vec<f64> {
    let (room, slack) = (room(bin), TOLERANCE / 10.0 * bin.floor_at(None).bounds().diagonal());
    let excess = |shape: &Shape, degrees: f64| {
        let over = size_at(shape, degrees) - room;
        over.x.max(over.y)
    };
    let fitting =
        |angles: &[f64]| angles.iter().copied().filter(|&at| excess(&item.shape, at) <= slack).collect::<Vec<_>>();
    let even: Vec<f64> = (0..steps).map(|step| 360.0 * step as f64 / steps as f64).collect();
    let hull = match (&item.fixed, &item.rotations, &item.shape) {
        (Some(fixed), ..) => return fitting(&[fixed.rotation]),
        (_, Rotations::Listed(angles), _) => return fitting(angles),
        (_, Rotations::Any, Shape::Circle { .. }) => return fitting(&even),
        (_, Rotations::Any, Shape::Polygon(polygon)) => polygon.convex_hull(),
    };
    let mut edges: Vec<Point> = hull.edges().map(|edge| edge.direction()).collect();
    edges.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let flush: Vec<f64> = edges.iter().take(64).map(|edge| (-edge.degrees()).rem_euclid(90.0)).collect();
    let hull = Shape::from(hull);
    let box_area = |degrees: f64| size_at(&hull, degrees).x * size_at(&hull, degrees).y;
    let square = flush.iter().copied().min_by(|&a, &b| box_area(a).total_cmp(&box_area(b))).unwrap_or(0.0);

    let mut angles = even;
    for turn in [0.0, 90.0, 180.0, 270.0].map(|quarter| square + quarter) {
        if !angles.iter().any(|known| ((known - turn + 180.0).rem_euclid(360.0) - 180.0).abs() < 1e-9) {
            angles.push(turn);
        }
    }
    let angles = fitting(&angles);
    if !angles.is_empty() {
        return angles;
    }
    let least = |angles: &mut dyn Iterator<Item = f64>| {
        angles.map(|at| (excess(&hull, at), at)).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, at)| at)
    };
    let mut step = 0.25;
    let sweep = (0..720).map(|index| f64::from(index) * step);
    let mut best = least(&mut sweep.chain(flush.iter().flat_map(|&at| [at, at + 90.0])));
    while step > 1e-10 {
        step /= 2.0;
        best = least(&mut [best, best - step, best + step].into_iter());
    }
    fitting(&[best.rem_euclid(180.0), best.rem_euclid(180.0) + 180.0])
}

/// Why no bin can take the item at all, if its size, height or weight shows that.
pub fn why_unplaceable(job: &JobSpec, item: usize) -> Option<String> {
    let item = &job.items[item];
    let fleet: Vec<&BinType> = job.bins.iter().filter(|bin| bin.count != Some(0)).collect();
    let span = |bin: &&&BinType| room(bin).x.min(f64::MAX.sqrt()) * room(bin).y;
    let Some(largest) = fleet.iter().max_by(|a, b| span(a).total_cmp(&span(b))) else {
        return Some("every bin type has a count of 0".to_owned());
    };
    let large_enough: Vec<&BinType> =
        fleet.iter().copied().filter(|bin| !fitting_angles(item, bin, 4).is_empty()).collect();
    if large_enough.is_empty() {
        let show = |size: Point| match size.x {
            f64::INFINITY => format!("{} wide", job.units.show_length(size.y)),
            length => format!("{} by {}", job.units.show_length(length), job.units.show_length(size.y)),
        };
        let inside = if largest.margin > 0.0 { " inside its margin" } else { "" };
        let (size, room) = (show(item.shape.bounds().size()), show(room(largest)));
        return Some(format!(
            "it is {size}, and fits no bin at any allowed rotation; the largest bin is {room}{inside}"
        ));
    }
    let (units, mut bins) = (&job.units, large_enough);
    let fits = if bins.len() < fleet.len() { " that it fits" } else { "" };
    if let Some((bin, height)) = best_refusing(&mut bins, |bin| Some((item.height?, bin.height?))) {
        let (height, most) = (units.show_length(height), units.show_length(bin.height?));
        return Some(format!("it is {height} high; the tallest bin{fits} is {most}"));
    }
    if let Some((bin, _)) = best_refusing(&mut bins, |bin| Some((item.weight, bin.payload()))) {
        let ((limit, most), weight) = (bin.payload_limit(), units.show_weight(item.weight));
        return Some(format!(
            "it weighs {weight}; the highest {limit} of a bin that it fits is {}",
            units.show_weight(most)
        ));
    }
    let pressure = item.weight / item.shape.area();
    if let Some((bin, _)) = best_refusing(&mut bins, |bin| Some((pressure, bin.floor_load?))) {
        let [pressure, most] = [pressure, bin.floor_load?].map(|value| Measure::Pressure.show(units, value));
        return Some(format!("it presses {pressure}; the highest floor_load of a bin that it fits is {most}"));
    }
    let on_a_stretch = |bin: &BinType| {
        let limit = bin.line_load?;
        let lengths = fitting_angles(item, bin, 72).into_iter().map(|angle| size_at(&item.shape, angle).x);
        Some((item.weight * (limit.over / lengths.fold(limit.over, f64::max)), limit.max))
    };
    let (bin, weight) = best_refusing(&mut bins, on_a_stretch)?;
    let (weight, limit) = (units.show_weight(weight), bin.line_load?);
    let (over, most) = (units.show_length(limit.over), units.show_weight(limit.max));
    Some(format!("it puts {weight} on {over} of floor; the highest line_load of a bin that it fits is {most}"))
}

/// Drops the bins for which `read` gives a figure over its limit. If that is all of them, gives the one that came
/// nearest, with its figure.
fn best_refusing<'a>(
    bins: &mut Vec<&'a BinType>,
    read: impl Fn(&BinType) -> Option<(f64, f64)>,
) -> Option<(&'a BinType, f64)> {
    let mut refusing = Vec::new();
    bins.retain(|&bin| {
        let broken = read(bin).filter(|(actual, most)| *actual > most * (1.0 + TOLERANCE));
        refusing.extend(broken.map(|(actual, most)| (bin, actual, actual - most)));
        broken.is_none()
    });
    let nearest = refusing.into_iter().min_by(|a, b| a.2.total_cmp(&b.2));
    nearest.filter(|_| bins.is_empty()).map(|(bin, actual, _)| (bin, actual))
}
