//! The few positions of a move that are worth refining.

use evenkeel_geometry::Point;

use super::trial::Trial;

/// A promising position.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub cost: f32,
    /// The caller's name for the scan that found it.
    pub tag: usize,
    pub at: Point,
}

/// The cheapest few spots that are not next to each other.
pub(super) struct Shortlist {
    spots: Vec<Spot>,
    length: usize,
    /// The container, pose and position that the body has now, which need no second look.
    current: (usize, u64, Point),
}

impl Shortlist {
    pub(super) fn new(length: usize, current: (usize, u64, Point)) -> Self {
        Self { spots: Vec::with_capacity(length + 1), length, current }
    }

    /// The cheapest first.
    pub(super) fn spots(&self) -> &[Spot] {
        &self.spots
    }

    pub(super) fn threshold(&self) -> f32 {
        self.spots.get(self.length - 1).map_or(f32::INFINITY, |last| last.cost)
    }

    pub(super) fn offer(&mut self, spot: Spot, trial: &Trial, cell: f64) {
        let is_near = |at: Point| (at.x - spot.at.x).abs().max((at.y - spot.at.y).abs()) < 1.5 * cell;
        if (trial.charges.container, trial.pose.id) == (self.current.0, self.current.1) && is_near(self.current.2) {
            return;
        }
        if let Some(twin) = self.spots.iter().position(|other| other.tag == spot.tag && is_near(other.at)) {
            if self.spots[twin].cost <= spot.cost {
                return;
            }
            self.spots.remove(twin);
        }
        self.spots.insert(self.spots.partition_point(|other| other.cost <= spot.cost), spot);
        self.spots.truncate(self.length);
    }
}
