//! The best legal draft, and what can still be gained on it.

use evenkeel_model::{LowerBound, Monitor, Plan, Progress, Score, Term, Unplaced, why_unplaceable};

use crate::bounds::{least_span, strengthen};
use crate::cargo::{Cargo, Suitability};
use crate::layout::{Draft, Layout, Spot};
use crate::mend::confirmed;
use crate::sequence::assessed;
use crate::stack::Stack;

pub(crate) struct Incumbent {
    pub draft: Draft,
    /// For the cargo that the draft carries.
    pub bound: LowerBound,
    /// Whether boxes stand for the items exactly, so that what is proven of them holds.
    pub is_exact: bool,
    /// The copies of each item that some bin could take as a box.
    pub possible: Vec<usize>,
    /// For all of those.
    pub bound_for_all: LowerBound,
    carried: Vec<usize>,
}

impl Incumbent {
    /// With everything loose.
    pub(crate) fn new(cargo: &Cargo) -> Self {
        let (job, limits) = (cargo.job, cargo.limits);
        let bins = || (0..job.bins.len()).filter(|&bin| job.bins[bin].count != Some(0));
        let fits =
            |item: usize| Stack::new(cargo, vec![item]).is_some_and(|stack| bins().any(|bin| stack.suits(cargo, bin)));
        let copies =
            |item: usize| if job.items[item].fixed.is_some() || fits(item) { job.items[item].quantity } else { 0 };
        let mut possible: Vec<usize> = (0..job.items.len()).map(copies).collect();
        for party in limits.parties() {
            if party.iter().any(|&item| possible[item] == 0) {
                party.iter().for_each(|&item| possible[item] = 0);
            }
        }
        let is_exact = Suitability::of(job) == Suitability::Full;
        let (carried, bound_for_all) = (vec![0; job.items.len()], bound_for(cargo, &possible, is_exact));
        let mut incumbent = Self {
            draft: Draft::default(),
            bound: LowerBound::new(job, &carried),
            is_exact,
            possible,
            bound_for_all,
            carried,
        };
        incumbent.draft.loose = incumbent.loose_beside(cargo, &[]);
        incumbent
    }

    /// Each copy that could travel and is in none of these layouts.
    pub(crate) fn loose_beside(&self, cargo: &Cargo, layouts: &[Layout]) -> Vec<Spot> {
        let carried = carried_by(cargo, layouts);
        let free = (0..carried.len()).filter(|&item| cargo.job.items[item].fixed.is_none());
        let copies = free.flat_map(|item| std::iter::repeat_n(item, self.possible[item].saturating_sub(carried[item])));
        copies.map(|item| Spot::loose(vec![item])).collect()
    }

    /// Takes a legal draft unless it carries less or costs more, and says whether it is better in either.
    pub(crate) fn consider(&mut self, cargo: &Cargo, draft: Draft) -> bool {
        let carried = carried_by(cargo, &draft.layouts);
        let splits = |party: &Vec<usize>| {
            party.iter().any(|&item| carried[item] > 0)
                && party.iter().any(|&item| carried[item] < cargo.job.items[item].quantity)
        };
        let [new, old] = [&carried, &self.carried].map(|copies| Score::of_loads(cargo.job, copies, []));
        let price = |draft: &Draft| {
            Some(draft.cost(cargo)).filter(|&cost| cost > 0.0).unwrap_or(1e-200 * draft.layouts.len() as f64)
        };
        let is_less = |first: &Draft, second: &Draft| price(first) < price(second) * (1.0 - 1e-10);
        let gains = new.beats(&old) || (!old.beats(&new) && is_less(&draft, &self.draft));
        if !gains || cargo.limits.parties().iter().any(splits) {
            return false;
        }
        if carried != self.carried {
            self.bound =
                if carried == self.possible { self.bound_for_all } else { bound_for(cargo, &carried, self.is_exact) };
        }
        (self.draft, self.carried) = (draft, carried);
        true
    }

