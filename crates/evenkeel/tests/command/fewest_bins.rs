//! Invented jobs whose cheapest plan can be found with a pencil, one of each kind that heuristics get wrong.

use std::fmt::Write;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::sandbox::Sandbox;

/// The types of the bins of a checked plan that carries everything, in alphabetical order.
fn bins(job: &str, iterations: u64) -> Vec<String> {
    let sandbox = Sandbox::with_job(job);
    sandbox.run(&format!("pack job.toml --iterations {iterations} --files solution --out plan")).exits(0);
    sandbox.run("check job.toml plan/solution.json").exits(0);
    let solution = sandbox.json("plan/solution.json");
    let mut names: Vec<String> =
        solution["bins"].as_array().unwrap().iter().map(|bin| bin["bin"].as_str().unwrap().to_owned()).collect();
    names.sort();
    names
}

#[test]
fn a_row_each_way_is_found_and_repeated() {
    // Nine lengthways beside eleven crossways.
    for (quantity, fewest) in [(20, 1), (37, 2), (2000, 100)] {
        let job = format!(
            "bin = [{{ length = 10, width = 2.05 }}]
             item = [{{ name = 'cage', length = 1.1, width = 0.9, rotations = [0, 90], quantity = {quantity} }}]"
        );
        assert_eq!(bins(&job, 20_000).len(), fewest, "{quantity} cages");
    }
}

#[test]
fn a_fleet_is_chosen_by_what_it_holds_and_within_its_counts() {
    // The lorry's floor is the cheaper, but it holds three for 100, and the van two for 55.
    let job = |count: &str| {
        format!(
            "bin = [{{ name = 'lorry', length = 5, width = 2.5, cost = 100 }},
                    {{ name = 'van', length = 2.7, width = 1.4, cost = 55{count} }}]
             item = [{{ name = 'kiln', length = 1.3, width = 1.3, quantity = 20 }}]"
        )
    };
    assert_eq!(bins(&job(""), 20_000), ["van"; 10]);
    assert_eq!(bins(&job(", count = 4"), 20_000), [["lorry"; 4], ["van"; 4]].concat());
}

#[test]
fn of_thirty_sizes_of_box_the_snug_one_is_taken() {
    let mut job = "item = [{ name = 'tile', length = 70, width = 99, quantity = 40 }]\n".to_owned();
    for length in (100..400).step_by(10) {
        writeln!(job, "[[bin]]\nname = '{length}'\nlength = {length}\nwidth = 100\ncost = {}", 50 + length).unwrap();
    }
    assert_eq!(bins(&job, 20_000), ["350"; 8]);
}

#[test]
fn weights_that_make_up_the_payloads_in_threes_are_found() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(5);
    let mut job = "bin = [{ length = 6, width = 2, max_weight = 900 }]\n".to_owned();
    for load in 0..24 {
        let heavy = random.random_range(340..440);
        let light = random.random_range(226..(900 - heavy) / 2);
        for (part, weight) in [heavy, light, 900 - heavy - light].into_iter().enumerate() {
            writeln!(job, "[[item]]\nname = '{load}.{part}'\nlength = 1\nwidth = 1\nweight = {weight}").unwrap();
        }
    }
    assert_eq!(bins(&job, 100_000).len(), 24);
}

#[test]
fn drums_whose_weights_make_up_the_payloads_in_fours_are_found() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(8);
    let mut job = "bin = [{ length = 12, width = 2.4, max_weight = 2000 }]\n".to_owned();
    for load in 0..12 {
        let mut cuts = [0, 2000, 0, 0, 0];
        cuts[2..].fill_with(|| random.random_range(200..1800));
        cuts.sort_unstable();
        for (part, weight) in cuts.windows(2).map(|pair| pair[1] - pair[0]).enumerate() {
            writeln!(job, "[[item]]\nname = '{load}.{part}'\ndiameter = 1\nweight = {weight}").unwrap();
        }
    }
    assert_eq!(bins(&job, 40_000).len(), 12);
}

const LOPSIDED_DECK: &str =
    "bin = [{ length = 8, width = 2, envelope = [[3, 1.04], [5, 1.04], [5, 1.2], [3, 1.2]], target = [4, 1.1] }]\n";

#[test]
fn boilers_get_their_blocks_when_no_two_weigh_alike() {
    let mut job = LOPSIDED_DECK.to_owned();
    for number in 0..20 {
        let weight = 2800 + 10 * number;
        writeln!(job, "[[item]]\nname = 'boiler {number}'\nlength = 2\nwidth = 2\ncg = [1, 0.8]\nweight = {weight}")
            .unwrap();
    }
    for number in 0..40 {
        writeln!(job, "[[item]]\nname = 'block {number}'\nlength = 1\nwidth = 0.5\nweight = {}", 600 + number).unwrap();
    }
    assert_eq!(bins(&job, 20_000).len(), 10);
}

