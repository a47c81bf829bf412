//! The loader's sheet for one bin: all that it takes to load it, on one page if that can be read.

use evenkeel_geometry::Shape;
use evenkeel_model::Side;
use serde::Serialize;

use super::layout::{Columns, Detail, Paper, Setting};
use super::readings::Readings;
use super::steps::{StepRow, rows};
use crate::drawing::{Figure, Roominess, Scene};
use crate::figures::{amount, weight};
use crate::gaps::{widest_unfilled, width};
use crate::terms;
use crate::text::{printable, shortened, text_width};

const MOST_STEPS: usize = 2000;
/// The heights of the heading with its figures, and of a line of small type, as `report.css` sets them.
const HEADING: f64 = 92.0;
const LINE: f64 = 12.0;

/// From the easiest to read to the densest: the drawing, whether copies on one stack share a row, the tables side by
/// side, the size of type, and the columns.
const ATTEMPTS: [(Roominess, bool, (usize, f64, Detail)); 17] = [
    (Roominess::Ample, false, (1, 12.0, Detail::Full)),
    (Roominess::Modest, false, (1, 11.0, Detail::Full)),
    (Roominess::Modest, false, (1, 10.0, Detail::Full)),
    (Roominess::Modest, true, (1, 10.0, Detail::Full)),
    (Roominess::Modest, false, (2, 10.0, Detail::Sized)),
    (Roominess::Modest, true, (2, 10.0, Detail::Sized)),
    (Roominess::Modest, true, (1, 9.5, Detail::Full)),
    (Roominess::Modest, true, (2, 9.5, Detail::Sized)),
    (Roominess::Modest, false, (2, 10.0, Detail::Bare)),
    (Roominess::Modest, true, (2, 10.0, Detail::Bare)),
    (Roominess::Modest, true, (2, 9.5, Detail::Bare)),
    (Roominess::Tight, true, (2, 9.5, Detail::Bare)),
    (Roominess::Modest, true, (3, 9.0, Detail::Bare)),
    (Roominess::Tight, true, (2, 9.0, Detail::Bare)),
    (Roominess::Tight, true, (3, 8.5, Detail::Bare)),
    (Roominess::Tight, true, (2, 8.5, Detail::Bare)),
    (Roominess::Tight, true, (2, 8.0, Detail::Bare)),
];

/// For steps that need several pages in any case.
const RUNNING_ON: [(usize, f64, Detail); 4] =
    [(2, 10.0, Detail::Sized), (2, 10.0, Detail::Bare), (1, 10.0, Detail::Sized), (1, 10.0, Detail::Bare)];

#[derive(Serialize)]
pub(super) struct Sheet {
    number: usize,
    name: String,
    job: String,
    size: String,
    facts: Vec<[String; 2]>,
    length_unit: String,
    weight_unit: String,
    has_heights: bool,
    #[serde(flatten)]
    steps: Steps,
    /// How many steps are not listed.
    omitted: Option<String>,
    gaps: GapList,
    readings: Readings,
}

#[derive(Serialize)]
struct Steps {
    drawing: String,
    setting: Setting,
    /// Pages of tables of rows.
    pages: Vec<Vec<Vec<StepRow>>>,
}

#[derive(Serialize)]
struct GapList {
    heading: String,
    /// A width and where it is.
    gaps: Vec<[String; 2]>,
}

impl Sheet {
    pub(super) fn new(scene: &Scene, paper: Paper) -> Self {
        let (job, figures) = (scene.job, &scene.figures);
        let (gaps, readings) = (GapList::new(scene), Readings::new(scene));
        let room = paper.height - HEADING - gaps.height(paper) - readings_height(&readings);
        let extent = scene.floor.bounds().size();
        let size = [extent.x, extent.y].into_iter().chain(scene.bin.height).map(|length| figures.length(length));
        let unit = |unit: &Option<String>| printable(unit.as_deref().unwrap_or_default());
        let omitted = scene.pieces.len().saturating_sub(MOST_STEPS);
        Self {
            number: scene.number,
            name: shortened(&printable(&scene.bin.name), 18.0, 280.0),
            job: shortened(&printable(&job.name), 11.0, 280.0),
            size: size.collect::<Vec<_>>().join(" × "),
            facts: facts(scene),
            length_unit: unit(&job.units.length),
            weight_unit: unit(&job.units.weight),
            has_heights: scene.pieces.iter().any(|piece| piece.item.height.is_some()),
            steps: Steps::new(scene, paper, room),
            omitted: (omitted > 0).then(|| amount(omitted as f64)),
            gaps,
            readings,
        }
    }
}

fn facts(scene: &Scene) -> Vec<[String; 2]> {
    let (job, figures, stowage) = (scene.job, &scene.figures, &scene.stowage);
    let on_floor = scene.pieces.iter().filter(|piece| piece.tier == 1).count();
    let mut facts = vec![
        (terms::length_name(job), terms::loaded_length(job, figures, stowage.length)),
        ("Free length", figures.rough_length(stowage.free_length)),
        ("Off target", terms::off_target(scene.bin, figures, stowage)),
        ("Cargo", weight(job, scene.balance.weight)),
        ("Items", amount(scene.pieces.len() as f64)),
    ];
    facts.extend((on_floor < scene.pieces.len()).then(|| ("On the floor", amount(on_floor as f64))));
    facts.into_iter().map(|(name, value)| [name.to_owned(), value]).collect()
}

