//! Compiles real plugins, in Rust and in C, and runs the binary with them. These need `cc` and `make`.

#![cfg(unix)]

#[path = "plugins/compatibility.rs"]
mod compatibility;
#[cfg(target_os = "linux")]
#[path = "plugins/disk_faults.rs"]
mod disk_faults;
#[path = "plugins/supervision.rs"]
mod supervision;
#[path = "plugins/workshop.rs"]
mod workshop;

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use workshop::{CRATE, Workshop, built_plugin, library, run};

fn first_placement(bins: &Value) -> &Value {
    &bins[0]["placements"][0]
}

#[test]
fn loaded_and_linked_rules_give_the_same_plans() {
    let workshop = Workshop::new();
    let plans = ["bl4", "bl4swirl"].map(|name| {
        let linked = workshop.bins(&["--rule", name]);
        assert_eq!(workshop.bins(&["--rule", &built_plugin(name)]), linked);
        linked
    });
    assert_ne!(plans[0], plans[1]);
}

#[test]
fn the_solution_records_how_it_was_made() {
    let workshop = Workshop::new();
    workshop.pack(&["--rule", &built_plugin("nearest_target"), "--seed", "7"]).expect(0, &[]);
    let solution = workshop.solution().unwrap();
    let recorded = ["rule", "mode", "seed", "release"].map(|key| solution[key].clone());
    assert_eq!(recorded, [json!("nearest-target"), json!("construct"), json!(7), json!(env!("CARGO_PKG_VERSION"))]);
}

#[test]
fn a_plugin_takes_the_place_of_its_built_in_namesake() {
    let workshop = Workshop::new();
    workshop.compile("faulty.c", "mine", "own", &["NAME=\"bl4\""]);
    let warning = format!("{} hides the built-in rule \"bl4\"", library("own"));
    workshop.evenkeel(&["rules", "--plugin-dir", "mine"]).expect(0, &["warning", &warning]);
    workshop.pack(&["--rule", "bl4", "--plugin-dir", "mine", "--quiet"]).expect(3, &[&warning]);
}

#[test]
fn another_rule_does_not_get_the_options_of_the_jobs_own() {
    let (workshop, plugin) = (Workshop::new(), built_plugin("nearest_target"));
    workshop.set_solver("rule = 'nearest-target'\noptions = { across = -1 }");
    workshop.pack(&["--rule", "bl4"]).expect(0, &["note", "options for \"nearest-target\" are dropped: across"]);
    workshop.expect_no_plan(&["--rule", &plugin], 2, &["more than 0"]);
    workshop.set_solver("rule = 'absent'\noptions = { across = -1 }");
    workshop.pack(&["--rule", &plugin]).expect(0, &["dropped: across"]);
}

#[test]
fn the_rust_example_balances_and_reads_its_option() {
    let (workshop, plugin) = (Workshop::new(), built_plugin("nearest_target"));
    let last_eta = |bins: Value| bins.as_array().unwrap().last().unwrap()["eta"].as_f64().unwrap();
    let (balanced, plain) =
        (last_eta(workshop.bins(&["--rule", &plugin])), last_eta(workshop.bins(&["--rule", "bl4"])));
    assert!(balanced < plain / 4.0, "{balanced} against {plain}");
    for (option, cause) in [("across = -1", "more than 0"), ("across = 'x'", "number"), ("acros = 1", "takes across")] {
        workshop.set_solver(&format!("options = {{ {option} }}"));
        workshop.expect_no_plan(&["--rule", &plugin], 2, &["nearest-target", "acros", cause]);
    }
    workshop.expect_no_plan(&[], 2, &["bl4swirl", "acros", "takes none"]);
}

#[test]
fn the_c_example_sets_the_order_and_reads_its_option() {
    let workshop = Workshop::new();
    let plugin = workshop.path(&library("example")).display().to_string();
    let mut make = Command::new("make");
    make.current_dir(format!("{CRATE}/../../plugins/lighter-side")).arg("CFLAGS=-Wall -Wextra -Wpedantic -Werror");
    run(make.arg(format!("LIBRARY={plugin}"))).expect(0, &[]);
    workshop.set_solver("options = { start = 'right' }");
    let bins = workshop.bins(&["--rule", &plugin]);
    assert!(first_placement(&bins)["item"] == "drum" && first_placement(&bins)["x"].as_f64().unwrap() > 7.6, "{bins}");
    workshop.set_solver("options = { start = 3 }");
    workshop.expect_no_plan(&["--rule", &plugin], 2, &["lighter-side", "start must be"]);
}

