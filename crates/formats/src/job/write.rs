//! Writes a job that needs no other file.

use evenkeel_geometry::{Point, Polygon, Shape, Transform};
use evenkeel_model::{
    Axle, BinType, Door, Floor, Item, Job, OptionValue, OutputSettings, Rotations, SolverSettings, StackKind, Stow,
    Support, Tractor,
};

use super::toml_text::{Keys, list, number, point, quoted, ring, word};
use super::words::{DOORS, FILES, MODES, OVERLAYS, STOWS, THEMES};
use crate::version::FORMAT;

/// The job as TOML, without the keys that have their defaults. A job that was read from a file reads back equal.
pub fn write_job(job: &Job) -> String {
    let (mut top, mut units, mut options) = (Keys::default(), Keys::default(), Keys::default());
    units.set_some("length", job.units.length.as_deref().map(quoted));
    units.set_some("weight", job.units.weight.as_deref().map(quoted));
    top.set("format", FORMAT.to_string());
    top.set("name", quoted(&job.name));
    top.set_some("units", units.inline());
    top.set_unless(job.clearance == 0.0, "clearance", number(job.clearance));
    job.solver.options.iter().for_each(|(name, value)| options.set(&quoted(name), option(value)));

    let mut text = top.0.join("\n") + "\n";
    text += &solver(&job.solver).under("[solver]");
    text += &options.under("[solver.options]");
    text += &output(&job.output).under("[output]");
    for entry in &job.bins {
        text += &bin(entry).under("[[bin]]");
        text.extend(entry.tractor.as_ref().map(|entry| tractor(entry).under("[bin.tractor]")));
    }
    let weighed = job.items.iter().any(|item| item.weight != item.shape.area());
    text.extend(job.items.iter().map(|entry| item(job, entry, weighed).under("[[item]]")));
    for separation in &job.separations {
        let mut keys = Keys::default();
        keys.set("groups", list(&separation.groups, |group| quoted(group)));
        keys.set("distance", number(separation.distance));
        text += &keys.under("[[separate]]");
    }
    text
}

fn solver(solver: &SolverSettings) -> Keys {
    let (mut keys, default) = (Keys::default(), SolverSettings::default());
    keys.set_unless(solver.mode == default.mode, "mode", word(MODES, &solver.mode));
    keys.set_unless(solver.rule == default.rule, "rule", quoted(&solver.rule));
    keys.set_some("cell", solver.cell.map(number));
    keys.set_unless(solver.time == default.time && !solver.time_is_given, "time", number(solver.time));
    keys.set_some("iterations", solver.iterations.map(|count| count.to_string()));
    keys.set_unless(solver.seed == default.seed, "seed", solver.seed.to_string());
    keys.set_some("threads", solver.threads.map(|count| count.to_string()));
    keys
}

fn output(output: &OutputSettings) -> Keys {
    let (mut keys, default) = (Keys::default(), OutputSettings::default());
    keys.set_unless(output.files == default.files, "files", list(&output.files, |file| word(FILES, file)));
    keys.set_unless(output.theme == default.theme, "theme", word(THEMES, &output.theme));
    keys.set_unless(output.overlays.is_empty(), "overlays", list(&output.overlays, |layer| word(OVERLAYS, layer)));
    keys
}

fn bin(bin: &BinType) -> Keys {
    let mut keys = Keys::default();
    keys.set("name", quoted(&bin.name));
    match &bin.floor {
        Floor::Closed(floor) => set_polygon(&mut keys, floor),
        Floor::Open { width } => {
            keys.set("length", quoted("open"));
            keys.set("width", number(*width));
        }
    }
    keys.set_some("height", bin.height.map(number));
    keys.set_unless(bin.doors == [Door::Top], "doors", list(&bin.doors, |door| word(DOORS, door)));
    keys.set_unless(bin.stow == Stow::Centre, "stow", word(STOWS, &bin.stow));
    keys.set_some("tolerance", bin.tolerance.map(number));
    keys.set_some("count", bin.count.map(|count| count.to_string()));
    keys.set_unless(bin.cost == 1.0, "cost", number(bin.cost));
    keys.set_unless(bin.margin == 0.0, "margin", number(bin.margin));
    keys.set_unless(bin.keep_out.is_empty(), "keep_out", list(&bin.keep_out, |zone| ring(zone.outline())));
    keys.set_some("max_weight", bin.max_weight.map(number));
    keys.set_some("max_gross", bin.max_gross.map(number));
    keys.set_some("floor_load", bin.floor_load.map(number));
    if let Some(limit) = bin.line_load {
        keys.set("line_load", format!("{{ max = {}, over = {} }}", number(limit.max), number(limit.over)));
    }
    keys.set_some("target", bin.target.map(point));
    if bin.tare_weight != 0.0 || bin.tare_cg.is_some() {
        let mut tare = Keys::default();
        tare.set("weight", number(bin.tare_weight));
        tare.set_some("cg", bin.tare_cg.map(point));
        keys.set_some("tare", tare.inline());
    }
    keys.set_some("envelope", bin.envelope.as_ref().map(|envelope| ring(envelope.outline())));
    if let Some(supports) = &bin.supports {
        keys.set("supports", list(&[0, 1], |&index| support(&supports[index], bin.support_min_shares[index])));
    }
    keys
}

