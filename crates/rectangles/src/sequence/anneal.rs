//! The annealing. Limits may break on the way, at a price that rises while they are broken.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::assess::{Assessor, Prices};
use super::moves::Mover;
use super::order::Order;
use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::layout::{Draft, Layout, Quality};
use crate::random::Random;
use crate::tuning::annealing::{
    COLDEST, EXCESS_PRICES, FITTING, HIGHEST_VALUES, HOTTEST, LOOSE, STEPS_AT_ONE_PRICE, TRADES,
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// Any legal layouts of the cargo that is in the bins.
    Fit,
    /// Legal layouts that leave the least loose.
    Carry,
    /// The best legal layouts of the cargo that is in the bins.
    Polish,
}

/// What states are compared by: broken limits, loose cargo, then the terms of the score, then blemishes.
#[derive(Clone, Copy)]
struct Merit([f64; 7]);

impl Merit {
    fn new(cargo: &Cargo, loose: f64, bins: impl Iterator<Item = (usize, Quality)>) -> Self {
        let mut terms = [0.0, loose, 0.0, 0.0, 0.0, 0.0, 0.0];
        for (bin, quality) in bins.filter(|(_, quality)| *quality != Quality::default()) {
            let parts = [
                quality.violation,
                0.0,
                cargo.job.bins[bin].cost,
                0.0,
                quality.excess,
                quality.extent,
                quality.blemish,
            ];
            terms = std::array::from_fn(|index| terms[index] + parts[index]);
            terms[3] = terms[3].max(quality.excess);
        }
        Self(terms)
    }

    fn compare(&self, other: &Self) -> Ordering {
        let differs = |(a, b): &(f64, f64)| (a - b).abs() > 2e-7 * a.abs().max(b.abs());
        self.0.into_iter().zip(other.0).find(differs).map_or(Ordering::Equal, |(a, b)| a.total_cmp(&b))
    }
}

/// `Less` if the first layouts are the better for the same cargo.
pub(crate) fn compare(cargo: &Cargo, first: &[Layout], second: &[Layout]) -> Ordering {
    let merit = |layouts: &[Layout]| Merit::new(cargo, 0.0, layouts.iter().map(|layout| (layout.bin, layout.quality)));
    merit(first).compare(&merit(second))
}

/// What loose cargo costs.
enum Worths {
    /// Its weight, at this priority.
    AtLevel(usize),
    /// These for each item, and a sum that keeps the total from going below 0.
    Given(FxHashMap<usize, f64>, f64),
}

impl Worths {
    fn of(&self, cargo: &Cargo, items: impl Iterator<Item = usize>) -> f64 {
        match self {
            Self::AtLevel(level) => items.map(|item| cargo.worth(item, *level)).sum(),
            Self::Given(values, base) => base + items.map(|item| values[&item]).sum::<f64>(),
        }
    }
}

struct State<'a> {
    cargo: &'a Cargo<'a>,
    /// The bins, then the loose stacks if they take part.
    orders: Vec<Order>,
    qualities: Vec<Quality>,
    prices: Prices,
    worths: Worths,
    assessor: Assessor,
}

impl State<'_> {
    /// The worth of loose stacks counts as their extent.
    fn assess(&mut self, order: &Order, ceiling: f64) -> Option<Quality> {
        if order.bin.is_some() {
            return self.assessor.assess(self.cargo, order, &self.prices, ceiling);
        }
        self.assessor.work += 1 + order.slots.len() / 4;
        let worth = self.worths.of(self.cargo, order.slots.iter().flat_map(|slot| &slot.stack.items).copied());
        Some(Quality { extent: worth * LOOSE * self.cargo.unit / self.prices.extent, ..Quality::default() })
    }

    fn merit(&self, goal: Goal) -> Merit {
        let all = || self.orders.iter().zip(&self.qualities);
        let loose = all().filter(|(order, _)| order.bin.is_none()).map(|(_, quality)| quality.extent).sum();
        let bins = all().filter_map(|(order, quality)| Some((order.bin?, *quality)));
        let mut merit = Merit::new(self.cargo, loose, bins);
        if goal != Goal::Polish {
            merit.0[2..].fill(0.0);
        }
        merit
    }

    /// Most often one that has something to mend.
    fn choose(&self, random: &mut Random) -> usize {
        let (count, start) = (self.orders.len(), random.below(self.orders.len()));
        let is_wanting = |&index: &usize| {
            self.qualities[index].violation > 0.0
                || (self.orders[index].bin.is_none() && self.qualities[index].extent > 0.0)
        };
        random.chance(0.6).then(|| (start..count).chain(0..start).find(is_wanting)).flatten().unwrap_or(start)
    }
}

/// The best draft that one cooling finds. Its layouts are those of `draft`, in order, and may be illegal or empty.
pub(crate) fn anneal(cargo: &Cargo, draft: &Draft, goal: Goal, random: &mut Random, effort: &mut Effort) -> Draft {
    cool(cargo, draft, goal, Worths::AtLevel(draft.level(cargo)), random, effort)
}

