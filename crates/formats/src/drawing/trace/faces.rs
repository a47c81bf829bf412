//! The faces into which some lines divide the plane.

use evenkeel_geometry::{Point, Segment};

use crate::drawing::overlay::{Ring, area, cut, whole};

/// A walk round every face, with the face on its left. One that is inside the lines is anticlockwise, and the walk
/// round the outside of lines that hang together is clockwise. A loose end is walked there and back.
pub(super) fn walks(lines: impl IntoIterator<Item = Segment>) -> Vec<Ring> {
    let both_ways = |edge: Segment| [[edge.start, edge.end], [edge.end, edge.start]].map(|ends| ends.map(whole));
    let mut steps: Vec<[[i64; 2]; 2]> = cut(lines, &[], false).into_iter().flat_map(both_ways).collect();
    steps.sort_unstable_by(by_start_and_angle);
    steps.dedup();
    // The next step is the first one clockwise from the way back.
    let following = |[from, to]: [[i64; 2]; 2]| {
        let back = steps.partition_point(|step| by_start_and_angle(step, &[to, from]).is_lt());
        match back.checked_sub(1).filter(|&before| steps[before][0] == to) {
            Some(before) => before,
            None => steps.partition_point(|step| step[0] <= to) - 1,
        }
    };
    let mut is_walked = vec![false; steps.len()];
    let walk = |mut step: usize| {
        let mut ring = Vec::new();
        while !std::mem::replace(&mut is_walked[step], true) {
            ring.push(Point::from(steps[step][0].map(|value| value as f64)));
            step = following(steps[step]);
        }
        ring
    };
    (0..steps.len()).map(walk).filter(|ring| ring.len() > 2 && area(ring) != 0.0).collect()
}

fn by_start_and_angle(a: &[[i64; 2]; 2], b: &[[i64; 2]; 2]) -> std::cmp::Ordering {
    a[0].cmp(&b[0]).then_with(|| {
        let [[ax, ay], [bx, by]] = [a, b].map(|[from, to]| [0, 1].map(|axis| i128::from(to[axis] - from[axis])));
        ((ay, ax) < (0, 0)).cmp(&((by, bx) < (0, 0))).then((ay * bx).cmp(&(ax * by)))
    })
}
