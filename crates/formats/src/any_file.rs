//! Reads a file that a job imports, whatever its kind.

use std::path::Path;

use crate::error::{Place, Result};
use crate::import::{ASK_FOR_UNIT, Contents, Kind, Options};
use crate::importer::Importer;
use crate::units::Converter;
use crate::{instance, list, xml};

pub(crate) fn import(importer: &mut Importer, path: &Path, kind: Kind, options: &Options) -> Result<Contents> {
    match kind {
        Kind::Dxf | Kind::Svg => Ok(Contents { cargo: importer.drawing(path, kind, options)?, ..Contents::default() }),
        Kind::Workbook => importer.open(path, |importer, bytes, notes| {
            list::read(list::workbook(bytes, options, notes)?, path, options, importer, notes)
        }),
        Kind::Esicup => importer.open(path, |importer, bytes, notes| {
            let text = options.text(bytes, xml::declared_encoding(bytes), notes)?;
            instance::esicup::read(&text, unitless_factor(&mut importer.lengths, options)?, notes)
        }),
        Kind::Jagua => importer.open(path, |importer, bytes, notes| {
            let text = options.text(bytes, None, notes)?;
            instance::jagua::read(&text, unitless_factor(&mut importer.lengths, options)?, notes)
        }),
        Kind::Text => importer.open(path, |importer, bytes, notes| {
            let text = options.text(bytes, None, notes)?;
            if instance::terashima::is_instance(&text) {
                return instance::terashima::read(&text, unitless_factor(&mut importer.lengths, options)?, notes);
            }
            list::read(list::delimited(&text, options)?, path, options, importer, notes)
        }),
    }
}

fn unitless_factor(lengths: &mut Converter, options: &Options) -> Result<f64> {
    if options.unit.is_none() && lengths.target.is_some() {
        return Err(Place::File.error(ASK_FOR_UNIT));
    }
    lengths.factor(options.unit).map_err(|cause| Place::File.error(cause))
}
