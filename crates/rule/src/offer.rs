#![allow(unsafe_code)]

use crate::abi::{self, Position, Region, Run};
use crate::bin::Bin;
use crate::item::{Item, Pose};

/// An order in which to try positions: the side that is preferred, then the side that settles ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Scan {
    /// Leftmost, then lowest.
    LeftThenBottom = abi::SCAN_LEFT_THEN_BOTTOM,
    /// Rightmost, then lowest.
    RightThenBottom = abi::SCAN_RIGHT_THEN_BOTTOM,
    /// Leftmost, then highest.
    LeftThenTop = abi::SCAN_LEFT_THEN_TOP,
    /// Rightmost, then highest.
    RightThenTop = abi::SCAN_RIGHT_THEN_TOP,
    /// Lowest, then leftmost.
    BottomThenLeft = abi::SCAN_BOTTOM_THEN_LEFT,
    /// Lowest, then rightmost.
    BottomThenRight = abi::SCAN_BOTTOM_THEN_RIGHT,
    /// Highest, then leftmost.
    TopThenLeft = abi::SCAN_TOP_THEN_LEFT,
    /// Highest, then rightmost.
    TopThenRight = abi::SCAN_TOP_THEN_RIGHT,
}

/// One copy of an item and one bin, with the kernel's queries.
// Every `unsafe` below rests on this: an `Offer` is made only from what the host passes to `place`, for that call.
pub struct Offer<'a>(pub(crate) &'a abi::Offer);

impl<'a> Offer<'a> {
    /// The bin.
    pub fn bin(&self) -> Bin<'a> {
        Bin(unsafe { &*self.0.bin })
    }

    /// The item.
    pub fn item(&self) -> Item<'a> {
        Item(unsafe { &*self.0.item })
    }

    /// The ways in which the item may be turned. There is at least one.
    pub fn poses(&self) -> impl Iterator<Item = Pose<'a>> + use<'a> {
        let poses: &'a [_] = unsafe { abi::slice(self.0.poses, self.0.pose_count as usize) };
        poses.iter().zip(0..).map(|(&pose, index)| Pose { index, raw: unsafe { &*pose } })
    }

    /// The first free position of any pose; the earlier pose on a tie.
    ///
    /// Positions are compared by their anchor, the mask's corner cell on the side where the scan starts.
    /// Only the anchor must lie in `region`.
    pub fn first_fit(&self, region: Region, scan: Scan) -> Option<Position> {
        let mut found = Position::default();
        unsafe { (self.0.first_fit)(self.0, region, scan as u32, &raw mut found) }.then_some(found)
    }

    /// Whether the item may go to this position.
    pub fn is_free(&self, position: Position) -> bool {
        unsafe { (self.0.is_free)(self.0, position) }
    }

    /// All free positions of a pose, as runs up the columns.
    pub fn free_runs(&self, pose: Pose) -> Vec<Run> {
        let mut runs = std::ptr::null();
        unsafe {
            let count = (self.0.free_positions)(self.0, pose.index, &raw mut runs);
            abi::slice(runs, count).to_vec()
        }
    }

    /// All free positions, by pose, column and row. [`Self::free_runs`] is quicker where there are many.
    pub fn free_positions(&self) -> impl Iterator<Item = Position> {
        self.poses().flat_map(|pose| {
            let positions = move |Run { column, row, rows }| {
                (row..row + rows).map(move |row| Position { column, row, pose: pose.index })
            };
            self.free_runs(pose).into_iter().flat_map(positions)
        })
    }
}
