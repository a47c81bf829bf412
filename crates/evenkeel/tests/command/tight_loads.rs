//! Part loads of invented pallets, as a loader would build them.

use serde_json::Value;

use crate::sandbox::Sandbox;

/// The bins of a checked plan for 13.6 m trailers with these further keys.
fn planned(keys: &str, items: &str, flags: &str) -> Vec<Value> {
    let sandbox = Sandbox::with_job(&format!("bin = [{{ length = 13.6, width = 2.45{keys} }}]\nitem = [{items}]"));
    sandbox.run(&format!("pack job.toml --iterations 20000 --files solution --out plan {flags}")).exits(0);
    sandbox.run("check job.toml plan/solution.json").exits(0);
    sandbox.json("plan/solution.json")["bins"].as_array().unwrap().clone()
}

fn pallets(name: &str, quantity: usize, weight: f64) -> String {
    format!(
        "{{ name = '{name}', length = 1.2, width = 0.8, rotations = [0, 90], weight = {weight}, quantity = {quantity} }},"
    )
}

#[track_caller]
fn assert_near(figure: &Value, expected: f64) {
    assert!((figure.as_f64().unwrap() - expected).abs() < 1e-3, "{figure} is not {expected}");
}

#[test]
fn a_part_load_is_one_short_block_on_the_target() {
    let bin = &planned("", &(pallets("light", 5, 200.0) + &pallets("heavy", 6, 700.0)), "")[0];
    assert_near(&bin["stowage"]["span"], 4.4);
    assert_near(&bin["stowage"]["void"], 0.0);
    assert!(bin["eta"].as_f64().unwrap() <= 1e-4, "{bin}");
}

#[test]
fn the_balance_pass_leaves_no_void() {
    let bin = &planned("", &pallets("pallet", 9, 300.0), "--mode balance")[0];
    assert_near(&bin["stowage"]["void"], 0.0);
    assert!(bin["stowage"]["span"].as_f64().unwrap() < 4.81, "{bin}");
}

#[test]
fn at_the_front_the_rows_start_at_the_wall() {
    let bin = &planned(", stow = 'front'", &pallets("pallet", 9, 300.0), "")[0];
    assert_near(&bin["stowage"]["loaded_length"], 3.6);
    assert_near(&bin["stowage"]["span"], 3.6);
}

#[test]
fn an_envelope_moves_the_block_off_the_wall_no_farther_than_it_must() {
    let keys = ", stow = 'front', envelope = [[3, 0], [9, 0], [9, 2.45], [3, 2.45]]";
    let bin = &planned(keys, &pallets("pallet", 9, 300.0), "")[0];
    assert_near(&bin["cg"][0], 3.0);
    assert_near(&bin["stowage"]["loaded_length"], 4.8);
    assert_near(&bin["stowage"]["void"], 0.0);
}

#[test]
fn two_trailers_take_no_more_length_than_their_pallets_need() {
    let bins = planned(", stow = 'front'", &pallets("pallet", 42, 300.0), "");
    let lengths = bins.iter().map(|bin| bin["stowage"]["loaded_length"].as_f64().unwrap());
    assert_eq!(bins.len(), 2);
    assert_near(&lengths.sum::<f64>().into(), 16.8);
}
