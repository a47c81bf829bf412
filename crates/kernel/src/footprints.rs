//! The job's items as masks, made once for all items that share a footprint.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use evenkeel_geometry::{Point, Shape, Transform};
use evenkeel_limits::Limits;
use evenkeel_model::{JobSpec, Monitor, fitting_angles};
use evenkeel_raster::{Frame, Mask, Run};
use rayon::prelude::*;

use crate::tuning::{FREE_STEPS, MOST_MASK_BYTES, VERTICES_WORTH_THREADS, WIDEST_HALO};

/// An item at one of its rotations.
pub(crate) struct Pose {
    pub(crate) degrees: f64,
    /// The low corner of the shape's box, turned but not moved.
    pub(crate) corner: Point,
    pub(crate) mask: Mask,
    /// Drawn once where the job has a clearance.
    pub(crate) halo: Option<Halo>,
}

/// The cells of a mask and those within the clearance of its shape.
pub(crate) struct Halo {
    pub(crate) runs: Vec<Run>,
    /// How many columns and rows it starts before the mask.
    pub(crate) padding: u32,
}

impl Halo {
    fn new(shape: &Shape, mask: &Mask, cell: f64, clearance: f64) -> Option<Self> {
        let padding = Some((clearance / cell).ceil() as u32).filter(|padding| (1..=WIDEST_HALO).contains(padding))?;
        let origin = shape.bounds().grown(f64::from(padding) * cell).min;
        let frame = Frame { origin, cell, columns: mask.columns() + 2 * padding, rows: mask.rows() + 2 * padding };
        Some(Self { runs: frame.surround(shape, clearance), padding })
    }
}

impl Pose {
    /// Where a point in the item's own coordinates is, measured from the mask's corner.
    pub(crate) fn in_mask(&self, point: Point) -> Point {
        Transform::rotation(self.degrees).apply(point) - self.corner
    }

    fn bytes(&self) -> usize {
        let halo = self.halo.as_ref().map_or(0, |halo| halo.runs.capacity() * size_of::<Run>());
        size_of::<Self>() + self.mask.bytes() + halo
    }
}

#[derive(Default)]
struct Cache {
    /// By footprint and bin type.
    poses: HashMap<(usize, usize), Arc<[Arc<Pose>]>>,
    bytes: usize,
}

pub(crate) struct Footprints<'a> {
    pub(crate) job: &'a JobSpec,
    pub(crate) limits: &'a Limits<'a>,
    pub(crate) cell: f64,
    monitor: &'a dyn Monitor,
    cache: Mutex<Cache>,
}

impl<'a> Footprints<'a> {
    pub(crate) fn new(limits: &'a Limits, cell: f64, monitor: &'a dyn Monitor) -> Self {
        Self { job: limits.job, limits, cell, monitor, cache: Mutex::default() }
    }

    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Rasterises the first of these items ahead on all threads, where that pays.
    pub(crate) fn prepare(&self, items: impl Iterator<Item = usize>) {
        let is_wanted = |&item: &usize| self.limits.twin_of(item) == item && self.job.items[item].fixed.is_none();
        let distinct: Vec<usize> = items.filter(is_wanted).collect();
        let vertices = |&item: &usize| match &self.job.items[item].shape {
            // Boxes are drawn in less time than it takes to hand them over.
            Shape::Polygon(polygon) if !polygon.is_rectangle() => polygon.outline().len(),
            _ => 0,
        };
        if self.job.bins.len() == 1 && distinct.iter().map(vertices).sum::<usize>() >= VERTICES_WORTH_THREADS {
            let has_room = || self.cache().bytes < MOST_MASK_BYTES / 2 && !self.monitor.should_stop();
            distinct.into_iter().take_while(|_| has_room()).par_bridge().for_each(|item| _ = self.poses(item, 0));
        }
    }

    /// The poses whose bounding box fits the bin's. Once the run is stopped, they may be only the first few.
    pub(crate) fn poses(&self, item: usize, bin: usize) -> Arc<[Arc<Pose>]> {
        let key = (self.limits.twin_of(item), bin);
        if let Some(poses) = self.cache().poses.get(&key) {
            return poses.clone();
        }
        let item = &self.job.items[item];
        let angles = fitting_angles(item, &self.job.bins[bin], FREE_STEPS).into_iter().enumerate();
        let angles = angles.take_while(|&(index, _)| index < 2 * FREE_STEPS || !self.monitor.should_stop());
        let pose = |(_, degrees): (usize, f64)| {
            let shape = item.shape.transformed(&Transform::rotation(degrees));
            let mask = Mask::new(&shape, self.cell);
            let halo = Halo::new(&shape, &mask, self.cell, self.job.clearance);
            Arc::new(Pose { degrees, corner: shape.bounds().min, mask, halo })
        };
        let poses: Arc<[Arc<Pose>]> = angles.map(pose).collect();
        let mut cache = self.cache();
        if cache.bytes > MOST_MASK_BYTES {
            *cache = Cache::default();
        }
        cache.bytes += poses.iter().map(|pose| pose.bytes()).sum::<usize>();
        cache.poses.insert(key, poses.clone());
        poses
    }

    /// Whether either item may take the other's place and turn.
    pub(crate) fn are_alike(&self, first: usize, second: usize) -> bool {
        let kind = |item: usize| (self.limits.twin_of(item), self.limits.kind_of(item));
        kind(first) == kind(second)
    }
}
