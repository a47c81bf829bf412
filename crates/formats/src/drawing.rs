//! Footprints from drawings. A reader makes a sketch, what is not cargo is set aside, and the rest is traced.

mod affine;
mod clip;
mod curve;
mod dimension;
mod dxf;
mod frame;
mod overlay;
mod picture;
mod reading;
mod sketch;
mod spline;
mod stroke;
mod svg;
mod trace;
mod vocabulary;
mod widen;

use std::path::{Path, PathBuf};

use evenkeel_model::Item;

use crate::error::Result;
use crate::import::{Cargo, Kind, Options, stem};
use crate::limits::JOB_VERTICES;
use crate::text::read_bytes;
use crate::units::Converter;
use crate::xml;
use sketch::Sketch;

fn sketch(bytes: &[u8], kind: Kind, options: &Options, notes: &mut Vec<String>) -> Result<Sketch> {
    if kind == Kind::Svg {
        return svg::sketch(&options.text(bytes, xml::declared_encoding(bytes), notes)?, options);
    }
    let pairs = dxf::binary_as_text(bytes)?;
    let bytes = pairs.as_deref().unwrap_or(bytes);
    dxf::sketch(&options.text(bytes, dxf::code_page(bytes), notes)?, pairs.is_none(), options)
}

/// A drawing that a job names, and how it is read.
#[derive(Clone, Debug)]
pub(crate) struct DrawingFile {
    pub(crate) path: PathBuf,
    pub(crate) kind: Kind,
    pub(crate) options: Options,
}

impl PartialEq for DrawingFile {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path
    }
}

impl DrawingFile {
    pub(crate) fn new(path: &Path, kind: Kind, options: &Options) -> Self {
        Self { path: path.to_owned(), kind, options: options.clone() }
    }

    /// An item for each footprint. Those without a name of their own are called after the file.
    pub(crate) fn cargo(&self, bytes: &[u8], lengths: &mut Converter, notes: &mut Vec<String>) -> Result<Vec<Cargo>> {
        let mut sketch = sketch(bytes, self.kind, &self.options, notes)?;
        let (stem, mut vertices) = (stem(&self.path), 0);
        let item = |footprint: trace::footprint::Footprint<'_>| {
            let (name, place) = (footprint.stroke.origin.name.as_deref(), footprint.stroke.origin.place);
            vertices += footprint.polygon.edges().count();
            JOB_VERTICES.check(vertices).map_err(|cause| place.error(cause))?;
            Ok(Cargo { item: Item::new(name.unwrap_or(&stem), footprint.polygon), weighed: false, place })
        };
        let joined = reading::sort_out(&mut sketch, &self.options)?;
        reading::footprints(&sketch, joined, &self.options, lengths, notes)?.into_iter().map(item).collect()
    }
}

/// An SVG page with a panel for each drawing, which is read again.
pub(crate) fn preview(files: &[DrawingFile]) -> Result<String> {
    let panel = |file: &DrawingFile| {
        let (options, notes) = (&file.options, &mut Vec::new());
        let mut sketch = sketch(&read_bytes(&file.path)?, file.kind, options, notes)?;
        let joined = reading::sort_out(&mut sketch, options)?;
        let footprints = reading::footprints(&sketch, joined, options, &mut Converter::new(None), notes)?;
        Ok(picture::Panel::new(&file.path, &sketch, &footprints, options))
    };
    let panels =
        files.iter().map(|file| panel(file).map_err(|error: crate::error::ReadError| error.in_file(&file.path)));
    Ok(picture::page(&panels.collect::<Result<Vec<_>>>()?))
}
