//! The outputs of plans that are given, read back as other programs would read them.

use evenkeel_geometry::Point;
use evenkeel_model::{Job, Load, Placement, Plan, Solution, Unplaced, verify};
use evenkeel_report::{bin_svgs, overview_svg, placements_csv, report_html};
use roxmltree::Document;

use crate::reading::{item, rows, words};

/// The floor's low corner is not the origin, and neither is the skid's.
const LORRY: &str = r#"
name = "Test run"
units = { length = "m", weight = "kg" }
clearance = 0.1
item = [
  { name = "skid", outline = [[1, 1], [4, 1], [4, 2], [1, 2]], weight = 3000, rotations = [0, 90], group = "hot" },
  { name = "drum", diameter = 1, weight = 500, quantity = 2, group = "cold" },
  { name = "shim", length = 0.04, width = 0.04, weight = 0 },
  { name = "mast", length = 30, width = 1, weight = 70 },
]
separate = [{ groups = ["hot", "cold"], distance = 1 }]

[[bin]]
name = "lorry"
outline = [[0, -2], [10, -2], [10, 2], [0, 2]]
margin = 0.2
max_weight = 4500
keep_out = [[[4, -2], [5, -2], [5, -1], [4, -1]]]
target = [3.5, 0]
envelope = [[3, -1], [4, -1], [4, 1], [3, 1]]
supports = [{ name = "front", x = 1, min = 1000 }, { name = "rear", x = 9, max = 2000 }]
"#;

/// The skid stands from (1.5, -1.5) to (2.5, 1.5), and the centre of gravity is at (3.375, 0).
fn planned(text: &str) -> (Job, Solution) {
    let job = evenkeel_formats::parse_job(text, "job.toml").unwrap().job;
    let places = [(1, 7.5, 0.75, 0.0), (0, 3.5, -2.5, 90.0), (1, 7.5, -0.75, 0.0), (2, 9.0, 0.0, 0.0)];
    let placements = places.map(|(item, x, y, rotation)| Placement { item, at: Point::new(x, y), rotation }).to_vec();
    let unplaced = vec![Unplaced { item: 3, quantity: 1, reason: "it is <30 m> long".to_owned() }];
    let plan = verify(&job, Plan { loads: vec![Load { bin: 0, length: None, placements }], unplaced }).unwrap();
    let solution = Solution::new(&job, plan, 0.0);
    (job, solution)
}

fn drawing(output: &str) -> String {
    let (job, solution) = planned(&format!("{LORRY}[output]\n{output}"));
    bin_svgs(&job, &solution.plan).remove(0)
}

#[test]
fn a_drawing_states_the_bins_figures() {
    let svg = drawing("");
    let words = words(Document::parse(&svg).unwrap().root());
    for expected in [
        "Test run · bin 1 of 1 · lorry",
        "9.04 loading metres · 0.96 m free · off target 0.125 m · 4 items · cargo 4,000 of 4,500 kg · occupancy 11.4% · η 0.0232",
        "FRONT",
        "10 m",
        "4 m",
        "front 2,812 kg",
        "at 9 m · at most 2,000 kg",
        "centre of gravity (3.375, 0) m",
        "target (3.5, 0) m",
        "envelope",
        "keep out",
        "margin 0.2 m",
    ] {
        assert!(words.iter().any(|found| found == expected), "no {expected:?} in {words:?}");
    }
}

#[test]
fn a_drawing_is_to_scale_with_y_up() {
    let svg = drawing("");
    let document = Document::parse(&svg).unwrap();
    let circle = |index: &str| {
        let circle = item(&document, index).children().find(|node| node.has_tag_name("circle")).unwrap();
        ["cx", "cy", "r"].map(|key| circle.attribute(key).unwrap().parse::<f64>().unwrap())
    };
    let ([x, upper, radius], [_, lower, _]) = (circle("0"), circle("2"));
    assert_eq!([x, upper, lower].map(|pixels| (pixels / (2.0 * radius) * 100.0).round()), [750.0, 125.0, 275.0]);
}

#[test]
fn a_label_is_in_its_item_or_else_in_the_legend() {
    let svg = drawing("");
    let document = Document::parse(&svg).unwrap();
    assert_eq!(words(item(&document, "1")), ["1", "skid", "3,000 kg"]);
    assert_eq!([words(item(&document, "0")), words(item(&document, "2"))], [["2", "drum", "500 kg"]; 2]);
    assert!(words(item(&document, "3")).is_empty());
    assert!(words(document.root()).ends_with(&["3", "shim", "0 kg"].map(str::to_owned)));
}

