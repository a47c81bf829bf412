//! The energy of one bin, with each overlap, wall, row and overloaded window as a spring.

use evenkeel_geometry::{Bounds, Point};
use evenkeel_limits::{Stretch, Window};

use crate::body::Body;
use crate::boxes::{ALONG, outside};
use crate::contacts::Contacts;
use crate::equilibrium::{Change, Row};
use crate::layout::Layout;
use crate::profile::{FORGIVEN_SHARE, stretch_of};
use crate::shape::Face;

/// The rows of one leg.
struct LegSpring {
    /// Each mobile item's share of the gross weight.
    shares: Vec<f64>,
    /// Where the sum of the shares times the positions must be.
    faces: Vec<Face>,
    stiffness: f64,
}

struct WindowSpring {
    window: Window,
    /// Of each body, and how far its front is from its centroid.
    stretches: Vec<Stretch>,
    fronts: Vec<f64>,
    /// The depth that a unit of overload counts as.
    depth_per_weight: f64,
    /// The same for the test of legality.
    residue_per_weight: f64,
}

pub(crate) struct Springs<'a> {
    /// The mobile bodies.
    pub members: Vec<usize>,
    /// Theirs, and then those of the other bodies.
    pub positions: Vec<Point>,
    pub contacts: Contacts<'a>,
    ranges: Vec<Bounds>,
    legs: Vec<LegSpring>,
    window: Option<WindowSpring>,
}

impl<'a> Springs<'a> {
    /// `force` is the most that a leg's rows pull with. It is `None` if an item is too large for the room.
    pub(crate) fn new(layout: &'a Layout<'a>, container: usize, force: f64) -> Option<Self> {
        let (bin, members) = (&layout.containers[container], layout.mobile_in(container));
        let mut bodies: Vec<&Body> = members.iter().map(|&member| &layout.bodies[member]).collect();
        let ranges = bodies.iter().map(|body| bin.range_for(body.pose.bounds)).collect::<Option<Vec<_>>>()?;
        let mut rows = Vec::new();
        bin.equilibrium.for_each_row(Change::default(), |row| rows.push(row));
        let legs = rows.chunk_by(|a, b| a.leg == b.leg).map(|rows| LegSpring::new(rows, &bodies, force)).collect();
        bodies.extend(bin.members.iter().map(|&member| &layout.bodies[member]).filter(|body| !body.is_mobile));
        let window = bin.window.map(|window| WindowSpring::new(window, &bodies, bin.residue()));
        let positions = bodies.iter().map(|body| body.at).collect();
        let contacts = Contacts::new(layout.catalogue, bin.ways_out, bodies, members.len());
        Some(Self { members, positions, contacts, ranges, legs, window })
    }

    /// The energy in the springs, and the worst violation.
    pub(crate) fn energy(&mut self, point: &[f64], gradient: &mut [f64]) -> (f64, f64) {
        let gradient = gradient.as_chunks_mut::<2>().0;
        let (mut energy, mut worst) = (0.0, 0.0_f64);
        for (place, &at) in point.as_chunks::<2>().0.iter().enumerate() {
            let at = Point::from(at);
            let off = outside(self.ranges[place], at);
            self.positions[place] = at;
            gradient[place] = off.into();
            energy += off.dot(off);
            worst = worst.max(off.dot(off));
        }
        let mut push = |place: usize, force: Point| {
            if let Some(slope) = gradient.get_mut(place) {
                *slope = [slope[0] + force.x, slope[1] + force.y];
            }
        };
        self.contacts.for_each(&self.positions, |[moving, other], depth, way_out| {
            energy += depth * depth;
            worst = worst.max(depth * depth);
            push(moving, way_out * -depth);
            push(other, way_out * depth);
        });
        for LegSpring { shares, faces, stiffness } in &self.legs {
            let mobile_part: Point = shares.iter().zip(&self.positions).map(|(share, at)| *at * *share).sum();
            let mut force = Point::ZERO;
            for face in faces {
                let over = (-face.depth(mobile_part)).max(0.0);
                energy += stiffness * over * over;
                worst = worst.max(over * over);
                force += face.normal * (stiffness * over);
            }
            shares.iter().enumerate().for_each(|(place, share)| push(place, force * *share));
        }
        let (stored, deepest) = self.window.as_mut().map_or((0.0, 0.0), |window| window.energy(&self.positions, push));
        self.contacts.steps += self.window.as_ref().map_or(0, |window| window.fronts.len().pow(2) as u64);
        ((energy + stored) / 2.0, worst.sqrt().max(deepest))
    }
}

impl LegSpring {
    fn new(rows: &[Row], mobile: &[&Body], force: f64) -> Self {
        let Row { leg, gross, .. } = rows[0];
        let share = |body: &&Body| if body.leg >= leg { body.weight / gross.weight } else { 0.0 };
        let shares: Vec<f64> = mobile.iter().map(share).collect();
        let mobile_part: Point = mobile.iter().zip(&shares).map(|(body, share)| body.at * *share).sum();
        let face = |row: &Row| Face { offset: row.face.normal.dot(mobile_part) - row.overshoot(), ..row.face };
        let natural = 0.25 / shares.iter().map(|share| share * share).sum::<f64>().max(1e-12);
        let off = rows.iter().map(|row| row.overshoot().max(0.0).powi(2)).sum::<f64>().sqrt();
        Self { shares, faces: rows.iter().map(face).collect(), stiffness: natural.min(force / off) }
    }
}

impl WindowSpring {
    fn new(window: Window, bodies: &[&Body], residue: f64) -> Self {
        let stretches: Vec<Stretch> = bodies.iter().map(|body| stretch_of(body)).collect();
        let densest = stretches.iter().map(|at| at.weight / (at.back - at.front)).fold(1e-12, f64::max);
        Self {
            window,
            stretches,
            fronts: bodies.iter().map(|body| body.pose.bounds.min.x).collect(),
            depth_per_weight: 1.0 / densest,
            residue_per_weight: residue / (FORGIVEN_SHARE * window.most),
        }
    }

    /// Twice the energy, and the worst violation. The heaviest windows start at a front or end at a back.
    fn energy(&mut self, positions: &[Point], mut push: impl FnMut(usize, Point)) -> (f64, f64) {
        for ((stretch, front), at) in self.stretches.iter_mut().zip(&self.fronts).zip(positions) {
            (stretch.front, stretch.back) = (at.x + front, at.x + front + stretch.back - stretch.front);
        }
        let (length, mut energy, mut worst) = (self.window.length, 0.0, 0.0_f64);
        for (anchor, own) in self.stretches.iter().enumerate().filter(|(_, own)| own.weight > 0.0) {
            for start in [own.front, own.back - length] {
                let over = self.window.carried(&self.stretches, start) - self.window.most;
                if over <= 0.0 {
                    continue;
                }
                let depth = over * self.depth_per_weight;
                (energy, worst) = (energy + depth * depth, worst.max(over * self.residue_per_weight));
                for (place, other) in self.stretches.iter().enumerate() {
                    if place != anchor && other.back > start && other.front < start + length {
                        let entering = f64::from(i8::from(other.back < start + length) - i8::from(other.front > start));
                        let density = other.weight / (other.back - other.front);
                        let force = ALONG * (depth * self.depth_per_weight * density * entering);
                        push(place, force);
                        push(anchor, -force);
                    }
                }
            }
        }
        (energy, worst)
    }
}
