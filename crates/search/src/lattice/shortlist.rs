//! The few lattices of the stock that suit one floor best.

use std::cmp::Reverse;
use std::rc::Rc;

use evenkeel_geometry::Bounds;
use evenkeel_limits::likeness;
use evenkeel_model::fitting_angles;

use super::family::Family;
use super::figure::{Cover, Figure};
use super::grid::Lattice;
use crate::stock::Stock;
use crate::tuning::patterns::{COUNTED_LATTICES, KEPT_LATTICES, MIXING_GAIN, MOST_ANGLES};

/// Lattices of the same one or two sorts.
pub(super) type Shortlist = Vec<Lattice>;

/// A shortlist for each pair of `sorts` that gains by sharing a lattice, and then for each sort.
pub(super) fn shortlists(
    stock: &Stock,
    sorts: &[usize],
    bin: usize,
    (room, slack): (Bounds, f64),
    should_stop: &mut dyn FnMut() -> bool,
) -> Vec<Shortlist> {
    let figures: Vec<Vec<Rc<Figure>>> = sorts.iter().map(|&sort| figures(stock, sort, bin)).collect();
    let mut shortlist = |motifs: Vec<Vec<Rc<Figure>>>| -> Shortlist {
        motifs
            .into_iter()
            .flat_map(|motif| best_of(&Family::new(motif, stock.gap(), slack), room, should_stop))
            .collect()
    };
    let own: Vec<Shortlist> = figures.iter().map(|figures| shortlist(own_motifs(figures))).collect();
    let mut shared: Vec<Shortlist> = Vec::new();
    for (first, second) in (0..sorts.len()).flat_map(|second| (0..second).map(move |first| (first, second))) {
        let areas = [first, second].map(|at| figures[at].first().map_or(0.0, |figure| figure.area));
        let apart = (areas[0] + areas[1]) / (areas[0] / fill(&own[first], room) + areas[1] / fill(&own[second], room));
        if apart * MIXING_GAIN < 1.0 {
            let pairs =
                figures[first].iter().take(2).flat_map(|one| figures[second].iter().map(move |other| [one, other]));
            let list = shortlist(pairs.map(|pair| pair.map(Rc::clone).to_vec()).collect());
            shared.extend((fill(&list, room) > apart * MIXING_GAIN).then_some(list));
        }
    }
    shared.sort_by(|a, b| fill(b, room).total_cmp(&fill(a, room)));
    shared.into_iter().chain(own).collect()
}

/// The share of `room` that the best of some lattices covers.
fn fill(list: &Shortlist, room: Bounds) -> f64 {
    let mean_area =
        |lattice: &Lattice| lattice.motif.iter().map(|at| at.figure.area).sum::<f64>() / lattice.motif.len() as f64;
    let area = list.iter().map(|lattice| lattice.best_phase(room).0 as f64 * mean_area(lattice)).fold(0.0, f64::max);
    area / (room.size().x * room.size().y)
}

/// A sort at each of its angles, but for those at which it looks the same as before.
fn figures(stock: &Stock, sort: usize, bin: usize) -> Vec<Rc<Figure>> {
    let (job, item) = (stock.limits.job, stock.sorts[sort].example());
    let (shape, mut known) = (&job.items[item].shape, Vec::new());
    let mut angles = fitting_angles(&job.items[item], &job.bins[bin], 4);
    // A quarter turn's partners stay with it when the list is cut short.
    angles.sort_by(|a, b| a.rem_euclid(90.0).total_cmp(&b.rem_euclid(90.0)));
    angles.retain(|&angle| {
        let look = likeness(shape, angle);
        let is_new =
            known.len() < MOST_ANGLES && !known.contains(&look) && stock.limits.admits_turned(bin, item, angle);
        known.extend(is_new.then_some(look));
        is_new
    });
    let cover = Cover::new(shape);
    angles.into_iter().map(|angle| Rc::new(Figure::new(sort, shape, &cover, angle))).collect()
}

/// Each figure with its half turn, and alone. With no half turn that differs, a figure pairs with its quarter turn.
fn own_motifs(figures: &[Rc<Figure>]) -> Vec<Vec<Rc<Figure>>> {
    let (mut pairs, mut singles) = (Vec::new(), Vec::new());
    let are_apart = |one: &Figure, other: &Figure, by: f64| ((one.rotation - other.rotation).abs() - by).abs() < 1e-9;
    for (index, figure) in figures.iter().enumerate() {
        if figures[..index].iter().any(|earlier| are_apart(earlier, figure, 180.0)) {
            continue;
        }
        let partner = |by: f64| figures[index + 1..].iter().find(|other| are_apart(figure, other, by));
        pairs.extend(partner(180.0).or_else(|| partner(90.0)).map(|other| vec![Rc::clone(figure), Rc::clone(other)]));
        singles.push(vec![Rc::clone(figure)]);
    }
    pairs.into_iter().chain(singles).collect()
}

/// For each direction of the rows, the lattices of which `room` holds most, and the densest.
fn best_of(family: &Family, room: Bounds, should_stop: &mut dyn FnMut() -> bool) -> Shortlist {
    let mut best = Vec::new();
    for directions in family.directions() {
        let mut lattices: Vec<Lattice> =
            directions.into_iter().flat_map(|way| family.lattices(way, room, should_stop)).collect();
        // Of equally dense ones, the most upright wastes least at the walls.
        let lean = |at: &Lattice| at.motif[0].bounds().union(at.motif[at.motif.len() - 1].bounds()).diagonal();
        lattices.sort_by_cached_key(|at| (Reverse((at.density() * 1e6).round() as i64), lean(at).to_bits()));
        lattices.truncate(COUNTED_LATTICES);
        best.extend(lattices.first().cloned());
        lattices.sort_by_cached_key(|lattice| Reverse(if should_stop() { 0 } else { lattice.best_phase(room).0 }));
        best.extend(lattices.into_iter().take(KEPT_LATTICES));
    }
    best
}
