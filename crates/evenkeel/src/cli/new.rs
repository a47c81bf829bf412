//! `evenkeel new`, which never overwrites anything.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use evenkeel_loader::{Language, new_rule_files};
use serde_json::json;

use super::console::Console;
use super::failure::{Failure, Outcome, shown};

pub(crate) fn job(argument: &Path, console: Console) -> Outcome {
    let given = last_part(argument)?;
    let name = given.strip_suffix(".toml").unwrap_or(&given);
    if name.trim().is_empty() {
        return Err(Failure::bad_input("the job needs a name"));
    }
    let path = argument.with_file_name(format!("{name}.toml"));
    let mut file = File::create_new(&path).map_err(|error| refused(&path, &error))?;
    if let Err(error) = file.write_all(evenkeel_formats::starter_job(name).as_bytes()) {
        let _ = fs::remove_file(&path);
        return Err(cannot_write(&path, &error));
    }
    announce(&path, &[format!("evenkeel pack {}", quoted(&path))], console)
}

pub(crate) fn rule(folder: &Path, language: Language, console: Console) -> Outcome {
    let name = last_part(folder)?;
    let files = new_rule_files(&name, language).map_err(Failure::bad_input)?;
    fs::create_dir(folder).map_err(|error| refused(folder, &error))?;
    let write = |(relative, text): &(PathBuf, String)| {
        let path = folder.join(relative);
        fs::create_dir_all(path.parent().unwrap_or(folder)).and_then(|()| fs::write(path, text))
    };
    if let Err(error) = files.iter().try_for_each(write) {
        // The folder is new, so all that is in it came from here.
        let _ = fs::remove_dir_all(folder);
        return Err(cannot_write(folder, &error));
    }
    let build = format!("(cd {} && {})", quoted(folder), language.build_command());
    announce(
        folder,
        &[build, format!("evenkeel pack JOB --rule {}", quoted(&folder.join(language.library(&name))))],
        console,
    )
}

fn last_part(path: &Path) -> Outcome<String> {
    let name = path.file_name().and_then(|name| name.to_str());
    name.map(str::to_owned).ok_or_else(|| Failure::bad_input("this is not a name").about(path))
}

fn refused(path: &Path, error: &io::Error) -> Failure {
    match error.kind() {
        ErrorKind::AlreadyExists => {
            Failure::bad_input("this exists already, and was left as it is: choose another name").about(path)
        }
        ErrorKind::NotFound | ErrorKind::NotADirectory => Failure::bad_input("its folder does not exist").about(path),
        _ => cannot_write(path, error),
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::failed(format!("cannot write: {error}")).about(path)
}

/// As a shell would want it.
fn quoted(path: &Path) -> String {
    let text = shown(path);
    let is_plain = text.chars().all(|character| character.is_alphanumeric() || "._-/".contains(character));
    if is_plain { text } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

fn announce(path: &Path, commands: &[String], console: Console) -> Outcome {
    let lines = [format!("wrote {}; to try it:", shown(path))]
        .into_iter()
        .chain(commands.iter().map(|line| format!("  {line}")));
    console.result(|| json!({ "path": path.to_string_lossy() }), || lines.collect())
}