#[test]
fn a_plugin_built_with_the_version_1_header_sees_what_it_expects() {
    let workshop = Workshop::new();
    let job = r#"
        solver = { cell = 1, options = { all = [true, -7, 2.5, "four"] } }
        bin = [{ name = "deck", length = 9, width = 5, margin = 0.5, target = [4, 2] }]
        item = [
          { name = "box", length = 1, width = 1, weight = 10 },
          { name = "ell", outline = [[0, 0], [3, 0], [3, 1], [1, 1], [1, 2], [0, 2]], weight = 30, rotations = [180], group = "dry" },
        ]"#;
    fs::write(workshop.path("job.toml"), job).unwrap();
    let bins = workshop.bins(&["--rule", &workshop.compile("v1/witness.c", ".", "witness", &[])]);
    assert_eq!(bins[0]["placements"][1], json!({ "item": "ell", "x": 5.5, "y": 3.5, "rotation": 180.0 }));
}

#[test]
fn a_new_rust_rule_builds_offline_inside_another_workspace_and_its_panic_is_caught() {
    let workshop = Workshop::new();
    fs::write(workshop.path("Cargo.toml"), "[workspace]\n").unwrap();
    workshop.evenkeel(&["new", "rule", "My-rule"]).expect(0, &[]);
    let build = || {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(workshop.path("My-rule")).env_remove("CARGO_TARGET_DIR");
        run(cargo.args(["build", "--release", "--offline"]))
    };
    let built = build();
    assert!(built.status == 0 && !built.text.contains("warning"), "{}", built.text);
    let (found, as_bl4) = (["--plugin-dir", "My-rule/target/release"], workshop.bins(&["--rule", "bl4"]));
    workshop.set_solver("rule = 'My-rule'");
    assert_eq!(workshop.bins(&found), as_bl4);
    workshop.set_solver("rule = 'My-rule'\noptions = { largest_first = true }");
    assert_eq!(first_placement(&workshop.bins(&found))["item"], "crate");

    let source = workshop.path("My-rule/src/lib.rs");
    let panicking = "let bin = offer.bin(); assert!(bin.item_count() < 3, \"too many at {}\", bin.item_count());";
    fs::write(&source, fs::read_to_string(&source).unwrap().replace("let bin = offer.bin();", panicking)).unwrap();
    build().expect(0, &[]);
    workshop.expect_no_plan(&found, 1, &["rule \"My-rule\" failed: it panicked: too many at 3"]);
}

#[test]
fn a_new_c_rule_builds_and_seeds_the_search() {
    let workshop = Workshop::new();
    workshop.evenkeel(&["new", "rule", "mine", "--lang", "c"]).expect(0, &[]);
    let mut make = Command::new("make");
    run(make.current_dir(workshop.path("mine")).arg("CFLAGS=-Wall -Wextra -Wpedantic -Werror")).expect(0, &[]);
    workshop.set_solver("rule = 'mine'\noptions = { from_right = true }");
    assert!(first_placement(&workshop.bins(&["--plugin-dir", "mine"]))["x"].as_f64().unwrap() > 5.0);
    workshop.evenkeel(&["pack", "job.toml", "--plugin-dir", "mine", "--iterations", "5"]).expect(0, &[]);
    workshop.evenkeel(&["new", "rule", "bl4"]).expect(2, &["built-in"]);
}

#[test]
fn plugins_are_found_in_the_four_places_and_nowhere_else() {
    let workshop = Workshop::new();
    let data = if cfg!(target_os = "macos") { "home/Library/Application Support" } else { "data" };
    let data = format!("{data}/evenkeel/plugins");
    let places = [("flag", "flag"), ("listed", "listed"), (&data, "personal"), ("bin/plugins", "beside")];
    for (folder, name) in places.into_iter().chain([(".", "stray"), ("plugins", "stray")]) {
        workshop.compile("faulty.c", folder, "rule", &[&format!("NAME=\"{name}\"")]);
    }
    // Another thread may fork while this one has a copy open for writing, so `cp` makes it.
    run(Command::new("cp").arg(env!("CARGO_BIN_EXE_evenkeel")).arg(workshop.path("bin/evenkeel"))).expect(0, &[]);
    let mut command = workshop.command(workshop.path("bin/evenkeel"));
    let listed =
        run(command.args(["rules", "--plugin-dir", "flag"]).env("EVENKEEL_PLUGIN_PATH", ":listed:./flag:gone:"));
    listed.expect(0, &["flag", "listed", "personal", "beside", "bl4swirl"]);
    assert!(!listed.text.contains("stray"), "{}", listed.text);

    workshop.set_solver("rule = 'stray'");
    workshop.expect_no_plan(&[], 2, &["unknown rule \"stray\"", "bl4, bl4swirl"]);
    workshop.set_solver(&format!("rule = './{}'", library("rule")));
    workshop.expect_no_plan(&[], 2, &["--rule"]);
}

