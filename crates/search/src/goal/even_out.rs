//! Lower η, in the bins that the plan already has.

use evenkeel_geometry::Point;
use evenkeel_model::Load;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::container::{Container, clamped};
use crate::elite::ElitePool;
use crate::evolve::breed;
use crate::exchange::Exchanges;
use crate::incumbent::{Incumbent, LegalLoad, copies_in, loads_of};
use crate::layout::{Body, Layout};
use crate::relax::{Effort, relax};
use crate::separate::{separate, toss};
use crate::tuning::goals::{BALANCE_PATIENCE, BALANCED, FIRST_FRACTION, VARIANT_PATIENCE};
use crate::worker::Worker;
use crate::worker_pool::WorkerPool;

/// One round over the bins that are off balance, the worst first, with `moves` moves for each item.
/// Each trades items with up to `partners` other bins.
pub(crate) fn even_out(workers: &mut WorkerPool, incumbent: &mut Incumbent, moves: u64, partners: usize) {
    let catalogue = workers.catalogue;
    let groups = deal(workers, incumbent, partners);
    let quota = |group: &[LegalLoad]| moves * (copies_in(group) as u64 + 8);
    let ceiling = |group: &[LegalLoad]| {
        let others = incumbent.loads.iter().filter(|legal| !group.iter().any(|member| member.is(legal)));
        others.map(|legal| legal.eta).fold(0.0, f64::max)
    };
    let attempt = |worker: &mut Worker, group: &[LegalLoad]| {
        Balancer::new(Layout::new(catalogue, loads_of(group)), ceiling(group)).run(worker)
    };
    if let [group] = groups.as_slice() {
        let options = race_to_balance(workers, quota(group), |worker| attempt(worker, group));
        incumbent.offer(group, options);
    } else {
        let repeats = (workers.racers() / groups.len().max(1)).max(1);
        let quotas: Vec<u64> = groups.iter().flat_map(|group| vec![quota(group); repeats]).collect();
        let results = workers.share(&quotas, |worker, task| Some(attempt(worker, &groups[task / repeats])?.0));
        let worst_eta =
            |loads: &Vec<Load>| loads.iter().map(|load| load.balance(catalogue.job).eta).fold(0.0, f64::max);
        let best = |tries: &[Option<Vec<Load>>]| {
            tries.iter().flatten().min_by(|a, b| worst_eta(a).total_cmp(&worst_eta(b))).cloned()
        };
        let changes = groups
            .iter()
            .zip(results.chunks(repeats))
            .filter_map(|(group, tries)| Some((group.as_slice(), best(tries)?)));
        incumbent.offer_each(changes.collect());
    }
}

/// Looks for another arrangement of a small plan that is too tight to be balanced as it is.
pub(crate) fn breed_balanced(workers: &mut WorkerPool, incumbent: &mut Incumbent, moves: u64) {
    let (catalogue, group) = (workers.catalogue, incumbent.loads.clone());
    let options = race_to_balance(workers, moves * copies_in(&group) as u64, |worker| {
        Balancer::new(Layout::new(catalogue, loads_of(&group)), 0.0).evolve(worker)
    });
    incumbent.offer(&group, options);
}

/// A race that is won by balancing every bin. `attempt` gives its loads, and whether it did.
fn race_to_balance(
    workers: &mut WorkerPool,
    quota: u64,
    attempt: impl Fn(&mut Worker) -> Option<(Vec<Load>, bool)> + Sync,
) -> Vec<Vec<Load>> {
    workers.race(quota, |worker| {
        let (loads, is_balanced) = attempt(worker)?;
        if is_balanced {
            worker.win();
        }
        Some(loads)
    })
}

