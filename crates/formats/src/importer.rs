//! What the files of one job share: its units, its notes, and the drawings that have been read.

use std::collections::HashMap;
use std::path::Path;

use evenkeel_geometry::{Polygon, Shape};
use evenkeel_model::Item;

use crate::drawing::DrawingFile;
use crate::error::{Place, Result, printable};
use crate::import::{Cargo, Kind, Options};
use crate::text::read_bytes;
use crate::units::{Converter, Unit};

pub(crate) struct Importer {
    pub(crate) lengths: Converter,
    pub(crate) weights: Converter,
    pub(crate) notes: Vec<String>,
    pub(crate) drawings: Vec<DrawingFile>,
    /// By path and options, since many rows may name one drawing.
    footprints: HashMap<String, Polygon>,
}

impl Importer {
    pub(crate) fn new(length: Option<Unit>, weight: Option<Unit>) -> Self {
        let (lengths, weights) = (Converter::new(length), Converter::new(weight));
        Self { lengths, weights, notes: Vec::new(), drawings: Vec::new(), footprints: HashMap::new() }
    }

    pub(crate) fn note(&mut self, path: &Path, note: &str) {
        self.notes.push(printable(&format!("{}: {note}", path.display())));
    }

    /// Hands a file's bytes to `read`, and names the file in its notes and errors.
    pub(crate) fn open<T>(
        &mut self,
        path: &Path,
        read: impl FnOnce(&mut Self, &[u8], &mut Vec<String>) -> Result<T>,
    ) -> Result<T> {
        let mut notes = Vec::new();
        let contents = read(self, &read_bytes(path)?, &mut notes).map_err(|error| error.in_file(path))?;
        notes.iter().for_each(|note| self.note(path, note));
        Ok(contents)
    }

    /// An item for each outline of a DXF or SVG file.
    pub(crate) fn drawing(&mut self, path: &Path, kind: Kind, options: &Options) -> Result<Vec<Cargo>> {
        let file = DrawingFile::new(path, kind, options);
        let cargo = self.open(path, |importer, bytes, notes| file.cargo(bytes, &mut importer.lengths, notes))?;
        self.drawings.push(file);
        Ok(cargo)
    }

    /// The one shape in a drawing.
    pub(crate) fn footprint(&mut self, path: &Path, kind: Kind, options: &Options) -> Result<Polygon> {
        let key = format!("{:?}", (path, options));
        if let Some(known) = self.footprints.get(&key) {
            return Ok(known.clone());
        }
        match &self.drawing(path, kind, options)?[..] {
            [Cargo { item: Item { shape: Shape::Polygon(polygon), .. }, .. }] => {
                self.footprints.insert(key, polygon.clone());
                Ok(polygon.clone())
            }
            several => {
                let cause = format!(
                    "it has {} separate outlines, where one is wanted: choose with `layers`, \
                     or use [[import]] to make each an item",
                    several.len()
                );
                Err(several.get(1).map_or(Place::File, |second| second.place).error(cause).in_file(path))
            }
        }
    }
}
