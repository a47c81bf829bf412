//! Presets, lists with no job file, and jobs as JSON.

use evenkeel_formats::{PresetKind, job_from_json, parse_job, presets, read_job_with_bins, write_job};
use evenkeel_model::{Door, Job, Rotations, Stow};
use serde_json::json;

use crate::folder::{assert_noted, assert_refused, extent, import, read_with};

fn job(units: &str, bin: &str, item: &str) -> Job {
    let text = format!("units = {{ {units} }}\n[[bin]]\n{bin}\n[[item]]\nname = 'a'\nweight = 1\n{item}");
    parse_job(&text, "job.toml").unwrap_or_else(|error| panic!("{error}")).job
}

#[test]
fn every_preset_makes_a_job_with_its_listed_figures_that_needs_no_preset() {
    for preset in presets() {
        let [length, weight] = [&preset.units.length, &preset.units.weight].map(|unit| unit.clone().unwrap());
        let (units, key) = (format!("length = '{length}', weight = '{weight}'"), format!("preset = '{}'", preset.name));
        let job = match &preset.kind {
            PresetKind::Bin(bin) => Some(job(&units, &key, "preset = 'euro'")).filter(|job| job.bins[0] == **bin),
            PresetKind::Item(item) => {
                Some(job(&units, "preset = 'mega'", &key)).filter(|job| job.items[0].shape == item.shape)
            }
            _ => None,
        };
        let job = job.expect(preset.name);
        assert!(!write_job(&job).contains("preset"));
        assert_eq!(parse_job(&write_job(&job), "job.toml").unwrap().job, job);
    }
}

#[test]
fn a_preset_comes_in_the_jobs_units_and_gives_way_to_the_keys_beside_it() {
    let job =
        job("length = 'cm', weight = 't'", "preset = 'Curtainsider'\nwidth = 248\ndoors = ['rear']", "preset = 'FIN'");
    let (bin, tractor) = (&job.bins[0], job.bins[0].tractor.unwrap());
    assert_eq!(bin.floor_at(None).bounds().size(), [1362.0, 248.0].into());
    assert_eq!(
        (bin.height, bin.max_weight, bin.max_gross, bin.stow),
        (Some(270.0), Some(24.5), Some(40.0), Stow::Front)
    );
    assert_eq!((bin.tare_weight, bin.tare_cg, &bin.doors[..]), (7.3, Some([695.0, 124.0].into()), &[Door::Rear][..]));
    assert_eq!(bin.supports.clone().unwrap().map(|at| (at.x, at.max)), [(167.0, f64::INFINITY), (930.0, 24.0)]);
    assert_eq!(
        [tractor.weight, tractor.wheelbase, tractor.drive.max, tractor.drive.min_share],
        [7.808, 380.0, 11.5, 0.25]
    );
    assert_eq!(extent(&job.items[0]), [0.0, 0.0, 120.0, 100.0]);
    assert_eq!(
        extent(&import("a.csv", "name,weight\na,90", "preset = 'half'").unwrap().job.items[0]),
        [0.0, 0.0, 0.8, 0.6]
    );
}

#[test]
fn a_job_takes_its_presets_units_unless_it_has_lengths_of_its_own() {
    let text = "[[bin]]\npreset = '40ft'\n[[import]]\nfile = 'a.csv'";
    let read = read_with(text, &[("a.csv", b"length cm,width cm,weight t\n120,80,0.5")]).unwrap();
    assert_eq!((extent(&read.job.items[0]), read.job.items[0].weight), ([0.0, 0.0, 1.2, 0.8], 500.0));
    assert_noted(&read, "in m and kg");
    let item = "[[item]]\nname = 'a'\npreset = 'euro'";
    assert_refused(
        parse_job(&format!("[[bin]]\nlength = 13600\nwidth = 2450\n{item}"), "a.toml"),
        6,
        "needs the job's units",
    );
    assert_refused(parse_job(&format!("[[bin]]\npreset = 'curtainside'\n{item}"), "a.toml"), 2, "`curtainsider`?");
}

#[test]
fn a_list_needs_no_job_file_and_turns_unless_it_says_otherwise() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("list.csv");
    std::fs::write(&path, "name,length cm,width cm,kg,rotations\na,120,80,300,\nb,240,80,500,none").unwrap();
    let read = read_job_with_bins(&path, &["reefer"]).unwrap();
    assert_eq!((&*read.job.name, &*read.job.bins[0].name), ("list", "reefer"));
    let rotations: Vec<_> = read.job.items.iter().map(|item| item.rotations.clone()).collect();
    assert_eq!(rotations, [Rotations::Listed(vec![0.0, 90.0]), Rotations::Listed(vec![0.0])]);
    assert_noted(&read, "may turn by 90°");
    assert_refused(read_job_with_bins(&path, &["refer"]), None, "did you mean `reefer`?");
    assert_refused(read_job_with_bins(&path, &[""; 0]), None, "--bin");
}

#[test]
fn a_job_in_json_is_the_job_in_toml_with_the_same_messages() {
    let mut value = json!({
        "name": "job",
        "bin": [{ "length": 6, "width": 2.4, "count": null, "tare": { "weight": 5 } }],
        "item": [{ "name": "a\"b", "diameter": 1, "quantity": 3.0, "group": "x" }],
        "separate": [{ "groups": ["x", "x"], "distance": "inf" }],
    });
    let text = "bin = [{ length = 6, width = 2.4, tare = { weight = 5 } }]\n\
                item = [{ name = 'a\"b', diameter = 1, quantity = 3, group = 'x' }]\n\
                separate = [{ groups = ['x', 'x'], distance = inf }]";
    assert_eq!(job_from_json(&value, "job").unwrap(), parse_job(text, "job").unwrap());
    value["item"][0]["wieght"] = json!(1);
    assert_refused(job_from_json(&value, "job"), None, "item[0]: unknown key `wieght`; did you mean `weight`?");
    assert_refused(job_from_json(&json!([]), "job"), None, "a job is an object");
}
