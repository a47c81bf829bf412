//! A plan as it is being edited: perhaps illegal, perhaps with empty bins, and with its pins.

use std::collections::BTreeMap;
use std::sync::Arc;

use evenkeel_limits::Limits;
use evenkeel_model::{JobSpec, Plan, Solution, Unplaced, verify};

use crate::verdict::Judged;
use crate::wire::{Piece, SentLoad};

pub(crate) const LEFT_BY_HAND: &str = "left out by hand";

/// Drafts share the loads that a change did not touch, so a long history costs little.
#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    pub loads: Vec<Arc<Judged>>,
    /// The items whose unplaced copies stay behind when the rest is planned.
    pub held: Vec<usize>,
    /// Why the solver left copies of an item behind.
    pub reasons: BTreeMap<usize, String>,
    /// Those that no one bin's verdict has.
    pub faults: Vec<String>,
    pub is_legal: bool,
    /// What the solver said of its work, until a placement is changed by hand.
    pub made_by: Option<Arc<Solution>>,
}

impl Draft {
    /// `plan` in its own order. `pin` gives the pinned copy that a placement is, by the index of its load.
    pub(crate) fn of_plan(
        job: &JobSpec,
        plan: &Plan,
        first_id: u32,
        mut pin: impl FnMut(usize, &Piece) -> Option<Piece>,
    ) -> Self {
        let mut ids = first_id..=u32::MAX;
        let loads = plan.loads.iter().enumerate().map(|(index, load)| {
            let pieces = load.placements.iter().zip(&mut ids).map(|(placed, id)| Piece::new(id, placed));
            let pieces: Vec<Piece> = pieces.map(|piece| pin(index, &piece).unwrap_or(piece)).collect();
            let has_floor = !job.bins[load.bin].is_open() || load.length.is_some_and(|length| length > 0.0);
            let load = if has_floor { load.clone() } else { crate::verdict::load_of(job, load.bin, &pieces) };
            Arc::new(Judged::new(job, &load, pieces))
        });
        let explained = plan.unplaced.iter().filter(|left| !left.reason.is_empty());
        let reasons = explained.map(|left| (left.item, left.reason.clone())).collect();
        Self { loads: loads.collect(), reasons, ..Self::default() }.judged(job)
    }

    /// This draft after a change by hand. A load whose cargo has moved is put into loading order again.
    pub(crate) fn changed(&self, limits: &Limits, loads: Vec<SentLoad>, held: Vec<usize>) -> Self {
        let judge = |sent: SentLoad| {
            let is_same = |known: &&Arc<Judged>| known.bin == sent.bin && known.pieces().eq(&sent.copies);
            self.loads.iter().find(is_same).cloned().unwrap_or_else(|| {
                let repinned = self.loads.iter().find_map(|known| known.repinned(&sent));
                Arc::new(repinned.unwrap_or_else(|| Judged::reordered(limits, sent)))
            })
        };
        let mut draft = Self { loads: loads.into_iter().map(judge).collect(), held, ..self.clone() };
        let (before, after) = (self.left(limits.job), draft.left(limits.job));
        draft.reasons.retain(|&item, _| (1..=before[item]).contains(&after[item]));
        draft.held.retain(|&item| after[item] > 0);
        draft.made_by = draft.made_by.take().filter(|_| draft.has_the_loads_of(self));
        draft.judged(limits.job)
    }

    fn judged(self, job: &JobSpec) -> Self {
        let faults = verify(job, self.plan(job)).err().unwrap_or_default();
        let verdicts = self.loads.iter().flat_map(|load| &load.verdict);
        let shown: std::collections::HashSet<_> = verdicts.flat_map(|at| &at.faults).map(|at| &at.message).collect();
        let general = faults.iter().filter(|fault| !shown.contains(&fault.message)).map(ToString::to_string).collect();
        Self { faults: general, is_legal: faults.is_empty(), ..self }
    }

    fn used(&self) -> impl Iterator<Item = &Arc<Judged>> {
        self.loads.iter().filter(|load| !load.copies.is_empty())
    }

    pub(crate) fn has_the_loads_of(&self, other: &Self) -> bool {
        let same = |(a, b): (&Arc<Judged>, &Arc<Judged>)| Arc::ptr_eq(a, b) || a.load() == b.load();
        self.used().count() == other.used().count() && self.used().zip(other.used()).all(same)
    }

    /// How many copies of each item are in the tray.
    pub(crate) fn left(&self, job: &JobSpec) -> Vec<usize> {
        let mut left: Vec<usize> = job.items.iter().map(|item| item.quantity).collect();
        for piece in self.loads.iter().flat_map(|load| load.pieces()) {
            left[piece.item] = left[piece.item].saturating_sub(1);
        }
        left
    }

    /// Without its empty bins.
    pub(crate) fn plan(&self, job: &JobSpec) -> Plan {
        let unplaced = self.left(job).into_iter().enumerate().filter(|&(_, quantity)| quantity > 0);
        let reason = |item: usize| self.reasons.get(&item).map_or(LEFT_BY_HAND, String::as_str).to_owned();
        Plan {
            loads: self.used().map(|load| load.load()).collect(),
            unplaced: unplaced.map(|(item, quantity)| Unplaced { item, quantity, reason: reason(item) }).collect(),
        }
    }

    /// The plan, verified afresh, or its first fault.
    pub(crate) fn solution(&self, job: &JobSpec) -> Result<Solution, String> {
        let first = |faults: Vec<evenkeel_model::Fault>| faults.first().map(ToString::to_string).unwrap_or_default();
        let plan = verify(job, self.plan(job)).map_err(first)?;
        let Some(made_by) = &self.made_by else { return Ok(Solution::new(job, plan, 0.0)) };
        let mut solution = Solution::clone(made_by);
        solution.plan = plan;
        Ok(solution)
    }

    /// An id above all of this draft's.
    pub(crate) fn next_id(&self) -> u32 {
        let highest = self.loads.iter().flat_map(|load| load.pieces()).map(|piece| piece.id).max();
        highest.map_or(1, |id| id.saturating_add(1))
    }
}
