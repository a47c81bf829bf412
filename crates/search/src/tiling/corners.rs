//! A depth-first search that is exact: in a tiling, every convex corner of the free floor holds a corner of a piece,
//! with a side along the wall that starts there.

use evenkeel_geometry::{Point, Segment};
use rand::RngExt;

use super::puzzle::{Puzzle, Tile, Tiling};
use super::region::{Corner, Region, SAME_ANGLE, Wall, inner_angle};
use crate::random::Random;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Solved,
    /// Nothing fills more bins.
    Exhausted,
    OutOfSteps,
    Stopped,
}

pub(super) struct Pose {
    pub(super) kind: usize,
    pub(super) rotation: f64,
    pub(super) sides: Vec<Wall>,
}

/// A convex corner of a pose, and the side that starts there.
#[derive(Clone, Copy)]
pub(super) struct Tip {
    pub(super) pose: usize,
    pub(super) side: Wall,
    pub(super) angle: f64,
    pub(super) length_before: f64,
}

/// A convex corner of the free floor.
struct Nook {
    wall: Wall,
    angle: f64,
    /// Whether the wall ends in another, so that no side may be longer than it.
    is_closed: bool,
    length_before: f64,
}

struct Search<'a> {
    puzzle: &'a Puzzle<'a>,
    poses: &'a [Pose],
    /// By bearing.
    tips: &'a [Tip],
    /// The copies of each kind that are not laid.
    spare: Vec<usize>,
    wanted: usize,
    /// The last one is being filled.
    tilings: Vec<Tiling>,
    best: Vec<Tiling>,
    steps: usize,
    random: &'a mut Random,
    should_stop: &'a mut dyn FnMut() -> bool,
}

/// The most bins that it can tile, in so many steps, with the pieces that `taken` leaves.
pub(super) fn fill_corners(
    puzzle: &Puzzle,
    taken: &[Tiling],
    steps: usize,
    random: &mut Random,
    should_stop: &mut dyn FnMut() -> bool,
) -> (Vec<Tiling>, Ending) {
    let mut spare = puzzle.quantities.clone();
    taken.iter().flatten().for_each(|tile| spare[tile.kind] -= 1);
    let (poses, tips) = poses_and_tips(puzzle, &spare);
    // Laying every piece once must be within reach.
    let (wanted, steps) = (puzzle.bins - taken.len(), steps + spare.iter().sum::<usize>());
    let (poses, tips, tilings, best) = (&poses[..], &tips[..], Vec::new(), Vec::new());
    let mut search = Search { puzzle, poses, tips, spare, wanted, tilings, best, steps, random, should_stop };
    let ending = search.start_bin();
    (search.best, ending)
}

/// The poses of the kinds that have spare copies, and their tips by bearing.
pub(super) fn poses_and_tips(puzzle: &Puzzle, spare: &[usize]) -> (Vec<Pose>, Vec<Tip>) {
    let poses: Vec<Pose> =
        (0..spare.len()).filter(|&kind| spare[kind] > 0).flat_map(|kind| poses(puzzle, kind)).collect();
    let mut tips = Vec::new();
    for (pose, Pose { sides, .. }) in poses.iter().enumerate() {
        for (before, &side) in sides.iter().zip(sides.iter().cycle().skip(1)) {
            tips.push(Tip {
                pose,
                side,
                angle: inner_angle(before.bearing, side.bearing),
                length_before: before.length,
            });
        }
    }
    tips.retain(|tip| tip.angle < 180.0);
    tips.sort_by(|a, b| a.side.bearing.total_cmp(&b.side.bearing));
    (poses, tips)
}

/// The tips whose side has this bearing.
pub(super) fn parallel_to(tips: &[Tip], bearing: f64) -> impl Iterator<Item = &Tip> {
    let first = tips.partition_point(|tip| tip.side.bearing < bearing - SAME_ANGLE);
    tips[first..].iter().take_while(move |tip| tip.side.bearing <= bearing + SAME_ANGLE)
}

/// A kind at each of its angles, but for those at which it looks the same as before.
fn poses(puzzle: &Puzzle, kind: usize) -> Vec<Pose> {
    let mut poses: Vec<Pose> = Vec::new();
    for &rotation in &puzzle.kinds[kind].angles {
        let sides: Vec<Wall> = Segment::around(&puzzle.ring(kind, rotation)).map(Wall::new).collect();
        let is_same = |(a, b): (&Wall, &Wall)| a.edge.direction().distance(b.edge.direction()) <= puzzle.slack;
        let repeats = |known: &Pose| {
            (0..sides.len()).any(|shift| sides.iter().zip(known.sides.iter().cycle().skip(shift)).all(is_same))
        };
        if !poses.iter().any(repeats) {
            poses.push(Pose { kind, rotation, sides });
        }
    }
    poses
}

