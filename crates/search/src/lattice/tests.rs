use evenkeel_geometry::{Point, Polygon, Shape};
use evenkeel_limits::Limits;
use evenkeel_model::{BinType, Floor, Item, Job, JobSpec, Load, Rotations, verify_load};
use rand::{RngExt, SeedableRng};

use crate::random::Random;
use crate::stock::Stock;

fn outline(points: &[[f64; 2]]) -> Shape {
    Polygon::new(points.iter().copied().map(Point::from).collect(), Vec::new()).unwrap().into()
}

fn spec([length, width]: [f64; 2], clearance: f64, cargo: impl IntoIterator<Item = (Shape, usize)>) -> JobSpec {
    let mut job = JobSpec::default();
    (job.bins, job.clearance) =
        (vec![BinType::new("sheet", Floor::Closed(Polygon::rectangle(length, width)))], clearance);
    for (shape, quantity) in cargo {
        let mut item = Item::new(job.items.len().to_string(), shape);
        (item.quantity, item.rotations) = (quantity, Rotations::Listed(vec![0.0, 90.0, 180.0, 270.0]));
        job.items.push(item);
    }
    job
}

/// The copies in each bin, once the loads are checked to be legal and to hold all.
fn laid(spec: JobSpec) -> Vec<usize> {
    let job = Job::new(spec).unwrap();
    let copies: Vec<usize> =
        job.items.iter().enumerate().flat_map(|(index, item)| vec![index; item.quantity]).collect();
    let (limits, blank) = (Limits::new(&job), Load { bin: 0, length: None, placements: Vec::new() });
    let stock = Stock::of_footprints(&limits, 0, &copies);
    let loads = stock.deal(&super::lay(&stock, &blank, usize::MAX, &mut || false));
    loads.iter().for_each(|load| assert_eq!(verify_load(&job, load), []));
    let counts: Vec<usize> = loads.iter().map(|load| load.placements.len()).collect();
    assert_eq!(counts.iter().sum::<usize>(), copies.len());
    counts
}

fn gusset() -> Shape {
    outline(&[[0., 0.], [41., 0.], [0., 23.]])
}

#[test]
fn pairs_fill_a_sheet_that_is_just_large_enough() {
    let ell = outline(&[[0., 0.], [50., 0.], [50., 10.], [20., 10.], [20., 30.], [0., 30.]]);
    let tee = outline(&[[0., 0.], [30., 0.], [30., 10.], [20., 10.], [20., 20.], [10., 20.], [10., 10.], [0., 10.]]);
    let trapezium = outline(&[[0., 0.], [50., 0.], [35., 20.], [15., 20.]]);
    for (shape, size, count) in
        [(gusset(), [287., 138.], 84), (ell, [250., 160.], 40), (tee, [210., 100.], 50), (trapezium, [295., 100.], 40)]
    {
        let counts = laid(spec(size, 0.0, [(shape, 3 * count)]));
        assert!(counts[0] >= count, "{size:?}: {counts:?}");
    }
}

#[test]
fn a_clearance_and_a_margin_take_only_their_own_room() {
    // The halves of a pair move apart along x until their slanted sides are 2 apart.
    let pair = 41.0 + 2.0 * 41.0_f64.hypot(23.0) / 23.0;
    let mut job = spec([7.0 * (pair + 2.0) - 2.0 + 10.0, 6.0 * 25.0 - 2.0 + 10.0], 2.0, [(gusset(), 84)]);
    job.bins[0].margin = 5.0;
    assert_eq!(laid(job), [84]);
}

#[test]
fn drums_stand_in_hexagonal_rows_that_are_spread_to_the_walls() {
    let drums = |size, clearance: f64, count| laid(spec(size, clearance, [(Shape::circle(1.0 - clearance), count)]));
    assert_eq!(drums([10.0, 1.0 + 10.0 * 0.75_f64.sqrt()], 0.0, 105), [105]);
    // Three to a row, 1.2 apart, so that the rows are 0.8 apart.
    assert_eq!(drums([16.9, 3.9], 0.1, 63), [63]);
}

#[test]
fn two_outlines_that_complete_each_other_share_a_lattice() {
    let arch = outline(&[[0., 0.], [10., 0.], [10., 25.], [30., 25.], [30., 0.], [40., 0.], [40., 35.], [0., 35.]]);
    let key = outline(&[[0., 0.], [40., 0.], [40., 5.], [29., 5.], [25., 30.], [15., 30.], [11., 5.], [0., 5.]]);
    assert_eq!(laid(spec([200., 160.], 0.0, [(arch, 40), (key, 40)])), [40, 40]);
}

#[test]
fn a_second_outline_takes_the_room_that_the_first_leaves() {
    let small = outline(&[[0., 0.], [20., 0.], [0., 23.]]);
    assert_eq!(laid(spec([224., 92.], 0.0, [(gusset(), 32), (small, 24)])), [56]);
}

#[test]
fn the_payload_and_a_keep_out_zone_are_kept() {
    let mut job = spec([287., 138.], 0.0, [(gusset(), 120)]);
    (job.items[0].weight, job.bins[0].max_weight) = (2.0, Some(101.0));
    assert_eq!(laid(job.clone()), [50, 50, 20]);
    (job.bins[0].max_weight, job.bins[0].keep_out) = (None, vec![Polygon::rectangle(41.0, 23.0)]);
    assert!(laid(job)[0] >= 80);
}

#[test]
fn lattices_of_random_outlines_are_legal() {
    let random = &mut Random::seed_from_u64(0);
    for case in 0..8 {
        let corners = 4 + case % 4;
        let corner = |at: u32| {
            let (sine, cosine) = (std::f64::consts::TAU * f64::from(at) / f64::from(corners)).sin_cos();
            let radius = random.random_range(3.0..10.0);
            [radius * cosine, radius * sine]
        };
        let shape = outline(&(0..corners).map(corner).collect::<Vec<_>>());
        let most = (120.0 * 80.0 / shape.area()) as usize;
        let counts = laid(spec([120., 80.], f64::from(case % 2) / 2.0, [(shape, 2 * most)]));
        assert!(2 * counts[0] > most, "{case}: {counts:?} of {most}");
    }
}
