//! What holds for every job, tried on seeded random ones. `EVENKEEL_CASES=1000` tries more of them.

mod random_job;
mod random_route;

use evenkeel::geometry::Point;
use evenkeel::model::{JobSpec, Mode, Score, Term};
use evenkeel::{Job, Solution, pack, parse_job, write_job};
use random_job::random_job;
use random_route::random_route;

const ITERATIONS: u64 = 3000;

/// Runs `property` on each seed, and reports all that fail.
fn for_seeds(usual: u64, property: impl Fn(u64) -> Result<(), String>) {
    let cases = std::env::var("EVENKEEL_CASES").map_or(usual, |cases| cases.parse().unwrap());
    let failed = |seed: u64| property(seed).err().map(|why| format!("seed {seed}: {why}"));
    let failures: Vec<String> = (0..cases).filter_map(failed).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn require(holds: bool, why: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(why()) }
}

/// η does not count, since closing a load's gaps may raise it.
fn is_better(first: &Score, second: &Score) -> bool {
    first.wins_by(second).is_some_and(|term| term < Term::Eta)
}

/// An illegal plan is an error here, since `pack` verifies what it returns.
fn solve(mut spec: JobSpec, mode: Mode, threads: usize) -> Result<(Job, Solution), String> {
    (spec.solver.mode, spec.solver.iterations, spec.solver.threads) = (mode, Some(ITERATIONS), Some(threads));
    let job = Job::new(spec).map_err(|error| error.to_string())?;
    let solution = pack(&job).map_err(|error| format!("{mode:?}: {error}\n{}", write_job(&job)))?;
    Ok((job, solution))
}

#[test]
fn every_mode_accounts_for_every_item_and_is_no_worse_than_the_one_before() {
    for_seeds(40, |seed| {
        let mut earlier: Option<Score> = None;
        for mode in [Mode::Construct, Mode::Balance, Mode::Search] {
            let (job, Solution { plan, lower_bound, .. }) = solve(random_job(seed, 1.0, Point::ZERO), mode, 1)?;
            let mut copies = plan.carried(&job);
            plan.unplaced.iter().for_each(|left| copies[left.item] += left.quantity);
            require(copies.iter().eq(job.items.iter().map(|item| &item.quantity)), || {
                format!("{mode:?} has {copies:?}")
            })?;
            require(plan.unplaced.iter().all(|left| !left.reason.is_empty()), || format!("{mode:?} gives no reason"))?;
            require(plan.loads.len() >= lower_bound, || format!("{mode:?} beats the lower bound of {lower_bound}"))?;
            let score = Score::new(&job, &plan);
            require(earlier.is_none_or(|earlier| !is_better(&earlier, &score)), || {
                format!("{mode:?}: {score:?} after {earlier:?}")
            })?;
            earlier = Some(score);
        }
        Ok(())
    });
}

#[test]
fn with_stacks_routes_and_vehicles_every_mode_is_legal_and_no_worse_than_construction() {
    for_seeds(60, |seed| {
        let mut constructed = None;
        for mode in [Mode::Construct, Mode::Balance, Mode::Search] {
            let (job, Solution { plan, lower_bound, .. }) = solve(random_route(seed), mode, 1)?;
            require(plan.loads.len() >= lower_bound, || format!("{mode:?} beats the lower bound of {lower_bound}"))?;
            let score = Score::new(&job, &plan);
            let is_worse = is_better(constructed.get_or_insert(score), &score);
            require(!is_worse, || format!("{mode:?}: {score:?} after {constructed:?}"))?;
        }
        Ok(())
    });
}

#[test]
fn units_and_origins_do_not_change_what_can_be_packed() {
    for_seeds(20, |seed| {
        let carried = |scale: f64, shift: Point| {
            let mut spec = random_job(seed, scale, shift);
            // With too few bins, which items stay behind is the search's luck.
            spec.bins.iter_mut().for_each(|bin| bin.count = None);
            solve(spec, Mode::Search, 1).map(|(job, solution)| solution.plan.carried(&job))
        };
        let plain = carried(1.0, Point::ZERO)?;
        for (scale, shift) in [(1000.0, Point::ZERO), (0.001, Point::ZERO), (1.0, Point::new(-731.5, 2048.25))] {
            let changed = carried(scale, shift)?;
            require(changed == plain, || format!("times {scale} and moved by {shift}: {changed:?}, not {plain:?}"))?;
        }
        Ok(())
    });
}

