//! A fault in a key, before its line is known.

use crate::error::shortened;

/// What is wrong with a key of a table that the caller knows.
#[derive(Debug)]
pub(super) struct KeyError {
    /// It may lead into inner tables, as `tractor.steer` does.
    pub key: &'static str,
    pub cause: String,
}

impl KeyError {
    pub(super) fn new(key: &'static str, cause: impl Into<String>) -> Self {
        Self { key, cause: cause.into() }
    }

    /// Says which bin or item it is about.
    pub(super) fn about(self, kind: &str, name: &str) -> Self {
        Self::new(self.key, format!("{kind} {:?}: {}", shortened(name), self.cause))
    }
}
