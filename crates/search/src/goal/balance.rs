//! A lower excess, and in the end a lower η, in the bins that the plan already has.

use evenkeel_model::{Job, Load};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::balancer::{Aim, Balancer};
use super::tidy::tidied;
use crate::catalogue::Catalogue;
use crate::incumbent::{Incumbent, LegalLoad, Origin, copies_in, loads_of, score_of};
use crate::layout::Layout;
use crate::tuning::goals::{
    BALANCED, BALANCING_MOVES, BALANCING_PATIENCE, BREEDING_MOVES, CROWDED, ETA_PATIENCE, FEW_BINS, IDLE_ROUNDS,
    PARTNERS, SPARE_COPIES, WORTHWHILE_BALANCE,
};
use crate::worker::Worker;
use crate::worker_pool::WorkerPool;

/// Works on the loads that are off target, up to the share `until` of the budget. Returns whether it ended by itself.
pub(crate) fn lower_excess(workers: &mut WorkerPool, incumbent: &mut Incumbent, until: f64) -> bool {
    let job = workers.catalogue.job;
    let is_crowded = |legal: &LegalLoad| legal.area > CROWDED * job.usable_area(&job.bins[legal.bin]);
    let is_hard = incumbent.loads.len() > 1 || incumbent.loads.iter().any(is_crowded);
    workers.begin(until, BALANCING_PATIENCE[usize::from(is_hard)] * copies_in(&incumbent.loads) as u64);
    let (mut round, mut idle, mut broods) = (0, 0, 0);
    while incumbent.has_excess() {
        if workers.is_over() {
            return workers.end();
        }
        workers.report(incumbent);
        let before = incumbent.score;
        if idle >= IDLE_ROUNDS && incumbent.loads.len() <= FEW_BINS {
            breed_balanced(workers, incumbent, BREEDING_MOVES << broods.min(3));
            (idle, broods) = (0, broods + 1);
        } else {
            lower_excess_once(
                workers,
                incumbent,
                BALANCING_MOVES << (round / 2).min(6),
                PARTNERS[round % PARTNERS.len()],
            );
            idle = if incumbent.score.worst_excess < WORTHWHILE_BALANCE * before.worst_excess { 0 } else { idle + 1 };
            round += 1;
        }
        if incumbent.score.mean_excess < WORTHWHILE_BALANCE * before.mean_excess {
            workers.renew_patience();
        }
    }
    true
}

/// One round over the loads that are off target, the worst first, with `moves` moves for each item.
/// Each trades items with up to `partners` other bins.
pub(crate) fn lower_excess_once(workers: &mut WorkerPool, incumbent: &mut Incumbent, moves: u64, partners: usize) {
    let (catalogue, groups) = (workers.catalogue, deal(workers, incumbent, partners));
    // Only the first group has the worst load, and to the others the sum counts.
    let others = groups.iter().skip(1).flatten().map(|legal| legal.stowage().excess).fold(0.0, f64::max);
    let ceiling = |group: usize| if group == 0 { others } else { incumbent.score.worst_excess };
    let attempt = |worker: &mut Worker, group: usize| {
        Balancer::new(roomy_layout(catalogue, &groups[group], worker), Aim::Excess, ceiling(group)).run(worker)
    };
    if let [group] = groups.as_slice() {
        let options = race_to_balance(workers, quota(group, moves), |worker| attempt(worker, 0));
        incumbent.offer(group, options);
    } else {
        let changes = best_for_each(workers, &groups, moves, |worker, group| Some(attempt(worker, group)?.0));
        incumbent.offer_each(changes);
    }
}

/// Works on η, which counts only between loads that are as tight as each other.
pub(crate) fn lower_eta(workers: &mut WorkerPool, incumbent: &mut Incumbent, until: f64) {
    workers.begin(until, ETA_PATIENCE * copies_in(&incumbent.loads) as u64);
    let (job, mut round) = (workers.catalogue.job, 0);
    while incumbent.loads.iter().any(|legal| can_lower_eta(job, legal)) && !workers.is_over() {
        lower_eta_once(workers, incumbent, BALANCING_MOVES << (round / 2).min(6));
        round += 1;
    }
}

fn can_lower_eta(job: &Job, legal: &LegalLoad) -> bool {
    let (stowage, bin) = (legal.stowage(), &job.bins[legal.bin]);
    let share = if Aim::Eta.counts_along(bin) { 1.0 } else { stowage.off_target.y.abs() / stowage.off_target.length() };
    !legal.has_excess() && stowage.eta * share > BALANCED
}

