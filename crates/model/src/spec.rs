use crate::{BinType, Item, OutputSettings, SolverSettings, figure};

/// The symbols of the job's units, where it states them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Units {
    /// Such as `m`.
    pub length: Option<String>,
    /// Such as `kg`.
    pub weight: Option<String>,
}

impl Units {
    /// A length for a message, such as `13.6 m`.
    pub fn show_length(&self, value: f64) -> String {
        with_unit(value, self.length.as_deref())
    }

    /// A weight for a message, such as `1850 kg`.
    pub fn show_weight(&self, value: f64) -> String {
        with_unit(value, self.weight.as_deref())
    }
}

fn with_unit(value: f64, unit: Option<&str>) -> String {
    unit.map_or_else(|| figure(value), |unit| format!("{} {unit}", figure(value)))
}

/// Keeps two groups of items apart.
#[derive(Clone, Debug, PartialEq)]
pub struct Separation {
    /// The groups, which may be the same one.
    pub groups: [String; 2],
    /// The least distance within a bin; infinite for never in the same bin.
    pub distance: f64,
}

/// The contents of a job, not yet checked.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct JobSpec {
    /// What reports call it.
    pub name: String,
    /// The units of all its figures.
    pub units: Units,
    /// The least distance between two items.
    pub clearance: f64,
    /// How to solve it.
    pub solver: SolverSettings,
    /// What to write.
    pub output: OutputSettings,
    /// The fleet.
    pub bins: Vec<BinType>,
    /// The cargo.
    pub items: Vec<Item>,
    /// Which groups stay apart.
    pub separations: Vec<Separation>,
    /// How its cargo lists were read.
    pub understood: Understood,
}

/// A line for each cargo list, with what it was taken to hold, for the user to check against the list.
///
/// It is no part of the problem, so two jobs that differ only in this are equal.
#[derive(Clone, Debug, Default)]
pub struct Understood(pub Vec<String>);

impl PartialEq for Understood {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl JobSpec {
    /// The distance that separations demand between copies of two items: 0 for none, infinite for separate bins.
    pub fn separation(&self, first: usize, second: usize) -> f64 {
        let (Some(first), Some(second)) = (&self.items[first].group, &self.items[second].group) else { return 0.0 };
        let applies = |[a, b]: &[String; 2]| (a == first && b == second) || (a == second && b == first);
        self.separations.iter().filter(|rule| applies(&rule.groups)).map(|rule| rule.distance).fold(0.0, f64::max)
    }

    /// The number of items, copies counted.
    pub fn copies(&self) -> usize {
        self.items.iter().fold(0, |sum, item| sum.saturating_add(item.quantity))
    }
}