#[test]
fn a_file_that_is_no_usable_plugin_is_named_and_stops_no_other() {
    let workshop = Workshop::new();
    let compile = |stem: &str, define: &str| workshop.compile("faulty.c", "mixed", stem, &[define]);
    let write = |stem: &str, bytes: &[u8]| {
        let file = format!("mixed/{}", library(stem));
        fs::write(workshop.path(&file), bytes).unwrap();
        file
    };
    let whole = fs::read(built_plugin("nearest_target")).unwrap();
    write("good", &whole);
    let mut broken = vec![
        (library("absent"), "No such file"),
        (write("text", b"not a library"), "does not load"),
        (compile("other", "ENTRY=something_else"), "not an Evenkeel plugin"),
        (compile("newer", "VERSION=2"), "ABI version 2"),
        (compile("small", "SIZE=16"), "size"),
        (compile("nameless", "NAME=0"), "a name is"),
    ];
    if cfg!(target_os = "linux") {
        broken.push((write("short", &whole[..5000]), "cut short"));
        broken.push((compile("unbound", "PLACE=function_of_no_library()"), "function_of_no_library"));
    }
    for (file, cause) in &broken {
        workshop.expect_no_plan(&["--rule", file], 2, &[file, cause]);
    }
    workshop.pack(&["--plugin-dir", "mixed", "--rule", "nearest-target"]).expect(0, &[&library("newer")]);
    workshop.expect_no_plan(&["--plugin-dir", "mixed", "--rule", "faulty"], 2, &["unknown rule", "ABI version 2"]);
    workshop.expect_no_plan(&["--plugin-dir", "absent"], 2, &["absent", "cannot read"]);
}

#[test]
fn two_rules_of_one_name_are_refused_and_stop_no_other() {
    let workshop = Workshop::new();
    ["first", "second"].iter().for_each(|stem| _ = workshop.compile("faulty.c", "twins", stem, &[]));
    let files = ["\"faulty\"", &library("first"), &library("second")];
    workshop.expect_no_plan(&["--plugin-dir", "twins", "--rule", "faulty"], 2, &files);
    workshop.pack(&["--plugin-dir", "twins"]).expect(0, &[]);
}

#[test]
fn a_rule_that_breaks_its_contract_is_named_and_no_plan_is_written() {
    let workshop = Workshop::new();
    let faults = [
        ("PLACE=position->column = 0", "is occupied"),
        ("PLACE=position->column = offer->bin->columns", "is outside the bin"),
        ("PLACE=position->row = UINT32_MAX", "is outside the bin"),
        ("PLACE=position->pose = 3", "pose 3"),
        ("PLACE=offer->first_fit(offer, (EvenkeelRegion){0}, 8, position)", "scan order 8"),
        ("PLACE=return sprintf(message->text, \"no luck\"), EVENKEEL_FAILED", "no luck"),
        ("PLACE=return 77", "status 77"),
        ("ORDER=order[0] = order[1]", "\"crate\" twice"),
        ("ORDER=order[0] = 3", "index 3"),
    ];
    for (fault, cause) in faults {
        let plugin = workshop.compile("faulty.c", ".", "faulty", &[fault]);
        workshop.expect_no_plan(&["--rule", &plugin], 1, &["rule \"faulty\" failed", cause]);
    }
}

#[test]
fn a_rule_that_places_nothing_leaves_everything_unplaced() {
    let workshop = Workshop::new();
    workshop.pack(&["--rule", &workshop.compile("faulty.c", ".", "faulty", &[])]).expect(3, &["declined"]);
    let solution = workshop.solution().unwrap();
    let left: u64 =
        solution["unplaced"].as_array().unwrap().iter().map(|left| left["quantity"].as_u64().unwrap()).sum();
    assert_eq!((&solution["bins"], left), (&json!([]), 20));
}
