//! Drawings that are not clean contours.

use std::f64::consts::PI;

use evenkeel_geometry::Point;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::dxf::drawing;
use crate::folder::{assert_contains, assert_noted, assert_refused, ellipse, extent, import, polygon, read_with};
use crate::shapes::{assert_areas, circle, contour, line, loose_lines, polyline, read, rectangle};

fn body() -> String {
    rectangle(0.0, 0.0, 3.0, 1.24)
}

const BODY: f64 = 3.72;

#[test]
fn detail_within_an_outline_leaves_its_corners_as_they_are() {
    let hatching: String = (1..60).map(f64::from).map(|at| line(at / 30.0, 0.0, at / 30.0 + 1.0, 1.24)).collect();
    let diagonals = line(0.0, 0.0, 3.0, 1.24) + &line(3.0, 0.0, 0.0, 1.24);
    let sides = loose_lines(&[0.0, 0.0, 3.0, 0.0, 3.0, 1.24, 0.0, 1.24, 0.0, 0.0]);
    let untrimmed = [[-0.1, 0.0, 3.2, 0.0], [3.0, -0.1, 3.0, 1.3], [3.1, 1.24, -0.1, 1.24], [0.0, 1.4, 0.0, -0.1]];
    for entities in [
        [body(), circle(1.0, 0.62, 0.3) + &line(-0.2, 0.62, 3.2, 0.62) + &line(1.0, -0.2, 1.0, 1.5)],
        [body(), hatching.clone()],
        [sides.clone() + &diagonals, hatching],
        [sides.repeat(2), diagonals],
        [untrimmed.map(|[a, b, c, d]| line(a, b, c, d)).concat(), polyline(&[3.0, 0.5, 3.4, 0.5, 3.6, 0.9])],
        [body(), line(-0.3, 0.5, 3.3, 0.5) + &line(-0.3, 0.7, 3.3, 0.7)],
    ] {
        let read = assert_areas(read(&entities, ""), &[BODY]);
        assert!(polygon(&read.job.items[0]).is_rectangle(), "{:?}", read.job.items[0]);
        assert_eq!(read.job.items[0].shape.bounds().max, Point::new(3.0, 1.24));
    }
}

#[test]
fn contours_that_cross_or_share_an_edge_are_one_item() {
    let read_with_body = |other: String| read(&[body(), other], "");
    let motor = assert_areas(read_with_body(circle(3.0, 0.6, 0.5)), &[BODY + PI / 8.0]);
    assert_contains(&motor.job.items[0], BODY + PI / 8.0, ellipse([3.0, 0.6], [0.5; 2], 0.0, 360.0));
    for left in [2.9995, 3.0, 3.00002] {
        assert_areas(read_with_body(rectangle(left, 0.2, 3.5, 1.0)), &[BODY + 0.4]);
    }
    assert_areas(read_with_body(rectangle(3.0, 0.6, 5.0, 0.62)), &[BODY + 0.04]);
    assert_areas(read_with_body(loose_lines(&[1.0, 1.24, 1.0, 1.74, 2.0, 1.74, 2.0, 1.24])), &[BODY + 0.5]);
    assert_areas(read(&[contour(&[0.0, 0.0, 2.0, 2.0, 2.0, 0.0, 0.0, 2.0])], ""), &[2.0]);
}

#[test]
fn things_that_are_apart_or_only_tangent_stay_apart() {
    assert_areas(read(&[body(), rectangle(3.001, 0.0, 4.001, 1.0)], ""), &[BODY, 1.0]);
    assert_areas(
        read(&[circle(0.0, 0.0, 1.0), circle(2.0, 0.0, 1.0), rectangle(0.0, 1.0, 2.0, 2.0)], ""),
        &[PI, PI, 2.0],
    );
    let on_one_axis = [body(), rectangle(4.0, 0.0, 5.0, 1.0), line(-1.0, 0.5, 6.0, 0.5)];
    assert_areas(read(&on_one_axis, ""), &[BODY, 1.0]);
    let plate = [body(), circle(1.0, 0.6, 0.5), line(3.0, 1.0, 4.0, 1.0), line(0.0, 2.0, 1.0, 2.0)];
    assert_noted(&assert_areas(read(&plate, ""), &[BODY - PI / 4.0]), "2 line(s) that enclose nothing");
}

