//! Fits a list of steps to the paper. Sizes are in CSS pixels, and agree with `report.css`.

use evenkeel_model::JobSpec;
use serde::Serialize;

use super::steps::StepRow;
use crate::text::text_width;

/// What is inside a margin of 10 mm.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Paper {
    name: &'static str,
    pub width: f64,
    pub height: f64,
}

impl Paper {
    pub(super) fn for_job(job: &JobSpec) -> Self {
        match job.units.length.as_deref() {
            Some("in" | "ft" | "yd") => Self { name: "letter", width: 740.0, height: 980.0 },
            _ => Self { name: "A4", width: 718.0, height: 1046.0 },
        }
    }
}

/// The columns that a sheet can do without, since the drawing or the cargo's own label tells the same.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Detail {
    Bare,
    /// With the size.
    Sized,
    /// With the weight, and the turn of irregular items.
    Full,
}

/// Which of the columns that are not always there the steps have.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Columns {
    pub stop: bool,
    pub reference: bool,
    pub size: bool,
    pub weight: bool,
    pub turn: bool,
}

/// One way to set the steps.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Setting {
    /// How many tables stand side by side.
    tables: usize,
    type_size: f64,
    /// Of one line of a row, without its rule.
    line_height: f64,
    columns: Columns,
    /// A long reference follows the name, where it can be broken.
    reference_in_name: bool,
    /// What is left for the names.
    name_room: f64,
}

const BETWEEN_TABLES: f64 = 10.0;
/// In ems, both sides of a cell together.
const PADDING: f64 = 0.6;
const BOLD: f64 = 1.1;

impl Setting {
    /// `None` if that leaves the names too little room.
    pub(super) fn new(
        rows: &[StepRow],
        paper: Paper,
        has: Columns,
        (tables, type_size, detail): (usize, f64, Detail),
    ) -> Option<Self> {
        let (size, is_full) = (has.size && detail >= Detail::Sized, detail == Detail::Full);
        let columns = Columns { size, weight: has.weight && is_full, turn: has.turn && is_full, ..has };
        let width = |shown: bool, heading: &str, weight: f64, cell: fn(&StepRow) -> &str| {
            let widest = rows.iter().map(|row| text_width(cell(row), weight)).fold(text_width(heading, 0.85), f64::max);
            if shown { (widest + PADDING) * type_size } else { 0.0 }
        };
        let table = (paper.width - BETWEEN_TABLES * (tables - 1) as f64) / tables as f64;
        let reference = width(columns.reference, "Reference", 1.0, |row| &row.reference);
        let reference_in_name = reference > 0.3 * table;
        let taken = [
            1.2 * type_size + width(true, "Step", BOLD, |row| &row.number),
            width(columns.stop, "Stop", BOLD, |row| &row.stop),
            if reference_in_name { 0.0 } else { reference },
            width(columns.size, "Along × across", 1.0, |row| &row.size),
            width(columns.weight, "Weight", 1.0, |row| &row.weight),
            width(columns.turn, "Turn", 1.0, |row| &row.turn),
            width(true, "Door", 1.0, |row| row.door),
            width(true, "From", BOLD, |row| &row.front),
            width(true, "From", BOLD, |row| &row.left),
            width(true, "Tier", 1.0, |row| &row.tier),
        ];
        let name_room = table - taken.iter().sum::<f64>() - PADDING * type_size - 2.0;
        let line_height = (type_size * if type_size >= 10.0 { 1.4 } else { 1.05 }).round();
        let setting = Self { tables, type_size, line_height, columns, reference_in_name, name_room };
        let wrapped = rows.iter().filter(|row| setting.lines(row) > 1.0).count();
        let is_cramped =
            name_room < 4.0 * type_size || (tables > 1 && name_room < 12.0 * type_size && 4 * wrapped > rows.len());
        (!is_cramped || (tables == 1 && detail == Detail::Bare)).then_some(setting)
    }

    fn lines(&self, row: &StepRow) -> f64 {
        let reference = if self.reference_in_name { row.reference.as_str() } else { "" };
        let (room, mut lines, mut used) = (self.name_room.max(20.0) / self.type_size, 1.0, 0.0);
        for word in [row.name.as_str(), &row.note, reference].into_iter().flat_map(str::split_whitespace) {
            let width = text_width(word, 1.0);
            if used > 0.0 && used + width > room {
                (lines, used) = (lines + 1.0, 0.0);
            }
            lines += (width / room).floor();
            used += width % room + text_width(" ", 1.0);
        }
        lines
    }

    fn row_height(&self, row: &StepRow) -> f64 {
        self.lines(row) * self.line_height + 1.0
    }

    /// The tables of one page, of about equal length and no taller than `room`, and the rows that are left over.
    pub(super) fn fill<'a>(&self, rows: &'a [StepRow], room: f64) -> (Vec<&'a [StepRow]>, &'a [StepRow]) {
        let room = room - 2.0 * self.type_size - 4.0;
        let within = |height: f64| {
            let (mut tables, mut rest) = (Vec::new(), rows);
            while tables.len() < self.tables && !rest.is_empty() {
                let ends = rest.iter().scan(0.0, |end: &mut f64, row| {
                    *end += self.row_height(row);
                    Some(*end)
                });
                let table;
                (table, rest) = rest.split_at(ends.take_while(|&end| end <= height).count().max(1));
                tables.push(table);
            }
            (tables, rest)
        };
        let even = rows.iter().map(|row| self.row_height(row)).sum::<f64>() / self.tables as f64;
        let heights =
            (0..).map(|step| even + f64::from(step) * self.line_height / 2.0).take_while(|&height| height < room);
        heights.map(within).find(|(_, rest)| rest.is_empty()).unwrap_or_else(|| within(room))
    }
}
