//! Rectangles joined along a whole side into a larger one.

use std::rc::Rc;

use evenkeel_geometry::{Bounds, Point};

use super::puzzle::{Puzzle, Tile, Tiling};

/// Lengths along x and along y.
type Size = [f64; 2];

enum Making {
    /// The angles that give it its size, and its size turned.
    Piece {
        kind: usize,
        rotations: [Option<f64>; 2],
    },
    Joined {
        halves: [Rc<Block>; 2],
        joint: Joint,
    },
}

/// The second half follows the first along an axis, turned or not.
#[derive(Clone, Copy)]
pub(super) struct Joint {
    axis: usize,
    is_turned: bool,
}

pub(super) struct Block {
    size: Size,
    /// Whether it may lie on the floor as it is, and turned.
    may_lie: [bool; 2],
    /// How many of the floor's two lengths it has, and whether it is turned for that.
    pub(super) spans: (usize, bool),
    pub(super) pieces: usize,
    making: Making,
}

fn turned<T: Copy>([first, second]: [T; 2], is_turned: bool) -> [T; 2] {
    if is_turned { [second, first] } else { [first, second] }
}

/// The floor's size, and how near lengths must be to be equal.
#[derive(Clone, Copy)]
pub(super) struct Sheet {
    size: Size,
    slack: f64,
}

impl Sheet {
    pub(super) fn new(puzzle: &Puzzle) -> Self {
        Self { size: puzzle.floor.bounds().size().into(), slack: puzzle.slack }
    }

    fn allows(self, size: Size, may_lie: [bool; 2]) -> [bool; 2] {
        let fits = |size: Size| size[0] <= self.size[0] + self.slack && size[1] <= self.size[1] + self.slack;
        [may_lie[0] && fits(size), may_lie[1] && fits(turned(size, true))]
    }

    fn block(self, size: Size, may_lie: [bool; 2], pieces: usize, making: Making) -> Block {
        let may_lie = self.allows(size, may_lie);
        let spans = |is_turned: bool| {
            let is_full = |axis: &usize| turned(size, is_turned)[*axis] >= self.size[*axis] - self.slack;
            (if may_lie[usize::from(is_turned)] { (0..2).filter(is_full).count() } else { 0 }, is_turned)
        };
        Block { size, may_lie, spans: spans(false).max(spans(true)), pieces, making }
    }

    /// `None` unless the kind is a rectangle that stands square at some of its angles.
    pub(super) fn piece(self, puzzle: &Puzzle, kind: usize) -> Option<Block> {
        let area = puzzle.kinds[kind].polygon.area();
        let sizes = puzzle.kinds[kind].angles.iter().map(|&at| (at, Bounds::around(puzzle.ring(kind, at)).size()));
        let square: Vec<(f64, Point)> =
            sizes.filter(|(_, size)| size.x * size.y - area <= self.slack * size.x).collect();
        let size: Size = square.first()?.1.into();
        let rotations = [false, true].map(|is_turned| {
            square.iter().find(|(_, at)| at.distance(turned(size, is_turned).into()) <= self.slack).map(|at| at.0)
        });
        Some(self.block(size, rotations.map(|at| at.is_some()), 1, Making::Piece { kind, rotations }))
    }

    fn outcome(self, first: &Block, second: &Block, Joint { axis, is_turned }: Joint) -> (Size, [bool; 2]) {
        let (mut size, may_lie) = (first.size, turned(second.may_lie, is_turned));
        size[axis] += turned(second.size, is_turned)[axis];
        (size, [first.may_lie[0] && may_lie[0], first.may_lie[1] && may_lie[1]])
    }

    /// Calls `visit` with each way to join two blocks into one that fits the floor.
    pub(super) fn joints(self, first: &Block, second: &Block, mut visit: impl FnMut(Joint)) {
        for (axis, is_turned) in [(0, false), (0, true), (1, false), (1, true)] {
            if (first.size[1 - axis] - turned(second.size, is_turned)[1 - axis]).abs() <= self.slack {
                let joint = Joint { axis, is_turned };
                let (size, may_lie) = self.outcome(first, second, joint);
                if self.allows(size, may_lie) != [false; 2] {
                    visit(joint);
                }
            }
        }
    }

    pub(super) fn join(self, halves: [Rc<Block>; 2], joint: Joint) -> Rc<Block> {
        let (size, may_lie) = self.outcome(&halves[0], &halves[1], joint);
        Rc::new(self.block(size, may_lie, halves[0].pieces + halves[1].pieces, Making::Joined { halves, joint }))
    }
}

impl Block {
    pub(super) fn halves(&self) -> Option<&[Rc<Self>; 2]> {
        match &self.making {
            Making::Piece { .. } => None,
            Making::Joined { halves, .. } => Some(halves),
        }
    }

    /// Adds its pieces, with its least corner at `corner`.
    pub(super) fn lay(&self, puzzle: &Puzzle, is_turned: bool, corner: Point, tiling: &mut Tiling) {
        match &self.making {
            &Making::Piece { kind, rotations } => {
                tiling.extend(rotations[usize::from(is_turned)].map(|rotation| Tile {
                    kind,
                    rotation,
                    at: corner - Bounds::around(puzzle.ring(kind, rotation)).min,
                }))
            }
            Making::Joined { halves: [first, second], joint } => {
                let mut step = [0.0; 2];
                step[joint.axis] = first.size[joint.axis];
                first.lay(puzzle, is_turned, corner, tiling);
                second.lay(puzzle, is_turned != joint.is_turned, corner + turned(step, is_turned).into(), tiling);
            }
        }
    }
}
