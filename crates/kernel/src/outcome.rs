//! What a pass over the cargo gives, and the reasons for what it leaves.

use std::collections::BTreeMap;

use evenkeel_limits::Limits;
use evenkeel_model::{JobSpec, Load, LoadScore, Plan, Score, Stow, TOLERANCE, Term, Unplaced, why_unplaceable};

use crate::cargo::{Batch, Cause};

#[derive(Clone, Default)]
pub(crate) struct Packed {
    pub(crate) loads: Vec<Load>,
    pub(crate) left: Vec<(Batch, Cause)>,
}

impl Packed {
    pub(crate) fn score(&self, job: &JobSpec) -> Score {
        let mut carried = vec![0; job.items.len()];
        self.loads.iter().flat_map(|load| &load.placements).for_each(|placed| carried[placed.item] += 1);
        Score::of_loads(job, &carried, self.loads.iter().map(|load| LoadScore::new(job, load)))
    }

    /// Whichever of the two is better; this one on a tie.
    pub(crate) fn or_better(self, other: Self, job: &JobSpec) -> Self {
        if is_better(&other.score(job), &self.score(job)) { other } else { self }
    }

    pub(crate) fn into_plan(mut self, limits: &Limits, rule: &str) -> Plan {
        for load in &mut self.loads {
            // The order of placing is legal too, but goes to and fro. On a deck that is loaded from above, it shows the
            // rule at work.
            if limits.order_matters(load.bin) || limits.job.bins[load.bin].stow == Stow::Front {
                limits.straighten_order(load);
            }
        }
        let (mut by_item, mut by_party) = (BTreeMap::new(), BTreeMap::new());
        for (batch, cause) in self.left {
            by_item.entry(batch.item).or_insert((0, cause)).0 += batch.copies;
        }
        let unplaced = by_item.into_iter().map(|(item, (quantity, cause))| {
            let reason = why_unplaceable(limits.job, item).unwrap_or_else(|| match limits.party_of(item) {
                Some(party) => {
                    by_party.entry(party).or_insert_with(|| explain_party(limits, party, cause, rule)).clone()
                }
                None => explain(cause, rule),
            });
            Unplaced { item, quantity, reason }
        });
        Plan { loads: self.loads, unplaced: unplaced.collect() }
    }
}

/// Cargo and cost count as they do for all plans. After them come open length and η, as in the paper, and not how
/// tight a load is: that is the rule's own affair.
pub(crate) fn is_better(ours: &Score, theirs: &Score) -> bool {
    let wins = |first: &Score, second: &Score| first.wins_by(second).is_some_and(|term| term <= Term::Cost);
    let keys = |score: &Score| [score.length, score.worst_eta, score.mean_eta];
    let differs = |(ours, theirs): &(f64, f64)| (ours - theirs).abs() > 1e-10 * ours.abs().max(theirs.abs());
    let first_difference = keys(ours).into_iter().zip(keys(theirs)).find(differs);
    wins(ours, theirs) || (!wins(theirs, ours) && first_difference.is_some_and(|(ours, theirs)| ours < theirs))
}

fn explain(cause: Cause, rule: &str) -> String {
    match cause {
        Cause::NoFit => {
            "no place was found for it even in an empty bin, given the outline, margin and keep-out zones".into()
        }
        Cause::Declined => format!("the rule {rule:?} declined every bin, even an empty one"),
        Cause::Unbalanced => "no load was found with it that suits a bin's envelope and supports".into(),
        Cause::FleetFull => {
            "the fleet is too small: every bin that it fits is in use, and none can take it within its limits".into()
        }
        Cause::Stopped => "the run was stopped before its turn".into(),
        Cause::OutOfTime => "the time ran out before a place was found for it: allow more".into(),
    }
}

fn explain_party(limits: &Limits, party: usize, cause: Cause, rule: &str) -> String {
    let (job, members) = (limits.job, &limits.parties()[party]);
    let weight: f64 = members.iter().map(|&item| job.items[item].weight * job.items[item].quantity as f64).sum();
    let in_fleet = (0..job.bins.len()).filter(|&bin| job.bins[bin].count != Some(0));
    let payload = in_fleet.map(|bin| limits.bin(bin).payload).fold(0.0, f64::max);
    let never_meets = |&item: &usize| {
        let is_another_copy = |other: usize| other != item || job.items[item].quantity > 1;
        limits.has_conflicts(item)
            && members.iter().any(|&other| is_another_copy(other) && limits.distance(item, other).is_infinite())
    };
    let obstacle = members.iter().find_map(|&item| Some((&job.items[item].name, why_unplaceable(job, item)?)));
    let problem = match (obstacle, cause) {
        (Some((name, why)), _) => format!("{name:?} cannot be carried: {why}"),
        _ if weight > payload * (1.0 + TOLERANCE) => {
            format!(
                "that weighs {}; no bin carries more than {}",
                job.units.show_weight(weight),
                job.units.show_weight(payload)
            )
        }
        _ if members.iter().any(never_meets) => "some of that may not share a bin".into(),
        (_, Cause::NoFit) => "no bin was found that takes all of that".into(),
        (_, Cause::FleetFull) => "the fleet is too small: no bin in use can take all of that within its limits".into(),
        _ => explain(cause, rule),
    };
    let name = job.items[members[0]].together.as_deref().unwrap_or_default();
    format!("it travels together with the rest of {name:?}, and {problem}")
}
