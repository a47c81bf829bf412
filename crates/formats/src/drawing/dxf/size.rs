//! Measures a drawing before its blocks are expanded.

use std::collections::HashMap;

use super::records::{Drawing, Entity, Record};
use crate::error::Result;
use crate::limits::{BLOCK_NESTING, ENTITIES, JOB_VERTICES};

/// The entities and vertices that there would be with every block expanded. It refuses too many of either.
pub(super) fn expanded_size<'a>(
    drawing: &'a Drawing<'_>,
    entities: &[Entity<'_>],
    depth: usize,
    known: &mut HashMap<&'a str, [usize; 2]>,
) -> Result<[usize; 2]> {
    /// Roughly, in an entity that has few points but much else to go through.
    const PAIRS_IN_A_VERTEX: usize = 50;
    let (mut count, mut vertices) = (0_usize, 0_usize);
    for Entity { record, vertices: corners } in entities {
        count += 1;
        vertices += corners.len() + record.count(10) + record.count(11) + record.pairs.len() / PAIRS_IN_A_VERTEX;
        if let Some(Ok(block)) = (record.kind == "INSERT").then(|| drawing.block(record)) {
            BLOCK_NESTING
                .check(depth + 1)
                .map_err(|cause| record.error(format!("{cause}, or a block holds itself")))?;
            let size = match known.get(block.name.as_str()) {
                Some(&size) => size,
                None => expanded_size(drawing, &block.entities, depth + 1, known)?,
            };
            known.insert(&block.name, size);
            let copies = array_size(record, 70)?.saturating_mul(array_size(record, 71)?);
            count = count.saturating_add(copies.saturating_mul(size[0].max(1)));
            vertices = vertices.saturating_add(copies.saturating_mul(size[1]));
        }
        ENTITIES.check(count).and(JOB_VERTICES.check(vertices)).map_err(|cause| record.error(cause))?;
    }
    Ok([count, vertices])
}

/// The columns or rows of an insert.
pub(super) fn array_size(insert: &Record<'_>, code: i32) -> Result<usize> {
    Ok(usize::try_from(insert.integer(code)?).unwrap_or(1).max(1))
}
