//! Decides what in a sketch is cargo, traces that, and says what was left out.

use std::collections::{BTreeMap, HashSet};

use evenkeel_geometry::Point;
use evenkeel_model::figure;

use super::dimension::dimensions;
use super::frame::Sheet;
use super::sketch::{Sketch, wants_everything};
use super::stroke::Stroke;
use super::trace::cluster::clusters;
use super::trace::footprint::{Footprint, Traced, Tracer};
use super::trace::join::{self, Joined};
use super::widen::widen;
use crate::error::{Place, Result};
use crate::import::Options;
use crate::units::{Converter, Dimension, scaled};

/// Joins the sketch's loose strokes, and moves frames and dimensions to what is left out. Returns what joining found.
pub(super) fn sort_out(sketch: &mut Sketch, options: &Options) -> Result<Joined> {
    sketch.check_layers(options)?;
    if sketch.strokes.is_empty() && !sketch.left_out.is_empty() {
        sketch.strokes.extend(sketch.left_out.drain(..).map(|(_, stroke)| stroke));
        sketch.notes.insert("nothing in it looks like cargo, so all that it has is read");
    }
    // A floor is often a rectangle around other things, and must not come out larger than it is drawn.
    let is_judged = !wants_everything(options) && !options.is_floor;
    if is_judged {
        leave_out(sketch, &dimensions(&sketch.strokes), "dimensions");
    }
    if !options.is_floor {
        widen(sketch)?;
    }
    let mut joined = join::contours(std::mem::take(&mut sketch.strokes));
    sketch.strokes = std::mem::take(&mut joined.strokes);
    if is_judged {
        let (unit, steps) = sketch.steps(options);
        let millimetres = steps.x * Converter::new(Dimension::Length.find("mm")).factor(unit).unwrap_or(1.0);
        let sheet = Sheet { page: sketch.page, labels: &sketch.labels, millimetres, y_is_down: sketch.y_is_down };
        let clusters = clusters(&sketch.strokes.iter().collect::<Vec<_>>());
        let frames = clusters.iter().filter(|cluster| cluster.len() > 1).filter_map(|cluster| sheet.frame(cluster));
        let frames = frames.flatten().collect();
        leave_out(sketch, &frames, "the sheet's frame and title block");
    }
    Ok(joined)
}

fn leave_out(sketch: &mut Sketch, ranks: &HashSet<usize>, what: &str) {
    let strokes = sketch.strokes.extract_if(.., |stroke| ranks.contains(&stroke.rank));
    sketch.left_out.extend(strokes.map(|stroke| (what.to_owned(), stroke)));
}

/// The footprints of a sketch that has been sorted out, in the drawing's order.
pub(super) fn footprints<'a>(
    sketch: &'a Sketch,
    joined: Joined,
    options: &Options,
    lengths: &mut Converter,
    notes: &mut Vec<String>,
) -> Result<Vec<Footprint<'a>>> {
    let omissions = omissions(sketch);
    let nothing = || {
        let omissions = if omissions.is_empty() { String::new() } else { format!(" ({})", omissions.join("; ")) };
        Place::File.error(format!("it has no closed outline{omissions}"))
    };
    if sketch.strokes.is_empty() {
        return Err(nothing());
    }
    notes.extend(omissions.iter().cloned().chain(sketch.notes.iter().map(|&note| note.to_owned())));
    let factors = sketch.factors(options, lengths, notes).map_err(|cause| Place::File.error(cause))?;
    let convert = |at: Point| {
        let at = at - sketch.origin;
        Point::new(scaled(at.x, factors.x), scaled(at.y, factors.y))
    };
    let (tracer, advice) = (Tracer { is_silhouette: options.is_silhouette, convert: &convert }, sketch.advice());
    let mut strokes: Vec<&Stroke> = sketch.strokes.iter().collect();
    let traced = if options.is_floor {
        // Lines within a floor may be walls or wheel arches, so they cannot be taken for detail.
        strokes.retain(|stroke| !stroke.is_axis());
        let problem = joined.problem.filter(|_| !strokes.iter().all(|stroke| stroke.is_closed));
        problem.map_or_else(|| tracer.nested(&strokes, true), Err).map_err(|error| {
            let place = error.line().map_or(Place::File, Place::Line);
            place.error(format!("a bin's floor must be clean contours, but {}{advice}", error.cause()))
        })?
    } else {
        tracer.trace(&strokes)?
    };
    let largest = traced.areas().fold(0.0, f64::max);
    let gaps = traced.gaps.iter().filter(|gap| gap.dwarfed_by > largest);
    if let Some(gap) = gaps.max_by(|a, b| a.dwarfed_by.total_cmp(&b.dwarfed_by)) {
        return Err(gap.error(&advice));
    }
    if traced.footprints.is_empty() {
        return Err(nothing());
    }
    notes.extend(repairs(&traced, joined.doubled, joined.widest_gap, options));
    Ok(traced.footprints)
}

fn omissions(sketch: &Sketch) -> Vec<String> {
    let ignored: Vec<String> = sketch.ignored.iter().map(|(what, count)| format!("{count} {what}")).collect();
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    sketch.left_out.iter().for_each(|(what, _)| *counts.entry(what).or_default() += 1);
    let left_out: Vec<String> =
        counts.iter().map(|(what, count)| format!("{what} ({count} lines or shapes)")).collect();
    let left_out = (!left_out.is_empty()).then(|| {
        let list = left_out.join(", ").replace("(1 lines or shapes)", "(1 line or shape)");
        format!("left out as not cargo: {list}; layers = [\"*\"] brings back all of it")
    });
    (!ignored.is_empty()).then(|| format!("ignored {}", ignored.join(", "))).into_iter().chain(left_out).collect()
}

fn repairs(traced: &Traced<'_>, doubled: usize, widest_gap: Option<(f64, Point)>, options: &Options) -> Vec<String> {
    let counted = |count: usize, note: String| (count > 0).then_some(note);
    let widest_gap = widest_gap.into_iter().chain(traced.widest_gap_closed).filter(|&(width, _)| width > 0.0);
    let Traced { united, hulls, .. } = *traced;
    let holes: usize = traced.footprints.iter().map(|footprint| footprint.polygon.holes().len()).sum();
    let notes = [
        counted(doubled, format!("ignored {doubled} doubled or vanishingly short line(s)")),
        widest_gap
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(width, at)| format!("closed gaps between lines of up to {}, the widest at {at}", figure(width))),
        counted(traced.doubled, format!("ignored {} contour(s) that lie on another", traced.doubled)),
        traced.strays.iter().max_by(|a, b| a.bounds().diagonal().total_cmp(&b.bounds().diagonal())).map(|longest| {
            let (count, from, to) = (traced.strays.len(), longest.start(), longest.end());
            format!("ignored {count} line(s) that enclose nothing, the longest from {from} to {to}")
        }),
        counted(united, format!("{united} footprint(s) are all the floor that their lines and fills enclose")),
        counted(hulls, format!("{hulls} footprint(s) are too intricate, and were taken as their convex hull")),
        counted(holes, format!("other items may stand in its {holes} hole(s); footprint = \"silhouette\" fills them"))
            .filter(|_| !options.is_floor),
    ];
    notes.into_iter().flatten().collect()
}
