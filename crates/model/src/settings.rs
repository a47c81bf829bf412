use std::collections::BTreeMap;

/// How far the solver goes. Each mode runs the ones before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Mode {
    /// The placement rule alone.
    Construct,
    /// Then a quick deterministic pass that lowers η.
    Balance,
    /// Then a search for fewer bins and lower η.
    #[default]
    Search,
}

/// The value of one of a rule's options.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum OptionValue {
    /// `true` or `false`.
    Flag(bool),
    /// A whole number.
    Integer(i64),
    /// Any other number.
    Number(f64),
    /// A string.
    Text(String),
    /// An array.
    List(Vec<OptionValue>),
}

/// The `[solver]` table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SolverSettings {
    /// How far to go.
    pub mode: Mode,
    /// The name of the placement rule.
    pub rule: String,
    /// The raster's cell size, or `None` to choose one from the job.
    pub cell: Option<f64>,
    /// Seconds for the whole run. Not used when `iterations` is set.
    pub time: f64,
    /// Whether `time` was asked for, even at its default. See [`Self::stops_when_stalled`].
    pub time_is_given: bool,
    /// A fixed amount of search, which gives the same plan on any machine.
    pub iterations: Option<u64>,
    /// Seeds the search.
    pub seed: u64,
    /// `None` uses every core.
    pub threads: Option<usize>,
    /// Handed to the rule.
    pub options: BTreeMap<String, OptionValue>,
}

const DEFAULT_TIME: f64 = 10.0;

impl SolverSettings {
    /// Whether no budget was asked for, so that the search may end as soon as it has stalled.
    pub fn stops_when_stalled(&self) -> bool {
        !self.time_is_given && self.time == DEFAULT_TIME && self.iterations.is_none()
    }
}

impl Default for SolverSettings {
    fn default() -> Self {
        Self {
            mode: Mode::default(),
            rule: "bl4swirl".to_owned(),
            cell: None,
            time: DEFAULT_TIME,
            time_is_given: false,
            iterations: None,
            seed: 0,
            threads: None,
            options: BTreeMap::new(),
        }
    }
}

/// A kind of file that `pack` writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFile {
    /// `solution.json`.
    Solution,
    /// The drawings.
    Svg,
    /// `placements.csv`.
    Csv,
    /// `report.html`.
    Html,
}

/// The colours of the drawings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Theme {
    /// On white.
    #[default]
    Light,
    /// On near black.
    Dark,
    /// Greys only.
    Print,
}

/// An optional layer of the drawings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overlay {
    /// The four quadrants, with their weights.
    Quadrants,
    /// The raster's cells.
    Cells,
    /// The order of the placements.
    Order,
}

/// The `[output]` table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OutputSettings {
    /// What to write.
    pub files: Vec<OutputFile>,
    /// The colours of the drawings.
    pub theme: Theme,
    /// What to draw over the load.
    pub overlays: Vec<Overlay>,
}

impl Default for OutputSettings {
    fn default() -> Self {
        let files = vec![OutputFile::Solution, OutputFile::Svg, OutputFile::Csv, OutputFile::Html];
        Self { files, theme: Theme::default(), overlays: Vec::new() }
    }
}