#[test]
fn only_clean_contours_make_holes_and_a_silhouette_has_none() {
    let nested = [body(), circle(1.0, 0.6, 0.5), circle(1.0, 0.6, 0.2)];
    assert_noted(&assert_areas(read(&nested, ""), &[BODY - PI / 4.0, PI * 0.04]), "footprint = \"silhouette\"");
    assert_areas(read(&nested, "footprint = \"silhouette\""), &[BODY]);
    assert_areas(read(&[nested.concat(), line(2.0, 0.0, 2.0, 1.24)], ""), &[BODY]);
    assert_areas(read(&[body(), rectangle(0.0, 0.2, 1.0, 1.0)], ""), &[BODY]);
}

#[test]
fn copies_of_a_detailed_block_may_touch_but_mirrored_halves_and_overlaps_are_one() {
    let blocks = format!("0 BLOCK 2 CRATE {}{} 0 ENDBLK", rectangle(0.0, 0.0, 1.0, 1.0), line(0.0, 0.0, 1.0, 1.0));
    let read = |inserts: &str| import("a.dxf", drawing(&blocks, inserts), "");
    assert_areas(read("0 INSERT 2 CRATE 70 2 44 1 71 2 45 1"), &[1.0; 4]);
    assert_areas(read("0 INSERT 2 CRATE 0 INSERT 2 CRATE 41 -1"), &[2.0]);
    assert_areas(read("0 INSERT 2 CRATE 70 2 44 0.5"), &[1.5]);
}

#[test]
fn gaps_of_rounding_are_closed() {
    let arc = "0 ARC 10 3 20 0.62 40 0.5 50 -89.8 51 89.8 ".to_owned();
    assert_noted(&assert_areas(read(&[body(), arc], ""), &[BODY + PI / 8.0]), "closed gaps");
    let short = [[0.002, 0.0, 3.0, 0.0], [3.0, 0.001, 3.0, 1.24], [2.998, 1.24, 0.0, 1.24], [0.0, 1.239, 0.0, 0.002]];
    let short = short.map(|[a, b, c, d]| line(a, b, c, d)).concat();
    assert_areas(read(&[short.clone(), circle(1.0, 0.6, 0.5)], ""), &[BODY - PI / 4.0]);
    assert_areas(read(&[short, line(0.0, 0.0, 3.0, 1.24), line(3.0, 0.0, 0.0, 1.24)], ""), &[BODY]);
    let belt = [circle(0.0, 0.0, 1.0), circle(2.0, 2.0, 1.0)].concat();
    let side = 0.5_f64.sqrt();
    let tangents = [-side, side].map(|step| line(step, -step, 2.0 + step, 2.0 - step)).concat();
    assert_areas(read(&[belt, tangents], ""), &[PI + 2.0 * 8.0_f64.sqrt()]);
}

#[test]
fn a_real_gap_is_refused_whatever_else_is_closed() {
    let open = loose_lines(&[1.0, 0.0, 0.0, 0.0, 0.0, 2.0, 3.0, 2.0, 3.0, 0.0, 1.25, 0.0]);
    let centre_lines = line(-0.2, 1.0, 3.2, 1.0) + &line(1.5, -0.2, 1.5, 2.2);
    let duct = polyline(&[1.0, 1.24, 1.0, 1.74, 2.0, 1.74, 2.0, 1.49]);
    for entities in [
        [open.clone(), circle(2.0, 1.5, 0.2)],
        [open.clone(), centre_lines],
        [open, rectangle(5.0, 0.0, 9.0, 4.0)],
        [body(), duct],
    ] {
        let error = read(&entities, "").unwrap_err();
        assert!(error.cause().contains("there is a gap of 0.25 from (") && error.line().is_some(), "{error}");
    }
    let no_side = polyline(&[0.0, 0.0, 0.0, 2.0, 3.0, 2.0, 3.0, 0.0]);
    assert_refused(read(&[no_side, circle(1.0, 1.0, 0.5)], ""), 22, "a gap of 3");
    let two_gaps =
        [polyline(&[1.0, 0.0, 0.0, 0.0, 0.0, 2.0, 1.0, 2.0]), polyline(&[1.1, 0.0, 3.0, 0.0, 3.0, 2.0, 1.1, 2.0])];
    let error = read(&[two_gaps.concat(), circle(2.0, 1.0, 0.5)], "").unwrap_err();
    // Halves that lie apart are traced apart, so the gap that is named is the open side of one.
    assert!(error.cause().contains("a gap of 2 from (1.1, 0) to (1.1, 2)"), "{error}");
}

#[test]
fn a_floor_must_be_clean() {
    let job = "[[bin]]\nfile = \"deck.dxf\"\n[[item]]\nname = \"a\"\ndiameter = 1";
    let floor = |other: String| read_with(job, &[("deck.dxf", drawing("", &(body() + &other)).as_bytes())]);
    assert_refused(floor(rectangle(1.0, -0.1, 2.0, 0.2)), 42, "floor must be clean contours, but two contours cross");
    assert_refused(floor(polyline(&[1.0, 0.0, 1.0, 0.2, 2.0, 0.2, 2.0, 0.0])), 42, "floor must be clean contours");
    assert!(floor(line(-1.0, 0.6, 4.0, 0.6) + "6 CENTER").is_ok());
}

