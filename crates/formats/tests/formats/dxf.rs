use std::f64::consts::PI;

use evenkeel_geometry::Point;
use evenkeel_model::Item;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::folder::{
    TRAILER, assert_contains, assert_noted, assert_refused, ellipse, extent, import, polygon, read_with,
};

/// A drawing in metres. Codes and values are written with spaces, and its first entity is at line 22 if there are
/// no blocks.
pub(crate) fn drawing(blocks: &str, entities: &str) -> String {
    let header = "0 SECTION 2 HEADER 9 $INSUNITS 70 6 0 ENDSEC";
    let text = format!("{header} 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF");
    text.split_whitespace().map(|word| format!("{word}\n")).collect()
}

fn items(blocks: &str, entities: &str) -> Vec<Item> {
    import("a.dxf", drawing(blocks, entities), "").unwrap().job.items.clone()
}

fn line(from: [f64; 2], to: [f64; 2]) -> String {
    format!("0 LINE 10 {} 20 {} 11 {} 21 {} ", from[0], from[1], to[0], to[1])
}

fn square(x: f64, y: f64, side: f64) -> String {
    let (right, top) = (x + side, y + side);
    format!("0 LWPOLYLINE 70 1 10 {x} 20 {y} 10 {right} 20 {y} 10 {right} 20 {top} 10 {x} 20 {top} ")
}

const TRIANGLE: &str = "0 LWPOLYLINE 70 1 10 0 20 0 10 2 20 0 10 0 20 1";

#[test]
fn a_bulge_is_contained_whether_it_swells_or_dents_and_either_way_round() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..40 {
        let (bulge, is_anticlockwise): (f64, bool) = (random.random_range(-0.95..3.0), random.random());
        let corners = match is_anticlockwise {
            true => format!("10 -1 20 0 42 {bulge} 10 1 20 0 10 1 20 2 10 -1 20 2"),
            false => format!("10 -1 20 2 10 1 20 2 10 1 20 0 42 {} 10 -1 20 0", -bulge),
        };
        let (sweep, radius) = (4.0 * bulge.atan(), (1.0 + bulge * bulge) / (2.0 * bulge));
        let half = sweep.to_degrees() / 2.0;
        let arc = ellipse([0.0, radius - bulge], [radius, radius], -90.0 - half, -90.0 + half);
        let area = 4.0 + radius * radius * (sweep - sweep.sin()) / 2.0;
        assert_contains(&items("", &format!("0 LWPOLYLINE 70 1 {corners}"))[0], area, arc);
    }
}

#[test]
fn a_thin_ring_keeps_its_area_and_a_contour_in_its_hole_is_an_item() {
    let read = items("", "0 CIRCLE 10 0 20 0 40 0.99 0 CIRCLE 10 0 20 0 40 1 0 ELLIPSE 10 0 20 0 11 0 21 0.8 40 0.25");
    let [ring, island] = &read[..] else { panic!("two items") };
    for radius in [1.0, 0.99] {
        assert_contains(ring, PI * (1.0 - 0.99 * 0.99), ellipse([0.0; 2], [radius; 2], 0.0, 360.0));
    }
    assert_contains(island, PI * 0.16, ellipse([0.0; 2], [0.2, 0.8], 0.0, 360.0));
    assert_eq!(extent(ring), [-1.0, -1.0, 1.0, 1.0]);
}

#[test]
fn two_arcs_may_meet_in_a_cusp() {
    let heart = "0 LWPOLYLINE 70 1 10 2 20 0 42 1 10 0 20 0 42 1 10 -2 20 0 10 0 20 -2";
    assert_contains(&items("", heart)[0], PI + 4.0, ellipse([1.0, 0.0], [1.0; 2], 0.0, 180.0));
}

#[test]
fn a_downward_extrusion_mirrors_what_is_in_its_own_coordinates() {
    assert_eq!(extent(&items("", &format!("{TRIANGLE} 230 -1"))[0]), [-2.0, 0.0, 0.0, 1.0]);
    let arc = format!("0 ARC 10 3 20 0 40 1 50 270 51 90 230 -1 {}", line([-3.0, -1.0], [-3.0, 1.0]));
    assert_eq!(extent(&items("", &arc)[0]), [-4.0, -1.0, -3.0, 1.0]);
    let half = format!("0 ELLIPSE 10 3 20 0 11 2 21 0 40 0.5 41 0 42 {PI} 230 -1 {}", line([1.0, 0.0], [5.0, 0.0]));
    assert_eq!(extent(&items("", &half)[0]), [1.0, -1.0, 5.0, 0.0]);
}

