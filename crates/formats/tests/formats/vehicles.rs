//! The keys of real vehicles: stacks, stops, doors, axles and floors.

use evenkeel_formats::{parse_job, write_job};
use evenkeel_model::{Door, LineLoad, StackKind, Stow};

use crate::folder::{assert_refused, import};

const LORRY: &str = r#"[[bin]]
length = 13.6
width = 2.45
height = 2.7
stow = "front"
tolerance = 0.1
doors = ["rear", "left"]
max_gross = 40000
floor_load = 1500
line_load = { max = 4500, over = 1 }
tare = { weight = 7000 }
supports = [{ x = 1.67 }, { x = 9.3, max = 24000, min_share = 0.1 }]
[bin.tractor]
weight = 7800
cg = 1.04
fifth_wheel = 3.33
wheelbase = 3.8
steer = { min = 100, max = 7500 }
drive = { max = 11500, min_share = 0.25 }
[[item]]
name = "crate"
length = 1.2
width = 0.8
weight = 400
height = 1.1
stack = "wood"
max_tiers = 3
max_load = 750
nesting = 0.045
stop = 2
together = "order 17"
priority = 1
reference = 58213
"#;

#[test]
fn every_key_is_read_and_survives_writing() {
    let job = parse_job(LORRY, "job.toml").unwrap().job;
    let (bin, item) = (&job.bins[0], &job.items[0]);
    assert_eq!((bin.height, bin.stow, bin.tolerance), (Some(2.7), Stow::Front, Some(0.1)));
    assert_eq!(bin.doors, [Door::Rear, Door::Left]);
    assert_eq!((bin.max_gross, bin.floor_load), (Some(40000.0), Some(1500.0)));
    assert_eq!((bin.line_load, bin.support_min_shares), (Some(LineLoad::new(4500.0, 1.0)), [0.0, 0.1]));
    let tractor = bin.tractor.unwrap();
    assert_eq!([tractor.weight, tractor.cg, tractor.fifth_wheel, tractor.wheelbase], [7800.0, 1.04, 3.33, 3.8]);
    assert_eq!([tractor.steer.min, tractor.steer.max, tractor.drive.min_share], [100.0, 7500.0, 0.25]);
    assert_eq!((item.height, item.max_tiers, item.max_load, item.nesting), (Some(1.1), Some(3), Some(750.0), 0.045));
    assert_eq!((&item.stack, item.stop, item.priority), (&Some(StackKind::Named("wood".into())), Some(2), Some(1)));
    assert_eq!((item.together.as_deref(), item.reference.as_deref()), (Some("order 17"), Some("58213")));
    assert_eq!(parse_job(&write_job(&job), "other.toml").unwrap().job, job);
}

#[test]
fn a_time_that_is_given_stays_given_even_at_its_default() {
    assert!(parse_job(LORRY, "job.toml").unwrap().job.solver.stops_when_stalled());
    let job = parse_job(&format!("{LORRY}[solver]\ntime = 10"), "job.toml").unwrap().job;
    assert!(!parse_job(&write_job(&job), "job.toml").unwrap().job.solver.stops_when_stalled());
}

#[test]
fn an_import_gives_its_keys_to_every_item() {
    let keys = "height = 0.5\nstop = 3\ntogether = 7\nreference = \"A\"\npriority = 2";
    let job = import("list.csv", "name,length,width\na,1,1\nb,2,1", keys).unwrap().job;
    for item in &job.items {
        assert_eq!((item.height, item.stop, item.priority), (Some(0.5), Some(3), Some(2)));
        assert_eq!((item.together.as_deref(), item.reference.as_deref()), (Some("7"), Some("A")));
    }
}

#[test]
fn a_fault_in_any_of_them_names_its_line() {
    for (right, wrong, cause) in [
        ("stow = \"front\"", "stow = \"center\"", "did you mean `centre`?"),
        ("doors = [\"rear\", \"left\"]", "doors = [\"back\"]", "doors: unknown value \"back\""),
        ("stack = \"wood\"", "stack = \"no\"", "write false"),
        ("stack = \"wood\"", "stack = 2", "true, false, or the name of a kind"),
        ("height = 2.7", "height = 0", "more than 0"),
        ("tolerance = 0.1", "tolerance = -1", "must not be negative"),
        ("doors = [\"rear\", \"left\"]", "doors = []", "doors is empty"),
        ("max_gross = 40000", "max_gross = 40", "when empty"),
        ("floor_load = 1500", "floor_load = nan", "finite"),
        ("line_load = { max = 4500, over = 1 }", "line_load = { max = 4500, over = 0 }", "more than 0"),
        ("weight = 7800", "weight = -1", "must not be negative"),
        ("cg = 1.04", "cg = 4", "between its axles"),
        ("wheelbase = 3.8", "wheelbase = 0", "more than 0"),
        ("steer = { min = 100, max = 7500 }", "steer = { min = 8000, max = 7500 }", "a min above its max"),
        ("drive = { max = 11500, min_share = 0.25 }", "drive = { min_share = 25 }", "from 0 to 1"),
        ("height = 1.1", "height = -1", "must not be negative"),
        ("max_tiers = 3", "max_tiers = 0", "at least 1"),
        ("max_load = 750", "max_load = -1", "must not be negative"),
        ("nesting = 0.045", "nesting = 2", "less than the height"),
        ("stop = 2", "stop = 0", "at least 1"),
        ("priority = 1", "priority = 0", "at least 1"),
        ("stop = 2", "stop = -1", "not negative"),
        ("wheelbase = 3.8", "wheel_base = 3.8", "did you mean `wheelbase`?"),
        ("line_load = { max = 4500, over = 1 }", "line_load = 4500", "a table such as"),
    ] {
        let line = LORRY.lines().position(|line| line == right).unwrap() + 1;
        assert_refused(parse_job(&LORRY.replace(right, wrong), "job.toml"), line, cause);
    }
}
