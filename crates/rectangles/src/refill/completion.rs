//! Bin completion: when the payloads leave almost nothing spare, few sets of lots fill one, and an exact cover of the
//! lots by such sets finds what no exchange of a few does.

use std::ops::RangeInclusive;

use crate::effort::Effort;
use crate::random::Random;
use crate::tuning::refilling::{MOST_COMPLETIONS, MOST_LISTING_STEPS};

/// Equal lots.
pub(super) struct Sort {
    pub weight: f64,
    pub area: f64,
    pub copies: usize,
}

/// What one bin bears and holds.
#[derive(Clone, Copy)]
pub(super) struct Capacity {
    pub weight: f64,
    pub area: f64,
}

/// What nearly fills one bin.
struct Completion {
    /// A sort for each copy, in ascending order.
    sorts: Vec<usize>,
    waste: f64,
}

impl Completion {
    fn is_within(&self, left: &[usize]) -> bool {
        self.sorts.chunk_by(|a, b| a == b).all(|run| run.len() <= left[run[0]])
    }
}

/// For each of at most `bins` bins, a sort for each copy in it. It is `None` if no such division is found, or if so
/// many sets fill a bin that listing them would not pay. The sorts must be the heaviest first.
pub(super) fn divide(
    sorts: &[Sort],
    capacity: Capacity,
    bins: usize,
    random: &mut Random,
    effort: &mut Effort,
) -> Option<Vec<Vec<usize>>> {
    let spare = capacity.weight * bins as f64 - sorts.iter().map(|sort| sort.weight * sort.copies as f64).sum::<f64>();
    // The wastes of a perfect division may add up to a hair more.
    let spare = spare + 1e-10 * capacity.weight;
    let mut left: Vec<usize> = sorts.iter().map(|sort| sort.copies).collect();
    (0.0..capacity.weight).contains(&spare).then_some(())?;
    // Where too many sets fill a bin, those with about the mean number of lots may still be few.
    let copies: usize = left.iter().sum();
    let mean = copies.div_ceil(bins);
    let mut completions = [copies, mean + 1, mean].into_iter().find_map(|most| {
        let sizes = most.saturating_sub(most * bins - copies)..=most;
        let mut lister = Lister { sorts, spare, sizes, taken: Vec::new(), found: Vec::new(), steps: 0 };
        let is_listed = lister.extend(0, capacity, &mut left);
        effort.spend(lister.steps / 8);
        is_listed.then_some(lister.found)
    })?;
    random.shuffle(&mut completions);
    completions.sort_by_key(|completion| (completion.waste / (1e-6 * capacity.weight)) as u64);
    cover(&completions.iter().collect::<Vec<_>>(), &mut left, spare, effort)
}

struct Lister<'a> {
    sorts: &'a [Sort],
    spare: f64,
    /// How many lots a set may have.
    sizes: RangeInclusive<usize>,
    taken: Vec<usize>,
    found: Vec<Completion>,
    steps: usize,
}

impl Lister<'_> {
    /// Lists every way on from what is taken, with the sorts from `first` on. It says whether there were few enough.
    fn extend(&mut self, first: usize, room: Capacity, left: &mut [usize]) -> bool {
        if room.weight <= self.spare && self.sizes.contains(&self.taken.len()) {
            self.found.push(Completion { sorts: self.taken.clone(), waste: room.weight });
        }
        let places = self.sizes.end() - self.taken.len();
        let light_enough = self.sorts.partition_point(|sort| sort.weight > room.weight);
        for (index, sort) in self.sorts.iter().enumerate().skip(first.max(light_enough)) {
            if places == 0 || sort.weight * (places as f64) < room.weight - self.spare {
                break;
            }
            self.steps += 1;
            if self.steps > MOST_LISTING_STEPS || self.found.len() > MOST_COMPLETIONS {
                return false;
            }
            if left[index] > 0 && sort.area <= room.area {
                left[index] -= 1;
                self.taken.push(index);
                let rest = Capacity { weight: room.weight - sort.weight, area: room.area - sort.area };
                let is_listed = self.extend(index, rest, left);
                self.taken.pop();
                left[index] += 1;
                if !is_listed {
                    return false;
                }
            }
        }
        true
    }
}

/// Covers what is left with completions that waste no more than `spare` in all. It branches on the sort that has the
/// fewest for each of its copies.
fn cover(open: &[&Completion], left: &mut [usize], spare: f64, effort: &mut Effort) -> Option<Vec<Vec<usize>>> {
    let mut options = vec![0_usize; left.len()];
    open.iter().flat_map(|completion| &completion.sorts).for_each(|&sort| options[sort] += 1);
    effort.spend(2 + (open.len() + left.len()) / 4);
    let waiting = (0..left.len()).filter(|&sort| left[sort] > 0);
    let Some(scarcest) = waiting.min_by(|&a, &b| (options[a] * left[b]).cmp(&(options[b] * left[a]))) else {
        return Some(Vec::new());
    };
    let mut open = open.to_vec();
    while let Some(place) = open.iter().position(|completion| completion.sorts.contains(&scarcest)) {
        if effort.is_over() {
            break;
        }
        let (chosen, spare) = (open[place], spare - open[place].waste);
        chosen.sorts.iter().for_each(|&sort| left[sort] -= 1);
        let next: Vec<_> = open.iter().copied().filter(|other| other.waste <= spare && other.is_within(left)).collect();
        effort.spend(open.len() / 4);
        let rest = cover(&next, left, spare, effort);
        chosen.sorts.iter().for_each(|&sort| left[sort] += 1);
        if let Some(mut bins) = rest {
            bins.push(chosen.sorts.clone());
            return Some(bins);
        }
        open.remove(place);
    }
    None
}
