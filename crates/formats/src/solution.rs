//! `solution.json`.

use std::collections::HashMap;
use std::path::Path;

use evenkeel_geometry::Point;
use evenkeel_model::{Job, Load, Placement, Plan, Solution, TOLERANCE, Unplaced, figure};
use serde::{Deserialize, Serialize};

use crate::error::{Place, ReadError, shortened};
use crate::job::words::{MODES, word_for};
use crate::json::{Count, parse_json};
use crate::limits::COPIES;
use crate::limits::SOLUTION_BYTES;
use crate::text::{decode, read_within};
use crate::version::{FORMAT, newer_format};

/// Keys that are not known here are passed over, since other programs and later releases may add their own.
#[derive(Deserialize, Serialize)]
#[serde(expecting = "a solution: an object with \"bins\"")]
struct Document {
    format: Option<Count>,
    job: Option<String>,
    /// Only written, since other programs give these names other meanings.
    #[serde(skip_deserializing)]
    release: String,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    rule: Option<String>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    mode: Option<String>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    seed: Option<u64>,
    seconds: Option<f64>,
    lower_bound: Option<Count>,
    bins: Vec<BinEntry>,
    #[serde(default)]
    unplaced: Vec<UnplacedEntry>,
}

#[derive(Deserialize, Serialize)]
#[serde(expecting = "a bin: an object with \"bin\" and \"placements\"")]
struct BinEntry {
    bin: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    length: Option<f64>,
    weight: Option<f64>,
    cg: Option<[f64; 2]>,
    eta: Option<f64>,
    occupancy: Option<f64>,
    #[serde(skip_deserializing)]
    stowage: Option<StowageEntry>,
    placements: Vec<PlacementEntry>,
}

#[derive(Serialize)]
struct StowageEntry {
    /// A bin's own `length` is that of an open floor.
    loaded_length: f64,
    span: f64,
    free_length: f64,
    void: f64,
    off_target: [f64; 2],
    excess: f64,
}

#[derive(Deserialize, Serialize)]
#[serde(expecting = "a placement: an object with \"item\", \"x\" and \"y\"")]
struct PlacementEntry {
    item: String,
    x: f64,
    y: f64,
    #[serde(default)]
    rotation: f64,
}

#[derive(Deserialize, Serialize)]
#[serde(expecting = "an object with \"item\" and \"quantity\"")]
struct UnplacedEntry {
    item: String,
    quantity: Option<Count>,
    #[serde(default)]
    reason: String,
}

/// A stored plan, which may be illegal: [`evenkeel_model::verify`] judges it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SolutionFile {
    /// The plan. All its indices are the job's: what `unknown` lists is left out.
    pub plan: Plan,
    /// The time spent solving, or 0 if the file does not say.
    pub seconds: f64,
    /// A message for each bin type or item that the file names and the job does not have.
    pub unknown: Vec<String>,
    /// A message for each weight, centre of gravity, η or occupancy that the file states wrongly.
    pub misstated: Vec<String>,
}

/// The text of `solution.json`.
pub fn write_solution(job: &Job, solution: &Solution) -> String {
    let placement = |placed: &Placement| PlacementEntry {
        item: job.items[placed.item].name.clone(),
        x: placed.at.x + 0.0,
        y: placed.at.y + 0.0,
        rotation: placed.rotation + 0.0,
    };
    let bin = |load: &Load| {
        let (balance, stowage) = (load.balance(job), load.stowage(job));
        BinEntry {
            bin: Some(job.bins[load.bin].name.clone()),
            length: load.length,
            weight: Some(balance.weight),
            cg: Some(balance.cg.into()),
            eta: Some(balance.eta),
            occupancy: Some(balance.occupancy),
            stowage: Some(StowageEntry {
                loaded_length: stowage.length,
                span: stowage.span,
                free_length: stowage.free_length,
                void: stowage.void,
                off_target: stowage.off_target.into(),
                excess: stowage.excess,
            }),
            placements: load.placements.iter().map(placement).collect(),
        }
    };
    let unplaced = |left: &Unplaced| UnplacedEntry {
        item: job.items[left.item].name.clone(),
        quantity: Some(Count(left.quantity)),
        reason: left.reason.clone(),
    };
    let document = Document {
        format: Some(Count(FORMAT)),
        job: Some(job.name.clone()),
        release: env!("CARGO_PKG_VERSION").to_owned(),
        rule: solution.rule.clone(),
        mode: solution.mode.map(|mode| word_for(MODES, &mode).to_owned()),
        seed: solution.seed,
        seconds: Some(solution.seconds),
        lower_bound: Some(Count(solution.lower_bound)),
        bins: solution.plan.loads.iter().map(bin).collect(),
        unplaced: solution.plan.unplaced.iter().map(unplaced).collect(),
    };
    serde_json::to_string_pretty(&document).expect("strings and numbers are always valid JSON") + "\n"
}

