//! A first plan from an earlier one: keep what is legal, fill the room that is left, then open further bins.

use std::collections::{BTreeMap, HashSet};

use evenkeel_limits::Limits;
use evenkeel_model::{BinType, Fixed, Item, Job, Load, Mode, Placement, Plan, Unplaced, verify, why_unplaceable};

use crate::salvage::{faults_in_best_order, salvage};

/// So many of the emptiest bins are offered the cargo that waits.
const MOST_TOP_UPS: usize = 32;

/// The copies that wait, by item.
type Waiting = BTreeMap<usize, usize>;

/// A legal plan for `job` that keeps what it can of `earlier`. `pack` plans any job, as its settings say.
pub(crate) fn resume<Error>(
    job: &Job,
    earlier: Plan,
    pack: impl Fn(&Job) -> Result<Plan, Error>,
) -> Result<Plan, Error> {
    let limits = Limits::new(job);
    let loads =
        if verify(job, earlier.clone()).is_ok() { earlier.loads } else { salvage(job, &limits, &earlier.loads) };
    let mut plan = Plan { loads, unplaced: Vec::new() };
    let mut waiting = Waiting::new();
    for (item, carried) in plan.carried(job).into_iter().enumerate() {
        let quantity = job.items[item].quantity - carried;
        match (quantity > 0).then(|| why_unplaceable(job, item)) {
            Some(Some(reason)) => plan.unplaced.push(Unplaced { item, quantity, reason }),
            Some(None) => _ = waiting.insert(item, quantity),
            None => {}
        }
    }
    let (hopeless, kept_any) = (plan.unplaced.len(), !plan.loads.is_empty());

    for index in if waiting.is_empty() { Vec::new() } else { emptiest(job, &plan.loads) } {
        let Some(part) = Part::around(job, &plan, index, &waiting) else { continue };
        let Some(mut fuller) = part.restore(pack(&part.job)?).loads.pop() else { continue };
        let added = fuller.placements.clone();
        fuller.placements.splice(..0, plan.loads[index].placements.iter().copied());
        if !added.is_empty() && faults_in_best_order(job, &limits, &mut fuller).is_empty() {
            strike_off(&mut waiting, &added);
            plan.loads[index] = fuller;
        }
    }

    let further = match Part::after(job, &plan, &waiting) {
        Some(part) => part.restore(pack(&part.job)?),
        None => Plan::default(),
    };
    further.loads.iter().for_each(|load| strike_off(&mut waiting, &load.placements));
    plan.loads.extend(further.loads);

    // To carry everything is worth more than the earlier plan.
    let whole = || Part::new(job, job.bins.clone(), &[], job.items.iter().map(|item| item.quantity).enumerate());
    if let Some(part) = (kept_any && !waiting.is_empty()).then(whole).flatten() {
        let afresh = pack(&part.job)?;
        if afresh.unplaced.len() == hopeless {
            return Ok(afresh);
        }
    }
    let mut reasons: BTreeMap<usize, String> = further.unplaced.into_iter().map(|it| (it.item, it.reason)).collect();
    plan.unplaced.extend(waiting.into_iter().map(|(item, quantity)| {
        let reason = reasons.remove(&item);
        Unplaced { item, quantity, reason: reason.unwrap_or_else(|| "the earlier plan leaves no place for it".into()) }
    }));
    plan.unplaced.sort_by_key(|left| left.item);
    Ok(plan)
}

fn strike_off(waiting: &mut Waiting, placements: &[Placement]) {
    for placed in placements {
        if let Some(copies) = waiting.remove(&placed.item).filter(|&copies| copies > 1) {
            waiting.insert(placed.item, copies - 1);
        }
    }
}

fn emptiest(job: &Job, loads: &[Load]) -> Vec<usize> {
    let mut shares: Vec<(f64, usize)> = loads.iter().map(|load| load.balance(job).occupancy).zip(0..).collect();
    shares.sort_by(|a, b| a.0.total_cmp(&b.0));
    shares.into_iter().take(MOST_TOP_UPS).map(|(_, index)| index).collect()
}

