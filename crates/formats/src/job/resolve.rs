//! From the job file's tables, and the files that they name, to a checked job.

use std::collections::HashSet;
use std::path::PathBuf;

use evenkeel_model::{Item, Job, JobError, JobSpec, Section, Separation};

use super::bin_table::BinTable;
use super::equipment::{adopt_units, fill_bin, fill_item};
use super::file::JobFile;
use super::import_table::ImportTable;
use super::imports::{DrawingKeys, totals};
use super::item_table::ItemTable;
use super::key_error::KeyError;
use super::source::{Source, Table};
use super::tables::{JobTable, SeparateTable};
use super::{bins, settings};
use crate::any_file::import;
use crate::error::{Place, ReadError, Result, printable};
use crate::import::{Cargo, locate, number_repeated_names, stem};
use crate::importer::Importer;
use crate::limits::{COPIES, JOB_VERTICES, count_vertices};
use crate::spelling::suggestion;

/// Where a bin or an item is written.
#[derive(Clone, Copy)]
enum Origin {
    Job(Table),
    /// In the file of the `[[import]]` with this index.
    Import(usize, Place),
}

/// A file's items, and for a list, what its columns were taken for.
type Imported = (Vec<Cargo>, Option<String>);

struct Resolver<'a> {
    source: &'a Source<'a>,
    imports: &'a [ImportTable],
    importer: Importer,
    spec: JobSpec,
    paths: Vec<PathBuf>,
    bin_origins: Vec<Origin>,
    /// Each with whether the item's weight is stated.
    item_origins: Vec<(Origin, bool)>,
    copies: usize,
    vertices: usize,
}

pub(super) fn resolve(mut tables: JobTable, source: &Source<'_>) -> Result<JobFile> {
    if tables.format == Some(0) {
        return Err(source.error(Table::Top, KeyError::new("format", "there is no format 0: the first is 1")));
    }
    let adopted = apply_presets(&mut tables, source)?;
    let units = tables.units.unwrap_or_default();
    let (length, weight) = (units.length.map(|unit| unit.0), units.weight.map(|unit| unit.0));
    let mut spec = JobSpec::default();
    spec.name = tables.name.unwrap_or_else(|| stem(source.path));
    spec.units.length = length.map(|unit| unit.symbol.to_owned());
    spec.units.weight = weight.map(|unit| unit.symbol.to_owned());
    spec.clearance = tables.clearance.unwrap_or(0.0);
    spec.solver = settings::solver(tables.solver.unwrap_or_default())
        .map_err(|error| source.error(Table::Single("solver"), error))?;
    spec.output = settings::output(tables.output.unwrap_or_default())
        .map_err(|error| source.error(Table::Single("output"), error))?;

    let mut resolver = Resolver {
        source,
        imports: &tables.import,
        importer: Importer::new(length, weight),
        spec,
        paths: Vec::new(),
        bin_origins: Vec::new(),
        item_origins: Vec::new(),
        copies: 0,
        vertices: 0,
    };
    adopted.iter().filter(|_| !source.text.is_empty()).for_each(|note| resolver.importer.note(source.path, note));
    tables.bin.iter().enumerate().try_for_each(|(index, table)| resolver.add_bin(index, table))?;
    // The imports are read first, since an item may be fixed in one of their bins.
    let imported = (0..tables.import.len()).map(|index| resolver.read_import(index, tables.clearance.is_some()));
    let imported = imported.collect::<Result<Vec<_>>>()?;
    tables.item.iter().enumerate().try_for_each(|(index, table)| resolver.add_item(index, table))?;
    imported.into_iter().enumerate().try_for_each(|(index, cargo)| resolver.add_imported(index, cargo))?;
    tables.separate.into_iter().enumerate().try_for_each(|(index, table)| resolver.add_separation(index, table))?;
    resolver.finish()
}

/// Returns a note if the job takes its units from a preset.
fn apply_presets(tables: &mut JobTable, source: &Source<'_>) -> Result<Option<String>> {
    let adopted = adopt_units(tables).map_err(|error| source.error(Table::Top, error))?;
    let units = tables.units.unwrap_or_default();
    for (index, bin) in tables.bin.iter_mut().enumerate() {
        fill_bin(bin, units).map_err(|error| source.error(Table::Listed("bin", index), error))?;
    }
    for (index, item) in tables.item.iter_mut().enumerate() {
        let unit = units.length.map(|unit| unit.0);
        fill_item(item, unit).map_err(|error| source.error(Table::Listed("item", index), error))?;
    }
    Ok(adopted)
}

