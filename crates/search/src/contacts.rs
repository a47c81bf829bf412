//! The overlaps within one bin in double precision, kept up to date cheaply while its bodies drift.

use std::ops::Range;

use evenkeel_geometry::{Bounds, Point};

use crate::body::Body;
use crate::boxes::offsets;
use crate::catalogue::Catalogue;
use crate::passage::{Passage, deepest, reach};
use crate::shape::{Face, Piece};
use crate::tuning::separation::{SKIN, STEPS_PER_FACE, STEPS_PER_TANGENT, WATCH};

/// Two bodies that may overlap. The first can move.
struct Couple {
    bodies: [usize; 2],
    gap: f64,
    /// The direction in which their no-fit polygon is drawn out.
    way: Option<Point>,
    /// The offsets between them at which their bounding boxes are too near.
    danger: Bounds,
    /// The offset at which `contacts` were listed.
    listed_at: Option<Point>,
    contacts: Range<usize>,
}

/// Two pieces that may overlap.
struct Contact<'a> {
    /// The pieces, if their no-fit polygon has round corners.
    rounded: Option<[&'a Piece; 2]>,
    faces: Range<usize>,
    /// The face that last had the least depth, which usually still separates them.
    last: Face,
}

pub(crate) struct Contacts<'a> {
    /// What all this has cost.
    pub steps: u64,
    catalogue: &'a Catalogue<'a>,
    /// The mobile ones first.
    bodies: Vec<&'a Body>,
    ways_out: &'a [Point],
    mobile: usize,
    watched_at: Vec<Point>,
    couples: Vec<Couple>,
    contacts: Vec<Contact<'a>>,
    faces: Vec<Face>,
}

impl<'a> Contacts<'a> {
    pub(crate) fn new(
        catalogue: &'a Catalogue<'a>,
        ways_out: &'a [Point],
        bodies: Vec<&'a Body>,
        mobile: usize,
    ) -> Self {
        let (watched_at, couples, contacts, faces) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        Self { steps: 0, catalogue, bodies, ways_out, mobile, watched_at, couples, contacts, faces }
    }

    /// Shows `visit` each overlap of two pieces: the bodies, the depth, and the way out for the first body.
    #[inline]
    pub(crate) fn for_each(&mut self, positions: &[Point], mut visit: impl FnMut([usize; 2], f64, Point)) {
        let has_strayed = |(now, then): (&Point, &Point)| (*now - *then).dot(*now - *then) > WATCH * WATCH / 4.0;
        if self.watched_at.is_empty() || positions.iter().zip(&self.watched_at).any(has_strayed) {
            self.watch(positions);
        }
        self.steps += self.couples.len() as u64;
        for index in 0..self.couples.len() {
            let couple = &self.couples[index];
            let (bodies, shift) = (couple.bodies, positions[couple.bodies[0]] - positions[couple.bodies[1]]);
            if !couple.danger.meets(Bounds { min: shift, max: shift }) {
                continue;
            }
            if couple.listed_at.is_none_or(|then| (shift - then).dot(shift - then) > SKIN * SKIN) {
                self.list(index, shift);
            }
            let couple = &self.couples[index];
            for contact in &mut self.contacts[couple.contacts.clone()] {
                self.steps += 1;
                let mut least = contact.last.depth(shift);
                if least > 0.0 {
                    for face in &self.faces[contact.faces.clone()] {
                        if face.depth(shift) < least {
                            (least, contact.last) = (face.depth(shift), *face);
                        }
                    }
                    let mut way_out = contact.last.normal;
                    if let Some([piece, fixed]) = contact.rounded.filter(|_| least > 0.0) {
                        self.steps += STEPS_PER_TANGENT;
                        let tangent = piece.tangent(fixed, couple.gap, couple.way, shift);
                        if let Some(tangent) = tangent.filter(|tangent| tangent.depth(shift) < least) {
                            (least, way_out) = (tangent.depth(shift), tangent.normal);
                        }
                    }
                    visit(bodies, least.max(0.0), way_out);
                }
            }
        }
    }

    /// The slow twin of [`Self::for_each`]: the deepest overlap, with nothing watched or listed.
    pub(crate) fn deepest_of_all(&self, positions: &[Point]) -> f64 {
        let depth = |[first, second]: [usize; 2]| {
            let (poses, shift) =
                ([first, second].map(|body| &*self.bodies[body].pose), positions[first] - positions[second]);
            let gap = self.catalogue.gap(poses[0], poses[1]);
            let passage = Passage::of(self.ways_out, self.bodies[first], self.bodies[second]);
            passage.ways().map(|way| deepest(poses, shift, gap, way, 0.0)).fold(f64::INFINITY, f64::min)
        };
        let pairs =
            (0..self.mobile).flat_map(|first| (first + 1..self.bodies.len()).map(move |second| [first, second]));
        pairs.map(depth).fold(0.0, f64::max)
    }