/// The two tables stand side by side.
fn readings_height(readings: &Readings) -> f64 {
    let name_room = if readings.legs.is_empty() { 400.0 } else { 105.0 };
    let limits: f64 = readings.limits.iter().map(|limit| (text_width(&limit.name, 9.0) / name_room).ceil()).sum();
    let legs = if readings.legs.is_empty() { 0.0 } else { readings.legs.len() as f64 + 1.0 };
    if limits + legs == 0.0 { 0.0 } else { (limits.max(legs) + 1.0) * (LINE + 1.0) + 8.0 }
}

impl Steps {
    /// `room` is the height that the drawing and the steps share.
    fn new(scene: &Scene, paper: Paper, room: f64) -> Self {
        let pieces = &scene.pieces[..scene.pieces.len().min(MOST_STEPS)];
        let is_irregular = |shape: &Shape| matches!(shape, Shape::Polygon(polygon) if !polygon.is_rectangle());
        let has = Columns {
            stop: scene.style.has_stops(),
            reference: pieces.iter().any(|piece| piece.item.reference.is_some()),
            size: true,
            weight: !scene.style.weights_are_areas,
            turn: pieces.iter().any(|piece| piece.heavy_point().is_some() || is_irregular(&piece.shape)),
        };
        let lists = [false, true].map(|joined| rows(scene, pieces, joined));
        let mut figures: [Option<Figure>; 3] = [None, None, None];
        let mut figure = |roominess: Roominess| {
            figures[roominess as usize].get_or_insert_with(|| Figure::new(scene, paper.width, roominess)).clone()
        };
        for (roominess, joined, shape) in ATTEMPTS {
            let rows = &lists[usize::from(joined)];
            let Some(setting) = Setting::new(rows, paper, has, shape) else { continue };
            // A drawing takes time to make, so the steps must first fit without it.
            if setting.fill(rows, room - 100.0).1.is_empty() {
                let figure = figure(roominess);
                if room - figure.height > 4.0 * LINE && setting.fill(rows, room - figure.height).1.is_empty() {
                    return Self::paged(rows, setting, paper, room - figure.height, figure);
                }
            }
        }
        let setting = RUNNING_ON.into_iter().find_map(|shape| Setting::new(&lists[1], paper, has, shape));
        let figure = figure(Roominess::Ample);
        Self::paged(&lists[1], setting.expect("one bare table is never refused"), paper, room - figure.height, figure)
    }

    fn paged(mut rows: &[StepRow], setting: Setting, paper: Paper, mut room: f64, figure: Figure) -> Self {
        let mut pages = Vec::new();
        while !rows.is_empty() {
            let tables;
            (tables, rows) = setting.fill(rows, room);
            pages.push(tables.into_iter().map(<[_]>::to_vec).collect());
            room = paper.height - 4.0 * LINE;
        }
        Self { drawing: figure.svg, setting, pages }
    }
}

impl GapList {
    /// Gaps of one width on one side are listed together.
    fn new(scene: &Scene) -> Self {
        let (figures, none) = (&scene.figures, |heading: String| Self { heading, gaps: Vec::new() });
        let Some(widest) = widest_unfilled(&scene.job.units) else {
            return none("Gaps are not listed, since the job states no unit of length.".to_owned());
        };
        let Some(found) = scene.gaps() else {
            return none("Gaps are not listed for a load of so many items or vertices.".to_owned());
        };
        let mut groups: Vec<(Side, String, Vec<String>)> = Vec::new();
        for gap in found {
            let (size, step) = (figures.rough_length(width(gap)), (gap.placement + 1).to_string());
            match groups.iter_mut().find(|group| (group.0, &group.1) == (gap.side, &size)) {
                Some(group) => group.2.push(step),
                None => groups.push((gap.side, size, vec![step])),
            }
        }
        let listed = groups.into_iter().map(|(side, size, steps)| {
            let side = match side {
                Side::Front => "in front of",
                Side::Left => "left of",
                _ => "right of",
            };
            [size, format!("{side} {}", steps.join(", "))]
        });
        let free = scene.stowage.free_length;
        let behind = (free > widest * 1.001).then(|| [figures.rough_length(free), "behind the load".to_owned()]);
        let (gaps, widest): (Vec<_>, _) = (listed.chain(behind).collect(), figures.rough_length(widest));
        match gaps.is_empty() {
            true => none(format!("No gap is over {widest}.")),
            false => Self { heading: format!("Fill or lash these gaps over {widest}, by step:"), gaps },
        }
    }

    fn height(&self, paper: Paper) -> f64 {
        let gaps = self.gaps.iter().map(|[size, place]| text_width(size, 10.5) + text_width(place, 9.5) + 28.0);
        ((text_width(&self.heading, 10.5) + gaps.sum::<f64>()) / (0.9 * paper.width)).ceil() * (LINE + 1.0) + 6.0
    }
}
