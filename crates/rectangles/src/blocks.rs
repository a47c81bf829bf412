//! The most boxes of one size in a rectangle, by cutting it into two or five rectangles again and again
//! (Morabito and Morales 1998; Birgin, Lobato and Morabito 2010).

use evenkeel_geometry::Point;

use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::stack::Stack;
use crate::sums::{floor, sums};
use crate::tuning::MOST_CUTS;

#[derive(Clone, Copy)]
enum Cut {
    /// Rows and files of one of the sizes.
    Grid(usize),
    Lengthwise(usize),
    Crosswise(usize),
    /// Four rectangles around a fifth.
    Pinwheel([usize; 4]),
}

/// The places at which one side may be cut.
struct Ruler {
    marks: Vec<f64>,
}

impl Ruler {
    fn new(sides: &[f64], length: f64, is_coarse: bool) -> Option<Self> {
        if !is_coarse {
            return Some(Self { marks: sums(sides, length, 2000)? });
        }
        let mut marks = sides.iter().map(|&side| sums(&[side], length, 2000)).collect::<Option<Vec<_>>>()?.concat();
        marks.push(length);
        marks.sort_by(f64::total_cmp);
        marks.dedup();
        Some(Self { marks })
    }

    /// For each two marks, the greatest that fits between them.
    fn differences(&self) -> Vec<Vec<usize>> {
        let row = |(far, end): (usize, &f64)| {
            self.marks[..=far].iter().map(|start| floor(&self.marks, end - start)).collect()
        };
        self.marks.iter().enumerate().map(row).collect()
    }
}

pub(crate) struct Blocks {
    /// The box in each of its poses.
    sizes: Vec<Point>,
    rulers: [Ruler; 2],
    between: [Vec<Vec<usize>>; 2],
    /// By the marks of a rectangle's length and width.
    best: Vec<Vec<(u32, Cut)>>,
}

impl Blocks {
    /// The corners and poses of `wanted` copies of a stack in the least length of a bin, or of as many as fit.
    /// It is `None` if the bin holds too many to count so.
    pub(crate) fn places(
        cargo: &Cargo,
        bin: usize,
        stack: &Stack,
        wanted: usize,
        effort: &mut Effort,
    ) -> Option<Vec<(Point, usize)>> {
        let mut poses = Vec::<usize>::new();
        for pose in (0..stack.poses.len()).filter(|&pose| stack.pose_suits(cargo, pose, bin)) {
            let is_new = poses
                .iter()
                .all(|&known| stack.poses[known].size.distance(stack.poses[pose].size) > cargo.rooms[bin].slack);
            poses.extend(is_new.then_some(pose));
        }
        let sizes: Vec<Point> = poses.iter().map(|&pose| cargo.grown(stack.poses[pose].size)).collect();
        let blocks = Self::new(
            Some(sizes).filter(|sizes| !sizes.is_empty())?,
            cargo.grown(cargo.rooms[bin].size),
            wanted,
            effort,
        )?;
        Some(blocks.shortest(wanted).into_iter().map(|(corner, size)| (corner, poses[size])).collect())
    }

    /// It stops looking for better patterns once `wanted` boxes fit.
    fn new(sizes: Vec<Point>, room: Point, wanted: usize, effort: &mut Effort) -> Option<Self> {
        let (lengths, widths): (Vec<f64>, Vec<f64>) = sizes.iter().map(|size| (size.x, size.y)).unzip();
        let length = room.x.min(lengths.iter().copied().fold(0.0, f64::max) * wanted as f64);
        let rulers = [false, true].into_iter().find_map(|is_coarse| {
            let rulers = [Ruler::new(&lengths, length, is_coarse)?, Ruler::new(&widths, room.y, is_coarse)?];
            let [long, wide] = rulers.each_ref().map(|ruler| ruler.marks.len());
            (long * wide * (long + wide) <= MOST_CUTS).then_some(rulers)
        })?;
        let best = vec![vec![(0, Cut::Grid(0)); rulers[1].marks.len()]; rulers[0].marks.len()];
        let mut blocks = Self { sizes, between: rulers.each_ref().map(Ruler::differences), rulers, best };
        blocks.solve(None);
        effort.spend(blocks.best.len() * blocks.best[0].len() * (blocks.best.len() + blocks.best[0].len()) / 50);
        let (long, wide) = blocks.whole();
        if blocks.most() < wanted.min(blocks.at_most(long, wide)) {
            blocks.solve(Some(effort));
        }
        Some(blocks)
    }

    fn whole(&self) -> (usize, usize) {
        (self.best.len() - 1, self.best[0].len() - 1)
    }

    fn most(&self) -> usize {
        self.best[self.whole().0][self.whole().1].0 as usize
    }

    fn at_most(&self, long: usize, wide: usize) -> usize {
        (self.rulers[0].marks[long] * self.rulers[1].marks[wide] / (self.sizes[0].x * self.sizes[0].y) + 1e-7) as usize
    }

    /// The marks within `far` that are as far on as they can be for what they leave. No other cut is better.
    fn useful(&self, side: usize, far: usize) -> Vec<usize> {
        let rest = &self.between[side][far];
        (1..=far).filter(|&mark| rest[rest[mark]] == mark).collect()
    }

