//! Small invented jobs whose best plan is known. Each starts with nothing loaded, and has a budget of iterations.

use evenkeel_geometry::{Point, Polygon, Shape};
use evenkeel_model::{
    BinType, Fixed, Floor, Job, Load, Placement, Plan, Score, Separation, Support, Unattended, verify,
};

use crate::invented::{ell, item, rectangle, solve, spec};

#[test]
fn ells_interlock_with_no_waste() {
    let score = solve(spec(rectangle(6.0, 4.0), vec![item("ell", ell(), 8, 1.0)]));
    assert_eq!((score.bins, score.unplaced), (1, 0));
}

#[test]
fn an_open_bin_shrinks_to_the_exact_length() {
    let score = solve(spec(Floor::Open { width: 3.0 }, vec![item("ell", ell(), 6, 1.0)]));
    assert!(score.unplaced == 0 && (score.length - 6.0).abs() < 1e-5, "{score:?}");
}

#[test]
fn a_full_floor_of_pallets_is_balanced_by_trading_places() {
    let pallet = |index: u32| {
        item(&index.to_string(), Polygon::rectangle(1.2, 0.8), 1, f64::from(300 + index * index * 37 % 701))
    };
    let score = solve(spec(rectangle(7.2, 2.4), (0..18).map(pallet).collect()));
    assert!(score.bins == 1 && score.unplaced == 0 && score.worst_eta < 1e-3, "{score:?}");
}

#[test]
fn drums_nest_in_staggered_rows() {
    let score = solve(spec(rectangle(4.5, 2.74), vec![item("drum", Shape::circle(1.0), 12, 1.0)]));
    assert_eq!((score.bins, score.unplaced), (1, 0));
}

#[test]
fn a_small_fleet_carries_the_most_weight() {
    let block = |name, weight| item(name, Polygon::rectangle(1.0, 1.0), 1, weight);
    let mut spec = spec(rectangle(5.0, 2.0), vec![block("a", 7.0), block("b", 6.0), block("c", 5.0), block("d", 1.5)]);
    (spec.bins[0].count, spec.bins[0].max_weight) = (Some(1), Some(11.0));
    assert_eq!(solve(spec).weight, 11.0);
}

#[test]
fn the_cheapest_mix_of_bins_is_found() {
    let mut spec = spec(rectangle(4.0, 2.0), vec![item("box", Polygon::rectangle(1.0, 1.0), 18, 1.0)]);
    spec.bins.push(BinType::new("van", rectangle(2.0, 1.0)));
    (spec.bins[0].cost, spec.bins[1].cost) = (3.0, 1.0);
    let score = solve(spec);
    assert_eq!((score.cost, score.unplaced), (7.0, 0));
}

#[test]
fn enemies_get_bins_of_their_own() {
    let mut spec = spec(rectangle(9.0, 3.0), vec![item("fuel", ell(), 3, 1.0), item("oxygen", ell(), 3, 1.0)]);
    spec.items.iter_mut().for_each(|item| item.group = Some(item.name.clone()));
    spec.separations.push(Separation { groups: ["fuel".into(), "oxygen".into()], distance: f64::INFINITY });
    let score = solve(spec);
    assert!(score.bins == 2 && score.unplaced == 0 && score.worst_eta <= 1e-4, "{score:?}");
}

#[test]
fn cargo_counters_a_fixed_item_that_would_overload_a_support_alone() {
    let mut spec = spec(rectangle(10.0, 2.5), vec![item("crane", ell(), 1, 10.0), item("ballast", ell(), 2, 8.0)]);
    spec.items[0].fixed = Some(Fixed { bin: 0, at: Point::ZERO, rotation: 0.0 });
    let support = |name: &str, x| Support { name: name.to_owned(), x, min: 0.0, max: 14.0 };
    spec.bins[0].supports = Some([support("front", 3.0), support("rear", 7.0)]);
    spec.solver.iterations = Some(60_000);
    // Some seeds first come to η = 0.0012, from which one ballast must turn while the other makes way.
    for seed in 0..8 {
        spec.solver.seed = seed;
        let score = solve(spec.clone());
        assert!(score.bins == 1 && score.unplaced == 0 && score.worst_eta <= 1e-4, "seed {seed}: {score:?}");
    }
}

#[test]
fn the_balance_pass_centres_a_load_that_stands_in_a_corner() {
    let job = Job::new(spec(rectangle(10.0, 4.0), vec![item("ell", ell(), 3, 1.0)])).unwrap();
    let placements = [0.0, 2.0, 4.0].map(|x| Placement { item: 0, at: Point::new(x, 0.0), rotation: 0.0 }).to_vec();
    let plan = Plan { loads: vec![Load { bin: 0, length: None, placements }], unplaced: Vec::new() };
    let plan = verify(&job, evenkeel_search::balance(&job, plan, &Unattended)).unwrap();
    assert!(Score::new(&job, &plan).worst_eta <= 1e-4);
}

#[test]
fn a_floor_with_no_slack_is_balanced_by_another_order() {
    // No two slabs can trade places on the spot. Only a few of their orders are balanced.
    let slabs = [(1.0, 9.0), (2.0, 1.0), (3.0, 7.0), (4.0, 2.0), (5.0, 31.0), (6.0, 4.0), (7.0, 5.0)];
    let items = slabs.map(|(length, weight)| item(&format!("{length}"), Polygon::rectangle(length, 8.0), 1, weight));
    let mut spec = spec(rectangle(28.0, 8.0), items.to_vec());
    spec.solver.iterations = Some(200_000);
    let score = solve(spec);
    assert!(score.bins == 1 && score.unplaced == 0 && score.worst_eta <= 1e-4, "{score:?}");
}
