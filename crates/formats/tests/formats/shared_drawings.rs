//! The sample drawings beside the repository, and their right answers.

use std::path::PathBuf;

use evenkeel_formats::read_job;

#[test]
#[ignore = "needs the public data"]
fn the_sample_drawings_give_their_expected_answers() {
    let shared = PathBuf::from(std::env::var_os("EVENKEEL_SHARED").expect("EVENKEEL_SHARED names the data's folder"));
    let (mut rows, mut faults) = (0, Vec::new());
    for folder in [shared.join("inputs"), shared.join("inputs/drawings")] {
        for row in csv::Reader::from_path(folder.join("expected.csv")).unwrap().records().map(Result::unwrap) {
            let (file, items, area) = (&row[0], &row[1], &row[2]);
            if !file.ends_with(".dxf") && !file.ends_with(".svg") {
                continue;
            }
            rows += 1;
            match read_job(folder.join(format!("{file}.toml"))) {
                Err(error) if items == "refuse" && error.path().ends_with(file) && error.line().is_some() => {}
                Err(error) => faults.push(error.to_string()),
                Ok(read) => {
                    let found: f64 = read.job.items.iter().map(|item| item.shape.area()).sum();
                    // The answers have six decimals.
                    let is_near = area.parse().is_ok_and(|area: f64| (area - 5e-7..=area * 1.005).contains(&found));
                    if read.job.copies().to_string() != items || !is_near {
                        faults.push(format!("{file}: {} items of {found}, not {items} of {area}", read.job.copies()));
                    }
                }
            }
        }
    }
    assert!(rows > 40 && faults.is_empty(), "of {rows} rows: {faults:#?}");
}