/// One round, with `moves` moves for each item. Loads stay as short and as tidy as they are.
pub(crate) fn lower_eta_once(workers: &mut WorkerPool, incumbent: &mut Incumbent, moves: u64) {
    let (catalogue, job) = (workers.catalogue, workers.catalogue.job);
    let mut places: Vec<usize> = (0..incumbent.loads.len()).collect();
    places.retain(|&place| {
        can_lower_eta(job, &incumbent.loads[place]) && incumbent.loads[place].origin != Origin::Searched
    });
    places.sort_by(|&a, &b| incumbent.loads[b].stowage().eta.total_cmp(&incumbent.loads[a].stowage().eta));
    let groups: Vec<Vec<LegalLoad>> = places.iter().map(|&place| vec![incumbent.loads[place].clone()]).collect();
    let best = best_of_tries(workers, &groups, moves, |worker, group| {
        let load =
            Balancer::new(Layout::new(catalogue, loads_of(&groups[group])), Aim::Eta, 0.0).run(worker)?.0.pop()?;
        // An open bin that is not stowed forward has no gaps to close, and its η comes first.
        let is_done = load.length.is_some() && Aim::Eta.counts_along(&job.bins[load.bin]);
        let load = if is_done { load } else { worker.unhurried(|worker| tidied(catalogue, &load, worker))? };
        score_of(job, [&load]).beats(&score_of(job, loads_of(&groups[group]))).then(|| vec![load])
    });
    incumbent
        .put_tidied(places.into_iter().zip(best).filter_map(|(place, loads)| Some((place, loads?.pop()?))).collect());
}

/// Looks for another arrangement of a small plan that is too tight to be balanced as it is.
fn breed_balanced(workers: &mut WorkerPool, incumbent: &mut Incumbent, moves: u64) {
    let (catalogue, group) = (workers.catalogue, incumbent.loads.clone());
    let options = race_to_balance(workers, moves * copies_in(&group) as u64, |worker| {
        Balancer::new(roomy_layout(catalogue, &group, worker), Aim::Excess, 0.0).evolve(worker)
    });
    incumbent.offer(&group, options);
}

/// The excess ranks above the length, so an open bin that has some may grow.
fn roomy_layout<'a>(catalogue: &'a Catalogue<'a>, group: &[LegalLoad], worker: &mut Worker) -> Layout<'a> {
    let mut layout = Layout::new(catalogue, loads_of(group));
    for (container, legal) in group.iter().enumerate() {
        if let Some(length) = legal.length.filter(|_| legal.has_excess()) {
            layout.set_length(container, length * (1.05 + worker.random.random::<f64>().powi(2)));
        }
    }
    layout
}

fn quota(group: &[LegalLoad], moves: u64) -> u64 {
    moves * (copies_in(group) as u64 + SPARE_COPIES)
}

/// For each group, the best loads that `attempt` gives. Workers that would be idle try a group again.
fn best_of_tries(
    workers: &mut WorkerPool,
    groups: &[Vec<LegalLoad>],
    moves: u64,
    attempt: impl Fn(&mut Worker, usize) -> Option<Vec<Load>> + Sync,
) -> Vec<Option<Vec<Load>>> {
    let (job, repeats) = (workers.catalogue.job, (workers.racers() / groups.len().max(1)).max(1));
    let quotas: Vec<u64> = groups.iter().flat_map(|group| vec![quota(group, moves); repeats]).collect();
    let mut results = workers.share(&quotas, |worker, task| attempt(worker, task / repeats));
    let better = |best: Vec<Load>, other: Vec<Load>| {
        if score_of(job, &other).beats(&score_of(job, &best)) { other } else { best }
    };
    results.chunks_mut(repeats).map(|tries| tries.iter_mut().filter_map(Option::take).reduce(better)).collect()
}

/// [`best_of_tries`], as changes to offer.
pub(super) fn best_for_each<'a>(
    workers: &mut WorkerPool,
    groups: &'a [Vec<LegalLoad>],
    moves: u64,
    attempt: impl Fn(&mut Worker, usize) -> Option<Vec<Load>> + Sync,
) -> Vec<(&'a [LegalLoad], Vec<Load>)> {
    let best = best_of_tries(workers, groups, moves, attempt);
    groups.iter().zip(best).filter_map(|(group, loads)| Some((group.as_slice(), loads?))).collect()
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

/// Disjoint groups, each a load that is off target and its random partners.
fn deal(workers: &mut WorkerPool, incumbent: &Incumbent, partners: usize) -> Vec<Vec<LegalLoad>> {
    let loads = &incumbent.loads;
    let mut leaders: Vec<usize> = (0..loads.len()).collect();
    let mut others = leaders.clone();
    leaders.retain(|&index| loads[index].has_excess());
    leaders.sort_by(|&a, &b| loads[b].stowage().excess.total_cmp(&loads[a].stowage().excess));
    others.shuffle(&mut workers.random);
    let (mut others, mut is_taken) = (others.into_iter(), vec![false; loads.len()]);
    let mut take = |index: usize| (!std::mem::replace(&mut is_taken[index], true)).then(|| loads[index].clone());
    let group = |leader: usize| {
        let mut group = vec![take(leader)?];
        group.extend(others.by_ref().filter_map(&mut take).take(partners));
        Some(group)
    };
    leaders.into_iter().filter_map(group).collect()
}
