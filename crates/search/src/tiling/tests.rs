use evenkeel_geometry::{Point, Polygon, Shape, Transform};
use evenkeel_limits::Limits;
use evenkeel_model::{
    BinType, Door, Floor, Item, Job, JobSpec, Load, Plan, Rotations, Separation, verify, verify_load,
};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::mitre::mitred;
use crate::random::Random;
use crate::stock::Stock;

const SIDE: f64 = 1000.0;
const QUARTER_TURNS: [f64; 4] = [0.0, 90.0, 180.0, 270.0];

fn polygon(ring: Vec<Point>) -> Option<Polygon> {
    Polygon::new(ring, Vec::new()).ok()
}

/// An even number well between two others, so that lengths often match by chance.
fn between(random: &mut Random, from: f64, to: f64) -> f64 {
    ((from + (to - from) * random.random_range(0.15..0.85)) / 2.0).round() * 2.0
}

fn cut_square(random: &mut Random, piece: &Polygon) -> Option<[Polygon; 2]> {
    let size = piece.bounds().size();
    let is_along = random.random_bool(size.x / (size.x + size.y));
    let whole = if is_along { size.x } else { size.y };
    let half = |part: f64| if is_along { Polygon::rectangle(part, size.y) } else { Polygon::rectangle(size.x, part) };
    let cut = between(random, 0.0, whole);
    (cut > 0.0 && cut < whole).then(|| [cut, whole - cut].map(half))
}

/// From corner or side to corner or side, straight or with one bend.
fn cut_aslant(random: &mut Random, piece: &Polygon, is_bent: bool) -> Option<[Polygon; 2]> {
    let mut ring = Vec::new();
    for edge in piece.edges() {
        ring.push(edge.start);
        if edge.direction().x == 0.0 || edge.direction().y == 0.0 {
            ring.push(Point::new(between(random, edge.start.x, edge.end.x), between(random, edge.start.y, edge.end.y)));
        }
    }
    let start = random.random_range(0..ring.len());
    ring.rotate_left(start);
    let (end, bounds) = (random.random_range(1..ring.len()), piece.bounds());
    let bend = is_bent
        .then(|| Point::new(between(random, bounds.min.x, bounds.max.x), between(random, bounds.min.y, bounds.max.y)));
    let first = polygon(ring[..=end].iter().copied().chain(bend).collect())?;
    let second = polygon(ring[end..].iter().copied().chain([ring[0]]).chain(bend).collect())?;
    let is_partition = (first.area() + second.area() - piece.area()).abs() < 1e-6;
    (is_partition && first.area().min(second.area()) > 0.1 * piece.area()).then_some([first, second])
}

/// Invented pieces that fill `bins` squares: each gets so many square cuts, then slanted ones, then bent ones.
fn jigsaw(seed: u64, bins: usize, cuts: [usize; 3], angles: &[f64]) -> Job {
    let (random, mut all) = (&mut Random::seed_from_u64(seed), Vec::new());
    for _ in 0..bins {
        let mut pieces = vec![Polygon::rectangle(SIDE, SIDE)];
        for (stage, count) in cuts.into_iter().enumerate() {
            let wanted = pieces.len() + count;
            while pieces.len() < wanted {
                let choices = [(); 2].map(|()| random.random_range(0..pieces.len()));
                let index = choices[usize::from(pieces[choices[1]].area() > pieces[choices[0]].area())];
                let piece = &pieces[index];
                if let Some(halves) =
                    if stage == 0 { cut_square(random, piece) } else { cut_aslant(random, piece, stage == 2) }
                {
                    pieces.splice(index..=index, halves);
                }
            }
        }
        all.extend(pieces);
    }
    all.shuffle(random);
    let turn = |piece: Polygon| piece.transformed(&Transform::rotation(-angles[random.random_range(0..angles.len())]));
    job(Polygon::rectangle(SIDE, SIDE), all.into_iter().map(turn).map(|piece| (piece, 1)), angles)
}

fn job(floor: Polygon, pieces: impl IntoIterator<Item = (Polygon, usize)>, angles: &[f64]) -> Job {
    let mut job = JobSpec::default();
    job.bins.push(BinType::new("bin", Floor::Closed(floor)));
    for (index, (piece, quantity)) in pieces.into_iter().enumerate() {
        let mut item = Item::new(index.to_string(), piece);
        (item.quantity, item.rotations) = (quantity, Rotations::Listed(angles.to_vec()));
        job.items.push(item);
    }
    Job::new(job).unwrap()
}

