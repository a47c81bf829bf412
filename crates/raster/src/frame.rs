//! Turns shapes into cells. A cell counts if and only if its interior meets the shape.

use evenkeel_geometry::{Point, Polygon, Segment, Shape};
use geo_rasterize::LabelBuilder;

use crate::run::{Run, joined};
use crate::span::{Edge, cells_met};
use crate::tuning::{GRAZE, STRAY};

const OUTSIDE: u8 = 0;
const MARKED: u8 = 1;
const CERTAIN: u8 = 2;

/// How many whole cells fit in `length`.
pub fn cells_within(length: f64, cell: f64) -> f64 {
    (length / cell + GRAZE).floor()
}

/// How many cells it takes to cover `length`.
pub fn cells_over(length: f64, cell: f64) -> f64 {
    (length / cell - GRAZE).ceil()
}

/// A rectangle of square cells, laid on the plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// Its bottom left corner.
    pub origin: Point,
    /// The side of a cell.
    pub cell: f64,
    /// Its extent along x.
    pub columns: u32,
    /// Its extent along y.
    pub rows: u32,
}

impl Frame {
    /// The cells that the shape meets.
    pub fn cover(&self, shape: &Shape) -> Vec<Run> {
        match shape {
            Shape::Polygon(polygon) => self.cover_polygon(polygon),
            Shape::Circle { .. } => self.border(shape, 0.0),
        }
    }

    /// The cells that the shape meets, or that come closer to it than `distance`.
    pub fn surround(&self, shape: &Shape, distance: f64) -> Vec<Run> {
        joined([self.cover(shape), self.border(shape, distance)].concat())
    }

    /// The cells that come closer than `distance` to the shape's boundary, or that it crosses. All of a circle counts.
    fn border(&self, shape: &Shape, distance: f64) -> Vec<Run> {
        let (edges, reach) = match shape {
            Shape::Polygon(polygon) => (self.edges(polygon).collect(), distance),
            Shape::Circle { centre, radius } => {
                let centre = self.in_cells(*centre);
                (vec![Edge::new(Segment { start: centre, end: centre })], distance + radius)
            }
        };
        let (radius, mut runs) = (reach / self.cell, Vec::new());
        for edge in edges {
            for column in cells_met(edge.breadth(radius), GRAZE, self.columns) {
                let left = f64::from(column);
                let rows = cells_met(edge.height_within(radius, left + GRAZE, left + 1.0 - GRAZE), GRAZE, self.rows);
                runs.extend((!rows.is_empty()).then_some(Run { column, start: rows.start, end: rows.end }));
            }
        }
        joined(runs)
    }

    /// The cells that are not wholly on the floor and `margin` or more from its boundary.
    pub fn walls(&self, floor: &Polygon, margin: f64) -> Vec<Run> {
        let mut walls = self.border(&floor.clone().into(), margin);
        let mut covered = self.cover_polygon(floor).into_iter().peekable();
        for column in 0..self.columns {
            let mut start = 0;
            while let Some(run) = covered.next_if(|run| run.column == column) {
                walls.push(Run { column, start, end: run.start });
                start = run.end;
            }
            walls.push(Run { column, start, end: self.rows });
        }
        walls.retain(|run| run.start < run.end);
        joined(walls)
    }

    fn in_cells(&self, point: Point) -> Point {
        (point - self.origin) / self.cell
    }

    fn edges(&self, polygon: &Polygon) -> impl Iterator<Item = Edge> {
        polygon
            .edges()
            .map(|edge| Edge::new(Segment { start: self.in_cells(edge.start), end: self.in_cells(edge.end) }))
    }

