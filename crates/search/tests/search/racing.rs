//! Racers that share their near misses, on cargo that takes many rounds.

use evenkeel_model::{Floor, JobSpec};

use crate::invented::{item, outline, planned, rectangle, spec};

/// Twelve different notched plates.
fn plates(floor: Floor) -> JobSpec {
    let plate = |index: u32| {
        let [length, width, notch] = [7, 11, 13].map(|step| 1.0 + f64::from(index * step % 17) / 16.0);
        let corners = [[0.0, 0.0], [length, 0.0], [length, width], [length / 2.0, width / notch / 1.5], [0.0, width]];
        item(&index.to_string(), outline(&corners), 1, 1.0)
    };
    let mut spec = spec(floor, (0..12).map(plate).collect());
    spec.solver.iterations = Some(120_000);
    spec
}

#[test]
fn pooled_near_misses_give_one_plan_on_any_number_of_threads() {
    for floor in [Floor::Open { width: 4.0 }, rectangle(6.2, 4.0)] {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| planned(plates(floor.clone())).1)
        };
        let plan = on(1);
        assert_eq!(plan, on(4));
        assert_eq!((plan.loads.len(), plan.unplaced.len()), (1, 0));
    }
}
