//! Words the errors of a job.

use std::collections::HashSet;

use evenkeel_geometry::{Bounds, Point};

use crate::JobSpec;

/// Products of a few figures within these limits neither overflow nor vanish.
const LARGEST: f64 = 1e30;
pub(crate) const SMALLEST_SIZE: f64 = 1e-12;

/// A table of the job. Indices count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Section {
    /// The top level.
    Job,
    /// `[solver]`.
    Solver,
    /// A `[[bin]]`.
    Bin(usize),
    /// An `[[item]]`.
    Item(usize),
    /// A `[[separate]]`.
    Separation(usize),
}

/// Why a job is refused, and where, so that a reader can point to the line.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct JobError {
    /// The table at fault.
    pub section: Section,
    /// The job file's key at fault. `outline` stands for whichever keys give a shape.
    pub key: &'static str,
    /// The cause. It names the bin or item.
    pub message: String,
}

/// Words the errors of one section.
pub(crate) struct Checker {
    pub section: Section,
    pub subject: String,
}

pub(crate) type Checked = Result<(), JobError>;

impl Checker {
    pub(crate) fn error(&self, key: &'static str, problem: &str) -> JobError {
        JobError { section: self.section, key, message: format!("{}{problem}", self.subject) }
    }

    pub(crate) fn require(&self, holds: bool, key: &'static str, problem: &str) -> Checked {
        if holds { Ok(()) } else { Err(self.error(key, problem)) }
    }

    pub(crate) fn finite(&self, key: &'static str, value: f64) -> Checked {
        match value {
            _ if value.abs() <= LARGEST => Ok(()),
            _ if value.is_finite() => Err(self.error(key, &format!("{key} has {value:e}; the limit is {LARGEST:e}"))),
            _ => Err(self.error(key, &format!("{key} must be a finite number, not {value}"))),
        }
    }

    pub(crate) fn not_negative(&self, key: &'static str, value: f64) -> Checked {
        self.finite(key, value)?;
        if value < 0.0 { Err(self.error(key, &format!("{key} must not be negative, but is {value}"))) } else { Ok(()) }
    }

    pub(crate) fn positive(&self, key: &'static str, value: f64) -> Checked {
        self.not_negative(key, value)?;
        self.require(value > 0.0, key, &format!("{key} must be more than 0"))
    }

    pub(crate) fn point(&self, key: &'static str, point: Point) -> Checked {
        self.finite(key, point.x).and(self.finite(key, point.y))
    }

    pub(crate) fn extent(&self, key: &'static str, bounds: Bounds) -> Checked {
        self.point(key, bounds.min).and(self.point(key, bounds.max))?;
        self.require(bounds.size().x.min(bounds.size().y) >= SMALLEST_SIZE, key, "its shape has no area")
    }

    pub(crate) fn unique<'a>(&self, name: &'a str, seen: &mut HashSet<&'a str>) -> Checked {
        self.require(!name.trim().is_empty(), "name", "the name is empty")?;
        self.require(seen.insert(name), "name", "this name is used twice; names must be unique")
    }
}

pub(crate) fn item_checker(job: &JobSpec, index: usize) -> Checker {
    Checker { section: Section::Item(index), subject: format!("item {:?}: ", job.items[index].name) }
}
