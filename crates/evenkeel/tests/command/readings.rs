//! What `check` and the summary say of limits and bounds.

use serde_json::{Value, json};

use crate::sandbox::{CRATES, Sandbox};

/// The crate behind the rear axle takes weight off the front one, until it leaves at stop 1.
fn route(front_max: u32) -> Sandbox {
    let sandbox = Sandbox::with_job(&format!(
        "units = {{ length = 'm', weight = 'kg' }}
        item = [
          {{ name = 'far', length = 2, width = 2, weight = 1000, stop = 2 }},
          {{ name = 'near', length = 2, width = 2, weight = 400, stop = 1 }},
        ]
        [[bin]]
        length = 7
        width = 2
        stow = 'front'
        supports = [{{ name = 'front', x = 0, max = {front_max} }}, {{ name = 'rear', x = 4 }}]"
    ));
    let placements = json!([{ "item": "far", "x": 0, "y": 0 }, { "item": "near", "x": 4, "y": 0 }]);
    sandbox.write("plan.json", &json!({ "bins": [{ "placements": placements }] }).to_string());
    sandbox
}

fn squeezed(text: &str) -> Vec<String> {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn check_shows_a_legal_plans_readings_on_every_leg() {
    let lines = squeezed(&route(800).run("check job.toml plan.json").exits(0).stdout);
    for expected in [
        "1 Load on front to stop 1 at most 800 kg 650 kg 150 kg",
        "1 Load on front to stop 2 at most 800 kg 750 kg 50 kg",
        "bin type loading metres free off target items weight occupancy η fullest limit",
        "1 bin1 6 m 1 m 0 m 2 1400 kg 57.1% 0.3728 Load on front 94%",
    ] {
        assert!(lines.iter().any(|line| line == expected), "no {expected:?} in {lines:#?}");
    }
}

#[test]
fn check_names_a_broken_limit_with_its_leg_and_figures() {
    let sandbox = route(700);
    let lines = squeezed(&sandbox.run("check job.toml plan.json").exits(1).stdout);
    let fault = "bin 1: on the way to stop 2, support \"front\" carries 750 kg; its max is 700 kg";
    assert_eq!(lines, [fault, "plan.json: 1 fault"]);
    assert!(route(600).run("check job.toml plan.json").exits(1).stdout.contains("on the way to stop 1, support"));

    let verdict: Value = serde_json::from_str(&sandbox.run("check job.toml plan.json --json").exits(1).stdout).unwrap();
    let broken: Vec<&Value> =
        verdict["readings"].as_array().unwrap().iter().filter(|one| one["holds"] == false).collect();
    let expected = json!({
        "bin": 1, "name": "Load on front", "leg": 2, "to_stop": 2, "measure": "weight",
        "least": 0.0, "most": 700.0, "actual": 750.0, "holds": false, "steps": [],
    });
    assert_eq!(broken, [&expected]);
}

#[test]
fn a_plan_is_called_the_best_possible_only_when_that_is_proven() {
    let summary = |job: &str, status| Sandbox::with_job(job).run("pack job.toml --mode construct").exits(status).stdout;
    assert!(summary(CRATES, 0).contains("9 items in 3 bins (the best possible number)"));
    let short = summary(&format!("{CRATES}[[item]]\nname = 'mast'\nlength = 9\nwidth = 1\nweight = 9"), 3);
    assert!(short.contains("9 of 10 items in 3 bins (lower bound 3)"), "{short}");

    let sandbox = Sandbox::with_job(&CRATES.replace("quantity = 9", "quantity = 2"));
    let bin = json!({ "placements": [{ "item": "crate", "x": 0, "y": 0 }] });
    sandbox.write("plan.json", &json!({ "bins": [bin, bin] }).to_string());
    assert!(sandbox.run("check job.toml plan.json").exits(0).stdout.contains("2 items in 2 bins (lower bound 1)"));
}
