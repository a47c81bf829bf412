//! Users' own files, through the `evenkeel` command.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use evenkeel_formats::{parse_job, read_job};
use evenkeel_model::Job;
use serde_json::Value;
use tempfile::tempdir;

const LIST_JOB: &str = "units = { length = \"m\", weight = \"kg\" }\n\
                        [[bin]]\nlength = 7.2\nwidth = 2.45\n[[import]]\nfile = \"list.csv\"\n";

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn shared() -> PathBuf {
    std::env::var_os("EVENKEEL_SHARED").expect("EVENKEEL_SHARED names the folder with the public data").into()
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

fn evenkeel(command: &str, file: &Path, folder: &Path) -> Output {
    let mut process = Command::new(env!("CARGO_BIN_EXE_evenkeel"));
    process.args(command.split(' ')).arg(file).current_dir(folder).output().unwrap()
}

fn converted(file: &Path) -> String {
    let output = evenkeel("convert", file, &repository());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// What `convert` prints, read where none of the job's files are.
fn resolved(file: &Path) -> Job {
    parse_job(&converted(file), "elsewhere/job.toml").unwrap().job
}

/// The bins of the job's plan.
fn packed(job: &Path) -> Value {
    let folder = tempdir().unwrap();
    let output = evenkeel("pack --mode balance --files solution --out plan", job, folder.path());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let solution: Value = serde_json::from_slice(&fs::read(folder.path().join("plan/solution.json")).unwrap()).unwrap();
    assert!(solution["bins"][0]["placements"][0].is_object());
    solution["bins"].clone()
}

fn assert_converting_keeps_the_plan(job: &Path) {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("whole.toml"), converted(job)).unwrap();
    assert_eq!(packed(&folder.path().join("whole.toml")), packed(job), "{}", job.display());
}

#[test]
fn a_job_of_lists_and_drawings_has_their_cargo_and_packs_as_its_conversion_does() {
    let path = repository().join("configs/workshop.toml");
    let job = resolved(&path);
    let weight: f64 = job.items.iter().map(|item| item.weight * item.quantity as f64).sum();
    assert_eq!((job.copies(), weight), (1 + 9 + 9 + 3, 5400.0 + 5920.0 + 5380.0 + 3.0 * 85.0));
    assert_converting_keeps_the_plan(&path);
}

#[test]
fn a_list_from_a_spreadsheet_packs_as_the_clean_one_and_its_notes_stay_off_standard_output() {
    let folder = tempdir().unwrap();
    let (job, list) = (folder.path().join("job.toml"), folder.path().join("list.csv"));
    fs::write(&job, LIST_JOB).unwrap();
    fs::write(&list, "name,quantity,length,width,weight\nChâssis,2,2.3,1.1,1400.5\ncrate,5,1.2,0.7,300\n").unwrap();
    let clean = packed(&job);
    let saved = "\u{feff}Load 7\r\n\r\nItem \tQTY\tLength (mm)\tWidth (cm)\tBay\tTotal weight [t]\r\n\
                 Châssis\t2\t2.300\t110\tA\t2,8010\r\n\t\t\r\n crate\t5\t1 200\t70\tB\t1,5\r\nTotal\t7\t\t\t\t4,301\r\n";
    fs::write(&list, saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>()).unwrap();
    assert_eq!(packed(&job), clean);
    let output = evenkeel("convert", &job, folder.path());
    assert!(String::from_utf8_lossy(&output.stderr).contains("list.csv: ignored columns: \"Bay\""));
    assert!(!String::from_utf8_lossy(&output.stdout).contains("Bay"));
}

#[test]
fn an_ambiguous_number_exits_2_with_its_row_and_writes_nothing() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("job.toml"), LIST_JOB).unwrap();
    fs::write(folder.path().join("list.csv"), "name;diameter;weight\nreel;1;900\ncoil;1;1,850\n").unwrap();
    let output = evenkeel("pack", Path::new("job.toml"), folder.path());
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), files_under(folder.path()).len()), (Some(2), 2));
    assert!(
        ["list.csv: row 3", "\"1,850\" is ambiguous", "decimal = "].iter().all(|words| message.contains(words)),
        "{message}"
    );
}

