#![allow(unsafe_code)]

use std::ffi::{CStr, c_char};
use std::fmt;
use std::path::{Path, PathBuf};

use evenkeel_rule::abi;
use evenkeel_supervisor::{Call, Watch, failure_to_load};

use crate::error::LoadError;
use crate::library;

/// The size of [`abi::Rule`] in version 1, which ends with `destroy`.
const FIRST_SIZE: usize = std::mem::offset_of!(abi::Rule, destroy) + size_of::<usize>();
const LONGEST_NAME: usize = 64;
pub(crate) const NAME_FORM: &str = "a name is up to 64 ASCII letters, digits, '-' and '_'";

/// Where a rule comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// It is linked into the program.
    BuiltIn,
    /// It was loaded from this file.
    Library(PathBuf),
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BuiltIn => formatter.write_str("built in"),
            Self::Library(path) => path.display().fmt(formatter),
        }
    }
}

/// A placement rule, linked in or loaded. Both kinds are called through the C ABI.
#[derive(Clone)]
pub struct Rule {
    name: String,
    description: String,
    option_names: Vec<String>,
    origin: Origin,
    pub(crate) raw: abi::Rule,
}

// SAFETY: `raw`'s strings are not read again, and the ABI lets separate passes run on any threads.
unsafe impl Send for Rule {}
unsafe impl Sync for Rule {}

impl Rule {
    /// Loads a plugin, which runs its code. The library is never unloaded.
    ///
    /// Its answers are checked and its panics are errors, but it runs in this process: a crash or a hang is yours too.
    pub fn load(path: &Path) -> Result<Self, LoadError> {
        let load = || {
            let file = library::locate(path)?;
            if let Some(cause) = failure_to_load(&file) {
                return Err(cause.to_owned());
            }
            // SAFETY: a library that exports the entry point is trusted to keep to the ABI.
            let read = || unsafe { Self::read(library::open(&file)?, Origin::Library(file.clone())) };
            Watch::new("", &file).call(Call::Load, read)
        };
        load().map_err(|cause| LoadError::File { path: path.to_owned(), cause })
    }

    /// A rule that is part of the calling program.
    pub fn linked<R: evenkeel_rule::Rule>() -> Result<Self, LoadError> {
        // SAFETY: `describe` keeps to the ABI, so that only the name can be wrong.
        unsafe { Self::read(evenkeel_rule::describe::<R>(), Origin::BuiltIn) }
            .map_err(|_| LoadError::Name { name: R::NAME.to_owned(), cause: NAME_FORM })
    }

    /// # Safety
    /// `raw` is null, or starts with a true `size` and an `abi_version` to which the rest of it keeps.
    unsafe fn read(raw: *const abi::Rule, origin: Origin) -> Result<Self, String> {
        let ours = abi::ABI_VERSION;
        if raw.is_null() {
            return Err(format!("the plugin has no rule for ABI version {ours}; it may need a newer Evenkeel"));
        }
        let (size, version) = unsafe { ((*raw).size, (*raw).abi_version) };
        if version > ours {
            return Err(format!("it is built for ABI version {version}, newer than this Evenkeel's {ours}"));
        }
        if version == 0 || size < FIRST_SIZE {
            return Err("its rule's size or abi_version is not set".to_owned());
        }
        // Fields that are newer than the plugin stay null.
        let mut whole: abi::Rule = unsafe { std::mem::zeroed() };
        unsafe { raw.cast::<u8>().copy_to((&raw mut whole).cast(), size.min(size_of::<abi::Rule>())) };

        let (name, description) = unsafe { (one_line(whole.name), one_line(whole.description)) };
        if !is_name(&name) {
            return Err(format!("its rule is named {name:?}, but {NAME_FORM}"));
        }
        if whole.place.is_none() {
            return Err(format!("its rule {name:?} has no place function"));
        }
        let mut option_names = Vec::new();
        while !whole.option_names.is_null()
            && let next = unsafe { *whole.option_names.add(option_names.len()) }
            && !next.is_null()
        {
            option_names.push(unsafe { one_line(next) });
        }
        Ok(Self { name, description, option_names, origin, raw: whole })
    }

    /// What jobs call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// One line about it.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// The keys that it takes in `[solver.options]`.
    pub fn option_names(&self) -> &[String] {
        &self.option_names
    }

    /// Where it comes from.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// Tells a supervisor, if there is one, of the calls of a loaded rule.
    pub(crate) fn watch(&self) -> Watch {
        match &self.origin {
            Origin::BuiltIn => Watch::default(),
            Origin::Library(file) => Watch::new(&self.name, file),
        }
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Rule").field("name", &self.name).field("origin", &self.origin).finish_non_exhaustive()
    }
}

pub(crate) fn is_name(name: &str) -> bool {
    (1..=LONGEST_NAME).contains(&name.len())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'))
}

/// A plugin's string, fit for a terminal.
///
/// # Safety
/// `text` is null or a C string.
pub(crate) unsafe fn one_line(text: *const c_char) -> String {
    if text.is_null() {
        return String::new();
    }
    unsafe { CStr::from_ptr(text) }.to_string_lossy().replace(char::is_control, " ")
}
