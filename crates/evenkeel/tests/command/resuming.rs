//! `--from`, with a plan that is incomplete or out of date.

use serde_json::{Value, json};

use crate::sandbox::{CRATES, Sandbox};

fn crates(quantity: usize) -> String {
    CRATES.replace("quantity = 9", &format!("quantity = {quantity}"))
}

fn at(item: &str, x: f64, y: f64) -> Value {
    json!({ "item": item, "x": x, "y": y })
}

/// The bins of the plan for `job` from these vans, which must be complete and legal in every mode.
#[track_caller]
fn resumed(job: &str, vans: &[&[Value]]) -> Vec<Vec<Value>> {
    let sandbox = Sandbox::with_job(job);
    let bins: Vec<Value> = vans.iter().map(|van| json!({ "bin": "van", "length": 4, "placements": van })).collect();
    sandbox.write("plan.json", &json!({ "bins": bins }).to_string());
    for mode in ["search", "balance", "construct"] {
        sandbox
            .run(&format!("pack job.toml --from plan.json --iterations 20 --mode {mode}"))
            .exits(0)
            .complains_of(&["kept"]);
        sandbox.run("check job.toml out/job/solution.json").exits(0);
    }
    let solution = sandbox.json("out/job/solution.json");
    let place = |it: &Value| json!({ "item": it["item"], "x": it["x"], "y": it["y"] });
    let placements = |bin: &Value| bin["placements"].as_array().unwrap().iter().map(place).collect();
    solution["bins"].as_array().unwrap().iter().map(placements).collect()
}

fn sizes(bins: &[Vec<Value>]) -> Vec<usize> {
    bins.iter().map(Vec::len).collect()
}

fn two_crates() -> [Value; 2] {
    [at("crate", 0.03, 0.02), at("crate", 2.07, 1.05)]
}

#[test]
fn gained_items_fill_the_room_that_is_left_and_then_further_bins() {
    for (quantity, expected) in [(3, &[3][..]), (9, &[4, 4, 1])] {
        let bins = resumed(&crates(quantity), &[&two_crates()]);
        assert_eq!(sizes(&bins), expected);
        assert!(two_crates().iter().all(|kept| bins[0].contains(kept)), "{bins:?}");
    }
    assert_eq!(sizes(&resumed(&crates(5), &[])), [4, 1]);
}

#[test]
fn lost_items_leave_and_the_rest_stay_where_they_were() {
    let [first, second] = two_crates();
    let vans: [&[Value]; 3] =
        [&[at("piano", 0.0, 0.0)], &[first, at("piano", 2.0, 0.0), second], &[at("crate", 1.0, 1.0)]];
    assert_eq!(resumed(&crates(2), &vans), [two_crates()]);
}

#[test]
fn what_the_changed_job_forbids_is_placed_anew() {
    let [first, second] = two_crates();
    let mast = "[[item]]\nname = 'mast'\ndiameter = 0.2\nweight = 5\nfixed = { bin = 'van', x = 3, y = 1.5 }";
    let lighter = crates(3).replace("width = 2\n", "width = 2\nmax_weight = 150\n");
    for job in [crates(2) + mast, lighter] {
        let bins = resumed(&job, &[&two_crates()]);
        assert!(bins[0].contains(&first) && !bins[0].contains(&second), "{bins:?}");
    }
    let balanced = crates(1).replace("width = 2\n", "width = 2\nenvelope = [[1.8, 0], [2.2, 0], [2.2, 2], [1.8, 2]]\n");
    assert_ne!(resumed(&balanced, &[&two_crates()]), [[first]]);
}

#[test]
fn an_order_that_has_grown_still_travels_together() {
    let order = "[[item]]\nname = 'bale'\nlength = 1.9\nwidth = 0.9\nweight = 50\nquantity = 3\ntogether = 'order 4'";
    let [first, second] = two_crates();
    let bins = resumed(&(crates(2) + order), &[&[first, at("bale", 2.0, 0.0), second]]);
    assert_eq!((sizes(&bins), &bins[0][..]), (vec![2, 3], &two_crates()[..]));
}

#[test]
fn an_open_bin_grows_and_is_not_doubled() {
    let bins = resumed(&crates(7).replace("length = 4", "length = 'open'"), &[&two_crates()]);
    assert!(sizes(&bins) == [7] && two_crates().iter().all(|kept| bins[0].contains(kept)), "{bins:?}");
}

#[test]
fn a_plan_that_blocks_the_only_bin_gives_way_to_one_that_carries_all() {
    let one_van = |quantity: usize| crates(quantity).replace("width = 2\n", "width = 2\ncount = 1\n");
    let middle = [at("crate", 1.05, 0.55)];
    assert_eq!(sizes(&resumed(&one_van(4), &[&middle])), [4]);

    let sandbox = Sandbox::with_job(&one_van(6));
    sandbox.write("plan.json", &json!({ "bins": [{ "placements": two_crates() }] }).to_string());
    sandbox.run("pack job.toml --from plan.json --mode construct").exits(3).complains_of(&["2 items unplaced"]);
}