#[test]
fn an_instance_file_is_a_job() {
    let folder = tempdir().unwrap();
    let instance = folder.path().join("tiles.txt");
    fs::write(&instance, "3\n10 10\n3 0 0 6 0 0 6\n4 0 0 4 0 4 4 0 4\n4 0 0 9 0 9 2 0 2\n").unwrap();
    assert_eq!(packed(&instance)[0]["placements"].as_array().unwrap().len(), 3);
    assert_converting_keeps_the_plan(&instance);
}

#[test]
#[ignore = "needs the public data"]
fn the_sample_inputs_give_their_expected_answers() {
    let inputs = shared().join("inputs");
    let expected = fs::read_to_string(inputs.join("expected.csv")).unwrap();
    assert!(expected.lines().count() > 6);
    for line in expected.lines().skip(1) {
        let [file, copies, area, weight, ..] = line.split(',').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let path = inputs.join(format!("{file}.toml"));
        let job = resolved(&path);
        let sum = |figure: fn(&evenkeel_model::Item) -> f64| -> f64 {
            job.items.iter().map(|item| figure(item) * item.quantity as f64).sum()
        };
        let excess = sum(|item| item.shape.area()) / area.parse::<f64>().unwrap();
        assert_eq!(job.copies().to_string(), copies, "{file}");
        assert!((1.0..=1.005).contains(&excess), "{file}: {excess}");
        assert!(weight.is_empty() || weight.parse() == Ok(sum(|item| item.weight)), "{file}");
        assert_converting_keeps_the_plan(&path);
    }
}

#[test]
#[ignore = "needs the public data"]
fn every_public_instance_opens_and_converts_exactly() {
    let mut instances = files_under(&shared().join("data"));
    instances.retain(|path| !path.file_name().unwrap().to_string_lossy().to_lowercase().contains("readme"));
    assert!(instances.len() > 30);
    for path in instances {
        assert_eq!(resolved(&path), read_job(&path).unwrap().job, "{}", path.display());
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs the public data"]
fn the_papers_jobs_import_what_the_reference_jobs_spell_out() {
    let (root, jobs) = (tempdir().unwrap(), files_under(&repository().join("configs/paper")));
    let names: Vec<PathBuf> = jobs.iter().map(|job| Path::new("paper").join(job.file_name().unwrap())).collect();
    assert_eq!(names.len(), 24);
    for file in names
        .iter()
        .map(|name| Path::new("configs").join(name))
        .chain(["instances/fetch.sh", "instances/checksums.txt"].map(PathBuf::from))
    {
        fs::create_dir_all(root.path().join(&file).parent().unwrap()).unwrap();
        fs::copy(repository().join(&file), root.path().join(&file)).unwrap();
    }
    let fetch = Command::new("sh").arg(root.path().join("instances/fetch.sh")).arg(shared().join("data")).output();
    assert!(fetch.unwrap().status.success());
    for name in names {
        let (ours, reference) = (root.path().join("configs").join(&name), shared().join("jobs").join(&name));
        assert_eq!(read_job(ours).unwrap().job, read_job(reference).unwrap().job, "{}", name.display());
    }
}

#[test]
fn a_preview_shows_footprints_over_their_drawing_and_replaces_only_another_preview() {
    let folder = tempdir().unwrap();
    let drawing = "<svg width='9cm' height='9cm' viewBox='0 0 90 90'><rect width='90' height='90' fill='white'/>\
                   <rect x='10' y='10' width='40' height='20'><title>&lt;b&gt; press</title></rect></svg>";
    fs::write(folder.path().join("press.svg"), drawing).unwrap();
    let run = |command: &str| evenkeel(command, Path::new("press.svg"), folder.path());
    assert!(run("convert --preview read.svg").status.success());
    let with_bin = run("convert --bin curtainsider --preview read.svg");
    assert!(String::from_utf8(with_bin.stdout).unwrap().contains("[[item]]"));
    let picture = fs::read_to_string(folder.path().join("read.svg")).unwrap();
    assert!(picture.contains("<title>&lt;b&gt; press: 4 × 2 cm</title>"), "{picture}");
    assert_eq!(run("convert --preview press.svg").status.code(), Some(2));
    assert_eq!(fs::read_to_string(folder.path().join("press.svg")).unwrap(), drawing);
}
