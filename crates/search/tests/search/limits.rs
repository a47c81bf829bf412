//! Each kind of limit steers the search: these jobs are too tight for packing first and discarding afterwards.

use evenkeel_geometry::{Point, Polygon, Shape};
use evenkeel_model::{BinType, Door, Item, LineLoad, Rotations};

use crate::invented::{ell, item, outline, planned, rectangle, solve, spec, supports};

fn for_stop(stop: u32, mut item: Item) -> Item {
    item.stop = Some(stop);
    item
}

#[test]
fn interlocked_outlines_for_four_stops_leave_by_the_rear() {
    let items = (1..=4).map(|stop| for_stop(stop, item(&format!("ell {stop}"), ell(), 2, 1.0)));
    let mut spec = spec(rectangle(8.3, 3.1), items.collect());
    spec.bins[0].doors = vec![Door::Rear];
    let score = solve(spec);
    assert_eq!((score.bins, score.unplaced), (1, 0));
}

#[test]
fn a_side_door_frees_what_the_rear_door_cannot() {
    // The last stop's drum must stand at the rear, and fills the width.
    let mut drum = for_stop(2, item("drum", Shape::circle(2.0), 1, 1.0));
    drum.fixed = Some(evenkeel_model::Fixed { bin: 0, at: Point::new(7.0, 1.0), rotation: 0.0 });
    let mut spec = spec(rectangle(8.0, 2.0), vec![drum, for_stop(1, item("ell", ell(), 3, 1.0))]);
    spec.bins[0].doors = vec![Door::Rear, Door::Left];
    assert_eq!(solve(spec.clone()).bins, 1);
    spec.bins[0].doors = vec![Door::Rear];
    assert_eq!(solve(spec).bins, 2);
}

#[test]
fn a_drum_goes_only_into_a_cradle_that_opens_along_its_way() {
    let cradle = outline(&[[0., 0.], [2., 0.], [2., 2.], [1.6, 2.], [1.6, 0.5], [0.4, 0.5], [0.4, 2.], [0., 2.]]);
    let mut spec =
        spec(rectangle(8.1, 2.05), vec![item("cradle", cradle, 4, 1.0), item("drum", Shape::circle(1.1), 4, 1.0)]);
    spec.bins[0].doors = vec![Door::Rear];
    let (_, plan) = planned(spec);
    let cradles = plan.loads[0].placements.iter().filter(|placed| placed.item == 0);
    assert!(plan.loads.len() == 1 && plan.unplaced.is_empty());
    assert!(cradles.into_iter().all(|placed| placed.rotation % 180.0 == 90.0));
}

#[test]
fn the_axles_hold_after_each_stop() {
    // What stays to the end would overload the front support if it stood at the front wall.
    let items = vec![for_stop(1, item("first", ell(), 2, 2.0)), for_stop(2, item("last", Shape::circle(1.9), 2, 8.0))];
    let mut spec = spec(rectangle(12.0, 2.0), items);
    (spec.bins[0].doors, spec.bins[0].stow) = (vec![Door::Rear], evenkeel_model::Stow::Front);
    spec.bins[0].supports = supports([(1.0, 10.0), (7.0, 30.0)]);
    let score = solve(spec);
    assert_eq!((score.bins, score.unplaced), (1, 0));
}

#[test]
fn whole_orders_make_up_the_payloads_exactly() {
    let order = |(number, weight): (usize, f64)| {
        ["drum", "tank"].map(|name| {
            let mut item = item(&format!("{name} {number}"), Shape::circle(1.0), 1, weight / 2.0);
            item.together = Some(number.to_string());
            item
        })
    };
    let items = [9.0, 7.0, 4.0, 11.0, 6.0, 3.0, 10.0, 8.0, 2.0].into_iter().enumerate().flat_map(order);
    let mut spec = spec(rectangle(8.0, 2.2), items.collect());
    spec.bins[0].max_weight = Some(20.0);
    let score = solve(spec);
    assert_eq!((score.bins, score.unplaced), (3, 0));
}

#[test]
fn an_urgent_light_item_displaces_many_heavy_ones() {
    let mut urgent = item("urgent", Shape::circle(3.0), 1, 1.0);
    urgent.priority = Some(1);
    let mut spec = spec(rectangle(4.0, 3.0), vec![item("drum", Shape::circle(1.0), 12, 50.0), urgent]);
    spec.bins[0].count = Some(1);
    let (job, plan) = planned(spec);
    assert_eq!(plan.carried(&job), [3, 1]);
}

#[test]
fn coils_are_spread_no_more_than_the_floor_demands() {
    // A window may hold one coil, so they stand a window apart.
    let mut spec = spec(rectangle(6.2, 2.4), vec![item("coil", Shape::circle(0.8), 6, 4000.0)]);
    (spec.bins[0].line_load, spec.bins[0].count) = (Some(LineLoad::new(4000.0, 1.0)), Some(1));
    let score = solve(spec);
    assert!(score.unplaced == 0 && (score.extent - 5.8).abs() < 0.02, "{score:?}");
}

#[test]
fn a_tall_item_stays_out_of_the_cheap_low_bin() {
    let mut spec = spec(rectangle(4.0, 3.0), vec![item("tall", ell(), 2, 1.0), item("low", ell(), 4, 1.0)]);
    spec.bins.push(BinType::new("low", rectangle(4.0, 3.0)));
    (spec.items[0].height, spec.items[1].height) = (Some(2.5), Some(1.0));
    (spec.bins[0].height, spec.bins[0].cost, spec.bins[1].height) = (Some(2.7), 3.0, Some(2.0));
    let score = solve(spec);
    assert_eq!((score.cost, score.unplaced), (4.0, 0));
}

#[test]
fn lopsided_presses_travel_with_ballast() {
    let mut press = item("press", outline(&[[0., 0.], [4., 0.], [3., 2.], [0., 2.]]), 3, 10.0);
    (press.cg, press.rotations) = (Point::new(2.0, 0.7), Rotations::Listed(vec![0.0]));
    let mut spec = spec(rectangle(6.0, 2.0), vec![press, item("ballast", Shape::circle(0.6), 6, 2.5)]);
    spec.bins[0].envelope = Some(outline(&[[1., 0.95], [5., 0.95], [5., 1.3], [1., 1.3]]));
    let score = solve(spec);
    assert_eq!((score.bins, score.unplaced), (3, 0));
}

#[test]
fn an_envelope_is_used_to_its_corners() {
    // The drum's centre can reach only the tip of the triangle.
    let mut spec = spec(rectangle(3.0, 3.0), vec![item("drum", Shape::circle(2.0), 1, 1.0)]);
    spec.bins[0].envelope = Some(outline(&[[1.98, 1.98], [3.0, 2.6], [2.6, 3.0]]));
    spec.bins[0].target = Some(Point::new(2.6, 2.6));
    assert_eq!(solve(spec).unplaced, 0);
}

#[test]
fn a_clearance_is_round_at_the_corners() {
    let mut items =
        vec![item("crate", Polygon::rectangle(10.0, 9.0), 1, 1.0), item("case", Polygon::rectangle(9.0, 8.0), 1, 1.0)];
    items.iter_mut().for_each(|item| item.rotations = Rotations::Listed(vec![0.0]));
    let mut spec = spec(rectangle(19.3, 17.4), items);
    spec.clearance = 0.5;
    assert_eq!(solve(spec).bins, 1);
}
