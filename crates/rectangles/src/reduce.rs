//! Puts the same cargo into bins that cost less.

use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::layout::{Draft, Layout, Spot};
use crate::mend::{by_stop, confirmed, legalise};
use crate::random::Random;
use crate::refill::{Pricing, Refill, stacked_for};
use crate::sequence::{Goal, anneal};
use crate::stack::Stack;
use crate::tuning::{BINS_ANNEALED, MIXES_COMPARED, WEIGHT_DECIDES};

/// One thread's attempts. A near miss is kept for the next round.
pub(crate) struct Reducer {
    random: Random,
    refill: Option<Refill>,
    /// The bins that are being annealed, and the others.
    annealed: Option<(Draft, Vec<Layout>)>,
}

/// The shares of the draft's floor and payload that its cargo takes.
pub(crate) fn fullness(cargo: &Cargo, layouts: &[Layout], loose: &[Spot]) -> [f64; 2] {
    let spots = || layouts.iter().flat_map(|layout| &layout.spots).chain(loose);
    let area = |size| cargo.grown(size).x * cargo.grown(size).y;
    let rooms = || layouts.iter().map(|layout| &cargo.rooms[layout.bin]);
    let weight: f64 = spots().flat_map(|spot| &spot.items).map(|&item| cargo.job.items[item].weight).sum();
    [
        spots().map(|spot| area(spot.size)).sum::<f64>() / rooms().map(|room| area(room.size)).sum::<f64>(),
        weight / rooms().map(|room| room.limits.payload).sum::<f64>().max(f64::MIN_POSITIVE),
    ]
}

impl Reducer {
    pub(crate) fn new(random: Random) -> Self {
        Self { random, refill: None, annealed: None }
    }

    /// Forgets the near misses, when the plan that they came from has been beaten.
    pub(crate) fn reset(&mut self) {
        (self.refill, self.annealed) = (None, None);
    }

    /// Legal layouts that cost less, by ruin and recreate. It does not go below `fewest` bins.
    pub(crate) fn by_refilling(
        &mut self,
        cargo: &Cargo,
        layouts: &[Layout],
        fewest: usize,
        effort: &mut Effort,
    ) -> Option<Vec<Layout>> {
        let mut refill = self.refill.take().or_else(|| {
            let draft = cheaper_mix(cargo, layouts, &mut self.random)?;
            let [area, weight] = fullness(cargo, &draft.layouts, &draft.loose);
            Refill::of_draft(cargo, &draft, Pricing::Bulk, area < WEIGHT_DECIDES * weight)
        })?;
        let mut packed = None;
        effort.part(effort.allowed / 2, |effort| refill.complete(cargo, &mut self.random, effort));
        while refill.run(cargo, &mut self.random, effort) {
            packed = Some(refill.sheets.clone());
            effort.spend(refill.sheets.len());
            if cargo.rooms.len() > 1 || refill.sheets.len() <= fewest || !refill.drop_a_sheet() {
                break;
            }
        }
        let Some(sheets) = packed else {
            self.refill = (cargo.rooms.len() == 1 || self.random.chance(0.3)).then_some(refill);
            return None;
        };
        let layouts = sheets.iter().map(|sheet| sheet.to_layout(&refill.lots)).collect();
        let legal = legalise(cargo, Draft { layouts, loose: Vec::new() }, &mut self.random, effort);
        legal.loose.is_empty().then_some(legal.layouts)
    }

    /// Legal layouts that cost less, by annealing a group of bins that starts too full.
    pub(crate) fn by_annealing(
        &mut self,
        cargo: &Cargo,
        layouts: &[Layout],
        effort: &mut Effort,
    ) -> Option<Vec<Layout>> {
        let (group, mut others) = self.annealed.take().or_else(|| {
            let Draft { mut layouts, loose } = cheaper_mix(cargo, layouts, &mut self.random)?;
            let mut fill = |layout: &Layout| {
                let [area, weight] = fullness(cargo, std::slice::from_ref(layout), &[]);
                std::cmp::Reverse((area.max(weight) * (1.0 + 0.2 * self.random.unit())).to_bits())
            };
            layouts.sort_by_cached_key(&mut fill);
            let mut group = Draft { layouts: layouts.split_off(layouts.len().saturating_sub(BINS_ANNEALED)), loose };
            deal(cargo, &mut group, &mut self.random).then_some((group, layouts))
        })?;
        let result = anneal(cargo, &group, Goal::Fit, &mut self.random, effort);
        if !result.layouts.iter().all(Layout::is_legal) {
            self.annealed =
                self.random.chance(if cargo.rooms.len() == 1 { 0.7 } else { 0.3 }).then_some((result, others));
            return None;
        }
        others.extend(
            result.layouts.into_iter().filter(|layout| !layout.is_empty()).map(|layout| confirmed(cargo, layout)),
        );
        others.iter().all(Layout::is_legal).then_some(others)
    }
}

