//! `evenkeel draw`.

use evenkeel::model::OutputFile;
use serde_json::json;

use super::arguments::Draw;
use super::console::Console;
use super::failure::{Failure, Outcome};
use super::{check, folder, outputs, pack, settings};

pub(crate) fn run(arguments: &Draw, console: Console) -> Outcome {
    let Draw { job: path, solution, bins, output } = arguments;
    let job = settings::overridden(settings::read(path, bins, console)?, None, output)?;
    let kinds = match &output.files {
        Some(kinds) if kinds.contains(&OutputFile::Solution) => {
            return Err(Failure::bad_input("--files: draw writes svg, csv and html; only pack writes a solution"));
        }
        Some(kinds) => kinds.clone(),
        None => job
            .output
            .files
            .iter()
            .copied()
            .filter(|&kind| kind != OutputFile::Solution)
            .chain([OutputFile::Svg])
            .collect(),
    };
    let solution = check::legal_solution(&job, solution)?;
    let folder = folder::choose(output.out.as_deref(), &folder::names(std::slice::from_ref(path))[0], true)?;
    outputs::spare(path, &folder)?;
    let written = outputs::write(&job, &solution, &kinds, &folder)?;
    console.result(
        || json!({ "out": folder.to_string_lossy(), "files": written.names() }),
        || vec![written.describe(&folder)],
    )?;
    Ok(pack::report_unplaced(path, &job, &solution, console))
}
