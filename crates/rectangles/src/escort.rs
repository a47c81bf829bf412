//! Carries outcasts: stacks whose centre of gravity is illegal alone. Each gets its escorts before anything else is
//! loaded, since no single move finds the several items that it takes.

mod formation;
mod pool;

use evenkeel_geometry::Point;

use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::layout::{Draft, Layout, Spot};
use crate::mend::{add_pinned_bins, confirmed};
use crate::sequence::assessed;
use crate::stack::{Pose, Stack};
use crate::tuning::escort::{BINS_JOINED, MOST_FILES, MOST_RECIPES, MOST_SCREENED};
pub(crate) use formation::Formation;
use pool::{Member, Pool, Recipe};

/// Whether the stack suits the bin type, but has an illegal centre of gravity by itself at every angle.
pub(crate) fn needs_company(cargo: &Cargo, stack: &Stack, bin: usize) -> bool {
    let is_legal = |pose: &Pose| {
        let spot = Spot { angle: pose.angle, size: pose.size, ..Spot::loose(stack.items.clone()) };
        assessed(cargo, &Layout::new(bin, false, vec![spot])).is_legal()
    };
    cargo.rooms[bin].limits.limits_cg() && stack.suits(cargo, bin) && !stack.poses.iter().any(is_legal)
}

/// A draft whose legal layouts hold the outcasts among `stacks` with their escorts. All other cargo is loose.
/// It is `None` if no stack needs company in the bin type `first`.
pub(crate) fn escort_outcasts(
    cargo: &Cargo,
    stacks: &[(Vec<usize>, usize)],
    first: usize,
    effort: &mut Effort,
) -> Option<Draft> {
    if !cargo.rooms[first].limits.limits_cg() || stacks.len() > MOST_SCREENED {
        return None;
    }
    let (mut members, mut tied) = (Vec::new(), Vec::new());
    for (items, copies) in stacks {
        let is_free = items.iter().all(|&item| cargo.limits.party_of(item).is_none());
        match Stack::new(cargo, items.clone()).filter(|_| is_free) {
            Some(stack) => {
                members.push(Member { is_outcast: needs_company(cargo, &stack, first), stack, copies: *copies })
            }
            None => tied.extend(std::iter::repeat_n(Spot::loose(items.clone()), *copies)),
        }
    }
    members.iter().any(|member| member.is_outcast).then_some(())?;
    let pool = Pool::new(cargo, members);
    // One file takes the fewest escorts, and more files less length.
    let tries = (1..=MOST_FILES).map(|files| {
        effort.part(effort.allowed / MOST_FILES as u64, |effort| escort_each(cargo, pool.clone(), first, files, effort))
    });
    let (_, mut draft) = tries.min_by(|a, b| a.0.cmp(&b.0).then(a.1.cost(cargo).total_cmp(&b.1.cost(cargo))))?;
    draft.loose.append(&mut tied);
    Some(draft)
}

/// The draft, and how many outcasts it leaves loose. The heaviest outcasts get the heaviest escorts.
fn escort_each(cargo: &Cargo, mut pool: Pool, first: usize, least_files: usize, effort: &mut Effort) -> (usize, Draft) {
    let (mut draft, mut recipes) = (Draft::default(), Vec::<Recipe>::new());
    add_pinned_bins(cargo, &mut draft);
    for index in 0..pool.members.len() {
        let Member { stack, is_outcast: true, .. } = pool.members[index].clone() else { continue };
        while pool.members[index].copies > 0 && !effort.clock.is_up() {
            pool.members[index].copies -= 1;
            let known = recipes.iter().rev().take(MOST_RECIPES);
            let mut group = known
                .filter_map(|&recipe| pool.follow(recipe, &stack, effort))
                .find_map(|group| admitted(cargo, &draft, group));
            for bin in (first..cargo.rooms.len()).chain(0..first) {
                if group.is_none() && draft.spare(cargo, bin) > 0 && needs_company(cargo, &stack, bin) {
                    let Some((recipe, found)) = pool.invent(&stack, bin, least_files, effort) else { continue };
                    recipes.push(recipe);
                    group = admitted(cargo, &draft, found);
                }
            }
            let Some(Admitted { group, host, together }) = group else {
                pool.members[index].copies += 1;
                break;
            };
            pool.take(&group, &stack);
            match host {
                Some(host) => draft.layouts[host] = together,
                None => draft.layouts.push(together),
            }
        }
    }
    draft.loose = pool.loose().collect();
    (pool.members.iter().filter(|member| member.is_outcast).map(|member| member.copies).sum(), draft)
}

/// An outcast with its escorts, and the bin that takes them.
struct Admitted {
    group: Layout,
    /// The layout that they join, unless they open a bin.
    host: Option<usize>,
    together: Layout,
}

fn admitted(cargo: &Cargo, draft: &Draft, group: Layout) -> Option<Admitted> {
    let hosts = draft.layouts.iter().enumerate().rev().take(BINS_JOINED);
    let mut hosts = hosts.filter(|(_, host)| host.bin == group.bin && !host.is_pinned);
    let (host, together) = match hosts.find_map(|(index, host)| Some((index, joined(cargo, host, &group)?))) {
        Some((index, together)) => (Some(index), together),
        None if draft.spare(cargo, group.bin) > 0 => (None, confirmed(cargo, group.clone())),
        None => return None,
    };
    together.is_legal().then_some(Admitted { group, host, together })
}

/// One legal group behind another, each in either direction, if that is legal too.
fn joined(cargo: &Cargo, first: &Layout, second: &Layout) -> Option<Layout> {
    let length = cargo.rooms[first.bin].size.x;
    let laid = |layout: &Layout, is_reversed: bool, start: f64| -> Vec<Spot> {
        let x = |spot: &Spot| if is_reversed { length - spot.at.x - spot.size.x } else { spot.at.x };
        let moved = |spot: &Spot| {
            Spot::placed(spot.items.clone(), spot.angle, spot.size, Point::new(start + x(spot), spot.at.y))
        };
        layout.spots.iter().map(moved).collect()
    };
    let directions = [[false, false], [false, true], [true, false], [true, true]];
    let orders =
        directions.into_iter().map(|[one, other]| [laid(first, one, 0.0), laid(second, other, length)].concat());
    orders
        .map(|spots| confirmed(cargo, assessed(cargo, &Layout::from_places(first.bin, false, spots))))
        .find(Layout::is_legal)
}