#[test]
fn a_footprint_holds_every_contour_of_a_heap_and_little_else() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(7);
    for round in 0..60 {
        let mut between = |low: f64, high: f64| match random.random_range(low..high) {
            // On a coarse grid, many things touch or coincide.
            value if round % 2 == 0 => (value * 4.0).round() / 4.0,
            value => value,
        };
        let shapes: Vec<(Point, f64, bool)> = (0..8)
            .map(|index| (Point::new(between(0.0, 3.0), between(0.0, 2.0)), between(0.25, 0.9), index % 2 == 0))
            .collect();
        let entity = |&(Point { x, y }, reach, is_round): &(Point, f64, bool)| match is_round {
            true => circle(x, y, reach),
            false => loose_lines(&[x + reach, y, x, y + reach, x - reach, y, x, y - reach, x + reach, y]),
        };
        let read = read(&shapes.iter().map(entity).collect::<Vec<_>>(), "footprint = \"silhouette\"").unwrap();
        let footprints: Vec<_> = read.job.items.iter().map(polygon).collect();
        let on_contour = |&(centre, reach, is_round): &(Point, f64, bool), step: Point| {
            centre + step * (reach / if is_round { step.length() } else { step.x.abs() + step.y.abs() })
        };
        for (shape, step) in shapes.iter().flat_map(|shape| (0..360).map(move |step| (shape, f64::from(step)))) {
            let at = on_contour(shape, ellipse([0.0; 2], [1.0; 2], 0.0, 1.0)(step));
            assert!(
                footprints.iter().any(|each| each.nearest(at).distance(at) < 1e-7),
                "round {round}: {at} is outside"
            );
        }
        for &corner in footprints.iter().flat_map(|each| each.outline()) {
            let is_near = shapes.iter().any(|shape| on_contour(shape, corner - shape.0).distance(corner) < 0.012);
            assert!(is_near, "round {round}: {corner} is on no contour");
        }
    }
}

#[test]
fn solids_hatches_and_wide_polylines_paint_floor() {
    assert_areas(read(&[body(), "0 SOLID 10 1 20 1 11 2 21 1 12 1 22 1.74 13 2 23 1.74".into()], ""), &[BODY + 0.5]);
    let island = "92 2 72 0 73 1 93 4 10 1 20 0.5 10 2 20 0.5 10 2 20 1.5 10 1 20 1.5 97 0";
    for (arc, area) in [
        ("72 2 10 3 20 1 40 1 50 270 51 450 73 1", PI / 2.0),
        ("72 2 10 3 20 1 40 1 50 90 51 270 73 0", -PI / 2.0),
        ("72 3 10 3 20 1 11 0 21 1 40 0.5 50 180 51 360 73 1", PI / 4.0),
        ("72 4 94 2 73 0 74 0 95 6 96 3 40 0 40 0 40 0 40 1 40 1 40 1 10 3 20 0 10 4 20 1 10 3 20 2", 2.0 / 3.0),
    ] {
        let edges = format!("72 1 10 0 20 0 11 3 21 0 {arc} 72 1 10 3 20 2 11 0 21 2 72 1 10 0 20 2 11 0 21 0");
        let hatch =
            |rest: &str| [format!("0 HATCH 10 0 20 0 2 SOLID 70 1 91 2 92 1 93 4 {edges} 97 0 {rest} 98 1 10 9 20 9")];
        assert_areas(read(&hatch("75 0"), ""), &[6.0 + area]);
        assert_areas(read(&hatch(&format!("{island} 75 2")), ""), &[6.0 + area]);
        if area > 0.0 {
            assert_areas(read(&hatch(&format!("{island} 75 0")), ""), &[5.0 + area]);
        }
    }
    let beam = assert_areas(read(&[polyline(&[0.0, 0.0, 2.0, 0.0, 2.0, 1.0]) + "43 0.2"], ""), &[0.6]);
    assert_eq!(extent(&beam.job.items[0]), [0.0, -0.1, 2.1, 1.0]);
    assert_areas(read(&["0 LWPOLYLINE 70 1 43 1 10 -0.5 20 0 42 1 10 0.5 20 0 42 1".into()], ""), &[PI]);
    assert_eq!(extent(&read(&[body() + "43 0.005"], "").unwrap().job.items[0]), [0.0, 0.0, 3.0, 1.24]);
}
