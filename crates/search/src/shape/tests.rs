use evenkeel_geometry::{Point, Polygon, Region, Shape, Transform};
use fearless_simd::{Level, dispatch};
use rand::{RngExt, SeedableRng};

use super::simplify::{FINE, simplify};
use super::{Between, Form, Spacing, Template, convex_cover};
use crate::random::Random;

/// A ragged ring round the origin, with a ragged hole half of the time.
fn blob(corners: usize, random: &mut Random) -> Polygon {
    let has_hole = random.random_bool(0.5) && corners > 5;
    let mut ring = |radius: f64| -> Vec<Point> {
        let lobes = f64::from(random.random_range(2..7));
        let corner = |index: usize| {
            let degrees = 360.0 * index as f64 / corners as f64;
            let reach =
                1.0 + 0.3 * (lobes * degrees).to_radians().sin() + random.random_range(0.0..2.0) / corners as f64;
            Transform::rotation(degrees).apply(Point::new(radius * reach, 0.0))
        };
        (0..corners).map(corner).collect()
    };
    Polygon::new(ring(1.0), if has_hole { vec![ring(0.25)] } else { Vec::new() }).unwrap()
}

#[test]
fn simplifying_only_adds_a_little_and_keeps_the_bounding_box() {
    let mut random = Random::seed_from_u64(1);
    for corners in [13, 40, 100, 300, 1000, 1000] {
        let polygon = blob(corners, &mut random);
        let simple = simplify(&polygon, FINE);
        assert!(simple.edges().count() <= 80, "{} of {corners} are left", simple.edges().count());
        assert!(simple.area() <= 1.031 * polygon.area());
        assert!(
            simple.bounds().min.distance(polygon.bounds().min) + simple.bounds().max.distance(polygon.bounds().max)
                < 1e-12
        );
        assert!(Region::of_polygon(&simple).encloses(&Region::core(&polygon.into(), 1e-9)));
    }
}

#[test]
fn the_pieces_are_convex_and_add_up_to_the_outline() {
    let mut random = Random::seed_from_u64(2);
    for corners in 3..60 {
        let polygon = blob(corners, &mut random);
        let pieces: Vec<Polygon> =
            convex_cover(&polygon).into_iter().map(|ring| Polygon::new(ring, vec![]).unwrap()).collect();
        assert!(pieces.iter().all(Polygon::is_convex));
        assert!((pieces.iter().map(Polygon::area).sum::<f64>() - simplify(&polygon, FINE).area()).abs() < 1e-9);
    }
}

#[test]
fn depths_in_both_precisions_agree_with_the_verifiers_geometry() {
    let mut random = Random::seed_from_u64(3);
    let (mut overlapping, mut apart) = (0, 0);
    for _ in 0..400 {
        let shapes = [(); 2].map(|()| Shape::from(blob(random.random_range(3..7), &mut random)));
        let [moving, fixed] =
            shapes.each_ref().map(|shape| Template::new(shape, 1.0, Spacing::Cargo(0), 0.0, false).pose(0.0, 0, None));
        let shift = Point::new(random.random_range(-2.5..2.5), random.random_range(-2.5..2.5));
        let mut deepest = f64::NEG_INFINITY;
        for (piece, other) in
            moving.pieces.iter().flat_map(|piece| fixed.pieces.iter().map(move |other| (piece, other)))
        {
            let mut depth = f64::INFINITY;
            piece.no_fit(other, 0.0, None, |face| {
                depth = depth.min(face.depth(shift));
                true
            });
            let offset = ([shift.x as f32, shift.y as f32], 0.0, None);
            let single = dispatch!(Level::new(), simd => piece.depths(simd, other, offset, f32::MIN, &mut Vec::new()));
            assert!((f64::from(single) - depth).abs() < 1e-5);
            deepest = deepest.max(depth);
        }
        let placed =
            |shape: &Shape, at: Point| Region::new(&shape.transformed(&Transform::translation(at - shape.centroid())));
        assert_eq!(deepest > 0.0, placed(&shapes[0], shift).is_within(0.0, &placed(&shapes[1], Point::ZERO)));
        *if deepest > 0.0 { &mut overlapping } else { &mut apart } += 1;
    }
    assert!(overlapping > 50 && apart > 50);
}

#[test]
fn angles_that_look_alike_share_an_orientation() {
    let orientations = |shape: Shape| {
        let template = Template::new(&shape, 1.0, Spacing::Cargo(0), 0.0, false);
        Form::new(&shape, template, &[0.0, 90.0, 180.0, 270.0], Between::Nothing, 0).orientations.len()
    };
    let wedge = Polygon::new(vec![Point::ZERO, Point::new(2.0, 0.0), Point::new(0.0, 1.0)], vec![]).unwrap();
    let shapes =
        [Shape::circle(1.0), Polygon::rectangle(0.7, 0.7).into(), Polygon::rectangle(1.2, 0.8).into(), wedge.into()];
    assert_eq!(shapes.map(orientations), [1, 1, 2, 4]);
}

#[test]
fn simplifying_does_not_patch_across_a_narrow_gap() {
    let turn = |step: u32, radius: f64| {
        Transform::rotation(f64::from(3 * step)).apply(Point::new(radius + f64::from(step) / 120.0, 0.0))
    };
    let (outer, inner) = ((0..360).map(|step| turn(step, 1.999)), (0..360).rev().map(|step| turn(step, 1.01)));
    let spiral = Polygon::new(outer.chain(inner).collect(), vec![]).unwrap();
    let simple = simplify(&spiral, FINE);
    assert!(simple.edges().count() < 360);
    assert!(Region::of_polygon(&simple).encloses(&Region::core(&spiral.into(), 1e-9)));
}
