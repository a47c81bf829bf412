use crate::bounds::Bounds;
use crate::edge_index::EdgeIndex;
use crate::point::Point;
use crate::polygon::Polygon;
use crate::shape::Shape;

/// A shape with its edges indexed, for exact questions of overlap and distance.
#[derive(Clone, Debug)]
pub struct Region {
    /// A circle is one edge of no length, with a radius.
    edges: EdgeIndex,
    radius: f64,
    /// One point of each ring.
    probes: Vec<Point>,
    bounds: Bounds,
}

impl Region {
    /// The whole of `shape`.
    pub fn new(shape: &Shape) -> Self {
        match shape {
            Shape::Polygon(polygon) => Self::of_polygon(polygon),
            Shape::Circle { centre, radius } => Self::of_rings(&[vec![*centre]], *radius),
        }
    }

    /// The whole of `polygon`.
    pub fn of_polygon(polygon: &Polygon) -> Self {
        Self::of_rings(polygon.rings(), 0.0)
    }

    /// `shape` less a skin of thickness `skin`, so that the cores of shapes that only touch are apart.
    /// A shape too thin for that loses less, and never vanishes.
    pub fn core(shape: &Shape, skin: f64) -> Self {
        match shape {
            Shape::Polygon(polygon) => {
                let skin = skin.min(polygon.area() / polygon.perimeter() / 2.0);
                Self::of_rings(&polygon.rings().iter().map(|ring| inset(ring, skin)).collect::<Vec<_>>(), 0.0)
            }
            Shape::Circle { centre, radius } => Self::of_rings(&[vec![*centre]], radius - skin.min(radius / 2.0)),
        }
    }

    fn of_rings(rings: &[Vec<Point>], radius: f64) -> Self {
        Self {
            edges: EdgeIndex::new(rings),
            radius,
            probes: rings.iter().map(|ring| ring[0]).collect(),
            bounds: Bounds::around(rings[0].iter().copied()).grown(radius),
        }
    }

    /// The least box around it.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// Whether the regions are `distance` apart or less. With 0, whether they meet.
    pub fn is_within(&self, distance: f64, other: &Self) -> bool {
        self.bounds.grown(distance).meets(other.bounds)
            && (self.boundary_is_within(distance, other) || self.holds_a_ring_of(other) || other.holds_a_ring_of(self))
    }

    /// Whether `other` lies wholly inside, without touching the boundary. `self` must be a polygon's region.
    pub fn encloses(&self, other: &Self) -> bool {
        self.holds(other.probes[0]) && !other.holds_a_ring_of(self) && !other.boundary_is_within(0.0, self)
    }

    /// Whether some edge is `distance` or less from an edge of `other`. All of a circle counts as its edge.
    pub fn boundary_is_within(&self, distance: f64, other: &Self) -> bool {
        let reach = distance + self.radius + other.radius;
        self.edges
            .meeting(other.bounds.grown(reach))
            .any(|edge| other.edges.meeting(edge.bounds().grown(reach)).any(|near| edge.distance(near) <= reach))
    }

    /// How far it can slide along the unit vector `direction` before it meets `other`, if it ever does.
    /// The two boundaries must be apart.
    pub fn way_to(&self, other: &Self, direction: Point) -> Option<f64> {
        self.casts_onto(other, direction).into_iter().chain(other.casts_onto(self, -direction)).reduce(f64::min)
    }

    /// The shortest way along `direction` from one of its vertices to an edge of `other`.
    fn casts_onto(&self, other: &Self, direction: Point) -> Option<f64> {
        let (reach, far) = (self.radius + other.radius, direction * self.bounds.union(other.bounds).diagonal());
        let shadow = other.bounds.union(other.bounds.shifted(-far)).grown(reach);
        let ways = self.edges.meeting(shadow).flat_map(|own| {
            let ray = Bounds::around([own.start, own.start + far]).grown(reach);
            other.edges.meeting(ray).filter_map(move |edge| edge.way_from(own.start, direction, reach))
        });
        ways.reduce(f64::min)
    }

    fn holds_a_ring_of(&self, other: &Self) -> bool {
        other.probes.iter().any(|&probe| self.holds(probe))
    }

    fn holds(&self, point: Point) -> bool {
        let ray = Bounds::around([point, Point::new(self.bounds.max.x, point.y)]);
        self.edges.meeting(ray).filter(|edge| edge.crosses_ray_from(point)).count() % 2 == 1
    }
}

/// Moves every edge `skin` to its left, with mitred corners.
fn inset(ring: &[Point], skin: f64) -> Vec<Point> {
    let count = ring.len();
    let corner = |index: usize| {
        let into = ring[index] - ring[(index + count - 1) % count];
        let out = ring[(index + 1) % count] - ring[index];
        let outward = into.right_normal() + out.right_normal();
        if outward == Point::ZERO {
            return ring[index];
        }
        // The mitre of a needle would run past the ends of its edges.
        let limit = (2.0 * skin).max(into.length().min(out.length()) / 4.0);
        ring[index] - outward * ((2.0 * skin / outward.length()).min(limit) / outward.length())
    };
    (0..count).map(corner).collect()
}
