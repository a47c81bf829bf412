//! The verifier against `tools/check.py` of the shared data, which is built on GEOS and shares no code with it.
//! `EVENKEEL_PYTHON` names a Python that has Shapely.

use std::collections::BTreeMap;
use std::process::Command;

use evenkeel::model::FaultKind;
use evenkeel::{read_solution, verify};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::{Value, json};

use crate::sandbox::{Sandbox, finish, shared};

const CASES: usize = 1500;

/// Words in the other checker's messages, and the fault that they tell of.
const WORDS: [(&str, FaultKind); 15] = [
    ("overlap", FaultKind::Overlap),
    ("mixes kinds", FaultKind::Stack),
    ("lacks a height", FaultKind::Stack),
    ("tiers", FaultKind::Tiers),
    ("high", FaultKind::Height),
    ("bears", FaultKind::Burden),
    ("floor_load", FaultKind::FloorLoad),
    ("stretch", FaultKind::LineLoad),
    ("loaded before", FaultKind::Order),
    ("door", FaultKind::Door),
    ("is split", FaultKind::Together),
    ("max_weight", FaultKind::Weight),
    ("max_gross", FaultKind::Gross),
    ("envelope", FaultKind::Envelope),
    ("carries", FaultKind::Support),
];

/// Gives `entry` each of these keys, now and then.
fn with_some(random: &mut Random, mut entry: Value, keys: Value) -> Value {
    for (key, value) in keys.as_object().unwrap() {
        if random.random_bool(0.3) {
            entry[key] = value.clone();
        }
    }
    entry
}

fn bin(random: &mut Random) -> Value {
    let doors = *[&["rear"][..], &["left"], &["right"], &["rear", "right"]].choose(random).unwrap();
    let bin = json!({
        "name": "lorry", "length": 8, "width": 4, "height": random.random_range(2.0..4.0), "tare": { "weight": 600 },
        "supports": [{ "name": "kingpin", "x": 1 }, { "name": "axles", "x": 6, "min_share": random.random_range(0.0..0.2) }],
    });
    let keys = json!({
        "doors": doors, "max_weight": random.random_range(500..1500), "max_gross": random.random_range(2000..3000),
        "floor_load": random.random_range(80..300), "envelope": [[3, 1.5], [5, 1.5], [5, 2.5], [3, 2.5]],
        "line_load": { "max": random.random_range(300..900), "over": random.random_range(0.5..3.0) },
        "tractor": {
            "weight": 800, "cg": 1, "fifth_wheel": 3.3, "wheelbase": 3.8,
            "steer": { "min_share": random.random_range(0.2..0.3) }, "drive": { "max": random.random_range(700..1200) },
        },
    });
    with_some(random, bin, keys)
}

/// A few items on a coarse grid, so that they often stack, touch and block each other.
fn case(random: &mut Random) -> (Value, Value) {
    let shapes = [
        json!({ "length": 2, "width": 2 }),
        json!({ "outline": [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]] }),
        json!({ "outline": [[0, 0], [2, 0], [0, 2]] }),
    ];
    let (mut items, mut loads) = (Vec::new(), [Vec::new(), Vec::new()]);
    let (mut shape, mut x, mut y, mut stop) = (&shapes[0], 0, 0, 4);
    for index in 0..random.random_range(2..7) {
        if random.random_bool(0.55) {
            (shape, x, y) = (shapes.choose(random).unwrap(), 2 * random.random_range(0..4), random.random_range(0..3));
        }
        stop = if random.random_bool(0.05) { 4 } else { (stop - random.random_range(0..2)).max(1) };
        let (name, mut item) = (format!("item {index}"), shape.clone());
        (item["name"], item["stop"]) = (json!(name), json!(stop));
        (item["weight"], item["height"]) = (json!(random.random_range(50..350)), json!(random.random_range(0.5..1.4)));
        item["stack"] = if random.random_bool(0.05) { json!("cage") } else { json!(true) };
        let keys = json!({ "max_tiers": 2, "max_load": 300, "nesting": 0.2, "together": "order" });
        items.push(with_some(random, item, keys));
        loads[usize::from(random.random_bool(0.1))].push(json!({ "item": name, "x": x, "y": y, "rotation": 0 }));
    }
    let bins = loads.iter().filter(|load| !load.is_empty()).map(|load| json!({ "bin": "lorry", "placements": load }));
    (json!({ "bin": [bin(random)], "item": items }), json!({ "bins": Vec::from_iter(bins), "unplaced": [] }))
}

fn names(kinds: impl Iterator<Item = FaultKind>) -> Vec<String> {
    let mut names: Vec<String> = kinds.map(|kind| format!("{kind:?}")).collect();
    names.sort();
    names.dedup();
    names
}

#[test]
#[ignore = "needs the shared data, and Shapely"]
fn both_find_the_same_kinds_of_fault_in_random_plans() {
    let (sandbox, mut random) = (Sandbox::new(), Random::seed_from_u64(1));
    let cases: Vec<(Value, Value)> = (0..CASES).map(|_| case(&mut random)).collect();
    sandbox.write("cases.json", &json!(cases).to_string());
    let script = "import check, json, sys; print(json.dumps([check.check(*case).faults for case in json.load(open(sys.argv[1]))]))";
    let mut python = Command::new(std::env::var_os("EVENKEEL_PYTHON").unwrap_or("python3".into()));
    python.env("PYTHONPATH", shared().join("tools")).args(["-B", "-c", script]).arg(sandbox.path("cases.json"));
    let verdicts: Vec<Vec<String>> = serde_json::from_str(&finish(&mut python).exits(0).stdout).unwrap();

    let mut seen = BTreeMap::<String, usize>::new();
    for ((job, plan), messages) in cases.iter().zip(&verdicts) {
        let (text, path) = (toml::to_string(job).unwrap(), sandbox.path("plan.json"));
        let job = evenkeel_formats::parse_job(&text, "job.toml").unwrap().job;
        sandbox.write("plan.json", &plan.to_string());
        let faults = verify(&job, read_solution(&path, &job).unwrap().plan).err().unwrap_or_default();
        let kind = |message: &String| WORDS.iter().find(|(words, _)| message.contains(words)).expect(message).1;
        let [mut ours, mut theirs] = [names(faults.iter().map(|fault| fault.kind)), names(messages.iter().map(kind))];
        // Whether an item can reach a place that is already taken is moot.
        if theirs.iter().any(|name| name == "Overlap") {
            [&mut ours, &mut theirs].into_iter().for_each(|names| names.retain(|name| name != "Door"));
        }
        assert_eq!(ours, theirs, "{text}\n{plan}\n{faults:#?}\n{messages:#?}");
        for name in if ours.is_empty() { vec!["legal".to_owned()] } else { ours } {
            *seen.entry(name).or_default() += 1;
        }
    }
    println!("{seen:?}");
    for name in names(WORDS.iter().map(|words| words.1)).into_iter().chain(["legal".to_owned()]) {
        assert!(seen.get(&name).is_some_and(|&cases| cases >= 10), "too few cases of {name}: {seen:?}");
    }
}
