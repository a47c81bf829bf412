//! The job as the search sees it. Lengths are in units of a typical item's size, and weights of the mean weight.

use std::sync::OnceLock;

use evenkeel_geometry::Shape;
use evenkeel_model::{Item, Job, Rotations, fitting_angles};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::obstacles::Obstacles;
use crate::shape::{Form, Pose, Spacing, Template, likeness};
use crate::tuning::moves::MANY_POSE_VERTICES;

pub(crate) struct Catalogue<'job> {
    pub job: &'job Job,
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
    /// Whether any two groups may never share a bin.
    pub has_enemies: bool,
    /// Whether the cargo is so varied that most maps are used only once.
    pub is_varied: bool,
    has_many_maps: bool,
    /// For each item, an index into `forms`.
    form_of: Vec<usize>,
    /// An item of each form, and the form once it has been needed.
    forms: Vec<(usize, OnceLock<Form>)>,
    /// For each item, its place among the groups that separations name, from 1; or 0.
    group_of: Vec<usize>,
    /// The distances between such groups.
    separations: FxHashMap<(usize, usize), f64>,
    clearance: f64,
}

impl<'job> Catalogue<'job> {
    pub(crate) fn new(job: &'job Job) -> Self {
        let mean = |figure: fn(&Item) -> f64| {
            job.items.iter().map(|item| figure(item) * item.quantity as f64).sum::<f64>() / job.copies().max(1) as f64
        };
        let positive = |value: f64| if value > 0.0 { value } else { 1.0 };
        let (unit, unit_weight) = (positive(mean(|item| item.shape.area()).sqrt()), positive(mean(|item| item.weight)));
        let (group_of, separations) = number_groups(job, unit);

        let (mut known, mut forms) = (FxHashMap::default(), Vec::new());
        let mut form_of = Vec::new();
        for (index, item) in job.items.iter().enumerate() {
            let angles = listed_angles(item).map(|angles| angles.iter().map(|at| at.to_bits()).collect::<Vec<_>>());
            let form = *known.entry((likeness(&item.shape, 0.0), angles, group_of[index])).or_insert(forms.len());
            if form == forms.len() {
                forms.push((index, OnceLock::new()));
            }
            form_of.push(form);
        }
        let obstacles: Vec<Obstacles> =
            job.bins.iter().enumerate().map(|(index, bin)| Obstacles::new(bin, unit, forms.len() + index)).collect();

        let clearance = job.clearance / unit;
        let widest_gap = separations.values().copied().filter(|gap| gap.is_finite()).fold(clearance, f64::max);
        let parts = obstacles.iter().flat_map(|of_bin| &of_bin.parts).map(|(pose, _)| pose.bounds.size());
        let sizes = job.items.iter().map(|item| item.shape.bounds().size() / unit).chain(parts);
        let (longest, largest) = sizes.fold((1.0_f64, 1.0_f64), |(longest, largest), size| {
            (longest.max(size.length()), largest.max((size.x + 2.0 * widest_gap) * (size.y + 2.0 * widest_gap)))
        });
        let pose_vertices = forms.iter().map(|&(example, _)| {
            let item = &job.items[example];
            listed_angles(item).map_or(free_steps(item, forms.len()), |angles| angles.len()) * vertices(item).min(32)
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
            has_enemies: separations.values().any(|gap| gap.is_infinite()),
            form_of,
            forms,
            group_of,
            separations,
            clearance,
        }
    }

    /// Builds the forms of detailed outlines on all threads, as they would be slow to build when first needed.
    pub(crate) fn prepare(&self, should_stop: impl Fn() -> bool + Sync) {
        let detailed: Vec<usize> =
            self.forms.iter().map(|form| form.0).filter(|&item| vertices(&self.job.items[item]) > 64).collect();
        detailed.into_par_iter().filter(|_| !should_stop()).for_each(|item| _ = self.form(item));
    }

    /// Equal for items that can take each other's place.
    pub(crate) fn form_index(&self, item: usize) -> usize {
        self.form_of[item]
    }

    pub(crate) fn form(&self, item: usize) -> &Form {
        let index = self.form_of[item];
        let (example, form) = &self.forms[index];
        form.get_or_init(|| self.build_form(*example, index))
    }

    fn build_form(&self, example: usize, index: usize) -> Form {
        let (item, group) = (&self.job.items[example], self.group_of[example]);
        let gaps = self.separations.iter().filter(|((own, _), gap)| *own == group && gap.is_finite());
        let widest_gap = gaps.map(|(_, gap)| *gap).fold(self.clearance, f64::max);
        let template = Template::new(&item.shape, self.unit, Spacing::Cargo(group), widest_gap, self.has_many_maps);
        let listed = listed_angles(item);
        let mut angles = listed.clone().unwrap_or_else(|| {
            let steps = free_steps(item, self.forms.len());
            self.job.bins.iter().flat_map(|bin| fitting_angles(item, bin, steps)).collect()
        });
        angles.sort_by(f64::total_cmp);
        angles.dedup();
        if angles.is_empty() {
            angles.push(0.0);
        }
        Form::new(&item.shape, template, &angles, listed.is_none(), index)
    }

    /// The least distance between two shapes in one bin, of which the first is cargo.
    #[inline]
    pub(crate) fn gap(&self, moving: &Pose, other: &Pose) -> f64 {
        match (moving.spacing, other.spacing) {
            (_, Spacing::Obstacle(margin)) => margin,
            (Spacing::Cargo(first @ 1..), Spacing::Cargo(second @ 1..)) => {
                let separation = self.separations.get(&(first, second)).filter(|gap| gap.is_finite());
                separation.map_or(self.clearance, |gap| gap.max(self.clearance))
            }
            _ => self.clearance,
        }
    }

    /// Whether two shapes may never share a bin.
    pub(crate) fn are_enemies(&self, first: &Pose, second: &Pose) -> bool {
        let (Spacing::Cargo(first), Spacing::Cargo(second)) = (first.spacing, second.spacing) else { return false };
        self.separations.get(&(first, second)).is_some_and(|gap| gap.is_infinite())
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

fn listed_angles(item: &Item) -> Option<Vec<f64>> {
    match (&item.fixed, &item.rotations) {
        (Some(fixed), _) => Some(vec![fixed.rotation]),
        (None, Rotations::Listed(angles)) => Some(angles.clone()),
        (None, Rotations::Any) => None,
    }
}

fn number_groups(job: &Job, unit: f64) -> (Vec<usize>, FxHashMap<(usize, usize), f64>) {
    let span = |bin: &evenkeel_model::BinType| bin.floor_at(None).bounds().diagonal();
    let longest = job.bins.iter().map(|bin| if bin.is_open() { f64::INFINITY } else { span(bin) }).fold(0.0, f64::max);
    let (mut numbers, mut separations) = (FxHashMap::default(), FxHashMap::default());
    for rule in &job.separations {
        let [first, second] = rule.groups.each_ref().map(|group| {
            let next = numbers.len() + 1;
            *numbers.entry(group).or_insert(next)
        });
        let distance = if rule.distance >= longest { f64::INFINITY } else { rule.distance / unit };
        for pair in [(first, second), (second, first)] {
            let known: &mut f64 = separations.entry(pair).or_default();
            *known = known.max(distance);
        }
    }
    let number = |item: &Item| item.group.as_ref().and_then(|group| numbers.get(group)).copied().unwrap_or(0);
    (job.items.iter().map(number).collect(), separations)
}
