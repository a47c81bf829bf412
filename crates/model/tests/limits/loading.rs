//! Stacks, routes, vehicles and the measures of a load, against values worked by hand.

use evenkeel_geometry::{Point, Polygon};
use evenkeel_model::{
    Door, FaultKind, Fixed, JobSpec, LineLoad, Plan, Score, Side, StackKind, Stow, Support, Tractor, Unplaced,
    readings, verify,
};

use crate::{at, crates, faults};

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64]) {
    let close = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4);
    assert!(close, "{found:?} is not {expected:?}");
}

fn read(spec: &JobSpec, plan: &Plan, name: &str) -> Vec<f64> {
    readings(spec, &plan.loads[0]).iter().filter(|reading| reading.name == name).map(|reading| reading.actual).collect()
}

fn messages(spec: &JobSpec, plan: Plan) -> Vec<String> {
    verify(spec, plan).unwrap_err().into_iter().map(|fault| fault.message).collect()
}

/// How to set a limit, the value that the plan just keeps, one that it breaks, and the fault.
type Limit = (fn(&mut JobSpec, f64), f64, f64, FaultKind);

fn each_is_just_kept(spec: &JobSpec, plan: &Plan, limits: &[Limit]) {
    for &(set, kept, broken, kind) in limits {
        let judged = |value: f64| {
            let mut spec = spec.clone();
            set(&mut spec, value);
            faults(&spec, plan.clone())
        };
        assert_eq!((judged(kept), judged(broken)), (vec![], vec![kind]), "at {kept} and {broken}");
    }
}

/// A crate 1 high of 100, under two that are 0.8 high, weigh 50 and sink in by 0.1.
fn tower() -> (JobSpec, Plan) {
    let (mut spec, mut plan) = (crates(), at([2.0, 2.0]));
    spec.bins[0].height = Some(3.0);
    for (item, height, nesting) in [(0, 1.0, 0.3), (1, 0.8, 0.1)] {
        let item = &mut spec.items[item];
        (item.stack, item.height, item.nesting) = (Some(StackKind::Plain), Some(height), nesting);
    }
    (spec.items[1].weight, spec.items[1].quantity) = (50.0, 2);
    let top = plan.loads[0].placements[1];
    plan.loads[0].placements.push(top);
    (spec, plan)
}

#[test]
fn a_stack_may_reach_each_limit_but_not_pass_it() {
    let (spec, plan) = tower();
    let limits: [Limit; 6] = [
        (|spec, most| spec.bins[0].height = Some(most), 2.4, 2.3999, FaultKind::Height),
        (|spec, most| spec.items[0].max_tiers = Some(most as usize), 3.0, 2.0, FaultKind::Tiers),
        (|spec, most| spec.items[1].max_tiers = Some(most as usize), 3.0, 2.0, FaultKind::Tiers),
        (|spec, most| spec.items[0].max_load = Some(most), 100.0, 99.99, FaultKind::Burden),
        (|spec, most| spec.items[1].max_load = Some(most), 50.0, 49.99, FaultKind::Burden),
        (|spec, most| spec.bins[0].floor_load = Some(most), 50.0, 49.99, FaultKind::FloorLoad),
    ];
    each_is_just_kept(&spec, &plan, &limits);
    let levels: Vec<f64> = plan.loads[0].steps(&spec).iter().flat_map(|step| [step.base, step.top]).collect();
    assert_close(&levels, &[0.0, 1.0, 0.9, 1.7, 1.6, 2.4]);
    assert_close(&[plan.loads[0].balance(&spec).occupancy], &[0.1]);
}

#[test]
fn a_stack_needs_one_kind_one_footprint_and_heights() {
    let broken = |change: fn(&mut JobSpec, &mut Plan)| {
        let (mut spec, mut plan) = tower();
        change(&mut spec, &mut plan);
        faults(&spec, plan)
    };
    assert_eq!(broken(|spec, _| spec.items[1].stack = Some(StackKind::Named("cage".into()))), [FaultKind::Stack]);
    assert_eq!(broken(|spec, _| spec.items[0].height = None), [FaultKind::Stack]);
    assert_eq!(broken(|spec, _| spec.bins[0].height = None), [FaultKind::Stack]);
    assert_eq!(broken(|spec, _| spec.items[0].stack = None), [FaultKind::Overlap]);
    assert_eq!(broken(|_, plan| plan.loads[0].placements[2].at.x += 0.001), [FaultKind::Overlap]);
}

