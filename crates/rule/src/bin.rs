#![allow(unsafe_code)]

use crate::abi::{self, Point, Position, Region};

/// Quadrants whose weights differ by less than this share are equally heavy.
const SAME_WEIGHT: f64 = 1e-9;

/// A quarter of the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quadrant {
    /// Quadrant 1.
    TopLeft,
    /// Quadrant 2.
    BottomLeft,
    /// Quadrant 3.
    BottomRight,
    /// Quadrant 4.
    TopRight,
}

/// A bin, as it is loaded so far.
#[derive(Clone, Copy)]
pub struct Bin<'a>(pub(crate) &'a abi::Bin);

impl<'a> Bin<'a> {
    /// The name of its type.
    pub fn name(self) -> &'a str {
        // SAFETY: the host's strings last as long as the struct that holds them.
        unsafe { abi::text(self.0.name) }
    }

    /// How many items are in it.
    pub fn item_count(self) -> usize {
        self.0.item_count
    }

    /// The extent of its floor along x.
    pub fn length(self) -> f64 {
        self.0.length
    }

    /// The extent of its floor along y.
    pub fn width(self) -> f64 {
        self.0.width
    }

    /// The bottom left corner of the grid, which starts inside the margin.
    pub fn origin(self) -> Point {
        self.0.origin
    }

    /// The side of a cell.
    pub fn cell(self) -> f64 {
        self.0.cell
    }

    /// The weight of the cargo and the tare.
    pub fn weight(self) -> f64 {
        self.0.weight
    }

    /// The centre of that weight; the target if there is no weight.
    pub fn cg(self) -> Point {
        self.0.cg
    }

    /// Where the centre of gravity should be.
    pub fn target(self) -> Point {
        self.0.target
    }

    /// Where the bottom left corner of a mask is at this position.
    pub fn corner(self, position: Position) -> Point {
        let abi::Bin { origin, cell, .. } = *self.0;
        Point { x: origin.x + f64::from(position.column) * cell, y: origin.y + f64::from(position.row) * cell }
    }

    /// All of the grid.
    pub fn whole(self) -> Region {
        Region { column: 0, row: 0, columns: self.0.columns, rows: self.0.rows }
    }

    /// The cells of a quadrant. An odd column or row belongs to the right or the top.
    pub fn region(self, quadrant: Quadrant) -> Region {
        let half = |count: u32, high: bool| if high { (count / 2, count - count / 2) } else { (0, count / 2) };
        let (column, columns) = half(self.0.columns, matches!(quadrant, Quadrant::BottomRight | Quadrant::TopRight));
        let (row, rows) = half(self.0.rows, matches!(quadrant, Quadrant::TopLeft | Quadrant::TopRight));
        Region { column, row, columns, rows }
    }

    /// The cargo's weight in a quadrant, with each item's spread evenly over its mask.
    pub fn weight_in(self, quadrant: Quadrant) -> f64 {
        self.0.quadrant_weights[quadrant as usize]
    }

    /// The quadrants by rising weight, the lower number first on a tie.
    pub fn lightest_first(self) -> [Quadrant; 4] {
        let mut order = [Quadrant::TopLeft, Quadrant::BottomLeft, Quadrant::BottomRight, Quadrant::TopRight];
        // A comparison with a tolerance is no total order, which the library's sorts demand.
        for sorted in 1..order.len() {
            for at in (1..=sorted).rev() {
                if self.weight_in(order[at]) >= self.weight_in(order[at - 1]) * (1.0 - SAME_WEIGHT) {
                    break;
                }
                order.swap(at, at - 1);
            }
        }
        order
    }
}