    /// Takes over the loads of another solver's plan, if they are better and stay legal when they are pushed in.
    pub(crate) fn adopt(&mut self, cargo: &Cargo, plan: &Plan) -> bool {
        let cost: f64 = plan.loads.iter().map(|load| cargo.job.bins[load.bin].cost).sum();
        let [theirs, ours] =
            [&plan.carried(cargo.job), &self.carried].map(|copies| Score::of_loads(cargo.job, copies, []));
        if ours.beats(&theirs) || (!theirs.beats(&ours) && cost >= self.draft.cost(cargo)) {
            return false;
        }
        let pushed_in = |layout: Layout| {
            let tries = [false, true].into_iter().map(|cuts_corners| Layout { cuts_corners, ..layout.clone() });
            tries.map(|layout| confirmed(cargo, assessed(cargo, &layout))).find(Layout::is_legal)
        };
        let layouts: Option<Vec<Layout>> =
            plan.loads.iter().map(|load| pushed_in(Layout::from_load(cargo, load))).collect();
        layouts
            .is_some_and(|layouts| self.consider(cargo, Draft { loose: self.loose_beside(cargo, &layouts), layouts }))
    }

    pub(crate) fn carries_all(&self) -> bool {
        self.carried == self.possible
    }

    pub(crate) fn is_cheapest(&self, cargo: &Cargo) -> bool {
        let cost = self.draft.cost(cargo);
        if cost > 0.0 { self.bound.is_met_by(cost) } else { self.draft.layouts.len() <= self.bound.bins }
    }

    /// The draft as a plan. `reason` is asked why an item stays behind, where its size or weight does not tell.
    pub(crate) fn plan(&self, cargo: &Cargo, reason: impl Fn(usize) -> String) -> Plan {
        let mut layouts: Vec<&Layout> = self.draft.layouts.iter().collect();
        layouts.sort_by(|a, b| {
            (a.bin, !a.is_pinned).cmp(&(b.bin, !b.is_pinned)).then(b.quality.extent.total_cmp(&a.quality.extent))
        });
        let left = cargo
            .job
            .items
            .iter()
            .zip(&self.carried)
            .enumerate()
            .filter(|(_, (entry, copies))| entry.quantity > **copies);
        let unplaced = left.map(|(item, (entry, copies))| Unplaced {
            item,
            quantity: entry.quantity - copies,
            reason: why_unplaceable(cargo.job, item).unwrap_or_else(|| reason(item)),
        });
        Plan { loads: layouts.into_iter().map(|layout| layout.to_load(cargo)).collect(), unplaced: unplaced.collect() }
    }

    /// Tells the monitor of the draft, unless `rival` carries more or costs less.
    pub(crate) fn publish(&self, cargo: &Cargo, rival: &Score, done: f64, monitor: &dyn Monitor) {
        let mut plan = self.plan(cargo, |_| String::new());
        let score = Score::new(cargo.job, &plan);
        let is_beaten = rival.wins_by(&score).is_some_and(|term| term <= Term::Cost);
        monitor.report(&Progress::new(
            if is_beaten { *rival } else { score },
            self.bound_for_all.bins.min(self.bound.bins.max(rival.bins)),
            done,
        ));
        if !is_beaten && monitor.wants_plans() {
            plan.loads.iter_mut().for_each(|load| _ = cargo.limits.put_in_loading_order(load));
            monitor.improved(&plan);
        }
    }
}

/// Whether the layout is on target, and no load of its cargo is shorter.
pub(crate) fn is_tightest(cargo: &Cargo, layout: &Layout) -> bool {
    let room = &cargo.rooms[layout.bin];
    let margin = if room.bin.stows_forward() { room.bin.margin } else { 0.0 };
    layout.quality.excess == 0.0
        && layout.quality.extent <= (least_span(cargo, layout.bin, layout.items()) + margin) * (1.0 + 1e-6)
}

fn carried_by(cargo: &Cargo, layouts: &[Layout]) -> Vec<usize> {
    let mut copies = vec![0; cargo.job.items.len()];
    for layout in layouts {
        let pins = cargo.rooms[layout.bin].pins.iter().filter(|_| layout.is_pinned).map(|pin| pin.0.item);
        layout.items().chain(pins).for_each(|item| copies[item] += 1);
    }
    copies
}

fn bound_for(cargo: &Cargo, copies: &[usize], is_exact: bool) -> LowerBound {
    let mut bound = LowerBound::new(cargo.job, copies);
    if is_exact {
        strengthen(cargo, copies, &mut bound);
    }
    bound
}