impl Resolver<'_> {
    fn error(&self, origin: Origin, error: KeyError) -> ReadError {
        match origin {
            Origin::Job(table) => self.source.error(table, error),
            Origin::Import(index, _) if self.imports[index].sets(error.key) => {
                self.source.error(Table::Listed("import", index), error)
            }
            Origin::Import(index, place) => place.error(error.cause).in_file(&self.paths[index]),
        }
    }

    fn add_bin(&mut self, index: usize, table: &BinTable) -> Result<()> {
        let (here, name) = (Table::Listed("bin", index), table.name.clone().unwrap_or(format!("bin{}", index + 1)));
        let drawing = DrawingKeys {
            file: table.file.as_deref(),
            unit: table.unit,
            layers: table.layers.as_deref(),
            footprint: None,
        };
        let bin = bins::bin(table, &name, drawing.read(here, self.source, &mut self.importer)?);
        self.spec.bins.push(bin.map_err(|error| self.source.error(here, error.about("bin", &name)))?);
        self.bin_origins.push(Origin::Job(here));
        Ok(())
    }

    fn add_item(&mut self, index: usize, table: &ItemTable) -> Result<()> {
        let (here, source) = (Table::Listed("item", index), self.source);
        let refuse = |error: KeyError| source.error(here, error.about("item", &table.name));
        let written = table.shape().map_err(refuse)?;
        let drawing = DrawingKeys {
            file: table.file.as_deref(),
            unit: table.unit,
            layers: table.layers.as_deref(),
            footprint: table.footprint.as_deref(),
        };
        let Some(shape) = written.or(drawing.read(here, source, &mut self.importer)?.map(Into::into)) else {
            return Err(refuse(KeyError::new(
                "outline",
                "it has no shape: give outline, length and width, diameter, or file",
            )));
        };
        self.push(Item::new(&table.name, shape), table, false, Origin::Job(here))
    }

    /// Takes the file's bins and clearance if the job has none, and returns its items.
    fn read_import(&mut self, index: usize, has_clearance: bool) -> Result<Imported> {
        let (table, source) = (&self.imports[index], self.source);
        let refuse = |error: KeyError| source.error(Table::Listed("import", index), error);
        let (path, kind) = locate(source.path, &table.file).map_err(|cause| refuse(KeyError::new("file", cause)))?;
        let options = table.options(kind, self.importer.lengths.target, &self.spec.bins).map_err(refuse)?;
        let mut contents = import(&mut self.importer, &path, kind, &options)?;
        if contents.cargo.is_empty() {
            return Err(Place::File.error("it has no items").in_file(&path));
        }
        if let Some(name) = &table.name {
            contents.cargo.iter_mut().for_each(|cargo| cargo.item.name.clone_from(name));
        }
        let mut notes: Vec<String> = number_repeated_names(&mut contents.cargo).into_iter().collect();
        if table.weight.is_some() && contents.cargo.iter().any(|cargo| cargo.weighed) {
            notes.push("its weights are replaced by the import's `weight`".to_owned());
        }
        if self.spec.bins.is_empty() {
            self.bin_origins = vec![Origin::Import(index, Place::File); contents.bins.len()];
            self.spec.bins = contents.bins;
            notes.append(&mut contents.bin_notes);
        } else if matches!(self.bin_origins[0], Origin::Import(..)) && !contents.bins.is_empty() {
            notes.push("ignored its bins, since an earlier import has given the job some".to_owned());
        }
        match contents.clearance {
            Some(_) if has_clearance => notes.push("the job's clearance replaces its min_item_separation".to_owned()),
            Some(clearance) => self.spec.clearance = self.spec.clearance.max(clearance),
            None => {}
        }
        notes.iter().for_each(|note| self.importer.note(&path, note));
        self.paths.push(path);
        Ok((contents.cargo, contents.columns))
    }

    fn add_imported(&mut self, index: usize, (cargo, columns): Imported) -> Result<()> {
        let (keys, first) = (self.imports[index].item_keys(), self.spec.items.len());
        for cargo in cargo {
            self.push(cargo.item, &keys, cargo.weighed, Origin::Import(index, cargo.place))?;
        }
        if let Some(columns) = columns {
            let mut units = self.spec.units.clone();
            units.weight = self.importer.weights.unit().map(|unit| unit.symbol.to_owned());
            let totals = totals(&self.spec.items[first..], self.item_origins[first].1.then_some(&units));
            self.spec
                .understood
                .0
                .push(printable(&format!("{}: {totals}. Columns: {columns}", self.imports[index].file)));
        }
        Ok(())
    }

    fn push(&mut self, mut item: Item, keys: &ItemTable, weighed: bool, origin: Origin) -> Result<()> {
        let applied = keys.apply_to(&mut item, &self.spec.bins);
        self.copies = self.copies.saturating_add(item.quantity);
        self.vertices += count_vertices(&item.shape);
        applied
            .and(COPIES.check(self.copies).map_err(|cause| KeyError::new("quantity", cause)))
            .and(JOB_VERTICES.check(self.vertices).map_err(|cause| KeyError::new("outline", cause)))
            .map_err(|error| self.error(origin, error.about("item", &item.name)))?;
        self.spec.items.push(item);
        self.item_origins.push((origin, weighed || keys.weight.is_some()));
        Ok(())
    }

    fn add_separation(&mut self, index: usize, table: SeparateTable) -> Result<()> {
        let groups: [String; 2] = table.groups.try_into().map_err(|_| {
            self.source.error(Table::Listed("separate", index), KeyError::new("groups", "groups must name two groups"))
        })?;
        self.spec.separations.push(Separation { groups, distance: table.distance });
        Ok(())
    }

    /// A group that no item is in may be mistyped, and then dangerous goods would travel together.
    fn note_unused_groups(&mut self) {
        let used: HashSet<&str> = self.spec.items.iter().filter_map(|item| item.group.as_deref()).collect();
        let named: Vec<&str> = self.spec.separations.iter().flat_map(|rule| &rule.groups).map(String::as_str).collect();
        let mut others: Vec<&str> = used.iter().copied().collect();
        others.sort_unstable();
        let mut seen = HashSet::new();
        for group in named.into_iter().filter(|group| !used.contains(group) && seen.insert(*group)).take(20) {
            let note =
                format!("[[separate]] names the group {group:?}, which no item is in; {}", suggestion(group, &others));
            self.importer.note(self.source.path, &note);
        }
    }

    fn check_weights(&mut self) -> Result<()> {
        let is_limited = self.spec.bins.iter().any(|bin| bin.max_weight.is_some() || bin.supports.is_some());
        if is_limited && self.spec.units.weight.is_some() && self.item_origins.iter().all(|(_, weighed)| !weighed) {
            self.importer.note(self.source.path, "no item has a weight, so the limits on weight protect nothing");
        }
        let find = |wanted: bool| self.item_origins.iter().position(|(_, weighed)| *weighed == wanted);
        let (Some(with), Some(without)) = (find(true), find(false)) else { return Ok(()) };
        let cause = format!(
            "it has no weight, but {:?} has one: give every item a weight, or none",
            self.spec.items[with].name
        );
        let error = KeyError::new("weight", cause).about("item", &self.spec.items[without].name);
        Err(self.error(self.item_origins[without].0, error))
    }

    fn finish(mut self) -> Result<JobFile> {
        self.check_weights()?;
        self.note_unused_groups();
        for unit in [self.importer.lengths.adopted, self.importer.weights.adopted].into_iter().flatten() {
            let (word, symbol) = (unit.dimension.word(), unit.symbol);
            let note = format!("the job states no unit of {word}, so imported figures stay in {symbol}");
            self.importer.note(self.source.path, &note);
        }
        match Job::new(std::mem::take(&mut self.spec)) {
            Ok(job) => Ok(JobFile { job, notes: self.importer.notes, drawings: self.importer.drawings }),
            Err(JobError { section, key, message, .. }) => {
                let origin = match section {
                    Section::Solver => Origin::Job(Table::Single("solver")),
                    Section::Bin(index) => self.bin_origins[index],
                    Section::Item(index) => self.item_origins[index].0,
                    Section::Separation(index) => Origin::Job(Table::Listed("separate", index)),
                    _ => Origin::Job(Table::Top),
                };
                Err(self.error(origin, KeyError::new(key, message)))
            }
        }
    }
}