impl Search<'_> {
    fn start_bin(&mut self) -> Ending {
        if self.tilings.len() > self.best.len() {
            self.best.clone_from(&self.tilings);
        }
        if self.tilings.len() == self.wanted {
            return Ending::Solved;
        }
        self.tilings.push(Vec::new());
        let ending = self.fill(&Region::new(self.puzzle.floor.outline(), self.puzzle.slack));
        self.tilings.pop();
        ending
    }

    fn fill(&mut self, region: &Region) -> Ending {
        if region.walls.is_empty() {
            return self.start_bin();
        }
        if (self.should_stop)() {
            return Ending::Stopped;
        }
        let Some(steps) = self.steps.checked_sub(1) else { return Ending::OutOfSteps };
        self.steps = steps;
        let Some(nook) = self.tightest_nook(region) else { return Ending::Exhausted };

        let bin = self.tilings.len() - 1;
        for tip in self.likeliest_first(&nook) {
            let (Pose { kind, rotation, sides }, at) =
                (&self.poses[tip.pose], nook.wall.edge.start - tip.side.edge.start);
            let piece: Vec<Wall> = sides.iter().map(|side| moved(side, at)).collect();
            if !region.admits(&piece) {
                continue;
            }
            self.spare[*kind] -= 1;
            self.tilings[bin].push(Tile { kind: *kind, rotation: *rotation, at });
            let ending = self.fill(&region.without(&piece));
            self.tilings[bin].pop();
            self.spare[*kind] += 1;
            if ending != Ending::Exhausted {
                return ending;
            }
        }
        Ending::Exhausted
    }

    /// The corner that fewest pieces suit; of those, the one with the shortest wall.
    fn tightest_nook(&self, region: &Region) -> Option<Nook> {
        let corners = region.corners()?;
        let is_convex = |corner: &Corner| corner.angle < 180.0 - SAME_ANGLE;
        let mut is_closed = vec![false; corners.len()];
        corners.iter().filter(|corner| is_convex(corner)).for_each(|corner| is_closed[corner.before] = true);
        let nooks = corners.iter().enumerate().filter(|(_, corner)| is_convex(corner)).map(|(index, corner)| {
            let (wall, length_before) = (region.walls[index], region.walls[corner.before].length);
            let nook = Nook { wall, angle: corner.angle, is_closed: is_closed[index], length_before };
            (self.suitors(&nook).count(), !nook.is_closed, nook)
        });
        let tightest =
            nooks.min_by(|a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(a.2.wall.length.total_cmp(&b.2.wall.length)));
        tightest.map(|(.., nook)| nook)
    }

    fn suitors(&self, nook: &Nook) -> impl Iterator<Item = &Tip> {
        parallel_to(self.tips, nook.wall.bearing).filter(|tip| {
            self.spare[self.poses[tip.pose].kind] > 0
                && tip.angle <= nook.angle + SAME_ANGLE
                && !(nook.is_closed && tip.side.length > nook.wall.length + self.puzzle.slack)
        })
    }

    /// Those that match the angle and the walls' lengths come first, and otherwise chance decides.
    fn likeliest_first(&mut self, nook: &Nook) -> Vec<Tip> {
        let slack = self.puzzle.slack;
        let matches = |tip: &Tip| {
            let fills_angle = tip.angle >= nook.angle - SAME_ANGLE;
            let fills_before = fills_angle && (tip.length_before - nook.length_before).abs() <= slack;
            u32::from(fills_angle)
                + u32::from(fills_before)
                + u32::from((tip.side.length - nook.wall.length).abs() <= slack)
        };
        let mut ranked: Vec<(u32, Tip)> = self.suitors(nook).map(|tip| (matches(tip), *tip)).collect();
        ranked.iter_mut().for_each(|(rank, _)| *rank = *rank << 16 | u32::from(self.random.random::<u16>()));
        ranked.sort_by_key(|&(rank, _)| std::cmp::Reverse(rank));
        ranked.into_iter().map(|(_, tip)| tip).collect()
    }
}

pub(super) fn moved(side: &Wall, offset: Point) -> Wall {
    Wall { edge: Segment { start: side.edge.start + offset, end: side.edge.end + offset }, ..*side }
}
