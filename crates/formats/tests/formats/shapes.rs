//! DXF entities for the tests of drawings, and what is asked of their items.

use evenkeel_formats::{JobFile, ReadError};

use crate::dxf::drawing;
use crate::folder::import;

pub(crate) fn line(x: f64, y: f64, to_x: f64, to_y: f64) -> String {
    format!("0 LINE 10 {x} 20 {y} 11 {to_x} 21 {to_y} ")
}

/// `corners` are x and y in turn.
pub(crate) fn polyline(corners: &[f64]) -> String {
    format!("0 LWPOLYLINE {}", corners.chunks(2).map(|at| format!("10 {} 20 {} ", at[0], at[1])).collect::<String>())
}

pub(crate) fn contour(corners: &[f64]) -> String {
    polyline(corners) + "70 1 "
}

pub(crate) fn loose_lines(corners: &[f64]) -> String {
    corners.windows(4).step_by(2).map(|at| line(at[0], at[1], at[2], at[3])).collect()
}

pub(crate) fn rectangle(x: f64, y: f64, right: f64, top: f64) -> String {
    contour(&[x, y, right, y, right, top, x, top])
}

pub(crate) fn circle(x: f64, y: f64, radius: f64) -> String {
    format!("0 CIRCLE 10 {x} 20 {y} 40 {radius} ")
}

/// The entities, all on one layer.
pub(crate) fn on(layer: &str, entities: &[String]) -> String {
    let with_layer = |pair: &[&str]| match pair {
        ["0", kind] => format!("0 {kind} 8 {layer} "),
        _ => pair.join(" ") + " ",
    };
    entities.concat().split_whitespace().collect::<Vec<_>>().chunks(2).map(with_layer).collect()
}

pub(crate) fn read(entities: &[String], keys: &str) -> Result<JobFile, ReadError> {
    import("a.dxf", drawing("", &entities.concat()), keys)
}

/// The items have these areas: never less, and at most 0.5% more.
#[track_caller]
pub(crate) fn assert_areas(read: Result<JobFile, ReadError>, areas: &[f64]) -> JobFile {
    let read = read.unwrap();
    let found: Vec<f64> = read.job.items.iter().map(|item| item.shape.area()).collect();
    let is_right = found.iter().zip(areas).all(|(found, area)| (1.0 - 1e-8..=1.005).contains(&(found / area)));
    assert!(is_right && found.len() == areas.len(), "{found:?} should be {areas:?}: {:?}", read.notes);
    read
}
