//! Gluing, for rectangles that were cut from a rectangle from edge to edge. A part is then just two lengths, so a step
//! is cheap, and can look inside all other parts for a block to join.

use std::rc::Rc;

use rand::RngExt;

use super::annealing::accepts;
use super::block::{Block, Joint, Sheet};
use super::puzzle::{Puzzle, Tiling};
use crate::random::Random;
use crate::tuning::patterns::{CHANCE_TO_STOP, COST_OF_A_BIN, COST_OF_A_STRIP, JOINS_IN_A_MOVE};

pub(super) struct Joiner<'a> {
    puzzle: &'a Puzzle<'a>,
    sheet: Sheet,
    /// Between them they hold each piece once.
    blocks: Vec<Rc<Block>>,
}

/// Keeps one of the things that it is shown, each as likely as any other.
struct Draw<T> {
    seen: u32,
    kept: Option<T>,
}

impl<T> Draw<T> {
    fn new() -> Self {
        Self { seen: 0, kept: None }
    }

    fn show(&mut self, thing: T, random: &mut Random) {
        self.seen += 1;
        if self.seen == 1 || random.random_range(0..self.seen) == 0 {
            self.kept = Some(thing);
        }
    }
}

/// A block within others: the place of its first piece among all of theirs, and how many pieces it has.
type Address = (usize, usize);

impl<'a> Joiner<'a> {
    /// `None` unless the floor and all pieces are rectangles.
    pub(super) fn new(puzzle: &'a Puzzle<'a>) -> Option<Self> {
        let (sheet, mut blocks) = (Sheet::new(puzzle), Vec::new());
        for (kind, &quantity) in puzzle.quantities.iter().enumerate().filter(|(_, quantity)| **quantity > 0) {
            blocks.extend(std::iter::repeat_n(Rc::new(sheet.piece(puzzle, kind)?), quantity));
        }
        puzzle.floor.is_rectangle().then_some(Self { puzzle, sheet, blocks })
    }

    /// Anneals for more steps, and returns the most whole bins that it had at once.
    pub(super) fn run(
        &mut self,
        steps: usize,
        random: &mut Random,
        should_stop: &mut dyn FnMut() -> bool,
    ) -> Vec<Tiling> {
        let (mut present_cost, mut best) = (cost(&self.blocks), self.tilings());
        let (mut blocks, mut loose) = (Vec::new(), Vec::new());
        for step in 0..steps {
            if best.len() >= self.puzzle.bins || (step % JOINS_IN_A_MOVE == 0 && should_stop()) {
                break;
            }
            blocks.clone_from(&self.blocks);
            self.rejoin(&mut blocks, &mut loose, random);
            let new_cost = cost(&blocks);
            if accepts(new_cost - present_cost, step, steps, random) {
                std::mem::swap(&mut self.blocks, &mut blocks);
                present_cost = new_cost;
                if self.blocks.iter().filter(|block| block.spans.0 == 2).count() > best.len() {
                    best = self.tilings();
                }
            }
        }
        best
    }

    /// Joins some block to one with an equal side, wherever those are, and then whatever that sets loose.
    fn rejoin(&self, blocks: &mut Vec<Rc<Block>>, loose: &mut Vec<Rc<Block>>, random: &mut Random) {
        let mut first = blocks.swap_remove(random.random_range(0..blocks.len()));
        while let Some(halves) = first.halves().filter(|_| !random.random_bool(CHANCE_TO_STOP * 2.0)) {
            let deeper = usize::from(random.random_range(0..first.pieces) >= halves[0].pieces);
            loose.push(Rc::clone(&halves[1 - deeper]));
            first = Rc::clone(&halves[deeper]);
        }
        let (mut draw, mut start) = (Draw::new(), 0);
        for block in blocks.iter().chain(loose.iter()) {
            self.find_partners(&first, block, start, &mut draw, random);
            start += block.pieces;
        }
        if let Some((address, joint)) = draw.kept {
            let second = extract(address, blocks, loose);
            first = self.sheet.join([first, second], joint);
        }
        loose.push(first);
        while !loose.is_empty() {
            let (block, mut draw) = (loose.swap_remove(random.random_range(0..loose.len())), Draw::new());
            for (index, other) in blocks.iter().enumerate() {
                self.sheet.joints(&block, other, |joint| draw.show((index, joint), random));
            }
            match draw.kept {
                Some((index, joint)) => loose.push(self.sheet.join([block, blocks.swap_remove(index)], joint)),
                None => blocks.push(block),
            }
        }
    }

    fn find_partners(
        &self,
        first: &Block,
        block: &Block,
        start: usize,
        draw: &mut Draw<(Address, Joint)>,
        random: &mut Random,
    ) {
        self.sheet.joints(first, block, |joint| draw.show(((start, block.pieces), joint), random));
        if let Some([one, other]) = block.halves() {
            self.find_partners(first, one, start, draw, random);
            self.find_partners(first, other, start + one.pieces, draw, random);
        }
    }

    fn tilings(&self) -> Vec<Tiling> {
        let tiling = |block: &Rc<Block>| {
            let mut tiling = Vec::new();
            block.lay(self.puzzle, block.spans.1, self.puzzle.floor.bounds().min, &mut tiling);
            tiling
        };
        self.blocks.iter().filter(|block| block.spans.0 == 2).map(tiling).collect()
    }
}

fn cost(blocks: &[Rc<Block>]) -> f64 {
    blocks.iter().map(|block| [1.0, COST_OF_A_STRIP, COST_OF_A_BIN][block.spans.0]).sum()
}

/// Takes a block out of `blocks` followed by `loose`. What it was joined to comes loose.
fn extract((mut start, pieces): Address, blocks: &mut Vec<Rc<Block>>, loose: &mut Vec<Rc<Block>>) -> Rc<Block> {
    let passed = |block: &&Rc<Block>| start.checked_sub(block.pieces).map(|rest| start = rest).is_some();
    let index = blocks.iter().chain(loose.iter()).take_while(passed).count();
    let mut block =
        if index < blocks.len() { blocks.swap_remove(index) } else { loose.swap_remove(index - blocks.len()) };
    while let Some(halves) = block.halves().filter(|_| block.pieces > pieces) {
        let deeper = usize::from(start >= halves[0].pieces);
        start -= deeper * halves[0].pieces;
        loose.push(Rc::clone(&halves[1 - deeper]));
        block = Rc::clone(&halves[deeper]);
    }
    block
}
