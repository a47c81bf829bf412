//! The verifier's readings as tables: the axles on every leg, and each other limit where it is tightest.

use evenkeel_model::{FaultKind, JobSpec, Leg, Measure, Reading, readings};
use serde::Serialize;

use crate::drawing::Scene;
use crate::figures::{Figures, amount, weight};
use crate::text::{printable, shortened};

/// Any limit but an axle's.
#[derive(Serialize)]
pub(super) struct LimitRow {
    pub name: String,
    allowed: String,
    actual: String,
    spare: String,
}

impl LimitRow {
    pub(super) fn new(job: &JobSpec, figures: &Figures, reading: &Reading) -> Self {
        let show = |value: f64| match reading.measure {
            Measure::Length => figures.length(value),
            Measure::Weight => weight(job, value),
            Measure::Pressure => printable(&reading.measure.show(&job.units, 1.0).replacen('1', &amount(value), 1)),
            _ => amount(value),
        };
        let (name, allowed) = (printable(&reading.name), allowed(reading, show));
        Self { name, allowed, actual: show(reading.actual), spare: show(reading.spare()) }
    }
}

fn allowed(reading: &Reading, show: impl Fn(f64) -> String) -> String {
    match (reading.least, reading.most) {
        (Some(least), Some(most)) if least > 0.0 => format!("{} to {}", show(least), show(most)),
        (_, Some(most)) => format!("at most {}", show(most)),
        (least, None) => format!("at least {}", show(least.unwrap_or(0.0))),
    }
}

/// What one axle carries on one leg.
#[derive(Serialize)]
struct AxleCell {
    load: String,
    /// The least that it must carry, where that changes from leg to leg.
    least: Option<String>,
    /// Of the most that it may carry.
    percent: Option<u8>,
}

#[derive(Serialize)]
pub(super) struct LegRow {
    name: String,
    cargo: String,
    axles: Vec<AxleCell>,
}

#[derive(Serialize)]
pub(super) struct Readings {
    /// The name and the limits of each axle, from the front.
    pub axles: Vec<[String; 2]>,
    pub legs: Vec<LegRow>,
    pub limits: Vec<LimitRow>,
}

impl Readings {
    pub(super) fn new(scene: &Scene) -> Self {
        let (job, legs) = (scene.job, scene.load.legs(scene.job));
        let (on_axles, mut others): (Vec<_>, Vec<_>) =
            readings(job, scene.load).into_iter().partition(|reading| reading.kind == FaultKind::Support);
        // A legal order of steps is its own proof of the limits on stops and doors.
        others.retain(|reading| !matches!(reading.kind, FaultKind::Order | FaultKind::Door));
        let limits = tightest(&others).into_iter().map(|reading| {
            let row = LimitRow::new(job, &scene.figures, reading);
            let place = match (reading.leg, reading.placements.first()) {
                (Some(leg), _) if leg > 0 => format!(", {}", leg_name(&legs, leg).to_lowercase()),
                (_, Some(index)) => format!(", at step {}", index + 1),
                _ => String::new(),
            };
            LimitRow { name: format!("{}{place}", row.name), ..row }
        });
        let (axles, rows) = axle_table(&legs, &on_axles);
        Self { axles, legs: rows, limits: limits.collect() }
    }
}

/// Of each limit, the first reading with the least to spare.
fn tightest(readings: &[Reading]) -> Vec<&Reading> {
    let mut kept: Vec<&Reading> = Vec::new();
    for reading in readings {
        match kept.iter_mut().find(|other| reading.leg.is_some() && other.name == reading.name) {
            Some(other) if reading.spare() < other.spare() => *other = reading,
            Some(_) => {}
            None => kept.push(reading),
        }
    }
    kept
}

fn leg_name(legs: &[Leg], index: usize) -> String {
    match legs[index].stop {
        Some(stop) => format!("To stop {stop}"),
        None if index > 0 => "To the end".to_owned(),
        None => "All aboard".to_owned(),
    }
}

/// The verifier reads the axles leg by leg, in the order of [`Leg::axles`].
fn axle_table(legs: &[Leg], readings: &[Reading]) -> (Vec<[String; 2]>, Vec<LegRow>) {
    let Some(axles) = legs.first().map(|leg| &leg.axles).filter(|axles| !axles.is_empty()) else {
        return (Vec::new(), Vec::new());
    };
    let mut order: Vec<usize> = (0..axles.len()).collect();
    order.sort_by(|&a, &b| axles[a].x.total_cmp(&axles[b].x));
    let by_leg: Vec<&[Reading]> = readings.chunks_exact(axles.len()).collect();
    let least_varies = |axle: usize| by_leg.iter().any(|leg| leg[axle].least != by_leg[0][axle].least);
    let heading = |&axle: &usize| {
        let mut reading = by_leg[0][axle].clone();
        reading.least = reading.least.filter(|&least| least > 0.0 && !least_varies(axle));
        let limits = reading.least.or(reading.most).map_or(String::new(), |_| allowed(&reading, amount));
        [shortened(&printable(&axles[axle].name), 9.0, 90.0), limits]
    };
    let row = |(index, readings): (usize, &&[Reading])| {
        let cell = |&axle: &usize| {
            let Reading { actual, least, most, .. } = readings[axle];
            AxleCell {
                load: amount(if actual < 1e-7 * legs[index].gross { 0.0 } else { actual }),
                least: least.filter(|_| least_varies(axle)).map(amount),
                percent: most.map(|most| (100.0 * actual / most).round() as u8),
            }
        };
        LegRow {
            name: leg_name(legs, index),
            cargo: amount(legs[index].weight),
            axles: order.iter().map(cell).collect(),
        }
    };
    (order.iter().map(heading).collect(), by_leg.iter().enumerate().map(row).collect())
}