fn tractor(tractor: &Tractor) -> Keys {
    let mut keys = Keys::default();
    keys.set("weight", number(tractor.weight));
    keys.set("cg", number(tractor.cg));
    keys.set("fifth_wheel", number(tractor.fifth_wheel));
    keys.set("wheelbase", number(tractor.wheelbase));
    keys.set_some("steer", axle(&tractor.steer).inline());
    keys.set_some("drive", axle(&tractor.drive).inline());
    keys
}

fn axle(axle: &Axle) -> Keys {
    let mut keys = Keys::default();
    set_load_limits(&mut keys, axle.min, axle.max, axle.min_share);
    keys
}

fn set_load_limits(keys: &mut Keys, min: f64, max: f64, min_share: f64) {
    keys.set_unless(min == 0.0, "min", number(min));
    keys.set_unless(max == f64::INFINITY, "max", number(max));
    keys.set_unless(min_share == 0.0, "min_share", number(min_share));
}

fn support(support: &Support, min_share: f64) -> String {
    let mut keys = Keys::default();
    keys.set("name", quoted(&support.name));
    keys.set("x", number(support.x));
    set_load_limits(&mut keys, support.min, support.max, min_share);
    keys.inline().unwrap_or_default()
}

fn item(job: &Job, item: &Item, weighed: bool) -> Keys {
    let mut keys = Keys::default();
    keys.set("name", quoted(&item.name));
    // In a file, a circle is always around its origin.
    let origin = match &item.shape {
        Shape::Polygon(polygon) => {
            set_polygon(&mut keys, polygon);
            Point::ZERO
        }
        Shape::Circle { centre, radius } => {
            keys.set("diameter", number(2.0 * radius));
            *centre
        }
    };
    keys.set_unless(item.quantity == 1, "quantity", item.quantity.to_string());
    keys.set_unless(!weighed, "weight", number(item.weight));
    keys.set_unless(item.cg == item.shape.centroid(), "cg", point(item.cg - origin));
    match &item.rotations {
        Rotations::Any => keys.set("rotations", quoted("any")),
        Rotations::Listed(angles) => keys.set_unless(*angles == [0.0], "rotations", list(angles, |&at| number(at))),
    }
    keys.set_some("group", item.group.as_deref().map(quoted));
    keys.set_some("height", item.height.map(number));
    match &item.stack {
        Some(StackKind::Named(kind)) => keys.set("stack", quoted(kind)),
        other => keys.set_unless(other.is_none(), "stack", true.to_string()),
    }
    keys.set_some("max_tiers", item.max_tiers.map(|tiers| tiers.to_string()));
    keys.set_some("max_load", item.max_load.map(number));
    keys.set_unless(item.nesting == 0.0, "nesting", number(item.nesting));
    keys.set_some("stop", item.stop.map(|stop| stop.to_string()));
    keys.set_some("together", item.together.as_deref().map(quoted));
    keys.set_some("priority", item.priority.map(|priority| priority.to_string()));
    keys.set_some("reference", item.reference.as_deref().map(quoted));
    if let Some(fixed) = item.fixed {
        let (mut place, at) = (Keys::default(), Transform::new(fixed.rotation, fixed.at).apply(origin));
        place.set("bin", quoted(&job.bins[fixed.bin].name));
        place.set("x", number(at.x));
        place.set("y", number(at.y));
        place.set("rotation", number(fixed.rotation));
        keys.set_some("fixed", place.inline());
    }
    keys
}

fn set_polygon(keys: &mut Keys, polygon: &Polygon) {
    let far = polygon.bounds().max;
    if far.x > 0.0 && far.y > 0.0 && *polygon == Polygon::rectangle(far.x, far.y) {
        keys.set("length", number(far.x));
        keys.set("width", number(far.y));
    } else {
        keys.set("outline", ring(polygon.outline()));
        keys.set_unless(polygon.holes().is_empty(), "holes", list(polygon.holes(), |hole| ring(hole)));
    }
}

fn option(value: &OptionValue) -> String {
    match value {
        OptionValue::Flag(flag) => flag.to_string(),
        OptionValue::Integer(whole) => whole.to_string(),
        OptionValue::Number(figure) => toml::Value::Float(*figure).to_string(),
        OptionValue::Text(text) => quoted(text),
        OptionValue::List(values) => list(values, option),
        other => quoted(&format!("{other:?}")),
    }
}
