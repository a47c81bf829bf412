//! Stands escorts in files along one wall, until their weight makes an outcast legal.

use evenkeel_geometry::Point;

use crate::cargo::Cargo;
use crate::effort::Effort;
use crate::layout::{Layout, Spot};
use crate::sequence::assessed;
use crate::stack::Stack;

/// A stack in one of its poses.
pub(crate) type Posed<'a> = (&'a Stack, usize);

#[derive(Clone, Copy)]
pub(crate) struct Formation {
    pub bin: usize,
    files: usize,
    is_right: bool,
    /// Whether the outcast is pushed in before its escorts.
    leads: bool,
}

impl Formation {
    /// Every way to stand so many files in a bin type.
    pub(crate) fn all(bin: usize, files: usize) -> [Self; 4] {
        [(false, true), (true, true), (false, false), (true, false)].map(|(is_right, leads)| Self {
            bin,
            files,
            is_right,
            leads,
        })
    }

    /// A legal layout of the outcast with as few of the first `escorts` as will do.
    pub(crate) fn around<'a>(
        self,
        cargo: &Cargo,
        outcast: Posed,
        escorts: impl Iterator<Item = Posed<'a>>,
        effort: &mut Effort,
    ) -> Option<Layout> {
        let room = &cargo.rooms[self.bin];
        let spot = |(stack, pose): Posed, file: usize| {
            let pose = &stack.poses[pose];
            let from_wall = file as f64 * cargo.grown(pose.size).y;
            let from_wall = if from_wall + pose.size.y <= room.size.y + room.slack { from_wall } else { 0.0 };
            let y = if self.is_right { room.size.y - pose.size.y - from_wall } else { from_wall };
            Spot::placed(stack.items.clone(), pose.angle, pose.size, Point::new(0.0, y))
        };
        let mut layout = Layout::new(self.bin, false, vec![spot(outcast, 0)]);
        let (mut least, mut idle) = (f64::INFINITY, 0);
        for (number, escort) in escorts.enumerate() {
            layout.spots.insert(number + usize::from(self.leads), spot(escort, number % self.files));
            effort.spend(20 * layout.spots.len());
            let placed = assessed(cargo, &layout);
            if placed.is_legal() {
                return Some(placed);
            }
            idle = if placed.quality.violation < least { 0 } else { idle + 1 };
            least = least.min(placed.quality.violation);
            if idle > self.files || effort.clock.is_up() {
                break;
            }
        }
        None
    }
}