fn copies(job: &Job) -> Vec<usize> {
    job.items.iter().enumerate().flat_map(|(index, item)| vec![index; item.quantity]).collect()
}

/// Whether an exact tiling is looked for.
fn applies(job: &Job, bin: usize, copies: &[usize]) -> bool {
    let limits = Limits::new(job);
    let stock = Stock::of_footprints(&limits, bin, copies);
    super::Tiler::new(&stock, bin).is_some_and(|tiler| tiler.ways_to_see.iter().any(|way| way.roughness.is_none()))
}

fn tile(job: &Job, seed: u64, should_stop: &mut dyn FnMut() -> bool) -> Vec<Load> {
    let limits = Limits::new(job);
    let stock = Stock::of_footprints(&limits, 0, &copies(job));
    let patterns = super::Tiler::new(&stock, 0).map(|tiler| tiler.tile(&mut Random::seed_from_u64(seed), should_stop));
    stock.deal(&patterns.unwrap_or_default())
}

fn changed(job: Job, change: impl FnOnce(&mut JobSpec)) -> Job {
    let mut spec = job.into_spec();
    change(&mut spec);
    Job::new(spec).unwrap()
}

/// The same jigsaw, had it been cut with a kerf from a sheet with a margin.
fn with_kerf(job: Job, kerf: f64, margin: f64) -> Job {
    changed(job, |job| {
        let side = SIDE - kerf + 2.0 * margin;
        (job.clearance, job.bins[0].margin, job.bins[0].floor) =
            (kerf, margin, Floor::Closed(Polygon::rectangle(side, side)));
        for item in &mut job.items {
            let Shape::Polygon(piece) = &item.shape else { unreachable!() };
            item.shape = mitred(piece, -kerf / 2.0).unwrap().into();
            item.cg = item.shape.centroid();
        }
    })
}

/// The loads, checked to be full, legal and disjoint, and the steps taken.
fn tiled(job: &Job, seed: u64) -> (Vec<Load>, usize) {
    let mut steps = 0;
    let loads = tile(job, seed, &mut || {
        steps += 1;
        false
    });
    let mut spare: Vec<usize> = job.items.iter().map(|item| item.quantity).collect();
    for load in &loads {
        assert_eq!(verify_load(job, load), []);
        assert!(job.clearance > 0.0 || (load.balance(job).occupancy - 1.0).abs() < 1e-9);
        load.placements.iter().for_each(|placed| spare[placed.item] = spare[placed.item].checked_sub(1).unwrap());
    }
    (loads, steps)
}

#[test]
fn jigsaws_made_by_cutting_are_put_together() {
    let classes = [(3, [4, 5, 0]), (15, [1, 2, 0]), (2, [9, 15, 0]), (3, [11, 0, 0]), (5, [2, 3, 3])];
    for (seed, (bins, cuts)) in (0..).zip(classes) {
        for angles in [&QUARTER_TURNS[..], &[0.0, 180.0]] {
            assert_eq!(tiled(&jigsaw(seed, bins, cuts, angles), 0).0.len(), bins, "{cuts:?} at {angles:?}");
        }
    }
}

#[test]
fn sixty_rectangles_fill_their_sheet() {
    for (seed, angles) in [(0, &[0.0][..]), (1, &[0.0, 90.0]), (2, &[0.0, 90.0])] {
        assert_eq!(tiled(&jigsaw(seed, 1, [59, 0, 0], angles), 0).0.len(), 1, "{seed}");
    }
}

#[test]
fn a_clearance_and_a_margin_leave_exact_fits_exact() {
    for (cuts, margin) in [([19, 0, 0], 0.0), ([19, 0, 0], 25.0), ([3, 4, 0], 10.0), ([2, 2, 2], 0.0)] {
        assert_eq!(tiled(&with_kerf(jigsaw(3, 2, cuts, &QUARTER_TURNS), 3.0, margin), 0).0.len(), 2, "{cuts:?}");
    }
}

#[test]
fn pieces_cut_with_a_wider_kerf_than_the_clearance_are_mated() {
    for seed in 0..4 {
        let cut = with_kerf(jigsaw(seed, 1, [0, 7, 0], &QUARTER_TURNS), SIDE / 200.0, SIDE / 400.0);
        let job = changed(cut, |job| (job.clearance, job.bins[0].margin) = (SIDE / 1000.0, 0.0));
        let (loads, _) = tiled(&job, seed);
        assert!(!applies(&job, 0, &copies(&job)), "seed {seed}");
        assert_eq!(loads.iter().map(|load| load.placements.len()).collect::<Vec<_>>(), [8], "seed {seed}");
    }
}