/// Some of a job's cargo, as a job of its own in construct mode.
struct Part {
    job: Job,
    /// For each of its items, the whole job's; `None` for one that stands in for cargo already aboard.
    origins: Vec<Option<usize>>,
}

impl Part {
    /// What waits and may have room in one load, whose own cargo is fixed.
    fn around(job: &Job, plan: &Plan, index: usize, waiting: &Waiting) -> Option<Self> {
        let load = &plan.loads[index];
        let (balance, bin) = (load.balance(job), &job.bins[load.bin]);
        let room =
            if bin.is_open() { f64::INFINITY } else { load.floor(job).area() * (1.0 + 1e-9 - balance.occupancy) };
        let fits = |item: &Item| item.fixed.is_none() && item.shape.area() <= room;
        let fixed: Vec<_> = load.placements.iter().map(|placed| (load.bin, placed)).collect();
        Self::new(job, fleet(job, |bin| Some(usize::from(bin == load.bin))), &fixed, offered(job, plan, waiting, fits))
    }

    /// What waits, with the bins that `plan` does not use.
    fn after(job: &Job, plan: &Plan, waiting: &Waiting) -> Option<Self> {
        let used = |bin: usize| plan.loads.iter().filter(|load| load.bin == bin).count();
        let has_its_bin = |item: &Item| item.fixed.is_none_or(|fixed| used(fixed.bin) == 0);
        let bins = fleet(job, |bin| job.bins[bin].count.map(|count| count - used(bin)));
        let has_a_bin = bins.iter().any(|bin| bin.count != Some(0));
        has_a_bin.then(|| Self::new(job, bins, &[], offered(job, plan, waiting, has_its_bin)))?
    }

    /// It is `None` if there is no cargo to plan.
    fn new(
        job: &Job,
        bins: Vec<BinType>,
        aboard: &[(usize, &Placement)],
        cargo: impl IntoIterator<Item = (usize, usize)>,
    ) -> Option<Self> {
        let (mut origins, mut items) = (Vec::new(), Vec::new());
        for (origin, quantity) in cargo {
            let mut item = job.items[origin].clone();
            item.quantity = quantity;
            origins.push(Some(origin));
            items.push(item);
        }
        if items.is_empty() {
            return None;
        }
        for (number, &(bin, placed)) in (1..).zip(aboard) {
            let mut item = job.items[placed.item].clone();
            (item.name, item.quantity, item.together) = (format!("{} (aboard, {number})", item.name), 1, None);
            item.fixed = Some(Fixed { bin, at: placed.at, rotation: placed.rotation });
            origins.push(None);
            items.push(item);
        }
        let mut spec = job.clone().into_spec();
        (spec.bins, spec.items, spec.solver.mode) = (bins, items, Mode::Construct);
        Some(Self { job: Job::new(spec).ok()?, origins })
    }

    /// Its plan in the whole job's terms, without the stand-ins.
    fn restore(&self, mut plan: Plan) -> Plan {
        let restore = |item: &mut usize| self.origins[*item].map(|origin| *item = origin).is_some();
        plan.loads.iter_mut().for_each(|load| load.placements.retain_mut(|placed| restore(&mut placed.item)));
        plan.unplaced.retain_mut(|left| restore(&mut left.item));
        plan
    }
}

/// The job's bin types, with other counts.
fn fleet(job: &Job, count: impl Fn(usize) -> Option<usize>) -> Vec<BinType> {
    let mut bins = job.bins.clone();
    bins.iter_mut().enumerate().for_each(|(index, bin)| bin.count = count(index));
    bins
}

/// The waiting cargo that `may_go`, but for any that must travel with some that may not, or that `plan` has left.
fn offered(job: &Job, plan: &Plan, waiting: &Waiting, may_go: impl Fn(&Item) -> bool) -> Waiting {
    let (mut going, staying): (Waiting, Waiting) = waiting.iter().partition(|&(&item, _)| may_go(&job.items[item]));
    let staying = staying.into_keys().chain(plan.unplaced.iter().map(|left| left.item));
    let held_back: HashSet<&String> = staying.filter_map(|item| job.items[item].together.as_ref()).collect();
    going.retain(|&item, _| job.items[item].together.as_ref().is_none_or(|order| !held_back.contains(order)));
    going
}