/// [`anneal`] to carry the most value, where `values` has that of each of the draft's items.
pub(crate) fn anneal_for_value(
    cargo: &Cargo,
    draft: &Draft,
    mut values: FxHashMap<usize, f64>,
    random: &mut Random,
    effort: &mut Effort,
) -> Draft {
    let scale = random.pick(&HIGHEST_VALUES) / values.values().copied().fold(1e-9, f64::max);
    values.values_mut().for_each(|value| *value *= scale);
    let spots = draft.layouts.iter().flat_map(|layout| &layout.spots).chain(&draft.loose);
    let base = spots.flat_map(|spot| &spot.items).map(|item| (-values[item]).max(0.0)).sum();
    cool(cargo, draft, Goal::Carry, Worths::Given(values, base), random, effort)
}

fn cool(cargo: &Cargo, draft: &Draft, goal: Goal, worths: Worths, random: &mut Random, effort: &mut Effort) -> Draft {
    let mut orders: Vec<Order> = draft.layouts.iter().map(|layout| Order::of(cargo, layout)).collect();
    if goal == Goal::Carry {
        orders.push(Order::of_loose(cargo, &draft.loose));
    }
    let prices = match goal {
        Goal::Polish => Prices { violation: 3.0, excess: random.pick(&EXCESS_PRICES), extent: 1.0, blemish: 1.0 },
        Goal::Fit | Goal::Carry => Prices { violation: 1.0, excess: 0.0, extent: FITTING, blemish: 2.0 * FITTING },
    };
    let mut state =
        State { cargo, orders: Vec::new(), qualities: Vec::new(), prices, worths, assessor: Assessor::default() };
    state.qualities = orders.iter().map(|order| state.assess(order, f64::INFINITY).unwrap_or_default()).collect();
    state.orders = orders;

    let (mut best, mut best_merit) = (state.orders.clone(), state.merit(goal));
    let (hottest, mut temperature) = (random.pick(&HOTTEST), 0.0);
    let (mut trial, mut was_legal) = ([Order::default(), Order::default()], false);
    for step in 0.. {
        effort.spend(1 + std::mem::take(&mut state.assessor.work));
        if effort.is_over() || (goal != Goal::Polish && best_merit.0[..2] == [0.0, 0.0]) {
            break;
        }
        if step % STEPS_AT_ONE_PRICE == 0 {
            temperature = cargo.unit * hottest * libm::pow(COLDEST / hottest, effort.share_spent());
            if goal != Goal::Fit {
                let is_legal = std::mem::take(&mut was_legal) || state.merit(goal).0[0] == 0.0;
                state.prices.violation = (state.prices.violation * if is_legal { 0.95 } else { 1.15 }).clamp(1.0, 1e4);
            }
        }
        if try_a_move(&mut state, &mut trial, temperature, random) {
            let merit = state.merit(goal);
            was_legal |= merit.0[0] == 0.0;
            if merit.compare(&best_merit) == Ordering::Less {
                best.iter_mut().zip(&state.orders).for_each(|(best, order)| best.copy(order));
                best_merit = merit;
            }
        }
    }
    let loose = if goal == Goal::Carry {
        best.pop().map(|order| order.slots.iter().map(|slot| slot.to_spot()).collect())
    } else {
        None
    };
    let layouts = best.iter().map(|order| state.assessor.layout(cargo, order)).collect();
    effort.spend(state.assessor.work);
    Draft { layouts, loose: loose.unwrap_or_else(|| draft.loose.clone()) }
}

/// Says whether the state changed.
fn try_a_move(state: &mut State, trial: &mut [Order; 2], temperature: f64, random: &mut Random) -> bool {
    let (count, first) = (state.orders.len(), state.choose(random));
    let is_trade = count > 1 && (state.orders[first].bin.is_none() || random.chance(TRADES));
    let chosen = [first, (first + 1 + random.below(count - 1)) % count];
    let chosen = &chosen[..1 + usize::from(is_trade)];
    chosen.iter().zip(trial.iter_mut()).for_each(|(&index, trial)| trial.copy(&state.orders[index]));
    state.assessor.work += 2 + state.orders[first].slots.len() / 16;
    let mut ceiling = random.allowance(temperature)
        + chosen.iter().map(|&index| state.prices.of(&state.qualities[index])).sum::<f64>();
    let mut mover = Mover { cargo: state.cargo, random, is_pressed: state.qualities[first].violation > 0.0 };
    let [from, to] = trial;
    if !if is_trade { mover.trade(from, to) } else { mover.change(from, &mut state.assessor) } {
        return false;
    }
    let mut qualities = [Quality::default(); 2];
    for place in (0..chosen.len()).rev() {
        let Some(quality) = state.assess(&trial[place], ceiling) else { return false };
        (qualities[place], ceiling) = (quality, ceiling - state.prices.of(&quality));
    }
    for (place, &index) in chosen.iter().enumerate().filter(|_| ceiling >= 0.0) {
        std::mem::swap(&mut state.orders[index], &mut trial[place]);
        state.qualities[index] = qualities[place];
    }
    ceiling >= 0.0
}