#[test]
fn a_long_lathe_gets_its_counterweights_behind_it() {
    let job = "bin = [{ length = 8, width = 2, envelope = [[3.6, 0.8], [4.4, 0.8], [4.4, 1.2], [3.6, 1.2]] }]
        item = [{ name = 'lathe', length = 6, width = 2, weight = 2000, cg = [1.5, 1], quantity = 5 },
                { name = 'bin', length = 1, width = 1, weight = 320, quantity = 20 }]";
    assert_eq!(bins(job, 20_000).len(), 5);
}

#[test]
fn lopsided_boilers_travel_with_a_file_of_blocks_along_the_other_wall() {
    // A boiler needs two blocks against the right wall, so a deck takes two boilers at most.
    for boilers in [2, 12, 14, 100] {
        let job = format!(
            "{LOPSIDED_DECK}
             item = [{{ name = 'boiler', length = 2, width = 2, weight = 3000, cg = [1, 0.8], quantity = {boilers} }},
                     {{ name = 'block', length = 1, width = 0.5, weight = 600, quantity = {} }}]",
            2 * boilers
        );
        assert_eq!(bins(&job, 20_000).len(), boilers / 2);
    }
}

#[test]
fn a_load_may_have_its_weight_in_the_tip_of_the_envelope() {
    let job = "bin = [{ length = 4, width = 2, envelope = [[0, 0.2], [1.55, 1], [0, 1.8]], target = [0.6, 1] }]
        item = [{ name = 'bale', length = 1, width = 2, quantity = 3 }]";
    assert_eq!(bins(job, 20_000).len(), 1);
}

#[test]
fn groups_that_may_not_meet_are_shared_between_two_bins() {
    // Each odd group shuns every even one but the next, which leads a greedy choice to open a bin for each pair.
    let mut job = "bin = [{ length = 12, width = 2 }]\n".to_owned();
    for group in 0..12 {
        let length = 1.5 - 0.05 * f64::from(group);
        writeln!(job, "[[item]]\nname = '{group}'\ngroup = '{group}'\nlength = {length}\nwidth = 1").unwrap();
        for other in (0..12).step_by(2).filter(|other| group % 2 == 1 && other + 1 != group) {
            writeln!(job, "[[separate]]\ngroups = ['{group}', '{other}']\ndistance = inf").unwrap();
        }
    }
    assert_eq!(bins(&job, 20_000).len(), 2);
}

#[test]
fn other_cargo_fills_the_distance_between_two_groups() {
    let job = "bin = [{ length = 9, width = 2 }]
        separate = [{ groups = ['feed', 'paint'], distance = 5 }]
        item = [{ name = 'feed', group = 'feed', length = 1, width = 1, quantity = 4 },
                { name = 'paint', group = 'paint', length = 1, width = 1, quantity = 4 },
                { name = 'bricks', length = 1, width = 2, quantity = 5 }]";
    assert_eq!(bins(job, 50_000).len(), 1);
}

#[test]
fn panels_that_were_sawn_from_a_sheet_fill_one_again_and_again() {
    let (mut random, kerf) = (Xoshiro256PlusPlus::seed_from_u64(3), 4);
    let mut panels = vec![[2800, 2070]];
    while panels.len() < 22 {
        panels.sort_by_key(|[length, width]| length * width);
        let mut panel = panels.pop().unwrap();
        let (side, mut rest) = (usize::from(panel[1] > panel[0]), panel);
        panel[side] = random.random_range(panel[side] / 3..panel[side] / 2);
        rest[side] -= panel[side] + kerf;
        panels.extend([panel, rest]);
    }
    let mut job = format!("clearance = {kerf}\nbin = [{{ length = 2800, width = 2070 }}]\n");
    for (name, [length, width]) in panels.into_iter().enumerate() {
        writeln!(job, "[[item]]\nname = '{name}'\nlength = {length}\nwidth = {width}\nquantity = 7").unwrap();
    }
    assert_eq!(bins(&job, 100_000).len(), 7);
}

#[test]
fn a_clearance_is_kept_corner_to_corner_and_no_wider() {
    let job = "clearance = 1
        bin = [{ length = 6.6, width = 6.8 }]
        item = [{ name = 'tank', length = 3, width = 3, quantity = 2 }]";
    assert_eq!(bins(job, 20_000).len(), 1);
}

#[test]
fn wedges_pair_up_in_rows() {
    let job = "bin = [{ length = 1500, width = 680 }]
        item = [{ name = 'wedge', outline = [[0, 0], [300, 0], [0, 170]], rotations = [0, 180], quantity = 40 }]";
    assert_eq!(bins(job, 20_000).len(), 1);
}
