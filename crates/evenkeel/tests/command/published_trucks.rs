//! `check` on the published plans of real trucks. The figures are worked out here, from the files alone.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, files_in, shared};

/// A limit's place in the job as a JSON pointer, the value that the plan just keeps, and one that it breaks.
type Tightening = (String, Value, Value);

fn at_most(key: &str, actual: f64) -> Tightening {
    (key.to_owned(), json!(actual), json!(actual * 0.9999))
}

fn at_least(key: &str, actual: f64) -> Tightening {
    (key.to_owned(), json!(actual), json!(actual * 1.0001))
}

fn number(entry: &Value, key: &str) -> f64 {
    entry[key].as_f64().unwrap_or(0.0)
}

fn greatest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::MIN, f64::max)
}

/// A placed rectangle.
struct Placed<'a> {
    index: usize,
    item: &'a Value,
    front: f64,
    rear: f64,
    middle_y: f64,
}

impl<'a> Placed<'a> {
    fn new(job: &'a Value, at: &Value) -> Self {
        let mut items = job["item"].as_array().unwrap().iter().enumerate();
        let (index, item) = items.find(|(_, item)| item["name"] == at["item"]).unwrap();
        let (x, y, length, width) = (number(at, "x"), number(at, "y"), number(item, "length"), number(item, "width"));
        let (front, rear, middle_y) = match number(at, "rotation") {
            0.0 => (x, x + length, y + width / 2.0),
            90.0 => (x - width, x, y + length / 2.0),
            other => panic!("a turn by {other}°"),
        };
        Self { index, item, front, rear, middle_y }
    }
}

fn sum<'a>(load: impl IntoIterator<Item = &'a &'a Placed<'a>>, key: &str) -> f64 {
    load.into_iter().map(|placed| number(placed.item, key)).sum()
}

fn stack_limits(load: &[Placed]) -> Vec<Tightening> {
    let mut stacks = BTreeMap::<[i64; 2], Vec<&Placed>>::new();
    for placed in load {
        stacks.entry([placed.front, placed.middle_y].map(|at| (at * 1e4).round() as i64)).or_default().push(placed);
    }
    let height = |stack: &Vec<&Placed>| sum(stack, "height") - sum(&stack[1..], "nesting");
    let pressure =
        |stack: &Vec<&Placed>| sum(stack, "weight") / number(stack[0].item, "length") / number(stack[0].item, "width");
    let mut limits = vec![
        at_most("/bin/0/height", greatest(stacks.values().map(height))),
        at_most("/bin/0/floor_load", greatest(stacks.values().map(pressure))),
    ];
    let tallest = stacks.values().max_by_key(|stack| stack.len()).unwrap();
    let (lowest, tiers) = (tallest[0].index, tallest.len());
    if tiers > 1 {
        let burdens = stacks.values().flat_map(|stack| {
            (0..stack.len()).filter(|&tier| stack[tier].index == lowest).map(|tier| sum(&stack[tier + 1..], "weight"))
        });
        limits.push(at_most(&format!("/item/{lowest}/max_load"), greatest(burdens)));
        limits.push((format!("/item/{lowest}/max_tiers"), json!(tiers), json!(tiers - 1)));
    }
    limits
}

/// The loads on the kingpin, the trailer's axles, the steer axle and the drive axle.
fn axle_loads(bin: &Value, aboard: &[&Placed]) -> [f64; 4] {
    let (tare, tractor) = (number(&bin["tare"], "weight"), &bin["tractor"]);
    let moments = aboard.iter().map(|placed| number(placed.item, "weight") * (placed.front + placed.rear) / 2.0);
    let moment = moments.sum::<f64>() + tare * bin["tare"]["cg"][0].as_f64().unwrap();
    let (gross, [front, rear]) = (tare + sum(aboard, "weight"), [0, 1].map(|at| number(&bin["supports"][at], "x")));
    let kingpin = (gross * rear - moment) / (rear - front);
    let [weight, cg, fifth_wheel, wheelbase] =
        ["weight", "cg", "fifth_wheel", "wheelbase"].map(|key| number(tractor, key));
    let drive = (weight * cg + kingpin * fifth_wheel) / wheelbase;
    [kingpin, gross - kingpin, weight + kingpin - drive, drive]
}

