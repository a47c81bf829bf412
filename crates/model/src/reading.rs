//! What the verifier measured for one limit.

use crate::{Fault, FaultKind, Units, figure};

/// What a reading's figures are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// In the job's unit of weight.
    Weight,
    /// In the job's unit of length.
    Length,
    /// Weight for each unit of area.
    Pressure,
    /// A number of things.
    Count,
}

impl Measure {
    /// `value` for a message, with its unit where the job states one.
    pub fn show(self, units: &Units, value: f64) -> String {
        match (self, &units.weight, &units.length) {
            (Self::Weight, ..) => units.show_weight(value),
            (Self::Length, ..) => units.show_length(value),
            (Self::Pressure, Some(_), Some(length)) => format!("{}/{length}²", units.show_weight(value)),
            (Self::Pressure | Self::Count, ..) => figure(value),
        }
    }
}

/// One limit: what is allowed, and what the plan has.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The kind of limit.
    pub kind: FaultKind,
    /// What sheets call it, such as `Load on tridem`. It may hold the user's text.
    pub name: String,
    /// An index into [`crate::Load::legs`], for a limit that is read on every leg.
    pub leg: Option<usize>,
    /// What the figures are.
    pub measure: Measure,
    /// The least that is allowed.
    pub least: Option<f64>,
    /// The most that is allowed.
    pub most: Option<f64>,
    /// What the plan has.
    pub actual: f64,
    /// Indices into the load's placements, of the items that the figure is read at.
    pub placements: Vec<usize>,
    /// What is wrong, if the limit is broken.
    pub problem: Option<String>,
}

impl Reading {
    pub(crate) fn new(kind: FaultKind, name: impl Into<String>, measure: Measure, actual: f64) -> Self {
        let (name, placements) = (name.into(), Vec::new());
        Self { kind, name, leg: None, measure, least: None, most: None, actual, placements, problem: None }
    }

    /// Broken, in the words of `problem`, if the figure is more than `forgiven` over `most`.
    pub(crate) fn at_most(self, most: f64, forgiven: f64, problem: impl FnOnce() -> String) -> Self {
        let problem = self.problem.or_else(|| (self.actual > most + forgiven).then(problem));
        Self { most: most.is_finite().then_some(most), problem, ..self }
    }

    /// Broken, in the words of `problem`, if the figure is more than `forgiven` under `least`.
    pub(crate) fn at_least(self, least: f64, forgiven: f64, problem: impl FnOnce() -> String) -> Self {
        let problem = self.problem.or_else(|| (self.actual < least - forgiven).then(problem));
        Self { least: Some(least), problem, ..self }
    }

    pub(crate) fn of(self, placements: &[usize]) -> Self {
        Self { placements: placements.to_vec(), ..self }
    }

    pub(crate) fn into_fault(self) -> Option<Fault> {
        Some(Fault::new(self.kind, &self.placements, self.problem?))
    }

    /// Whether the limit is kept.
    pub fn holds(&self) -> bool {
        self.problem.is_none()
    }

    /// How far the figure is from the nearer bound; negative beyond it.
    pub fn spare(&self) -> f64 {
        // Beside a `most`, a `least` of 0 is no limit that anyone set, and `allowed` does not state it.
        let least = self.least.filter(|&least| least > 0.0 || self.most.is_none() || !self.holds());
        let (under, over) = (self.most.map(|most| most - self.actual), least.map(|least| self.actual - least));
        let spare = under.into_iter().chain(over).fold(f64::INFINITY, f64::min);
        if self.holds() { spare.max(0.0) } else { spare }
    }

    /// What is allowed, in words, such as `at most 24000 kg`.
    pub fn allowed(&self, units: &Units) -> String {
        let show = |value: f64| self.measure.show(units, value);
        match (self.least, self.most) {
            (Some(least), Some(most)) if least > 0.0 => format!("{} to {}", show(least), show(most)),
            (_, Some(most)) => format!("at most {}", show(most)),
            (Some(least), None) => format!("at least {}", show(least)),
            (None, None) => "any".to_owned(),
        }
    }
}
