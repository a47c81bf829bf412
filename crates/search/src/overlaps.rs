//! Which bodies overlap, and the penalty that each pair has earned by overlapping for long.

use crate::tuning::separation::{EXTRA_GROWTH, FADE, HIGHEST_PENALTY, LEAST_GROWTH};

/// One side of a pair. The other body holds the same figures.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub other: usize,
    /// What the overlap costs before the penalty; 0 for a pair that has come apart.
    pub cost: f32,
    pub penalty: f32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Overlaps {
    links: Vec<Vec<Link>>,
}

impl Overlaps {
    pub(crate) fn add_body(&mut self) {
        self.links.push(Vec::new());
    }

    pub(crate) fn of(&self, body: usize) -> &[Link] {
        &self.links[body]
    }

    pub(crate) fn involve(&self, body: usize) -> bool {
        self.links[body].iter().any(|link| link.cost > 0.0)
    }

    pub(crate) fn total(&self) -> f32 {
        debug_assert!(self.is_symmetric());
        self.links.iter().flatten().map(|link| link.cost).sum::<f32>() / 2.0
    }

    /// The slow twin of `record` and `penalise`: both sides of each overlap hold the same figures.
    fn is_symmetric(&self) -> bool {
        self.links.iter().enumerate().all(|(body, links)| {
            links.iter().filter(|link| link.cost > 0.0).all(|link| {
                self.links[link.other]
                    .iter()
                    .any(|back| (back.other, back.cost, back.penalty) == (body, link.cost, link.penalty))
            })
        })
    }

    /// Replaces all overlaps of `body` with `costs`: each another body and a cost.
    pub(crate) fn record(&mut self, body: usize, costs: &[(usize, f32)]) {
        for place in 0..self.links[body].len() {
            let link = &mut self.links[body][place];
            if link.cost > 0.0 {
                link.cost = 0.0;
                let other = link.other;
                self.set(other, body, 0.0);
            }
        }
        for &(other, cost) in costs {
            self.set(body, other, cost);
            self.set(other, body, cost);
        }
    }

    fn set(&mut self, body: usize, other: usize, cost: f32) {
        match self.links[body].iter_mut().find(|link| link.other == other) {
            Some(link) => link.cost = cost,
            None => self.links[body].push(Link { other, cost, penalty: 1.0 }),
        }
    }

    /// Raises the penalties of the pairs that overlap, the worst most, and lets the others fade.
    pub(crate) fn penalise(&mut self) {
        let worst = self.links.iter().flatten().map(|link| link.cost).fold(f32::MIN_POSITIVE, f32::max);
        for links in &mut self.links {
            links.retain_mut(|link| {
                let factor = if link.cost > 0.0 { LEAST_GROWTH + EXTRA_GROWTH * link.cost / worst } else { FADE };
                link.penalty = (link.penalty * factor).min(HIGHEST_PENALTY);
                link.penalty > 1.0
            });
        }
    }

    pub(crate) fn forget(&mut self) {
        self.links.iter_mut().for_each(Vec::clear);
    }
}
