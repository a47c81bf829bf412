//! Joins loose strokes, in any order and direction, into closed contours, as far as they do not fork.

use std::collections::HashMap;

use evenkeel_geometry::Point;
use evenkeel_model::figure;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::cluster::WIDEST_GAP;
use crate::drawing::curve::{Curve, bounds, weld};
use crate::drawing::stroke::{Ink, Stroke, extent};
use crate::error::ReadError;

/// Ends this near, as a share of the drawing's extent, are the same point.
const ROUNDING: f64 = 1e-9;
/// And then ends this near, as a share of the longest stroke that is still loose.
const NEARLY: f64 = 2e-4;
/// Two ends that meet nothing else are joined across at most this share of the longer of their strokes.
const WIDEST_GAP_BESIDE: f64 = 0.02;

#[derive(Default)]
pub(crate) struct Joined {
    /// The contours and what is still loose, in the drawing's order.
    pub strokes: Vec<Stroke>,
    /// The first reason that anything is still loose.
    pub problem: Option<ReadError>,
    pub doubled: usize,
    pub widest_gap: Option<(f64, Point)>,
}

pub(crate) fn contours(strokes: Vec<Stroke>) -> Joined {
    let (closed, mut loose): (Vec<Stroke>, Vec<Stroke>) = strokes.into_iter().partition(|stroke| stroke.is_closed);
    let all = extent(&loose);
    let rounding = ROUNDING * all.diagonal() + 1e-14 * all.centre().length() + 1e-100;
    let mut joined = Joined { strokes: closed, ..Joined::default() };
    // Exact joints come first, so that closing gaps cannot harm a contour that is whole.
    let stages =
        [(true, 0.0, 0.0), (false, 0.0, 0.0), (true, NEARLY, 0.0), (false, NEARLY, 0.0), (false, 0.0, WIDEST_GAP)];
    for (by_instance, nearly, widest) in stages {
        let longest = loose.iter().map(|stroke| stroke.bounds().diagonal()).fold(0.0, f64::max);
        let mut graph = Graph::new(loose, rounding.max(nearly * longest), by_instance);
        if widest > 0.0 {
            graph.pair_loose_ends(widest * longest);
            joined.problem = graph.problem();
        }
        loose = graph.take_cycles(&mut joined);
    }
    joined.widest_gap = joined.widest_gap.filter(|&(width, _)| width > rounding);
    joined.strokes.append(&mut loose);
    joined.strokes.sort_by_key(|stroke| stroke.rank);
    joined
}

struct Node {
    at: Point,
    /// The edges that end here, each with which of its two ends it is.
    ends: Vec<(usize, usize)>,
}

struct Edge {
    stroke: Stroke,
    nodes: [usize; 2],
}

struct Graph {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// Strokes that lie on an edge, and those that are no longer than the tolerance.
    spares: Vec<Edge>,
    tolerance: f64,
}

impl Graph {
    fn new(strokes: Vec<Stroke>, tolerance: f64, by_instance: bool) -> Self {
        let mut graph = Self { nodes: Vec::new(), edges: Vec::new(), spares: Vec::new(), tolerance };
        let mut grid: HashMap<(usize, i64, i64), Vec<usize>> = HashMap::new();
        let mut courses: HashMap<[usize; 2], Vec<[Point; 2]>> = HashMap::new();
        for stroke in strokes {
            let (curves, instance) = (&stroke.curves, if by_instance { stroke.origin.instance } else { 0 });
            let nodes = [curves[0].start(), curves[curves.len() - 1].end()].map(|at| {
                // With cells twice the tolerance, a near node is in one of four.
                let cell = |value: f64, shift: f64| ((value + shift) / (2.0 * tolerance)).floor() as i64;
                let shifts = [-tolerance, tolerance];
                let cells = shifts.into_iter().flat_map(|x| shifts.map(|y| (instance, cell(at.x, x), cell(at.y, y))));
                let mut near = cells.filter_map(|key| grid.get(&key)).flatten().copied();
                near.find(|&node| graph.nodes[node].at.distance(at) <= tolerance).unwrap_or_else(|| {
                    grid.entry((instance, cell(at.x, 0.0), cell(at.y, 0.0))).or_default().push(graph.nodes.len());
                    graph.nodes.push(Node { at, ends: Vec::new() });
                    graph.nodes.len() - 1
                })
            });
            let (course, known) = (course(curves), courses.entry([nodes[0].min(nodes[1]), nodes[0].max(nodes[1])]));
            let known = known.or_default();
            let is_speck = nodes[0] == nodes[1] && bounds(curves).diagonal() <= 2.0 * tolerance;
            // Closed strokes that are doubled are found later, by their whole outlines.
            let is_same = |other: &[Point; 2]| (0..2).all(|at| other[at].distance(course[at]) <= tolerance);
            if is_speck || (nodes[0] != nodes[1] && known.iter().take(8).any(is_same)) {
                graph.spares.push(Edge { stroke, nodes });
                continue;
            }
            known.push(course);
            for (end, node) in nodes.into_iter().enumerate().filter(|_| nodes[0] != nodes[1]) {
                graph.nodes[node].ends.push((graph.edges.len(), end));
            }
            graph.edges.push(Edge { stroke, nodes });
        }
        graph
    }

