//! A limit on the weight within any stretch of a given length.

/// A weight that is spread evenly along a part of the bin's length.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub struct Stretch {
    pub front: f64,
    pub back: f64,
    pub weight: f64,
}

/// No stretch of floor as long as `length` may carry more than `most`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Window {
    pub length: f64,
    pub most: f64,
}

impl Window {
    /// What the stretch from `start` carries.
    pub fn carried(&self, cargo: &[Stretch], start: f64) -> f64 {
        let part =
            |at: &Stretch| (at.back.min(start + self.length) - at.front.max(start)).max(0.0) / (at.back - at.front);
        cargo.iter().map(|at| at.weight * part(at)).sum()
    }

    /// The start of the heaviest stretch, and what it carries.
    pub fn heaviest(&self, cargo: &[Stretch]) -> (f64, f64) {
        // The weight falls off only where the stretch leaves a front, or has taken in a back.
        let starts = cargo.iter().flat_map(|at| [at.front, at.back - self.length]);
        starts.map(|start| (start, self.carried(cargo, start))).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    /// By how much the heaviest stretch is too heavy, or 0.
    pub fn overload(&self, cargo: &[Stretch]) -> f64 {
        (self.heaviest(cargo).1 - self.most).max(0.0)
    }

    /// The least length over which an item of this weight must be spread to stand alone.
    pub fn shortest_for(&self, weight: f64) -> f64 {
        if weight <= self.most * (1.0 + 1e-8) { 0.0 } else { self.length * weight / self.most }
    }
}
