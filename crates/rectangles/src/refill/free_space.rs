//! The free floor of a bin, as all its maximal rectangles.

use evenkeel_geometry::{Bounds, Point};

#[derive(Clone, Default)]
pub(super) struct FreeSpace {
    pub rectangles: Vec<Bounds>,
    /// Anything narrower is of no use.
    narrowest: f64,
    slack: f64,
    parts: Vec<Bounds>,
}

impl FreeSpace {
    pub(super) fn reset(&mut self, size: Point, narrowest: f64, slack: f64) {
        (self.narrowest, self.slack) = (narrowest - slack, slack);
        self.rectangles.clear();
        self.rectangles.push(Bounds { min: Point::ZERO, max: size });
    }

    pub(super) fn occupy(&mut self, taken: Bounds) {
        let (inner, narrowest, slack) = (taken.grown(-self.slack), self.narrowest, self.slack);
        let parts = &mut self.parts;
        parts.clear();
        self.rectangles.retain(|&Bounds { min, max }| {
            if min.x >= inner.max.x || max.x <= inner.min.x || min.y >= inner.max.y || max.y <= inner.min.y {
                return true;
            }
            let sides = [
                Bounds { min, max: Point::new(taken.min.x, max.y) },
                Bounds { min: Point::new(taken.max.x, min.y), max },
                Bounds { min, max: Point::new(max.x, taken.min.y) },
                Bounds { min: Point::new(min.x, taken.max.y), max },
            ];
            parts.extend(sides.into_iter().filter(|side| side.size().x >= narrowest && side.size().y >= narrowest));
            false
        });
        let holds = |outer: &Bounds, part: &Bounds| {
            (outer.min.x <= part.min.x + slack)
                & (outer.min.y <= part.min.y + slack)
                & (outer.max.x >= part.max.x - slack)
                & (outer.max.y >= part.max.y - slack)
        };
        for (index, part) in parts.iter().enumerate() {
            let is_within_later = parts[index + 1..].iter().any(|other| holds(other, part));
            if !is_within_later && !self.rectangles.iter().any(|other| holds(other, part)) {
                self.rectangles.push(*part);
            }
        }
    }
}
