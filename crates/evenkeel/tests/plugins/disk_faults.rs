//! A kill or a full disk, injected at each step of replacing one plan's files with another's.

use std::collections::BTreeMap;
use std::fs;

use super::workshop::{Ran, Workshop, run};

type Files = BTreeMap<String, String>;

const SOLUTION: &str = "solution.json";
const PACK: [&str; 5] = ["pack", "job.toml", "--out=out", "--mode=construct", "--files=solution,svg,csv"];

/// A workshop whose job needs two bins, with the files of an earlier plan of three.
fn with_earlier_plan() -> (Workshop, Files) {
    let workshop = Workshop::new();
    let job = |copies: usize| {
        let text = format!(
            "bin = [{{ length = 2, width = 1 }}]\nitem = [{{ name = 'box', length = 1.{copies}, width = 1, quantity = {copies} }}]"
        );
        fs::write(workshop.path("job.toml"), text).unwrap();
    };
    job(3);
    workshop.evenkeel(&PACK).expect(0, &[]);
    job(2);
    let earlier = workshop.outputs();
    (workshop, earlier)
}

fn pack_over(workshop: &Workshop, earlier: &Files, disk: &str, failing_step: usize) -> Ran {
    fs::remove_dir_all(workshop.path("out")).unwrap();
    earlier.iter().for_each(|(name, text)| fs::write(workshop.path(&format!("out/{name}")), text).unwrap());
    let mut command = workshop.command(env!("CARGO_BIN_EXE_evenkeel"));
    run(command.args(PACK).env("LD_PRELOAD", workshop.path(disk)).env("FAIL_AT", failing_step.to_string()))
}

fn steps(ran: &Ran) -> Vec<Vec<&str>> {
    ran.text.lines().filter_map(|line| Some(line.strip_prefix("step ")?.split_whitespace().collect())).collect()
}

/// The files that a user sees, but for the solution, whose `seconds` differ from run to run.
fn drawings(files: &Files) -> Vec<(&String, &String)> {
    files.iter().filter(|(name, _)| name.ends_with(".svg") || name.ends_with(".csv")).collect()
}

#[test]
fn every_file_is_synced_before_it_is_renamed_and_the_folder_around_the_solution() {
    let (workshop, earlier) = with_earlier_plan();
    let ran = pack_over(&workshop, &earlier, &workshop.compile("failing_disk.c", ".", "disk", &[]), 0);
    let steps = steps(&ran);
    let renames = || steps.iter().enumerate().filter(|(_, step)| step[0] == "rename");
    assert_eq!(renames().count(), workshop.outputs().len() + 1, "{}", ran.text);
    for (index, step) in renames() {
        assert!(step[1] == SOLUTION || steps[..index].contains(&vec!["sync", step[1]]), "{}", ran.text);
        assert!(!step.contains(&SOLUTION) || steps[index + 1] == ["sync", "out"], "{}", ran.text);
        assert!(step[2] != SOLUTION || steps[index - 1] == ["sync", "out"], "{}", ran.text);
    }
}

#[test]
fn no_fault_leaves_a_solution_beside_another_plans_drawings_or_loses_both_plans() {
    let (workshop, earlier) = with_earlier_plan();
    let [full, fatal] = ["FULL", "KILL"].map(|fault| workshop.compile("failing_disk.c", ".", fault, &[fault]));
    let step_count = steps(&pack_over(&workshop, &earlier, &full, 0)).len();
    let later = workshop.outputs();
    let mut seen = [0; 3];
    for (disk, step) in [&full, &fatal].into_iter().flat_map(|disk| (1..=step_count).map(move |step| (disk, step))) {
        let (ran, files) = (pack_over(&workshop, &earlier, disk, step), workshop.outputs());
        let context = format!("{disk} at step {step}: {:?}\n{}", files.keys(), ran.text);
        match files.get(SOLUTION) {
            Some(solution) if *solution == earlier[SOLUTION] => {
                assert!(drawings(&files) == drawings(&earlier), "{context}");
                seen[0] += 1;
            }
            None => {
                assert!(files["evenkeel-earlier-solution.json"] == earlier[SOLUTION], "{context}");
                seen[1] += 1;
            }
            Some(_) => {
                assert!(drawings(&files) == drawings(&later), "{context}");
                workshop.evenkeel(&["check", "job.toml", "out/solution.json"]).expect(0, &[]);
                seen[2] += 1;
            }
        }
        if *disk == fatal {
            ran.expect(-1, &[]);
            workshop.evenkeel(&PACK).expect(0, &[]);
            assert!(workshop.outputs().keys().eq(later.keys()), "the next run tidies up after {context}");
        } else if step < step_count {
            ran.expect(1, &["cannot write", "No space left"]);
            assert!(files.keys().all(|name| !name.starts_with('.')), "{context}");
        }
    }
    assert!(!seen.contains(&0), "{seen:?}");
}
