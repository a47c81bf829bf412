//! The overlaps within one bin in double precision, kept up to date cheaply while its bodies drift.

use std::ops::Range;

use evenkeel_geometry::{Bounds, Point};

use crate::catalogue::Catalogue;
use crate::shape::{Face, Pose};
use crate::tuning::separation::{SKIN, STEPS_PER_FACE, WATCH};

/// Two bodies that may overlap. The first can move.
struct Couple {
    bodies: [usize; 2],
    gap: f64,
    /// The offsets between them at which their bounding boxes are too near.
    danger: Bounds,
    /// The offset at which `contacts` were listed.
    listed_at: Option<Point>,
    contacts: Range<usize>,
}

/// Two pieces that may overlap.
struct Contact {
    faces: Range<usize>,
    /// The face that last had the least depth, which usually still separates them.
    last: Face,
}

pub(crate) struct Contacts<'a> {
    /// What all this has cost.
    pub steps: u64,
    catalogue: &'a Catalogue<'a>,
    /// Those of the mobile bodies come first.
    poses: Vec<&'a Pose>,
    mobile: usize,
    watched_at: Vec<Point>,
    couples: Vec<Couple>,
    contacts: Vec<Contact>,
    faces: Vec<Face>,
}

impl<'a> Contacts<'a> {
    pub(crate) fn new(catalogue: &'a Catalogue<'a>, poses: Vec<&'a Pose>, mobile: usize) -> Self {
        let (watched_at, couples, contacts, faces) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        Self { steps: 0, catalogue, poses, mobile, watched_at, couples, contacts, faces }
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
            for contact in &mut self.contacts[self.couples[index].contacts.clone()] {
                self.steps += 1;
                let mut least = contact.last.depth(shift);
                if least > 0.0 {
                    for face in &self.faces[contact.faces.clone()] {
                        if face.depth(shift) < least {
                            (least, contact.last) = (face.depth(shift), *face);
                        }
                    }
                    visit(bodies, least.max(0.0), contact.last.normal);
                }
            }
        }
    }

    /// Finds the couples by a sweep along x, and keeps what is listed for those that were known.
    fn watch(&mut self, positions: &[Point]) {
        self.watched_at = positions.to_vec();
        let known = std::mem::take(&mut self.couples);
        let mut boxes: Vec<(Bounds, usize)> = self
            .poses
            .iter()
            .zip(positions)
            .enumerate()
            .map(|(index, (pose, at))| (pose.bounds.shifted(*at), index))
            .collect();
        boxes.sort_unstable_by(|a, b| a.0.min.x.total_cmp(&b.0.min.x));
        let mut pairs = Vec::new();
        for (rank, &(bounds, first)) in boxes.iter().enumerate() {
            let near = bounds.grown(self.catalogue.widest_gap + WATCH);
            let ahead = boxes[rank + 1..].iter().take_while(|(others, _)| others.min.x <= near.max.x);
            let met = ahead.filter(|(others, second)| first.min(*second) < self.mobile && near.meets(*others));
            pairs.extend(met.map(|&(_, second)| [first.min(second), first.max(second)]));
        }
        pairs.sort_unstable();
        self.steps += 16 * pairs.len() as u64;
        let mut known = known.into_iter().peekable();
        for bodies in pairs {
            while known.next_if(|couple| couple.bodies < bodies).is_some() {}
            self.couples.push(known.next_if(|couple| couple.bodies == bodies).unwrap_or_else(|| {
                let [first, second] = bodies.map(|body| self.poses[body]);
                let gap = self.catalogue.gap(first, second);
                let offsets =
                    Bounds { min: second.bounds.min - first.bounds.max, max: second.bounds.max - first.bounds.min };
                Couple { bodies, gap, danger: offsets.grown(gap), listed_at: None, contacts: 0..0 }
            }));
        }
    }

    fn list(&mut self, index: usize, shift: Point) {
        let Couple { bodies, gap, .. } = self.couples[index];
        let first_contact = self.contacts.len();
        for piece in &self.poses[bodies[0]].pieces {
            let near = piece.bounds.shifted(shift).grown(gap + SKIN);
            for fixed in self.poses[bodies[1]].pieces.iter().filter(|fixed| near.meets(fixed.bounds)) {
                let (start, mut least) = (self.faces.len(), f64::INFINITY);
                let is_near = piece.no_fit(fixed, gap, |face| {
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
                    self.contacts.push(Contact { faces: start..end, last: self.faces[start] });
                }
                self.faces.truncate(end);
            }
        }
        self.couples[index].listed_at = Some(shift);
        self.couples[index].contacts = first_contact..self.contacts.len();
    }
}
