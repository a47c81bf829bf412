//! The cargo that escorts are drawn from, and the search for a way to escort one outcast.

use evenkeel_geometry::Point;

use super::formation::{Formation, Posed};
use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::layout::{Layout, Spot};
use crate::stack::Stack;
use crate::tuning::escort::{MOST_FILES, MOST_POSES, MOST_SIZES};

#[derive(Clone)]
pub(super) struct Member {
    pub stack: Stack,
    pub copies: usize,
    pub is_outcast: bool,
}

/// A way to escort an outcast. What suited one usually suits the next.
#[derive(Clone, Copy)]
pub(super) struct Recipe {
    formation: Formation,
    own_pose: usize,
    /// The escorts' footprint. With none, they are any that are legal alone.
    footprint: Option<usize>,
    pose: usize,
}

#[derive(Clone)]
pub(super) struct Pool<'a> {
    cargo: &'a Cargo<'a>,
    /// The heaviest for their floor first.
    pub members: Vec<Member>,
}

impl<'a> Pool<'a> {
    pub(super) fn new(cargo: &'a Cargo<'a>, mut members: Vec<Member>) -> Self {
        let density = |member: &Member| member.stack.body.weight / floor_of(cargo, member.stack.poses[0].size);
        members.sort_by(|a, b| density(b).total_cmp(&density(a)));
        Self { cargo, members }
    }

    /// A legal layout of `outcast`, which must have been taken out already, with escorts that are still in the pool.
    pub(super) fn follow(&self, recipe: Recipe, outcast: &Stack, effort: &mut Effort) -> Option<Layout> {
        let (cargo, bin) = (self.cargo, recipe.formation.bin);
        let posed = |stack, pose| posed_for(cargo, bin, stack, pose);
        let is_wanted = |member: &&Member| {
            member.copies > 0
                && recipe.footprint.map_or(!member.is_outcast, |footprint| footprint == self.footprint_of(member))
                && !cargo.are_in_conflict(member.stack.body.group, outcast.body.group)
        };
        let escorts = self.members.iter().filter(is_wanted).flat_map(|member| {
            posed(&member.stack, recipe.pose).into_iter().flat_map(|posed| std::iter::repeat_n(posed, member.copies))
        });
        recipe.formation.around(cargo, posed(outcast, recipe.own_pose)?, escorts, effort)
    }

    /// The recipe whose escorts take the least floor, of those with the fewest files from `least_files` on.
    pub(super) fn invent(
        &self,
        outcast: &Stack,
        bin: usize,
        least_files: usize,
        effort: &mut Effort,
    ) -> Option<(Recipe, Layout)> {
        let mut choices: Vec<(Option<usize>, usize)> = Vec::new();
        for member in self.members.iter().filter(|member| member.copies > 0) {
            let footprint = Some(self.footprint_of(member));
            if choices.len() < MOST_SIZES && choices.iter().all(|known| known.0 != footprint) {
                choices.push((footprint, member.stack.poses.len().min(MOST_POSES)));
            }
        }
        choices.push((None, 2));
        let floor = |layout: &Layout| layout.spots.iter().map(|spot| floor_of(self.cargo, spot.size)).sum::<f64>();
        (least_files..=MOST_FILES).find_map(|files| {
            let mut best: Option<(Recipe, Layout)> = None;
            for (footprint, pose) in choices.iter().flat_map(|&(size, poses)| (0..poses).map(move |pose| (size, pose)))
            {
                for own_pose in 0..outcast.poses.len().min(MOST_POSES) {
                    for formation in Formation::all(bin, files) {
                        let recipe = Recipe { formation, own_pose, footprint, pose };
                        let found = (!effort.is_over()).then(|| self.follow(recipe, outcast, effort)).flatten();
                        let is_better =
                            |layout: &Layout| best.as_ref().is_none_or(|best| floor(layout) < floor(&best.1));
                        if let Some(layout) = found.filter(is_better) {
                            best = Some((recipe, layout));
                        }
                    }
                }
            }
            best
        })
    }

    /// Takes out the escorts in the layout of `outcast`.
    pub(super) fn take(&mut self, layout: &Layout, outcast: &Stack) {
        let own = layout.spots.iter().position(|spot| spot.items == outcast.items);
        for (_, spot) in layout.spots.iter().enumerate().filter(|&(index, _)| Some(index) != own) {
            let member = self.members.iter_mut().find(|member| member.copies > 0 && member.stack.items == spot.items);
            member.expect("an escort came from the pool").copies -= 1;
        }
    }

    pub(super) fn loose(&self) -> impl Iterator<Item = Spot> {
        self.members
            .iter()
            .flat_map(|member| std::iter::repeat_n(Spot::loose(member.stack.items.clone()), member.copies))
    }

    fn footprint_of(&self, member: &Member) -> usize {
        self.cargo.limits.footprint_of(member.stack.items[0])
    }
}

fn posed_for<'a>(cargo: &Cargo, bin: usize, stack: &'a Stack, pose: usize) -> Option<Posed<'a>> {
    let pose = pose % stack.poses.len();
    (stack.pose_suits(cargo, pose, bin) && cargo.limits.bears(bin, &stack.items)).then_some((stack, pose))
}

fn floor_of(cargo: &Cargo, size: Point) -> f64 {
    cargo.grown(size).x * cargo.grown(size).y
}
