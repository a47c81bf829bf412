//! What the terminal says about a plan.

use evenkeel::model::{Load, LowerBound, Plan, Score, figure};
use evenkeel::{Job, Solution};
use rayon::prelude::*;

use super::readings;
use super::table::Column::{self, Left, Right};
use super::table::{row, table, widest};

/// Longer lists are cut short; the files have them in full.
const MOST_ROWS: usize = 30;

/// Such as `1 bin` or `3 bins`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first of `lines`, and how many more there are.
pub(crate) fn abridged(mut lines: Vec<String>, indent: &str) -> Vec<String> {
    if lines.len() > MOST_ROWS + 1 {
        let rest = lines.split_off(MOST_ROWS).len();
        lines.push(format!("and {rest} more"));
    }
    lines.into_iter().map(|line| format!("{indent}{line}")).collect()
}

/// A length to four or five digits of the floor's size: millimetres on a trailer.
fn rounded_length(job: &Job, load: &Load, length: f64) -> String {
    let step = 10_f64.powi(4 - (load.floor(job).bounds().diagonal() * 2.5).log10().floor() as i32);
    job.units.show_length((length * step).round() / step)
}

fn bin_cells(job: &Job, index: usize, load: &Load) -> [String; 10] {
    let (bin, balance, stowage) = (&job.bins[load.bin], load.balance(job), load.stowage(job));
    // A load at the front wall aims at its target only across the bin.
    let off_target = if bin.stows_forward() { stowage.off_target.y.abs() } else { stowage.off_target.length() };
    [
        (index + 1).to_string(),
        bin.name.clone(),
        rounded_length(job, load, stowage.length),
        rounded_length(job, load, stowage.free_length),
        rounded_length(job, load, off_target),
        load.placements.len().to_string(),
        job.units.show_weight(balance.weight),
        format!("{:.1}%", 100.0 * balance.occupancy),
        format!("{:.4}", balance.eta),
        readings::fullest(job, load),
    ]
}

/// A row for each bin.
pub(crate) fn bins(job: &Job, plan: &Plan) -> Vec<String> {
    if plan.loads.is_empty() {
        return Vec::new();
    }
    let shown = plan.loads.par_iter().take(MOST_ROWS).enumerate();
    let mut rows: Vec<_> = shown.map(|(index, load)| bin_cells(job, index, load)).collect();
    let length = if job.units.length.as_deref() == Some("m") { "loading metres" } else { "loaded length" };
    let limit = if rows.iter().all(|[.., limit]| limit.is_empty()) { "" } else { "fullest limit" };
    let heading = ["bin", "type", length, "free", "off target", "items", "weight", "occupancy", "η", limit];
    rows.insert(0, heading.map(str::to_owned));
    let rest = (plan.loads.len() > MOST_ROWS).then(|| format!("and {} more", plan.loads.len() - MOST_ROWS));
    table([Right, Left, Right, Right, Right, Right, Right, Right, Right, Left], &rows).into_iter().chain(rest).collect()
}

/// The plan in one line, with what is proven of it.
pub(crate) fn totals(job: &Job, solution: &Solution) -> String {
    let (plan, score) = (&solution.plan, Score::new(job, &solution.plan));
    let placed = job.copies() - score.unplaced;
    let items = if score.unplaced > 0 {
        format!("{placed} of {}", counted(job.copies(), "item"))
    } else {
        counted(placed, "item")
    };
    let bins = counted(score.bins, "bin");
    let Some(first) = plan.loads.first() else { return format!("{items} in {bins}") };
    // The bounds are on the cargo that is carried, so they prove nothing of a plan that leaves some behind.
    let remark = |is_met: bool, best: &str, bound: String| match is_met && score.unplaced == 0 {
        true => format!("the best possible {best}"),
        false => format!("lower bound {bound}"),
    };
    let bound = || LowerBound::new(job, &plan.carried(job));
    if let Some(least) = first.length.and_then(|_| bound().length) {
        let [length, least] = [score.length, least].map(|length| rounded_length(job, first, length));
        format!("{items} in {bins}, {length} long ({})", remark(length == least, "length", least))
    } else if job.bins.iter().any(|bin| bin.cost != 1.0) {
        let remark = remark(solution.is_cheapest, "cost", figure(bound().cost));
        format!("{items} in {bins}, cost {} ({remark})", figure(score.cost))
    } else {
        format!("{items} in {bins} ({})", remark(solution.is_cheapest, "number", solution.lower_bound.to_string()))
    }
}

/// What stays behind and why, if anything does.
pub(crate) fn unplaced(job: &Job, plan: &Plan) -> Option<String> {
    let copies: usize = plan.unplaced.iter().map(|left| left.quantity).sum();
    let lines = plan.unplaced.iter().map(|left| {
        evenkeel::report::printable(&format!("{} × {:?}: {}", left.quantity, job.items[left.item].name, left.reason))
    });
    (copies > 0)
        .then(|| format!("{} unplaced\n{}", counted(copies, "item"), abridged(lines.collect(), "  ").join("\n")))
}

/// The table of a run with several jobs, whose rows are printed as the jobs end.
pub(crate) struct JobTable([Column; 9]);

impl JobTable {
    pub(crate) fn new<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let names = Left(widest(names.chain(["job"])));
        Self([names, Right(5), Right(5), Right(6), Right(8), Right(9), Right(7), Right(7), Right(9)])
    }

    pub(crate) fn heading(&self) -> String {
        row(&self.0, &["job", "bins", "bound", "items", "unplaced", "occupancy", "worst η", "mean η", "seconds"])
    }

    pub(crate) fn row(&self, name: &str, job: &Job, solution: &Solution) -> String {
        let (score, loads) = (Score::new(job, &solution.plan), &solution.plan.loads);
        let occupancy =
            loads.iter().fold(0.0, |sum, load| sum + load.balance(job).occupancy) / loads.len().max(1) as f64;
        let counts = [score.bins, solution.lower_bound, job.copies() - score.unplaced, score.unplaced];
        let figures = [score.worst_eta, score.mean_eta, solution.seconds].map(|value| format!("{:.4}", value + 0.0));
        let cells = [name.to_owned()].into_iter().chain(counts.map(|count| count.to_string()));
        row(&self.0, &cells.chain([format!("{:.1}%", 100.0 * occupancy)]).chain(figures).collect::<Vec<_>>())
    }
}
