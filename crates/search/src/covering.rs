//! Gilmore and Gomory's linear programme: how often to use each pattern, so that all copies travel at the least cost.

use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};

/// A pattern, as the programme sees it.
#[derive(Clone, PartialEq)]
pub(crate) struct Column {
    pub bin: usize,
    /// Its places for each sort.
    pub counts: Vec<usize>,
}

#[derive(Clone)]
pub(crate) struct Covering {
    /// For each sort, the copies to be carried, and the cost of leaving one.
    pub wanted: Vec<usize>,
    pub penalties: Vec<f64>,
    /// For each bin type, its cost and how many there are.
    pub costs: Vec<f64>,
    pub spare: Vec<usize>,
}

/// The dual solution.
pub(crate) struct Prices {
    /// What one more copy of each sort would cost.
    pub sorts: Vec<f64>,
    /// What a pattern in each bin type must be worth to lower the cost.
    pub bins: Vec<f64>,
}

impl Prices {
    /// By what share a column is worth more than its bin.
    pub(crate) fn gain(&self, column: &Column) -> f64 {
        let worth: f64 = column.counts.iter().zip(&self.sorts).map(|(&count, price)| count as f64 * price).sum();
        worth / self.bins[column.bin] - 1.0
    }
}

impl Covering {
    /// The places of a column that some copy could take.
    fn useful(&self, column: &Column, sort: usize) -> f64 {
        column.counts[sort].min(self.wanted[sort]) as f64
    }

    /// The bin types that could run out.
    fn scarce(&self) -> impl Iterator<Item = usize> {
        (0..self.spare.len()).filter(|&bin| self.spare[bin] < self.wanted.iter().sum())
    }

    /// How often to use each column, in fractions, and the cost of that. `None` if the programme cannot be solved.
    pub(crate) fn uses(&self, columns: &[Column]) -> Option<(Vec<f64>, f64)> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let uses: Vec<Variable> =
            columns.iter().map(|at| problem.add_var(self.costs[at.bin], (0.0, f64::INFINITY))).collect();
        for sort in 0..self.wanted.len() {
            let left = problem.add_var(self.penalties[sort], (0.0, f64::INFINITY));
            let places = uses.iter().zip(columns).map(|(&used, column)| (used, self.useful(column, sort)));
            let terms = places.filter(|(_, count)| *count > 0.0).chain([(left, 1.0)]);
            problem.add_constraint(terms, ComparisonOp::Ge, self.wanted[sort] as f64);
        }
        for bin in self.scarce() {
            let of_type = uses.iter().zip(columns).filter(|(_, column)| column.bin == bin);
            problem.add_constraint(of_type.map(|(&used, _)| (used, 1.0)), ComparisonOp::Le, self.spare[bin] as f64);
        }
        let solution = problem.solve().ok()?.into_solution().ok()?;
        Some((uses.iter().map(|&used| solution.var_value(used)).collect(), solution.objective()))
    }

    pub(crate) fn prices(&self, columns: &[Column]) -> Option<Prices> {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let sorts = self.wanted.iter().zip(&self.penalties);
        let sorts: Vec<Variable> = sorts.map(|(&wanted, &most)| problem.add_var(wanted as f64, (0.0, most))).collect();
        let mut rents = vec![None; self.costs.len()];
        self.scarce()
            .for_each(|bin| rents[bin] = Some(problem.add_var(-(self.spare[bin] as f64), (0.0, f64::INFINITY))));
        for column in columns {
            let places = sorts.iter().enumerate().map(|(sort, &price)| (price, self.useful(column, sort)));
            let terms = places.filter(|(_, count)| *count > 0.0).chain(rents[column.bin].map(|rent| (rent, -1.0)));
            problem.add_constraint(terms, ComparisonOp::Le, self.costs[column.bin]);
        }
        let solution = problem.solve().ok()?.into_solution().ok()?;
        let bins =
            rents.iter().zip(&self.costs).map(|(rent, cost)| cost + rent.map_or(0.0, |at| solution.var_value(at)));
        Some(Prices { sorts: sorts.iter().map(|&price| solution.var_value(price)).collect(), bins: bins.collect() })
    }

    /// Whole uses, as indices of columns with a number for each: those of the solution rounded down, or else its
    /// greatest rounded up, and then the same for what is left. The last ones may have places to spare.
    pub(crate) fn rounded(mut self, columns: &[Column]) -> Vec<(usize, usize)> {
        let mut chosen = Vec::new();
        while let Some((uses, _)) = self.uses(columns) {
            let whole = uses.iter().map(|used| (used + 1e-6) as usize).enumerate();
            let mut next: Vec<(usize, usize)> = whole.filter(|(_, times)| *times > 0).collect();
            if next.is_empty() {
                let greatest =
                    (0..uses.len()).filter(|&at| uses[at] > 1e-6).max_by(|&a, &b| uses[a].total_cmp(&uses[b]));
                let Some(greatest) = greatest else { break };
                next.push((greatest, 1));
            }
            for &(index, times) in &next {
                let Column { bin, counts } = &columns[index];
                self.wanted
                    .iter_mut()
                    .zip(counts)
                    .for_each(|(wanted, count)| *wanted = wanted.saturating_sub(times * count));
                self.spare[*bin] = self.spare[*bin].saturating_sub(times);
            }
            chosen.extend(next);
        }
        chosen
    }
}

#[cfg(test)]
mod tests {
    use super::{Column, Covering};

    fn example(spare: usize) -> (Covering, Vec<Column>) {
        let columns =
            [(0, [2, 0]), (0, [0, 5]), (1, [2, 3])].map(|(bin, counts)| Column { bin, counts: counts.into() });
        let (wanted, penalties) = (vec![200, 305], vec![50.0; 2]);
        (Covering { wanted, penalties, costs: vec![1.0, 1.2], spare: vec![usize::MAX, spare] }, columns.into())
    }

    #[test]
    fn the_mixed_pattern_is_used_as_often_as_its_bins_last() {
        let (covering, columns) = example(1000);
        assert_eq!(covering.rounded(&columns), [(1, 1), (2, 100)]);
        let (covering, columns) = example(40);
        assert_eq!(covering.rounded(&columns), [(0, 60), (1, 37), (2, 40)]);
    }

    #[test]
    fn prices_tell_a_better_pattern_from_a_worse() {
        let (covering, columns) = example(40);
        let prices = covering.prices(&columns).unwrap();
        let gain = |bin, counts: [usize; 2]| prices.gain(&Column { bin, counts: counts.into() });
        assert!((gain(0, [1, 3]) - 0.1).abs() < 1e-9 && gain(0, [1, 2]) < 0.0 && gain(1, [2, 3]).abs() < 1e-9);
    }
}
