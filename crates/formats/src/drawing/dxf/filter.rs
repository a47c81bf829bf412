//! The boundary to which `XCLIP` cuts a block reference.

use evenkeel_geometry::{Bounds, Point};

use super::records::{Drawing, Record};
use crate::drawing::affine::Affine;
use crate::error::Result;

/// Its corners, in the block's coordinates.
///
/// An inverted clip needs nothing more: its boundary is stored as a ring around the block, with the hidden part cut out.
pub(super) fn boundary(drawing: &Drawing<'_>, insert: &Record<'_>) -> Result<Option<Vec<Point>>> {
    let entry = |dictionary: &Record<'_>, name: &str| {
        let entry = dictionary.pairs.windows(2).find(|entry| entry[0].code == 3 && entry[0].value == name)?;
        drawing.object(entry[1].value)
    };
    let extensions = insert.pairs.iter().find(|pair| pair.code == 360).and_then(|pair| drawing.object(pair.value));
    let filter = extensions.and_then(|all| entry(entry(all, "ACAD_FILTER")?, "SPATIAL"));
    let Some(filter) = filter.filter(|filter| filter.kind == "SPATIAL_FILTER") else { return Ok(None) };
    if filter.number(71)? == Some(0.0) {
        return Ok(None);
    }
    let corners = match filter.points(10)?[..] {
        [one, other] => Bounds::around([one, other]).corners().to_vec(),
        ref corners => corners.to_vec(),
    };
    // Two matrices of three rows: from the drawing into the block, and from the drawing to the boundary's plane.
    let numbers = filter.numbers(40)?;
    let Some(matrices) = numbers.last_chunk::<24>().filter(|_| corners.len() > 2) else {
        return Err(filter.error("its boundary is not complete"));
    };
    let [into_block, into_plane] = [&matrices[..12], &matrices[12..]].map(|row| Affine {
        x: Point::new(row[0], row[4]),
        y: Point::new(row[1], row[5]),
        offset: Point::new(row[3], row[7]),
    });
    let map =
        into_plane.inverse().ok_or_else(|| filter.error("its boundary is not in the x-y plane"))?.then(into_block);
    Ok(Some(corners.into_iter().map(|at| map.apply(at)).collect()))
}
