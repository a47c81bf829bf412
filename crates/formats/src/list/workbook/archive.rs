//! The ZIP archive that holds an XLSX or an ODS workbook.

use std::io::{self, Cursor, Read};

use super::sheet::damaged;
use crate::error::{Place, Result};
use crate::limits::UNPACKED_BYTES;

pub(super) type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

/// Unpacks everything without keeping it, since the sizes that an archive states may be false.
pub(super) fn open(bytes: &[u8]) -> Result<Archive<'_>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut size, most) = (0, UNPACKED_BYTES.most as u64);
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(damaged)?;
        size += match member.size() {
            stated if stated > most => most + 1,
            _ => io::copy(&mut member.take(most + 1), &mut io::sink()).map_err(damaged)?,
        };
        UNPACKED_BYTES.check(size as usize).map_err(|cause| Place::File.error(cause))?;
    }
    Ok(archive)
}
