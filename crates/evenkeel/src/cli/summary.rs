//! What the terminal says about a plan.

use evenkeel::model::{Load, Plan, Score, figure};
use evenkeel::{Job, Solution};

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

/// A row for each bin.
pub(crate) fn bins(job: &Job, plan: &Plan) -> Vec<String> {
    let cells = |(index, load): (usize, &Load)| {
        let balance = load.balance(job);
        let length = load.length.map(|length| format!(", {} long", job.units.show_length(length))).unwrap_or_default();
        let step = 10_f64.powi(4 - load.floor(job).bounds().diagonal().log10().floor() as i32);
        let [x, y] = [balance.cg.x, balance.cg.y].map(|value| figure((value * step).round() / step));
        [
            (index + 1).to_string(),
            format!("{}{length}", job.bins[load.bin].name),
            load.placements.len().to_string(),
            job.units.show_weight(balance.weight),
            format!("{:.1}%", 100.0 * balance.occupancy),
            format!("({x}, {y})"),
            format!("{:.4}", balance.eta),
        ]
    };
    let heading = ["bin", "type", "items", "weight", "occupancy", "centre of gravity", "η"].map(str::to_owned);
    let rows: Vec<_> = [heading].into_iter().chain(plan.loads.iter().enumerate().map(cells)).collect();
    if plan.loads.is_empty() {
        Vec::new()
    } else {
        abridged(table([Right, Left, Right, Right, Right, Left, Right], &rows), "")
    }
}

/// The plan in one line.
pub(crate) fn totals(job: &Job, solution: &Solution) -> String {
    let score = Score::new(job, &solution.plan);
    let placed = job.copies() - score.unplaced;
    let items = if score.unplaced > 0 {
        format!("{placed} of {}", counted(job.copies(), "item"))
    } else {
        counted(placed, "item")
    };
    let cost = if job.bins.iter().any(|bin| bin.cost != 1.0) {
        format!(", cost {}", figure(score.cost))
    } else {
        String::new()
    };
    let bins = counted(score.bins, "bin");
    format!("{items} in {bins} (lower bound {}){cost}, worst η {:.4}", solution.lower_bound, score.worst_eta)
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
