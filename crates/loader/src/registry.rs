use std::collections::HashSet;
use std::env;
use std::ffi::OsStr;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use evenkeel_bl4_rule::Bl4;
use evenkeel_bl4swirl_rule::Bl4Swirl;

use crate::error::LoadError;
use crate::rule::{Origin, Rule, is_name};

static BUILT_IN: LazyLock<Vec<Rule>> =
    LazyLock::new(|| [Rule::linked::<Bl4>(), Rule::linked::<Bl4Swirl>()].into_iter().flatten().collect());

/// The rules that can be named. A plugin with the name of a built-in rule takes its place.
#[derive(Clone, Debug)]
pub struct Registry {
    rules: Vec<Rule>,
    problems: Vec<LoadError>,
}

impl Registry {
    /// BL4 and BL4SWIRL alone. Nothing is loaded.
    pub fn built_in() -> Self {
        Self { rules: BUILT_IN.clone(), problems: Vec::new() }
    }

    /// The built-in rules, and the plugins in `folders` and in [`Self::standard_folders`].
    ///
    /// Only one of `folders` that cannot be read is an error. Other trouble goes into [`Self::problems`].
    pub fn discover(folders: &[PathBuf]) -> Result<Self, LoadError> {
        let mut registry = Self::built_in();
        let unreadable = |folder: &Path, error| LoadError::File {
            path: folder.to_owned(),
            cause: format!("cannot read the plugin folder: {error}"),
        };
        let mut files = Vec::new();
        for folder in folders {
            files.extend(libraries_in(folder).map_err(|error| unreadable(folder, error))?);
        }
        for folder in Self::standard_folders() {
            match libraries_in(&folder) {
                Ok(found) => files.extend(found),
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                Err(error) => registry.problems.push(unreadable(&folder, error)),
            }
        }
        let mut seen = HashSet::new();
        for file in files.iter().filter(|&file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone()))) {
            match Rule::load(file) {
                Ok(rule) => registry.add(rule),
                Err(problem) => registry.problems.push(problem),
            }
        }
        registry.rules.sort_by(|a, b| a.name().cmp(b.name()));
        Ok(registry)
    }

    /// Whether [`Self::discover`] or [`Self::by_name_or_path`] would load a library. This loads none.
    #[doc(hidden)]
    pub fn would_load(folders: &[PathBuf], rule: Option<&str>) -> bool {
        let has_library = |folder: &PathBuf| libraries_in(folder).is_ok_and(|files| !files.is_empty());
        rule.is_some_and(|rule| is_path(rule.as_ref()))
            || folders.iter().chain(&Self::standard_folders()).any(has_library)
    }

    /// Those of `EVENKEEL_PLUGIN_PATH`, `evenkeel/plugins` in the user's data folder, and `plugins` beside the program.
    pub fn standard_folders() -> Vec<PathBuf> {
        let listed = env::var_os("EVENKEEL_PLUGIN_PATH").unwrap_or_default();
        // An empty entry would mean the working directory.
        let listed = env::split_paths(&listed).filter(|folder| !folder.as_os_str().is_empty());
        let data = dirs::data_dir().filter(|data| data.is_absolute()).map(|data| data.join("evenkeel").join("plugins"));
        let beside = env::current_exe().ok().map(|program| program.with_file_name("plugins"));
        listed.chain(data).chain(beside).collect()
    }

    fn add(&mut self, rule: Rule) {
        self.rules.retain(|known| known.name() != rule.name() || *known.origin() != Origin::BuiltIn);
        let namesake = self.rules.iter().find(|known| known.name() == rule.name());
        if let (Some(Origin::Library(first)), Origin::Library(second)) = (namesake.map(Rule::origin), rule.origin()) {
            let (name, first, second) = (rule.name().to_owned(), first.clone(), second.clone());
            self.problems.push(LoadError::Duplicate { name, first, second });
        }
        self.rules.push(rule);
    }

    /// Every rule, by name.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The files that did not load, and the names that two libraries claim.
    pub fn problems(&self) -> &[LoadError] {
        &self.problems
    }

    /// The rule of this name. This is the lookup for a job file: it never takes a path.
    pub fn by_name(&self, name: &str) -> Result<Rule, LoadError> {
        if is_path(name.as_ref()) {
            let cause = "a job can only name a rule; give a library's path to --rule, or its folder to --plugin-dir";
            return Err(LoadError::Name { name: name.to_owned(), cause });
        }
        let is_clash = |problem: &&LoadError| matches!(problem, LoadError::Duplicate { name: of, .. } if of == name);
        if let Some(clash) = self.problems.iter().find(is_clash) {
            return Err(clash.clone());
        }
        self.rules.iter().find(|rule| rule.name() == name).cloned().ok_or_else(|| {
            let mut known: Vec<String> = self.rules.iter().map(|rule| rule.name().to_owned()).collect();
            known.dedup();
            let skipped = self.problems.iter().filter(|problem| matches!(problem, LoadError::File { .. }));
            LoadError::Unknown { name: name.to_owned(), known, skipped: skipped.cloned().collect() }
        })
    }

    /// The lookup for the command line: whatever has a dot or a path separator is a library to load.
    pub fn by_name_or_path(&self, argument: impl AsRef<OsStr>) -> Result<Rule, LoadError> {
        let argument = argument.as_ref();
        if is_path(argument) { Rule::load(Path::new(argument)) } else { self.by_name(&argument.to_string_lossy()) }
    }
}

fn is_path(argument: &OsStr) -> bool {
    let text = argument.to_string_lossy();
    !is_name(&text) && text.contains(|character| character == '.' || std::path::is_separator(character))
}

fn libraries_in(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut files = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == env::consts::DLL_EXTENSION));
    files.sort();
    Ok(files)
}