    /// Finds the couples by a sweep along x, and keeps what is listed for those that were known.
    fn watch(&mut self, positions: &[Point]) {
        self.watched_at = positions.to_vec();
        let known = std::mem::take(&mut self.couples);
        let placed = |(index, at): (usize, &Point)| (self.bodies[index].pose.bounds.shifted(*at), index);
        let mut boxes: Vec<(Bounds, usize)> = positions.iter().enumerate().map(placed).collect();
        boxes.sort_unstable_by(|a, b| a.0.min.x.total_cmp(&b.0.min.x));
        let has_shadows = !self.ways_out.is_empty() && self.catalogue.limits.legs() > 1;
        let mut pairs = Vec::new();
        for (rank, &(bounds, first)) in boxes.iter().enumerate() {
            let near = bounds.grown(self.catalogue.widest_gap + WATCH);
            for &(others, second) in
                boxes[rank + 1..].iter().take_while(|(others, _)| has_shadows || others.min.x <= near.max.x)
            {
                let pair = [first.min(second), first.max(second)];
                let shadow = Passage::of(self.ways_out, self.bodies[pair[0]], self.bodies[pair[1]]).shadow();
                let shadow = shadow.map(|way| if first < second { way } else { -way });
                pairs.extend((pair[0] < self.mobile && reach(near, shadow).meets(others)).then_some(pair));
            }
        }
        pairs.sort_unstable();
        self.steps += 16 * pairs.len() as u64;
        let mut known = known.into_iter().peekable();
        for bodies in pairs {
            while known.next_if(|couple| couple.bodies < bodies).is_some() {}
            let couple =
                known.next_if(|couple| couple.bodies == bodies).unwrap_or_else(|| self.couple(bodies, positions));
            self.couples.push(couple);
        }
    }

    /// Of two bodies that may leave in either order, the order that is nearer to possible is kept.
    fn couple(&mut self, bodies: [usize; 2], positions: &[Point]) -> Couple {
        let [first, second] = bodies.map(|body| self.bodies[body]);
        let (poses, shift) = ([&*first.pose, &*second.pose], positions[bodies[0]] - positions[bodies[1]]);
        let gap = self.catalogue.gap(poses[0], poses[1]);
        let way = match Passage::of(self.ways_out, first, second) {
            Passage::Either(ways) => {
                self.steps += STEPS_PER_TANGENT * (poses[0].pieces.len() * poses[1].pieces.len()) as u64;
                let [one, other] = ways.map(|way| (deepest(poses, shift, gap, Some(way), WATCH), way.dot(shift)));
                Some(ways[usize::from(other < one)])
            }
            passage => passage.shadow(),
        };
        let danger = reach(offsets(poses[0].bounds, poses[1].bounds).grown(gap), way.map(|way| -way));
        Couple { bodies, gap, way, danger, listed_at: None, contacts: 0..0 }
    }

    fn list(&mut self, index: usize, shift: Point) {
        let Couple { bodies, gap, way, .. } = self.couples[index];
        let [moving, other] = bodies.map(|body| self.bodies[body]);
        let first_contact = self.contacts.len();
        for piece in &moving.pose.pieces {
            let near = reach(piece.bounds.shifted(shift).grown(gap + SKIN), way);
            for fixed in other.pose.pieces.iter().filter(|fixed| near.meets(fixed.bounds)) {
                let (start, mut least) = (self.faces.len(), f64::INFINITY);
                let is_near = piece.no_fit(fixed, gap, way, |face| {
                    self.faces.push(face);
                    least = least.min(face.depth(shift));
                    least > -SKIN
                });
                self.steps += STEPS_PER_FACE * (self.faces.len() - start) as u64;
                let mut end = start;
                if is_near {
                    for place in start..self.faces.len() {
                        self.faces[end] = self.faces[place];
                        end += usize::from(self.faces[end].depth(shift) <= least + 2.0 * SKIN);
                    }
                    let rounded = piece.is_rounded(fixed, gap).then_some([piece, fixed]);
                    self.contacts.push(Contact { rounded, faces: start..end, last: self.faces[start] });
                }
                self.faces.truncate(end);
            }
        }
        self.couples[index].listed_at = Some(shift);
        self.couples[index].contacts = first_contact..self.contacts.len();
    }
}