#[test]
fn what_leaves_last_is_loaded_first() {
    let judged = |stops: [Option<u32>; 2]| {
        let mut spec = crates();
        [spec.items[0].stop, spec.items[1].stop] = stops;
        faults(&spec, at([0.0, 2.0]))
    };
    for stops in [[Some(2), Some(1)], [Some(1), Some(1)], [None, Some(7)]] {
        assert_eq!(judged(stops), []);
    }
    for stops in [[Some(1), Some(2)], [Some(7), None]] {
        assert_eq!(judged(stops), [FaultKind::Order]);
    }
}

#[test]
fn an_item_needs_a_straight_way_from_one_door() {
    let door = |doors: &[Door], first: (f64, f64), second: (f64, f64)| {
        let (mut spec, mut plan) = (crates(), at([0.0, 0.0]));
        spec.bins[0].doors = doors.to_vec();
        for (placed, (x, y)) in plan.loads[0].placements.iter_mut().zip([first, second]) {
            placed.at = Point::new(x, y);
        }
        let door = plan.loads[0].steps(&spec)[1].door;
        assert_eq!(faults(&spec, plan), Vec::from_iter(door.is_none().then_some(FaultKind::Door)));
        door
    };
    assert_eq!(door(&[Door::Rear], (6.0, 0.0), (0.0, 2.0)), Some(Door::Rear), "it may brush past");
    assert_eq!(door(&[Door::Rear], (6.0, 0.001), (0.0, 2.0)), None);
    assert_eq!(door(&[Door::Rear, Door::Left], (6.0, 1.0), (0.0, 1.0)), Some(Door::Left));
    assert_eq!(door(&[Door::Left], (1.0, 0.0), (0.0, 2.0)), None);
    assert_eq!(door(&[Door::Left, Door::Right], (1.0, 0.0), (0.0, 2.0)), Some(Door::Right));
    assert_eq!(door(&[Door::Right], (1.0, 2.0), (0.0, 0.0)), None);
    assert_eq!(door(&[Door::Right, Door::Top], (1.0, 2.0), (0.0, 0.0)), Some(Door::Top));

    let mut spec = crates();
    spec.bins[0].doors = vec![Door::Rear];
    spec.items[1].fixed = Some(Fixed { bin: 0, at: Point::new(0.0, 1.0), rotation: 0.0 });
    assert_eq!(faults(&spec, at([6.0, 0.0])), [], "a fixed item needs no way");
}

#[test]
fn an_upper_tier_needs_its_way_when_its_turn_comes() {
    let (mut spec, mut plan) = tower();
    spec.bins[0].doors = vec![Door::Rear];
    assert_eq!(faults(&spec, plan.clone()), []);
    plan.loads[0].placements[1].at.x = 4.0;
    assert_eq!(faults(&spec, plan), [FaultKind::Door]);
}

fn without(item: usize) -> Plan {
    let mut plan = at([4.0, 4.0]);
    plan.loads[0].placements.remove(item);
    plan.unplaced.push(Unplaced { item, quantity: 1, reason: String::new() });
    plan
}

#[test]
fn an_order_travels_in_one_bin_or_not_at_all() {
    let mut spec = crates();
    spec.items.iter_mut().for_each(|item| item.together = Some("order".into()));
    let [first, second] = [without(1), without(0)];
    let split = Plan { loads: [first.loads.clone(), second.loads].concat(), unplaced: Vec::new() };
    let left = Plan { loads: Vec::new(), unplaced: [first.unplaced.clone(), second.unplaced].concat() };
    assert_eq!([faults(&spec, at([0.0, 2.0])), faults(&spec, left)], [[], []]);
    assert_eq!(messages(&spec, split), ["\"order\" must travel together, but is in bin 1 and in bin 2"]);
    assert_eq!(messages(&spec, first), ["\"order\" must travel together, but is in bin 1 and left behind"]);
}

