//! A load's weight on each leg of its route.

use evenkeel_geometry::Point;

use crate::{Axle, BinType, JobSpec, Load, Mass};

/// The way to one stop, with all cargo aboard that has not left before.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Leg {
    /// Where it ends; `None` for the end of the route.
    pub stop: Option<u32>,
    /// The weight of the cargo that is aboard.
    pub weight: f64,
    /// The weight with the tare.
    pub gross: f64,
    /// The centre of gravity, tare included.
    pub cg: Point,
    /// The two supports, then the tractor's steer and drive axles, as far as the bin has them.
    pub axles: Vec<AxleLoad>,
}

/// What one support or axle carries.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AxleLoad {
    /// The support's name, `steer axle` or `drive axle`.
    pub name: String,
    /// Its position along the bin.
    pub x: f64,
    /// The weight on it.
    pub load: f64,
    /// What it may carry.
    pub limits: Axle,
}

impl Leg {
    /// Such as `on the way to stop 2`.
    pub fn describe(&self) -> String {
        self.stop.map_or_else(|| "on the last leg".to_owned(), |stop| format!("on the way to stop {stop}"))
    }
}

impl Load {
    /// The legs in order: with all aboard, and after each stop while cargo remains.
    pub fn legs(&self, job: &JobSpec) -> Vec<Leg> {
        let (bin, floor) = (&job.bins[self.bin], self.floor(job));
        let mut leaving = std::collections::BTreeMap::<u64, (Option<u32>, Mass)>::new();
        for placed in &self.placements {
            let item = &job.items[placed.item];
            let (_, mass) = leaving.entry(item.leaves_at()).or_insert((item.stop, Mass::default()));
            *mass = *mass + Mass::at(item.weight, placed.cg(job));
        }
        let mut cargo = Mass::default();
        let leg = |(stop, mass): (Option<u32>, Mass)| {
            cargo = cargo + mass;
            let gross = cargo + bin.tare_on(&floor);
            let cg = gross.cg().unwrap_or(bin.target_on(&floor));
            Leg { stop, weight: cargo.weight, gross: gross.weight, cg, axles: axle_loads(bin, gross.weight, cg.x) }
        };
        let mut legs: Vec<Leg> = leaving.into_values().rev().map(leg).collect();
        legs.reverse();
        legs
    }
}

fn axle_loads(bin: &BinType, gross: f64, x: f64) -> Vec<AxleLoad> {
    let (Some(supports), Some(loads)) = (&bin.supports, bin.support_loads(gross, x)) else { return Vec::new() };
    let support = |index: usize| {
        let support = &supports[index];
        let limits = Axle { min: support.min, max: support.max, min_share: bin.support_min_shares[index] };
        AxleLoad { name: support.name.clone(), x: support.x, load: loads[index], limits }
    };
    let mut axles = vec![support(0), support(1)];
    if let Some(tractor) = &bin.tractor {
        let drive = (tractor.weight * tractor.cg + loads[0] * tractor.fifth_wheel) / tractor.wheelbase;
        let (steer, x) = (tractor.weight + loads[0] - drive, supports[0].x - tractor.fifth_wheel);
        axles.push(AxleLoad { name: "steer axle".to_owned(), x, load: steer, limits: tractor.steer });
        let x = x + tractor.wheelbase;
        axles.push(AxleLoad { name: "drive axle".to_owned(), x, load: drive, limits: tractor.drive });
    }
    axles
}
