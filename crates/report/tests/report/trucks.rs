//! Stacks, stops, doors, axles and gaps.

use evenkeel_geometry::Point;
use evenkeel_model::{Job, Load, Placement, Plan, Solution, verify};
use evenkeel_report::{bin_svgs, overview_svg, placements_csv, report_html};
use roxmltree::Document;

use crate::reading::{item, rows, words};

const TRUCK: &str = r#"
units = { length = "m", weight = "kg" }
item = [
  { name = "tins", length = 1, width = 1, height = 1, weight = 1000, quantity = 2, stack = true, nesting = 0.1, stop = 2, reference = "=SO-1" },
  { name = "press", length = 2, width = 1.2, height = 2, weight = 2000, stop = 2, reference = "<SO-2>" },
  { name = "boxes", length = 1, width = 1, height = 0.5, weight = 400, stop = 1 },
]

[[bin]]
length = 10
width = 2.3
height = 2.5
stow = "front"
doors = ["rear", "left"]
supports = [{ name = "kingpin", x = 0 }, { name = "axles", x = 8, max = 9000 }]
tractor = { weight = 4000, cg = 1, fifth_wheel = 3, wheelbase = 4, drive = { max = 8000, min_share = 0.25 } }
"#;

/// The press stands behind the tins, and the boxes beside the tins, where only the left door reaches.
fn planned(text: &str) -> (Job, Solution) {
    let job = evenkeel_formats::parse_job(text, "job.toml").unwrap().job;
    let places = [(0, 0.0, 1.3), (0, 0.0, 1.3), (1, 1.0, 0.0), (2, 0.0, 0.0)];
    let placements = places.map(|(item, x, y)| Placement { item, at: Point::new(x, y), rotation: 0.0 }).to_vec();
    let plan = Plan { loads: vec![Load { bin: 0, length: None, placements }], unplaced: Vec::new() };
    let solution = Solution::new(&job, verify(&job, plan).unwrap(), 0.0);
    (job, solution)
}

fn sheet(text: &str) -> Vec<String> {
    let (job, solution) = planned(text);
    rows(&report_html(&job, &solution))
}

fn assert_has(rows: &[String], expected: &[&str]) {
    for expected in expected {
        assert!(rows.iter().any(|row| row.contains(expected)), "no {expected:?} in {rows:#?}");
    }
}

#[test]
fn each_step_has_its_reference_door_place_and_tier() {
    let steps: Vec<String> =
        sheet(TRUCK).into_iter().filter(|row| row.contains("|rear|") || row.contains("|left|")).collect();
    let expected = [
        "|1|2|tins|=SO-1|1.00 × 1.00 × 1.00|1,000|rear|0.00|1.30|1 of 2",
        "|2|2|tins|=SO-1|1.00 × 1.00 × 1.00|1,000|rear|0.00|1.30|2 of 2",
        "|3|2|press|&lt;SO-2&gt;|2.00 × 1.20 × 2.00|2,000|rear|1.00|0.00|1",
        "|4|1|boxes||1.00 × 1.00 × 0.50|400|left|0.00|0.00|1",
    ];
    assert_eq!(steps, expected);
}

/// From the front: the steer axle, the kingpin, the drive axle with its least share, and the trailer's axles.
#[test]
fn every_axle_is_read_on_every_leg() {
    let legs = ["|To stop 1|4,400|3,938|3,750|3,812 ≥ 2,100|650", "|To stop 2|4,000|3,844|3,375|3,531 ≥ 2,000|625"];
    assert_has(&sheet(TRUCK), &legs);
    assert_has(&sheet(TRUCK), &["at most 8,000at most 9,000", "|Height, at step 3|at most 2.5 m|2 m|0.5 m"]);
}

#[test]
fn gaps_over_15_cm_are_listed_in_the_jobs_unit() {
    let gaps = |unit: &str| {
        let rows = sheet(&TRUCK.replace("length = \"m\", ", unit));
        rows.into_iter()
            .find(|row| ["Fill or", "No gap", "Gaps are"].iter().any(|start| row.starts_with(start)))
            .unwrap()
    };
    let fill = "Fill or lash these gaps over";
    assert_eq!(
        gaps("length = 'm', "),
        format!("{fill} 0.15 m, by step: 0.3 m left of 1 1.1 m right of 3 7 m behind the load")
    );
    assert_eq!(gaps("length = 'ft', "), format!("{fill} 0.49 ft, by step: 1.1 ft right of 3 7 ft behind the load"));
    assert_eq!(gaps("length = 'cm', "), "No gap is over 15 cm.");
    assert_eq!(gaps(""), "Gaps are not listed, since the job states no unit of length.");
}

#[test]
fn a_drawing_has_the_stops_doors_stacks_heights_and_gaps() {
    let (job, solution) = planned(TRUCK);
    let svg = bin_svgs(&job, &solution.plan).remove(0);
    let document = Document::parse(&svg).unwrap();
    assert_eq!(words(item(&document, "0")), ["1–2", "tins", "×2 · stop 2"]);
    let fill = |index: &str| {
        item(&document, index).descendants().find_map(|node| node.attribute("d").and(node.attribute("fill")))
    };
    assert!(fill("0") == fill("2") && fill("0") != fill("3"));
    let expected =
        ["3 loading metres · 7 m free", "rear door", "left door", "right side", "1.90", "0.30", "gap over 0.15 m"];
    assert_has(&words(document.root()), &expected);
    assert_has(&words(Document::parse(&overview_svg(&job, &solution.plan)).unwrap().root()), &["FRONT", "×2 · stop 2"]);
}

#[test]
fn a_truck_in_the_print_theme_has_only_greys() {
    let (job, solution) = planned(&format!("{TRUCK}[output]\ntheme = 'print'"));
    let svg = bin_svgs(&job, &solution.plan).remove(0);
    let colours: Vec<&str> = svg.split("=\"#").skip(1).map(|rest| &rest[..6]).collect();
    assert!(
        colours.len() > 20 && colours.iter().all(|colour| colour[..2] == colour[2..4] && colour[..2] == colour[4..])
    );
}

#[test]
fn the_list_keeps_its_released_columns_and_adds_the_steps() {
    let (job, solution) = planned(TRUCK);
    let list = placements_csv(&job, &solution.plan);
    let released = "bin,bin_type,number,item,group,weight,x_from,x_to,y_from,y_to,cg_x,cg_y,rotation,x,y,order,length_unit,weight_unit,";
    assert!(list.starts_with(&format!("\u{feff}{released}")));
    let added: Vec<&str> = list.lines().map(|row| row.splitn(19, ',').last().unwrap()).collect();
    let expected = [
        "step,stop,tier,reference,door,z_from,z_to",
        "1,2,1,'=SO-1,rear,0,1",
        "2,2,2,'=SO-1,rear,0.9,1.9",
        "3,2,1,<SO-2>,rear,0,2",
        "4,1,1,,left,0,0.5",
    ];
    assert_eq!(added, expected);
}