#[test]
fn priority_goes_before_weight() {
    let mut spec = crates();
    spec.items[1].weight = 900.0;
    let carries_the_light_one = |spec: &JobSpec| Score::new(spec, &without(1)).beats(&Score::new(spec, &without(0)));
    assert!(!carries_the_light_one(&spec));
    spec.items[0].priority = Some(2);
    assert!(carries_the_light_one(&spec));
    spec.items[1].priority = Some(1);
    assert!(!carries_the_light_one(&spec));
}

/// The tare puts 600 on each support, and the first crate 1200 on the kingpin. The second, which leaves first, is a
/// third of their distance behind the axles: it puts 800 on them, and takes 200 off the kingpin.
fn articulated() -> (JobSpec, Plan) {
    let mut spec = crates();
    let (bin, support) =
        (&mut spec.bins[0], |name: &str, x| Support { name: name.to_owned(), x, min: 0.0, max: f64::INFINITY });
    (bin.tare_weight, bin.tare_cg) = (1200.0, Some(Point::new(4.0, 2.0)));
    bin.supports = Some([support("kingpin", 1.0), support("axles", 7.0)]);
    bin.tractor = Some(Tractor::new(1000.0, 1.0, 3.0, 4.0));
    (spec.items[0].weight, spec.items[0].stop) = (1200.0, Some(5));
    (spec.items[1].weight, spec.items[1].stop) = (600.0, Some(2));
    (spec, at([0.0, 8.0]))
}

fn tractor(spec: &mut JobSpec) -> &mut Tractor {
    spec.bins[0].tractor.as_mut().unwrap()
}

#[test]
fn every_axle_is_read_on_every_leg() {
    let (mut spec, plan) = articulated();
    spec.bins[0].max_gross = Some(5000.0);
    for (name, loads) in [
        ("Load on kingpin", [1600.0, 1800.0]),
        ("Load on axles", [1400.0, 600.0]),
        ("Load on drive axle", [1450.0, 1600.0]),
        ("Load on steer axle", [1150.0, 1200.0]),
        ("Gross weight", [4000.0, 3400.0]),
    ] {
        assert_close(&read(&spec, &plan, name), &loads);
    }
    tractor(&mut spec).drive.max = 1500.0;
    assert_eq!(messages(&spec, plan), ["on the way to stop 5, the drive axle carries 1600; its max is 1500"]);
}

#[test]
fn a_vehicle_may_reach_each_limit_on_its_worst_leg_but_not_pass_it() {
    let (spec, plan) = articulated();
    let limits: [Limit; 7] = [
        (|spec, most| spec.bins[0].max_gross = Some(most), 4000.0, 3999.9, FaultKind::Gross),
        (|spec, most| tractor(spec).drive.max = most, 1600.0, 1599.9, FaultKind::Support),
        (|spec, most| tractor(spec).steer.max = most, 1200.0, 1199.9, FaultKind::Support),
        (|spec, least| tractor(spec).steer.min = least, 1150.0, 1150.1, FaultKind::Support),
        (|spec, share| tractor(spec).steer.min_share = share, 0.2875, 0.2876, FaultKind::Support),
        (|spec, share| tractor(spec).drive.min_share = share, 0.3625, 0.3626, FaultKind::Support),
        (|spec, share| spec.bins[0].support_min_shares[1] = share, 600.0 / 3400.0, 0.1765, FaultKind::Support),
    ];
    each_is_just_kept(&spec, &plan, &limits);
}

#[test]
fn the_envelope_holds_after_a_stop() {
    // The centre of gravity moves from x = 3.8 to x = 2.5.
    let (spec, plan) = articulated();
    let from = |spec: &mut JobSpec, x: f64| spec.bins[0].envelope = Some(crate::block(x, 3.0));
    each_is_just_kept(&spec, &plan, &[(from, 2.5, 2.501, FaultKind::Envelope)]);
}

