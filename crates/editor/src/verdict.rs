//! One bin, and what the verifier says of it.

use std::collections::HashMap;

use evenkeel_limits::Limits;
use evenkeel_model::{FaultKind, JobSpec, Leg, Load, Measure, Reading, TOLERANCE, readings, verify_load};
use serde::Serialize;

use crate::wire::{Piece, SentLoad, place_key};

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Judged {
    pub bin: usize,
    /// In loading order.
    pub copies: Vec<Loaded>,
    /// `None` for an empty bin.
    pub verdict: Option<Verdict>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Loaded {
    #[serde(flatten)]
    pub piece: Piece,
    /// The id of the lowest copy in its stack.
    pub stack: u32,
    pub tier: usize,
    door: Option<&'static str>,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Verdict {
    pub faults: Vec<ShownFault>,
    readings: Vec<ShownReading>,
    length: Option<f64>,
    weight: f64,
    cg: [f64; 2],
    later_cgs: Vec<[f64; 2]>,
    target: [f64; 2],
    off_target: f64,
    loading_length: f64,
    free_length: f64,
    axles: Vec<ShownAxle>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ShownFault {
    pub message: String,
    copies: Vec<u32>,
}

#[derive(Clone, Debug, Serialize)]
struct ShownReading {
    name: String,
    leg: Option<String>,
    measure: &'static str,
    actual: f64,
    least: Option<f64>,
    most: Option<f64>,
    holds: bool,
}

/// Its load with all aboard, and whether its limits hold on every leg.
#[derive(Clone, Debug, Serialize)]
struct ShownAxle {
    name: String,
    x: f64,
    load: f64,
    holds: bool,
}

/// An open bin is as long as its cargo needs.
pub(crate) fn load_of<'a>(job: &JobSpec, bin: usize, pieces: impl IntoIterator<Item = &'a Piece>) -> Load {
    let mut load = Load { bin, length: None, placements: pieces.into_iter().map(Piece::placement).collect() };
    if job.bins[bin].is_open() {
        let ends = load.placements.iter().map(|at| job.items[at.item].shape.bounds_after(&at.transform()).max.x);
        let shortest = TOLERANCE * job.bins[bin].floor_at(None).bounds().diagonal();
        load.length = Some(ends.fold(shortest, f64::max) + job.bins[bin].margin);
    }
    load
}

impl Judged {
    /// The copies in a legal loading order, or else in the order that comes nearest.
    pub(crate) fn reordered(limits: &Limits, SentLoad { bin, copies }: SentLoad) -> Self {
        let mut load = load_of(limits.job, bin, &copies);
        limits.put_in_loading_order(&mut load);
        let mut at_place = HashMap::<_, Vec<Piece>>::new();
        for piece in copies.into_iter().rev() {
            at_place.entry(place_key(&piece.placement())).or_default().push(piece);
        }
        let ordered = load.placements.iter().filter_map(|placed| at_place.get_mut(&place_key(placed))?.pop());
        Self::new(limits.job, &load, ordered.collect())
    }

    /// `pieces` are the placements of `load`.
    pub(crate) fn new(job: &JobSpec, load: &Load, pieces: Vec<Piece>) -> Self {
        if pieces.is_empty() {
            return Self { bin: load.bin, copies: Vec::new(), verdict: None };
        }
        let copies = pieces.iter().zip(load.steps(job)).map(|(&piece, step)| Loaded {
            piece,
            stack: pieces[step.stack].id,
            tier: step.tier,
            door: step.door.map(|door| door.name()),
        });
        Self { bin: load.bin, copies: copies.collect(), verdict: Some(Verdict::new(job, load, &pieces)) }
    }

    pub(crate) fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.copies.iter().map(|copy| &copy.piece)
    }

    pub(crate) fn load(&self) -> Load {
        let length = self.verdict.as_ref().and_then(|verdict| verdict.length);
        Load { bin: self.bin, length, placements: self.pieces().map(Piece::placement).collect() }
    }

    /// This load with the pins of `sent`, if that differs in nothing else.
    pub(crate) fn repinned(&self, sent: &SentLoad) -> Option<Self> {
        let unpinned = |piece: &Piece| Piece { pinned: false, ..*piece };
        (self.bin == sent.bin && self.pieces().map(unpinned).eq(sent.copies.iter().map(unpinned))).then(|| {
            let copies = self.copies.iter().zip(&sent.copies).map(|(copy, &piece)| Loaded { piece, ..*copy });
            Self { bin: self.bin, copies: copies.collect(), verdict: self.verdict.clone() }
        })
    }
}

impl Verdict {
    fn new(job: &JobSpec, load: &Load, pieces: &[Piece]) -> Self {
        let (balance, stowage) = (load.balance(job), load.stowage(job));
        let (legs, readings) = (load.legs(job), readings(job, load));
        let faults = verify_load(job, load).into_iter().map(|fault| ShownFault {
            copies: fault.placements.iter().map(|&index| pieces[index].id).collect(),
            message: fault.message,
        });
        let is_broken = |name: &str| {
            readings.iter().any(|read| read.kind == FaultKind::Support && !read.holds() && read.name.ends_with(name))
        };
        let axles = legs.iter().take(1).flat_map(|leg| &leg.axles).map(|axle| ShownAxle {
            name: axle.name.clone(),
            x: axle.x,
            load: axle.load,
            holds: !is_broken(&format!(" on {}", axle.name)),
        });
        // A load that is stowed against the front wall aims at its target only across the bin.
        let off_target = stowage.off_target;
        let off_target = if job.bins[load.bin].stows_forward() { off_target.y.abs() } else { off_target.length() };
        Self {
            faults: faults.collect(),
            axles: axles.collect(),
            readings: readings.iter().map(|reading| ShownReading::new(reading, &legs)).collect(),
            length: load.length,
            weight: balance.weight,
            cg: balance.cg.into(),
            later_cgs: legs.iter().skip(1).map(|leg| leg.cg.into()).collect(),
            target: balance.target.into(),
            off_target,
            loading_length: stowage.length,
            free_length: stowage.free_length,
        }
    }
}

impl ShownReading {
    fn new(reading: &Reading, legs: &[Leg]) -> Self {
        let measure = match reading.measure {
            Measure::Weight => "weight",
            Measure::Length => "length",
            Measure::Pressure => "pressure",
            _ => "count",
        };
        let leg = reading.leg.filter(|_| legs.len() > 1).and_then(|leg| legs.get(leg)).map(Leg::describe);
        let Reading { actual, least, most, .. } = *reading;
        Self { name: reading.name.clone(), leg, measure, actual, least, most, holds: reading.holds() }
    }
}
