//! Which cheaper sets of bins might hold a cargo, judged by area, weight and size alone.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use evenkeel_model::{LowerBound, Rotations, fitting_angles};

use crate::catalogue::Catalogue;
use crate::incumbent::{Incumbent, LegalLoad};
use crate::tuning::goals::MOST_LISTING_STEPS;

/// Keeps rounding from ruling out an exact fit.
const SLACK: f64 = 1.0 + 1e-6;

/// So many bins of each type.
#[derive(Clone)]
pub(super) struct BinMix {
    pub counts: Vec<usize>,
    /// The share of its area or of its payload that the cargo takes, whichever is more.
    pub fill: f64,
}

/// The sets of bins that could replace some loads for less.
pub(super) struct Cheaper {
    /// The roomiest first.
    pub mixes: Vec<BinMix>,
    /// Whether there are no others.
    pub is_complete: bool,
}

pub(crate) struct BinMixes<'job> {
    pub catalogue: &'job Catalogue<'job>,
    /// For each item, whether it may go in each bin type, once that has been asked.
    fits: Vec<OnceLock<Vec<bool>>>,
    prices: Vec<f64>,
}

/// The cargo that can go only in some bin types.
struct Need {
    types: Vec<bool>,
    area: f64,
    weight: f64,
}

struct Listing<'a> {
    mixes: &'a BinMixes<'a>,
    most: Vec<usize>,
    needs: Vec<Need>,
    least_bins: usize,
    steps: usize,
    found: Vec<BinMix>,
}

impl<'job> BinMixes<'job> {
    pub(crate) fn new(catalogue: &'job Catalogue<'job>) -> Self {
        let job = catalogue.job;
        let is_free = job.bins.iter().all(|bin| bin.cost == 0.0);
        let prices = job.bins.iter().map(|bin| if is_free { 1.0 } else { bin.cost }).collect();
        Self { catalogue, fits: vec![OnceLock::new(); job.items.len()], prices }
    }

    pub(super) fn fits(&self, item: usize, bin: usize) -> bool {
        self.types_for(item)[bin]
    }

    fn types_for(&self, item: usize) -> &Vec<bool> {
        let (job, limits) = (self.catalogue.job, &self.catalogue.limits);
        let is_turnable = |bin: usize| {
            fitting_angles(&job.items[item], &job.bins[bin], 4)
                .into_iter()
                .any(|angle| job.items[item].rotations == Rotations::Any || limits.admits_turned(bin, item, angle))
        };
        self.fits[item].get_or_init(|| {
            (0..job.bins.len()).map(|bin| self.catalogue.admits(bin, item) && is_turnable(bin)).collect()
        })
    }

    /// One for all types, and one for each set of types that some item is confined to.
    fn needs(&self, copies: &[usize]) -> Vec<Need> {
        let (all, cargo) = (vec![true; self.prices.len()], || (0..copies.len()).filter(|&item| copies[item] > 0));
        let job = self.catalogue.job;
        // With one type, all that is carried fits it.
        let sets: BTreeSet<&Vec<bool>> =
            cargo().filter(|_| all.len() > 1).map(|item| self.types_for(item)).chain([&all]).collect();
        let need = |types: &Vec<bool>| {
            let confined = || {
                cargo().filter(|&item| {
                    all.len() == 1 || self.types_for(item).iter().zip(types).all(|(fits, within)| fits <= within)
                })
            };
            Need {
                types: types.clone(),
                area: confined().map(|item| self.catalogue.area[item] * copies[item] as f64).sum(),
                weight: confined().map(|item| job.items[item].weight * copies[item] as f64).sum(),
            }
        };
        sets.into_iter().map(need).collect()
    }

    pub(super) fn cheaper(&self, incumbent: &Incumbent, group: &[LegalLoad]) -> Cheaper {
        let mut copies = vec![0; self.catalogue.job.items.len()];
        group.iter().flat_map(|legal| &legal.placements).for_each(|placed| copies[placed.item] += 1);
        let used = |bin: usize| group.iter().filter(|legal| legal.bin == bin).count();
        // Free bins are all affordable, and more than a few empty ones are of no use.
        let wanted = |bin: usize| if self.prices[bin] > 0.0 { copies.iter().sum() } else { 4 };
        let mut listing = Listing {
            mixes: self,
            most: (0..self.prices.len()).map(|bin| used(bin) + incumbent.spare(bin).min(wanted(bin))).collect(),
            needs: self.needs(&copies),
            least_bins: LowerBound::new(self.catalogue.job, &copies).bins,
            steps: 0,
            found: Vec::new(),
        };
        let price: f64 = group.iter().map(|legal| self.prices[legal.bin]).sum();
        if price > 0.0 {
            listing.extend(&mut Vec::new(), price * (1.0 - 1e-9));
        }
        listing.found.sort_by(|a, b| a.fill.total_cmp(&b.fill));
        Cheaper { mixes: listing.found, is_complete: listing.steps <= MOST_LISTING_STEPS }
    }
}

impl Listing<'_> {
    /// Tries each count of the next type. The last type takes all that `money` buys, as a bin may stay empty.
    fn extend(&mut self, counts: &mut Vec<usize>, money: f64) {
        self.steps += 1;
        let Some(&price) = self.mixes.prices.get(counts.len()) else { return self.judge(counts) };
        let most = self.most[counts.len()].min(if price > 0.0 { (money / price) as usize } else { usize::MAX });
        let is_last = counts.len() + 1 == self.most.len();
        for count in (if is_last || price == 0.0 { most } else { 0 }..=most).rev() {
            if self.steps <= MOST_LISTING_STEPS {
                counts.push(count);
                self.extend(counts, money - price * count as f64);
                counts.pop();
            }
        }
    }

    fn judge(&mut self, counts: &[usize]) {
        let (job, mut fill) = (self.mixes.catalogue.job, 0.0_f64);
        for need in &self.needs {
            let bins = || {
                (0..counts.len()).filter(|&bin| need.types[bin] && counts[bin] > 0).map(|bin| (bin, counts[bin] as f64))
            };
            let area: f64 = bins().map(|(bin, count)| job.usable_area(&job.bins[bin]) * count).sum();
            let payload: f64 = bins().map(|(bin, count)| self.mixes.catalogue.limits.bin(bin).payload * count).sum();
            if need.area > area * SLACK || need.weight > payload * SLACK {
                return;
            }
            // Weight divides more easily than area.
            fill = fill.max(need.area / area).max(0.8 * need.weight / payload);
        }
        if counts.iter().sum::<usize>() >= self.least_bins {
            self.found.push(BinMix { counts: counts.to_vec(), fill });
        }
    }
}
