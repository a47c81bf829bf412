//! Puts lots into one bin, each where it fits best.

use evenkeel_geometry::{Bounds, Point};

use super::free_space::FreeSpace;
use super::lots::Lots;
use crate::cargo::Cargo;
use crate::layout::{Layout, Spot};
use crate::room::Body;
use crate::tuning::AREA_WHEN_WEIGHING;

/// One stack of a lot, in a bin.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub lot: usize,
    pub stack: usize,
    pub pose: usize,
    /// With the clearance behind it and on its right.
    pub place: Bounds,
}

impl Piece {
    /// A lot's stack where `spot` has it.
    pub(crate) fn of_spot(cargo: &Cargo, lots: &Lots, (lot, stack): (usize, usize), bin: usize, spot: &Spot) -> Self {
        let pose = lots.list[lot].stacks[stack].pose_like(cargo, bin, spot.size, spot.angle);
        Self { lot, stack, pose, place: Bounds { min: spot.at, max: spot.at + cargo.grown(spot.size) } }
    }

    /// Each stack of a lot, with no place yet.
    pub(super) fn unplaced(cargo: &Cargo, lots: &Lots, lot: usize) -> impl Iterator<Item = Self> {
        lots.list[lot].stacks.iter().enumerate().map(move |(stack, own)| Self {
            lot,
            stack,
            pose: 0,
            place: Bounds { min: Point::ZERO, max: cargo.grown(own.poses[0].size) },
        })
    }
}

#[derive(Clone, Default)]
pub(crate) struct Sheet {
    pub bin: usize,
    pub is_pinned: bool,
    /// Whether only the weight has been shared out, so that the pieces have no places.
    pub is_unplaced: bool,
    pub pieces: Vec<Piece>,
}

impl Sheet {
    pub(crate) fn new(bin: usize, is_pinned: bool) -> Self {
        Self { bin, is_pinned, ..Self::default() }
    }

    /// Each lot, once for each copy.
    pub(crate) fn lots(&self) -> impl Iterator<Item = usize> {
        self.pieces.iter().filter(|piece| piece.stack == 0).map(|piece| piece.lot)
    }

    pub(crate) fn to_layout(&self, lots: &Lots) -> Layout {
        let spots = self.pieces.iter().map(|piece| {
            let stack = &lots.list[piece.lot].stacks[piece.stack];
            let (items, pose) = (stack.items.clone(), &stack.poses[piece.pose]);
            if self.is_unplaced {
                Spot::loose(items)
            } else {
                Spot::placed(items, pose.angle, pose.size, piece.place.min)
            }
        });
        Layout::from_places(self.bin, self.is_pinned, spots.collect())
    }

    /// Slides every piece as far forward as it goes, or as far to the left, which gathers the free floor.
    pub(super) fn close_up(&mut self, forward: bool, slack: f64) {
        let parts = |point: Point| if forward { (point.x, point.y) } else { (point.y, point.x) };
        self.pieces.sort_unstable_by(|a, b| parts(a.place.min).0.total_cmp(&parts(b.place.min).0));
        for index in 0..self.pieces.len() {
            let own = self.pieces[index].place;
            let before = self.pieces[..index].iter().map(|piece| piece.place);
            let in_line = before.filter(|other| {
                parts(other.max).1 > parts(own.min).1 + slack && parts(other.min).1 < parts(own.max).1 - slack
            });
            let slide = in_line.map(|other| parts(other.max).0).fold(0.0, f64::max) - parts(own.min).0;
            self.pieces[index].place =
                own.shifted(if forward { Point::new(slide, 0.0) } else { Point::new(0.0, slide) });
        }
    }
}

/// Which free rectangle a box takes.
#[derive(Clone, Copy)]
pub(crate) enum Fit {
    ShortSide,
    Area,
    Front,
    Left,
    /// The one that it tiles with the least waste, which suits many copies.
    Grid,
}

impl Fit {
    pub(crate) const ALL: [Self; 5] = [Self::ShortSide, Self::Area, Self::Front, Self::Left, Self::Grid];

    fn waste(self, free: Bounds, size: Point) -> f64 {
        let (room, spare) = (free.size(), free.size() - size);
        match self {
            Self::ShortSide => spare.x.min(spare.y) + 1e-4 * spare.x.max(spare.y),
            Self::Area => room.x * room.y + 1e-3 * spare.x.min(spare.y) * size.x,
            Self::Front => free.min.x + size.x + 1e-4 * free.min.y,
            Self::Left => free.min.y + size.y + 1e-4 * free.min.x,
            Self::Grid => free.min.x + (room.y * (1.0 + 1e-9)) % size.y + 1e-4 * free.min.y,
        }
    }
}

/// A sheet that is being filled.
#[derive(Clone, Default)]
pub(super) struct Filler {
    pub sheet: Sheet,
    pub spare_weight: f64,
    pub spare_area: f64,
    /// The boxes placed and tried.
    pub work: usize,
    free: FreeSpace,
    /// What keeps more than the clearance from anything.
    grouped: Vec<Body>,
}

