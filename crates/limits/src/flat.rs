//! A job in which each stack is one item, for the solvers that know only the floor.

use evenkeel_geometry::{Point, Transform};
use evenkeel_model::{Item, Job, JobSpec, Load, Mass, Placement, Plan, Rotations, StackKind, Unplaced};
use rustc_hash::FxHashMap;

use crate::Limits;

/// A job whose items are the stacks of another.
pub struct FlatJob<'a> {
    /// The job to solve.
    pub job: Job,
    limits: &'a Limits<'a>,
    /// For each of its items, the other job's items from the bottom up.
    stacks: Vec<Vec<usize>>,
}

impl<'a> FlatJob<'a> {
    /// With stacks as high as the bin type allows. It is `None` if nothing would be stacked.
    pub fn stacked_for(limits: &'a Limits<'a>, bin: usize) -> Option<Self> {
        let items = &limits.job.items;
        let free: Vec<usize> = items.iter().map(|item| if item.fixed.is_some() { 0 } else { item.quantity }).collect();
        let mut stacks = limits.build_stacks(bin, &free);
        stacks.extend(fixed_stacks(limits).into_iter().map(|stack| (stack, 1)));
        stacks.sort_by_key(|(stack, _)| stack[0]);
        stacks.iter().any(|(stack, _)| stack.len() > 1).then(|| Self::new(limits, stacks)).flatten()
    }

    /// With the stacks that `plan` has, and that plan in its terms. It is `None` if one of them mixes what one item
    /// cannot, such as two stops.
    pub fn following(limits: &'a Limits<'a>, plan: &Plan) -> Option<(Self, Plan)> {
        let (mut stacks, mut known) = (Vec::<(Vec<usize>, usize)>::new(), FxHashMap::default());
        let mut count = |stack: Vec<usize>, copies: usize| {
            let index = *known.entry(stack.clone()).or_insert(stacks.len());
            if index == stacks.len() {
                stacks.push((stack, 0));
            }
            stacks[index].1 += copies;
            index
        };
        let mut flat = Plan::default();
        for load in &plan.loads {
            let placements = whole_stacks(limits, load).into_iter().map(|stack| {
                let items = stack.iter().map(|&index| load.placements[index].item).collect();
                Placement { item: count(items, 1), ..load.placements[stack[0]] }
            });
            flat.loads.push(Load { placements: placements.collect(), ..*load });
        }
        let left = plan.unplaced.iter().filter(|left| left.quantity > 0);
        flat.unplaced.extend(left.map(|left| Unplaced { item: count(vec![left.item], left.quantity), ..left.clone() }));
        let job = Self::new(limits, stacks)?;
        let flat = evenkeel_model::verify(&job.job, flat).ok()?.into_plan();
        Some((job, flat))
    }

    fn new(limits: &'a Limits<'a>, stacks: Vec<(Vec<usize>, usize)>) -> Option<Self> {
        let mut spec: JobSpec = limits.job.clone();
        let merged = stacks.iter().enumerate().map(|(index, (stack, quantity))| {
            let mut item = as_one_item(limits, stack)?;
            (item.name, item.quantity) = (format!("{} ({index})", item.name), *quantity);
            Some(item)
        });
        spec.items = merged.collect::<Option<_>>()?;
        Some(Self { job: Job::new(spec).ok()?, limits, stacks: stacks.into_iter().map(|(stack, _)| stack).collect() })
    }

    /// Whether the two have the same stacks, as often.
    pub fn has_stacks_of(&self, other: &Self) -> bool {
        let counts = |flat: &Self| flat.job.items.iter().map(|item| item.quantity).collect::<Vec<_>>();
        self.stacks == other.stacks && counts(self) == counts(other)
    }

    /// A plan for the flat job, as one for the job that it was made from.
    pub fn restore(&self, plan: &Plan) -> Plan {
        let tiers = |placed: &Placement| {
            let stack = &self.stacks[placed.item];
            let base = Placement { item: stack[0], ..*placed };
            std::iter::once(base).chain(stack[1..].iter().filter_map(move |&item| place(self.limits, base, item)))
        };
        let loads = plan
            .loads
            .iter()
            .map(|load| Load { placements: load.placements.iter().flat_map(tiers).collect(), ..*load });
        let mut unplaced = std::collections::BTreeMap::<usize, Unplaced>::new();
        for left in &plan.unplaced {
            for &item in &self.stacks[left.item] {
                let reason =
                    || evenkeel_model::why_unplaceable(self.limits.job, item).unwrap_or_else(|| left.reason.clone());
                unplaced.entry(item).or_insert_with(|| Unplaced { item, quantity: 0, reason: reason() }).quantity +=
                    left.quantity;
            }
        }
        Plan { loads: loads.collect(), unplaced: unplaced.into_values().collect() }
    }
}