/// Reads a plan for `job`, however it was made. Only a file that cannot be understood is an error.
pub fn read_solution(path: impl AsRef<Path>, job: &Job) -> Result<SolutionFile, ReadError> {
    let path = path.as_ref();
    parse_solution(
        &decode(&read_within(path, SOLUTION_BYTES)?, None).map_err(|error| error.in_file(path))?.text,
        path,
        job,
    )
}

/// Reads the text of a `solution.json` as if it were the file at `path`, which need not exist.
///
/// The plan may be for a job that has since changed: the bins and items that `job` lacks are left out, and listed.
pub fn parse_solution(text: &str, path: impl AsRef<Path>, job: &Job) -> Result<SolutionFile, ReadError> {
    let document = parse(text.trim_start_matches('\u{feff}')).map_err(|error| error.in_file(path.as_ref()))?;
    let items: HashMap<&str, usize> = job.items.iter().enumerate().map(|(index, item)| (&*item.name, index)).collect();
    let (mut plan, mut unknown, mut misstated) = (Plan::default(), Vec::new(), Vec::new());
    for (number, entry) in (1..).zip(&document.bins) {
        let bin = match &entry.bin {
            Some(name) => job.bins.iter().position(|bin| bin.name == *name),
            None => (job.bins.len() == 1).then_some(0),
        };
        let Some(bin) = bin else {
            let name = shortened(entry.bin.as_deref().unwrap_or_default());
            unknown.push(format!("bin {number}: the job has no bin type {name:?}"));
            continue;
        };
        let mut load = Load { bin, length: entry.length.filter(|_| job.bins[bin].is_open()), placements: Vec::new() };
        for PlacementEntry { item, x, y, rotation } in &entry.placements {
            match items.get(item.as_str()) {
                Some(&item) => load.placements.push(Placement { item, at: Point::new(*x, *y), rotation: *rotation }),
                None => unknown.push(format!("bin {number}: the job has no item {:?}", shortened(item))),
            }
        }
        let has_floor = !job.bins[bin].is_open() || load.length.is_some_and(|length| length > 0.0);
        if has_floor && load.placements.len() == entry.placements.len() {
            misstated.extend(misstatements(job, &load, entry).map(|message| format!("bin {number}: {message}")));
        }
        plan.loads.push(load);
    }
    for UnplacedEntry { item, quantity, reason } in document.unplaced {
        match items.get(item.as_str()) {
            Some(&item) => plan.unplaced.push(Unplaced { item, quantity: quantity.map_or(1, |count| count.0), reason }),
            None => unknown.push(format!("unplaced: the job has no item {:?}", shortened(&item))),
        }
    }
    unknown.dedup();
    Ok(SolutionFile { plan, seconds: document.seconds.unwrap_or(0.0), unknown, misstated })
}

fn parse(text: &str) -> Result<Document, ReadError> {
    #[derive(Deserialize)]
    struct Version {
        format: Count,
    }
    if let Some(version) = serde_json::from_str::<Version>(text).ok().filter(|version| version.format.0 > FORMAT) {
        return Err(Place::File.error(newer_format(version.format.0)));
    }
    let document: Document = parse_json(text)?;
    COPIES
        .check(document.bins.iter().map(|bin| bin.placements.len()).sum())
        .map_err(|cause| Place::File.error(cause))?;
    Ok(document)
}

fn misstatements(job: &Job, load: &Load, entry: &BinEntry) -> impl Iterator<Item = String> {
    let balance = load.balance(job);
    let figures = [
        ("weight", entry.weight, balance.weight),
        ("eta", entry.eta, balance.eta),
        ("occupancy", entry.occupancy, balance.occupancy),
    ];
    let wrong_figures = figures.into_iter().filter_map(|(key, stated, actual)| {
        let stated = stated.filter(|stated| (stated - actual).abs() > (1e-5 * actual.abs()).max(1e-6))?;
        Some(format!("the file says that {key} is {}, but it is {}", figure(stated), figure(actual)))
    });
    let slack = 10.0 * TOLERANCE * load.floor(job).bounds().diagonal();
    let wrong_cg = entry.cg.map(Point::from).filter(|stated| stated.distance(balance.cg) > slack);
    wrong_figures.chain(wrong_cg.map(|stated| format!("the file says that cg is {stated}, but it is {}", balance.cg)))
}
