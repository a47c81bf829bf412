//! Empties parts of a few bins and fills them again from all that waits. What keeps waiting gains in value, so that
//! awkward lots go in first and easy ones are left to find the gaps.

use super::completion::{Capacity, Sort, divide};
use super::fill::{Filler, Fit, Piece, Sheet};
use super::lots::Lots;
use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::layout::{Draft, Spot};
use crate::random::Random;
use crate::tuning::AREA_WHEN_WEIGHING;
use crate::tuning::refilling::{
    FADING, GROWTH, MOST_CANDIDATES, MOST_SUBSETS, NOISES, SHEETS_COMPLETED, SHEETS_RUINED, TEMPERATURE,
};

/// What lots are worth.
pub(crate) enum Pricing {
    /// The room and weight that they take, when all are to fit.
    Bulk,
    /// Their weight and priority, when some may have to stay.
    Worth,
    /// These, for each lot.
    Given(Vec<f64>),
}

#[derive(Clone)]
pub(crate) struct Refill {
    pub lots: Lots,
    pub sheets: Vec<Sheet>,
    /// Each lot with its copies that are in no sheet.
    pub waiting: Vec<(usize, usize)>,
    prices: Vec<f64>,
    /// What each lot's price is multiplied by, for having waited.
    urgencies: Vec<f64>,
    growth: f64,
    filler: Filler,
}

impl Refill {
    pub(crate) fn new(
        cargo: &Cargo,
        lots: Lots,
        sheets: Vec<Sheet>,
        waiting: Vec<(usize, usize)>,
        pricing: Pricing,
    ) -> Self {
        let copies = || sheets.iter().flat_map(Sheet::lots).map(|lot| (lot, 1)).chain(waiting.iter().copied());
        let (growth, prices) = match pricing {
            Pricing::Given(prices) => (0.0, prices),
            Pricing::Worth => {
                let level = waiting
                    .iter()
                    .flat_map(|&(lot, _)| lots.list[lot].items())
                    .map(|item| cargo.limits.priority_of(item))
                    .min();
                (
                    0.0,
                    lots.list
                        .iter()
                        .map(|lot| lot.items().map(|item| cargo.worth(item, level.unwrap_or(0))).sum())
                        .collect(),
                )
            }
            Pricing::Bulk => {
                let rooms = || sheets.iter().map(|sheet| &cargo.rooms[sheet.bin]);
                let floor: f64 = rooms().map(|room| cargo.grown(room.size)).map(|size| size.x * size.y).sum();
                let payload: f64 = rooms().map(|room| room.limits.payload.max(f64::MIN_POSITIVE)).sum();
                let shares = |lot: usize| [lots.list[lot].area / floor, lots.list[lot].weight / payload];
                // The tighter of the two counts for nearly all.
                let scarcity = [0, 1]
                    .map(|kind| copies().map(|(lot, count)| shares(lot)[kind] * count as f64).sum::<f64>().powi(6));
                (
                    GROWTH,
                    (0..lots.list.len())
                        .map(|lot| shares(lot)[0] * scarcity[0] + shares(lot)[1] * scarcity[1])
                        .collect(),
                )
            }
        };
        let (total, count) = copies()
            .fold((0.0, 0.0), |(total, all), (lot, count)| (total + prices[lot] * count as f64, all + count as f64));
        let prices: Vec<f64> = prices.iter().map(|price| price * count / f64::max(total, f64::MIN_POSITIVE)).collect();
        Self { urgencies: vec![1.0; prices.len()], lots, sheets, waiting, prices, growth, filler: Filler::default() }
    }

    /// With `weighs_only`, it shares out the weight as a problem of one dimension. It is `None` if a stack mixes parties.
    pub(crate) fn of_draft(cargo: &Cargo, draft: &Draft, pricing: Pricing, weighs_only: bool) -> Option<Self> {
        let (mut lots, mut sheets) = (Lots::default(), Vec::new());
        for layout in &draft.layouts {
            let pieces = layout.spots.iter().map(|spot| {
                let stack = lots.add(cargo, &spot.items)?;
                Some(Piece::of_spot(cargo, &lots, stack, layout.bin, spot))
            });
            let pieces = pieces.collect::<Option<_>>()?;
            sheets.push(Sheet { pieces, is_unplaced: weighs_only, ..Sheet::new(layout.bin, layout.is_pinned) });
        }
        let waiting = lots.add_all(cargo, draft.loose.iter().map(|spot| (spot.items.as_slice(), 1)))?;
        Some(Self::new(cargo, lots, sheets, waiting, pricing))
    }

