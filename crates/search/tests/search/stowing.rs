//! Part loads are tight, tidy and on target.

use std::time::Instant;

use evenkeel_geometry::{Point, Polygon, Shape};
use evenkeel_model::{
    Floor, Item, Job, JobSpec, Load, Placement, Plan, Rotations, Score, Stow, Unattended, verify, verify_load,
};
use evenkeel_search::{Allowance, balance, search_within};

use crate::invented::{ell, item, nothing_loaded, planned, rectangle, solve, spec, supports};

fn mixed_cargo() -> Vec<Item> {
    vec![item("ell", ell(), 3, 5.0), item("drum", Shape::circle(1.3), 3, 2.0), item("tin", Shape::circle(0.5), 4, 1.0)]
}

fn at_the_front(mut spec: JobSpec) -> JobSpec {
    spec.bins[0].stow = Stow::Front;
    spec
}

#[test]
fn a_part_load_is_one_block_around_the_target() {
    let score = solve(spec(rectangle(20.0, 3.0), vec![item("ell", ell(), 4, 1.0)]));
    assert!((score.extent - 4.0).abs() < 1e-3 && score.worst_eta <= 1e-4, "{score:?}");
}

#[test]
fn at_the_front_nothing_can_slide_forward() {
    for (seed, clearance) in [(0, 0.0), (1, 0.0), (2, 0.05), (3, 0.2)] {
        let mut spec = at_the_front(spec(rectangle(20.0, 3.2), mixed_cargo()));
        (spec.clearance, spec.solver.seed, spec.bins[0].tolerance) = (clearance, seed, Some(0.05));
        let (job, plan) = planned(spec);
        let stowage = plan.loads[0].stowage(&job);
        assert!(stowage.excess == 0.0 && stowage.length < 8.0, "seed {seed}: {stowage:?}");
        for index in 0..plan.loads[0].placements.len() {
            let mut slid = plan.loads[0].clone();
            slid.placements[index].at.x -= 0.01;
            assert!(!verify_load(&job, &slid).is_empty(), "seed {seed}: placement {index} can slide");
        }
    }
}

#[test]
fn an_axle_pushes_the_load_off_the_wall_as_one_and_no_farther_than_it_must() {
    let mut spec = at_the_front(spec(rectangle(12.0, 1.0), vec![item("drum", Shape::circle(1.0), 4, 5.0)]));
    spec.bins[0].supports = supports([(0.0, 10.0), (10.0, 20.0)]);
    let (job, plan) = planned(spec);
    let stowage = plan.loads[0].stowage(&job);
    assert!((stowage.length - 7.0).abs() < 1e-3 && stowage.void < 1e-3, "{stowage:?}");
}

#[test]
fn each_of_several_bins_is_tight() {
    let mut spec = spec(rectangle(20.0, 1.0), vec![item("drum", Shape::circle(1.0), 15, 1.0)]);
    spec.bins[0].max_weight = Some(3.0);
    let score = solve(spec);
    assert!(score.bins == 5 && (score.extent - 15.0).abs() < 1e-3 && score.worst_eta <= 1e-4, "{score:?}");
}

#[test]
fn an_open_bin_grows_to_keep_its_tolerance() {
    let mut spec = spec(
        Floor::Open { width: 2.0 },
        vec![item("lead", Shape::circle(1.0), 1, 9.0), item("foam", Shape::circle(1.0), 1, 1.0)],
    );
    assert!((solve(spec.clone()).length - 1.0).abs() < 1e-3);
    spec.bins[0].tolerance = Some(0.01);
    let score = solve(spec);
    assert!(score.worst_excess < 1e-7 && (1.5..2.0).contains(&score.length), "{score:?}");
}

#[test]
fn crates_that_may_turn_freely_stand_square() {
    let mut crates = item("crate", Polygon::rectangle(1.2, 0.8), 5, 1.0);
    crates.rotations = Rotations::Any;
    let (_, plan) = planned(at_the_front(spec(rectangle(10.0, 2.45), vec![crates])));
    assert!(plan.loads[0].placements.iter().all(|placed| placed.rotation % 90.0 == 0.0), "{plan:?}");
}

#[test]
fn the_balance_pass_gathers_a_load_from_the_corners() {
    let job = Job::new(spec(rectangle(20.0, 4.0), vec![item("drum", Shape::circle(2.0), 4, 1.0)])).unwrap();
    let corners = [[1.0, 1.0], [1.0, 3.0], [19.0, 1.0], [19.0, 3.0]];
    let placements = corners.map(|at| Placement { item: 0, at: Point::from(at), rotation: 0.0 }).to_vec();
    let plan = Plan { loads: vec![Load { bin: 0, length: None, placements }], unplaced: Vec::new() };
    let score = Score::new(&job, &verify(&job, balance(&job, plan, &Unattended)).unwrap());
    assert!(score.extent < 4.05 && score.worst_eta <= 1e-4, "{score:?}");
}

#[test]
fn a_search_tells_whether_it_stalled() {
    for (iterations, has_stalled) in [(u64::from(u32::MAX), true), (2_000, false)] {
        let mut spec = spec(rectangle(9.0, 1.9), vec![item("drum", Shape::circle(1.0), 3, 1.0)]);
        spec.solver.iterations = Some(iterations);
        let job = Job::new(spec).unwrap();
        let mut allowance = Allowance::new(&job, Instant::now());
        allowance.stops_when_stalled = true;
        let outcome = search_within(&job, nothing_loaded(&job), &allowance, &Unattended);
        assert_eq!((outcome.has_stalled, outcome.plan.unplaced.len()), (has_stalled, 0));
    }
}