#[test]
fn the_overlays_give_the_quadrants_weights_and_the_order() {
    let svg = drawing("overlays = ['quadrants', 'order']");
    let document = Document::parse(&svg).unwrap();
    let quadrants: Vec<String> = words(document.root()).into_iter().filter(|words| words.starts_with('Q')).collect();
    assert_eq!(quadrants, ["Q1: 1,500 kg", "Q2: 1,500 kg", "Q3: 500 kg", "Q4: 500 kg"]);
    assert_eq!(["0", "1", "2"].map(|index| words(item(&document, index)).remove(0)), ["1", "2", "3"]);
}

#[test]
fn the_print_theme_has_only_greys() {
    let is_grey = |svg: &str| {
        let document = Document::parse(svg).unwrap();
        let mut colours =
            document.descendants().flat_map(|node| node.attributes()).filter_map(|key| key.value().strip_prefix('#'));
        colours.all(|colour| colour[..2] == colour[2..4] && colour[..2] == colour[4..])
    };
    assert!(is_grey(&drawing("theme = 'print'")) && !is_grey(&drawing("theme = 'light'")));
}

#[test]
fn the_list_measures_from_the_bins_corner() {
    let (job, solution) = planned(LORRY);
    let list = placements_csv(&job, &solution.plan);
    let rows: Vec<&str> = list.strip_prefix('\u{feff}').unwrap().split_terminator("\r\n").collect();
    assert_eq!(rows[0].split(',').count(), rows[1].split(',').count());
    assert_eq!(rows[1], "1,lorry,1,skid,hot,3000,1.5,2.5,0.5,3.5,2,2,90,3.5,-2.5,2,m,kg,2,,1,,top,,");
    assert_eq!(rows[2], "1,lorry,2,drum,cold,500,7,8,0.75,1.75,7.5,1.25,0,7.5,-0.75,3,m,kg,3,,1,,top,,");
    assert_eq!(rows.len(), 5);
}

#[test]
fn the_report_gives_each_limits_margin_and_the_unplaced_items() {
    let (job, solution) = planned(LORRY);
    let html = rows(&report_html(&job, &solution)).join("\n");
    for row in [
        "Cargo weight|at most 4,500 kg|4,000 kg|500 kg",
        "at least 1,000at most 2,000",
        "All aboard|4,000|2,812|1,188",
        "Centre of gravity inside the envelope|at least 0 m|0.375 m|0.375 m",
        "Between items|at least 0.1 m|0.5 m|0.4 m",
        "From the walls|at least 0.2 m|0.5 m|0.3 m",
        "From keep-out zones|at least 0 m|1.5 m|1.5 m",
        "From hot to cold|at least 1 m|4.5 m|3.5 m",
        "Cargo weight in each 0.2 m of length: up to 600 kg",
        "it is &lt;30 m&gt; long",
        "the fewest for what is placed",
    ] {
        assert!(html.contains(row), "no {row:?} in {html}");
    }
}

fn with_names(name: &str) -> (Job, Solution) {
    let names = ["Test run", "lorry", "skid", "front", "hot"];
    planned(&names.iter().fold(LORRY.to_owned(), |job, old| job.replace(&format!("\"{old}\""), &format!("\"{name}\""))))
}

#[test]
fn names_are_never_markup() {
    let (job, solution) = with_names(r#"\"><script>&amp;]]>\u0000\uffff"#);
    for svg in [bin_svgs(&job, &solution.plan).remove(0), overview_svg(&job, &solution.plan)] {
        let document = Document::parse(&svg).unwrap();
        let known = ["", "svg", "title", "g", "rect", "path", "circle", "text", "clipPath"];
        assert!(document.descendants().all(|node| known.contains(&node.tag_name().name())));
        assert!(words(document.root())[0].starts_with("\"><script>&amp;]]>��"));
    }
    let html = report_html(&job, &solution);
    assert!(html.matches("<script>").count() == 1 && !html.contains('\0'));
}

#[test]
fn names_are_never_formulas() {
    for (name, cell) in [
        ("=1+1", "'=1+1"),
        ("-2", "'-2"),
        (r"\t@SUM(A1)", "' @SUM(A1)"),
        ("a;+1", "a;'+1"),
        (r#"3\" pipe, bent\nover"#, "3\" pipe, bent over"),
    ] {
        let (job, solution) = with_names(name);
        let list = placements_csv(&job, &solution.plan);
        let row = csv::Reader::from_reader(list.as_bytes()).into_records().next().unwrap().unwrap();
        assert_eq!([&row[1], &row[3], &row[4]], [cell; 3]);
    }
}
