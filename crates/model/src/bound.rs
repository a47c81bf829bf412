mod cover;
mod rounding;

use std::collections::BTreeMap;
use std::f64::consts::PI;

use evenkeel_geometry::Shape;

use crate::{BinType, Floor, Item, JobSpec};

/// Keeps rounding from pushing an exact fit over to one bin more.
const EXACT_FIT: f64 = 1.0 - 1e-6;

/// What any plan needs to carry a given cargo, by its area, its weight and its separations.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LowerBound {
    /// The least number of bins.
    pub bins: usize,
    /// The least total length of that many bins, if they are open.
    pub length: Option<f64>,
    /// The least total cost.
    pub cost: f64,
}

impl LowerBound {
    /// The bound for `copies[i]` copies of each item `i`.
    pub fn new(job: &JobSpec, copies: &[usize]) -> Self {
        let cargo = || (0..job.items.len()).filter(|&item| copies[item] > 0);
        let area = floor_area(job, copies);
        let weight: f64 = cargo().map(|item| job.items[item].weight * copies[item] as f64).sum();
        let mut bound = Self { bins: 0, length: None, cost: 0.0 };
        bound.raise(job, area, |bin| job.usable_area(&job.bins[bin]));
        bound.raise(job, weight, |bin| job.bins[bin].payload());

        let mut with_fixed: Vec<usize> = cargo().filter_map(|item| Some(job.items[item].fixed?.bin)).collect();
        with_fixed.sort_unstable();
        with_fixed.dedup();
        let most = |capacity: &dyn Fn(&BinType) -> f64| job.bins.iter().map(capacity).fold(0.0, f64::max);
        let (payload, room) = (most(&BinType::payload), most(&|bin| job.usable_area(bin)));
        let weights = cargo().map(|item| (job.items[item].weight / payload, copies[item] as f64));
        let flat = cargo().filter(|&item| !stacks(job, &job.items[item]));
        let areas = flat.map(|item| (job.claimed_area(item) / room, copies[item] as f64));
        let whole = [with_fixed.len(), bins_to_separate(job, copies), usize::from(cargo().next().is_some())];
        let rounded = [rounding::bins_for(weights.collect()), rounding::bins_for(areas.collect())];
        bound.raise(job, whole.map(|bins| bins as f64).into_iter().chain(rounded).fold(0.0, f64::max), |_| 1.0);

        bound.length = job.bins.iter().find_map(|bin| {
            let Floor::Open { width } = bin.floor else { return None };
            let border = job.clearance - 2.0 * bin.margin;
            Some((area / (width + border) - border * bound.bins as f64).max(0.0))
        });
        bound
    }

    /// Takes into account that the cargo adds up to `amount` by some measure, of which no bin of type `i` holds
    /// more than `capacity(i)`.
    pub fn raise(&mut self, job: &JobSpec, amount: f64, capacity: impl Fn(usize) -> f64) {
        let offer = |(index, bin): (usize, &BinType)| cover::Offer {
            holds: capacity(index),
            cost: bin.cost,
            count: bin.count.unwrap_or(usize::MAX),
        };
        let offers: Vec<cover::Offer> = job.bins.iter().enumerate().map(offer).collect();
        self.bins = self.bins.max(cover::fewest(&offers, amount * EXACT_FIT));
        self.cost = self.cost.max(cover::cheapest(&offers, amount * EXACT_FIT));
    }

    /// Whether no plan can cost less than `cost`.
    pub fn is_met_by(&self, cost: f64) -> bool {
        cost <= self.cost * (1.0 + 1e-9)
    }

    /// Dual feasible functions that suit these shares of a bin's side: ways to round shares so that any which fitted
    /// together still add up to at most 1.
    pub fn roundings(shares: impl Iterator<Item = f64>) -> Vec<impl Fn(f64) -> f64> {
        rounding::functions(shares.collect()).map(|function| move |share: f64| function.round(share)).collect()
    }
}

fn stacks(job: &JobSpec, item: &Item) -> bool {
    item.stack.is_some() && item.height.is_some() && job.bins.iter().any(|bin| bin.height.is_some())
}

/// The least floor that the cargo claims, when it is stacked as high as any bin allows.
fn floor_area(job: &JobSpec, copies: &[usize]) -> f64 {
    let tallest = job.bins.iter().filter_map(|bin| bin.height).fold(0.0, f64::max);
    let strongest = job.bins.iter().map(|bin| bin.floor_load.unwrap_or(f64::INFINITY)).fold(0.0, f64::max);
    let (mut area, mut kinds) = (0.0, BTreeMap::<_, [Vec<(f64, f64)>; 3]>::new());
    for (index, item) in job.items.iter().enumerate().filter(|&(index, _)| copies[index] > 0) {
        let claimed = job.claimed_area(index) * copies[index] as f64;
        let Some(height) = item.height.filter(|_| stacks(job, item)) else {
            area += claimed;
            continue;
        };
        let shares = [
            (height - item.nesting) / tallest,
            item.max_tiers.map_or(0.0, |tiers| 1.0 / tiers as f64),
            item.weight / item.shape.area() / strongest,
        ];
        for (list, share) in kinds.entry(&item.stack).or_default().iter_mut().zip(shares) {
            list.push((share, claimed));
        }
    }
    area + kinds.into_values().map(|lists| lists.map(rounding::bins_for).into_iter().fold(0.0, f64::max)).sum::<f64>()
}

impl JobSpec {
    /// At most the area of an item with half the clearance around it. No two items share any of that.
    pub fn claimed_area(&self, item: usize) -> f64 {
        let (shape, border) = (&self.items[item].shape, self.clearance / 2.0);
        let perimeter = match shape {
            Shape::Polygon(polygon) if polygon.is_convex() => polygon.perimeter(),
            // By the Brunn-Minkowski inequality, nothing gains less than a circle of its area.
            _ => 2.0 * (PI * shape.area()).sqrt(),
        };
        shape.area() + perimeter * border + PI * border * border
    }

    /// At least the sum of [`Self::claimed_area`] over any load of this bin; infinite if it is open.
    pub fn usable_area(&self, bin: &BinType) -> f64 {
        let Floor::Closed(floor) = &bin.floor else { return f64::INFINITY };
        let border = self.clearance / 2.0 - bin.margin;
        let boxed = floor.bounds().grown(border).size();
        let grown = floor.area() + floor.perimeter() * border.max(0.0) + PI * border.max(0.0).powi(2);
        grown.min(boxed.x * boxed.y)
    }
}

fn bins_to_separate(job: &JobSpec, copies: &[usize]) -> usize {
    let in_group = |group: &String| -> usize {
        job.items.iter().zip(copies).filter(|(item, _)| item.group.as_ref() == Some(group)).map(|(_, n)| n).sum()
    };
    let needed = |[a, b]: &[String; 2]| if a == b { in_group(a) } else { in_group(a).min(1) + in_group(b).min(1) };
    job.separations
        .iter()
        .filter(|rule| rule.distance.is_infinite())
        .map(|rule| needed(&rule.groups))
        .max()
        .unwrap_or(0)
}
