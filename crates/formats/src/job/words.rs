//! The keys whose value is one of a few words.

use evenkeel_model::{Door, Mode, OutputFile, Overlay, Stow, Theme};

use super::key_error::KeyError;
use crate::spelling::suggestion;

/// The words that a key may have, and what they stand for.
pub(crate) type Choices<T> = &'static [(&'static str, T)];

pub(crate) const MODES: Choices<Mode> =
    &[("construct", Mode::Construct), ("balance", Mode::Balance), ("search", Mode::Search)];
pub(super) const FILES: Choices<OutputFile> = &[
    ("solution", OutputFile::Solution),
    ("svg", OutputFile::Svg),
    ("csv", OutputFile::Csv),
    ("html", OutputFile::Html),
];
pub(super) const THEMES: Choices<Theme> = &[("light", Theme::Light), ("dark", Theme::Dark), ("print", Theme::Print)];
pub(super) const OVERLAYS: Choices<Overlay> =
    &[("quadrants", Overlay::Quadrants), ("cells", Overlay::Cells), ("order", Overlay::Order)];
/// Whether the holes are filled.
pub(super) const FOOTPRINTS: Choices<bool> = &[("drawn", false), ("silhouette", true)];
pub(super) const STOWS: Choices<Stow> = &[("centre", Stow::Centre), ("front", Stow::Front)];
pub(super) const DOORS: Choices<Door> =
    &[("rear", Door::Rear), ("left", Door::Left), ("right", Door::Right), ("top", Door::Top)];

pub(super) fn names<T>(choices: Choices<T>) -> Vec<&'static str> {
    choices.iter().map(|(name, _)| *name).collect()
}

pub(crate) fn word_for<T: PartialEq>(choices: Choices<T>, chosen: &T) -> &'static str {
    choices.iter().find(|(_, choice)| choice == chosen).map_or("", |(name, _)| name)
}

pub(super) fn choose<T: Copy>(key: &'static str, choices: Choices<T>, word: &str) -> Result<T, KeyError> {
    let unknown =
        || KeyError::new(key, format!("{key}: unknown value {word:?}; {}", suggestion(word, &names(choices))));
    choices.iter().find(|(name, _)| *name == word).map(|(_, choice)| *choice).ok_or_else(unknown)
}