    pub(crate) fn to_draft(&self) -> Draft {
        let waiting = self.waiting.iter().flat_map(|&(lot, count)| std::iter::repeat_n(lot, count));
        let loose = waiting.flat_map(|lot| &self.lots.list[lot].stacks).map(|stack| Spot::loose(stack.items.clone()));
        Draft { layouts: self.sheets.iter().map(|sheet| sheet.to_layout(&self.lots)).collect(), loose: loose.collect() }
    }

    /// Takes away the emptiest sheet that has no fixed items, and says whether there was one.
    pub(crate) fn drop_a_sheet(&mut self) -> bool {
        let price = |index: &usize| self.sheets[*index].lots().map(|lot| self.prices[lot]).sum::<f64>();
        let free = (0..self.sheets.len()).filter(|&index| !self.sheets[index].is_pinned);
        let Some(emptiest) = free.min_by(|a, b| price(a).total_cmp(&price(b))) else { return false };
        self.sheets.swap_remove(emptiest).lots().for_each(|lot| add_copy(&mut self.waiting, lot));
        true
    }

    /// Goes on until nothing waits, and says whether that came. With fixed prices it ends in the best state that it saw.
    pub(crate) fn run(&mut self, cargo: &Cargo, random: &mut Random, effort: &mut Effort) -> bool {
        let left = |own: &Self| own.waiting.iter().map(|&(lot, count)| own.prices[lot] * count as f64).sum::<f64>();
        let mut best = (self.growth == 0.0).then(|| (left(self), self.sheets.clone(), self.waiting.clone()));
        let mut since_fading = 0.0;
        while !self.waiting.is_empty() && !self.sheets.is_empty() && !effort.is_over() {
            let has_changed = self.step(cargo, random);
            effort.spend(std::mem::take(&mut self.filler.work) + 4 + self.waiting.len() / 8);
            if let Some(best) = best.as_mut().filter(|best| has_changed && left(self) < best.0) {
                *best = (left(self), self.sheets.clone(), self.waiting.clone());
            }
            let growth = self.growth / self.sheets.len() as f64;
            self.waiting.iter().for_each(|&(lot, _)| self.urgencies[lot] += growth);
            since_fading += growth;
            if since_fading > FADING {
                self.urgencies.iter_mut().for_each(|urgency| *urgency = 1.0 + 0.9 * (*urgency - 1.0));
                since_fading = 0.0;
            }
        }
        if let Some((_, sheets, waiting)) = best {
            (self.sheets, self.waiting) = (sheets, waiting);
        }
        self.waiting.is_empty()
    }

    /// Where only weight is shared out, divides what waits and the lots of some sheets among those sheets exactly, if
    /// it can. The sheets with the most payload to spare are among them.
    pub(crate) fn complete(&mut self, cargo: &Cargo, random: &mut Random, effort: &mut Effort) {
        let Some(&Sheet { bin, is_unplaced: true, .. }) = self.sheets.get(random.below(self.sheets.len())) else {
            return;
        };
        let (room, list) = (&cargo.rooms[bin], &self.lots.list);
        let floor = cargo.grown(room.size);
        let capacity =
            Capacity { weight: room.limits.payload * (1.0 + 1e-8), area: AREA_WHEN_WEIGHING * floor.x * floor.y };
        let is_alike = |index: &usize| self.sheets[*index].bin == bin && !self.sheets[*index].is_pinned;
        let mut chosen: Vec<usize> = (0..self.sheets.len()).filter(is_alike).collect();
        random.shuffle(&mut chosen);
        chosen.sort_by_cached_key(|&index| {
            (self.sheets[index].lots().map(|lot| list[lot].weight).sum::<f64>() / capacity.weight * 1e6).round() as u64
        });
        chosen.truncate(random.pick(&SHEETS_COMPLETED));
        let mut lots = self.waiting.clone();
        chosen.iter().flat_map(|&index| self.sheets[index].lots()).for_each(|lot| add_copy(&mut lots, lot));
        if lots.iter().any(|&(lot, _)| list[lot].is_grouped || !list[lot].suits(cargo, bin, false)) {
            return;
        }
        lots.sort_by(|a, b| list[b.0].weight.total_cmp(&list[a.0].weight));
        let sort = |&(lot, copies): &(usize, usize)| Sort { weight: list[lot].weight, area: list[lot].area, copies };
        let sorts: Vec<Sort> = lots.iter().map(sort).collect();
        let Some(mut bins) = divide(&sorts, capacity, chosen.len(), random, effort) else { return };
        for index in chosen {
            let held = bins.pop().unwrap_or_default().into_iter().map(|sort| lots[sort].0);
            self.sheets[index].pieces = held.flat_map(|lot| Piece::unplaced(cargo, &self.lots, lot)).collect();
        }
        self.waiting.clear();
    }

