//! Pieces glued along whole sides into one outline.

use std::rc::Rc;

use evenkeel_geometry::{Bounds, Point, Segment};

use super::puzzle::{Puzzle, Tile, Tiling};
use crate::tuning::patterns::MOST_GLUED_CORNERS;

/// The sine below which a corner is straight.
const STRAIGHT: f64 = 1e-9;

/// A side's vector, turned into the first quadrant.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) key: Point,
    /// The quarter turns that give the vector back.
    turns: u32,
}

impl Side {
    fn new(direction: Point, slack: f64) -> Self {
        let sides = (0..4).map(|turns| Self { key: turned(direction, 4 - turns), turns });
        sides
            .into_iter()
            .find(|side| side.key.x > slack && side.key.y >= -slack)
            .unwrap_or(Self { key: direction, turns: 0 })
    }
}

enum Making {
    Piece {
        kind: usize,
        rotation: f64,
    },
    /// The second part is turned, and then moved, onto the first.
    Glued {
        parts: [Rc<Part>; 2],
        turns: u32,
        offset: Point,
    },
}

pub(super) struct Part {
    ring: Vec<Point>,
    pub(super) sides: Vec<Side>,
    pub(super) area: f64,
    pub(super) pieces: usize,
    /// A bit for each number of quarter turns that all of its pieces allow.
    allowed_turns: u8,
    /// The quarter turns and the move that lay it on the floor, if it is the floor's shape.
    pub(super) as_floor: Option<(u32, Point)>,
    making: Making,
}

/// Where two parts meet: one side of each, and the neighbouring sides that match too.
#[derive(Clone, Copy)]
pub(super) struct Seam {
    /// The first side of the seam in each part.
    starts: [usize; 2],
    pub(super) sides: usize,
    /// The second part's quarter turns.
    turns: u32,
    pub(super) is_slanted: bool,
    /// How many of its two ends leave the outline straight, and how many leave a dent.
    pub(super) straight_ends: usize,
    pub(super) dents: usize,
}

fn turned(point: Point, turns: u32) -> Point {
    match turns % 4 {
        0 => point,
        1 => Point::new(-point.y, point.x),
        2 => -point,
        _ => Point::new(point.y, -point.x),
    }
}

fn coincide(first: Point, second: Point, slack: f64) -> bool {
    (first.x - second.x).abs() <= slack && (first.y - second.y).abs() <= slack
}

/// Positive for a turn to the left.
fn sine(into: Point, out: Point) -> f64 {
    into.cross(out) / (into.dot(into) * out.dot(out)).sqrt()
}

impl Part {
    /// One copy, which turns by those of its angles that are quarter turns from the first.
    pub(super) fn piece(puzzle: &Puzzle, kind: usize) -> Option<Self> {
        let (angles, area) = (&puzzle.kinds[kind].angles, puzzle.kinds[kind].polygon.area());
        let rotation = angles[0];
        let is_allowed =
            |turns: &u8| angles.iter().any(|angle| (angle - rotation).rem_euclid(360.0) == 90.0 * f64::from(*turns));
        let allowed_turns = (0..4).filter(is_allowed).map(|turns| 1 << turns).sum();
        Self::new(puzzle, puzzle.ring(kind, rotation), (area, 1), allowed_turns, Making::Piece { kind, rotation })
    }

    /// `None` if its bounding box fits the floor's at no turn.
    fn new(
        puzzle: &Puzzle,
        ring: Vec<Point>,
        (area, pieces): (f64, usize),
        mut allowed_turns: u8,
        making: Making,
    ) -> Option<Self> {
        let (size, room) =
            (Bounds::around(ring.iter().copied()).size(), puzzle.floor.bounds().grown(puzzle.slack).size());
        let fits = |x: f64, y: f64, turns: u8| if x <= room.x && y <= room.y { turns } else { 0 };
        allowed_turns &= fits(size.x, size.y, 0b0101) | fits(size.y, size.x, 0b1010);
        if allowed_turns == 0 {
            return None;
        }
        let floor = puzzle.floor.outline();
        let as_floor =
            (0..4).filter(|turns| ring.len() == floor.len() && allowed_turns >> turns & 1 == 1).find_map(|turns| {
                let points = || ring.iter().map(|&point| turned(point, turns));
                let offset = puzzle.floor.bounds().min - Bounds::around(points()).min;
                let is_corner =
                    |point: Point| floor.iter().any(|&corner| coincide(corner, point + offset, puzzle.slack));
                points().all(is_corner).then_some((turns, offset))
            });
        let sides = Segment::around(&ring).map(|edge| Side::new(edge.direction(), puzzle.slack)).collect();
        Some(Self { ring, sides, area, pieces, allowed_turns, as_floor, making })
    }

    /// What it was glued from.
    pub(super) fn halves(&self) -> Option<&[Rc<Self>; 2]> {
        match &self.making {
            Making::Piece { .. } => None,
            Making::Glued { parts, .. } => Some(parts),
        }
    }

    fn direction(&self, side: usize) -> Point {
        let side = &self.sides[side % self.sides.len()];
        turned(side.key, side.turns)
    }

