//! The job as the search sees it. Lengths are in units of a typical item's size, and weights of the mean weight.

use std::sync::OnceLock;

use evenkeel_geometry::{Shape, Transform};
use evenkeel_limits::Limits;
use evenkeel_model::{BinType, Item, Job, Rotations, fitting_angles};

use rustc_hash::FxHashMap;

use crate::obstacles::Obstacles;
use crate::shape::{Between, Form, Orientation, Pose, Spacing, Template, nearest_angle};
use crate::tuning::moves::{MANY_POSE_VERTICES, MOST_ANGLES};

pub(crate) struct Catalogue<'job> {
    pub job: &'job Job,
    pub limits: Limits<'job>,
    /// The search's unit of length, in the job's.
    pub unit: f64,
    /// The search's unit of weight, in the job's.
    pub unit_weight: f64,
    /// The area that each item claims, in the job's unit.
    pub area: Vec<f64>,
    /// One for each bin type.
    pub obstacles: Vec<Obstacles>,
    /// Single precision cannot tell overlaps under this from touching.
    pub touch: f32,
    /// The least cell of a penetration map, which keeps the largest map small.
    pub finest_cell: f64,
    /// The most that [`Self::gap`] gives.
    pub widest_gap: f64,
    /// Whether an item can be in another's way to a door. Convex cargo for one stop never is.
    pub can_block: bool,
    /// Whether the cargo is so varied that most maps are used only once.
    pub is_varied: bool,
    has_many_maps: bool,
    /// For each item, an index into `forms`.
    form_of: Vec<usize>,
    /// An item of each form, and the form once it has been needed.
    forms: Vec<(usize, OnceLock<Form>)>,
    /// For each item and then each bin type, [`Limits::admits`].
    admitted: Vec<bool>,
    /// In the job's unit. Two that must be this far apart cannot share a bin.
    longest_bin: f64,
    clearance: f64,
}

impl<'job> Catalogue<'job> {
    pub(crate) fn new(job: &'job Job) -> Self {
        let mean = |figure: fn(&Item) -> f64| {
            job.items.iter().map(|item| figure(item) * item.quantity as f64).sum::<f64>() / job.copies().max(1) as f64
        };
        let positive = |value: f64| if value > 0.0 { value } else { 1.0 };
        let (unit, unit_weight) = (positive(mean(|item| item.shape.area()).sqrt()), positive(mean(|item| item.weight)));
        let limits = Limits::new(job);

        let (mut known, mut forms) = (FxHashMap::default(), Vec::new());
        let mut form_of = Vec::new();
        for index in 0..job.items.len() {
            let form = *known.entry((limits.footprint_of(index), limits.group_of(index))).or_insert(forms.len());
            if form == forms.len() {
                forms.push((index, OnceLock::new()));
            }
            form_of.push(form);
        }
        let obstacles: Vec<Obstacles> = job
            .bins
            .iter()
            .enumerate()
            .map(|(index, bin)| Obstacles::new(bin, limits.bin(index), unit, forms.len() + index))
            .collect();

        let clearance = job.clearance / unit;
        let span = |bin: &BinType| if bin.is_open() { f64::INFINITY } else { bin.floor_at(None).bounds().diagonal() };
        let longest_bin = job.bins.iter().map(span).fold(0.0, f64::max);
        let all = || 0..job.items.len();
        let widest_gap = all()
            .map(|item| limits.widest_distance(item))
            .filter(|&gap| gap < longest_bin)
            .fold(job.clearance, f64::max)
            / unit;
        let is_convex = |item: &Item| match &item.shape {
            Shape::Polygon(polygon) => polygon.is_convex(),
            Shape::Circle { .. } => true,
        };
        let parts = obstacles.iter().flat_map(|of_bin| &of_bin.parts).map(|(pose, _)| pose.bounds.size());
        let sizes = job.items.iter().map(|item| item.shape.bounds().size() / unit).chain(parts);
        let (longest, largest) = sizes.fold((1.0_f64, 1.0_f64), |(longest, largest), size| {
            (longest.max(size.length()), largest.max((size.x + 2.0 * widest_gap) * (size.y + 2.0 * widest_gap)))
        });
        let pose_vertices = forms.iter().map(|&(example, _)| {
            let item = &job.items[example];
            let angles = listed_angles(item).map_or(usize::MAX, |angles| angles.len());
            (if angles > MOST_ANGLES { free_steps(item, forms.len()) } else { angles }) * vertices(item).min(32)
        });
        let pose_vertices: usize = pose_vertices.sum();
        let [has_many_maps, is_varied] = MANY_POSE_VERTICES.map(|many| pose_vertices > many);
        Self {
            is_varied,
            has_many_maps,
            job,
            unit,
            unit_weight,
            area: (0..job.items.len()).map(|item| job.claimed_area(item)).collect(),
            obstacles,
            touch: (1e-6 * (longest + widest_gap)) as f32,
            finest_cell: (largest.sqrt() / 64.0).max(longest / 256.0),
            widest_gap: job.bins.iter().map(|bin| bin.margin / unit).fold(widest_gap, f64::max),
            can_block: (0..job.bins.len()).any(|bin| !limits.bin(bin).ways_out.is_empty())
                && (limits.legs() > 1 || !job.items.iter().all(is_convex)),
            admitted: all()
                .flat_map(|item| (0..job.bins.len()).map(move |bin| (bin, item)))
                .map(|(bin, item)| limits.admits(bin, item))
                .collect(),
            form_of,
            forms,
            longest_bin,
            clearance,
            limits,
        }
    }