/// Disjoint groups, each an unbalanced bin and its random partners.
fn deal(workers: &mut WorkerPool, incumbent: &Incumbent, partners: usize) -> Vec<Vec<LegalLoad>> {
    let mut leaders: Vec<usize> = (0..incumbent.loads.len()).collect();
    let mut others = leaders.clone();
    leaders.retain(|&index| incumbent.loads[index].eta > BALANCED);
    leaders.sort_by(|&a, &b| incumbent.loads[b].eta.total_cmp(&incumbent.loads[a].eta));
    others.shuffle(&mut workers.random);
    let (mut others, mut is_taken) = (others.into_iter(), vec![false; incumbent.loads.len()]);
    let mut take =
        |index: usize| (!std::mem::replace(&mut is_taken[index], true)).then(|| incumbent.loads[index].clone());
    let group = |leader: usize| {
        let mut group = vec![take(leader)?];
        group.extend(others.by_ref().filter_map(&mut take).take(partners));
        Some(group)
    };
    leaders.into_iter().filter_map(group).collect()
}

struct Balancer<'a> {
    layout: Layout<'a>,
    /// The worst η of the bins outside the layout. Under it, only the sum of η counts.
    ceiling: f64,
    best: Vec<Body>,
    etas: Vec<f64>,
    has_improved: bool,
}

impl<'a> Balancer<'a> {
    fn new(layout: Layout<'a>, ceiling: f64) -> Self {
        let (best, etas) = (layout.bodies.clone(), layout.containers.iter().map(Container::eta).collect());
        Self { layout, ceiling, best, etas, has_improved: false }
    }

    /// Asks for a fraction of the present η, and for less when that fails. Also says if all bins are balanced.
    fn run(mut self, worker: &mut Worker) -> Option<(Vec<Load>, bool)> {
        let exchanges = Exchanges::new(&self.layout);
        self.polish(worker);
        let (mut fraction, mut failures) = (FIRST_FRACTION, 0);
        while self.worst() > BALANCED && !worker.is_spent() {
            self.set_goals(fraction, failures > 2, worker);
            let is_legal = separate(&mut self.layout, BALANCE_PATIENCE * (1 + failures / 2), worker);
            if is_legal && self.record() | self.polish(worker) {
                (fraction, failures) = (fraction * 0.7, 0);
            } else {
                (fraction, failures) = ((fraction + 1.4) / 2.0 * worker.random.random_range(0.7..1.0), failures + 1);
                self.layout.restore(&self.best);
                if !exchanges.is_empty() {
                    worker.within(4 * self.best.len() as u64, |worker| self.reshuffle(&exchanges, worker));
                }
                if failures % 2 == 0 {
                    self.displace(worker);
                }
            }
            worker.work += 1;
        }
        self.finish()
    }

    /// Breeds other legal layouts, with the imbalance counted in the choice of parents but not in the moves.
    fn evolve(mut self, worker: &mut Worker) -> Option<(Vec<Load>, bool)> {
        let mut elite = ElitePool::default();
        while self.worst() > BALANCED && !worker.is_spent() {
            self.layout.containers.iter_mut().for_each(|container| container.goal = None);
            if separate(&mut self.layout, VARIANT_PATIENCE, worker) {
                self.polish(worker);
            }
            self.layout.containers.iter_mut().for_each(|container| container.goal = Some(BALANCED));
            elite.offer(&self.layout);
            breed(&mut self.layout, &elite, worker);
        }
        self.finish()
    }

    fn finish(mut self) -> Option<(Vec<Load>, bool)> {
        self.layout.restore(&self.best);
        let is_balanced = self.worst() <= BALANCED;
        Some((self.has_improved.then(|| self.layout.legal_loads())??, is_balanced))
    }

    fn worst(&self) -> f64 {
        self.etas.iter().copied().fold(0.0, f64::max)
    }

    /// All bins must get under a fraction of the worst η. If that `is_stuck`, a random one must, of its own η.
    fn set_goals(&mut self, fraction: f64, is_stuck: bool, worker: &mut Worker) {
        let unbalanced: Vec<f64> = self.etas.iter().copied().filter(|&eta| eta > BALANCED).collect();
        let focus = unbalanced.choose(&mut worker.random).copied().filter(|_| is_stuck).unwrap_or(self.worst());
        for (container, &eta) in self.layout.containers.iter_mut().zip(&self.etas) {
            container.goal = Some(if eta > focus { 1.5 * eta } else { fraction * focus });
        }
    }