fn weight_limits(bin: &Value, load: &[Placed]) -> Vec<Tightening> {
    let stop = |placed: &Placed| placed.item["stop"].as_u64().unwrap_or(u64::MAX);
    let leg = |last: &Placed| axle_loads(bin, &Vec::from_iter(load.iter().filter(|other| stop(other) >= stop(last))));
    let legs: Vec<[f64; 4]> = load.iter().map(leg).collect();
    let cargo = sum(&Vec::from_iter(load), "weight");
    let gross = cargo + number(&bin["tare"], "weight") + number(&bin["tractor"], "weight");
    let mut limits = vec![at_most("/bin/0/max_weight", cargo), at_most("/bin/0/max_gross", gross)];
    for (axle, key) in ["supports/0", "supports/1", "tractor/steer", "tractor/drive"].into_iter().enumerate() {
        let share = |leg: &[f64; 4]| leg[axle] / leg[1..].iter().sum::<f64>();
        limits.push(at_most(&format!("/bin/0/{key}/max"), greatest(legs.iter().map(|leg| leg[axle]))));
        limits.push(at_least(&format!("/bin/0/{key}/min"), -greatest(legs.iter().map(|leg| -leg[axle]))));
        limits.push(at_least(&format!("/bin/0/{key}/min_share"), -greatest(legs.iter().map(|leg| -share(leg)))));
    }
    let metre_from = |start: f64| {
        let part = |at: &Placed| (at.rear.min(start + 1.0) - at.front.max(start)).max(0.0) / (at.rear - at.front);
        load.iter().map(|placed| part(placed) * number(placed.item, "weight")).sum::<f64>()
    };
    let heaviest = greatest(load.iter().flat_map(|placed| [placed.front, placed.rear - 1.0]).map(metre_from));
    let [kept, broken] = [heaviest, heaviest * 0.9999].map(|max| json!({ "max": max, "over": 1 }));
    limits.push(("/bin/0/line_load".to_owned(), kept, broken));
    limits
}

fn with(job: &Value, pointer: &str, value: &Value) -> String {
    let mut job = job.clone();
    let place = pointer.split('/').skip(1).fold(&mut job, |place, key| match key.parse::<usize>() {
        Ok(index) => &mut place[index],
        Err(_) => &mut place[key],
    });
    *place = value.clone();
    toml::to_string(&job).unwrap()
}

#[test]
#[ignore = "needs the public data"]
fn each_is_legal_until_any_one_limit_is_tightened_past_it() {
    let plans = files_in(&shared().join("jobs/trucks"), "json");
    assert!(!plans.is_empty());
    for path in plans {
        let read = |extension: &str| std::fs::read_to_string(path.with_extension(extension)).unwrap();
        let sandbox = Sandbox::with_job(&read("toml"));
        sandbox.write("plan.json", &read("json"));
        sandbox.run("check job.toml plan.json").exits(0);

        let (job, plan): (Value, Value) = (toml::from_str(&read("toml")).unwrap(), sandbox.json("plan.json"));
        let placements = plan["bins"][0]["placements"].as_array().unwrap();
        let load: Vec<Placed> = placements.iter().map(|at| Placed::new(&job, at)).collect();
        let mut limits = [stack_limits(&load), weight_limits(&job["bin"][0], &load)].concat();
        limits.push(at_most("/bin/0/length", greatest(load.iter().map(|placed| placed.rear))));
        for (key, kept, broken) in limits {
            for (value, status) in [(kept, 0), (broken, 1)] {
                sandbox.write("job.toml", &with(&job, &key, &value));
                let run = sandbox.run("check job.toml plan.json");
                // A limit that even the empty vehicle or one item breaks may be refused with the job.
                let is_refused = status == 1 && run.status == 2 && run.stderr.contains("job.toml");
                assert!(run.status == status || is_refused, "{}: {key} = {value}: {run:#?}", path.display());
            }
        }
    }
}
