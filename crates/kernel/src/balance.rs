//! What the limits on the centre of gravity ask of a load on each leg, and the shift of the whole load that meets them.

use evenkeel_geometry::{Bounds, Point};
use evenkeel_model::{Load, Mass, Placement, Stow, TOLERANCE, verify_load};

use crate::container::Container;
use crate::tuning::PROJECTIONS;

/// How far the centre of gravity is from suiting the limits, as a length. It is 0 for a legal mass.
pub(crate) fn violation(container: &Container, gross: Mass) -> f64 {
    container.bin_limits().violation(gross, container.target())
}

/// A legal centre of gravity near the target, a little inside its range along the bin so that cells can reach it.
pub(crate) fn aim(container: &Container, gross: f64) -> Point {
    let (target, (low, high)) = (container.target(), container.bin_limits().range(gross));
    let inset = (2.0 * container.frame.cell).min((high - low) / 2.0);
    let x = if low <= high { target.x.max(low + inset).min(high - inset) } else { (low + high) / 2.0 };
    let wanted = Point::new(if x.is_finite() { x } else { target.x }, target.y);
    container.bin_limits().nearest_legal(wanted, gross).unwrap_or(wanted)
}

/// The cargo that is aboard on the way to one stop.
#[derive(Clone, Copy)]
pub(crate) struct Leg {
    /// Among the job's legs.
    pub(crate) index: usize,
    pub(crate) cargo: Mass,
}

impl Leg {
    /// With the tare, once the cargo is moved by `shift`.
    pub(crate) fn gross(&self, tare: Mass, shift: Point) -> Mass {
        Mass { moment: self.cargo.moment + shift * self.cargo.weight, ..self.cargo } + tare
    }
}

/// The legs of placements in loading order, from the last leg to the one with all aboard.
fn legs(container: &Container, placements: &[Placement]) -> Vec<Leg> {
    let (job, mut cargo) = (container.job, Mass::default());
    let stop = |placed: &Placement| container.limits.leg_of(placed.item);
    let leg = |leaving: &[Placement]| {
        cargo = leaving.iter().fold(cargo, |sum, placed| sum + Mass::at(job.items[placed.item].weight, placed.cg(job)));
        Leg { index: stop(&leaving[0]), cargo }
    };
    placements.chunk_by(|a, b| stop(a) == stop(b)).map(leg).collect()
}

/// A load that may be shifted as a whole.
pub(crate) struct Block<'a> {
    container: &'a Container<'a>,
    pub(crate) legs: Vec<Leg>,
    /// The shifts that keep it within the box round the floor.
    play: Bounds,
    /// The x of its rear end.
    end: f64,
}

impl<'a> Block<'a> {
    pub(crate) fn new(container: &'a Container<'a>, placements: &[Placement]) -> Self {
        let (cargo, room) = (bounds(container, placements), room(container, 0.0));
        let mut play = Bounds::around([Point::ZERO]);
        if placements.iter().all(|placed| container.job.items[placed.item].fixed.is_none()) {
            play = play.union(Bounds { min: room.min - cargo.min, max: room.max - cargo.max });
        }
        Self { container, legs: legs(container, placements), play, end: cargo.max.x }
    }

    /// The floor of an open bin, and its tare and target with it, depend on where the load ends.
    fn tare_and_target(&self, shift: Point) -> (Mass, Point) {
        let bin = self.container.bin;
        let floor = bin.floor_at(Some(self.end + shift.x + bin.margin));
        (bin.tare_on(&floor), bin.target_on(&floor))
    }

    fn within_play(&self, shift: Point) -> Point {
        let Bounds { min, max } = self.play;
        Point::new(shift.x.max(min.x).min(max.x), shift.y.max(min.y).min(max.y))
    }

    /// The shift that the bin's `stow` asks for.
    fn preferred_shift(&self) -> Point {
        let (bin, (tare, target)) = (self.container.bin, self.tare_and_target(Point::ZERO));
        let all = self.legs.last().filter(|all| all.cargo.weight > 0.0 && bin.stow != Stow::Front && !bin.is_open());
        all.map_or(Point::ZERO, |all| {
            let gross = all.gross(tare, Point::ZERO);
            self.within_play((target * gross.weight - gross.moment) / all.cargo.weight)
        })
    }

