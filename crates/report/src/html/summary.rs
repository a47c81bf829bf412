//! The report's first page, which is the dispatcher's.

use std::collections::BTreeSet;

use evenkeel_model::{Job, Load, LowerBound, Score, Solution, Unplaced, plan_readings};
use rayon::prelude::*;
use serde::Serialize;

use super::readings::LimitRow;
use crate::figures::{Figures, amount, counted, percent, weight};
use crate::terms;
use crate::text::printable;

/// Of each table.
const MOST_ROWS: usize = 5000;
const MOST_LIMITS: usize = 40;

#[derive(Serialize)]
pub(super) struct Summary {
    /// The headline figures: a name, a value and a remark each.
    facts: Vec<[String; 3]>,
    /// What was read from each cargo list.
    understood: Vec<String>,
    /// What is left out, and where it is.
    abridged: Vec<String>,
    /// The name, reference, quantity, unit weight and reason of each.
    unplaced: Vec<[String; 5]>,
    length_name: &'static str,
    bins: Vec<BinRow>,
    limits: Vec<LimitRow>,
}

#[derive(Serialize)]
struct BinRow {
    number: usize,
    has_sheet: bool,
    name: String,
    stops: String,
    figures: [String; 7],
}

impl Summary {
    /// The first `sheets` bins have a sheet.
    pub(super) fn new(job: &Job, solution: &Solution, sheets: usize) -> Self {
        let plan = &solution.plan;
        let readings = plan_readings(job, plan);
        let abridged = [
            (
                sheets,
                plan.loads.len(),
                "bins have a sheet here",
                "Every bin has its steps in placements.csv, and its drawing in bin-N.svg",
            ),
            (MOST_ROWS, plan.loads.len(), "bins are listed here", "solution.json has the figures of all"),
            (MOST_ROWS, plan.unplaced.len(), "unplaced items are listed here", "solution.json has all"),
            (
                MOST_LIMITS,
                readings.len(),
                "limits on the whole plan are listed here",
                "evenkeel check --json gives all",
            ),
        ];
        let abridged = abridged.into_iter().filter(|(shown, all, ..)| shown < all).map(|(shown, all, what, rest)| {
            format!("Only the first {} of {} {what}. {rest}.", amount(shown as f64), amount(all as f64))
        });
        let row = |(index, load): (usize, &Load)| bin_row(job, index, load, index < sheets);
        let figures = Figures::new(job, job.bins[0].floor_at(None).bounds());
        Self {
            facts: facts(job, solution),
            understood: job.understood.0.clone(),
            abridged: abridged.collect(),
            unplaced: plan.unplaced.iter().take(MOST_ROWS).map(|left| unplaced(job, left)).collect(),
            length_name: terms::length_name(job),
            bins: plan.loads.par_iter().take(MOST_ROWS).enumerate().map(row).collect(),
            limits: readings.iter().take(MOST_LIMITS).map(|reading| LimitRow::new(job, &figures, reading)).collect(),
        }
    }
}

fn facts(job: &Job, solution: &Solution) -> Vec<[String; 3]> {
    let (plan, score) = (&solution.plan, Score::new(job, &solution.plan));
    let fact = |name: &str, value: String, remark: String| [name.to_owned(), value, remark];
    let bound = match score.bins <= solution.lower_bound {
        true if score.unplaced > 0 => "the fewest for what is placed".to_owned(),
        true => "the best possible".to_owned(),
        false => format!("lower bound {}", solution.lower_bound),
    };
    let mut facts = vec![fact("Bins", amount(score.bins as f64), bound)];
    if job.bins.iter().any(|bin| bin.cost != 1.0) {
        let remark = if solution.is_cheapest && score.unplaced == 0 {
            "the best possible".to_owned()
        } else {
            format!("for {}", counted(score.bins, "bin"))
        };
        facts.push(fact("Cost", amount(score.cost), remark));
    }
    if let Some(first) = plan.loads.first() {
        let figures = Figures::new(job, first.floor(job).bounds());
        let stowages: Vec<_> = plan.loads.par_iter().map(|load| load.stowage(job)).collect();
        let (length, free) = stowages.iter().fold((0.0, 0.0), |sum, bin| (sum.0 + bin.length, sum.1 + bin.free_length));
        let remark = match first.length.and_then(|_| LowerBound::new(job, &plan.carried(job)).length) {
            Some(least) => format!("lower bound {}", figures.length(least)),
            None => format!("{} free", figures.rough_length(free)),
        };
        facts.push(fact(terms::length_name(job), terms::loaded_length(job, &figures, length), remark));
    }
    let left = if score.unplaced == 0 { "all placed".to_owned() } else { format!("{} unplaced", score.unplaced) };
    let floor_area: f64 = plan.loads.iter().map(|load| load.floor(job).area()).sum();
    let covered: f64 = plan.loads.iter().map(|load| load.balance(job).occupancy * load.floor(job).area()).sum();
    let occupancy = percent(if floor_area > 0.0 { covered / floor_area } else { 0.0 });
    facts.extend([
        fact("Items", amount((job.copies() - score.unplaced) as f64), left),
        fact("Cargo", weight(job, score.weight), format!("occupancy {occupancy}")),
    ]);
    facts
}

fn unplaced(job: &Job, left: &Unplaced) -> [String; 5] {
    let item = &job.items[left.item];
    let reference = printable(item.reference.as_deref().unwrap_or_default());
    [printable(&item.name), reference, left.quantity.to_string(), weight(job, item.weight), printable(&left.reason)]
}

fn bin_row(job: &Job, index: usize, load: &Load, has_sheet: bool) -> BinRow {
    let (bin, balance, stowage) = (&job.bins[load.bin], load.balance(job), load.stowage(job));
    let figures = Figures::new(job, load.floor(job).bounds());
    let stops: BTreeSet<u32> = load.placements.iter().filter_map(|placed| job.items[placed.item].stop).collect();
    BinRow {
        number: index + 1,
        has_sheet,
        name: printable(&bin.name),
        stops: stops.iter().map(u32::to_string).collect::<Vec<_>>().join(", "),
        figures: [
            terms::loaded_length(job, &figures, stowage.length),
            figures.rough_length(stowage.free_length),
            terms::off_target(bin, &figures, &stowage),
            amount(load.placements.len() as f64),
            weight(job, balance.weight),
            percent(balance.occupancy),
            format!("{:.4}", balance.eta),
        ],
    }
}
