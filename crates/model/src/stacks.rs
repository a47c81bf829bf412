//! Which of a load's items stand on each other.

use evenkeel_geometry::{Point, Shape};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::{JobSpec, Load, TOLERANCE};

impl Load {
    /// Indices into the placements, for each stack from the bottom up. An item that stands alone is a stack of one.
    ///
    /// A stack is the stackable items whose footprints coincide. The stacks are in the order of their lowest items.
    pub fn stacks(&self, job: &JobSpec) -> Vec<Vec<usize>> {
        let slack = TOLERANCE * self.floor(job).bounds().diagonal();
        let mut stacks: Vec<Vec<usize>> = Vec::with_capacity(self.placements.len());
        let mut bases: Vec<(Shape, usize)> = Vec::new();
        let mut corners = RTree::<GeomWithData<[f64; 2], usize>>::new();
        for (index, placed) in self.placements.iter().enumerate() {
            if job.items[placed.item].stack.is_some() {
                let shape = placed.shape(job);
                let corner = shape.bounds().min.into();
                let near = corners.locate_within_distance(corner, 2.0 * slack * slack).map(|at| &bases[at.data]);
                if let Some(stack) = near.filter(|(base, _)| coincide(base, &shape, slack)).map(|base| base.1).min() {
                    stacks[stack].push(index);
                    continue;
                }
                corners.insert(GeomWithData::new(corner, bases.len()));
                bases.push((shape, stacks.len()));
            }
            stacks.push(vec![index]);
        }
        stacks
    }

    /// The area that the cargo covers: that of the lowest item of each stack.
    pub(crate) fn covered_area(&self, job: &JobSpec) -> f64 {
        let item = |index: usize| &job.items[self.placements[index].item];
        if (0..self.placements.len()).any(|index| item(index).stack.is_some()) {
            self.stacks(job).iter().map(|stack| item(stack[0]).shape.area()).sum()
        } else {
            (0..self.placements.len()).map(|index| item(index).shape.area()).sum()
        }
    }
}

fn coincide(first: &Shape, second: &Shape, slack: f64) -> bool {
    match (first, second) {
        (Shape::Circle { centre, radius }, Shape::Circle { centre: other_centre, radius: other_radius }) => {
            centre.distance(*other_centre) + (radius - other_radius).abs() <= slack
        }
        (Shape::Polygon(first), Shape::Polygon(second)) => {
            let has_twin = |ring: &Vec<Point>| second.rings().iter().any(|other| same_ring(ring, other, slack));
            first.rings().len() == second.rings().len() && first.rings().iter().all(has_twin)
        }
        _ => false,
    }
}

fn same_ring(first: &[Point], second: &[Point], slack: f64) -> bool {
    let from = |start: usize| first.iter().zip(second.iter().cycle().skip(start)).all(|(a, b)| a.distance(*b) <= slack);
    first.len() == second.len() && (0..second.len()).filter(|&at| second[at].distance(first[0]) <= slack).any(from)
}
