//! `evenkeel edit`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::Duration;

use evenkeel::model::{Monitor, OutputFile, Plan};
use evenkeel::report::printable;
use evenkeel::{Job, Packer, Rule, Solution, read_solution};
use evenkeel_editor::{Editor, Goal, Host, Opening, Saved};
use evenkeel_supervisor::begin_job;
use serde_json::json;

use super::arguments::Edit;
use super::console::Console;
use super::failure::{Failure, Outcome, Status, shown};
use super::summary::abridged;
use super::{folder, outputs, pack, progress, rules, settings};

const LOOK_FOR_SIGNALS: Duration = Duration::from_millis(50);
/// The largest figure that a job may hold.
const FARTHEST: f64 = 1e30;

/// Solves and writes for the editor, as `pack` does.
struct Backend {
    path: PathBuf,
    job: &'static Job,
    rule: Rule,
    folder: PathBuf,
    console: Console,
}

impl Host for Backend {
    fn plan(&self, goal: Goal, round: u64, monitor: &dyn Monitor) -> Result<Solution, String> {
        let mut spec = self.job.clone().into_spec();
        spec.solver.seed = spec.solver.seed.wrapping_add(round);
        let job = Job::new(spec).map_err(|error| error.to_string())?;
        begin_job(&self.path, job.solver.time, None);
        let packer = Packer::new(&job).rule(&self.rule).monitor(monitor);
        let solved = match goal {
            Goal::Afresh => packer.pack(),
            Goal::Improve(plan) => packer.resuming(plan).pack(),
            Goal::Around(pins) => packer.pack_around(&pins),
        };
        solved.map_err(|error| error.to_string())
    }

    fn save(&self, solution: &Solution) -> Result<Saved, String> {
        let kinds = &self.job.output.files;
        let written = outputs::write(self.job, solution, kinds, &self.folder).map_err(|failure| failure.message)?;
        self.console.note(&written.describe(&self.folder));
        let report = kinds.contains(&OutputFile::Html).then(|| self.folder.join("report.html"));
        Ok(Saved { message: format!("Saved in {}", shown(&self.folder)), report })
    }
}

pub(crate) fn run(arguments: &Edit, console: Console) -> Outcome {
    let Edit { job: path, solver, output, .. } = arguments;
    let registry = rules::discover(&arguments.plugins, console)?;
    let job = settings::overridden(settings::read(path, &arguments.bins, console)?, Some(solver), output)?;
    let (job, rule) = rules::choose(&registry, solver.rule.as_deref(), (job, path), console)?;
    registry.problems().iter().for_each(|problem| console.note(&problem.to_string()));
    let opening = match arguments.from.as_deref().map(|from| stored_plan(&job, from, console)).transpose()? {
        Some(plan) if solver.time.is_some() || solver.iterations.is_some() => Opening::Improve(plan),
        Some(plan) => Opening::Plan(plan),
        None => Opening::Search,
    };
    let folder = folder::choose(output.out.as_deref(), &folder::names(std::slice::from_ref(path))[0], true)?;
    outputs::spare(path, &folder)?;
    pack::rehearse(path, &job, &rule)?;

    progress::catch_interrupts();
    // The server's threads end with the process, and need the job until then.
    let job: &'static Job = Box::leak(Box::new(job));
    let (name, backend) = (shown(&folder), Backend { path: path.clone(), job, rule, folder, console });
    let editor = Editor::start(job, Box::new(backend), name, opening)
        .map_err(|error| Failure::failed(format!("cannot listen on 127.0.0.1: {error}")))?;
    let address = editor.address();
    Console { quiet: false, ..console }.result(|| json!({ "address": address }), || vec![address.clone()])?;
    if !arguments.no_open && open::that_detached(&address).is_err() {
        console.note("no browser could be started: open the address yourself");
    }
    console.note("the editor runs until Ctrl-C, and writes nothing until you save");
    wait_for_the_end(&editor, console);
    editor.close();
    Ok(Status::Done)
}

/// The plan may break limits or be older than the job, which is what an editor is for.
fn stored_plan(job: &Job, path: &Path, console: Console) -> Outcome<Plan> {
    let file = read_solution(path, job)?;
    let placements = file.plan.loads.iter().flat_map(|load| &load.placements);
    let figures = placements.flat_map(|placed| [placed.at.x, placed.at.y, placed.rotation]);
    if figures.chain(file.plan.loads.iter().filter_map(|load| load.length)).any(|figure| figure.abs() > FARTHEST) {
        return Err(Failure::bad_input("a position, a rotation or a length is out of range").about(path));
    }
    if !file.unknown.is_empty() {
        let listed = abridged(file.unknown.iter().map(|problem| printable(problem)).collect(), "  ").join("\n");
        console.warn(&format!("{}: this much of the plan is left out\n{listed}", shown(path)));
    }
    Ok(file.plan)
}

/// Someone at a terminal gets the chance to save. A second Ctrl-C ends the process from its handler.
fn wait_for_the_end(editor: &Editor, console: Console) {
    while !progress::interrupted() {
        sleep(LOOK_FOR_SIGNALS);
    }
    let is_attended = || std::io::stderr().is_terminal();
    if editor.has_unsaved_changes() && is_attended() {
        console.warn("the plan has unsaved changes: save them, or press Ctrl-C again to lose them");
    }
    while editor.has_unsaved_changes() && is_attended() {
        sleep(LOOK_FOR_SIGNALS);
    }
    if editor.has_unsaved_changes() {
        console.warn("the plan's last changes were not saved");
    }
}
