//! Each limit, just kept and just broken, and the figures that plans are judged by.

mod loading;

use evenkeel_geometry::{Point, Polygon, Transform};
use evenkeel_model::{
    BinType, FaultKind, Fixed, Floor, Item, Job, JobSpec, Load, LowerBound, Placement, Plan, Score, Section,
    Separation, Support, verify,
};

/// Two crates of 2 by 2 and 100 each, and a bin of 10 by 4.
fn crates() -> JobSpec {
    let mut spec = JobSpec::default();
    spec.bins.push(BinType::new("bin", Floor::Closed(Polygon::rectangle(10.0, 4.0))));
    for name in ["a", "b"] {
        let mut item = Item::new(name, Polygon::rectangle(2.0, 2.0));
        (item.weight, item.group) = (100.0, Some(name.to_owned()));
        spec.items.push(item);
    }
    spec
}

/// The crates at y = 1, with their left sides at these x.
fn at(xs: [f64; 2]) -> Plan {
    let placements = [0, 1].map(|item| Placement { item, at: Point::new(xs[item], 1.0), rotation: 0.0 }).to_vec();
    Plan { loads: vec![Load { bin: 0, length: None, placements }], unplaced: Vec::new() }
}

fn block(x: f64, length: f64) -> Polygon {
    Polygon::rectangle(length, 4.0).transformed(&Transform::translation(Point::new(x, 0.0)))
}

fn supports(most_on_rear: f64) -> Option<[Support; 2]> {
    let support = |name: &str, x, max| Support { name: name.to_owned(), x, min: 0.0, max };
    Some([support("front", 0.0, f64::INFINITY), support("rear", 10.0, most_on_rear)])
}

fn faults(spec: &JobSpec, plan: Plan) -> Vec<FaultKind> {
    verify(spec, plan).err().unwrap_or_default().iter().map(|fault| fault.kind).collect()
}

#[test]
fn each_limit_may_be_reached_but_not_passed() {
    type Case = (FaultKind, fn(&mut JobSpec), [f64; 2], [f64; 2]);
    let cases: [Case; 9] = [
        (FaultKind::Overlap, |_| {}, [1.0, 3.0], [1.0, 2.9999]),
        (FaultKind::Outside, |_| {}, [0.0, 8.0], [0.0, 8.0001]),
        (FaultKind::Clearance, |spec| spec.clearance = 0.5, [1.0, 3.5], [1.0, 3.4999]),
        (FaultKind::Margin, |spec| spec.bins[0].margin = 1.0, [1.0, 7.0], [0.9999, 7.0]),
        (FaultKind::KeepOut, |spec| spec.bins[0].keep_out.push(block(4.0, 1.0)), [2.0, 5.0], [2.0, 4.9999]),
        (FaultKind::Envelope, |spec| spec.bins[0].envelope = Some(block(4.0, 2.0)), [3.0, 7.0], [3.0, 7.001]),
        (FaultKind::Support, |spec| spec.bins[0].supports = supports(100.0), [2.0, 6.0], [2.0, 6.001]),
        (
            FaultKind::Separation,
            |spec| spec.separations.push(Separation { groups: ["b".into(), "a".into()], distance: 3.0 }),
            [0.0, 5.0],
            [0.0, 4.9999],
        ),
        (
            FaultKind::Fixed,
            |spec| spec.items[0].fixed = Some(Fixed { bin: 0, at: Point::new(1.0, 1.0), rotation: 0.0 }),
            [1.0, 5.0],
            [1.0001, 5.0],
        ),
    ];
    for (kind, limit, kept, broken) in cases {
        let mut spec = crates();
        limit(&mut spec);
        assert_eq!(faults(&spec, at(kept)), [], "{kind:?}");
        assert_eq!(faults(&spec, at(broken)), [kind]);
    }
}

#[test]
fn weight_count_rotation_and_quantity_are_judged() {
    let broken = |change: fn(&mut JobSpec, &mut Plan)| {
        let (mut spec, mut plan) = (crates(), at([2.0, 6.0]));
        change(&mut spec, &mut plan);
        faults(&spec, plan)
    };
    assert_eq!(broken(|spec, _| spec.bins[0].max_weight = Some(200.0)), []);
    assert_eq!(broken(|spec, _| spec.bins[0].max_weight = Some(199.9)), [FaultKind::Weight]);
    assert_eq!(broken(|spec, _| spec.bins[0].count = Some(0)), [FaultKind::Count]);
    assert_eq!(broken(|spec, _| spec.items[0].quantity = 2), [FaultKind::Quantity]);
    assert_eq!(broken(|_, plan| plan.loads[0].placements[0].rotation = 90.0), [FaultKind::Rotation]);
    assert_eq!(broken(|_, plan| plan.loads[0].placements[0].at.x = f64::NAN), [FaultKind::Malformed]);
}

#[test]
fn the_tare_counts_in_the_balance_and_on_the_supports() {
    let mut spec = crates();
    let bin = &mut spec.bins[0];
    (bin.tare_weight, bin.tare_cg, bin.supports) = (200.0, Some(Point::new(6.0, 2.0)), supports(1e3));
    let balance = at([0.0, 2.0]).loads[0].balance(&spec);
    assert_eq!(
        (balance.weight, balance.cg, balance.support_loads),
        (200.0, Point::new(4.0, 2.0), Some([240.0, 160.0]))
    );
    assert!((balance.eta - 1.0 / 29.0_f64.sqrt()).abs() < 1e-12);
}

#[test]
fn carrying_more_beats_balancing_better() {
    let (spec, mut partial) = (crates(), at([4.0, 6.0]));
    partial.loads[0].placements.pop();
    let [partial, lopsided, level] = [partial, at([0.0, 2.0]), at([3.0, 5.0])].map(|plan| Score::new(&spec, &plan));
    assert!(lopsided.beats(&partial) && level.beats(&lopsided) && !level.beats(&level));
}

#[test]
fn the_bound_counts_area_weight_and_enemies() {
    let mut spec = crates();
    assert_eq!([5, 6].map(|each| LowerBound::new(&spec, &[each, each]).bins), [1, 2]);
    spec.bins[0].max_weight = Some(199.0);
    assert_eq!(LowerBound::new(&spec, &[2, 2]).bins, 4);
    spec.bins[0].max_weight = None;
    spec.separations.push(Separation { groups: ["a".into(), "b".into()], distance: f64::INFINITY });
    assert_eq!(LowerBound::new(&spec, &[1, 1]).bins, 2);
}

#[test]
fn the_bound_on_an_open_length_counts_the_margin() {
    let mut spec = crates();
    (spec.bins[0].floor, spec.bins[0].margin) = (Floor::Open { width: 5.0 }, 0.5);
    assert_eq!(LowerBound::new(&spec, &[2, 2]).length, Some(5.0));
}

#[test]
fn a_job_that_contradicts_itself_is_refused_at_the_place() {
    let mut spec = crates();
    for item in &mut spec.items {
        item.fixed = Some(Fixed { bin: 0, at: Point::ZERO, rotation: 0.0 });
    }
    assert_eq!(Job::new(spec).unwrap_err().key, "fixed");
    let mut spec = crates();
    spec.bins[0].envelope = Some(block(0.0, 2.0));
    assert_eq!(Job::new(spec).unwrap_err().section, Section::Bin(0));
}
