//! `evenkeel pack`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use evenkeel::model::{Monitor, Plan};
use evenkeel::{Job, Packer, Registry, Rule, Solution, write_solution};
use evenkeel_supervisor::begin_job;
use serde_json::{Value, json};

use super::arguments::Pack;
use super::console::Console;
use super::failure::{Failure, Outcome, Status, shown};
use super::outputs::Written;
use super::summary::{JobTable, counted};
use super::{earlier, folder, outputs, progress, rules, settings, summary};

/// About what verifying and writing take for each item. The search ends that much early.
const FINISHING_PER_ITEM: Duration = Duration::from_micros(60);

/// A job that is ready to solve.
struct Task<'a> {
    path: &'a Path,
    name: &'a str,
    folder: PathBuf,
    job: Job,
    rule: Rule,
    start: Option<Plan>,
    /// The part of the job's `time` that reading it took.
    spent: Duration,
}

pub(crate) fn run(arguments: &Pack, console: Console) -> Outcome {
    let several = arguments.jobs.len() > 1;
    if several && arguments.from.is_some() {
        return Err(Failure::bad_input("--from gives the plan of one job, so it cannot go with several"));
    }
    let (registry, names) = (rules::discover(&arguments.plugins, console)?, folder::names(&arguments.jobs));
    // Bad input in any job must come to light before the first is written.
    let prepare = |(path, name)| Task::prepare(path, name, arguments, &registry, console);
    let tasks = arguments.jobs.iter().map(PathBuf::as_path).zip(names.iter().map(String::as_str)).map(prepare);
    let tasks = tasks.collect::<Outcome<Vec<Task>>>()?;
    registry.problems().iter().for_each(|problem| console.note(&problem.to_string()));
    tasks.iter().skip(1).try_for_each(|task| rehearse(task.path, &task.job, &task.rule))?;

    progress::catch_interrupts();
    let table = several.then(|| JobTable::new(names.iter().map(String::as_str)));
    let mut statuses = Vec::new();
    for (index, task) in tasks.iter().enumerate() {
        if index > 0 && progress::interrupted() {
            return Err(Failure::failed(format!(
                "interrupted, with {} not packed",
                counted(tasks.len() - index, "job")
            )));
        }
        let (solution, written) = match task.carry_out(console) {
            Ok(done) => done,
            Err(failure) if index == 0 && failure.status == Status::BadInput => return Err(failure),
            Err(failure) => {
                console.fail(&failure);
                statuses.push(Status::Failed);
                continue;
            }
        };
        let lines = || match &table {
            Some(table) => {
                let is_first = statuses.iter().all(|&status| status == Status::Failed);
                is_first
                    .then(|| table.heading())
                    .into_iter()
                    .chain([table.row(task.name, &task.job, &solution)])
                    .collect()
            }
            None => task.summary(&solution, &written),
        };
        console.result(|| task.json(&solution, &written), lines)?;
        statuses.push(report_unplaced(task.path, &task.job, &solution, console));
    }
    if several && !statuses.contains(&Status::Failed) {
        let parent = tasks[0].folder.parent().unwrap_or(Path::new("."));
        console.lines(&[format!("wrote a folder for each job in {}", shown(parent))])?;
    }
    Ok([Status::Failed, Status::Unplaced].into_iter().find(|status| statuses.contains(status)).unwrap_or(Status::Done))
}

/// Warns of what a written plan leaves behind, and gives the status for that.
pub(crate) fn report_unplaced(path: &Path, job: &Job, solution: &Solution, console: Console) -> Status {
    let Some(unplaced) = summary::unplaced(job, &solution.plan) else { return Status::Done };
    console.warn(&format!("{}: {unplaced}", shown(path)));
    Status::Unplaced
}

/// Starts the rule and stops it at once, which shows whether it takes the job's options and cell size.
pub(crate) fn rehearse(path: &Path, job: &Job, rule: &Rule) -> Outcome<()> {
    struct Stop;
    impl Monitor for Stop {
        fn should_stop(&self) -> bool {
            true
        }
    }
    begin_job(path, job.solver.time, None);
    match evenkeel_kernel::construct(job, rule, &Stop) {
        Err(error) if error.is_bad_input() => Err(Failure::bad_input(error).about(path)),
        _ => Ok(()),
    }
}

impl<'a> Task<'a> {
    fn prepare(
        path: &'a Path,
        name: &'a str,
        arguments: &Pack,
        registry: &Registry,
        console: Console,
    ) -> Outcome<Self> {
        let began = Instant::now();
        let job = settings::overridden(
            settings::read(path, &arguments.bins, console)?,
            Some(&arguments.solver),
            &arguments.output,
        )?;
        if arguments.jobs.len() > 1 {
            job.understood.0.iter().for_each(|line| console.note(line));
        }
        let (job, rule) = rules::choose(registry, arguments.solver.rule.as_deref(), (job, path), console)?;
        let start = arguments.from.as_deref().map(|from| earlier::read(&job, from, console)).transpose()?;
        let folder = folder::choose(arguments.output.out.as_deref(), name, arguments.jobs.len() == 1)?;
        outputs::spare(path, &folder)?;
        Ok(Self { path, name, folder, job, rule, start, spent: began.elapsed() })
    }

    fn carry_out(&self, console: Console) -> Outcome<(Solution, Written)> {
        let (job, now) = (&self.job, Instant::now());
        let finishing = (FINISHING_PER_ITEM.as_secs_f64() * job.copies() as f64).min(job.solver.time / 2.0);
        let clock = now.checked_sub(self.spent + Duration::from_secs_f64(finishing)).unwrap_or(now);
        let left = job.solver.iterations.is_none().then_some(job.solver.time - self.spent.as_secs_f64());
        begin_job(self.path, job.solver.time, left);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(job.solver.threads.unwrap_or(0)).build();
        let pool = pool.map_err(|error| Failure::failed(format!("cannot start the threads: {error}")))?;

        let solved = progress::watched(&job.solver, clock, console, |monitor| {
            let packer = Packer::new(job).rule(&self.rule).monitor(monitor).timed_from(clock);
            pool.install(|| self.start.clone().into_iter().fold(packer, Packer::resuming).pack())
        });
        let solution = solved.map_err(|error| {
            if error.is_bad_input() { Failure::bad_input(error) } else { Failure::failed(error) }.about(self.path)
        })?;
        if progress::interrupted() {
            console.note("interrupted: writing the best plan so far, from which --from can go on");
        }
        let written = pool.install(|| outputs::write(job, &solution, &job.output.files, &self.folder))?;
        let leftovers = written.leftovers(&self.folder);
        if !leftovers.is_empty() {
            console.note(&format!("{} still holds an earlier plan's {}", shown(&self.folder), leftovers.join(", ")));
        }
        Ok((solution, written))
    }

    fn summary(&self, solution: &Solution, written: &Written) -> Vec<String> {
        let (job, seconds) = (&self.job, solution.seconds);
        let decimals = if seconds < 0.1 { 4 } else { 2 };
        let totals = format!("{}: {}, solved in {seconds:.decimals$} s", job.name, summary::totals(job, solution));
        job.understood
            .0
            .iter()
            .cloned()
            .chain(summary::bins(job, &solution.plan))
            .chain([totals, written.describe(&self.folder)])
            .collect()
    }

    /// `solution.json`, and where the files are.
    fn json(&self, solution: &Solution, written: &Written) -> Value {
        let mut document: Value =
            serde_json::from_str(&write_solution(&self.job, solution)).expect("a solution is JSON");
        document["out"] = json!(self.folder.to_string_lossy());
        document["files"] = json!(written.names());
        document
    }
}
