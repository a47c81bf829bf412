//! Invented cargo, and a search that starts with nothing loaded and has a budget of iterations.

use std::time::Instant;

use evenkeel_geometry::{Point, Polygon, Shape};
use evenkeel_model::{
    BinType, Floor, Item, Job, JobSpec, Plan, Rotations, Score, Support, Unattended, Unplaced, verify,
};

pub(crate) fn item(name: &str, shape: impl Into<Shape>, quantity: usize, weight: f64) -> Item {
    let mut item = Item::new(name, shape);
    (item.quantity, item.weight) = (quantity, weight);
    item.rotations = Rotations::Listed(vec![0.0, 90.0, 180.0, 270.0]);
    item
}

pub(crate) fn outline(points: &[[f64; 2]]) -> Polygon {
    Polygon::new(points.iter().copied().map(Point::from).collect(), Vec::new()).unwrap()
}

pub(crate) fn ell() -> Polygon {
    outline(&[[0., 0.], [2., 0.], [2., 1.], [1., 1.], [1., 2.], [0., 2.]])
}

pub(crate) fn rectangle(length: f64, width: f64) -> Floor {
    Floor::Closed(Polygon::rectangle(length, width))
}

/// Two supports, each as its x and the most that it carries.
pub(crate) fn supports(pair: [(f64, f64); 2]) -> Option<[Support; 2]> {
    Some(pair.map(|(x, max)| Support { name: format!("at {x}"), x, min: 0.0, max }))
}

pub(crate) fn spec(floor: Floor, items: Vec<Item>) -> JobSpec {
    let mut spec = JobSpec::default();
    (spec.bins, spec.items) = (vec![BinType::new("bin", floor)], items);
    spec.solver.iterations = Some(20_000);
    spec
}

pub(crate) fn nothing_loaded(job: &Job) -> Plan {
    let left =
        |(item, kind): (usize, &Item)| Unplaced { item, quantity: kind.quantity, reason: "not tried".to_owned() };
    Plan { loads: Vec::new(), unplaced: job.items.iter().enumerate().map(left).collect() }
}

/// The plan has passed the verifier.
pub(crate) fn planned(spec: JobSpec) -> (Job, Plan) {
    let job = Job::new(spec).unwrap();
    let plan = evenkeel_search::search(&job, nothing_loaded(&job), Instant::now(), &Unattended);
    let plan = verify(&job, plan).unwrap().into_plan();
    (job, plan)
}

pub(crate) fn solve(spec: JobSpec) -> Score {
    let (job, plan) = planned(spec);
    Score::new(&job, &plan)
}