    /// Whether a bin type can take the item, if there is room for it and its weight is balanced.
    #[inline]
    pub(crate) fn admits(&self, bin: usize, item: usize) -> bool {
        self.admitted[item * self.job.bins.len() + bin]
    }

    pub(crate) fn form(&self, item: usize) -> &Form {
        let index = self.form_of[item];
        let (example, form) = &self.forms[index];
        form.get_or_init(|| self.build_form(*example, index))
    }

    fn build_form(&self, example: usize, index: usize) -> Form {
        let (item, spacing) = (&self.job.items[example], Spacing::Cargo(self.limits.group_of(example)));
        // A way to a door is bounded by faces along the axes, which the least gap brings.
        let least_gap = if self.can_block { f64::MIN_POSITIVE.sqrt() } else { 0.0 };
        let widest_gap = (self.limits.widest_distance(example) / self.unit).max(least_gap);
        let template = Template::new(&item.shape, self.unit, spacing, widest_gap, self.has_many_maps);
        let steps = free_steps(item, self.forms.len());
        let fitting = || self.job.bins.iter().flat_map(|bin| fitting_angles(item, bin, steps)).collect::<Vec<_>>();
        let (mut angles, between) = match listed_angles(item) {
            None => (fitting(), Between::Any),
            Some(listed) if listed.len() <= MOST_ANGLES => (listed.to_vec(), Between::Nothing),
            Some(listed) => {
                let fitting = Some(fitting()).filter(|angles| !angles.is_empty()).unwrap_or_else(|| listed.to_vec());
                let even = (0..steps).map(|step| nearest_angle(&fitting, 360.0 * step as f64 / steps as f64));
                (even.collect(), Between::Listed(listed.to_vec()))
            }
        };
        angles.sort_by(f64::total_cmp);
        angles.dedup();
        if angles.is_empty() {
            angles.push(0.0);
        }
        Form::new(&item.shape, template, &angles, between, index)
    }

    /// The least length that an item takes in a bin of this width, in the job's unit; 0 if that is not known.
    pub(crate) fn least_length(&self, item: usize, width: f64) -> f64 {
        let item = &self.job.items[item];
        let angles = match (&item.shape, listed_angles(item)) {
            (Shape::Circle { radius, .. }, _) => return 2.0 * radius,
            (_, Some(angles)) if angles.len() <= MOST_ANGLES && vertices(item) <= 256 => angles,
            _ => return 0.0,
        };
        let sizes = angles.iter().map(|&angle| item.shape.bounds_after(&Transform::rotation(angle)).size());
        sizes.filter(|size| size.y <= width * (1.0 + 1e-6)).map(|size| size.x).reduce(f64::min).unwrap_or(0.0)
    }

    /// The angles at which a freely turning item has the least bounding box, or nearly; none for any other item.
    pub(crate) fn square_angles(&self, item: usize) -> Vec<f64> {
        let form = self.form(item);
        let area = |orientation: &Orientation| orientation.pose.bounds.size().x * orientation.pose.bounds.size().y;
        let least = form.orientations.iter().map(area).fold(f64::INFINITY, f64::min);
        let square = form
            .orientations
            .iter()
            .filter(|orientation| form.turns_freely() && area(orientation) <= least * (1.0 + 1e-6));
        square.flat_map(|orientation| orientation.angles.iter().copied()).collect()
    }

    /// The least distance between two shapes in one bin, of which the first is cargo.
    #[inline]
    pub(crate) fn gap(&self, moving: &Pose, other: &Pose) -> f64 {
        match (moving.spacing, other.spacing) {
            (_, Spacing::Obstacle(margin)) => margin,
            (Spacing::Cargo(first @ 1..), Spacing::Cargo(second @ 1..)) => {
                let separation = self.limits.separation(first, second);
                if separation < self.longest_bin {
                    (separation / self.unit).max(self.clearance)
                } else {
                    self.clearance
                }
            }
            _ => self.clearance,
        }
    }

    /// Whether an item may have to keep out of another's bin.
    #[inline]
    pub(crate) fn has_enemies(&self, item: usize) -> bool {
        self.limits.has_conflicts(item) || self.limits.widest_distance(item) >= self.longest_bin
    }

    /// Whether two shapes may never share a bin.
    pub(crate) fn are_enemies(&self, first: &Pose, second: &Pose) -> bool {
        let (Spacing::Cargo(first), Spacing::Cargo(second)) = (first.spacing, second.spacing) else { return false };
        self.limits.separation(first, second) >= self.longest_bin
    }
}

fn vertices(item: &Item) -> usize {
    match &item.shape {
        Shape::Circle { .. } => 0,
        Shape::Polygon(polygon) => polygon.rings().iter().map(Vec::len).sum(),
    }
}

/// How many even steps round the circle stand for all angles of a freely turning item, in a job of so many forms.
fn free_steps(item: &Item, forms: usize) -> usize {
    match (&item.shape, forms) {
        (Shape::Circle { .. }, _) => 12,
        (_, ..=8) => 48,
        (_, ..=1000) => 24,
        _ => 8,
    }
}

fn listed_angles(item: &Item) -> Option<&[f64]> {
    match (&item.fixed, &item.rotations) {
        (Some(fixed), _) => Some(std::slice::from_ref(&fixed.rotation)),
        (None, Rotations::Listed(angles)) => Some(angles),
        (None, Rotations::Any) => None,
    }
}
