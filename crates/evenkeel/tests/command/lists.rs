//! From a cargo list and a preset to a plan.

use crate::sandbox::Sandbox;

#[test]
fn a_list_is_planned_with_no_job_and_what_was_understood_is_said() {
    let sandbox = Sandbox::new();
    sandbox.write("list.csv", "<Goods>;Colli;L cm;B cm;Total kg\nPump;3;120;80;750\nFan;7;200;110;2870\n");
    let run = sandbox.run("pack list.csv --bin curtainsider --mode balance --out plan").exits(0);
    assert!(run.stdout.starts_with("list.csv: 10 packages in 2 rows, 3620 kg. Columns: name"), "{}", run.stdout);
    assert_eq!(sandbox.json("plan/solution.json")["bins"][0]["weight"], 3620.0);
    let report = sandbox.read("plan/report.html");
    assert!(report.contains("Read from list.csv: 10 packages") && !report.contains("<Goods>"));
    sandbox.run("pack list.csv --bin curtainslider").exits(2).complains_of(&["did you mean `curtainsider`"]);
}

#[test]
fn the_presets_are_listed_as_typical() {
    let listed = Sandbox::new().run("presets").exits(0).stdout.to_lowercase();
    assert!(
        ["curtainsider", "40ft", "euro", "typical", "unconfirmed"].iter().all(|word| listed.contains(word)),
        "{listed}"
    );
}
