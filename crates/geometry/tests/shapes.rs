//! Polygons, transforms and regions, against figures worked out on paper.

use evenkeel_geometry::{Point, Polygon, PolygonError, Region, Shape, Transform};

fn ring(points: &[[f64; 2]]) -> Vec<Point> {
    points.iter().copied().map(Point::from).collect()
}

fn square(low: f64, high: f64) -> Vec<Point> {
    ring(&[[low, low], [high, low], [high, high], [low, high]])
}

fn region(outline: Vec<Point>, holes: Vec<Vec<Point>>) -> Region {
    Region::of_polygon(&Polygon::new(outline, holes).unwrap())
}

#[test]
fn an_untidy_outline_is_tidied() {
    let untidy = ring(&[[0., 0.], [0., 2.], [0., 2.], [2., 2.], [4., 2.], [4., 0.], [0., 0.]]);
    let polygon = Polygon::new(untidy, Vec::new()).unwrap();
    assert!(polygon.is_rectangle());
    assert_eq!((polygon.area(), polygon.centroid()), (8.0, Point::new(2.0, 1.0)));
}

#[test]
fn a_hole_takes_area_and_moves_the_centroid() {
    let polygon = Polygon::new(square(0.0, 4.0), vec![square(1.0, 2.0)]).unwrap();
    assert_eq!(polygon.area(), 15.0);
    assert!((polygon.centroid().x - (32.0 - 1.5) / 15.0).abs() < 1e-12);
    assert!(!polygon.contains(Point::new(1.5, 1.5)) && polygon.contains(Point::new(3.0, 3.0)));
}

#[test]
fn an_outline_far_from_its_origin_keeps_its_area() {
    assert_eq!(Polygon::new(square(1e9, 1e9 + 1.0), Vec::new()).unwrap().area(), 1.0);
}

#[test]
fn each_bad_outline_gets_its_own_error() {
    let error = |outline, holes| Polygon::new(outline, holes).unwrap_err();
    let bow_tie = ring(&[[0., 0.], [2., 2.], [2., 0.], [0., 2.]]);
    assert_eq!(error(bow_tie, vec![]), PolygonError::CrossesItself(Point::new(1.0, 1.0)));
    assert_eq!(error(ring(&[[0., 0.], [1., 1.], [2., 2.]]), vec![]), PolygonError::NoArea);
    assert_eq!(error(vec![], vec![]), PolygonError::NoArea);
    assert_eq!(error(square(0.0, f64::NAN), vec![]), PolygonError::NotFinite);
    assert_eq!(error(square(0.0, 4.0), vec![square(5.0, 6.0)]), PolygonError::StrayHole(1));
    assert!(matches!(error(square(0.0, 4.0), vec![square(3.0, 6.0)]), PolygonError::HoleCrosses(1, _)));
}

#[test]
fn quarter_turns_are_exact_and_anticlockwise() {
    let turned = |degrees| Transform::new(degrees, Point::new(10.0, 0.0)).apply(Point::new(0.3, 0.1));
    assert_eq!(turned(90.0), Point::new(9.9, 0.3));
    assert_eq!(turned(-270.0), turned(90.0));
}

#[test]
fn distances_are_exact_for_polygons_and_circles() {
    let block = region(square(0.0, 1.0), vec![]);
    let drum = Region::new(&Shape::Circle { centre: Point::new(4.0, 5.0), radius: 2.0 });
    assert!(block.is_within(3.0001, &drum) && !block.is_within(2.9999, &drum));
}

#[test]
fn a_shape_in_a_hole_is_apart_but_one_in_the_material_is_not() {
    let insert = region(square(3.0, 4.0), vec![]);
    assert!(!region(square(0.0, 7.0), vec![square(2.0, 5.0)]).is_within(0.0, &insert));
    assert!(region(square(0.0, 7.0), vec![]).is_within(0.0, &insert));
}

#[test]
fn the_cores_of_touching_shapes_are_apart_and_those_of_crossing_wires_are_not() {
    let core = |polygon: Polygon, x, y| {
        Region::core(&polygon.transformed(&Transform::translation(Point::new(x, y))).into(), 1e-3)
    };
    let unit = || Polygon::rectangle(1.0, 1.0);
    assert!(!core(unit(), 0.0, 0.0).is_within(0.0, &core(unit(), 1.0, 0.5)));
    assert!(
        core(Polygon::rectangle(2.0, 1e-6), 0.0, 1.0).is_within(0.0, &core(Polygon::rectangle(1e-6, 2.0), 1.0, 0.0))
    );
}

/// On a small lattice, rings touch and run along each other in every way. The sweep's slow twin judges each verdict.
#[test]
fn rings_on_a_lattice_are_judged_as_by_trying_every_pair_of_edges() {
    let mut state = 1_u64;
    let mut below = |limit: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) % limit
    };
    let (mut plain, mut holed) = (0, 0);
    for _ in 0..20_000 {
        let mut draw = |corners: u64| -> Vec<Point> {
            (0..3 + below(corners)).map(|_| Point::new(below(7) as f64, below(7) as f64)).collect()
        };
        let (outline, holes) = (draw(5), [draw(1), draw(1)]);
        plain += usize::from(Polygon::new(outline, Vec::new()).is_ok());
        if let Ok(polygon) = Polygon::new(square(-1.0, 7.0), holes.to_vec()) {
            let [first, second] = holes.map(|hole| region(hole, Vec::new()));
            assert!(!first.is_within(0.0, &second), "{polygon:?}");
            holed += 1;
        }
    }
    assert!(plain > 2000 && holed > 500, "{plain} and {holed}");
}

#[test]
fn a_star_of_many_long_spikes_is_valid_until_one_is_bent_over_the_next() {
    let corner = |step: u32| {
        let radius = if step.is_multiple_of(2) { 200.0 } else { 1000.0 };
        Transform::rotation(f64::from(step) * 360.0 / 20_000.0).apply(Point::new(radius, 0.0))
    };
    let mut star: Vec<Point> = (0..20_000).map(corner).collect();
    assert!(Polygon::new(star.clone(), vec![square(-9.0, 9.0)]).is_ok());
    star.swap(7001, 7003);
    assert!(matches!(Polygon::new(star, Vec::new()), Err(PolygonError::CrossesItself(_))));
}
