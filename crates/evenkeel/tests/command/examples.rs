//! Every job in `configs/` and in the docs packs.

use std::path::Path;

use crate::sandbox::{Sandbox, files_in, finish, repository, shared};

fn packs_and_passes_check(job: &Path, sandbox: &Sandbox) {
    finish(sandbox.command("pack --iterations 20000 --out plan").arg(job)).exits(0);
    finish(sandbox.command("check").arg(job).arg("plan/solution.json")).exits(0);
}

/// The job in `text`, with the folder `old` in its paths replaced by `new`.
fn relocated_packs(text: &str, old: &str, new: &Path) {
    let sandbox = Sandbox::with_job(&text.replace(old, &new.to_string_lossy().replace('\\', "/")));
    packs_and_passes_check(&sandbox.path("job.toml"), &sandbox);
}

#[test]
fn the_example_jobs_pack() {
    let jobs = files_in(&repository().join("configs"), "toml");
    assert!(!jobs.is_empty());
    jobs.iter().for_each(|job| packs_and_passes_check(job, &Sandbox::new()));
}

#[test]
#[ignore = "needs the public data"]
fn the_papers_jobs_pack() {
    let (jobs, data) = (files_in(&repository().join("configs/paper"), "toml"), shared().join("data"));
    assert_eq!(jobs.len(), 24);
    for job in jobs {
        relocated_packs(&std::fs::read_to_string(job).unwrap(), "../../instances/public", &data);
    }
}

/// A whole job has bins and items. It may refer to files in `instances/` as a job in `configs/` would.
#[test]
fn the_whole_jobs_in_the_docs_pack() {
    let instances = repository().join("instances");
    let mut packed = 0;
    for page in files_in(&repository().join("docs"), "md").into_iter().chain(files_in(&repository(), "md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        for block in text.split("```toml\n").skip(1).filter_map(|rest| rest.split("```").next()) {
            let has = |table: &str| block.lines().any(|line| line.starts_with(table));
            if has("[[bin]]") && (has("[[item]]") || has("[[import]]")) {
                println!("{}:\n{block}", page.display());
                relocated_packs(block, "../instances", &instances);
                packed += 1;
            }
        }
    }
    assert!(packed > 0);
}