#[test]
fn splines_are_contained() {
    // A closed uniform quadratic spline rounds the square's corners with parabolas.
    let knots: String = (0..9).map(|knot| format!("40 {knot} ")).collect();
    let periodic = format!("0 SPLINE 70 3 71 2 {knots} 10 0 20 0 10 2 20 0 10 2 20 2 10 0 20 2 10 0 20 0 10 2 20 0");
    assert_contains(&items("", &periodic)[0], 10.0 / 3.0, |at| Point::new(at * at, (1.0 - at) * (1.0 - at)));

    // The cubic y = x (x - 1) (x - 2) bends both ways.
    let (knots, third) = ("40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 1", 1.0 / 3.0);
    let controls =
        format!("10 0 20 0 10 {} 20 {} 10 {} 20 {} 10 2 20 0", 2.0 * third, 4.0 * third, 4.0 * third, -4.0 * third);
    let wave = format!("0 SPLINE 71 3 {knots} {controls} 0 LWPOLYLINE 10 0 20 0 10 0 20 -1 10 2 20 -1 10 2 20 0");
    assert_contains(&items("", &wave)[0], 2.0, |at| {
        Point::new(2.0 * at, 2.0 * at * (2.0 * at - 1.0) * (2.0 * at - 2.0))
    });

    let on_circle = (0..36).map(|step| ellipse([0.0; 2], [1.0; 2], 0.0, 10.0)(f64::from(step)));
    let fitted: String = on_circle.map(|at| format!("11 {} 21 {} ", at.x, at.y)).collect();
    let item = &items("", &format!("0 SPLINE 70 1 71 3 {fitted}"))[0];
    assert_contains(item, PI, ellipse([0.0; 2], [0.99999; 2], 0.0, 360.0));
}

#[test]
fn blocks_nest_with_their_base_points_scales_and_arrays() {
    let blocks = format!(
        "0 BLOCK 2 WEDGE 10 2 20 0 {TRIANGLE} 0 ENDBLK 0 BLOCK 2 *U1 0 INSERT 2 wedge 10 1 20 0 41 -1 0 ENDBLK"
    );
    let read = items(&blocks, "0 INSERT 2 *U1 10 10 20 0 41 2 42 3 50 90 70 2 44 5");
    let found: Vec<_> = read.iter().map(|item| (&*item.name, extent(item))).collect();
    assert_eq!(found, [("WEDGE", [7.0, 2.0, 10.0, 6.0]), ("WEDGE (2)", [7.0, 7.0, 10.0, 11.0])]);
    assert!(polygon(&read[0]).outline().contains(&Point::new(7.0, 6.0)));
}

#[test]
fn loose_lines_join_in_any_order_and_copies_of_a_block_may_touch() {
    let sides = [
        line([0.0, 0.0], [1.0, 0.0]),
        line([0.0, 1.0], [1.0, 1.0]),
        line([0.0, 0.00005], [0.0, 1.0]),
        line([1.0, 1.00005], [1.0, 0.0]),
    ];
    let blocks = format!("0 BLOCK 2 BOX {}{} 0 ENDBLK", sides.concat(), line([1.0, 0.0], [0.0, 0.0]));
    let read = import("a.dxf", drawing(&blocks, "0 INSERT 2 BOX 70 2 44 1"), "").unwrap();
    let found: Vec<_> = read.job.items.iter().map(|item| (extent(item), polygon(item).outline().len())).collect();
    assert_eq!(found, [([0.0, 0.0, 1.0, 1.0], 4), ([1.0, 0.0, 2.0, 1.0], 4)]);
    assert_noted(&read, "ignored 2 doubled");
    assert_noted(&read, "closed gaps between lines of up to 0.00005");
}

#[test]
fn a_doubled_contour_is_not_a_hole() {
    let read = import("a.dxf", drawing("", &square(0.0, 0.0, 1.0).repeat(2)), "").unwrap();
    assert_eq!((read.job.items.len(), read.job.items[0].shape.area()), (1, 1.0));
    assert_noted(&read, "1 contour(s) that lie on another");
}

#[test]
fn layers_are_chosen_and_the_rest_is_noted() {
    let entities = format!(
        "0 INSERT 2 B 8 Parts {} 8 Axes {} 8 Old {} 67 1 0 MTEXT 8 Parts",
        line([0.0; 2], [9.0; 2]),
        square(5.0, 0.0, 1.0),
        square(7.0, 0.0, 1.0)
    );
    let layers = "0\nSECTION\n2\nTABLES\n0\nLAYER\n2\nOld\n70\n1\n0\nENDSEC\n";
    let text = layers.to_owned() + &drawing(&format!("0 BLOCK 2 B {TRIANGLE} 8 0 0 ENDBLK"), &entities);
    let error = import("a.dxf", text.replace("LWPOLYLINE\n70\n1", "LWPOLYLINE"), "").unwrap_err();
    assert!(error.cause().contains("choose `layers` from"), "{error}");
    assert_refused(import("a.dxf", &text, "layers = [\"Part\"]"), None, "did you mean `Parts`?");
    let read = import("a.dxf", &text, "layers = [\"parts\"]").unwrap();
    assert_eq!(read.job.items.len(), 1);
    assert_noted(&read, "ignored 1 MTEXT, 1 in paper space, 1 on layer \"Axes\", 1 on layer \"Old\"");
    assert_noted(&import("a.dxf", text.replace("Axes", "Old"), "").unwrap(), "2 on the hidden layer \"Old\"");
}

