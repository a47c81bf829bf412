//! Planning around pinned items.
//!
//! The solver knows no pins. It gets a job in which they are `fixed`, and its plans are mapped back and verified
//! against the real job. A fixed item needs no way from a door but a pinned one does, so where cargo could block a pin,
//! the solver also runs with that way kept clear.

mod attempts;
mod lanes;
mod pins;
mod stand_in;

use std::time::Instant;

use evenkeel_limits::Limits;
use evenkeel_model::{Plan, Solution, verify};

use self::attempts::Attempts;
use self::pins::Pins;
use crate::error::{Cause, PackError};
use crate::packer::Packer;

impl Packer<'_> {
    /// Plans the rest of the job around `pins`.
    ///
    /// Each load of `pins` is one bin with the placements that must stay in it, those of a stack from the bottom up.
    /// These bins come first in the solution, in the same order. The copies that `pins` lists as unplaced stay behind.
    /// A plan [to start from](Self::starting_from) must keep the pins, and is the solution unless a better one is found.
    /// One [to resume](Self::resuming) plays no part.
    ///
    /// It is an error if the pins break a limit that more cargo cannot mend, or if no legal plan is found with them.
    ///
    /// ```
    /// use evenkeel::geometry::Point;
    /// use evenkeel::model::{Load, Placement, Plan};
    ///
    /// let text = r#"
    ///     solver = { mode = "balance" }
    ///     bin = [{ length = 6, width = 2.4, doors = ["rear"] }]
    ///     item = [{ name = "pallet", length = 1.2, width = 0.8, quantity = 9 }]
    /// "#;
    /// let job = evenkeel::parse_job(text, "pallets.toml")?.job;
    /// let by_the_door = Placement { item: 0, at: Point::new(4.8, 0.0), rotation: 0.0 };
    /// let pins = Plan { loads: vec![Load { bin: 0, length: None, placements: vec![by_the_door] }], unplaced: vec![] };
    ///
    /// let solution = evenkeel::Packer::new(&job).pack_around(&pins)?;
    /// assert!(solution.plan.loads[0].placements.contains(&by_the_door));
    /// assert_eq!(solution.plan.carried(&job), [9]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn pack_around(self, pins: &Plan) -> Result<Solution, PackError> {
        let (job, began) = (self.job, Instant::now());
        let (limits, refusal) = (Limits::new(job), |problem: String| PackError::new(Cause::Pins(problem)));
        let pins = Pins::new(&limits, pins).map_err(refusal)?;
        let attempts = Attempts::new(&self, &limits, &pins);
        if let Some(start) = &self.start {
            let start = verify(job, start.clone()).map_err(|faults| PackError::new(Cause::IllegalStart(faults)))?;
            let start = pins.first_in(job, start.into_plan());
            attempts.consider(start.ok_or_else(|| refusal("the plan to start from does not keep the pins".into()))?);
        }

        let lanes = lanes::at_risk(&limits, &pins);
        if lanes.is_empty() {
            attempts.run(&pins, &[], 1.0)?;
        } else {
            // This one is nearly always legal, so that there is soon a plan to show, or to stop with.
            attempts.run(&pins, &lanes, 0.25)?;
            if !attempts.run(&pins, &[], 0.6)? {
                attempts.run_by_stops(&lanes)?;
            }
        }

        let mut solution = Solution::new(job, attempts.best().map_err(refusal)?, began.elapsed().as_secs_f64());
        solution.rule = Some(self.rule.map_or(job.solver.rule.as_str(), |rule| rule.name()).to_owned());
        (solution.mode, solution.seed) = (Some(job.solver.mode), Some(job.solver.seed));
        Ok(solution)
    }
}