    /// A shift near `shift` that suits every leg, or comes near to that: each leg in turn moves it as little as it must.
    pub(crate) fn suiting_shift(&self, mut shift: Point) -> Point {
        for _ in 0..PROJECTIONS {
            let before = shift;
            for leg in self.legs.iter().filter(|leg| leg.cargo.weight > 0.0) {
                let gross = leg.gross(self.tare_and_target(shift).0, shift);
                let cg = gross.moment / gross.weight;
                let nearest = self.container.bin_limits().nearest_legal(cg, gross.weight).unwrap_or(cg);
                shift = self.within_play(shift + (nearest - cg) * (gross.weight / leg.cargo.weight));
            }
            if shift == before {
                break;
            }
        }
        shift
    }

    /// The sum of the legs' violations.
    pub(crate) fn violation(&self, shift: Point) -> f64 {
        self.violation_with(0, Mass::default(), shift)
    }

    /// The same, were `change` made to the cargo that stays aboard up to the leg `last`.
    pub(crate) fn violation_with(&self, last: usize, change: Mass, shift: Point) -> f64 {
        let tare = self.tare_and_target(shift).0;
        let changed = |&leg: &Leg| if leg.index <= last { Leg { cargo: leg.cargo + change, ..leg } } else { leg };
        self.legs.iter().map(|leg| violation(self.container, changed(leg).gross(tare, shift))).sum()
    }

    /// Makes such a change.
    pub(crate) fn change(&mut self, last: usize, change: Mass) {
        self.legs.iter_mut().filter(|leg| leg.index <= last).for_each(|leg| leg.cargo = leg.cargo + change);
    }
}

/// The load of these placements, in loading order, shifted as a whole if need be, if that is legal.
/// One that `is_compact` is also shifted to where the bin's `stow` wants it.
pub(crate) fn legal_load(container: &Container, placements: Vec<Placement>, is_compact: bool) -> Option<Load> {
    let (limits, is_bounded) = (container.limits, container.bin_limits().limits_cg());
    let stops = [placements.first()?, placements.last()?].map(|placed| limits.leg_of(placed.item));
    if !is_compact && !is_bounded {
        return Some(shifted(container, &placements, Point::ZERO));
    } else if !is_compact && stops[0] == stops[1] {
        return legal_on_one_leg(container, &placements);
    }
    let block = Block::new(container, &placements);
    let slack = TOLERANCE / 10.0 * container.floor.bounds().diagonal();
    let starts = is_compact.then(|| block.preferred_shift()).into_iter().chain([Point::ZERO]);
    let shifts = starts.map(|start| block.suiting_shift(start)).filter(|&shift| block.violation(shift) <= slack);
    let is_legal = |load: &Load| (container.is_clear() && !is_bounded) || verify_load(container.job, load).is_empty();
    shifts.map(|shift| shifted(container, &placements, shift)).find(is_legal)
}

fn legal_on_one_leg(container: &Container, placements: &[Placement]) -> Option<Load> {
    let (job, load) = (container.job, shifted(container, placements, Point::ZERO));
    let (balance, slack) = (load.balance(job), TOLERANCE / 10.0 * load.floor(job).bounds().diagonal());
    let nearest = container.bin_limits().nearest_legal(balance.cg, balance.gross)?;
    if nearest == balance.cg {
        return Some(load);
    }
    let (cargo, room) = (bounds(container, placements), room(container, slack));
    let shifts =
        [nearest, aim(container, balance.gross)].map(|to| (to - balance.cg) * (balance.gross / balance.weight));
    let shifts = shifts.into_iter().filter(|&shift| shift.is_finite() && cargo.shifted(shift).union(room) == room);
    shifts.map(|shift| shifted(container, placements, shift)).find(|load| verify_load(job, load).is_empty())
}

fn bounds(container: &Container, placements: &[Placement]) -> Bounds {
    let boxes =
        placements.iter().map(|placed| container.job.items[placed.item].shape.bounds_after(&placed.transform()));
    boxes.fold(Bounds::around([]), Bounds::union)
}

/// The box round the floor, inside the margin. That of an open bin has no end.
pub(crate) fn room(container: &Container, slack: f64) -> Bounds {
    let mut room = container.floor.bounds().grown(slack - container.bin.margin);
    if container.bin.is_open() {
        room.max.x = f64::INFINITY;
    }
    room
}

/// The load, moved by `shift`. An open bin ends just behind its cargo.
fn shifted(container: &Container, placements: &[Placement], shift: Point) -> Load {
    let placements: Vec<Placement> = placements.iter().map(|&old| Placement { at: old.at + shift, ..old }).collect();
    let length = container.bin.is_open().then(|| bounds(container, &placements).max.x.max(0.0) + container.bin.margin);
    Load { bin: container.index, length, placements }
}
