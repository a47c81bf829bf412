//! Checks that what was read makes sense as cargo: its sizes, its density, and the volumes that the list states.

use evenkeel_geometry::Point;
use evenkeel_model::{Item, figure};

use super::cells::cell_error;
use super::columns::Columns;
use super::rows::Line;
use super::vocabulary::Term;
use crate::error::Result;
use crate::field::Field;
use crate::import::Options;
use crate::units::{Dimension, Unit};

/// In kilograms for each cubic metre: lighter than foam, and heavier than lead.
const DENSITIES: [f64; 2] = [5.0, 12_000.0];
/// Few packed goods other than metal are heavier, in kilograms for each cubic metre.
const DENSE: f64 = 3_000.0;
const CUBIC_FOOT: f64 = 0.028_316_846_592;

pub(super) struct Judge<'a> {
    pub columns: &'a Columns,
    pub lines: &'a [Line],
    pub options: &'a Options,
    /// The job's units, in which the items are.
    pub length: Option<Unit>,
    pub weight: Option<Unit>,
    /// The dimensions in which the list gives no unit.
    pub unitless: &'a [Dimension],
}

fn size(item: &Item) -> Point {
    let size = item.shape.bounds().size();
    Point::new(size.x.max(size.y), size.x.min(size.y))
}