#[test]
fn the_line_load_is_that_of_the_heaviest_stretch() {
    // 50 for each unit of length from 1 to 3, and 150 from 4 to 6.
    let (mut spec, plan) = (crates(), at([1.0, 4.0]));
    spec.items[1].weight = 300.0;
    let limits: [Limit; 4] = [
        (|spec, most| spec.bins[0].line_load = Some(LineLoad::new(most, 1.0)), 150.0, 149.99, FaultKind::LineLoad),
        (|spec, most| spec.bins[0].line_load = Some(LineLoad::new(most, 3.0)), 300.0, 299.99, FaultKind::LineLoad),
        (|spec, most| spec.bins[0].line_load = Some(LineLoad::new(most, 3.5)), 325.0, 324.99, FaultKind::LineLoad),
        (|spec, most| spec.bins[0].line_load = Some(LineLoad::new(most, 20.0)), 400.0, 399.99, FaultKind::LineLoad),
    ];
    each_is_just_kept(&spec, &plan, &limits);
}

#[test]
fn a_load_is_measured_from_the_front_wall_and_the_target() {
    let (mut spec, mut plan) = (crates(), at([1.0, 4.5]));
    plan.loads[0].placements[1].at.y = 2.0;
    (spec.clearance, spec.bins[0].tolerance) = (0.25, Some(0.1));
    let (load, half_diagonal) = (&plan.loads[0], Polygon::rectangle(10.0, 4.0).bounds().diagonal() / 2.0);
    let centred = load.stowage(&spec);
    assert_close(&[centred.length, centred.span, centred.free_length, centred.void], &[6.5, 5.5, 3.5, 1.25]);
    assert_close(&[centred.off_target.x, centred.off_target.y], &[-1.25, 0.5]);
    assert_close(&[centred.extent, centred.excess * half_diagonal], &[5.5, 1.25_f64.hypot(0.5) - 0.1]);
    spec.bins[0].stow = Stow::Front;
    assert_close(&[load.stowage(&spec).extent, load.stowage(&spec).excess * half_diagonal], &[6.5, 0.4]);
    let forward: Vec<f64> = load.gaps(&spec).iter().filter(|gap| gap.side == Side::Front).map(|gap| gap.size).collect();
    assert_close(&forward, &[1.0, 1.25]);
}

#[test]
fn a_gap_at_a_slant_ends_where_the_clearance_begins() {
    let mut spec = crates();
    let wedge = |corners: [[f64; 2]; 3]| Polygon::new(corners.map(Point::from).to_vec(), Vec::new()).unwrap().into();
    spec.items[0].shape = wedge([[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]]);
    spec.items[1].shape = wedge([[2.0, 0.0], [2.0, 2.0], [0.0, 2.0]]);
    spec.clearance = 0.5;
    let forward = |x: f64| -> Vec<f64> {
        at([0.0, x]).loads[0].gaps(&spec).iter().filter(|gap| gap.side == Side::Front).map(|gap| gap.size).collect()
    };
    assert_close(&forward(1.0), &[1.0 - 0.5_f64.sqrt()]);
    assert_close(&forward(0.5_f64.sqrt()), &[]);
}

#[test]
fn balance_goes_before_tightness_and_tightness_before_eta() {
    let mut spec = crates();
    let beats = |spec: &JobSpec, first, second| Score::new(spec, &at(first)).beats(&Score::new(spec, &at(second)));
    assert!(beats(&spec, [3.0, 5.0], [0.0, 8.0]) && beats(&spec, [0.0, 8.0], [2.5, 4.5]));
    spec.bins[0].tolerance = Some(0.5);
    assert!(beats(&spec, [2.5, 4.5], [0.0, 8.0]) && beats(&spec, [3.0, 5.0], [2.5, 4.5]));
    spec.bins[0].stow = Stow::Front;
    assert!(beats(&spec, [0.0, 2.0], [3.0, 5.0]));
}
