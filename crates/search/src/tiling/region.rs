//! The floor that is still free, as the walls around it. The floor is to the left of every wall.

use evenkeel_geometry::{Bounds, Point, Segment};

/// Directions that differ by fewer degrees than this are one.
pub(super) const SAME_ANGLE: f64 = 1e-2;

/// Degrees from just below 0 to just below 360, so that rounding never wraps a level edge round.
pub(super) fn bearing(direction: Point) -> f64 {
    (direction.degrees() + SAME_ANGLE).rem_euclid(360.0) - SAME_ANGLE
}

/// The angle on the left of the corner between two bearings.
pub(super) fn inner_angle(into: f64, out: f64) -> f64 {
    (into + 180.0 - out).rem_euclid(360.0)
}

#[derive(Clone, Copy)]
pub(super) struct Wall {
    pub(super) edge: Segment,
    pub(super) bearing: f64,
    pub(super) length: f64,
}

impl Wall {
    pub(super) fn new(edge: Segment) -> Self {
        Self { edge, bearing: bearing(edge.direction()), length: edge.direction().length() }
    }

    /// How far along and to the left of the wall a point is.
    fn locate(&self, point: Point) -> Point {
        let (direction, offset) = (self.edge.direction(), point - self.edge.start);
        Point::new(direction.dot(offset), direction.cross(offset)) / self.length
    }

    fn between(&self, start: Point, end: Point) -> Self {
        Self { edge: Segment { start, end }, bearing: self.bearing, length: start.distance(end) }
    }

    /// Whether the ends of `other` are clearly on either side.
    fn is_straddled_by(&self, other: &Self, slack: f64) -> bool {
        let (start, end) = (self.locate(other.edge.start).y, self.locate(other.edge.end).y);
        start.min(end) < -slack && start.max(end) > slack
    }
}

/// Where a wall starts: the narrowest wedge of floor that is there.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) angle: f64,
    /// An index into the walls, of the one that ends here.
    pub(super) before: usize,
}

#[derive(Clone)]
pub(super) struct Region {
    pub(super) walls: Vec<Wall>,
    slack: f64,
}

impl Region {
    pub(super) fn new(ring: &[Point], slack: f64) -> Self {
        Self { walls: Segment::around(ring).map(Wall::new).collect(), slack }
    }

    fn coincide(&self, first: Point, second: Point) -> bool {
        (first.x - second.x).abs() <= self.slack && (first.y - second.y).abs() <= self.slack
    }

    /// The corner of each wall. `None` if rounding has left the boundary open.
    pub(super) fn corners(&self) -> Option<Vec<Corner>> {
        let corner = |wall: &Wall| {
            let before = self.walls.iter().enumerate().filter(|(_, at)| self.coincide(at.edge.end, wall.edge.start));
            let corners = before.map(|(before, at)| Corner { angle: inner_angle(at.bearing, wall.bearing), before });
            corners.min_by(|a, b| a.angle.total_cmp(&b.angle))
        };
        self.walls.iter().map(corner).collect()
    }

    /// Whether no wall runs through a piece. A piece that is partly on free floor is then wholly on it.
    pub(super) fn admits(&self, piece: &[Wall]) -> bool {
        let bounds = Bounds::around(piece.iter().map(|side| side.edge.start)).grown(-self.slack);
        self.walls.iter().filter(|wall| wall.edge.bounds().meets(bounds)).all(|wall| !self.enters(wall, piece))
    }

    fn enters(&self, wall: &Wall, piece: &[Wall]) -> bool {
        if piece.iter().any(|side| wall.is_straddled_by(side, self.slack) && side.is_straddled_by(wall, self.slack)) {
            return true;
        }
        // With no crossing, the wall can pass between inside and outside only at the piece's corners.
        let touches = piece.iter().map(|side| wall.locate(side.edge.start)).filter(|at| at.y.abs() <= self.slack);
        let mut stops: Vec<f64> = touches.map(|at| (at.x / wall.length).clamp(0.0, 1.0)).chain([0.0, 1.0]).collect();
        stops.sort_by(f64::total_cmp);
        stops.windows(2).map(|pair| wall.edge.start + wall.edge.direction() * pair[0].midpoint(pair[1])).any(|point| {
            let crossed = piece.iter().filter(|side| {
                let rises = side.edge.end.y > point.y;
                (side.edge.start.y > point.y) != rises && (side.locate(point).y > 0.0) == rises
            });
            crossed.count() % 2 == 1 && piece.iter().all(|side| side.edge.nearest(point).distance(point) > self.slack)
        })
    }

    /// What is left once an admitted piece is laid.
    pub(super) fn without(&self, piece: &[Wall]) -> Self {
        let mut walls = self.walls.clone();
        let mut pending = piece.to_vec();
        let mut fresh = Vec::new();
        while let Some(side) = pending.pop() {
            // Where a side lies along a wall, both vanish.
            let lies_along = |wall: &Wall| {
                (wall.bearing - side.bearing).abs() <= SAME_ANGLE && {
                    let start = wall.locate(side.edge.start);
                    start.y.abs() <= self.slack
                        && (start.x + side.length).min(wall.length) - start.x.max(0.0) > self.slack
                }
            };
            let Some(index) = walls.iter().position(lies_along) else {
                fresh.push(Wall::new(Segment { start: side.edge.end, end: side.edge.start }));
                continue;
            };
            let wall = walls.swap_remove(index);
            let lead = wall.locate(side.edge.start).x;
            let trail = wall.length - lead - side.length;
            walls.extend((lead > self.slack).then(|| wall.between(wall.edge.start, side.edge.start)));
            walls.extend((trail > self.slack).then(|| wall.between(side.edge.end, wall.edge.end)));
            pending.extend((lead < -self.slack).then(|| side.between(side.edge.start, wall.edge.start)));
            pending.extend((trail < -self.slack).then(|| side.between(wall.edge.end, side.edge.end)));
        }
        for mut wall in fresh {
            walls.retain(|other| {
                let is_parallel = (other.bearing - wall.bearing).abs() <= SAME_ANGLE;
                if is_parallel && self.coincide(other.edge.end, wall.edge.start) {
                    wall = wall.between(other.edge.start, wall.edge.end);
                } else if is_parallel && self.coincide(wall.edge.end, other.edge.start) {
                    wall = wall.between(wall.edge.start, other.edge.end);
                } else {
                    return true;
                }
                false
            });
            walls.push(wall);
        }
        Self { walls, slack: self.slack }
    }
}
