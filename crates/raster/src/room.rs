//! A quick way to see that a crowded grid has no room: try the mask on a sample of its cells first.

use crate::grid::Grid;
use crate::mask::Mask;
use crate::query::{Order, Window};
use crate::run::Run;
use crate::sketch::Sketch;
use crate::staircase::Staircase;
use crate::tuning::{BAND, STEP};
use crate::twin::{Turns, rests};

thread_local!(static SKETCHES: Turns = const { Turns::new(0) });

impl Grid {
    /// Whether the mask has any free position. This is for a grid that is asked often and seldom changes.
    pub fn has_room(&self, mask: &Mask) -> bool {
        let has_room = self.sketch_shows_room(mask);
        debug_assert!(SKETCHES.with(rests) || has_room != self.unordered_free_runs(mask).is_empty());
        has_room
    }

    fn sketch_shows_room(&self, mask: &Mask) -> bool {
        let fits_in = |window| self.first_fit(mask, window, Order::default()).is_some();
        let Some(core) = mask.sketch.get_or_init(|| sketch_mask(mask)) else { return fits_in(self.positions(mask)) };
        let room = self.sketch.get_or_init(|| sketch_grid(self));
        if !room.rectangles.holds(&core.rectangles) {
            return false;
        }
        // A tile costs much the same however many of its rows are asked for, so neighbours share one.
        let hints = room.cells.unordered_free_runs(&core.cells);
        hints.chunk_by(|a, b| b.column == a.column + 1 && a.start <= b.end && b.start <= a.end).any(|cluster| {
            let (start, end) =
                cluster.iter().fold((u32::MAX, 0), |all, run| (all.0.min(run.start), all.1.max(run.end)));
            let rows = cluster[0].column * STEP..(cluster[0].column + cluster.len() as u32) * STEP;
            fits_in(Window { columns: start * STEP..end * STEP, rows })
        })
    }
}

fn sketch_grid(grid: &Grid) -> Sketch<Grid> {
    let cells = Box::new(grid.sampled());
    let (free, bands) = cells.free_cells();
    Sketch { rectangles: Staircase::new(&free, bands), cells }
}

/// The samples that the mask covers from all of the positions that share one cell of a sketch, if there are any.
fn sketch_mask(mask: &Mask) -> Option<Sketch<Mask>> {
    let (columns, rows) = (mask.rows() / STEP + 1, mask.columns() / STEP + 1);
    // Sample n is covered when the mask has all the cells from n * STEP - (STEP - 1) to n * STEP, both ways.
    let mut covering = vec![0_u8; (columns * (rows + 1)) as usize];
    for run in mask.runs() {
        for column in (run.start + STEP - 1).div_ceil(STEP)..=(run.end - 1) / STEP {
            covering[(column * (rows + 1) + run.column.div_ceil(STEP)) as usize] += 1;
        }
    }
    let bands = rows.div_ceil(BAND);
    let (mut runs, mut bits) = (Vec::new(), vec![0_u64; (columns * bands) as usize]);
    for (column, counts) in (0..).zip(covering.chunks(rows as usize + 1)) {
        let mut start = 0;
        for stretch in counts.chunk_by(|a, b| a == b) {
            let end = start + stretch.len() as u32;
            if u32::from(stretch[0]) == STEP {
                runs.push(Run { column, start, end });
                (start..end).for_each(|row| bits[(column * bands + row / BAND) as usize] |= 1 << (row % BAND));
            }
            start = end;
        }
    }
    let rectangles = Staircase::new(&bits, bands as usize);
    (!runs.is_empty()).then(|| Sketch { rectangles, cells: Box::new(Mask::of_runs(columns, rows, runs)) })
}
