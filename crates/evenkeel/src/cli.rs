//! The `evenkeel` command. It is public for the binary and the Python package alone, and may change in any release.

mod arguments;
mod check;
mod console;
mod convert;
mod draw;
mod earlier;
#[cfg(feature = "editor")]
mod edit;
pub mod embedded;
mod failure;
mod folder;
mod new;
mod outputs;
mod pack;
mod presets;
mod progress;
mod readings;
mod rules;
mod settings;
mod summary;
mod supervision;
mod swap;
mod table;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};

use arguments::{Arguments, Command, New};
use console::Console;
use failure::Outcome;
use supervision::Supervision;

/// Is the whole program: takes its arguments, the program's name first, and gives its exit status.
///
/// The process must not have started any thread, since it forks before it loads a plugin.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let Arguments { command, quiet, json } = Arguments::parse_from(arguments);
    let console = Console { quiet, json };
    let plugins = match &command {
        Command::Pack(pack) => Some((&pack.plugins, Some(&pack.solver))),
        #[cfg(feature = "editor")]
        Command::Edit(edit) => Some((&edit.plugins, Some(&edit.solver))),
        Command::Rules(plugins) => Some((plugins, None)),
        _ => None,
    };
    let supervision = plugins.map(|(plugins, solver)| Supervision::new(plugins, solver)).unwrap_or_default();
    supervision.run(console, || run(command, console))
}

fn run(command: Command, console: Console) -> Outcome {
    match command {
        Command::Pack(arguments) => pack::run(&arguments, console),
        #[cfg(feature = "editor")]
        Command::Edit(arguments) => edit::run(&arguments, console),
        Command::Check { job, solution, bins } => check::run(&job, &solution, &bins, console),
        Command::Draw(arguments) => draw::run(&arguments, console),
        Command::Convert { file, bins, preview } => convert::run(&file, &bins, preview.as_deref(), console),
        Command::Presets => presets::list(console),
        Command::Rules(plugins) => rules::list(&plugins, console),
        Command::New(New::Job { name }) => new::job(&name, console),
        Command::New(New::Rule { name, lang }) => new::rule(&name, lang, console),
        Command::Schema => console.document(evenkeel_formats::JOB_SCHEMA),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "evenkeel", &mut script);
            console.document(&String::from_utf8_lossy(&script))
        }
    }
}