impl Judge<'_> {
    fn most(&self, test: impl Fn(&Item) -> bool) -> bool {
        2 * self.lines.iter().filter(|line| test(&line.cargo.item)).count() > self.lines.len()
    }

    /// The cubic metres of the box around an item, if its figures are in `unit`.
    fn volume(item: &Item, unit: Unit) -> Option<f64> {
        Some(size(item).x * size(item).y * item.height? * unit.per(Unit::METRE).powi(3))
    }

    fn density(&self, line: &Line) -> Option<f64> {
        let weight = Some(line.cargo.item.weight * self.weight?.per(Unit::KILOGRAM)).filter(|_| line.cargo.weighed)?;
        Some(weight / Self::volume(&line.cargo.item, self.length?)?)
    }

    /// By what factor a row's stated volume is off, as that of one package or of all, beyond its rounding.
    fn volume_error(&self, line: &Line, unit: Unit) -> Option<f64> {
        let (stated, item) = (line.volume?, &line.cargo.item);
        let is_in_feet = self.columns.get(Field::Volume)?.heading.has(Term::CubicFeet);
        let boxed = Self::volume(item, unit)? / if is_in_feet { CUBIC_FOOT } else { 1.0 };
        let decimals = (0..3).find(|&decimals| (stated * 10_f64.powi(decimals)).fract() == 0.0).unwrap_or(3);
        let rounding = (0.5 / 10_f64.powi(decimals)).min(0.5 * stated);
        let filled = boxed * item.shape.area() / (size(item).x * size(item).y);
        let off = |actual: f64| ((stated - rounding) / actual).max(actual / (stated + rounding)).max(1.0);
        let volumes = [boxed, filled].into_iter().flat_map(|one| [one, one * item.quantity as f64]);
        volumes.map(off).min_by(f64::total_cmp)
    }

    fn volumes_agree(&self, unit: Unit) -> bool {
        let errors: Vec<f64> = self.lines.iter().filter_map(|line| self.volume_error(line, unit)).collect();
        2 * errors.iter().filter(|&&error| error < 1.1).count() > errors.len()
    }

    /// The unit of sizes that have none, where the stated volumes show that it is not the job's.
    pub(super) fn unit_by_volumes(&self) -> Option<Unit> {
        let job = self.length.filter(|&job| self.unitless.contains(&Dimension::Length) && !self.volumes_agree(job))?;
        self.columns
            .get(Field::Volume)
            .filter(|column| column.heading.has_any(&[Term::CubicMetres, Term::CubicFeet]))?;
        let mut units = ["mm", "cm", "m", "in"].into_iter().filter_map(|name| Dimension::Length.find(name));
        units.find(|&unit| unit != job && self.volumes_agree(unit))
    }

    pub(super) fn check(&self, notes: &mut Vec<String>) -> Result<()> {
        self.check_sizes()?;
        self.check_heights()?;
        self.check_volumes(notes)?;
        if self.options.overridden.contains(&Field::Weight) {
            return Ok(());
        }
        self.check_basis()?;
        self.check_density()
    }

    fn check_sizes(&self) -> Result<()> {
        let Some(unit) = self.length.filter(|_| self.options.shape.is_none()) else { return Ok(()) };
        let (metres, floor) = (
            unit.per(Unit::METRE),
            self.options.largest_floor.unwrap_or(Point::new(13.6, 2.5) * Unit::METRE.per(unit)),
        );
        let is_huge = |item: &Item| size(item).y > 1.5 * floor.y && size(item).y * metres > 3.5;
        let is_tiny = |item: &Item| size(item).x < floor.x / 200.0 && size(item).x * metres < 0.08;
        let fields = [Field::Length, Field::Dimensions, Field::Diameter, Field::Outline];
        let (Some(field), Some(first)) =
            (fields.into_iter().find(|&field| self.columns.has(field)), self.lines.first())
        else {
            return Ok(());
        };
        // Nothing that is carried is 50 m wide, so one such row shows that the rows differ in their units.
        let absurd =
            self.lines.iter().find(|line| is_huge(&line.cargo.item) && size(&line.cargo.item).y * metres > 50.0);
        if self.unitless.contains(&Dimension::Length) && (absurd.is_some() || self.most(is_huge) || self.most(is_tiny))
        {
            let first = absurd.unwrap_or(first);
            let Point { x, y } = size(&first.cargo.item);
            let likely = match x {
                ..20.0 => "m",
                ..400.0 => "cm",
                _ => "mm",
            };
            return Err(cell_error(
                self.columns,
                first.row,
                field,
                format!(
                    "the list gives no unit of length, and {} by {} makes no sense in the job's {}: set the unit, as in unit = \"{likely}\"",
                    figure(x),
                    figure(y),
                    unit.symbol
                ),
            ));
        }
        let is_small = |item: &Item| size(item).x * size(item).y * metres * metres < 0.2;
        match self.columns.get(Field::Quantity) {
            Some(count) if count.heading.has(Term::Pallet) && self.columns.counts_contents && !count.is_assigned && self.most(is_small) => {
                Err(count.error(format!("{:?} counts pallets, but the sizes are too small for them: name the column that counts what is measured, as in columns = {{ quantity = \"Qty\" }}", count.title)))
            }
            _ => Ok(()),
        }
    }

    /// Heights with no unit are often in centimetres beside sides in metres.
    fn check_heights(&self) -> Result<()> {
        let (Some(column), Some(unit)) = (self.columns.get(Field::Height), self.length) else { return Ok(()) };
        let is_tower = |item: &Item| {
            item.height.is_some_and(|height| height > 15.0 * size(item).x && height * unit.per(Unit::METRE) > 15.0)
        };
        match self.lines.first() {
            Some(first) if !column.has_own_unit && self.options.unit.is_none() && self.most(is_tower) => {
                let cause = "the heights make no sense in the unit of the other sizes: set theirs, as in unit = \"cm\"";
                Err(cell_error(self.columns, first.row, Field::Height, cause))
            }
            _ => Ok(()),
        }
    }

    fn check_volumes(&self, notes: &mut Vec<String>) -> Result<()> {
        let (Some(column), Some(unit)) = (self.columns.get(Field::Volume), self.length) else { return Ok(()) };
        // With no unit, a column that never agrees may be of litres.
        if !column.heading.has_any(&[Term::CubicMetres, Term::CubicFeet]) && !self.volumes_agree(unit) {
            let are_counts =
                self.lines.iter().all(|line| line.volume.is_some_and(|stated| stated.fract() == 0.0 && stated < 100.0));
            let is_open = !self.options.columns.contains_key(&Field::Quantity)
                && !self.options.overridden.contains(&Field::Quantity);
            if are_counts
                && is_open
                && self.columns.count().is_none()
                && !column.is_assigned
                && column.heading.has_only(&[Term::Volume, Term::Number])
            {
                let (title, setting) = (&column.title, column.setting(Field::Quantity));
                return Err(column.error(format!("{title:?} may count the packages: if it does, set {setting}, and if not, columns = {{ quantity = \"\" }}")));
            }
            return Ok(());
        }
        let errors = self.lines.iter().filter_map(|line| Some((line, self.volume_error(line, unit)?)));
        let Some((line, error)) = errors.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|(_, error)| *error > 1.1) else {
            return Ok(());
        };
        let (stated, item) = (figure(line.volume.unwrap_or(0.0)), &line.cargo.item);
        let actual = figure(Self::volume(item, unit).unwrap_or(0.0) * item.quantity as f64);
        let problem = format!("the volume is {stated}, but {} of this size make {actual} m³", item.quantity);
        if error < 1.4 || self.options.skips_totals {
            notes.push(format!("row {}: {problem}", line.row));
            return Ok(());
        }
        let cause = format!(
            "{problem}, so a size, its unit or the count is wrong: mend the list, or set columns = {{ volume = \"\" }}"
        );
        Err(cell_error(self.columns, line.row, Field::Volume, cause))
    }

    /// A column that is merely called "weight" is that of one package, unless the rows' weights divide by their counts
    /// more often than chance allows.
    fn check_basis(&self) -> Result<()> {
        let Some(column) = self.columns.get(Field::Weight).filter(|_| !self.columns.weighs_each) else { return Ok(()) };
        let factor = column.unit.zip(self.weight).map_or(1.0, |(own, job)| job.per(own));
        let several: Vec<&Line> =
            self.lines.iter().filter(|line| line.cargo.weighed && line.cargo.item.quantity > 1).collect();
        let written = |line: &Line| (line.cargo.item.weight * factor * 1e3).round();
        let all_divide = several.iter().all(|line| written(line) % line.cargo.item.quantity as f64 == 0.0);
        // Round figures divide by 2 and 5 anyway, and a row that repeats is no new evidence.
        let odd_part = |count: usize| [2, 5].into_iter().fold(count, |count, prime| count / prime_power(count, prime));
        let mut distinct: Vec<(u64, usize)> =
            several.iter().map(|line| (written(line) as u64, odd_part(line.cargo.item.quantity))).collect();
        distinct.sort_unstable();
        distinct.dedup();
        let odds = distinct.iter().map(|(_, odd)| *odd as f64).product::<f64>();
        let density = several.iter().filter_map(|line| self.density(line)).fold(0.0, f64::max);
        let has_unit = !self.unitless.contains(&Dimension::Weight) && !self.unitless.contains(&Dimension::Length);
        // An unknown word may be "total", and a packing list's gross weights are as often those of rows.
        let enough = match () {
            () if self.has_plain_volumes_of_rows(&several) => 3.0,
            () if column.heading.has_strange_words() => 7.0,
            () if column.heading.has(Term::Gross) => 20.0,
            () => 200.0,
        };
        let is_suspect = all_divide && several.len() > 1 && (odds >= enough || odds >= 3.0 && density > DENSE)
            || has_unit && density > DENSITIES[1];
        let Some(line) = several.first().filter(|_| is_suspect) else { return Ok(()) };
        Err(cell_error(
            self.columns,
            line.row,
            Field::Weight,
            format!(
                "these look like the weights of whole rows: if they are, set {}, and if each is that of one package, {}",
                column.setting(Field::TotalWeight),
                column.setting(Field::Weight)
            ),
        ))
    }

    /// A list that gives the volumes of whole rows without saying so may do the same with its weights.
    fn has_plain_volumes_of_rows(&self, several: &[&Line]) -> bool {
        let is_of_row = |line: &&Line| {
            let one = self.length.and_then(|unit| Self::volume(&line.cargo.item, unit));
            one.zip(line.volume)
                .is_some_and(|(one, stated)| (stated / one / line.cargo.item.quantity as f64 - 1.0).abs() < 0.1)
        };
        self.columns.get(Field::Volume).is_some_and(|column| !column.heading.has_any(&[Term::Total, Term::Line]))
            && several.iter().all(is_of_row)
    }

    fn check_density(&self) -> Result<()> {
        let (Some(length), Some(weight), Some(first)) = (self.length, self.weight, self.lines.first()) else {
            return Ok(());
        };
        let field = if self.columns.has(Field::Weight) { Field::Weight } else { Field::TotalWeight };
        let densities: Vec<f64> = self.lines.iter().filter_map(|line| self.density(line)).collect();
        let most = |test: fn(&&f64) -> bool| 2 * densities.iter().filter(test).count() > self.lines.len();
        let (is_light, is_heavy) = (most(|&&density| density < DENSITIES[0]), most(|&&density| density > DENSITIES[1]));
        // With no heights, tonnes that are read as kilograms show as large things with small, broken weights.
        let area = |item: &Item| item.shape.area() * length.per(Unit::METRE).powi(2);
        let is_feather = |item: &Item| {
            area(item) > 1.0
                && item.weight * weight.per(Unit::KILOGRAM) < 4.0 * area(item)
                && item.weight.fract() != 0.0
        };
        let is_light = is_light || densities.is_empty() && first.cargo.weighed && self.most(is_feather);
        let setting = match () {
            () if self.unitless.contains(&Dimension::Weight) && is_light => "weight_unit = \"t\"",
            () if self.unitless.contains(&Dimension::Length) && is_heavy => "unit = \"cm\"",
            () if self.unitless.contains(&Dimension::Weight) && is_heavy => "weight_unit = \"kg\"",
            () => return Ok(()),
        };
        let (shown, way) = (figure(first.cargo.item.weight), if is_light { "light" } else { "heavy" });
        Err(cell_error(
            self.columns,
            first.row,
            field,
            format!(
                "the list leaves out a unit, and in the job's, {shown} {} is too {way} for cargo of this size: set the unit, as in {setting}",
                weight.symbol
            ),
        ))
    }
}

/// The greatest power of `prime` that divides `number`.
fn prime_power(number: usize, prime: usize) -> usize {
    if number.is_multiple_of(prime) { prime * prime_power(number / prime, prime) } else { 1 }
}