    /// Makes one node of two loose ends within `reach`, if each is the nearest to the other.
    fn pair_loose_ends(&mut self, reach: f64) {
        let loose: Vec<usize> = (0..self.nodes.len()).filter(|&node| self.nodes[node].ends.len() == 1).collect();
        let points = loose.iter().map(|&node| GeomWithData::new(<[f64; 2]>::from(self.nodes[node].at), node));
        let tree = RTree::bulk_load(points.collect());
        let nearest = |node: usize| Some(tree.nearest_neighbor_iter(self.nodes[node].at.into()).nth(1)?.data);
        let size = |node: usize| self.edges[self.nodes[node].ends[0].0].stroke.bounds().diagonal();
        let is_pair = |&(one, other): &(usize, usize)| {
            let gap = self.nodes[one].at.distance(self.nodes[other].at);
            let is_narrow = || gap <= reach.min(WIDEST_GAP_BESIDE * size(one).max(size(other)));
            one < other && nearest(other) == Some(one) && is_narrow()
        };
        let pairs: Vec<_> = loose.iter().filter_map(|&node| Some((node, nearest(node)?))).filter(is_pair).collect();
        for (one, other) in pairs {
            if let Some((edge, end)) = self.nodes[other].ends.pop() {
                self.edges[edge].nodes[end] = one;
                self.nodes[one].ends.push((edge, end));
            }
        }
        self.tolerance = self.tolerance.max(reach);
    }

    /// The first loose end, or else the first fork.
    fn problem(&self) -> Option<ReadError> {
        let place = |node: &Node| self.edges[node.ends[0].0].stroke.origin.place;
        let mut loose_ends = self.nodes.iter().filter(|node| node.ends.len() == 1);
        if let Some(end) = loose_ends.next() {
            let nearest =
                loose_ends.map(|node| node.at).min_by(|a, b| a.distance(end.at).total_cmp(&b.distance(end.at)));
            let gap = match nearest {
                Some(other) => {
                    format!("there is a gap of {} from {} to {other}", figure(other.distance(end.at)), end.at)
                }
                None => format!("it has a loose end at {}", end.at),
            };
            return Some(place(end).error(format!("a contour does not close: {gap}")));
        }
        let fork = self.nodes.iter().find(|node| node.ends.len() > 2)?;
        let cause = format!("{} lines meet at {}, so the contour is not clear", fork.ends.len(), fork.at);
        Some(place(fork).error(cause))
    }

    /// Moves each cycle without a fork to `joined`, and returns the other strokes.
    fn take_cycles(self, joined: &mut Joined) -> Vec<Stroke> {
        let mut visited = vec![false; self.edges.len()];
        let cycles: Vec<_> = (0..self.edges.len()).filter_map(|first| self.cycle_from(first, &mut visited)).collect();
        let mut is_taken = vec![false; self.nodes.len()];
        cycles.iter().flatten().flat_map(|&(edge, _)| self.edges[edge].nodes).for_each(|node| is_taken[node] = true);
        let mut strokes: Vec<Option<Stroke>> = self.edges.into_iter().map(|edge| Some(edge.stroke)).collect();
        for cycle in cycles {
            let mut links = cycle.into_iter().filter_map(|(edge, entry)| Some((strokes[edge].take()?, entry)));
            let Some((mut contour, _)) = links.next() else { continue };
            for (mut stroke, entry) in links {
                if entry == 1 {
                    stroke.curves.reverse();
                    stroke.curves.iter_mut().for_each(|curve| curve.0.reverse());
                }
                contour.curves.append(&mut stroke.curves);
            }
            weld(&mut contour.curves, self.tolerance, &mut joined.widest_gap);
            joined.strokes.push(Stroke { is_closed: true, ink: Ink::Line, ..contour });
        }
        let mut loose: Vec<Stroke> = strokes.into_iter().flatten().collect();
        let is_done = loose.is_empty();
        for Edge { stroke, nodes } in self.spares {
            if is_done || nodes.iter().any(|&node| is_taken[node]) {
                joined.doubled += 1;
            } else {
                loose.push(stroke);
            }
        }
        loose.sort_by_key(|stroke| stroke.rank);
        loose
    }

    /// The edges round to `first` again, each with the end by which it is entered.
    fn cycle_from(&self, first: usize, visited: &mut [bool]) -> Option<Vec<(usize, usize)>> {
        let (mut cycle, mut edge, mut entry) = (Vec::new(), first, 0);
        while !std::mem::replace(&mut visited[edge], true) {
            cycle.push((edge, entry));
            let nodes = self.edges[edge].nodes;
            (edge, entry) = match self.nodes[nodes[1 - entry]].ends[..] {
                _ if nodes[0] == nodes[1] => (edge, entry),
                [one, other] if one.0 == edge => other,
                [one, _] => one,
                _ => return None,
            };
        }
        (edge == first && !cycle.is_empty()).then_some(cycle)
    }
}

/// What tells two strokes between the same ends apart, and does not depend on their direction.
fn course(curves: &[Curve]) -> [Point; 2] {
    let middle = |curve: &Curve| curve.points().sum::<Point>() / curve.0.len() as f64;
    [curves.iter().map(middle).sum::<Point>() / curves.len() as f64, bounds(curves).size() / 2.0]
}
