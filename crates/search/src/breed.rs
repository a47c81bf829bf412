//! Makes a new start from near misses, by changes that single moves would hardly ever make.

use std::cmp::Reverse;

use evenkeel_geometry::Point;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::body::{Body, arm};
use crate::elite::Parents;
use crate::insert::drop_in;
use crate::layout::Layout;
use crate::party::swap_parties;
use crate::tuning::separation::{CROSSING_SHARE, CUTS_COMPARED, SLICING_SHARE, TROUBLED_SHARE};
use crate::worker::Worker;

/// Makes the layout a changed copy of a near miss, leaving its overlaps to the caller.
pub(crate) fn breed(layout: &mut Layout, Parents { parent, mate }: &Parents, worker: &mut Worker) {
    worker.work += 1;
    layout.restore(&parent.bodies);
    if worker.random.random_bool(SLICING_SHARE) {
        return trade_slices(layout, worker);
    }
    match mate.as_ref().filter(|_| worker.random.random_bool(CROSSING_SHARE)) {
        Some(mate) => cross(layout, &mate.bodies, worker),
        None => swap(layout, &parent.troubled, worker),
    }
}

/// Lets two items of different kinds trade places.
fn swap(layout: &mut Layout, troubled: &[usize], worker: &mut Worker) {
    let mut others: Vec<usize> = layout.mobile().collect();
    others.shuffle(&mut worker.random);
    let one_in_trouble = troubled.choose(&mut worker.random).filter(|_| worker.random.random_bool(TROUBLED_SHARE));
    let Some(&first) = one_in_trouble.or(others.last()) else { return };
    let kind = |index: usize| layout.bodies[index].kind(layout.catalogue);
    let second = *others.iter().find(|&&other| kind(other) != kind(first)).unwrap_or(&others[0]);
    let (one, other) = (layout.bodies[first].clone(), layout.bodies[second].clone());
    if one.container != other.container && one.party(layout.catalogue).or(other.party(layout.catalogue)).is_some() {
        return swap_parties(layout, [first, second], worker);
    }
    layout.replace(first, Body { container: other.container, at: other.at, ..one.clone() });
    layout.replace(second, Body { container: one.container, at: one.at, ..other });
}

/// Lets two neighbouring slices of a bin trade places, each with its items still fitted together.
fn trade_slices(layout: &mut Layout, worker: &mut Worker) {
    let mobile: Vec<usize> = layout.mobile().collect();
    let Some(container) = mobile.choose(&mut worker.random).map(|&index| layout.bodies[index].container) else {
        return;
    };
    let (size, members) = (layout.containers[container].room.size(), layout.mobile_in(container));
    let along = if size.x > size.y { Point::new(1.0, 0.0) } else { Point::new(0.0, 1.0) };
    let bodies = || members.iter().map(|&index| &layout.bodies[index]);
    let ends = |body: &Body| [body.bounds().min, body.bounds().max].map(|corner| along.dot(corner));
    let damage = |cut: f64| -> f64 {
        bodies().map(|body| (cut - ends(body)[0]).min(ends(body)[1] - cut).max(0.0) * body.pose.size).sum()
    };
    let places: Vec<f64> = bodies().flat_map(ends).collect();
    let mut cuts = [(); 3].map(|()| {
        let some = places.sample(&mut worker.random, CUTS_COMPARED).copied();
        some.min_by(|&a, &b| damage(a).total_cmp(&damage(b))).unwrap_or(0.0)
    });
    cuts.sort_by(f64::total_cmp);
    let [first, middle, last] = cuts;
    for index in members {
        let at = layout.bodies[index].at;
        if (first..last).contains(&along.dot(at)) {
            layout.shift(index, at + along * (if along.dot(at) < middle { last } else { first } - middle));
        }
    }
}

/// Cuts a bin in two, and arranges one side as `mate` has it. Items that `mate` has elsewhere go where they cost least.
fn cross(layout: &mut Layout, mate: &[Body], worker: &mut Worker) {
    let mut loose: Vec<usize> = layout.mobile().collect();
    let Some(pivot) = loose.choose(&mut worker.random).map(|&index| layout.bodies[index].clone()) else { return };
    let room = layout.containers[pivot.container].room;
    // Mostly the short way, which disturbs the fewest items.
    let [length, width] = <[f64; 2]>::from(room.size()).map(|side| side * side * side);
    let is_across = worker.random.random::<f64>() * (length + width) < length;
    let sign = if worker.random.random() { 1.0 } else { -1.0 };
    let side = if is_across { Point::new(sign, 0.0) } else { Point::new(0.0, sign) };
    let is_beyond =
        |body: &Body| body.is_mobile && body.container == pivot.container && side.dot(body.at - pivot.at) > 0.0;

    loose.retain(|&index| is_beyond(&layout.bodies[index]));
    loose.shuffle(&mut worker.random);
    let mut models: Vec<&Body> = mate.iter().filter(|body| is_beyond(body)).collect();
    models.shuffle(&mut worker.random);
    for model in models {
        let kind = model.kind(layout.catalogue);
        let alike = loose.iter().position(|&index| layout.bodies[index].kind(layout.catalogue) == kind);
        let Some(index) = alike.map(|place| loose.swap_remove(place)) else { continue };
        let Body { item, weight, .. } = layout.bodies[index];
        let arm = item.map_or(Point::ZERO, |item| arm(layout.catalogue, item, model.rotation));
        layout.replace(index, Body { item, weight, arm, ..model.clone() });
    }

    layout.overlaps.forget();
    // They wait outside the bin, so that the large ones choose first.
    for &index in &loose {
        layout.replace(index, Body { at: room.min - room.size(), ..layout.bodies[index].clone() });
    }
    loose.sort_by_key(|&index| Reverse(layout.bodies[index].pose.size.to_bits()));
    loose.into_iter().for_each(|index| drop_in(layout, index, worker));
}
