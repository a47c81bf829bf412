//! What is abridged in the outputs of large plans.

use evenkeel_geometry::Point;
use evenkeel_model::{Job, Load, Placement, Plan, Solution, verify};
use evenkeel_report::{bin_svgs, overview_svg, placements_csv, report_html};

/// Bins that are full of `side` × `side` tiles.
fn tiled(bins: usize, side: usize) -> (Job, Solution) {
    let tile = format!("{{ name = 'tile', length = 1, width = 1, quantity = {} }}", bins * side * side);
    let text = format!("bin = [{{ length = {side}, width = {side} }}]\nitem = [{tile}]");
    let job = evenkeel_formats::parse_job(&text, "job.toml").unwrap().job;
    let place = |index: usize| Placement {
        item: 0,
        at: Point::new((index / side) as f64, (index % side) as f64),
        rotation: 0.0,
    };
    let load = Load { bin: 0, length: None, placements: (0..side * side).map(place).collect() };
    let plan = verify(&job, Plan { loads: vec![load; bins], unplaced: Vec::new() }).unwrap();
    let solution = Solution::new(&job, plan, 0.0);
    (job, solution)
}

#[test]
fn a_bin_of_very_many_items_is_drawn_as_dots_and_listed_in_part() {
    let (job, solution) = tiled(1, 150);
    let (svg, html) = (bin_svgs(&job, &solution.plan).remove(0), report_html(&job, &solution));
    assert!(svg.len() < 100_000 && svg.contains("22,500 items not numbered here"));
    assert!(html.len() < 1_000_000 && html.contains("The last 20,500 steps are not on this sheet"));
    assert_eq!(html.matches("<tr data-placement").count(), 2000);
    assert_eq!(placements_csv(&job, &solution.plan).lines().count(), 1 + 22_500);
}

#[test]
fn of_very_many_bins_the_first_are_shown() {
    let (job, solution) = tiled(5001, 1);
    assert!(overview_svg(&job, &solution.plan).contains("drawn here up to bin 1,000"));
    let html = report_html(&job, &solution);
    let sheets = html.matches("<section").count();
    assert!(html.len() < 14_000_000 && html.matches("href=\"#bin-").count() == sheets);
    let shown = format!("Only the first {},{:03} of 5,001 bins have a sheet here", sheets / 1000, sheets % 1000);
    assert!(html.contains(&shown) && html.contains("Only the first 5,000 of 5,001 bins are listed"));
}