#[test]
fn units_are_converted_and_never_guessed() {
    let with_units = |code: &str| drawing("", TRIANGLE).replace("$INSUNITS\n70\n6", &format!("$INSUNITS\n70\n{code}"));
    assert_eq!(extent(&import("a.dxf", with_units("2"), "").unwrap().job.items[0])[2], 0.6096);
    assert_refused(import("a.dxf", with_units("0"), ""), None, "such as unit = \"mm\"");
    assert_eq!(extent(&import("a.dxf", with_units("0"), "unit = \"cm\"").unwrap().job.items[0])[2], 0.02);
    assert_noted(
        &import("a.dxf", with_units("1"), "unit = \"cm\"").unwrap(),
        "its unit is 1 in, but `unit` makes it 1 cm",
    );
}

#[test]
fn an_item_or_a_bin_takes_the_one_shape_of_its_file() {
    let job = "[[bin]]\nfile = \"deck.dxf\"\n[[item]]\nname = \"wedge\"\nfile = \"item.dxf\"";
    let deck = drawing("", &(square(0.0, 0.0, 9.0) + &square(1.0, 1.0, 1.0)));
    let read =
        |item: &str| read_with(job, &[("deck.dxf", deck.as_bytes()), ("item.dxf", drawing("", item).as_bytes())]);
    let job = read(TRIANGLE).unwrap().job;
    assert_eq!((job.bins[0].floor_at(None).area(), job.items[0].shape.area()), (80.0, 1.0));
    assert_refused(read(&format!("{TRIANGLE} {}", square(5.0, 0.0, 1.0))), 38, "2 separate outlines");
}

#[test]
fn a_curved_floor_lies_within_its_curves() {
    let job = "[[bin]]\nfile = \"deck.dxf\"\n[[item]]\nname = \"a\"\nfile = \"deck.dxf\"";
    let deck = drawing("", "0 CIRCLE 10 0 20 0 40 5 0 CIRCLE 10 0 20 0 40 1");
    let job = read_with(job, &[("deck.dxf", deck.as_bytes())]).unwrap().job;
    let floor = job.bins[0].floor_at(None);
    assert!(floor.outline().iter().all(|corner| corner.length() <= 5.0 + 1e-12));
    assert!(floor.nearest(Point::ZERO).length() >= 1.0 - 1e-12);
    assert!((0.995..1.0).contains(&(floor.area() / (24.0 * PI))) && job.items[0].shape.area() > 24.0 * PI);
}

#[test]
fn a_binary_file_is_read() {
    let job = format!("{TRAILER}[[import]]\nfile = \"tests/samples/press-binary.dxf\"\nlayers = [\"footprint\"]");
    let read = evenkeel_formats::parse_job(&job, "job.toml").unwrap();
    let area = 1.5 * 1.6 + 0.8 * 0.9 + PI * 0.45 * 0.45 / 2.0 - 0.08 + PI * 0.02;
    assert_contains(&read.job.items[0], area, ellipse([2.3, 0.8], [0.45; 2], -90.0, 90.0));
}

#[test]
fn a_fault_names_its_line_and_cause() {
    for (entities, line, cause) in [
        ("0 LWPOLYLINE 10 0 20 0 10 2 20 0 10 2 20 1 10 0 20 0.01", Some(22), "a gap of 0.01 from (0, 0) to (0, 0.01)"),
        ("0 CIRCLE 10 0 20 zero 40 1", Some(26), "\"zero\" is not a number"),
        ("0 CIRCLE 10 0 20 0", Some(22), "CIRCLE: group 40 is missing"),
        ("0 CIRCLE 10 0 20 0 40 1 210 1 230 0", Some(22), "not drawn in the x-y plane"),
        ("0 REGION", Some(22), "explode it"),
        ("0 INSERT 2 GONE", Some(22), "no block \"GONE\""),
        ("0 SPLINE 71 3 10 0 20 0", Some(22), "do not make a spline"),
        ("0 TEXT", None, "no closed outline (ignored 1 TEXT)"),
    ] {
        assert_refused(import("a.dxf", drawing("", entities), ""), line, cause);
    }
    assert_refused(import("a.dxf", drawing("", TRIANGLE).replace("0\nENDSEC\n0\nEOF\n", ""), ""), 36, "cut short");
}
