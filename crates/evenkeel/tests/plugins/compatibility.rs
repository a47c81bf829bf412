//! What release 0.1.0 did, today's build does: its jobs, plans, commands, flags and plugins.

use std::fs;

use serde_json::Value;

use super::workshop::{CRATE, Workshop, library, run};

/// Each stored job, and the status of packing it.
const JOBS: [(&str, i32); 3] = [("trailers", 0), ("fleet", 3), ("strip", 0)];

fn with_stored_files() -> Workshop {
    let workshop = Workshop::new();
    for file in fs::read_dir(format!("{CRATE}/tests/released")).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), workshop.path(file.file_name().to_str().unwrap())).unwrap();
    }
    workshop
}

#[track_caller]
fn exits(workshop: &Workshop, status: i32, arguments: &str) -> String {
    let output = workshop.command(env!("CARGO_BIN_EXE_evenkeel")).args(arguments.split(' ')).output().unwrap();
    assert_eq!(output.status.code(), Some(status), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Objects may have gained keys. Timing, the bound and the wording of reasons may change.
#[track_caller]
fn assert_holds(today: &Value, stored: &Value, place: &str) {
    match (today, stored) {
        (_, Value::Object(keys)) => {
            for (key, stored) in keys {
                assert!(today.get(key).is_some(), "{place} has lost {key}");
                if !["seconds", "lower_bound", "reason"].contains(&key.as_str()) {
                    assert_holds(&today[key], stored, &format!("{place}.{key}"));
                }
            }
        }
        (Value::Array(today), Value::Array(stored)) if today.len() == stored.len() => {
            (0..stored.len()).for_each(|at| assert_holds(&today[at], &stored[at], &format!("{place}[{at}]")));
        }
        _ => {
            let is_near = today.as_f64().zip(stored.as_f64()).is_some_and(|(a, b)| (a - b).abs() < 1e-9);
            assert!(is_near || today == stored, "{place} is {today}, and was {stored}");
        }
    }
}

#[track_caller]
fn assert_wrote(workshop: &Workshop, stored: &str) {
    let plan = serde_json::from_slice(&fs::read(workshop.path(stored)).unwrap()).unwrap();
    assert_holds(&workshop.solution().unwrap(), &plan, stored);
}

#[test]
fn construct_gives_the_stored_plans_and_so_do_converted_jobs() {
    let workshop = with_stored_files();
    for (job, status) in JOBS {
        fs::write(workshop.path("converted.toml"), exits(&workshop, 0, &format!("convert {job}.toml"))).unwrap();
        for (file, rule) in [(job, "bl4"), (job, "bl4swirl"), ("converted", "bl4swirl")] {
            exits(&workshop, status, &format!("pack {file}.toml --mode construct --rule {rule} --out out"));
            assert_wrote(&workshop, &format!("{job}.{rule}.json"));
        }
    }
}

#[test]
fn stored_plans_are_legal_and_can_be_drawn_and_continued() {
    let workshop = with_stored_files();
    for (job, status) in JOBS {
        let plan = format!("{job}.search.json");
        exits(&workshop, 0, &format!("check {job}.toml {plan}"));
        exits(&workshop, status, &format!("draw {job}.toml {plan}"));
        assert!(workshop.path(&format!("out/{job}/bin-1.svg")).exists());
        exits(&workshop, status, &format!("pack {job}.toml --from {plan} --mode construct --out out"));
        assert_wrote(&workshop, &plan);
    }
}

#[test]
fn every_released_command_flag_and_value_is_taken() {
    let workshop = with_stored_files();
    let (pack, draw) = ("pack trailers.toml", "draw trailers.toml trailers.search.json");
    let commands = [
        (0, "--version".to_owned()),
        (0, "-V".into()),
        (0, "--help".into()),
        (0, "-h".into()),
        (0, "help pack".into()),
        (0, format!("{pack} --mode search --time 0.2 --seed 7 --threads 1 --cell 0.05 --quiet")),
        (0, format!("-q {pack} --iterations 20 --plugin-dir . --theme dark --overlays quadrants,cells,order -o all")),
        (0, format!("{pack} --mode balance --files solution,svg,csv,html --theme light --overlays none --out all")),
        (3, format!("{pack} fleet.toml --mode construct --out several")),
        (0, format!("{draw} --files svg,csv,html --theme print --overlays order --out drawn")),
        (0, format!("{draw} -o drawn -q")),
        (0, "rules --plugin-dir .".into()),
        (0, "new job first".into()),
        (0, "new rule one".into()),
        (0, "new rule two --lang rust".into()),
        (0, "new rule three --lang c".into()),
        (1, "check strip.toml trailers.search.json".into()),
        (2, format!("{pack} --time 1 --iterations 1")),
        (2, "pack absent.toml".into()),
        (2, "new job first".into()),
    ];
    commands.iter().for_each(|(status, command)| _ = exits(&workshop, *status, command));
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(exits(&workshop, 0, &format!("completions {shell}")).contains("evenkeel"));
    }
    let written = "all/solution.json all/bin-1.svg all/overview.svg all/placements.csv all/report.html drawn/report.html \
                   several/fleet/solution.json first.toml one/Cargo.toml two/src/lib.rs three/Makefile";
    written.split_whitespace().for_each(|file| assert!(workshop.path(file).exists(), "no {file}"));
}

#[test]
fn scripts_find_the_released_keys_and_columns() {
    let workshop = with_stored_files();
    let results = [
        ("pack trailers.toml --mode construct --out out", "format job seconds lower_bound bins unplaced out files"),
        (
            "check trailers.toml out/solution.json",
            "legal faults bins lower_bound unplaced weight cost worst_eta mean_eta",
        ),
        ("draw trailers.toml out/solution.json", "out files"),
        ("rules", "name description options library"),
        ("new job first", "path"),
        ("schema", "properties"),
    ];
    for (command, keys) in results {
        let result: Value = serde_json::from_str(&exits(&workshop, 0, &format!("{command} --json"))).unwrap();
        let object = result.get(0).unwrap_or(&result);
        keys.split(' ').for_each(|key| assert!(object.get(key).is_some(), "{command} has lost {key}"));
    }
    let list = fs::read_to_string(workshop.path("out/placements.csv")).unwrap();
    let columns = "bin,bin_type,number,item,group,weight,x_from,x_to,y_from,y_to,cg_x,cg_y,rotation,x,y,order,length_unit,weight_unit";
    assert!(list.trim_start_matches('\u{feff}').starts_with(columns), "{list}");
}

#[test]
fn plugins_built_from_the_releases_own_sources_give_the_stored_plans() {
    let workshop = with_stored_files();
    let builds = [
        "tar -xzf plugins.tar.gz".to_owned(),
        "rustc --edition=2024 --crate-type=rlib --crate-name=evenkeel_rule crates/rule/src/lib.rs".to_owned(),
        "rustc --edition=2024 --crate-type=cdylib --crate-name=in_rust --extern=evenkeel_rule=libevenkeel_rule.rlib \
         plugins/nearest-target/src/lib.rs"
            .to_owned(),
        format!(
            "cc -shared -fPIC -Icrates/rule/include plugins/lighter-side/lighter_side.c -lm -o {}",
            library("in_c")
        ),
    ];
    for build in &builds {
        let words: Vec<&str> = build.split_whitespace().collect();
        run(std::process::Command::new(words[0]).args(&words[1..]).current_dir(workshop.path("."))).expect(0, &[]);
    }
    for rule in ["nearest-target", "lighter-side"] {
        exits(&workshop, 0, &format!("pack trailers.toml --mode construct --plugin-dir . --rule {rule} --out out"));
        assert_wrote(&workshop, &format!("trailers.{rule}.json"));
    }
}
