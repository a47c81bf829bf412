//! Lays pieces that fit only roughly: the likeliest mate of any corner first, and no going back. A piece that lost a
//! corner to the kerf fits nowhere, and its gap stays open for the general search to put it in.

use rand::RngExt;

use super::corners::{Pose, Tip, moved, parallel_to, poses_and_tips};
use super::puzzle::{Puzzle, Tile, Tiling};
use super::region::{Region, SAME_ANGLE, Wall};
use crate::random::Random;
use crate::tuning::patterns::{LEAST_MATED_SHARE, MATING_ROUNDS, MATING_TRIES, WELL_MATED_SHARE};

/// How many sides of the pieces laid in some tries are as long as their walls. A wrong kerf leaves that to chance.
pub(super) fn equal_sides(puzzle: &Puzzle, random: &mut Random, should_stop: &mut dyn FnMut() -> bool) -> usize {
    let (poses, tips) = poses_and_tips(puzzle, &puzzle.quantities);
    let mater = Mater { puzzle, poses: &poses, tips: &tips };
    (0..MATING_TRIES / 2).map(|_| mater.lay(puzzle.quantities.clone(), random, should_stop).1).sum()
}

/// The bins that it can nearly cover.
pub(super) fn mate(puzzle: &Puzzle, random: &mut Random, should_stop: &mut dyn FnMut() -> bool) -> Vec<Tiling> {
    let (mut spare, mut tilings) = (puzzle.quantities.clone(), Vec::new());
    let (poses, tips) = poses_and_tips(puzzle, &spare);
    let mater = Mater { puzzle, poses: &poses, tips: &tips };
    let area = |tiling: &Tiling| tiling.iter().map(|tile| puzzle.kinds[tile.kind].polygon.area()).sum::<f64>();
    let share = |tiling: &Tiling| area(tiling) / puzzle.floor.area();
    // Rectangles cover much of a floor by chance, so that is no sign that more tries will pay.
    let rounds = if puzzle.kinds.iter().all(|kind| kind.polygon.is_rectangle()) { 1 } else { MATING_ROUNDS };
    while tilings.len() < puzzle.bins {
        let mut best = Tiling::new();
        for _ in 0..rounds {
            let tries = (0..MATING_TRIES).map(|_| mater.lay(spare.clone(), random, should_stop).0);
            best = tries.chain([best]).max_by(|a, b| share(a).total_cmp(&share(b))).unwrap_or_default();
            if share(&best) > WELL_MATED_SHARE || (tilings.is_empty() && share(&best) < LEAST_MATED_SHARE) {
                break;
            }
        }
        if share(&best) < LEAST_MATED_SHARE {
            break;
        }
        best.iter().for_each(|tile| spare[tile.kind] -= 1);
        tilings.push(best);
    }
    tilings
}

struct Mater<'a> {
    puzzle: &'a Puzzle<'a>,
    poses: &'a [Pose],
    tips: &'a [Tip],
}

impl Mater<'_> {
    /// What one try lays, and how many of its sides are as long as their walls.
    fn lay(
        &self,
        mut spare: Vec<usize>,
        random: &mut Random,
        should_stop: &mut dyn FnMut() -> bool,
    ) -> (Tiling, usize) {
        let (mut region, mut tiling) = (Region::new(self.puzzle.floor.outline(), self.puzzle.slack), Vec::new());
        let mut equal_sides = 0;
        while !should_stop() {
            let Some((tile, piece, equal)) = self.likeliest(&region, &spare, random) else { break };
            spare[tile.kind] -= 1;
            (region, equal_sides) = (region.without(&piece), equal_sides + equal);
            tiling.push(tile);
        }
        (tiling, equal_sides)
    }

    /// Of the pieces that fill some corner's angle and stay on free floor, the one that chance explains least.
    fn likeliest(&self, region: &Region, spare: &[usize], random: &mut Random) -> Option<(Tile, Vec<Wall>, usize)> {
        let is_equal = |a: f64, b: f64| (a - b).abs() <= self.puzzle.slack;
        let is_slanted = |wall: &Wall| (wall.bearing + SAME_ANGLE).rem_euclid(90.0) > 2.0 * SAME_ANGLE;
        let mut mates = Vec::new();
        for (wall, corner) in region.walls.iter().zip(region.corners()?) {
            let before = &region.walls[corner.before];
            let fills = |tip: &&Tip| {
                spare[self.poses[tip.pose].kind] > 0 && (tip.angle - corner.angle).abs() <= 2.0 * SAME_ANGLE
            };
            for tip in parallel_to(self.tips, wall.bearing).filter(fills) {
                let slanted = usize::from(is_slanted(wall)) + usize::from(is_slanted(before));
                let equal = usize::from(is_equal(tip.side.length, wall.length))
                    + usize::from(is_equal(tip.length_before, before.length));
                let evidence = (slanted + equal) as f64 + random.random::<f64>();
                mates.push((evidence, tip.pose, wall.edge.start - tip.side.edge.start, equal));
            }
        }
        mates.sort_by(|a, b| b.0.total_cmp(&a.0));
        mates.into_iter().find_map(|(_, pose, at, equal)| {
            let Pose { kind, rotation, sides } = &self.poses[pose];
            let piece: Vec<Wall> = sides.iter().map(|side| moved(side, at)).collect();
            region.admits(&piece).then_some((Tile { kind: *kind, rotation: *rotation, at }, piece, equal))
        })
    }
}
