use std::sync::OnceLock;

use evenkeel_geometry::Shape;

use crate::frame::{Frame, cells_over};
use crate::run::Run;
use crate::sketch::Sketch;
use crate::tuning::STRIDES;

/// A piece of a run whose length is one of the [`STRIDES`], so that one bit of a grid tells whether it is free.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Probe {
    pub(crate) level: u32,
    pub(crate) column: u32,
    pub(crate) row: u32,
}

/// The cells that a shape meets, counted from the bottom left corner of its bounding box.
#[derive(Clone, Debug)]
pub struct Mask {
    columns: u32,
    rows: u32,
    runs: Vec<Run>,
    pub(crate) probes: Vec<Probe>,
    pub(crate) sketch: OnceLock<Option<Sketch<Mask>>>,
}

impl Mask {
    /// Rasterises `shape`, which takes a byte for each cell of its bounding box while it lasts.
    pub fn new(shape: &Shape, cell: f64) -> Self {
        let bounds = shape.bounds();
        let [columns, rows] = [bounds.size().x, bounds.size().y].map(|side| (cells_over(side, cell) as u32).max(1));
        let mut runs = Frame { origin: bounds.min, cell, columns, rows }.cover(shape);
        if runs.is_empty() {
            // It is so thin that it only grazes its cells.
            runs = (0..columns).map(|column| Run { column, start: 0, end: rows }).collect();
        }
        Self::of_runs(columns, rows, runs)
    }

    pub(crate) fn of_runs(columns: u32, rows: u32, runs: Vec<Run>) -> Self {
        Self { columns, rows, probes: probes(&runs), runs, sketch: OnceLock::new() }
    }

    /// Its extent along x.
    pub fn columns(&self) -> u32 {
        self.columns
    }

    /// Its extent along y.
    pub fn rows(&self) -> u32 {
        self.rows
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        self.runs.capacity() * size_of::<Run>() + self.probes.capacity() * size_of::<Probe>()
    }

    /// Its cells.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }
}

/// Covers the runs with probes, in an order that shows a collision early: the longest run, the last and the first,
/// then ever finer steps between those. The middles of runs, which seldom collide alone, are left to the end.
fn probes(runs: &[Run]) -> Vec<Probe> {
    let (mut ends, mut middles) = (Vec::with_capacity(runs.len() * 3), Vec::new());
    let mut add = |run: &Run| {
        let level = STRIDES.iter().rposition(|&stride| stride <= run.end - run.start).unwrap_or(0);
        let (stride, last) = (STRIDES[level], run.end - STRIDES[level]);
        let probe = |row| Probe { level: level as u32, column: run.column, row };
        ends.push(probe(run.start));
        ends.extend((last > run.start).then_some(probe(last)));
        middles.extend((run.start + stride..last).step_by(stride as usize).map(probe));
    };
    let Some((last, rest)) = runs.split_last() else { return ends };
    let longest = rest.iter().max_by_key(|run| run.end - run.start).filter(|run| run.rows().len() > last.rows().len());
    longest.into_iter().chain([last]).chain(rest.first()).for_each(&mut add);
    let mut step = rest.len().next_power_of_two();
    while step > 1 {
        rest.iter().skip(step / 2).step_by(step).for_each(&mut add);
        step /= 2;
    }
    ends.append(&mut middles);
    ends
}
