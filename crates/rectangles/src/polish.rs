//! Makes legal layouts balanced, short and tidy.

use std::cmp::Ordering;

use rayon::prelude::*;

use crate::blocks::Blocks;
use crate::cargo::Cargo;
use crate::effort::{Clock, Effort};
use crate::layout::{Draft, Layout, Spot};
use crate::mend::{by_stop, confirmed, for_each_pattern};
use crate::random::Random;
use crate::sequence::{Goal, anneal, assessed, compare};
use crate::stack::Stack;
use crate::tuning::{MOST_PAIRS, POLISHING_WORK};

/// The work of one round on a layout. It grows while rounds gain nothing.
pub(crate) fn work_for(layout: &Layout) -> u64 {
    let stacks = (layout.spots.len() as u64 + 3).min(60);
    POLISHING_WORK * stacks * stacks * u64::from(2 + layout.idle_rounds.min(10)) / 2
}

/// Whether `new` gains in more than its blemishes.
fn gains(cargo: &Cargo, new: &[Layout], old: &[Layout]) -> bool {
    let total = |layouts: &[Layout], of: fn(&Layout) -> f64| layouts.iter().map(of).sum::<f64>();
    let falls =
        |of: fn(&Layout) -> f64, share: f64| total(new, of) < total(old, of) * (1.0 - share) - 1e-6 * cargo.unit;
    new.len() < old.len() || falls(|layout| layout.quality.excess, 0.05) || falls(|layout| layout.quality.extent, 1e-4)
}

/// One round on each different bin that `is_due`, with at most `most` work on each. It gives the work done.
pub(crate) fn polish_each(
    cargo: &Cargo,
    layouts: &mut [Layout],
    is_due: impl Fn(&Layout) -> bool + Sync,
    (racers, most): (usize, u64),
    random: &mut Random,
    clock: Clock,
) -> u64 {
    for_each_pattern(cargo, layouts, random, |layout, random| {
        if !is_due(layout) || clock.is_up() {
            return (None, 0);
        }
        let racers: Vec<(usize, Random)> = (0..racers).map(|racer| (racer, random.fork())).collect();
        let results = racers.into_par_iter().map(|(racer, mut random)| {
            let mut effort = clock.allow(work_for(layout).min(most));
            let is_afresh = (racer + layout.idle_rounds as usize) % 2 == 1;
            let start = if is_afresh { afresh(cargo, layout, &mut random, &mut effort) } else { layout.clone() };
            let draft = Draft { layouts: vec![start], loose: Vec::new() };
            (anneal(cargo, &draft, Goal::Polish, &mut random, &mut effort).layouts, effort.spent)
        });
        let (mut best, mut work) = (vec![layout.clone()], 0);
        for (result, spent) in results.collect::<Vec<_>>() {
            work += spent;
            if compare(cargo, &result, &best) == Ordering::Less {
                let result: Vec<Layout> = result.into_iter().map(|layout| confirmed(cargo, layout)).collect();
                best = if result[0].is_legal() { result } else { best };
            }
        }
        let idle_rounds = if gains(cargo, &best, std::slice::from_ref(layout)) {
            layout.idle_rounds.min(1)
        } else {
            layout.idle_rounds + 1
        };
        (best.pop().map(|best| Layout { idle_rounds, ..best }), work)
    })
}

/// Another start: the best blocks if all stacks have one footprint, and else like things together.
fn afresh(cargo: &Cargo, layout: &Layout, random: &mut Random, effort: &mut Effort) -> Layout {
    let (limits, mut sorted) = (cargo.limits, layout.clone());
    let (salt, by_size) = (random.below(1 << 20), random.chance(0.5));
    sorted.spots.sort_by_cached_key(|spot| {
        let kind = limits.footprint_of(spot.items[0]);
        let rank = if by_size {
            !(spot.size.x * spot.size.y).to_bits()
        } else {
            Random::new((kind + salt) as u64).below(1 << 20) as u64
        };
        (rank, kind, limits.class_of(spot.items[0]))
    });
    let mut sorted = by_stop(cargo, &sorted);
    let footprint = |spot: &Spot| limits.footprint_of(spot.items[0]);
    let Some(first) =
        sorted.spots.first().filter(|first| sorted.spots.iter().all(|spot| footprint(spot) == footprint(first)))
    else {
        return sorted;
    };
    let blocks = Stack::new(cargo, first.items.clone()).and_then(|stack| {
        let places = effort
            .part(effort.allowed / 4, |effort| Blocks::places(cargo, layout.bin, &stack, sorted.spots.len(), effort))?;
        Some((places, stack))
    });
    let Some((mut places, stack)) = blocks.filter(|(places, _)| places.len() == sorted.spots.len()) else {
        return sorted;
    };
    places.sort_by(|a, b| a.0.x.total_cmp(&b.0.x).then(a.0.y.total_cmp(&b.0.y)));
    for (spot, (at, pose)) in sorted.spots.iter_mut().zip(places) {
        *spot = Spot::placed(std::mem::take(&mut spot.items), stack.poses[pose].angle, stack.poses[pose].size, at);
    }
    assessed(cargo, &sorted)
}

/// Lets bins trade cargo, in twos: the worst balanced first, and each with a partner by chance.
/// It gives the work done, and whether that gained.
pub(crate) fn polish_pairs(
    cargo: &Cargo,
    layouts: &mut Vec<Layout>,
    (racers, most): (usize, u64),
    random: &mut Random,
    clock: Clock,
) -> (u64, bool) {
    random.shuffle(layouts);
    let pairs = (layouts.len() / 2).min(MOST_PAIRS);
    if layouts.len() > 2 * pairs || random.chance(0.5) {
        layouts.sort_by(|a, b| a.quality.excess.total_cmp(&b.quality.excess));
    }
    let firsts = layouts.split_off(layouts.len() - pairs);
    random.shuffle(layouts);
    let seconds = layouts.split_off(layouts.len() - pairs);
    let groups: Vec<Draft> = firsts
        .into_iter()
        .zip(seconds)
        .map(|pair| Draft { layouts: vec![pair.0, pair.1], loose: Vec::new() })
        .collect();
    let tasks: Vec<(usize, Random)> =
        (0..if pairs == 0 { 0 } else { pairs.max(racers) }).map(|task| (task % pairs, random.fork())).collect();
    let results = tasks.into_par_iter().map(|(group, mut random)| {
        let mut effort = clock.allow(groups[group].layouts.iter().map(work_for).sum::<u64>().min(most));
        let mut result = anneal(cargo, &groups[group], Goal::Polish, &mut random, &mut effort).layouts;
        result.retain(|layout| !layout.is_empty());
        (group, result, effort.spent)
    });
    let results: Vec<_> = results.collect();
    let mut groups: Vec<Vec<Layout>> = groups.into_iter().map(|group| group.layouts).collect();
    let (mut work, mut has_gained) = (0, false);
    for (group, result, spent) in results {
        work += spent;
        if compare(cargo, &result, &groups[group]) == Ordering::Less {
            let gained = gains(cargo, &result, &groups[group]);
            let idle_rounds = groups[group].iter().map(|layout| layout.idle_rounds).min().unwrap_or(0).min(if gained {
                1
            } else {
                u32::MAX
            });
            let result: Vec<Layout> =
                result.into_iter().map(|layout| Layout { idle_rounds, ..confirmed(cargo, layout) }).collect();
            if result.iter().all(Layout::is_legal) {
                (groups[group], has_gained) = (result, has_gained || gained);
            }
        }
    }
    layouts.extend(groups.into_iter().flatten());
    (work, has_gained)
}
