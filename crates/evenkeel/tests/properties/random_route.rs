//! Random jobs that also have the keys for stacks, routes and vehicles.

use evenkeel::geometry::{Point, Polygon, Transform};
use evenkeel::model::{BinType, Door, Floor, Item, JobSpec, LineLoad, Rotations, StackKind, Stow, Tractor};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::random_job::random_job;

/// With an even seed everything is a rectangle, so that both solvers are tried.
pub(crate) fn random_route(seed: u64) -> JobSpec {
    let (mut spec, random) = (random_job(seed, 1.0, Point::ZERO), &mut Random::seed_from_u64(!seed));
    if seed.is_multiple_of(2) {
        square_off(&mut spec);
    }
    let twins = spec.items.iter().filter(|item| item.fixed.is_none()).take(2).cloned().collect::<Vec<_>>();
    for mut twin in twins {
        (twin.name, twin.weight) = (format!("{} again", twin.name), twin.weight / 2.0);
        spec.items.push(twin);
    }
    spec.bins.iter_mut().for_each(|bin| equip(bin, random));
    spec.items.iter_mut().for_each(|item| consign(item, random));
    spec
}

fn square_off(spec: &mut JobSpec) {
    for bin in &mut spec.bins {
        if let Floor::Closed(floor) = &bin.floor {
            bin.floor = Floor::Closed(Polygon::rectangle(floor.bounds().max.x, floor.bounds().max.y));
        }
    }
    for item in &mut spec.items {
        let bounds = item.shape.bounds();
        let rectangle = Polygon::rectangle(bounds.size().x, bounds.size().y);
        item.shape = rectangle.transformed(&Transform::translation(bounds.min)).into();
        if item.rotations != Rotations::Listed(vec![0.0]) {
            item.rotations = Rotations::Listed(vec![0.0, 90.0, 180.0]);
        }
    }
}

fn sometimes(random: &mut Random, probability: f64, low: f64, high: f64) -> Option<f64> {
    random.random_bool(probability).then(|| random.random_range(low..high))
}

fn equip(bin: &mut BinType, random: &mut Random) {
    let doors: [&[Door]; 5] =
        [&[Door::Rear], &[Door::Rear], &[Door::Left], &[Door::Rear, Door::Left, Door::Right], &[Door::Top]];
    bin.doors = doors.choose(random).unwrap().to_vec();
    bin.height = sometimes(random, 0.8, 1.3, 3.0);
    bin.tolerance = sometimes(random, 0.3, 0.01, 0.3);
    bin.floor_load = sometimes(random, 0.25, 400.0, 1500.0);
    bin.line_load = sometimes(random, 0.25, 400.0, 900.0).map(|most| LineLoad::new(most, 1.0));
    if !bin.is_open() && random.random_bool(0.5) {
        bin.stow = Stow::Front;
    }
    if bin.supports.is_some() {
        bin.support_min_shares = [0.0, sometimes(random, 0.5, 0.05, 0.2).unwrap_or(0.0)];
        if random.random_bool(0.6) {
            let mut tractor = Tractor::new(700.0, 1.0, 3.0, 3.6);
            (tractor.steer.max, tractor.drive.max) = (700.0, random.random_range(600.0..1200.0));
            tractor.drive.min_share = 0.2;
            bin.tractor = Some(tractor);
        }
    }
    bin.max_gross = sometimes(random, 0.25, 1800.0, 3500.0);
}

fn consign(item: &mut Item, random: &mut Random) {
    item.height = Some(random.random_range(0.4..1.4));
    item.stop = random.random_bool(0.7).then(|| random.random_range(1..=3));
    item.priority = random.random_bool(0.3).then(|| random.random_range(1..=2));
    if item.group.is_none() && random.random_bool(0.3) {
        item.together = Some(format!("order {}", random.random_range(0..2)));
    }
    if item.fixed.is_none() && random.random_bool(0.6) {
        item.stack = Some(if random.random_bool(0.8) { StackKind::Plain } else { StackKind::Named("cage".to_owned()) });
        item.max_tiers = random.random_bool(0.4).then(|| random.random_range(1..=3));
        item.max_load = sometimes(random, 0.4, 50.0, 600.0);
        item.nesting = sometimes(random, 0.3, 0.01, 0.1).unwrap_or(0.0);
    }
}