impl Filler {
    /// Starts from the pieces that `self.sheet` has.
    pub(super) fn begin(&mut self, cargo: &Cargo, lots: &Lots) {
        let (room, kept) = (&cargo.rooms[self.sheet.bin], cargo.job.clearance);
        let size = cargo.grown(room.size);
        self.free.reset(size, lots.narrowest, room.slack);
        self.spare_weight = room.limits.payload * (1.0 + 1e-8);
        self.spare_area = size.x * size.y * if self.sheet.is_unplaced { AREA_WHEN_WEIGHING } else { 1.0 + 1e-8 };
        self.grouped.clear();
        for body in room.fittings(self.sheet.is_pinned) {
            // Cargo may touch a zone, so its own clearance may reach into one.
            let reach = |side: f64| if body.group.is_none() { kept.min(side / 2.0) } else { 0.0 };
            let max = if body.group.is_none() { body.end() } else { cargo.grown(body.end()) };
            self.free.occupy(Bounds { min: body.at + Point::new(reach(body.size.x), reach(body.size.y)), max });
            self.spare_weight -= body.weight;
            self.grouped.extend(Some(body).filter(|body| body.group.is_some_and(|group| group > 0)));
        }
        for index in 0..self.sheet.pieces.len() {
            self.take(lots, self.sheet.pieces[index]);
        }
    }

    fn take(&mut self, lots: &Lots, piece: Piece) {
        let (stack, size) = (&lots.list[piece.lot].stacks[piece.stack], piece.place.size());
        self.work += 1 + self.free.rectangles.len() / 8;
        self.spare_weight -= stack.body.weight;
        self.spare_area -= size.x * size.y;
        if !self.sheet.is_unplaced {
            self.free.occupy(piece.place);
        }
        if stack.body.group != Some(0) {
            self.grouped.push(Body { at: piece.place.min, size: stack.poses[piece.pose].size, ..stack.body });
        }
    }

    /// Adds one copy of a lot, if all of it fits. Its poses are tried from the one numbered `turn`, and with
    /// `keeps_turn` the first that fits is taken.
    pub(super) fn add(&mut self, cargo: &Cargo, lots: &Lots, index: usize, fit: Fit, turn: (usize, bool)) -> bool {
        let lot = &lots.list[index];
        let meets_enemy = || {
            let mut pairs =
                lot.stacks.iter().flat_map(|stack| self.grouped.iter().map(|other| (stack.body.group, other.group)));
            pairs.any(|(own, other)| cargo.are_in_conflict(own, other))
        };
        if lot.weight > self.spare_weight
            || lot.area > self.spare_area
            || !lot.suits(cargo, self.sheet.bin, self.sheet.is_pinned)
            || (lot.is_grouped && meets_enemy())
        {
            return false;
        }
        let before = (lot.stacks.len() > 1).then(|| self.clone());
        for stack in 0..lot.stacks.len() {
            self.work += 1 + self.free.rectangles.len() / 16;
            let Some(piece) = self.best_place(cargo, lots, (index, stack), fit, turn) else {
                if let Some(before) = before {
                    *self = Self { work: self.work, ..before };
                }
                return false;
            };
            self.sheet.pieces.push(piece);
            self.take(lots, piece);
        }
        true
    }

    fn best_place(
        &self,
        cargo: &Cargo,
        lots: &Lots,
        (lot, index): (usize, usize),
        fit: Fit,
        (turn, keeps_turn): (usize, bool),
    ) -> Option<Piece> {
        let (stack, room) = (&lots.list[lot].stacks[index], &cargo.rooms[self.sheet.bin]);
        let (mut best, mut least) = (None, f64::INFINITY);
        for pose in (0..stack.poses.len()).map(|step| (turn + step) % stack.poses.len()) {
            if (keeps_turn && best.is_some())
                || (room.limits.window.is_some() && !stack.pose_suits(cargo, pose, self.sheet.bin))
            {
                continue;
            }
            let size = cargo.grown(stack.poses[pose].size);
            let piece = |at: Point| Piece { lot, stack: index, pose, place: Bounds { min: at, max: at + size } };
            if self.sheet.is_unplaced {
                return Some(piece(Point::ZERO));
            }
            for &free in self
                .free
                .rectangles
                .iter()
                .filter(|free| free.size().x >= size.x - room.slack && free.size().y >= size.y - room.slack)
            {
                let waste = fit.waste(free, size);
                if waste >= least {
                    continue;
                }
                let body = |at: Point| Body { at, size: stack.poses[pose].size, ..stack.body };
                let mut corners = Bounds { min: free.min, max: free.max - size }.corners().into_iter();
                if let Some(at) = corners
                    .find(|&at| stack.body.group == Some(0) || self.keeps_distances(cargo, &body(at), room.slack))
                {
                    (best, least) = (Some(piece(at)), waste);
                }
            }
        }
        best
    }

    fn keeps_distances(&self, cargo: &Cargo, body: &Body, slack: f64) -> bool {
        self.grouped.iter().all(|other| {
            let (ahead, behind) = (other.at - body.end(), body.at - other.end());
            Point::new(ahead.x.max(behind.x).max(0.0), ahead.y.max(behind.y).max(0.0)).length()
                >= cargo.distance(body, other) - slack
        })
    }

    /// The slow twin of the free space: no two pieces overlap.
    pub(super) fn is_sound(&self, slack: f64) -> bool {
        let pieces = &self.sheet.pieces;
        self.sheet.is_unplaced
            || pieces.last().is_none_or(|last| {
                pieces.iter().rev().skip(1).all(|other| !other.place.grown(-4.0 * slack).meets(last.place))
            })
    }
}
