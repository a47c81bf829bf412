//! What happens to the output folder.

use crate::sandbox::{CRATES, Sandbox};

#[test]
fn a_rerun_removes_stale_drawings_and_nothing_else() {
    let sandbox = Sandbox::with_job(&CRATES.replace("quantity = 9", "quantity = 200"));
    let others = ["bin-03.svg", "bin-3.svg.bak", "bin-99.svg/note", "bin-x.svg", "notes.txt"];
    others.iter().for_each(|name| sandbox.write(&format!("plan/{name}"), "mine"));
    sandbox.run("pack job.toml --mode construct --out plan").exits(0);
    assert!((1..=50).all(|number| sandbox.path(&format!("plan/bin-{number}.svg")).exists()));

    sandbox.write("job.toml", &CRATES.replace("quantity = 9", "quantity = 2"));
    sandbox.run("pack job.toml --mode construct --out plan").exits(0);
    let expected = "bin-03.svg bin-1.svg bin-3.svg.bak bin-99.svg bin-x.svg notes.txt overview.svg placements.csv report.html solution.json";
    assert_eq!(sandbox.list("plan").join(" "), expected);
    others.iter().for_each(|name| assert_eq!(sandbox.read(&format!("plan/{name}")), "mine"));

    sandbox.run("pack job.toml --mode construct --out plan --files solution").exits(0).complains_of(&["report.html"]);
    assert!(!sandbox.path("plan/overview.svg").exists());
    assert!(!sandbox.path("plan/bin-1.svg").exists() && sandbox.path("plan/report.html").exists());
}

/// A file that was written over in place would change under its second name too.
#[test]
fn outputs_are_replaced_whole() {
    let sandbox = Sandbox::with_job(CRATES);
    sandbox.write("plan/solution.json", "earlier");
    std::fs::hard_link(sandbox.path("plan/solution.json"), sandbox.path("held")).unwrap();
    sandbox.run("pack job.toml --mode construct --out plan").exits(0);
    assert_eq!(sandbox.read("held"), "earlier");
    assert_eq!(sandbox.json("plan/solution.json")["job"], "crates");
    let permissions = |name: &str| sandbox.path(name).metadata().unwrap().permissions();
    assert_eq!(permissions("plan/report.html"), permissions("job.toml"), "outputs are as readable as any new file");
}

#[test]
fn a_failed_write_leaves_the_earlier_files() {
    let sandbox = Sandbox::with_job(CRATES);
    sandbox.write("plan/bin-1.svg", "earlier");
    sandbox.write("plan/report.html/in-the-way", "");
    sandbox.run("pack job.toml --mode construct --out plan").exits(1).complains_of(&["report.html"]);
    assert_eq!(sandbox.list("plan"), ["bin-1.svg", "report.html"]);
    assert_eq!(sandbox.read("plan/bin-1.svg"), "earlier");
}

#[test]
fn no_name_leads_out_of_the_output_folder() {
    let sandbox = Sandbox::with_job(&CRATES.replace("\"crates\"", "'../../escaped'"));
    sandbox.write("...toml", CRATES);
    sandbox.run("pack job.toml ...toml --mode construct --out deep/down").exits(0);
    assert_eq!(sandbox.list(""), ["...toml", "deep", "job.toml"]);
    assert_eq!(sandbox.list("deep"), ["down"]);
    assert_eq!(sandbox.list("deep/down"), ["job", "job-2"]);
}

#[test]
fn a_new_job_packs_and_is_never_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.run("new job first").exits(0);
    sandbox.run("pack first.toml --iterations 50").exits(0);
    sandbox.write("first.toml", "edited");
    for name in ["first", "first.toml"] {
        sandbox.run(&format!("new job {name}")).exits(2).complains_of(&["first.toml", "exists"]);
    }
    assert_eq!(sandbox.read("first.toml"), "edited");
}

#[test]
fn a_new_rule_is_never_overwritten() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run("new rule corners --lang c").exits(0).stdout.contains("make"));
    sandbox.write("corners/rule.c", "edited");
    sandbox.run("new rule corners").exits(2).complains_of(&["corners", "exists"]);
    assert!(sandbox.read("corners/rule.c") == "edited" && !sandbox.path("corners/Cargo.toml").exists());
}
