//! Moves single items within a bin that has one leg, to bring its centre of gravity nearer to a legal one.

use evenkeel_geometry::Point;
use evenkeel_model::{Mass, Monitor};
use evenkeel_raster::{Cell, Order};

use super::swaps::{best_partner, swap};
use crate::balance::aim;
use crate::layer::PlacedItem;
use crate::layout::Layout;
use crate::positions::nearest_place;
use crate::tuning::{MOST_MOVES, MOST_ROUNDS, TOO_SLOW};

/// Whether the bin is legal in the end. If not, it is left as near to that as it came.
pub(super) fn move_items(layout: &mut Layout, monitor: &dyn Monitor) -> bool {
    let goal = aim(layout.container, layout.gross().weight);
    if improve(layout, goal, monitor) {
        return true;
    }
    // Single moves are stuck when light items stand where the heavy ones are needed.
    let lacking = goal - layout.gross().cg().unwrap_or(goal);
    let from_needy_side = Order {
        row_decides: lacking.y.abs() > lacking.x.abs(),
        from_right: lacking.x > 0.0,
        from_top: lacking.y > 0.0,
    };
    for order in [None, Some(from_needy_side)] {
        let Some(mut again) = densest_first(layout, order, monitor) else { continue };
        let is_legal = again.legal_load().is_some() || improve(&mut again, goal, monitor);
        if is_legal || miss(again.gross(), goal) < miss(layout.gross(), goal) {
            *layout = again;
        }
        if is_legal {
            return true;
        }
    }
    false
}

fn miss(gross: Mass, goal: Point) -> f64 {
    gross.cg().map_or(0.0, |cg| cg.distance(goal))
}

/// Swaps and moves the items that pull hardest the wrong way until the bin is legal, and says whether it is.
fn improve(layout: &mut Layout, goal: Point, monitor: &dyn Monitor) -> bool {
    for _ in 0..MOST_ROUNDS {
        let (before, error) = (miss(layout.gross(), goal), layout.gross().cg().unwrap_or(goal) - goal);
        let pull = |mass: Mass| (mass.moment - goal * mass.weight).dot(error);
        let movable = layout.placed().iter().filter(|placed| placed.on_grid.is_some());
        let mut movable: Vec<_> = movable.map(|at| (pull(at.mass(layout.container)), at.placement)).collect();
        movable.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, placement) in movable.into_iter().take(MOST_MOVES) {
            if monitor.should_stop() {
                return false;
            }
            let Some(index) = layout.placed().iter().position(|at| at.placement == placement) else { continue };
            let changes = [swapped(layout, index, goal), moved(layout, index, goal)].into_iter().flatten();
            let best = changes.min_by(|a, b| miss(a.gross(), goal).total_cmp(&miss(b.gross(), goal)));
            if let Some(better) = best.filter(|best| miss(best.gross(), goal) < miss(layout.gross(), goal)) {
                *layout = better;
                if layout.legal_load().is_some() {
                    return true;
                }
            }
        }
        if miss(layout.gross(), goal) >= TOO_SLOW * before {
            break;
        }
    }
    false
}

fn moved<'a>(layout: &Layout<'a>, index: usize, goal: Point) -> Option<Layout<'a>> {
    let mut rest = layout.keeping(|other, _| other != index);
    let placed = nearest_place(&mut rest, layout.placed()[index].item(), goal)?;
    rest.add(placed);
    Some(rest)
}

fn swapped<'a>(layout: &Layout<'a>, index: usize, goal: Point) -> Option<Layout<'a>> {
    let miss = |[first, second]: [Mass; 2], after: Mass| miss(layout.gross() - first - second + after, goal);
    let (_, other) = best_partner(layout.container, layout.placed(), index, miss)?;
    let mut placed = layout.placed().to_vec();
    swap(&mut placed, index, other);
    Some(Layout::holding(layout.container, placed))
}

/// Loads the same items again: in a scan order, or else each where it balances best.
fn densest_first<'a>(layout: &Layout<'a>, order: Option<Order>, monitor: &dyn Monitor) -> Option<Layout<'a>> {
    let container = layout.container;
    let mut movable: Vec<usize> =
        layout.placed().iter().filter(|at| at.on_grid.is_some()).map(PlacedItem::item).collect();
    movable.sort_by(|&a, &b| container.density(b).total_cmp(&container.density(a)));
    let (mut again, goal) = (layout.keeping(|_, at| at.on_grid.is_none()), aim(container, layout.gross().weight));
    for item in movable {
        let placed = match order {
            _ if monitor.should_stop() => None,
            Some(order) => first_place(&mut again, item, order),
            None => nearest_place(&mut again, item, goal),
        };
        again.add(placed?);
    }
    Some(again)
}

/// The first free place of any pose, judged by the mask's middle so that flat poses win.
fn first_place(layout: &mut Layout, item: usize, order: Order) -> Option<PlacedItem> {
    let container = layout.container;
    let (poses, grid) = (container.poses(item), &layout.grids(item)[0]);
    let places = poses.iter().filter_map(|pose| {
        let cell = grid.first_fit(&pose.mask, grid.positions(&pose.mask), order)?;
        let middle = Cell { column: cell.column + pose.mask.columns() / 2, row: cell.row + pose.mask.rows() / 2 };
        Some((order.rank(middle), pose, cell))
    });
    let (_, pose, cell) = places.min_by_key(|&(rank, ..)| rank)?;
    Some(PlacedItem::at_cell(container, item, pose, cell))
}
