//! Rational Bézier curves, which give lines, arcs, ellipses and splines exactly.

use evenkeel_geometry::{Bounds, Point};

use super::affine::{Affine, direction};

/// A control point. Its weight is positive, so that the curve stays within the hull of its control points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Control {
    pub at: Point,
    pub weight: f64,
}

impl Control {
    /// The control point `share` of the way to `other`.
    pub(crate) fn towards(self, other: Self, share: f64) -> Self {
        let weight = self.weight + (other.weight - self.weight) * share;
        let at = if share == 1.0 { other.at } else { self.at + (other.at - self.at) * (share * other.weight / weight) };
        Self { at, weight }
    }
}

/// Curves that follow one another, and whether they are closed.
pub(crate) type Path = (Vec<Curve>, bool);

/// Two or more control points.
#[derive(Clone, Debug)]
pub(crate) struct Curve(pub Vec<Control>);

impl Curve {
    pub(crate) fn bezier(points: &[Point]) -> Self {
        Self(points.iter().map(|&at| Control { at, weight: 1.0 }).collect())
    }

    pub(crate) fn line(start: Point, end: Point) -> Self {
        Self::bezier(&[start, end])
    }

    pub(crate) fn lines(corners: &[Point]) -> Vec<Self> {
        corners.windows(2).map(Self::bezier).collect()
    }

    /// The unit circle from `start` on by `sweep` degrees, at most a full turn, as `ellipse` maps it.
    pub(crate) fn arc(ellipse: Affine, start: f64, sweep: f64) -> Vec<Self> {
        let pieces = (sweep.abs() / 90.0 - 1e-9).ceil().clamp(1.0, 4.0);
        let step = sweep / pieces;
        let piece = |index: u8| {
            let [from, to] = [index, index + 1].map(|index| direction(start + step * f64::from(index)));
            let apex = (from + to) / (1.0 + from.dot(to));
            let controls = [(from, 1.0), (apex, direction(step / 2.0).x), (to, 1.0)];
            Self(controls.map(|(at, weight)| Control { at: ellipse.apply(at), weight }).to_vec())
        };
        (0..pieces as u8).map(piece).collect()
    }

    /// As [`Self::arc`], for an arc whose ends are known better than its centre.
    pub(crate) fn arc_between(from: Point, to: Point, ellipse: Affine, start: f64, sweep: f64) -> Vec<Self> {
        let mut curves = Self::arc(ellipse, start, sweep);
        let last = curves.len().saturating_sub(1);
        if !curves.is_empty() {
            curves[0].set_start(from);
            curves[last].set_end(to);
        }
        curves
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = Point> + '_ {
        self.0.iter().map(|control| control.at)
    }

    pub(crate) fn is_line(&self) -> bool {
        self.0.len() == 2
    }

    pub(crate) fn start(&self) -> Point {
        self.0[0].at
    }

    pub(crate) fn end(&self) -> Point {
        self.0[self.0.len() - 1].at
    }

    pub(crate) fn set_start(&mut self, at: Point) {
        self.0[0].at = at;
    }

    pub(crate) fn set_end(&mut self, at: Point) {
        let last = self.0.len() - 1;
        self.0[last].at = at;
    }

    pub(crate) fn mapped(mut self, map: &Affine) -> Self {
        self.0.iter_mut().for_each(|control| control.at = map.apply(control.at));
        self
    }

    /// By de Casteljau's algorithm.
    pub(crate) fn halves(&self) -> [Self; 2] {
        let (mut first, mut second) = (Vec::with_capacity(self.0.len()), self.0.clone());
        for remaining in (0..second.len()).rev() {
            first.push(second[0]);
            for index in 0..remaining {
                second[index] = second[index].towards(second[index + 1], 0.5);
            }
        }
        [Self(first), Self(second)]
    }
}

/// A box around the curves, though not the least.
pub(crate) fn bounds(curves: &[Curve]) -> Bounds {
    Bounds::around(curves.iter().flat_map(Curve::points))
}

/// Makes each curve end where the next one starts. Lines give way to curves, and two lines meet where they cross.
pub(crate) fn weld(curves: &mut [Curve], tolerance: f64, widest_gap: &mut Option<(f64, Point)>) {
    for index in 0..curves.len() {
        let next = (index + 1) % curves.len();
        let (before, after) = (&curves[index], &curves[next]);
        let (end, start) = (before.end(), after.start());
        if end == start {
            continue;
        }
        if widest_gap.is_none_or(|(width, _)| end.distance(start) > width) {
            *widest_gap = Some((end.distance(start), end));
        }
        let (into, out) = (end - before.start(), after.end() - start);
        let crossing = end + into * ((start - end).cross(out) / into.cross(out));
        let joint = match (before.is_line(), after.is_line()) {
            (true, true) if crossing.distance(end) <= 4.0 * tolerance => crossing,
            (true, _) => start,
            (false, _) => end,
        };
        curves[index].set_end(joint);
        curves[next].set_start(joint);
    }
}
