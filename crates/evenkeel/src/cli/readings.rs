//! The verifier's readings, for the terminal and for scripts.

use evenkeel::Job;
use evenkeel::model::{Leg, Load, Measure, Plan, Reading, plan_readings, readings};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::table::Column::{Left, Right};
use super::table::table;

/// No further bin is begun after this many rows.
const MOST_ROWS: usize = 120;

/// One bin's readings, and the legs that they refer to.
fn read(job: &Job, load: &Load) -> (Vec<Reading>, Vec<Leg>) {
    let readings = readings(job, load);
    // A malformed load has no readings, and cannot be weighed.
    let legs = if readings.is_empty() { Vec::new() } else { load.legs(job) };
    (readings, legs)
}

/// A row for each limit of a legal plan, with the legs of one limit together.
pub(crate) fn lines(job: &Job, plan: &Plan) -> Vec<String> {
    let cells = |bin: &str, reading: &Reading, legs: &[Leg]| {
        let show = |value: f64| reading.measure.show(&job.units, value);
        let leg = match reading.leg.map(|leg| legs[leg].stop) {
            Some(Some(stop)) => format!("to stop {stop}"),
            Some(None) if legs.len() > 1 => "to the end".to_owned(),
            _ => String::new(),
        };
        let allowed = reading.allowed(&job.units);
        [bin.to_owned(), reading.name.clone(), leg, allowed, show(reading.actual), show(reading.spare())]
    };
    let mut rows = vec![["bin", "limit", "leg", "allowed", "actual", "spare"].map(str::to_owned)];
    let mut bins_read = 0;
    for load in plan.loads.iter().take(MOST_ROWS) {
        if rows.len() > MOST_ROWS {
            break;
        }
        bins_read += 1;
        let (readings, legs) = read(job, load);
        let first_of = |reading: &&Reading| readings.iter().position(|other| other.name == reading.name);
        let mut sorted: Vec<&Reading> = readings.iter().collect();
        sorted.sort_by_cached_key(first_of);
        rows.extend(sorted.into_iter().map(|reading| cells(&bins_read.to_string(), reading, &legs)));
    }
    let whole = plan_readings(job, plan);
    rows.extend(whole.iter().take(MOST_ROWS).map(|reading| cells("all", reading, &[])));
    if rows.len() == 1 {
        return Vec::new();
    }
    let is_cut = bins_read < plan.loads.len() || whole.len() > MOST_ROWS;
    let rest = is_cut.then(|| "and more, which --json gives".to_owned());
    table([Right, Left, Left, Left, Right, Right], &rows).into_iter().chain(rest).chain([String::new()]).collect()
}

/// Every reading of any plan, kept or broken.
pub(crate) fn json(job: &Job, plan: &Plan) -> Vec<Value> {
    let object = |bin: Option<usize>, reading: &Reading, legs: &[Leg]| {
        let measure = match reading.measure {
            Measure::Weight => "weight",
            Measure::Length => "length",
            Measure::Pressure => "pressure",
            _ => "count",
        };
        json!({
            "bin": bin, "name": reading.name, "leg": reading.leg.map(|leg| leg + 1),
            "to_stop": reading.leg.and_then(|leg| legs[leg].stop), "measure": measure,
            "least": reading.least, "most": reading.most, "actual": reading.actual, "holds": reading.holds(),
            "steps": reading.placements.iter().map(|index| index + 1).collect::<Vec<_>>(),
        })
    };
    let of_bin = |(index, load): (usize, &Load)| {
        let (readings, legs) = read(job, load);
        readings.iter().map(|reading| object(Some(index + 1), reading, &legs)).collect::<Vec<_>>()
    };
    let mut all: Vec<Value> = plan.loads.par_iter().enumerate().flat_map_iter(of_bin).collect();
    all.extend(plan_readings(job, plan).iter().map(|reading| object(None, reading, &[])));
    all
}

/// The limit on weight that a load uses most of, such as `Load on tridem 97%`.
pub(crate) fn fullest(job: &Job, load: &Load) -> String {
    let bin = &job.bins[load.bin];
    // Reading a load takes as long as verifying it, so it is spared where there is nothing to find.
    if bin.payload().is_infinite() && bin.supports.is_none() && bin.line_load.is_none() && bin.floor_load.is_none() {
        return String::new();
    }
    let shares = readings(job, load).into_iter().filter_map(|reading| {
        let most = reading
            .most
            .filter(|&most| most > 0.0 && matches!(reading.measure, Measure::Weight | Measure::Pressure))?;
        Some((reading.actual / most, reading.name))
    });
    let fullest = shares.max_by(|a, b| a.0.total_cmp(&b.0));
    fullest.map(|(share, name)| format!("{name} {:.0}%", 100.0 * share)).unwrap_or_default()
}
