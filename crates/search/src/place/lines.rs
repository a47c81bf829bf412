//! The few lines nearest to a point, and where they cross. It is all vector code, as branches here are unpredictable.

use fearless_simd::{f32x8, f32x16, prelude::*};

/// Every pair of the six nearest. The last lane pairs the nearest with itself, which stands for the shortest way onto it.
const PAIRS: [[usize; 16]; 2] =
    [[0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 0], [1, 2, 3, 4, 5, 2, 3, 4, 5, 3, 4, 5, 4, 5, 5, 0]];

/// Lines of the form `x * point.x + y * point.y = offset`, the nearest first.
pub(super) struct NearestLines<S: Simd> {
    simd: S,
    point: [f32; 2],
    /// Parallel lines whose distances differ by no more than this are one line.
    touch: f32,
    x: f32x8<S>,
    y: f32x8<S>,
    offset: f32x8<S>,
    distance: f32x8<S>,
}

impl<S: Simd> NearestLines<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, point: [f32; 2], touch: f32) -> Self {
        let (x, y) = (f32x8::splat(simd, 1.0), f32x8::splat(simd, 0.0));
        Self { simd, point, touch, x, y, offset: f32x8::splat(simd, point[0]), distance: f32x8::splat(simd, f32::MAX) }
    }

    /// Puts a line in its place, unless it is there already. (`x`, `y`) is a unit vector.
    #[inline(always)]
    pub(super) fn offer(&mut self, x: f32, y: f32, offset: f32) {
        let distance = (offset - x * self.point[0] - y * self.point[1]).abs();
        let is_same =
            (self.distance - distance).abs().simd_le(self.touch) & (self.x * y - self.y * x).abs().simd_lt(1e-5);
        let distance = std::hint::select_unpredictable(is_same.any_true(), f32::MAX, distance);
        let moves_up = self.distance.simd_gt(distance);
        let follows = self.distance.shift_elements_right::<1>(-1.0).simd_gt(distance);
        for (list, value) in
            [(&mut self.x, x), (&mut self.y, y), (&mut self.offset, offset), (&mut self.distance, distance)]
        {
            let inserted = follows.select(list.shift_elements_right::<1>(0.0), f32x8::splat(self.simd, value));
            *list = moves_up.select(inserted, *list);
        }
    }

    /// Offers the nearer side of a box along each axis.
    #[inline(always)]
    pub(super) fn offer_box(&mut self, low: [f32; 2], high: [f32; 2]) {
        for (axis, x, y) in [(0, 1.0, 0.0), (1, 0.0, 1.0)] {
            let is_low = self.point[axis] - low[axis] < high[axis] - self.point[axis];
            self.offer(x, y, if is_low { low[axis] } else { high[axis] });
        }
    }

    /// Offers the nearest of the lines that run more along x, and the nearest of the others.
    #[inline(always)]
    pub(super) fn offer_crossing_pair(&mut self, lines: &[[f32; 3]]) {
        let point = self.point;
        let distance = |[x, y, offset]: &[f32; 3]| (offset - x * point[0] - y * point[1]).abs();
        for runs_along in [true, false] {
            let alike = lines.iter().filter(|[x, y, _]| (x.abs() < y.abs()) == runs_along);
            if let Some(&[x, y, offset]) = alike.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                self.offer(x, y, offset);
            }
        }
    }

    /// Where each pair crosses. For parallel lines, the nearest point of the second.
    #[inline(always)]
    pub(super) fn crossings(&self) -> (f32x16<S>, f32x16<S>) {
        let [ax, ay, a] = [self.spread(self.x, 0), self.spread(self.y, 0), self.spread(self.offset, 0)];
        let [bx, by, b] = [self.spread(self.x, 1), self.spread(self.y, 1), self.spread(self.offset, 1)];
        let determinant = ax * by - ay * bx;
        let cross = determinant.abs().simd_gt(1e-3);
        let away = b - bx * self.point[0] - by * self.point[1];
        (
            cross.select((a * by - b * ay) / determinant, bx * away + self.point[0]),
            cross.select((ax * b - bx * a) / determinant, by * away + self.point[1]),
        )
    }

    #[inline(always)]
    fn spread(&self, list: f32x8<S>, side: usize) -> f32x16<S> {
        f32x16::from_fn(
            self.simd,
            #[inline(always)]
            |lane| list[PAIRS[side][lane]],
        )
    }
}
