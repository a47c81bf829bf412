//! The commands and their flags. The doc comments here are the help.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};
use evenkeel::model::{Mode, OutputFile, Overlay, Theme};
use evenkeel_loader::Language;

const EXAMPLES: &str = "\
Examples:
  evenkeel new job first                            write first.toml, a job to start from
  evenkeel pack first.toml                          pack it into out/first/
  evenkeel check first.toml out/first/solution.json

Exit status:
  0  everything is placed
  1  check found faults, or a plugin or the program failed
  2  bad input or usage; nothing was written
  3  a plan was written, but some items are unplaced";

const PACK_EXAMPLES: &str = "\
Examples:
  evenkeel pack list.xlsx --bin curtainsider        a cargo list, with no job file
  evenkeel pack load.toml --time 30 --out plans/monday
  evenkeel pack load.toml --mode balance            a quick plan, with no search
  evenkeel pack load.toml --iterations 20000        the same plan on any machine
  evenkeel pack load.toml --from out/load/solution.json --time 60
  evenkeel pack jobs/*.toml                         a row and a folder for each job

Ctrl-C, SIGTERM or SIGHUP ends the search and writes the best plan so far.";

const DRAW_EXAMPLES: &str = "\
Examples:
  evenkeel draw load.toml out/load/solution.json --theme print
  evenkeel draw load.toml edited.json --overlays quadrants,order --out figures";

const COMPLETION_EXAMPLES: &str = "\
Examples:
  evenkeel completions bash > ~/.local/share/bash-completion/completions/evenkeel
  evenkeel completions fish > ~/.config/fish/completions/evenkeel.fish";

/// Packs irregular cargo into as few bins as possible, with each bin's centre of gravity on target.
#[derive(Parser)]
#[command(name = "evenkeel", version, after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print no summary, notes or progress; errors and unplaced items are still reported
    #[arg(short, long, global = true, help_heading = "Printing")]
    pub quiet: bool,
    /// Print results as JSON instead of tables
    #[arg(long, global = true, help_heading = "Printing")]
    pub json: bool,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Solve jobs, and write their plans, drawings and reports
    #[command(after_help = PACK_EXAMPLES)]
    Pack(Box<Pack>),
    /// Solve a job, and change its plan by hand in the browser
    #[cfg(feature = "editor")]
    #[command(
        after_help = "Examples:\n  evenkeel edit load.toml\n  evenkeel edit load.toml --from out/load/solution.json"
    )]
    Edit(Box<Edit>),
    /// Judge a plan, however it was made, and list its faults
    #[command(after_help = "Example:\n  evenkeel check load.toml out/load/solution.json")]
    Check {
        /// The job
        job: PathBuf,
        /// The plan, as a solution.json
        solution: PathBuf,
        #[command(flatten)]
        bins: Bins,
    },
    /// Write a plan's drawings, loading list and report, without solving
    #[command(after_help = DRAW_EXAMPLES)]
    Draw(Draw),
    /// Print a job that needs no other file, with its imports and drawings resolved
    #[command(
        after_help = "Example:\n  evenkeel convert swim.xml > swim.toml\n  evenkeel convert press.dxf --preview press-read.svg"
    )]
    Convert {
        /// A job, or an instance file that holds its own bins
        file: PathBuf,
        #[command(flatten)]
        bins: Bins,
        /// Also write a picture of each footprint over its drawing; FILE may then be a drawing alone
        #[arg(long, value_name = "PICTURE.svg")]
        preview: Option<PathBuf>,
    },
    /// List the vehicles, containers and pallets that `preset` and --bin can name
    #[command(after_help = "Example:\n  evenkeel presets && evenkeel pack list.xlsx --bin curtainsider")]
    Presets,
    /// List the placement rules and where each comes from
    #[command(after_help = "Example:\n  evenkeel rules --plugin-dir target/release")]
    Rules(Plugins),
    /// Start a job or a placement rule
    #[command(subcommand)]
    New(New),
    /// Print the JSON Schema of job files, for completion in editors
    #[command(after_help = "Example:\n  evenkeel schema > job.schema.json")]
    Schema,
    /// Print a completion script for a shell
    #[command(after_help = COMPLETION_EXAMPLES)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Subcommand)]
pub(crate) enum New {
    /// Write NAME.toml, a commented job that packs as it is
    #[command(after_help = "Example:\n  evenkeel new job first && evenkeel pack first.toml")]
    Job {
        /// The job's name
        name: PathBuf,
    },
    /// Write the folder NAME, a plugin that builds as it is
    #[command(after_help = "Example:\n  evenkeel new rule corners --lang c && make -C corners")]
    Rule {
        /// The rule's name
        name: PathBuf,
        /// The language to write it in
        #[arg(long, default_value = "rust", value_parser = one_of(LANGUAGES))]
        lang: Language,
    },
}

#[derive(Args)]
pub(crate) struct Pack {
    /// TOML jobs, cargo lists with --bin, or instance files that hold their own bins
    #[arg(required = true, value_name = "JOB")]
    pub jobs: Vec<PathBuf>,
    /// Start from this earlier plan, even if it is incomplete or the job has gained or lost items
    #[arg(long, value_name = "SOLUTION")]
    pub from: Option<PathBuf>,
    #[command(flatten)]
    pub bins: Bins,
    #[command(flatten)]
    pub plugins: Plugins,
    #[command(flatten)]
    pub solver: Solver,
    #[command(flatten)]
    pub output: Output,
}

#[cfg(feature = "editor")]
#[derive(Args)]
pub(crate) struct Edit {
    /// A job, or a cargo list with --bin
    pub job: PathBuf,
    /// Open this earlier plan, legal or not. It is searched further only with --time or --iterations
    #[arg(long, value_name = "SOLUTION")]
    pub from: Option<PathBuf>,
    /// Print the address, and start no browser
    #[arg(long)]
    pub no_open: bool,
    #[command(flatten)]
    pub bins: Bins,
    #[command(flatten)]
    pub plugins: Plugins,
    #[command(flatten)]
    pub solver: Solver,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub(crate) struct Draw {
    /// The job
    pub job: PathBuf,
    /// The plan, as a solution.json
    pub solution: PathBuf,
    #[command(flatten)]
    pub bins: Bins,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub(crate) struct Bins {
    /// Load this equipment from `evenkeel presets`, so that a cargo list needs no job file; may be repeated
    #[arg(long, value_name = "PRESET")]
    pub bin: Vec<String>,
}

#[derive(Args)]
pub(crate) struct Plugins {
    /// Look for rules in this folder too; may be repeated
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub plugin_dir: Vec<PathBuf>,
    /// For a debugger: run plugins in this process, where a crash is not caught and a rule may take for ever
    #[arg(long)]
    pub unsupervised: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Solver (these override the job)")]
pub(crate) struct Solver {
    /// How far to go: the rule alone, then a balance pass, then a search
    #[arg(long, value_parser = one_of(MODES))]
    pub mode: Option<Mode>,
    /// The placement rule: a name from `evenkeel rules`, or the path of a library
    #[arg(long, value_hint = ValueHint::FilePath)]
    pub rule: Option<String>,
    /// The size of the raster's cells, in the job's unit of length
    #[arg(long, value_name = "SIZE", value_parser = positive, allow_negative_numbers = true)]
    pub cell: Option<f64>,
    /// The time for each job, from reading to writing
    #[arg(long, value_name = "SECONDS", value_parser = positive, allow_negative_numbers = true)]
    pub time: Option<f64>,
    /// A fixed amount of search instead of a time, which gives the same plan on any machine
    #[arg(long, value_name = "COUNT", conflicts_with = "time", allow_negative_numbers = true)]
    pub iterations: Option<u64>,
    /// The seed of the search
    #[arg(long, allow_negative_numbers = true)]
    pub seed: Option<u64>,
    /// How many threads to use
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true)]
    pub threads: Option<usize>,
}

#[derive(Args)]
#[command(next_help_heading = "Output (these override the job)")]
pub(crate) struct Output {
    /// The folder to write to; with several jobs, the folder of their folders [default: out/JOB]
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out: Option<PathBuf>,
    /// What to write, separated by commas
    #[arg(long, value_name = "KINDS", value_delimiter = ',', value_parser = one_of(FILES))]
    pub files: Option<Vec<OutputFile>>,
    /// The colours of the drawings
    #[arg(long, value_parser = one_of(THEMES))]
    pub theme: Option<Theme>,
    /// What to draw over the load, separated by commas
    #[arg(long, value_name = "LAYERS", value_delimiter = ',', value_parser = one_of(OVERLAYS))]
    pub overlays: Option<Vec<Layer>>,
}

/// An overlay, or `none`.
type Layer = Option<Overlay>;
type Names<Value> = &'static [(&'static str, Value)];

const MODES: Names<Mode> = &[("construct", Mode::Construct), ("balance", Mode::Balance), ("search", Mode::Search)];
const LANGUAGES: Names<Language> = &[("rust", Language::Rust), ("c", Language::C)];
const THEMES: Names<Theme> = &[("light", Theme::Light), ("dark", Theme::Dark), ("print", Theme::Print)];
const FILES: Names<OutputFile> = &[
    ("solution", OutputFile::Solution),
    ("svg", OutputFile::Svg),
    ("csv", OutputFile::Csv),
    ("html", OutputFile::Html),
];
const OVERLAYS: Names<Layer> = &[
    ("quadrants", Some(Overlay::Quadrants)),
    ("cells", Some(Overlay::Cells)),
    ("order", Some(Overlay::Order)),
    ("none", None),
];

fn one_of<Value: Copy + Send + Sync>(names: Names<Value>) -> impl TypedValueParser<Value = Value> {
    PossibleValuesParser::new(names.iter().map(|(name, _)| name)).try_map(move |given| {
        names.iter().find(|(name, _)| *name == given).map(|&(_, value)| value).ok_or("not one of the possible values")
    })
}

fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&value: &f64| value > 0.0 && value.is_finite()).ok_or("it must be a number above 0")
}