/// The rule's number of bins for a job as it is, scaled, and shifted.
fn bin_counts(seed: u64, change: impl Fn(&mut JobSpec)) -> Result<[usize; 3], String> {
    let bins = |scale: f64, shift: Point| {
        let mut spec = random_job(seed, scale, shift);
        change(&mut spec);
        solve(spec, Mode::Construct, 1).map(|(_, solution)| solution.plan.loads.len())
    };
    Ok([bins(1.0, Point::ZERO)?, bins(1000.0, Point::ZERO)?, bins(1.0, Point::new(-731.5, 2048.25))?])
}

/// The one seed below 1,000 whose number of bins is decided by rounding. To repair a bin's axle loads, construction
/// takes an item out and puts it where it balances best, which may be where it was. The weights are then summed in
/// another order, and a centre of gravity that is nearer by 1e-16 counts as better. That changes the order of the
/// load, and so the repair's later choices. A tolerance there would change plans that must stay as they were released.
const DECIDED_BY_ROUNDING: u64 = 371;

#[test]
fn units_and_origins_do_not_change_the_rules_number_of_bins() {
    for_seeds(40, |seed| {
        let counts = bin_counts(seed, |_| ())?;
        require(counts == [counts[0]; 3] || seed == DECIDED_BY_ROUNDING, || format!("{counts:?} bins"))
    });
}

#[test]
fn rounding_decides_a_number_of_bins_only_through_repair() {
    let counts = bin_counts(DECIDED_BY_ROUNDING, |_| ()).unwrap();
    assert!(counts.iter().all(|count| count.abs_diff(counts[0]) <= 1), "{counts:?}");
    let without_axles = |spec: &mut JobSpec| spec.bins.iter_mut().for_each(|bin| bin.supports = None);
    let counts = bin_counts(DECIDED_BY_ROUNDING, without_axles).unwrap();
    assert_eq!(counts, [counts[0]; 3]);
}

#[test]
fn one_seed_gives_one_plan_on_any_number_of_threads() {
    for_seeds(12, |seed| {
        let plan =
            |threads| solve(random_job(seed, 1.0, Point::ZERO), Mode::Search, threads).map(|(_, found)| found.plan);
        let alone = plan(1)?;
        require(plan(2)? == alone && plan(5)? == alone, || "the plans differ".to_owned())
    });
}

#[test]
fn every_plan_can_be_drawn_and_its_job_written_out() {
    for_seeds(40, |seed| {
        let (job, solution) = solve(random_job(seed, 1.0, Point::ZERO), Mode::Construct, 1)?;
        let reread = parse_job(&write_job(&job), "job.toml").map_err(|error| error.to_string())?.job;
        evenkeel::verify(&reread, (*solution.plan).clone()).map_err(|faults| format!("once written: {faults:?}"))?;
        let mut texts = evenkeel::report::bin_svgs(&job, &solution.plan);
        texts.extend([
            evenkeel::report::overview_svg(&job, &solution.plan),
            evenkeel::report::report_html(&job, &solution),
        ]);
        require(!texts.iter().any(|text| text.contains("NaN") || text.contains("inf")), || {
            "a figure is not finite".to_owned()
        })
    });
}

#[test]
fn pins_taken_from_a_legal_plan_are_kept_by_one_that_is_no_worse() {
    for_seeds(20, |seed| {
        let (job, solution) = solve(random_job(seed, 1.0, Point::ZERO), Mode::Balance, 1)?;
        let (start, mut pins) = (solution.plan.into_plan(), evenkeel::model::Plan::default());
        pins.loads.clone_from(&start.loads);
        pins.loads.iter_mut().for_each(|load| load.placements.truncate(1 + seed as usize % 3));
        let packer = evenkeel::Packer::new(&job).starting_from(start.clone());
        let plan = packer.pack_around(&pins).map_err(|error| format!("{error}\n{}", write_job(&job)))?.plan;
        let mut pairs = pins.loads.iter().zip(&plan.loads);
        let are_kept = pairs.all(|(pinned, load)| pinned.placements.iter().all(|pin| load.placements.contains(pin)));
        require(are_kept && !Score::new(&job, &start).beats(&Score::new(&job, &plan)), || format!("{plan:?}"))
    });
}
