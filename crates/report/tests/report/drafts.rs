//! Drawings of plans that are not legal.

use evenkeel_geometry::Point;
use evenkeel_model::{Job, Load, Placement, Plan, verify};
use evenkeel_report::{bin_svgs, draft_bin_svgs, draft_overview_svg, overview_svg};
use roxmltree::Document;

use crate::reading::words;

fn job(length: &str) -> Job {
    let item = "{ name = 'crate', length = 1, width = 1, height = 1, stack = true, quantity = 4 }";
    let text = format!("units.length = 'm'\nbin = [{{ length = {length}, width = 2, height = 2 }}]\nitem = [{item}]");
    evenkeel_formats::parse_job(&text, "job.toml").unwrap().job
}

fn load(places: &[f64]) -> Load {
    let placements = places.iter().map(|&x| Placement { item: 0, at: Point::new(x, 0.0), rotation: 0.0 }).collect();
    Load { bin: 0, length: None, placements }
}

fn plan(loads: Vec<Load>) -> Plan {
    Plan { loads, unplaced: Vec::new() }
}

/// The banner, and the placements that are marked.
fn marks(svg: &str) -> (String, Vec<String>) {
    let document = Document::parse(svg).unwrap();
    let blamed = document.descendants().filter_map(|node| node.attribute("data-fault")).map(str::to_owned).collect();
    (words(document.root()).remove(0), blamed)
}

#[test]
fn a_legal_plan_is_drawn_as_ever() {
    let (job, plan) = (job("5"), plan(vec![load(&[0.0, 1.0, 2.0, 3.0])]));
    let verified = verify(&job, plan.clone()).unwrap();
    assert!(draft_bin_svgs(&job, &plan) == bin_svgs(&job, &verified));
    assert!(draft_overview_svg(&job, &plan) == overview_svg(&job, &verified));
}

#[test]
fn every_drawing_of_an_illegal_plan_says_so_and_marks_the_items_at_fault() {
    let (job, plan) = (job("5"), plan(vec![load(&[0.0, 2.0, 2.5]), load(&[0.0])]));
    let (banner, drawings) = ("NOT LEGAL · do not load · 1 fault".to_owned(), draft_bin_svgs(&job, &plan));
    assert_eq!(marks(&drawings[0]), (banner.clone(), vec!["1".to_owned(), "2".to_owned()]));
    assert_eq!(marks(&draft_overview_svg(&job, &plan)), marks(&drawings[0]));
    assert_eq!(marks(&drawings[1]), (banner, Vec::new()));
    assert!(drawings[0].contains("overlap") && drawings[1].contains("1 fault in other bins"));
}

#[test]
fn a_plan_that_makes_no_sense_is_still_drawn_small_and_marked() {
    let stranger = Placement { item: 9, at: Point::ZERO, rotation: 0.0 };
    let loads = [
        load(&[]),
        load(&[f64::NAN, 1.0]),
        load(&[1e90, -1e12, 4.5]),
        Load { bin: 7, ..load(&[0.0]) },
        Load { length: Some(-1.0), ..load(&[0.0]) },
        Load { length: Some(1e-9), ..load(&[0.0]) },
        Load { placements: vec![stranger], ..load(&[]) },
    ];
    for job in [job("5"), job("'open'")] {
        for load in &loads {
            let plan = plan(vec![load.clone()]);
            for svg in [draft_bin_svgs(&job, &plan).remove(0), draft_overview_svg(&job, &plan)] {
                assert!(
                    marks(&svg).0.starts_with("NOT LEGAL") && svg.len() < 50_000 && !svg.contains("NaN"),
                    "{load:?}"
                );
            }
        }
    }
}
