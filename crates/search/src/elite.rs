//! The layouts with the least loss so far, of which no two are alike.
//!
//! Without that rule, copies of one layout that is nearly legal, and never will be, crowd out all others.

use std::sync::Arc;

use evenkeel_geometry::Bounds;
use rand::RngExt;

use crate::body::Body;
use crate::layout::Layout;
use crate::random::Random;
use crate::tuning::separation::{FIRST_KEPT, LEAST_DIFFERENCE, MOST_KEPT, SAME_PLACE, TRIES_PER_KEPT};

pub(crate) struct Elite {
    pub bodies: Vec<Body>,
    /// The mobile bodies that overlap.
    pub troubled: Vec<usize>,
    /// That of the first bin.
    pub room: Bounds,
    loss: f32,
}

impl Elite {
    pub(crate) fn of(layout: &Layout) -> Arc<Self> {
        let troubled = layout.mobile().filter(|&index| layout.overlaps.involve(index)).collect();
        Arc::new(Self { bodies: layout.bodies.clone(), troubled, room: layout.containers[0].room, loss: layout.loss() })
    }
}

pub(crate) struct Parents {
    pub parent: Arc<Elite>,
    pub mate: Option<Arc<Elite>>,
}

#[derive(Clone, Default)]
pub(crate) struct ElitePool {
    /// The best first.
    kept: Vec<Arc<Elite>>,
    tries: usize,
}

impl ElitePool {
    /// Keeps the near miss in place of those that are like it, unless one of them is better.
    pub(crate) fn offer(&mut self, miss: Arc<Elite>) {
        self.tries += 1;
        let capacity = (FIRST_KEPT + self.tries / TRIES_PER_KEPT).min(MOST_KEPT);
        let rank = self.kept.partition_point(|other| other.loss < miss.loss);
        if rank >= capacity {
            return;
        }
        let arrangement = Arrangement::new(&miss.bodies);
        if self.kept[..rank].iter().any(|other| arrangement.is_like(&other.bodies)) {
            return;
        }
        self.kept.retain(|other| other.loss < miss.loss || !arrangement.is_like(&other.bodies));
        self.kept.insert(rank, miss);
        self.kept.truncate(capacity);
    }

    pub(crate) fn merge(&mut self, other: Self) {
        other.kept.into_iter().for_each(|miss| self.offer(miss));
    }

    /// Empties the pool, which stays as large as it has grown. The best comes first.
    pub(crate) fn take_all(&mut self) -> Vec<Arc<Elite>> {
        std::mem::take(&mut self.kept)
    }

    /// One of the better ones, and perhaps any other. A near miss must have been offered.
    pub(crate) fn pick(&self, random: &mut Random) -> Parents {
        let draw = random.random::<f64>();
        let first = (draw * draw * draw * self.kept.len() as f64) as usize;
        let second = random.random_range(0..self.kept.len());
        Parents { parent: self.kept[first].clone(), mate: (second != first).then(|| self.kept[second].clone()) }
    }
}

/// Which shapes stand where, whichever copies they are.
struct Arrangement<'a> {
    /// By bin, pose and x.
    bodies: Vec<&'a Body>,
    area: f64,
}

impl<'a> Arrangement<'a> {
    fn new(bodies: &'a [Body]) -> Self {
        let mut bodies: Vec<&Body> = bodies.iter().filter(|body| body.is_mobile).collect();
        bodies.sort_by(|a, b| kind(a).cmp(&kind(b)).then(a.at.x.total_cmp(&b.at.x)));
        Self { area: bodies.iter().copied().map(area).sum(), bodies }
    }

    fn is_like(&self, others: &[Body]) -> bool {
        let mut difference = 0.0;
        others.iter().filter(|body| body.is_mobile && !self.has(body)).all(|body| {
            difference += area(body);
            difference < LEAST_DIFFERENCE * self.area
        })
    }

    fn has(&self, body: &Body) -> bool {
        let is_before = |other: &Body, x: f64| (kind(other), other.at.x) < (kind(body), x);
        let first = self.bodies.partition_point(|other| is_before(other, body.at.x - SAME_PLACE));
        let mut near = self.bodies[first..].iter().take_while(|other| is_before(other, body.at.x + SAME_PLACE));
        near.any(|other| other.at.distance(body.at) < SAME_PLACE)
    }
}

fn kind(body: &Body) -> (usize, u64, u32) {
    (body.container, body.pose.id, body.leg)
}

fn area(body: &Body) -> f64 {
    body.pose.size * body.pose.size
}