    /// Throws an item of the worst bin out of place. Close to the goal, any single move costs more than it can gain.
    fn displace(&mut self, worker: &mut Worker) {
        let container = self.etas.iter().position(|&eta| eta == self.worst()).unwrap_or(0);
        if let Some(&index) = self.layout.mobile_in(container).choose(&mut worker.random) {
            toss(&mut self.layout, index, worker);
        }
    }

    /// Keeps the layout, which must be legal, if it is the best so far.
    fn record(&mut self) -> bool {
        let etas: Vec<f64> = self.layout.containers.iter().map(Container::eta).collect();
        let rank = |etas: &[f64]| (etas.iter().copied().fold(self.ceiling, f64::max), etas.iter().sum::<f64>());
        let is_better = rank(&etas) < rank(&self.etas);
        if is_better {
            self.best.clone_from(&self.layout.bodies);
            (self.etas, self.has_improved) = (etas, true);
        }
        is_better
    }

    /// Slides the items of each bin as far towards balance as they go. Returns whether that is a new best.
    fn polish(&mut self, worker: &mut Worker) -> bool {
        (0..self.layout.containers.len()).for_each(|container| slide(&mut self.layout, container, worker));
        self.record()
    }

    /// Iterated local search on exchanges alone, for loads too tight for anything to move.
    fn reshuffle(&mut self, exchanges: &Exchanges, worker: &mut Worker) {
        while self.worst() > BALANCED && !worker.is_spent() {
            self.layout.containers.iter_mut().for_each(|container| container.goal = Some(0.0));
            for _ in 0..2 {
                exchanges.try_one(&mut self.layout, true, worker);
            }
            exchanges.descend(&mut self.layout, 12, worker);
            self.layout.containers.iter_mut().for_each(|container| container.goal = None);
            if self.layout.containers.iter().any(|container| container.violation().sum() > 0.0) || !self.record() {
                self.layout.restore(&self.best);
            }
            worker.work += 1;
        }
    }
}

/// Pulls the centre of gravity to its aim, then lets go. A legal container stays legal.
fn slide(layout: &mut Layout, container: usize, worker: &mut Worker) {
    let before = layout.containers[container].eta();
    if before < BALANCED / 100.0 {
        return;
    }
    let start: Vec<(usize, Point)> =
        layout.mobile_in(container).into_iter().map(|index| (index, layout.bodies[index].at)).collect();
    layout.containers[container].goal = Some(0.0);
    shift_as_one(layout, container);
    let pull = |force: f64| Effort { force, stall: 0.8, keeps_failure: true };
    let is_exact = [0.1, 0.01].into_iter().any(|force| relax(layout, container, pull(force), worker));
    layout.containers[container].goal = None;
    if !is_exact && (!relax(layout, container, Effort::THOROUGH, worker) || layout.containers[container].eta() > before)
    {
        start.into_iter().for_each(|(index, at)| layout.shift(index, at));
    }
}

/// Moves the whole load towards its aim as far as the walls allow, unless something in the bin cannot move.
fn shift_as_one(layout: &mut Layout, container: usize) {
    let (bin, mobile) = (&layout.containers[container], layout.mobile_in(container));
    let extent = mobile.iter().map(|&index| layout.bodies[index].bounds()).reduce(|all, one| all.union(one));
    let Some(range) = extent.and_then(|extent| bin.range_for(extent)) else { return };
    if mobile.len() == bin.members.len() && bin.cargo.weight > 0.0 {
        let gross = bin.gross(bin.cargo);
        let way = clamped(range, (bin.aim(gross.weight) * gross.weight - gross.moment) / bin.cargo.weight);
        mobile.into_iter().for_each(|index| layout.shift(index, layout.bodies[index].at + way));
    }
}
