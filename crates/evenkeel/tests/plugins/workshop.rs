//! A folder in which to build plugins and run the binary, cut off from the user's own plugins.

use std::collections::BTreeMap;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;
use tempfile::TempDir;

pub(crate) const CRATE: &str = env!("CARGO_MANIFEST_DIR");

/// Invented cargo, for two trailers.
const CARGO: &str = r#"
bin = [{ length = 8, width = 2.4 }]
item = [
  { name = "skid", outline = [[0, 0], [2, 0], [2, 0.6], [0.7, 0.6], [0.7, 1.3], [0, 1.3]], weight = 900, quantity = 5, rotations = [0, 90, 180] },
  { name = "drum", diameter = 0.6, weight = 200, quantity = 9 },
  { name = "crate", length = 1.7, width = 1.1, weight = 350, quantity = 6, rotations = [0, 90] },
]
"#;

pub(crate) struct Workshop(TempDir);

/// How a run of the binary ended.
pub(crate) struct Ran {
    pub(crate) status: i32,
    /// Both streams.
    pub(crate) text: String,
}

impl Ran {
    #[track_caller]
    pub(crate) fn expect(&self, status: i32, phrases: &[&str]) {
        assert_eq!(self.status, status, "{}", self.text);
        phrases.iter().for_each(|phrase| assert!(self.text.contains(phrase), "no {phrase:?} in: {}", self.text));
    }
}

pub(crate) fn run(command: &mut Command) -> Ran {
    let output = command.output().unwrap();
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    Ran { status: output.status.code().unwrap_or(-1), text }
}

/// One of the workspace's own plugins.
pub(crate) fn built_plugin(stem: &str) -> String {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
        let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("plugins");
        let packages = ["-pevenkeel-bl4", "-pevenkeel-bl4swirl", "-pevenkeel-nearest-target"];
        let mut cargo = Command::new(env!("CARGO"));
        run(cargo.current_dir(CRATE).arg("build").args(packages).arg("--target-dir").arg(&target)).expect(0, &[]);
        target.join("debug")
    });
    FOLDER.join(library(&format!("evenkeel_{stem}"))).to_str().unwrap().to_owned()
}

pub(crate) fn library(stem: &str) -> String {
    format!("{DLL_PREFIX}{stem}{DLL_SUFFIX}")
}

impl Workshop {
    /// With a `job.toml`.
    pub(crate) fn new() -> Self {
        let workshop = Self(TempDir::new().unwrap());
        workshop.set_solver("");
        workshop
    }

    pub(crate) fn set_solver(&self, keys: &str) {
        fs::write(self.path("job.toml"), format!("{CARGO}[solver]\n{keys}")).unwrap();
    }

    /// Its folder is made too.
    pub(crate) fn path(&self, relative: &str) -> PathBuf {
        let path = self.0.path().join(relative);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    /// Compiles a file of `tests/plugins` into `folder`, and returns the library's relative path.
    pub(crate) fn compile(&self, source: &str, folder: &str, stem: &str, defines: &[&str]) -> String {
        let (output, mut compiler) = (format!("{folder}/{}", library(stem)), Command::new("cc"));
        compiler.current_dir(CRATE).args(["-std=c11", "-fPIC", "-shared", "-I../rule/include"]);
        compiler.args(defines.iter().map(|define| format!("-D{define}"))).arg(format!("tests/plugins/{source}"));
        run(compiler.arg("-o").arg(self.path(&output)).arg("-lm")).expect(0, &[]);
        output
    }

    pub(crate) fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.0.path()).env_remove("EVENKEEL_PLUGIN_PATH");
        command.env("HOME", self.path("home")).env("XDG_DATA_HOME", self.path("data"));
        command
    }

    pub(crate) fn evenkeel(&self, arguments: &[&str]) -> Ran {
        run(self.command(env!("CARGO_BIN_EXE_evenkeel")).args(arguments))
    }

    /// Constructs a plan for `job.toml`, in an empty output folder.
    pub(crate) fn pack(&self, arguments: &[&str]) -> Ran {
        fs::remove_dir_all(self.path("out")).ok();
        self.evenkeel(&[&["pack", "job.toml", "--out", "out", "--mode", "construct"], arguments].concat())
    }

    /// The names and contents of the files in `out`.
    pub(crate) fn outputs(&self) -> BTreeMap<String, String> {
        let files = self.path("out").read_dir().unwrap().map(Result::unwrap);
        files.map(|file| (file.file_name().into_string().unwrap(), fs::read_to_string(file.path()).unwrap())).collect()
    }

    /// What the last `pack` wrote.
    pub(crate) fn solution(&self) -> Option<Value> {
        Some(serde_json::from_slice(&fs::read(self.0.path().join("out/solution.json")).ok()?).unwrap())
    }

    #[track_caller]
    pub(crate) fn bins(&self, arguments: &[&str]) -> Value {
        self.pack(arguments).expect(0, &[]);
        self.solution().unwrap()["bins"].take()
    }

    #[track_caller]
    pub(crate) fn expect_no_plan(&self, arguments: &[&str], status: i32, phrases: &[&str]) {
        self.pack(arguments).expect(status, phrases);
        assert!(self.solution().is_none());
    }
}
