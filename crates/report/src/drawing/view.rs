//! From a bin's coordinates to the sheet's.

use evenkeel_geometry::{Bounds, Point};

use super::element::at;

/// Shows `window` with its top left corner at (0, 0).
#[derive(Clone, Copy)]
pub(super) struct View {
    pub window: Bounds,
    /// Pixels to a unit of length.
    pub scale: f64,
}

impl View {
    /// As large as fits in `room`.
    pub(super) fn fitting(window: Bounds, room: Point) -> Self {
        Self { window, scale: (room.x / window.size().x).min(room.y / window.size().y) }
    }

    pub(super) fn size(&self) -> Point {
        self.window.size() * self.scale
    }

    pub(super) fn point(&self, point: Point) -> Point {
        at(point.x - self.window.min.x, self.window.max.y - point.y) * self.scale
    }

    pub(super) fn x(&self, x: f64) -> f64 {
        (x - self.window.min.x) * self.scale
    }

    pub(super) fn bounds(&self, bounds: Bounds) -> Bounds {
        Bounds::around([self.point(bounds.min), self.point(bounds.max)])
    }

    /// Without the vertices that are too near the one before to be seen.
    pub(super) fn rings(&self, rings: &[Vec<Point>]) -> Vec<Vec<Point>> {
        const FEW_VERTICES: usize = 32;
        const UNSEEN: f64 = 0.4;
        let shown = |ring: &Vec<Point>| {
            let mut points: Vec<Point> = ring.iter().map(|&point| self.point(point)).collect();
            if points.len() > FEW_VERTICES {
                points.dedup_by(|next, kept| (*next - *kept).dot(*next - *kept) < UNSEEN * UNSEEN);
            }
            points
        };
        rings.iter().map(shown).collect()
    }
}
