//! Many copies and mixed fleets: a linear programme chooses among good bins, and its prices ask for better ones.

mod choice;
mod company;
mod master;
mod pricing;
mod rows;

use evenkeel_model::LowerBound;
use rayon::prelude::*;

use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::layout::{Draft, Spot};
use crate::random::Random;
use crate::refill::Sheet;
use crate::tuning::patterns::{IDLE_ROUNDS, MOST_ROUNDS, PRICING_SHARE};
use choice::choose;
use company::{escorted, priced_in_company};
use master::Master;
use pricing::{Pattern, of_one_size, priced};
pub(crate) use rows::{Likeness, Rows};

type Pricer = fn(&Cargo, &Rows, Sheet, &[f64], &mut Random, &mut Effort) -> Pattern;

/// A draft of the best patterns found, each repeated. What they do not cover is loose. With a `bound`, the prices raise it.
pub(crate) fn repeat_patterns(
    cargo: &Cargo,
    rows: &Rows,
    bound: Option<&mut LowerBound>,
    random: &mut Random,
    effort: &mut Effort,
) -> Draft {
    let bins: Vec<usize> = (0..cargo.rooms.len()).filter(|&bin| cargo.job.bins[bin].count != Some(0)).collect();
    let (clock, work) = (effort.clock, effort.allowed);
    let each = work / (bins.len() * rows.demands.len()).max(1) as u64;
    let pairs: Vec<(usize, usize)> =
        bins.iter().flat_map(|&bin| (0..rows.demands.len()).map(move |row| (bin, row))).collect();
    let in_company = rows.likeness == Likeness::Balance;
    let (price, patience) =
        if in_company { (priced_in_company as Pricer, 2 * IDLE_ROUNDS) } else { (priced as Pricer, IDLE_ROUNDS) };
    let singles = pairs.into_par_iter().filter(|_| !clock.is_up()).flat_map_iter(|(bin, row)| match in_company {
        true => escorted(cargo, rows, bin, row, &mut clock.allow(each)),
        false => Vec::from_iter(of_one_size(cargo, rows, bin, row, &mut clock.allow(4 * each))),
    });
    let mut master = Master::new(cargo, rows.demands.clone(), singles.collect(), in_company);

    let (mut last_prices, mut idle) = (None, 0);
    for _ in 0..MOST_ROUNDS {
        let Some((prices, thresholds)) = master.prices().filter(|_| !effort.is_over() && idle < patience) else {
            break;
        };
        let tasks: Vec<(usize, Random)> =
            bins.iter().cycle().take(bins.len().max(2)).map(|&bin| (bin, random.fork())).collect();
        let each = (work / PRICING_SHARE / tasks.len() as u64) << (idle * IDLE_ROUNDS / patience);
        let found: Vec<(Pattern, u64)> = tasks
            .into_par_iter()
            .map(|(bin, mut random)| {
                let mut effort = clock.allow(each);
                let joined =
                    (in_company && random.chance(0.4)).then(|| master.joined(bin, &prices, &mut random)).flatten();
                let start = joined.or_else(|| master.best_known(bin, &prices).filter(|_| random.chance(0.5)));
                let start = start.unwrap_or(Sheet::new(bin, false));
                (price(cargo, rows, start, &prices, &mut random, &mut effort), effort.spent)
            })
            .collect();
        idle += 1;
        for (pattern, spent) in found {
            effort.spent += spent / 2 + master.size();
            if pattern.value(&prices) > thresholds[pattern.sheet.bin] * (1.0 + 1e-6) {
                idle = 0;
            }
            master.add(pattern);
        }
        last_prices = Some(prices);
    }
    if let Some((bound, prices)) = bound.zip(last_prices) {
        rows.strengthen(cargo, &prices, bound);
    }
    let mut stock = rows.stock();
    let layouts =
        choose(&master, clock).into_iter().flat_map(|(pattern, times)| std::iter::repeat_n(&pattern.sheet, times));
    let layouts = rows.deal(layouts.collect(), &mut stock);
    Draft { layouts, loose: stock.into_iter().flatten().map(|items| Spot::loose(items.to_vec())).collect() }
}