#[test]
fn a_bin_is_found_once_however_often_it_repeats() {
    let times = |quantity| {
        changed(jigsaw(4, 1, [24, 0, 0], &[0.0]), |job| job.items.iter_mut().for_each(|item| item.quantity = quantity))
    };
    let [(once, steps), (often, more_steps)] = [1, 500].map(|quantity| tiled(&times(quantity), 0));
    assert_eq!((once.len(), often.len(), steps), (1, 500, more_steps));
}

#[test]
fn two_bins_repeat_each_as_often_as_its_pieces_last() {
    let job = changed(jigsaw(5, 1, [14, 2, 0], &[0.0]), |job| {
        job.items.iter_mut().for_each(|item| item.quantity = 70);
        for mut item in jigsaw(6, 1, [11, 1, 0], &[0.0]).into_spec().items {
            (item.quantity, item.name) = (31, format!("other {}", item.name));
            job.items.push(item);
        }
    });
    assert_eq!(tiled(&job, 0).0.len(), 101);
}

#[test]
fn stops_parties_and_conflicts_are_dealt_legally() {
    let pallets = (0..6).map(|_| (Polygon::rectangle(1.2, 0.8), 3));
    let job = changed(job(Polygon::rectangle(3.6, 2.4), pallets, &[0.0]), |job| {
        job.bins[0].doors = vec![Door::Rear];
        job.items.iter_mut().zip([1, 3, 2, 2, 1, 3]).for_each(|(item, stop)| item.stop = Some(stop));
        [0, 5].into_iter().for_each(|at| job.items[at].together = Some("order".to_owned()));
        [(0, "acid"), (1, "alkali")].into_iter().for_each(|(at, group)| job.items[at].group = Some(group.to_owned()));
        job.separations.push(Separation { groups: ["acid", "alkali"].map(str::to_owned), distance: f64::INFINITY });
    });
    assert_eq!(
        verify(&job, Plan { loads: tiled(&job, 0).0, unplaced: Vec::new() }).map(|plan| plan.loads.len()),
        Ok(2)
    );
}

#[test]
fn a_pinwheel_that_no_cut_divides_is_put_together_in_a_slanted_bin() {
    let shear = |[x, y]: [f64; 2]| Point::new(0.1 * x + 0.03 * y, 0.1 * y);
    let piece = |[x, y]: [f64; 2]| polygon([[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]].map(shear).to_vec()).unwrap();
    let pieces = [[7.0, 2.0], [4.0, 9.0], [8.0, 5.0], [3.0, 12.0], [4.0, 7.0]].map(|size| (piece(size), 2));
    assert_eq!(tiled(&job(piece([11.0, 14.0]), pieces, &[0.0]), 0).0.len(), 2);
}

#[test]
fn pallets_fill_whole_trailers_and_the_rest_is_left() {
    let job = job(Polygon::rectangle(13.6, 2.4), [(Polygon::rectangle(1.2, 0.8), 110)], &[0.0, 90.0]);
    assert_eq!(tiled(&job, 0).0.iter().map(|load| load.placements.len()).collect::<Vec<_>>(), [34; 3]);
}

#[test]
fn it_gives_up_at_once_where_no_tiling_exists() {
    let job = job(Polygon::rectangle(6.0, 6.0), [(Polygon::rectangle(4.0, 4.5), 2)], &QUARTER_TURNS);
    let (loads, steps) = tiled(&job, 0);
    assert!(applies(&job, 0, &copies(&job)) && loads.is_empty() && steps < 20, "{steps}");
}

#[test]
fn it_does_not_apply_where_a_gap_is_certain() {
    let whole = jigsaw(0, 2, [2, 3, 0], &QUARTER_TURNS);
    assert!(applies(&whole, 0, &copies(&whole)) && !applies(&whole, 0, &copies(&whole)[1..]));
    let changes: [fn(&mut JobSpec); 3] =
        [|job| job.clearance = 1.0, |job| job.bins[0].margin = 1.0, |job| job.items[0].shape = Shape::circle(9.0)];
    for change in changes {
        assert!(!applies(&changed(whole.clone(), change), 0, &copies(&whole)));
    }
}

#[test]
fn a_seed_gives_one_result_and_a_stop_is_heeded() {
    let job = jigsaw(1, 3, [9, 2, 0], &QUARTER_TURNS);
    assert_eq!(tiled(&job, 5), tiled(&job, 5));
    let mut calls = 0;
    tile(&job, 0, &mut || {
        calls += 1;
        calls > 150
    });
    assert!(calls < 155, "{calls}");
}
