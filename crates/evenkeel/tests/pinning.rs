//! Planning around pins.

use evenkeel::geometry::Point;
use evenkeel::model::{Load, Placement, Plan, Unplaced};
use evenkeel::{Job, Packer, parse_job};

/// A bin's pins: its type, and each item's index, x and y.
type Pinned<'a> = (usize, &'a [(usize, f64, f64)]);

fn job(text: &str) -> Job {
    parse_job(&format!("solver = {{ iterations = 3000, threads = 1 }}\n{text}"), "job.toml").unwrap().job
}

fn pins(bins: &[Pinned]) -> Plan {
    let placement = |&(item, x, y): &(usize, f64, f64)| Placement { item, at: Point::new(x, y), rotation: 0.0 };
    let load = |&(bin, pins): &Pinned| Load { bin, length: None, placements: pins.iter().map(placement).collect() };
    Plan { loads: bins.iter().map(load).collect(), unplaced: Vec::new() }
}

/// The plan around `pins`, which must keep them and be legal.
#[track_caller]
fn around(job: &Job, pins: &Plan) -> Plan {
    let plan = Packer::new(job).pack_around(pins).unwrap().plan.into_plan();
    for (pinned, load) in pins.loads.iter().zip(&plan.loads) {
        assert!(
            pinned.bin == load.bin && pinned.placements.iter().all(|pin| load.placements.contains(pin)),
            "{plan:?}"
        );
    }
    assert!(plan.loads.len() >= pins.loads.len());
    evenkeel::verify(job, plan).unwrap().into_plan()
}

#[track_caller]
fn refusal(job: &Job, pins: &Plan) -> String {
    let error = Packer::new(job).pack_around(pins).unwrap_err();
    assert!(error.is_bad_input(), "{error}");
    error.to_string()
}

fn sizes(plan: &Plan) -> Vec<usize> {
    plan.loads.iter().map(|load| load.placements.len()).collect()
}

const VANS: &str = r#"
    bin = [{ name = "van", length = 4, width = 2, count = 3, doors = ["rear"] }]
    item = [{ name = "crate", length = 1, width = 1, quantity = 16 }]
"#;

#[test]
fn pins_in_several_bins_stay_and_the_rest_fills_up_around_them() {
    let plan = around(&job(VANS), &pins(&[(0, &[(0, 3.0, 0.0), (0, 3.0, 1.0)]), (0, &[(0, 1.0, 1.0)])]));
    assert_eq!(sizes(&plan), [8, 8]);
}

#[test]
fn pinned_bins_count_against_the_fleet() {
    let job = job(&VANS.replace("count = 3", "count = 1"));
    let plan = around(&job, &pins(&[(0, &[(0, 0.0, 0.0)])]));
    assert_eq!((sizes(&plan), plan.unplaced[0].quantity), (vec![8], 8));
    assert!(refusal(&job, &pins(&[(0, &[(0, 0.0, 0.0)]), (0, &[(0, 0.0, 0.0)])])).contains("count is 1"));
}

#[test]
fn pins_that_no_plan_can_keep_are_refused_with_the_reason() {
    let job = job(VANS);
    assert!(refusal(&job, &pins(&[(0, &[(0, 0.0, 0.0), (0, 0.5, 0.0)])])).contains("\"crate\" at (0.5, 0) overlap"));
    assert!(refusal(&job, &pins(&[(0, &[(0, 3.5, 0.0)])])).contains("outside the bin"));
    assert!(refusal(&job, &pins(&[(0, &[(0, f64::NAN, 0.0)])])).contains("out of range"));
    assert!(refusal(&job, &pins(&[(0, &[(1, 0.0, 0.0)])])).contains("does not have"));
    assert!(refusal(&job, &pins(&[(0, &[(0, 0.0, 0.0); 17])])).contains("the 16 that the job has"));
}

