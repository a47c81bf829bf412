//! One pass over the cargo: fixed items, Algorithm 1, then repair of the bins whose balance is illegal.

use evenkeel_limits::Limits;
use evenkeel_loader::host::{Pass, Setup};
use evenkeel_model::{Monitor, Placement};

use crate::cargo::{Batch, Cause, is_tied_down, part_of};
use crate::error::ConstructError;
use crate::fill::{Filler, Halt, Tally};
use crate::layer::PlacedItem;
use crate::layout::Layout;
use crate::outcome::Packed;
use crate::repair::repair;
use crate::stock::Stock;

/// What every pass has in common.
#[derive(Clone, Copy)]
pub(crate) struct Packer<'a> {
    pub(crate) limits: &'a Limits<'a>,
    pub(crate) setup: &'a Setup<'a>,
    pub(crate) cell: f64,
    pub(crate) monitor: &'a dyn Monitor,
}

impl Packer<'_> {
    /// A pass in bins whose size is decided.
    pub(crate) fn pack_as_sized(&self, stock: Stock, queue: &[Batch]) -> Result<Packed, ConstructError> {
        self.pack(stock, queue, false).map_err(|halt| match halt {
            Halt::Rule(error) => error.into(),
            Halt::TooShort => unreachable!("only a bin that may lengthen is too short"),
        })
    }

    pub(crate) fn pack(&self, stock: Stock, queue: &[Batch], may_lengthen: bool) -> Result<Packed, Halt> {
        let Self { limits, monitor, .. } = *self;
        let (mut pass, mut stock) = (Pass::start(self.setup)?, stock);
        let mut layouts = place_fixed_items(limits, &mut stock, queue);
        let tied_down = is_tied_down(limits);
        let is_placed = |item: usize| limits.job.items[item].fixed.is_some() && limits.party_of(item).is_none();
        let mut waiting: Vec<Batch> = queue.iter().copied().filter(|batch| !is_placed(batch.item)).collect();
        // The party of a fixed item has only that bin, so it goes before other cargo fills it.
        waiting.sort_by_key(|batch| !tied_down[batch.item]);
        let (mut first, mut left) = (0, Vec::new());
        loop {
            let (pass, stock, layouts) = (&mut pass, &mut stock, &mut layouts);
            let filler = Filler { limits, monitor, pass, stock, layouts, first, may_lengthen, tally: Tally::default() };
            left.extend(filler.fill(&waiting)?);
            debug_assert!(layouts[first..].iter().all(Layout::is_as_if_drawn_afresh));
            let evicted = repair(layouts, first, stock, monitor);
            if evicted.is_empty() {
                break;
            }
            // A bin that repair has emptied is to be had again.
            let retried = left.extract_if(.., |(_, cause)| *cause == Cause::FleetFull).map(|(batch, _)| batch);
            waiting = part_of(queue, evicted.into_iter().map(|item| Batch { item, copies: 1 }).chain(retried));
            let cause = if monitor.should_stop() { Cause::Stopped } else { Cause::Unbalanced };
            left.extend(waiting.extract_if(.., |batch| tied_down[batch.item]).map(|batch| (batch, cause)));
            first = layouts.len();
        }
        Ok(Packed { loads: layouts.iter().filter_map(Layout::legal_load).collect(), left })
    }
}

/// These are the first bins to be opened, so each is the first of its type.
fn place_fixed_items<'a>(limits: &Limits, stock: &mut Stock<'a>, queue: &[Batch]) -> Vec<Layout<'a>> {
    let fixed = queue.iter().filter_map(|batch| Some((batch.item, limits.job.items[batch.item].fixed?)));
    let (mut fixed, mut layouts): (Vec<_>, Vec<Layout>) = (fixed.collect(), Vec::new());
    // Those that stand on each other do so in the job's order.
    fixed.sort_by_key(|&(item, _)| limits.stack_class_of(item).map(|_| item));
    for (item, fixed) in fixed {
        let index = layouts.iter().position(|layout| layout.container.index == fixed.bin).unwrap_or_else(|| {
            stock.spare[fixed.bin] -= 1;
            layouts.push(Layout::new(&stock.containers[fixed.bin]));
            layouts.len() - 1
        });
        let placement = Placement { item, at: fixed.at, rotation: fixed.rotation };
        layouts[index].add(PlacedItem { placement, on_grid: None });
    }
    layouts
}