    /// The turns of a part that `other`, turned by `turns`, is glued into.
    fn turns_with(&self, other: &Self, turns: u32) -> u8 {
        self.allowed_turns & (other.allowed_turns | other.allowed_turns << 4) >> turns
    }

    /// A seam for each pair of equal sides that can meet.
    pub(super) fn seams(&self, other: &Self, slack: f64) -> impl Iterator<Item = Seam> {
        self.sides.iter().enumerate().flat_map(move |(side, ours)| {
            let equal = other.sides.iter().enumerate().filter(move |(_, theirs)| coincide(ours.key, theirs.key, slack));
            equal.filter_map(move |(other_side, _)| self.seam(side, other, other_side, slack))
        })
    }

    /// The seam through two sides of one key, unless the parts overlap at its ends or may not turn to meet.
    fn seam(&self, side: usize, other: &Self, other_side: usize, slack: f64) -> Option<Seam> {
        let turns = (self.sides[side].turns + 6 - other.sides[other_side].turns) % 4;
        if self.turns_with(other, turns) == 0 {
            return None;
        }
        let (count, other_count) = (self.sides.len(), other.sides.len());
        let theirs = |side: usize| turned(other.direction(side), turns);
        let matches = |ours: usize, side: usize| coincide(self.direction(ours), -theirs(side), slack);
        // Indices start a lap up, so that they can count down.
        let (mut start, mut other_start, mut sides) = (side + count, other_side + other_count, 1);
        while sides < count.min(other_count) && matches(start - 1, other_start + sides) {
            (start, sides) = (start - 1, sides + 1);
        }
        while sides < count.min(other_count) && matches(start + sides, other_start - 1) {
            (other_start, sides) = (other_start - 1, sides + 1);
        }
        let ends = [
            [self.direction(start - 1), self.direction(start), theirs(other_start + sides)],
            [theirs(other_start - 1), theirs(other_start), self.direction(start + sides)],
        ];
        let is_slanted = (start..start + sides).any(|side| self.sides[side % count].key.y > slack);
        let mut seam = Seam { starts: [start, other_start], sides, turns, is_slanted, straight_ends: 0, dents: 0 };
        for [into, along, out] in ends {
            let (bend, is_dented) = (sine(into, out), [into.cross(along) < 0.0, out.cross(along) < 0.0]);
            let is_straight = bend.abs() <= STRAIGHT && into.dot(out) > 0.0;
            // With a dent in one part the angles add up to over half a turn, and bending left means over a whole one.
            if is_dented == [true, true] || (is_dented.contains(&true) && bend > -STRAIGHT) {
                return None;
            }
            seam.straight_ends += usize::from(is_straight);
            seam.dents += usize::from(bend < -STRAIGHT);
        }
        Some(seam)
    }

    /// `None` if the outline is too large or too ragged, or meets itself.
    pub(super) fn glued(puzzle: &Puzzle, parts: [&Rc<Self>; 2], seam: Seam) -> Option<Self> {
        let ([first, second], Seam { starts, sides, turns, .. }) = (parts, seam);
        let corner = |part: &Self, index: usize| part.ring[index % part.ring.len()];
        let offset = corner(first, starts[0]) - turned(corner(second, starts[1] + sides), turns);
        let ours = (sides..first.ring.len()).map(|step| corner(first, starts[0] + step));
        let theirs = (sides..second.ring.len()).map(|step| turned(corner(second, starts[1] + step), turns) + offset);
        let all: Vec<Point> = ours.chain(theirs).collect();
        let bend =
            |at: usize| sine(all[at] - all[(at + all.len() - 1) % all.len()], all[(at + 1) % all.len()] - all[at]);
        let ring: Vec<Point> = (0..all.len()).filter(|&at| bend(at).abs() > STRAIGHT).map(|at| all[at]).collect();
        let is_convex = (0..all.len()).all(|at| bend(at) >= -STRAIGHT);
        if !(3..=MOST_GLUED_CORNERS).contains(&ring.len()) || (!is_convex && meets_itself(&ring)) {
            return None;
        }
        let making = Making::Glued { parts: [Rc::clone(first), Rc::clone(second)], turns, offset };
        let bulk = (first.area + second.area, first.pieces + second.pieces);
        Self::new(puzzle, ring, bulk, first.turns_with(second, turns), making)
    }

    /// Adds its pieces, once it is turned and moved.
    pub(super) fn lay(&self, turns: u32, at: Point, tiling: &mut Tiling) {
        match &self.making {
            &Making::Piece { kind, rotation } => {
                tiling.push(Tile { kind, rotation: (rotation + 90.0 * f64::from(turns % 4)).rem_euclid(360.0), at });
            }
            Making::Glued { parts: [first, second], turns: more, offset } => {
                first.lay(turns, at, tiling);
                second.lay(turns + more, turned(*offset, turns) + at, tiling);
            }
        }
    }
}

fn meets_itself(ring: &[Point]) -> bool {
    let edges: Vec<Segment> = Segment::around(ring).collect();
    edges.iter().enumerate().any(|(index, edge)| {
        let apart = edges[..edges.len() - usize::from(index == 0)].iter().skip(index + 2);
        apart.filter(|other| other.bounds().meets(edge.bounds())).any(|other| edge.meeting(*other).is_some())
    })
}