    fn value(&self, lot: usize) -> f64 {
        self.prices[lot] * self.urgencies[lot]
    }

    /// One ruin and one recreation. It says whether that was kept.
    fn step(&mut self, cargo: &Cargo, random: &mut Random) -> bool {
        let mut chosen: Vec<usize> =
            (0..random.pick(&SHEETS_RUINED)).map(|_| random.below(self.sheets.len())).collect();
        chosen.sort_unstable();
        chosen.dedup();
        random.shuffle(&mut chosen);
        let offered = self.waiting.len().min(MOST_CANDIDATES);
        (0..offered).for_each(|place| {
            let other = place + random.below(self.waiting.len() - place);
            self.waiting.swap(place, other);
        });
        let mut candidates = self.waiting[..offered].to_vec();
        let mut sheets: Vec<Sheet> =
            chosen.iter().map(|&index| self.ruined(cargo, index, &mut candidates, random)).collect();

        let (noise, by_density) = (random.pick(&NOISES), random.chance(0.15));
        let key = |lot: usize| if by_density { self.value(lot) / self.lots.list[lot].area } else { self.value(lot) };
        let mut keyed: Vec<(f64, (usize, usize))> =
            candidates.iter().map(|&at| (key(at.0) * (1.0 + noise * random.unit()), at)).collect();
        keyed.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        candidates.iter_mut().zip(keyed).for_each(|(candidate, keyed)| *candidate = keyed.1);
        for sheet in &mut sheets {
            std::mem::swap(&mut self.filler.sheet, sheet);
            self.recreate(cargo, &mut candidates, random);
            std::mem::swap(&mut self.filler.sheet, sheet);
        }

        let total =
            |lots: &[(usize, usize)]| lots.iter().map(|&(lot, count)| self.value(lot) * count as f64).sum::<f64>();
        if total(&candidates) > total(&self.waiting[..offered]) + random.allowance(TEMPERATURE) {
            return false;
        }
        self.waiting.drain(..offered);
        for (lot, count) in candidates.into_iter().filter(|&(_, count)| count > 0) {
            match self.waiting.iter_mut().find(|known| known.0 == lot) {
                Some(known) => known.1 += count,
                None => self.waiting.push((lot, count)),
            }
        }
        chosen.into_iter().zip(sheets).for_each(|(index, sheet)| self.sheets[index] = sheet);
        true
    }

