//! A bin's limits on weight, and its height and doors.

use crate::checker::{Checked, Checker};
use crate::{Axle, BinType, TOLERANCE, Tractor, figure};

pub(super) fn check(checker: &Checker, bin: &BinType) -> Checked {
    for (key, value) in [("height", bin.height), ("max_gross", bin.max_gross), ("floor_load", bin.floor_load)] {
        value.map_or(Ok(()), |value| checker.positive(key, value))?;
    }
    bin.tolerance
        .filter(|&near| near != f64::INFINITY)
        .map_or(Ok(()), |near| checker.not_negative("tolerance", near))?;
    if let Some(limit) = bin.line_load {
        checker.positive("line_load", limit.max).and(checker.positive("line_load", limit.over))?;
    }
    checker.require(!bin.doors.is_empty(), "doors", "doors is empty: nothing could be loaded")?;
    bin.tractor.as_ref().map_or(Ok(()), |tractor| check_tractor(checker, bin, tractor))?;
    let unladen = bin.tare_weight + bin.tractor_weight();
    let problem = format!("max_gross is less than the {} that the vehicle weighs when empty", figure(unladen));
    checker.require(bin.max_gross.is_none_or(|most| most >= unladen), "max_gross", &problem)?;
    check_supports(checker, bin)
}

fn check_axle(checker: &Checker, key: &'static str, name: &str, axle: Axle) -> Checked {
    checker.not_negative(key, axle.min)?;
    if axle.max != f64::INFINITY {
        checker.not_negative(key, axle.max)?;
    }
    checker.require(axle.min <= axle.max, key, &format!("{name} has a min above its max"))?;
    let problem = format!("{name} has a min_share of {}; a share is from 0 to 1", axle.min_share);
    checker.require((0.0..=1.0).contains(&axle.min_share), key, &problem)
}

fn check_tractor(checker: &Checker, bin: &BinType, tractor: &Tractor) -> Checked {
    checker.require(
        bin.supports.is_some(),
        "tractor",
        "a tractor carries the first support, but there are no supports",
    )?;
    checker.not_negative("tractor.weight", tractor.weight)?;
    checker.finite("tractor.cg", tractor.cg).and(checker.finite("tractor.fifth_wheel", tractor.fifth_wheel))?;
    checker.finite("tractor.wheelbase", tractor.wheelbase)?;
    checker.require(tractor.wheelbase > 0.0, "tractor.wheelbase", "the tractor's wheelbase must be more than 0")?;
    let is_between = (0.0..=tractor.wheelbase).contains(&tractor.cg);
    checker.require(is_between, "tractor.cg", "the tractor's cg must be between its axles")?;
    let axles = [("tractor.steer", "the steer axle"), ("tractor.drive", "the drive axle")];
    for ((key, name), (axle, unladen, share)) in axles.into_iter().zip(tractor.axles()) {
        check_axle(checker, key, name, axle)?;
        let problem = format!("{name} has a max under the {} that the tractor alone puts on it", figure(unladen));
        checker.require(share < 0.0 || unladen <= axle.max, key, &problem)?;
    }
    let on_tractor = (tractor.steer.min_share + tractor.drive.min_share).max(bin.support_min_shares[0]);
    let shares = on_tractor + bin.support_min_shares[1];
    checker.require(shares <= 1.0 + TOLERANCE, "tractor", "the axles' values of min_share add up to more than 1")
}

fn check_supports(checker: &Checker, bin: &BinType) -> Checked {
    let Some(supports @ [first, second]) = &bin.supports else { return Ok(()) };
    for (support, min_share) in supports.iter().zip(bin.support_min_shares) {
        checker.finite("supports", support.x)?;
        let limits = Axle { min: support.min, max: support.max, min_share };
        check_axle(checker, "supports", &format!("support {:?}", support.name), limits)?;
    }
    let shares: f64 = bin.support_min_shares.iter().sum();
    checker.require(
        shares <= 1.0 + TOLERANCE,
        "supports",
        "the supports' values of min_share add up to more than 1",
    )?;
    checker.require(first.x != second.x, "supports", "the two supports are at the same x")?;
    let (least, most) = (first.min + second.min, first.max + second.max);
    let problem = format!("the tare alone is more than the {} that the supports may carry", figure(most));
    checker.require(bin.tare_weight <= most, "supports", &problem)?;
    let problem = format!("the supports must carry {}, which is more than the tare and max_weight", figure(least));
    checker.require(least <= (bin.tare_weight + bin.payload()) * (1.0 + TOLERANCE), "supports", &problem)
}