    /// With an effort, pinwheels are tried while it lasts, and at last on the whole.
    fn solve(&mut self, mut effort: Option<&mut Effort>) {
        let whole = self.whole();
        let [longs, wides] = [self.useful(0, whole.0), self.useful(1, whole.1)];
        for (long, wide) in (1..=whole.0).flat_map(|long| (1..=whole.1).map(move |wide| (long, wide))) {
            let room = Point::new(self.rulers[0].marks[long], self.rulers[1].marks[wide]);
            let grid = |size: &Point| ((room.x / size.x + 1e-7) as u32) * ((room.y / size.y + 1e-7) as u32);
            let grids = self.sizes.iter().enumerate().map(|(pose, size)| (grid(size), Cut::Grid(pose)));
            let (along, across, count) =
                (&self.between[0][long], &self.between[1][wide], |x: usize, y: usize| self.best[x][y].0);
            let crosswise = (1..long).rev().map(|at| (count(at, wide) + count(along[at], wide), Cut::Crosswise(at)));
            let lengthwise = (1..wide).rev().map(|at| (count(long, at) + count(long, across[at]), Cut::Lengthwise(at)));
            // Of equals the first is kept, which is the plainest.
            let best =
                grids.chain(crosswise).chain(lengthwise).reduce(|best, next| if next.0 > best.0 { next } else { best });
            self.best[long][wide] = best.unwrap_or(self.best[long][wide]);
            let Some(effort) = effort.as_deref_mut() else { continue };
            let is_wanted =
                (long, wide) == whole || (!effort.is_over() && longs.contains(&long) && wides.contains(&wide));
            if is_wanted && (self.best[long][wide].0 as usize) < self.at_most(long, wide) {
                self.try_pinwheels(long, wide, effort);
            }
        }
    }

    fn try_pinwheels(&mut self, long: usize, wide: usize, effort: &mut Effort) {
        let (xs, ys, most) = (self.useful(0, long), self.useful(1, wide), self.at_most(long, wide) as u32);
        let ([along, across], mut best) = (&self.between, self.best[long][wide]);
        let allowed = effort.spent + effort.allowed;
        for (&x1, &x2) in xs.iter().enumerate().flat_map(|(place, x1)| xs[place + 1..].iter().map(move |x2| (x1, x2))) {
            let [left, wide_left, right, wide_right, middle] =
                [x1, x2, along[long][x2], along[long][x1], along[x2][x1]].map(|x| &self.best[x]);
            for (place, &y1) in ys.iter().enumerate() {
                let first = left[across[wide][y1]].0 + wide_left[y1].0;
                for &y2 in &ys[place + 1..] {
                    let count = first + wide_right[across[wide][y2]].0 + middle[across[y2][y1]].0 + right[y2].0;
                    if count > best.0 {
                        best = (count, Cut::Pinwheel([x1, x2, y1, y2]));
                    }
                }
            }
            effort.spend(1 + ys.len() * ys.len() / 100);
            if best.0 >= most || effort.spent > allowed {
                break;
            }
        }
        self.best[long][wide] = best;
    }

    /// The corners and poses of `count` boxes in the least length, or of as many as fit.
    fn shortest(&self, count: usize) -> Vec<(Point, usize)> {
        let (whole, wide) = self.whole();
        let long = (0..whole).find(|&long| self.best[long][wide].0 as usize >= count).unwrap_or(whole);
        let mut places = Vec::new();
        self.lay_out(long, wide, Point::ZERO, &mut places);
        places.sort_by(|a, b| (a.0.x + self.sizes[a.1].x).total_cmp(&(b.0.x + self.sizes[b.1].x)));
        places.truncate(count);
        places
    }

    fn lay_out(&self, long: usize, wide: usize, corner: Point, places: &mut Vec<(Point, usize)>) {
        let ([along, across], [xs, ys]) = (&self.between, self.rulers.each_ref().map(|ruler| &ruler.marks));
        let parts = match self.best[long][wide].1 {
            Cut::Grid(pose) => {
                let size = self.sizes[pose];
                for row in 0..(xs[long] / size.x + 1e-7) as u32 {
                    let files = 0..(ys[wide] / size.y + 1e-7) as u32;
                    places
                        .extend(files.map(|file| {
                            (corner + Point::new(f64::from(row) * size.x, f64::from(file) * size.y), pose)
                        }));
                }
                return;
            }
            Cut::Crosswise(at) => vec![[at, wide, 0, 0], [along[long][at], wide, at, 0]],
            Cut::Lengthwise(at) => vec![[long, at, 0, 0], [long, across[wide][at], 0, at]],
            Cut::Pinwheel([x1, x2, y1, y2]) => vec![
                [x2, y1, 0, 0],
                [x1, across[wide][y1], 0, y1],
                [along[long][x1], across[wide][y2], x1, y2],
                [along[long][x2], y2, x2, 0],
                [along[x2][x1], across[y2][y1], x1, y1],
            ],
        };
        parts
            .into_iter()
            .for_each(|[long, wide, x, y]| self.lay_out(long, wide, corner + Point::new(xs[x], ys[y]), places));
    }
}