/// Puts each loose stack, with its party, into the emptiest bin that may take it, whether it fits or not.
/// It says whether all had such a bin.
pub(crate) fn deal(cargo: &Cargo, draft: &mut Draft, random: &mut Random) -> bool {
    let mut homes = rustc_hash::FxHashMap::default();
    let mut loose = std::mem::take(&mut draft.loose);
    random.shuffle(&mut loose);
    // Stacks that mix parties come apart, since each party goes to a bin of its own.
    let is_mixed = |spot: &Spot| {
        spot.items.iter().any(|&item| cargo.limits.party_of(item) != cargo.limits.party_of(spot.items[0]))
    };
    let apart = |spot: Spot| {
        if is_mixed(&spot) { spot.items.iter().map(|&item| Spot::loose(vec![item])).collect() } else { vec![spot] }
    };
    for spot in loose.into_iter().flat_map(apart) {
        let Some(stack) = Stack::new(cargo, spot.items.clone()) else { return false };
        let party = cargo.limits.party_of(spot.items[0]);
        let may_take = |&(index, layout): &(usize, &Layout)| {
            let is_home = party.and_then(|party| homes.get(&party)).is_none_or(|&home| home == index);
            is_home && stack.suits(cargo, layout.bin) && cargo.is_at_home(spot.items[0], layout.bin, layout.is_pinned)
        };
        let fill = |(index, layout): (usize, &Layout)| {
            let [area, weight] = fullness(cargo, std::slice::from_ref(layout), &[]);
            (area.max(weight), index)
        };
        let Some((_, index)) =
            draft.layouts.iter().enumerate().filter(may_take).map(fill).min_by(|a, b| a.0.total_cmp(&b.0))
        else {
            return false;
        };
        homes.extend(party.map(|party| (party, index)));
        let size = stack.poses[random.below(stack.poses.len())].size;
        draft.layouts[index].spots.push(Spot { size, ..Spot::loose(spot.items) });
        if cargo.limits.legs() > 1 {
            draft.layouts[index] = by_stop(cargo, &draft.layouts[index]);
        }
    }
    true
}

/// The layouts with a few bins taken away, perhaps others added empty, and the cargo of the former loose. It costs
/// less, and is the roomiest of some such choices.
fn cheaper_mix(cargo: &Cargo, layouts: &[Layout], random: &mut Random) -> Option<Draft> {
    let price = |bin: usize| cargo.job.bins[bin].cost;
    let fill = |index: &usize| fullness(cargo, &layouts[*index..=*index], &[]).into_iter().fold(0.0, f64::max);
    let mut free: Vec<usize> = (0..layouts.len()).filter(|&index| !layouts[index].is_pinned).collect();
    free.sort_by_cached_key(|index| fill(index).to_bits());
    let all = Draft { layouts: layouts.to_vec(), loose: Vec::new() };
    let spare: Vec<usize> = (0..cargo.rooms.len()).map(|bin| all.spare(cargo, bin)).collect();
    let is_mixed = cargo.rooms.len() > 1;
    let [floor, payload] = [0, 1].map(|kind| {
        move |bin: usize| {
            [cargo.rooms[bin].size.x * cargo.rooms[bin].size.y, cargo.rooms[bin].limits.payload.min(1e100)][kind]
        }
    });
    let [area_used, weight_used] = fullness(cargo, layouts, &[]);
    let [all_floor, all_payload] = [floor, payload].map(|of| layouts.iter().map(|layout| of(layout.bin)).sum::<f64>());

    let mut choices = Vec::new();
    for _ in 0..if is_mixed { 1 + random.below(MIXES_COMPARED) } else { 1 } {
        let count = if is_mixed { random.pick(&[1, 1, 1, 2, 2, 3, 4]) } else { 1 };
        let place =
            |random: &mut Random| (free.len() as f64 * random.unit().powi(if is_mixed { 2 } else { 6 })) as usize;
        let mut going: Vec<usize> = (0..count).filter_map(|_| free.get(place(random)).copied()).collect();
        going.sort_unstable();
        going.dedup();
        let (mut budget, mut spare, mut coming) =
            (going.iter().map(|&index| price(layouts[index].bin)).sum::<f64>(), spare.clone(), Vec::new());
        going.iter().for_each(|&index| spare[layouts[index].bin] = spare[layouts[index].bin].saturating_add(1));
        while coming.len() < BINS_ANNEALED {
            let affordable: Vec<usize> =
                (0..spare.len()).filter(|&bin| spare[bin] > 0 && price(bin) < budget * (1.0 - 1e-9)).collect();
            let Some(bin) = coming
                .last()
                .copied()
                .filter(|last| affordable.contains(last) && random.chance(0.5))
                .or_else(|| affordable.get(random.below(affordable.len())).copied())
            else {
                break;
            };
            (budget, spare[bin]) = (budget - price(bin), spare[bin] - 1);
            coming.push(bin);
        }
        let saves = !going.is_empty() && (budget > 0.0 || all.cost(cargo) == 0.0);
        let share = |of: &dyn Fn(usize) -> f64, all: f64| {
            all / (all + coming.iter().map(|&bin| of(bin)).sum::<f64>()
                - going.iter().map(|&index| of(layouts[index].bin)).sum::<f64>())
            .max(1e-300)
        };
        let tightness = (area_used * share(&floor, all_floor)).max(weight_used * share(&payload, all_payload));
        choices.extend(saves.then_some((tightness, going, coming)));
    }
    let (_, going, coming) = choices.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
    let mut draft = all;
    draft.loose = going.into_iter().rev().flat_map(|index| draft.layouts.swap_remove(index).spots).collect();
    if let Some(&bin) =
        coming.first().filter(|_| draft.loose.iter().any(|spot| cargo.limits.stack_class_of(spot.items[0]).is_some()))
    {
        let stacks = stacked_for(cargo, &draft.loose, bin)
            .into_iter()
            .flat_map(|(items, count)| std::iter::repeat_n(items, count));
        draft.loose = stacks
            .map(|items| Spot { size: cargo.job.items[items[0]].shape.bounds().size(), ..Spot::loose(items) })
            .collect();
    }
    draft.layouts.extend(coming.into_iter().map(|bin| Layout::new(bin, false, Vec::new())));
    (!draft.layouts.is_empty()).then_some(draft)
}
