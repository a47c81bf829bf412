//! One loaded bin, with all that its drawings need.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::OnceLock;

use evenkeel_geometry::{Bounds, Point, Polygon, Shape};
use evenkeel_model::{Balance, BinType, Fault, Gap, JobSpec, Load, Overlay, Stow, Stowage};

use super::element::at;
use super::style::Style;
use crate::figures::{Figures, amount, counted, percent, weight};
use crate::gaps::wide_gaps;
use crate::listing::{Numbering, Piece, listing};
use crate::spread::clipped;
use crate::terms;

/// With more items or vertices than these, a bin's cargo is drawn as dots.
const MOST_ITEMS: usize = 20_000;
const MOST_VERTICES: usize = 400_000;
/// With more items or vertices than these, finding the gaps takes too long.
const MOST_FOR_GAPS: [usize; 2] = [500, 20_000];

pub(crate) struct Scene<'job> {
    pub job: &'job JobSpec,
    pub style: &'job Style,
    /// Counted from 1.
    pub number: usize,
    pub load: &'job Load,
    pub bin: &'job BinType,
    pub floor: Cow<'job, Polygon>,
    pub balance: Balance,
    pub stowage: Stowage,
    pub numbering: Numbering,
    pub pieces: Vec<Piece<'job>>,
    pub figures: Figures<'job>,
    /// The floor, and whatever else of the bin is near enough to draw with it.
    pub window: Bounds,
    pub is_dense: bool,
    /// The placements that are at fault.
    pub blamed: BTreeSet<usize>,
    gaps: OnceLock<Option<Vec<Gap>>>,
}

/// What drawing a load costs.
pub(super) fn vertices(job: &JobSpec, load: &Load) -> usize {
    let count = |shape: &Shape| match shape {
        Shape::Polygon(polygon) => polygon.rings().iter().map(Vec::len).sum(),
        Shape::Circle { .. } => 4,
    };
    load.placements.iter().map(|placed| count(&job.items[placed.item].shape)).sum()
}

impl<'job> Scene<'job> {
    pub(crate) fn new(
        job: &'job JobSpec,
        style: &'job Style,
        load: &'job Load,
        index: usize,
        numbering: Numbering,
    ) -> Self {
        let (bin, floor, balance) = (&job.bins[load.bin], load.floor(job), load.balance(job));
        let mut scene = Self {
            job,
            style,
            number: index + 1,
            load,
            bin,
            balance,
            stowage: load.stowage(job),
            numbering,
            pieces: listing(job, load, numbering),
            figures: Figures::new(job, floor.bounds()),
            window: floor.bounds(),
            is_dense: load.placements.len() > MOST_ITEMS || vertices(job, load) > MOST_VERTICES,
            blamed: BTreeSet::new(),
            gaps: OnceLock::new(),
            floor,
        };
        let supports = bin.supports.iter().flatten().map(|support| at(support.x, scene.window.min.y));
        scene.window = scene.window_with(supports.chain([balance.cg, balance.target]));
        scene
    }

    /// Marks the items that the plan's `faults` name in this bin.
    pub(super) fn blaming(mut self, faults: &[Fault]) -> Self {
        let own = faults.iter().filter(|fault| fault.load == Some(self.number - 1));
        self.blamed = own.flat_map(|fault| fault.placements.iter().copied()).collect();
        let blamed = self.pieces.iter().filter(|piece| self.blamed.contains(&piece.index));
        self.window = self.window_with(blamed.flat_map(|piece| [piece.bounds.min, piece.bounds.max]));
        self
    }

    fn window_with(&self, marks: impl Iterator<Item = Point>) -> Bounds {
        let floor = self.floor.bounds();
        let near = Bounds { min: floor.min - floor.size() / 2.0, max: floor.max + floor.size() / 2.0 };
        let marks = marks.map(|mark| at(mark.x.clamp(near.min.x, near.max.x), mark.y.clamp(near.min.y, near.max.y)));
        self.window.union(Bounds::around(marks))
    }

    pub(super) fn is_in_window(&self, piece: &Piece) -> bool {
        let window = self.window.grown(1e-4 * self.window.diagonal());
        window.union(piece.bounds) == window
    }

    pub(super) fn shows(&self, overlay: Overlay) -> bool {
        self.job.output.overlays.contains(&overlay)
    }

    /// A load that goes against the front wall has a target only if the job says so.
    pub(super) fn aims_at_target(&self) -> bool {
        self.bin.stow != Stow::Front || self.bin.target.is_some() || self.bin.tolerance.is_some()
    }

    /// What stands on each place on the floor, bottom first, in the order of the bottom items' numbers.
    pub(crate) fn stacks(&self) -> impl Iterator<Item = Vec<&Piece<'job>>> {
        let mut stacks = vec![Vec::new(); self.pieces.len()];
        self.pieces.iter().for_each(|piece| stacks[piece.bottom].push(piece));
        stacks.retain(|stack| !stack.is_empty());
        stacks.iter_mut().for_each(|stack| stack.sort_by_key(|piece| piece.tier));
        stacks.sort_by_key(|stack| stack[0].number);
        stacks.into_iter()
    }

    /// Those that need filling or lashing, unless the load is too large to look.
    pub(crate) fn gaps(&self) -> Option<&[Gap]> {
        let find = || {
            let on_floor = self.pieces.iter().filter(|piece| piece.tier == 1).count();
            let is_small = on_floor <= MOST_FOR_GAPS[0] && vertices(self.job, self.load) <= MOST_FOR_GAPS[1];
            let is_sound = self.blamed.is_empty() && !self.pieces.is_empty();
            (is_small && is_sound).then(|| wide_gaps(self.job, self.load))
        };
        self.gaps.get_or_init(find).as_deref()
    }

    pub(super) fn stowage_phrases(&self) -> [String; 3] {
        terms::phrases(self.job, self.bin, &self.figures, &self.stowage)
    }

    /// The envelope's outline, as far as it is in the window.
    pub(super) fn envelope(&self) -> Option<Vec<Point>> {
        self.bin.envelope.as_ref().map(|envelope| clipped(envelope.outline(), self.window))
    }

    /// The figures under the title.
    pub(super) fn caption(&self) -> Vec<String> {
        let Balance { weight: cargo, gross, occupancy, eta, .. } = self.balance;
        let cargo = match self.bin.max_weight {
            Some(most) => format!("cargo {} of {}", amount(cargo), weight(self.job, most)),
            None => format!("cargo weight {}", weight(self.job, cargo)),
        };
        let gross = (self.bin.tare_weight > 0.0).then(|| format!("{} with the tare", weight(self.job, gross)));
        let rest = [counted(self.pieces.len(), "item"), cargo].into_iter().chain(gross);
        let eta = self.aims_at_target().then(|| format!("η {eta:.4}"));
        let shares = [format!("occupancy {}", percent(occupancy))].into_iter().chain(eta);
        self.stowage_phrases().into_iter().chain(rest).chain(shares).collect()
    }
}
