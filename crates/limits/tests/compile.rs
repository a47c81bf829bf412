//! The compiled limits agree with the verifier.

use evenkeel_geometry::{Point, Polygon, Shape};
use evenkeel_limits::{FlatJob, Limits};
use evenkeel_model::*;

fn crate_of(name: &str, length: f64, width: f64, weight: f64) -> Item {
    let mut item = Item::new(name, Polygon::rectangle(length, width));
    item.weight = weight;
    item
}

fn stackable(mut item: Item, height: f64, quantity: usize) -> Item {
    (item.stack, item.height, item.quantity) = (Some(StackKind::Plain), Some(height), quantity);
    item
}

fn job(items: Vec<Item>, change: impl FnOnce(&mut BinType)) -> Job {
    let mut spec = JobSpec::default();
    spec.bins.push(BinType::new("trailer", Floor::Closed(Polygon::rectangle(13.6, 2.4))));
    change(&mut spec.bins[0]);
    spec.items = items;
    Job::new(spec).unwrap()
}

fn load(places: &[(usize, f64, f64)]) -> Load {
    let placements = places.iter().map(|&(item, x, y)| Placement { item, at: Point::new(x, y), rotation: 0.0 });
    Load { bin: 0, length: None, placements: placements.collect() }
}

#[test]
fn the_rows_allow_just_what_the_verifier_does() {
    let (mut legal, mut illegal) = (0, 0);
    for (weight, fifth_wheel, kingpin) in
        [(3e3, 3.33, 1.67), (15e3, 3.8, 1.67), (23e3, 4.1, 1.67), (23e3, 3.33, 1.67), (9e3, 3.33, 12.0)]
    {
        let job = job(vec![crate_of("press", 1.0, 1.0, weight)], |bin| {
            let support = |name: &str, x: f64, max: f64| Support { name: name.to_owned(), x, min: 500.0, max };
            bin.supports = Some([support("kingpin", kingpin, f64::INFINITY), support("axles", 9.3, 24000.0)]);
            let mut tractor = Tractor::new(7808.0, 1.04, fifth_wheel, 3.8);
            (tractor.steer.max, tractor.steer.min_share, tractor.drive.max, tractor.drive.min_share) =
                (7500.0, 0.15, 11500.0, 0.25);
            (bin.tractor, bin.tare_weight, bin.support_min_shares) = (Some(tractor), 7300.0, [0.0, 0.2]);
        });
        let (low, high) = Limits::new(&job).bin(0).range(weight + 7300.0);
        for step in 0..126 {
            let load = load(&[(0, f64::from(step) / 10.0, 0.7)]);
            let is_legal = verify_load(&job, &load).is_empty();
            assert_eq!((low..=high).contains(&load.balance(&job).cg.x), is_legal, "{weight} at step {step}");
            *(if is_legal { &mut legal } else { &mut illegal }) += 1;
        }
    }
    assert!(legal > 20 && illegal > 20);
}

#[test]
fn a_loading_order_is_found_just_when_there_is_one() {
    let mut items = vec![crate_of("first", 1.0, 1.0, 1.0), crate_of("last", 1.0, 1.0, 1.0)];
    items[0].stop = Some(1);
    for (doors, first_x, expected) in
        [(vec![Door::Rear], 1.0, true), (vec![Door::Rear], 0.0, false), (vec![Door::Rear, Door::Left], 0.0, true)]
    {
        let job = job(items.clone(), |bin| bin.doors = doors);
        let mut load = load(&[(0, first_x, 0.0), (1, 1.0 - first_x, 0.5)]);
        assert_eq!(Limits::new(&job).put_in_loading_order(&mut load), expected);
        assert_eq!(verify_load(&job, &load).is_empty(), expected);
    }
}

#[test]
fn a_drum_in_a_pocket_goes_in_before_what_closes_it() {
    let pocket = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [0.0, 1.5], [1.5, 1.5], [1.5, 0.5], [0.0, 0.5]];
    let cradle = Item::new("cradle", Polygon::new(pocket.map(Point::from).to_vec(), Vec::new()).unwrap());
    let job = job(vec![cradle, Item::new("drum", Shape::circle(1.0))], |bin| bin.doors = vec![Door::Rear]);
    let mut load = load(&[(0, 0.0, 0.0), (1, 1.0, 1.0)]);
    assert_eq!(verify_load(&job, &load)[0].kind, FaultKind::Door);
    assert!(Limits::new(&job).put_in_loading_order(&mut load));
    assert_eq!((load.placements[0].item, verify_load(&job, &load)), (1, Vec::new()));
}

#[test]
fn stacks_of_turned_and_lopsided_items_keep_their_weight_where_it_is() {
    let mut upper = stackable(crate_of("upper", 0.8, 1.2, 100.0), 0.9, 2);
    (upper.cg, upper.rotations, upper.nesting) = (Point::new(0.2, 0.3), Rotations::Listed(vec![90.0, 180.0]), 0.1);
    let mut lower = stackable(crate_of("lower", 1.2, 0.8, 500.0), 1.0, 1);
    lower.rotations = Rotations::Listed(vec![0.0, 90.0, 180.0]);
    let job = job(vec![upper, lower], |bin| bin.height = Some(2.6));
    let limits = Limits::new(&job);
    let flat = FlatJob::stacked_for(&limits, 0).unwrap();
    assert_eq!((flat.job.copies(), flat.job.items[0].weight), (1, 700.0));
    let Rotations::Listed(angles) = &flat.job.items[0].rotations else { panic!("the angles are listed") };
    assert_eq!(angles, &[0.0, 90.0]);
    for &rotation in angles {
        let placements = vec![Placement { item: 0, at: Point::new(3.0, 0.5), rotation }];
        let plan = Plan { loads: vec![Load { bin: 0, length: None, placements }], unplaced: Vec::new() };
        let restored = verify(&job, flat.restore(&plan)).unwrap();
        assert!(restored.loads[0].balance(&job).cg.distance(plan.loads[0].balance(&flat.job).cg) < 1e-12);
        assert_eq!(FlatJob::following(&limits, &restored).unwrap().1, plan);
    }
}

#[test]
fn a_stack_stops_at_each_of_its_limits() {
    type Change = fn(&mut Item, &mut BinType);
    let changes: [(Change, usize); 5] = [
        (|_, _| (), 5),
        (|item, _| item.nesting = 0.1, 6),
        (|item, _| item.max_tiers = Some(4), 4),
        (|item, _| item.max_load = Some(250.0), 3),
        (|_, bin| bin.floor_load = Some(200.0), 2),
    ];
    for (change, tiers) in changes {
        let mut spec =
            job(vec![stackable(crate_of("box", 1.0, 1.0, 100.0), 0.5, 9)], |bin| bin.height = Some(2.5)).into_spec();
        change(&mut spec.items[0], &mut spec.bins[0]);
        assert_eq!(Limits::new(&spec).build_stacks(0, &[9])[0].0.len(), tiers);
        assert!(verify_load(&spec, &load(&vec![(0, 1.0, 1.0); tiers])).is_empty());
        assert_eq!(verify_load(&spec, &load(&vec![(0, 1.0, 1.0); tiers + 1])).len(), 1);
    }
}
