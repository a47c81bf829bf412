//! The files of `evenkeel new rule`.

use std::env::consts::{DLL_EXTENSION, DLL_PREFIX};
use std::path::PathBuf;

use evenkeel_rule::sources;

use crate::error::LoadError;
use crate::registry::Registry;
use crate::rule::{NAME_FORM, is_name};

/// What a new rule is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Built by `cargo build --release`.
    #[default]
    Rust,
    /// Built by `make`.
    C,
}

impl Language {
    /// The command that builds a new rule, in its folder.
    pub fn build_command(self) -> &'static str {
        match self {
            Self::Rust => "cargo build --release",
            Self::C => "make",
        }
    }

    /// The library that the command makes, relative to the folder.
    pub fn library(self, name: &str) -> PathBuf {
        let file = format!("{DLL_PREFIX}{}.{DLL_EXTENSION}", library_stem(name));
        match self {
            Self::Rust => ["target", "release", &file].iter().collect(),
            Self::C => file.into(),
        }
    }
}

fn library_stem(name: &str) -> String {
    format!("evenkeel_{}", name.replace('-', "_").to_ascii_lowercase())
}

/// The relative path and the text of each file of a plugin that builds as it is, with no network.
pub fn new_rule_files(name: &str, language: Language) -> Result<Vec<(PathBuf, String)>, LoadError> {
    let refuse = |cause| Err(LoadError::Name { name: name.to_owned(), cause });
    if !is_name(name) {
        return refuse(NAME_FORM);
    }
    if Registry::built_in().by_name(name).is_ok() {
        return refuse("a built-in rule has that name");
    }
    let fill = |&(path, template): &(&str, &str)| {
        let text = template
            .replace("@NAME@", name)
            .replace("@STEM@", &library_stem(name))
            .replace("@BUILD@", language.build_command())
            .replace("@LIBRARY@", &language.library(name).to_string_lossy())
            .replace("@VERSION@", env!("CARGO_PKG_VERSION"));
        (PathBuf::from(path), text)
    };
    let mut files = vec![fill(&("README.md", include_str!("../templates/README.md.in")))];
    match language {
        Language::Rust => {
            let templates = [
                (".gitignore", "/target\n"),
                ("Cargo.toml", include_str!("../templates/Cargo.toml.in")),
                ("src/lib.rs", include_str!("../templates/lib.rs.in")),
                ("evenkeel-rule/Cargo.toml", include_str!("../templates/interface.toml.in")),
                ("evenkeel-rule/include/evenkeel_rule.h", sources::HEADER),
            ];
            files.extend(templates.iter().map(fill));
            files.extend(sources::RUST.iter().map(|(file, text)| fill(&(&format!("evenkeel-rule/src/{file}"), text))));
        }
        Language::C => {
            let templates = [
                (".gitignore", "*.so\n*.dylib\n*.dll\n"),
                ("Makefile", include_str!("../templates/Makefile.in")),
                ("rule.c", include_str!("../templates/rule.c.in")),
                ("evenkeel_rule.h", sources::HEADER),
            ];
            files.extend(templates.iter().map(fill));
        }
    }
    Ok(files)
}