    fn cover_polygon(&self, polygon: &Polygon) -> Vec<Run> {
        let (low, high) = (self.in_cells(polygon.bounds().min), self.in_cells(polygon.bounds().max));
        let columns = cells_met((low.x, high.x), GRAZE, self.columns);
        let rows = cells_met((low.y, high.y), GRAZE, self.rows);
        if columns.is_empty() || rows.is_empty() {
            return Vec::new();
        }
        if polygon.is_rectangle() {
            return columns.map(|column| Run { column, start: rows.start, end: rows.end }).collect();
        }
        // One cell of padding all round keeps `geo-rasterize` from the edge of its image, where it can panic.
        let origin = self.origin + Point::new(f64::from(columns.start) - 1.0, f64::from(rows.start) - 1.0) * self.cell;
        let part = Self { origin, cell: self.cell, columns: columns.len() as u32 + 2, rows: rows.len() as u32 + 2 };
        let mut cells = part.bulk(polygon);
        part.mend_boundary(polygon, &mut cells);

        let mut runs = Vec::with_capacity(columns.len());
        for (column, padded) in columns.zip(cells.chunks_exact(rows.len() + 2).skip(1)) {
            let cells = &padded[1..=rows.len()];
            let mut end = 0;
            while let Some(gap) = memchr::memchr2(MARKED, CERTAIN, &cells[end..]) {
                let start = end + gap;
                end = memchr::memchr(OUTSIDE, &cells[start..]).map_or(cells.len(), |length| start + length);
                runs.push(Run { column, start: rows.start + start as u32, end: rows.start + end as u32 });
            }
        }
        runs
    }

    /// The cells, column after column, as `geo-rasterize` has them: right everywhere but along the boundary.
    fn bulk(&self, polygon: &Polygon) -> Vec<u8> {
        let ring = |ring: &Vec<Point>| {
            let inside = self.clipped(ring.iter().map(|&point| self.in_cells(point)).collect());
            let transposed = inside.into_iter().map(|Point { x, y }| geo::Coord { x: y, y: x });
            Some(transposed.collect::<geo::LineString>()).filter(|ring| ring.0.len() >= 3)
        };
        let builder = LabelBuilder::background(OUTSIDE).width(self.rows as usize).height(self.columns as usize);
        let mut rasterizer = builder.build().expect("both sizes are set");
        if let Some(outline) = ring(&polygon.rings()[0]) {
            let holes = polygon.holes().iter().filter_map(ring).collect();
            rasterizer.rasterize(&geo::Polygon::new(outline, holes), MARKED).expect("vertices are finite");
        }
        rasterizer.finish().into_raw_vec()
    }

    /// Cuts a ring off within the outermost cells (Sutherland and Hodgman).
    fn clipped(&self, mut ring: Vec<Point>) -> Vec<Point> {
        let (right, top) = (f64::from(self.columns), f64::from(self.rows));
        for (inward, limit) in [([1.0, 0.0], 0.0), ([0.0, 1.0], 0.0), ([-1.0, 0.0], -right), ([0.0, -1.0], -top)] {
            let depth = |point: Point| point.dot(inward.into()) - limit - 0.75;
            if ring.iter().all(|&point| depth(point) >= 0.0) {
                continue;
            }
            let kept = Segment::around(&ring).flat_map(|edge| {
                let (from, to) = (depth(edge.start), depth(edge.end));
                let crossing =
                    ((from < 0.0) != (to < 0.0)).then(|| edge.start + edge.direction() * (from / (from - to)));
                [(from >= 0.0).then_some(edge.start), crossing]
            });
            // Rounding on a vast ring must not put a point outside the image.
            ring = kept.flatten().map(|point| point - Point::from(inward) * depth(point).min(0.0)).collect();
        }
        ring
    }

    /// Sets the cells that an edge crosses. Any other is wholly in or out, so near an edge its centre decides.
    fn mend_boundary(&self, polygon: &Polygon, cells: &mut [u8]) {
        let along_edges = |inset: f64, cells: &mut [u8], visit: &dyn Fn(u32, u32, &mut [u8])| {
            for edge in self.edges(polygon) {
                for column in cells_met(edge.breadth(0.0), inset, self.columns) {
                    let left = f64::from(column);
                    let rows = cells_met(edge.height(left + inset, left + 1.0 - inset), inset, self.rows);
                    let start = column as usize * self.rows as usize + rows.start as usize;
                    visit(column, rows.start, &mut cells[start..start + rows.len()]);
                }
            }
        };
        along_edges(GRAZE, cells, &|_, _, crossed| crossed.fill(CERTAIN));
        along_edges(-STRAY, cells, &|column, first_row, near| {
            for (row, cell) in (first_row..).zip(near).filter(|(_, cell)| **cell == MARKED) {
                let centre = self.origin + Point::new(f64::from(column) + 0.5, f64::from(row) + 0.5) * self.cell;
                *cell = if polygon.contains(centre) { CERTAIN } else { OUTSIDE };
            }
        });
    }
}
