//! Replays the seeds. Those whose names start with `refused` once made a reader panic or hang.

use std::path::Path;

fn replay(target: &str, is_accepted: fn(&[u8]) -> bool) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("seeds").join(target);
    let seeds: Vec<_> = folder.read_dir().unwrap().map(Result::unwrap).collect();
    assert!(seeds.len() > 2);
    for seed in seeds {
        let is_sound = !seed.file_name().to_string_lossy().starts_with("refused");
        assert_eq!(is_accepted(&std::fs::read(seed.path()).unwrap()), is_sound, "{}", seed.path().display());
    }
}

#[test]
fn drawings() {
    replay("drawings", evenkeel_fuzz::drawings);
}

#[test]
fn documents() {
    replay("documents", evenkeel_fuzz::documents);
}

#[test]
fn lists() {
    replay("lists", evenkeel_fuzz::lists);
}

#[test]
fn workbooks() {
    replay("workbooks", evenkeel_fuzz::workbooks);
}
