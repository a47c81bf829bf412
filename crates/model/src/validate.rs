//! What makes a [`JobSpec`] a [`crate::Job`].

mod cargo;
mod vehicle;

use std::cmp::Reverse;
use std::collections::HashSet;

use evenkeel_geometry::{Bounds, Shape};

use crate::checker::{Checked, Checker, SMALLEST_SIZE, item_checker};
use crate::{BinType, Floor, Item, JobSpec, Load, Placement, Rotations, Section, TOLERANCE, verify_load};

const MOST_THREADS: usize = 1024;

pub(crate) fn validate(job: &JobSpec) -> Checked {
    let top = Checker { section: Section::Job, subject: String::new() };
    top.not_negative("clearance", job.clearance)?;
    top.require(!job.bins.is_empty(), "bin", "the job has no bin: add a [[bin]]")?;
    top.require(!job.items.is_empty(), "item", "the job has no item: add an [[item]] or an [[import]]")?;
    check_solver(job)?;

    let mut names = HashSet::new();
    for (index, bin) in job.bins.iter().enumerate() {
        let checker = Checker { section: Section::Bin(index), subject: format!("bin {:?}: ", bin.name) };
        checker.unique(&bin.name, &mut names)?;
        checker.require(
            !bin.is_open() || job.bins.len() == 1,
            "length",
            "an open bin must be the job's only bin type",
        )?;
        check_bin(&checker, bin)?;
        vehicle::check(&checker, bin)?;
    }
    names.clear();
    for (index, item) in job.items.iter().enumerate() {
        let checker = item_checker(job, index);
        checker.unique(&item.name, &mut names)?;
        check_item(&checker, job, item)?;
        cargo::check(&checker, item)?;
    }
    for (index, rule) in job.separations.iter().enumerate() {
        let checker = Checker { section: Section::Separation(index), subject: "separate: ".to_owned() };
        if rule.distance != f64::INFINITY {
            checker.not_negative("distance", rule.distance)?;
        }
    }
    cargo::check_orders(job)?;
    (0..job.bins.len()).try_for_each(|bin| check_fixed_items(job, bin))
}

fn check_solver(job: &JobSpec) -> Checked {
    let (checker, solver) = (Checker { section: Section::Solver, subject: String::new() }, &job.solver);
    solver.cell.map_or(Ok(()), |cell| checker.positive("cell", cell))?;
    checker.positive("time", solver.time)?;
    let in_range = solver.threads.is_none_or(|threads| (1..=MOST_THREADS).contains(&threads));
    checker.require(in_range, "threads", &format!("threads must be from 1 to {MOST_THREADS}"))
}

fn check_bin(checker: &Checker, bin: &BinType) -> Checked {
    if let Floor::Open { width } = bin.floor {
        checker.positive("width", width)?;
    }
    let floor = bin.floor_at(None);
    checker.extent("outline", floor.bounds())?;
    checker.not_negative("cost", bin.cost)?;
    checker.not_negative("margin", bin.margin)?;
    let narrowest = floor.bounds().size().x.min(floor.bounds().size().y);
    checker.require(2.0 * bin.margin < narrowest, "margin", "the margin leaves no floor")?;
    bin.keep_out.iter().try_for_each(|zone| checker.extent("keep_out", zone.bounds()))?;
    bin.max_weight.map_or(Ok(()), |limit| checker.not_negative("max_weight", limit))?;
    checker.not_negative("tare", bin.tare_weight)?;
    bin.tare_cg.map_or(Ok(()), |cg| checker.point("tare", cg))?;
    bin.target.map_or(Ok(()), |target| checker.point("target", target))?;

    let (target, slack) = (bin.target_on(&floor), TOLERANCE * floor.bounds().diagonal());
    let mut reach = floor.bounds().grown(slack);
    if bin.is_open() {
        reach.max.x = f64::INFINITY;
    }
    // A tare can hold the centre of gravity off the floor, as a lorry's cab does.
    let reach = reach.union(Bounds::around(bin.tare_cg));
    checker.require(
        reach.meets(Bounds::around([target])),
        "target",
        &format!("the target {target} is outside the bin"),
    )?;
    let Some(envelope) = &bin.envelope else { return Ok(()) };
    checker.extent("envelope", envelope.bounds())?;
    match bin.target {
        _ if envelope.nearest(target).distance(target) <= slack => Ok(()),
        Some(_) => Err(checker.error("target", &format!("the target {target} is outside the envelope"))),
        None if bin.is_open() => Ok(()),
        None => {
            let problem =
                format!("the default target, the floor's centroid {target}, is outside the envelope: set target");
            Err(checker.error("envelope", &problem))
        }
    }
}

fn check_item(checker: &Checker, job: &JobSpec, item: &Item) -> Checked {
    if let Shape::Circle { radius, .. } = item.shape {
        checker.positive("diameter", 2.0 * radius)?;
    }
    checker.extent("outline", item.shape.bounds())?;
    checker.require(item.quantity > 0, "quantity", "quantity must be at least 1")?;
    checker.not_negative("weight", item.weight)?;
    checker.point("cg", item.cg)?;
    if let Rotations::Listed(angles) = &item.rotations {
        checker.require(!angles.is_empty(), "rotations", "rotations is empty: use [0] for no turning")?;
        angles.iter().try_for_each(|&angle| checker.finite("rotations", angle))?;
    }
    let Some(fixed) = &item.fixed else { return Ok(()) };
    checker.point("fixed", fixed.at).and(checker.finite("fixed", fixed.rotation))?;
    checker.require(item.quantity == 1, "quantity", "a fixed item has one place, so its quantity must be 1")?;
    let exists = job.bins.get(fixed.bin).is_some_and(|bin| bin.count != Some(0));
    checker.require(exists, "fixed", "it is fixed in a bin type of which there are none")
}

/// Other cargo can mend the centre of gravity, but no other fault of the fixed items.
fn check_fixed_items(job: &JobSpec, bin: usize) -> Checked {
    let place = |(item, entry): (usize, &Item)| {
        entry.fixed.filter(|fixed| fixed.bin == bin).map(|fixed| Placement {
            item,
            at: fixed.at,
            rotation: fixed.rotation,
        })
    };
    let mut placements: Vec<Placement> = job.items.iter().enumerate().filter_map(place).collect();
    placements.sort_by_key(|placed| Reverse(job.items[placed.item].leaves_at()));
    let Some(last) = placements.len().checked_sub(1) else { return Ok(()) };
    let end = placements.iter().map(|placed| placed.shape(job).bounds().max.x).fold(SMALLEST_SIZE, f64::max);
    let length = job.bins[bin].is_open().then_some(end + job.bins[bin].margin);
    let load = Load { bin, length, placements };
    let (culprit, problem) = match verify_load(job, &load).into_iter().find(|fault| !fault.kind.can_be_mended()) {
        Some(fault) => (fault.placements.last().copied().unwrap_or(last), fault.message),
        None if load.cargo(job).weight > job.bins[bin].payload() * (1.0 + TOLERANCE) => {
            (last, "the supports cannot carry the fixed items".to_owned())
        }
        None => return Ok(()),
    };
    Err(item_checker(job, load.placements[culprit].item).error("fixed", &format!("cannot be fixed there: {problem}")))
}
