//! The files that a plan becomes.

use std::borrow::Cow;
use std::path::Path;

use evenkeel::model::{OutputFile, Overlay};
use evenkeel::report::{bin_svgs, overview_svg, placements_csv, report_html};
use evenkeel::{Job, Solution, write_solution};
use rayon::prelude::*;

use super::failure::{Failure, Outcome, shown};
use super::swap;

type Render = fn(&Job, &Solution) -> String;

const OVERVIEW: &str = "overview.svg";
/// The files of which there is one.
const SINGLE_FILES: [(OutputFile, &str, Render); 4] = [
    (OutputFile::Svg, OVERVIEW, |job, solution| overview_svg(job, &solution.plan)),
    (OutputFile::Csv, "placements.csv", |job, solution| placements_csv(job, &solution.plan)),
    (OutputFile::Html, "report.html", report_html),
    (OutputFile::Solution, swap::SOLUTION, write_solution),
];

/// What was written.
pub(crate) struct Written {
    /// How many `bin-N.svg`.
    pub drawings: usize,
    others: Vec<&'static str>,
}

/// `job`, with the size of its cells if those are to be drawn.
pub(crate) fn for_drawing(job: &Job) -> Outcome<Cow<'_, Job>> {
    if !job.output.overlays.contains(&Overlay::Cells) || job.solver.cell.is_some() {
        return Ok(Cow::Borrowed(job));
    }
    let mut spec = job.clone().into_spec();
    spec.solver.cell = Some(evenkeel_kernel::cell_size(job));
    Job::new(spec).map(Cow::Owned).map_err(Failure::failed)
}

pub(crate) fn write(job: &Job, solution: &Solution, kinds: &[OutputFile], folder: &Path) -> Outcome<Written> {
    let job = &*for_drawing(job)?;
    let singles: Vec<_> = SINGLE_FILES.iter().filter(|(kind, ..)| kinds.contains(kind)).collect();
    let (drawings, others): (_, Vec<_>) = rayon::join(
        || if kinds.contains(&OutputFile::Svg) { bin_svgs(job, &solution.plan) } else { Vec::new() },
        || singles.par_iter().map(|&&(_, name, render)| (name.to_owned(), render(job, solution))).collect(),
    );
    let written = Written { drawings: drawings.len(), others: singles.iter().map(|&&(_, name, _)| name).collect() };
    let files: Vec<_> = (1..).map(drawing_name).zip(drawings).chain(others).collect();
    let replaces_drawings = kinds.contains(&OutputFile::Svg) || kinds.contains(&OutputFile::Solution);
    swap::replace(folder, &files, |name| replaces_drawings && written.outdates(name))?;
    Ok(written)
}

/// Refuses a folder in which one of a plan's files would take the place of the job's own.
pub(crate) fn spare(job: &Path, folder: &Path) -> Outcome<()> {
    let (Ok(file), Ok(folder)) = (job.canonicalize(), folder.canonicalize()) else { return Ok(()) };
    let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_output = drawing_number(&name).is_some() || SINGLE_FILES.iter().any(|&(_, output, _)| output == name);
    if is_output && file.parent() == Some(&folder) {
        return Err(Failure::bad_input("the plan would be written over this file: choose another --out").about(job));
    }
    Ok(())
}

fn drawing_name(number: usize) -> String {
    format!("bin-{number}.svg")
}

fn drawing_number(name: &str) -> Option<usize> {
    let number = name.strip_prefix("bin-")?.strip_suffix(".svg")?.parse().ok()?;
    (name == drawing_name(number)).then_some(number)
}

impl Written {
    /// Whether `name` is that of a drawing which is not among these files.
    fn outdates(&self, name: &str) -> bool {
        drawing_number(name).is_some_and(|number| number > self.drawings)
            || (name == OVERVIEW && !self.others.contains(&OVERVIEW))
    }

    pub(crate) fn names(&self) -> Vec<String> {
        (1..=self.drawings).map(drawing_name).chain(self.others.iter().map(|&name| name.to_owned())).collect()
    }

    /// One line for the terminal.
    pub(crate) fn describe(&self, folder: &Path) -> String {
        let drawings = match self.drawings {
            0 => None,
            1 => Some(drawing_name(1)),
            last => Some(format!("{} to {}", drawing_name(1), drawing_name(last))),
        };
        let names: Vec<&str> = drawings.as_deref().into_iter().chain(self.others.iter().copied()).collect();
        format!("wrote {}: {}", shown(folder), if names.is_empty() { "no files".to_owned() } else { names.join(", ") })
    }

    /// The files in `folder` that an earlier run wrote and this one did not replace.
    pub(crate) fn leftovers(&self, folder: &Path) -> Vec<&'static str> {
        let names = SINGLE_FILES.iter().map(|&(_, name, _)| name);
        names.filter(|name| !self.others.contains(name) && folder.join(name).exists()).collect()
    }
}