#[test]
fn a_pinned_stack_stays_a_stack() {
    let job = job(r#"
        bin = [{ length = 2, width = 1, height = 2 }]
        item = [
            { name = "light", length = 1, width = 1, height = 1, weight = 1, stack = true, quantity = 2 },
            { name = "heavy", length = 1, width = 1, height = 1, weight = 9, stack = true, quantity = 2 },
        ]
    "#);
    let plan = around(&job, &pins(&[(0, &[(0, 1.0, 0.0), (1, 1.0, 0.0)])]));
    let pinned = plan.loads[0].placements.iter().filter(|placed| placed.at.x == 1.0);
    assert_eq!((pinned.map(|placed| placed.item).collect(), sizes(&plan)), (vec![0, 1], vec![4]));
}

#[test]
fn a_pin_keeps_its_way_to_the_door_and_cargo_of_its_own_stop_fills_that() {
    let job = job(r#"
        bin = [{ length = 4, width = 2, count = 1, doors = ["rear"], stow = "front" }]
        item = [
            { name = "first", length = 1, width = 1, stop = 1, quantity = 4 },
            { name = "last", length = 1, width = 1, stop = 2, quantity = 4 },
        ]
    "#);
    assert_eq!(sizes(&around(&job, &pins(&[(0, &[(0, 0.0, 0.0)])]))), [8]);
}

#[test]
fn later_cargo_does_not_shut_a_pinned_drum_in() {
    let job = job(r#"
        bin = [{ length = 5, width = 2.4, doors = ["rear"], stow = "front" }]
        item = [{ name = "first", diameter = 1, stop = 1 }, { name = "last", diameter = 0.6, stop = 2, quantity = 8 }]
    "#);
    assert_eq!(sizes(&around(&job, &pins(&[(0, &[(0, 0.5, 1.2)])]))), [9]);
}

#[test]
fn an_order_joins_its_pinned_member_or_stays_behind_with_it() {
    let job = job(r#"
        bin = [{ length = 3, width = 1 }]
        item = [
            { name = "ordered", length = 1, width = 1, together = "order", quantity = 3 },
            { name = "loose", length = 1, width = 1, quantity = 2 },
        ]
    "#);
    let plan = around(&job, &pins(&[(0, &[(1, 0.0, 0.0)]), (0, &[(0, 2.0, 0.0)])]));
    assert_eq!(sizes(&plan), [2, 3]);
    assert!(refusal(&job, &pins(&[(0, &[(0, 0.0, 0.0)]), (0, &[(0, 0.0, 0.0)])])).contains("travels together"));
    assert!(refusal(&job, &pins(&[(0, &[(0, 0.0, 0.0), (1, 1.0, 0.0)])])).contains("no legal plan"));

    let held = Plan { loads: Vec::new(), unplaced: vec![Unplaced { item: 0, quantity: 1, reason: "damaged".into() }] };
    assert_eq!(around(&job, &held).carried(&job), [0, 2]);
}

#[test]
fn the_jobs_own_fixed_items_are_in_the_first_bin_of_their_type() {
    let job = job(r#"
        bin = [{ name = "van", length = 2, width = 1 }]
        item = [
            { name = "crate", length = 1, width = 1, quantity = 3 },
            { name = "winch", length = 1, width = 1, fixed = { bin = "van", x = 0, y = 0 } },
        ]
    "#);
    let plan = around(&job, &pins(&[(0, &[(0, 1.0, 0.0)]), (0, &[(0, 0.0, 0.0)])]));
    assert_eq!((sizes(&plan), plan.loads[0].placements[0].item), (vec![2, 2], 1));
}

#[test]
fn open_bins_take_pins_and_end_at_their_cargo() {
    let job = job(r#"
        bin = [{ length = "open", width = 1, max_weight = 3 }]
        item = [{ name = "crate", length = 1, width = 1, weight = 1, quantity = 6 }]
    "#);
    for pinned in [&[(0, &[(0, 2.0, 0.0)][..])][..], &[(0, &[(0, 2.0, 0.0)]), (0, &[(0, 1.0, 0.0)])]] {
        let plan = around(&job, &pins(pinned));
        assert_eq!(sizes(&plan), [3, 3]);
        assert!(plan.loads.iter().all(|load| load.length.is_some_and(|length| length < 3.01)), "{plan:?}");
    }
}

#[test]
fn other_cargo_balances_a_pin_that_alone_would_tip_the_bin() {
    let text = r#"
        bin = [{ length = 6, width = 1, count = 1, supports = [{ name = "a", x = 2 }, { name = "b", x = 4 }] }]
        item = [{ name = "crate", length = 1, width = 1, weight = 100, quantity = 2 }]
    "#;
    let overhanging = pins(&[(0, &[(0, 5.0, 0.0)])]);
    assert_eq!(sizes(&around(&job(text), &overhanging)), [2]);
    assert!(refusal(&job(&text.replace("quantity = 2", "quantity = 1")), &overhanging).contains("\"a\" carries"));
}