fn place(limits: &Limits, base: Placement, item: usize) -> Option<Placement> {
    match limits.job.items[item].fixed {
        Some(fixed) => Some(Placement { item, at: fixed.at, rotation: fixed.rotation }),
        None => limits.place_on(base, item),
    }
}

/// The fixed items, with those that stand on each other as one stack where they can be one item.
fn fixed_stacks(limits: &Limits) -> Vec<Vec<usize>> {
    let mut stacks = Vec::new();
    for bin in 0..limits.job.bins.len() {
        let fixed = limits.job.items.iter().enumerate().filter_map(|(item, entry)| {
            entry.fixed.filter(|fixed| fixed.bin == bin).map(|fixed| Placement {
                item,
                at: fixed.at,
                rotation: fixed.rotation,
            })
        });
        let load = Load { bin, length: None, placements: fixed.collect() };
        let items = |stack: Vec<usize>| stack.into_iter().map(|index| load.placements[index].item).collect();
        stacks.extend(whole_stacks(limits, &load).into_iter().map(items));
    }
    stacks
}

/// [`Load::stacks`], but fixed items that cannot be one item are listed singly. They stay where they are anyway.
fn whole_stacks(limits: &Limits, load: &Load) -> Vec<Vec<usize>> {
    let mut stacks = Vec::new();
    for stack in load.stacks(limits.job) {
        let items: Vec<usize> = stack.iter().map(|&index| load.placements[index].item).collect();
        if items.iter().all(|&item| limits.job.items[item].fixed.is_some()) && as_one_item(limits, &items).is_none() {
            stacks.extend(stack.into_iter().map(|index| vec![index]));
        } else {
            stacks.push(stack);
        }
    }
    stacks.sort_by_key(|stack| stack[0]);
    stacks
}

/// The stack in the coordinates of its lowest item. It keeps the angles at which its centre of gravity is the same.
fn as_one_item(limits: &Limits, stack: &[usize]) -> Option<Item> {
    let items = &limits.job.items;
    let mut merged = items[stack[0]].clone();
    if stack.len() == 1 {
        // Fixed items may stand on each other, and nothing else may.
        merged.stack = merged.stack.filter(|_| merged.fixed.is_some());
        return Some(merged);
    }
    if stack.iter().any(|&item| limits.family_of(item) != limits.family_of(stack[0])) {
        return None;
    }
    let cg_at = |rotation: f64| {
        let base = Placement { item: stack[0], at: merged.fixed.map_or(Point::ZERO, |fixed| fixed.at), rotation };
        let tiers = stack[1..].iter().map(|&item| place(limits, base, item)).chain([Some(base)]);
        let mass: Mass = tiers
            .map(|placed| placed.map(|at| Mass::at(items[at.item].weight, at.cg(limits.job))))
            .sum::<Option<_>>()?;
        Some(mass.cg().map_or(merged.cg, |cg| Transform::rotation(-rotation).apply(cg - base.at)))
    };
    let listed = |item: usize| match &items[item].rotations {
        Rotations::Listed(angles) => Some((item, angles)),
        Rotations::Any => None,
    };
    let angles: Option<Vec<f64>> = match (merged.fixed, stack.iter().find_map(|&item| listed(item))) {
        (Some(fixed), _) => Some(vec![fixed.rotation]),
        (None, Some((item, angles))) => {
            let base = |&rotation: &f64| limits.place_on(Placement { item, at: Point::ZERO, rotation }, stack[0]);
            Some(if item == stack[0] {
                angles.clone()
            } else {
                angles.iter().filter_map(base).map(|at| at.rotation).collect()
            })
        }
        (None, None) => None,
    };
    let cg = angles.as_deref().unwrap_or(&[0.0]).iter().find_map(|&angle| cg_at(angle))?;
    let keeps_cg =
        |angle: &f64| cg_at(*angle).is_some_and(|at| at.distance(cg) <= 1e-10 * merged.shape.bounds().diagonal());
    let rotations =
        angles.map_or(Rotations::Any, |angles| Rotations::Listed(angles.into_iter().filter(keeps_cg).collect()));
    let above = || stack[1..].iter().map(|&item| &items[item]);
    merged.weight += above().map(|item| item.weight).sum::<f64>();
    merged.height =
        merged.height.map(|lowest| lowest + above().map(|item| item.height.unwrap_or(0.0) - item.nesting).sum::<f64>());
    let has_bare_bins = limits.job.bins.iter().any(|bin| bin.height.is_none());
    (merged.stack, merged.max_tiers) = (has_bare_bins.then_some(StackKind::Whole), has_bare_bins.then_some(1));
    (merged.cg, merged.rotations) = (cg, rotations);
    Some(merged)
}
