use evenkeel_formats::{ReadError, SolutionFile, parse_job, parse_solution, read_solution, write_solution};
use evenkeel_model::{Mode, Solution, verify};
use serde_json::{Value, json};

fn read(text: &str) -> Result<SolutionFile, ReadError> {
    let job = "[[bin]]\nname = \"van\"\nlength = 4\nwidth = 2\n[[item]]\nname = \"box\"\nlength = 1\nwidth = 1\n";
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    read_solution(&file, &parse_job(job, "job.toml").unwrap().job)
}

#[test]
fn another_programs_plan_needs_only_placements_and_may_be_illegal() {
    let stored = read(
        r#"{"format": 1.0, "solver": "other", "bins": [{"placements": [{"item": "box", "x": -9, "y": 0, "id": 1}]}]}"#,
    );
    let placed = stored.unwrap().plan.loads[0].placements[0];
    assert_eq!((placed.item, placed.at.x, placed.rotation), (0, -9.0, 0.0));
}

#[test]
fn unknown_names_and_wrong_figures_are_listed() {
    let stored = read(
        r#"{"bins": [
            {"bin": "van", "eta": 0, "weight": 1, "cg": [2, 1], "placements": [{"item": "box", "x": 0, "y": 0}]},
            {"bin": "van", "placements": [{"item": "crate", "x": 0, "y": 0}]},
            {"bin": "ship", "placements": []}
        ], "unplaced": [{"item": "beam"}]}"#,
    )
    .unwrap();
    let unknown = [
        "bin 2: the job has no item \"crate\"",
        "bin 3: the job has no bin type \"ship\"",
        "unplaced: the job has no item \"beam\"",
    ];
    assert_eq!(stored.unknown, unknown);
    let misstated = [
        "bin 1: the file says that eta is 0, but it is 0.707107",
        "bin 1: the file says that cg is (2, 1), but it is (0.5, 0.5)",
    ];
    assert_eq!(stored.misstated, misstated);
}

#[test]
fn a_file_that_is_no_solution_names_its_line_and_cause() {
    for (text, line, cause) in [
        ("{\"format\": 2, \"bins\": 7}", None, "in format 2"),
        ("{\"bins\": [\n{\"placements\": [", Some(2), "not valid JSON"),
        ("{\"bins\": [{\"placements\": [\n\n{\"item\": \"box\", \"x\": \"1\"}]}]}", Some(3), "expected a number"),
        ("{}", Some(1), "missing field `bins`"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.line() == line && error.cause().contains(cause), "{error}");
    }
}

#[test]
fn a_solution_says_how_it_was_made_and_how_it_is_stowed() {
    let job = "bin = [{ length = 4, width = 2 }]\nitem = [{ name = 'box', length = 1, width = 1 }]";
    let job = parse_job(job, "job.toml").unwrap().job;
    let text = r#"{"mode": 7, "bins": [{"placements": [{"item": "box", "x": 0.5, "y": 0.5}]}]}"#;
    let plan = parse_solution(text, "plan.json", &job).unwrap().plan;
    let mut solution = Solution::new(&job, verify(&job, plan).unwrap(), 0.0);
    (solution.rule, solution.mode, solution.seed) = (Some("bl4".to_owned()), Some(Mode::Balance), Some(7));
    let written: Value = serde_json::from_str(&write_solution(&job, &solution)).unwrap();
    let made = ["rule", "mode", "seed", "release"].map(|key| written[key].clone());
    assert_eq!(made, [json!("bl4"), json!("balance"), json!(7), json!(env!("CARGO_PKG_VERSION"))]);
    let stowage =
        ["loaded_length", "span", "free_length", "off_target"].map(|key| written["bins"][0]["stowage"][key].clone());
    assert_eq!(stowage, [json!(1.5), json!(1.0), json!(2.5), json!([-1.0, 0.0])]);
    assert_eq!(written["bins"][0].get("length"), None);
}