    /// A copy of a sheet with some of its lots taken out: all, or a few, or those beyond a cut.
    fn ruined(&self, cargo: &Cargo, index: usize, candidates: &mut Vec<(usize, usize)>, random: &mut Random) -> Sheet {
        let mut sheet = self.sheets[index].clone();
        let Some(&Piece { place: centre, .. }) = sheet.pieces.get(random.below(sheet.pieces.len())) else {
            return sheet;
        };
        let count = sheet.pieces.len() as f64;
        let (way, share) = (random.below(if count < 12.0 { 6 } else { 5 }), (1.0 + 3.0 * random.unit()) / count);
        let near = centre.grown(cargo.unit * 0.5 * random.unit());
        let mut parties = Vec::new();
        sheet.pieces.retain(|piece| {
            let goes = match way {
                _ if sheet.is_unplaced => random.chance(2.0 * share),
                0 | 1 => random.chance(share),
                2 => piece.place.meets(near),
                3 => piece.place.max.x >= centre.max.x,
                4 => piece.place.max.y >= centre.max.y,
                _ => true,
            };
            if goes && !parties.contains(&piece.lot) {
                add_copy(candidates, piece.lot);
                parties.extend(Some(piece.lot).filter(|&lot| self.lots.list[lot].stacks.len() > 1));
            }
            !goes
        });
        sheet.pieces.retain(|piece| !parties.contains(&piece.lot));
        let room = &cargo.rooms[sheet.bin];
        let may_slide = !sheet.is_unplaced && count < 200.0 && room.fittings(sheet.is_pinned).next().is_none();
        if may_slide && way < 3 && random.chance(0.6) && sheet.lots().all(|lot| !self.lots.list[lot].is_grouped) {
            let forward = random.chance(0.5);
            [forward, !forward].into_iter().for_each(|forward| sheet.close_up(forward, room.slack));
        }
        sheet
    }

    fn recreate(&mut self, cargo: &Cargo, candidates: &mut [(usize, usize)], random: &mut Random) {
        self.filler.begin(cargo, &self.lots);
        let fit = random.pick(&Fit::ALL);
        let wanted = if self.filler.sheet.is_unplaced { self.best_subset(candidates) } else { Vec::new() };
        for place in wanted {
            candidates[place].1 -=
                usize::from(self.filler.add(cargo, &self.lots, candidates[place].0, fit, (0, false)));
        }
        for is_last_pass in [false, true] {
            for (lot, count) in candidates.iter_mut() {
                // Of many copies, only some may go first, so that others can come between them.
                let turn = (random.below(4), random.chance(0.25));
                let held_back =
                    if *count > 1 && !is_last_pass && random.chance(0.4) { random.below(*count) } else { 0 };
                let is_due = if is_last_pass { *count > 1 } else { true };
                while is_due && *count > held_back && self.filler.add(cargo, &self.lots, *lot, fit, turn) {
                    *count -= 1;
                }
            }
        }
        debug_assert!(self.filler.is_sound(cargo.rooms[self.filler.sheet.bin].slack), "no two pieces overlap");
    }

    /// The places in `candidates` of the copies of most value that the filler's spare weight and area hold.
    fn best_subset(&mut self, candidates: &[(usize, usize)]) -> Vec<usize> {
        let copies =
            candidates.iter().enumerate().flat_map(|(place, &(_, count))| std::iter::repeat_n(place, count.min(8)));
        let copies: Vec<usize> = copies.collect();
        let (mut best, mut taken) = ((0.0, Vec::new()), Vec::<usize>::new());
        let (mut next, mut value, mut weight, mut area) = (0, 0.0, self.filler.spare_weight, self.filler.spare_area);
        for _ in 0..MOST_SUBSETS {
            let lot_at = |copy: usize| candidates[copies[copy]].0;
            let fitting = (next..copies.len()).find(|&copy| {
                self.lots.list[lot_at(copy)].weight <= weight && self.lots.list[lot_at(copy)].area <= area
            });
            let Some((copy, sign)) = fitting.map(|copy| (copy, 1.0)).or_else(|| taken.pop().map(|copy| (copy, -1.0)))
            else {
                break;
            };
            let lot = &self.lots.list[lot_at(copy)];
            (value, weight, area) =
                (value + sign * self.value(lot_at(copy)), weight - sign * lot.weight, area - sign * lot.area);
            next = copy + 1;
            taken.extend(fitting);
            self.filler.work += usize::from(fitting.is_some());
            if value > best.0 + 1e-12 {
                best = (value, taken.clone());
            }
        }
        best.1.into_iter().map(|copy| copies[copy]).collect()
    }
}

fn add_copy(lots: &mut Vec<(usize, usize)>, lot: usize) {
    match lots.iter_mut().rev().find(|known| known.0 == lot) {
        Some(known) => known.1 += 1,
        None => lots.push((lot, 1)),
    }
}
